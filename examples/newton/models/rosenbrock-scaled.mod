# Rosenbrock's valley with very steep sides: the minimum is 0, at (1, 1).
param c := 1e8;
var x := -1.2;
var y := 1;
minimize f: c*(y - x^2)^2 + (1 - x)^2;
