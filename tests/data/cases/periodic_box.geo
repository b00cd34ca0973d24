SetFactory("OpenCASCADE");
Box(1) = {0,0,0,1,1,1};
Periodic Surface{2} = {1} Translate{1,0,0};
Periodic Surface{4} = {3} Translate{0,1,0};
Physical Surface("left",1) = {1}; Physical Surface("right",2) = {2}; Physical Surface("walls",3) = {3,4,5,6};
Physical Volume("box",1) = {1};
Mesh.MeshSizeMin = 0.6; Mesh.MeshSizeMax = 0.6;
