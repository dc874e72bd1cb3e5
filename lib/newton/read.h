/* The steps of newton_read. */
#ifndef NEWTON_READ_H
#define NEWTON_READ_H

#include "newton/newton.h"

/* Appends the pairs of a list such as "a=1, x[1,2]=pi/2". */
struct newton_pairs {
    struct expr_setting *at;
    int count;
    size_t capacity;
};
bool newton_read_pairs(const char *option, const char *list, struct newton_pairs *pairs,
                       struct error *error);
void newton_pairs_free(struct newton_pairs *pairs);

/* Binds the model's names to the table's columns, and sets n and the groups. */
bool newton_read_data(const struct table *table, struct newton_problem *problem,
                      struct error *error);
void newton_data_free(struct newton_data *data, int variables);

/* The cells of some columns as one text, which differs if they do. */
void newton_group_key(const struct table *table, int row, const int *columns, int count,
                      struct buffer *label);

/* Whether --start names it, outside a file. */
bool newton_start_names(const struct newton_options *options, const char *name);
bool newton_read_starts(struct newton_problem *problem, struct error *error);

#endif
