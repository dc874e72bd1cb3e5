/* The check's gas flow: the laws of Renouard and of Darcy and Weisbach as they are published. */
#include "core/memory.h"
#include "grid/check.h"

#define PASCALS_A_BAR 1e5
#define ZERO_CELSIUS 273.15
#define LAMINAR_BELOW 2300
#define HALVINGS 100
#define PASSES 30

/* Colebrook's equation in y = 1 / sqrt(f), by bisection. */
static double friction_factor(int law, double reynolds, double relative_roughness)
{
    double low = 0, high = 100;

    if (law == GRID_DARCY && reynolds < LAMINAR_BELOW)
        return 64 / reynolds;
    for (int i = 0; i < HALVINGS; i++) {
        double y = (low + high) / 2;

        *(y + 2 * log10(2.51 * y / reynolds + relative_roughness / 3.71) > 0 ? &high : &low) = y;
    }
    return 1 / (high * high);
}

/* Pressures are absolute, in bar. The result is NAN where none is left. */
static double darcy(const struct grid_problem *problem, struct grid_conductor pipe, double metres,
                    double flow, double inlet)
{
    const struct grid_options *options = problem->options;
    double bore = pipe.diameter / 1000, area = M_PI * bore * bore / 4,
           mass = flow * problem->gas_density / 3600;
    double factor =
        friction_factor(options->friction, fabs(mass) * bore / (area * options->viscosity),
                        pipe.roughness / pipe.diameter);
    double ideal = factor * metres / bore * mass * fabs(mass) * GRID_ATMOSPHERE *
                   (options->temperature + ZERO_CELSIUS) /
                   (area * area * problem->gas_density * ZERO_CELSIUS * PASCALS_A_BAR);
    double outlet = inlet;

    for (int pass = 0; pass < PASSES; pass++)
        outlet = sqrt(inlet * inlet - ideal * (1 + options->z_slope * (inlet + outlet) / 2));
    return outlet;
}

static double outlet_pressure(const struct grid_replay *replay, int node, double flow)
{
    const struct grid_problem *problem = replay->problem;
    struct grid_conductor pipe = grid_replay_conductor(replay, replay->feed[node]);
    double metres =
        1000 * problem->lines[replay->feed[node]].length * problem->options->length_factor;
    double gauge = replay->nodes[grid_replay_upstream(replay, node)].level,
           inlet = gauge + GRID_ATMOSPHERE;

    if (flow == 0 || metres == 0)
        return gauge;
    if (problem->options->friction != GRID_RENOUARD)
        return darcy(problem, pipe, metres, flow, inlet) - GRID_ATMOSPHERE;
    double term = problem->gas_density / GRID_AIR_DENSITY * metres *
                  copysign(pow(fabs(flow), 1.82), flow) * pow(pipe.diameter, -4.82);
    if (problem->nodes[node].nominal <= GRID_LOW_PRESSURE)
        return gauge - 23200 * term / 1000;
    return sqrt(inlet * inlet - 48.6 * term) - GRID_ATMOSPHERE;
}

bool grid_replay_gas(struct grid_replay *replay, struct error *error)
{
    const struct grid_problem *problem = replay->problem;
    double *flows = allocate((size_t)problem->node_count, sizeof *flows);
    bool ok = true;

    for (int i = replay->count - 1; i >= 0; i--) {
        int node = replay->order[i], line = replay->feed[node];

        flows[node] += replay->state->loads[node].p;
        if (line < 0) {
            replay->supplied[node] = fabs(flows[node]);
        } else {
            flows[grid_replay_upstream(replay, node)] += flows[node];
            replay->lines[line].p = problem->lines[line].to == node ? flows[node] : -flows[node];
        }
    }
    for (int i = 0; ok && i < replay->count; i++) {
        int node = replay->order[i];
        double nominal = problem->nodes[node].nominal;
        double level =
            replay->feed[node] < 0 ? nominal : outlet_pressure(replay, node, flows[node]);

        replay->nodes[node].level = level;
        replay->nodes[node].drop = 1 - level / nominal;
        ok = level > 0 || fail(error, STATUS_NO_ANSWER,
                               "in state %s, no pressure is left at node %.60s: the flows are too "
                               "large for the pipes. Are they in m3/h, and the bores in mm?",
                               replay->state->path, problem->node_names.at[node]);
    }
    free(flows);
    return ok;
}
