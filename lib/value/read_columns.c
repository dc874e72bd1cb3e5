/* Which columns name the alternatives, which rank them, and which are criteria. */
#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "value/read.h"

bool uta_select_columns(const struct table *table, const char *list, const char *option,
                        struct uta_columns *columns, struct error *error)
{
    return !list || table_select(table, list, option, &columns->at, &columns->count, error);
}

static bool claim(struct uta_problem *problem, const char *list, const char *option,
                  struct uta_columns *columns, struct error *error)
{
    if (!uta_select_columns(problem->table, list, option, columns, error))
        return false;
    for (int i = 0; i < columns->count; i++) {
        if (problem->used[columns->at[i]])
            return table_fail(problem->table, -1, columns->at[i], error,
                              "it has another use than %s", option);
        problem->used[columns->at[i]] = true;
    }
    return true;
}

static bool claim_evidence(struct uta_problem *problem, struct uta_layout *layout,
                           struct error *error)
{
    const struct uta_options *options = problem->options;
    bool has_other = options->prefer.count > 0 || options->score || options->class_columns ||
                     options->weights || table_find(problem->table, "rank") < 0;

    return claim(problem, options->rank || has_other ? options->rank : "rank", "--rank",
                 &layout->ranks, error) &&
           claim(problem, options->score, "--score", &layout->scores, error) &&
           claim(problem, options->class_columns, "--class", &layout->classes, error);
}

/* From several columns, as in "future/plan". */
static bool join_names(struct uta_problem *problem, const struct uta_columns *columns,
                       struct error *error)
{
    const struct table *table = problem->table;
    struct buffer name = {0};
    bool ok = true;

    for (int row = 0; ok && row < table->row_count; row++) {
        buffer_clear(&name);
        for (int i = 0; i < columns->count; i++)
            buffer_printf(&name, "%s%s", i ? "/" : "", table_text(table, row, columns->at[i]));
        int first = names_add(&problem->names, buffer_text(&name));
        ok = first == row ||
             table_fail(table, row, columns->at[0], error, "\"%.60s\" is also on line %u",
                        name.data, table->lines[first]);
    }
    buffer_free(&name);
    return ok;
}

static bool read_names(struct uta_problem *problem, struct error *error)
{
    struct uta_columns columns = {0};
    bool ok = claim(problem, problem->options->id, "--id", &columns, error);
    int column =
        ok && columns.count > 0 ? columns.at[0] : table_find(problem->table, "alternative");

    if (column < 0 || (columns.count == 0 && problem->used[column]))
        column = 0;
    while (columns.count == 0 && column + 1 < problem->table->column_count && problem->used[column])
        column++;
    problem->used[column] = true;
    if (ok && columns.count > 1) {
        ok = join_names(problem, &columns, error);
    } else if (ok && !table_unique_names(problem->table, column, &problem->names, error)) {
        error_append(error, "%s",
                     columns.count ? "" : "; if other columns have the names, use --id");
        ok = false;
    }
    free(columns.at);
    return ok;
}

/* The column that each row of a side table is about. */
static bool match_rows(const struct table *table, const struct table *side, int role, int **columns,
                       struct error *error)
{
    *columns = allocate(side ? (size_t)side->row_count : 0, sizeof **columns);
    for (int row = 0; side && row < side->row_count; row++) {
        const char *name = table_text(side, row, table_role(side, role));
        struct hint hint = hint_for(name);

        if (((*columns)[row] = table_find(table, name)) >= 0)
            continue;
        table_error(side, row, table_role(side, role), error, "%s has no column \"%.60s\"",
                    table->source.name, name);
        for (int column = 0; column < table->column_count; column++)
            hint_offer(&hint, table->columns[column].title);
        if (!hint_append(&hint, "", error) && strcmp(name, MACBETH_NAMELESS) == 0)
            error_append(error, "; tell macbeth the criterion with --name");
        return false;
    }
    return true;
}

static void add_criterion(struct uta_problem *problem, int column)
{
    problem->used[column] = true;
    problem->criteria[problem->criterion_count++] =
        (struct uta_criterion){.name = problem->table->columns[column].title, .column = column};
}

