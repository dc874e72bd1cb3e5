/* The checks must refuse wrong answers, and the search's short cuts must lose nothing. */
#include "../unit.h"
#include "cases.h"
#include "dea/check.h"
#include "dea/frontier.h"

static struct units units;

struct bench {
    struct run *run;
    struct team team;
    struct solver *solver;
    struct hull hull; /* of all the units, so that it is large enough for bounds */
    struct goal goal;
    struct rating rating;
};

static void set_up(struct bench *bench, enum dea_rts rts, enum dea_model model, uint64_t seed)
{
    struct random random = random_start(seed, 0);
    struct dea_options options = default_options();
    struct spread spread;

    do
        random_units(&random, SMOOTH, CASE_MAX_UNITS, &units);
    while (units.inputs < 2 || units.factors > 5);
    options.rts = (int)rts;
    options.model = (int)model;
    bench->run = run_units(&units, options, 1);
    bench->team = dea_team_new(1);
    bench->solver = bench->team.solvers[0];
    const struct dea_problem *problem = &bench->run->problem;
    struct sample sample = {problem, problem->netputs, problem->groups[0].references, rts};
    dea_measure_spread(&sample, &spread);
    dea_hull_of(&sample, &spread, &bench->hull);
    bench->hull.ledger = dea_ledger_new(&bench->hull);
}

static void tear_down(struct bench *bench)
{
    dea_hull_free(&bench->hull);
    dea_team_free(&bench->team);
    run_free(bench->run);
}

/* Whether the unit, rated without `left_out`, is inefficient. */
static bool rate(struct bench *bench, int unit, int left_out)
{
    dea_goal_for(&bench->hull, dea_netputs(&bench->run->problem, unit), FOR_SCORES, &bench->goal);
    bench->goal.left_out = left_out;
    return CHECK(dea_rate(bench->solver, &bench->goal, NULL, &bench->rating)) &&
           bench->rating.score.status == DEA_INEFFICIENT;
}

/* The best answer without one peer is feasible and has no gap: only that peer refutes it. */
static void an_overlooked_member_is_found(void)
{
    for (enum dea_rts rts = DEA_CRS; rts <= DEA_FDH; rts++) {
        struct bench bench;
        int refuted = 0;

        set_up(&bench, rts, rts % 2 ? DEA_RADIAL : DEA_SBM, rts);
        CHECK(rts == DEA_FDH || bench.hull.normals);
        for (int unit = 0; unit < units.count; unit++) {
            if (!rate(&bench, unit, -1))
                continue;
            double best = bench.rating.value;
            if (!rate(&bench, unit, bench.rating.peers[0]) || bench.rating.value < best + 1e-5)
                continue;
            bench.goal.left_out = bench.solver->programme.left_out = -1;
            CHECK(rts == DEA_FDH
                      ? !dea_no_member_beats(&bench.goal, &bench.rating)
                      : !dea_is_optimal(&bench.solver->programme, &bench.solver->answer));
            CHECK(rts != DEA_FDH || !dea_no_member_beats(&bench.goal, NULL));
            refuted++;
        }
        CHECK(refuted > 200);
        tear_down(&bench);
    }
}

static bool spoils(struct solver *solver, double *number, double wrong)
{
    double right = *number;

    *number = wrong;
    bool refused = !dea_is_optimal(&solver->programme, &solver->answer);
    *number = right;
    return refused && dea_is_optimal(&solver->programme, &solver->answer);
}

