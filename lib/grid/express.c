/* From genes to the plan that a planner reads. */
#include "core/sets.h"
#include "grid/genes.h"

struct expression {
    const struct grid_model *model;
    const struct grid_genes *genes;
    uint8_t *closed; /* by state, then line: as its children find the switches */
    struct grid_plan plan;
};

static void add(struct expression *to, int state, enum grid_action_kind kind, bool on_source,
                int asset, int type)
{
    PUSH(to->plan.actions, to->plan.count, to->plan.capacity) =
        (struct grid_action){state, kind, on_source, asset, type, -1};
}

/* Strips the branches that lead to no demand from a copy of the forest. */
static uint8_t *lines_in_use(const struct expression *of, int state, const bool *is_live)
{
    const struct grid_model *model = of->model;
    const struct grid_load *loads = model->problem->states[state].loads;
    uint8_t *used = duplicate(of->genes->in_forest + grid_line_at(model, state, 0),
                              (size_t)model->line_count, 1);
    int *degree = allocate((size_t)model->node_count, sizeof *degree);

    for (int line = 0; line < model->line_count; line++) {
        degree[model->problem->lines[line].from] += used[line];
        degree[model->problem->lines[line].to] += used[line];
    }
    for (int tip = 0; tip < model->node_count; tip++) {
        for (int node = tip; degree[node] == 1 && !is_live[node] && !grid_has_load(&loads[node]);) {
            const struct grid_arc *arc = &model->arcs[model->first_arc[node]];

            while (!used[arc->line])
                arc++;
            used[arc->line] = false;
            degree[node]--;
            node = arc->node;
            degree[node]--;
        }
    }
    free(degree);
    return used;
}

/* A line that carries nothing stays as it was, unless it would close a loop. */
static void add_switching(struct expression *to, int state)
{
    const struct grid_model *model = to->model;
    const struct grid_problem *problem = model->problem;
    int parent = problem->states[state].parent, *trees = sets_of_one(model->node_count + 1);
    const uint8_t *before = to->closed + grid_line_at(model, parent, 0);
    uint8_t *closed = to->closed + grid_line_at(model, state, 0);
    bool *is_live = allocate((size_t)model->node_count, sizeof *is_live);

    for (int source = 0; source < model->source_count; source++) {
        if (to->genes->built[grid_source_at(model, parent, source)]) {
            is_live[problem->sources[source].node] = true;
            sets_join(trees, problem->sources[source].node, model->node_count);
        }
    }
    uint8_t *used = lines_in_use(to, state, is_live);
    for (int line = 0; line < model->line_count; line++) {
        closed[line] = used[line] || (before[line] && !problem->lines[line].switchable);
        if (closed[line])
            sets_join(trees, problem->lines[line].from, problem->lines[line].to);
    }
    for (int line = 0; line < model->line_count; line++) {
        closed[line] = closed[line] || (before[line] && sets_join(trees, problem->lines[line].from,
                                                                  problem->lines[line].to));
        if (closed[line] != before[line])
            add(to, state, closed[line] ? GRID_CLOSE : GRID_OPEN, false, line, -1);
    }
    free(used);
    free(is_live);
    free(trees);
}

static bool was_built(const struct expression *of, int state, int source)
{
    int parent = of->model->problem->states[state].parent;

    return parent < 0 ? of->model->problem->sources[source].cost == 0
                      : of->genes->built[grid_source_at(of->model, parent, source)];
}

static void add_sources(struct expression *to, int state)
{
    const struct grid_source *sources = to->model->problem->sources;
    const uint8_t *built = to->genes->built + grid_source_at(to->model, state, 0);

    for (int source = 0; source < to->model->source_count; source++) {
        bool expands = false;

        if (!built[source] || was_built(to, state, source))
            continue;
        for (int other = 0; other < to->model->source_count; other++)
            expands |= sources[other].node == sources[source].node &&
                       (was_built(to, state, other) ||
                        (built[other] && sources[other].needs != source &&
                         (other < source || sources[source].needs == other)));
        add(to, state, expands ? GRID_EXPAND : GRID_BUILD, true, source, -1);
    }
}

static void add_lines(struct expression *to, int state)
{
    const struct grid_model *model = to->model;
    int parent = model->problem->states[state].parent;

    for (int line = 0; line < model->line_count; line++) {
        int wire = to->genes->wires[grid_line_at(model, state, line)];
        int before = parent < 0 ? AS_TODAY : to->genes->wires[grid_line_at(model, parent, line)];
        bool exists = before != AS_TODAY || model->problem->lines[line].exists;

        if (wire == before)
            continue;
        add(to, state, exists ? GRID_REPLACE : GRID_BUILD, false, line, model->types[wire]);
        to->closed[grid_line_at(model, state, line)] |= !exists;
    }
}

struct grid_plan grid_plan_of(const struct grid_model *model, const struct grid_genes *genes)
{
    struct expression expression = {model, genes, allocate(grid_line_states(model), 1)};

    for (int line = 0; line < model->line_count; line++)
        expression.closed[line] = model->problem->lines[line].closed;
    for (int state = 0; state < model->state_count; state++) {
        if (state > 0)
            add_switching(&expression, state);
        if (grid_is_decision(model, state)) {
            add_sources(&expression, state);
            add_lines(&expression, state);
        }
    }
    free(expression.closed);
    return expression.plan;
}
