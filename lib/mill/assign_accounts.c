/* The book's lines, pieced together from the rows of the stream. */
#include "core/memory.h"
#include "mill/assign_private.h"

#include <inttypes.h>

#define KEY_SIZE 64

/* One row of cutstock's input, which may appear under several patterns. */
struct request {
    int row, account;
    int64_t max, cut;
};

struct stream_reader {
    struct assign_problem *problem;
    const struct table *table;
    struct names line_keys, request_keys;
    struct request *requests;
    struct buffer key;
};

static int first_role(const struct table *table, enum stream_role role, enum stream_role otherwise)
{
    return table_role(table, table_has(table, role) ? role : otherwise);
}

static bool rolls_in(const struct table *table, int row, enum stream_role role, int64_t *rolls,
                     struct error *error)
{
    return mill_optional_rolls(table, row, table_role(table, role), rolls, error);
}

static bool read_account(struct stream_reader *reader, int row, struct account *account,
                         struct error *error)
{
    const struct table *table = reader->table;
    struct order_line *line = &account->line;
    struct product_columns columns = {table_role(table, STREAM_GRADE),
                                      first_role(table, STREAM_PLANNED_DIAMETER, STREAM_DIAMETER),
                                      table_role(table, STREAM_WIDTH)};
    int due = table_role(table, STREAM_DUE), due_period = table_role(table, STREAM_DUE_PERIOD);

    *account = (struct account){
        .line = {.due.date = DATE_NOT_GIVEN, .priority = NO_PRIORITY},
        .row = row,
        .name = table_text(table, row, first_role(table, STREAM_ORDER, STREAM_ROW)),
        .codes = table_text(table, row, table_role(table, STREAM_CODES)),
    };
    return mill_product_read(&reader->problem->catalogue, table, row, columns, &line->product,
                             error) &&
           (table_missing(table, row, due) || mill_due_read(table, row, due, &line->due, error)) &&
           (table_missing(table, row, due_period) ||
            mill_stream_period(table, row, due_period, &line->due.period, error)) &&
           mill_optional_number(table, row, table_role(table, STREAM_PRIORITY), INFINITY,
                                &line->priority, error) &&
           mill_optional_rolls(table, row, first_role(table, STREAM_BOOK_LINE, STREAM_ROW),
                               &account->number, error) &&
           rolls_in(table, row, STREAM_PRODUCED, &line->produced, error) &&
           rolls_in(table, row, STREAM_ORDERED, &line->ordered, error) &&
           rolls_in(table, row, STREAM_ORDERED_MIN, &line->min, error);
}

/* A planner's own table has no book_line. There the rows of a line agree in all that they say. */
static const char *line_key(struct stream_reader *reader, const struct account *account)
{
    const struct order_line *line = &account->line;
    bool planned = table_has(reader->table, STREAM_ORDERED);

    buffer_clear(&reader->key);
    if (account->number > 0 && (table_has(reader->table, STREAM_BOOK_LINE) || !planned))
        buffer_printf(&reader->key, "#%" PRId64, account->number);
    else
        buffer_printf(&reader->key, "%d %d %d %" PRId64 " %s", line->product, line->due.period,
                      line->due.date, line->ordered, account->name);
    return buffer_text(&reader->key);
}

/* Fillers that a planner adds by hand belong to no order. */
static bool is_for_stock(const struct table *table, int row)
{
    int order = table_role(table, STREAM_ORDER);

    return order >= 0 && table_missing(table, row, table_role(table, STREAM_BOOK_LINE)) &&
           (table_missing(table, row, order) || !strcmp(table_text(table, row, order), "stock"));
}

static bool find_account(struct stream_reader *reader, int row, int *number, struct error *error)
{
    struct assign_problem *problem = reader->problem;
    struct account read;

    if (!read_account(reader, row, &read, error))
        return false;
    *number = names_add(&reader->line_keys, line_key(reader, &read));
    if (*number == problem->account_count)
        problem->accounts[problem->account_count++] = read;
    const struct account *known = &problem->accounts[*number];
    if (known->line.product != read.line.product || strcmp(known->name, read.name) != 0)
        return table_fail(reader->table, row,
                          first_role(reader->table, STREAM_BOOK_LINE, STREAM_ROW), error,
                          "line %u has this number for another order or product; the input must "
                          "come from one plan",
                          reader->table->lines[known->row]);
    return true;
}

/* What the stream does not say of the whole line is summed from its requests. */
static bool open_request(struct stream_reader *reader, struct request *request, int period,
                         struct error *error)
{
    const struct table *table = reader->table;
    struct account *account = &reader->problem->accounts[request->account];
    int64_t quantity = 0;

