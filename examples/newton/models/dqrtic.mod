# DQRTIC: the Hessian is diagonal, and zero at the minimum of 0.
param n := 1000;
var x {1..n} := 2;
minimize f: sum {i in 1..n} (x[i] - i)^4;
