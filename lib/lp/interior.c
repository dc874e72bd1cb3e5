/* Mehrotra's predictor and corrector, with an exact end. Once the iterates show which columns will
 * be zero, both solutions are projected onto that face. If their signs survive, they are feasible
 * and complementary, which proves them optimal. */
#include "core/memory.h"
#include "core/parallel.h"
#include "core/vector.h"
#include "lp/normal.h"

/* A few dozen are usual. */
#define MAX_ITERATIONS 80
#define MAX_PROJECTIONS 6

/* The share of the way to the boundary that a step goes. */
#define STEP_SHARE 0.995

/* Lets equations repeat each other. Refinement removes its error. */
#define RIDGE 1e-10

/* The weight of a column that is to stay zero. */
#define NO_WEIGHT 1e-40

/* The predictor takes a column to zero or leaves it alone, give or take this share. */
#define DOUBT 0.3

/* Below this mean product y z the face is tried in any case; above the other there is no optimum.
 */
#define LEAST_GAP 1e-13
#define MOST_GAP 1e8

/* How far the proof may be off: primal, and dual. */
#define ROW_TOLERANCE 1e-13
#define COST_TOLERANCE 1e-11

/* The columns, their reduced costs and the rows' prices; or a step in them. */
struct iterate {
    double *y, *z, *prices;
};

struct lengths {
    double primal, dual;
};

struct interior {
    struct normal normal;
    size_t rows, columns;
    double *bounds, *costs, *weights, *products;
    double *row_misses, *cost_misses; /* b - A y, and c - A' prices */
    struct iterate now, step, face;
};

static double *copy(double *to, const double *from, size_t count)
{
    return memcpy(to, from, count * sizeof *to);
}

static void find_misses(struct interior *method, const struct iterate *at)
{
    normal_subtract_rows(&method->normal, at->y,
                         copy(method->row_misses, method->bounds, method->rows));
    normal_subtract_columns(&method->normal, at->prices,
                            copy(method->cost_misses, method->costs, method->columns));
}

/* By weighted least squares, moves y to meet the rows, and the prices to meet the costs. */
static void project(struct interior *method, struct iterate *at)
{
    struct iterate *step = &method->step;

    memset(step->y, 0, method->columns * sizeof(double));
    normal_solve(&method->normal, step->y, copy(step->prices, method->row_misses, method->rows));
    vector_add_multiple(at->y, 1, step->y, (int)method->columns);
    memset(step->prices, 0, method->rows * sizeof(double));
    normal_solve(&method->normal, copy(step->y, method->cost_misses, method->columns),
                 step->prices);
    vector_add_multiple(at->prices, 1, step->prices, (int)method->rows);
    find_misses(method, at);
}

/* Adds the same to all, so that they are well above zero. */
static void lift(double *values, size_t count)
{
    double least = 0, mean = 0;

    for (size_t k = 0; k < count; k++) {
        least = values[k] < least ? values[k] : least;
        mean += fabs(values[k]) / (double)count;
    }
    for (size_t k = 0; k < count; k++)
        values[k] += (mean > 0 ? mean / 2 : 1) - 1.5 * least;
}

static void begin(struct interior *method)
{
    for (size_t j = 0; j < method->columns; j++)
        method->weights[j] = 1;
    normal_factorise(&method->normal, method->weights, RIDGE);
    find_misses(method, &method->now);
    project(method, &method->now);
    lift(method->now.y, method->columns);
    lift(copy(method->now.z, method->cost_misses, method->columns), method->columns);
}

/* Newton's step toward y z = products. */
VECTORISED static void find_step(struct interior *method)
{
    const double *y = method->now.y;
    double *dy = method->step.y, *dz = method->step.z;

    for (size_t j = 0; j < method->columns; j++) {
        dz[j] = method->products[j] / y[j];
        dy[j] = method->cost_misses[j] - dz[j];
    }
    normal_solve(&method->normal, dy, copy(method->step.prices, method->row_misses, method->rows));
    for (size_t j = 0; j < method->columns; j++)
        dz[j] -= method->now.z[j] + dy[j] / method->weights[j];
}

/* At most 1. */
static double longest_step(const double *values, const double *changes, size_t count, double share)
{
    double longest = 1 / share;

    for (size_t k = 0; k < count; k++)
        if (values[k] + longest * changes[k] < 0)
            longest = -values[k] / changes[k];
    return share * longest;
}

static struct lengths lengths_of(const struct interior *method, double share)
{
    return (struct lengths){longest_step(method->now.y, method->step.y, method->columns, share),
                            longest_step(method->now.z, method->step.z, method->columns, share)};
}

static double gap_after(const struct interior *method, struct lengths lengths)
{
    const struct iterate *now = &method->now, *step = &method->step;
    double sum = 0;

    for (size_t j = 0; j < method->columns; j++)
        sum += (now->y[j] + lengths.primal * step->y[j]) * (now->z[j] + lengths.dual * step->z[j]);
    return sum / (double)method->columns;
}

static void predict(struct interior *method)
{
    find_misses(method, &method->now);
    for (size_t j = 0; j < method->columns; j++)
        method->weights[j] = method->now.y[j] / method->now.z[j];
    normal_factorise(&method->normal, method->weights, RIDGE);
    memset(method->products, 0, method->columns * sizeof(double));
    find_step(method);
}

/* Tapia's indicator. Marks in face.z the columns that the predictor sends to zero, and says
 * whether it leaves none in doubt. */
