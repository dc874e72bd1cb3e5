/* A table of stops. */
#include "core/log.h"
#include "core/memory.h"
#include "vrp/read.h"

#include <strings.h>

#define RADIANS (M_PI / 180)
#define SAMPLED_ROWS 50

static const struct role roles[VRP_STOP_ROLES] = {
    [VRP_X] = {"x", "xcoord x_coord easting", ROLE_NUMBER},
    [VRP_Y] = {"y", "ycoord y_coord northing", ROLE_NUMBER},
    [VRP_DEMAND] = {"demand", "quantity qty", ROLE_NUMBER},
    [VRP_ID] = {"id", "name customer node stop_id cust_no", 0},
    [VRP_LAT] = {"lat", "latitude", ROLE_NUMBER},
    [VRP_LON] = {"lon", "longitude lng long", ROLE_NUMBER},
    [VRP_SERVICE] = {"service", "service_time", ROLE_NUMBER},
    [VRP_OPEN] =
        {"open",
         "open_time opens opens_at opening earliest ready ready_time tw_open tw_start window_start",
         ROLE_NUMBER},
    [VRP_CLOSE] =
        {"close",
         "close_time closes closes_at closing latest due_time due_date tw_close tw_end window_end",
         ROLE_NUMBER},
    [VRP_KIND] = {"kind", NULL, 0},
};

const struct table_form vrp_stop_form = {roles, VRP_STOP_ROLES, .positional = VRP_DEMAND + 1,
                                         .may_be_empty = true};

static bool require_pair(const struct table *table, int a, int b, struct error *error)
{
    int absent = table_has(table, a) ? b : a;

    return table_has(table, a) == table_has(table, b) ||
           table_fail(table, -1, table_role(table, a + b - absent), error,
                      "there is no column %s to go with it; name it with -c %s=NAME",
                      roles[absent].name, roles[absent].name);
}

static bool choose_places(const struct table *table, struct vrp_problem *problem,
                          struct error *error)
{
    const struct vrp_options *options = problem->options;

    if (!require_pair(table, VRP_X, VRP_Y, error) || !require_pair(table, VRP_LAT, VRP_LON, error))
        return false;
    problem->has_places = table_has(table, VRP_X) || table_has(table, VRP_LAT);
    problem->metric.geometry = table_has(table, VRP_LAT) ? VRP_SPHERE : VRP_EUCLIDEAN;
    if (table_has(table, VRP_LAT) && table_has(table, VRP_X))
        log_warning("%s:%u: places are taken from lat and lon, not from x and y",
                    table->source.name, table->header_line);
    if (!table->has_header && table->column_count > VRP_DEMAND + 1 && !table_has(table, VRP_ID))
        return table_fail(table, 0, -1, error,
                          "without a header the columns are x, y and demand, but there are %d; "
                          "add a header, or name them as in -c id=1",
                          table->column_count);
    return problem->has_places || options->matrix || options->durations ||
           table_fail(table, -1, -1, error,
                      "there are no columns x and y, or lat and lon; name them with -c, or give "
                      "--matrix");
}

/* The columns of demand, whose names it gives the problem. Without any, there is one of zeros. */
static bool find_loads(const struct table *table, struct vrp_problem *problem,
                       int columns[VRP_MAX_LOADS], struct error *error)
{
    struct names *names = &problem->load_names;

    names_free(names);
    if (table_has(table, VRP_DEMAND))
        columns[names_add(names, "")] = table_role(table, VRP_DEMAND);
    for (int column = 0; column < table->column_count; column++) {
        char *name = vrp_load_suffix(&table->columns[column], "demand");
        bool fits = !name || (names->count < VRP_MAX_LOADS && names_find(names, name) < 0);

        if (name && fits)
            columns[names_add(names, name)] = column;
        free(name);
        if (!fits)
            return table_fail(table, -1, column, error,
                              "there may be %d kinds of demand, each with a name of its own",
                              VRP_MAX_LOADS);
    }
    if (names->count == 0)
        columns[names_add(names, "")] = -1;
    problem->load_count = names->count;
    return true;
}

static bool read_coordinate(const struct table *table, int row, int role, double limit,
                            double *value, struct error *error)
{
    return table_number(table, row, table_role(table, role), -limit, limit, value, error);
}

/* No angle runs into thousands, so the mark in 38,781 is a decimal one. */
static bool read_degrees(const struct table *table, int row, int role, double limit, double *value,
                         struct error *error)
{
    const char *text = table_text(table, row, table_role(table, role));

    if (number_read(text, MARK_UNKNOWN, value) == NUMBER_AMBIGUOUS &&
        number_read(text, strchr(text, ',') ? MARK_COMMA : MARK_POINT, value) == NUMBER_OK &&
        fabs(*value) <= limit)
        return true;
    return read_coordinate(table, row, role, limit, value, error);
}

