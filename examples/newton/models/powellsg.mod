# POWELLSG: copies of Powell's function, whose Hessian is singular at the minimum of 0.
param n := 1000;
param first {0..3};
var x {i in 1..n} := first[(i - 1) mod 4];
minimize f: sum {k in 1..n by 4} (
    (x[k] + 10*x[k+1])^2 + 5*(x[k+2] - x[k+3])^2 + (x[k+1] - 2*x[k+2])^4 + 10*(x[k] - x[k+3])^4);
data;
param first := 0 3, 1 -1, 2 0, 3 1;
