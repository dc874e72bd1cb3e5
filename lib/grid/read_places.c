/* Where the nodes stand, for the plot. */
#include "core/log.h"
#include "grid/read.h"

enum {
    NODE,
    X,
    Y,
    ROLES
};

static const struct role roles[ROLES] = {
    [NODE] = {"node", "bus junction id name", ROLE_REQUIRED},
    [X] = {"x", "lon longitude easting", ROLE_REQUIRED | ROLE_NUMBER},
    [Y] = {"y", "lat latitude northing", ROLE_REQUIRED | ROLE_NUMBER},
};

const struct table_form grid_node_form = {roles, ROLES, .positional = ROLES};

bool grid_read_places(struct grid_problem *problem, struct error *error)
{
    const struct table *table = problem->options->nodes;
    struct names listed = {0};

    if (!table)
        return true;
    bool ok = table_unique_names(table, table_role(table, NODE), &listed, error);
    for (int row = 0, node; ok && row < table->row_count; row++)
        ok = grid_cell_name(table, row, NODE, &problem->node_names, "node", &node, error) &&
             grid_cell_number(table, row, X, -GRID_MAX_VALUE, &problem->nodes[node].x, error) &&
             grid_cell_number(table, row, Y, -GRID_MAX_VALUE, &problem->nodes[node].y, error);
    problem->has_places = ok;
    for (int node = 0; problem->has_places && node < problem->node_count; node++) {
        problem->has_places = names_find(&listed, problem->node_names.at[node]) >= 0;
        if (!problem->has_places)
            log_warning("%s: node %.60s has no place, so a plot lays the network out itself",
                        table->source.name, problem->node_names.at[node]);
    }
    names_free(&listed);
    return ok;
}
