# Powell's badly scaled function: the minimum is 0, at (1.09815933e-5, 9.10614674).
var x := 0;
var y := 1;
minimize f: (1e4*x*y - 1)^2 + (exp(-x) + exp(-y) - 1.0001)^2;
