// One cell of a square array of fibres, which fill 40% of the volume. It is 10 µm wide.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 10, 10};
Disk(2) = {5, 5, 0, 10 * Sqrt(0.4 / Pi)};
BooleanFragments{Surface{1, 2}; Delete;}{}
Physical Surface("fibre") = {2};
Physical Surface("resin") = {3};
Mesh.MeshSizeMin = 1.4;
Mesh.MeshSizeMax = 1.4;
Mesh.RecombineAll = 1;
Mesh.ElementOrder = 3;
Mesh.ScalingFactor = 1e-6;
