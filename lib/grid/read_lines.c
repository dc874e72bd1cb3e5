/* The lines, whose ends name the nodes. */
#include "core/log.h"
#include "core/memory.h"
#include "grid/read.h"

#include "core/text.h"
#include <ctype.h>

enum {
    LINE,
    FROM,
    TO,
    LENGTH,
    TYPE,
    R,
    X,
    MAX_A,
    CLOSED,
    SWITCHABLE,
    DIAMETER,
    ROUGHNESS,
    ROLES
};

static const struct role roles[ROLES] = {
    [LINE] = {"line", "pipe branch id name", ROLE_REQUIRED},
    [FROM] = {"from", "from_node from_bus", ROLE_REQUIRED},
    [TO] = {"to", "to_node to_bus", ROLE_REQUIRED},
    [LENGTH] = {"length_km", "km", ROLE_NUMBER},
    [TYPE] = {"type", "conductor", 0},
    [R] = {"r_ohm", NULL, ROLE_NUMBER},
    [X] = {"x_ohm", NULL, ROLE_NUMBER},
    [MAX_A] = {"max_a", "ampacity", ROLE_NUMBER},
    [CLOSED] = {"closed", NULL, 0},
    [SWITCHABLE] = {"switchable", NULL, 0},
    [DIAMETER] = {"diameter_mm", "bore_mm", ROLE_NUMBER},
    [ROUGHNESS] = {"roughness_mm", NULL, ROLE_NUMBER},
};

const struct table_form grid_line_form = {roles, ROLES};

static bool read_end(const struct table *table, int row, int role, struct names *nodes, int *node,
                     struct error *error)
{
    if (!grid_cell_given(table, row, role))
        return table_fail(table, row, table_role(table, role), error, "the node is missing");
    *node = names_add(nodes, table_text(table, row, table_role(table, role)));
    return true;
}

static bool read_switch(const struct table *table, int row, int role, bool *value,
                        struct error *error)
{
    const char *text = table_text(table, row, table_role(table, role));

    *value = !text_is_among(text, "open");
    return !grid_cell_given(table, row, role) ||
           (role == CLOSED && text_is_among(text, "open|closed")) ||
           table_flag(table, row, table_role(table, role), value, error);
}

static bool take_type(const struct grid_problem *problem, int row, struct grid_line *line,
                      struct error *error)
{
    const struct table *table = problem->options->lines;

    if (!grid_cell_name(table, row, TYPE, &problem->type_names, "type", &line->type, error)) {
        if (!problem->options->types)
            error_append(error, "; there is no table of types, see --types");
        return false;
    }
    double length = isnan(line->length) ? 0 : line->length;
    line->today = problem->types[line->type];
    line->today.r *= length;
    line->today.x *= length;
    line->today.outage *= length;
    return true;
}

/* A line's own figures overrule those of its type. */
static bool read_conductor(const struct grid_problem *problem, int row, struct grid_line *line,
                           struct error *error)
{
    const struct table *table = problem->options->lines;
    struct grid_conductor *today = &line->today;
    bool has_own = problem->is_gas
                       ? grid_cell_given(table, row, DIAMETER)
                       : grid_cell_given(table, row, R) || grid_cell_given(table, row, X);

    *today = (struct grid_conductor){.max_a = INFINITY, .roughness = GRID_USUAL_ROUGHNESS};
    line->type = -1;
    line->exists = has_own || grid_cell_given(table, row, TYPE);
    if (isnan(line->length) && (problem->is_gas || !has_own))
        return table_fail(table, row, table_role(table, LENGTH), error,
                          "the line needs its length_km%s",
                          problem->is_gas ? "" : ", or r_ohm and x_ohm");
    if (!line->exists)
        return true;
    if (grid_cell_given(table, row, TYPE) && (problem->options->types || !has_own) &&
        !take_type(problem, row, line, error))
        return false;
    if (problem->is_gas)
        return grid_cell_optional(table, row, DIAMETER, GRID_LEAST_SIZE, &today->diameter, error) &&
               grid_cell_optional(table, row, ROUGHNESS, 0, &today->roughness, error) &&
               grid_check_roughness(table, row, DIAMETER, today, error);
    return grid_cell_optional(table, row, MAX_A, GRID_LEAST_SIZE, &today->max_a, error) &&
           (!has_own || (grid_need_column(problem, table, R, error) &&
                         grid_need_column(problem, table, X, error) &&
                         grid_cell_number(table, row, R, 0, &today->r, error) &&
                         grid_cell_number(table, row, X, -GRID_MAX_VALUE, &today->x, error)));
}

static bool has_offer(const struct grid_problem *problem)
{
    for (int type = 0; type < problem->type_count; type++)
        if (!isnan(problem->types[type].cost))
            return true;
    return false;
}

static bool read_line(struct grid_problem *problem, int row, struct error *error)
{
    const struct table *table = problem->options->lines;
    struct grid_line *line = &problem->lines[row];

    line->length = NAN;
    if (!read_end(table, row, FROM, &problem->node_names, &line->from, error) ||
        !read_end(table, row, TO, &problem->node_names, &line->to, error) ||
        !grid_cell_optional(table, row, LENGTH, 0, &line->length, error) ||
        !read_switch(table, row, CLOSED, &line->closed, error) ||
        !read_switch(table, row, SWITCHABLE, &line->switchable, error) ||
        !read_conductor(problem, row, line, error))
        return false;
    line->closed &= line->exists;
    if (line->from == line->to)
        return table_fail(table, row, table_role(table, TO), error,
                          "the line ends where it begins");
    return line->exists || has_offer(problem) ||
           table_fail(
               table, row, table_role(table, TYPE), error,
               "the line has neither a type nor %s, and --types offers nothing to build it with",
               problem->is_gas ? "diameter_mm" : "r_ohm");
}

/* Any name makes a node, so a slip of the shift key would quietly cut a line loose. */
static void warn_of_twins(const struct grid_problem *problem)
{
    struct names folded = {0};

    for (int node = 0; node < problem->node_count && folded.count == node; node++) {
        char *name = duplicate_text(problem->node_names.at[node]);

        for (char *at = name; *at; at++)
            *at = (char)tolower((unsigned char)*at);
        int twin = names_add(&folded, name);
        if (twin != node)
            log_warning("%s: \"%.60s\" and \"%.60s\" are taken as two nodes",
                        problem->options->lines->source.name, problem->node_names.at[twin],
                        problem->node_names.at[node]);
        free(name);
    }
    names_free(&folded);
}

bool grid_read_lines(struct grid_problem *problem, struct error *error)
{
    const struct table *table = problem->options->lines;

    if (table->row_count > GRID_MAX_LINES)
        return table_fail(table, GRID_MAX_LINES, -1, error, "there may be %d lines",
                          GRID_MAX_LINES);
    problem->line_count = table->row_count;
    problem->lines = allocate((size_t)table->row_count, sizeof *problem->lines);
    if (!table_unique_names(table, table_role(table, LINE), &problem->line_names, error))
        return false;
    for (int row = 0; row < table->row_count; row++)
        if (!read_line(problem, row, error))
            return false;
    problem->node_count = problem->node_names.count;
    problem->nodes = allocate((size_t)problem->node_count, sizeof *problem->nodes);
    warn_of_twins(problem);
    return true;
}
