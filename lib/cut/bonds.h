/* Ryan and Foster's branching, extended to repeated items as by da Silva and Schouery: a piece that
 * is wanted exactly once, an anchor, either shares its pattern with another piece or does not.
 * Pieces tied together form a bundle, which pricing treats as one. */
#ifndef CUT_BONDS_H
#define CUT_BONDS_H

#include "cut/job.h"

/* A part is a bundle or a loose piece. Part i is a loose piece of item i; part item_count + i is
 * the bundle that goes by the name of its anchor i. */
struct bond {
    int anchor, item;
    bool item_is_anchor; /* then it stands for its whole bundle; else for one loose piece */
    bool together;
};

struct bonds {
    struct bond *list;
    int count;
    size_t capacity;

    /* Derived by cut_bonds_refresh. */
    int item_count;
    struct pattern **bundles; /* per item: the bundle that it names, or NULL */
    int *leader;              /* per item: the anchor that names its bundle, or -1 */
    int64_t *loose;           /* per item: pieces in no bundle */
    int (*apart)[2];          /* pairs of parts */
    int apart_count;
    int *scratch;
};

/* A bundle must be able to lie anywhere, and to count as one piece in a bound. */
bool cut_job_allows_bonds(const struct job *job);

void cut_bonds_start(struct bonds *bonds, int item_count);
void cut_bonds_free(struct bonds *bonds);

/* After a change to the list or to the job. */
void cut_bonds_refresh(struct bonds *bonds, const struct job *job);

/* The pattern's distinct parts, in a list with room for twice its length; -1 if it breaks a bond.
 */
int cut_bonds_split(const struct bonds *bonds, const struct pattern *pattern, int *parts);

bool cut_part_is_anchor(const struct bonds *bonds, const struct job *job, int part);
int64_t cut_part_size(const struct bonds *bonds, const struct job *job, int part);

#endif
