/* The readers of the single tables, in the order that grid_read calls them. */
#ifndef GRID_READ_H
#define GRID_READ_H

#include "grid/grid.h"

/* Of polyethylene and new steel alike, within the accuracy of a plan. */
#define GRID_USUAL_ROUGHNESS 0.1
#define GRID_LEAST_SIZE 1e-3 /* of a bore or a rating */

/* The states as the user named them, before they are unfolded into paths. */
struct grid_forecast {
    struct names names;
    int *name_of; /* by state */
};

bool grid_read_medium(const struct table *loads, struct grid_problem *problem, struct error *error);
bool grid_read_types(struct grid_problem *problem, struct error *error);
bool grid_read_lines(struct grid_problem *problem, struct error *error);
bool grid_read_sources(struct grid_problem *problem, struct error *error);
bool grid_read_futures(struct grid_problem *problem, struct grid_forecast *forecast,
                       struct error *error);
bool grid_read_loads(struct grid_problem *problem, const struct grid_forecast *forecast,
                     struct error *error);

bool grid_read_places(struct grid_problem *problem, struct error *error);
bool grid_read_plan(const struct grid_problem *problem, struct grid_plan *plan,
                    struct error *error);

/* The column of the loads table that names the state, or -1. */
int grid_state_column(const struct table *loads);

/* The cell in this role as one of `names`. `what` is for the message, as in "node". */
bool grid_cell_name(const struct table *table, int row, int role, const struct names *names,
                    const char *what, int *number, struct error *error);

/* A number from `low` up. An optional one that is missing leaves *value as it is. */
bool grid_cell_number(const struct table *table, int row, int role, double low, double *value,
                      struct error *error);
bool grid_cell_optional(const struct table *table, int row, int role, double low, double *value,
                        struct error *error);

static inline bool grid_cell_given(const struct table *table, int row, int role)
{
    return !table_missing(table, row, table_role(table, role));
}

/* For a column that only electricity, or only gas, must have. */
bool grid_need_column(const struct grid_problem *problem, const struct table *table, int role,
                      struct error *error);

bool grid_check_roughness(const struct table *table, int row, int role,
                          const struct grid_conductor *pipe, struct error *error);
/* The number of the one path that is this text, or that ends in a state of this name. */
bool grid_find_path(const struct grid_problem *problem, const char *text, int *path,
                    struct error *error);

#endif
