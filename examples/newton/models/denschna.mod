# DENSCHNA: the minimum is 0, at the origin.
var x := 1;
var y := 1;
minimize f: x^4 + (x + y)^2 + (exp(y) - 1)^2;
