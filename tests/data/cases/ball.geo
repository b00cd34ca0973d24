// A unit ball with a core of radius 0.6.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Sphere(2) = {0, 0, 0, 0.6};
BooleanFragments{ Volume{1, 2}; Delete; }{}
Physical Volume("core", 1) = {2};
Physical Volume("mantle", 2) = {3};
