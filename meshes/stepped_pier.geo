// A stepped pier in clay, with a lens of soft clay under its toe. x is the radius, y is upward.
// Mesh it with: gmsh -2 meshes/stepped_pier.geo -o meshes/stepped_pier.msh
fine = 0.08; near = 0.35; far = 4;

Point(1) = {0, 0, 0, 0.6};      Point(2) = {0.6, 0, 0, near};    Point(3) = {0.6, -0.6, 0, 0.2};
Point(4) = {0.6, -1.9, 0, near}; Point(5) = {0.6, -2.5, 0, near}; Point(6) = {1.2, -2.5, 0, fine};
Point(7) = {1.2, -3.2, 0, fine}; Point(8) = {0.6, -3.2, 0, near}; Point(9) = {0, -3.2, 0, near};
Point(10) = {0, -4.5, 0, 0.5};  Point(11) = {3, -5, 0, 0.6};     Point(12) = {0, -5.5, 0, 0.6};
Point(13) = {0, -12, 0, far};   Point(14) = {14, -12, 0, far};   Point(15) = {14, -0.6, 0, 2};
Point(16) = {14, 0, 0, 2};
// The local zone: 0.6 m from the surface, and about that from the step.
Point(17) = {1.8, -1.9, 0, near}; Point(18) = {1.8, -3.8, 0, near}; Point(19) = {0.6, -3.8, 0, near};

For i In {1:15}
  If (i != 10 && i != 11)
    Line(i) = {i, i + 1};
  EndIf
EndFor
Line(10) = {10, 11}; Line(11) = {11, 12}; Line(16) = {16, 2}; Line(17) = {9, 1};
Line(18) = {12, 10}; Line(19) = {3, 15};
Line(20) = {4, 17}; Line(21) = {17, 18}; Line(22) = {18, 19}; Line(23) = {19, 8};

Curve Loop(1) = {1:8, 17};                            Plane Surface(1) = {1};
Curve Loop(2) = {2, 19, 15, 16};                      Plane Surface(2) = {2};
Curve Loop(3) = {4:7, -23, -22, -21, -20};            Plane Surface(3) = {3};
Curve Loop(4) = {10, 11, 18};                         Plane Surface(4) = {4};
Curve Loop(5) = {3, 20:23, 8:14, -19};                Plane Surface(5) = {5};

Physical Surface("pier") = {1};
Physical Surface("clay") = {2, 3, 5};
Physical Surface("lens") = {4};
Physical Surface("zone") = {2, 3};
Physical Curve("head") = {1};
Physical Curve("contact") = {2:8};
Physical Curve("base") = {13};
Physical Curve("side") = {14, 15};
