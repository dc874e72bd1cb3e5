/* Conductor sizing: dynamic programming over the tree of futures, for one line whose flows are
 * known.
 *
 * total[d][w] is the least cost after decision d if wire w then serves its children. Each child
 * adds its running cost, and the cheaper of keeping w and buying the best other wire. */
#include "core/parallel.h"
#include "core/real.h"
#include "grid/network.h"

struct table_of_costs {
    struct grid_network *network;
    int line;
    double length;
    /* By decision: the total for today's wire, and the least with a purchase. */
    double today[GRID_MAX_STATES], bought[GRID_MAX_STATES];
};

ALWAYS_INLINE grid_totals *totals_of(const struct grid_network *network, int state)
{
    return network->totals + (size_t)state * (size_t)network->model->offer_blocks;
}

ALWAYS_INLINE double total_for(const struct table_of_costs *costs, int state, int wire)
{
    return wire == AS_TODAY
               ? costs->today[state]
               : totals_of(costs->network, state)[(wire - 1) / LANES][(wire - 1) % LANES];
}

/* A wire's running cost is linear in its r, x and outage, but for overload. */
ALWAYS_INLINE void add_running_costs(struct table_of_costs *costs, int state, int decision,
                                     double fall_price)
{
    const struct grid_network *network = costs->network;
    const struct grid_model *model = network->model;
    const struct grid_line *line = &model->problem->lines[costs->line];
    const struct grid_carried *carried = &network->carried[grid_line_at(model, state, costs->line)];
    const struct grid_wire *today = &model->today[costs->line];
    const double *prices = network->prices[state];
    grid_totals *totals = totals_of(network, decision);
    lanes zero = {0};

    if (!line->switchable && !line->exists &&
        !network->genes.in_forest[grid_line_at(model, state, costs->line)])
        for (int i = 0; i < model->offer_blocks; i++)
            totals[i] += network->overload_price;
    if (carried->users == 0)
        return;
    struct grid_slope slope = grid_slope_of(model, costs->line, carried);
    fall_price += copysign(prices[GRID_QUALITY] * model->levels[line->from].drop_per_fall *
                               carried->demand * model->per_demand[state],
                           slope.per_r);
    double r = prices[GRID_LOSSES] * slope.squared + fall_price * slope.per_r,
           x = fall_price * slope.per_x;
    double outage = prices[GRID_ENS] * GRID_MW_IN_KW * carried->demand,
           current = sqrt(slope.squared);
    costs->today[decision] +=
        !line->exists
            ? INFINITY
            : r * today->r + x * today->x + outage * today->outage +
                  network->overload_price * grid_wire_overload(slope.squared, today->max_squared);
    for (int i = 0; i < model->offer_blocks; i++) {
        const struct grid_offers *offers = &model->offers[i];
        lanes room = 1 - current * offers->per_current;

        totals[i] += costs->length * (r * offers->r + x * offers->x + outage * offers->outage) -
                     network->overload_price * LANES_LEAST(room, zero);
    }
}

ALWAYS_INLINE void allow_only(struct table_of_costs *costs, int decision, int only)
{
    for (int i = 0; i + 1 < costs->network->model->wire_count; i++)
        totals_of(costs->network, decision)[i / LANES][i % LANES] += i + 1 == only ? 0 : INFINITY;
    costs->today[decision] += only == AS_TODAY ? 0 : INFINITY;
}

ALWAYS_INLINE void forbid_weaker(struct table_of_costs *costs, int state, int decision)
{
    const struct grid_model *model = costs->network->model;
    double present =
        grid_wire_of(model, costs->line, grid_wire_in(costs->network, state, costs->line)).r;
    lanes never = (lanes){0} + INFINITY;

    for (int i = 0; i < model->offer_blocks; i++)
        totals_of(costs->network, decision)[i] +=
            (lanes)((lane_mask)never & (model->offers[i].r * costs->length > present));
    costs->today[decision] += model->today[costs->line].r > present ? INFINITY : 0;
}

ALWAYS_INLINE double least_with_purchase(const struct table_of_costs *costs, int state)
{
    const struct grid_network *network = costs->network;
    double price = network->prices[state][GRID_INVESTMENT] * costs->length;
    lanes least = (lanes){0} + INFINITY;

    for (int i = 0; i < network->model->offer_blocks; i++) {
        lanes total = totals_of(network, state)[i] + price * network->model->offers[i].cost;

        least = LANES_LEAST(total, least);
    }
    return lesser(lesser(least[0], least[1]), lesser(least[2], least[3]));
}

