# Brown's badly scaled function: the minimum is 0, at (1e6, 2e-6).
var x := 1;
var y := 1;
minimize f: (x - 1e6)^2 + (y - 2e-6)^2 + (x*y - 2)^2;
