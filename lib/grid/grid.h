/* Staged growth of radial electric and gas networks over a tree of futures, after Proença, Ranito
 * and Miranda. Power is in kW and kvar, gas in standard m3/h, lengths in km. */
#ifndef GRID_GRID_H
#define GRID_GRID_H

#include "cli/cli.h"

#define GRID_MAX_LINES 500000
#define GRID_MAX_LINE_STATES 2000000
#define GRID_MAX_SOURCES 10000
#define GRID_MAX_STATES 500
#define GRID_MAX_TYPES 100
#define GRID_MAX_VALUE 1e15

/* A capacity may be passed by this share, which is beyond what a meter would show. */
#define GRID_CAPACITY_SLACK 1e-6
#define GRID_ATMOSPHERE 1.01325 /* bar */
#define GRID_AIR_DENSITY 1.293  /* kg in a standard m3 */
#define GRID_LOW_PRESSURE 0.1   /* bar: up to here Renouard's formula is linear in the pressure */

enum grid_method {
    GRID_AUTO,
    GRID_CANONICAL
};

enum grid_risk {
    GRID_REGRET,
    GRID_EXPECTED
};

enum grid_friction {
    GRID_RENOUARD,
    GRID_DARCY,
    GRID_COLEBROOK
};

struct grid_options {
    const char *network, *minimize, *future;
    const struct table *lines, *sources, *types, *futures, *nodes, *evaluate;
    bool as_is;
    int method, risk, friction;
    struct fraction discount, max_drop, max_rise;
    double loss_factor, power_factor, energy_price, ens_price;
    double gas_density, relative_density, viscosity, temperature, z_slope, length_factor;
    int64_t plans, population, generations;
    double tournament, crossover, mutation;
};

/* The first four are measured on a plan; the others are sums of them. */
enum grid_criterion {
    GRID_INVESTMENT,
    GRID_LOSSES,
    GRID_QUALITY,
    GRID_ENS,
    GRID_COST,
    GRID_OBJECTIVE,
    GRID_CRITERIA
};
#define GRID_MEASURES GRID_COST

/* Of a type, for one km; of a line as it stands today, for its whole length. */
struct grid_conductor {
    double r, x;                /* ohm */
    double max_a;               /* or INFINITY */
    double outage;              /* hours a year */
    double cost;                /* NAN for a type that is not on offer */
    double diameter, roughness; /* mm */
};

struct grid_line {
    int from, to;
    int type;      /* today's, or -1 */
    double length; /* or NAN */
    struct grid_conductor today;
    bool exists, closed, switchable;
};

struct grid_source {
    int node;
    int needs, choice;     /* a source and a group, or -1 */
    double capacity, cost; /* it exists today if it costs nothing */
};

struct grid_node {
    double nominal; /* the kV or bar of its network's sources; 0 if there are none */
    double x, y;
};

struct grid_load {
    double p, q; /* gas has p alone */
    int row;     /* of the loads table, or -1 */
};

/* A point in the unfolded tree of futures. The root is state 0, and the descendants of a state
 * follow it, up to `end`. */
struct grid_state {
    const char *path;
    int parent, end, depth;
    double start, years;
    double probability;            /* of reaching it */
    const struct grid_load *loads; /* by node */
};

struct grid_problem {
    const struct grid_options *options;
    const struct table *load_table;
    bool is_gas, has_places;
    struct names node_names, line_names, type_names, source_names, paths;
    struct grid_node *nodes;
    struct grid_line *lines;
    struct grid_conductor *types;
    struct grid_source *sources;
    struct grid_load *loads;
    struct grid_state *states;
    int *futures; /* the state that each ends in */
    int node_count, line_count, type_count, source_count, state_count, future_count;

    double weights[GRID_OBJECTIVE];
    double discount, max_drop, max_rise; /* a limit that is not given is INFINITY */
    double loss_price;                   /* of a kW at the peak, for a year */
    double gas_density;
};

enum grid_action_kind {
    GRID_BUILD,
    GRID_REPLACE,
    GRID_EXPAND,
    GRID_OPEN,
    GRID_CLOSE
};

/* Work is decided in `state` and serves its children; a switch is set in `state` itself. */
struct grid_action {
    int state;
    enum grid_action_kind kind;
    bool on_source;
    int asset, type; /* the type of a line that is built or replaced, or -1 */
    int row;         /* of the table that it was read from, or -1 */
};

