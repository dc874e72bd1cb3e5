# SROSENBR: copies of Rosenbrock's valley. The minimum is 0.
param n := 1000;
var x {i in 1..n} := if i mod 2 = 1 then -1.2 else 1;
minimize f: sum {k in 1..n by 2} (100*(x[k+1] - x[k]^2)^2 + (x[k] - 1)^2);
