# TOINTPSP: flows on Toint's network of 50 arcs and 33 nodes, with a penalty on each node's slack
# whose second derivative jumps. The minimum is 225.560409422.
set ARCS;
set NODES;
param alpha {ARCS};
param feeds {ARCS} default 0;
param drains {ARCS} default 0;
param beta {NODES};
param supply {NODES};

var x {ARCS};
var slack {k in NODES} =
    supply[k] + sum {a in ARCS: feeds[a] = k} x[a] - sum {a in ARCS: drains[a] = k} x[a];

minimize f:
    sum {a in ARCS} alpha[a]*(x[a] - 5)^2
  + sum {k in NODES} beta[k]*(if slack[k] >= 0.1 then 1/slack[k] else 20 - 100*slack[k]);

data;
param: ARCS: alpha feeds drains :=
     1 1.25  1  2    2  1.4  2  3    3  2.4  2 19    4  1.4  3  4    5 1.75  3 12
     6  1.2  4  5    7 2.25  4 15    8  1.2  5  6    9    1  5 11   10  1.1  6  7
    11  1.5  6  9   12  1.6  7  8   13 1.25  7  9   14 1.25  8  9   15  1.2  8 30
    16  1.2  9 10   17  1.4  9 30   18  0.5 10 11   19  0.5 10 13   20 1.25 11 12
    21  1.8 20 12   22 0.75 13 32   23 1.25 13 14   24  1.4 13 30   25  1.6 14 15
    26    2 14 29   27    1 15 33   28  1.6 15 16   29 1.25 16 17   30 2.75 16 22
    31 1.25 17  1   32 1.25 17 18   33 1.25 18 19   34    3 18 29   35  1.5 19 20
    36    2 20 21   37 1.25 21 22   38  1.4 21 23   39  1.8 22 23   40  1.5 23 24
    41  2.2 24 25   42  1.4 24 28   43  1.5 25 29   44 1.25 25 26   45    2 26 28
    46  1.5 26 27   47 1.25 26 30   48  1.4 27 28   49  0.6 28 31   50  1.5 25 28;
param: NODES: beta supply :=
     1    1   5    2  1.5   5    3    1   5    4  0.1 2.5    5  1.5   6    6    2   6
     7    1   5    8  1.5   6    9    3  10   10    2   6   11    1   5   12    3   9
    13  0.1   2   14  1.5   7   15 0.15 2.5   16    2   6   17    1   5   18  0.1   2
    19    3   9   20  0.1   2   21  1.2   5   22    1   5   23  0.1 2.5   24    2   5
    25  1.2   6   26    3  10   27  1.5   7   28    3  10   29    2   6   30    1   5
    31  1.2   4   32    2   4   33    1   4;
