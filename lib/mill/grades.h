/* sequence-grades: the order of the grades in each period, for the least cost of changeovers over
 * the whole horizon. */
#ifndef MILL_GRADES_H
#define MILL_GRADES_H

#include "cli/cli.h"
#include "mill/stream.h"

#define MAX_GRADES 1000
#define NO_GRADE (-1)

struct grade_options {
    const char *first;
    const struct table *changeover;
};

extern const struct table_form mill_changeover_form;

/* One grade in one period. */
struct campaign {
    int period, grade;
    int first, count; /* in the problem's `rows` */
    double tonnes;    /* NAN if unknown */
    double size;      /* in any unit, to share out the period's time */
};

struct grade_period {
    int first, count; /* in the problem's `campaigns` */
    int first_day, last_day;
};

enum changeover_kind {
    COST_OF_STEP, /* the difference in basis weight */
    COST_OF_ONE,  /* where the grades are not all numbers */
    COST_FROM_TABLE
};

struct grade_problem {
    const struct table *table;
    struct labels grades;
    int first; /* the grade on the machine, or NO_GRADE */
    enum changeover_kind kind;
    double *costs;              /* by grade from, then grade to */
    struct campaign *campaigns; /* by period, then rising grade */
    struct grade_period *periods;
    int campaign_count, period_count;
    int *rows; /* those that make nothing, then by campaign */
    int idle_rows;
};

struct grade_sequence {
    int *order; /* of the campaigns */
    double cost, bound;
    bool optimal;
};

struct grade_result {
    struct grade_problem problem;
    struct grade_sequence sequence;
};

static inline double changeover_cost(const struct grade_problem *problem, int from, int to)
{
    return from == NO_GRADE ? 0 : problem->costs[from * problem->grades.names.count + to];
}

bool mill_grades_read(const struct table *table, const struct grade_options *options,
                      struct grade_problem *problem, struct error *error);
/* The last step of that: sets `first`, `kind` and `costs` for the problem's campaigns. */
bool mill_grades_read_costs(struct grade_problem *problem, const struct grade_options *options,
                            struct error *error);

void mill_grades_solve(const struct grade_problem *problem, struct grade_sequence *sequence);
bool mill_grades_check(const struct grade_problem *problem, const struct grade_sequence *sequence,
                       struct error *error);
void mill_grade_problem_free(struct grade_problem *problem);

/* When each campaign of the sequence runs, as shares of its period. A new array. */
struct span {
    double start, end;
};
struct span *mill_campaign_spans(const struct grade_result *result);

/* These take a grade_result. */
extern const struct result_table mill_grade_tables[];
void mill_grades_plot(const void *context, struct plot *plot);

#endif
