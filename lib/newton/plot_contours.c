/* The contours of a function of two variables, with the path of the search. */
#include "core/memory.h"
#include "core/sort.h"
#include "newton/method.h"
#include "newton/plot.h"

#define LEVELS 14
#define MARGIN 0.25
#define FAR_OFF 8

/* Cells along each side; fewer where the rows of data make each value dear. */
#define CELLS 160
#define FEWEST_CELLS 24
#define GRID_WORK 2e8

struct grid {
    int cells;
    double low[2], high[2];
    double *values;
};

static double value_at(const struct newton_problem *problem, const double *x)
{
    const struct newton_data *data = problem->data;

    if (!data || !data->response)
        return expr_function_value(problem->function, x).value;
    struct newton_task task = {problem->function, problem->n, .budget = &(struct budget){0}};
    return newton_triangle(
        &task, &(struct newton_sample){data->response, data->weights, data->table->row_count}, x,
        NULL);
}

/* The window holds every point of the path that is no worse than its start, and those others that
 * are not far off. */
static void frame(const struct newton_run *run, int axis, struct grid *grid)
{
    double low = run->x[axis], high = low, reach = 0;

    for (int pass = 0; pass < 2; pass++) {
        for (size_t k = 0; k < run->trace_count; k++) {
            double x = run->trace[k].x[axis];

            if (run->trace[k].f <= run->trace[0].f || fabs(x - run->x[axis]) <= reach) {
                low = fmin(low, x);
                high = fmax(high, x);
            }
        }
        reach = FAR_OFF * (high - low);
    }
    double size = fmax(fabs(low), fabs(high));
    double margin = high - low > 1e-6 * size ? MARGIN * (high - low) : size > 0 ? size : 1;
    grid->low[axis] = low - margin;
    grid->high[axis] = high + margin;
}

static double coordinate(const struct grid *grid, int axis, double cells)
{
    return grid->low[axis] + (grid->high[axis] - grid->low[axis]) * cells / grid->cells;
}

/* Marching squares: a level crosses the sides of a cell in pairs of points. */
static void add_cell(const struct grid *grid, int i, int j, double level, struct sheet *sheet)
{
    static const int across[] = {0, 1, 1, 0, 0}, up[] = {0, 0, 1, 1, 0};
    double corners[5], ends[4][2];
    int count = 0;

    for (int k = 0; k < 5; k++)
        if (!isfinite(corners[k] = grid->values[(j + up[k]) * (grid->cells + 1) + i + across[k]]))
            return;
    for (int k = 0; k < 4; k++) {
        if ((corners[k] < level) == (corners[k + 1] < level))
            continue;
        double share = (level - corners[k]) / (corners[k + 1] - corners[k]);
        ends[count][0] = coordinate(grid, 0, i + across[k] + share * (across[k + 1] - across[k]));
        ends[count++][1] = coordinate(grid, 1, j + up[k] + share * (up[k + 1] - up[k]));
    }
    for (int k = 0; k + 1 < count; k += 2) {
        sheet_number(sheet, ends[k][0]);
        sheet_number(sheet, ends[k][1]);
        sheet_number(sheet, ends[k + 1][0] - ends[k][0]);
        sheet_number(sheet, ends[k + 1][1] - ends[k][1]);
    }
}

/* Levels go by the share of the window that lies below them, so any scale of f gives a picture. */
static bool add_contours(const struct newton_problem *problem, struct grid *grid, struct plot *plot)
{
    int side = grid->cells + 1, finite = 0;
    struct sheet sheet = {0};

    for (int k = 0; k < side * side; k++) {
        int i = k % side, j = k / side;
        double value =
            value_at(problem, (double[]){coordinate(grid, 0, i), coordinate(grid, 1, j)});

        grid->values[k] = isfinite(value) ? value : INFINITY;
        finite += isfinite(value) != 0;
    }
    int *order = sorted_indices((size_t)side * (size_t)side, by_rising_key, grid->values);
    sheet_add_columns(&sheet, "x y dx dy");
    for (int level = 1; level <= LEVELS; level++) {
        double height = grid->values[order[(int)(finite * pow(level / (LEVELS + 0.5), 2))]];

        for (int k = 0; k < grid->cells * grid->cells; k++)
            add_cell(grid, k % grid->cells, k / grid->cells, height, &sheet);
    }
    bool has_any = sheet.cell_count > 0;
    if (has_any)
        plot_data(plot, "contours", &sheet);
    sheet_free(&sheet);
    free(order);
    return has_any;
}

static void add_path(const struct newton_run *run, struct plot *plot)
{
    struct sheet path = {0}, end = {0};

    sheet_add_columns(&path, "x y");
    sheet_add_columns(&end, "x y");
    for (size_t k = 0; k < 2 * run->trace_count; k++)
        sheet_number(&path, run->trace[k / 2].x[k % 2]);
    sheet_number(&end, run->x[0]);
    sheet_number(&end, run->x[1]);
    plot_data(plot, "path", &path);
    plot_data(plot, "end", &end);
    sheet_free(&path);
    sheet_free(&end);
}

void newton_plot_contours(const struct newton_solution *solution, struct plot *plot)
{
    const struct newton_problem *problem = solution->problem;
    const struct newton_data *data = problem->data;
    double affordable = sqrt(GRID_WORK / (data ? data->table->row_count : 1));
    struct grid grid = {(int)fmax(FEWEST_CELLS, fmin(CELLS, affordable))};

    grid.values =
        allocate((size_t)(grid.cells + 1) * (size_t)(grid.cells + 1), sizeof *grid.values);
    frame(solution->runs, 0, &grid);
    frame(solution->runs, 1, &grid);
    bool has_contours = add_contours(problem, &grid, plot);
    add_path(solution->runs, plot);
    plot_command(plot, "set title 'Contours of f, and the path of %lld iterations'",
                 (long long)solution->runs->iterations);
    newton_set_name(problem, "set xlabel", data ? data->parameters[0] : 0, plot);
    newton_set_name(problem, "set ylabel", data ? data->parameters[1] : 1, plot);
    plot_command(plot, "set clip two");
    plot_command(plot, "plot [%.17g:%.17g][%.17g:%.17g] \\", grid.low[0], grid.high[0], grid.low[1],
                 grid.high[1]);
    if (has_contours)
        plot_command(plot, "  $contours with %s linetype 5 notitle, \\",
                     plot->terminal == PLOT_DUMB ? "dots" : "vectors nohead");
    plot_command(plot,
                 "  $path with linespoints pointtype 7 pointsize 0.6 linetype 4 title 'path', \\");
    plot_command(plot, "  $path every ::0::0 with points pointtype 6 pointsize 2 linecolor 'black' "
                       "title 'start', \\");
    plot_command(plot, "  $end with points pointtype 3 pointsize 2 linecolor 'black' title '%s'",
                 expr_maximises(problem->model) ? "maximum" : "minimum");
    free(grid.values);
}
