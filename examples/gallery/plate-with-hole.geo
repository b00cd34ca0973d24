// A quarter of a square sheet of 1 m, with a hole of 20 mm in its middle.
Point(1) = {0, 0, 0}; Point(2) = {0.01, 0, 0, 0.003}; Point(3) = {0.5, 0, 0, 0.2};
Point(4) = {0.5, 0.5, 0, 0.2}; Point(5) = {0, 0.5, 0, 0.2}; Point(6) = {0, 0.01, 0, 0.002};
Line(1) = {2, 3}; Line(2) = {3, 4}; Line(3) = {4, 5}; Line(4) = {5, 6}; Circle(5) = {6, 1, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Physical Surface("steel") = {1};
Physical Curve("symmetry") = {1, 4};
Physical Curve("end") = {2};
Physical Curve("hole") = {5};
Mesh.RecombineAll = 1;
Mesh.ElementOrder = 3;
