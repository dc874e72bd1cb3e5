#include "grid/genes.h"

#include "core/memory.h"

struct grid_genes grid_genes_start(const struct grid_model *model)
{
    size_t lines = grid_line_states(model);
    struct grid_genes genes = {.size = 2 * lines + grid_source_states(model)};

    genes.in_forest = allocate(genes.size, 1);
    genes.wires = genes.in_forest + lines;
    genes.built = genes.wires + lines;
    for (int state = 1; state < model->state_count; state++)
        for (int line = 0; line < model->line_count; line++)
            genes.in_forest[grid_line_at(model, state, line)] = model->problem->lines[line].closed;
    grid_mend_schedule(model, &genes);
    return genes;
}

struct grid_genes grid_genes_clone(const struct grid_genes *genes)
{
    uint8_t *block = duplicate(genes->in_forest, genes->size, 1);

    return (struct grid_genes){block, block + (genes->wires - genes->in_forest),
                               block + (genes->built - genes->in_forest), genes->size};
}

void grid_genes_copy(struct grid_genes *to, const struct grid_genes *from)
{
    memcpy(to->in_forest, from->in_forest, from->size);
}

void grid_genes_free(struct grid_genes *genes)
{
    free(genes->in_forest);
    *genes = (struct grid_genes){0};
}

static void copy_state(const struct grid_model *model, struct grid_genes *to, int to_state,
                       const struct grid_genes *from, int from_state)
{
    size_t here = grid_line_at(model, to_state, 0), there = grid_line_at(model, from_state, 0);

    memcpy(to->in_forest + here, from->in_forest + there, (size_t)model->line_count);
    memcpy(to->wires + here, from->wires + there, (size_t)model->line_count);
    memcpy(to->built + grid_source_at(model, to_state, 0),
           from->built + grid_source_at(model, from_state, 0), (size_t)model->source_count);
}

void grid_genes_to_path(const struct grid_model *tree, int last, const struct grid_genes *whole,
                        struct grid_genes *path)
{
    for (int state = last; state >= 0; state = tree->problem->states[state].parent)
        copy_state(tree, path, tree->problem->states[state].depth, whole, state);
}

void grid_genes_from_path(const struct grid_model *tree, int last, const struct grid_genes *path,
                          struct grid_genes *whole)
{
    for (int state = last; state >= 0; state = tree->problem->states[state].parent)
        copy_state(tree, whole, state, path, tree->problem->states[state].depth);
}