    if (!rolls_in(table, request->row, STREAM_QUANTITY, &quantity, error))
        return false;
    int64_t min = quantity;
    if (!rolls_in(table, request->row, STREAM_MIN, &min, error) ||
        !rolls_in(table, request->row, STREAM_MAX, &request->max, error))
        return false;
    account->from_stock += period == 0 ? quantity : 0;
    if (table_missing(table, request->row, table_role(table, STREAM_ORDERED)))
        account->line.ordered += quantity;
    else if (!table_has(table, STREAM_ORDERED_MIN) && account->row == request->row)
        account->line.min = account->line.produced;
    if (table_missing(table, request->row, table_role(table, STREAM_ORDERED_MIN)))
        account->line.min += min;
    return true;
}

static bool count_request(struct stream_reader *reader, int row, int account, struct error *error)
{
    const struct table *table = reader->table;
    int64_t number = 0, cut = reader->problem->cuts.by_row[row].cut;
    int period = 1, known = reader->request_keys.count;
    char key[KEY_SIZE];

    if (!rolls_in(table, row, STREAM_ROW, &number, error) ||
        !mill_stream_period(table, row, first_role(table, STREAM_PLANNED_PERIOD, STREAM_PERIOD),
                            &period, error))
        return false;
    snprintf(key, sizeof key, "%d %d %" PRId64, account, period, number);
    struct request *request = &reader->requests[names_add(&reader->request_keys, key)];
    if (reader->request_keys.count > known) {
        *request = (struct request){row, account, INT64_MAX};
        if (!open_request(reader, request, period, error))
            return false;
    }
    if (!table_has(table, STREAM_QUANTITY) && !table_has(table, STREAM_ORDERED))
        reader->problem->accounts[account].line.min =
            reader->problem->accounts[account].line.ordered += cut;
    if ((request->cut += cut) > request->max)
        return table_fail(table, row, table_role(table, STREAM_CUT), error,
                          "this makes %" PRId64 " rolls for a row whose max is %" PRId64,
                          request->cut, request->max);
    return true;
}

static struct product_columns columns_as_cut(const struct table *table)
{
    return (struct product_columns){table_role(table, STREAM_GRADE),
                                    table_role(table, STREAM_DIAMETER),
                                    table_role(table, STREAM_WIDTH)};
}

static bool read_row(struct stream_reader *reader, int row, struct error *error)
{
    struct assign_problem *problem = reader->problem;
    const struct cuts_row *cuts_row = &problem->cuts.by_row[row];
    struct share share = {cuts_row->pattern, FOR_STOCK, .rolls = cuts_row->cut};

    if (!mill_product_read(&problem->catalogue, reader->table, row, columns_as_cut(reader->table),
                           &share.product, error))
        return false;
    if (!is_for_stock(reader->table, row) && !(find_account(reader, row, &share.account, error) &&
                                               count_request(reader, row, share.account, error)))
        return false;
    if (share.rolls > 0)
        PUSH(problem->shares, problem->share_count, problem->share_capacity) = share;
    return true;
}

int mill_product_of_pattern(struct assign_problem *problem, int pattern, struct fraction width)
{
    const struct table *table = problem->cuts.table;
    struct product_columns columns = columns_as_cut(table);
    struct catalogue *catalogue = &problem->catalogue;
    int row = cuts_first_row(&problem->cuts, &problem->cuts.patterns[pattern]);
    struct product product = {
        mill_label_of_cell(&catalogue->grades, table, row, columns.grade),
        mill_label_of_cell(&catalogue->diameters, table, row, columns.diameter), width};

    return mill_product_number(catalogue, product);
}

/* A table of patterns alone says nothing of orders. */
static void share_layouts(struct assign_problem *problem)
{
    for (int number = 0; number < problem->cuts.pattern_count; number++) {
        const struct listed_pattern *pattern = &problem->cuts.patterns[number];

        for (int i = 0; i < pattern->layout.count; i++) {
            if (i == pattern->layout.defect)
                continue;
            int product = mill_product_of_pattern(problem, number, pattern->layout.widths[i]);
            PUSH(problem->shares, problem->share_count, problem->share_capacity) =
                (struct share){number, FOR_STOCK, product, pattern->runs};
        }
    }
}

bool mill_accounts_from_stream(struct assign_problem *problem, struct error *error)
{
    const struct table *table = problem->cuts.table;
    struct stream_reader reader = {problem, table};
    bool ok = true;

    problem->lines_from = table;
    problem->accounts = allocate((size_t)table->row_count, sizeof *problem->accounts);
    if (!table_has(table, STREAM_CUT)) {
        share_layouts(problem);
        return true;
    }
    reader.requests = allocate((size_t)table->row_count, sizeof *reader.requests);
    for (int row = 0; ok && row < table->row_count; row++)
        ok = read_row(&reader, row, error);
    names_free(&reader.line_keys);
    names_free(&reader.request_keys);
    buffer_free(&reader.key);
    free(reader.requests);
    return ok;
}
