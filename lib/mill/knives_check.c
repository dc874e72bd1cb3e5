/* Verifies that every pattern is cut once, with its own rolls, and recounts the moves. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/knives.h"

static int compare_places(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

static bool same_rolls(const int64_t *a, const int64_t *b, int count)
{
    int64_t *x = duplicate(a, (size_t)count, sizeof *a),
            *y = duplicate(b, (size_t)count, sizeof *b);

    sort_wholes(x, (size_t)count);
    sort_wholes(y, (size_t)count);
    bool same = memcmp(x, y, (size_t)count * sizeof *x) == 0;
    free(x);
    free(y);
    return same;
}

static bool keeps_its_rolls(const struct knife_pattern *given, const int64_t *widths)
{
    return same_rolls(given->widths, widths, given->count) &&
           (given->defect < 0 || (widths[given->defect] == given->widths[given->defect] &&
                                  same_rolls(given->widths, widths, given->defect)));
}

/* Replaces the knives that are set by those of the step. */
static int set_knives(const int64_t *widths, int count, int64_t **knives, int *knife_count)
{
    int64_t *places = allocate((size_t)count, sizeof *places);
    int moves = 0;

    for (int i = 0; i < count; i++) {
        places[i] = (i > 0 ? places[i - 1] : 0) + widths[i];
        moves +=
            !bsearch(&places[i], *knives, (size_t)*knife_count, sizeof *places, compare_places);
    }
    free(*knives);
    *knives = places;
    *knife_count = count;
    return moves;
}

bool mill_knives_check(const struct knife_problem *problem, const struct knife_sequence *sequence,
                       struct error *error)
{
    const struct listed_pattern *patterns = problem->cuts.patterns;
    bool *seen = allocate((size_t)problem->cuts.pattern_count, sizeof *seen), ok = true;
    int64_t *knives = allocate(0, sizeof *knives), total = 0;

    for (int i = 0, knife_count = 0; ok && i < problem->cuts.pattern_count; i++) {
        const struct knife_step *step = &sequence->steps[i];
        const struct knife_pattern *given = &problem->patterns[step->pattern];

        if (i > 0 && patterns[i].group != patterns[i - 1].group)
            knife_count = 0;
        if (seen[step->pattern] || patterns[step->pattern].group != patterns[i].group)
            ok = fail_check(error, "a pattern is repeated or out of its group");
        else if (!keeps_its_rolls(given, step->widths))
            ok = fail_check(error, "a pattern has other rolls, or one has crossed the defect");
        else if (set_knives(step->widths, given->count, &knives, &knife_count) != step->moves)
            ok = fail_check(error, "a step's moves are miscounted");
        seen[step->pattern] = true;
        total += step->moves;
    }
    free(seen);
    free(knives);
    return ok && ((total == sequence->moves_after && total <= sequence->moves_before &&
                   total >= sequence->bound) ||
                  fail_check(error, "the moves do not add up"));
}
