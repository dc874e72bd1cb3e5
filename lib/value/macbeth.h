/* macbeth: a value scale from judgements in words of how much better one level is than another. */
#ifndef VALUE_MACBETH_H
#define VALUE_MACBETH_H

#include "cli/cli.h"

#define MACBETH_MAX_LEVELS 100
#define MACBETH_EXTREME 6

struct macbeth_options {
    const char *neutral, *best, *name;
    const struct table *criteria;
};

/* Categories run from 0, no difference, to MACBETH_EXTREME. */
struct macbeth_judgement {
    int better, worse, low, high;
    int row; /* of the input */
};

struct macbeth_criterion {
    struct names levels;
    struct macbeth_judgement *judgements;
    int judgement_count;
    size_t capacity;
    int neutral[2], best[2]; /* each halfway between two levels; -1 for the end of the scale */
};

struct macbeth_problem {
    struct names names;
    struct macbeth_criterion *criteria; /* one for each name */
    size_t capacity;
};

/* `low` and `high` are on the basic scale, and may be infinite. */
struct macbeth_level {
    double basic, basic_min, basic_max, low, high;
};

/* A negative category turns the pair round. The changes of one repair belong together. */
struct macbeth_change {
    int repair, judgement, category;
};

struct macbeth_scale {
    struct macbeth_level *levels; /* NULL if the judgements are inconsistent */
    int *order;                   /* the best level first */
    bool is_unique;
    double zero, hundred; /* on the basic scale */
    struct macbeth_change *changes;
    int change_count, repair_size;
    size_t capacity;
    bool repair_is_least;
};

struct macbeth_solution {
    const struct macbeth_problem *problem;
    struct macbeth_scale *scales;
};

static inline double macbeth_anchored(const struct macbeth_scale *scale, double basic)
{
    double span = scale->hundred > scale->zero ? scale->hundred - scale->zero : 1;

    return isinf(basic) ? NAN : without_dust(100 * (basic - scale->zero) / span, 100);
}

extern const struct cli_option macbeth_option_table[];
extern const struct table_form macbeth_form;
extern const char *const macbeth_categories[MACBETH_EXTREME + 1];

/* Free the problem and the solution whether or not these succeed. */
bool macbeth_read(const struct table *table, const struct macbeth_options *options,
                  struct macbeth_problem *problem, struct error *error);
bool macbeth_solve(const struct macbeth_problem *problem, struct macbeth_solution *solution,
                   struct error *error);
bool macbeth_check(const struct macbeth_solution *solution, struct error *error);
void macbeth_problem_free(struct macbeth_problem *problem);
void macbeth_solution_free(struct macbeth_solution *solution);

/* A word, a digit or a range of them. */
bool macbeth_parse_judgement(const char *text, int *low, int *high);

/* As in "weak" or "weak-strong". */
void macbeth_describe(int low, int high, struct buffer *text);

/* These take a struct macbeth_solution. */
extern const struct result_table macbeth_tables[];
void macbeth_plot(const void *result, struct plot *plot);

#endif
