/* Cost against reliability, for the non-dominated plans and the strategy. */
#include "core/log.h"
#include "grid/grid.h"

static void add_points(const struct grid_result *result, int future, int across, int up,
                       struct plot *plot)
{
    struct sheet plans = {0}, chosen = {0};
    char name[32];

    sheet_add_columns(&plans, "x y");
    for (int i = 0; i < result->alternative_count; i++) {
        if (result->alternatives[i].future != future)
            continue;
        sheet_number(&plans, result->alternatives[i].values[across]);
        sheet_number(&plans, result->alternatives[i].values[up]);
    }
    snprintf(name, sizeof name, "plans%d", future);
    plot_data(plot, name, &plans);
    sheet_free(&plans);
    sheet_add_columns(&chosen, "x y");
    sheet_number(&chosen, result->outcome.values[future][across]);
    sheet_number(&chosen, result->outcome.values[future][up]);
    snprintf(name, sizeof name, "chosen%d", future);
    plot_data(plot, name, &chosen);
    sheet_free(&chosen);
    snprintf(name, sizeof name, "future%d =", future);
    plot_set_text(plot, name, result->problem->states[result->problem->futures[future]].path);
}

static void set_range(const struct grid_result *result, int futures, int criterion, char axis,
                      struct plot *plot)
{
    double least = INFINITY, most = 0;

    for (int i = 0; i < futures + result->alternative_count; i++) {
        const double *values =
            i < futures ? result->outcome.values[i] : result->alternatives[i - futures].values;

        least = fmin(least, values[criterion]);
        most = fmax(most, values[criterion]);
    }
    double margin = most > 0 ? 0.04 * fmax(most - least, 0.01 * most) : 1;
    plot_command(plot, "set %crange [%.15g:%.15g]", axis, least - margin, most + margin);
}

void grid_plot_tradeoffs(const struct grid_result *result, struct plot *plot)
{
    static const char *const labels[] = {[GRID_LOSSES] = "losses, kW",
                                         [GRID_QUALITY] =
                                             "mean drop, share of the level at the source",
                                         [GRID_ENS] = "energy not supplied, MWh a year",
                                         [GRID_COST] = "cost"};
    static const int marks[PLOT_COLOURS] = {7, 5, 9, 13, 11, 15, 3};
    const double *values = result->outcome.values[0];
    int futures =
        result->problem->future_count < PLOT_COLOURS ? result->problem->future_count : PLOT_COLOURS;
    int across = GRID_LOSSES, up = values[GRID_ENS] > 0 ? GRID_ENS : GRID_QUALITY;

    for (int i = 0; i < result->alternative_count; i++)
        if (result->problem->is_gas || result->alternatives[i].values[GRID_COST] > 0)
            across = GRID_COST;
    if (futures < result->problem->future_count)
        log_warning("the plot shows the first %d futures; see --future", futures);
    plot_begin(plot, 900, 560);
    plot_command(plot,
                 "set title 'The non-dominated plans of each future'; set key outside right top");
    plot_command(plot, "set xlabel \"%s\"; set ylabel \"%s\"", labels[across], labels[up]);
    plot_command(plot, "set format x '%%.9g'");
    set_range(result, futures, across, 'x', plot);
    set_range(result, futures, up, 'y', plot);
    for (int future = 0; future < futures; future++)
        add_points(result, future, across, up, plot);
    plot_command(plot, "plot \\");
    for (int future = 0; future < futures; future++) {
        plot_command(plot,
                     "  $plans%d using 1:2 with points linetype %d pointtype %d pointsize 0.8 "
                     "title future%d, \\",
                     future, future + 1, marks[future], future);
        plot_command(plot,
                     "  $chosen%d using 1:2 with points linetype %d pointtype 6 pointsize 2.5 "
                     "linewidth 2 notitle, \\",
                     future, future + 1);
    }
    plot_command(plot, "  keyentry with points linecolor 'black' pointtype 6 pointsize 2 linewidth "
                       "2 title 'the strategy'");
}
