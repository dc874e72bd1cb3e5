/* What the readers share. Each format fills in the nodes and its own fleet; read.c then lays the
 * options and the side tables over them. */
#ifndef VRP_READ_H
#define VRP_READ_H

#include "table/scan.h"
#include "vrp/vrp.h"

enum vrp_stop_role {
    VRP_X,
    VRP_Y,
    VRP_DEMAND,
    VRP_ID,
    VRP_LAT,
    VRP_LON,
    VRP_SERVICE,
    VRP_OPEN,
    VRP_CLOSE,
    VRP_KIND,
    VRP_STOP_ROLES
};

/* Nodes without place, demand or limits. */
void vrp_add_nodes(struct vrp_problem *problem, int count);

/* Gives the next node a number as its id, and returns its place in `ids`. */
int vrp_add_numbered_id(struct vrp_problem *problem, int number);

/* Adds a kind of vehicle without limits. Its depot is -1: any. */
struct vrp_type *vrp_add_type(struct vrp_problem *problem, const char *name);

bool vrp_read_stops(const struct table *table, struct vrp_problem *problem, struct error *error);

bool vrp_is_vrplib(const struct source *source);
bool vrp_read_vrplib(const struct source *source, struct vrp_problem *problem, struct error *error);

bool vrp_is_solomon(const struct source *source);
bool vrp_read_solomon(const struct source *source, struct vrp_problem *problem,
                      struct error *error);

/* Settles the fleet from the file's, the options and --fleet. */
bool vrp_read_fleet(struct vrp_problem *problem, struct error *error);

/* A new square matrix, also after a failure. With `of_times`, cells may be H:MM. */
bool vrp_read_matrix(const struct table *table, const struct vrp_problem *problem, bool of_times,
                     double **matrix, struct error *error);

/* VRPLIB and .sol files put a colon after a keyword. */
#define VRP_PARTING ':'

/* Moves to the next word, and says whether it is meant as a number and not as a keyword. */
bool vrp_scan_at_data(struct scan *scan);

/* NA, inf and the like. */
bool vrp_means_no_way(const char *text);

/* Minutes from H:MM or H:MM:SS, with or without am or pm; or from 9am. */
bool vrp_clock_minutes(const char *text, double *minutes);

/* A cell of minutes or H:MM; a missing one leaves *minutes as it is. */
bool vrp_table_minutes(const struct table *table, int row, int column, double *minutes,
                       struct error *error);

/* A cell that is not negative; a missing one leaves *value as it is. */
bool vrp_table_amount(const struct table *table, int row, int column, double *value,
                      struct error *error);

/* The node that a cell names. */
bool vrp_table_node(const struct table *table, int row, int column,
                    const struct vrp_problem *problem, int *node, struct error *error);

/* The NAME in a column called PREFIX_NAME, in a new text; or NULL. */
char *vrp_load_suffix(const struct column *column, const char *prefix);

#endif
