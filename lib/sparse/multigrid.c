/* The K-cycle: a sweep of Gauss and Seidel down, two steps of conjugate gradients on the next
 * level, and a sweep back. The matrix is symmetric, so its columns serve as rows. */
#include "sparse/multigrid.h"

#include "core/memory.h"
#include "core/vector.h"

#include <math.h>

#define MOST_LEVELS 24
#define COARSEST 16
#define COARSEST_SWEEPS 20

/* A level is visited twice as often as the one before, so it must have under half the entries. */
#define MOST_ENTRIES_KEPT 0.48
#define CHEAP_ENTRIES 0.002 /* of the first level's: too few to matter */

/* A row whose diagonal is so many times the rest is settled by sweeps, and would only stiffen its
 * group. */
#define DOMINANT 3

struct level {
    struct sparse matrix;
    int *middle;         /* each column's diagonal entry */
    int *groups, *joins; /* its group, and the one that it corrects from: past the last if none */
    double *diagonal, *inverse; /* with the extra; both are 0 where a variable is held */
    double *b, *x, *search, *image, *last_search, *last_image;
};

struct sparse_multigrid {
    struct level levels[MOST_LEVELS];
    int count;
};

static struct level level_of(struct sparse matrix)
{
    size_t n = (size_t)matrix.n + 1;
    struct level level = {matrix, allocate_large(3 * n, sizeof(int))};
    double **vectors[] = {&level.diagonal, &level.inverse, &level.b,           &level.x,
                          &level.search,   &level.image,   &level.last_search, &level.last_image};
    double *block = allocate_large(COUNT_OF(vectors) * n, sizeof *block);

    level.groups = level.middle + n;
    level.joins = level.groups + n;
    for (size_t k = 0; k < COUNT_OF(vectors); k++)
        *vectors[k] = block + k * n;
    for (int i = 0; i < matrix.n; i++)
        level.middle[i] = sparse_find(&matrix, i, i);
    return level;
}

struct sparse_multigrid *sparse_multigrid_of(const struct sparse *matrix)
{
    struct sparse_multigrid *multigrid = allocate(1, sizeof *multigrid);
    struct level *level = multigrid->levels;

    multigrid->levels[multigrid->count++] = level_of(*matrix);
    for (; level->matrix.n > COARSEST && multigrid->count < MOST_LEVELS; level++) {
        struct sparse coarse = sparse_aggregate(&level->matrix, level->groups);

        if (sparse_count(&coarse) <= MOST_ENTRIES_KEPT * sparse_count(&level->matrix)) {
            multigrid->levels[multigrid->count++] = level_of(coarse);
            continue;
        }
        sparse_free(&coarse);
        if (sparse_count(&level->matrix) <= CHEAP_ENTRIES * sparse_count(matrix))
            break;
        sparse_multigrid_free(multigrid);
        return NULL;
    }
    return multigrid;
}

void sparse_multigrid_free(struct sparse_multigrid *multigrid)
{
    for (int k = 0; multigrid && k < multigrid->count; k++) {
        if (k > 0)
            sparse_free(&multigrid->levels[k].matrix);
        free(multigrid->levels[k].middle);
        free(multigrid->levels[k].diagonal);
    }
    free(multigrid);
}

static void set_diagonal(struct level *level, const double *extra, int no_group)
{
    const struct sparse *matrix = &level->matrix;

    for (int i = 0; i < matrix->n; i++) {
        double own = matrix->value[level->middle[i]], diagonal = own + (extra ? extra[i] : 0),
               others = -fabs(own);
        bool moves = diagonal > 0 && diagonal < INFINITY;

        for (int at = matrix->start[i]; at < matrix->start[i + 1]; at++)
            others += fabs(matrix->value[at]);
        level->diagonal[i] = moves ? diagonal : 0;
        level->inverse[i] = moves ? 1 / diagonal : 0;
        level->joins[i] = moves && diagonal <= DOMINANT * others ? level->groups[i] : no_group;
    }
}

