/* Sheets for people: aligned columns, and a single row turned upright. */
#include "core/memory.h"
#include "core/utf8.h"
#include "table/sheet.h"

#define SHOWN_DIGITS 6
#define GAP 2

struct column_shape {
    size_t width;
    bool has_words; /* so it is aligned left */
};

static void widen(struct column_shape *shape, const char *text)
{
    char *shown = utf8_printable_copy(text);

    if (utf8_width(shown) > shape->width)
        shape->width = utf8_width(shown);
    free(shown);
}

static void put_padded(const char *text, struct column_shape shape, bool last, FILE *file)
{
    char *shown = utf8_printable_copy(text);
    int padding = (int)(shape.width - utf8_width(shown));

    fprintf(file, "%*s%s", shape.has_words ? 0 : padding, "", shown);
    if (last)
        fputc('\n', file);
    else
        fprintf(file, "%*s", GAP + (shape.has_words ? padding : 0), "");
    free(shown);
}

static void write_upright(const struct sheet *sheet, FILE *file)
{
    struct column_shape shape = {.has_words = true};
    size_t cursor = 0;

    for (int column = 0; column < sheet->column_count; column++)
        widen(&shape, sheet->names[column]);
    for (int column = 0; column < sheet->column_count; column++) {
        struct cell cell;

        sheet_next_cell(sheet, &cursor, SHOWN_DIGITS, &cell);
        put_padded(sheet->names[column], shape, false, file);
        put_padded(cell.text, shape, true, file);
    }
}

void sheet_write_aligned(const struct sheet *sheet, bool no_header, FILE *file)
{
    size_t count = (size_t)sheet->column_count;
    struct cell cell;

    if (sheet->cell_count == count && !no_header) {
        write_upright(sheet, file);
        return;
    }
    struct column_shape *shapes = allocate(count, sizeof *shapes);
    for (size_t i = 0, cursor = 0; i < sheet->cell_count; i++) {
        sheet_next_cell(sheet, &cursor, SHOWN_DIGITS, &cell);
        widen(&shapes[i % count], cell.text);
        if (cell.kind == CELL_TEXT && !shapes[i % count].has_words)
            shapes[i % count].has_words = !is_number(cell.text);
    }
    for (size_t i = 0; i < count && !no_header; i++) {
        widen(&shapes[i], sheet->names[i]);
        put_padded(sheet->names[i], shapes[i], i + 1 == count, file);
    }
    for (size_t i = 0, cursor = 0; i < sheet->cell_count; i++) {
        sheet_next_cell(sheet, &cursor, SHOWN_DIGITS, &cell);
        put_padded(cell.text, shapes[i % count], (i + 1) % count == 0, file);
    }
    free(shapes);
}
