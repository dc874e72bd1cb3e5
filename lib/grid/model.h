/* The problem as the search sees it.
 *
 * Voltage and pressure become a potential whose falls along a path add up: 1000 kV^2 for
 * electricity, the square of the absolute pressure for gas, and at low pressure the pressure
 * itself. */
#ifndef GRID_MODEL_H
#define GRID_MODEL_H

#include "core/lanes.h"
#include "grid/grid.h"

/* Rounding must not make a limit that is met exactly look broken. */
#define GRID_LENIENCE 1e-9
#define GRID_MW_IN_KW 1e-3

/* A line's wire is AS_TODAY, which may be none at all, or from 1 one of the types on offer. */
#define AS_TODAY 0

/* For gas, r is Renouard's resistance, in potential for a flow to the power 1.82. */
struct grid_wire {
    double r, x, outage, cost;
    double max_squared; /* of (p^2 + q^2) / potential */
};

/* Four wires side by side, for a km. Those past the last have an infinite `barrier`. */
struct grid_offers {
    lanes r, x, outage, cost, per_current, barrier;
};

struct grid_arc {
    int line, node;
};

struct grid_level {
    double source, floor, ceiling; /* potentials */
    double drop_per_fall;          /* near the source's potential */
    double gas_scale;              /* of a wire's r, for the range of pressure */
};

struct grid_model {
    const struct grid_problem *problem;
    int node_count, line_count, source_count, state_count;
    int *first_arc;
    struct grid_arc *arcs;
    struct grid_level *levels;
    struct grid_wire *today;    /* by line */
    struct grid_wire *per_km;   /* by wire */
    int *types;                 /* by wire */
    int wire_count;             /* with AS_TODAY */
    struct grid_offers *offers; /* the wires from 1, for sizing */
    int offer_blocks;
    bool *sizable;      /* by line */
    double *per_demand; /* by state: 1 over the demand, without generation; or 0 */
    double cheapest_km, usual_line_cost, greatest_load;
    int tie_count, sizable_count, candidate_count, decision_count;
};

struct grid_model grid_model_of(const struct grid_problem *problem);
void grid_model_free(struct grid_model *model);

static inline struct grid_wire grid_wire_of(const struct grid_model *model, int line, int wire)
{
    if (wire == AS_TODAY)
        return model->today[line];
    const struct grid_wire *km = &model->per_km[wire];
    double length = model->problem->lines[line].length;
    return (struct grid_wire){km->r * length, km->x * length, km->outage * length,
                              km->cost * length, km->max_squared};
}

static inline bool grid_is_decision(const struct grid_model *model, int state)
{
    return model->problem->states[state].end > state + 1;
}

/* Places in the arrays that hold a row for each state, and the sizes of those arrays. */
static inline size_t grid_node_at(const struct grid_model *model, int state, int node)
{
    return (size_t)state * (size_t)model->node_count + (size_t)node;
}

static inline size_t grid_line_at(const struct grid_model *model, int state, int line)
{
    return (size_t)state * (size_t)model->line_count + (size_t)line;
}

static inline size_t grid_source_at(const struct grid_model *model, int state, int source)
{
    return (size_t)state * (size_t)model->source_count + (size_t)source;
}

static inline size_t grid_line_states(const struct grid_model *model)
{
    return grid_line_at(model, model->state_count, 0);
}

static inline size_t grid_source_states(const struct grid_model *model)
{
    return grid_source_at(model, model->state_count, 0);
}

double grid_gas_potential(double nominal, double gauge);
double grid_gas_gauge(double nominal, double potential);

/* The potential after a pipe, by the law that the user chose. It may be negative. */
double grid_gas_outlet(const struct grid_model *model, int line, int wire, double flow,
                       double inlet);

/* Renouard's power of the flow, with its sign. */
static inline double grid_gas_drive(double flow)
{
    return copysign(pow(fabs(flow), 1.82), flow);
}

#endif
