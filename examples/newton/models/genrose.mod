# GENROSE: Rosenbrock's valley, chained, so that the iterations grow with n. The minimum is 1.
param n := 1000;
var x {i in 1..n} := i/(n + 1);
minimize f: 1 + sum {i in 2..n} (100*(x[i] - x[i-1]^2)^2 + (x[i] - 1)^2);
