Point(1)={0,0,0,0.4}; Point(2)={1,0,0,0.4}; Point(3)={0,1,0,0.4};
Line(1)={1,2}; Circle(2)={2,1,3}; Line(3)={1,3}; Curve Loop(1)={1,2,-3}; Plane Surface(1)={1};
Periodic Curve{3} = {1} Rotate{{0,0,1},{0,0,0},Pi/2};
