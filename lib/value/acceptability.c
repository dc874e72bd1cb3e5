/* How often each alternative takes each rank, over models drawn uniformly from the compatible. */
#include "core/log.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "value/model.h"

#include <stdatomic.h>

/* A fixed number of chains, so that threads change nothing. */
#define CHAINS 8

/* Sweeps before a chain's first sample, and between samples: time against independence. */
#define FIRST_SWEEPS 200
#define SWEEPS 4

struct sampling {
    const struct uta_case *job;
    const struct polytope_walk *centre;
    int dimension;
    atomic_int drawn;
};

static void run_chain(void *context, size_t chain, int worker)
{
    struct sampling *sampling = context;
    const struct uta_problem *problem = sampling->job->problem;
    size_t count = (size_t)problem->alternative_count;
    struct polytope_walk *walk = polytope_walk_copy(sampling->centre);
    struct random random = random_start((uint64_t)sampling->job->budget->seed, chain);
    double *point = allocate((size_t)sampling->dimension, sizeof *point);
    double *values = allocate(count, sizeof *values);
    int *ranks = allocate(count, sizeof *ranks), *counts = sampling->job->model->rank_counts;

    (void)worker;
    for (int64_t sample = (int64_t)chain; sample < problem->options->samples; sample += CHAINS) {
        for (int sweep = 0; sweep < (sample < CHAINS ? FIRST_SWEEPS : SWEEPS); sweep++)
            polytope_walk_sweep(walk, &random);
        log_progress("%s: sample %d of %lld", sampling->job->who->name, ++sampling->drawn,
                     (long long)problem->options->samples);
        polytope_walk_point(walk, point);
        for (size_t a = 0; a < count; a++)
            values[a] = uta_value(problem, point, (int)a);
        uta_rank_values(values, (int)count, ranks);
        for (size_t a = 0; a < count; a++)
            __atomic_fetch_add(&counts[a * count + (size_t)ranks[a] - 1], 1, __ATOMIC_RELAXED);
    }
    polytope_walk_free(walk);
    free(point);
    free(values);
    free(ranks);
}

bool uta_find_acceptability(const struct uta_case *job, const struct polytope *compatible)
{
    size_t count = (size_t)job->problem->alternative_count;
    struct polytope_walk *centre = polytope_walk_new(compatible);
    struct sampling sampling = {job, centre, compatible->dimension};

    if (!centre)
        return false;
    job->model->rank_counts = allocate(count * count, sizeof(int));
    parallel_for(job->budget->threads, CHAINS, run_chain, &sampling);
    polytope_walk_free(centre);
    return true;
}
