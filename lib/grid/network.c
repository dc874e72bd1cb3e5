/* A network's memory, and all its flows and measures worked out afresh from its genes. */
#include "grid/network.h"

/* A node without a source is worse than any overload, so that a refusal names the real limit. */
#define UNFED 1e3

struct grid_network grid_network_start(const struct grid_model *model)
{
    size_t states = (size_t)model->state_count, nodes = (size_t)model->node_count,
           lines = (size_t)model->line_count;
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

static void make_root(struct grid_network *network, int state, int node)
{
    network->junctions[grid_node_at(network->model, state, node)] =
        (struct grid_junction){network->model->levels[node].source, -1, -1, -1, 0};
}

static void load_state(struct grid_network *network, int state)
{
    const struct grid_model *model = network->model;
    const struct grid_source *sources = model->problem->sources;
    const uint8_t *built =
        network->genes.built + grid_source_at(model, model->problem->states[state].parent, 0);
    struct grid_junction *junctions = network->junctions + grid_node_at(model, state, 0);
    struct grid_supply *supplies = network->supplies + grid_node_at(model, state, 0);

    for (int node = 0; node < model->node_count; node++) {
        junctions[node] = (struct grid_junction){model->levels[node].source, node, -1, -1, -1};
        supplies[node] = (struct grid_supply){0};
    }
    for (int source = 0; source < model->source_count; source++) {
        if (built[source]) {
            make_root(network, state, sources[source].node);
            supplies[sources[source].node].capacity += sources[source].capacity;
        }
    }
    for (int node = 0; node < model->node_count; node++)
        if (junctions[node].parent < 0)
            grid_settle_tree(network, state, node);
    for (int node = 0; node < model->node_count; node++) {
        if (junctions[node].depth >= 0)
            continue;
        make_root(network, state, node);
        grid_settle_tree(network, state, node);
    }
    /* Loads on an island may cancel, and yet it needs a source. */
    for (int node = 0; node < model->node_count; node++) {
        const struct grid_load *load = &model->problem->states[state].loads[node];
        const struct grid_line *feeder =
            junctions[node].feeder < 0 ? NULL : &model->problem->lines[junctions[node].feeder];
        double capacity = feeder ? supplies[feeder->from].capacity + supplies[feeder->to].capacity
                                 : supplies[node].capacity;

        network->measures[state].overload += UNFED * (capacity == 0 && grid_has_load(load));
    }
}

void grid_network_load(struct grid_network *network)
{
    const struct grid_model *model = network->model;
    const struct grid_problem *problem = model->problem;
    size_t lines = grid_line_states(model);

    memset(network->measures, 0, (size_t)model->state_count * sizeof *network->measures);
    memset(network->carried, 0, lines * sizeof *network->carried);
    memset(network->feeders, 0, lines * sizeof *network->feeders);
    for (int state = 0; state < model->state_count; state++) {
        network->source_costs[state] = 0;
        for (int source = 0; source < model->source_count; source++)
            if (network->genes.built[grid_source_at(model, state, source)] &&
                (state == 0 ||
                 !network->genes
                      .built[grid_source_at(model, problem->states[state].parent, source)]))
                network->source_costs[state] += problem->sources[source].cost;
        network->measures[state].of[GRID_INVESTMENT] = network->source_costs[state];
        if (state > 0)
            load_state(network, state);
    }
    for (int line = 0; line < model->line_count; line++)
        grid_count_asset(network, line, 1, network->measures);
    network->work += (int64_t)lines * 4;
    grid_begin_move(network);
}
