/* sequence-cuts: the order of a group's patterns, and of the rolls in each, that moves the fewest
 * knives. A knife stands after every roll; it must be set unless the pattern before had one there.
 * A group's first pattern sets all its knives. */
#ifndef MILL_KNIVES_H
#define MILL_KNIVES_H

#include "cli/cli.h"
#include "mill/stream.h"

struct knife_pattern {
    int64_t *widths; /* whole numbers on one scale, each with the kerf after it */
    int count;
    int defect; /* this roll keeps its place, and the others their side of it; or -1 */
};

struct knife_problem {
    struct cuts cuts;
    struct knife_pattern *patterns; /* as in the cuts */
    int64_t *scales;                /* by group */
};

struct knife_step {
    int pattern;
    int64_t *widths; /* in their new order */
    int moves;
};

struct knife_sequence {
    struct knife_step *steps; /* each group's, where the cuts have its patterns */
    int step_count;
    int64_t moves_before, moves_after, bound;
};

struct knife_result {
    struct knife_problem problem;
    struct knife_sequence sequence;
};

bool mill_knives_read(const struct table *table, struct knife_problem *problem,
                      struct error *error);
void mill_knives_solve(const struct knife_problem *problem, const struct budget *budget,
                       struct knife_sequence *sequence);
bool mill_knives_check(const struct knife_problem *problem, const struct knife_sequence *sequence,
                       struct error *error);
void mill_knife_problem_free(struct knife_problem *problem);
void mill_knife_sequence_free(struct knife_sequence *sequence);

/* These take a knife_result. */
extern const struct result_table mill_knife_tables[];

#endif
