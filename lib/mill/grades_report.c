#include "core/memory.h"
#include "mill/grades.h"

/* A campaign that ends at midnight, to within this share of a day, does not touch the next day. */
#define DAY_DUST 1e-9

static const struct campaign *campaign_at(const struct grade_result *result, int place)
{
    return &result->problem.campaigns[result->sequence.order[place]];
}

static int grade_before(const struct grade_result *result, int place)
{
    return place > 0 ? campaign_at(result, place - 1)->grade : result->problem.first;
}

static void fill_production(const void *context, struct sheet *sheet)
{
    const struct grade_result *result = context;
    const struct grade_problem *problem = &result->problem;

    sheet_carry_other_columns(sheet, problem->table, ROLE_BIT(STREAM_CAMPAIGN));
    sheet_add_columns(sheet, "campaign");
    for (int i = 0; i < problem->idle_rows; i++) {
        sheet_carried_cells(sheet, problem->rows[i]);
        sheet_integer(sheet, 0);
    }
    for (int place = 0; place < problem->campaign_count; place++) {
        const struct campaign *campaign = campaign_at(result, place);

        for (int i = 0; i < campaign->count; i++) {
            sheet_carried_cells(sheet, problem->rows[campaign->first + i]);
            sheet_integer(sheet, place + 1);
        }
    }
}

struct span *mill_campaign_spans(const struct grade_result *result)
{
    const struct grade_problem *problem = &result->problem;
    struct span *spans = allocate((size_t)problem->campaign_count, sizeof *spans);

    for (int i = 0; i < problem->period_count; i++) {
        int first = problem->periods[i].first, count = problem->periods[i].count;
        double total = 0, done = 0;

        for (int k = 0; k < count; k++)
            total += campaign_at(result, first + k)->size;
        for (int k = 0; k < count; k++) {
            spans[first + k].start = k > 0 ? spans[first + k - 1].end : 0;
            done += campaign_at(result, first + k)->size;
            spans[first + k].end = total > 0 ? done / total : (k + 1.0) / count;
        }
    }
    return spans;
}

static void put_span(struct sheet *sheet, const struct grade_period *period, int number,
                     struct span span)
{
    if (period->first_day == DATE_NOT_GIVEN) {
        sheet_number(sheet, number + span.start);
        sheet_number(sheet, number + span.end);
        return;
    }
    double days = period->last_day - period->first_day + 1;
    double first = fmin(floor(span.start * days + DAY_DUST), days - 1);
    mill_put_date(sheet, period->first_day + (int)first);
    mill_put_date(sheet,
                  period->first_day + (int)fmax(ceil(span.end * days - DAY_DUST) - 1, first));
}

static void fill_calendar(const void *context, struct sheet *sheet)
{
    const struct grade_result *result = context;
    const struct grade_problem *problem = &result->problem;
    struct span *spans = mill_campaign_spans(result);

    for (int i = 0; i < problem->period_count; i++) {
        const struct grade_period *period = &problem->periods[i];

        for (int place = period->first; place < period->first + period->count; place++) {
            const struct campaign *campaign = campaign_at(result, place);

            sheet_integer(sheet, place + 1);
            sheet_integer(sheet, campaign->period);
            mill_put_label(sheet, &problem->grades, campaign->grade);
            put_span(sheet, period, campaign->period, spans[place]);
            sheet_number(sheet, campaign->tonnes);
            sheet_number(sheet,
                         changeover_cost(problem, grade_before(result, place), campaign->grade));
        }
    }
    free(spans);
}

static void fill_summary(const void *context, struct sheet *sheet)
{
    const struct grade_result *result = context;
    int changeovers = 0;

    for (int place = 0; place < result->problem.campaign_count; place++)
        changeovers += grade_before(result, place) != NO_GRADE &&
                       grade_before(result, place) != campaign_at(result, place)->grade;
    sheet_text(sheet, result->sequence.optimal ? "optimal" : "feasible");
    sheet_number(sheet, result->sequence.cost);
    sheet_number(sheet, result->sequence.bound);
    sheet_integer(sheet, result->problem.campaign_count);
    sheet_integer(sheet, changeovers);
}

const struct result_table mill_grade_tables[] = {
    {"production", "", fill_production},
    {"calendar", "campaign period grade start end tonnes cost", fill_calendar},
    {"summary", "status cost lower_bound campaigns changeovers", fill_summary},
    {0},
};