static bool guess_face(struct interior *method)
{
    bool is_clear = true;

    for (size_t j = 0; j < method->columns; j++) {
        double kept = 1 + method->step.y[j] / method->now.y[j];

        method->face.z[j] = kept < 0.5;
        is_clear &= fabs(fabs(kept - 0.5) - 0.5) < DOUBT;
    }
    return is_clear;
}

static void correct(struct interior *method, double gap)
{
    struct iterate *now = &method->now, *step = &method->step;
    size_t columns = method->columns;
    double share = gap_after(method, lengths_of(method, 1)) / gap,
           aim = share * share * share * gap;

    for (size_t j = 0; j < columns; j++)
        method->products[j] = aim - step->y[j] * step->z[j];
    find_step(method);
    struct lengths lengths = lengths_of(method, STEP_SHARE);
    vector_add_multiple(now->y, lengths.primal, step->y, (int)columns);
    vector_add_multiple(now->z, lengths.dual, step->z, (int)columns);
    vector_add_multiple(now->prices, lengths.dual, step->prices, (int)method->rows);
}

static double worse(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

/* The most by which the point on the face fails to be a proof, in tolerances. */
static double flaw_of(const struct interior *method)
{
    double flaw = 0;

    for (size_t i = 0; i < method->rows; i++)
        flaw = worse(flaw, fabs(method->row_misses[i]) / ROW_TOLERANCE);
    for (size_t j = 0; j < method->columns; j++) {
        double y = method->face.y[j] / ROW_TOLERANCE, z = method->cost_misses[j] / COST_TOLERANCE;

        flaw = worse(worse(flaw, y < z ? y : z), worse(-y, -z));
    }
    return flaw;
}

static bool settle_on_face(struct interior *method)
{
    struct iterate *face = &method->face;

    for (size_t j = 0; j < method->columns; j++) {
        method->weights[j] = face->z[j] > 0 ? NO_WEIGHT : 1;
        face->y[j] = face->z[j] > 0 ? 0 : method->now.y[j];
    }
    copy(face->prices, method->now.prices, method->rows);
    normal_factorise(&method->normal, method->weights, RIDGE);
    find_misses(method, face);
    double flaw = INFINITY, before;
    do {
        project(method, face);
        before = flaw;
        flaw = flaw_of(method);
    } while (flaw > 1 && flaw < before / 2);
    return flaw <= 1;
}

static bool reach_proof(struct interior *method)
{
    begin(method);
    for (int iteration = 0, tries = 0; iteration < MAX_ITERATIONS && tries < MAX_PROJECTIONS;
         iteration++) {
        double gap = gap_after(method, (struct lengths){0, 0});

        if (!(gap > 0 && gap < MOST_GAP))
            return false;
        predict(method);
        bool is_worth_trying = guess_face(method) || gap < LEAST_GAP;
        correct(method, gap);
        tries += is_worth_trying;
        if (is_worth_trying && settle_on_face(method))
            return true;
    }
    return false;
}

/* Returns the one block that holds them all. */
static double *make_vectors(struct interior *method)
{
    double **by_row[] = {&method->bounds, &method->row_misses, &method->now.prices,
                         &method->step.prices, &method->face.prices};
    double **by_column[] = {&method->costs,   &method->weights, &method->cost_misses,
                            &method->now.y,   &method->now.z,   &method->step.y,
                            &method->step.z,  &method->face.y,  &method->face.z,
                            &method->products};
    size_t rows = method->rows = (size_t)method->normal.rows;
    size_t columns = method->columns = (size_t)method->normal.columns;
    double *block =
        allocate(COUNT_OF(by_row) * rows + COUNT_OF(by_column) * columns, sizeof *block);

    for (size_t k = 0; k < COUNT_OF(by_row); k++)
        *by_row[k] = block + k * rows;
    for (size_t k = 0; k < COUNT_OF(by_column); k++)
        *by_column[k] = block + COUNT_OF(by_row) * rows + k * columns;
    return block;
}

static bool minimise(struct interior *method, const struct polytope *polytope, const double *cost,
                     double *point, double *reduced_costs)
{
    const int *quantity = method->normal.quantity;

    for (size_t i = 0; i < method->rows; i++)
        method->bounds[i] = polytope->rows[i].bound;
    for (size_t j = 0; cost && j < method->columns; j++)
        method->costs[j] = quantity[j] < polytope->dimension ? cost[quantity[j]] : 0;
    if (!reach_proof(method))
        return false;
    memset(point, 0, (size_t)polytope->dimension * sizeof *point);
    memset(reduced_costs, 0, (size_t)polytope_quantities(polytope) * sizeof *reduced_costs);
    for (size_t j = 0; j < method->columns; j++) {
        reduced_costs[quantity[j]] = method->cost_misses[j];
        if (quantity[j] < polytope->dimension && method->face.y[j] > ROW_TOLERANCE / 1000)
            point[quantity[j]] = method->face.y[j];
    }
    return true;
}

bool interior_minimise(const struct polytope *polytope, const double *cost, double *point,
                       double *reduced_costs)
{
    struct interior method = {0};
    bool ok = normal_start(&method.normal, polytope);
    double *block = make_vectors(&method);

    ok = ok && minimise(&method, polytope, cost, point, reduced_costs);
    free(block);
    normal_free(&method.normal);
    return ok;
}
