/* Simar and Wilson's smoothed bootstrap. It works on distances, 1 / efficiency, which lie above 1.
 * Each replicate moves every reference unit along its ray to a distance drawn from their smoothed
 * distribution, and rates the true units against the frontier of those. */

#include "core/log.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/random.h"
#include "core/sort.h"
#include "dea/analyses.h"

#include <pthread.h>

/* The distance between the quartiles of a normal distribution, in standard deviations. */
#define NORMAL_MIDDLE_HALF 1.349

struct bootstrap {
    const struct analysis *analysis;
    int replicates;
    double *efficiencies; /* of the references */
    double *distances;    /* of those that have one */
    int distance_count;
    double bandwidth, shrinkage;
    int *places;   /* 0, 1, ...: the numbers of a replicate's units */
    double *draws; /* by subject, then by replicate */

    pthread_mutex_t lock;
    int first_failure;
    struct error *error;
};

/* Interpolates between the order statistics. */
static double quantile(const double *sorted, int count, double share)
{
    double rank = share * (count - 1);
    int below = (int)rank;

    if (below + 1 >= count || sorted[below] == sorted[below + 1])
        return sorted[below];
    return sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
}

static double variance_of(const double *values, int count)
{
    double mean = 0, sum = 0;

    for (int k = 0; k < count; k++)
        mean += values[k] / count;
    for (int k = 0; k < count; k++)
        sum += (values[k] - mean) * (values[k] - mean);
    return count > 1 ? sum / (count - 1) : 0;
}

/* Silverman's rule on the distances above 1 and their mirror images, carried over to the size and
 * the spread of the sample itself. The distances of exactly 1 are an artefact of the method. */
static void choose_bandwidth(struct bootstrap *bootstrap)
{
    int total = bootstrap->distance_count, count = 0;
    double *mirrored = allocate(2 * (size_t)total, sizeof *mirrored);
    double variance = variance_of(bootstrap->distances, total);

    for (int k = 0; k < total; k++) {
        if (bootstrap->distances[k] > 1) {
            mirrored[count++] = bootstrap->distances[k];
            mirrored[count++] = 2 - bootstrap->distances[k];
        }
    }
    if (count > 0 && variance > 0) {
        sort_numbers(mirrored, (size_t)count);
        double deviation = sqrt(variance_of(mirrored, count));
        double mean_square = deviation * deviation * (count - 1) / (2.0 * total);
        double middle_half = quantile(mirrored, count, 0.75) - quantile(mirrored, count, 0.25);

        bootstrap->bandwidth = 0.9 * lesser(1, middle_half / NORMAL_MIDDLE_HALF / deviation) *
                               sqrt(variance) * pow(total, -0.2);
        bootstrap->shrinkage =
            1 / sqrt(1 + bootstrap->bandwidth * bootstrap->bandwidth / mean_square);
    }
    free(mirrored);
}

/* Box and Muller's method. */
static double random_normal(struct random *random)
{
    double radius = sqrt(-2 * log(1 - random_unit(random)));

    return radius * cos(2 * M_PI * random_unit(random));
}

/* A distance or its mirror image, plus the kernel's noise, less the variance that this adds, and
 * mirrored back. Shrinking before the mirror, towards 1, leaves no gap behind the frontier. */
static double draw_distance(const struct bootstrap *bootstrap, struct random *random)
{
    double excess = bootstrap->distances[random_below(random, bootstrap->distance_count)] - 1;

    return 1 + fabs(excess + bootstrap->bandwidth * random_normal(random)) * bootstrap->shrinkage;
}

static double *draw_sample(const struct bootstrap *bootstrap, size_t replicate)
{
    const struct analysis *analysis = bootstrap->analysis;
    const struct dea_problem *problem = analysis->problem;
    const struct dea_units *references = &analysis->group->references;
    struct random random = random_start(analysis->seed, replicate);
    size_t factors = (size_t)problem->factor_count;
    double *netputs = allocate((size_t)references->count * factors, sizeof *netputs);

    for (size_t k = 0; k < (size_t)references->count; k++) {
        double efficiency = bootstrap->efficiencies[k];
        double stretch = efficiency > 0 ? efficiency * draw_distance(bootstrap, &random) : 1;

        if (problem->options->orient == DEA_OUT)
            stretch = 1 / stretch;
        for (size_t i = 0; i < factors; i++)
            netputs[k * factors + i] = dea_netputs(problem, references->at[k])[i] *
                                       (problem->factors[i].scored ? stretch : 1);
    }
    return netputs;
}

