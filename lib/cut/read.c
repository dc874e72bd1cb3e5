/* The rows to cut. */
#include "cut/read.h"

#include "core/memory.h"

/* So that no sum of quantities overflows, and each is exact as a double. */
#define MAX_TOTAL_PIECES 1000000000000000

static const struct role roles[] = {
    [CUT_WIDTH] = {"width", "length size", ROLE_REQUIRED | ROLE_NUMBER},
    [CUT_QUANTITY] = {"quantity", "qty demand count pieces pcs rolls", ROLE_REQUIRED | ROLE_NUMBER},
    [CUT_MIN] = {"min", "minimum", ROLE_NUMBER},
    [CUT_MAX] = {"max", "maximum", ROLE_NUMBER},
    [CUT_CODES] = {"codes", "code", 0},
    [CUT_STOCK_WIDTH] = {"stock_width", "stock_length", ROLE_NUMBER},
    [CUT_PERIOD] = {"period", NULL, ROLE_NUMBER},
    [CUT_GRADE] = {"grade", NULL, 0},
    [CUT_DIAMETER] = {"diameter", NULL, ROLE_NUMBER},
    [CUT_ANY_DIAMETER] = {"any_diameter", NULL, 0},
};

const struct table_form cut_form = {roles, COUNT_OF(roles), .positional = 2, .fractions = true,
                                    .may_be_empty = true};

bool cut_read_width(const struct table *table, int row, int column, struct fraction *width,
                    struct error *error)
{
    if (!table_exact(table, row, column, width, error))
        return false;
    return width->numerator > 0 ||
           table_fail(table, row, column, error, "a width must be above 0, not %s",
                      table_text(table, row, column));
}

static bool read_count(const struct table *table, int row, int role, int64_t *count,
                       struct error *error)
{
    int column = table_role(table, role);

    return table_missing(table, row, column) ||
           table_integer(table, row, column, 0, CUT_MAX_QUANTITY, count, error);
}

static bool read_quantities(const struct table *table, int at, struct fraction tolerance,
                            struct cut_row *row, struct error *error)
{
    int column = table_role(table, CUT_QUANTITY);

    row->quantity = 1;
    if (column >= 0 &&
        !table_integer(table, at, column, 0, CUT_MAX_QUANTITY, &row->quantity, error))
        return false;
    int64_t leeway = (int64_t)((int128)row->quantity * tolerance.numerator / tolerance.denominator);
    row->min = row->quantity - leeway;
    row->max = row->quantity + leeway;
    if (!read_count(table, at, CUT_MIN, &row->min, error) ||
        !read_count(table, at, CUT_MAX, &row->max, error))
        return false;
    if (row->min > row->quantity)
        return table_fail(table, at, table_role(table, CUT_MIN), error,
                          "%lld is above the quantity of %lld", (long long)row->min,
                          (long long)row->quantity);
    if (row->max < row->quantity)
        return table_fail(table, at, table_role(table, CUT_MAX), error,
                          "%lld is below the quantity of %lld", (long long)row->max,
                          (long long)row->quantity);
    return true;
}

static bool read_row(const struct cut_problem *problem, int at, struct cut_row *row,
                     struct error *error)
{
    const struct table *table = problem->table;
    int any_diameter = table_role(table, CUT_ANY_DIAMETER);
    double period;

    row->table_row = at;
    row->from_stock = number_read(table_text(table, at, table_role(table, CUT_PERIOD)), MARK_POINT,
                                  &period) == NUMBER_OK &&
                      period == 0;
    return cut_read_width(table, at, problem->width_column, &row->exact_width, error) &&
           read_quantities(table, at, problem->options->tolerance, row, error) &&
           (problem->options->pull_ahead < 0 || table_missing(table, at, any_diameter) ||
            table_flag(table, at, any_diameter, &row->any_diameter, error));
}

bool cut_read(const struct table *table, const struct cut_options *options,
              struct cut_problem *problem, struct error *error)
{
    int64_t total = 0;

    *problem = (struct cut_problem){
        .options = options,
        .table = table,
        .width_column = table_role(table, CUT_WIDTH),
        .rows = allocate((size_t)table->row_count, sizeof *problem->rows),
        .row_count = table->row_count,
    };
    for (int at = 0; at < table->row_count; at++) {
        if (!read_row(problem, at, &problem->rows[at], error))
            return false;
        if ((total += problem->rows[at].max) > MAX_TOTAL_PIECES)
            return table_fail(table, at, table_role(table, CUT_QUANTITY), error,
                              "the quantities add up to more than the limit of 10^15");
    }
    return cut_read_groups(problem, error) &&
           cut_read_machine(problem, table_role(table, CUT_CODES), error) &&
           cut_read_fixed(problem, error);
}

void cut_problem_free(struct cut_problem *problem)
{
    for (int g = 0; g < problem->group_count; g++) {
        struct cut_group *group = &problem->groups[g];

        for (int i = 0; i < group->fixed_count; i++)
            free(group->fixed[i].widths);
        cut_free_keys(problem, group->keys);
        free(group->rows);
        free(group->stocks);
        free(group->fixed);
    }
    cut_code_rules_free(&problem->codes);
    names_free(&problem->key_names);
    free(problem->key_columns);
    free(problem->clashes);
    free(problem->rows);
    free(problem->groups);
    free(problem->stocks);
    *problem = (struct cut_problem){0};
}
