/* Holds each scale against its judgements: a difference in a higher category is greater, by at
 * least the number of categories between them. */
#include "value/macbeth.h"

#define TOLERANCE 1e-6

static bool check_scale(const struct macbeth_criterion *criterion,
                        const struct macbeth_level *levels)
{
    double least[MACBETH_EXTREME + 1], most[MACBETH_EXTREME + 1];

    for (int category = 0; category <= MACBETH_EXTREME; category++) {
        least[category] = INFINITY;
        most[category] = category == 0 ? 0 : -INFINITY;
    }
    for (int i = 0; i < criterion->judgement_count; i++) {
        const struct macbeth_judgement *judgement = &criterion->judgements[i];
        double difference = levels[judgement->better].basic - levels[judgement->worse].basic;

        if (!(difference >= -TOLERANCE) || (judgement->high == 0 && difference > TOLERANCE))
            return false;
        least[judgement->low] = fmin(least[judgement->low], difference);
        most[judgement->high] = fmax(most[judgement->high], difference);
    }
    for (int upper = 1; upper <= MACBETH_EXTREME; upper++)
        for (int lower = 0; lower < upper; lower++)
            if (least[upper] - most[lower] < upper - lower - TOLERANCE)
                return false;
    return true;
}

bool macbeth_check(const struct macbeth_solution *solution, struct error *error)
{
    const struct macbeth_problem *problem = solution->problem;

    for (int j = 0; j < problem->names.count; j++)
        if (!check_scale(&problem->criteria[j], solution->scales[j].levels))
            return fail_check(error, "the scale of %s breaks a judgement", problem->names.at[j]);
    return true;
}
