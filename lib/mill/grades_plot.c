/* The grade on the machine over time. */
#include "core/memory.h"
#include "core/sort.h"
#include "mill/grades.h"

#define MAX_TICS 20
#define LINES_OF_NAMES 26 /* that fit along the axis */

static int by_grade(const void *context, int a, int b)
{
    return mill_label_compare(context, a, b);
}

/* A grade's height is its basis weight or, among names, its rank. */
static double *grade_heights(const struct grade_problem *problem)
{
    const struct labels *grades = &problem->grades;
    double *heights = allocate((size_t)grades->names.count, sizeof *heights);
    int *order = sorted_indices((size_t)grades->names.count, by_grade, grades);
    bool numeric = true;

    for (int i = 0; i < problem->campaign_count; i++)
        numeric &= !isnan(mill_label_number(grades, problem->campaigns[i].grade));
    for (int rank = 0; rank < grades->names.count; rank++) {
        double weight = mill_label_number(grades, order[rank]);

        heights[order[rank]] = numeric && !isnan(weight) ? weight : rank;
    }
    free(order);
    return heights;
}

/* From the lowest up, each grade in use whose name is clear of the one below. */
static bool *named_grades(const struct grade_problem *problem, const double *heights, double gap)
{
    size_t count = (size_t)problem->grades.names.count;
    bool *named = allocate(count, sizeof *named);
    int *order = sorted_indices(count, by_falling_key, heights);
    double last = -INFINITY;

    for (int i = 0; i < problem->campaign_count; i++)
        named[problem->campaigns[i].grade] = true;
    for (size_t rank = count; rank-- > 0;) {
        int grade = order[rank];

        named[grade] = named[grade] && heights[grade] - last >= gap;
        last = named[grade] ? heights[grade] : last;
    }
    free(order);
    return named;
}

static void plot_campaigns(const struct grade_result *result, struct plot *plot)
{
    const struct grade_problem *problem = &result->problem;
    double *heights = grade_heights(problem), low = INFINITY, high = -INFINITY;
    struct span *spans = mill_campaign_spans(result);
    struct sheet sheet = {0};

    for (int i = 0; i < problem->campaign_count; i++) {
        low = fmin(low, heights[problem->campaigns[i].grade]);
        high = fmax(high, heights[problem->campaigns[i].grade]);
    }
    bool *named = named_grades(problem, heights, (high - low) / LINES_OF_NAMES);
    sheet_add_columns(&sheet, "start length height grade");
    for (int i = 0; i < problem->campaign_count; i++) {
        const struct campaign *campaign = &problem->campaigns[result->sequence.order[i]];

        sheet_number(&sheet, campaign->period + spans[i].start);
        sheet_number(&sheet, spans[i].end - spans[i].start);
        sheet_number(&sheet, heights[campaign->grade]);
        if (named[campaign->grade])
            mill_put_label(&sheet, &problem->grades, campaign->grade);
        else
            sheet_text(&sheet, " ");
    }
    double margin = high > low ? (high - low) / 20 : 1;
    plot_command(plot, "set yrange [%.10g:%.10g]", low - margin, high + margin);
    plot_data(plot, "campaigns", &sheet);
    sheet_free(&sheet);
    free(named);
    free(spans);
    free(heights);
}

void mill_grades_plot(const void *context, struct plot *plot)
{
    const struct grade_result *result = context;
    const struct grade_problem *problem = &result->problem;

    plot_begin(plot, 900, 480);
    plot_command(plot, "set xlabel 'start of period'");
    plot_command(plot, "set ylabel 'grade'");
    if (problem->campaign_count == 0) {
        plot_command(plot, "plot [1:2] [0:1] -1 notitle");
        return;
    }
    int first = problem->campaigns[0].period;
    int last = problem->campaigns[problem->campaign_count - 1].period;
    plot_command(plot, "set xrange [%d:%d]", first, last + 1);
    plot_command(plot, "set xtics %d", 1 + (last - first) / MAX_TICS);
    plot_command(plot, "set grid xtics linetype 1 linecolor rgb '#DDDDDD'");
    plot_campaigns(result, plot);
    plot_command(plot,
                 "plot $campaigns using 1:3:ytic(4) with steps linecolor rgb '#999999' notitle, "
                 "$campaigns using 1:3:2:(0) with vectors nohead linetype 1 linewidth 5 notitle");
}
