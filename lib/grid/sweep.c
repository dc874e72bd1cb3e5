/* The search's exact flows, one feeder at a time: for electricity, the branch equations of Baran
 * and Wu, in power and the square of the voltage, from the last potentials on. */
#include "core/real.h"
#include "grid/network.h"

#define MOST_SWEEPS 60
#define SETTLED 1e-8 /* the change of potential in a sweep, as a share of the source's */

/* Below half its voltage a feeder is past the most that it can deliver. */
#define COLLAPSED 0.25

/* A pipe's powers and logarithms take about as long as so many sweeps. */
#define RENOUARD_WORK 4
#define DARCY_WORK 16
/* Listing, storing and measuring a node, against sweeping it once. */
#define OTHER_WORK 6

/* A node of the feeder, after its parent. The root is hop 0. */
struct grid_hop {
    double r, x, p, q, below_p, below_q, squared, potential, inverse, demand;
    struct grid_load load;
    int up, node, line, users;
};

struct grid_hop *grid_hops_start(const struct grid_model *model)
{
    return allocate((size_t)model->node_count + 1, sizeof(struct grid_hop));
}

static void add_hop(struct grid_network *network, int state, struct grid_hop *hop, int up,
                    struct grid_arc arc)
{
    const struct grid_model *model = network->model;
    struct grid_wire wire = grid_wire_of(model, arc.line, grid_wire_in(network, state, arc.line));
    struct grid_load load = model->problem->states[state].loads[arc.node];

    *hop = (struct grid_hop){
        .r = wire.r,
        .x = wire.x,
        .potential = network->junctions[grid_node_at(model, state, arc.node)].potential,
        .demand = load.p > 0 ? load.p : 0,
        .load = load,
        .up = up,
        .node = arc.node,
        .line = arc.line,
        .users = grid_has_load(&load),
    };
}

static int list_hops(struct grid_network *network, int state, int feeder, int root)
{
    const struct grid_model *model = network->model;
    const struct grid_line *first = &model->problem->lines[feeder];
    const uint8_t *in_forest = network->genes.in_forest + grid_line_at(model, state, 0);
    struct grid_hop *hops = network->hops;
    int count = 2;

    hops[0] = (struct grid_hop){.node = root, .potential = model->levels[root].source};
    add_hop(network, state, &hops[1], 0, (struct grid_arc){feeder, first->from + first->to - root});
    for (int i = 1; i < count; i++)
        for (int arc = model->first_arc[hops[i].node]; arc < model->first_arc[hops[i].node + 1];
             arc++)
            if (in_forest[model->arcs[arc].line] && model->arcs[arc].line != hops[i].line)
                add_hop(network, state, &hops[count++], i, model->arcs[arc]);
    for (int i = count - 1; i > 0; i--) {
        hops[hops[i].up].demand += hops[i].demand;
        hops[hops[i].up].users += hops[i].users;
    }
    return count;
}

/* With an inverse of 0 there are no losses. */
static void sum_flows(struct grid_hop *hops, int count)
{
    hops[0].below_p = hops[0].below_q = 0;
    for (struct grid_hop *hop = hops + count - 1; hop > hops; hop--) {
        double p = hop->p = hop->load.p + hop->below_p, q = hop->q = hop->load.q + hop->below_q;

        hop->below_p = hop->below_q = 0;
        hop->squared = (p * p + q * q) * hop->inverse;
        hops[hop->up].below_p += p + hop->r * hop->squared;
        hops[hop->up].below_q += q + hop->x * hop->squared;
    }
}

/* Returns the sum of the squared changes; *least becomes the lowest potential. */
static double lower_potentials(struct grid_hop *hops, int count, double *least)
{
    double change = 0, lowest = hops[0].potential;

    for (struct grid_hop *hop = hops + 1; hop < hops + count; hop++) {
        double fall = 2 * (hop->r * hop->p + hop->x * hop->q) +
                      (hop->r * hop->r + hop->x * hop->x) * hop->squared;
        double potential = hops[hop->up].potential - fall;

        change += (potential - hop->potential) * (potential - hop->potential);
        lowest = lesser(potential, lowest);
        hop->potential = potential;
        hop->inverse = 1 / potential;
    }
    *least = lowest;
    return change;
}

static bool iterate(struct grid_network *network, int count)
{
    struct grid_hop *hops = network->hops;
    double source = hops[0].potential, least;

    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        sum_flows(hops, count);
        double change = lower_potentials(hops, count, &least);
        network->work += count;
        if (!(least > COLLAPSED * source) || !isfinite(change))
            return false;
        if (change < count * (SETTLED * source) * (SETTLED * source))
            return true;
    }
    return false;
}

