# BDQRTIC: a band with one full row. For n = 1000 the minimum is 3983.81795058.
param n := 1000;
var x {1..n} := 1;
minimize f: sum {i in 1..n-4} (
    (3 - 4*x[i])^2 + (x[i]^2 + 2*x[i+1]^2 + 3*x[i+2]^2 + 4*x[i+3]^2 + 5*x[n]^2)^2);
