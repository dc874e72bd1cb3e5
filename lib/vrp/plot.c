/* The map of the routes. */
#include "core/memory.h"
#include "core/text.h"
#include "core/utf8.h"
#include "plot/labels.h"
#include "vrp/report.h"

/* Beyond these, marks and legends would hide the routes. */
#define NAMED_STOPS 40
#define MARKED_STOPS 2000
#define LISTED_ROUTES 14

#define LONGEST_NAME 24

/* About the longer side of the map, and a line of a stop's name. */
#define MAP_PIXELS 680
#define NAME_PIXELS 13

static void put_place(const struct vrp_problem *problem, int node, struct sheet *sheet)
{
    sheet_number(sheet, problem->nodes[node].x);
    sheet_number(sheet, problem->nodes[node].y);
}

static void add_legs(const struct vrp_plan *plan, struct plot *plot)
{
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y to_x to_y route colour at_depot");
    for (int route = 0; route < plan->routes.count; route++) {
        for (int position = 0; position < vrp_last_position(plan, route); position++) {
            put_place(plan->problem, vrp_node_at(plan, route, position), &sheet);
            put_place(plan->problem, vrp_node_at(plan, route, position + 1), &sheet);
            sheet_integer(&sheet, route + 1);
            sheet_integer(&sheet, plot_colour(route));
            sheet_integer(&sheet, position == 0 || position == plan->routes.at[route].count);
        }
    }
    plot_data(plot, "legs", &sheet);
    sheet_free(&sheet);
}

enum node_kind {
    DEPOTS,
    STOPS,
    UNSERVED
};

/* False if there are none. */
static bool add_nodes(const struct vrp_plan *plan, enum node_kind kind, struct plot *plot)
{
    static const char *const names[] = {"depots", "stops", "unserved"};
    const struct vrp_problem *problem = plan->problem;
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y id");
    for (int node = 0; node < problem->node_count; node++) {
        if (kind != (problem->nodes[node].is_depot ? DEPOTS
                     : plan->reasons[node]         ? UNSERVED
                                                   : STOPS))
            continue;
        put_place(problem, node, &sheet);
        sheet_text(&sheet, problem->ids.at[node]);
    }
    bool any = sheet.cell_count > 0;
    if (any)
        plot_data(plot, names[kind], &sheet);
    sheet_free(&sheet);
    return any;
}

/* A unit is as long across as up; a degree of longitude shrinks with the latitude. */
static struct plot_scale set_axes(const struct vrp_problem *problem, struct plot *plot)
{
    bool on_globe = problem->metric.geometry >= VRP_SPHERE;
    double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;

    for (int node = 0; node < problem->node_count; node++) {
        left = fmin(left, problem->nodes[node].x);
        right = fmax(right, problem->nodes[node].x);
        bottom = fmin(bottom, problem->nodes[node].y);
        top = fmax(top, problem->nodes[node].y);
    }
    if (problem->node_count == 0)
        left = right = bottom = top = 0;
    double span = fmax(right - left, top - bottom), margin = span > 0 ? 0.05 * span : 1;
    double stretch = on_globe ? 1 / fmax(0.1, cos((bottom + top) * M_PI / 360)) : 1;
    plot_command(plot, "set xrange [%.15g:%.15g]", left - margin, right + margin);
    plot_command(plot, "set yrange [%.15g:%.15g]", bottom - margin, top + margin);
    if (plot->terminal != PLOT_DUMB)
        plot_command(plot, "set size ratio %.6g", -stretch);
    plot_command(plot, "set xlabel '%s'", on_globe ? "longitude" : "x");
    plot_command(plot, "set ylabel '%s'", on_globe ? "latitude" : "y");
    double across =
        MAP_PIXELS / fmax(right - left + 2 * margin, stretch * (top - bottom + 2 * margin));
    return (struct plot_scale){across, stretch * across, NAME_PIXELS};
}

static void name_stops(const struct vrp_problem *problem, struct plot_scale scale,
                       struct plot *plot)
{
    struct plot_label labels[NAMED_STOPS] = {{0}};

    int count = 0;

