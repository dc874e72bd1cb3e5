#include "table/sheet.h"

#include "core/memory.h"

#include <assert.h>

static struct names taken_names(const struct sheet *sheet)
{
    struct names taken = {0};

    for (int i = 0; i < sheet->column_count; i++)
        names_add(&taken, sheet->names[i]);
    return taken;
}

static char *take_name(struct names *taken, const char *name)
{
    char *unique = duplicate_text(name);

    while (names_find(taken, unique) >= 0) {
        struct buffer longer = {0};

        buffer_printf(&longer, "input_%s", unique);
        free(unique);
        unique = buffer_release(&longer);
    }
    names_add(taken, unique);
    return unique;
}

void sheet_insert_column(struct sheet *sheet, int position, const char *name)
{
    struct names taken = taken_names(sheet);
    char *unique = take_name(&taken, name);

    assert(sheet->cell_count == 0 && position <= sheet->column_count);
    names_free(&taken);
    PUSH(sheet->names, sheet->column_count, sheet->name_capacity) = NULL;
    memmove(sheet->names + position + 1, sheet->names + position,
            (size_t)(sheet->column_count - 1 - position) * sizeof *sheet->names);
    sheet->names[position] = unique;
}

void sheet_move_column_to_end(struct sheet *sheet, int position)
{
    char *name = sheet->names[position];

    assert(sheet->cell_count == 0);
    memmove(sheet->names + position, sheet->names + position + 1,
            (size_t)(sheet->column_count - 1 - position) * sizeof *sheet->names);
    sheet->names[sheet->column_count - 1] = name;
}

void sheet_add_columns(struct sheet *sheet, const char *names)
{
    struct names list = {0};

    names_add_list(&list, names, " ");
    for (int i = 0; i < list.count; i++)
        sheet_insert_column(sheet, sheet->column_count, list.at[i]);
    names_free(&list);
}

void sheet_carry_columns(struct sheet *sheet, const struct table *table, const bool *used)
{
    int position = sheet->column_count;

    assert(!sheet->carried && sheet->cell_count == 0);
    sheet->carried_from = table;
    sheet->carried = allocate((size_t)table->column_count, sizeof *sheet->carried);
    for (int column = 0; column < table->column_count; column++)
        if (!used[column])
            sheet->carried[sheet->carried_count++] = column;
    struct names taken = taken_names(sheet);
    sheet->column_count += sheet->carried_count;
    sheet->names = reserve(sheet->names, &sheet->name_capacity, (size_t)sheet->column_count,
                           sizeof *sheet->names);
    /* Roles choose their names first, ahead of a column that -c has put aside. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < sheet->carried_count; i++) {
            const struct column *about = &table->columns[sheet->carried[i]];
            bool has_role = about->role >= 0;

            if (has_role == (pass == 0))
                sheet->names[position + i] = take_name(
                    &taken, has_role ? table->form->roles[about->role].name : about->name);
        }
    }
    names_free(&taken);
}

void sheet_carry_other_columns(struct sheet *sheet, const struct table *table, uint64_t used_roles)
{
    bool *used = allocate((size_t)table->column_count, sizeof *used);

    for (int column = 0; column < table->column_count; column++) {
        int role = table->columns[column].role;

        used[column] = role >= 0 && used_roles & ROLE_BIT(role);
    }
    sheet_carry_columns(sheet, table, used);
    free(used);
}

static inline void put_cell(struct sheet *sheet, enum cell_kind kind, const void *value,
                            size_t size)
{
    char *place = buffer_room(&sheet->cells, 1 + size);

    place[0] = (char)kind;
    memcpy(place + 1, value, size);
    buffer_advance(&sheet->cells, 1 + size);
    sheet->cell_count++;
}

void sheet_buffer(struct sheet *sheet, const struct buffer *text)
{
    if (text->length > 0)
        put_cell(sheet, CELL_TEXT, text->data, text->length + 1);
    else
        sheet_missing(sheet);
}

void sheet_missing(struct sheet *sheet)
{
    put_cell(sheet, CELL_MISSING, "", 0);
}

void sheet_text(struct sheet *sheet, const char *text)
{
    if (text && *text)
        put_cell(sheet, CELL_TEXT, text, strlen(text) + 1);
    else
        sheet_missing(sheet);
}

void sheet_number(struct sheet *sheet, double value)
{
    if (isnan(value))
        sheet_missing(sheet);
    else
        put_cell(sheet, CELL_NUMBER, &value, sizeof value);
}

void sheet_integer(struct sheet *sheet, int64_t value)
{
    if (value > -1000000000000000 && value < 1000000000000000)
        sheet_number(sheet, (double)value);
    else
        sheet_fraction(sheet, (struct fraction){value, 1});
}

void sheet_fraction(struct sheet *sheet, struct fraction value)
{
    char text[FRACTION_TEXT_SIZE];

    if (!fraction_given(value)) {
        sheet_missing(sheet);
        return;
    }
    fraction_text(value, text);
    put_cell(sheet, strchr(text, '/') ? CELL_TEXT : CELL_NUMERAL, text, strlen(text) + 1);
}

void sheet_input_cell(struct sheet *sheet, const struct table *table, int row, int column)
{
    int role = column < 0 ? -1 : table->columns[column].role;
    bool numeric = role >= 0 && table->form->roles[role].flags & ROLE_NUMBER;
    const char *text = table_text(table, row, column);
    struct fraction value;
    struct error ignored;

    if (strcmp(text, "NA") == 0 || (numeric && table_missing(table, row, column)))
        sheet_missing(sheet);
    else if (numeric && table_exact(table, row, column, &value, &ignored))
        sheet_fraction(sheet, value);
    else
        sheet_text(sheet, text);
}

void sheet_carried_cells(struct sheet *sheet, int row)
{
    for (int i = 0; i < sheet->carried_count; i++)
        sheet_input_cell(sheet, sheet->carried_from, row, sheet->carried[i]);
}

void sheet_next_cell(const struct sheet *sheet, size_t *cursor, int digits, struct cell *cell)
{
    const char *at = sheet->cells.data + *cursor;
    double value;

    cell->kind = (enum cell_kind)at[0];
    cell->text = cell->kind == CELL_MISSING ? "NA" : at + 1;
    *cursor += 1;
    if (cell->kind == CELL_NUMBER) {
        memcpy(&value, at + 1, sizeof value);
        number_write(value, digits, cell->digits);
        cell->text = cell->digits;
        *cursor += sizeof value;
    } else if (cell->kind != CELL_MISSING) {
        *cursor += strlen(cell->text) + 1;
    }
}

void sheet_append_constant(struct sheet *sheet, const char *name, double value)
{
    struct sheet old = *sheet;
    size_t cursor = 0;

    sheet->cells = (struct buffer){0};
    sheet->cell_count = 0;
    sheet_insert_column(sheet, sheet->column_count, name);
    while (cursor < old.cells.length) {
        size_t start = cursor;
        struct cell cell;

        for (int i = 0; i < old.column_count; i++)
            sheet_next_cell(&old, &cursor, 1, &cell);
        buffer_add(&sheet->cells, old.cells.data + start, cursor - start);
        sheet->cell_count += (size_t)old.column_count;
        sheet_number(sheet, value);
    }
    buffer_free(&old.cells);
}

void sheet_free(struct sheet *sheet)
{
    for (int i = 0; i < sheet->column_count; i++)
        free(sheet->names[i]);
    free(sheet->names);
    free(sheet->carried);
    buffer_free(&sheet->cells);
    *sheet = (struct sheet){0};
}
