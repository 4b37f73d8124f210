// A cover with a counterbore for an M10 socket head screw. x is the radius and y points up, in mm.
thickness = 25;
outer = 60 / 2;
hole = 11 / 2;
counterbore = 18 / 2;
seat = thickness - 11;  // the counterbore is 11 deep
fillet = 0.6;           // at its bottom, clear of the Ø16 head
chamfer = 1;            // at its mouth

Point(1) = {hole, 0, 0};
Point(2) = {outer, 0, 0};
Point(3) = {outer, thickness, 0};
Point(4) = {counterbore + chamfer, thickness, 0};
Point(5) = {counterbore, thickness - chamfer, 0};
Point(6) = {counterbore, seat + fillet, 0};
Point(7) = {counterbore - fillet, seat, 0};
Point(8) = {hole, seat, 0};
Point(9) = {counterbore - fillet, seat + fillet, 0};  // the fillet's centre

Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 6};
Circle(6) = {6, 9, 7};
Line(7) = {7, 8};
Line(8) = {8, 1};

Curve Loop(1) = {1:8};
Plane Surface(1) = {1};
Physical Surface("cover") = {1};
