/* Block principal pivoting with Murty's safeguard, after Júdice and Pires. It ends for every
 * P-matrix, and at once from a good guess; so sweeps come first, and an interior point method
 * where the pivoting makes slow headway. */
#include "blcp/run.h"
#include "core/integer.h"
#include "core/memory.h"

/* Block steps that may pass without a new least count of infeasible variables. */
#define PATIENCE 5

/* An interior point method takes about twice as many factorisations. */
#define FIRST_ITERATIONS 12

/* Murty's rule can take exponentially long. */
#define MOST_WORK 3e9
#define LEAST_ITERATIONS 50
#define MOST_ITERATIONS 100000

enum ending {
    SOLVED,
    SLOW,
    CYCLED,
    BROKEN
};

static enum blcp_state wanted_state(const struct blcp_run *run, const char *states, int i)
{
    if (states[i] != STATE_BETWEEN)
        return blcp_is_pushed(run, i) ? STATE_BETWEEN : (enum blcp_state)states[i];
    return run->z[i] < run->problem->lower[i]   ? STATE_LOWER
           : run->z[i] > run->problem->upper[i] ? STATE_UPPER
                                                : STATE_BETWEEN;
}

static int list_infeasible(const struct blcp_run *run, const char *states, char *wanted)
{
    int count = 0;

    for (int i = 0; i < run->problem->n; i++) {
        wanted[i] = (char)wanted_state(run, states, i);
        count += wanted[i] != states[i];
    }
    return count;
}

/* Changes the first so many infeasible variables. */
static void exchange(char *states, const char *wanted, int count, struct blcp_cycle *cycle)
{
    for (int i = 0; count > 0; i++) {
        if (wanted[i] == states[i])
            continue;
        blcp_cycle_toggle(cycle, 3 * (int64_t)i + states[i]);
        blcp_cycle_toggle(cycle, 3 * (int64_t)i + wanted[i]);
        states[i] = wanted[i];
        count--;
    }
}

/* A z that only rounding keeps out of its box needs no further factorisation. */
static bool solves_once_clamped(struct blcp_run *run, int infeasible)
{
    blcp_move_into_box(run);
    struct blcp_survey survey = blcp_survey(run);
    return survey.is_solution && (infeasible == 0 || survey.error <= 2 * BLCP_ROUNDING);
}

static enum ending pivot(struct blcp_run *run, char *states, char *wanted, bool persists)
{
    struct blcp_cycle cycle = {0};
    int least = run->problem->n + 1, idle = 0;
    double work = 0;

    for (int iteration = 1;; iteration++) {
        work += blcp_settle(run, states, true);
        if (isnan(work))
            return BROKEN;
        double objective = blcp_survey(run).objective;
        int infeasible = list_infeasible(run, states, wanted);
        if (solves_once_clamped(run, infeasible))
            return SOLVED;
        idle = infeasible < least ? 0 : idle + 1;
        least = (int)smaller(least, infeasible);
        int pivots = idle > PATIENCE ? 1 : infeasible;
        if (infeasible == 0 || !blcp_count(run, infeasible, pivots, objective))
            return SLOW;
        if (idle <= PATIENCE + 1)
            cycle = (struct blcp_cycle){0};
        exchange(states, wanted, pivots, &cycle);
        if (blcp_cycle_closed(&cycle))
            return CYCLED;
        bool spent =
            iteration >= LEAST_ITERATIONS && (work > MOST_WORK || iteration >= MOST_ITERATIONS);
        if (persists ? spent : iteration >= FIRST_ITERATIONS || idle == PATIENCE)
            return SLOW;
    }
}

static bool give_up(struct blcp_run *run, enum ending ending)
{
    if (ending == CYCLED)
        return blcp_give_up(run, BLCP_CYCLED,
                            "convex cycles, so M is neither positive definite nor a P-matrix");
    if (ending == BROKEN)
        return blcp_give_up(
            run, BLCP_UNSUITED,
            "convex cannot factor M: it is not positive definite, or fills in too much");
    return blcp_give_up(run, BLCP_UNSOLVED,
                        "convex finds no solution: M may be singular, or not a P-matrix");
}

bool blcp_convex(struct blcp_run *run)
{
    int negative = run->shape.negative_diagonal + 1;

    if (negative)
        return blcp_give_up(
            run, BLCP_UNSUITED,
            "convex needs a positive definite M or a P-matrix, but entry (%d, %d) is negative",
            negative, negative);
    /* A zero on the diagonal gives sweeps no hold, and makes most sets of states singular. */
    bool may_be_definite = !run->shape.has_zero_diagonal;
    if (may_be_definite && blcp_relax(run, true))
        return true;
    if (run->stopped)
        return false;
    char *states = blcp_states(run), *wanted = allocate((size_t)run->problem->n, 1);
    enum ending ending = may_be_definite ? pivot(run, states, wanted, false) : SLOW;
    if (ending == SLOW && !run->stopped && blcp_interior(run, states))
        ending = SOLVED;
    if (ending == SLOW && !run->stopped)
        ending = pivot(run, states, wanted, true);
    free(states);
    free(wanted);
    return ending == SOLVED || give_up(run, ending);
}
