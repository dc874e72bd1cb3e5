/* Each pattern as a bar to scale, with its runs on the left and its trim on the right. */
#include "core/memory.h"
#include "core/sort.h"
#include "core/utf8.h"
#include "cut/cut.h"

/* More bars than this cannot be read; those that run longest are shown. */
#define MOST_BARS 60
#define LONGEST_KEY 20
#define PLOT_WIDTH 900
#define BAR_PIXELS 26
#define PIXELS_PER_CHARACTER 8.0

enum fill {
    FILL_PIECE,
    FILL_REMNANT,
    FILL_DEFECT,
    FILL_TRIM,
    FILL_COUNT
};

static const struct {
    const char *name, *colour;
} fills[FILL_COUNT] = {
    {"ordered", "#9CCFEE"}, {"remnant", "#F3C566"}, {"defect", "#D55E00"}, {"trim", "#DDDDDD"}};

struct bar {
    const struct cut_pattern *pattern;
    int group, number;
};

struct drawing {
    const struct cut_problem *problem;
    double widest;
    struct sheet boxes[FILL_COUNT], labels, sides;
};

static void draw_box(struct drawing *drawing, enum fill fill, int line, int64_t from, int64_t width)
{
    double scale = (double)drawing->problem->scale, start = (double)from / scale,
           size = (double)width / scale;
    char text[FRACTION_TEXT_SIZE];

    sheet_number(&drawing->boxes[fill], start + size / 2);
    sheet_integer(&drawing->boxes[fill], line);
    sheet_number(&drawing->boxes[fill], size / 2);
    fraction_text(fraction_of(width, drawing->problem->scale), text);
    if (fill > FILL_REMNANT ||
        size / drawing->widest * 0.7 * PLOT_WIDTH < PIXELS_PER_CHARACTER * (double)strlen(text))
        return;
    sheet_number(&drawing->labels, start + size / 2);
    sheet_integer(&drawing->labels, line);
    sheet_text(&drawing->labels, text);
}

static void draw_bar(struct drawing *drawing, const struct bar *bar, int line)
{
    const struct cut_problem *problem = drawing->problem;
    const struct cut_pattern *pattern = bar->pattern;
    const struct cut_group *group = &problem->groups[bar->group];
    int64_t at = problem->edge;
    char trim[FRACTION_TEXT_SIZE];
    struct buffer text = {0};

    draw_box(drawing, FILL_TRIM, line, 0, problem->stocks[pattern->stock].width);
    for (int i = 0; i < pattern->count; i++) {
        draw_box(drawing, i == pattern->defect ? FILL_DEFECT : FILL_PIECE, line, at,
                 pattern->widths[i]);
        at += pattern->widths[i] + problem->rules.kerf;
    }
    if (pattern->remnant > 0)
        draw_box(drawing, FILL_REMNANT, line, at, pattern->remnant);
    for (int k = 0; k < problem->key_names.count; k++)
        buffer_printf(&text, "%s%.*s", k ? " / " : "",
                      (int)utf8_prefix(group->keys[k], LONGEST_KEY), group->keys[k]);
    buffer_printf(&text, "   no. %d:  %lld ×", bar->number, (long long)pattern->runs);
    sheet_integer(&drawing->sides, line);
    sheet_text(&drawing->sides, text.data);
    buffer_clear(&text);
    buffer_printf(
        &text, "trim %s",
        fraction_text(fraction_of(cut_pattern_trim(problem, pattern), problem->scale), trim));
    sheet_text(&drawing->sides, text.data);
    buffer_free(&text);
}

static int by_falling_runs(const void *context, int a, int b)
{
    const struct bar *bars = context;

    return COMPARE(bars[b].pattern->runs, bars[a].pattern->runs);
}

static void write_title(const struct cut_problem *problem, const struct bar *bars, int count,
                        struct plot *plot)
{
    struct buffer title = {0};
    long long runs = 0;

