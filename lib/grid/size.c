/* Conductor sizing: dynamic programming over the tree of futures, for one line whose flows are
 * known.
 *
 * total[d][w] is the least cost after decision d if wire w then serves its children. Each child
 * adds its running cost, and the cheaper of keeping w and buying the best other wire. */
#include "grid/network.h"

static double *totals_of(const struct grid_network *network, int state)
{
    return network->totals + grid_at(state, network->model->problem->type_count + 1, 0);
}

/* A wire's running cost is linear in its r, x and outage, but for overload. */
struct rates {
    double r, x, outage, squared;
};

static double running_cost(const struct grid_network *network, const struct rates *rates,
                           const struct grid_wire *wire, double length)
{
    return length * (rates->r * wire->r + rates->x * wire->x + rates->outage * wire->outage) +
           network->overload_price * grid_wire_overload(rates->squared, wire->max_squared);
}

static void add_running_costs(const struct grid_network *network, int number, int state,
                              double fall_price, double *totals)
{
    const struct grid_model *model = network->model;
    const struct grid_line *line = &model->problem->lines[number];
    const struct grid_carried *carried = &network->carried[grid_at(state, model->lines, number)];
    const double *prices = network->prices[state];

    if (!line->exists && !line->switchable &&
        !network->genes.in_forest[grid_at(state, model->lines, number)])
        for (int i = 0; i < model->offer_count; i++)
            totals[model->offers[i]] += network->overload_price;
    if (carried->users == 0)
        return;
    struct grid_slope slope = grid_slope_of(model, number, carried);
    fall_price += copysign(prices[GRID_QUALITY] * model->levels[line->from].drop_per_fall *
                               carried->demand * model->share_of_kw[state],
                           slope.per_r);
    struct rates rates = {prices[GRID_LOSSES] * slope.squared + fall_price * slope.per_r,
                          fall_price * slope.per_x, prices[GRID_ENS] * 1e-3 * carried->demand,
                          slope.squared};
    totals[AS_TODAY] +=
        line->exists ? running_cost(network, &rates, &model->today[number], 1) : INFINITY;
    for (int i = 0; i < model->offer_count; i++)
        totals[model->offers[i]] +=
            running_cost(network, &rates, &model->per_km[model->offers[i]], line->length);
}

static void restrict_wires(const struct grid_network *network, int line, int state,
                           struct grid_sizing sizing, double *totals)
{
    const struct grid_model *model = network->model;
    bool is_forced = state == sizing.state && sizing.wire >= 0;

    if (!is_forced &&
        (sizing.fall_price == 0 || network->carried[grid_at(state, model->lines, line)].users == 0))
        return;
    double present = grid_wire_of(model, line, grid_wire_in(network, state, line)).r;
    for (int wire = 0; wire <= model->problem->type_count; wire++)
        if (is_forced ? wire != sizing.wire : grid_wire_of(model, line, wire).r > present)
            totals[wire] = INFINITY;
}

/* The best wire to buy at a decision, and its total with the price. */
static int best_purchase(const struct grid_network *network, int line, int state, double *least)
{
    const struct grid_model *model = network->model;
    const double *totals = totals_of(network, state);
    double price = network->prices[state][GRID_INVESTMENT] * model->problem->lines[line].length;
    int best = AS_TODAY;

    *least = INFINITY;
    for (int i = 0; i < model->offer_count; i++) {
        double total = totals[model->offers[i]] + price * model->per_km[model->offers[i]].cost;

        best = total < *least ? model->offers[i] : best;
        *least = total < *least ? total : *least;
    }
    return best;
}

static void set_wire(struct grid_network *network, int line, int decision, int wire)
{
    const struct grid_model *model = network->model;
    const struct grid_state *states = model->problem->states;
    uint8_t *gene = &network->genes.wires[grid_at(decision, model->lines, line)];

    if (*gene == wire)
        return;
    GRID_NOTE(network, *gene);
    *gene = (uint8_t)wire;
    for (int child = decision + 1; child < states[decision].end; child = states[child].end) {
        const struct grid_junction *junctions =
            network->junctions + grid_at(child, model->nodes, 0);

        if (network->carried[grid_at(child, model->lines, line)].users == 0)
            continue;
        grid_mark_feeder(network, child, junctions[model->problem->lines[line].from].feeder);
        grid_mark_feeder(network, child, junctions[model->problem->lines[line].to].feeder);
    }
}

bool grid_size_line(struct grid_network *network, int line, struct grid_sizing sizing)
{
    const struct grid_model *model = network->model;
    int wires = model->problem->type_count + 1, purchases[GRID_MAX_STATES];
    double least[GRID_MAX_STATES];

    memset(network->totals, 0, grid_at(model->states, wires, 0) * sizeof *network->totals);
    network->work += model->states * (wires + 4) / 2;
    for (int state = model->states - 1; state > 0; state--) {
        double *before = totals_of(network, model->problem->states[state].parent),
               *own = totals_of(network, state);

        add_running_costs(network, line, state, state == sizing.state ? sizing.fall_price : 0,
                          before);
        restrict_wires(network, line, state, sizing, before);
        if (!grid_is_decision(model, state))
            continue;
        purchases[state] = best_purchase(network, line, state, &least[state]);
        for (int wire = 0; wire < wires; wire++)
            before[wire] += own[wire] < least[state] ? own[wire] : least[state];
    }
    purchases[0] = best_purchase(network, line, 0, &least[0]);
    if (isinf(least[0]) && isinf(network->totals[AS_TODAY]))
        return false;
    for (int state = 0; state < model->states; state++) {
        int kept = state > 0 ? grid_wire_in(network, state, line) : AS_TODAY;

        if (grid_is_decision(model, state))
            set_wire(network, line, state,
                     totals_of(network, state)[kept] <= least[state] ? kept : purchases[state]);
    }
    return true;
}

bool grid_must_resize(const struct grid_network *network, int line)
{
    const struct grid_model *model = network->model;
    bool is_bought = false, is_used = false;

    for (int state = 1; state < model->states; state++) {
        const struct grid_carried *carried = &network->carried[grid_at(state, model->lines, line)];
        int wire = grid_wire_in(network, state, line);
        int parent = model->problem->states[state].parent;

        /* Only genes that were copied from elsewhere can undo a purchase. */
        if (wire == AS_TODAY && parent > 0 && grid_wire_in(network, parent, line) != AS_TODAY)
            return true;
        is_bought |= wire != AS_TODAY;
        is_used |= carried->users > 0;
        if (carried->users > 0 &&
            ((wire == AS_TODAY && !model->problem->lines[line].exists) ||
             (carried->p * carried->p + carried->q * carried->q) * carried->inverse >
                 grid_wire_of(model, line, wire).max_squared))
            return true;
    }
    return is_bought && !is_used;
}

void grid_load_and_size(struct grid_network *network, bool all)
{
    const struct grid_model *model = network->model;

    grid_network_load(network);
    /* A route that is not built has no losses yet, so the second pass sees truer flows. */
    for (int pass = 0; pass < 2 && model->sizable_count > 0; pass++) {
        for (int line = 0; line < model->lines; line++) {
            if (!model->sizable[line] || (!all && !grid_must_resize(network, line)))
                continue;
            grid_touch_line(network, line);
            grid_size_line(network, line, GRID_ANY_SIZE);
        }
        grid_settle_move(network);
        grid_begin_move(network);
    }
}
