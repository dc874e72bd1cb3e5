/* A strategy as the search holds it. Since assets belong to the state that decides on them, and not
 * to the states that use them, no decision can depend on what comes later. */
#ifndef GRID_GENES_H
#define GRID_GENES_H

#include "core/random.h"
#include "grid/model.h"

/* The three arrays are one block, which begins at `in_forest`. */
struct grid_genes {
    /* By state, then line. The forest spans all nodes; a branch that leads to no demand need not be
     * built. */
    uint8_t *in_forest;
    uint8_t *wires; /* by deciding state, then line: in service in its children */
    uint8_t *built; /* by deciding state, then source: the same */
    size_t size;
};

/* Today's network in every state. */
struct grid_genes grid_genes_start(const struct grid_model *model);
struct grid_genes grid_genes_clone(const struct grid_genes *genes);
void grid_genes_copy(struct grid_genes *to, const struct grid_genes *from);
void grid_genes_free(struct grid_genes *genes);

/* Between the genes of a whole tree and those of the path that ends in `last`. */
void grid_genes_to_path(const struct grid_model *tree, int last, const struct grid_genes *whole,
                        struct grid_genes *path);
void grid_genes_from_path(const struct grid_model *tree, int last, const struct grid_genes *path,
                          struct grid_genes *whole);

/* The work and the least switching that give these genes' flows. */
struct grid_plan grid_plan_of(const struct grid_model *model, const struct grid_genes *genes);

/* Makes a spanning forest, with one live source to a tree, of as many of the marked lines as it
 * can. */
void grid_mend_forest(const struct grid_model *model, struct grid_genes *genes, int state,
                      uint64_t salt);

/* The sources' timing. After each of these a source stays once built, and `requires` and `choice`
 * hold. */
void grid_mend_schedule(const struct grid_model *model, struct grid_genes *genes);
void grid_build_all(const struct grid_model *model, struct grid_genes *genes,
                    struct random *random);
void grid_postpone_source(const struct grid_model *model, struct grid_genes *genes, int state,
                          int source, bool for_good);

/* These two change only the sources at the marked nodes, or any if that is NULL. */
void grid_mutate_schedule(const struct grid_model *model, struct grid_genes *genes,
                          const bool *nodes, struct random *random);

/* Adds sources at random until each state has the capacity for its demand, if it can. */
void grid_cover_demand(const struct grid_model *model, struct grid_genes *genes, const bool *nodes,
                       struct random *random);
bool grid_same_schedule(const struct grid_model *model, const struct grid_genes *a,
                        const struct grid_genes *b);

#endif