static void a_wrong_number_is_refused(void)
{
    struct bench bench;

    set_up(&bench, DEA_VRS, DEA_RADIAL, 11);
    for (int unit = 0; unit < 100; unit++) {
        struct answer *answer = &bench.solver->answer;

        if (!rate(&bench, unit, -1))
            continue;
        double *step = &answer->values[bench.solver->programme.free_column];
        double *constant = &answer->duals[0][units.factors];
        CHECK(spoils(bench.solver, step, *step + 1e-6));
        CHECK(spoils(bench.solver, step, NAN));
        CHECK(spoils(bench.solver, &answer->lambdas[0], answer->lambdas[0] + 1e-6));
        CHECK(spoils(bench.solver, constant, *constant - 1e-5 * (1 + fabs(*constant))));
        CHECK(spoils(bench.solver, &answer->duals[1][0], NAN));
        bench.rating.value += 1e-5;
        CHECK(!dea_peers_attain(&bench.goal, &bench.rating));
        bench.rating.value -= 1e-5;
        CHECK(dea_peers_attain(&bench.goal, &bench.rating));
        bench.goal.left_out = bench.rating.peers[0];
        CHECK(!dea_peers_attain(&bench.goal, &bench.rating));
    }
    tear_down(&bench);
}

/* The second unit is its own peer at a score of 1, but the first uses less of x2. */
static void a_second_stage_that_stops_short_is_refused(void)
{
    struct run *run;
    struct team team = dea_team_new(1);
    struct solver *solver = team.solvers[0];
    struct hull hull;
    struct goal goal;

    units = (struct units){TIED, 2, 2, 3, {{1, 1, 1}, {1, 2, 1}}};
    run = run_units(&units, default_options(), 1);
    struct sample sample = {&run->problem, run->problem.netputs, run->problem.groups[0].references};
    dea_build_hull(&team, &sample, true, &hull);
    dea_goal_for(&hull, dea_netputs(&run->problem, 1), FOR_SCORES, &goal);
    goal.left_out = 0;
    dea_formulate(&goal, &solver->programme);
    CHECK(dea_solve_programme(solver, NULL) == OUTCOME_OPTIMAL);
    CHECK_NEAR(programme_objective(&solver->programme, &solver->answer), 1, 1e-12);
    solver->programme.left_out = -1;
    solver->answer.duals[0][0] = solver->answer.duals[0][2] = -1;
    solver->answer.duals[0][1] = 0;
    CHECK(!dea_is_optimal(&solver->programme, &solver->answer));
    solver->programme.levels = 1;
    CHECK(dea_is_optimal(&solver->programme, &solver->answer));
    dea_hull_free(&hull);
    dea_team_free(&team);
    run_free(run);
}

/* With its sieve blinded, the fast engine stops too soon; the score must be right all the same. */
static void glpk_takes_over_when_the_fast_engine_errs(void)
{
    struct bench bench;

    set_up(&bench, DEA_VRS, DEA_RADIAL, 12);
    bench.hull.sieve->patch_count = 0;
    for (int unit = 0; unit < 20; unit++) {
        rate(&bench, unit, -1);
        CHECK_NEAR(bench.rating.score.efficiency, bench.run->solution.scores[unit].efficiency,
                   1e-9);
    }
    CHECK(bench.solver->work.handed_over >= 15);
    tear_down(&bench);
}

/* With bounds on the patches, the fast engine never needs that help. */
static void the_sieve_loses_no_member(void)
{
    for (enum dea_rts rts = DEA_CRS; rts < DEA_FDH; rts++) {
        struct bench bench;

        set_up(&bench, rts, DEA_RADIAL, 20 + rts);
        for (int unit = 0; unit < units.count; unit++) {
            rate(&bench, unit, -1);
            CHECK_NEAR(bench.rating.score.efficiency, bench.run->solution.scores[unit].efficiency,
                       1e-9);
        }
        CHECK(bench.solver->work.handed_over == 0);
        tear_down(&bench);
    }
}

int main(void)
{
    RUN(an_overlooked_member_is_found);
    RUN(a_wrong_number_is_refused);
    RUN(a_second_stage_that_stops_short_is_refused);
    RUN(glpk_takes_over_when_the_fast_engine_errs);
    RUN(the_sieve_loses_no_member);
    return finish();
}
