// The section of a hose with the radii 10 and 20 mm.
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 0.01}; Circle(2) = {0, 0, 0, 0.02};
Curve Loop(1) = {2}; Curve Loop(2) = {1};
Plane Surface(1) = {1, 2};
Physical Surface("rubber") = {1};
Physical Curve("bore") = {1};
Physical Curve("outside") = {2};
Mesh.MeshSizeMin = 0.004;
Mesh.MeshSizeMax = 0.004;
Mesh.RecombineAll = 1;
Mesh.ElementOrder = 3;
