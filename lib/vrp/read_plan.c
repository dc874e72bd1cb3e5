/* --initial: a stops table or a .sol file. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "vrp/read.h"

#include <strings.h>

enum {
    ROUTE,
    ID,
    STOP,
    VEHICLE,
    ROLES
};

static const struct role roles[ROLES] = {
    [ROUTE] = {"route", NULL, ROLE_REQUIRED},
    [ID] = {"id", "name customer node", ROLE_REQUIRED},
    [STOP] = {"stop", "sequence seq position", ROLE_NUMBER},
    [VEHICLE] = {"vehicle", "type", 0},
};

static const struct table_form form = {roles, ROLES, .may_be_empty = true};

struct reading {
    const struct vrp_problem *problem;
    struct vrp_routes *routes;
    struct names *labels;
    unsigned *lines; /* where each stop was listed, or 0 */
};

static void begin_route(const struct reading *reading, int type, const char *label, unsigned line)
{
    char text[SCAN_TEXT_SIZE + NUMBER_TEXT_SIZE];

    snprintf(text, sizeof text, "%.60s (line %u)", label, line);
    names_add(reading->labels, text);
    vrp_routes_begin(reading->routes, type);
}

static bool is_sol(const struct source *source)
{
    struct scan scan = scan_start(source, VRP_PARTING, NULL);

    scan_more(&scan);
    if (strcasecmp(scan_word(&scan), "Cost") == 0)
        return is_number(scan_word(&scan));
    return strcasecmp(scan.text, "Route") == 0 && scan_more_in_line(&scan) &&
           strchr("#0123456789", *scan.at);
}

static bool read_vehicle_number(struct scan *scan, const struct vrp_problem *problem, int *type)
{
    int number;

    scan->at += scan_more_in_line(scan) && *scan->at == '#';
    if (!scan_integer(scan, "the route", 0, INT_MAX, &number))
        return false;
    for (*type = 0; problem->type_count > 1; ++*type) {
        if (*type == problem->type_count || number == 0)
            return scan_fail(scan, "the fleet has no vehicle %s", scan_text(scan));
        if ((number -= vrp_numbered_vehicles(problem, *type)) <= 0)
            break;
    }
    return true;
}

static bool read_sol_route(struct scan *scan, const struct reading *reading)
{
    const struct vrp_problem *problem = reading->problem;
    int type, node;

    if (!read_vehicle_number(scan, problem, &type))
        return false;
    struct scan heading = *scan;
    for (bool begun = false; scan_more_in_line(scan);) {
        if (!scan_integer(scan, "the stop", 0, problem->node_count - 1, &node))
            return false;
        if (problem->nodes[node].is_depot)
            return scan_fail(scan, "%d is a depot; a .sol counts the nodes from 0", node);
        if (reading->lines[node])
            return scan_fail(scan, "stop %d is also on line %u", node, reading->lines[node]);
        if (!begun)
            begin_route(reading, type, scan_text(&heading), heading.line);
        begun = true;
        reading->lines[node] = scan->line;
        vrp_routes_visit(reading->routes, node);
    }
    return true;
}

static bool read_sol(const struct source *source, const struct reading *reading,
                     struct error *error)
{
    struct scan scan = scan_start(source, VRP_PARTING, error);

    while (scan_more(&scan)) {
        if (is_number(scan_word(&scan)))
            return scan_fail(&scan, "a line of stops must begin with Route");
        if (strcasecmp(scan.text, "Route") == 0 && !read_sol_route(&scan, reading))
            return false;
        scan_skip_line(&scan);
    }
    return true;
}

struct row_key {
    int route, node;
    double stop;
};

static int by_route_and_stop(const void *context, int a, int b)
{
    const struct row_key *keys = context;

    return keys[a].route != keys[b].route ? COMPARE(keys[a].route, keys[b].route)
                                          : COMPARE(keys[a].stop, keys[b].stop);
}

/* A search may start from yesterday's plan, of which some stops are gone. */
static bool is_withdrawn(const struct table *table, int row, const struct vrp_problem *problem)
{
    const char *id = table_text(table, row, table_role(table, ID));

    if (problem->options->evaluate || names_find(&problem->ids, id) >= 0)
        return false;
    log_warning("%s:%u: \"%.60s\" is not among the stops, and is passed over", table->source.name,
                table->lines[row], id);
    return true;
}

/* Route 0, the stops that were left out, gets the key -1. */
static bool read_keys(const struct table *table, const struct vrp_problem *problem,
                      struct row_key *keys, struct error *error)
{
    struct names routes = {0};
    int route = table_role(table, ROUTE), stop = table_role(table, STOP);
    bool ok = true;

