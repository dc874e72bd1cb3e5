# EDENSCH: Dennis and Schnabel's function, chained. For n = 2000 the minimum is 12003.284592.
param n := 2000;
var x {1..n} := 8;
minimize f:
    16 + sum {i in 1..n-1} ((x[i] - 2)^4 + (x[i]*x[i+1] - 2*x[i+1])^2 + (x[i+1] + 1)^2);
