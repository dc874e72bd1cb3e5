/* The genetic operators of --method auto. Each leaves spanning forests. */
#include "grid/search.h"

void grid_revive(struct grid_network *network, bool size_all, struct random *random)
{
    const struct grid_model *model = network->model;
    uint64_t salt = random_bits(random);

    grid_mend_schedule(model, &network->genes);
    for (int state = 1; state < model->state_count; state++)
        grid_mend_forest(model, &network->genes, state, salt);
    network->work += (int64_t)grid_line_states(model) * 8;
    grid_load_and_size(network, size_all);
    if (model->sizable_count > 0)
        grid_relieve(network, INFINITY, -1, random);
    grid_begin_move(network);
}

void grid_cross(struct grid_network *network, const struct grid_genes *mate,
                const struct grid_region *region, struct random *random)
{
    const struct grid_model *model = network->model;

    for (int state = 0; state < model->state_count; state++) {
        for (int i = 0; i < region->count; i++) {
            size_t at = grid_line_at(model, state, region->lines[i]);

            network->genes.in_forest[at] = mate->in_forest[at];
            network->genes.wires[at] = mate->wires[at];
        }
    }
    grid_revive(network, false, random);
}

static void try_postponing(struct grid_network *network, const struct grid_task *task, int state,
                           int source, struct grid_individual *best, struct random *random)
{
    const struct grid_model *model = network->model;

    for (int for_good = 1; for_good >= 0; for_good--) {
        if (budget_expired(&task->budget) ||
            !best->genes.built[grid_source_at(model, state, source)])
            return;
        grid_genes_copy(&network->genes, &best->genes);
        grid_postpone_source(model, &network->genes, state, source, for_good);
        grid_revive(network, false, random);
        struct grid_individual trial = grid_assess(network, task->goal);
        grid_keep_better(best, &trial);
    }
}

void grid_trim_sources(struct grid_network *network, const struct grid_task *task,
                       const struct grid_region *region, struct grid_individual *best,
                       struct random *random)
{
    const struct grid_model *model = network->model;
    const struct grid_source *sources = model->problem->sources;

    for (int state = 0; state < model->state_count; state++)
        for (int source = 0; grid_is_decision(model, state) && source < model->source_count;
             source++)
            if (sources[source].cost > 0 && region->reaches[sources[source].node])
                try_postponing(network, task, state, source, best, random);
}
