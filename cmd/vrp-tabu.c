#include "vrp/vrp.h"

#define OWN(field, name, kind) OPTION(struct vrp_options, field, name, kind)

static const struct cli_option own_options[] = {
    {OWN(capacities, "capacity", OPTION_LIST), "[NAME=]Q", "what a vehicle carries"},
    {OWN(max_duration, "max-duration", OPTION_TEXT), "T", "of a route, in minutes or H:MM"},
    {OWN(vehicles, "vehicles", OPTION_INTEGER), "N", "the most routes", .low = 1,
     .high = VRP_UNLIMITED},
    {OWN(min_vehicles, "min-vehicles", OPTION_INTEGER), "N", "the fewest routes", .fallback = "0",
     .high = VRP_MAX_NODES},
    {OWN(vehicle_cost, "vehicle-cost", OPTION_NUMBER), "C", "the fixed cost of a route",
     .high = VRP_MAX_VALUE},
    {OWN(fleet, "fleet", OPTION_TABLE), "FILE", "kinds of vehicle", .form = &vrp_fleet_form},
    {OWN(matrix, "matrix", OPTION_TABLE), "FILE", "road distances", .form = &vrp_matrix_form},
    {OWN(durations, "durations", OPTION_TABLE), "FILE", "driving times", .form = &vrp_matrix_form,
     .excludes = "speed"},
    {OWN(speed, "speed", OPTION_NUMBER), "V", "distance in an hour", .low = 1e-6,
     .high = VRP_MAX_VALUE},
    {OWN(rounding, "round", OPTION_CHOICE), "none|nearest|dimacs=trunc1|milli", "of each distance"},
    {OWN(open, "open", OPTION_FLAG), NULL, "routes do not return"},
    {OWN(allow_unserved, "allow-unserved", OPTION_FLAG), NULL, "serve the most, list the rest"},
    {OWN(initial, "initial", OPTION_PATH), "FILE", "start from a stops table or a .sol"},
    {OWN(evaluate, "evaluate", OPTION_FLAG), NULL, "only check and cost that plan"},
    {OWN(method, "method", OPTION_CHOICE), "auto|tvc|savings|sweep", "the search",
     .fallback = "auto"},
    {0},
};

static const struct tool tool = {
    .name = "vrp-tabu",
    .purpose = "Route a fleet through a list of stops.",
    .example = "printf '0 0 0\\n4 3 6\\n5 -1 5\\n-3 2 4\\n' | vrp-tabu --capacity 11",
    .input = "a table of stops, or a VRPLIB, TSPLIB or Solomon file",
    .features = TOOL_THREADS | TOOL_SEARCHES,
    .groups = {{own_options}},
    .form = &vrp_stop_form,
    .tables = vrp_tables,
    .formats = vrp_formats,
    .plot = vrp_plot,
};

static bool has_needed_places(struct cli *cli, const struct vrp_problem *problem)
{
    const char *need = cli_wants_plot(cli)                     ? "--plot"
                       : cli_wants_format(cli, "geojson")      ? "--format geojson"
                       : problem->options->method == VRP_SWEEP ? "--method sweep"
                                                               : NULL;

    return !need || problem->has_places ||
           fail(&cli->error, STATUS_BAD_INPUT, "%s needs the coordinates of the stops", need);
}

int main(int argc, char **argv)
{
    struct vrp_options options;
    struct cli cli = cli_start(&tool, argc, argv, &options);
    struct vrp_problem problem;
    struct vrp_plan plan;

    cli_require(&cli, vrp_is_instance(cli_source(&cli))
                          ? vrp_read_instance(cli_source(&cli), &options, &problem, &cli.error)
                          : vrp_read_table(cli_input(&cli), &options, &problem, &cli.error));
    cli_require(&cli, has_needed_places(&cli, &problem));
    cli_require(&cli, vrp_start_plan(&problem, &plan, &cli.error));
    if (!options.evaluate)
        cli_require_answer(&cli, vrp_solve(&cli.budget, &plan, &cli.error), &plan);
    cli_require_answer(&cli, vrp_check(&plan, &cli.error), &plan);
    int status = cli_finish(&cli, &plan);
    vrp_plan_free(&plan);
    vrp_problem_free(&problem);
    return status;
}
