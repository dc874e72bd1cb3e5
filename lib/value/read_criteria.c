/* Each criterion's direction, range and knots, and where the alternatives lie on it. */
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "value/read.h"

/* The value of the best level, where a line is drawn through two. */
#define BEST_VALUE 100

/* A criterion while it is read. Levels are positions, and NaN where --criteria has none. */
struct draft {
    struct uta_problem *problem;
    struct uta_criterion *criterion;
    const struct table *list;
    int row;
    double worst, best;
    double *positions, least, most;
    int64_t segments;
};

static bool has(const struct draft *draft, int role)
{
    return draft->row >= 0 &&
           !table_missing(draft->list, draft->row, table_role(draft->list, role));
}

#define fail_in_list(draft, role, ...) \
    table_fail((draft)->list, (draft)->row, table_role((draft)->list, role), __VA_ARGS__)

static int direction_named(const char *text)
{
    if (text_is_among(text, "max|maximise|maximize|+|benefit|increasing|more|1"))
        return 1;
    return text_is_among(text, "min|minimise|minimize|-|cost|decreasing|less|-1") ? -1 : 0;
}

/* Leaves 0 where nothing says which way is better. */
static bool read_direction(struct draft *draft, struct error *error)
{
    struct uta_criterion *criterion = draft->criterion;

    if (!has(draft, CRITERIA_DIRECTION))
        return true;
    const char *text =
        table_text(draft->list, draft->row, table_role(draft->list, CRITERIA_DIRECTION));
    int stated = direction_named(text);
    if (stated == 0)
        return fail_in_list(draft, CRITERIA_DIRECTION, error, "\"%.60s\" is neither min nor max",
                            text);
    if (stated == -criterion->direction)
        return fail_in_list(draft, CRITERIA_DIRECTION, error, "%.60s is also in --%s",
                            criterion->name, stated > 0 ? "min" : "max");
    criterion->direction = stated;
    return true;
}

static bool read_number(const struct draft *draft, int role, double high, double *value,
                        struct error *error)
{
    return !has(draft, role) || table_number(draft->list, draft->row, table_role(draft->list, role),
                                             0, high, value, error);
}

static bool read_sizes(struct draft *draft, struct error *error)
{
    struct uta_criterion *criterion = draft->criterion;
    int role = has(draft, CRITERIA_SEGMENTS) ? CRITERIA_SEGMENTS : CRITERIA_BREAKPOINTS;
    int extra = role == CRITERIA_BREAKPOINTS;

    draft->segments = draft->problem->options->segments + extra;
    if (role == CRITERIA_SEGMENTS && has(draft, CRITERIA_BREAKPOINTS))
        return fail_in_list(draft, role, error, "give segments or breakpoints, not both");
    if (has(draft, role) &&
        !table_integer(draft->list, draft->row, table_role(draft->list, role), 1 + extra,
                       UTA_MAX_SEGMENTS + extra, &draft->segments, error))
        return false;
    draft->segments = draft->problem->options->weights ? 1 : draft->segments - extra;
    criterion->min_weight = draft->problem->options->min_weight;
    criterion->max_weight = 1;
    if (!read_number(draft, CRITERIA_MIN_WEIGHT, 1, &criterion->min_weight, error) ||
        !read_number(draft, CRITERIA_MAX_WEIGHT, 1, &criterion->max_weight, error))
        return false;
    return criterion->min_weight <= criterion->max_weight ||
           fail_in_list(draft, CRITERIA_MAX_WEIGHT, error, "it is below the least weight, %g",
                        criterion->min_weight);
}

/* A named level's value, or a number as it stands. */
static bool read_level(const struct uta_criterion *criterion, const struct table *table, int row,
                       int column, double *level, struct error *error)
{
    const char *text = table_text(table, row, column);
    int ends[2];

    if (criterion->levels.count == 0)
        return uta_figure(table, row, column, level, error);
    if (!value_find_level(&criterion->levels, text, ends)) {
        table_error(table, row, column, error, "\"%.60s\" is not a level on the scale of %.60s",
                    text, criterion->name);
        value_hint(&criterion->levels, text, error);
        return false;
    }
    *level = (criterion->knots[ends[0]] + criterion->knots[ends[1]]) / 2;
    return true;
}

static bool landmarks_fall(const struct draft *draft)
{
    double neutral = draft->criterion->neutral;

    return draft->best < draft->worst || draft->best < neutral || neutral < draft->worst;
}

