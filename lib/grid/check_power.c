/* The check's power flow: a backward and forward sweep in complex currents and phase voltages. */
#include "core/memory.h"
#include "grid/check.h"

#include <complex.h>

#define MOST_SWEEPS 500
#define SETTLED 1e-13 /* per unit */

struct phasors {
    double complex *volts;   /* by node, to neutral */
    double complex *amperes; /* by node: in the line that feeds it */
};

static double nominal_volts(const struct grid_replay *replay, int node)
{
    return 1000 * replay->problem->nodes[node].nominal / sqrt(3);
}

static void sum_currents(const struct grid_replay *replay, const struct phasors *at)
{
    for (int i = 0; i < replay->count; i++) {
        int node = replay->order[i];
        const struct grid_load *load = &replay->state->loads[node];

        at->amperes[node] = conj(1000.0 / 3 * (load->p + I * load->q) / at->volts[node]);
    }
    for (int i = replay->count - 1; i >= 0 && replay->feed[replay->order[i]] >= 0; i--)
        at->amperes[grid_replay_upstream(replay, replay->order[i])] +=
            at->amperes[replay->order[i]];
}

/* Returns the greatest change, per unit, and where it is. */
static double drop_voltages(const struct grid_replay *replay, const struct phasors *at, int *where)
{
    double most = 0;

    for (int i = 0; i < replay->count; i++) {
        int node = replay->order[i];

        if (replay->feed[node] < 0)
            continue;
        struct grid_conductor conductor = grid_replay_conductor(replay, replay->feed[node]);
        double complex volts = at->volts[grid_replay_upstream(replay, node)] -
                               (conductor.r + I * conductor.x) * at->amperes[node];
        double change = cabs(volts - at->volts[node]) / nominal_volts(replay, node);
        at->volts[node] = volts;
        if (change > most || isnan(change)) {
            most = isnan(change) ? INFINITY : change;
            *where = node;
        }
    }
    return most;
}

static void record(struct grid_replay *replay, const struct phasors *at, int node)
{
    double level = cabs(at->volts[node]) / nominal_volts(replay, node);
    int number = replay->feed[node];

    replay->nodes[node].level = level;
    replay->nodes[node].drop = 1 - level;
    if (number < 0) {
        replay->supplied[node] = 3 * cabs(at->volts[node] * at->amperes[node]) / 1000;
        return;
    }
    struct grid_conductor conductor = grid_replay_conductor(replay, number);
    struct grid_line_result *line = &replay->lines[number];
    int from = replay->problem->lines[number].from;
    double complex power =
        (from == node ? -3 : 3) * at->volts[from] * conj(at->amperes[node]) / 1000;
    line->p = without_dust(creal(power), cabs(power));
    line->q = without_dust(cimag(power), cabs(power));
    line->current = cabs(at->amperes[node]);
    line->loading = line->current / conductor.max_a;
    line->loss = 3 * conductor.r * line->current * line->current / 1000;
}

bool grid_replay_power(struct grid_replay *replay, struct error *error)
{
    size_t nodes = (size_t)replay->problem->node_count;
    struct phasors at = {allocate(nodes, sizeof *at.volts), allocate(nodes, sizeof *at.amperes)};
    double change = 1;
    int where = 0;

    for (int i = 0; i < replay->count; i++)
        at.volts[replay->order[i]] = nominal_volts(replay, replay->order[i]);
    for (int sweep = 0; sweep < MOST_SWEEPS && change > SETTLED && isfinite(change); sweep++) {
        sum_currents(replay, &at);
        change = drop_voltages(replay, &at, &where);
    }
    for (int i = 0; change <= SETTLED && i < replay->count; i++)
        record(replay, &at, replay->order[i]);
    free(at.volts);
    free(at.amperes);
    return change <= SETTLED ||
           fail(error, STATUS_NO_ANSWER,
                "in state %s, the power flow diverges at node %.60s: the loads are too large for "
                "the lines. Are they in kW, not W, and the sources in kV?",
                replay->state->path, replay->problem->node_names.at[where]);
}
