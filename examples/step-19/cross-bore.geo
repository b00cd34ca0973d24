// An eighth of a steel cylinder with a small hole through its wall, in metres.
SetFactory("OpenCASCADE");
inner = 0.05; outer = 0.1; length = 0.3; hole = 0.005;
Cylinder(1) = {0, 0, 0, 0, 0, length, outer, Pi / 2};
Cylinder(2) = {0, 0, -length, 0, 0, 3 * length, inner};
Cylinder(3) = {0, 0, 0, 2 * outer, 0, 0, hole};
BooleanDifference(4) = { Volume{1}; Delete; }{ Volume{2, 3}; Delete; };

// Surfaces are found by their boxes, since OpenCASCADE's numbers change with its version.
e = 1e-4;
hole_wall() = Surface In BoundingBox{-e, -e, -e, outer + e, hole + e, hole + e};
Physical Volume("steel") = {4};
Physical Surface("wet") = {Surface In BoundingBox{-e, -e, -e, inner + e, inner + e, length + e}, hole_wall()};
Physical Surface("end") = Surface In BoundingBox{-e, -e, length - e, outer + e, outer + e, length + e};
Physical Surface("symmetry") = {Surface In BoundingBox{-e, -e, -e, e, outer + e, length + e},
                                Surface In BoundingBox{-e, -e, -e, outer + e, e, length + e},
                                Surface In BoundingBox{-e, -e, -e, outer + e, outer + e, e}};

// Cells grow with their distance from the hole, and from its inner rim.
Field[1] = MathEval;
Field[1].F = "min(0.025, 0.3 * sqrt(y * y + z * z) + 0.03 * abs(x - 0.05))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 3;
