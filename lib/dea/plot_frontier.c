/* The frontier in a plane, with each unit's way to it. With three factors and constant returns,
 * the two of a kind are divided by the third. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "dea/hull.h"
#include "dea/plot.h"
#include "plot/labels.h"

/* Beyond so many units, their ways to the frontier would hide the picture. */
#define PROJECTED_UNITS 300
#define MARGIN 0.08

/* About the pixels between the axes' ends, and of a line of a name. */
#define PLANE_WIDTH 680
#define PLANE_HEIGHT 470
#define NAME_PIXELS 18

struct spot {
    double x, y;
};

struct plane {
    const struct dea_problem *problem;
    int across, up, divisor; /* factors; no divisor is -1 */
    struct spot low, high;
};

static struct plane plane_of(const struct dea_problem *problem)
{
    struct plane plane = {problem, 0, 1, -1};

    if (problem->factor_count == 3)
        plane = problem->factors[1].kind == DEA_INPUT ? (struct plane){problem, 0, 1, 2}
                                                      : (struct plane){problem, 1, 2, 0};
    return plane;
}

bool dea_frontier_is_flat(const struct dea_problem *problem)
{
    const struct dea_options *options = problem->options;

    for (int i = 0; i < problem->factor_count; i++)
        if (problem->factors[i].kind == DEA_UNDESIRABLE)
            return false;
    return problem->group_count == 1 && problem->restriction_count == 0 &&
           options->bootstrap == 0 &&
           (problem->factor_count == 2 || (problem->factor_count == 3 && options->rts == DEA_CRS));
}

/* False for a point at infinity, whose divisor is 0. */
static bool spot_of(const struct plane *plane, const double *netputs, struct spot *spot)
{
    const struct dea_factor *factors = plane->problem->factors;
    double divisor = plane->divisor < 0 ? 1 : fabs(netputs[plane->divisor]);

    *spot = (struct spot){dea_sign(&factors[plane->across]) * netputs[plane->across] / divisor,
                          dea_sign(&factors[plane->up]) * netputs[plane->up] / divisor};
    return divisor > 0;
}

static void widen(struct plane *plane, const double *netputs)
{
    struct spot spot;

    if (!spot_of(plane, netputs, &spot))
        return;
    plane->low = (struct spot){lesser(plane->low.x, spot.x), lesser(plane->low.y, spot.y)};
    plane->high = (struct spot){greater(plane->high.x, spot.x), greater(plane->high.y, spot.y)};
}

static void add_margins(double *low, double *high)
{
    double margin = *high > *low ? MARGIN * (*high - *low) : 1;

    *low -= *low < 0 ? margin : 0;
    *high += margin;
}

static void put_spot(struct sheet *sheet, struct spot spot)
{
    sheet_number(sheet, spot.x);
    sheet_number(sheet, spot.y);
}

static int by_x_then_y(const void *spots, int a, int b)
{
    struct spot first = ((const struct spot *)spots)[a], second = ((const struct spot *)spots)[b];

    return first.x != second.x ? COMPARE(first.x, second.x) : COMPARE(first.y, second.y);
}

/* Of spots in which less is better both ways, the corners from left to right; Andrew's chain. */
static int trace_corners(const struct spot *spots, int count, bool convex, struct spot *corners)
{
    int *order = sorted_indices((size_t)count, by_x_then_y, spots), length = 0;

    for (int k = 0; k < count; k++) {
        struct spot next = spots[order[k]];

        if (length > 0 && next.y >= corners[length - 1].y)
            continue;
        for (; convex && length > 1; length--) {
            struct spot a = corners[length - 2], b = corners[length - 1];

            if ((b.x - a.x) * (next.y - a.y) > (b.y - a.y) * (next.x - a.x))
                break;
        }
        corners[length++] = next;
    }
    free(order);
    return length;
}

/* Turns a spot so that less is better both ways, and back. */
static struct spot turned(const struct plane *plane, struct spot spot)
{
    const struct dea_factor *factors = plane->problem->factors;

    return (struct spot){dea_sign(&factors[plane->across]) * spot.x,
                         dea_sign(&factors[plane->up]) * spot.y};
}

