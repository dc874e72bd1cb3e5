#include "core/memory.h"
#include "core/sort.h"
#include "cut/cut.h"
#include "cut/layout.h"

int64_t cut_pattern_trim(const struct cut_problem *problem, const struct cut_pattern *pattern)
{
    int64_t trim = problem->stocks[pattern->stock].width - pattern->remnant;

    for (int i = 0; i < pattern->count; i++)
        trim -= i == pattern->defect ? 0 : pattern->widths[i];
    return trim;
}

static void add_group_columns(const struct cut_problem *problem, struct sheet *sheet)
{
    int named = sheet->column_count;

    for (int k = 0; k < problem->key_names.count; k++)
        sheet_insert_column(sheet, sheet->column_count - named, problem->key_names.at[k]);
}

static void put_group(const struct cut_problem *problem, int group, struct sheet *sheet)
{
    for (int k = 0; k < problem->key_names.count; k++)
        sheet_input_cell(sheet, problem->table, problem->groups[group].first_row,
                         problem->key_columns[k]);
}

static void put_width(const struct cut_problem *problem, int64_t width, struct sheet *sheet)
{
    sheet_fraction(sheet, fraction_of(width, problem->scale));
}

/* The input's columns, less those of the group and of the roles shown already. */
static void carry_columns(const struct cut_problem *problem, uint64_t shown, struct sheet *sheet)
{
    const struct table *table = problem->table;
    bool *used = allocate((size_t)table->column_count, sizeof *used);

    for (int column = 0; column < table->column_count; column++)
        used[column] =
            table->columns[column].role >= 0 && shown & ROLE_BIT(table->columns[column].role);
    for (int k = 0; k < problem->key_names.count; k++)
        used[problem->key_columns[k]] = true;
    sheet_carry_columns(sheet, table, used);
    free(used);
}

static void put_pattern(const struct cut_problem *problem, const struct cut_pattern *pattern,
                        int number, struct sheet *sheet)
{
    struct cut_layout layout = {allocate((size_t)pattern->count, sizeof(struct fraction)),
                                pattern->count, pattern->defect};
    struct buffer text = {0};

    for (int i = 0; i < pattern->count; i++)
        layout.widths[i] = fraction_of(pattern->widths[i], problem->scale);
    cut_layout_write(&layout, &text);
    sheet_integer(sheet, number);
    sheet_integer(sheet, pattern->runs);
    put_width(problem, problem->stocks[pattern->stock].width, sheet);
    sheet_text(sheet, buffer_text(&text));
    buffer_free(&text);
    cut_layout_free(&layout);
}

static void fill_patterns(const void *result, struct sheet *sheet)
{
    const struct cut_plan *plan = result;
    const struct cut_problem *problem = plan->problem;

    add_group_columns(problem, sheet);
    for (int g = 0, number = 1; g < plan->group_count; g++) {
        for (int p = 0; p < plan->groups[g].pattern_count; p++) {
            const struct cut_pattern *pattern = &plan->groups[g].patterns[p];

            put_group(problem, g, sheet);
            put_pattern(problem, pattern, number++, sheet);
            put_width(problem, cut_pattern_trim(problem, pattern), sheet);
            put_width(problem, pattern->remnant, sheet);
        }
    }
}

/* Under --pull-ahead, the column of a group key that an early roll may not share; or -1. */
static int planned_column(const struct cut_problem *problem, enum cut_role role)
{
    bool is_key = problem->options->pull_ahead >= 0 &&
                  names_find(&problem->key_names, cut_form.roles[role].name) >= 0;

    return is_key ? table_role(problem->table, role) : -1;
}

/* Ours keep their names: an input column that has one of them is the one to give way. */
static void add_cuts_columns(const struct cut_problem *problem, struct sheet *sheet)
{
    add_group_columns(problem, sheet);
    int named = sheet->column_count;
    sheet_add_columns(sheet, "row trim remnant");
    if (problem->rules.kerf > 0)
        sheet_add_columns(sheet, "kerf");
    if (planned_column(problem, CUT_PERIOD) >= 0)
        sheet_add_columns(sheet, "planned_period");
    if (planned_column(problem, CUT_DIAMETER) >= 0)
        sheet_add_columns(sheet, "planned_diameter");
    int added = sheet->column_count - named;
    carry_columns(problem, ROLE_BIT(CUT_WIDTH), sheet);
    while (added-- > 0)
        sheet_move_column_to_end(sheet, named);
}

/* A NULL pattern is pattern 0. */
static void put_cut(const struct cut_problem *problem, const struct cut_pattern *pattern,
                    struct cut_share share, struct sheet *sheet)
{
    put_width(problem, problem->rows[share.row].width, sheet);
    sheet_integer(sheet, share.pieces);
    sheet_carried_cells(sheet, share.row);
    sheet_integer(sheet, share.row + 1);
    put_width(problem, pattern ? cut_pattern_trim(problem, pattern) : 0, sheet);
    put_width(problem, pattern ? pattern->remnant : 0, sheet);
    if (problem->rules.kerf > 0)
        put_width(problem, problem->rules.kerf, sheet);
    if (planned_column(problem, CUT_PERIOD) >= 0)
        sheet_input_cell(sheet, problem->table, share.row, planned_column(problem, CUT_PERIOD));
    if (planned_column(problem, CUT_DIAMETER) >= 0)
        sheet_input_cell(sheet, problem->table, share.row, planned_column(problem, CUT_DIAMETER));
}