/* False if the flow has no solution; it is then the lossless one, which still shows the way out. */
static bool flow_power(struct grid_network *network, int count)
{
    struct grid_hop *hops = network->hops;
    double source = hops[0].potential, least;

    for (int i = 1; i < count; i++)
        hops[i].inverse = 1 / (hops[i].potential > 0.5 * source ? hops[i].potential : source);
    if (iterate(network, count))
        return true;
    for (int i = 0; i < count; i++)
        hops[i].inverse = hops[i].below_p = hops[i].below_q = 0;
    sum_flows(hops, count);
    lower_potentials(hops, count, &least);
    for (int i = 1; i < count; i++) {
        hops[i].inverse = 1 / (COLLAPSED * source);
        hops[i].squared = (hops[i].p * hops[i].p + hops[i].q * hops[i].q) * hops[i].inverse;
    }
    return false;
}

static void flow_gas(struct grid_network *network, int state, int count)
{
    struct grid_hop *hops = network->hops;

    sum_flows(hops, count);
    for (struct grid_hop *hop = hops + 1; hop < hops + count; hop++)
        hop->potential =
            grid_gas_outlet(network->model, hop->line, grid_wire_in(network, state, hop->line),
                            hop->p, hops[hop->up].potential);
    network->work +=
        (int64_t)count *
        (network->model->problem->options->friction == GRID_RENOUARD ? RENOUARD_WORK : DARCY_WORK);
}

static void store(struct grid_network *network, int state, const struct grid_hop *hop, int feeder)
{
    const struct grid_model *model = network->model;
    struct grid_junction *junctions = network->junctions + grid_node_at(model, state, 0);
    struct grid_carried *carried = &network->carried[grid_line_at(model, state, hop->line)];
    int parent = network->hops[hop->up].node;

    GRID_NOTE(network, junctions[hop->node]);
    GRID_NOTE(network, *carried);
    junctions[hop->node] = (struct grid_junction){hop->potential, parent, hop->line, feeder,
                                                  junctions[parent].depth + 1};
    *carried = (struct grid_carried){hop->p, hop->q, hop->demand, hop->inverse, hop->users};
}

static void measure(struct grid_network *network, int state, int count, bool is_solved,
                    struct grid_feeder *feeder)
{
    const struct grid_model *model = network->model;
    const struct grid_hop *hops = network->hops;
    struct grid_level level = model->levels[hops[0].node];
    double nominal = model->problem->nodes[hops[0].node].nominal, inverse = 1 / level.source,
           worst = 0;
    struct grid_measures sums = {.sag = !is_solved};
    double floor = is_solved ? level.floor : level.source,
           room = level.source - (is_solved ? level.floor : 0);

    for (const struct grid_hop *hop = hops + 1; hop < hops + count; hop++) {
        struct grid_wire wire =
            grid_wire_of(model, hop->line, grid_wire_in(network, state, hop->line));
        double beyond =
            hop->potential < floor ? floor - hop->potential : hop->potential - level.ceiling;
        double share = model->problem->is_gas
                           ? grid_gas_gauge(nominal, hop->potential) / nominal
                           : sqrt(hop->potential > 0 ? hop->potential * inverse : 0);

        sums.of[GRID_LOSSES] += hop->r * hop->squared;
        sums.of[GRID_QUALITY] += hop->load.p > 0 ? hop->load.p * fabs(1 - share) : 0;
        sums.of[GRID_ENS] += wire.outage * hop->demand;
        sums.overload += grid_wire_overload(hop->squared, wire.max_squared);
        sums.sag += beyond > 0 ? beyond / room : 0;
        if (beyond > worst) {
            worst = beyond;
            feeder->worst = hop->node;
        }
    }
    sums.of[GRID_QUALITY] *= model->per_demand[state];
    sums.of[GRID_ENS] *= GRID_MW_IN_KW;
    feeder->measures = sums;
    feeder->p = hops[0].below_p;
    feeder->q = hops[0].below_q;
}

void grid_sweep(struct grid_network *network, int state, int number)
{
    const struct grid_model *model = network->model;

    struct grid_feeder *feeder = &network->feeders[grid_line_at(model, state, number)];
    bool is_solved = true;

    *feeder = (struct grid_feeder){.worst = -1};
    if (!network->genes.in_forest[grid_line_at(model, state, number)])
        return;
    int count = list_hops(network, state, number, grid_feeder_root(network, state, number));
    if (model->problem->is_gas)
        flow_gas(network, state, count);
    else
        is_solved = flow_power(network, count);
    for (int i = 1; i < count; i++)
        store(network, state, &network->hops[i], number);
    measure(network, state, count, is_solved, feeder);
    network->work += (int64_t)OTHER_WORK * count;
}
