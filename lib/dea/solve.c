/* Group by group: the frontier, the scores, and each further analysis that is wanted. */
#include "core/log.h"
#include "core/memory.h"
#include "core/random.h"
#include "dea/analyses.h"

#include <inttypes.h>
#include <stdatomic.h>

struct keeper {
    struct dea_solution *solution;
    atomic_int without_weights;
};

/* An efficient unit is its own peer, even where others equal it. */
static void keep_score(void *context, int place, int unit, const struct rating *rating)
{
    struct keeper *keeper = context;
    struct dea_solution *solution = keeper->solution;
    const struct dea_options *options = solution->problem->options;
    size_t factors = (size_t)solution->problem->factor_count;
    size_t first_peer = (size_t)unit * (size_t)solution->peer_room;
    bool own_peer = rating->score.status == DEA_EFFICIENT && !options->super && !options->reference;

    (void)place;
    solution->scores[unit] = rating->score;
    if (rating->has_no_weights)
        keeper->without_weights++;
    if (rating->score.status == DEA_INFEASIBLE)
        return;
    if (own_peer)
        solution->scores[unit].peer_count = 1;
    for (int k = 0; k < solution->scores[unit].peer_count; k++) {
        solution->peers[first_peer + (size_t)k] = own_peer ? unit : rating->peers[k];
        solution->lambdas[first_peer + (size_t)k] = own_peer ? 1 : rating->lambdas[k];
    }
    if (solution->slacks && !own_peer)
        memcpy(solution->slacks + (size_t)unit * factors, rating->slacks, factors * sizeof(double));
    if (solution->weights)
        memcpy(solution->weights + (size_t)unit * (factors + 1), rating->weights,
               (factors + 1) * sizeof(double));
}

static void build_hull(const struct analysis *analysis, enum dea_rts rts, struct hull *hull)
{
    const struct dea_problem *problem = analysis->problem;
    struct sample sample = {problem, problem->netputs, analysis->group->references, rts};

    dea_build_hull(analysis->team, &sample, problem->options->super, hull);
    log_verbose("comparing with %d of %d units", hull->count, sample.units.count);
}

/* The group's efficiencies go to *first, and on by `stride` bytes for each unit of the input. */
static bool rate_into(const struct analysis *analysis, const struct hull *hull,
                      enum purpose purpose, double *first, size_t stride, struct error *error)
{
    const struct dea_units *subjects = &analysis->group->subjects;
    double *efficiencies = allocate((size_t)subjects->count, sizeof *efficiencies);
    bool ok = dea_survey_efficiency(analysis->team, (struct survey){hull, *subjects, purpose},
                                    efficiencies, error);

    for (int k = 0; k < subjects->count; k++)
        memcpy((char *)first + (size_t)subjects->at[k] * stride, &efficiencies[k], sizeof(double));
    free(efficiencies);
    return ok;
}

static bool analyse_scale(const struct analysis *analysis, struct error *error)
{
    struct dea_scale *scales = analysis->solution->scales;
    double *fields[] = {
        [DEA_CRS] = &scales->crs, [DEA_VRS] = &scales->vrs, [DEA_NIRS] = &scales->nirs};
    bool ok = true;

    for (enum dea_rts rts = DEA_CRS; ok && rts <= DEA_NIRS; rts++) {
        struct hull other = {0};

        if (rts != analysis->hull->rts)
            build_hull(analysis, rts, &other);
        ok = rate_into(analysis, other.count ? &other : analysis->hull, FOR_EFFICIENCY, fields[rts],
                       sizeof *scales, error);
        dea_hull_free(&other);
    }
    return ok;
}

static bool analyse_group(const struct analysis *analysis, const struct hull *earlier,
                          struct keeper *keeper, struct error *error)
{
    struct dea_solution *solution = analysis->solution;
    struct survey scores = {analysis->hull, analysis->group->subjects, FOR_SCORES,
                            .keep = keep_score, .context = keeper};

    return (!solution->scores || dea_survey(analysis->team, &scores, error)) &&
           (!solution->scales || analyse_scale(analysis, error)) &&
           (!solution->overall || rate_into(analysis, analysis->hull, FOR_COST, solution->overall,
                                            sizeof *solution->overall, error)) &&
           (!solution->cross || dea_analyse_cross(analysis, error)) &&
           (!solution->intervals || dea_analyse_bootstrap(analysis, error)) &&
           (!solution->changes || analysis->group->earlier < 0 ||
            dea_analyse_change(analysis, earlier, error));
}

static void *room_for(bool wanted, const struct dea_problem *problem, int each, size_t size)
{
    return wanted ? allocate((size_t)problem->unit_count * (size_t)each, size) : NULL;
}

