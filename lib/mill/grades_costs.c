/* The cost of each changeover: from --changeover, or else from the grades themselves. */
#include "core/log.h"
#include "core/memory.h"
#include "mill/grades.h"

enum {
    CHANGE_FROM,
    CHANGE_TO,
    CHANGE_COST
};

static const struct role changeover_roles[] = {
    [CHANGE_FROM] = {"from", "from_grade", ROLE_REQUIRED | ROLE_NUMBER},
    [CHANGE_TO] = {"to", "to_grade", ROLE_REQUIRED | ROLE_NUMBER},
    [CHANGE_COST] = {"cost", "time minutes hours", ROLE_REQUIRED | ROLE_NUMBER},
};

const struct table_form mill_changeover_form = {changeover_roles, COUNT_OF(changeover_roles),
                                                .positional = 3, .may_be_empty = true};

/* One name among numbers is more likely a slip than a grade. */
static enum changeover_kind default_kind(const struct grade_problem *problem)
{
    const struct table *table = problem->table;
    int named_row = -1;
    bool has_number = false;

    for (int i = problem->campaign_count - 1; i >= 0; i--) {
        if (isnan(mill_label_number(&problem->grades, problem->campaigns[i].grade)))
            named_row = problem->rows[problem->campaigns[i].first];
        else
            has_number = true;
    }
    if (named_row >= 0 && has_number)
        log_warning("%s:%u: grade \"%.60s\" is not a number, so every changeover costs 1",
                    table->source.name, table->lines[named_row],
                    table_text(table, named_row, table_role(table, STREAM_GRADE)));
    return named_row >= 0 ? COST_OF_ONE : COST_OF_STEP;
}

static void set_default_costs(struct grade_problem *problem)
{
    const struct labels *grades = &problem->grades;
    int count = grades->names.count;

    problem->kind = default_kind(problem);
    for (int from = 0; from < count; from++) {
        for (int to = 0; to < count; to++) {
            double step = fabs(mill_label_number(grades, from) - mill_label_number(grades, to));

            problem->costs[from * count + to] = problem->kind == COST_OF_STEP ? step : from != to;
        }
    }
}

/* Grades that the plan does not make are passed over. */
static bool read_changeover(struct grade_problem *problem, const struct table *table, int row,
                            struct labels *named, struct error *error)
{
    int ends[2], count = problem->grades.names.count;
    double cost;

    for (int side = CHANGE_FROM; side <= CHANGE_TO; side++) {
        int label = mill_label_of_cell(named, table, row, table_role(table, side));

        if (label == NO_LABEL)
            return table_fail(table, row, table_role(table, side), error, "a grade is needed");
        ends[side] = names_find(&problem->grades.names, mill_label_text(named, label));
    }
    if (!table_number(table, row, table_role(table, CHANGE_COST), 0, MILL_MAX_COST, &cost, error))
        return false;
    if (ends[CHANGE_FROM] < 0 || ends[CHANGE_TO] < 0 || ends[CHANGE_FROM] == ends[CHANGE_TO])
        return true;
    double *known = &problem->costs[ends[CHANGE_FROM] * count + ends[CHANGE_TO]];
    if (!isnan(*known))
        return table_fail(table, row, -1, error, "this changeover is listed twice");
    *known = cost;
    return true;
}

static bool require_cost(const struct grade_problem *problem, const struct table *table, int from,
                         int to, struct error *error)
{
    return !isnan(changeover_cost(problem, from, to)) ||
           table_fail(table, -1, -1, error, "there is no cost from grade %.60s to %.60s, nor back",
                      from == NO_LABEL ? "NA" : mill_label_text(&problem->grades, from),
                      to == NO_LABEL ? "NA" : mill_label_text(&problem->grades, to));
}

/* Only changeovers within a period, or from the one before, can happen. */
static bool require_costs(const struct grade_problem *problem, const struct table *table,
                          struct error *error)
{
    for (int i = 0; i < problem->period_count; i++) {
        const struct grade_period *period = &problem->periods[i];
        int end = period->first + period->count;

        for (int to = period->first; to < end; to++) {
            int grade = problem->campaigns[to].grade;

            if (i == 0 && !require_cost(problem, table, problem->first, grade, error))
                return false;
            for (int from = i > 0 ? period[-1].first : 0; from < end; from++)
                if (!require_cost(problem, table, problem->campaigns[from].grade, grade, error))
                    return false;
        }
    }
    return true;
}

static bool read_costs(struct grade_problem *problem, const struct table *table,
                       struct error *error)
{
    int count = problem->grades.names.count;
    struct labels named = {0};
    bool ok = true;

    problem->kind = COST_FROM_TABLE;
    for (int i = 0; i < count * count; i++)
        problem->costs[i] = i / count == i % count ? 0 : NAN;
    for (int row = 0; ok && row < table->row_count; row++)
        ok = read_changeover(problem, table, row, &named, error);
    for (int i = 0; i < count * count; i++)
        if (isnan(problem->costs[i]))
            problem->costs[i] = problem->costs[i % count * count + i / count];
    mill_labels_free(&named);
    return ok && require_costs(problem, table, error);
}

bool mill_grades_read_costs(struct grade_problem *problem, const struct grade_options *options,
                            struct error *error)
{
    problem->first =
        options->first ? mill_label_of_text(&problem->grades, options->first) : NO_GRADE;
    size_t count = (size_t)problem->grades.names.count;
    problem->costs = allocate(count * count, sizeof *problem->costs);
    if (options->changeover)
        return read_costs(problem, options->changeover, error);
    set_default_costs(problem);
    if (options->first && problem->kind == COST_OF_STEP && problem->campaign_count > 0 &&
        isnan(mill_label_number(&problem->grades, problem->first)))
        return fail(error, STATUS_BAD_INPUT,
                    "--first: \"%.60s\" is not a number, as the grades are", options->first);
    return true;
}