static bool read_landmarks(struct draft *draft, struct error *error)
{
    struct uta_criterion *criterion = draft->criterion;
    double *levels[] = {&draft->worst, &criterion->neutral, &draft->best};

    for (int i = 0; i < 3; i++) {
        *levels[i] = NAN;
        if (has(draft, CRITERIA_WORST + i) &&
            !read_level(criterion, draft->list, draft->row,
                        table_role(draft->list, CRITERIA_WORST + i), levels[i], error))
            return false;
    }
    if (criterion->direction == 0)
        criterion->direction = landmarks_fall(draft) ? -1 : 1;
    for (int i = 0; i < 3; i++)
        *levels[i] *= criterion->direction;
    if (landmarks_fall(draft))
        return table_fail(draft->list, draft->row, -1, error,
                          "worst, neutral and best are out of order, since %s of %.60s is better",
                          criterion->direction > 0 ? "more" : "less", criterion->name);
    criterion->low = fmax(draft->worst, criterion->knots ? criterion->knots[0] : -INFINITY);
    criterion->high = fmin(
        draft->best, criterion->knots ? criterion->knots[criterion->knot_count - 1] : INFINITY);
    return !(criterion->neutral < criterion->low || criterion->neutral > criterion->high) ||
           fail_in_list(draft, CRITERIA_NEUTRAL, error, "it is not on the scale of %.60s",
                        criterion->name);
}

static bool refuse_outside(const struct draft *draft, int row, struct error *error)
{
    const struct uta_criterion *criterion = draft->criterion;
    const struct table *table = draft->problem->table;
    bool is_low = draft->positions[row] < criterion->low;
    double end = is_low ? criterion->low : criterion->high;
    int role = is_low ? CRITERIA_WORST : CRITERIA_BEST;

    table_error(table, row, criterion->column, error, "%.60s has %.60s, ",
                draft->problem->names.at[row], table_text(table, row, criterion->column));
    if (end == (is_low ? draft->worst : draft->best))
        error_append(error, "which is %s level, %.60s",
                     is_low ? "worse than the worst" : "better than the best",
                     table_text(draft->list, draft->row, table_role(draft->list, role)));
    else
        error_append(error, "but its scale ends at %.12g%s", end * criterion->direction + 0,
                     criterion->given ? ""
                                      : "; fit again with a wider worst and best in --criteria");
    return false;
}

static bool read_positions(struct draft *draft, struct error *error)
{
    const struct uta_criterion *criterion = draft->criterion;
    const struct table *table = draft->problem->table;
    bool is_read = criterion->levels.count == 0 &&
                   table_numbers(table, criterion->column, draft->positions, error);

    draft->least = INFINITY;
    draft->most = -INFINITY;
    for (int row = 0; row < table->row_count; row++) {
        double *position = &draft->positions[row];

        if ((!is_read || fabs(*position) > UTA_LARGEST_FIGURE) &&
            !read_level(criterion, table, row, criterion->column, position, error)) {
            if (table_missing(table, row, criterion->column) && draft->row < 0)
                error_append(error,
                             "; if %.60s is no criterion, name it in --ignore, or in --rank, "
                             "--score or --class",
                             criterion->name);
            else if (row == 0 && criterion->levels.count == 0 &&
                     !table_missing(table, row, criterion->column) &&
                     !is_number(table_text(table, row, criterion->column)))
                error_append(error, "; levels that are names need --scales");
            return false;
        }
        *position *= criterion->direction;
        if (*position < criterion->low || *position > criterion->high)
            return refuse_outside(draft, row, error);
        draft->least = fmin(draft->least, *position);
        draft->most = fmax(draft->most, *position);
    }
    return true;
}

/* Equal steps over the range. Those that rounding makes equal count once. */
static void space_knots(struct uta_criterion *criterion, int segments)
{
    criterion->knots = allocate((size_t)segments + 1, sizeof(double));
    for (int k = 0; k <= segments; k++) {
        double step = (criterion->high - criterion->low) * k / segments;
        double knot = k == segments ? criterion->high : criterion->low + step;

        if (k == 0 || knot > criterion->knots[criterion->knot_count - 1])
            criterion->knots[criterion->knot_count++] = knot;
    }
}