    for (int i = 0; i < count; i++)
        runs += bars[i].pattern->runs;
    buffer_printf(&title, "%lld stock piece%s in %d pattern%s", runs, runs == 1 ? "" : "s", count,
                  count == 1 ? "" : "s");
    for (int k = 0; k < problem->key_names.count; k++)
        buffer_printf(&title, "%s%s", k ? " / " : ", by ", problem->key_names.at[k]);
    if (count > MOST_BARS)
        buffer_printf(&title, "; the %d that run longest", MOST_BARS);
    plot_set_text(plot, "set title", title.data);
    buffer_free(&title);
}

static void write_script(struct drawing *drawing, int lines, struct plot *plot)
{
    plot_command(plot, "set xrange [0:%.10g]", drawing->widest);
    plot_command(plot, "set yrange [%d.6:0.4]", lines);
    plot_command(plot, "set y2range [%d.6:0.4]", lines);
    plot_command(plot, "set border 1\nset xlabel 'distance from the edge'");
    plot_command(plot, "set ytics scale 0\nset y2tics scale 0\nset key outside top center "
                       "horizontal Left reverse samplen 2");
    plot_command(plot, "set style fill solid border rgb 'white'");
    if (lines == 0) {
        plot_command(plot, "unset ytics\nunset y2tics\nset yrange [0:1]\nplot -1 notitle");
        return;
    }
    for (int fill = 0; fill < FILL_COUNT; fill++)
        if (drawing->boxes[fill].cell_count > 0)
            plot_data(plot, fills[fill].name, &drawing->boxes[fill]);
    plot_data(plot, "sides", &drawing->sides);
    plot_data(plot, "labels", &drawing->labels);
    plot_command(plot, "plot $sides using (-1):1:ytic(2):y2tic(3) with dots notitle, \\");
    for (int fill = FILL_COUNT - 1; fill >= 0; fill--)
        if (drawing->boxes[fill].cell_count > 0)
            plot_command(plot,
                         "  $%s using 1:2:3:(%g) with boxxyerror linecolor rgb '%s' title '%s', \\",
                         fills[fill].name, plot->terminal == PLOT_DUMB ? 0.3 : 0.42,
                         fills[fill].colour, fills[fill].name);
    plot_command(plot, drawing->labels.cell_count > 0 ? "  $labels using 1:2:3 with labels notitle"
                                                      : "  -1 notitle");
}

void cut_plot(const void *result, struct plot *plot)
{
    const struct cut_plan *plan = result;
    struct drawing drawing = {.problem = plan->problem};
    struct bar *bars = NULL;
    size_t capacity = 0;
    int count = 0;

    for (int g = 0; g < plan->group_count; g++) {
        for (int p = 0; p < plan->groups[g].pattern_count; p++) {
            struct bar bar = {&plan->groups[g].patterns[p], g, count + 1};

            PUSH(bars, count, capacity) = bar;
            drawing.widest =
                fmax(drawing.widest,
                     fraction_value(plan->problem->stocks[bar.pattern->stock].exact_width));
        }
    }
    drawing.widest = count > 0 ? drawing.widest : 1;
    int *shown = sorted_indices((size_t)count, by_falling_runs, bars),
        lines = (int)smaller(count, MOST_BARS);
    sort_integers(shown, (size_t)lines);
    for (int fill = 0; fill < FILL_COUNT; fill++)
        sheet_add_columns(&drawing.boxes[fill], "middle line half");
    sheet_add_columns(&drawing.labels, "middle line text");
    sheet_add_columns(&drawing.sides, "line runs trim");
    for (int line = 0; line < lines; line++)
        draw_bar(&drawing, &bars[shown[line]], line + 1);
    plot_begin(plot, PLOT_WIDTH, 170 + (plot->terminal == PLOT_DUMB ? 64 : BAR_PIXELS) * lines);
    write_title(plan->problem, bars, count, plot);
    write_script(&drawing, lines, plot);
    for (int fill = 0; fill < FILL_COUNT; fill++)
        sheet_free(&drawing.boxes[fill]);
    sheet_free(&drawing.labels);
    sheet_free(&drawing.sides);
    free(shown);
    free(bars);
}
