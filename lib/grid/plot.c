/* The network in each state. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/utf8.h"
#include "grid/layout.h"

#define MOST_PANELS 12
#define NAMED_PANELS 4
#define NAMED_NODES 70
#define NAME_LETTERS 15
#define MARKED_NODES 500
#define LEGEND_PIXELS 40
#define TITLE_PIXELS 32.0

/* In the order of drawing. */
enum kind {
    UNBUILT,
    CLOSED,
    NEW,
    REPLACED,
    OPEN,
    LOAD,
    SOURCE,
    NEW_SOURCE,
    KINDS
};

static const struct {
    const char *title, *style;
} looks[KINDS] = {
    [UNBUILT] = {"not built", "linecolor '#999999' dashtype (1,3)"},
    [CLOSED] = {"closed", "linecolor '#444444' linewidth 1.3"},
    [NEW] = {"new", "linetype 4 linewidth 3"},
    [REPLACED] = {"replaced", "linetype 1 linewidth 3"},
    [OPEN] = {"open", "linetype 3 linewidth 2 dashtype (5,5)"},
    [LOAD] = {"load", "pointtype 7 pointsize 0.5 linecolor 'black'"},
    [SOURCE] = {"source", "pointtype 5 pointsize 1.3 linecolor 'black'"},
    [NEW_SOURCE] = {"new source", "pointtype 9 pointsize 2 linetype 2"},
};

static enum kind kind_of(const struct grid_result *result, int state, int number)
{
    const struct grid_problem *problem = result->problem;
    const struct grid_line_result *lines = result->outcome.lines + number,
                                  *line = lines + (size_t)state * (size_t)problem->line_count;
    bool existed =
        lines[(size_t)problem->states[state].parent * (size_t)problem->line_count].exists;

    return !line->exists   ? UNBUILT
           : !line->closed ? OPEN
           : !line->is_new ? CLOSED
           : existed       ? REPLACED
                           : NEW;
}

/* False if there is nothing to draw. */
static bool add_block(struct plot *plot, enum kind kind, struct sheet *sheet)
{
    bool any = sheet->cell_count > 0;
    char name[16];

    snprintf(name, sizeof name, "block%d", kind);

    if (any)
        plot_data(plot, name, sheet);
    sheet_free(sheet);
    return any;
}

static void put_place(const struct grid_node *place, struct sheet *sheet)
{
    sheet_number(sheet, place->x);
    sheet_number(sheet, place->y);
}

static bool add_lines(const struct grid_result *result, const struct grid_node *places, int state,
                      enum kind kind, struct plot *plot)
{
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y dx dy");
    for (int line = 0; line < result->problem->line_count; line++) {
        const struct grid_node *from = &places[result->problem->lines[line].from],
                               *to = &places[result->problem->lines[line].to];

        if (kind_of(result, state, line) != kind)
            continue;
        put_place(from, &sheet);
        sheet_number(&sheet, to->x - from->x);
        sheet_number(&sheet, to->y - from->y);
    }
    return add_block(plot, kind, &sheet);
}

static bool has_names(const struct grid_problem *problem, int panels, const struct plot *plot)
{
    return problem->node_count <= NAMED_NODES && panels <= NAMED_PANELS &&
           plot->terminal != PLOT_DUMB;
}

static void shorten(const char *name, char *label)
{
    size_t length = utf8_prefix(name, NAME_LETTERS);

    memcpy(label, name, length);
    label[length] = '\0';
}

static void add_names(const struct grid_problem *problem, const struct grid_node *places,
                      struct plot *plot)
{
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y name");
    for (int node = 0; node < problem->node_count; node++) {
        char label[4 * NAME_LETTERS + 1];

        shorten(problem->node_names.at[node], label);
        put_place(&places[node], &sheet);
        sheet_text(&sheet, label);
    }
    plot_data(plot, "names", &sheet);
    sheet_free(&sheet);
}

static bool add_nodes(const struct grid_result *result, const struct grid_node *places, int state,
                      enum kind kind, struct plot *plot)
{
    const struct grid_problem *problem = result->problem;
    const bool *now = result->outcome.sources + (size_t)state * (size_t)problem->source_count;
    const bool *before = result->outcome.sources +
                         (size_t)problem->states[state].parent * (size_t)problem->source_count;
    struct sheet sheet = {0};