static void begin_solution(const struct dea_problem *problem, struct dea_solution *solution)
{
    const struct dea_options *options = problem->options;
    const struct dea_wants *wants = &options->wants;
    int factors = problem->factor_count, peers = options->rts == DEA_FDH ? 1 : factors + 1;

    *solution = (struct dea_solution){
        .problem = problem,
        .scores = room_for(wants->scores, problem, 1, sizeof *solution->scores),
        .peer_room = peers,
        .peers = room_for(wants->scores, problem, peers, sizeof *solution->peers),
        .lambdas = room_for(wants->scores, problem, peers, sizeof *solution->lambdas),
        .slacks = room_for(wants->targets, problem, factors, sizeof *solution->slacks),
        .weights = room_for(wants->weights, problem, factors + 1, sizeof *solution->weights),
        .intervals = room_for(wants->intervals, problem, 1, sizeof *solution->intervals),
        .scales = room_for(wants->scale, problem, 1, sizeof *solution->scales),
        .overall = room_for(wants->cost, problem, 1, sizeof *solution->overall),
        .cross = room_for(wants->cross, problem, 1, sizeof *solution->cross),
        .changes = room_for(wants->malmquist, problem, 1, sizeof *solution->changes),
    };
    for (int unit = 0; solution->intervals && unit < problem->unit_count; unit++)
        solution->intervals[unit] = (struct dea_interval){NAN, NAN, NAN};
}

static void log_work(const struct team *team)
{
    struct work_done sum = {0};

    for (int k = 0; k < team->size; k++) {
        sum.programmes += team->solvers[k]->work.programmes;
        sum.pivots += team->solvers[k]->work.pivots;
        sum.rounds += team->solvers[k]->work.rounds;
        sum.priced += team->solvers[k]->work.priced;
        sum.handed_over += team->solvers[k]->work.handed_over;
    }
    log_verbose("fast engine: %" PRId64 " programmes, %" PRId64 " pivots, %" PRId64
                " rounds, %" PRId64 " columns priced; GLPK: %" PRId64 " programmes",
                sum.programmes, sum.pivots, sum.rounds, sum.priced, sum.handed_over);
}

static bool accept_weights(const struct dea_problem *problem, int lacking, struct error *error)
{
    const char *advice = problem->options->epsilon > 0
                             ? "lower --epsilon or leave it out, and loosen any --restrict"
                             : "loosen --restrict";

    if (lacking == problem->unit_count)
        return fail(error, STATUS_NO_ANSWER, "no unit has weights within the limits; %s", advice);
    if (lacking > 0)
        log_warning("%d of the units have no weights within the limits, and so no score; %s",
                    lacking, advice);
    return true;
}

bool dea_solve(const struct dea_problem *problem, const struct budget *budget,
               struct dea_solution *solution, struct error *error)
{
    struct team team = dea_team_new(budget->threads);
    struct keeper keeper = {solution, 0};
    struct hull hull = {0}, earlier = {0};
    bool ok = true;

    begin_solution(problem, solution);
    team.group_count = problem->group_count;
    for (int g = 0; ok && g < problem->group_count; g++) {
        struct analysis analysis = {
            &team, problem,  &problem->groups[g],
            &hull, solution, scramble((uint64_t)budget->seed) + (uint64_t)g};

        team.group = g;
        dea_hull_free(&earlier);
        earlier = hull;
        build_hull(&analysis, (enum dea_rts)problem->options->rts, &hull);
        ok = analyse_group(&analysis, &earlier, &keeper, error);
    }
    solution->unsolved = !ok;
    log_work(&team);
    dea_hull_free(&earlier);
    dea_hull_free(&hull);
    dea_team_free(&team);
    return ok && accept_weights(problem, keeper.without_weights, error);
}

void dea_solution_free(struct dea_solution *solution)
{
    free(solution->scores);
    free(solution->peers);
    free(solution->lambdas);
    free(solution->slacks);
    free(solution->weights);
    free(solution->intervals);
    free(solution->scales);
    free(solution->overall);
    free(solution->cross);
    free(solution->changes);
}

void dea_target(const struct dea_solution *solution, int unit, double *target)
{
    size_t first = (size_t)unit * (size_t)solution->peer_room;

    for (int i = 0; i < solution->problem->factor_count; i++) {
        double terms = 0;

        target[i] = 0;
        for (size_t k = first; k < first + (size_t)solution->scores[unit].peer_count; k++) {
            double term =
                solution->lambdas[k] * dea_netputs(solution->problem, solution->peers[k])[i];

            target[i] += term;
            terms += fabs(term);
        }
        target[i] = without_dust(target[i], terms);
    }
}
