/* Rules on ratios that contradict each other are met by weights of 0, and would pass in silence. */
#include "dea/read.h"
#include "lp/lp.h"

static int terms_of(const struct dea_problem *problem, const struct dea_restriction *rule,
                    struct lp_entry *terms)
{
    int count = 0;

    for (int i = 0; rule->share < 0 && rule->bound == 0 && i < problem->factor_count; i++)
        if (rule->coefficients[i] != 0)
            terms[count++] = (struct lp_entry){i, rule->coefficients[i]};
    return count;
}

bool dea_refuse_contradictions(const struct dea_problem *problem, struct error *error)
{
    struct lp_entry terms[DEA_MAX_FACTORS];
    bool ok = true;

    if (problem->restriction_count < 2)
        return true;
    struct lp *lp = lp_new(LP_MINIMISE);
    for (int i = 0; i < problem->factor_count; i++)
        lp_add_column(lp, 0, 0, INFINITY, NULL, 0);
    for (int k = 0; k < problem->restriction_count; k++) {
        int count = terms_of(problem, &problem->restrictions[k], terms);

        /* A rule on one weight alone sets it to 0 on purpose. */
        if (count > 1)
            lp_add_row(lp, 0, INFINITY, terms, count);
    }
    lp_scale(lp);
    for (int i = 0; ok && lp_rows(lp) > 0 && i < problem->factor_count; i++) {
        lp_set_column_bounds(lp, i, 1, INFINITY);
        if (lp_solve(lp, LP_PRIMAL) == LP_INFEASIBLE)
            ok = fail(error, STATUS_BAD_INPUT,
                      "--restrict: the rules contradict each other, unless %s has no weight at all",
                      problem->factors[i].name);
        lp_set_column_bounds(lp, i, 0, INFINITY);
    }
    lp_free(lp);
    return ok;
}
