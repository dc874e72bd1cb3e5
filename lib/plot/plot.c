#include "plot/plot.h"

#include "core/memory.h"
#include "core/utf8.h"

#include <math.h>

#define GOLDEN_SECTION 0.6180339887
#define PLOT_DIGITS 10
#define PIXELS_PER_INCH 100.0
#define PIXELS_PER_TEXT_ROW 16

int plot_colour(int index)
{
    static const int colours[PLOT_COLOURS] = {0x0072B2, 0xE69F00, 0x009E73, 0xD55E00,
                                              0x56B4E9, 0xCC79A7, 0xF0E442};

    return colours[index % PLOT_COLOURS];
}

int plot_sampled_row(int k, int drawn, int count)
{
    int64_t first = (int64_t)k * count / drawn, end = ((int64_t)k + 1) * count / drawn;

    return (int)first + (int)(fmod(k * GOLDEN_SECTION, 1) * (double)(end - first));
}

void plot_command(struct plot *plot, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&plot->script, format, arguments);
    va_end(arguments);
    buffer_add_char(&plot->script, '\n');
}

void plot_begin(struct plot *plot, int width, int height)
{
    plot_command(plot, "set encoding utf8");
    if (plot->terminal == PLOT_DUMB)
        plot_command(plot, "set terminal dumb noenhanced size 100,%d",
                     height / PIXELS_PER_TEXT_ROW);
    else if (plot->terminal == PLOT_PDF)
        plot_command(plot, "set terminal pdfcairo noenhanced font 'sans,13' size %g,%g",
                     width / PIXELS_PER_INCH, height / PIXELS_PER_INCH);
    else
        plot_command(plot, "set terminal %s noenhanced background 'white' size %d,%d",
                     plot->terminal == PLOT_PNG ? "pngcairo font 'sans,10'" : "svg font 'sans,13'",
                     width, height);
    plot_command(plot, "set datafile separator tab");
    plot_command(plot, "set datafile missing 'NA'");
    for (int i = 0; i < PLOT_COLOURS; i++)
        plot_command(plot, "set linetype %d linecolor rgb '#%06X'", i + 1, plot_colour(i));
    plot_command(plot, "set linetype cycle %d", PLOT_COLOURS);
    plot_command(plot, "set border 3 linecolor rgb '#666666'");
    plot_command(plot, "set tics nomirror out scale 0.5");
}

/* Every character that gnuplot acts on becomes a look-alike that it does not. */
static void add_inert(struct buffer *script, const char *text)
{
    char *printable = utf8_printable_copy(text);

    for (const char *at = printable; *at; at++) {
        const char *twin = *at == '\'' ? "’" : *at == '"' ? "”" : *at == '`' ? "‘" : NULL;

        if (twin || *at == '\\')
            buffer_add_text(script, twin ? twin : "∖");
        else
            buffer_add_char(script, *at);
    }
    free(printable);
}

void plot_set_text(struct plot *plot, const char *command, const char *text)
{
    buffer_printf(&plot->script, "%s '", command);
    add_inert(&plot->script, text);
    buffer_add_text(&plot->script, "'\n");
}

void plot_data(struct plot *plot, const char *name, const struct sheet *sheet)
{
    struct buffer *script = &plot->script;

    plot_command(plot, "$%s << END", name);
    for (size_t i = 0, cursor = 0; i < sheet->cell_count; i++) {
        struct cell cell;

        sheet_next_cell(sheet, &cursor, PLOT_DIGITS, &cell);
        /* The quotes keep a name from being a comment, or the end of the block. */
        const char *quote = cell.kind == CELL_TEXT ? "\"" : "";
        buffer_add_text(script, quote);
        add_inert(script, cell.text);
        buffer_add_text(script, quote);
        buffer_add_char(script, (i + 1) % (size_t)sheet->column_count ? '\t' : '\n');
    }
    plot_command(plot, "END");
}
