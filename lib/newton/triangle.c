/* The QR factorisation of a fit's Jacobian, a block of rows at a time, so that the Jacobian is
 * never stored and its condition never squared. */
#include "core/integer.h"
#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "newton/method.h"

#define BLOCK_ROWS 512
#define STRIDE (BLOCK_ROWS + 8)

/* The rows are cut into parts by their number alone, so that threads change no bit. */
#define LEAST_PART_ROWS 16384
#define MAX_PARTS 64

struct pass {
    const struct newton_task *task;
    const struct newton_sample *sample;
    const double *x;
    int part_rows;
    double *triangles; /* or NULL */
    long double sums[MAX_PARTS];
};

/* Householder's reflections fold the block into the triangle. Its rows are a multiple of 8. */
VECTORISED static void absorb(double *triangle, int order, double *block, int rows)
{
    for (int j = 0; j < order; j++) {
        const double *restrict v = &block[(size_t)j * STRIDE];
        double *corner = &triangle[j * order + j], below = lanes_dot(v, v, rows);

        if (below < 1e-300)
            continue;
        double norm = copysign(sqrt(*corner * *corner + below), *corner), head = *corner + norm;
        for (int k = j + 1; k < order; k++) {
            double *restrict column = &block[(size_t)k * STRIDE];
            double *top = &triangle[k * order + j];
            double share = (head * *top + lanes_dot(v, column, rows)) / norm / head;

            *top -= share * head;
            for (int i = 0; i < rows; i++)
                column[i] -= share * v[i];
        }
        *corner = -norm;
    }
}

static int padded(double *block, int columns, int rows)
{
    int whole = (rows + 2 * LANES - 1) / (2 * LANES) * (2 * LANES);

    for (int k = 0; k < columns; k++)
        memset(&block[(size_t)k * STRIDE + (size_t)rows], 0,
               (size_t)(whole - rows) * sizeof *block);
    return whole;
}

/* The values come in column 0 and the slopes after them; the residuals go to the last column. */
static void find_residuals(const struct pass *pass, const struct expr_block *block,
                           double *residuals)
{
    const struct newton_sample *sample = pass->sample;

    for (int i = 0; i < block->count; i++)
        residuals[i] = block->out[i] - sample->response[block->first + i];
    for (int i = 0; sample->weights && i < block->count; i++) {
        double root = sqrt(sample->weights[block->first + i]);

        for (double *column = block->out + STRIDE; column <= residuals; column += STRIDE)
            column[i] = root == 0 ? 0 : root * column[i];
    }
}

static void run_part(void *context, size_t part, int worker)
{
    struct pass *pass = context;
    int order = pass->task->n + 1, columns = pass->triangles ? order : 1;
    int first = (int)part * pass->part_rows;
    int end = (int)smaller((int64_t)first + pass->part_rows, pass->sample->count);
    double *out = reallocate(NULL, (size_t)(columns + 1) * STRIDE, sizeof *out);
    double *residuals = &out[(size_t)columns * STRIDE];
    long double sum = 0;

    for (; first < end; first += BLOCK_ROWS) {
        struct expr_block block = {first,  (int)smaller(end - first, BLOCK_ROWS),
                                   worker, pass->triangles != NULL,
                                   out,    STRIDE};

        expr_function_rows(pass->task->function, pass->x, &block);
        find_residuals(pass, &block, residuals);
        int rows = padded(out + STRIDE, columns, block.count);
        sum += lanes_dot(residuals, residuals, rows);
        if (pass->triangles)
            absorb(&pass->triangles[part * (size_t)order * (size_t)order], order, out + STRIDE,
                   rows);
    }
    pass->sums[part] = sum;
    free(out);
}

static void merge(const double *triangles, size_t parts, int order, double *triangle)
{
    size_t size = (size_t)order * (size_t)order;
    double *block = allocate(parts > 1 ? (size_t)order * STRIDE : 0, sizeof *block);

    memcpy(triangle, triangles, size * sizeof *triangle);
    for (size_t part = 1; part < parts; part++) {
        for (size_t k = 0; k < (size_t)order; k++)
            memcpy(&block[k * STRIDE], &triangles[part * size + k * (size_t)order],
                   (size_t)order * sizeof *block);
        absorb(triangle, order, block, padded(block, order, order));
    }
    free(block);
}

double newton_triangle(const struct newton_task *task, const struct newton_sample *sample,
                       const double *x, double *triangle)
{
    struct pass pass = {task, sample, x};
    size_t order = (size_t)task->n + 1;
    long double sum = 0;

    pass.part_rows = (int)larger(LEAST_PART_ROWS, sample->count / MAX_PARTS + 1);
    size_t parts = (size_t)divide_up(sample->count, pass.part_rows);
    pass.triangles = triangle ? allocate(parts * order * order, sizeof *triangle) : NULL;
    if (parts == 1)
        run_part(&pass, 0, 0);
    else
        parallel_for(task->budget->threads, parts, run_part, &pass);
    if (triangle)
        merge(pass.triangles, parts, (int)order, triangle);
    for (size_t part = 0; part < parts; part++)
        sum += pass.sums[part];
    free(pass.triangles);
    return (double)sum;
}