    sheet_add_columns(&sheet, "x y");
    for (int node = 0;
         kind == LOAD && problem->node_count <= MARKED_NODES && node < problem->node_count; node++)
        if (grid_has_load(&problem->states[state].loads[node]))
            put_place(&places[node], &sheet);
    for (int source = 0; kind != LOAD && source < problem->source_count; source++)
        if (now[source] && before[source] == (kind == SOURCE))
            put_place(&places[problem->sources[source].node], &sheet);
    return add_block(plot, kind, &sheet);
}

/* The last panel carries the legend of all that any has `shown`. */
static void draw_state(const struct grid_result *result, const struct grid_node *places, int state,
                       int panels, bool *shown, struct plot *plot)
{
    bool has[KINDS];

    for (enum kind kind = 0; kind < KINDS; kind++)
        shown[kind] |= has[kind] =
            (kind < LOAD ? add_lines : add_nodes)(result, places, state, kind, plot);
    plot_set_text(plot, "set title offset 0, -0.7", result->problem->states[state].path);
    plot_command(plot, "plot \\");
    for (enum kind kind = 0; kind < KINDS; kind++) {
        if (has[kind])
            plot_command(plot, "  $block%d using %s %s notitle, \\", kind,
                         kind < LOAD ? "1:2:3:4 with vectors nohead" : "1:2 with points",
                         looks[kind].style);
        if (shown[kind] && state == panels)
            plot_command(plot, "  keyentry with %s %s title '%s', \\",
                         kind < LOAD ? "lines" : "points", looks[kind].style, looks[kind].title);
    }
    if (has_names(result->problem, panels, plot))
        plot_command(plot,
                     "  $names using 1:2:3 with labels left offset 0.7, 0.6 font ',8' notitle, \\");
    plot_command(plot, "  keyentry notitle");
}

static void set_ranges(const struct grid_problem *problem, const struct grid_node *places,
                       struct plot *plot)
{
    double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;

    for (const struct grid_node *place = places; place < places + problem->node_count; place++) {
        left = fmin(left, place->x);
        right = fmax(right, place->x);
        bottom = fmin(bottom, place->y);
        top = fmax(top, place->y);
    }
    double span = fmax(right - left, top - bottom), margin = span > 0 ? 0.05 * span : 1;
    plot_command(plot, "set xrange [%.15g:%.15g]; set yrange [%.15g:%.15g]", left - margin,
                 right + margin, bottom - margin, top + margin);
    if (plot->terminal != PLOT_DUMB)
        plot_command(plot, "set size ratio -1");
}

static void plot_network(const struct grid_result *result, struct plot *plot)
{
    const struct grid_problem *problem = result->problem;
    int panels = problem->state_count - 1 < MOST_PANELS ? problem->state_count - 1 : MOST_PANELS;
    int columns = plot->terminal == PLOT_DUMB
                      ? 1 + (panels > 1)
                      : (int)ceil(sqrt(panels)) + (panels == 3 || panels == 7 || panels == 8),
        rows = (panels + columns - 1) / columns;
    int side = panels == 1    ? 900
               : columns == 2 ? 560
                              : 400,
        height = rows * side * 7 / 8 + LEGEND_PIXELS;
    struct grid_node *places =
        problem->has_places ? duplicate(problem->nodes, (size_t)problem->node_count, sizeof *places)
                            : grid_lay_out(problem, result->outcome.lines + problem->line_count);
    bool shown[KINDS] = {false};

    if (panels < problem->state_count - 1)
        log_warning("the plot shows the first %d states; see --future", panels);
    plot_begin(plot, columns * side, height);
    plot_command(plot, "unset border; unset tics; unset grid");
    set_ranges(problem, places, plot);
    plot_command(plot, "set key at screen 0.02, screen 0.005 left bottom vertical maxrows 1 "
                       "samplen 2 reverse Left");
    plot_command(
        plot, "set multiplot layout %d, %d margins 0.01, 0.99, %.3f, %.3f spacing 0.01, %.3f", rows,
        columns, (double)LEGEND_PIXELS / height, 1 - TITLE_PIXELS / height, TITLE_PIXELS / height);
    if (has_names(problem, panels, plot))
        add_names(problem, places, plot);
    for (int state = 1; state <= panels; state++)
        draw_state(result, places, state, panels, shown, plot);
    plot_command(plot, "unset multiplot");
    free(places);
}

void grid_plot(const void *solved, struct plot *plot)
{
    const struct grid_result *result = solved;

    (result->depth == GRID_PARETO ? grid_plot_tradeoffs : plot_network)(result, plot);
}
