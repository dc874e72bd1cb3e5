/* Sheets as TSV, CSV and JSON. */
#include "core/memory.h"
#include "core/utf8.h"
#include "table/sheet.h"

#include <assert.h>

#define RESULT_DIGITS 12
#define FLUSH_BYTES 65536
#define SHORT_TEXT 64

/* CSV guards what a spreadsheet would run. Both formats guard what the reader would unguard. */
static bool needs_guard(const char *text, enum format format)
{
    const char *sign = text + strspn(text, "'");
    unsigned shape = 0;
    double value;

    if (!*sign || !strchr("=+-@", *sign))
        return false;
    return sign > text || (format == FORMAT_CSV && !number_read_plain(text, &value, &shape));
}

/* Quotes are kept for what would not read back without them, so that awk seldom meets any. */
static bool needs_quotes(const char *text, enum format format, int column, int column_count)
{
    if (strpbrk(text, format == FORMAT_CSV ? ",\"\r\n\t;|" : "\t\r\n") || *text == '"')
        return true;
    if (column_count == 1 && strpbrk(text, " ,;|"))
        return true;
    bool like_comment = *text == '#' && (text[1] < '0' || text[1] > '9');
    return column == 0 && (like_comment || *text == '`' || strncmp(text, "sep=", 4) == 0);
}

static void add_delimited(struct buffer *out, const char *text, enum format format, bool quoted)
{
    if (quoted)
        buffer_add_char(out, '"');
    if (needs_guard(text, format))
        buffer_add_char(out, '\'');
    for (const char *quote; quoted && (quote = strchr(text, '"')); text = quote + 1) {
        buffer_add(out, text, (size_t)(quote - text));
        buffer_add_text(out, "\"\"");
    }
    buffer_add_text(out, text);
    if (quoted)
        buffer_add_char(out, '"');
}

static void add_text_cell(struct buffer *out, const char *text, const struct sheet_style *style,
                          int column, int column_count)
{
    char *printable = NULL;

    if (style->for_terminal)
        text = printable = utf8_printable_copy(text);
    add_delimited(out, text, style->format,
                  needs_quotes(text, style->format, column, column_count));
    free(printable);
}

void sheet_add_json_string(struct buffer *out, const char *text)
{
    buffer_add_char(out, '"');
    while (*text) {
        uint32_t code;
        int length = utf8_decode(text, &code);

        if (length == 0 || code < 0x20 || (code >= 0x7F && code < 0xA0))
            buffer_printf(out, "\\u%04x", length ? (unsigned)code : 0xFFFDu);
        else if (code == '"' || code == '\\')
            buffer_printf(out, "\\%c", (int)code);
        else
            buffer_add(out, text, (size_t)length);
        text += length ? length : 1;
    }
    buffer_add_char(out, '"');
}

static void add_json_member(struct buffer *out, const char *name, const struct cell *cell)
{
    sheet_add_json_string(out, name);
    buffer_add_text(out, ": ");
    if (cell->kind == CELL_TEXT || (cell->kind == CELL_NUMBER && strstr(cell->text, "inf")))
        sheet_add_json_string(out, cell->text);
    else
        buffer_add_text(out, cell->kind == CELL_MISSING ? "null" : cell->text);
}

/* Copies a text that can need neither quotes nor a guard, or else adds nothing and returns 0. */
static size_t add_harmless(struct buffer *out, const char *text)
{
    size_t length = 0;
    char *place = buffer_room(out, SHORT_TEXT);

    if (*text < 'A' || *text == '`' || (*text == 's' && strncmp(text, "sep=", 4) == 0))
        return 0;
    for (char byte;
         length < SHORT_TEXT && (byte = text[length]) > ',' && byte < '|' && byte != ';';)
        place[length++] = byte;
    length = text[length] ? 0 : length;
    buffer_advance(out, length);
    return length;
}

/* Most cells of a long table go from the sheet to the output in one step. */
static bool add_directly(struct buffer *out, const struct sheet *sheet, size_t *cursor, int digits)
{
    const char *at = sheet->cells.data + *cursor;
    size_t size = 0;
    double value;

    if (*at == CELL_NUMBER) {
        memcpy(&value, at + 1, size = sizeof value);
        buffer_advance(out,
                       (size_t)number_write(value, digits, buffer_room(out, NUMBER_TEXT_SIZE)));
    } else if (*at == CELL_TEXT) {
        size = add_harmless(out, at + 1);
        size += size > 0;
    }
    *cursor += size + (size > 0);
    return size > 0;
}

static void add_row(struct buffer *out, const struct sheet *sheet, const struct sheet_style *style,
                    size_t *cursor)
{
    bool json = style->format == FORMAT_JSON;
    int digits = sheet->round_trip ? NUMBER_SHORTEST : RESULT_DIGITS;

    if (json)
        buffer_add_text(out, *cursor == 0 ? "\n  {" : ",\n  {");
    for (int column = 0; column < sheet->column_count; column++) {
        struct cell cell;

        if (column > 0)
            buffer_add_char(out, style->format == FORMAT_TSV ? '\t' : ',');
        if (column > 0 && json)
            buffer_add_char(out, ' ');
        if (!json && add_directly(out, sheet, cursor, digits))
            continue;
        sheet_next_cell(sheet, cursor, digits, &cell);
        if (json)
            add_json_member(out, sheet->names[column], &cell);
        else if (cell.kind == CELL_TEXT)
            add_text_cell(out, cell.text, style, column, sheet->column_count);
        else
            buffer_add_text(out, cell.text);
    }
    buffer_add_char(out, json ? '}' : '\n');
}

static void add_header(struct buffer *out, const struct sheet *sheet,
                       const struct sheet_style *style)
{
    for (int column = 0; column < sheet->column_count; column++) {
        add_text_cell(out, sheet->names[column], style, column, sheet->column_count);
        bool last = column + 1 == sheet->column_count;
        buffer_add_text(out, last ? "\n" : style->format == FORMAT_CSV ? "," : "\t");
    }
}

void sheet_write(const struct sheet *sheet, const struct sheet_style *style, FILE *file)
{
    struct buffer out = {0};

    assert(sheet->column_count > 0 && sheet->cell_count % (size_t)sheet->column_count == 0);
    if (style->format == FORMAT_TEXT) {
        sheet_write_aligned(sheet, style->no_header, file);
        return;
    }
    if (style->format == FORMAT_JSON)
        buffer_add_char(&out, '[');
    else if (!style->no_header)
        add_header(&out, sheet, style);
    for (size_t cursor = 0; cursor < sheet->cells.length && !ferror(file);) {
        add_row(&out, sheet, style, &cursor);
        if (out.length >= FLUSH_BYTES) {
            fwrite(out.data, 1, out.length, file);
            buffer_clear(&out);
        }
    }
    if (style->format == FORMAT_JSON)
        buffer_add_text(&out, sheet->cell_count > 0 ? "\n]\n" : "]\n");
    fputs(buffer_text(&out), file);
    buffer_free(&out);
}
