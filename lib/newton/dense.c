#include "newton/dense.h"

#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"

#include <float.h>
#include <math.h>

#define MAX_SWEEPS 60

/* With columns of unit length, a singular value below this is zero; and a column with more than the
 * second share in such a direction is not determined. */
#define RANK_TOLERANCE 1e-12
#define NULL_SHARE 1e-5

static void rotate(double *a, double *b, int n, double cosine, double sine)
{
    for (int i = 0; i < n; i++) {
        double first = a[i];

        a[i] = cosine * first - sine * b[i];
        b[i] = sine * first + cosine * b[i];
    }
}

/* Hestenes's one-sided Jacobi method, which is accurate however the columns are scaled. */
void newton_decompose(double *a, int n, double *values, double *v)
{
    bool rotated = true;

    for (int i = 0; i < n * n; i++)
        v[i] = i / n == i % n;
    for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
        rotated = false;
        for (int i = 0; i < n; i++) {
            for (int j = i + 1; j < n; j++) {
                double *x = &a[i * n], *y = &a[j * n];
                double xx = vector_dot(x, x, n), yy = vector_dot(y, y, n), xy = vector_dot(x, y, n);

                if (!(fabs(xy) > 4 * DBL_EPSILON * sqrt(xx) * sqrt(yy)) || xx == 0 || yy == 0)
                    continue;
                double zeta = (yy - xx) / (2 * xy);
                double tangent = copysign(1, zeta) / (fabs(zeta) + hypot(1, zeta));
                double cosine = 1 / hypot(1, tangent);
                rotate(x, y, n, cosine, cosine * tangent);
                rotate(&v[i * n], &v[j * n], n, cosine, cosine * tangent);
                rotated = true;
            }
        }
    }
    for (int j = 0; j < n; j++)
        values[j] = sqrt(vector_dot(&a[j * n], &a[j * n], n));
}

/* Once it is shifted to be positive definite, its singular values are its eigenvalues. */
double newton_drop_negative_part(double *a, int n)
{
    size_t count = (size_t)n * (size_t)n;
    double *shifted = duplicate(a, count, sizeof *a), *v = allocate(count + (size_t)n, sizeof *v);
    double *values = v + count, shift = n * vector_largest(a, n * n), dropped = 0;

    for (int j = 0; j < n; j++)
        shifted[j * n + j] += shift;
    newton_decompose(shifted, n, values, v);
    for (int k = 0; k < n; k++) {
        double deficit = greater(shift - values[k], 0);

        for (int i = 0; i < n * n; i++)
            a[i] += deficit * v[k * n + i / n] * v[k * n + i % n];
        dropped = greater(dropped, deficit);
    }
    free(shifted);
    free(v);
    return dropped;
}

int newton_inverse_diagonal(const double *a, int n, bool is_squared, double *roots)
{
    size_t count = (size_t)n * (size_t)n;
    double *unit = allocate(2 * (count + (size_t)n), sizeof *unit), *v = unit + count;
    double *sizes = v + count, *values = sizes + n;
    int rank = 0;

    for (int j = 0; j < n; j++) {
        sizes[j] = sqrt(is_squared ? a[j * n + j] : vector_dot(&a[j * n], &a[j * n], n));
        sizes[j] = sizes[j] > 0 ? sizes[j] : INFINITY;
        roots[j] = 0;
    }
    for (int i = 0; i < n * n; i++)
        unit[i] = a[i] / sizes[i / n] / (is_squared ? sizes[i % n] : 1);
    newton_decompose(unit, n, values, v);
    for (int k = 0; k < n; k++) {
        bool is_null = !(values[k] > RANK_TOLERANCE);

        rank += !is_null;
        for (int j = 0; j < n; j++) {
            double share = v[k * n + j];

            if (!is_null)
                roots[j] += share * share / (is_squared ? values[k] : values[k] * values[k]);
            else if (!(fabs(share) <= NULL_SHARE))
                roots[j] = NAN;
        }
    }
    for (int j = 0; j < n; j++)
        roots[j] = sqrt(roots[j]) / sizes[j];
    free(unit);
    return rank;
}
