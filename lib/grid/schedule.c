/* When each source is built: genes of their own, which no exchange of branches could change. */
#include "core/memory.h"
#include "grid/genes.h"

#define COVER_TRIES 8

static uint8_t *row_of(const struct grid_model *model, const struct grid_genes *genes, int state)
{
    return genes->built + grid_source_at(model, state, 0);
}

static bool are_rivals(const struct grid_source *sources, int a, int b)
{
    return a != b && sources[a].choice >= 0 && sources[a].choice == sources[b].choice;
}

static bool has_rival(const struct grid_model *model, const uint8_t *built, int source)
{
    for (int other = 0; model->problem->sources[source].choice >= 0 && other < model->source_count;
         other++)
        if (built[other] && are_rivals(model->problem->sources, source, other))
            return true;
    return false;
}

/* With all that it requires, or not at all. */
static bool add_source(const struct grid_model *model, uint8_t *built, int source)
{
    if (source < 0 || built[source])
        return true;
    if (has_rival(model, built, source))
        return false;
    built[source] = true;
    built[source] = add_source(model, built, model->problem->sources[source].needs);
    return built[source];
}

void grid_mend_schedule(const struct grid_model *model, struct grid_genes *genes)
{
    const struct grid_problem *problem = model->problem;
    uint8_t *wished = allocate((size_t)model->source_count, 1);

    for (int state = 0; state < model->state_count; state++) {
        uint8_t *built = row_of(model, genes, state);

        memcpy(wished, built, (size_t)model->source_count);
        for (int source = 0; source < model->source_count; source++)
            built[source] = state == 0
                                ? problem->sources[source].cost == 0
                                : row_of(model, genes, problem->states[state].parent)[source];
        for (int source = 0; grid_is_decision(model, state) && source < model->source_count;
             source++)
            if (wished[source])
                add_source(model, built, source);
    }
    free(wished);
}

static void set_range(const struct grid_model *model, struct grid_genes *genes, int first, int end,
                      int source, bool built)
{
    for (int state = first; state < end; state++)
        row_of(model, genes, state)[source] = built;
}

/* Mending would build it again for the sake of those that require it. */
static void drop_dependants(const struct grid_model *model, struct grid_genes *genes)
{
    for (int state = 0; state < model->state_count; state++) {
        uint8_t *built = row_of(model, genes, state);

        for (bool dropped = true; dropped;) {
            dropped = false;
            for (int source = 0; source < model->source_count; source++) {
                int needs = model->problem->sources[source].needs;

                if (built[source] && needs >= 0 && !built[needs]) {
                    built[source] = false;
                    dropped = true;
                }
            }
        }
    }
}

void grid_postpone_source(const struct grid_model *model, struct grid_genes *genes, int state,
                          int source, bool for_good)
{
    const struct grid_state *states = model->problem->states;

    set_range(model, genes, state, for_good ? states[state].end : state + 1, source, false);
    for (int before = states[state].parent; before >= 0; before = states[before].parent)
        row_of(model, genes, before)[source] = false;
    drop_dependants(model, genes);
    grid_mend_schedule(model, genes);
}

/* It takes the place of its rivals, from when the first of them was built. */
static void build_source(const struct grid_model *model, struct grid_genes *genes, int state,
                         int source)
{
    const struct grid_state *states = model->problem->states;

    while (state > 0 && has_rival(model, row_of(model, genes, states[state].parent), source))
        state = states[state].parent;
    for (int other = 0; other < model->source_count; other++)
        if (are_rivals(model->problem->sources, source, other) &&
            model->problem->sources[other].cost > 0)
            set_range(model, genes, state, states[state].end, other, false);
    drop_dependants(model, genes);
    set_range(model, genes, state, states[state].end, source, true);
    grid_mend_schedule(model, genes);
}

/* Or -1. */
static int any_candidate(const struct grid_model *model, const bool *nodes, struct random *random)
{
    const struct grid_source *sources = model->problem->sources;
    int chosen = -1;

    for (int source = 0, count = 0; source < model->source_count; source++)
        if (sources[source].cost > 0 && (!nodes || nodes[sources[source].node]) &&
            random_below(random, ++count) == 0)
            chosen = source;
    return chosen;
}

void grid_mutate_schedule(const struct grid_model *model, struct grid_genes *genes,
                          const bool *nodes, struct random *random)
{
    do {
        int source = any_candidate(model, nodes, random), state;

        if (source < 0)
            return;
        do
            state = (int)random_below(random, model->state_count);
        while (!grid_is_decision(model, state));
        /* Building is nearly always dearer than what there is, so look twice for one to put off. */
        if (!row_of(model, genes, state)[source])
            source = any_candidate(model, nodes, random);
        if (row_of(model, genes, state)[source])
            grid_postpone_source(model, genes, state, source, random_below(random, 2));
        else
            build_source(model, genes, state, source);
    } while (random_below(random, 2));
}

void grid_build_all(const struct grid_model *model, struct grid_genes *genes, struct random *random)
{
    int first = (int)random_below(random, model->source_count);

    for (int i = 0; i < model->source_count; i++)
        add_source(model, genes->built, (first + i) % model->source_count);
    grid_mend_schedule(model, genes);
}

static double greatest_need(const struct grid_model *model, int decision)
{
    const struct grid_state *states = model->problem->states;
    double most = 0;

    for (int child = decision + 1; child < states[decision].end; child = states[child].end) {
        struct grid_load total = grid_total_load(model->problem, child);

        most = fmax(most, hypot(total.p, total.q));
    }
    return most;
}

static double capacity_of(const struct grid_model *model, const uint8_t *built)
{
    double sum = 0;

    for (int source = 0; source < model->source_count; source++)
        sum += built[source] ? model->problem->sources[source].capacity : 0;
    return sum;
}

void grid_cover_demand(const struct grid_model *model, struct grid_genes *genes, const bool *nodes,
                       struct random *random)
{
    for (int state = 0; model->candidate_count > 0 && state < model->state_count; state++) {
        double need = greatest_need(model, state) * (1 - GRID_LENIENCE);

        for (int i = 0; i < COVER_TRIES * model->candidate_count &&
                        capacity_of(model, row_of(model, genes, state)) < need;
             i++) {
            int source = any_candidate(model, nodes, random);

            if (source < 0)
                return;
            build_source(model, genes, state, source);
        }
    }
}

bool grid_same_schedule(const struct grid_model *model, const struct grid_genes *a,
                        const struct grid_genes *b)
{
    return memcmp(a->built, b->built, grid_source_states(model)) == 0;
}