/* Sorted by state, with a state's switching before its work. A zeroed plan does nothing. */
struct grid_plan {
    struct grid_action *actions;
    int count;
    size_t capacity;
};

struct grid_line_result {
    bool exists, closed, is_new;
    int type;    /* of the plan's choosing, or -1 */
    double p, q; /* entering at `from` */
    double current, loading, loss;
};

struct grid_node_result {
    int source; /* or -1 if it is not fed */
    double level, drop;
};

/* What the check finds by replaying a plan. */
struct grid_outcome {
    struct grid_line_result *lines;  /* by state, then line */
    struct grid_node_result *nodes;  /* by state, then node */
    bool *sources;                   /* by state, then source: in service */
    double (*values)[GRID_CRITERIA]; /* by future */
};

/* A plan for one future, on the states of its path. */
struct grid_alternative {
    int future;
    struct grid_plan plan;
    double values[GRID_CRITERIA];
};

/* How much of the non-dominated set is wanted. */
enum grid_depth {
    GRID_PLAN_ONLY,
    GRID_IDEALS,
    GRID_PARETO
};

struct grid_result {
    const struct grid_problem *problem;
    enum grid_depth depth;
    bool is_feasible;
    struct grid_plan plan;
    struct grid_outcome outcome;
    double (*ideals)[GRID_CRITERIA]; /* by future; NAN where none was sought */
    struct grid_alternative *alternatives;
    int alternative_count;
    size_t alternative_capacity;
    int64_t generations;
};

extern const struct table_form grid_load_form, grid_line_form, grid_type_form, grid_source_form,
    grid_future_form, grid_node_form, grid_plan_form;
extern const struct cli_option grid_plan_options[], grid_gas_options[], grid_further_options[];
extern const struct result_table grid_tables[];
extern const char *const grid_criterion_names[GRID_CRITERIA], *const grid_action_names[];

bool grid_read(const struct table *loads, const struct grid_options *options,
               struct grid_problem *problem, struct error *error);
void grid_problem_free(struct grid_problem *problem);

/* The same problem with one future. It borrows all but its states and futures. */
struct grid_problem grid_path_problem(const struct grid_problem *problem, int future);
void grid_path_problem_free(struct grid_problem *path);
struct grid_load grid_total_load(const struct grid_problem *problem, int state);

struct grid_result grid_result_start(const struct grid_problem *problem, enum grid_depth depth);
void grid_result_free(struct grid_result *result);

/* Finds the strategy, or takes the planner's own, and has every plan that it keeps checked. */
bool grid_solve(const struct budget *budget, struct grid_result *result, struct error *error);

/* Replays a plan state by state. What breaks a limit is STATUS_NO_ANSWER; a row of --evaluate that
 * cannot be carried out is bad input. Free the outcome either way. */
bool grid_check(const struct grid_problem *problem, const struct grid_plan *plan,
                struct grid_outcome *outcome, struct error *error);
void grid_outcome_free(struct grid_outcome *outcome);

void grid_warn(const struct grid_result *result);
/* The network in each state; for GRID_PARETO it hands on to the next. */
void grid_plot(const void *solved, struct plot *plot);
void grid_plot_tradeoffs(const struct grid_result *result, struct plot *plot);

/* Whether a plan can have the line closed. */
static inline bool grid_is_usable(const struct grid_line *line)
{
    return line->switchable || line->closed || !line->exists;
}

static inline bool grid_has_load(const struct grid_load *load)
{
    return load->p != 0 || load->q != 0;
}

/* Whether the plan is the planner's own, so that no strategy is sought. */
static inline bool grid_is_plan_given(const struct grid_options *options)
{
    return options->evaluate || options->as_is;
}

static inline bool grid_is_switching(const struct grid_action *action)
{
    return action->kind == GRID_OPEN || action->kind == GRID_CLOSE;
}

/* Before discounting. */
static inline double grid_action_cost(const struct grid_problem *problem,
                                      const struct grid_action *action)
{
    return grid_is_switching(action) ? 0
           : action->on_source
               ? problem->sources[action->asset].cost
               : problem->types[action->type].cost * problem->lines[action->asset].length;
}

#endif