static bool read_place(const struct table *table, int row, struct vrp_node *node,
                       struct error *error)
{
    if (!table_has(table, VRP_LAT)) {
        if (!read_coordinate(table, row, VRP_X, VRP_MAX_VALUE, &node->x, error) ||
            !read_coordinate(table, row, VRP_Y, VRP_MAX_VALUE, &node->y, error))
            return false;
        node->point = (struct vrp_point){{node->x, node->y}};
        return true;
    }
    if (!read_degrees(table, row, VRP_LAT, VRP_MAX_VALUE, &node->y, error))
        return false;
    if (fabs(node->y) > 90)
        return table_fail(table, row, table_role(table, VRP_LAT), error,
                          "%.12g is beyond 90 degrees; are lat and lon swapped?", node->y);
    if (!read_degrees(table, row, VRP_LON, 360, &node->x, error))
        return false;
    node->point = vrp_point_on_sphere(node->y * RADIANS, node->x * RADIANS);
    return true;
}

static bool read_times(const struct table *table, int row, struct vrp_node *node,
                       struct error *error)
{
    int open = table_role(table, VRP_OPEN), close = table_role(table, VRP_CLOSE);

    if (!vrp_table_minutes(table, row, table_role(table, VRP_SERVICE), &node->service, error) ||
        !vrp_table_minutes(table, row, open, &node->open, error) ||
        !vrp_table_minutes(table, row, close, &node->close, error))
        return false;
    return node->close >= node->open ||
           table_fail(table, row, close, error, "the window closes at %s, before it opens at %s",
                      table_text(table, row, close), table_text(table, row, open));
}

/* A depot's may be left empty. */
static bool read_demands(const struct table *table, int row, const int *columns,
                         struct vrp_problem *problem, struct error *error)
{
    double *demand = problem->demands + (size_t)row * (size_t)problem->load_count;

    for (int load = 0; load < problem->load_count; load++) {
        if (columns[load] < 0 ||
            (problem->nodes[row].is_depot && table_missing(table, row, columns[load])))
            continue;
        if (!table_number(table, row, columns[load], 0, VRP_MAX_VALUE, &demand[load], error))
            return false;
    }
    return true;
}

static void mark_depots(const struct table *table, struct vrp_problem *problem)
{
    bool any = false;

    for (int row = 0; row < table->row_count; row++) {
        const char *kind = table_text(table, row, table_role(table, VRP_KIND));

        any |= problem->nodes[row].is_depot = strcasecmp(kind, "depot") == 0;
    }
    if (any || table->row_count == 0)
        return;
    problem->nodes[0].is_depot = true;
    if (table_has(table, VRP_KIND))
        log_warning("%s:%u: no row's kind is depot, so the first row is taken as that",
                    table->source.name, table->lines[0]);
}

/* A column that only travels may have been meant as a window. */
static void warn_of_unused_times(const struct table *table)
{
    int absent = table_has(table, VRP_CLOSE) ? VRP_OPEN : VRP_CLOSE;

    for (int column = 0; !table_has(table, absent) && column < table->column_count; column++) {
        const struct column *about = &table->columns[column];
        bool holds_times = strcmp(about->name, "due") == 0 || strcmp(about->name, "until") == 0;
        double minutes;

        for (int row = 0; about->role < 0 && row < table->row_count && row < SAMPLED_ROWS; row++)
            holds_times |= vrp_clock_minutes(table_text(table, row, column), &minutes);
        if (holds_times && about->role < 0)
            log_warning("%s:%u: column \"%s\" is not used; if it is part of a window, say -c "
                        "open=NAME or -c close=NAME",
                        table->source.name, table->header_line, about->title);
    }
}

static bool read_ids(const struct table *table, struct vrp_problem *problem, struct error *error)
{
    if (table_has(table, VRP_ID))
        return table_unique_names(table, table_role(table, VRP_ID), &problem->ids, error);
    for (int row = 0; row < table->row_count; row++)
        vrp_add_numbered_id(problem, row + 1);
    return true;
}

bool vrp_read_stops(const struct table *table, struct vrp_problem *problem, struct error *error)
{
    int columns[VRP_MAX_LOADS] = {0};

    problem->table = table;
    if (table->row_count > VRP_MAX_NODES)
        return table_fail(table, VRP_MAX_NODES, -1, error, "there may be %d rows", VRP_MAX_NODES);
    if (!choose_places(table, problem, error) || !find_loads(table, problem, columns, error) ||
        !read_ids(table, problem, error))
        return false;
    vrp_add_nodes(problem, table->row_count);
    vrp_add_type(problem, "1");
    mark_depots(table, problem);
    warn_of_unused_times(table);
    for (int row = 0; row < table->row_count; row++) {
        struct vrp_node *node = &problem->nodes[row];

        if ((problem->has_places && !read_place(table, row, node, error)) ||
            !read_demands(table, row, columns, problem, error) ||
            !read_times(table, row, node, error))
            return false;
    }
    return true;
}
