// A quarter of a pipe of radii 1 and 2 and length 1, whose wall has the volume 3 pi / 4.
// cells = 0 gives tetrahedra, 1 wedges, 2 hexahedra, and 3 tetrahedra with pyramids on the bore.
DefineConstant[cells = 0];
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{2, 4} = 5; Transfinite Curve{1, 3} = 3;
If (cells == 2) Transfinite Surface{1}; Recombine Surface{1}; EndIf
If (cells == 1 || cells == 2)
  pipe[] = Extrude{0, 0, 1}{ Surface{1}; Layers{2}; Recombine; };
Else
  pipe[] = Extrude{0, 0, 1}{ Surface{1}; };
EndIf
If (cells == 3) Recombine Surface{pipe[5]}; EndIf
Physical Volume("wall") = {pipe[1]};
Mesh.MeshSizeMax = 0.6;
