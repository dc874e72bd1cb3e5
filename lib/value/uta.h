/* uta: additive value models, inferred from what each stakeholder says of a few alternatives.
 *
 * A model is a vector x >= 0 of parts that add up to 1. A criterion whose function is inferred has
 * a part for the rise along each segment; one whose function is given has one, its weight. An
 * alternative's value is x times its features, so the compatible models form a polytope. */
#ifndef VALUE_UTA_H
#define VALUE_UTA_H

#include "cli/cli.h"

#define UTA_MAX_PARTS 1000
#define UTA_MAX_SEGMENTS 100
#define UTA_MAX_STATEMENTS 5000
#define UTA_MAX_COMPARED 2000 /* alternatives, for the tables that grow with their square */
#define UTA_MAX_SAMPLES 10000000

/* Values are kept as shares of the problem's `unit`. Those that differ by less are equal. */
#define UTA_TIE 1e-9

enum uta_method {
    UTA_STAR,
    UTA_CLASSIC,
    UTA_WEIGHTS
};

enum uta_select {
    UTA_MARGIN,
    UTA_AVERAGE,
    UTA_CENTRE
};

enum uta_picture {
    UTA_DRAW_VALUES,
    UTA_DRAW_WEIGHTS,
    UTA_DRAW_FUNCTIONS,
    UTA_DRAW_PROFILES
};

struct uta_wants {
    bool value_ranges, weight_ranges, relations, acceptability, improve, conflicts;
    enum uta_picture picture;
};

struct uta_options {
    const char *rank, *score, *class_columns, *classes, *min, *max, *id, *ignore;
    struct text_list prefer;
    int method, select; /* -1 leaves the choice to the problem */
    int64_t segments, samples;
    double delta, min_weight;
    const struct table *criteria, *scales, *weights;
    struct uta_wants wants;
};

/* An impact has a position: its number times `direction`, or the value of its named level. */
struct uta_criterion {
    const char *name;
    int column, direction;
    int knot_count;
    double *knots;       /* rising positions */
    double *given;       /* the function at the knots; NULL where it is inferred */
    struct names levels; /* a name for each knot, if the levels are named */
    double low, high;    /* the positions allowed */
    bool is_open;        /* the line goes on beyond `high` */
    double neutral;      /* NaN: where the function is 0 */
    double min_weight, max_weight;
    int first, count; /* its parts; none if it can have no weight */
};

enum uta_relation {
    UTA_PREFERRED,
    UTA_AT_LEAST,
    UTA_TIED,
    UTA_SCORED
};

/* a and b are alternatives. From alternative_count on they are the lower limits of classes. */
struct uta_statement {
    enum uta_relation relation;
    int a, b; /* b is -1 for a score */
    double score;
};

enum uta_evidence {
    UTA_ORDER,
    UTA_SCORES,
    UTA_CLASSES
};

struct uta_stakeholder {
    char *name;
    enum uta_evidence evidence;
    struct uta_statement *statements;
    int statement_count;
    size_t capacity;
    struct names classes; /* best first */
    double *given;        /* the parts, under --weights */
};

struct uta_problem {
    const struct uta_options *options;
    const struct table *table;
    bool *used; /* per column */
    enum uta_method method;
    enum uta_select select;
    struct names names;
    int alternative_count, criterion_count, stakeholder_count, part_count;
    int *by_name; /* the alternatives in an order that the rows' order does not change */
    struct uta_criterion *criteria;
    struct uta_stakeholder *stakeholders;
    size_t stakeholder_capacity;
    double *positions; /* by criterion, then alternative */
    double *features;  /* by alternative, then part; the neutral profile comes last */
    double unit;       /* no feature is larger than 1 of these */
};

struct uta_range {
    double low, high;
};

struct uta_conflict {
    int statement;
    char *reason;
};

/* What is known of one stakeholder. */
struct uta_model {
    bool is_exact;
    double delta, margin, error, kendall_tau;
    double *parts;
    double *limits; /* the least value of each class but the last */
    double *values; /* the neutral profile's comes last */
    int *ranks;
    struct uta_range *value_ranges, *weight_ranges;
    bool *necessary;  /* [a][b]: no compatible model puts b above a */
    int *rank_counts; /* [alternative][rank - 1], of `samples` */
    struct uta_conflict *conflicts;
    int conflict_count;
    bool conflicts_are_fewest;
};

struct uta_solution {
    const struct uta_problem *problem;
    struct uta_model *models;
    double *targets; /* like `positions`: the nearest that makes a consensus, or NaN */
};

static inline const double *uta_features(const struct uta_problem *problem, int alternative)
{
    return problem->features + (size_t)alternative * (size_t)problem->part_count;
}

static inline double *uta_positions(const struct uta_problem *problem, int criterion)
{
    return problem->positions + (size_t)criterion * (size_t)problem->alternative_count;
}

extern const struct cli_option uta_option_table[], uta_rare_option_table[];
extern const struct table_form uta_form;

/* Free the problem and the solution whether or not these succeed. */
bool uta_read(const struct table *table, const struct uta_options *options,
              struct uta_problem *problem, struct error *error);
bool uta_solve(const struct uta_problem *problem, const struct budget *budget,
               struct uta_solution *solution, struct error *error);
bool uta_check(const struct uta_solution *solution, struct error *error);
void uta_problem_free(struct uta_problem *problem);
void uta_solution_free(struct uta_solution *solution);

/* Names the statements that a model does not reproduce. */
void uta_warn(const struct uta_solution *solution);

/* These take a struct uta_solution. */
extern const struct result_table uta_tables[];
void uta_plot(const void *result, struct plot *plot);

#endif
