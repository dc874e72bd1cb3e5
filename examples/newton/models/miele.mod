# Miele and Cantrell's function: the minimum is 0, and the Hessian is zero there.
var x {i in 1..4} := if i = 1 then 1 else 2;
minimize f: (exp(x[1]) - x[2])^4 + 100*(x[2] - x[3])^6 + tan(x[3] - x[4])^4 + x[1]^8;
