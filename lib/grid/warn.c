/* What deserves a warning in a feasible plan. */
#include "core/log.h"
#include "grid/grid.h"

#define WARNING_DROP 0.1
#define RENOUARD_LIMIT 150 /* m3/h for a mm of bore */

static void warn_of_fast_gas(const struct grid_result *result)
{
    const struct grid_problem *problem = result->problem;

    for (int i = problem->line_count; i < problem->state_count * problem->line_count; i++) {
        const struct grid_line_result *line = &result->outcome.lines[i];
        int number = i % problem->line_count;

        const struct grid_conductor *pipe =
            line->type < 0 ? &problem->lines[number].today : &problem->types[line->type];

        if (fabs(line->p) <= RENOUARD_LIMIT * pipe->diameter)
            continue;
        log_warning("in state %s, line %.60s carries more than Renouard's formula is meant for; "
                    "see --friction",
                    problem->states[i / problem->line_count].path, problem->line_names.at[number]);
        return;
    }
}

void grid_warn(const struct grid_result *result)
{
    const struct grid_problem *problem = result->problem;
    const struct grid_node_result *nodes = result->outcome.nodes;
    int worst = 0;

    for (int i = problem->node_count; i < problem->state_count * problem->node_count; i++)
        if (fabs(nodes[i].drop) > fmax(WARNING_DROP, fabs(nodes[worst].drop)) &&
            isinf(nodes[i].drop > 0 ? problem->max_drop : problem->max_rise))
            worst = i;
    if (worst > 0)
        log_warning("in state %s, the %s at node %.60s %ss by %.3g%%; see --max-%s",
                    problem->states[worst / problem->node_count].path,
                    problem->is_gas ? "pressure" : "voltage",
                    problem->node_names.at[worst % problem->node_count],
                    nodes[worst].drop > 0 ? "drop" : "rise", 100 * fabs(nodes[worst].drop),
                    nodes[worst].drop > 0 ? "drop" : "rise");
    if (problem->is_gas && problem->options->friction == GRID_RENOUARD)
        warn_of_fast_gas(result);
}
