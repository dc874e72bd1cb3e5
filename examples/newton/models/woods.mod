# WOODS: copies of Wood's function, which has a saddle on the way to its minimum of 0.
param n := 1000;
var x {i in 1..n} := if i mod 2 = 1 then -3 else -1;
minimize f: sum {k in 1..n by 4} (
    100*(x[k+1] - x[k]^2)^2 + (1 - x[k])^2 + 90*(x[k+3] - x[k+2]^2)^2 + (1 - x[k+2])^2
  + 10*(x[k+1] + x[k+3] - 2)^2 + 0.1*(x[k+1] - x[k+3])^2);
