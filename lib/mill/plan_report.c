#include "core/log.h"
#include "core/memory.h"
#include "mill/plan.h"
#include "mill/stream.h"

#define PERIODS_IN_WARNING 12

/* A difference of large sums carries dust that twelve digits would show. */
static void put_tonnes(struct sheet *sheet, const struct plan_problem *problem, double tonnes)
{
    sheet_number(sheet, problem->weighed && isfinite(tonnes) ? to_grams(tonnes) : NAN);
}

/* Beside tonnes the book's own quantity travels too, or it could not be told from `ordered`. */
static bool travels(const struct table *table, int column)
{
    int role = table->columns[column].role;

    if (role == BOOK_QUANTITY)
        return table_has(table, BOOK_TONNES);
    return role != BOOK_ORDER && role != BOOK_GRADE && role != BOOK_DIAMETER && role != BOOK_WIDTH;
}

/* A later stage would take such a column for its own. cutstock does read a row's stock_width. */
static void make_way(char **name)
{
    int role = mill_stream_role_named(*name);
    struct buffer longer = {0};

    if (role < STREAM_CAMPAIGN || role == STREAM_STOCK_WIDTH)
        return;
    buffer_printf(&longer, "input_%s", *name);
    free(*name);
    *name = buffer_release(&longer);
}

/* Our own columns come last, but have the first claim to their names. */
static void name_production_columns(struct sheet *sheet, const struct table *table)
{
    bool *used = allocate((size_t)table->column_count, sizeof *used);
    int named = sheet->column_count;

    sheet_add_columns(sheet, "book_line ordered_min planned_tonnes period_start period_end");
    int own = sheet->column_count - named;
    for (int column = 0; column < table->column_count; column++)
        used[column] = !travels(table, column);
    sheet_carry_columns(sheet, table, used);
    char **names = duplicate(sheet->names + named, (size_t)own, sizeof *names);
    memmove(sheet->names + named, sheet->names + named + own,
            (size_t)sheet->carried_count * sizeof *names);
    memcpy(sheet->names + named + sheet->carried_count, names, (size_t)own * sizeof *names);
    for (int i = 0; i < sheet->carried_count; i++)
        make_way(&sheet->names[named + i]);
    free(names);
    free(used);
}

static void put_production_row(struct sheet *sheet, const struct plan_problem *problem,
                               const struct plan_row *row)
{
    const struct table *table = problem->book.table;
    const struct order_line *line = &problem->book.lines[row->line];

    sheet_integer(sheet, row->period);
    sheet_input_cell(sheet, table, row->line, table_role(table, BOOK_ORDER));
    mill_put_product(sheet, &problem->catalogue, line->product);
    sheet_integer(sheet, row->quantity);
    sheet_integer(sheet, row->min);
    sheet_integer(sheet, row->max);
    sheet_integer(sheet, line->ordered);
    sheet_integer(sheet, line->due.period);
    for (int i = 0; i < sheet->carried_count; i++) {
        if (sheet->carried[i] == table_role(table, BOOK_DUE))
            mill_put_due(sheet, line->due);
        else
            sheet_input_cell(sheet, table, row->line, sheet->carried[i]);
    }
    sheet_integer(sheet, row->line + 1);
    sheet_integer(sheet, line->min);
    put_tonnes(sheet, problem, (double)row->quantity * line->roll_tonnes);
    mill_put_date(sheet, mill_calendar_first_day(&problem->book.calendar, row->period));
    mill_put_date(sheet, mill_calendar_last_day(&problem->book.calendar, row->period));
}

static void fill_production(const void *context, struct sheet *sheet)
{
    const struct plan_result *result = context;

    name_production_columns(sheet, result->problem.book.table);
    for (int i = 0; i < result->plan.row_count; i++)
        put_production_row(sheet, &result->problem, &result->plan.rows[i]);
}

static void fill_periods(const void *context, struct sheet *sheet)
{
    const struct plan_result *result = context;
    const struct plan_problem *problem = &result->problem;

    for (int number = 1; number <= problem->period_count; number++) {
        const struct plan_period *period = &result->plan.periods[number];

        sheet_integer(sheet, number);
        mill_put_date(sheet, mill_calendar_first_day(&problem->book.calendar, number));
        put_tonnes(sheet, problem, problem->capacity[number]);
        put_tonnes(sheet, problem, period->produced);
        put_tonnes(sheet, problem, period->trim);
        sheet_number(sheet, to_grams(period->extra));
        put_tonnes(sheet, problem, period->stock);
    }
}

static int grade_of(const struct plan_problem *problem, const struct plan_row *row)
{
    return problem->catalogue.at[problem->book.lines[row->line].product].grade;
}

static void fill_grades(const void *context, struct sheet *sheet)
{
    const struct plan_result *result = context;
    const struct plan_problem *problem = &result->problem;
    double tonnes = 0;

    for (int i = 0; i < result->plan.row_count; i++) {
        const struct plan_row *row = &result->plan.rows[i];

        if (row->period == 0)
            continue;
        tonnes += (double)row->quantity * problem->book.lines[row->line].roll_tonnes;
        if (i + 1 < result->plan.row_count && row[1].period == row->period &&
            grade_of(problem, row + 1) == grade_of(problem, row))
            continue;
        sheet_integer(sheet, row->period);
        mill_put_label(sheet, &problem->catalogue.grades, grade_of(problem, row));
        put_tonnes(sheet, problem, tonnes);
        tonnes = 0;
    }
}

static void fill_summary(const void *context, struct sheet *sheet)
{
    const struct plan_result *result = context;
    const struct production *plan = &result->plan;

    sheet_text(sheet, plan->optimal ? "optimal" : "feasible");
    sheet_number(sheet, to_grams(plan->cost));
    sheet_number(sheet, to_grams(plan->holding));
    sheet_number(sheet, to_grams(plan->penalty));
    sheet_number(sheet, to_grams(plan->extra));
    sheet_integer(sheet, plan->rounds);
    sheet_number(sheet, to_grams(plan->profit));
    put_tonnes(sheet, &result->problem, plan->shortfall);
    sheet_number(sheet, isfinite(plan->bound) ? to_grams(plan->bound) : NAN);
}

const struct result_table mill_plan_tables[] = {
    {"production", "period order grade diameter width quantity min max ordered due_period",
     fill_production},
    {"periods", "period start capacity produced trim extra stock", fill_periods},
    {"grades", "period grade tonnes", fill_grades},
    {"summary", "status cost holding penalty extra rounds profit short lower_bound", fill_summary},
    {0},
};

void mill_plan_warn_of_extra(const struct plan_problem *problem, const struct production *plan)
{
    struct buffer list = {0};
    int count = 0;

    for (int period = 1; period <= problem->period_count; period++)
        if (plan->periods[period].extra > 0 && ++count <= PERIODS_IN_WARNING)
            buffer_printf(&list, "%s%.6g tonnes in period %d", count > 1 ? ", " : "",
                          plan->periods[period].extra, period);
    if (count > PERIODS_IN_WARNING)
        buffer_printf(&list, " and more in %d others; see --table periods",
                      count - PERIODS_IN_WARNING);
    if (count > 0)
        log_warning("the plan needs extra capacity: %s", buffer_text(&list));
    buffer_free(&list);
}
