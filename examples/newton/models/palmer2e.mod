# PALMER2E: an even polynomial and a bell, fitted to M. Palmer's energies of a bending molecule.
# The minimum is 2.06500092e-4.
set POINTS;
param angle {POINTS};
param energy {POINTS};

var a {0..10 by 2} := 1;
var k := 1;
var l := 1;

minimize f: sum {i in POINTS}
    (sum {d in 0..10 by 2} a[d]*angle[i]^d + l*exp(-k*angle[i]^2) - energy[i])^2;

data;
param: POINTS: angle energy :=
     1 -1.745329 72.676767    2 -1.570796 40.149455    3 -1.396263   18.8548
     4  -1.22173    6.4762    5 -1.047198    0.8596    6 -0.937187         0
     7 -0.872665     0.273    8 -0.698132    3.2043    9 -0.523599     8.108
    10 -0.349066   13.4291   11 -0.174533   17.7149   12         0   19.4529
    13  0.174533   17.7149   14  0.349066   13.4291   15  0.523599     8.108
    16  0.698132    3.2053   17  0.872665     0.273   18  0.937187         0
    19  1.047198    0.8596   20   1.22173    6.4762   21  1.396263   18.8548
    22  1.570796 40.149455   23  1.745329 72.676767;
