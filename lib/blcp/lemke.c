/* Lemke's method. Each variable is measured from a bound, into the box; one without bounds is the
 * difference of two. Where that is too much for a dense tableau, the variables that are content
 * stay out of it until they complain. */
#include "blcp/reflect.h"
#include "blcp/rows.h"
#include "core/log.h"
#include "core/memory.h"

/* Its tableau takes 200 MB. */
#define MOST_ORDER 5000

/* Cells updated on all paths together, unless the user sets a limit: about a minute. */
#define MOST_WORK 1e11
#define WORK_PER_PIVOT 10000

/* Another covering vector gives another path. */
#define ATTEMPTS 4

/* For indefinite M the path is apt to be exponentially long. So after a pivot for each axis,
 * and some work, it takes turns with short paths from guesses. */
#define LEAST_TURN_WORK 1e7
#define MOST_GUESSED_ORDER 2000
#define GUESS_STEPS 800
/* So many plain sweeps foretell which variables must move, if their steps shrink by this much. */
#define TRIAL_SWEEPS 30
#define SETTLING 0.5

/* z of the variable is its origin plus the sum of stretch * x over its axes; v is weight * w. */
struct axis {
    int variable;
    double stretch, weight;
    double constant;
};

struct lemke {
    struct blcp_run *run;
    bool *takes_part;
    double *row_scales, *column_scales;
    struct axis *axes;
    int order, attempt;
    double objective; /* at the origin */
    double work;
    enum blcp_path ending;
};

static bool has_no_bounds(const struct blcp_problem *problem, int i)
{
    return isinf(problem->lower[i]) && isinf(problem->upper[i]);
}

/* Moves z to the origin of the axes. */
static void choose_axes(struct lemke *lemke)
{
    struct blcp_run *run = lemke->run;
    const struct blcp_problem *problem = run->problem;

    lemke->order = 0;
    for (int i = 0; i < problem->n; i++) {
        if (!lemke->takes_part[i])
            continue;
        run->z[i] = blcp_nearest_bound(problem, i, run->z[i]);
        for (int sign = 1; sign >= -1; sign -= 2)
            if (has_no_bounds(problem, i) || (sign > 0) == (run->z[i] == problem->lower[i]))
                lemke->axes[lemke->order++] =
                    (struct axis){i, sign * lemke->column_scales[i], sign * lemke->row_scales[i]};
    }
}

static struct blcp_tableau first_tableau(struct lemke *lemke)
{
    const struct blcp_problem *problem = lemke->run->problem;
    const struct sparse *matrix = &problem->matrix;
    struct blcp_tableau tableau = blcp_tableau_start(lemke->order);
    struct random random = random_start(1, (uint64_t)lemke->attempt);
    double *column = allocate((size_t)problem->n, sizeof *column);

    for (int k = 0; k < lemke->order; k++) {
        struct axis *axis = &lemke->axes[k];
        int j = axis->variable;

        axis->constant = tableau.values[k] = axis->weight * lemke->run->w[j];
        tableau.cover[k] = lemke->attempt == 0 ? 1 : 0.1 + random_unit(&random);
        tableau.ranges[k] = (problem->upper[j] - problem->lower[j]) / fabs(axis->stretch);
        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
            column[matrix->row[at]] = matrix->value[at] * axis->stretch;
        for (int row = 0; row < lemke->order; row++)
            blcp_tableau_row(&tableau, row)[k] =
                lemke->axes[row].weight * column[lemke->axes[row].variable];
        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
            column[matrix->row[at]] = 0;
    }
    free(column);
    return tableau;
}

/* Counts a pivot, with the objective and the infeasible axes of the problem without t. */
static bool count_pivot(struct lemke *lemke, const struct blcp_tableau *tableau)
{
    double t = blcp_tableau_value(tableau, 2 * lemke->order);
    double objective = lemke->objective;
    int infeasible = !lemke->run->traced;

    for (int k = 0; lemke->run->traced && k < lemke->order; k++) {
        const struct axis *axis = &lemke->axes[k];
        double x = blcp_tableau_value(tableau, k);
        double v = blcp_tableau_value(tableau, lemke->order + k) - t * tableau->cover[k];

        infeasible += (v < 0 && x < tableau->ranges[k]) || (v > 0 && x > 0);
        objective += x * (axis->constant + v) / 2 * axis->stretch / axis->weight;
    }
    lemke->work += (double)lemke->order * lemke->order + WORK_PER_PIVOT;
    return blcp_count(lemke->run, infeasible, 1, objective);
}

