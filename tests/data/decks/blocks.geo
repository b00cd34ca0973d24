SetFactory("OpenCASCADE"); Rectangle(1)={0,0,0,1,1}; Rectangle(2)={1,0,0,2,1}; BooleanFragments{Surface{1,2};Delete;}{}
Transfinite Curve{:}=2; Transfinite Surface{1,2}; Recombine Surface{1};
a[]=Extrude{0,0,1}{Surface{1,2};Layers{1};Recombine;}; b[]=Extrude{0,0,1}{Surface{a[6]};};
Mesh.MeshSizeMin=2; Physical Volume("low",1)={1,2}; Physical Volume("top",2)={3}; Physical Surface("floor",7)={1,2};