    for (int row = 0; ok && row < table->row_count; row++) {
        bool left_out =
            table_missing(table, row, route) || !strcmp(table_text(table, row, route), "0");

        left_out = left_out || is_withdrawn(table, row, problem);
        keys[row].route = left_out ? -1 : names_add(&routes, table_text(table, row, route));
        ok = left_out ||
             (vrp_table_node(table, row, table_role(table, ID), problem, &keys[row].node, error) &&
              (stop < 0 ||
               table_number(table, row, stop, -INFINITY, INFINITY, &keys[row].stop, error)));
    }
    names_free(&routes);
    return ok;
}

/* The one type that has the name and the depot, as far as the route's first row gives them. */
static bool find_type(const struct table *table, int row, int node,
                      const struct vrp_problem *problem, int *found, struct error *error)
{
    int column = table_role(table, VEHICLE), matches = 0;
    const char *name = table_text(table, row, column);
    bool any_name = table_missing(table, row, column) ||
                    (problem->type_names.count == 1 && !problem->options->fleet);

    for (int type = 0; type < problem->type_count; type++) {
        const struct vrp_type *about = &problem->types[type];

        if ((any_name || strcmp(problem->type_names.at[about->name], name) == 0) &&
            (!problem->nodes[node].is_depot || about->depot == node)) {
            *found = type;
            matches++;
        }
    }
    if (matches > 1)
        return table_fail(table, row, column, error,
                          "several kinds of vehicle could drive this route; name its type in a "
                          "column vehicle, and with several depots begin it at its own");
    return matches == 1 ||
           table_fail(table, row, column, error,
                      "the fleet has no vehicle \"%.60s\" at this route's depot", name);
}

static bool add_table_route(const struct table *table, const struct row_key *keys, const int *rows,
                            int count, const struct reading *reading, struct error *error)
{
    const struct vrp_problem *problem = reading->problem;
    int type = 0, id = table_role(table, ID);
    bool begun = false;

    if (!find_type(table, rows[0], keys[rows[0]].node, problem, &type, error))
        return false;
    for (int k = 0; k < count; k++) {
        int row = rows[k], node = keys[row].node;

        if (node == problem->types[type].depot && (k == 0 || k == count - 1))
            continue;
        if (problem->nodes[node].is_depot)
            return table_fail(table, row, id, error,
                              "a route visits its own depot at its ends only");
        if (reading->lines[node])
            return table_fail(table, row, id, error, "\"%.60s\" is also on line %u",
                              problem->ids.at[node], reading->lines[node]);
        if (!begun)
            begin_route(reading, type, table_text(table, row, table_role(table, ROUTE)),
                        table->lines[rows[0]]);
        begun = true;
        reading->lines[node] = table->lines[row];
        vrp_routes_visit(reading->routes, node);
    }
    return true;
}

static bool read_table(const struct table *table, const struct reading *reading,
                       struct error *error)
{
    struct row_key *keys = allocate((size_t)table->row_count, sizeof *keys);
    bool ok = read_keys(table, reading->problem, keys, error);
    int *rows = sorted_indices((size_t)table->row_count, by_route_and_stop, keys);

    for (int first = 0, end = 0; ok && first < table->row_count; first = end) {
        while (end < table->row_count && keys[rows[end]].route == keys[rows[first]].route)
            end++;
        ok = keys[rows[first]].route < 0 ||
             add_table_route(table, keys, rows + first, end - first, reading, error);
    }
    free(rows);
    free(keys);
    return ok;
}

static bool read_routes(const char *path, const struct reading *reading, struct error *error)
{
    struct table_settings settings = {.is_side_table = true};
    struct table table = {0};
    struct source source;

    if (!source_read(path, NULL, &source, error))
        return false;
    bool ok = is_sol(&source) ? read_sol(&source, reading, error)
                              : table_parse(&source, &form, &settings, &table, error) &&
                                    read_table(&table, reading, error);
    table_free(&table);
    source_free(&source);
    return ok;
}

bool vrp_start_plan(const struct vrp_problem *problem, struct vrp_plan *plan, struct error *error)
{
    const struct vrp_options *options = problem->options;

    *plan = (struct vrp_plan){
        .problem = problem,
        .reasons = allocate((size_t)problem->node_count, sizeof *plan->reasons),
        .claimed_cost = NAN,
        .cost = NAN,
        .distance = NAN,
    };
    if (!options->initial)
        return !options->evaluate ||
               fail(error, STATUS_BAD_INPUT, "--evaluate needs a plan: give --initial FILE");
    struct reading reading = {problem, &plan->routes, &plan->labels,
                              allocate((size_t)problem->node_count, sizeof(unsigned))};
    bool ok = read_routes(options->initial, &reading, error);
    free(reading.lines);
    return ok;
}

void vrp_plan_free(struct vrp_plan *plan)
{
    vrp_routes_free(&plan->routes);
    names_free(&plan->labels);
    free(plan->reasons);
    free(plan->trace.at);
    free(plan->visits);
    free(plan->totals);
}
