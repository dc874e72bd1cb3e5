/* The steps of dea_read. */
#ifndef DEA_READ_H
#define DEA_READ_H

#include "dea/dea.h"

/* Products of three figures must stay within a double. */
#define LARGEST_FIGURE 1e100

/* read_titles.c */

struct tag {
    const char *letters;
    enum dea_kind kind;
    bool fixed;
};

/* The tag of a title such as (I)staff or staff{I}, or NULL; and a new copy of the rest. */
const struct tag *dea_split_title(const struct column *column, char **name);

/* As table_find and table_select, but a tagged column also answers to its name without the tag. No
 * list selects none. */
int dea_find_column(const struct table *table, const char *name);
bool dea_select_columns(const struct table *table, const char *list, const char *option,
                        int **columns, int *count, struct error *error);

/* The column of --reference that matches one of the input. */
bool dea_reference_column(const struct dea_problem *problem, int column, int *found,
                          struct error *error);

/* read_columns.c: what each column is for. */
bool dea_read_columns(struct dea_problem *problem, struct error *error);

/* The factor with this name, or that of the column with this name; or -1. */
int dea_find_factor(const struct dea_problem *problem, const char *name);

/* read_lists.c */
bool dea_read_price_list(struct dea_problem *problem, struct error *error);
bool dea_read_direction(struct dea_problem *problem, struct error *error);

/* read_restrictions.c and read_contradictions.c */
bool dea_read_restrictions(struct dea_problem *problem, struct error *error);
bool dea_refuse_contradictions(const struct dea_problem *problem, struct error *error);

/* read_groups.c */
bool dea_read_groups(struct dea_problem *problem, struct error *error);

/* read_periods.c: a new order of the first `count` labels, which are the input's. `numbers` has
 * each row's label. */
bool dea_order_periods(const struct dea_problem *problem, const struct names *labels, int count,
                       const int *numbers, int **order, struct error *error);

/* read_names.c: finds the twins and predecessors, and refuses a name that a group has twice. */
bool dea_link_units(struct dea_problem *problem, struct error *error);

/* Where a unit was read. */
struct origin {
    const struct table *table;
    int row;
};

static inline struct origin origin_of(const struct dea_problem *problem, int unit)
{
    if (unit < problem->unit_count || !problem->options->reference)
        return (struct origin){problem->table, unit};
    return (struct origin){problem->options->reference, unit - problem->unit_count};
}

#endif
