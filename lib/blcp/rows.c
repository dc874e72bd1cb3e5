/* Variables of one colour share no entry of M, so neither the processor nor the threads wait for
 * one to move before they move the next. */
#include "blcp/rows.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/real.h"

/* The last colour takes whatever is left, and is swept in order. */
#define COLOURS 32
#define LEAST_COLOURED_ORDER 10000

#define CHUNK_ROWS 8192

/* Entries between asking for a z and using it. */
#define LOOK_AHEAD 48

struct row {
    int variable, end;
    double q, lower, upper;
    double inverse; /* of the diagonal entry; 0 if that is not positive */
};

struct tally {
    double squares, largest, size;
};

struct blcp_rows {
    struct row *rows;
    int *columns;
    double *values, *z;
    int colour_starts[COLOURS + 1];
    int64_t threads;

    /* The colour at hand. */
    int first, end;
    double omega;
    struct tally *tallies; /* by chunk */
};

/* Greedy. An unsymmetric M keeps its own order, which may follow a flow. */
static unsigned char *colours_of(const struct sparse *matrix, bool symmetric)
{
    unsigned char *colours = allocate((size_t)matrix->n, 1);

    memset(colours, COLOURS - 1, (size_t)matrix->n);
    for (int j = 0; symmetric && matrix->n >= LEAST_COLOURED_ORDER && j < matrix->n; j++) {
        uint32_t taken = 0;

        for (int at = matrix->start[j]; at < matrix->start[j + 1]; at++)
            taken |= (uint32_t)1 << colours[matrix->row[at]];
        colours[j] = (unsigned char)__builtin_ctz(~taken | (uint32_t)1 << (COLOURS - 1));
    }
    return colours;
}

static void copy_rows(struct blcp_rows *rows, const struct blcp_run *run,
                      const struct sparse *by_rows, const unsigned char *colours)
{
    const struct blcp_problem *problem = run->problem;
    int next_row[COLOURS + 1] = {0}, next_entry[COLOURS + 1] = {0};

    for (int i = 0; i < problem->n; i++) {
        next_row[colours[i] + 1]++;
        next_entry[colours[i] + 1] += by_rows->start[i + 1] - by_rows->start[i];
    }
    for (int colour = 1; colour <= COLOURS; colour++) {
        rows->colour_starts[colour] = next_row[colour] += next_row[colour - 1];
        next_entry[colour] += next_entry[colour - 1];
    }
    for (int i = 0; i < problem->n; i++) {
        int *place = &next_entry[colours[i]];
        double diagonal = run->shape.diagonal[i];

        for (int at = by_rows->start[i]; at < by_rows->start[i + 1]; at++, ++*place) {
            rows->columns[*place] = by_rows->row[at];
            rows->values[*place] = by_rows->value[at];
        }
        rows->rows[next_row[colours[i]]++] = (struct row){i,
                                                          *place,
                                                          problem->q[i],
                                                          problem->lower[i],
                                                          problem->upper[i],
                                                          diagonal > 0 ? 1 / diagonal : 0};
    }
}

struct blcp_rows *blcp_rows_of(struct blcp_run *run)
{
    const struct sparse *matrix = &run->problem->matrix;
    size_t n = (size_t)matrix->n, count = (size_t)sparse_count(matrix);
    bool symmetric = blcp_is_symmetric(run);
    struct sparse turned = symmetric ? (struct sparse){0} : sparse_transpose(matrix);
    unsigned char *colours = colours_of(matrix, symmetric);
    struct blcp_rows *rows = allocate(1, sizeof *rows);

    *rows = (struct blcp_rows){.rows = allocate_large(n, sizeof *rows->rows),
                               .columns = allocate_large(count + LOOK_AHEAD, sizeof(int)),
                               .values = allocate_large(count, sizeof(double)),
                               .z = run->z,
                               .threads = run->budget->threads,
                               .tallies = allocate(n / CHUNK_ROWS + 1, sizeof *rows->tallies)};
    copy_rows(rows, run, symmetric ? matrix : &turned, colours);
    sparse_free(&turned);
    free(colours);
    return rows;
}

void blcp_rows_free(struct blcp_rows *rows)
{
    free(rows->rows);
    free(rows->columns);
    free(rows->values);
    free(rows->tallies);
    free(rows);
}

static inline double moved(const struct row *row, double z, double w, double omega)
{
    /* Without a positive diagonal entry there is no place to stop before the bound. */
    if (row->inverse == 0) {
        double bound = w > 0 ? row->lower : row->upper;

        return w == 0 || isinf(bound) ? z : bound;
    }
    return lesser(greater(z - w * (omega * row->inverse), row->lower), row->upper);
}

static void sweep_chunk(void *context, size_t chunk, int worker)
{
    const struct blcp_rows *rows = context;
    const int *columns = rows->columns;
    const double *values = rows->values, omega = rows->omega;
    int first = rows->first + (int)chunk * CHUNK_ROWS, at = first ? rows->rows[first - 1].end : 0;
    const struct row *end = rows->rows + smaller(rows->end, first + CHUNK_ROWS);
    double *z = rows->z;
    struct tally tally = {0};

    (void)worker;
    for (const struct row *row = rows->rows + first; row < end; row++) {
        double w = row->q, old = z[row->variable];

        for (; at < row->end; at++) {
            __builtin_prefetch(&z[columns[at + LOOK_AHEAD]]);
            w += values[at] * z[columns[at]];
        }
        double new = z[row->variable] = moved(row, old, w, omega), step = fabs(new - old);
        double size = fabs(new) * (step > 0);
        tally.squares += step * step;
        tally.largest = greater(step, tally.largest);
        tally.size = greater(size, tally.size);
    }
    rows->tallies[chunk] = tally;
}

struct blcp_steps blcp_rows_sweep(struct blcp_rows *rows, double omega)
{
    struct tally all = {0};

    rows->omega = omega;
    for (int colour = 0; colour < COLOURS; colour++) {
        rows->first = rows->colour_starts[colour];
        rows->end = rows->colour_starts[colour + 1];
        size_t chunks = (size_t)divide_up(rows->end - rows->first, CHUNK_ROWS);
        if (chunks > 0)
            parallel_for(colour < COLOURS - 1 ? rows->threads : 1, chunks, sweep_chunk, rows);
        for (const struct tally *at = rows->tallies; at < rows->tallies + chunks; at++)
            all = (struct tally){all.squares + at->squares, fmax(all.largest, at->largest),
                                 fmax(all.size, at->size)};
    }
    /* Where all that move tend to 0, their steps shrink only with them, until the squares vanish.
     */
    return (struct blcp_steps){sqrt(all.squares), all.squares > 0 ? all.largest / all.size : 0};
}
