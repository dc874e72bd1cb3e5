/* The rows of a plan, gathered into campaigns and periods. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/grades.h"

#define PRODUCTION_TABLE "the production table of aggregate-plan"

/* Each row as a campaign of its own; period 0 for one that makes nothing. */
struct row_reader {
    struct grade_problem *problem;
    struct campaign *rows;
};

static bool number_in(const struct table *table, int row, enum stream_role role, double *value,
                      struct error *error)
{
    return mill_optional_number(table, row, table_role(table, role), INFINITY, value, error);
}

static bool read_row(struct row_reader *reader, int row, struct error *error)
{
    const struct table *table = reader->problem->table;
    struct campaign *own = &reader->rows[row];
    double quantity = 1, width = 1, max = 0;
    /* Beside a plan's own tonnes, `tonnes` is the whole order's. */
    bool planned = table_has(table, STREAM_PLANNED_TONNES);

    *own = (struct campaign){.period = 1, .count = 1, .tonnes = NAN};
    if (!mill_stream_period(table, row, table_role(table, STREAM_PERIOD), &own->period, error) ||
        !number_in(table, row, STREAM_QUANTITY, &quantity, error) ||
        !number_in(table, row, STREAM_MAX, &max, error) ||
        !number_in(table, row, STREAM_WIDTH, &width, error) ||
        !number_in(table, row, planned ? STREAM_PLANNED_TONNES : STREAM_TONNES, &own->tonnes,
                   error))
        return false;
    own->size = quantity * width;
    if (quantity == 0 && max == 0)
        own->period = 0;
    if (own->period > 0)
        own->grade = mill_label_of_cell(&reader->problem->grades, table, row,
                                        table_role(table, STREAM_GRADE));
    if (own->grade > MAX_GRADES)
        return table_fail(table, row, table_role(table, STREAM_GRADE), error,
                          "more grades than the limit of %d", MAX_GRADES);
    return true;
}

static int by_period_and_grade(const void *context, int a, int b)
{
    const struct row_reader *reader = context;
    const struct campaign *x = &reader->rows[a], *y = &reader->rows[b];

    if (x->period != y->period)
        return COMPARE(x->period, y->period);
    return mill_label_compare(&reader->problem->grades, x->grade, y->grade);
}

static void form_campaigns(const struct row_reader *reader)
{
    struct grade_problem *problem = reader->problem;
    int *rows = problem->rows =
        sorted_indices((size_t)problem->table->row_count, by_period_and_grade, reader);

    for (int i = 0; i < problem->table->row_count; i++) {
        struct campaign own = reader->rows[rows[i]];

        own.first = i;
        if (own.period == 0) {
            problem->idle_rows++;
        } else if (i == 0 || by_period_and_grade(reader, rows[i - 1], rows[i]) != 0) {
            problem->campaigns[problem->campaign_count++] = own;
        } else {
            struct campaign *last = &problem->campaigns[problem->campaign_count - 1];

            last->count++;
            last->tonnes += own.tonnes;
            last->size += own.size;
        }
    }
}

static bool read_days(const struct table *table, int row, struct grade_period *period,
                      struct error *error)
{
    int start = table_role(table, STREAM_PERIOD_START), end = table_role(table, STREAM_PERIOD_END);

    period->first_day = period->last_day = DATE_NOT_GIVEN;
    if (table_missing(table, row, start) || table_missing(table, row, end))
        return true;
    return table_date(table, row, start, &period->first_day, error) &&
           table_date(table, row, end, &period->last_day, error) &&
           (period->first_day <= period->last_day ||
            table_fail(table, row, end, error, "the period ends before it starts"));
}

static bool form_periods(struct grade_problem *problem, struct error *error)
{
    const struct campaign *campaigns = problem->campaigns;
    bool weighed = true;

    for (int i = 0; i < problem->campaign_count; i++) {
        if (i == 0 || campaigns[i].period != campaigns[i - 1].period) {
            struct grade_period *period = &problem->periods[problem->period_count++];

            period->first = i;
            if (!read_days(problem->table, problem->rows[campaigns[i].first], period, error))
                return false;
        }
        problem->periods[problem->period_count - 1].count++;
        weighed &= !isnan(campaigns[i].tonnes);
    }
    for (int i = 0; weighed && i < problem->campaign_count; i++)
        problem->campaigns[i].size = campaigns[i].tonnes;
    return true;
}

bool mill_grades_read(const struct table *table, const struct grade_options *options,
                      struct grade_problem *problem, struct error *error)
{
    size_t rows = (size_t)table->row_count;
    struct row_reader reader = {problem, allocate(rows, sizeof *reader.rows)};
    bool ok = mill_stream_require(table, STREAM_GRADE, PRODUCTION_TABLE, error);

    *problem = (struct grade_problem){.table = table,
                                      .campaigns = allocate(rows, sizeof *problem->campaigns),
                                      .periods = allocate(rows, sizeof *problem->periods)};
    mill_label_of_text(&problem->grades, "");
    for (int row = 0; ok && row < table->row_count; row++)
        ok = read_row(&reader, row, error);
    if (ok)
        form_campaigns(&reader);
    free(reader.rows);
    return ok && form_periods(problem, error) && mill_grades_read_costs(problem, options, error);
}

void mill_grade_problem_free(struct grade_problem *problem)
{
    mill_labels_free(&problem->grades);
    free(problem->costs);
    free(problem->campaigns);
    free(problem->periods);
    free(problem->rows);
    *problem = (struct grade_problem){0};
}
