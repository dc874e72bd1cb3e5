/* A quick look at many members, in single precision, for the few that exact pricing must see. */
#ifndef DEA_SIEVE_H
#define DEA_SIEVE_H

#include "dea/hull.h"

struct sieve {
    int rows, patch_count;
    double yardsticks[DEA_MAX_ROWS];
    float *members; /* row by row within each patch, whose largest entry is 1 in size */
    float *bounds;  /* for eight patches at a time; or NULL */
};

struct mesh {
    float weights[DEA_MAX_ROWS];
    float margin; /* a bound on the rounding error of a reduced cost */
};

/* A member, or a patch and its centre. */
struct find {
    int index;
    float reduced_cost;
};

struct sieve *dea_sieve_new(const struct hull *hull);
void dea_sieve_free(struct sieve *sieve);

void dea_sieve_mesh(const struct sieve *sieve, const double *duals, struct mesh *mesh);

/* These list what may have a reduced cost of zero or less, and return how many. They need room for
 * PATCH_SIZE more than there are. The last patch is filled up with members that do not exist. */
int dea_sift_patches(const struct sieve *sieve, const struct mesh *mesh, struct find *patches);
int dea_sift_members(const struct sieve *sieve, const struct mesh *mesh, const struct find *patches,
                     int patch_count, struct find *members);

#endif
