/* The bookkeeping of moves. */
#include "grid/network.h"

/* A node without a source is worse than any overload, so that a refusal names the real limit. */
#define UNFED 1e3

struct grid_network grid_network_start(const struct grid_model *model)
{
    size_t states = (size_t)model->states, nodes = (size_t)model->nodes,
           lines = (size_t)model->lines;
    struct grid_network network = {
        .model = model, .genes = grid_genes_start(model), .hops = grid_hops_start(model)};

    network.measures = allocate(3 * states, sizeof *network.measures);
    network.saved = network.measures + states;
    network.estimate = network.saved + states;
    network.source_costs = allocate(states, sizeof *network.source_costs);
    network.junctions = allocate(states * nodes, sizeof *network.junctions);
    network.supplies = allocate(states * nodes, sizeof *network.supplies);
    network.carried = allocate(states * lines, sizeof *network.carried);
    network.feeders = allocate(states * lines, sizeof *network.feeders);
    network.prices = allocate(states, sizeof *network.prices);
    network.touched = allocate(lines, sizeof *network.touched);
    network.dirty = allocate(states * lines, sizeof *network.dirty);
    network.is_touched = allocate(lines, sizeof *network.is_touched);
    network.is_dirty = allocate(states * lines, sizeof *network.is_dirty);
    network.path = allocate(2 * nodes, sizeof *network.path);
    network.other_path = network.path + nodes;
    network.totals = allocate(states * (size_t)model->offer_blocks, sizeof *network.totals);
    return network;
}

void grid_network_free(struct grid_network *network)
{
    grid_genes_free(&network->genes);
    free(network->measures);
    free(network->source_costs);
    free(network->junctions);
    free(network->supplies);
    free(network->carried);
    free(network->feeders);
    free(network->prices);
    free(network->touched);
    free(network->dirty);
    free(network->is_touched);
    free(network->is_dirty);
    free(network->journal.bytes);
    free(network->hops);
    free(network->path);
    free(network->totals);
}

/* A line's investment, and whether it is open without a switch: exact, and no part of any feeder.
 */
static void count_asset(const struct grid_network *network, int number, double sign,
                        struct grid_measures *sums)
{
    const struct grid_model *model = network->model;
    const struct grid_line *line = &model->problem->lines[number];

    for (int state = 0; model->sizable[number] && state < model->states; state++) {
        int wire = network->genes.wires[grid_at(state, model->lines, number)];

        if (grid_is_decision(model, state) &&
            wire != (state > 0 ? grid_wire_in(network, state, number) : AS_TODAY))
            sums[state].of[GRID_INVESTMENT] += sign * model->per_km[wire].cost * line->length;
    }
    for (int state = 1; !line->switchable && state < model->states; state++)
        if (!network->genes.in_forest[grid_at(state, model->lines, number)] &&
            (line->exists ? line->closed : grid_wire_in(network, state, number) != AS_TODAY))
            sums[state].overload += sign;
}

/* A line's share in the other measures, with the potentials held still. */
static void count_flows(struct grid_network *network, int line, double sign)
{
    const struct grid_model *model = network->model;
    double drop_per_fall = model->levels[model->problem->lines[line].from].drop_per_fall;

    for (int state = 1; state < model->states; state++) {
        const struct grid_carried *carried = &network->carried[grid_at(state, model->lines, line)];
        struct grid_measures *sums = &network->estimate[state];

        if (carried->users == 0)
            continue;
        struct grid_wire wire = grid_wire_of(model, line, grid_wire_in(network, state, line));
        struct grid_slope slope = grid_slope_of(model, line, carried);
        sums->of[GRID_LOSSES] += sign * slope.squared * wire.r;
        sums->of[GRID_QUALITY] += sign * (slope.per_r * wire.r + slope.per_x * wire.x) *
                                  drop_per_fall * carried->demand * model->share_of_kw[state];
        sums->of[GRID_ENS] += sign * 1e-3 * wire.outage * carried->demand;
        sums->overload += sign * grid_wire_overload(slope.squared, wire.max_squared);
    }
    network->work += model->states - 1;
}

