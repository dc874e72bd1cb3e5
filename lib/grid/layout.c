/* A radial drawing of a spanning tree: the sources in the middle, each node a ring further out than
 * its parent, and each leaf with the same angle. */
#include "grid/layout.h"

#include "core/memory.h"
#include "grid/model.h"

/* Each ring is turned a little, or a tie would hide the straight chain of lines that it spans. */
#define TWIST 0.4
/* Round a lone source, in rings. Without it a fork and the tie across it often lie in one line. */
#define CLEARING 0.5

struct branch {
    int parent, depth, leaves;
    double next_angle; /* the part of its sector that its children have not taken yet begins here */
};

struct drawing {
    struct grid_model model;
    const struct grid_line_result *lines;
    struct branch *branches;
    int *order, count;
};

static void reach(struct drawing *drawing, int node, int parent)
{
    if (drawing->branches[node].depth > 0)
        return;
    drawing->branches[node] =
        (struct branch){parent, parent < 0 ? 1 : drawing->branches[parent].depth + 1};
    drawing->order[drawing->count++] = node;
}

static void spread(struct drawing *drawing, int first, bool closed_only)
{
    const struct grid_model *model = &drawing->model;

    for (int i = first; i < drawing->count; i++)
        for (int arc = model->first_arc[drawing->order[i]];
             arc < model->first_arc[drawing->order[i] + 1]; arc++)
            if (!closed_only || drawing->lines[model->arcs[arc].line].closed)
                reach(drawing, model->arcs[arc].node, drawing->order[i]);
}

static void grow_trees(struct drawing *drawing)
{
    const struct grid_problem *problem = drawing->model.problem;

    for (int source = 0; source < problem->source_count; source++)
        if (problem->sources[source].cost == 0)
            reach(drawing, problem->sources[source].node, -1);
    spread(drawing, 0, true);
    spread(drawing, 0, false);
    for (int node = 0; node < problem->node_count; node++) {
        int first = drawing->count;

        reach(drawing, node, -1);
        spread(drawing, first, false);
    }
}

struct grid_node *grid_lay_out(const struct grid_problem *problem,
                               const struct grid_line_result *lines)
{
    size_t nodes = (size_t)problem->node_count;
    struct drawing drawing = {grid_model_of(problem), lines,
                              allocate(nodes, sizeof *drawing.branches),
                              allocate(nodes, sizeof *drawing.order)};
    struct grid_node *places = allocate(nodes, sizeof *places);
    struct branch centre = {0};
    int roots = 0;

    grow_trees(&drawing);
    for (int i = drawing.count - 1; i >= 0; i--) {
        struct branch *branch = &drawing.branches[drawing.order[i]];

        branch->leaves += branch->leaves == 0;
        (branch->parent < 0 ? &centre : &drawing.branches[branch->parent])->leaves +=
            branch->leaves;
        roots += branch->parent < 0;
    }
    for (int i = 0; i < drawing.count; i++) {
        struct branch *branch = &drawing.branches[drawing.order[i]],
                      *parent = branch->parent < 0 ? &centre : &drawing.branches[branch->parent];
        double sector = 2 * M_PI * branch->leaves / centre.leaves,
               radius = branch->depth - 1 +
                        (roots > 1            ? sqrt(roots)
                         : branch->parent < 0 ? 0
                                              : CLEARING);

        branch->next_angle = parent->next_angle;
        parent->next_angle += sector;
        double angle = branch->next_angle + sector / 2 + TWIST * log1p(radius);
        places[drawing.order[i]].x = radius * cos(angle);
        places[drawing.order[i]].y = radius * sin(angle);
    }
    grid_model_free(&drawing.model);
    free(drawing.branches);
    free(drawing.order);
    return places;
}
