# INDEF has no minimum: it falls for ever as all the variables fall together.
param n := 1000;
var x {i in 1..n} := i/(n + 1);
minimize f: sum {i in 1..n} x[i] + sum {i in 2..n-1} 0.5*cos(2*x[i] - x[n] - x[1]);