/* Those of --criteria, or of --weights, where one comes once for each stakeholder. */
static bool add_listed(struct uta_problem *problem, struct uta_layout *layout,
                       const struct table *side, int role, struct error *error)
{
    bool is_list = side == problem->options->criteria;
    bool *reserved = duplicate(problem->used, (size_t)problem->table->column_count, sizeof(bool));
    int *columns;
    bool ok = match_rows(problem->table, side, role, &columns, error);

    for (int row = 0; ok && row < side->row_count; row++) {
        int column = columns[row];

        if (reserved[column] || (is_list && problem->used[column]))
            ok = table_fail(side, row, table_role(side, role), error, "%.60s %s",
                            problem->table->columns[column].title,
                            reserved[column] ? "names or ranks the alternatives"
                                             : "is listed twice");
        else if (!problem->used[column])
            add_criterion(problem, column);
        if (is_list)
            layout->criteria_rows[column] = row;
    }
    free(columns);
    free(reserved);
    return ok;
}

bool uta_has_scale(const struct uta_problem *problem, const struct uta_layout *layout, int column)
{
    const struct table *scales = problem->options->scales;

    for (int row = 0; scales && row < scales->row_count; row++)
        if (layout->scale_columns[row] == column)
            return true;
    return false;
}

static bool has_figures(const struct uta_problem *problem, int column)
{
    for (int row = 0; row < problem->table->row_count; row++)
        if (is_number(table_text(problem->table, row, column)))
            return true;
    return false;
}

bool uta_columns_have(const struct uta_columns *columns, int column)
{
    for (int i = 0; i < columns->count; i++)
        if (columns->at[i] == column)
            return true;
    return false;
}

static void add_the_rest(struct uta_problem *problem, const struct uta_layout *layout,
                         const struct uta_columns *ignored)
{
    const struct table *table = problem->table;
    int rank = table_find(table, "rank");

    for (int column = 0; column < table->column_count; column++) {
        if (problem->used[column] || column == rank || uta_columns_have(ignored, column))
            continue;
        if (uta_has_scale(problem, layout, column) || has_figures(problem, column))
            add_criterion(problem, column);
        else
            log_warning("column \"%.60s\" has no numbers and is passed over; give its levels with "
                        "--scales, or name it in --ignore",
                        table->columns[column].title);
    }
}

static bool list_criteria(struct uta_problem *problem, struct uta_layout *layout,
                          const struct uta_columns *ignored, struct error *error)
{
    const struct uta_options *options = problem->options;
    const struct table *table = problem->table,
                       *side = options->criteria ? options->criteria : options->weights;

    if (!side)
        add_the_rest(problem, layout, ignored);
    else if (!add_listed(problem, layout, side,
                         options->criteria ? CRITERIA_NAME : WEIGHTS_CRITERION, error))
        return false;
    for (int j = 0; j < problem->criterion_count; j++)
        if (uta_columns_have(ignored, problem->criteria[j].column))
            return table_fail(table, -1, problem->criteria[j].column, error,
                              "it is in --ignore, but listed as a criterion");
    return problem->criterion_count > 0 ||
           table_fail(table, -1, -1, error, "no column is left to be a criterion");
}

bool uta_read_columns(struct uta_problem *problem, struct uta_layout *layout, struct error *error)
{
    const struct uta_options *options = problem->options;
    const struct table *table = problem->table;
    size_t count = (size_t)table->column_count;
    struct uta_columns ignored = {0};

    problem->criteria = allocate(count, sizeof *problem->criteria);
    layout->criteria_rows = memset(allocate(count, sizeof(int)), -1, count * sizeof(int));
    bool ok =
        claim_evidence(problem, layout, error) && read_names(problem, error) &&
        uta_select_columns(table, options->ignore, "--ignore", &ignored, error) &&
        match_rows(table, options->scales, SCALES_CRITERION, &layout->scale_columns, error) &&
        match_rows(table, options->weights, WEIGHTS_CRITERION, &layout->weight_columns, error) &&
        list_criteria(problem, layout, &ignored, error);
    free(ignored.at);
    return ok;
}

void uta_layout_free(struct uta_layout *layout)
{
    free(layout->ranks.at);
    free(layout->scores.at);
    free(layout->classes.at);
    free(layout->criteria_rows);
    free(layout->scale_columns);
    free(layout->weight_columns);
}
