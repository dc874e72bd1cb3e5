/* The result tables. */
#include "vrp/report.h"

#include "core/memory.h"
#include "vrp/read.h"

const char *vrp_reason_name(enum vrp_reason reason)
{
    static const char *const names[] = {NULL,     "capacity", "unreachable",
                                        "window", "duration", "fleet"};

    return names[reason];
}

/* The first load has the column `load`; the others follow at the end. */
static void add_load_columns(const struct vrp_problem *problem, struct sheet *sheet)
{
    for (int load = 1; load < problem->load_count; load++) {
        struct buffer name = {0};

        buffer_printf(&name, "load_%s", problem->load_names.at[load]);
        sheet_insert_column(sheet, sheet->column_count, name.data);
        buffer_free(&name);
    }
}

static void add_stop_columns(const struct vrp_problem *problem, struct sheet *sheet)
{
    bool on_sphere = problem->metric.geometry == VRP_SPHERE;
    uint64_t places =
        on_sphere ? ROLE_BIT(VRP_LAT) | ROLE_BIT(VRP_LON) : ROLE_BIT(VRP_X) | ROLE_BIT(VRP_Y);

    add_load_columns(problem, sheet);
    if (problem->options->allow_unserved)
        sheet_add_columns(sheet, "reason");
    if (problem->table)
        sheet_carry_other_columns(sheet, problem->table, places | ROLE_BIT(VRP_ID));
}

struct stop_row {
    int route, position, node;
    const char *vehicle;
    double load[VRP_MAX_LOADS], departure;
    struct vrp_visit visit;
};

static void put_stop(const struct vrp_plan *plan, const struct stop_row *row, struct sheet *sheet)
{
    const struct vrp_problem *problem = plan->problem;

    sheet_integer(sheet, row->route);
    sheet_integer(sheet, row->position);
    sheet_text(sheet, problem->ids.at[row->node]);
    sheet_number(sheet, problem->nodes[row->node].x);
    sheet_number(sheet, problem->nodes[row->node].y);
    sheet_number(sheet, row->load[0]);
    sheet_number(sheet, row->visit.distance);
    sheet_number(sheet, row->visit.arrival);
    sheet_number(sheet, without_dust(row->visit.wait, row->visit.arrival));
    sheet_number(sheet, row->departure);
    sheet_text(sheet, row->vehicle);
    for (int load = 1; load < problem->load_count; load++)
        sheet_number(sheet, row->load[load]);
    if (problem->options->allow_unserved)
        sheet_text(sheet, vrp_reason_name(plan->reasons[row->node]));
    if (problem->table)
        sheet_carried_cells(sheet, row->node);
}

static void put_route_stops(const struct vrp_plan *plan, int route, struct sheet *sheet)
{
    const struct vrp_problem *problem = plan->problem;
    const struct vrp_totals *totals = &plan->totals[route];
    struct stop_row row = {.route = route + 1, .vehicle = vrp_vehicle_of(plan, route)};
    double delivered[VRP_MAX_LOADS] = {0};

    for (; row.position <= vrp_last_position(plan, route); row.position++) {
        bool is_return = row.position > plan->routes.at[route].count;

        row.node = vrp_node_at(plan, route, row.position);
        row.visit = plan->visits[row.node];
        if (row.position == 0)
            row.visit = (struct vrp_visit){0, totals->departure, 0};
        if (is_return)
            row.visit =
                (struct vrp_visit){totals->distance, totals->departure + totals->duration, 0};
        row.departure =
            is_return ? NAN : row.visit.arrival + row.visit.wait + problem->nodes[row.node].service;
        for (int load = 0; load < problem->load_count; load++) {
            delivered[load] += vrp_demand(problem, row.node)[load];
            row.load[load] = totals->load[load] - delivered[load];
        }
        put_stop(plan, &row, sheet);
    }
}

static void fill_stops(const void *result, struct sheet *sheet)
{
    const struct vrp_plan *plan = result;
    struct stop_row left = {.departure = NAN, .visit = {NAN, NAN, NAN}};

    add_stop_columns(plan->problem, sheet);
    for (int route = 0; route < plan->routes.count; route++)
        put_route_stops(plan, route, sheet);
    for (int load = 0; load < VRP_MAX_LOADS; load++)
        left.load[load] = NAN;
    for (; left.node < plan->problem->node_count; left.node++) {
        if (plan->reasons[left.node] == VRP_SERVED)
            continue;
        left.position++;
        put_stop(plan, &left, sheet);
    }
}

static void fill_routes(const void *result, struct sheet *sheet)
{
    const struct vrp_plan *plan = result;

    add_load_columns(plan->problem, sheet);
    for (int route = 0; route < plan->routes.count; route++) {
        const struct vrp_totals *totals = &plan->totals[route];

        sheet_integer(sheet, route + 1);
        sheet_text(sheet, vrp_vehicle_of(plan, route));
        sheet_integer(sheet, plan->routes.at[route].count);
        sheet_number(sheet, totals->load[0]);
        sheet_number(sheet, totals->distance);
        sheet_number(sheet, totals->duration);
        sheet_number(sheet, totals->cost);
        sheet_text(sheet, plan->problem->ids.at[vrp_type_of(plan, route)->depot]);
        sheet_number(sheet, totals->departure);
        sheet_number(sheet, totals->departure + totals->duration);
        for (int load = 1; load < plan->problem->load_count; load++)
            sheet_number(sheet, totals->load[load]);
    }
}

static void fill_trace(const void *result, struct sheet *sheet)
{
    const struct vrp_trace *trace = &((const struct vrp_plan *)result)->trace;

    for (size_t i = 0; i < trace->count; i++) {
        sheet_integer(sheet, trace->at[i].iteration);
        sheet_text(sheet, trace->at[i].phase);
        sheet_number(sheet, trace->at[i].best);
    }
}

static void fill_summary(const void *result, struct sheet *sheet)
{
    static const char *const statuses[] = {"not_found", "infeasible", "feasible", "optimal"};
    static const char *const roundings[] = {"none", "nearest", "dimacs", "milli",
                                            "up",   "down",    "geo"};
    const struct vrp_plan *plan = result;
    bool has_plan = isfinite(plan->cost);

    sheet_text(sheet, statuses[plan->status]);
    sheet_number(sheet, has_plan ? plan->cost : NAN);
    sheet_number(sheet, has_plan ? plan->distance : NAN);
    sheet_number(sheet, has_plan ? (double)plan->routes.count : NAN);
    sheet_number(sheet, has_plan ? (double)plan->unserved : NAN);
    sheet_text(sheet, roundings[plan->problem->metric.rounding]);
    sheet_integer(sheet, plan->iterations);
}

const struct result_table vrp_tables[] = {
    {"stops", "route stop id x y load distance arrival wait departure vehicle", fill_stops, 0},
    {"routes", "route vehicle stops load distance duration cost depot start end", fill_routes, 0},
    {"trace", "iteration phase best", fill_trace, RESULT_DIAGNOSTIC},
    {"summary", "status cost distance routes unserved rounding iterations", fill_summary,
     RESULT_DIAGNOSTIC},
    {0},
};
