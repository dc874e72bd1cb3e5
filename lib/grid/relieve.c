/* Mends a drop of voltage or pressure: the lines on the way to the worst node are sized again with
 * a price on their fall, a Lagrange multiplier that rises until the node is within its limit. */
#include "grid/network.h"

#define FIRST_PRICE 0.1 /* of the cheapest wire along the whole path, for the path's whole fall */
#define PRICE_GROWTH 2.2
#define MOST_PRICES 14

static double fall_along(const struct grid_network *network, int state, int line)
{
    const struct grid_model *model = network->model;
    struct grid_wire wire = grid_wire_of(model, line, grid_wire_in(network, state, line));
    struct grid_slope slope =
        grid_slope_of(model, line, &network->carried[grid_line_at(model, state, line)]);

    return slope.per_r * wire.r + slope.per_x * wire.x;
}

struct path {
    int state, count;
    double fall, length;
};

static struct path trace_path(struct grid_network *network, int state, int node, int spared_line)
{
    const struct grid_junction *junctions =
        network->junctions + grid_node_at(network->model, state, 0);
    struct path path = {.state = state};

    for (; junctions[node].parent >= 0; node = junctions[node].parent) {
        int line = junctions[node].line;

        path.fall += fall_along(network, state, line);
        if (network->model->sizable[line] && line != spared_line) {
            network->path[path.count++] = line;
            path.length += network->model->problem->lines[line].length;
        }
    }
    return path;
}

/* Returns the fall that it saves; with generation, the rise. It stops when that is enough. */
static double strengthen(struct grid_network *network, const struct path *path, double price,
                         double needed, int first)
{
    double saved = 0;

    for (int i = 0; i < path->count && saved < needed; i++) {
        int line = network->path[(first + i) % path->count];
        double before = fall_along(network, path->state, line);

        grid_touch_line(network, line);
        grid_size_line(network, line,
                       (struct grid_sizing){path->state, -1, copysign(price, path->fall)});
        saved += copysign(1, path->fall) * (before - fall_along(network, path->state, line));
    }
    return saved;
}

static bool relieve_node(struct grid_network *network, int state, int node, double allowance,
                         int spared_line, struct random *random)
{
    const struct grid_model *model = network->model;
    const struct grid_level *level = &model->levels[node];
    double potential = network->junctions[grid_node_at(model, state, node)].potential;
    struct path path = trace_path(network, state, node, spared_line);
    double limit = potential > level->source ? level->ceiling : fmax(level->floor, 0.0);
    double share = (limit - potential) / (level->source - potential);
    /* Without a limit in sight the feeder has collapsed, and halving the fall is a start. */
    double needed = fabs(path.fall) * (share > 0 ? share : 0.5), saved = 0;
    double price = FIRST_PRICE * (1 + random_unit(random) * (PRICE_GROWTH - 1)) *
                   model->cheapest_km * path.length *
                   network->prices[model->problem->states[state].parent][GRID_INVESTMENT] /
                   fabs(path.fall);

    if (path.count == 0 || !(needed > 0) || !isfinite(price))
        return false;
    int first = (int)random_below(random, path.count);
    for (int round = 0; round < MOST_PRICES && saved < needed &&
                        price * (needed - saved) < PRICE_GROWTH * allowance;
         round++) {
        saved += strengthen(network, &path, price, needed - saved, first);
        price *= PRICE_GROWTH;
    }
    grid_settle_move(network);
    return saved > 0;
}

static double spent(const struct grid_network *network)
{
    double sum = 0;

    for (int state = 0; state < network->model->state_count; state++)
        for (int measure = 0; measure < GRID_MEASURES; measure++)
            sum += network->prices[state][measure] * network->measures[state].of[measure];
    return sum;
}

static int worst_node(const struct grid_network *network, int state)
{
    const struct grid_model *model = network->model;
    const struct grid_feeder *feeders = network->feeders + grid_line_at(model, state, 0),
                             *worst = NULL;

    for (int source = 0; source < model->source_count; source++) {
        int root = model->problem->sources[source].node;

        for (int arc = model->first_arc[root]; arc < model->first_arc[root + 1]; arc++)
            if (feeders[model->arcs[arc].line].measures.sag > (worst ? worst->measures.sag : 0))
                worst = &feeders[model->arcs[arc].line];
    }
    return worst ? worst->worst : -1;
}

void grid_relieve(struct grid_network *network, double allowance, int spared_line,
                  struct random *random)
{
    const struct grid_model *model = network->model;
    double ceiling = spent(network) + allowance;

    /* Later states first: they mostly carry more, and what mends them may mend the others. */
    for (int state = model->state_count - 1; state > 0; state--) {
        for (int round = 0;
             network->measures[state].sag > GRID_HARMLESS && round < model->node_count; round++) {
            int node = worst_node(network, state);

            if (node < 0 ||
                !relieve_node(network, state, node, ceiling - spent(network), spared_line, random))
                return;
        }
    }
}
