/* The order book and the inventory, as aggregate-plan and assign-orders both read them. */
#ifndef MILL_BOOK_H
#define MILL_BOOK_H

#include "cut/machine.h"
#include "mill/calendar.h"
#include "mill/products.h"

#define MILL_MAX_ROLLS CUT_MAX_QUANTITY

/* Keeps every sum of rolls exact in a double. */
#define MILL_MAX_TOTAL_ROLLS 1000000000000000

#define MILL_MAX_COST 1e9
#define NO_PRIORITY INFINITY

enum book_role {
    BOOK_ORDER,
    BOOK_WIDTH,
    BOOK_DUE,
    BOOK_QUANTITY,
    BOOK_TONNES,
    BOOK_GRADE,
    BOOK_DIAMETER,
    BOOK_CODES,
    BOOK_ANY_DIAMETER,
    BOOK_PRIORITY,
    BOOK_PRODUCED,
    BOOK_ROLL_TONNES,
    BOOK_HOLDING_COST
};

extern const struct table_form mill_book_form, mill_inventory_form;

struct book_options {
    struct fraction tolerance;
    const struct table *inventory;
    int start, unit;
    const char *period_length;
    double density, core;
};

extern const struct cli_option mill_book_options[];

struct order_line {
    int product;
    struct due due; /* its period is always set */
    double priority;
    int64_t ordered, min, max; /* rolls in all, those produced included */
    int64_t produced;
    double roll_tonnes, holding_cost; /* NAN if unknown */
};

/* Line i is row i of the table. */
struct book {
    const struct table *table;
    struct order_line *lines;
    int line_count;
    struct calendar calendar;
};

/* A line that earlier production has brought within its tolerance is not opened again. */
static inline bool line_is_closed(const struct order_line *line)
{
    return line->max == 0 || (line->produced > 0 && line->produced >= line->min);
}

/* What is still to come of the line's `ordered`, `min` or `max`. */
static inline int64_t line_lacks(const struct order_line *line, int64_t rolls)
{
    return line_is_closed(line) ? 0 : rolls - line->produced;
}

/* Scarce rolls go to all lines up to their `min`, then to `ordered`, then to `max`. */
#define LINE_LEVELS 3

static inline int64_t line_lacks_at(const struct order_line *line, int level)
{
    return line_lacks(line, (int64_t[LINE_LEVELS]){line->min, line->ordered, line->max}[level]);
}

/* Tonnes, rounded to whole grams. */
static inline double to_grams(double tonnes)
{
    return round(tonnes * 1e6) / 1e6;
}

/* Negative if line a is served first: by due date, then priority. */
int mill_line_compare_urgency(const struct order_line *a, const struct order_line *b);

/* Free the book whether or not this succeeds. */
bool mill_book_read(const struct table *table, const struct book_options *options,
                    struct catalogue *catalogue, struct book *book, struct error *error);
void mill_book_free(struct book *book);

/* Sets the error for a line whose roll has no known weight; `need` says what wants one. */
bool mill_fail_unweighed(const struct table *table, int row, const char *need, struct error *error);

/* Warns if a weight worked out from the size looks like a wrong --unit. */
void mill_book_doubt_weights(const struct book *book);

/* Gives the rolls of every product of the catalogue, which it extends. The table may be NULL. */
bool mill_inventory_read(const struct table *table, struct catalogue *catalogue, int64_t **rolls,
                         struct error *error);

/* These leave *value as it is where the cell is missing. */
bool mill_optional_rolls(const struct table *table, int row, int column, int64_t *value,
                         struct error *error);
bool mill_optional_number(const struct table *table, int row, int column, double high,
                          double *value, struct error *error);

#endif