/* The references, with the origin where units may shrink, and far copies where they may grow. */
static int spanning_spots(const struct plane *plane, struct spot *spots)
{
    const struct dea_units *units = &plane->problem->groups[0].references;
    int rts = plane->divisor < 0 ? plane->problem->options->rts : DEA_VRS, count = 0;

    if (rts == DEA_CRS || rts == DEA_NIRS)
        spots[count++] = (struct spot){0, 0};
    for (int k = 0; k < units->count; k++) {
        struct spot spot;

        if (!spot_of(plane, dea_netputs(plane->problem, units->at[k]), &spot))
            continue;
        spots[count++] = spot = turned(plane, spot);
        if (rts == DEA_CRS || rts == DEA_NDRS)
            spots[count++] = (struct spot){plane->high.x, spot.y * plane->high.x / spot.x};
    }
    return count;
}

static void add_frontier(const struct plane *plane, struct plot *plot)
{
    size_t room = 2 * (size_t)plane->problem->groups[0].references.count + 1;
    struct spot *spots = allocate(room, sizeof *spots), *corners = allocate(room, sizeof *corners);
    bool convex = plane->problem->options->rts != DEA_FDH;
    int count = trace_corners(spots, spanning_spots(plane, spots), convex, corners);
    struct spot low = turned(plane, plane->low), high = turned(plane, plane->high);
    struct spot worst = {greater(low.x, high.x), greater(low.y, high.y)};
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y");
    for (int k = 0; k < count; k++) {
        if (k == 0 || !convex)
            put_spot(&sheet,
                     turned(plane, (struct spot){corners[k].x, k ? corners[k - 1].y : worst.y}));
        put_spot(&sheet, turned(plane, corners[k]));
    }
    put_spot(&sheet, turned(plane, (struct spot){worst.x, count ? corners[count - 1].y : worst.y}));
    plot_data(plot, "frontier", &sheet);
    sheet_free(&sheet);
    free(spots);
    free(corners);
}

/* The unit, where its step ends, and where its slacks take it from there. */
static void put_way(const struct dea_solution *solution, struct plane *plane, int unit,
                    struct sheet *sheet)
{
    const struct dea_problem *problem = solution->problem;
    int model = problem->options->model;
    double stops[3][DEA_MAX_FACTORS] = {{0}};
    struct spot spot = {0};

    dea_target(solution, unit, stops[2]);
    for (int i = 0; i < problem->factor_count; i++) {
        double slack = solution->slacks[(size_t)unit * (size_t)problem->factor_count + (size_t)i];

        stops[0][i] = dea_netputs(problem, unit)[i];
        stops[1][i] = stops[2][i] + (model == DEA_RADIAL || model == DEA_DIRECTIONAL ? slack : 0);
    }
    for (int k = 0; k < 3; k++) {
        struct spot next;

        if ((k == 0 || solution->scores[unit].status != DEA_INFEASIBLE) &&
            spot_of(plane, stops[k], &next)) {
            spot = next;
            widen(plane, stops[k]);
        }
        put_spot(sheet, spot);
    }
}

/* Returns how many are drawn. */
static int add_units(const struct dea_solution *solution, struct plane *plane, struct plot *plot)
{
    const struct dea_problem *problem = solution->problem;
    int stride = problem->unit_count / problem->options->shard_count / PLOT_DRAWN_UNITS + 1;
    int seen = 0, drawn = 0;
    struct sheet sheet = {0};
    char digits[NUMBER_TEXT_SIZE];

    sheet_add_columns(&sheet, "x y step_x step_y target_x target_y status name");
    for (int unit = 0; unit < problem->unit_count; unit++) {
        struct spot spot;

        if (!dea_in_shard(problem, unit) || !spot_of(plane, dea_netputs(problem, unit), &spot) ||
            (seen++ % stride != 0 && solution->scores[unit].status != DEA_EFFICIENT))
            continue;
        put_way(solution, plane, unit, &sheet);
        sheet_integer(&sheet, solution->scores[unit].status);
        sheet_text(&sheet, dea_unit_name(problem, unit, digits));
        drawn++;
    }
    if (drawn > 0)
        plot_data(plot, "units", &sheet);
    sheet_free(&sheet);
    return drawn;
}

