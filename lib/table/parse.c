/* Text to a rectangle of cells under named columns. */
#include "core/buffer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "table/private.h"

static void add_columns(struct table *table, const struct sample *sample,
                        const struct layout *layout)
{
    const struct record *model = layout->header ? layout->header : layout->first_row;

    table->has_header = layout->header != NULL;
    table->header_line = model->line;
    table->column_count = model->count;
    table->stride = (size_t)model->count;
    table->columns = allocate(table->stride, sizeof *table->columns);
    for (int i = 0; i < model->count; i++) {
        const char *title = table->has_header ? record_cell(&sample->splitter, model, i) : "";

        table->columns[i] = (struct column){.title = duplicate_text(title), .role = -1, .place = i};
    }
}

static bool fail_ragged(const struct table *table, const struct record *record, int expected,
                        struct error *error)
{
    int found = record->count < expected ? record->count : record->filled;

    error_set(error, STATUS_BAD_INPUT, "%s:%u: ", table->source.name, record->line);
    if (found < expected && table->has_header)
        error_append(error, "column %.60s: ", table->columns[found].title);
    else
        error_append(error, "column %d: ", (found < expected ? found : expected) + 1);
    error_append(error, "the row has %d cell%s, but %s line %u has %d", found,
                 found == 1 ? "" : "s", table->has_header ? "the header on" : "the row on",
                 table->header_line, expected);
    if (found > expected)
        error_append(error, "; a cell that holds %s needs quotes",
                     table->settings.delimiter == BLANKS ? "a blank" : "the delimiter");
    return false;
}

/* Brings the record to the table's width. Cells under no name count only in a row of exactly the
 * header's width: in any other, a stray delimiter has pushed them there. */
static bool fit_record(const struct table *table, struct splitter *splitter,
                       const struct record *record, int named, struct error *error)
{
    if (record->count < named || record->filled > named)
        return fail_ragged(table, record, named, error);
    splitter->cell_count = record->first + table->stride;
    splitter->cells = reserve(splitter->cells, &splitter->cell_capacity, splitter->cell_count,
                              sizeof *splitter->cells);
    for (size_t i = (size_t)record->count; i < table->stride; i++)
        splitter->cells[record->first + i] = (uint32_t)table->source.length;
    return true;
}

static bool split_rows(struct table *table, struct splitter *splitter, int named,
                       struct comments *comments, struct error *error)
{
    size_t capacity = 0;

    while (*splitter->at) {
        struct record record;

        if (splitter_at_comment(splitter)) {
            table_pass_comment(splitter, comments);
            continue;
        }
        if (!table_split_record(splitter, &record, error))
            return false;
        if (record.filled == 0 ||
            (record.hashed && table_hashed_is_comment(splitter, &record, named))) {
            splitter->cell_count = record.first;
            continue;
        }
        if ((size_t)record.count != table->stride &&
            !fit_record(table, splitter, &record, named, error))
            return false;
        if ((size_t)table->row_count == capacity)
            table->lines = reserve(table->lines, &capacity, capacity + 1, sizeof *table->lines);
        table->lines[table->row_count++] = record.line;
    }
    return true;
}

/* Where no header comes first, the comments above the first row may hide rows too. */
static void pass_comments_above(struct splitter *splitter, const struct layout *layout,
                                struct comments *comments)
{
    while (splitter->at < splitter->text + layout->first_row->offset) {
        bool below_header = !layout->header || splitter->line > layout->header->line;

        if (below_header && splitter_at_comment(splitter))
            table_pass_comment(splitter, comments);
        else
            splitter_skip_line(splitter);
    }
}