static void put_uncut(const struct cut_problem *problem, int row, struct sheet *sheet)
{
    put_group(problem, problem->rows[row].group, sheet);
    sheet_integer(sheet, 0);
    sheet_integer(sheet, 0);
    sheet_missing(sheet);
    sheet_missing(sheet);
    put_cut(problem, NULL, (struct cut_share){row, 0}, sheet);
}

static int by_group(const void *context, int a, int b)
{
    const struct cut_row *rows = context;

    return COMPARE(rows[a].group, rows[b].group);
}

static void fill_cuts(const void *result, struct sheet *sheet)
{
    const struct cut_plan *plan = result;
    const struct cut_problem *problem = plan->problem;
    int *rows = sorted_indices((size_t)problem->row_count, by_group, problem->rows);

    add_cuts_columns(problem, sheet);
    for (int g = 0, number = 1, at = 0; g < plan->group_count; g++) {
        for (int p = 0; p < plan->groups[g].pattern_count; p++, number++) {
            const struct cut_pattern *pattern = &plan->groups[g].patterns[p];

            for (int s = 0; s < pattern->share_count; s++) {
                put_group(problem, g, sheet);
                put_pattern(problem, pattern, number, sheet);
                put_cut(problem, pattern, pattern->shares[s], sheet);
            }
        }
        for (; at < problem->row_count && problem->rows[rows[at]].group == g; at++)
            if (plan->cut[rows[at]] == 0)
                put_uncut(problem, rows[at], sheet);
    }
    free(rows);
}

static void fill_items(const void *result, struct sheet *sheet)
{
    const struct cut_plan *plan = result;
    const struct cut_problem *problem = plan->problem;

    add_group_columns(problem, sheet);
    carry_columns(problem,
                  ROLE_BIT(CUT_WIDTH) | ROLE_BIT(CUT_QUANTITY) | ROLE_BIT(CUT_MIN) |
                      ROLE_BIT(CUT_MAX),
                  sheet);
    for (int r = 0; r < problem->row_count; r++) {
        const struct cut_row *row = &problem->rows[r];

        if (row->from_stock)
            continue;
        put_group(problem, row->group, sheet);
        put_width(problem, row->width, sheet);
        sheet_integer(sheet, row->quantity);
        sheet_integer(sheet, row->min);
        sheet_integer(sheet, row->max);
        sheet_integer(sheet, plan->cut[r]);
        sheet_carried_cells(sheet, r);
    }
}

static void put_totals(const struct cut_problem *problem, const struct cut_group_plan *result,
                       struct sheet *sheet)
{
    int64_t runs = 0, pieces = 0;
    int128 trim = 0, width = 0, cost = 0;

    for (int p = 0; p < result->pattern_count; p++) {
        const struct cut_pattern *pattern = &result->patterns[p];

        runs += pattern->runs;
        pieces += pattern->runs * (pattern->count - (pattern->defect >= 0));
        trim += (int128)pattern->runs * cut_pattern_trim(problem, pattern);
        width += (int128)pattern->runs * problem->stocks[pattern->stock].width;
        cost += (int128)pattern->runs * problem->stocks[pattern->stock].cost;
    }
    sheet_integer(sheet, runs);
    sheet_number(sheet, (double)result->lower_bound * problem->cost_unit);
    sheet_number(sheet, result->lp_bound * problem->cost_unit);
    sheet_integer(sheet, result->pattern_count);
    sheet_integer(sheet, pieces);
    sheet_number(sheet, (double)trim / (double)problem->scale);
    sheet_number(sheet, width > 0 ? 100 * (double)trim / (double)width : 0);
    sheet_number(sheet, (double)cost * problem->cost_unit);
}

static void fill_summary(const void *result, struct sheet *sheet)
{
    static const char *const statuses[] = {"unknown", "infeasible", "feasible", "optimal"};
    const struct cut_plan *plan = result;
    const struct cut_problem *problem = plan->problem;
    int totals = sheet->column_count - 1;
    bool has_own_widths = table_has(problem->table, CUT_STOCK_WIDTH);

    add_group_columns(problem, sheet);
    if (has_own_widths)
        sheet_add_columns(sheet, "stock_width");
    for (int g = 0; g < plan->group_count; g++) {
        if (problem->groups[g].row_count == 0)
            continue;
        put_group(problem, g, sheet);
        sheet_text(sheet, statuses[plan->groups[g].status]);
        if (!plan->groups[g].failure)
            put_totals(problem, &plan->groups[g], sheet);
        for (int i = 0; plan->groups[g].failure && i < totals; i++)
            sheet_missing(sheet);
        if (has_own_widths)
            sheet_fraction(sheet, problem->groups[g].stock_width);
    }
}

const struct result_table cut_tables[] = {
    {"cuts", "pattern runs stock_width layout width cut", fill_cuts},
    {"patterns", "pattern runs stock_width layout trim remnant", fill_patterns},
    {"items", "width quantity min max cut", fill_items},
    {"summary", "status stock_used lower_bound lp_bound patterns pieces trim trim_percent cost",
     fill_summary, RESULT_DIAGNOSTIC},
    {0},
};
