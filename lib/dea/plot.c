/* The choice of picture, and that of the ranked scores. */
#include "dea/plot.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "core/utf8.h"

#define BAR_PIXELS 20
#define MARGIN_PIXELS 140

/* As text, each bar must have a line of its own. */
#define TEXT_ROW_PIXELS 16
#define TEXT_MARGIN_ROWS 9

#define LONGEST_NAME 40

char *dea_model_title(const char *subject, const struct dea_options *options)
{
    static const char *const models[] = {"radial", "additive", "slacks-based", "directional"};
    static const char *const returns[] = {"crs", "vrs", "nirs", "ndrs", "fdh"};
    static const char *const orientations[] = {"input-oriented", "output-oriented", "not oriented"};
    struct buffer title = {0};

    buffer_printf(&title, "%s: %s, %s, %s%s", subject, models[options->model],
                  returns[options->rts], orientations[options->orient],
                  options->super ? ", super-efficiency" : "");
    return buffer_release(&title);
}

static int by_falling_score(const void *scores, int a, int b)
{
    double first = ((const struct dea_score *)scores)[a].efficiency;
    double second = ((const struct dea_score *)scores)[b].efficiency;

    return COMPARE(second, first);
}

static struct dea_units ranked_units(const struct dea_solution *solution)
{
    const struct dea_problem *problem = solution->problem;
    struct dea_units units = {allocate((size_t)problem->unit_count, sizeof(int)), 0};

    for (int unit = 0; unit < problem->unit_count; unit++)
        if (dea_in_shard(problem, unit) && solution->scores[unit].status != DEA_INFEASIBLE)
            units.at[units.count++] = unit;
    sort_indices(units.at, (size_t)units.count, by_falling_score, solution->scores);
    return units;
}

static void add_shortened(struct buffer *label, const char *name)
{
    buffer_add(label, name, utf8_prefix(name, LONGEST_NAME));
}

static void put_label(const struct dea_problem *problem, int unit, struct sheet *sheet)
{
    struct buffer label = {0};
    char digits[NUMBER_TEXT_SIZE];

    add_shortened(&label, dea_unit_name(problem, unit, digits));
    for (int k = 0; k <= problem->by_count; k++) {
        int column = k < problem->by_count ? problem->by_columns[k] : problem->period_column;

        if (column >= 0) {
            buffer_add_text(&label, ", ");
            add_shortened(&label, table_text(problem->table, unit, column));
        }
    }
    sheet_text(sheet, label.data);
    buffer_free(&label);
}

static void add_ranks(const struct dea_solution *solution, struct dea_units units,
                      struct plot *plot)
{
    int drawn = units.count < PLOT_DRAWN_UNITS ? units.count : PLOT_DRAWN_UNITS;
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "rank efficiency status name corrected lower upper");
    for (int k = 0; k < drawn; k++) {
        int rank = drawn > 1 ? (int)((int64_t)k * (units.count - 1) / (drawn - 1)) : 0;
        int unit = units.at[rank];
        struct dea_interval interval = {NAN, NAN, NAN};

        if (solution->intervals)
            interval = solution->intervals[unit];
        sheet_integer(&sheet, rank + 1);
        sheet_number(&sheet, solution->scores[unit].efficiency);
        sheet_integer(&sheet, solution->scores[unit].status);
        put_label(solution->problem, unit, &sheet);
        sheet_number(&sheet, interval.corrected);
        sheet_number(&sheet, interval.lower);
        sheet_number(&sheet, interval.upper);
    }
    plot_data(plot, "ranks", &sheet);
    sheet_free(&sheet);
}

struct contents {
    bool statuses[DEA_INFEASIBLE], intervals;
    double low, high;
};

static struct contents contents_of(const struct dea_solution *solution, struct dea_units units)
{
    struct contents contents = {.high = 1};

