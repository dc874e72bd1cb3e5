/* Replays the plan across each sheet, from the problem and the layouts alone. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "cut/cut.h"

static const char *check_positions(const struct cut_problem *problem,
                                   const struct cut_pattern *pattern)
{
    int64_t end = problem->stocks[pattern->stock].width - problem->edge;
    int128 at = problem->edge;

    for (int i = 0; i < pattern->count + (pattern->remnant > 0); i++) {
        int64_t width = i < pattern->count ? pattern->widths[i] : pattern->remnant;
        bool touches = at < problem->defect_to && at + width > problem->defect_from;

        if (width <= 0 || at + width > end)
            return "does not fit the stock";
        if (touches != (i == pattern->defect))
            return "misplaces the defect";
        at += width + problem->rules.kerf;
    }
    if (pattern->defect < 0 && problem->defect_from < end && problem->defect_to > problem->edge)
        return "does not cut out the defect";
    return NULL;
}

static const char *check_knives(const struct cut_problem *problem,
                                const struct cut_pattern *pattern, const int *order)
{
    const struct rules *rules = &problem->rules;
    int rolls = pattern->count + (pattern->remnant > 0), widths = 0;
    int64_t used = 0, last = 0;

    for (int i = 0; i < pattern->count; i++) {
        if (order[i] == pattern->defect)
            continue;
        widths += pattern->widths[order[i]] != last;
        used += last = pattern->widths[order[i]];
    }
    if (rolls < rules->min_pieces || rolls > rules->max_pieces || widths > rules->max_widths)
        return "has the wrong number of pieces or widths";
    if (pattern->remnant > 0 ? rules->min_remnant == 0 || pattern->remnant < rules->min_remnant
                             : used < rules->min_used)
        return "uses too little";
    return NULL;
}

static bool may_cut_in(const struct cut_problem *problem, const struct cut_row *row, int group)
{
    const struct cut_group *own = &problem->groups[row->group], *host = &problem->groups[group];
    int64_t early = own->period - host->period;

    return !row->from_stock &&
           (row->group == group ||
            (early >= 0 && early <= problem->options->pull_ahead && own->kin == host->kin &&
             (own->line == host->line || row->any_diameter)));
}

static const char *check_shares(const struct cut_problem *problem,
                                const struct cut_pattern *pattern, int group)
{
    int128 unshared = (int128)pattern->runs * (pattern->count - (pattern->defect >= 0));

    for (int s = 0; s < pattern->share_count; s++) {
        const struct cut_row *row = &problem->rows[pattern->shares[s].row];
        int128 of_width = 0;

        if (pattern->shares[s].pieces <= 0 || !may_cut_in(problem, row, group))
            return "serves a row that it may not";
        for (int i = 0; i < pattern->count; i++)
            of_width +=
                i != pattern->defect && pattern->widths[i] == row->width ? pattern->runs : 0;
        for (int t = 0; t < pattern->share_count; t++) {
            const struct cut_row *other = &problem->rows[pattern->shares[t].row];

            of_width -= other->width == row->width ? pattern->shares[t].pieces : 0;
            if (row->class && other->class &&
                cut_code_clash(&problem->codes, row->class, other->class))
                return "mixes incompatible codes";
        }
        if (of_width != 0)
            return "deals out other pieces than it cuts";
        unshared -= pattern->shares[s].pieces;
    }
    return unshared == 0 ? NULL : "cuts pieces for no row";
}

static const char *check_pattern(const struct cut_problem *problem,
                                 const struct cut_pattern *pattern, int group)
{
    int *order = sorted_indices((size_t)pattern->count, by_rising_whole, pattern->widths);
    const char *fault = "is not run on its group's stock";

    for (int k = 0; k < problem->groups[group].stock_count; k++)
        if (problem->groups[group].stocks[k] == pattern->stock && pattern->runs > 0)
            fault = NULL;
    fault = fault ? fault : check_positions(problem, pattern);
    fault = fault ? fault : check_knives(problem, pattern, order);
    free(order);
    return fault ? fault : check_shares(problem, pattern, group);
}

static int count_width(const int64_t *widths, int count, int skipped, int64_t width)
{
    int found = 0;

    for (int i = 0; i < count; i++)
        found += i != skipped && widths[i] == width;
    return found;
}

static bool has_fixed_runs(const struct cut_problem *problem, const struct cut_group_plan *result,
                           const struct cut_fixed *fixed)
{
    int64_t runs = 0;

    for (int p = 0; p < result->pattern_count; p++) {
        const struct cut_pattern *pattern = &result->patterns[p];
        bool same = pattern->count - (pattern->defect >= 0) == fixed->count &&
                    (fixed->stock_width == 0 ||
                     problem->stocks[pattern->stock].width == fixed->stock_width);

        for (int i = 0; same && i < fixed->count; i++)
            same = count_width(fixed->widths, fixed->count, -1, fixed->widths[i]) ==
                   count_width(pattern->widths, pattern->count, pattern->defect, fixed->widths[i]);
        runs += same ? pattern->runs : 0;
    }
    return runs >= fixed->runs;
}

static bool check_group(const struct cut_plan *plan, int g, int64_t *cut, int64_t *runs,
                        struct error *error)
{
    const struct cut_problem *problem = plan->problem;
    const struct cut_group_plan *result = &plan->groups[g];
    int128 cost = 0;

    for (int p = 0; p < result->pattern_count; p++) {
        const struct cut_pattern *pattern = &result->patterns[p];
        const char *fault = check_pattern(problem, pattern, g);

        if (fault)
            return fail_check(error, "a pattern %s", fault);
        runs[pattern->stock] += pattern->runs;
        cost += (int128)pattern->runs * problem->stocks[pattern->stock].cost;
        for (int s = 0; s < pattern->share_count; s++)
            cut[pattern->shares[s].row] += pattern->shares[s].pieces;
    }
    for (int i = 0; i < problem->groups[g].fixed_count; i++)
        if (!has_fixed_runs(problem, result, &problem->groups[g].fixed[i]))
            return fail_check(error, "a fixed pattern is missing");
    if (cost < result->lower_bound ||
        (result->status == CUT_OPTIMAL && cost != result->lower_bound))
        return fail_check(error, "the bound does not agree with the plan");
    return true;
}

bool cut_check(const struct cut_plan *plan, struct error *error)
{
    const struct cut_problem *problem = plan->problem;
    int64_t *cut = allocate((size_t)problem->row_count, sizeof *cut);
    int64_t *runs = allocate((size_t)problem->stock_count, sizeof *runs);
    bool ok = true;

    for (int g = 0; ok && g < problem->group_count; g++)
        ok = check_group(plan, g, cut, runs, error);
    for (int k = 0; ok && k < problem->stock_count; k++)
        if (runs[k] > problem->stocks[k].available)
            ok = fail_check(error, "it uses more stock than there is");
    for (int r = 0; ok && r < problem->row_count; r++) {
        const struct cut_row *row = &problem->rows[r];

        if (cut[r] != plan->cut[r] ||
            (!row->from_stock && (cut[r] < row->min || cut[r] > row->max)))
            ok = fail_check(error, "row %d gets the wrong number of pieces", r + 1);
    }
    free(cut);
    free(runs);
    return ok;
}
