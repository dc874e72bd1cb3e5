#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/assign.h"

#define INPUT_PREFIX "input_"

enum standing {
    MET,
    SHORT,
    LATE,
    OPEN,
    STANDINGS
};

static const char *const standing_names[] = {"met", "short", "late", "open"};

static void put_position(struct sheet *sheet, const struct assign_result *result, size_t number,
                         int position)
{
    const struct assign_problem *problem = &result->problem;
    const struct winder_job *job = &result->assignment.jobs[number];
    const struct listed_pattern *pattern = &problem->cuts.patterns[job->pattern];
    bool is_remnant = position == pattern->layout.count;
    int taker = is_remnant ? FOR_STOCK : result->assignment.takers[job->first + position];

    mill_put_group_cells(sheet, &problem->cuts, pattern->group);
    sheet_integer(sheet, (int64_t)number + 1);
    sheet_integer(sheet, pattern->number);
    sheet_integer(sheet, job->runs);
    sheet_integer(sheet, position + 1);
    sheet_fraction(sheet, is_remnant ? pattern->remnant : pattern->layout.widths[position]);
    if (taker < 0) {
        sheet_text(sheet, taker == FOR_STOCK ? "stock" : "defect");
        sheet_missing(sheet);
    } else {
        sheet_text(sheet, problem->accounts[taker].name);
        sheet_text(sheet, problem->accounts[taker].codes);
    }
}

static void fill_jobs(const void *context, struct sheet *sheet)
{
    const struct assign_result *result = context;
    const struct cuts *cuts = &result->problem.cuts;

    mill_put_group_columns(sheet, cuts);
    for (size_t i = 0; i < result->assignment.job_count; i++) {
        const struct listed_pattern *pattern = &cuts->patterns[result->assignment.jobs[i].pattern];

        for (int k = 0; k < pattern->layout.count + fraction_given(pattern->remnant); k++)
            put_position(sheet, result, i, k);
    }
}

static int64_t produced_now(const struct account *account)
{
    return account->line.produced + account->from_stock + account->cut;
}

static enum standing standing_of(const struct assign_problem *problem,
                                 const struct account *account)
{
    int due = account->line.due.period;

    if (produced_now(account) < account->line.min)
        return due > problem->through ? OPEN : SHORT;
    return due > 0 && account->last_period > due ? LATE : MET;
}

static int by_number(const void *context, int a, int b)
{
    const struct account *accounts = context;

    return COMPARE(accounts[a].number, accounts[b].number);
}

/* The column of the lines' table that plays a role, whether that is the stream or a book. */
static int line_column(const struct assign_problem *problem, enum book_role in_book,
                       enum stream_role in_stream)
{
    const struct table *table = problem->lines_from;

    return table_role(table, table->form == &mill_book_form ? (int)in_book : (int)in_stream);
}

static bool travels(const struct assign_problem *problem, int column)
{
    const struct table *table = problem->lines_from;

    if (table->form == &mill_stream_form && table->columns[column].role >= STREAM_PERIOD)
        return false;
    return column != line_column(problem, BOOK_ORDER, STREAM_ORDER) &&
           column != line_column(problem, BOOK_GRADE, STREAM_GRADE) &&
           column != line_column(problem, BOOK_DIAMETER, STREAM_DIAMETER) &&
           column != line_column(problem, BOOK_WIDTH, STREAM_WIDTH) &&
           column != line_column(problem, BOOK_QUANTITY, STREAM_BOOK_QUANTITY) &&
           column != line_column(problem, BOOK_DUE, STREAM_DUE) &&
           column != line_column(problem, BOOK_PRODUCED, STREAM_PRODUCED);
}

static void carry_other_columns(struct sheet *sheet, const struct assign_problem *problem)
{
    bool *used = allocate((size_t)problem->lines_from->column_count, sizeof *used);

    for (int column = 0; column < problem->lines_from->column_count; column++)
        used[column] = !travels(problem, column);
    sheet_carry_columns(sheet, problem->lines_from, used);
    free(used);
}

static void put_period(struct sheet *sheet, int period, int least)
{
    sheet_number(sheet, period >= least ? (double)period : NAN);
}

static void fill_orders(const void *context, struct sheet *sheet)
{
    const struct assign_problem *problem = &((const struct assign_result *)context)->problem;
    int *order = sorted_indices((size_t)problem->account_count, by_number, problem->accounts);

    carry_other_columns(sheet, problem);
    for (int i = 0; i < problem->account_count; i++) {
        const struct account *account = &problem->accounts[order[i]];

        sheet_text(sheet, account->name);
        mill_put_product(sheet, &problem->catalogue, account->line.product);
        sheet_integer(sheet, account->line.ordered);
        sheet_integer(sheet, account->from_stock);
        sheet_integer(sheet, account->cut);
        sheet_integer(sheet, larger(account->line.min - produced_now(account), 0));
        put_period(sheet, account->line.due.period, 1);
        put_period(sheet, account->last_period, 0);
        sheet_text(sheet, standing_names[standing_of(problem, account)]);
        sheet_integer(sheet, account->line.produced);
        mill_put_due(sheet, account->line.due);
        sheet_carried_cells(sheet, account->row);
    }
    free(order);
}