static bool may_work(const struct lemke *lemke)
{
    const struct budget *budget = lemke->run->budget;

    return !lemke->run->stopped &&
           (lemke->work < MOST_WORK || budget->iterations > 0 || budget->time_limit > 0);
}

static void move_to_end(struct lemke *lemke, const struct blcp_tableau *tableau)
{
    const struct blcp_problem *problem = lemke->run->problem;
    double *z = lemke->run->z;

    for (int k = 0; k < lemke->order; k++) {
        const struct axis *axis = &lemke->axes[k];
        double x = blcp_tableau_value(tableau, k);
        int i = axis->variable;

        if (x >= tableau->ranges[k])
            z[i] = axis->stretch > 0 ? problem->upper[i] : problem->lower[i];
        else
            z[i] = blcp_clamp(problem, i, z[i] + axis->stretch * x);
    }
}

static double pivots_per_turn(const struct lemke *lemke)
{
    return 1 + LEAST_TURN_WORK / ((double)lemke->order * lemke->order + WORK_PER_PIVOT);
}

static enum blcp_path walk(struct lemke *lemke, struct blcp_tableau *tableau, double pivots)
{
    enum blcp_path ending = PATH_GOES_ON;

    for (; ending == PATH_GOES_ON && pivots > 0 && may_work(lemke); pivots--)
        if (count_pivot(lemke, tableau))
            ending = blcp_tableau_step(tableau);
    return ending;
}

/* If a short path from x ends in a solution, its tableau replaces the main one. */
static bool solves_from(struct lemke *lemke, const double *x, struct blcp_tableau *main_tableau)
{
    struct blcp_tableau tableau = first_tableau(lemke);
    bool solved = blcp_tableau_begin_at(&tableau, x) == PATH_GOES_ON &&
                  walk(lemke, &tableau, lemke->order) == PATH_SOLVED;

    log_verbose("a path from a guess ends at t = %g",
                blcp_tableau_value(&tableau, 2 * lemke->order));
    blcp_tableau_free(solved ? main_tableau : &tableau);
    if (solved)
        *main_tableau = tableau;
    return solved;
}

static enum blcp_path walk_with_guesses(struct lemke *lemke, struct blcp_tableau *tableau,
                                        double *x)
{
    struct blcp_tableau first = first_tableau(lemke);
    struct blcp_reflector *reflector = blcp_reflector_of(&first);
    double cells = (double)lemke->order * lemke->order;
    enum blcp_path ending = PATH_GOES_ON;

    blcp_tableau_free(&first);
    while (ending == PATH_GOES_ON && may_work(lemke)) {
        blcp_reflector_guess(reflector, GUESS_STEPS, lemke->run->budget, x);
        lemke->work += GUESS_STEPS * cells;
        ending = solves_from(lemke, x, tableau) ? PATH_SOLVED
                                                : walk(lemke, tableau, pivots_per_turn(lemke));
    }
    blcp_reflector_free(reflector);
    return ending;
}

static enum blcp_path walk_to_end(struct lemke *lemke, struct blcp_tableau *tableau)
{
    const double *start = lemke->run->problem->start;
    double *x = allocate((size_t)lemke->order, sizeof *x);
    double pivots = lemke->order + pivots_per_turn(lemke);
    enum blcp_path ending = PATH_GOES_ON;

    for (int k = 0; start && k < lemke->order; k++) {
        int i = lemke->axes[k].variable;

        x[k] = (start[i] - lemke->run->z[i]) / lemke->axes[k].stretch;
    }
    if (start && lemke->attempt == 0 && solves_from(lemke, x, tableau))
        ending = PATH_SOLVED;
    else if (count_pivot(lemke, tableau))
        ending = blcp_tableau_begin(tableau);
    if (ending == PATH_GOES_ON)
        ending = walk(lemke, tableau, lemke->order > MOST_GUESSED_ORDER ? INFINITY : pivots);
    if (ending == PATH_GOES_ON && may_work(lemke))
        ending = walk_with_guesses(lemke, tableau, x);
    free(x);
    return ending;
}

/* Leaves z at the end of the path, whatever that is. */
static void follow_path(struct lemke *lemke)
{
    choose_axes(lemke);
    lemke->objective = blcp_survey(lemke->run).objective;
    struct blcp_tableau tableau = first_tableau(lemke);

    lemke->ending = walk_to_end(lemke, &tableau);
    log_verbose("a path among %d variables ends at t = %g", lemke->order,
                blcp_tableau_value(&tableau, 2 * lemke->order));
    move_to_end(lemke, &tableau);
    blcp_tableau_free(&tableau);
}