VECTORISED static void fill_table(struct table_of_costs *costs, struct grid_sizing sizing)
{
    const struct grid_network *network = costs->network;
    const struct grid_model *model = network->model;

    costs->today[0] = 0; /* the analyser cannot know that there is a state */
    for (int state = 0; state < model->state_count; state++) {
        costs->today[state] = 0;
        for (int i = 0; i < model->offer_blocks; i++)
            totals_of(network, state)[i] = model->offers[i].barrier;
    }
    for (int state = model->state_count - 1; state > 0; state--) {
        int parent = model->problem->states[state].parent;

        add_running_costs(costs, state, parent, state == sizing.state ? sizing.fall_price : 0);
        if (sizing.wire >= 0 && state == sizing.state)
            allow_only(costs, parent, sizing.wire);
        if (sizing.fall_price != 0 &&
            network->carried[grid_line_at(model, state, costs->line)].users > 0)
            forbid_weaker(costs, state, parent);
        if (!grid_is_decision(model, state))
            continue;
        double bought = costs->bought[state] = least_with_purchase(costs, state);
        lanes all_bought = (lanes){0} + bought;
        costs->today[parent] += lesser(costs->today[state], bought);
        for (int i = 0; i < model->offer_blocks; i++)
            totals_of(network, parent)[i] += LANES_LEAST(totals_of(network, state)[i], all_bought);
    }
    costs->bought[0] = least_with_purchase(costs, 0);
}

static int best_purchase(const struct table_of_costs *costs, int state)
{
    const struct grid_model *model = costs->network->model;
    double price = costs->network->prices[state][GRID_INVESTMENT] * costs->length;
    int wire = 1;

    while (wire + 1 < model->wire_count &&
           total_for(costs, state, wire) + price * model->per_km[wire].cost > costs->bought[state])
        wire++;
    return wire;
}

static void set_wire(struct grid_network *network, int line, int decision, int wire)
{
    const struct grid_model *model = network->model;
    const struct grid_state *states = model->problem->states;
    uint8_t *gene = &network->genes.wires[grid_line_at(model, decision, line)];

    if (*gene == wire)
        return;
    GRID_NOTE(network, *gene);
    *gene = (uint8_t)wire;
    for (int child = decision + 1; child < states[decision].end; child = states[child].end) {
        const struct grid_junction *junctions = network->junctions + grid_node_at(model, child, 0);

        if (network->carried[grid_line_at(model, child, line)].users == 0)
            continue;
        grid_mark_feeder(network, child, junctions[model->problem->lines[line].from].feeder);
        grid_mark_feeder(network, child, junctions[model->problem->lines[line].to].feeder);
    }
}

bool grid_size_line(struct grid_network *network, int line, struct grid_sizing sizing)
{
    const struct grid_model *model = network->model;
    struct table_of_costs costs; /* too large to clear */

    costs.network = network;
    costs.line = line;
    costs.length = model->problem->lines[line].length;
    fill_table(&costs, sizing);
    network->work += (int64_t)model->state_count * (model->offer_blocks + 2);
    if (isinf(costs.bought[0]) && isinf(costs.today[0]))
        return false;
    for (int state = 0; state < model->state_count; state++) {
        int kept = state > 0 ? grid_wire_in(network, state, line) : AS_TODAY;

        if (grid_is_decision(model, state))
            set_wire(network, line, state,
                     total_for(&costs, state, kept) <= costs.bought[state]
                         ? kept
                         : best_purchase(&costs, state));
    }
    return true;
}

bool grid_must_resize(const struct grid_network *network, int line)
{
    const struct grid_model *model = network->model;
    bool is_bought = false, is_used = false;

    for (int state = 1; state < model->state_count; state++) {
        const struct grid_carried *carried = &network->carried[grid_line_at(model, state, line)];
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
        for (int line = 0; line < model->line_count; line++) {
            if (!model->sizable[line] || (!all && !grid_must_resize(network, line)))
                continue;
            grid_touch_line(network, line);
            grid_size_line(network, line, GRID_ANY_SIZE);
        }
        grid_settle_move(network);
        grid_begin_move(network);
    }
}
