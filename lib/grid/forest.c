/* Mends a state's marked lines into a spanning forest, by Kruskal's method. Among lines of one
 * rank, those on the shortest ways from the sources come first, so a loop opens at its far end. */
#include "core/sets.h"
#include "core/sort.h"
#include "grid/genes.h"

/* Lengths vary by up to this share, so that founders differ. */
#define NOISE 1.0

enum rank {
    WITHOUT_SWITCH,
    MARKED,
    EXISTING,
    ROUTE
};

struct mending {
    const struct grid_model *model;
    const uint8_t *built, *wires;
    uint8_t *in_forest;
};

static enum rank rank_of(const struct mending *mending, int number)
{
    const struct grid_line *line = &mending->model->problem->lines[number];
    bool exists = line->exists || mending->wires[number] != AS_TODAY;

    return exists && !line->switchable && grid_is_usable(line) ? WITHOUT_SWITCH
           : mending->in_forest[number]                        ? MARKED
           : exists                                            ? EXISTING
                                                               : ROUTE;
}

/* The live sources are one set, so that no tree gets two. */
static int *first_trees(const struct mending *mending)
{
    const struct grid_model *model = mending->model;
    int *trees = sets_of_one(model->node_count + 1);

    for (int source = 0; source < model->source_count; source++)
        if (mending->built[source])
            sets_join(trees, model->problem->sources[source].node, model->node_count);
    return trees;
}

static bool is_sound(const struct mending *mending)
{
    const struct grid_line *lines = mending->model->problem->lines;
    int *trees = first_trees(mending);
    bool sound = true;

    for (int i = 0; sound && i < mending->model->line_count; i++)
        sound = mending->in_forest[i] ? sets_join(trees, lines[i].from, lines[i].to)
                                      : rank_of(mending, i) != WITHOUT_SWITCH;
    for (int i = 0; sound && i < mending->model->line_count; i++)
        sound = !grid_is_usable(&lines[i]) ||
                sets_find(trees, lines[i].from) == sets_find(trees, lines[i].to);
    free(trees);
    return sound;
}

/* Bellman and Ford's method, with a queue. A node that no source reaches stays at INFINITY. */
static double *distances_from_sources(const struct mending *mending, const double *lengths)
{
    const struct grid_model *model = mending->model;
    double *distances = allocate((size_t)model->node_count, sizeof *distances);
    int *queue = allocate((size_t)model->node_count, sizeof *queue), head = 0, count = 0;
    bool *waits = allocate((size_t)model->node_count, sizeof *waits);

    for (int source = 0; source < model->source_count; source++)
        waits[model->problem->sources[source].node] |= mending->built[source];
    for (int node = 0; node < model->node_count; node++) {
        distances[node] = waits[node] ? 0 : INFINITY;
        if (waits[node])
            queue[count++] = node;
    }
    for (; count > 0; count--, head = (head + 1) % model->node_count) {
        int node = queue[head];

        for (const struct grid_arc *arc = model->arcs + model->first_arc[node];
             arc < model->arcs + model->first_arc[node + 1]; arc++) {
            if (distances[node] + lengths[arc->line] >= distances[arc->node])
                continue;
            distances[arc->node] = distances[node] + lengths[arc->line];
            if (!waits[arc->node])
                queue[(head + count++) % model->node_count] = arc->node;
            waits[arc->node] = true;
        }
        waits[node] = false;
    }
    free(queue);
    free(waits);
    return distances;
}

static double *keys_of(const struct mending *mending, uint64_t salt)
{
    const struct grid_model *model = mending->model;
    const struct grid_line *lines = model->problem->lines;
    double *keys = allocate((size_t)model->line_count, sizeof *keys), most = 1e-300;
    struct random random = {salt};

    for (int i = 0; i < model->line_count; i++)
        keys[i] =
            grid_wire_of(model, i,
                         lines[i].exists || mending->wires[i] != AS_TODAY ? mending->wires[i] : 1)
                .r *
            (1 + NOISE * random_unit(&random));
    double *distances = distances_from_sources(mending, keys);
    for (int i = 0; i < model->line_count; i++) {
        double way = distances[lines[i].from] + distances[lines[i].to];

        keys[i] += isfinite(way) ? way : 0;
        most = fmax(most, keys[i]);
    }
    for (int i = 0; i < model->line_count; i++)
        keys[i] = rank_of(mending, i) + keys[i] / (2 * most);
    free(distances);
    return keys;
}

void grid_mend_forest(const struct grid_model *model, struct grid_genes *genes, int state,
                      uint64_t salt)
{
    int parent = model->problem->states[state].parent;
    struct mending mending = {model, genes->built + grid_source_at(model, parent, 0),
                              genes->wires + grid_line_at(model, parent, 0),
                              genes->in_forest + grid_line_at(model, state, 0)};

    if (is_sound(&mending))
        return;
    double *keys = keys_of(&mending, salt);
    int *trees = first_trees(&mending),
        *order = sorted_indices((size_t)model->line_count, by_rising_key, keys);
    for (int i = 0; i < model->line_count; i++) {
        const struct grid_line *line = &model->problem->lines[order[i]];

        mending.in_forest[order[i]] =
            grid_is_usable(line) && sets_join(trees, line->from, line->to);
    }
    free(order);
    free(trees);
    free(keys);
}
