/* uta's pictures. */
#include "core/memory.h"
#include "core/sort.h"
#include "plot/labels.h"
#include "value/chart.h"
#include "value/model.h"

#define LABELLED_POINTS 40
#define MOST_TICS 5

/* About the pixels that two stakeholders' points span, and a line of a name. */
#define POINTS_WIDTH 540
#define POINTS_HEIGHT 400
#define NAME_PIXELS 16

static int at_most(int count, int limit)
{
    return count < limit ? count : limit;
}

/* The alternatives, those nearest to a consensus first. */
static int *by_promise(const struct uta_solution *solution)
{
    const struct uta_problem *problem = solution->problem;
    double *surplus = allocate((size_t)problem->alternative_count, sizeof *surplus);

    for (int a = 0; a < problem->alternative_count; a++)
        surplus[a] = uta_surplus(solution, a);
    int *order = sorted_indices((size_t)problem->alternative_count, by_falling_key, surplus);
    free(surplus);
    return order;
}

static void draw_values(const struct uta_solution *solution, struct plot *plot)
{
    const struct uta_problem *problem = solution->problem;
    const struct uta_model *model = solution->models;
    int *order = by_promise(solution), count = at_most(problem->alternative_count, CHART_MAX_BARS);
    struct sheet rows = {0};

    for (int i = 0; i < count; i++)
        value_chart_add_range(&rows, problem->names.at[order[i]],
                              model->values[order[i]] * problem->unit,
                              model->value_ranges[order[i]].low * problem->unit,
                              model->value_ranges[order[i]].high * problem->unit);
    plot_begin(plot, 800, value_chart_height(plot, count));
    plot_command(
        plot,
        "set xlabel 'value, and its range over the compatible models; the dashed line is neutral'");
    if (count < problem->alternative_count)
        plot_command(plot, "set ylabel 'the best %d of %d'", count, problem->alternative_count);
    value_chart_ranges(plot, problem->stakeholders[0].name, &rows,
                       model->values[problem->alternative_count] * problem->unit);
    free(order);
}

/* From the least to the greatest value, the neutral profile's included. */
static double value_span(const struct uta_problem *problem, const double *values)
{
    double least = values[0], most = values[0];

    for (int a = 1; a <= problem->alternative_count; a++) {
        least = fmin(least, values[a]);
        most = fmax(most, values[a]);
    }
    return (most > least ? most - least : 1) * problem->unit;
}

static void name_points(const struct uta_solution *solution, const int *order, struct plot *plot)
{
    const struct uta_problem *problem = solution->problem;
    const double *across = solution->models[0].values, *up = solution->models[1].values;
    int count = at_most(problem->alternative_count, LABELLED_POINTS);
    struct plot_label labels[LABELLED_POINTS];

    for (int i = 0; i < count; i++)
        labels[i] = (struct plot_label){across[order[i]] * problem->unit,
                                        up[order[i]] * problem->unit, problem->names.at[order[i]]};
    plot_labels(plot, labels, count,
                (struct plot_scale){POINTS_WIDTH / value_span(problem, across),
                                    POINTS_HEIGHT / value_span(problem, up), NAME_PIXELS});
}

static void draw_two_stakeholders(const struct uta_solution *solution, struct plot *plot)
{
    const struct uta_problem *problem = solution->problem;
    const double *across = solution->models[0].values, *up = solution->models[1].values;
    int *order = by_promise(solution), count = problem->alternative_count;
    double x = across[count] * problem->unit, y = up[count] * problem->unit;
    struct sheet points = {0};

    sheet_add_columns(&points, "x y name");
    for (int i = 0; i < count; i++) {
        sheet_number(&points, across[order[i]] * problem->unit);
        sheet_number(&points, up[order[i]] * problem->unit);
        sheet_text(&points, problem->names.at[order[i]]);
    }
    plot_begin(plot, 800, 640);
    plot_data(plot, "points", &points);
    name_points(solution, order, plot);
    plot_set_text(plot, "set xlabel", problem->stakeholders[0].name);
    plot_set_text(plot, "set ylabel", problem->stakeholders[1].name);
    plot_command(plot, "set title 'Above and right of the neutral profile, both accept'");
    plot_command(
        plot,
        "set key below Left reverse; set offsets graph 0.08, graph 0.08, graph 0.08, graph 0.08");
    plot_command(plot, "set arrow from %.10g, graph 0 to %.10g, graph 1 nohead dashtype 2", x, x);
    plot_command(plot,
                 "set arrow from graph 0, first %.10g to graph 1, first %.10g nohead dashtype 2", y,
                 y);
    plot_command(plot,
                 "plot $points using 1:2 with points linetype 1 pointtype 7 title 'alternative', "
                 "$labels using 1:2:3 with labels notitle, "
                 "$points every ::0::0 using (%.10g):(%.10g) with points linetype 2 pointtype 5 "
                 "title 'neutral profile'",
                 x, y);
    sheet_free(&points);
    free(order);
}

