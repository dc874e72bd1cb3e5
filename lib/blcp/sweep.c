/* Successive over-relaxation with projection, which finds its own factor ω. */
#include "blcp/rows.h"
#include "core/log.h"
#include "core/memory.h"

/* An iteration is a round of at least so many sweeps, after which their rate is judged. */
#define ROUND_SWEEPS 12

/* Steps this small beside z are near the rounding error that over-relaxation stirs up. */
#define SETTLED 1e-14
#define NOISE 1e-12

/* Up to this order a factorisation is cheap, and gives the last digit right. */
#define CHEAP_FACTOR_ORDER 500

/* Sweeps before it is worth asking what a factorisation would cost, and before giving up. */
#define TRIAL_SWEEPS 150
#define MOST_SWEEPS 30000

/* Sweeps on end at a rate that could not finish within those, as when z drifts off for ever. */
#define HOPELESS_SWEEPS 2000

/* Pivoting from a rough guess takes about so many factorisations, and a sweep as long as so many of
 * their operations for each entry. */
#define FACTORISATIONS 12
#define FLOPS_PER_SWEPT_ENTRY 2

/* Hageman and Young: ω is near enough while the rate is at most (ω - 1) to this power. */
#define NEAR_ENOUGH 0.7

#define MOST_OMEGA 1.999

/* Beyond this factor sweeps need some hundreds of rounds, and multigrid is worth building. */
#define SLOW_OMEGA 1.9
#define LEAST_MULTIGRID_ORDER 20000

/* For unsymmetric M, steps this large beside z are no slow creep that over-relaxing would speed. */
#define WILD_STEP 0.3

/* Steps that grow so far, or make no record for so many rounds, are not converging. */
#define DIVERGED 1e6
#define PATIENCE 8
#define RECORD 0.95
/* After that ω goes back to twice its distance from 2, and by this much more. */
#define RETREAT 0.25
/* Sweeps that shrink the steps faster than this need no over-relaxation. */
#define FAST_RATE 0.5
/* Smoothing ends at the last bits, or when a step is more than this share of the one before. */
#define LAST_BITS 0x1p-51
#define SMOOTHING_RATE 0.98

struct sweeper {
    struct blcp_run *run;
    struct blcp_rows *rows;
    double omega, most_omega;
    int sweeps, last_hopeful;
    double least_length;
    int idle;     /* rounds since that length */
    double *best; /* z at that length, for unsymmetric M */
    double cost;  /* of pivoting, in sweeps; or 0 */
    bool tried_multigrid;
};

static struct blcp_steps sweep(struct sweeper *sweeper, double omega)
{
    sweeper->sweeps++;
    return blcp_rows_sweep(sweeper->rows, omega);
}

/* Returns the rate at which the steps shrank in the round's second half. */
static double sweep_round(struct sweeper *sweeper, struct blcp_steps *steps)
{
    int half = (int)fmax(ROUND_SWEEPS / 2.0, 0.5 / (2 - sweeper->omega));
    double midway = 1;

    for (int k = 1; k <= 2 * half; k++) {
        *steps = sweep(sweeper, sweeper->omega);
        if (k == half)
            midway = steps->length;
        if (steps->largest <= SETTLED || !isfinite(steps->length))
            return 0;
    }
    return pow(steps->length / midway, 1.0 / half);
}

/* Plain sweeps smooth away what over-relaxation left. */
static void smooth(struct sweeper *sweeper)
{
    double last = INFINITY;

    for (int k = 0; k < 4 * ROUND_SWEEPS; k++) {
        struct blcp_steps steps = sweep(sweeper, 1);

        if (steps.largest <= LAST_BITS || !(steps.length < SMOOTHING_RATE * last))
            break;
        last = steps.length;
    }
}

/* Young's theory turns the rate at one ω into the best ω. While the set at the bounds still changes
 * the rate is too gloomy, so ω goes at most half way to 2. */
static void raise_omega(struct sweeper *sweeper, double rate)
{
    double omega = sweeper->omega;

    if (rate < FAST_RATE || rate >= 1 || rate <= pow(omega - 1, NEAR_ENOUGH))
        return;
    double jacobi = (rate + omega - 1) / (omega * sqrt(rate));
    double best = 2 / (1 + sqrt(fmax(0, 1 - jacobi * jacobi)));
    sweeper->omega = fmin(fmin(best, 1 + omega / 2), sweeper->most_omega);
}

/* For unsymmetric M the steps may grow: then back to the best point, with a smaller ω if there is
 * one. False when that does not help. */
static bool keep_converging(struct sweeper *sweeper, double length)
{
    struct blcp_run *run = sweeper->run;
    size_t bytes = (size_t)run->problem->n * sizeof *run->z;

    if (length < sweeper->least_length * (sweeper->best ? RECORD : 1)) {
        sweeper->least_length = length;
        sweeper->idle = 0;
        if (sweeper->best)
            memcpy(sweeper->best, run->z, bytes);
        return true;
    }
    sweeper->idle++;
    if (length < DIVERGED * sweeper->least_length && (!sweeper->best || sweeper->idle < PATIENCE))
        return true;
    for (int i = 0; i < run->problem->n; i++)
        run->z[i] = sweeper->best ? sweeper->best[i] : blcp_clamp(run->problem, i, 0);
    if (!sweeper->best || sweeper->omega == 1)
        return false;
    sweeper->omega = sweeper->most_omega = fmax(1, 2 * sweeper->omega - (2 + RETREAT));
    sweeper->idle = 0;
    return true;
}

