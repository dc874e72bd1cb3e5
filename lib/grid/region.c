#include "grid/region.h"

/* Sizing settles most wires by itself, so a line is less of a decision than a tie. */
#define CHOICES_A_LINE 0.25

double grid_choices(const struct grid_model *model, double lines, double ties)
{
    return ties * (model->state_count - 1) + CHOICES_A_LINE * lines * model->decision_count;
}

struct grid_region grid_region_start(const struct grid_model *model)
{
    return (struct grid_region){.lines = allocate((size_t)model->line_count, sizeof(int)),
                                .holds = allocate((size_t)model->line_count, sizeof(bool)),
                                .reaches = allocate((size_t)model->node_count, sizeof(bool))};
}

void grid_region_free(struct grid_region *region)
{
    free(region->lines);
    free(region->holds);
    free(region->reaches);
}

/* The lines nearest to a node, breadth first. When those run out, it goes on elsewhere. */
void grid_choose_region(const struct grid_network *network, int centre, double choices,
                        struct grid_region *region)
{
    const struct grid_model *model = network->model;
    int *queue = allocate((size_t)model->node_count, sizeof *queue), count = 0, ties = 0,
        sizable = 0;
    bool *seen = memset(region->reaches, 0, (size_t)model->node_count * sizeof *seen);
    int start = centre;

    memset(region->holds, 0, (size_t)model->line_count * sizeof *region->holds);
    region->count = 0;
    for (int i = 0; i < model->node_count && grid_choices(model, sizable, ties) < choices; i++) {
        if (i == count) {
            while (seen[start])
                start = (start + 1) % model->node_count;
            seen[queue[count++] = start] = true;
        }
        for (int at = model->first_arc[queue[i]]; at < model->first_arc[queue[i] + 1]; at++) {
            struct grid_arc arc = model->arcs[at];
            const struct grid_line *line = &model->problem->lines[arc.line];

            if (!seen[arc.node])
                seen[queue[count++] = arc.node] = true;
            if (region->holds[arc.line] || (!line->switchable && !model->sizable[arc.line]))
                continue;
            region->holds[arc.line] = true;
            region->lines[region->count++] = arc.line;
            ties += !network->genes.in_forest[grid_line_at(model, 1, arc.line)];
            sizable += model->sizable[arc.line];
        }
    }
    for (int i = 0; i < region->count; i++) {
        const struct grid_line *line = &model->problem->lines[region->lines[i]];

        region->holds[region->lines[i]] = line->switchable || !line->exists;
    }
    region->choices = grid_choices(model, sizable, ties);
    free(queue);
}

/* Whether a limit is passed at this root, or anywhere on this node's feeder. */
static bool is_troubled(const struct grid_network *network, int state, int node)
{
    size_t at = grid_node_at(network->model, state, node);

    if (network->junctions[at].parent < 0)
        return network->supplies[at].overload > 0;
    const struct grid_feeder *feeder =
        &network->feeders[grid_line_at(network->model, state, network->junctions[at].feeder)];
    return feeder->measures.overload + feeder->measures.sag > 0;
}

int grid_choose_centre(const struct grid_network *network, struct random *random)
{
    const struct grid_model *model = network->model;
    int centre = (int)random_below(random, model->node_count), troubles = 0;

    for (int state = 1; state < model->state_count; state++) {
        if (!(network->measures[state].overload + network->measures[state].sag > GRID_HARMLESS))
            continue;
        for (int node = 0; node < model->node_count; node++)
            if (is_troubled(network, state, node) && random_below(random, ++troubles) == 0)
                centre = node;
    }
    return centre;
}
