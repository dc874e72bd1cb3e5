/* The fleet: the file's own or --fleet, with the options laid over it. */
#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "vrp/read.h"

#include <strings.h>

enum {
    TYPE,
    COUNT,
    CAPACITY,
    FIXED_COST,
    DISTANCE_COST,
    MAX_DURATION,
    DEPOT,
    ROLES
};

static const struct role roles[ROLES] = {
    [TYPE] = {"type", "vehicle name", ROLE_REQUIRED},
    [COUNT] = {"count", "vehicles number available", ROLE_NUMBER},
    [CAPACITY] = {"capacity", NULL, ROLE_NUMBER},
    [FIXED_COST] = {"fixed_cost", "vehicle_cost", ROLE_NUMBER},
    [DISTANCE_COST] = {"distance_cost", "cost_per_km cost_km cost_per_mile", ROLE_NUMBER},
    [MAX_DURATION] = {"max_duration", "max_shift shift", ROLE_NUMBER},
    [DEPOT] = {"depot", NULL, 0},
};

const struct table_form vrp_fleet_form = {roles, ROLES, .positional = CAPACITY + 1};

/* The load of this name; the plain capacity also goes with a single load of any name. */
static int find_load(const struct vrp_problem *problem, const char *name)
{
    for (int load = 0; load < problem->load_count; load++)
        if (strcasecmp(problem->load_names.at[load], name) == 0)
            return load;
    return !*name && problem->load_count == 1 ? 0 : -1;
}

static void explain_loads(const struct vrp_problem *problem, const char *name, struct error *error)
{
    error_append(error, "the stops have no column demand%s%s", *name ? "_" : "", name);
    hint_from_names(name, &problem->load_names, error);
}

static bool read_amount(const char *option, const char *text, double *value, struct error *error)
{
    if (number_read(text, number_typed_mark(text), value) != NUMBER_OK)
        return fail(error, STATUS_BAD_INPUT, "--%s: \"%s\" is not a plain number", option, text);
    return *value > 0 || fail(error, STATUS_BAD_INPUT, "--%s: must be above 0", option);
}

static bool apply_capacity(const struct vrp_problem *problem, const char *text,
                           struct vrp_type *type, struct error *error)
{
    const char *sign = strchr(text, '=');
    char name[HINT_LENGTH];

    snprintf(name, sizeof name, "%.*s", sign ? (int)(sign - text) : 0, text);
    int load = find_load(problem, strcmp(name, "demand") == 0 ? "" : name);
    if (load >= 0)
        return read_amount("capacity", sign ? sign + 1 : text, &type->capacity[load], error);
    error_set(error, STATUS_BAD_INPUT, "--capacity %s: ", text);
    explain_loads(problem, name, error);
    return false;
}

static bool apply_options(const struct vrp_problem *problem, struct vrp_type *type,
                          struct error *error)
{
    const struct vrp_options *options = problem->options;

    for (int i = 0; i < options->capacities.count; i++)
        if (!apply_capacity(problem, options->capacities.at[i], type, error))
            return false;
    if (!isnan(options->vehicle_cost))
        type->fixed_cost = options->vehicle_cost;
    if (!options->max_duration || vrp_clock_minutes(options->max_duration, &type->max_duration))
        return true;
    if (strchr(options->max_duration, ':'))
        return fail(error, STATUS_BAD_INPUT, "--max-duration: \"%s\" is not minutes or H:MM",
                    options->max_duration);
    return read_amount("max-duration", options->max_duration, &type->max_duration, error);
}

static bool read_capacities(const struct table *table, int row, const struct vrp_problem *problem,
                            struct vrp_type *type, struct error *error)
{
    bool ok = true;

    for (int column = 0; ok && column < table->column_count; column++) {
        char *name = column == table_role(table, CAPACITY)
                         ? duplicate_text("")
                         : vrp_load_suffix(&table->columns[column], "capacity");
        int load = name ? find_load(problem, name) : -1;

        if (load >= 0) {
            ok = vrp_table_amount(table, row, column, &type->capacity[load], error);
        } else if (name) {
            ok = table_fail(table, -1, column, error, "%s", "");
            explain_loads(problem, name, error);
        } else if (row == 0 && table->columns[column].role < 0) {
            log_warning("%s:%u: column \"%s\" is not used", table->source.name, table->header_line,
                        table->columns[column].title);
        }
        free(name);
    }
    return ok;
}

static bool read_home(const struct table *table, int row, const struct vrp_problem *problem,
                      struct vrp_type *type, struct error *error)
{
    int column = table_role(table, DEPOT);

    if (table_missing(table, row, column) || problem->node_count == 0)
        return true;
    return vrp_table_node(table, row, column, problem, &type->depot, error) &&
           (problem->nodes[type->depot].is_depot ||
            table_fail(table, row, column, error, "\"%.60s\" is a stop, not a depot",
                       table_text(table, row, column)));
}

static bool read_type(const struct table *table, int row, const struct vrp_type *usual,
                      struct vrp_problem *problem, struct error *error)
{
    int name = table_role(table, TYPE), count = table_role(table, COUNT);
    struct vrp_type *type = vrp_add_type(problem, table_text(table, row, name));
    int64_t vehicles = VRP_UNLIMITED;

