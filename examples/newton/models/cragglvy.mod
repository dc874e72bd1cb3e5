# CRAGGLVY: Cragg and Levy's function, chained. For n = 1000 the minimum is 336.423147873.
param n := 1000;
var x {i in 1..n} := if i = 1 then 1 else 2;
minimize f: sum {k in 1..n-3 by 2} (
    (exp(x[k]) - x[k+1])^4 + 100*(x[k+1] - x[k+2])^6
  + (tan(x[k+2] - x[k+3]) + x[k+2] - x[k+3])^4 + x[k]^8 + (x[k+3] - 1)^2);
