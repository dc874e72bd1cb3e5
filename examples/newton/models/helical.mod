# Fletcher and Powell's helical valley: the minimum is 0, at (1, 0, 0).
var x := -1;
var y;
var z;
var turn = atan(y/x)/(2*pi) + (if x < 0 then 0.5);
minimize f: 100*(z - 10*turn)^2 + 100*(sqrt(x^2 + y^2) - 1)^2 + z^2;
