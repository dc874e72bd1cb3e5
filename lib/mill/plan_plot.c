/* Each period's load, stacked by kind, against its capacity. */
#include "core/memory.h"
#include "mill/plan.h"

#define MAX_TICS 20

static struct sheet load_sheet(const struct plan_problem *problem, const struct production *plan)
{
    double *on_time = allocate((size_t)problem->period_count + 1, sizeof *on_time);
    struct sheet sheet = {0};

    for (int i = 0; i < plan->row_count; i++) {
        const struct order_line *line = &problem->book.lines[plan->rows[i].line];

        if (plan->rows[i].period == line->due.period)
            on_time[line->due.period] += (double)plan->rows[i].quantity * line->roll_tonnes;
    }
    sheet_add_columns(&sheet, "period on_time produced with_trim capacity");
    for (int period = 1; period <= problem->period_count; period++) {
        sheet_integer(&sheet, period);
        sheet_number(&sheet, on_time[period]);
        sheet_number(&sheet, plan->periods[period].produced);
        sheet_number(&sheet, plan->periods[period].produced + plan->periods[period].trim);
        sheet_number(&sheet, isfinite(problem->capacity[period]) ? problem->capacity[period] : NAN);
    }
    free(on_time);
    return sheet;
}

void mill_plan_plot(const void *context, struct plot *plot)
{
    const struct plan_result *result = context;
    const struct plan_problem *problem = &result->problem;
    double top = 0;
    bool limited = false;

    for (int period = 1; period <= problem->period_count; period++) {
        top = fmax(top, result->plan.periods[period].produced + result->plan.periods[period].trim);
        if (isfinite(problem->capacity[period])) {
            limited = true;
            top = fmax(top, problem->capacity[period]);
        }
    }
    plot_begin(plot, 900, 480);
    plot_command(plot, "set xlabel 'period'");
    plot_command(plot, "set ylabel '%s'", problem->weighed ? "tonnes" : "rolls");
    plot_command(plot, "set xrange [0.4:%d.6]", problem->period_count);
    plot_command(plot, "set yrange [0:%g]", top > 0 ? 1.05 * top : 1);
    plot_command(plot, "set xtics %d", 1 + problem->period_count / MAX_TICS);
    if (problem->period_count == 0) {
        plot_command(plot, "plot -1 notitle");
        return;
    }
    struct sheet sheet = load_sheet(problem, &result->plan);
    plot_data(plot, "load", &sheet);
    sheet_free(&sheet);
    plot_command(plot, "set key above Left reverse");
    plot_command(plot, "set boxwidth 0.7");
    plot_command(plot, "set style fill solid noborder");
    plot_command(plot,
                 "plot %s$load using 1:3 with boxes linetype 2 title 'made early', "
                 "$load using 1:2 with boxes linetype 1 title 'made when due'%s",
                 problem->machine ? "$load using 1:4 with boxes linetype 4 title 'trim', " : "",
                 limited ? ", $load using ($1-0.5):5:(1):(0) with vectors nohead linewidth 2 "
                           "linecolor 'black' title 'capacity'"
                         : "");
}
