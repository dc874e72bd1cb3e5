/* Input tables. A tool describes the columns that it looks for in a form; the reader finds them
 * in whatever people saved, and every error names file, line and column. */
#ifndef TABLE_TABLE_H
#define TABLE_TABLE_H

#include "core/error.h"
#include "core/fraction.h"
#include "core/names.h"
#include "table/date.h"
#include "table/number.h"
#include "table/source.h"

#include <math.h>
#include <stdint.h>

#define TABLE_MAX_CELL_BYTES (1 << 20)
#define TABLE_MAX_COLUMNS 100000
#define TABLE_MAX_ROLES 64

enum role_flags {
    ROLE_REQUIRED = 1,
    ROLE_NUMBER = 2 /* its cells are evidence of the decimal mark, and travel as numbers */
};

struct role {
    const char *name;
    const char *synonyms; /* separated by blanks, best first; or NULL */
    unsigned flags;
};

struct table_form {
    const struct role *roles; /* indexed by the tool's own enum */
    int role_count;
    int positional;     /* without a header the first so many roles are the columns; 0 needs one */
    bool fractions;     /* in blank-separated text, 23 5/8 is one cell */
    bool may_be_empty;  /* a header without rows is accepted */
    bool rows_of_words; /* a first line without numbers is a row, unless it names a role */
    bool numbered;      /* a first line that begins or ends with a role's name is the header */
};

enum header_presence {
    HEADER_UNKNOWN,
    HEADER_YES,
    HEADER_NO
};

/* What the user has settled. Zeroed, it leaves everything to detection. */
struct table_settings {
    char delimiter; /* ' ' is runs of blanks */
    enum mark mark;
    enum date_order date_order;
    enum header_presence header;
    char *const *mappings; /* ROLE=NAME; the last for a role wins */
    int mapping_count;
    bool is_side_table; /* a mapping applies only where the header has that name */
    bool is_trial;      /* the text may be read again, so nothing is warned of */
};

struct column {
    char *title; /* as the header has it */
    char *name;  /* lower case, without blanks; unique */
    int role;    /* or -1 */
    int place;   /* among the cells of a row */

    /* Evidence, gathered when a cell first needs it. */
    unsigned marks, date_orders;
};

struct table {
    struct source source; /* its text is cut up into the cells */
    const struct table_form *form;
    struct table_settings settings;
    bool has_header;
    unsigned header_line;
    int row_count, column_count;
    struct column *columns;
    int role_columns[TABLE_MAX_ROLES];
    size_t stride;
    uint32_t *cells, *lines;
};

/* Takes over the source's text. Free the table whether or not this succeeds. */
bool table_parse(struct source *source, const struct table_form *form,
                 const struct table_settings *settings, struct table *table, struct error *error);
void table_free(struct table *table);

/* The column that plays this role, or -1. */
static inline int table_role(const struct table *table, int role)
{
    return table->role_columns[role];
}

static inline bool table_has(const struct table *table, int role)
{
    return table_role(table, role) >= 0;
}

/* A cell without the blanks round it; "" for column -1. */
static inline const char *table_text(const struct table *table, int row, int column)
{
    if (column < 0)
        return "";
    size_t cell = (size_t)row * table->stride + (size_t)table->columns[column].place;
    return table->source.text + table->cells[cell];
}

/* Whether the cell is empty, NA or the like; true for column -1. */
bool table_missing(const struct table *table, int row, int column);

/* Typed cells. A missing one is an error: test table_missing first where it is optional.
 * Not for use from several threads, since they may gather a column's evidence. */
bool table_number(const struct table *table, int row, int column, double low, double high,
                  double *value, struct error *error);
bool table_integer(const struct table *table, int row, int column, int64_t low, int64_t high,
                   int64_t *value, struct error *error);
bool table_exact(const struct table *table, int row, int column, struct fraction *value,
                 struct error *error);
bool table_date(const struct table *table, int row, int column, int *date, struct error *error);
bool table_flag(const struct table *table, int row, int column, bool *value, struct error *error);

/* A whole column of finite numbers: the fast way to read many rows. */
bool table_numbers(const struct table *table, int column, double *values, struct error *error);

/* Adds a column of names to an empty set, so that row r is name r. A repeat is an error. */
bool table_unique_names(const struct table *table, int column, struct names *names,
                        struct error *error);

/* The column with this title, name, role or number from 1; or -1. */
int table_find(const struct table *table, const char *name);

/* The columns in a list of names, numbers and ranges, such as "staff,3-5,x1-x4". `option` is for
 * messages. The caller frees *columns, also after a failure. */
bool table_select(const struct table *table, const char *list, const char *option, int **columns,
                  int *count, struct error *error);

/* Sets "FILE:LINE: column NAME: ..." as bad input. Row -1 is the header; column -1 is none. */
void table_error(const struct table *table, int row, int column, struct error *error,
                 const char *format, ...) PRINTF_LIKE(5);
#define table_fail(...) (table_error(__VA_ARGS__), false)

#endif
