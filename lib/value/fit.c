/* Whether any model reproduces the statements, which models do best, and which of them to show. */
#include "core/log.h"
#include "core/memory.h"
#include "value/model.h"

/* A preference that no model can make wider than this is not reproduced. */
#define LEAST_MARGIN 1e-8

/* Without --delta: wide enough to see, and narrow enough to leave the models room. */
#define USUAL_DELTA 0.01
#define MARGIN_SHARE 0.5
#define DELTAS_IN_ALL 0.25

static int first_slack(const struct uta_case *job)
{
    return job->problem->part_count + uta_limit_count(job->who);
}

/* The models at which the sum of the slack variables is least, or for the margin greatest. */
static struct polytope *best_models(const struct uta_case *job, double delta, enum uta_slack slack,
                                    double *sum)
{
    struct polytope *polytope = uta_programme(job, delta, slack, NULL);
    double *cost = allocate((size_t)polytope->dimension, sizeof *cost);

    for (int k = first_slack(job); k < polytope->dimension; k++)
        cost[k] = slack == UTA_MARGIN_SLACK ? -1 : 1;
    enum lp_status status = polytope_narrow(polytope, cost);
    free(cost);
    if (status != LP_OPTIMAL) {
        polytope_free(polytope);
        return NULL;
    }
    for (int k = first_slack(job); k < polytope->dimension; k++)
        *sum += polytope->point[k];
    return polytope;
}

static struct polytope *exact_models(const struct uta_case *job, double delta)
{
    double none = 0;

    return best_models(job, delta, UTA_NO_SLACK, &none);
}

static struct polytope *least_error_models(const struct uta_case *job)
{
    struct uta_model *model = job->model;
    enum uta_slack slack = job->who->evidence == UTA_SCORES      ? UTA_LARGEST_ERROR
                           : job->who->evidence == UTA_CLASSES   ? UTA_ERROR_EACH
                           : job->problem->method == UTA_CLASSIC ? UTA_ERROR_UP
                                                                 : UTA_ERROR_BOTH;
    struct polytope *models = best_models(job, model->delta, slack, &model->error);

    /* No errors in the alternatives' values can undo a cycle. */
    return models ? models : best_models(job, model->delta, UTA_ERROR_EACH, &model->error);
}

/* UTASTAR's post-optimal solutions make each weight greatest in turn; UTA's also least. */
static bool take_average(const struct uta_case *job, const struct polytope *models, double *point)
{
    const struct uta_problem *problem = job->problem;
    struct polytope_search *search = polytope_search_new(models, problem->part_count);
    double *cost = allocate((size_t)problem->part_count, sizeof *cost);
    int senses = problem->method == UTA_CLASSIC ? 2 : 1, count = 0;
    bool ok = true;

    for (int turn = 0; ok && turn < senses * problem->criterion_count; turn++) {
        const struct uta_criterion *criterion = &problem->criteria[turn / senses];

        if (criterion->count == 0)
            continue;
        memset(cost, 0, (size_t)problem->part_count * sizeof *cost);
        for (int k = 0; k < criterion->count; k++)
            cost[criterion->first + k] = turn % senses ? 1 : -1;
        log_progress("%s: extreme model %d of %d", job->who->name, turn + 1,
                     senses * problem->criterion_count);
        ok = !isnan(polytope_least_first(search, cost, first_slack(job)));
        for (int k = 0; k < models->dimension; k++)
            point[k] += polytope_found(search)[k];
        count++;
    }
    for (int k = 0; k < models->dimension; k++)
        point[k] /= count;
    polytope_search_free(search);
    free(cost);
    return ok;
}

static bool take_centre(const struct polytope *models, double *point)
{
    struct polytope_walk *walk = polytope_walk_new(models);

    if (!walk)
        return false;
    polytope_walk_point(walk, point);
    polytope_walk_free(walk);
    return true;
}