    for (int k = 0; k < units.count; k++) {
        const struct dea_score *score = &solution->scores[units.at[k]];

        contents.statuses[score->status] = true;
        contents.intervals |= solution->intervals && !isnan(solution->intervals[units.at[k]].lower);
        contents.low = fmin(contents.low, score->efficiency);
        contents.high = fmax(contents.high, score->efficiency);
    }
    return contents;
}

static void draw_bars(const struct contents *contents, int count, struct plot *plot)
{
    static const char *const names[] = {"efficient", "weak", "inefficient"};
    static const int colours[] = {1, 3, 2};

    plot_command(plot, "set xrange [%.10g:%.10g]", contents->low, 1.02 * contents->high);
    plot_command(plot, "set yrange [%d:0]", count + 1);
    plot_command(plot, "set xlabel 'efficiency'");
    plot_command(plot, "set ytics scale 0");
    if (plot->terminal == PLOT_DUMB)
        plot_command(plot, "unset key; set tmargin 3; set bmargin 4");
    plot_command(plot, "plot $ranks using (NaN):1:ytic(4) notitle, \\");
    for (int status = 0; status < DEA_INFEASIBLE; status++) {
        if (!contents->statuses[status])
            continue;
        plot_command(plot,
                     plot->terminal == PLOT_DUMB
                         ? "  $ranks using (0):($3 == %d ? $1 : NaN):2:(0) with vectors nohead "
                           "linetype %d title '%s', \\"
                         : "  $ranks using 2:($3 == %d ? $1 : NaN):(0):2:($1 - 0.35):($1 + 0.35) "
                           "with boxxyerror fill solid noborder linetype %d title '%s', \\",
                     status, colours[status], names[status]);
    }
    if (contents->intervals)
        plot_command(plot, "  $ranks using 5:1:6:7 with xerrorbars linecolor 'black' pointtype 7 "
                           "pointsize 0.6 title 'corrected, with interval', \\");
    plot_command(plot, "  $ranks using (1):1 with lines dashtype 3 linecolor '#666666' notitle");
}

static void draw_curve(const struct contents *contents, int count, struct plot *plot)
{
    plot_command(plot, "set xrange [1:%d]", count);
    plot_command(plot, "set yrange [%.10g:%.10g]", contents->low, 1.02 * contents->high);
    plot_command(plot, "set xlabel 'rank'");
    plot_command(plot, "set ylabel 'efficiency'");
    plot_command(plot, "plot \\");
    if (contents->intervals)
        plot_command(plot, "  $ranks using 1:6:(0):($7 - $6) with vectors nohead linetype 5 "
                           "title 'interval', \\");
    plot_command(plot, "  $ranks using 1:2 with lines linewidth 2 linetype 1 title 'efficiency'");
}

static void plot_ranks(const struct dea_solution *solution, struct plot *plot)
{
    struct dea_units units = ranked_units(solution);
    struct contents contents = contents_of(solution, units);
    bool named = units.count <= PLOT_NAMED_UNITS;
    char *title = dea_model_title("Scores", solution->problem->options);
    int bars = plot->terminal == PLOT_DUMB ? TEXT_ROW_PIXELS * (units.count + TEXT_MARGIN_ROWS)
                                           : BAR_PIXELS * units.count + MARGIN_PIXELS;

    plot_begin(plot, PLOT_WIDTH, named ? bars : 520);
    plot_set_text(plot, "set title", title);
    plot_command(plot, PLOT_KEY);
    if (units.count == 0) {
        plot_command(plot, "set label 'no unit has a score' at graph 0.5, 0.5 center");
        plot_command(plot, "plot [0:1][0:1] -1 notitle");
    } else {
        add_ranks(solution, units, plot);
        (named ? draw_bars : draw_curve)(&contents, units.count, plot);
    }
    free(title);
    free(units.at);
}

void dea_plot(const void *result, struct plot *plot)
{
    const struct dea_solution *solution = result;

    (dea_frontier_is_flat(solution->problem) ? dea_plot_frontier : plot_ranks)(solution, plot);
}