/* A column that gave way to one of the stream's gets its own name back. */
static void restore_names(struct sheet *sheet)
{
    for (int i = sheet->column_count - sheet->carried_count; i < sheet->column_count; i++) {
        char *name = sheet->names[i];

        if (strncmp(name, INPUT_PREFIX, strlen(INPUT_PREFIX)) != 0)
            continue;
        const char *own = name + strlen(INPUT_PREFIX);
        int role = mill_stream_role_named(own);
        bool is_free = role >= STREAM_PERIOD && role != STREAM_QUANTITY;
        for (int k = 0; k < sheet->column_count; k++)
            is_free &= strcmp(sheet->names[k], own) != 0;
        if (is_free)
            memmove(name, own, strlen(own) + 1);
    }
}

/* An order in tonnes must stay one: its window in whole rolls follows from the tonnes. */
static void put_quantity(struct sheet *sheet, const struct assign_problem *problem,
                         const struct account *account)
{
    const struct table *table = problem->lines_from;
    int quantity = line_column(problem, BOOK_QUANTITY, STREAM_BOOK_QUANTITY);
    int tonnes = line_column(problem, BOOK_TONNES, STREAM_TONNES);
    bool was_planned = table->form == &mill_book_form || table_has(table, STREAM_BOOK_LINE);

    if (was_planned && table_missing(table, account->row, quantity) &&
        !table_missing(table, account->row, tonnes))
        sheet_missing(sheet);
    else
        sheet_integer(sheet, account->line.ordered);
}

static void fill_book(const void *context, struct sheet *sheet)
{
    const struct assign_problem *problem = &((const struct assign_result *)context)->problem;
    int *order = sorted_indices((size_t)problem->account_count, by_number, problem->accounts);

    carry_other_columns(sheet, problem);
    restore_names(sheet);
    for (int i = 0; i < problem->account_count; i++) {
        const struct account *account = &problem->accounts[order[i]];

        sheet_text(sheet, account->name);
        mill_put_product(sheet, &problem->catalogue, account->line.product);
        put_quantity(sheet, problem, account);
        mill_put_due(
            sheet, (struct due){(int)larger(account->line.due.period, 1), account->line.due.date});
        sheet_integer(sheet, produced_now(account));
        sheet_carried_cells(sheet, account->row);
    }
    free(order);
}

static int by_product(const void *context, int a, int b)
{
    return mill_product_compare(context, a, b);
}

static void fill_stock(const void *context, struct sheet *sheet)
{
    const struct assign_problem *problem = &((const struct assign_result *)context)->problem;
    int *order = sorted_indices((size_t)problem->catalogue.count, by_product, &problem->catalogue);

    for (int i = 0; i < problem->catalogue.count; i++) {
        if (problem->stock[order[i]] > 0) {
            mill_put_product(sheet, &problem->catalogue, order[i]);
            sheet_integer(sheet, problem->stock[order[i]]);
        }
    }
    free(order);
}

static double trim_percent(const struct assign_problem *problem)
{
    double stock = 0, trim = 0;

    for (int i = 0; i < problem->cuts.pattern_count; i++) {
        const struct listed_pattern *pattern = &problem->cuts.patterns[i];
        double width = fraction_value(pattern->stock_width);
        double left = width - fraction_value(pattern->remnant);

        if (!is_booked(problem, i))
            continue;
        if (!fraction_given(pattern->stock_width))
            return NAN;
        for (int k = 0; k < pattern->layout.count; k++)
            left -= k == pattern->layout.defect ? 0 : fraction_value(pattern->layout.widths[k]);
        stock += width * (double)pattern->runs;
        trim += without_dust(left, width) * (double)pattern->runs;
    }
    return stock > 0 ? 100 * trim / stock : 0;
}

static void fill_summary(const void *context, struct sheet *sheet)
{
    const struct assign_result *result = context;
    const struct assign_problem *problem = &result->problem;
    int counts[STANDINGS] = {0};

    for (int i = 0; i < problem->account_count; i++)
        counts[standing_of(problem, &problem->accounts[i])]++;
    sheet_text(sheet, "feasible");
    sheet_integer(sheet, problem->account_count);
    sheet_integer(sheet, counts[MET]);
    sheet_integer(sheet, counts[SHORT]);
    sheet_integer(sheet, counts[LATE]);
    sheet_integer(sheet, (int64_t)result->assignment.job_count);
    sheet_number(sheet, trim_percent(problem));
    sheet_integer(sheet, counts[OPEN]);
}

const struct result_table mill_assign_tables[] = {
    {"jobs", "job pattern runs position width order codes", fill_jobs},
    {"orders",
     "order grade diameter width ordered from_stock cut missing due_period last_period status "
     "produced due",
     fill_orders},
    {"book", "order grade diameter width quantity due produced", fill_book},
    {"stock", "grade diameter width quantity", fill_stock},
    {"summary", "status orders met short late jobs trim_percent open", fill_summary},
    {0},
};
