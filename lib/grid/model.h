/* The problem as the search sees it.
 *
 * Voltage and pressure become a potential whose falls along a path add up: 1000 kV^2 for
 * electricity, the square of the absolute pressure for gas, and at low pressure the pressure
 * itself. */
#ifndef GRID_MODEL_H
#define GRID_MODEL_H

#include "grid/grid.h"

/* A line's wire is AS_TODAY, which may be none at all, or from 1 one of the types on offer. */
#define AS_TODAY 0

/* For gas, r is Renouard's resistance, in potential for a flow to the power 1.82. */
struct grid_wire {
    double r, x, outage, cost;
    double max_squared; /* of (p^2 + q^2) / potential */
};

/* Four wires side by side, for a km. Those past the last have an infinite `bar`. */
#define GRID_LANES 4
typedef double grid_lanes
    __attribute__((vector_size(GRID_LANES * sizeof(double)), aligned(sizeof(double))));

struct grid_offers {
    grid_lanes r, x, outage, cost, per_current, bar;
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
    int nodes, lines, sources, states;
    int *first_arc;
    struct grid_arc *arcs;
    struct grid_level *levels;
    struct grid_wire *today, *per_km; /* by line; by wire */
    int *types, wires;                /* by wire; how many there are, with AS_TODAY */
    struct grid_offers *offers;       /* the wires from 1, for sizing */
    int offer_blocks;
    bool *sizable;       /* by line */
    double *share_of_kw; /* by state: 1 over the demand, without generation; or 0 */
    double cheapest_km, usual_line_cost, greatest_load;
    int ties, sizable_count, candidate_count, decisions;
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

static inline bool grid_is_usable(const struct grid_line *line)
{
    return line->switchable || line->closed || !line->exists;
}

/* The place of a state's item in an array that holds `count` items for each state. */
static inline size_t grid_at(int state, int count, int item)
{
    return (size_t)state * (size_t)count + (size_t)item;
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
