/* What no plan can mend, found before any search. */
#include "core/sets.h"
#include "grid/study.h"

/* A demand of so many times the capacity is likelier to be in the wrong unit. */
#define UNIT_SLIP 100

static bool check_fixed_lines(const struct grid_problem *problem, struct error *error)
{
    int *trees = sets_of_one(problem->node_count + 1), line = 0;

    for (int source = 0; source < problem->source_count; source++)
        if (problem->sources[source].cost == 0)
            sets_join(trees, problem->sources[source].node, problem->node_count);
    for (const struct grid_line *at = problem->lines; line < problem->line_count; at++, line++)
        if (at->closed && !at->switchable && !sets_join(trees, at->from, at->to))
            break;
    free(trees);
    return line == problem->line_count ||
           fail(error, STATUS_NO_ANSWER,
                "no plan is radial: line %.60s closes a loop, or joins two sources, by lines that "
                "are not switchable",
                problem->line_names.at[line]);
}

/* With the largest of each choice. */
static double greatest_capacity(const struct grid_problem *problem)
{
    double *of_choice = allocate((size_t)problem->source_count, sizeof *of_choice), sum = 0;

    for (const struct grid_source *source = problem->sources;
         source < problem->sources + problem->source_count; source++) {
        if (source->choice < 0)
            sum += source->capacity;
        else
            of_choice[source->choice] = fmax(of_choice[source->choice], source->capacity);
    }
    for (int choice = 0; choice < problem->source_count; choice++)
        sum += of_choice[choice];
    free(of_choice);
    return sum;
}

bool grid_check_obstacles(const struct grid_problem *problem, struct error *error)
{
    double capacity = greatest_capacity(problem);

    for (int state = 1; state < problem->state_count; state++) {
        struct grid_load total = grid_total_load(problem, state);
        /* Losses only add to these. */
        double least = hypot(fmax(0, total.p), fmax(0, total.q));
        if (least > capacity * (1 + GRID_CAPACITY_SLACK))
            return fail(error, STATUS_NO_ANSWER,
                        "no plan is feasible: in state %s the demand is %.6g %s, and all the "
                        "sources together give %.6g%s",
                        problem->states[state].path, least, problem->is_gas ? "m3/h" : "kVA",
                        capacity,
                        least > UNIT_SLIP * capacity && !problem->is_gas
                            ? ". The loads are too large: are they in kW, not W?"
                            : "");
    }
    return check_fixed_lines(problem, error);
}
