# NONDQUAR: the Hessian is singular at the minimum of 0.
param n := 1000;
var x {i in 1..n} := if i mod 2 = 1 then 1 else -1;
minimize f: (x[1] - x[2])^2 + (x[n-1] - x[n])^2 + sum {i in 1..n-2} (x[i] + x[i+1] + x[n])^4;