static void count_line(struct grid_network *network, int line, double sign)
{
    if (network->model->sizable[line] || !network->model->problem->lines[line].switchable) {
        count_asset(network, line, sign, network->measures);
        count_asset(network, line, sign, network->estimate);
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
    size_t at = grid_at(state, network->model->lines, feeder);

    if (feeder < 0 || network->is_dirty[at])
        return;
    network->is_dirty[at] = true;
    network->dirty[network->dirty_count++] = (struct grid_spot){state, feeder};
}

double grid_supply_overload(const struct grid_supply *supply, double p, double q)
{
    double squared = p * p + q * q, most = supply->capacity * (1 + 1e-9);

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
    struct grid_supply *supply = &network->supplies[grid_at(state, network->model->nodes, root)];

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
    const struct grid_line *line = &model->problem->lines[number];
    struct grid_feeder *feeder = &network->feeders[grid_at(state, model->lines, number)],
                       before = *feeder;
    int root = network->junctions[grid_at(state, model->nodes, line->from)].parent < 0 ? line->from
                                                                                       : line->to;

    GRID_NOTE(network, *feeder);
    grid_sweep(network, state, number);
    add_measures(&network->measures[state], &before.measures, -1);
    add_measures(&network->measures[state], &feeder->measures, 1);
    add_supply(network, state, root, feeder->p - before.p, feeder->q - before.q);
}

void grid_begin_move(struct grid_network *network)
{
    size_t size = (size_t)network->model->states * sizeof *network->measures;

    network->journal.size = 0;
    memcpy(network->saved, network->measures, size);
    memcpy(network->estimate, network->measures, size);
    network->work += network->model->states + 4;
}

static void forget_dirt(struct grid_network *network)
{
    while (network->dirty_count > 0) {
        struct grid_spot spot = network->dirty[--network->dirty_count];

        network->is_dirty[grid_at(spot.state, network->model->lines, spot.line)] = false;
    }
}

void grid_settle_move(struct grid_network *network)
{
    grid_recount_lines(network);
    for (int i = 0; i < network->dirty_count; i++)
        settle_feeder(network, network->dirty[i].state, network->dirty[i].line);
    forget_dirt(network);
    memcpy(network->estimate, network->measures,
           (size_t)network->model->states * sizeof *network->measures);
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
    forget_dirt(network);
    memcpy(network->measures, network->saved,
           (size_t)network->model->states * sizeof *network->measures);
}

static void make_root(struct grid_network *network, int state, int node)
{
    network->junctions[grid_at(state, network->model->nodes, node)] =
        (struct grid_junction){network->model->levels[node].source, -1, -1, -1, 0};
}

static void load_tree(struct grid_network *network, int state, int root)
{
    const struct grid_model *model = network->model;
    const struct grid_load *load = &model->problem->states[state].loads[root];

    add_supply(network, state, root, load->p, load->q);
    for (int arc = model->first_arc[root]; arc < model->first_arc[root + 1]; arc++)
        if (network->genes.in_forest[grid_at(state, model->lines, model->arcs[arc].line)])
            settle_feeder(network, state, model->arcs[arc].line);
    network->journal.size = 0;
}

static void load_state(struct grid_network *network, int state)
{
    const struct grid_model *model = network->model;
    const struct grid_source *sources = model->problem->sources;
    const uint8_t *built =
        network->genes.built + grid_at(model->problem->states[state].parent, model->sources, 0);
    struct grid_junction *junctions = network->junctions + grid_at(state, model->nodes, 0);
    struct grid_supply *supplies = network->supplies + grid_at(state, model->nodes, 0);

    for (int node = 0; node < model->nodes; node++) {
        junctions[node] = (struct grid_junction){model->levels[node].source, node, -1, -1, -1};
        supplies[node] = (struct grid_supply){0};
    }
    for (int source = 0; source < model->sources; source++) {
        if (built[source]) {
            make_root(network, state, sources[source].node);
            supplies[sources[source].node].capacity += sources[source].capacity;
        }
    }
    for (int node = 0; node < model->nodes; node++)
        if (junctions[node].parent < 0)
            load_tree(network, state, node);
    for (int node = 0; node < model->nodes; node++) {
        if (junctions[node].depth >= 0)
            continue;
        make_root(network, state, node);
        load_tree(network, state, node);
    }
    /* Loads on an island may cancel, and yet it needs a source. */
    for (int node = 0; node < model->nodes; node++) {
        const struct grid_load *load = &model->problem->states[state].loads[node];
        const struct grid_line *feeder =
            junctions[node].feeder < 0 ? NULL : &model->problem->lines[junctions[node].feeder];
        double capacity = feeder ? supplies[feeder->from].capacity + supplies[feeder->to].capacity
                                 : supplies[node].capacity;

        network->measures[state].overload +=
            UNFED * (capacity == 0 && (load->p != 0 || load->q != 0));
    }
}

void grid_network_load(struct grid_network *network)
{
    const struct grid_model *model = network->model;
    const struct grid_problem *problem = model->problem;
    size_t lines = grid_at(model->states, model->lines, 0);

    memset(network->measures, 0, (size_t)model->states * sizeof *network->measures);
    memset(network->carried, 0, lines * sizeof *network->carried);
    memset(network->feeders, 0, lines * sizeof *network->feeders);
    for (int state = 0; state < model->states; state++) {
        network->source_costs[state] = 0;
        for (int source = 0; source < model->sources; source++)
            if (network->genes.built[grid_at(state, model->sources, source)] &&
                (state == 0 || !network->genes.built[grid_at(problem->states[state].parent,
                                                             model->sources, source)]))
                network->source_costs[state] += problem->sources[source].cost;
        network->measures[state].of[GRID_INVESTMENT] = network->source_costs[state];
        if (state > 0)
            load_state(network, state);
    }
    for (int line = 0; line < model->lines; line++)
        count_asset(network, line, 1, network->measures);
    network->work += (int64_t)lines * 4;
    grid_begin_move(network);
}
