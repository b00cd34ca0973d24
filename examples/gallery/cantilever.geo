// A bar of 400 x 30 x 20 mm in 16 x 2 x 2 boxes.
Point(1) = {0, 0, 0};
Extrude {0, 0.03, 0} {Point{1}; Layers{2};}
Extrude {0, 0, 0.02} {Curve{1}; Layers{2}; Recombine;}
Extrude {0.4, 0, 0} {Surface{5}; Layers{16}; Recombine;}
Physical Volume("steel") = {1};
Physical Surface("wall") = {5};
