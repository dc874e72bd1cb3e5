#include "cut/layout.h"

#include "core/memory.h"

static bool read_piece(char *text, struct cut_layout *layout)
{
    struct fraction *width = &layout->widths[layout->count];
    char *close = strchr(text, ']');

    text += strspn(text, " ");
    if (*text == '[' && close && !close[1 + strspn(close + 1, " ")] && layout->defect < 0) {
        layout->defect = layout->count;
        *close = '\0';
        text++;
    }
    layout->count++;
    return number_read_exact(text, number_typed_mark(text), width) == NUMBER_OK &&
           width->numerator > 0;
}

bool cut_layout_read(const struct table *table, int row, int column, struct cut_layout *layout,
                     struct error *error)
{
    const char *cell = table_text(table, row, column);
    size_t count = 1;
    bool ok = true;

    *layout = (struct cut_layout){.defect = -1};
    for (const char *at = cell; *at; at++)
        count += *at == '+';
    if (count > LAYOUT_MAX_PIECES + 1)
        return table_fail(table, row, column, error, "more pieces than the limit of %d",
                          LAYOUT_MAX_PIECES);
    layout->widths = allocate(count, sizeof *layout->widths);
    char *copy = duplicate_text(cell);
    for (char *rest = copy; ok && rest;)
        ok = read_piece(strsep(&rest, "+"), layout);
    free(copy);
    return ok || table_fail(table, row, column, error,
                            "\"%.60s\" is not a layout such as 229+219+179", cell);
}

void cut_layout_write(const struct cut_layout *layout, struct buffer *text)
{
    char width[FRACTION_TEXT_SIZE];

    for (int i = 0; i < layout->count; i++) {
        if (i > 0)
            buffer_add_char(text, '+');
        fraction_text(layout->widths[i], width);
        if (i == layout->defect)
            buffer_printf(text, "[%s]", width);
        else
            buffer_add_text(text, width);
    }
}

void cut_layout_free(struct cut_layout *layout)
{
    free(layout->widths);
    *layout = (struct cut_layout){.defect = -1};
}
