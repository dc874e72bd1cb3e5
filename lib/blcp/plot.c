/* The solution between its bounds, by the variables' numbers. */
#include "blcp/blcp.h"

/* More points than pixels only slow gnuplot down. */
#define DRAWN_VARIABLES 3000
#define FEW_VARIABLES 60

enum {
    AT_LOWER,
    BETWEEN,
    AT_UPPER,
    STATE_COUNT
};

struct picture {
    int step;
    double bottom, top;
    bool has_state[STATE_COUNT], shows_lower, shows_upper;
};

static int state_of(const struct blcp_solution *solution, int i)
{
    return solution->z[i] == solution->problem->lower[i]   ? AT_LOWER
           : solution->z[i] == solution->problem->upper[i] ? AT_UPPER
                                                           : BETWEEN;
}

/* Holds every z, and the bounds that lie near enough not to flatten them. */
static struct picture frame(const struct blcp_solution *solution)
{
    const struct blcp_problem *problem = solution->problem;
    struct picture picture = {(problem->n - 1) / DRAWN_VARIABLES + 1, INFINITY, -INFINITY};

    for (int i = 0; i < problem->n; i++) {
        picture.bottom = fmin(picture.bottom, solution->z[i]);
        picture.top = fmax(picture.top, solution->z[i]);
    }
    double span = picture.top - picture.bottom,
           size = fmax(fabs(picture.top), fabs(picture.bottom));
    span = span > 1e-6 * size ? span : size > 0 ? size : 1;
    double least = picture.bottom - span, most = picture.top + span;
    for (int i = 0; i < problem->n; i++) {
        if (problem->lower[i] >= least)
            picture.bottom = fmin(picture.bottom, problem->lower[i]);
        if (problem->upper[i] <= most)
            picture.top = fmax(picture.top, problem->upper[i]);
    }
    picture.bottom -= span / 10;
    picture.top += span / 10;
    return picture;
}

static void add_points(const struct blcp_solution *solution, struct picture *picture,
                       struct plot *plot)
{
    const struct blcp_problem *problem = solution->problem;
    int drawn = (problem->n - 1) / picture->step + 1;
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "i lower upper at_lower between at_upper");
    for (int k = 0; k < drawn; k++) {
        int i = plot_sampled_row(k, drawn, problem->n), state = state_of(solution, i);
        bool lower_shows = problem->lower[i] >= picture->bottom;
        bool upper_shows = problem->upper[i] <= picture->top;

        sheet_integer(&sheet, i + 1);
        sheet_number(&sheet, lower_shows ? problem->lower[i] : NAN);
        sheet_number(&sheet, upper_shows ? problem->upper[i] : NAN);
        for (int column = 0; column < STATE_COUNT; column++)
            sheet_number(&sheet, column == state ? solution->z[i] : NAN);
        picture->has_state[state] = true;
        picture->shows_lower |= lower_shows;
        picture->shows_upper |= upper_shows;
    }
    plot_data(plot, "points", &sheet);
    sheet_free(&sheet);
}

static void add_curves(const struct picture *picture, int n, struct plot *plot)
{
    static const struct {
        const char *title;
        int colour, symbol;
    } states[] = {{"z at lower", 2, 11}, {"z between", 1, 7}, {"z at upper", 4, 9}};
    const char *lead = "plot";

    for (int upper = 0; upper <= 1; upper++) {
        if (!(upper ? picture->shows_upper : picture->shows_lower))
            continue;
        plot_command(plot,
                     "%s $points using ($1 - %g):%d:(%d):(0) with vectors nohead linewidth 2 "
                     "linecolor rgb '%s' title '%s' \\",
                     lead, picture->step / 2.0, 2 + upper, picture->step,
                     upper ? "#555555" : "#AAAAAA", upper ? "upper" : "lower");
        lead = ",";
    }
    for (int state = 0; state < STATE_COUNT; state++) {
        if (!picture->has_state[state])
            continue;
        plot_command(plot,
                     "%s $points using 1:%d with points linetype %d pointtype %d pointsize %g "
                     "title '%s' \\",
                     lead, 4 + state, states[state].colour, states[state].symbol,
                     n <= FEW_VARIABLES ? 1.3 : 0.7, states[state].title);
        lead = ",";
    }
    plot_command(plot, "%s", "");
}

void blcp_plot(const void *result, struct plot *plot)
{
    const struct blcp_solution *solution = result;
    struct picture picture = frame(solution);
    int n = solution->problem->n;

    plot_begin(plot, 900, 480);
    plot_command(plot, "set title 'The solution between its bounds'");
    if (picture.step > 1)
        plot_command(plot, "set xlabel 'i (one variable in %d is drawn)'", picture.step);
    else
        plot_command(plot, "set xlabel 'i'");
    plot_command(plot, "set ylabel 'z'");
    plot_command(plot, "set key outside right top");
    if (n < 10)
        plot_command(plot, "set xtics 1");
    plot_command(plot, "set xrange [0.5:%d.5]", n);
    plot_command(plot, "set yrange [%.10e:%.10e]", picture.bottom, picture.top);
    add_points(solution, &picture, plot);
    add_curves(&picture, n, plot);
}
