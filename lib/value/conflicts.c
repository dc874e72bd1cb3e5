/* The fewest of a stakeholder's statements to withdraw. */
#include "core/memory.h"
#include "value/model.h"
#include "value/withdraw.h"

/* Without --delta any preference counts that stands clear of the solver's tolerance. */
#define SLIGHTEST_DELTA 1e-6

/* Above this the dense method spends more on new inverses than it saves. */
#define DENSE_ROWS 200

static enum value_withdrawal choose(const struct uta_case *job, bool *withdrawn)
{
    double delta = job->problem->options->delta / job->problem->unit;
    int *owners;
    struct polytope *rows =
        uta_programme(job, isnan(delta) ? SLIGHTEST_DELTA : delta, UTA_LARGEST_ERROR, &owners);
    double *bounds = allocate((size_t)rows->row_count, sizeof *bounds);
    struct value_dispute dispute = {lp_new(LP_MINIMISE), owners, bounds, job->who->statement_count,
                                    (int64_t)rows->entry_count};

    if (rows->row_count <= DENSE_ROWS)
        lp_prefer_dense(dispute.lp);
    for (int k = 0; k < rows->dimension; k++)
        lp_add_column(dispute.lp, k == rows->dimension - 1, 0, INFINITY, NULL, 0);
    for (int i = 0; i < rows->row_count; i++) {
        const struct polytope_row *row = &rows->rows[i];

        bounds[i] = row->bound;
        lp_add_row(dispute.lp, row->bound, row->is_equation ? row->bound : INFINITY,
                   rows->entries + row->first, row->count);
    }
    enum value_withdrawal outcome = value_withdraw(&dispute, withdrawn);
    lp_free(dispute.lp);
    polytope_free(rows);
    free(owners);
    free(bounds);
    return outcome;
}

bool uta_find_conflicts(const struct uta_case *job)
{
    struct uta_model *model = job->model;
    size_t count = (size_t)job->who->statement_count;
    bool *withdrawn = allocate(count, sizeof *withdrawn);
    enum value_withdrawal outcome = model->is_exact ? VALUE_FEWEST : choose(job, withdrawn);

    model->conflicts = allocate(count, sizeof *model->conflicts);
    model->conflicts_are_fewest = outcome == VALUE_FEWEST;
    for (int s = 0; s < (int)count; s++)
        if (withdrawn[s])
            model->conflicts[model->conflict_count++] =
                (struct uta_conflict){s, uta_explain(job, s)};
    free(withdrawn);
    return outcome != VALUE_UNSOLVED;
}