static bool read_rows(struct table *table, const struct layout *layout, struct error *error)
{
    const struct record *header = layout->header;
    bool after_header = header && !header->is_remark;
    const struct record *start = after_header ? header : layout->first_row;
    int named = header ? header->filled : start->filled;
    struct splitter splitter;
    struct comments comments = {0};
    struct record passed;

    splitter_start(&splitter, table->source.name, table->source.text, table->settings.delimiter);
    splitter.joins_fractions = table->form->fractions;
    if (!after_header)
        pass_comments_above(&splitter, layout, &comments);
    splitter.at = splitter.text + start->offset;
    splitter.line = start->line;
    bool ok = !after_header || table_split_record(&splitter, &passed, error);
    splitter.cell_count = 0;
    ok = ok && split_rows(table, &splitter, named, &comments, error);
    table->cells = splitter.cells;
    splitter.cells = NULL;
    splitter_free(&splitter);
    if (ok && !table->settings.is_trial)
        table_warn_of_hidden_rows(table, &comments, named);
    free(comments.at);
    return ok;
}

static void drop_unused_columns(struct table *table)
{
    int kept = 0;

    for (int column = 0; column < table->column_count; column++) {
        bool used = *table->columns[column].title != '\0';

        for (int row = 0; row < table->row_count && !used; row++)
            used = *table_text(table, row, column) != '\0';
        if (used)
            table->columns[kept++] = table->columns[column];
        else
            free(table->columns[column].title);
    }
    table->column_count = kept;
}

/* Titles that differ in signs alone, as "share" and "share %", get their number to tell them apart.
 */
static void name_column(struct column *column, struct names *taken)
{
    struct buffer name = {0};
    char *plain = table_plain_name(column->title, true);

    if (*plain)
        buffer_add_text(&name, plain);
    else
        buffer_printf(&name, "column_%d", column->place + 1);
    while (names_find(taken, name.data) >= 0)
        buffer_printf(&name, "_%d", column->place + 1);
    column->name = buffer_release(&name);
    names_add(taken, column->name);
    free(plain);
}

static bool name_columns(struct table *table, struct error *error)
{
    struct names titles = {0}, names = {0};
    bool ok = true;

    for (int i = 0; ok && i < table->column_count; i++) {
        struct column *column = &table->columns[i];
        char *folded = duplicate_text(column->title);

        for (char *at = folded; *at; at++)
            *at = *at >= 'A' && *at <= 'Z' ? (char)(*at - 'A' + 'a') : *at;
        name_column(column, &names);
        if (*folded && names_find(&titles, folded) >= 0)
            ok = table_fail(table, -1, i, error, "the header has this name twice");
        names_add(&titles, folded);
        free(folded);
    }
    names_free(&titles);
    names_free(&names);
    return ok;
}

static void warn_of_total(const struct table *table)
{

    int row = table->row_count - 1, column = 0;

    while (column + 1 < table->column_count && !*table_text(table, row, column))
        column++;
    if (text_is_among(table_text(table, row, column), "total|totals|total:|grand total|sum"))
        log_warning("%s:%u: the last row is named \"%s\" and is read like any other; "
                    "delete it if it is a sum",
                    table->source.name, table->lines[row], table_text(table, row, column));
}

bool table_parse(struct source *source, const struct table_form *form,
                 const struct table_settings *settings, struct table *table, struct error *error)
{
    struct sample sample;
    struct layout layout;

    *table = (struct table){.source = *source, .form = form, .settings = *settings};
    source->text = NULL;
    table->settings.delimiter = table_detect_delimiter(table);
    sample_take(&sample, table, table->settings.delimiter);
    bool ok = table_find_layout(&sample, table, &layout, error);
    if (ok) {
        add_columns(table, &sample, &layout);
        ok = read_rows(table, &layout, error);
    }
    sample_free(&sample);
    if (!ok)
        return false;
    drop_unused_columns(table);
    if (!name_columns(table, error) || !table_bind_roles(table, error))
        return false;
    if (table->row_count > 1 && !settings->is_trial)
        warn_of_total(table);
    if (table->row_count == 0 && !form->may_be_empty)
        return table_fail(table, -1, -1, error, "there is a header but no rows");
    return true;
}

void table_free(struct table *table)
{
    if (!table)
        return;
    for (int i = 0; i < table->column_count; i++) {
        free(table->columns[i].title);
        free(table->columns[i].name);
    }
    free(table->columns);
    free(table->cells);
    free(table->lines);
    source_free(&table->source);
    *table = (struct table){0};
}
