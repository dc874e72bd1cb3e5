/* Scores from any interval scale, put on that of the values. */
#include "core/memory.h"
#include "value/model.h"

/* Fits score = offset + features * y by least largest error, with y >= 0 of any sum. */
bool uta_rescale_scores(const struct uta_problem *problem, struct uta_stakeholder *who)
{
    int parts = problem->part_count;
    struct lp *lp = lp_new(LP_MINIMISE);
    struct lp_entry *entries = allocate((size_t)parts + 2, sizeof *entries);
    double least = INFINITY, most = -INFINITY, sum = 0;

    for (int k = 0; k < parts + 2; k++)
        lp_add_column(lp, k == parts + 1, k == parts ? -INFINITY : 0, INFINITY, NULL, 0);
    for (int s = 0; s < who->statement_count; s++) {
        least = fmin(least, who->statements[s].score);
        most = fmax(most, who->statements[s].score);
    }
    for (int s = 0; most > least && s < who->statement_count; s++) {
        struct uta_statement *statement = &who->statements[s];

        statement->score = (statement->score - least) / (most - least);
        for (int k = 0; k < parts + 2; k++)
            entries[k] =
                (struct lp_entry){k, k < parts ? uta_features(problem, statement->a)[k] : 1};
        lp_add_row(lp, statement->score, INFINITY, entries, parts + 2);
        entries[parts + 1].value = -1;
        lp_add_row(lp, -INFINITY, statement->score, entries, parts + 2);
    }
    bool ok = most > least && lp_solve(lp, LP_DUAL) == LP_OPTIMAL;
    for (int k = 0; ok && k < parts; k++)
        sum += lp_value(lp, k);
    /* Where no rising function explains anything, the scores keep the range 0 to 1. */
    for (int s = 0; sum > UTA_TIE && s < who->statement_count; s++)
        who->statements[s].score = (who->statements[s].score - lp_value(lp, parts)) / sum;
    lp_free(lp);
    free(entries);
    return ok;
}
