/* Each scale, with the room of its levels. */
#include "value/chart.h"
#include "value/macbeth.h"

void macbeth_plot(const void *result, struct plot *plot)
{
    const struct macbeth_solution *solution = result;
    const struct macbeth_problem *problem = solution->problem;
    int panels = problem->names.count < CHART_MAX_PANELS ? problem->names.count : CHART_MAX_PANELS;
    int most = 0;

    for (int j = 0; j < panels; j++)
        most = problem->criteria[j].levels.count > most ? problem->criteria[j].levels.count : most;
    value_chart_begin(plot, problem->names.count, panels > 1 ? 460 : 720,
                      value_chart_height(plot, most));
    plot_command(plot, "set xlabel 'value, and how far it may move alone'");
    for (int j = 0; j < panels; j++) {
        const struct macbeth_scale *scale = &solution->scales[j];
        struct sheet rows = {0};

        for (int i = 0; i < problem->criteria[j].levels.count; i++) {
            const struct macbeth_level *level = &scale->levels[scale->order[i]];

            value_chart_add_range(&rows, problem->criteria[j].levels.at[scale->order[i]],
                                  macbeth_anchored(scale, level->basic),
                                  macbeth_anchored(scale, level->low),
                                  macbeth_anchored(scale, level->high));
        }
        value_chart_ranges(plot, problem->names.at[j], &rows, 0);
    }
    value_chart_end(plot);
}
