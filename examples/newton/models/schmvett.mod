# SCHMVETT: Schmidt and Vetters's function, chained. The minimum is -3(n - 2).
param n := 1000;
var x {1..n} := 0.5;
minimize f: -sum {i in 1..n-2} (
    1/(1 + (x[i] - x[i+1])^2) + sin((3.14159265*x[i+1] + x[i+2])/2)
  + exp(-((x[i] + x[i+2])/x[i+1] - 2)^2));
