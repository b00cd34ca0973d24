// An aluminium heat sink of 40 x 40 x 23 mm with five fins, and a chip of 20 x 20 mm under it.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 0.04, 0.04, 0.003};
For k In {0:4}
  Box(2 + k) = {0, k * 0.0095, 0.003, 0.04, 0.002, 0.02};
EndFor
BooleanUnion(10) = {Volume{1}; Delete;}{Volume{2:6}; Delete;};
Rectangle(100) = {0.01, 0.01, 0, 0.02, 0.02};
BooleanFragments{Volume{10}; Delete;}{Surface{100}; Delete;}
Physical Volume("aluminium") = Volume{:};
Physical Surface("chip") = {100};
air() = Surface{:};
air() -= Surface In BoundingBox{-1, -1, -1e-6, 1, 1, 1e-6};
Physical Surface("air") = air();
Mesh.MeshSizeMin = 0.01;
Mesh.MeshSizeMax = 0.011;
Mesh.MeshSizeExtendFromBoundary = 0;
