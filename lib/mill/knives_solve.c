/* Sequences the groups, in parallel. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sort.h"
#include "mill/knives_search.h"

/* The default effort. The patterns of a long table share the moves; beyond the fewest, ten times as
 * many save only a few knives in a hundred. */
#define MOVES_IN_ALL 2000000
#define FEWEST_MOVES_PER_PATTERN 200
#define MOST_MOVES_PER_PATTERN 2000

/* Rolls handled in one group. A move in long layouts takes time as the square of their length. */
#define MAX_WORK 30000000
#define LONG_LAYOUT 16

struct group_figures {
    int64_t before, after, bound;
};

struct sequencer {
    const struct knife_problem *problem;
    const struct budget *budget;
    struct knife_step *steps;
    struct group_figures *figures;
};

/* The longest pattern needs all its knives, and every place where a pattern ends needs one. */
static int64_t least_moves(const struct knife_tour *tour)
{
    int64_t *ends = allocate((size_t)tour->count, sizeof *ends), places = 0;

    for (int i = 0; i < tour->count; i++)
        for (int k = 0; k < tour->patterns[i].count; k++)
            ends[i] += tour->patterns[i].widths[k];
    sort_wholes(ends, (size_t)tour->count);
    for (int i = 0; i < tour->count; i++)
        places += i == 0 || ends[i] != ends[i - 1];
    free(ends);
    return larger(mill_tour_longest(tour), places);
}

static int64_t moves_for(const struct sequencer *sequencer, const struct knife_tour *tour)
{
    int64_t share = MOVES_IN_ALL / sequencer->problem->cuts.pattern_count;
    int64_t longest = larger(mill_tour_longest(tour), 1);

    if (sequencer->budget->iterations > 0)
        return sequencer->budget->iterations;
    share = smaller(larger(share, FEWEST_MOVES_PER_PATTERN), MOST_MOVES_PER_PATTERN);
    return smaller(share * tour->count, MAX_WORK / (longest * (1 + longest / LONG_LAYOUT)));
}

static void sequence_group(void *context, size_t index, int worker)
{
    const struct sequencer *sequencer = context;
    const struct budget *budget = sequencer->budget;
    const struct cuts_group *group = &sequencer->problem->cuts.groups[index];
    struct knife_tour tour =
        mill_tour_new(sequencer->problem->patterns + group->first, NULL, group->count);
    struct random random = random_start((uint64_t)budget->seed, index);
    struct group_figures *figures = &sequencer->figures[index];
    int64_t knives = 0;

    (void)worker;
    if (sequencer->problem->cuts.group_count > 1)
        log_progress("group %zu of %d", index + 1, sequencer->problem->cuts.group_count);
    for (int i = 0; i < tour.count; i++)
        knives += tour.patterns[i].count;
    figures->before = knives - mill_tour_kept(&tour);
    figures->bound = least_moves(&tour);
    bool proven = figures->before == figures->bound ||
                  (!budget_expired(budget) && mill_solve_tour_exactly(&tour));
    if (!proven)
        mill_anneal_tour(&tour, moves_for(sequencer, &tour), budget, &random);
    for (int i = 0; i < tour.count; i++) {
        const struct knife_pattern *pattern = &tour.patterns[tour.order[i]];
        int moves = pattern->count -
                    mill_knives_kept(pattern, i > 0 ? &tour.patterns[tour.order[i - 1]] : NULL);

        sequencer->steps[group->first + i] =
            (struct knife_step){group->first + tour.order[i], pattern->widths, moves};
        figures->after += moves;
    }
    if (proven)
        figures->bound = figures->after;
    /* The steps keep the widths. */
    free(tour.patterns);
    free(tour.order);
}

void mill_knives_solve(const struct knife_problem *problem, const struct budget *budget,
                       struct knife_sequence *sequence)
{
    const struct cuts *cuts = &problem->cuts;
    struct sequencer sequencer = {problem, budget,
                                  allocate((size_t)cuts->pattern_count, sizeof *sequencer.steps),
                                  allocate((size_t)cuts->group_count, sizeof *sequencer.figures)};

    parallel_for(budget->threads, (size_t)cuts->group_count, sequence_group, &sequencer);
    *sequence = (struct knife_sequence){sequencer.steps, cuts->pattern_count};
    for (int i = 0; i < cuts->group_count; i++) {
        sequence->moves_before += sequencer.figures[i].before;
        sequence->moves_after += sequencer.figures[i].after;
        sequence->bound += sequencer.figures[i].bound;
    }
    free(sequencer.figures);
}

void mill_knife_sequence_free(struct knife_sequence *sequence)
{
    for (int i = 0; i < sequence->step_count; i++)
        free(sequence->steps[i].widths);
    free(sequence->steps);
    *sequence = (struct knife_sequence){0};
}
