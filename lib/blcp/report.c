/* The result tables. */
#include "blcp/blcp.h"

const char *blcp_method_name(enum blcp_method method)
{
    static const char *const names[] = {"auto", "single", "block", "convex", "lemke", "sweep"};

    return names[method];
}

/* Where the bounds are equal, the sign of w says which of them holds the variable. */
static const char *state_name(const struct blcp_solution *solution, int i)
{
    bool at_lower = solution->z[i] == solution->problem->lower[i];
    bool at_upper = solution->z[i] == solution->problem->upper[i];

    if (at_upper && (!at_lower || solution->w[i] < 0))
        return "upper";
    return at_lower ? "lower" : "between";
}

void blcp_report_solution(const void *result, struct sheet *sheet)
{
    const struct blcp_solution *solution = result;
    const struct blcp_labels *labels = &solution->problem->labels;

    if (labels->table)
        sheet_carry_columns(sheet, labels->table, labels->used);
    for (int i = 0; i < solution->problem->n; i++) {
        sheet_integer(sheet, i + 1);
        sheet_number(sheet, solution->z[i]);
        sheet_number(sheet, solution->w[i]);
        sheet_text(sheet, state_name(solution, i));
        if (labels->table)
            sheet_carried_cells(sheet, labels->rows[i]);
    }
}

void blcp_report_trace(const void *result, struct sheet *sheet)
{
    const struct blcp_solution *solution = result;

    for (size_t k = 0; k < solution->trace_count; k++) {
        const struct blcp_iteration *iteration = &solution->trace[k];

        sheet_integer(sheet, (int64_t)k + 1);
        sheet_integer(sheet, iteration->infeasible);
        sheet_integer(sheet, iteration->pivots);
        sheet_number(sheet, iteration->objective);
        sheet_text(sheet, blcp_method_name(iteration->method));
    }
}

void blcp_report_summary(const void *result, struct sheet *sheet)
{
    static const char *const statuses[] = {"solved", "infeasible", "cycled", "unsuited",
                                           "unsolved"};
    const struct blcp_solution *solution = result;
    bool solved = solution->status == BLCP_SOLVED;

    sheet_text(sheet, statuses[solution->status]);
    sheet_text(sheet, blcp_method_name(solution->method));
    sheet_integer(sheet, solution->problem->n);
    sheet_integer(sheet, sparse_count(&solution->problem->matrix));
    sheet_integer(sheet, solution->iterations);
    sheet_integer(sheet, solution->pivots);
    sheet_number(sheet, solved ? solution->residual : NAN);
    sheet_number(sheet, solved ? solution->objective : NAN);
}
