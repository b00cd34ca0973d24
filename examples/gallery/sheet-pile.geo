// A layer of sand 10 m deep, with a sheet pile that reaches half-way down.
Point(1) = {-50, -10, 0}; Point(2) = {50, -10, 0}; Point(3) = {50, 0, 0};
Point(4) = {0, 0, 0}; Point(5) = {-50, 0, 0}; Point(6) = {0, -5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1}; Line(6) = {4, 6};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Curve{6} In Surface{1};
Physical Surface("sand") = {1};
Physical Curve("river") = {4};
Physical Curve("pit") = {3};
Physical Curve("pile") = {6};
Mesh.MeshSizeMin = 5;
Mesh.MeshSizeMax = 5;
