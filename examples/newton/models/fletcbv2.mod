# FLETCBV2: a boundary value problem whose gradient is tiny from the start.
# For n = 1000 the minimum is -0.501429031268.
param n := 1000;
param h := 1/(n + 1);
var x {i in 1..n} := i*h;
minimize f:
    (x[1]^2 + x[n]^2)/2 - x[n]
  + sum {i in 1..n-1} (x[i] - x[i+1])^2/2
  - h^2 * sum {i in 1..n} (2*x[i] + cos(x[i]));