static double cost_of_pivoting(struct blcp_run *run, const char *states, bool definite)
{
    struct blcp_system system = blcp_system_of(run, states, definite);
    double entries = (double)sparse_count(&run->problem->matrix) + run->problem->n;
    double sweeps = FACTORISATIONS * system.flops / (FLOPS_PER_SWEPT_ENTRY * entries);

    log_verbose("a factorisation would take %.2g operations", system.flops);
    blcp_system_free(&system);
    return 1 + sweeps;
}

/* Sweeping for as long as pivoting would take costs at most twice the better choice. */
static bool is_worth_going_on(struct sweeper *sweeper, const char *states, bool definite,
                              double sweeps_to_go)
{
    if (sweeps_to_go < MOST_SWEEPS)
        sweeper->last_hopeful = sweeper->sweeps;
    if (sweeper->sweeps >= MOST_SWEEPS || sweeper->sweeps > sweeper->last_hopeful + HOPELESS_SWEEPS)
        return false;
    if (!definite)
        return true;
    if (sweeper->run->problem->n <= CHEAP_FACTOR_ORDER)
        return false;
    if (sweeper->sweeps < TRIAL_SWEEPS || sweeps_to_go < sweeper->sweeps)
        return true;
    if (sweeper->cost == 0)
        sweeper->cost = cost_of_pivoting(sweeper->run, states, definite);
    return sweeper->sweeps < sweeper->cost;
}

/* Once, when sweeps have shown themselves slow. */
static bool wants_multigrid(struct sweeper *sweeper, bool definite)
{
    bool wants = definite && !sweeper->best && !sweeper->tried_multigrid &&
                 sweeper->omega > SLOW_OMEGA && sweeper->run->problem->n >= LEAST_MULTIGRID_ORDER;

    sweeper->tried_multigrid |= wants;
    return wants;
}

static int update_states(const struct blcp_run *run, char *states)
{
    int changes = 0;

    for (int i = 0; i < run->problem->n; i++) {
        char state = (char)blcp_state_at(run->problem, i, run->z[i]);

        changes += state != states[i];
        states[i] = state;
    }
    return changes;
}

static bool sweep_on(struct sweeper *sweeper, char *states, bool definite)
{
    struct blcp_run *run = sweeper->run;

    for (;;) {
        struct blcp_survey before = run->traced ? blcp_survey(run) : (struct blcp_survey){1};
        struct blcp_steps steps = {0};
        double rate = sweep_round(sweeper, &steps);
        bool settled = steps.largest <= (rate < 1 ? SETTLED : NOISE) && isfinite(steps.length);

        if (settled)
            smooth(sweeper);
        if (!blcp_count(run, before.infeasible, update_states(run, states), before.objective))
            return false;
        log_verbose("%d sweeps: relaxation %.4f, step %.1e, rate %.4f", sweeper->sweeps,
                    sweeper->omega, steps.largest, rate);
        if (settled)
            return (run->problem->n <= CHEAP_FACTOR_ORDER && blcp_polish(run, states, definite)) ||
                   blcp_survey(run).is_solution;
        double to_go = rate < 1 ? log(SETTLED / steps.largest) / log(rate) : INFINITY;
        if (!keep_converging(sweeper, steps.length) ||
            !is_worth_going_on(sweeper, states, definite, to_go))
            return false;
        if (!sweeper->best || steps.largest < WILD_STEP)
            raise_omega(sweeper, rate);
        if (wants_multigrid(sweeper, definite) && blcp_penalise(run))
            sweeper->omega = 1;
    }
}

bool blcp_relax(struct blcp_run *run, bool definite)
{
    struct blcp_survey first = run->problem->start ? blcp_survey(run) : (struct blcp_survey){0};

    if (first.is_solution && first.error <= NOISE)
        return true;
    struct sweeper sweeper = {run, blcp_rows_of(run), .omega = 1, .most_omega = MOST_OMEGA,
                              .least_length = INFINITY};
    char *states = blcp_states(run);

    if (!blcp_is_symmetric(run))
        sweeper.best = duplicate(run->z, (size_t)run->problem->n, sizeof *run->z);
    bool solved = sweep_on(&sweeper, states, definite);
    blcp_rows_free(sweeper.rows);
    free(sweeper.best);
    free(states);
    return solved;
}

bool blcp_sweep(struct blcp_run *run)
{
    if (blcp_relax(run, false))
        return true;
    char *states = blcp_states(run);
    bool solved = !run->stopped && blcp_is_symmetric(run) && blcp_polish(run, states, true);

    free(states);
    return solved ||
           blcp_give_up(
               run, BLCP_UNSOLVED,
               "sweep does not settle, as it may not unless M is symmetric and the bounds finite");
}
