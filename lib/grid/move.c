/* The bookkeeping of moves: estimates, settling and undoing. */
#include "grid/network.h"

/* A line's investment, and whether it is open without a switch: exact, and in no feeder. */
void grid_count_asset(const struct grid_network *network, int number, double sign,
                      struct grid_measures *sums)
{
    const struct grid_model *model = network->model;
    const struct grid_line *line = &model->problem->lines[number];

    for (int state = 0; model->sizable[number] && state < model->state_count; state++) {
        int wire = network->genes.wires[grid_line_at(model, state, number)];

        if (grid_is_decision(model, state) &&
            wire != (state > 0 ? grid_wire_in(network, state, number) : AS_TODAY))
            sums[state].of[GRID_INVESTMENT] += sign * model->per_km[wire].cost * line->length;
    }
    for (int state = 1; !line->switchable && state < model->state_count; state++)
        if (!network->genes.in_forest[grid_line_at(model, state, number)] &&
            (line->exists ? line->closed : grid_wire_in(network, state, number) != AS_TODAY))
            sums[state].overload += sign;
}

/* A line's share in the other measures, with the potentials held still. */
static void count_flows(struct grid_network *network, int line, double sign)
{
    const struct grid_model *model = network->model;
    double drop_per_fall = model->levels[model->problem->lines[line].from].drop_per_fall;

    for (int state = 1; state < model->state_count; state++) {
        const struct grid_carried *carried = &network->carried[grid_line_at(model, state, line)];
        struct grid_measures *sums = &network->estimate[state];

        if (carried->users == 0)
            continue;
        struct grid_wire wire = grid_wire_of(model, line, grid_wire_in(network, state, line));
        struct grid_slope slope = grid_slope_of(model, line, carried);
        sums->of[GRID_LOSSES] += sign * slope.squared * wire.r;
        sums->of[GRID_QUALITY] += sign * (slope.per_r * wire.r + slope.per_x * wire.x) *
                                  drop_per_fall * carried->demand * model->per_demand[state];
        sums->of[GRID_ENS] += sign * GRID_MW_IN_KW * wire.outage * carried->demand;
        sums->overload += sign * grid_wire_overload(slope.squared, wire.max_squared);
    }
    network->work += model->state_count - 1;
}

static void count_line(struct grid_network *network, int line, double sign)
{
    if (network->model->sizable[line] || !network->model->problem->lines[line].switchable) {
        grid_count_asset(network, line, sign, network->measures);
        grid_count_asset(network, line, sign, network->estimate);
    }
    count_flows(network, line, sign);
}

void grid_touch_line(struct grid_network *network, int line)
{
    if (network->is_touched[line])
        return;
    network->is_touched[line] = true;
    network->touched[network->touched_count++] = line;
    count_line(network, line, -1);
}

void grid_recount_lines(struct grid_network *network)
{
    while (network->touched_count > 0) {
        int line = network->touched[--network->touched_count];

        network->is_touched[line] = false;
        count_line(network, line, 1);
    }
}

void grid_mark_feeder(struct grid_network *network, int state, int feeder)
{
    size_t at = grid_line_at(network->model, state, feeder);

    if (feeder < 0 || network->is_dirty[at])
        return;
    network->is_dirty[at] = true;
    network->dirty[network->dirty_count++] = (struct grid_spot){state, feeder};
}

double grid_supply_overload(const struct grid_supply *supply, double p, double q)
{
    double squared = p * p + q * q, most = supply->capacity * (1 + GRID_LENIENCE);

    return squared <= most * most ? 0 : 1 - most / sqrt(squared);
}

static void add_measures(struct grid_measures *sums, const struct grid_measures *part, double sign)
{
    for (int measure = GRID_LOSSES; measure < GRID_MEASURES; measure++)
        sums->of[measure] += sign * part->of[measure];
    sums->overload += sign * part->overload;
    sums->sag += sign * part->sag;
}

static void add_supply(struct grid_network *network, int state, int root, double p, double q)
{
    struct grid_supply *supply = &network->supplies[grid_node_at(network->model, state, root)];

    GRID_NOTE(network, *supply);
    supply->p += p;
    supply->q += q;
    network->measures[state].overload -= supply->overload;
    supply->overload = grid_supply_overload(supply, supply->p, supply->q);
    network->measures[state].overload += supply->overload;
}

static void settle_feeder(struct grid_network *network, int state, int number)
{
    const struct grid_model *model = network->model;
    struct grid_feeder *feeder = &network->feeders[grid_line_at(model, state, number)],
                       before = *feeder;
    int root = grid_feeder_root(network, state, number);

    GRID_NOTE(network, *feeder);
    grid_sweep(network, state, number);
    add_measures(&network->measures[state], &before.measures, -1);
    add_measures(&network->measures[state], &feeder->measures, 1);
    add_supply(network, state, root, feeder->p - before.p, feeder->q - before.q);
}

void grid_begin_move(struct grid_network *network)
{
    size_t size = (size_t)network->model->state_count * sizeof *network->measures;

    network->journal.size = 0;
    memcpy(network->saved, network->measures, size);
    memcpy(network->estimate, network->measures, size);
    network->work += network->model->state_count + 4;
}

static void unmark_feeders(struct grid_network *network)
{
    while (network->dirty_count > 0) {
        struct grid_spot spot = network->dirty[--network->dirty_count];

        network->is_dirty[grid_line_at(network->model, spot.state, spot.line)] = false;
    }
}

void grid_settle_move(struct grid_network *network)
{
    grid_recount_lines(network);
    for (int i = 0; i < network->dirty_count; i++)
        settle_feeder(network, network->dirty[i].state, network->dirty[i].line);
    unmark_feeders(network);
    memcpy(network->estimate, network->measures,
           (size_t)network->model->state_count * sizeof *network->measures);
}

void grid_undo_move(struct grid_network *network)
{
    while (network->journal.size > 0) {
        struct grid_journal_entry entry;

        memcpy(&entry, network->journal.bytes + network->journal.size - sizeof entry, sizeof entry);
        network->journal.size -= sizeof entry + entry.size;
        memcpy(entry.place, network->journal.bytes + network->journal.size, entry.size);
    }
    while (network->touched_count > 0)
        network->is_touched[network->touched[--network->touched_count]] = false;
    unmark_feeders(network);
    memcpy(network->measures, network->saved,
           (size_t)network->model->state_count * sizeof *network->measures);
}

void grid_settle_tree(struct grid_network *network, int state, int root)
{
    const struct grid_model *model = network->model;
    const struct grid_load *load = &model->problem->states[state].loads[root];

    add_supply(network, state, root, load->p, load->q);
    for (int arc = model->first_arc[root]; arc < model->first_arc[root + 1]; arc++)
        if (network->genes.in_forest[grid_line_at(model, state, model->arcs[arc].line)])
            settle_feeder(network, state, model->arcs[arc].line);
    network->journal.size = 0;
}