static void run_replicate(void *context, size_t replicate, int worker)
{
    struct bootstrap *bootstrap = context;
    const struct analysis *analysis = bootstrap->analysis;
    const struct dea_group *group = analysis->group;
    struct team alone = {&analysis->team->solvers[worker], 1};
    double *netputs = draw_sample(bootstrap, replicate);
    double *efficiencies = allocate((size_t)group->subjects.count, sizeof *efficiencies);
    struct sample sample = {analysis->problem,
                            netputs,
                            {bootstrap->places, group->references.count},
                            analysis->hull->rts};
    struct hull hull;
    struct error error;

    dea_show_progress(analysis->team, worker, "replicate", (int)replicate + 1,
                      bootstrap->replicates);
    dea_build_hull(&alone, &sample, false, &hull);
    struct survey survey = {&hull, group->subjects, FOR_EFFICIENCY};
    if (!dea_survey_efficiency(&alone, survey, efficiencies, &error)) {
        pthread_mutex_lock(&bootstrap->lock);
        if ((int)replicate < bootstrap->first_failure) {
            bootstrap->first_failure = (int)replicate;
            *bootstrap->error = error;
        }
        pthread_mutex_unlock(&bootstrap->lock);
    }
    for (size_t k = 0; k < (size_t)group->subjects.count; k++)
        bootstrap->draws[k * (size_t)bootstrap->replicates + replicate] = 1 / efficiencies[k];
    dea_hull_free(&hull);
    free(efficiencies);
    free(netputs);
}

/* The replicates stand to the estimate as the estimate stands to the truth. */
static void draw_conclusion(void *context, size_t place, int worker)
{
    const struct bootstrap *bootstrap = context;
    const struct analysis *analysis = bootstrap->analysis;
    int unit = analysis->group->subjects.at[place], count = bootstrap->replicates;
    double *draws = bootstrap->draws + place * (size_t)count, mean = 0;
    double efficiency = analysis->solution->scores[unit].efficiency;
    double tail = (1 - fraction_value(analysis->problem->options->confidence)) / 2;

    dea_show_progress(analysis->team, worker, "interval of unit", (int)place + 1,
                      analysis->group->subjects.count);
    for (int k = 0; k < count; k++)
        mean += draws[k] / count;
    if (efficiency == 0)
        analysis->solution->intervals[unit] = (struct dea_interval){0, 0, 0};
    if (!(efficiency > 0) || !isfinite(mean))
        return;
    sort_numbers(draws, (size_t)count);
    analysis->solution->intervals[unit] = (struct dea_interval){
        1 / (2 / efficiency - mean), 1 / (2 / efficiency - quantile(draws, count, tail)),
        1 / (2 / efficiency - quantile(draws, count, 1 - tail))};
}

static bool run_replicates(struct bootstrap *bootstrap)
{
    const struct analysis *analysis = bootstrap->analysis;
    size_t subjects = (size_t)analysis->group->subjects.count;
    int references = analysis->group->references.count;

    bootstrap->places = allocate((size_t)references, sizeof *bootstrap->places);
    for (int k = 0; k < references; k++)
        bootstrap->places[k] = k;
    bootstrap->draws = allocate(subjects * (size_t)bootstrap->replicates, sizeof(double));
    parallel_for(analysis->team->size, (size_t)bootstrap->replicates, run_replicate, bootstrap);
    bool ok = bootstrap->first_failure == bootstrap->replicates;
    if (ok)
        parallel_for(analysis->team->size, subjects, draw_conclusion, bootstrap);
    free(bootstrap->places);
    free(bootstrap->draws);
    return ok;
}

bool dea_analyse_bootstrap(const struct analysis *analysis, struct error *error)
{
    const struct dea_units *references = &analysis->group->references;
    int replicates = (int)analysis->problem->options->bootstrap;
    struct bootstrap bootstrap = {analysis, replicates, .lock = PTHREAD_MUTEX_INITIALIZER,
                                  .first_failure = replicates, .error = error};
    struct survey survey = {analysis->hull, *references, FOR_EFFICIENCY, .whole = true};
    char digits[NUMBER_TEXT_SIZE];

    bootstrap.efficiencies = allocate((size_t)references->count, sizeof(double));
    bootstrap.distances = allocate((size_t)references->count, sizeof(double));
    bool ok = dea_survey_efficiency(analysis->team, survey, bootstrap.efficiencies, error);
    for (int k = 0; ok && k < references->count; k++)
        if (bootstrap.efficiencies[k] > 0)
            bootstrap.distances[bootstrap.distance_count++] = 1 / bootstrap.efficiencies[k];
    choose_bandwidth(&bootstrap);
    log_verbose("bootstrap: bandwidth %.6g", bootstrap.bandwidth);
    if (ok && bootstrap.bandwidth > 0)
        ok = run_replicates(&bootstrap);
    else if (ok)
        log_warning(
            "unit %.60s and its group have no intervals: no unit lies behind their frontier",
            dea_unit_name(analysis->problem, analysis->group->subjects.at[0], digits));
    free(bootstrap.efficiencies);
    free(bootstrap.distances);
    return ok;
}
