#include "grid/genes.h"

#include "core/memory.h"

struct grid_genes grid_genes_start(const struct grid_model *model)
{
    size_t lines = grid_at(model->states, model->lines, 0);
    struct grid_genes genes = {.size = 2 * lines + grid_at(model->states, model->sources, 0)};

    genes.in_forest = allocate(genes.size, 1);
    genes.wires = genes.in_forest + lines;
    genes.built = genes.wires + lines;
    for (int state = 1; state < model->states; state++)
        for (int line = 0; line < model->lines; line++)
            genes.in_forest[grid_at(state, model->lines, line)] =
                model->problem->lines[line].closed;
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
    size_t here = grid_at(to_state, model->lines, 0), there = grid_at(from_state, model->lines, 0);

    memcpy(to->in_forest + here, from->in_forest + there, (size_t)model->lines);
    memcpy(to->wires + here, from->wires + there, (size_t)model->lines);
    memcpy(to->built + grid_at(to_state, model->sources, 0),
           from->built + grid_at(from_state, model->sources, 0), (size_t)model->sources);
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
