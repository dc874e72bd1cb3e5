/* Result tables. Name the columns, then put the cells row by row; writing comes after, whole. */
#ifndef TABLE_SHEET_H
#define TABLE_SHEET_H

#include "core/buffer.h"
#include "table/table.h"

#include <stdio.h>

enum format {
    FORMAT_TSV,
    FORMAT_CSV,
    FORMAT_JSON,
    FORMAT_TEXT
};

/* A zeroed sheet is empty. */
struct sheet {
    char **names;
    int column_count;
    size_t name_capacity;
    size_t cell_count;
    struct buffer cells; /* each a kind, then its value */
    bool round_trip;     /* numbers in their shortest exact form, not 12 digits */

    const struct table *carried_from;
    int *carried, carried_count;
};

/* Names are separated by blanks. */
void sheet_add_columns(struct sheet *sheet, const char *names);

/* A name that is taken gets the prefix input_. */
void sheet_insert_column(struct sheet *sheet, int position, const char *name);

void sheet_move_column_to_end(struct sheet *sheet, int position);

/* Appends the input's columns, but for those that `used` flags. A column that plays a role goes by
 * the role's name, so that the next tool in the pipe finds it. */
void sheet_carry_columns(struct sheet *sheet, const struct table *table, const bool *used);

/* The same, where the used columns are the roles in a set of ROLE_BIT. */
#define ROLE_BIT(role) ((uint64_t)1 << (role))
void sheet_carry_other_columns(struct sheet *sheet, const struct table *table, uint64_t used_roles);

/* NULL, "", NaN and a fraction that is not given are missing values. */
void sheet_text(struct sheet *sheet, const char *text);
void sheet_buffer(struct sheet *sheet, const struct buffer *text);
void sheet_integer(struct sheet *sheet, int64_t value);
void sheet_number(struct sheet *sheet, double value);
void sheet_fraction(struct sheet *sheet, struct fraction value);
void sheet_missing(struct sheet *sheet);

/* One cell of the input: a number in a number's role, and otherwise its text. */
void sheet_input_cell(struct sheet *sheet, const struct table *table, int row, int column);

/* The cells of all carried columns, from this row of the input. */
void sheet_carried_cells(struct sheet *sheet, int row);

/* Adds a last column to a finished sheet, with one value in every row. */
void sheet_append_constant(struct sheet *sheet, const char *name, double value);

void sheet_free(struct sheet *sheet);

enum cell_kind {
    CELL_MISSING,
    CELL_TEXT,
    CELL_NUMERAL, /* a number that is already text */
    CELL_NUMBER
};

struct cell {
    enum cell_kind kind;
    const char *text; /* NA for a missing value */
    char digits[NUMBER_TEXT_SIZE];
};

/* Reads the cell at *cursor, which starts at 0, and moves on. */
void sheet_next_cell(const struct sheet *sheet, size_t *cursor, int digits, struct cell *cell);

struct sheet_style {
    enum format format;
    bool no_header;
    bool for_terminal; /* control characters are replaced */
};

/* The caller checks the file for errors. */
void sheet_write(const struct sheet *sheet, const struct sheet_style *style, FILE *file);

/* A text in quotes, escaped as FORMAT_JSON does it. */
void sheet_add_json_string(struct buffer *out, const char *text);

/* FORMAT_TEXT, which sheet_write hands on. */
void sheet_write_aligned(const struct sheet *sheet, bool no_header, FILE *file);

#endif
