/* The demand forecast. */
#include "core/log.h"
#include "core/memory.h"
#include "grid/read.h"

enum {
    NODE,
    P,
    Q,
    KVA,
    FLOW,
    STATE,
    ROLES
};

static const struct role roles[ROLES] = {
    [NODE] = {"node", "bus junction", ROLE_REQUIRED},
    [P] = {"p_kw", "kw", ROLE_NUMBER},
    [Q] = {"q_kvar", "kvar", ROLE_NUMBER},
    [KVA] = {"kva", "s_kva", ROLE_NUMBER},
    [FLOW] = {"flow_m3h", "m3h", ROLE_NUMBER},
    [STATE] = {"state", "stage year period", 0},
};

const struct table_form grid_load_form = {roles, ROLES};

int grid_state_column(const struct table *loads)
{
    return table_role(loads, STATE);
}

bool grid_read_medium(const struct table *loads, struct grid_problem *problem, struct error *error)
{
    bool has_p = table_has(loads, P), is_electric = has_p || table_has(loads, KVA);
    bool has_factor = !isnan(problem->options->power_factor);

    problem->is_gas = table_has(loads, FLOW);
    if (is_electric == problem->is_gas)
        return table_fail(loads, -1, -1, error,
                          "give either p_kw or kva, for electricity, or flow_m3h, for gas; name a "
                          "column with -c p_kw=NAME");
    if (is_electric && !has_p && !has_factor)
        return table_fail(loads, -1, table_role(loads, KVA), error, "give --power-factor");
    if (has_p && !table_has(loads, Q) && !has_factor)
        log_warning("%s: there is no column q_kvar and no --power-factor, so it is taken as 1",
                    loads->source.name);
    return true;
}

static bool read_demand(const struct grid_problem *problem, int row, struct grid_load *load,
                        struct error *error)
{
    const struct table *table = problem->load_table;
    double given = problem->options->power_factor, factor = isnan(given) ? 1 : given;
    int role = problem->is_gas ? FLOW : table_has(table, P) ? P : KVA;

    load->row = row;
    if (!grid_cell_number(table, row, role, -GRID_MAX_VALUE, &load->p, error))
        return false;
    if (problem->is_gas)
        return true;
    load->p *= role == KVA ? factor : 1;
    load->q = load->p * sqrt(1 - factor * factor) / factor;
    return role == KVA || !table_has(table, Q) ||
           (!isnan(given) && !grid_cell_given(table, row, Q)) ||
           grid_cell_number(table, row, Q, -GRID_MAX_VALUE, &load->q, error);
}

static bool read_load(struct grid_problem *problem, const struct grid_forecast *forecast, int row,
                      int *name, struct error *error)
{
    const struct table *table = problem->load_table;
    int node, column = table_role(table, NODE);

    if (!grid_cell_name(table, row, NODE, &problem->node_names, "node", &node, error))
        return false;
    if (table_has(table, STATE)) {
        if (!grid_cell_name(table, row, STATE, &forecast->names, "state", name, error))
            return false;
        if (*name == forecast->name_of[0])
            return table_fail(
                table, row, table_role(table, STATE), error,
                "%.60s is the root, which stands for today and has no demand of its own",
                forecast->names.at[*name]);
    }
    struct grid_load *load =
        &problem->loads[(size_t)*name * (size_t)problem->node_count + (size_t)node];
    if (load->row >= 0)
        return table_fail(table, row, column, error, "\"%.60s\" is also on line %u",
                          problem->node_names.at[node], table->lines[load->row]);
    return read_demand(problem, row, load, error) &&
           (problem->nodes[node].nominal > 0 || !grid_has_load(load) ||
            table_fail(table, row, column, error, "no line can reach node %.60s from a source",
                       problem->node_names.at[node]));
}

bool grid_read_loads(struct grid_problem *problem, const struct grid_forecast *forecast,
                     struct error *error)
{
    const struct table *table = problem->load_table;
    bool by_state = table_has(table, STATE), has_loads[GRID_MAX_STATES] = {false};
    size_t nodes = (size_t)problem->node_count,
           count = nodes * (size_t)(by_state ? forecast->names.count : 1);

    problem->loads = allocate(count, sizeof *problem->loads);
    for (size_t i = 0; i < count; i++)
        problem->loads[i].row = -1;
    for (int row = 0, name = 0; row < table->row_count; row++) {
        if (!read_load(problem, forecast, row, &name, error))
            return false;
        has_loads[name] = true;
    }
    for (int state = 0; state < problem->state_count; state++)
        problem->states[state].loads =
            problem->loads + (by_state ? (size_t)forecast->name_of[state] * nodes : 0);
    for (int name = 0; by_state && name < forecast->names.count; name++)
        if (!has_loads[name] && name != forecast->name_of[0])
            log_warning("%s: state %.60s has no loads", table->source.name,
                        forecast->names.at[name]);
    return true;
}
