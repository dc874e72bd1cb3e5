#include "mill/stream.h"

#include "core/memory.h"

static const struct role stream_roles[] = {
    [STREAM_ORDER] = {"order", "order_id order_no order_number id name", 0},
    [STREAM_GRADE] = {"grade", NULL, ROLE_NUMBER},
    [STREAM_DIAMETER] = {"diameter", NULL, ROLE_NUMBER},
    [STREAM_WIDTH] = {"width", "length", ROLE_NUMBER},
    [STREAM_DUE] = {"due", "due_date", 0},
    [STREAM_TONNES] = {"tonnes", NULL, ROLE_NUMBER},
    [STREAM_BOOK_QUANTITY] = {"input_quantity", NULL, ROLE_NUMBER},
    [STREAM_CODES] = {"codes", NULL, 0},
    [STREAM_PRIORITY] = {"priority", NULL, ROLE_NUMBER},
    [STREAM_PRODUCED] = {"produced", NULL, ROLE_NUMBER},
    [STREAM_ROLL_TONNES] = {"roll_tonnes", NULL, ROLE_NUMBER},
    [STREAM_HOLDING_COST] = {"holding_cost", NULL, ROLE_NUMBER},
    [STREAM_PERIOD] = {"period", NULL, ROLE_NUMBER},
    [STREAM_QUANTITY] = {"quantity", "qty", ROLE_NUMBER},
    [STREAM_MIN] = {"min", NULL, ROLE_NUMBER},
    [STREAM_MAX] = {"max", NULL, ROLE_NUMBER},
    [STREAM_ORDERED] = {"ordered", NULL, ROLE_NUMBER},
    [STREAM_DUE_PERIOD] = {"due_period", NULL, ROLE_NUMBER},
    [STREAM_BOOK_LINE] = {"book_line", NULL, ROLE_NUMBER},
    [STREAM_ORDERED_MIN] = {"ordered_min", NULL, ROLE_NUMBER},
    [STREAM_PLANNED_TONNES] = {"planned_tonnes", NULL, ROLE_NUMBER},
    [STREAM_PERIOD_START] = {"period_start", NULL, 0},
    [STREAM_PERIOD_END] = {"period_end", NULL, 0},
    [STREAM_CAMPAIGN] = {"campaign", NULL, ROLE_NUMBER},
    [STREAM_PATTERN] = {"pattern", NULL, ROLE_NUMBER},
    [STREAM_RUNS] = {"runs", NULL, ROLE_NUMBER},
    [STREAM_STOCK_WIDTH] = {"stock_width", NULL, ROLE_NUMBER},
    [STREAM_LAYOUT] = {"layout", NULL, 0},
    [STREAM_CUT] = {"cut", NULL, ROLE_NUMBER},
    [STREAM_ROW] = {"row", NULL, ROLE_NUMBER},
    [STREAM_TRIM] = {"trim", NULL, ROLE_NUMBER},
    [STREAM_REMNANT] = {"remnant", NULL, ROLE_NUMBER},
    [STREAM_KERF] = {"kerf", NULL, ROLE_NUMBER},
    [STREAM_PLANNED_PERIOD] = {"planned_period", NULL, ROLE_NUMBER},
    [STREAM_PLANNED_DIAMETER] = {"planned_diameter", NULL, ROLE_NUMBER},
    [STREAM_STEP] = {"step", NULL, ROLE_NUMBER},
    [STREAM_KNIFE_MOVES] = {"knife_moves", NULL, ROLE_NUMBER},
};

const struct table_form mill_stream_form = {stream_roles, COUNT_OF(stream_roles),
                                            .may_be_empty = true};

int mill_stream_role_named(const char *name)
{
    for (int role = 0; role < mill_stream_form.role_count; role++)
        if (strcmp(stream_roles[role].name, name) == 0)
            return role;
    return -1;
}

bool mill_stream_require(const struct table *table, enum stream_role role, const char *source,
                         struct error *error)
{
    return table_has(table, role) ||
           table_fail(table, -1, -1, error, "there is no column %s; the input should be %s",
                      stream_roles[role].name, source);
}

bool mill_stream_period(const struct table *table, int row, int column, int *period,
                        struct error *error)
{
    int64_t number = *period;

    if (column >= 0 && !table_integer(table, row, column, 0, INT_MAX - 1, &number, error))
        return false;
    *period = (int)number;
    return true;
}

void mill_put_group_columns(struct sheet *sheet, const struct cuts *cuts)
{
    for (int i = 0; i < cuts->group_column_count; i++) {
        const struct column *about = &cuts->table->columns[cuts->group_columns[i]];

        sheet_insert_column(sheet, i,
                            about->role >= 0 ? stream_roles[about->role].name : about->name);
    }
}

void mill_put_group_cells(struct sheet *sheet, const struct cuts *cuts, int group)
{
    for (int i = 0; i < cuts->group_column_count; i++)
        sheet_input_cell(sheet, cuts->table, cuts->groups[group].row, cuts->group_columns[i]);
}
