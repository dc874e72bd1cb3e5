# Biggs's three exponentials: the minimum is 0, and the start leads to a saddle at 5.65565e-3.
param t {i in 1..13} := i/10;
param y {i in 1..13} := exp(-t[i]) - 5*exp(-10*t[i]) + 3*exp(-4*t[i]);
var x {j in 1..6} := if j = 2 then 2 else 1;
minimize f: sum {i in 1..13}
    (x[3]*exp(-t[i]*x[1]) - x[4]*exp(-t[i]*x[2]) + x[6]*exp(-t[i]*x[5]) - y[i])^2;
