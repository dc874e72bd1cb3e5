/* BPPLIB's files: the number of rows, the stock width, then a width and perhaps a demand per line.
 */
#include "core/memory.h"
#include "cut/cut.h"
#include "table/scan.h"

static const struct role roles[] = {
    [CUT_WIDTH] = {"width", NULL, ROLE_REQUIRED | ROLE_NUMBER},
    [CUT_QUANTITY] = {"quantity", NULL, ROLE_NUMBER},
};

const struct table_form cut_bpp_form = {roles, COUNT_OF(roles), .positional = 2};

/* Reads the next line, which holds one number, and blanks it so that line numbers stay true. */
static bool take_number(struct source *source, struct scan *scan, const char *what,
                        struct fraction *value)
{
    scan_more(scan);
    char *start = source->text + (scan->at - source->text);
    size_t length = strcspn(start, "\r\n");

    if (number_read_exact(scan_word(scan), MARK_POINT, value) != NUMBER_OK ||
        value->numerator <= 0 || scan_more_in_line(scan))
        return scan_fail(scan, "a BPPLIB file has %s here, not \"%.*s\"", what,
                         (int)smaller((int64_t)length, SCAN_TEXT_SIZE), start);
    memset(start, ' ', length);
    return true;
}

bool cut_read_bpp_head(struct source *source, struct cut_options *options, int64_t *declared_rows,
                       struct error *error)
{
    struct scan scan = scan_start(source, ' ', error);
    struct fraction rows, width;

    if (!take_number(source, &scan, "the number of rows", &rows) ||
        !take_number(source, &scan, "the stock width", &width))
        return false;
    *declared_rows = rows.denominator == 1 ? rows.numerator : 0;
    if (!cut_has_stock(&options->machine))
        options->machine.width = width;
    return true;
}

bool cut_check_bpp_rows(const struct table *table, int64_t declared_rows, struct error *error)
{
    if (table->has_header || table->column_count > 2)
        return table_fail(table, -1, -1, error, "a BPPLIB file has a width and a demand here");
    return table->row_count == declared_rows ||
           table_fail(table, (int)smaller(declared_rows, table->row_count - 1), -1, error,
                      "the file declares %lld rows, but has %d", (long long)declared_rows,
                      table->row_count);
}
