#include "dea/survey.h"

#include "core/integer.h"

#include "core/parallel.h"

#include <stdatomic.h>

/* GLPK takes so long over a unit that a few make a task. */
#define UNITS_PER_TASK(engine) ((engine) == DEA_FAST ? 64 : 4)

static const char *const stages[] = {[FOR_SCORES] = "scoring unit",
                                     [FOR_EFFICIENCY] = "rating unit",
                                     [FOR_COST] = "costing unit",
                                     [FOR_CROSS] = "weights of unit",
                                     [FOR_FRONTIER] = "frontier search, unit"};

struct visit {
    const struct team *team;
    const struct survey *survey;
    unit_task *task;
    void *context;
    struct neighbours *neighbours;
    atomic_int first_failure;
};

void dea_survey_goal(const struct survey *survey, int unit, struct goal *goal)
{
    const struct dea_problem *problem = survey->hull->problem;
    size_t offset = (size_t)unit * (size_t)problem->factor_count;

    dea_goal_for(survey->hull, survey_point(survey, unit), survey->purpose, goal);
    if (survey->purpose == FOR_FRONTIER)
        goal->left_out = unit;
    else if (problem->options->super)
        goal->left_out = problem->twins[unit];
    if (survey->purpose == FOR_COST)
        dea_goal_set_prices(goal, problem->prices + offset);
}

static bool visit_unit(const struct visit *visit, struct solver *solver, int place)
{
    const struct survey *survey = visit->survey;
    int unit = survey->units.at[place];
    struct goal goal;
    struct start start;

    if (!survey->whole &&
        !dea_in_shard(survey->hull->problem, survey->owners ? survey->owners[place] : unit))
        return true;
    dea_survey_goal(survey, unit, &goal);
    if (visit->neighbours)
        start = dea_neighbours_start(visit->neighbours, place);
    return visit->task(visit->context, solver, place, &goal, visit->neighbours ? &start : NULL);
}

static void visit_units(void *context, size_t task, int worker)
{
    struct visit *visit = context;
    const struct survey *survey = visit->survey;
    const int *route = visit->neighbours ? dea_neighbours_route(visit->neighbours) : NULL;
    int size = UNITS_PER_TASK(survey->hull->problem->options->engine);
    int first = (int)task * size, end = (int)smaller(first + size, survey->units.count);

    for (int k = first; k < end; k++) {
        int place = route ? route[k] : k, known = visit->first_failure;

        if (place < known && !visit_unit(visit, visit->team->solvers[worker], place))
            while (place < known &&
                   !atomic_compare_exchange_weak(&visit->first_failure, &known, place))
                continue;
    }
    dea_show_progress(visit->team, worker, stages[survey->purpose], survey->before + end,
                      survey->before + survey->units.count + survey->after);
}

int dea_visit(const struct team *team, const struct survey *survey, unit_task *task, void *context)
{
    int count = survey->units.count, size = UNITS_PER_TASK(survey->hull->problem->options->engine);
    struct visit visit = {team, survey, task, context, dea_neighbours_new(team, survey), count};

    parallel_for(team->size, (size_t)divide_up(count, size), visit_units, &visit);
    dea_neighbours_free(visit.neighbours);
    return visit.first_failure < count ? visit.first_failure : -1;
}

struct rater {
    const struct survey *survey;
    double totals[DEA_MAX_FACTORS]; /* of all the units' netputs */
};

static bool choose_weights(const struct rater *rater, struct solver *solver,
                           const struct goal *goal, struct rating *rating)
{
    int others = rater->survey->units.count - 1;
    double mean[DEA_MAX_FACTORS];

    if (others == 0 || goal->stands_still || rating->score.status == DEA_INFEASIBLE)
        return true;
    for (int i = 0; i < goal->hull->factors; i++)
        mean[i] = without_dust(rater->totals[i] - goal->point[i], goal->point[i]) / others;
    return dea_choose_weights(solver, mean, rating);
}

static bool rate_unit(void *context, struct solver *solver, int place, struct goal *goal,
                      const struct start *start)
{
    const struct rater *rater = context;
    const struct survey *survey = rater->survey;
    struct rating rating;

    if (!dea_rate(solver, goal, start, &rating) ||
        (survey->purpose == FOR_CROSS && !choose_weights(rater, solver, goal, &rating)))
        return false;
    survey->keep(survey->context, place, survey->units.at[place], &rating);
    return true;
}

bool dea_survey(const struct team *team, const struct survey *survey, struct error *error)
{
    const struct dea_problem *problem = survey->hull->problem;
    struct rater rater = {survey};
    char digits[NUMBER_TEXT_SIZE];

    for (int k = 0; survey->purpose == FOR_CROSS && k < survey->units.count; k++)
        for (int i = 0; i < problem->factor_count; i++)
            rater.totals[i] += dea_netputs(problem, survey->units.at[k])[i];
    int failure = dea_visit(team, survey, rate_unit, &rater);
    return failure < 0 ||
           fail(error, STATUS_NO_ANSWER,
                "unit %.60s: no score could be proved right; round figures that differ only in "
                "their last digits, and look for any that are out of all proportion",
                dea_unit_name(problem, survey->units.at[failure], digits));
}

static void keep_efficiency(void *context, int place, int unit, const struct rating *rating)
{
    (void)unit;
    ((double *)context)[place] = rating->score.efficiency;
}

bool dea_survey_efficiency(const struct team *team, struct survey survey, double *efficiencies,
                           struct error *error)
{
    for (int place = 0; place < survey.units.count; place++)
        efficiencies[place] = NAN;
    survey.keep = keep_efficiency;
    survey.context = efficiencies;
    return dea_survey(team, &survey, error);
}
