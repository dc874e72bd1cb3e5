# FMINSURF: a minimal surface of p by p points with a free edge. The last term makes the Hessian
# full. The minimum is 1.
param p := 11;
param m := p - 1;
var x {i in 1..p, j in 1..p} :=
    if i in {1, p} or j in {1, p} then 1 + 8*(i - 1)/m + 4*(j - 1)/m else 0;
minimize f:
    sum {i in 1..m, j in 1..m}
        sqrt(1 + m^2/2*((x[i,j] - x[i+1,j+1])^2 + (x[i+1,j] - x[i,j+1])^2))/m^2
  + (sum {i in 1..p, j in 1..p} x[i,j])^2/p^4;
