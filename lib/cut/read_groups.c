/* Which rows are cut together, and which rows of a side table apply to them. */
#include "core/memory.h"
#include "cut/read.h"

#define MAX_PERIOD 1000000000

/* A group cell as a key: 150 and 150.0 are one, 007 and 7 are two. The caller frees it. */
static char *key_of(const struct table *table, int row, int column)
{
    const char *text = table_text(table, row, column);
    bool is_code = text[0] == '0' && text[1] >= '0' && text[1] <= '9';
    char number[FRACTION_TEXT_SIZE];
    struct fraction value;
    struct error ignored;

    if (!*text || strcmp(text, "NA") == 0)
        return duplicate_text("");
    if (!is_code && !strpbrk(text, "eE/") && table_exact(table, row, column, &value, &ignored))
        return duplicate_text(fraction_text(value, number));
    return duplicate_text(text);
}

char **cut_keys_of_row(const struct cut_problem *problem, const struct table *table, int row,
                       const int *columns)
{
    char **keys = allocate((size_t)problem->key_names.count, sizeof *keys);

    for (int k = 0; k < problem->key_names.count; k++)
        keys[k] = key_of(table, row, columns[k]);
    return keys;
}

void cut_free_keys(const struct cut_problem *problem, char **keys)
{
    for (int k = 0; k < problem->key_names.count; k++)
        free(keys[k]);
    free(keys);
}

int *cut_key_columns_in(const struct cut_problem *problem, const struct table *table)
{
    int *columns = allocate((size_t)problem->key_names.count, sizeof *columns);

    for (int k = 0; k < problem->key_names.count; k++) {
        int column = table->has_header ? table_find(table, problem->key_names.at[k]) : -1;

        if (column < 0 && table->has_header && problem->key_columns &&
            *problem->table->columns[problem->key_columns[k]].title)
            column = table_find(table, problem->table->columns[problem->key_columns[k]].title);
        columns[k] = column >= 0 && table->columns[column].role < 0 ? column : -1;
    }
    return columns;
}

bool cut_keys_match(const struct cut_problem *problem, const struct cut_group *group,
                    char *const *keys)
{
    for (int k = 0; k < problem->key_names.count; k++)
        if (*keys[k] && strcmp(keys[k], group->keys[k]) != 0)
            return false;
    return true;
}

void cut_describe_group(const struct cut_problem *problem, const struct cut_group *group,
                        struct buffer *text)
{
    for (int k = 0; k < problem->key_names.count; k++)
        if (*group->keys[k])
            buffer_printf(text, "%s%s %s", text->length ? ", " : "", problem->key_names.at[k],
                          group->keys[k]);
}

int cut_add_group(struct cut_problem *problem, char **keys, int first_row)
{
    PUSH(problem->groups, problem->group_count, problem->group_capacity) =
        (struct cut_group){.keys = keys, .first_row = first_row};
    return problem->group_count - 1;
}

void cut_join_group(struct cut_problem *problem, int row, int group)
{
    struct cut_group *joined = &problem->groups[group];

    problem->rows[row].group = group;
    if (!problem->rows[row].from_stock)
        PUSH(joined->rows, joined->row_count, joined->row_capacity) = row;
}

static bool choose_keys(struct cut_problem *problem, struct error *error)
{
    const struct table *table = problem->table;
    const char *by = problem->options->by;
    int count = 0;

    if (by && (strcmp(by, "none") != 0 || table_find(table, by) >= 0)) {
        if (!table_select(table, by, "--by", &problem->key_columns, &count, error))
            return false;
    } else {
        problem->key_columns = allocate(3, sizeof *problem->key_columns);
        for (int role = CUT_PERIOD; !by && role <= CUT_DIAMETER; role++)
            if (table_has(table, role))
                problem->key_columns[count++] = table_role(table, role);
    }
    for (int k = 0, kept = 0; k < count; k++) {
        const struct column *column = &table->columns[problem->key_columns[k]];
        const char *name = column->role >= 0 ? table->form->roles[column->role].name : column->name;

        if (column->role >= CUT_WIDTH && column->role <= CUT_MAX)
            return table_fail(table, -1, problem->key_columns[k], error, "--by cannot group by it");
        /* Rows with a stock width of their own are cut apart in any case. */
        if (column->role != CUT_STOCK_WIDTH && names_add(&problem->key_names, name) == kept)
            problem->key_columns[kept++] = problem->key_columns[k];
    }
    return true;
}

/* Numbers the distinct spellings of the group, less the keys in the roles left out. */
static int number_keys(const struct cut_problem *problem, const struct cut_group *group,
                       uint64_t left_out, struct names *seen)
{
    struct buffer spelling = {0};

    for (int k = 0; k < problem->key_names.count; k++) {
        int role = problem->table->columns[problem->key_columns[k]].role;

        if (role < 0 || !(left_out & ROLE_BIT(role)))
            buffer_printf(&spelling, "%zu:%s", strlen(group->keys[k]), group->keys[k]);
    }
    buffer_printf(&spelling, "|%lld/%lld", (long long)group->stock_width.numerator,
                  (long long)group->stock_width.denominator);
    int number = names_add(seen, buffer_text(&spelling));
    buffer_free(&spelling);
    return number;
}

static bool sort_rows_into_groups(struct cut_problem *problem, struct error *error)
{
    const struct table *table = problem->table;
    int stock_width = table_role(table, CUT_STOCK_WIDTH);
    struct names seen = {0};
    bool ok = true;

    for (int row = 0; row < problem->row_count; row++) {
        struct cut_group own = {0};

        if (!table_missing(table, row, stock_width) &&
            !(ok = cut_read_width(table, row, stock_width, &own.stock_width, error)))
            break;
        own.keys = cut_keys_of_row(problem, table, row, problem->key_columns);
        int group = number_keys(problem, &own, 0, &seen);
        if (group == problem->group_count) {
            cut_add_group(problem, own.keys, row);
            problem->groups[group].stock_width = own.stock_width;
        } else {
            cut_free_keys(problem, own.keys);
        }
        cut_join_group(problem, row, group);
    }
    names_free(&seen);
    return ok;
}

static bool relate_groups(struct cut_problem *problem, struct error *error)
{
    int period = table_role(problem->table, CUT_PERIOD);
    bool by_period = period >= 0 && names_find(&problem->key_names, "period") >= 0, ok = true;
    struct names lines = {0}, kins = {0};

    if (!by_period && names_find(&problem->key_names, "diameter") < 0)
        return table_fail(problem->table, -1, -1, error,
                          "--pull-ahead needs rows in groups by period or by diameter");
    for (int g = 0; ok && g < problem->group_count; g++) {
        struct cut_group *group = &problem->groups[g];

        group->line = number_keys(problem, group, ROLE_BIT(CUT_PERIOD), &lines);
        group->kin =
            number_keys(problem, group, ROLE_BIT(CUT_PERIOD) | ROLE_BIT(CUT_DIAMETER), &kins);
        ok = !by_period || table_integer(problem->table, group->first_row, period, 0, MAX_PERIOD,
                                         &group->period, error);
    }
    names_free(&lines);
    names_free(&kins);
    return ok;
}

bool cut_read_groups(struct cut_problem *problem, struct error *error)
{
    return choose_keys(problem, error) && sort_rows_into_groups(problem, error) &&
           (problem->options->pull_ahead < 0 || relate_groups(problem, error));
}
