#include "core/memory.h"
#include "mill/grades.h"

#define TOLERANCE 1e-9

bool mill_grades_check(const struct grade_problem *problem, const struct grade_sequence *sequence,
                       struct error *error)
{
    bool *seen = allocate((size_t)problem->campaign_count, sizeof *seen), in_order = true;
    struct campaign before = {.grade = problem->first};
    double cost = 0;

    for (int i = 0; i < problem->campaign_count; i++) {
        const struct campaign *campaign = &problem->campaigns[sequence->order[i]];

        in_order &= !seen[sequence->order[i]] && campaign->period >= before.period;
        seen[sequence->order[i]] = true;
        cost += changeover_cost(problem, before.grade, campaign->grade);
        before = *campaign;
    }
    free(seen);
    if (!in_order)
        return fail_check(error, "a campaign is repeated or out of its period");
    if (!(fabs(cost - sequence->cost) <= TOLERANCE * cost) ||
        sequence->bound > cost * (1 + TOLERANCE))
        return fail_check(error, "the changeovers cost %g, not %g", cost, sequence->cost);
    return true;
}
