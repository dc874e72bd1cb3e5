# ARWHEAD: the Hessian is a diagonal with one full row and column. The minimum is 0.
param n := 1000;
var x {1..n} := 1;
minimize f: sum {i in 1..n-1} ((x[i]^2 + x[n]^2)^2 - 4*x[i] + 3);