static void name_units(const struct plane *plane, struct plot *plot)
{
    const struct dea_problem *problem = plane->problem;
    struct plot_label labels[PLOT_NAMED_UNITS];
    char digits[PLOT_NAMED_UNITS][NUMBER_TEXT_SIZE];
    int count = 0;

    for (int unit = 0; unit < problem->unit_count && count < PLOT_NAMED_UNITS; unit++) {
        struct spot spot;

        if (!dea_in_shard(problem, unit) || !spot_of(plane, dea_netputs(problem, unit), &spot))
            continue;
        labels[count] =
            (struct plot_label){spot.x, spot.y, dea_unit_name(problem, unit, digits[count])};
        count++;
    }
    plot_labels(plot, labels, count,
                (struct plot_scale){PLANE_WIDTH / (plane->high.x - plane->low.x),
                                    PLANE_HEIGHT / (plane->high.y - plane->low.y), NAME_PIXELS});
}

static void label_axis(const struct plane *plane, const char *command, int factor,
                       struct plot *plot)
{
    struct buffer label = {0};

    buffer_add_text(&label, plane->problem->factors[factor].name);
    if (plane->divisor >= 0)
        buffer_printf(&label, " / %s", plane->problem->factors[plane->divisor].name);
    plot_set_text(plot, command, label.data);
    buffer_free(&label);
}

static void draw(int drawn, struct plot *plot)
{
    double size = drawn > PROJECTED_UNITS ? 0.4 : 1.1;

    plot_command(plot, "plot $frontier with lines linewidth 2 linetype 1 title 'frontier'%s",
                 drawn > 0 ? ", \\" : "");
    if (drawn == 0)
        return;
    if (drawn <= PROJECTED_UNITS) {
        plot_command(plot, "  $units using 1:2:($3 - $1):($4 - $2) with vectors nohead "
                           "linecolor '#999999' title 'projection', \\");
        plot_command(plot, "  $units using 3:4:($5 - $3):($6 - $4) with vectors nohead "
                           "linewidth 3 linetype 4 title 'slack', \\");
        plot_command(plot, "  $units using 5:6 with points pointtype 6 pointsize 0.8 "
                           "linecolor '#666666' title 'target', \\");
    }
    if (drawn <= PLOT_NAMED_UNITS)
        plot_command(plot, "  $labels using 1:2:3 with labels notitle, \\");
    plot_command(plot,
                 "  $units using 1:($7 != %d ? $2 : NaN) with points pointtype 7 pointsize %g "
                 "linetype 2 title 'not efficient', \\",
                 DEA_EFFICIENT, size);
    plot_command(plot,
                 "  $units using 1:($7 == %d ? $2 : NaN) with points pointtype 5 pointsize %g "
                 "linetype 1 title 'efficient'",
                 DEA_EFFICIENT, fmax(size, 0.8));
}

void dea_plot_frontier(const struct dea_solution *solution, struct plot *plot)
{
    const struct dea_problem *problem = solution->problem;
    struct plane plane = plane_of(problem);
    char *title = dea_model_title("Frontier", problem->options);

    plot_begin(plot, PLOT_WIDTH, 600);
    plot_set_text(plot, "set title", title);
    label_axis(&plane, "set xlabel", plane.across, plot);
    label_axis(&plane, "set ylabel", plane.up, plot);
    int drawn = add_units(solution, &plane, plot);
    for (int unit = 0; unit < problem->total_count; unit++)
        widen(&plane, dea_netputs(problem, unit));
    add_margins(&plane.low.x, &plane.high.x);
    add_margins(&plane.low.y, &plane.high.y);
    add_frontier(&plane, plot);
    if (drawn > 0 && drawn <= PLOT_NAMED_UNITS)
        name_units(&plane, plot);
    plot_command(plot, "set xrange [%.10g:%.10g]", plane.low.x, plane.high.x);
    plot_command(plot, "set yrange [%.10g:%.10g]", plane.low.y, plane.high.y);
    plot_command(plot, PLOT_KEY);
    draw(drawn, plot);
    free(title);
}
