// The unit disk with edges of 0.2.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Mesh.MeshSizeMin = 0.2; Mesh.MeshSizeMax = 0.2;
