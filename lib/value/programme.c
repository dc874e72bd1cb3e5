/* A stakeholder's statements as linear constraints. */
#include "core/memory.h"
#include "value/model.h"

/* Differences of features this small are rounding, and would only make poor pivots. */
#define FEATURE_DUST 1e-13

/* Beside the parts, a row has at most two errors for each end of its statement, and one slack. */
#define MAX_OTHER_ENTRIES 5

struct builder {
    const struct uta_problem *problem;
    const struct uta_stakeholder *who;
    enum uta_slack slack;
    int first_slack;
    int *places; /* per alternative: its number among those that statements name, from 1 */
    struct polytope *polytope;
    struct lp_entry *entries; /* the row in the making */
    int count;
    int *owners;
    size_t owner_count, owner_capacity;
};

int uta_limit_count(const struct uta_stakeholder *who)
{
    return who->evidence == UTA_CLASSES && !who->given ? who->classes.count - 1 : 0;
}

static void put(struct builder *builder, int variable, double value)
{
    if (fabs(value) > FEATURE_DUST)
        builder->entries[builder->count++] = (struct lp_entry){variable, value};
}

static void end_row(struct builder *builder, double bound, bool is_equation, int owner)
{
    polytope_add(builder->polytope, builder->entries, builder->count, bound, is_equation);
    PUSH(builder->owners, builder->owner_count, builder->owner_capacity) = owner;
    builder->count = 0;
}

static void add_sum(struct builder *builder, int first, int count, double sign, double bound,
                    bool is_equation)
{
    for (int k = 0; k < count; k++)
        put(builder, first + k, sign);
    end_row(builder, sign * bound, is_equation, -1);
}

static void add_frame(struct builder *builder)
{
    const struct uta_problem *problem = builder->problem;

    add_sum(builder, 0, problem->part_count, 1, 1, true);
    for (int j = 0; j < problem->criterion_count; j++) {
        const struct uta_criterion *criterion = &problem->criteria[j];

        if (criterion->count > 0 && criterion->min_weight > 0)
            add_sum(builder, criterion->first, criterion->count, 1, criterion->min_weight, false);
        if (criterion->count > 0 && criterion->max_weight < 1)
            add_sum(builder, criterion->first, criterion->count, -1, criterion->max_weight, false);
    }
    for (int k = 1; k < uta_limit_count(builder->who); k++) {
        put(builder, problem->part_count + k - 1, 1);
        put(builder, problem->part_count + k, -1);
        end_row(builder, 0, false, -1);
    }
}

/* Puts sign * (value of a - value of b), and returns what that moves to the right-hand side. */
static double put_difference(struct builder *builder, const struct uta_statement *statement,
                             double sign)
{
    const struct uta_problem *problem = builder->problem;
    int count = problem->alternative_count, a = statement->a, b = statement->b;
    double bound = sign * statement->score;

    for (int k = 0; k < problem->part_count; k++)
        put(builder, k,
            sign * ((a < count ? uta_features(problem, a)[k] : 0) -
                    (b >= 0 && b < count ? uta_features(problem, b)[k] : 0)));
    for (int side = 0; side < 2; side++) {
        int node = side == 0 ? a : b;
        double factor = side == 0 ? sign : -sign;

        if (node >= count) {
            put(builder, problem->part_count + node - count, factor);
            bound += factor * UTA_SPAN;
        } else if (builder->slack == UTA_ERROR_UP) {
            put(builder, builder->first_slack + builder->places[node] - 1, factor);
        } else if (builder->slack == UTA_ERROR_BOTH) {
            put(builder, builder->first_slack + 2 * builder->places[node] - 2, factor);
            put(builder, builder->first_slack + 2 * builder->places[node] - 1, -factor);
        }
    }
    return bound;
}

static void add_statement(struct builder *builder, int s, double delta)
{
    const struct uta_statement *statement = &builder->who->statements[s];
    bool is_strict = statement->relation == UTA_PREFERRED;
    bool is_equation = statement->relation == UTA_TIED || statement->relation == UTA_SCORED;
    bool has_own_slack = builder->slack == UTA_LARGEST_ERROR || builder->slack == UTA_ERROR_EACH;

    for (int side = 0; side < (is_equation && has_own_slack ? 2 : 1); side++) {
        double bound = put_difference(builder, statement, side == 0 ? 1 : -1);

        if (has_own_slack)
            put(builder, builder->first_slack + (builder->slack == UTA_ERROR_EACH ? s : 0), 1);
        if (is_strict && builder->slack == UTA_MARGIN_SLACK) {
            put(builder, builder->first_slack, -1);
            bound -= UTA_SPAN;
        }
        end_row(builder, bound + (is_strict ? delta : 0), is_equation && !has_own_slack, s);
    }
}

static int slack_count(struct builder *builder)
{
    const struct uta_stakeholder *who = builder->who;
    int named = 0;

    if (builder->slack != UTA_ERROR_UP && builder->slack != UTA_ERROR_BOTH)
        return builder->slack == UTA_ERROR_EACH ? who->statement_count
                                                : builder->slack != UTA_NO_SLACK;
    builder->places = allocate((size_t)builder->problem->alternative_count, sizeof(int));
    for (int s = 0; s < 2 * who->statement_count; s++) {
        int *place = &builder->places[s % 2 ? who->statements[s / 2].b : who->statements[s / 2].a];

        if (*place == 0)
            *place = ++named;
    }
    return builder->slack == UTA_ERROR_BOTH ? 2 * named : named;
}

struct polytope *uta_programme(const struct uta_case *job, double delta, enum uta_slack slack,
                               int **owners)
{
    int parts = job->problem->part_count;
    struct builder builder = {
        .problem = job->problem,
        .who = job->who,
        .slack = slack,
        .first_slack = parts + uta_limit_count(job->who),
        .entries = allocate((size_t)parts + MAX_OTHER_ENTRIES, sizeof(struct lp_entry))};

    builder.polytope = polytope_new(builder.first_slack + slack_count(&builder));
    if (job->who->given) {
        for (int k = 0; k < parts; k++)
            add_sum(&builder, k, 1, 1, job->who->given[k], true);
    } else {
        add_frame(&builder);
        for (int s = 0; s < job->who->statement_count; s++)
            add_statement(&builder, s, delta);
    }
    if (owners)
        *owners = builder.owners;
    else
        free(builder.owners);
    free(builder.places);
    free(builder.entries);
    return builder.polytope;
}
