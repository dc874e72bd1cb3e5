#include "value/chart.h"

#define ROW_PIXELS 22
#define FRAME_PIXELS 110
#define TEXT_ROW_PIXELS 16
#define TEXT_FRAME_ROWS 8
#define RANGE_COLUMNS 4

void value_chart_begin(struct plot *plot, int wanted, int panel_width, int panel_height)
{
    int panels = wanted < CHART_MAX_PANELS ? wanted : CHART_MAX_PANELS;
    int across = (int)ceil(sqrt(panels));

    across = plot->terminal == PLOT_DUMB && across > 2 ? 2 : across;
    int down = (panels + across - 1) / across;
    plot_begin(plot, across * panel_width, down * panel_height);
    if (panels < wanted)
        plot_command(plot, "set multiplot layout %d,%d title 'The first %d of %d'", down, across,
                     panels, wanted);
    else
        plot_command(plot, "set multiplot layout %d,%d", down, across);
}

void value_chart_end(struct plot *plot)
{
    plot_command(plot, "unset multiplot");
}

int value_chart_height(const struct plot *plot, int rows)
{
    return plot->terminal == PLOT_DUMB ? TEXT_ROW_PIXELS * (rows + TEXT_FRAME_ROWS)
                                       : ROW_PIXELS * rows + FRAME_PIXELS;
}

void value_chart_add_range(struct sheet *rows, const char *name, double value, double low,
                           double high)
{
    if (rows->column_count == 0)
        sheet_add_columns(rows, "name value low high");
    sheet_text(rows, name);
    sheet_number(rows, value);
    sheet_number(rows, isfinite(low) ? low : value);
    sheet_number(rows, isfinite(high) ? high : value);
}

void value_chart_ranges(struct plot *plot, const char *title, struct sheet *rows, double mark)
{
    plot_data(plot, "rows", rows);
    plot_set_text(plot, "set title", title);
    plot_command(plot, "unset key; unset arrow; set offsets graph 0.03, graph 0.03, 0, 0");
    plot_command(plot, "set yrange [%zu - 0.5:-0.5]", rows->cell_count / RANGE_COLUMNS);
    if (!isnan(mark))
        plot_command(plot,
                     "set arrow from %.10g, graph 0 to %.10g, graph 1 nohead dashtype 2 "
                     "linecolor rgb '#666666'",
                     mark, mark);
    plot_command(plot, "plot $rows using 2:0:3:4:ytic(1) with xerrorbars linetype 1 pointtype 7");
    sheet_free(rows);
}
