/* The plan as a .sol file, and as GeoJSON (RFC 7946). */
#include "vrp/report.h"

static void add_number(struct buffer *out, double value)
{
    char digits[NUMBER_TEXT_SIZE];

    number_write(value, 12, digits);
    buffer_add_text(out, digits);
}

static void add_sol_route(const struct vrp_plan *plan, int route, int64_t number,
                          struct buffer *out)
{
    buffer_printf(out, "Route #%lld:", (long long)number);
    for (int k = 0; route >= 0 && k < plan->routes.at[route].count; k++)
        buffer_printf(out, " %d", vrp_stops_of(&plan->routes, route)[k]);
    buffer_add_char(out, '\n');
}

/* Route k belongs to vehicle k. Other readers go by the line, so the idle vehicles of a VRPLIB
 * fleet get an empty one. */
static void write_sol(const void *result, struct buffer *out)
{
    const struct vrp_plan *plan = result;
    const struct vrp_problem *problem = plan->problem;
    int64_t before = 0;

    for (int type = 0; type < problem->type_count; type++) {
        int used = 0, vehicles = vrp_numbered_vehicles(problem, type);
        bool lists_idle = problem->type_count > 1 && !problem->options->fleet &&
                          problem->types[type].count != VRP_UNLIMITED;

        for (int route = 0; route < plan->routes.count; route++)
            if (plan->routes.at[route].type == type)
                add_sol_route(plan, route, before + ++used, out);
        while (lists_idle && used < vehicles)
            add_sol_route(plan, -1, before + ++used, out);
        before += vehicles;
    }
    buffer_add_text(out, "Cost ");
    add_number(out, plan->cost);
    buffer_add_char(out, '\n');
}

static void add_position(const struct vrp_node *node, struct buffer *out)
{
    buffer_add_char(out, '[');
    add_number(out, node->x);
    buffer_add_text(out, ", ");
    add_number(out, node->y);
    buffer_add_char(out, ']');
}

static void begin_feature(const char *geometry, struct buffer *out)
{
    buffer_printf(out,
                  "%s\n{\"type\": \"Feature\", \"geometry\": {\"type\": \"%s\", \"coordinates\": ",
                  out->data[out->length - 1] == '[' ? "" : ",", geometry);
}

static void add_text_property(const char *name, const char *text, struct buffer *out)
{
    buffer_printf(out, ", \"%s\": ", name);
    sheet_add_json_string(out, text);
}

static void add_number_property(const char *name, double value, struct buffer *out)
{
    buffer_printf(out, ", \"%s\": ", name);
    add_number(out, value);
}

static void add_line(const struct vrp_plan *plan, int route, struct buffer *out)
{
    const struct vrp_totals *totals = &plan->totals[route];

    begin_feature("LineString", out);
    for (int position = 0; position <= vrp_last_position(plan, route); position++) {
        buffer_add_text(out, position ? ", " : "[");
        add_position(&plan->problem->nodes[vrp_node_at(plan, route, position)], out);
    }
    buffer_printf(out, "]}, \"properties\": {\"kind\": \"route\", \"route\": %d", route + 1);
    add_text_property("vehicle", vrp_vehicle_of(plan, route), out);
    add_number_property("stops", plan->routes.at[route].count, out);
    add_number_property("load", totals->load[0], out);
    add_number_property("distance", totals->distance, out);
    add_number_property("duration", totals->duration, out);
    add_number_property("cost", totals->cost, out);
    buffer_add_text(out, "}}");
}

/* Leaves the properties open. */
static void begin_point(const struct vrp_problem *problem, int node, const char *kind,
                        struct buffer *out)
{
    begin_feature("Point", out);
    add_position(&problem->nodes[node], out);
    buffer_printf(out, "}, \"properties\": {\"kind\": \"%s\"", kind);
    add_text_property("id", problem->ids.at[node], out);
}

static void write_geojson(const void *result, struct buffer *out)
{
    const struct vrp_plan *plan = result;
    const struct vrp_problem *problem = plan->problem;

    buffer_add_text(out, "{\"type\": \"FeatureCollection\", \"features\": [");
    for (int route = 0; route < plan->routes.count; route++) {
        add_line(plan, route, out);
        for (int position = 1; position <= plan->routes.at[route].count; position++) {
            int node = vrp_node_at(plan, route, position);

            begin_point(problem, node, "stop", out);
            add_number_property("route", route + 1, out);
            add_number_property("stop", position, out);
            add_number_property("arrival", plan->visits[node].arrival, out);
            buffer_add_text(out, "}}");
        }
    }
    for (int node = 0; node < problem->node_count; node++) {
        bool is_depot = problem->nodes[node].is_depot;

        if (!is_depot && plan->reasons[node] == VRP_SERVED)
            continue;
        begin_point(problem, node, is_depot ? "depot" : "unserved", out);
        if (!is_depot)
            add_text_property("reason", vrp_reason_name(plan->reasons[node]), out);
        buffer_add_text(out, "}}");
    }
    buffer_add_text(out, "\n]}\n");
}

const struct result_format vrp_formats[] = {{"sol", write_sol}, {"geojson", write_geojson}, {0}};
