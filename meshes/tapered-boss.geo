// A tapered boss on a flange, for an M10 bolt. x is the radius and y points up, in mm.
bore = 11;
flange = 12;
height = 30;
size = 6;

Point(1) = {bore / 2, 0, 0, size};
Point(2) = {30, 0, 0, size};
Point(3) = {30, flange, 0, size};
Point(4) = {16, flange, 0, size};
Point(5) = {10, height, 0, size};
Point(6) = {bore / 2, height, 0, size};

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 6};
Line(6) = {6, 1};

Curve Loop(1) = {1:6};
Plane Surface(1) = {1};
Physical Surface("boss") = {1};
