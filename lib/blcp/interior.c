/* Mehrotra's predictor and corrector, to find the states where pivoting is slow: for M that is
 * ill-conditioned, or only positive semi-definite. It splits w into a force from each finite bound,
 * and drives every product of a force and its slack to 0 together. */
#include "blcp/run.h"
#include "core/memory.h"

#define MOST_ITERATIONS 80

/* The share of the way to the boundary that a step takes, and the least step that is progress. */
#define BOLDNESS 0.995
#define LEAST_STEP 1e-7

/* The mean product falls so far before the first try at the exact solution, between tries, and in
 * all. */
#define FIRST_TRY 1e-13
#define NEXT_TRY 1e-4
#define LAST_TRY 1e-34

/* A start that is too near the bounds shows in short steps. Then it begins again, further out; not
 * at once, since where the solutions are unbounded it would end far out too. */
#define FIRST_DISTANCE 1e2
#define NEXT_DISTANCE 1e4
#define STARTS 3
#define SHORT_STEP 0.2
#define MOST_SHORT_STEPS 5

/* Added to the diagonal: usually, where it has zeros, and after a failure. */
#define LEAST_SHIFT 1e-15
#define SINGULAR_SHIFT 1e-11
#define MOST_SHIFT 1e-8

struct side {
    int member;
    double sign; /* 1 for a lower bound, -1 for an upper */
    double slack, force;
    double slack_step, force_step;
    double aim; /* for the change in their product */
};

struct interior {
    struct blcp_run *run;
    struct blcp_system system;
    struct side *sides;
    int side_count;
    double *step, *stiffness; /* by member */
};

/* Well inside, with all products equal, at a distance that suits the scale of each variable. */
static void start(struct interior *interior, double distance)
{
    struct blcp_run *run = interior->run;
    const struct blcp_problem *problem = run->problem;
    const struct blcp_system *system = &interior->system;
    double scale = 0;

    for (int i = 0; i < problem->n; i++)
        run->z[i] = blcp_clamp(problem, i, 0);
    blcp_survey(run);
    for (int k = 0; k < system->matrix.n; k++)
        scale = fmax(scale, fabs(run->w[system->members[k]]) / sqrt(system->magnitudes[k]));
    scale = distance * (scale > 0 ? scale : 1);
    interior->side_count = 0;
    for (int k = 0; k < system->matrix.n; k++) {
        int i = system->members[k];
        double lower = problem->lower[i], upper = problem->upper[i];
        double room = fmin(scale / sqrt(system->magnitudes[k]), (upper - lower) / 2);

        run->z[i] = fmin(fmax(run->z[i], lower + room), upper - room);
        for (int sign = -1; sign <= 1; sign += 2) {
            double slack = fmax(room, sign > 0 ? run->z[i] - lower : upper - run->z[i]);

            if (isfinite(slack))
                interior->sides[interior->side_count++] =
                    (struct side){k, sign, slack, scale * scale / slack};
        }
    }
}

static double mean_product(const struct interior *interior, double length)
{
    double sum = 0;

    for (const struct side *at = interior->sides; at < interior->sides + interior->side_count; at++)
        sum += (at->slack + length * at->slack_step) * (at->force + length * at->force_step);
    return sum / interior->side_count;
}

static bool factor(struct interior *interior)
{
    double shift = interior->run->shape.has_zero_diagonal ? SINGULAR_SHIFT : LEAST_SHIFT;

    memset(interior->stiffness, 0, (size_t)interior->system.matrix.n * sizeof(double));
    for (const struct side *at = interior->sides; at < interior->sides + interior->side_count; at++)
        interior->stiffness[at->member] += at->force / at->slack;
    return blcp_system_factor(&interior->system, interior->stiffness, shift) ||
           blcp_system_factor(&interior->system, interior->stiffness, MOST_SHIFT);
}

