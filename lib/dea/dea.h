/* Data envelopment analysis: each unit's efficiency against the frontier of its like.
 *
 * Factors are held as netputs, of which less is always better: inputs and undesirable outputs as
 * they are, and outputs with their sign turned. */
#ifndef DEA_DEA_H
#define DEA_DEA_H

#include "cli/cli.h"

#define DEA_MAX_FACTORS 60
#define DEA_MAX_RESTRICTIONS 200
#define DEA_MAX_REPLICATES 100000

/* A bootstrap keeps every replicate of every unit of a group, in 8 bytes each. */
#define DEA_MAX_DRAWS 250000000

/* The choices of an option stand in the order of its enum. */
enum dea_rts {
    DEA_CRS,
    DEA_VRS,
    DEA_NIRS,
    DEA_NDRS,
    DEA_FDH
};

enum dea_orient {
    DEA_IN,
    DEA_OUT,
    DEA_BOTH
};

enum dea_model {
    DEA_RADIAL,
    DEA_ADDITIVE,
    DEA_SBM,
    DEA_DIRECTIONAL
};

enum dea_engine {
    DEA_FAST,
    DEA_GLPK
};

enum dea_slack_weights {
    DEA_BY_RANGE,
    DEA_EQUALLY
};

enum dea_cross_goal {
    DEA_BENEVOLENT,
    DEA_AGGRESSIVE
};

/* What the run has to write, and so to compute. */
struct dea_wants {
    bool scores, intervals, targets, weights, scale, cost, cross, malmquist;
    bool all_views; /* --output-dir: a table that the model lacks is empty, not refused */
};

struct dea_options {
    const char *inputs, *outputs, *id, *fixed, *undesirable, *prices, *by, *period;
    const char *direction, *shard;
    int rts, orient, model, engine, slack_weights, cross_goal;
    bool super;
    double epsilon;
    struct text_list restrictions;
    const struct table *reference;
    int64_t bootstrap;
    struct fraction confidence;

    /* From dea_settle on. */
    struct dea_wants wants;
    int shard_index, shard_count;
};

extern const struct cli_option dea_option_table[], dea_rare_option_table[];
extern const struct table_form dea_form;

enum dea_kind {
    DEA_INPUT,
    DEA_OUTPUT,
    DEA_UNDESIRABLE
};

struct dea_factor {
    char *name;
    int column;
    enum dea_kind kind;
    bool fixed;
    bool scored; /* the model and its orientation try to improve it */
    bool priced;
    bool has_negative;
    double direction; /* under DEA_GIVEN */
    int price_column; /* or -1, for `price` */
    double price;
};

enum dea_direction {
    DEA_OWN,
    DEA_MEAN,
    DEA_IDEAL,
    DEA_GIVEN
};

/* Either sum of coefficient * weight >= bound, or, where `share` is a factor, its share of the
 * virtual input or output, times `sense`, >= bound. */
struct dea_restriction {
    double coefficients[DEA_MAX_FACTORS], bound;
    int share, sense;
};

struct dea_units {
    int *at, count;
};

/* The units that share a frontier, and those that span it. */
struct dea_group {
    struct dea_units subjects, references;
    int earlier; /* the group of the period before, or -1 */
};

/* Units are numbered by row: the input's first, then those of --reference. */
struct dea_problem {
    const struct dea_options *options;
    const struct table *table;
    int factor_count;
    struct dea_factor factors[DEA_MAX_FACTORS];
    int unit_count, total_count;
    double *netputs, *prices; /* factor_count for each unit */
    enum dea_direction direction;
    struct dea_restriction *restrictions;
    int restriction_count;

    int id_column, reference_id_column, period_column; /* or -1 */
    int *by_columns, by_count;
    bool *used_columns;
    struct dea_group *groups;
    int group_count;
    int *grouped;      /* the storage of the groups' lists */
    int *twins;        /* the unit itself among its references, or -1 */
    int *predecessors; /* the same unit in the period before, or -1 */
};

enum dea_status {
    DEA_EFFICIENT,
    DEA_WEAK,
    DEA_INEFFICIENT,
    DEA_INFEASIBLE
};

struct dea_score {
    double efficiency, factor; /* NAN where there is none */
    enum dea_status status;
    int peer_count;
};

struct dea_interval {
    double corrected, lower, upper;
};

struct dea_scale {
    double crs, vrs, nirs;
};

struct dea_change {
    double index, efficiency, frontier;
};

/* Arrays by unit of the input; those that are not wanted are NULL. */
struct dea_solution {
    const struct dea_problem *problem;
    bool unsolved; /* some answer could not be proved, and the arrays are incomplete */
    struct dea_score *scores;
    int peer_room; /* for each unit, in `peers` and `lambdas` */
    int *peers;
    double *lambdas;
    double *slacks;  /* factor_count for each unit */
    double *weights; /* one more: the constant, as an input's weight */
    struct dea_interval *intervals;
    struct dea_scale *scales;
    double *overall, *cross;
    struct dea_change *changes; /* from the unit's predecessor */
};

/* Fills in the defaults that depend on other options, and refuses unsound combinations. */
bool dea_settle(struct dea_options *options, struct dea_wants wants, struct error *error);

/* Free the problem whether or not this succeeds; the same holds for the solution. */
bool dea_read(const struct table *table, const struct dea_options *options,
              struct dea_problem *problem, struct error *error);
void dea_problem_free(struct dea_problem *problem);

/* Every answer is checked as it is found, since the proofs would take too much room to keep. */
bool dea_solve(const struct dea_problem *problem, const struct budget *budget,
               struct dea_solution *solution, struct error *error);
void dea_solution_free(struct dea_solution *solution);

/* These take a struct dea_solution. */
extern const struct result_table dea_tables[];
void dea_plot(const void *result, struct plot *plot);

/* `digits` holds the name of a unit that goes by its row number. */
const char *dea_unit_name(const struct dea_problem *problem, int unit,
                          char digits[NUMBER_TEXT_SIZE]);

/* The sum of the unit's peers, as netputs. */
void dea_target(const struct dea_solution *solution, int unit, double *target);

static inline const double *dea_netputs(const struct dea_problem *problem, int unit)
{
    return problem->netputs + (size_t)unit * (size_t)problem->factor_count;
}

/* Turns a netput into the user's figure, and back. */
static inline double dea_sign(const struct dea_factor *factor)
{
    return factor->kind == DEA_OUTPUT ? -1 : 1;
}

static inline bool dea_in_shard(const struct dea_problem *problem, int unit)
{
    return unit % problem->options->shard_count == problem->options->shard_index;
}

#endif
