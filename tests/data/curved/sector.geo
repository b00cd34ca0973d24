// A quarter of the unit disk: triangles within the radius 0.5, and two quadrilaterals around it.
Point(1) = {0, 0, 0}; Point(2) = {0.5, 0, 0}; Point(3) = {1, 0, 0}; Point(4) = {0, 1, 0}; Point(5) = {0, 0.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Circle(3) = {3, 1, 4}; Line(4) = {4, 5}; Line(5) = {5, 1}; Circle(6) = {2, 1, 5};
Curve Loop(1) = {1, 6, 5}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -6}; Plane Surface(2) = {2};
Transfinite Curve {1, 2, 4, 5} = 2; Transfinite Curve {3, 6} = 3;
Transfinite Surface {2}; Recombine Surface {2};
Mesh.MeshSizeMin = 1; Mesh.MeshSizeExtendFromBoundary = 0;
Physical Surface("core", 1) = {1}; Physical Surface("mantle", 2) = {2};
