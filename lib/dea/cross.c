/* Cross-efficiency: each unit's mean rating under the weights of all. A unit's optimal weights are
 * seldom unique, so Doyle and Green's secondary goal chooses among them. */
#include "core/memory.h"
#include "core/parallel.h"
#include "dea/analyses.h"

#include <float.h>

#define RATERS_AT_ONCE 256

static void add_negated(struct programme *programme, const double *entries, int length)
{
    struct own_column *column = programme_add(programme);

    for (int row = 0; row < length; row++)
        column->entries[row] = -entries[row];
}

/* The optimal weights are those that price each column of the answer at exactly 0, which is what
 * its negation adds. Among them, the others' virtual input is 1 and their virtual output is made
 * greatest, or least. */
bool dea_choose_weights(struct solver *solver, const double *others, struct rating *rating)
{
    struct programme *programme = &solver->programme;
    const struct answer *answer = &solver->answer;
    const struct hull *hull = programme->hull;
    double sense = hull->problem->options->cross_goal == DEA_BENEVOLENT ? 1 : -1;
    double *normal = programme->columns[programme->free_column].entries;

    for (int c = 0, count = programme->column_count; c < count; c++)
        if (answer->values[c] > 0 && c != programme->free_column)
            add_negated(programme, programme->columns[c].entries, programme->rows);
    for (int k = 0; k < answer->member_count; k++)
        add_negated(programme, hull_point(hull, answer->members[k]), hull->rows);
    for (int row = 0; row < hull->rows; row++) {
        bool output = row < hull->factors && hull->problem->factors[row].kind == DEA_OUTPUT;
        double amount = row < hull->factors ? others[row] : 1;

        normal[row] = output ? 0 : -amount;
        programme->rhs[row] = output ? sense * amount : 0;
        programme->sizes[row] = greater(programme->sizes[row], fabs(amount));
    }
    enum outcome outcome = dea_solve_programme(solver, NULL);
    /* Otherwise no optimal weights give the others any input, and the first will do. */
    if (outcome == OUTCOME_OPTIMAL)
        dea_read_weights(programme, answer, rating->weights);
    return outcome != OUTCOME_FAILED;
}

struct jury {
    const struct analysis *analysis;
    size_t seats;    /* the raters, rounded up; an empty seat has no weights */
    double *weights; /* by factor, then by rater; the constant is last */
    double *own;
    int rater_count; /* those that have weights */
};

static void keep_weights(void *context, int place, int unit, const struct rating *rating)
{
    struct jury *jury = context;
    int factors = jury->analysis->problem->factor_count;

    (void)unit;
    jury->own[place] = rating->score.efficiency;
    for (int i = 0; rating->score.status != DEA_INFEASIBLE && i <= factors; i++)
        jury->weights[(size_t)i * jury->seats + (size_t)place] = rating->weights[i];
}

/* Weights that give a unit no input give it no output either, and rate it 0. */
VECTORISED static double mean_rating(const struct jury *jury, const double *point, size_t self)
{
    const struct dea_problem *problem = jury->analysis->problem;
    double sums[RATERS_AT_ONCE] = {0}, sum = jury->own[self];

    for (size_t first = 0; first < jury->seats; first += RATERS_AT_ONCE) {
        double inputs[RATERS_AT_ONCE] = {0}, outputs[RATERS_AT_ONCE] = {0};

        for (int i = 0; i <= problem->factor_count; i++) {
            const double *weights = jury->weights + (size_t)i * jury->seats + first;
            double amount = i < problem->factor_count ? point[i] : 1;
            double *side = amount < 0 ? outputs : inputs;

            for (int k = 0; k < RATERS_AT_ONCE; k++)
                side[k] += weights[k] * fabs(amount);
        }
        if (self - first < RATERS_AT_ONCE)
            outputs[self - first] = 0;
        for (int k = 0; k < RATERS_AT_ONCE; k++)
            sums[k] += outputs[k] / (greater(inputs[k], outputs[k]) + DBL_MIN);
    }
    for (int k = 0; k < RATERS_AT_ONCE; k++)
        sum += sums[k];
    return sum / jury->rater_count;
}

static void judge(void *context, size_t place, int worker)
{
    const struct jury *jury = context;
    const struct analysis *analysis = jury->analysis;
    int unit = analysis->group->subjects.at[place];

    dea_show_progress(analysis->team, worker, "cross-rating unit", (int)place + 1,
                      analysis->group->subjects.count);
    if (!dea_in_shard(analysis->problem, unit))
        return;
    double mean = mean_rating(jury, dea_netputs(analysis->problem, unit), place);
    analysis->solution->cross[unit] = fabs(mean - 1) <= SCORE_TOLERANCE ? 1 : mean;
}

bool dea_analyse_cross(const struct analysis *analysis, struct error *error)
{
    size_t count = (size_t)analysis->group->subjects.count;
    struct jury jury = {analysis, (count + RATERS_AT_ONCE - 1) / RATERS_AT_ONCE * RATERS_AT_ONCE};
    struct survey survey = {analysis->hull, analysis->group->subjects, FOR_CROSS,
                            .whole = true,  .keep = keep_weights,      .context = &jury};

    jury.weights =
        allocate(jury.seats * (size_t)(analysis->problem->factor_count + 1), sizeof(double));
    jury.own = allocate(count, sizeof *jury.own);
    bool ok = dea_survey(analysis->team, &survey, error);
    for (size_t k = 0; k < count; k++)
        jury.rater_count += !isnan(jury.own[k]);
    if (ok)
        parallel_for(analysis->team->size, count, judge, &jury);
    free(jury.weights);
    free(jury.own);
    return ok;
}
