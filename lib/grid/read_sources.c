/* The sources, which give each network its voltage or pressure. */
#include "core/sets.h"
#include "grid/read.h"

#define LEAST_LEVEL 1e-4
#define MOST_KV 2000
#define MOST_BAR 150

enum {
    SOURCE,
    NODE,
    KV,
    BAR,
    CAPACITY_KVA,
    CAPACITY_M3H,
    COST,
    REQUIRES,
    CHOICE,
    ROLES
};

static const struct role roles[ROLES] = {
    [SOURCE] = {"source", "substation id name", ROLE_REQUIRED},
    [NODE] = {"node", "bus junction", ROLE_REQUIRED},
    [KV] = {"kv", "voltage_kv", ROLE_NUMBER},
    [BAR] = {"bar", "pressure_bar", ROLE_NUMBER},
    [CAPACITY_KVA] = {"capacity_kva", NULL, ROLE_NUMBER},
    [CAPACITY_M3H] = {"capacity_m3h", NULL, ROLE_NUMBER},
    [COST] = {"cost", NULL, ROLE_NUMBER},
    [REQUIRES] = {"requires", NULL, 0},
    [CHOICE] = {"choice", NULL, 0},
};

const struct table_form grid_source_form = {roles, ROLES};

static bool read_source(struct grid_problem *problem, int row, struct names *choices,
                        struct error *error)
{
    const struct table *table = problem->options->sources;
    struct grid_source *source = &problem->sources[row];

    *source = (struct grid_source){.needs = -1, .choice = -1, .capacity = INFINITY};
    if (grid_cell_given(table, row, CHOICE))
        source->choice = names_add(choices, table_text(table, row, table_role(table, CHOICE)));
    return grid_cell_name(table, row, NODE, &problem->node_names, "node", &source->node, error) &&
           grid_cell_optional(table, row, problem->is_gas ? CAPACITY_M3H : CAPACITY_KVA, 0,
                              &source->capacity, error) &&
           grid_cell_optional(table, row, COST, 0, &source->cost, error) &&
           (!grid_cell_given(table, row, REQUIRES) ||
            grid_cell_name(table, row, REQUIRES, &problem->source_names, "source", &source->needs,
                           error));
}

/* What exists today must already keep the rules. */
static bool check_existing(const struct grid_problem *problem, int row, struct error *error)
{
    const struct table *table = problem->options->sources;
    const struct grid_source *sources = problem->sources, *source = &sources[row];

    if (source->cost > 0)
        return true;
    if (source->needs >= 0 && sources[source->needs].cost > 0)
        return table_fail(
            table, row, table_role(table, REQUIRES), error,
            "a source without a cost exists today, so it cannot require one that does not");
    for (int other = 0; source->choice >= 0 && other < row; other++)
        if (sources[other].choice == source->choice && sources[other].cost == 0)
            return table_fail(
                table, row, table_role(table, CHOICE), error,
                "this source excludes that on line %u, but without a cost both exist today",
                table->lines[other]);
    return true;
}

static bool read_levels(struct grid_problem *problem, int *networks, int *first_row,
                        struct error *error)
{
    const struct table *table = problem->options->sources;
    int role = problem->is_gas ? BAR : KV, column = table_role(table, role);

    if (!grid_need_column(problem, table, role, error))
        return false;
    for (int row = 0; row < table->row_count; row++) {
        int network = sets_find(networks, problem->sources[row].node);
        double level, *nominal = &problem->nodes[network].nominal;

        if (!table_number(table, row, column, LEAST_LEVEL, problem->is_gas ? MOST_BAR : MOST_KV,
                          &level, error))
            return false;
        if (*nominal == 0) {
            *nominal = level;
            first_row[network] = row;
        } else if (*nominal != level) {
            return table_fail(
                table, row, column, error,
                "source %.60s has %g, but %.60s on the same network has %g; one network has one %s",
                problem->source_names.at[row], level, problem->source_names.at[first_row[network]],
                *nominal, problem->is_gas ? "pressure" : "voltage");
        }
    }
    for (int node = 0; node < problem->node_count; node++)
        problem->nodes[node].nominal = problem->nodes[sets_find(networks, node)].nominal;
    return true;
}

static bool spread_levels(struct grid_problem *problem, struct error *error)
{
    int *networks = sets_of_one(problem->node_count);
    int *first_row = allocate((size_t)problem->node_count, sizeof *first_row);

    for (const struct grid_line *line = problem->lines; line < problem->lines + problem->line_count;
         line++)
        if (grid_is_usable(line))
            sets_join(networks, line->from, line->to);
    bool ok = read_levels(problem, networks, first_row, error);
    free(networks);
    free(first_row);
    return ok;
}

bool grid_read_sources(struct grid_problem *problem, struct error *error)
{
    const struct table *table = problem->options->sources;
    struct names choices = {0};

    if (table->row_count > GRID_MAX_SOURCES)
        return table_fail(table, GRID_MAX_SOURCES, -1, error, "there may be %d sources",
                          GRID_MAX_SOURCES);
    problem->source_count = table->row_count;
    problem->sources = allocate((size_t)table->row_count, sizeof *problem->sources);
    bool ok = table_unique_names(table, table_role(table, SOURCE), &problem->source_names, error);
    for (int row = 0; ok && row < table->row_count; row++)
        ok = read_source(problem, row, &choices, error);
    for (int row = 0; ok && row < table->row_count; row++)
        ok = check_existing(problem, row, error);
    names_free(&choices);
    return ok && spread_levels(problem, error);
}