/* Newton's step towards the sides' aims. Returns how much of it keeps all of them positive. */
static double find_step(struct interior *interior)
{
    struct side *end = interior->sides + interior->side_count;
    double length = 1 / BOLDNESS;

    for (int k = 0; k < interior->system.matrix.n; k++)
        interior->step[k] = -interior->run->w[interior->system.members[k]];
    for (struct side *at = interior->sides; at < end; at++)
        interior->step[at->member] += at->sign * (at->force + at->aim / at->slack);
    blcp_system_solve(&interior->system, interior->step);
    for (struct side *at = interior->sides; at < end; at++) {
        at->slack_step = at->sign * interior->step[at->member];
        at->force_step = (at->aim - at->force * at->slack_step) / at->slack;
        if (at->slack + length * at->slack_step < 0)
            length = -at->slack / at->slack_step;
        if (at->force + length * at->force_step < 0)
            length = -at->force / at->force_step;
    }
    return BOLDNESS * length;
}

static double predict_and_correct(struct interior *interior)
{
    struct side *end = interior->sides + interior->side_count;
    double mean = mean_product(interior, 0);

    for (struct side *at = interior->sides; at < end; at++)
        at->aim = -at->slack * at->force;
    double reach = find_step(interior), share = fmin(1, mean_product(interior, reach) / mean);
    for (struct side *at = interior->sides; at < end; at++)
        at->aim += share * share * share * mean - reach * at->slack_step * at->force_step;
    return find_step(interior);
}

/* Tapia's indicator: a bound holds if its slack shrinks faster than its force. Returns how many
 * states that changes. */
static int advance(struct interior *interior, double length, char *states)
{
    const struct side *end = interior->sides + interior->side_count;
    struct side *at = interior->sides;
    int changes = 0;

    for (int k = 0; k < interior->system.matrix.n; k++) {
        int i = interior->system.members[k];
        char state = STATE_BETWEEN;

        for (; at < end && at->member == k; at++) {
            if (at->slack_step / at->slack < at->force_step / at->force)
                state = at->sign > 0 ? STATE_LOWER : STATE_UPPER;
            at->slack += length * at->slack_step;
            at->force += length * at->force_step;
        }
        interior->run->z[i] += length * interior->step[k];
        changes += state != states[i];
        states[i] = state;
    }
    return changes;
}

static bool follow_centre(struct interior *interior, char *states, int short_steps)
{
    struct blcp_run *run = interior->run;
    double first = mean_product(interior, 0), next_try = FIRST_TRY;

    for (int iteration = 0; iteration < MOST_ITERATIONS && factor(interior); iteration++) {
        struct blcp_survey survey = blcp_survey(run);
        double length = predict_and_correct(interior);

        if (length < SHORT_STEP && short_steps-- == 0)
            return false;
        if (!(length >= LEAST_STEP) || !isfinite(mean_product(interior, length)))
            break;
        if (!blcp_count(run, survey.infeasible, advance(interior, length, states),
                        survey.objective))
            return false;
        double fall = mean_product(interior, 0) / first;
        if (fall <= LAST_TRY)
            break;
        if (fall <= next_try && blcp_polish(run, states, true))
            return true;
        next_try = fall <= next_try ? NEXT_TRY * fall : next_try;
    }
    return blcp_polish(run, states, true);
}

bool blcp_interior(struct blcp_run *run, char *states)
{
    size_t n = (size_t)run->problem->n;

    for (size_t i = 0; i < n; i++)
        states[i] = run->problem->lower[i] < run->problem->upper[i] ? STATE_BETWEEN : STATE_LOWER;
    struct interior interior = {
        run, blcp_system_of(run, states, true), allocate(2 * n, sizeof(struct side)),
        0,   allocate(n, sizeof(double)),       allocate(n, sizeof(double))};
    bool solved = false;
    for (int k = 0; k < STARTS && !solved && !run->stopped; k++) {
        start(&interior, FIRST_DISTANCE * pow(NEXT_DISTANCE, k));
        solved =
            interior.side_count > 0 &&
            follow_centre(&interior, states, k + 1 < STARTS ? MOST_SHORT_STEPS : MOST_ITERATIONS);
    }
    blcp_system_free(&interior.system);
    free(interior.sides);
    free(interior.step);
    free(interior.stiffness);
    return solved;
}
