/* The depth-first search behind the pricer. Sizes and rooms are in the pricer's unit. */
#ifndef CUT_WALK_H
#define CUT_WALK_H

#include "cut/knapsack.h"
#include "cut/price.h"

/* A list for each key, one after the other. */
struct adjacency {
    int *first, *members;
};

struct walk {
    struct price_list list;
    struct knapsack table;
    struct goods *goods; /* widest first */
    int goods_count;
    struct adjacency triples_of; /* per item */
    struct adjacency rivals_of;  /* per part: those that it must stay apart from */

    /* What to look for. */
    int stock, max_pieces;
    int64_t room[2], max_left;
    int64_t threshold; /* rises to the value of each pattern found */
    int64_t steps_left, steps_forgone;
    int64_t steps_after_find; /* once it has a pattern, it goes on for at most so many */
    const bool *shunned;      /* per item, or NULL */
    struct pattern *found;

    /* The pattern so far. */
    struct piece *pieces;
    int length, piece_count, widths;
    int *of_part, *of_width, *of_triple;
    int *clashing, *rivalled; /* per class; per part: how many pieces shut it out */
};

/* Looks at every pattern, or with `first` at 0 or more at those whose widest goods are these.
 * Returns whether it came to the end. */
bool cut_walk_patterns(struct walk *walk, int first);

/* No pattern that cut_walk_patterns would look at is worth more. */
int64_t cut_walk_ceiling(const struct walk *walk, int first);

#endif
