/* One projected sweep: each variable in turn moves to where its own row is satisfied, or somewhat
 * beyond. For symmetric M every move lowers the objective, whatever the eigenvalues. */
#ifndef BLCP_ROWS_H
#define BLCP_ROWS_H

#include "blcp/run.h"

struct blcp_steps {
    double length;  /* Euclidean */
    double largest; /* as a share of the largest z that moved */
};

/* The rows of the problem, in the order of the sweep. */
struct blcp_rows;

struct blcp_rows *blcp_rows_of(struct blcp_run *run);
void blcp_rows_free(struct blcp_rows *rows);

/* Each variable goes `omega` times as far as its row asks. The threads change no bit. */
struct blcp_steps blcp_rows_sweep(struct blcp_rows *rows, double omega);

#endif