static void draw_weights(const struct uta_solution *solution, struct plot *plot)
{
    const struct uta_problem *problem = solution->problem;
    int panels = at_most(problem->stakeholder_count, CHART_MAX_PANELS);
    int count = at_most(problem->criterion_count, CHART_MAX_BARS);

    value_chart_begin(plot, problem->stakeholder_count, 520, value_chart_height(plot, count));
    plot_command(plot, "set xlabel 'weight, and its range'; set xrange [0:1]");
    if (count < problem->criterion_count)
        plot_command(plot, "set ylabel 'the first %d of %d'", count, problem->criterion_count);
    for (int s = 0; s < panels; s++) {
        const struct uta_model *model = &solution->models[s];
        struct sheet rows = {0};

        for (int j = 0; j < count; j++)
            value_chart_add_range(&rows, problem->criteria[j].name,
                                  uta_weight(&problem->criteria[j], model->parts),
                                  model->weight_ranges[j].low, model->weight_ranges[j].high);
        value_chart_ranges(plot, problem->stakeholders[s].name, &rows, NAN);
    }
    value_chart_end(plot);
}

/* Given functions are everyone's, so they make one series. */
static int series_count(const struct uta_problem *problem)
{
    return problem->method == UTA_WEIGHTS ? 1 : at_most(problem->stakeholder_count, PLOT_COLOURS);
}

static void begin_series(const struct uta_problem *problem, struct plot *plot)
{
    plot_command(plot, "array who[%d]", series_count(problem));
    for (int s = 0; s < series_count(problem); s++) {
        char command[32];

        snprintf(command, sizeof command, "who[%d] =", s + 1);
        plot_set_text(plot, command, problem->stakeholders[s].name);
    }
    plot_command(plot, series_count(problem) > 1 ? "set key below" : "unset key");
    plot_command(plot, "set xzeroaxis linetype 1 linecolor rgb '#666666' dashtype 2");
}

static struct sheet series_sheet(const struct uta_problem *problem)
{
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "name x");
    for (int s = 0; s < series_count(problem); s++)
        sheet_insert_column(&sheet, sheet.column_count, "y");
    return sheet;
}

/* A round step that leaves room for long numbers; 0 for named levels. */
static double tic_step(const struct uta_criterion *criterion)
{
    double least = (criterion->knots[criterion->knot_count - 1] - criterion->knots[0]) / MOST_TICS;
    double power = pow(10, ceil(log10(least > 0 ? least : 1)));

    if (criterion->levels.count > 0)
        return 0;
    return power / 5 >= least ? power / 5 : power / 2 >= least ? power / 2 : power;
}

static void draw_series(const struct uta_problem *problem, const char *title, struct sheet *sheet,
                        double step, struct plot *plot)
{
    plot_data(plot, "series", sheet);
    plot_set_text(plot, "set title", title);
    plot_command(plot, "unset xtics; set xtics nomirror out scale 0.5");
    if (step > 0)
        plot_command(plot, "set xtics norotate center %g", step);
    else
        plot_command(plot, "set xtics rotate by 45 right");
    plot_command(plot,
                 "plot for [s = 1:%d] $series using 2:(column(2 + s))%s with linespoints "
                 "linetype s linewidth 2 pointtype 7 title who[s]",
                 series_count(problem), step > 0 ? "" : ":xtic(1)");
    sheet_free(sheet);
}