/* The next level's matrix is P' A P, where P copies a group's value to those that join it. */
static void sum_groups(const struct level *level, struct sparse *coarse)
{
    const struct sparse *matrix = &level->matrix;

    memset(coarse->value, 0, (size_t)sparse_count(coarse) * sizeof *coarse->value);
    for (int i = 0; i < matrix->n; i++) {
        int group = level->joins[i];

        if (group == coarse->n)
            continue;
        for (int at = matrix->start[i], place = coarse->start[group]; at < matrix->start[i + 1];
             at++) {
            int other = level->joins[matrix->row[at]];

            if (other == coarse->n)
                continue;
            while (coarse->row[place] != other)
                place += coarse->row[place] < other ? 1 : -1;
            coarse->value[place] += at == level->middle[i] ? level->diagonal[i] : matrix->value[at];
        }
    }
}

void sparse_multigrid_shift(struct sparse_multigrid *multigrid, const double *extra)
{
    for (int k = 0; k < multigrid->count; k++) {
        struct level *level = &multigrid->levels[k];
        bool is_last = k + 1 == multigrid->count;

        set_diagonal(level, k == 0 ? extra : NULL, is_last ? 0 : level[1].matrix.n);
        if (!is_last)
            sum_groups(level, &level[1].matrix);
    }
}

static inline double part_of_row(const struct sparse *matrix, int first, int end, const double *x)
{
    double sum = 0;

    for (int at = first; at < end; at++)
        sum += matrix->value[at] * x[matrix->row[at]];
    return sum;
}

static inline double before(const struct level *level, int i, const double *x)
{
    return part_of_row(&level->matrix, level->matrix.start[i], level->middle[i], x);
}

static inline double after(const struct level *level, int i, const double *x)
{
    return part_of_row(&level->matrix, level->middle[i] + 1, level->matrix.start[i + 1], x);
}

static double iterate(struct level *level, const struct level *last, double *b, double *x,
                      int steps, double goal);

/* Sets x to roughly the solution for b, and `image` to A x. */
static void cycle(struct level *level, const struct level *last, const double *b, double *x,
                  double *image)
{
    int n = level->matrix.n;

    for (int i = 0; i < n; i++)
        x[i] = (b[i] - before(level, i, x)) * level->inverse[i];
    for (int sweep = 0; level == last && sweep < COARSEST_SWEEPS; sweep++)
        for (int i = 0; i < n; i++)
            x[i] = (b[i] - before(level, i, x) - after(level, i, x)) * level->inverse[i];
    if (level < last) {
        struct level *next = level + 1;

        memset(next->b, 0, ((size_t)next->matrix.n + 1) * sizeof *next->b);
        for (int i = 0; i < n; i++)
            next->b[level->joins[i]] -= after(level, i, x);
        iterate(next, last, next->b, next->x, 2, 0);
        for (int i = 0; i < n; i++)
            x[i] += next->x[level->joins[i]];
    }
    for (int i = n - 1; i >= 0; i--) {
        image[i] = b[i] - before(level, i, x);
        x[i] = (image[i] - after(level, i, x)) * level->inverse[i];
    }
    /* The sweep back has left (D + U) x there. */
    for (int i = 0; i < n; i++)
        image[i] = level->inverse[i] > 0 ? image[i] + before(level, i, x) : 0;
}

/* Flexible conjugate gradients: each direction is made conjugate to the last alone. */
static double iterate(struct level *level, const struct level *last, double *b, double *x,
                      int steps, double goal)
{
    int n = level->matrix.n;
    double *search = level->last_search, *image = level->last_image, curvature = 0, first = 0,
           now = 0;

    memset(x, 0, (size_t)n * sizeof *x);
    for (int step = 0; step < steps && (step == 0 || now > goal * goal * first); step++) {
        cycle(level, last, b, step ? level->search : search, step ? level->image : image);
        double overlap = step ? vector_dot(level->search, image, n) / curvature : 0;
        for (int i = 0; step > 0 && i < n; i++) {
            search[i] = level->search[i] - overlap * search[i];
            image[i] = level->image[i] - overlap * image[i];
        }
        curvature = vector_dot(search, image, n);
        now = vector_dot(search, b, n);
        if (!(curvature > 0))
            return curvature == 0 && now == 0 ? 0 : NAN;
        double length = now / curvature;
        for (int i = 0; i < n; i++) {
            x[i] += length * search[i];
            b[i] -= length * image[i];
        }
        first = step ? first : now;
    }
    return sqrt(fabs(now / first));
}

double sparse_multigrid_solve(struct sparse_multigrid *multigrid, double *b, double *x, int steps,
                              double goal)
{
    return iterate(multigrid->levels, multigrid->levels + multigrid->count - 1, b, x, steps, goal);
}
