/* The choice of picture, and that of the convergence. */
#include "newton/plot.h"

#include "core/memory.h"

#include <stdio.h>

/* Longer traces are drawn without their points. */
#define MARKED_ITERATIONS 100

int newton_drawn_groups(const struct newton_problem *problem)
{
    return problem->group_count < PLOT_COLOURS ? problem->group_count : PLOT_COLOURS;
}

void newton_name_groups(const struct newton_problem *problem, const char *alone, struct plot *plot)
{
    for (int group = 0; group < newton_drawn_groups(problem); group++) {
        struct buffer name = {0};
        char command[32];

        if (problem->data)
            newton_add_group_name(problem, group, &name);
        snprintf(command, sizeof command, "name%d =", group);
        plot_set_text(plot, command, name.length ? name.data : alone);
        buffer_free(&name);
    }
    if (problem->group_count > PLOT_COLOURS)
        plot_command(plot, "set key title '%d of %d groups'", PLOT_COLOURS, problem->group_count);
}

void newton_set_name(const struct newton_problem *problem, const char *command, int variable,
                     struct plot *plot)
{
    struct buffer name = {0};

    expr_add_name(problem->model, variable, &name);
    plot_set_text(plot, command, buffer_text(&name));
    buffer_free(&name);
}

void newton_add_block(struct plot *plot, const char *stem, int group, struct sheet *sheet)
{
    char name[32];

    snprintf(name, sizeof name, "%s%d", stem, group);
    plot_data(plot, name, sheet);
    sheet_free(sheet);
}

/* Zero has no place on a logarithmic scale. */
static double positive(double value)
{
    return value > 0 && isfinite(value) ? value : NAN;
}

static void add_trace(const struct newton_run *run, int group, struct plot *plot, double range[2])
{
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "iteration gradient excess step");
    for (size_t k = 0; k < run->trace_count; k++) {
        const struct newton_iterate *iterate = &run->trace[k];
        double values[] = {iterate->gradient_norm, iterate->f - run->f, iterate->step};

        sheet_integer(&sheet, iterate->iteration);
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            sheet_number(&sheet, positive(values[i]));
            range[0] = fmin(range[0], positive(values[i]));
            range[1] = fmax(range[1], positive(values[i]));
        }
    }
    newton_add_block(plot, "trace", group, &sheet);
}

static void plot_convergence(const struct newton_solution *solution, struct plot *plot)
{
    const struct newton_problem *problem = solution->problem;
    double range[] = {1, 1};
    int64_t last = 1;

    plot_command(plot, "set title 'Convergence'");
    newton_name_groups(problem, "gradient norm", plot);
    for (int group = 0; group < newton_drawn_groups(problem); group++) {
        add_trace(&solution->runs[group], group, plot, range);
        last = solution->runs[group].iterations > last ? solution->runs[group].iterations : last;
    }
    const char *style =
        last > MARKED_ITERATIONS ? "lines" : "linespoints pointtype 7 pointsize 0.5";
    plot_command(plot, "set logscale y; set format y '%%.0e'; set xlabel 'iteration'");
    plot_command(plot, "set yrange [%.3g:%.3g]", fmax(range[0], 1e-300) / 2,
                 fmin(range[1], 1e300) * 2);
    plot_command(plot, "set xrange [0:%lld]", (long long)last);
    if (last < 10)
        plot_command(plot, "set xtics 1");
    if (problem->group_count > 1)
        plot_command(plot, "set ylabel 'gradient norm'");
    plot_command(plot, "plot \\");
    if (problem->group_count == 1) {
        plot_command(
            plot,
            "  $trace0 using 1:3 with %s linetype 2 title 'distance of f from its last value', \\",
            style);
        plot_command(plot, "  $trace0 using 1:4 with %s linetype 3 title 'step', \\", style);
    }
    for (int group = 0; group < newton_drawn_groups(problem); group++)
        plot_command(plot, "  $trace%d using 1:2 with %s linewidth 2 linetype %d title name%d%s",
                     group, style, group + 1, group,
                     group + 1 < newton_drawn_groups(problem) ? ", \\" : "");
}

void newton_plot(const void *result, struct plot *plot)
{
    const struct newton_solution *solution = result;
    const struct newton_problem *problem = solution->problem;
    int view = problem->options->view;

    if (view < 0 && problem->options->fit)
        view = VIEW_FIT;
    else if (view < 0 && problem->n == 2 && problem->group_count == 1)
        view = VIEW_CONTOURS;
    plot_begin(plot, NEWTON_PLOT_WIDTH, NEWTON_PLOT_HEIGHT);
    plot_command(plot, "set key outside top center horizontal reverse Left samplen 2");
    (view == VIEW_FIT        ? newton_plot_fit
     : view == VIEW_CONTOURS ? newton_plot_contours
                             : plot_convergence)(solution, plot);
}
