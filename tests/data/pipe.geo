// gmsh -3 -format msh22 pipe.geo
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 2, 0.5};
Physical Surface("wall") = {1};
Physical Surface("out") = {2};
Physical Surface("in") = {3};
Physical Volume("body") = {1};
Mesh.MeshSizeMin = 0.26;
Mesh.MeshSizeMax = 0.26;
