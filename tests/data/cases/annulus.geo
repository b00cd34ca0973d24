// A pipe of radii 0.5 and 1 and length 1, whose ends have different faces. With a taper of the cells' size, their rims differ too.
SetFactory("OpenCASCADE");
DefineConstant[taper = 0];
Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
Cylinder(2) = {0, 0, -1, 0, 0, 3, 0.5};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Point(100) = {0.1, 0.74, 0};
bottom() = Surface In BoundingBox{-2, -2, -0.1, 2, 2, 0.1};
Point{100} In Surface{bottom(0)};
Field[1] = MathEval;
Field[1].F = Sprintf("0.2 * (1 + %g * z)", taper);
Background Field = 1;