/* Where the classes are reproduced, each limit goes halfway between its two neighbours. */
static void place_limits(const struct uta_case *job, const double *point)
{
    struct uta_model *model = job->model;

    for (int k = 0; k < uta_limit_count(job->who); k++) {
        int node = job->problem->alternative_count + k;
        double above = INFINITY, below = -INFINITY;

        for (int s = 0; s < job->who->statement_count; s++) {
            const struct uta_statement *statement = &job->who->statements[s];

            if (statement->b == node)
                above = fmin(above, model->values[statement->a]);
            if (statement->a == node)
                below = fmax(below, model->values[statement->b]);
        }
        model->limits[k] =
            model->is_exact ? (above + below) / 2 : point[job->problem->part_count + k] - UTA_SPAN;
    }
}

static bool choose_among(const struct uta_case *job, const struct polytope *models)
{
    const struct uta_problem *problem = job->problem;
    struct uta_model *model = job->model;

    if (!models)
        return false;
    double *point = allocate((size_t)models->dimension, sizeof *point);
    bool ok = problem->select == UTA_CENTRE ? take_centre(models, point)
                                            : take_average(job, models, point);
    for (int k = 0; k < problem->part_count; k++)
        model->parts[k] = job->who->given ? job->who->given[k] : fmax(0, without_dust(point[k], 1));
    for (int a = 0; a <= problem->alternative_count; a++)
        model->values[a] = uta_value(problem, model->parts, a);
    place_limits(job, point);
    free(point);
    return ok;
}

static bool has_preferences(const struct uta_stakeholder *who)
{
    for (int s = 0; !who->given && s < who->statement_count; s++)
        if (who->statements[s].relation == UTA_PREFERRED)
            return true;
    return false;
}

/* The compatible models, if any reproduces every statement; and in *widest those of the margin. */
static struct polytope *try_exact(const struct uta_case *job, struct polytope **widest)
{
    struct uta_model *model = job->model;
    double asked = job->problem->options->delta / job->problem->unit, margin = -UTA_SPAN;

    if (!has_preferences(job->who))
        return exact_models(job, 0);
    *widest = best_models(job, 0, UTA_MARGIN_SLACK, &margin);
    if (!*widest)
        return NULL;
    model->margin = margin;
    if (isnan(asked) ? margin < LEAST_MARGIN : margin < asked - UTA_TIE / 10)
        return NULL;
    model->delta = fmin(margin, isnan(asked) ? fmin(USUAL_DELTA, MARGIN_SHARE * margin) : asked);
    return exact_models(job,
                        isnan(asked) || job->problem->method == UTA_WEIGHTS ? 0 : model->delta);
}

static bool choose_exact(const struct uta_case *job, const struct polytope *compatible,
                         const struct polytope *widest)
{
    const struct uta_problem *problem = job->problem;

    if (widest && problem->select == UTA_MARGIN) {
        if (isnan(problem->options->delta))
            job->model->delta = job->model->margin;
        return choose_among(job, widest);
    }
    if (problem->select == UTA_CENTRE && isnan(problem->options->delta))
        job->model->delta = 0;
    if (!widest || job->model->delta == 0)
        return choose_among(job, compatible);
    struct polytope *models = exact_models(job, job->model->delta);
    bool ok = choose_among(job, models);
    polytope_free(models);
    return ok;
}

bool uta_fit(const struct uta_case *job, struct polytope **compatible)
{
    struct uta_model *model = job->model;
    double asked = job->problem->options->delta / job->problem->unit;
    struct polytope *widest = NULL;
    bool ok;

    model->margin = NAN;
    *compatible = try_exact(job, &widest);
    model->is_exact = *compatible != NULL;
    if (model->is_exact) {
        ok = choose_exact(job, *compatible, widest);
    } else {
        model->delta =
            isnan(asked) ? fmin(USUAL_DELTA, DELTAS_IN_ALL / job->who->statement_count) : asked;
        *compatible = least_error_models(job);
        ok = choose_among(job, *compatible);
    }
    if (!has_preferences(job->who))
        model->delta = NAN;
    polytope_free(widest);
    return ok;
}