    int number = type->name;
    *type = *usual;
    type->name = number;
    type->depot = -1;
    if (table_missing(table, row, name))
        return table_fail(table, row, name, error, "the name is missing");
    if (!table_missing(table, row, count) && !vrp_means_no_way(table_text(table, row, count)) &&
        !table_integer(table, row, count, 0, VRP_UNLIMITED, &vehicles, error))
        return false;
    type->count = (int)vehicles;
    if (!apply_options(problem, type, error) ||
        !read_capacities(table, row, problem, type, error) ||
        !vrp_table_amount(table, row, table_role(table, FIXED_COST), &type->fixed_cost, error) ||
        !vrp_table_amount(table, row, table_role(table, DISTANCE_COST), &type->distance_cost,
                          error) ||
        !vrp_table_minutes(table, row, table_role(table, MAX_DURATION), &type->max_duration,
                           error) ||
        !read_home(table, row, problem, type, error))
        return false;
    for (const struct vrp_type *other = problem->types; other < type; other++)
        if (other->name == type->name &&
            (other->depot == type->depot || other->depot < 0 || type->depot < 0))
            return table_fail(table, row, name, error, "\"%.60s\" is also on line %u",
                              table_text(table, row, name), table->lines[other - problem->types]);
    return true;
}

static bool read_types(const struct table *table, struct vrp_problem *problem, struct error *error)
{
    /* The limits of a file's one kind of vehicle fill in what the table leaves empty. */
    struct vrp_type usual =
        problem->type_count == 1 ? problem->types[0] : *vrp_add_type(problem, "");

    problem->type_count = 0;
    problem->max_vehicles = VRP_UNLIMITED;
    names_free(&problem->type_names);
    if (table->row_count > VRP_MAX_TYPES)
        return table_fail(table, VRP_MAX_TYPES, -1, error, "there may be %d types", VRP_MAX_TYPES);
    for (int row = 0; row < table->row_count; row++)
        if (!read_type(table, row, &usual, problem, error))
            return false;
    return true;
}

/* A type without a depot is at hand in each, unless that would multiply its vehicles. */
static bool house_types(struct vrp_problem *problem, struct error *error)
{
    const struct table *table = problem->options->fleet;

    for (int i = 0, given = problem->type_count; i < given; i++) {
        struct vrp_type type = problem->types[i];

        for (int node = 0; type.depot < 0 && node < problem->node_count; node++) {
            if (!problem->nodes[node].is_depot)
                continue;
            if (problem->types[i].depot < 0) {
                problem->types[i].depot = node;
            } else if (type.count != VRP_UNLIMITED) {
                if (table)
                    return table_fail(table, i, table_role(table, DEPOT), error,
                                      "there are several depots; say in a column depot where "
                                      "these vehicles start");
            } else if (problem->type_count < VRP_MAX_TYPES) {
                PUSH(problem->types, problem->type_count, problem->type_capacity) = type;
                problem->types[problem->type_count - 1].depot = node;
            } else {
                return fail(error, STATUS_BAD_INPUT, "types times depots may be at most %d",
                            VRP_MAX_TYPES);
            }
        }
    }
    return true;
}

static bool has_demands(const struct vrp_problem *problem)
{
    return !problem->table || problem->stop_count == 0 || *problem->load_names.at[0] ||
           table_has(problem->table, VRP_DEMAND);
}

static void warn_of_free_loads(const struct vrp_problem *problem)
{
    for (int load = 0; load < problem->load_count; load++) {
        const char *name = problem->load_names.at[load];
        bool is_limited = false, is_asked = false;

        for (int type = 0; type < problem->type_count; type++)
            is_limited |= isfinite(problem->types[type].capacity[load]);
        for (int node = 0; node < problem->node_count; node++)
            is_asked |= vrp_demand(problem, node)[load] > 0;
        if (is_limited && !has_demands(problem))
            log_warning("there is a capacity, but no column demand; name it with -c demand=NAME");
        if (is_asked && !is_limited)
            log_warning("nothing limits demand%s%s; give --capacity %s%sQ", *name ? "_" : "", name,
                        name, *name ? "=" : "");
    }
}

bool vrp_read_fleet(struct vrp_problem *problem, struct error *error)
{
    const struct vrp_options *options = problem->options;

    for (int i = 0; !options->fleet && i < problem->type_count; i++)
        if (!apply_options(problem, &problem->types[i], error))
            return false;
    if ((options->fleet && !read_types(options->fleet, problem, error)) ||
        !house_types(problem, error))
        return false;
    if (options->vehicles != INTEGER_NOT_GIVEN)
        problem->max_vehicles = (int)options->vehicles;
    problem->min_vehicles = (int)options->min_vehicles;
    if (options->vehicles != INTEGER_NOT_GIVEN && options->min_vehicles > options->vehicles)
        return fail(error, STATUS_BAD_INPUT, "--min-vehicles is above --vehicles");
    warn_of_free_loads(problem);
    return true;
}