/* From neutral, or else worst, to best; without those the cells are the values. */
static bool draw_line(struct draft *draft, struct error *error)
{
    struct uta_criterion *criterion = draft->criterion;
    double zero = isnan(criterion->neutral) ? draft->worst : criterion->neutral;
    bool has_ends = draft->best > zero;

    if (!isnan(criterion->neutral) && !has_ends)
        return fail_in_list(draft, CRITERIA_NEUTRAL, error,
                            "%.60s needs a best level that is better than this", criterion->name);
    criterion->is_open = isnan(draft->best);
    if (criterion->is_open && criterion->high == criterion->low)
        criterion->high += fmax(1, fabs(criterion->high));
    space_knots(criterion, 1);
    criterion->given = duplicate(criterion->knots, 2, sizeof(double));
    for (int k = 0; has_ends && k < criterion->knot_count; k++)
        criterion->given[k] = BEST_VALUE * ((criterion->knots[k] - zero) / (draft->best - zero));
    return isfinite(criterion->given[0]) ||
           fail_in_list(draft, CRITERIA_BEST, error, "it is too near to the neutral level");
}

static bool complete_function(struct draft *draft, struct error *error)
{
    struct uta_criterion *criterion = draft->criterion;

    if (isinf(criterion->low))
        criterion->low = fmin(draft->least, criterion->neutral);
    if (isinf(criterion->high))
        criterion->high = fmax(draft->most, criterion->neutral);
    if (draft->problem->method == UTA_WEIGHTS)
        return criterion->knots || draw_line(draft, error);
    if (!criterion->knots)
        space_knots(criterion, (int)draft->segments);
    if (isnan(criterion->neutral))
        criterion->neutral = (criterion->low + criterion->high) / 2;
    return true;
}

static void give_parts(struct draft *draft)
{
    struct uta_criterion *criterion = draft->criterion;
    bool is_idle = draft->least == draft->most && !draft->problem->options->weights;

    criterion->first = draft->problem->part_count;
    criterion->count = is_idle ? 0 : criterion->given ? 1 : criterion->knot_count - 1;
    draft->problem->part_count += criterion->count;
    if (is_idle && draft->problem->alternative_count > 1)
        log_warning("all alternatives agree on %.60s, so it gets weight 0", criterion->name);
}

static bool accept_parts(const struct uta_problem *problem, struct error *error)
{
    double least = 0, most = 0;

    for (int j = 0; j < problem->criterion_count; j++) {
        least += problem->criteria[j].count > 0 ? problem->criteria[j].min_weight : 0;
        most += problem->criteria[j].count > 0 ? problem->criteria[j].max_weight : 0;
    }
    if (problem->part_count > UTA_MAX_PARTS)
        return fail(error, STATUS_BAD_INPUT, "the criteria have %d segments; at most %d are fitted",
                    problem->part_count, UTA_MAX_PARTS);
    if (problem->options->weights)
        return true;
    if (problem->part_count == 0)
        return table_fail(problem->table, -1, -1, error, "%s",
                          problem->alternative_count < 2
                              ? "at least two alternatives must be ranked"
                              : "no criterion tells the alternatives apart");
    if (least > 1 + UTA_TIE / 100 || most < 1 - UTA_TIE / 100)
        return fail(error, STATUS_BAD_INPUT,
                    "the weights must add up to 1, but their %s add up to %.12g",
                    least > 1 ? "floors (--min-weight, min_weight)" : "ceilings (max_weight)",
                    least > 1 ? least : most);
    return true;
}

bool uta_read_criteria(struct uta_problem *problem, const struct uta_layout *layout,
                       struct error *error)
{
    problem->positions = allocate(
        (size_t)problem->criterion_count * (size_t)problem->alternative_count, sizeof(double));
    for (int j = 0; j < problem->criterion_count; j++) {
        struct uta_criterion *criterion = &problem->criteria[j];
        struct draft draft = {.problem = problem,
                              .criterion = criterion,
                              .list = problem->options->criteria,
                              .row = layout->criteria_rows[criterion->column],
                              .positions = uta_positions(problem, j)};

        if (!read_direction(&draft, error) || !read_sizes(&draft, error) ||
            !uta_read_scale(problem, layout, criterion, error) ||
            !uta_read_shape(problem, layout, criterion, error) || !read_landmarks(&draft, error) ||
            !read_positions(&draft, error) || !complete_function(&draft, error))
            return false;
        give_parts(&draft);
    }
    return accept_parts(problem, error);
}
