/* The models of --weights. A shape, as in "30:0;16:0.8;2:1", is a function's levels from the worst
 * to the best, each with the share of the weight that it earns. */
#include "core/log.h"
#include "core/memory.h"
#include "value/read.h"

#define ROUNDING 1e-6

struct shape {
    int count, direction;
    double knots[UTA_MAX_SEGMENTS + 1], shares[UTA_MAX_SEGMENTS + 1];
};

static bool has_shape(const struct table *table, int row)
{
    return !table_missing(table, row, table_role(table, WEIGHTS_SHAPE));
}

bool uta_has_shapes(const struct table *weights)
{
    for (int row = 0; row < weights->row_count; row++)
        if (has_shape(weights, row))
            return true;
    return false;
}

static bool scan_shape(const char *text, struct shape *shape)
{
    unsigned form = 0;

    for (shape->count = 0; text && shape->count <= UTA_MAX_SEGMENTS; text++) {
        text = number_scan_plain(text, &shape->knots[shape->count], &form);
        if (!text || *text != ':')
            return false;
        text = number_scan_plain(text + 1, &shape->shares[shape->count++], &form);
        if (!text || *text != ';')
            return text && !*text && shape->count > 1;
    }
    return false;
}

static bool read_shape(const struct table *table, int row, struct shape *shape, struct error *error)
{
    int column = table_role(table, WEIGHTS_SHAPE);
    bool ok = scan_shape(table_text(table, row, column), shape) && shape->shares[0] == 0 &&
              shape->shares[shape->count - 1] == 1;

    shape->direction = ok && shape->knots[1] < shape->knots[0] ? -1 : 1;
    for (int k = 0; ok && k < shape->count; k++) {
        shape->knots[k] *= shape->direction;
        ok = fabs(shape->knots[k]) <= UTA_LARGEST_FIGURE &&
             (k == 0 ||
              (shape->knots[k] > shape->knots[k - 1] && shape->shares[k] >= shape->shares[k - 1]));
    }
    return ok ||
           table_fail(table, row, column, error,
                      "\"%.60s\" is not a shape such as 30:0;16:0.8;2:1, from the worst level "
                      "to the best",
                      table_text(table, row, column));
}

static bool has_knots_of(const struct uta_criterion *criterion, const struct shape *shape)
{
    bool same = !criterion->given && criterion->direction == shape->direction &&
                criterion->knot_count == shape->count;

    for (int k = 0; same && k < shape->count; k++)
        same = criterion->knots[k] == shape->knots[k];
    return same;
}

bool uta_read_shape(const struct uta_problem *problem, const struct uta_layout *layout,
                    struct uta_criterion *criterion, struct error *error)
{
    const struct table *table = problem->options->weights;
    struct shape shape;

    for (int row = 0; table && row < table->row_count; row++) {
        if (layout->weight_columns[row] != criterion->column || !has_shape(table, row))
            continue;
        if (!read_shape(table, row, &shape, error))
            return false;
        if (!criterion->knots && criterion->direction != -shape.direction) {
            criterion->direction = shape.direction;
            criterion->knot_count = shape.count;
            criterion->knots = duplicate(shape.knots, (size_t)shape.count, sizeof(double));
        }
        if (!has_knots_of(criterion, &shape))
            return table_fail(table, row, table_role(table, WEIGHTS_SHAPE), error,
                              "%.60s has other levels, or the other direction, elsewhere",
                              criterion->name);
    }
    return true;
}

/* Shares the weight out among the parts: by the shape, or along a straight line. */
static bool share_out(const struct table *table, int row, const struct uta_criterion *criterion,
                      double weight, double *parts, struct error *error)
{
    const double *knots = criterion->knots;
    struct shape shape = {0};

    if (criterion->count == 0 && weight > 0)
        return table_fail(table, row, -1, error,
                          "all alternatives agree on %.60s; give its worst and best in --criteria",
                          criterion->name);
    if (has_shape(table, row) && !read_shape(table, row, &shape, error))
        return false;
    for (int k = 0; k < criterion->count; k++)
        parts[criterion->first + k] =
            weight * (criterion->given ? 1
                      : shape.count > 0
                          ? shape.shares[k + 1] - shape.shares[k]
                          : (knots[k + 1] - knots[k]) / (knots[criterion->count] - knots[0]));
    return true;
}

static const char *owner_of(const struct table *table, int row)
{
    int column = table_role(table, WEIGHTS_STAKEHOLDER);

    return column < 0 ? "weights" : table_text(table, row, column);
}

static bool read_weight(const struct uta_problem *problem, const struct uta_layout *layout,
                        struct uta_stakeholder *who, const struct uta_criterion *criterion,
                        struct error *error)
{
    const struct table *table = problem->options->weights;
    int found = -1;
    double weight;

    for (int row = 0; row < table->row_count; row++) {
        if (layout->weight_columns[row] != criterion->column ||
            strcmp(owner_of(table, row), who->name) != 0)
            continue;
        if (found >= 0)
            return table_fail(table, row, table_role(table, WEIGHTS_CRITERION), error,
                              "%.60s is also on line %u", criterion->name, table->lines[found]);
        found = row;
    }
    if (found < 0)
        return table_fail(table, -1, -1, error, "%.60s has no weight for %.60s", who->name,
                          criterion->name);
    return table_number(table, found, table_role(table, WEIGHTS_WEIGHT), 0, UTA_LARGEST_FIGURE,
                        &weight, error) &&
           share_out(table, found, criterion, weight, who->given, error);
}

static bool read_model(const struct uta_problem *problem, const struct uta_layout *layout,
                       struct uta_stakeholder *who, struct error *error)
{
    double sum = 0;

    who->given = allocate((size_t)problem->part_count, sizeof(double));
    for (int j = 0; j < problem->criterion_count; j++)
        if (!read_weight(problem, layout, who, &problem->criteria[j], error))
            return false;
    for (int k = 0; k < problem->part_count; k++)
        sum += who->given[k];
    if (sum == 0)
        return table_fail(problem->options->weights, -1, -1, error, "every weight of %.60s is 0",
                          who->name);
    if (fabs(sum - 1) > ROUNDING)
        log_warning("%.60s: the weights add up to %g, and are divided by that", who->name, sum);
    for (int k = 0; fabs(sum - 1) > UTA_TIE / 100 && k < problem->part_count; k++)
        who->given[k] /= sum;
    return true;
}

bool uta_read_weights(struct uta_problem *problem, const struct uta_layout *layout,
                      struct error *error)
{
    const struct table *table = problem->options->weights;

    for (int row = 0; row < table->row_count; row++) {
        if (problem->options->criteria && layout->criteria_rows[layout->weight_columns[row]] < 0)
            return table_fail(table, row, table_role(table, WEIGHTS_CRITERION), error,
                              "--criteria does not list it");
        if (!*owner_of(table, row))
            return table_fail(table, row, table_role(table, WEIGHTS_STAKEHOLDER), error,
                              "the name is missing");
        struct uta_stakeholder *who = uta_stakeholder(problem, owner_of(table, row));
        if (!who->given && !read_model(problem, layout, who, error))
            return false;
    }
    return true;
}
