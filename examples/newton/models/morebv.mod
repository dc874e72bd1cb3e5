# MOREBV: a boundary value problem as least squares. The minimum is 0, and f starts near it:
# judge by x[501], which goes from -0.25 to -0.16672.
param n := 1000;
param h := 1/(n + 1);
var x {i in 1..n} := i*h*(i*h - 1);
var padded {i in 0..n+1} = if 1 <= i <= n then x[i] else 0;
minimize f: sum {i in 1..n} (2*x[i] - padded[i-1] - padded[i+1] + h^2/2*(x[i] + i*h + 1)^3)^2;
