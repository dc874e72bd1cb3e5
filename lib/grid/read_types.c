/* The types of conductor or pipe. */
#include "core/memory.h"
#include "grid/read.h"

enum {
    TYPE,
    R_KM,
    X_KM,
    MAX_A,
    COST_KM,
    FAILURES,
    REPAIR,
    DIAMETER,
    ROUGHNESS,
    ROLES
};

static const struct role roles[ROLES] = {
    [TYPE] = {"type", "conductor name", ROLE_REQUIRED},
    [R_KM] = {"r_ohm_km", "r_ohm_per_km", ROLE_NUMBER},
    [X_KM] = {"x_ohm_km", "x_ohm_per_km", ROLE_NUMBER},
    [MAX_A] = {"max_a", "ampacity", ROLE_NUMBER},
    [COST_KM] = {"cost_km", "cost_per_km", ROLE_REQUIRED | ROLE_NUMBER},
    [FAILURES] = {"failures_km_year", NULL, ROLE_NUMBER},
    [REPAIR] = {"repair_hours", NULL, ROLE_NUMBER},
    [DIAMETER] = {"diameter_mm", "bore_mm", ROLE_NUMBER},
    [ROUGHNESS] = {"roughness_mm", NULL, ROLE_NUMBER},
};

const struct table_form grid_type_form = {roles, ROLES};

bool grid_check_roughness(const struct table *table, int row, int role,
                          const struct grid_conductor *pipe, struct error *error)
{
    return pipe->roughness < pipe->diameter / 2 ||
           table_fail(table, row, table_role(table, role), error,
                      "a bore of %g mm is too small for a roughness of %g mm", pipe->diameter,
                      pipe->roughness);
}

static bool read_type(const struct grid_problem *problem, int row, struct grid_conductor *type,
                      struct error *error)
{
    const struct table *table = problem->options->types;
    double failures = 0, hours = 0;

    *type =
        (struct grid_conductor){.max_a = INFINITY, .cost = NAN, .roughness = GRID_USUAL_ROUGHNESS};
    if (!grid_cell_optional(table, row, COST_KM, 0, &type->cost, error) ||
        !grid_cell_optional(table, row, FAILURES, 0, &failures, error) ||
        !grid_cell_optional(table, row, REPAIR, 0, &hours, error))
        return false;
    if (failures > 0 && !grid_cell_given(table, row, REPAIR))
        return table_fail(table, row, table_role(table, FAILURES), error,
                          "failures need their repair_hours");
    if (problem->is_gas)
        return grid_need_column(problem, table, DIAMETER, error) &&
               grid_cell_number(table, row, DIAMETER, GRID_LEAST_SIZE, &type->diameter, error) &&
               grid_cell_optional(table, row, ROUGHNESS, 0, &type->roughness, error) &&
               grid_check_roughness(table, row, DIAMETER, type, error);
    type->outage = failures * hours;
    return grid_need_column(problem, table, R_KM, error) &&
           grid_need_column(problem, table, X_KM, error) &&
           grid_cell_number(table, row, R_KM, 0, &type->r, error) &&
           grid_cell_number(table, row, X_KM, 0, &type->x, error) &&
           grid_cell_optional(table, row, MAX_A, GRID_LEAST_SIZE, &type->max_a, error);
}

bool grid_read_types(struct grid_problem *problem, struct error *error)
{
    const struct table *table = problem->options->types;

    if (!table)
        return true;
    if (table->row_count > GRID_MAX_TYPES)
        return table_fail(table, GRID_MAX_TYPES, -1, error, "there may be %d types",
                          GRID_MAX_TYPES);
    problem->type_count = table->row_count;
    problem->types = allocate((size_t)table->row_count, sizeof *problem->types);
    if (!table_unique_names(table, table_role(table, TYPE), &problem->type_names, error))
        return false;
    for (int row = 0; row < table->row_count; row++)
        if (!read_type(problem, row, &problem->types[row], error))
            return false;
    return true;
}