    for (int node = 0; node < problem->node_count && count < NAMED_STOPS; node++) {
        if (problem->nodes[node].is_depot)
            continue;
        const char *id = problem->ids.at[node];
        labels[count++] = (struct plot_label){problem->nodes[node].x, problem->nodes[node].y,
                                              text_trimmed(id, utf8_prefix(id, LONGEST_NAME))};
    }
    plot_labels(plot, labels, count, scale);
    while (count > 0)
        free((char *)labels[--count].text);
}

static void name_routes(const struct vrp_plan *plan, struct plot *plot)
{
    for (int route = 0; route < plan->routes.count; route++) {
        const char *vehicle = vrp_vehicle_of(plan, route);
        char command[32], title[16 + 4 * LONGEST_NAME];

        snprintf(command, sizeof command, "route_%d =", route + 1);
        if (plan->problem->type_names.count > 1)
            snprintf(title, sizeof title, "%d: %.*s", route + 1,
                     (int)utf8_prefix(vehicle, LONGEST_NAME), vehicle);
        else
            snprintf(title, sizeof title, "route %d", route + 1);
        plot_set_text(plot, command, title);
    }
}

#define LEG "($3 - $1):($4 - $2)"

static void draw_routes(const struct vrp_plan *plan, struct plot *plot)
{
    if (plan->routes.count > LISTED_ROUTES) {
        plot_command(plot,
                     "  $legs using 1:($7 > 0 ? $2 : NaN):" LEG " with vectors nohead linewidth "
                     "0.4 linecolor '#d8d8d8' title 'depot leg', \\");
        plot_command(plot, "  $legs using 1:($7 > 0 ? NaN : $2):" LEG ":6 with vectors nohead "
                           "linecolor rgb variable notitle, \\");
        return;
    }
    for (int route = 0; route < plan->routes.count; route++)
        plot_command(plot,
                     "  $legs using 1:($5 == %d ? $2 : NaN):" LEG
                     " with vectors nohead linewidth 2 "
                     "linetype %d dashtype %d title route_%d, \\",
                     route + 1, route % PLOT_COLOURS + 1, route / PLOT_COLOURS + 1, route + 1);
}

void vrp_plot(const void *result, struct plot *plot)
{
    const struct vrp_plan *plan = result;
    int stops = plan->problem->stop_count;

    plot_begin(plot, 960, 800);
    plot_command(plot, "set title '%d route%s, distance %.*g'", plan->routes.count,
                 plan->routes.count == 1 ? "" : "s",
                 plan->distance < 1e6 ? 6 : (int)fmin(15, log10(plan->distance) + 1),
                 plan->distance);
    plot_command(plot, "set key outside right top; unset grid");
    struct plot_scale scale = set_axes(plan->problem, plot);
    bool has_names = stops > 0 && stops <= NAMED_STOPS && plot->terminal != PLOT_DUMB;
    if (has_names)
        name_stops(plan->problem, scale, plot);
    if (plan->routes.count > 0)
        add_legs(plan, plot);
    if (plan->routes.count <= LISTED_ROUTES)
        name_routes(plan, plot);
    bool has_stops = stops <= MARKED_STOPS && add_nodes(plan, STOPS, plot);
    bool has_unserved = add_nodes(plan, UNSERVED, plot), has_depots = add_nodes(plan, DEPOTS, plot);
    plot_command(plot, "plot \\");
    draw_routes(plan, plot);
    if (has_stops)
        plot_command(plot,
                     "  $stops using 1:2 with points pointtype 7 pointsize %.1f linecolor "
                     "'#444444' title 'stop', \\",
                     stops > 10 * NAMED_STOPS ? 0.3 : 0.6);
    if (has_names)
        plot_command(plot, "  $labels using 1:2:3 with labels font ',%d' notitle, \\",
                     plot->terminal == PLOT_PNG ? 8 : 11);
    if (has_unserved)
        plot_command(plot,
                     "  $unserved using 1:2 with points pointtype 2 pointsize 1.3 linewidth 2 "
                     "linecolor 'black' title 'unserved', \\");
    plot_command(plot, has_depots ? "  $depots using 1:2 with points pointtype 5 pointsize 1.6 "
                                    "linecolor 'black' title 'depot'"
                                  : "  -2 notitle");
}
