/* The last word on a solution, from the problem and z alone. */
#include "blcp/blcp.h"
#include "core/log.h"
#include "core/memory.h"

struct scales {
    double drive; /* the largest entry of q, or of M times the largest bound in use */
    double data;  /* the same, or the largest of M itself */
};

static struct scales scales_of(const struct blcp_problem *problem, const double *z)
{
    double entry = 0, bound = 0, q = 0;

    for (int at = 0; at < sparse_count(&problem->matrix); at++)
        if (fabs(problem->matrix.value[at]) > entry)
            entry = fabs(problem->matrix.value[at]);
    for (int i = 0; i < problem->n; i++) {
        q = fmax(q, fabs(problem->q[i]));
        if (z[i] == problem->lower[i] || z[i] == problem->upper[i])
            bound = fmax(bound, fabs(z[i]));
    }
    double drive = fmax(q, entry * bound);
    return (struct scales){drive > 0 ? drive : INFINITY, fmax(drive, entry)};
}

static bool is_inside(const struct blcp_problem *problem, const double *z, int i)
{
    return problem->lower[i] < z[i] && z[i] < problem->upper[i];
}

/* M z, and the sizes of its terms. */
static void multiply(const struct blcp_problem *problem, const double *z, double *product,
                     double *sizes)
{
    const struct sparse *matrix = &problem->matrix;
    double widest = 0;

    for (int j = 0; j < problem->n; j++)
        if (is_inside(problem, z, j))
            widest = fmax(widest, fabs(z[j]));
    for (int j = 0; j < problem->n; j++) {
        double weight = fabs(z[j]) + (is_inside(problem, z, j) ? BLCP_SPREAD * widest : 0);

        for (int at = matrix->start[j]; weight > 0 && at < matrix->start[j + 1]; at++) {
            product[matrix->row[at]] += matrix->value[at] * z[j];
            sizes[matrix->row[at]] += fabs(matrix->value[at]) * weight;
        }
    }
}

static bool check_rows(struct blcp_solution *solution, const double *sizes, struct scales scales,
                       struct error *error)
{
    const struct blcp_problem *problem = solution->problem;

    for (int i = 0; i < problem->n; i++) {
        double z = solution->z[i], w = problem->q[i] + solution->w[i];
        double lower = problem->lower[i], upper = problem->upper[i];
        double size = fabs(problem->q[i]) + sizes[i];
        double wrong = (w > 0 && z > lower) || (w < 0 && z < upper) ? fabs(w) : 0;
        double allowed = wrong <= BLCP_ROUNDING * size ? BLCP_DATA_LIMIT : BLCP_DATA_TOLERANCE;
        bool is_zero = wrong > 0 || fabs(w) <= BLCP_ROUNDING * size;

        if (!(lower <= z && z <= upper) || !isfinite(size) || wrong > BLCP_ROW_TOLERANCE * size ||
            wrong > allowed * scales.data ||
            (is_zero && wrong + BLCP_LAST_BIT * size > BLCP_DRIVE_LIMIT * scales.drive))
            return fail_check(error, "variable %d has z = %.17g and w = %.17g", i + 1, z, w);
        /* z - mid(lower, z - w, upper), in a form that does not lose w beside a large z. */
        solution->residual = fmax(solution->residual, fabs(fmin(fmax(w, z - upper), z - lower)));
        solution->objective += z * (problem->q[i] + solution->w[i] / 2);
        solution->w[i] = is_zero ? 0 : w;
    }
    return true;
}

bool blcp_check(struct blcp_solution *solution, struct error *error)
{
    const struct blcp_problem *problem = solution->problem;
    double *sizes = allocate_large((size_t)problem->n, sizeof *sizes);
    struct scales scales = scales_of(problem, solution->z);

    free(solution->w);
    solution->w = allocate_large((size_t)problem->n, sizeof *solution->w);
    solution->residual = solution->objective = 0;
    multiply(problem, solution->z, solution->w, sizes);
    bool ok = check_rows(solution, sizes, scales, error);
    free(sizes);
    if (ok && solution->residual > BLCP_DATA_TOLERANCE * scales.data)
        log_warning("z is so large beside the data that rounding alone leaves a residual of %.2g",
                    solution->residual);
    log_verbose("checked");
    return ok;
}
