# Maratos's function, a slope along a narrow circular valley: the minimum is about -1 - 1/(16 tau).
param tau := 1e8;
var x := 1.1;
var y := 0.1;
minimize f: x + tau*(x^2 + y^2 - 1)^2;
