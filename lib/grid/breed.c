/* The genetic operators of --method auto. Each leaves spanning forests. */
#include "grid/search.h"

/* Sizing settles most wires by itself, so a line is less of a decision than a tie. */
#define CHOICES_A_LINE 0.25

double grid_choices(const struct grid_model *model, double lines, double ties)
{
    return ties * (model->states - 1) + CHOICES_A_LINE * lines * model->decisions;
}

struct grid_region grid_region_start(const struct grid_model *model)
{
    return (struct grid_region){.lines = allocate((size_t)model->lines, sizeof(int)),
                                .holds = allocate((size_t)model->lines, sizeof(bool)),
                                .reaches = allocate((size_t)model->nodes, sizeof(bool))};
}

void grid_region_free(struct grid_region *region)
{
    free(region->lines);
    free(region->holds);
    free(region->reaches);
}

/* The lines nearest to a node, breadth first. Where that reaches all it can, it goes on elsewhere.
 */
void grid_choose_region(const struct grid_network *network, int centre, double choices,
                        struct grid_region *region)
{
    const struct grid_model *model = network->model;
    int *queue = allocate((size_t)model->nodes, sizeof *queue), count = 0, ties = 0, sizable = 0;
    bool *seen = memset(region->reaches, 0, (size_t)model->nodes * sizeof *seen);
    int start = centre;

    memset(region->holds, 0, (size_t)model->lines * sizeof *region->holds);
    region->count = 0;
    for (int i = 0; i < model->nodes && grid_choices(model, sizable, ties) < choices; i++) {
        if (i == count) {
            while (seen[start])
                start = (start + 1) % model->nodes;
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
            ties += !network->genes.in_forest[grid_at(1, model->lines, arc.line)];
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

int grid_choose_centre(const struct grid_network *network, struct random *random)
{
    const struct grid_model *model = network->model;
    int centre = (int)random_below(random, model->nodes), troubles = 0;

    for (int state = 1; state < model->states; state++) {
        const struct grid_junction *junctions =
            network->junctions + grid_at(state, model->nodes, 0);

        for (int node = 0;
             network->measures[state].overload + network->measures[state].sag > GRID_HARMLESS &&
             node < model->nodes;
             node++) {
            const struct grid_measures *fed =
                &network
                     ->feeders[grid_at(state, model->lines,
                                       junctions[node].parent < 0 ? 0 : junctions[node].feeder)]
                     .measures;
            double breach = junctions[node].parent < 0
                                ? network->supplies[grid_at(state, model->nodes, node)].overload
                                : fed->overload + fed->sag;

            if (breach > 0 && random_below(random, ++troubles) == 0)
                centre = node;
        }
    }
    return centre;
}

void grid_revive(struct grid_network *network, bool size_all, struct random *random)
{
    const struct grid_model *model = network->model;
    uint64_t salt = random_bits(random);

    grid_mend_schedule(model, &network->genes);
    for (int state = 1; state < model->states; state++)
        grid_mend_forest(model, &network->genes, state, salt);
    network->work += (int64_t)grid_at(model->states, model->lines, 0) * 8;
    grid_load_and_size(network, size_all);
    if (model->sizable_count > 0)
        grid_relieve(network, INFINITY, -1, random);
    grid_begin_move(network);
}

void grid_cross(struct grid_network *network, const struct grid_genes *mate,
                const struct grid_region *region, struct random *random)
{
    const struct grid_model *model = network->model;

    for (int state = 0; state < model->states; state++) {
        for (int i = 0; i < region->count; i++) {
            size_t at = grid_at(state, model->lines, region->lines[i]);

            network->genes.in_forest[at] = mate->in_forest[at];
            network->genes.wires[at] = mate->wires[at];
        }
    }
    grid_revive(network, false, random);
}

static bool is_candidate_in(const struct grid_model *model, const struct grid_region *region,
                            int number)
{
    const struct grid_source *source = &model->problem->sources[number];

    return source->cost > 0 && region->reaches[source->node];
}

void grid_trim_sources(struct grid_network *network, const struct grid_task *task,
                       const struct grid_region *region, struct grid_individual *best,
                       struct random *random)
{
    const struct grid_model *model = network->model;

    for (int state = 0; state < model->states; state++) {
        for (int i = 0; grid_is_decision(model, state) && i < 2 * model->sources; i++) {
            if (!is_candidate_in(model, region, i / 2) || budget_expired(&task->budget) ||
                !best->genes.built[grid_at(state, model->sources, i / 2)])
                continue;
            grid_genes_copy(&network->genes, &best->genes);
            grid_postpone_source(model, &network->genes, state, i / 2, i % 2 == 0);
            grid_revive(network, false, random);
            struct grid_individual trial = grid_assess(network, task->goal);
            if (grid_is_better(&trial, best))
                grid_copy_individual(best, &trial);
        }
    }
}
