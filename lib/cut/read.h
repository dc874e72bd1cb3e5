/* The steps of cut_read. */
#ifndef CUT_READ_H
#define CUT_READ_H

#include "cut/cut.h"

extern const struct table_form cut_stock_form;

/* For each key, its column in a side table, or -1. The caller frees the array. */
int *cut_key_columns_in(const struct cut_problem *problem, const struct table *table);

/* Whether a side table's row applies to the group. A missing cell applies to all. */
bool cut_keys_match(const struct cut_problem *problem, const struct cut_group *group,
                    char *const *keys);
char **cut_keys_of_row(const struct cut_problem *problem, const struct table *table, int row,
                       const int *columns);
void cut_free_keys(const struct cut_problem *problem, char **keys);

bool cut_read_width(const struct table *table, int row, int column, struct fraction *width,
                    struct error *error);

/* Takes over the keys, and returns the group's number. */
int cut_add_group(struct cut_problem *problem, char **keys, int first_row);
void cut_join_group(struct cut_problem *problem, int row, int group);

bool cut_read_groups(struct cut_problem *problem, struct error *error);
bool cut_read_stocks(struct cut_problem *problem, struct error *error);

/* Once rows and groups stand: reads the stocks and the rules, and puts all on one scale. */
bool cut_read_machine(struct cut_problem *problem, int codes_column, struct error *error);

bool cut_read_fixed(struct cut_problem *problem, struct error *error);

#endif
