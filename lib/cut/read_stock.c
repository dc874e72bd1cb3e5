/* The stock that each group may be cut from. */
#include "core/log.h"
#include "core/memory.h"
#include "cut/read.h"

/* In the largest unit that divides all costs: the bound needs the other bits for its prices. */
#define MAX_COST 1000000000

enum {
    STOCK_WIDTH,
    STOCK_AVAILABLE,
    STOCK_COST
};

static const struct role stock_roles[] = {
    [STOCK_WIDTH] = {"width", "length stock_width stock_length size", ROLE_REQUIRED | ROLE_NUMBER},
    [STOCK_AVAILABLE] = {"available", "quantity qty count supply in_stock on_hand", ROLE_NUMBER},
    [STOCK_COST] = {"cost", "price", ROLE_NUMBER},
};

const struct table_form cut_stock_form = {stock_roles, COUNT_OF(stock_roles), .positional = 3,
                                          .fractions = true};

static int add_stock(struct cut_problem *problem, struct fraction width, int table_row)
{
    PUSH(problem->stocks, problem->stock_count, problem->stock_capacity) = (struct cut_stock){
        .exact_width = width, .cost = 1, .available = UNLIMITED, .table_row = table_row};
    return problem->stock_count - 1;
}

static bool read_stock_row(struct cut_problem *problem, const struct table *list, int row,
                           struct error *error)
{
    int available = table_role(list, STOCK_AVAILABLE);
    struct fraction width;

    if (!cut_read_width(list, row, table_role(list, STOCK_WIDTH), &width, error))
        return false;
    add_stock(problem, width, row);
    return table_missing(list, row, available) ||
           strcmp(table_text(list, row, available), "inf") == 0 ||
           table_integer(list, row, available, 0, CUT_MAX_QUANTITY, &problem->stocks[row].available,
                         error);
}

static bool scale_costs(struct cut_problem *problem, const struct table *list,
                        const struct fraction *costs, struct error *error)
{
    int64_t scale = 1, divisor = 0;
    int row = 0;

    while (row < list->row_count && fraction_widen_scale(costs[row], &scale, MAX_COST))
        row++;
    for (int k = 0; row == list->row_count && k < list->row_count; k++) {
        if (fraction_value(costs[k]) > MAX_COST)
            row = k;
        else
            divisor = greatest_divisor(divisor, fraction_scaled(costs[k], scale));
    }
    for (int k = 0; row == list->row_count && k < list->row_count; k++)
        if ((problem->stocks[k].cost = fraction_scaled(costs[k], scale) / larger(1, divisor)) >
            MAX_COST)
            row = k;
    problem->cost_unit = (double)larger(1, divisor) / (double)scale;
    return row == list->row_count || table_fail(list, row, table_role(list, STOCK_COST), error,
                                                "the costs need more than 9 digits; round them");
}

static bool read_costs(struct cut_problem *problem, const struct table *list, struct error *error)
{
    int column = table_role(list, STOCK_COST);

    for (int row = 0; row < list->row_count; row++)
        problem->has_costs |= !table_missing(list, row, column);
    if (!problem->has_costs)
        return true;
    struct fraction *costs = allocate((size_t)list->row_count, sizeof *costs);
    bool ok = true;
    for (int row = 0; ok && row < list->row_count; row++)
        ok = table_exact(list, row, column, &costs[row], error) &&
             (costs[row].numerator >= 0 ||
              table_fail(list, row, column, error, "a cost is negative"));
    ok = ok && scale_costs(problem, list, costs, error);
    free(costs);
    return ok;
}

/* A stock list by material is of no use to rows that are not grouped by material. */
static void warn_of_idle_columns(const struct cut_problem *problem, const struct table *list,
                                 const int *key_columns)
{
    for (int column = 0; list->has_header && column < list->column_count; column++) {
        const char *name = list->columns[column].name;
        bool used = list->columns[column].role >= 0;

        for (int k = 0; k < problem->key_names.count; k++)
            used |= key_columns[k] == column;
        if (!used && problem->key_columns && table_find(problem->table, name) >= 0)
            log_warning(
                "%s: column %s is in the orders too, but is not matched; say --by %s for that",
                list->source.name, name, name);
    }
}

static void deal_listed_stocks(struct cut_problem *problem, const struct table *list)
{
    int *key_columns = cut_key_columns_in(problem, list);

    warn_of_idle_columns(problem, list, key_columns);
    for (int g = 0; g < problem->group_count; g++)
        problem->groups[g].stocks = allocate((size_t)list->row_count, sizeof(int));
    for (int row = 0; row < list->row_count; row++) {
        char **keys = cut_keys_of_row(problem, list, row, key_columns);

        for (int g = 0; g < problem->group_count; g++) {
            struct cut_group *group = &problem->groups[g];

            if (cut_keys_match(problem, group, keys) &&
                (!fraction_given(group->stock_width) ||
                 fraction_compare(group->stock_width, problem->stocks[row].exact_width) == 0))
                group->stocks[group->stock_count++] = row;
        }
        cut_free_keys(problem, keys);
    }
    free(key_columns);
}

static void deal_plain_stocks(struct cut_problem *problem)
{
    struct fraction usual = problem->options->machine.width;

    if (fraction_given(usual))
        add_stock(problem, usual, -1);
    for (int g = 0; g < problem->group_count; g++) {
        struct cut_group *group = &problem->groups[g];

        group->stocks = allocate(1, sizeof *group->stocks);
        group->stock_count = fraction_given(usual) || fraction_given(group->stock_width);
        if (fraction_given(group->stock_width))
            group->stocks[0] = add_stock(problem, group->stock_width, -1);
    }
}

static bool fail_without_stock(const struct cut_problem *problem, const struct cut_group *group,
                               struct error *error)
{
    const struct table *list = problem->options->machine.stock;
    struct buffer name = {0};

    cut_describe_group(problem, group, &name);
    table_error(problem->table, problem->rows[group->rows[0]].table_row, -1, error, "%s",
                list ? list->source.name : "how wide is the stock? Give --width or --stock");
    if (list)
        error_append(error, " has no stock for this row%s%s", name.length ? ", of " : "",
                     buffer_text(&name));
    buffer_free(&name);
    return false;
}

bool cut_read_stocks(struct cut_problem *problem, struct error *error)
{
    const struct table *list = problem->options->machine.stock;

    problem->cost_unit = 1;
    for (int row = 0; list && row < list->row_count; row++)
        if (!read_stock_row(problem, list, row, error))
            return false;
    if (list && !read_costs(problem, list, error))
        return false;
    if (list)
        deal_listed_stocks(problem, list);
    else
        deal_plain_stocks(problem);
    if (problem->stock_count == 0 && problem->row_count > 0 &&
        !table_has(problem->table, CUT_STOCK_WIDTH))
        return fail(error, STATUS_BAD_INPUT, "how wide is the stock? Give --width or --stock");
    for (int g = 0; g < problem->group_count; g++)
        if (problem->groups[g].row_count > 0 && problem->groups[g].stock_count == 0)
            return fail_without_stock(problem, &problem->groups[g], error);
    return true;
}
