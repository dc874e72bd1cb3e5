/* The table that flows down the pipe. Each stage adds columns, and looks for those it needs. */
#ifndef MILL_STREAM_H
#define MILL_STREAM_H

#include "cut/layout.h"
#include "mill/book.h"

enum stream_role {
    /* The book's own. */
    STREAM_ORDER,
    STREAM_GRADE,
    STREAM_DIAMETER,
    STREAM_WIDTH,
    STREAM_DUE,
    STREAM_TONNES,
    STREAM_BOOK_QUANTITY,
    STREAM_CODES,
    STREAM_PRIORITY,
    STREAM_PRODUCED,
    STREAM_ROLL_TONNES,
    STREAM_HOLDING_COST,
    /* From aggregate-plan. */
    STREAM_PERIOD,
    STREAM_QUANTITY,
    STREAM_MIN,
    STREAM_MAX,
    STREAM_ORDERED,
    STREAM_DUE_PERIOD,
    STREAM_BOOK_LINE,
    STREAM_ORDERED_MIN,
    STREAM_PLANNED_TONNES,
    STREAM_PERIOD_START,
    STREAM_PERIOD_END,
    /* From the stages after it. */
    STREAM_CAMPAIGN,
    STREAM_PATTERN,
    STREAM_RUNS,
    STREAM_STOCK_WIDTH,
    STREAM_LAYOUT,
    STREAM_CUT,
    STREAM_ROW,
    STREAM_TRIM,
    STREAM_REMNANT,
    STREAM_KERF,
    STREAM_PLANNED_PERIOD,
    STREAM_PLANNED_DIAMETER,
    STREAM_STEP,
    STREAM_KNIFE_MOVES
};

extern const struct table_form mill_stream_form;

/* The role with this name, or -1. */
int mill_stream_role_named(const char *name);

/* `source` names the table that has the column, for the message. */
bool mill_stream_require(const struct table *table, enum stream_role role, const char *source,
                         struct error *error);

/* A period from 0; *period stays as it is where there is no such column. */
bool mill_stream_period(const struct table *table, int row, int column, int *period,
                        struct error *error);

struct listed_pattern {
    int group;
    int first, count; /* in the cuts' `rows` */
    int64_t number, runs;
    struct cut_layout layout;
    struct fraction stock_width, remnant, kerf; /* each may be not given */
};

struct cuts_group {
    int row;          /* the first */
    int first, count; /* in the cuts' `patterns` */
};

struct cuts_row {
    int group, pattern; /* the pattern is -1 where nothing is cut */
    struct fraction width;
    int64_t cut;
};

/* cutstock's `cuts` table, or its `patterns`, which has no `cut`. */
struct cuts {
    const struct table *table;
    int *group_columns, group_column_count;
    struct cuts_group *groups;
    struct listed_pattern *patterns; /* by group, and otherwise as they came */
    int group_count, pattern_count;
    struct cuts_row *by_row;
    int *rows; /* the rows that cut something, by pattern */
};

/* Checks that the patterns yield what the rows say. Free the cuts whether or not this succeeds. */
bool mill_cuts_read(const struct table *table, struct cuts *cuts, struct error *error);
void mill_cuts_free(struct cuts *cuts);

static inline int cuts_first_row(const struct cuts *cuts, const struct listed_pattern *pattern)
{
    return cuts->rows[pattern->first];
}

/* Puts the group columns before the sheet's own. */
void mill_put_group_columns(struct sheet *sheet, const struct cuts *cuts);
void mill_put_group_cells(struct sheet *sheet, const struct cuts *cuts, int group);

#endif
