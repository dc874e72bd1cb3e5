# BROYDN7D: Broyden's tridiagonal system and a distant diagonal. It has many local minima.
param n := 1000;
var x {1..n} := 1;
var padded {i in 0..n+1} = if 1 <= i <= n then x[i] else 0;
minimize f:
    sum {i in 1..n} abs((3 - 2*x[i])*x[i] - padded[i-1] - 2*padded[i+1] + 1)^(7/3)
  + sum {i in 1..n/2} abs(x[i] + x[i + n/2])^(7/3);
