/* The data with the fitted curve; with several predictors, the response against its fit. */
#include "core/memory.h"
#include "core/utf8.h"
#include "newton/plot.h"

#define CURVE_POINTS 400
#define DRAWN_ROWS 4000
#define LONGEST_TITLE 80

/* The one column that the model uses, as a variable; or -1. */
static int sole_predictor(const struct newton_problem *problem)
{
    int found = -1;

    for (int i = 0; i < expr_variables(problem->model)->count; i++) {
        if (!problem->data->values[i] || !expr_mentions(problem->model, EXPR_OBJECTIVE, i))
            continue;
        if (found >= 0)
            return -1;
        found = i;
    }
    return found;
}

static void add_points(const struct newton_data *data, int group, const double *across,
                       struct plot *plot)
{
    int first = data->first_rows[group], count = newton_group_size(data, group);
    int drawn = count < DRAWN_ROWS ? count : DRAWN_ROWS;
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y");
    for (int k = 0; k < drawn; k++) {
        int row = first + plot_sampled_row(k, drawn, count);

        sheet_number(&sheet, across[row]);
        sheet_number(&sheet, data->response[row]);
    }
    newton_add_block(plot, "data", group, &sheet);
}

/* Without a predictor the curve is the diagonal. */
static void add_curve(const struct newton_solution *solution, int group, int predictor,
                      const double *across, struct plot *plot)
{
    const struct newton_problem *problem = solution->problem;
    const struct newton_data *data = problem->data;
    double *point = newton_row_point(problem, data->first_rows[group], solution->runs[group].x);
    double low = INFINITY, high = -INFINITY;
    struct sheet sheet = {0};

    for (int row = data->first_rows[group]; row < data->first_rows[group + 1]; row++) {
        low = fmin(low, across[row]);
        high = fmax(high, across[row]);
    }

    sheet_add_columns(&sheet, "x y");
    for (int k = 0; k <= CURVE_POINTS; k++) {
        double x = low + (high - low) * k / CURVE_POINTS, y = x;

        if (predictor >= 0) {
            point[predictor] = x;
            y = expr_value(problem->model, EXPR_OBJECTIVE, point, 0);
        }
        sheet_number(&sheet, x);
        sheet_number(&sheet, isfinite(y) ? y : NAN);
    }
    newton_add_block(plot, "curve", group, &sheet);
    free(point);
}

static void set_texts(const struct newton_problem *problem, int predictor, struct plot *plot)
{
    const char *equation = problem->options->fit;
    struct buffer text = {0};

    buffer_add(&text, equation, utf8_prefix(equation, LONGEST_TITLE));
    buffer_add_text(&text, equation[text.length] ? "..." : "");
    plot_set_text(plot, "set title", text.data);
    buffer_clear(&text);
    buffer_add(&text, equation, strcspn(equation, "=~"));
    plot_set_text(plot, "set ylabel", text.data);
    buffer_free(&text);
    if (predictor >= 0)
        newton_set_name(problem, "set xlabel", predictor, plot);
    else
        plot_command(plot, "set xlabel 'fitted'");
    newton_name_groups(problem, "data", plot);
}

/* A pole in a curve must not flatten the data. */
static void limit_range(const struct newton_data *data, int groups, struct plot *plot)
{
    double low = INFINITY, high = -INFINITY;

    for (int row = 0; row < data->first_rows[groups]; row++) {
        low = fmin(low, data->response[row]);
        high = fmax(high, data->response[row]);
    }
    double room = (high - low) / 2;
    if (room > 0)
        plot_command(plot, "set yrange [%.15e < * : * < %.15e]", low - room, high + room);
}

void newton_plot_fit(const struct newton_solution *solution, struct plot *plot)
{
    static const int symbols[PLOT_COLOURS] = {7, 5, 9, 13, 11, 6, 4};
    const struct newton_problem *problem = solution->problem;
    int predictor = sole_predictor(problem), groups = newton_drawn_groups(problem);
    double *fitted = predictor < 0 ? newton_row_values(solution) : NULL;
    const double *across = predictor < 0 ? fitted : problem->data->values[predictor];
    double size = problem->data->table->row_count > DRAWN_ROWS / 8 ? 0.3 : 0.8;

    set_texts(problem, predictor, plot);
    limit_range(problem->data, groups, plot);
    for (int group = 0; group < groups; group++) {
        add_points(problem->data, group, across, plot);
        add_curve(solution, group, predictor, across, plot);
    }
    plot_command(plot, "plot \\");
    for (int group = 0; group < groups; group++)
        plot_command(plot, "  $curve%d with lines linewidth 2 linetype %d %s, \\", group,
                     groups > 1 ? group + 1 : 2, groups > 1 ? "notitle" : "title 'fitted'");
    for (int group = 0; group < groups; group++)
        plot_command(plot,
                     "  $data%d with points pointtype %d pointsize %g linetype %d title name%d%s",
                     group, plot->terminal == PLOT_DUMB ? group + 1 : symbols[group], size,
                     group + 1, group, group + 1 < groups ? ", \\" : "");
    free(fitted);
}
