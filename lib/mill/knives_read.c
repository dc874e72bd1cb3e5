#include "core/memory.h"
#include "mill/knives.h"

/* A layout of the most pieces then still adds up within 64 bits. */
#define MAX_SCALED_WIDTH (INT64_MAX / 2 / (LAYOUT_MAX_PIECES + 1))

static bool widen_scale(const struct listed_pattern *pattern, int64_t *scale)
{
    bool ok = fraction_widen_scale(pattern->kerf, scale, MAX_SCALED_WIDTH);

    for (int i = 0; ok && i < pattern->layout.count; i++)
        ok = fraction_widen_scale(pattern->layout.widths[i], scale, MAX_SCALED_WIDTH);
    return ok;
}

static bool scale_pattern(const struct listed_pattern *pattern, int64_t scale,
                          struct knife_pattern *scaled)
{
    const struct cut_layout *layout = &pattern->layout;

    *scaled = (struct knife_pattern){allocate((size_t)layout->count, sizeof *scaled->widths),
                                     layout->count, layout->defect};
    for (int i = 0; i < layout->count; i++) {
        if ((fraction_value(layout->widths[i]) + fraction_value(pattern->kerf)) * (double)scale >
            (double)MAX_SCALED_WIDTH)
            return false;
        scaled->widths[i] =
            fraction_scaled(layout->widths[i], scale) + fraction_scaled(pattern->kerf, scale);
    }
    return true;
}

bool mill_knives_read(const struct table *table, struct knife_problem *problem, struct error *error)
{
    const struct cuts *cuts = &problem->cuts;

    *problem = (struct knife_problem){0};
    if (!mill_cuts_read(table, &problem->cuts, error))
        return false;
    problem->patterns = allocate((size_t)cuts->pattern_count, sizeof *problem->patterns);
    problem->scales = allocate((size_t)cuts->group_count, sizeof *problem->scales);
    for (int group = 0; group < cuts->group_count; group++)
        problem->scales[group] = 1;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < cuts->pattern_count; i++) {
            const struct listed_pattern *pattern = &cuts->patterns[i];
            int64_t *scale = &problem->scales[pattern->group];

            if (pass == 0 ? !widen_scale(pattern, scale)
                          : !scale_pattern(pattern, *scale, &problem->patterns[i]))
                return table_fail(table, cuts_first_row(cuts, pattern),
                                  table_role(table, STREAM_LAYOUT), error,
                                  "the group's widths need more than 14 digits on one scale");
        }
    }
    return true;
}

void mill_knife_problem_free(struct knife_problem *problem)
{
    for (int i = 0; problem->patterns && i < problem->cuts.pattern_count; i++)
        free(problem->patterns[i].widths);
    free(problem->patterns);
    free(problem->scales);
    mill_cuts_free(&problem->cuts);
}