static void fix_range(struct plot *plot, double least, double most)
{
    double room = most > least ? (most - least) / 20 : 1;

    plot_command(plot, "set yrange [%.10g:%.10g]", least - room, most + room);
}

static void draw_functions(const struct uta_solution *solution, struct plot *plot)
{
    const struct uta_problem *problem = solution->problem;
    int panels = at_most(problem->criterion_count, CHART_MAX_PANELS);
    double heaviest = 0;

    value_chart_begin(plot, problem->criterion_count, 400, 290);
    begin_series(problem, plot);
    for (int i = 0; i < panels * series_count(problem); i++)
        heaviest = fmax(heaviest, uta_weight(&problem->criteria[i % panels],
                                             solution->models[i / panels].parts));
    if (problem->method != UTA_WEIGHTS)
        fix_range(plot, 0, heaviest);
    for (int j = 0; j < panels; j++) {
        const struct uta_criterion *criterion = &problem->criteria[j];
        bool is_named = criterion->levels.count > 0;
        struct sheet sheet = series_sheet(problem);

        for (int k = 0; k < criterion->knot_count; k++) {
            sheet_text(&sheet, is_named ? criterion->levels.at[k] : NULL);
            sheet_number(&sheet, is_named ? k : criterion->direction * criterion->knots[k]);
            for (int s = 0; s < series_count(problem); s++)
                sheet_number(&sheet, uta_shown_value(problem, j, solution->models[s].parts,
                                                     criterion->knots[k]));
        }
        draw_series(problem, criterion->name, &sheet, tic_step(criterion), plot);
    }
    value_chart_end(plot);
}

static double above_neutral(const struct uta_solution *solution, int s, int a, int j)
{
    const struct uta_problem *problem = solution->problem;
    const double *parts = solution->models[s].parts;

    return uta_shown_value(problem, j, parts, uta_positions(problem, j)[a]) -
           uta_shown_value(problem, j, parts, problem->criteria[j].neutral);
}

static void draw_profiles(const struct uta_solution *solution, struct plot *plot)
{
    const struct uta_problem *problem = solution->problem;
    int *order = by_promise(solution),
        panels = at_most(problem->alternative_count, CHART_MAX_PANELS);
    int count = at_most(problem->criterion_count, CHART_MAX_BARS), series = series_count(problem);
    double least = 0, most = 0;

    for (int i = 0; i < panels * count * series; i++) {
        double value =
            above_neutral(solution, i % series, order[i / series / count], i / series % count);

        least = fmin(least, value);
        most = fmax(most, value);
    }
    value_chart_begin(plot, problem->alternative_count, 380, 300);
    begin_series(problem, plot);
    fix_range(plot, least, most);
    plot_command(plot, "set xrange [-0.5:%d - 0.5]; set ylabel 'above neutral'", count);
    for (int i = 0; i < panels; i++) {
        struct sheet sheet = series_sheet(problem);

        for (int j = 0; j < count; j++) {
            sheet_text(&sheet, problem->criteria[j].name);
            sheet_integer(&sheet, j);
            for (int s = 0; s < series; s++)
                sheet_number(&sheet, above_neutral(solution, s, order[i], j));
        }
        draw_series(problem, problem->names.at[order[i]], &sheet, 0, plot);
    }
    value_chart_end(plot);
    free(order);
}

void uta_plot(const void *result, struct plot *plot)
{
    const struct uta_solution *solution = result;
    enum uta_picture picture = solution->problem->options->wants.picture;

    if (picture == UTA_DRAW_FUNCTIONS)
        draw_functions(solution, plot);
    else if (picture == UTA_DRAW_PROFILES)
        draw_profiles(solution, plot);
    else if (picture == UTA_DRAW_WEIGHTS)
        draw_weights(solution, plot);
    else if (solution->problem->stakeholder_count > 1)
        draw_two_stakeholders(solution, plot);
    else
        draw_values(solution, plot);
}