static int order_of(const struct lemke *lemke)
{
    int order = 0;

    for (int i = 0; i < lemke->run->problem->n; i++)
        order += lemke->takes_part[i] ? 1 + has_no_bounds(lemke->run->problem, i) : 0;
    return order;
}

/* Takes in every variable that can move, or only those that want to. Returns the number of axes. */
static int take_in(struct lemke *lemke, bool all)
{
    const struct blcp_problem *problem = lemke->run->problem;

    for (int i = 0; i < problem->n; i++)
        lemke->takes_part[i] |=
            problem->lower[i] < problem->upper[i] && (all || blcp_is_pushed(lemke->run, i));
    return order_of(lemke);
}

static bool is_solved(struct lemke *lemke)
{
    char *states = blcp_states(lemke->run);
    bool solved = blcp_polish(lemke->run, states, false) || blcp_survey(lemke->run).is_solution;

    free(states);
    return solved;
}

static bool give_up(struct lemke *lemke)
{
    if (lemke->ending == PATH_GOES_ON)
        return blcp_give_up(
            lemke->run, BLCP_UNSOLVED,
            "lemke's path is too long; --time-limit or --iterations lets it go further");
    if (lemke->ending == PATH_RAY && !lemke->run->shape.is_bounded)
        return blcp_give_up(lemke->run, BLCP_UNSOLVED,
                            "lemke ends on a ray, which does not prove that there is no solution; "
                            "with finite bounds, as from --upper, there is always one");
    return blcp_give_up(lemke->run, BLCP_UNSOLVED,
                        "lemke loses its path to rounding error; M may need better scaling");
}

static bool refuse_order(struct blcp_run *run, int order)
{
    return blcp_give_up(run, BLCP_UNSOLVED,
                        "lemke takes at most %d variables at once, and needs about %d", MOST_ORDER,
                        order);
}

static bool follow_paths(struct lemke *lemke)
{
    struct blcp_run *run = lemke->run;
    size_t n = (size_t)run->problem->n;
    int order = take_in(lemke, true);

    if (order > MOST_ORDER) {
        memset(lemke->takes_part, 0, n * sizeof *lemke->takes_part);
        blcp_survey(run);
        order = take_in(lemke, false);
    }
    while (lemke->attempt < ATTEMPTS && may_work(lemke)) {
        if (order > MOST_ORDER)
            return refuse_order(run, order);
        follow_path(lemke);
        if (lemke->ending != PATH_GOES_ON && is_solved(lemke))
            return true;
        order = take_in(lemke, false);
        if (order > lemke->order)
            continue;
        /* No variable is left to take in, so only another path can help. */
        lemke->attempt++;
        for (int i = 0; i < run->problem->n; i++)
            run->z[i] = blcp_clamp(run->problem, i, 0);
    }
    return give_up(lemke);
}

bool blcp_lemke(struct blcp_run *run)
{
    size_t n = (size_t)run->problem->n;
    struct lemke lemke = {run, allocate(n, sizeof(bool)), allocate(n, sizeof(double)),
                          allocate(n, sizeof(double)), allocate(MOST_ORDER, sizeof(struct axis))};

    blcp_equilibrate(&run->problem->matrix, lemke.row_scales, lemke.column_scales);
    bool solved = blcp_survey(run).is_solution || follow_paths(&lemke);
    free(lemke.takes_part);
    free(lemke.row_scales);
    free(lemke.column_scales);
    free(lemke.axes);
    return solved;
}

/* Takes in the variables that sweeps move, if these settle. */
static void take_in_swept(struct lemke *lemke)
{
    struct blcp_run *run = lemke->run;
    double *origin = duplicate(run->z, (size_t)run->problem->n, sizeof *origin);
    struct blcp_rows *rows = blcp_rows_of(run);
    double first = blcp_rows_sweep(rows, 1).length, last = first;

    for (int k = 1; k < TRIAL_SWEEPS; k++)
        last = blcp_rows_sweep(rows, 1).length;
    for (int i = 0; last < SETTLING * first && i < run->problem->n; i++)
        lemke->takes_part[i] |= run->z[i] != origin[i];
    blcp_rows_free(rows);
    free(origin);
}

bool blcp_lemke_has_room(struct blcp_run *run)
{
    size_t n = (size_t)run->problem->n;

    if (2 * n <= MOST_ORDER || blcp_survey(run).is_solution)
        return true;
    struct lemke lemke = {run, allocate(n, sizeof(bool))};
    if (take_in(&lemke, false) <= MOST_ORDER)
        take_in_swept(&lemke);
    int order = order_of(&lemke);
    free(lemke.takes_part);
    return order <= MOST_ORDER || refuse_order(run, order);
}
