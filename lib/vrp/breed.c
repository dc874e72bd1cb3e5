#include "vrp/breed.h"

#include "core/integer.h"

#include "core/memory.h"
#include "core/parallel.h"

/* The founders get this share of the work. Their number is this factor times the root of their
 * steps for each stop, so that more work makes both more founders and better ones. */
#define FOUNDING_SHARE 0.35
#define FOUNDERS_FACTOR 0.3
#define MOST_MEMBERS 64

/* Windows fix which way round a route runs, and what it visits early: a long cooling settles on the
 * same broad shape each time, where many short ones try others. */
#define FOUNDERS_FACTOR_WITH_WINDOWS 0.8

/* A child's steps over the root of the stops, which is about the length of its seam; and its first
 * temperature over the last. */
#define CHILD_STEPS 80
#define CHILD_WARMTH 4

/* Plans that differ by less than this share of the founders' mean difference compete for one place.
 * It falls to 0 over the run: the population is varied at first, and agrees at last. */
#define FIRST_NICHE 0.8

/* Of the time, for each recombination. */
#define RECOMBINING_SHARE 0.015

struct member {
    struct vrp_routes routes;
    struct vrp_score score;
    double differences[MOST_MEMBERS + 1]; /* from each other member */
};

struct strand {
    struct vrp_cooling cooling;
    struct vrp_routes start;
    struct vrp_focus seam;
    struct vrp_record record;
    struct vrp_pool pool;
};

struct herd {
    const struct vrp_model *model;
    struct vrp_cooling all;
    struct vrp_record *record;
    struct member members[MOST_MEMBERS + 1];
    int count, size;
    struct strand *strands;
    int strand_count;
    struct vrp_pool pool;
    int64_t first_iteration;
    double first_second, first_niche;
};

static double progress_of(const struct herd *herd)
{
    if (herd->all.by_clock)
        return (process_seconds() - herd->first_second) /
               (herd->all.budget.time_limit - herd->first_second);
    return (double)(herd->record->iterations - herd->first_iteration) / (double)herd->all.steps;
}

static void dismiss(struct herd *herd, int index)
{
    int last = --herd->count;

    vrp_routes_free(&herd->members[index].routes);
    herd->members[index] = herd->members[last];
    herd->members[last].routes = (struct vrp_routes){0};
    for (int i = 0; i < last; i++)
        herd->members[i].differences[index] = herd->members[i].differences[last];
}

/* The worse of the two that are most alike, if they share a niche; and else the worst. */
static int most_dispensable(const struct herd *herd)
{
    const struct member *members = herd->members;
    double least = fmax(0, herd->first_niche * (1 - progress_of(herd))) + 1e-9;
    int worst = 0, crowded = -1;

    for (int i = 1; i < herd->count; i++) {
        worst = vrp_is_better(members[worst].score, members[i].score) ? i : worst;
        for (int k = 0; k < i; k++) {
            if (members[i].differences[k] < least) {
                least = members[i].differences[k];
                crowded = vrp_is_better(members[i].score, members[k].score) ? k : i;
            }
        }
    }
    return crowded >= 0 ? crowded : worst;
}

static void admit(struct herd *herd, const struct vrp_routes *routes, struct vrp_score score)
{
    struct member *newcomer = &herd->members[herd->count];

    vrp_routes_copy(&newcomer->routes, routes);
    newcomer->score = score;
    for (int i = 0; i < herd->count; i++)
        newcomer->differences[i] = herd->members[i].differences[herd->count] =
            vrp_plan_difference(herd->model, routes, &herd->members[i].routes);
    if (++herd->count > herd->size)
        dismiss(herd, most_dispensable(herd));
}

static double mean_difference(const struct herd *herd)
{
    double sum = 0;

    for (int i = 0; i < herd->count; i++)
        for (int k = 0; k < i; k++)
            sum += herd->members[i].differences[k];
    return herd->count > 1 ? 2 * sum / herd->count / (herd->count - 1) : 0;
}

static void run_strand(void *context, size_t index, int worker)
{
    struct strand *strand = &((struct herd *)context)->strands[index];

    (void)worker;
    vrp_anneal(&strand->cooling, &strand->start, &strand->record);
}

/* Cools each strand's start, for so many steps or, if that is above 0, for a share of the time
 * left.
 */
static void run_generation(struct herd *herd, double hot, int64_t steps, double share,
                           const char *phase)
{
    for (struct strand *strand = herd->strands; strand < herd->strands + herd->strand_count;
         strand++) {
        strand->record = (struct vrp_record){herd->model, .score = VRP_NO_SCORE};
        strand->cooling = herd->all;
        strand->cooling.hot = hot;
        strand->cooling.steps = steps;
        strand->cooling.by_clock &= share > 0;
        if (strand->cooling.by_clock)
            strand->cooling.budget = budget_share(&herd->all.budget, share);
        strand->cooling.parts = 1;
        strand->cooling.focus = strand->seam;
        strand->cooling.pool = &strand->pool;
        strand->cooling.random = (struct random){random_bits(&herd->all.random)};
    }
    parallel_for(herd->all.budget.threads, (size_t)herd->strand_count, run_strand, herd);
    for (struct strand *strand = herd->strands; strand < herd->strands + herd->strand_count;
         strand++) {
        herd->record->iterations += strand->record.iterations;
        if (isfinite(strand->record.score.cost)) {
            vrp_record_offer(herd->record, &strand->record.routes, phase);
            admit(herd, &strand->record.routes, strand->record.score);
        }
        vrp_pool_add(&herd->pool, herd->model, &strand->pool.routes);
        vrp_pool_free(&strand->pool);
        vrp_routes_free(&strand->record.routes);
    }
}

static void found(struct herd *herd, const struct vrp_routes *start)
{
    double steps = FOUNDING_SHARE * (double)herd->all.steps;
    double factor =
        herd->model->timing == VRP_WINDOWS ? FOUNDERS_FACTOR_WITH_WINDOWS : FOUNDERS_FACTOR;
    double wanted = factor * sqrt(steps / herd->model->stops);
    int generations = (int)fmax(1, round(fmin(wanted, MOST_MEMBERS) / herd->strand_count));

    herd->size = (int)smaller(MOST_MEMBERS, (int64_t)generations * herd->strand_count);
    for (int generation = 0; generation < generations && !budget_expired(&herd->all.budget);
         generation++) {
        double share = FOUNDING_SHARE / generations;

        for (int i = 0; i < herd->strand_count; i++)
            vrp_routes_copy(&herd->strands[i].start, start);
        run_generation(herd, herd->all.hot,
                       (int64_t)(share * (double)herd->all.steps) / herd->strand_count,
                       share / (1 - share * generation), "annealing");
    }
}

static void mate(struct herd *herd, struct strand *strand)
{
    struct random *random = &herd->all.random;

    if (herd->count == 1) {
        strand->seam.count = 0;
        vrp_routes_copy(&strand->start, &herd->members[0].routes);
        return;
    }
    int64_t mother = random_below(random, herd->count), rival = random_below(random, herd->count);
    if (vrp_is_better(herd->members[rival].score, herd->members[mother].score))
        mother = rival;
    int64_t father = (mother + 1 + random_below(random, herd->count - 1)) % herd->count;
    vrp_cross_plans(herd->model, &herd->members[mother].routes, &herd->members[father].routes,
                    random, &strand->start, &strand->seam);
}

static void recombine(struct herd *herd)
{
    int64_t work = (int64_t)(RECOMBINING_SHARE * (double)herd->all.steps) / herd->strand_count;

    if (vrp_recombine(&herd->pool, work, &herd->all.budget, herd->record))
        admit(herd, &herd->record->routes, herd->record->score);
}

static void evolve(struct herd *herd)
{
    static const double recombinations[] = {0.6, 0.9, INFINITY};
    const double *due = recombinations;
    int64_t child_steps = (int64_t)(CHILD_STEPS * sqrt(herd->model->stops));

    while (progress_of(herd) < 1 && !budget_expired(&herd->all.budget)) {
        if (progress_of(herd) > *due) {
            recombine(herd);
            due++;
        }
        for (int i = 0; i < herd->strand_count; i++)
            mate(herd, &herd->strands[i]);
        double hot = herd->count == 1 ? herd->all.hot : CHILD_WARMTH * herd->all.cold;
        run_generation(herd, hot, child_steps, 0, "crossover");
    }
}

/* Short coolings have not fitted all stops in; one long one has the better chance. */
static void cool_once(struct herd *herd, const struct vrp_routes *start)
{
    struct vrp_cooling rest = herd->all;

    rest.steps = (int64_t)((1 - FOUNDING_SHARE) * (double)rest.steps);
    vrp_anneal(&rest, start, herd->record);
}

void vrp_breed(const struct vrp_cooling *all, const struct vrp_routes *start,
               struct vrp_record *record)
{
    struct herd herd = {record->model,
                        *all,
                        record,
                        .strand_count = vrp_strands(all),
                        .first_iteration = record->iterations,
                        .first_second = process_seconds()};

    herd.strands = allocate((size_t)herd.strand_count, sizeof *herd.strands);
    for (int i = 0; i < herd.strand_count; i++)
        herd.strands[i].seam.stops = allocate((size_t)herd.model->stops, sizeof(int));
    found(&herd, start);
    herd.first_niche = FIRST_NICHE * mean_difference(&herd);
    if (isfinite(record->score.cost))
        admit(&herd, &record->routes, record->score);
    if (herd.count > 0 && (record->score.loose == 0 || all->is_strict))
        evolve(&herd);
    else
        cool_once(&herd, start);
    while (herd.count > 0)
        dismiss(&herd, 0);
    for (int i = 0; i < herd.strand_count; i++) {
        vrp_routes_free(&herd.strands[i].start);
        free(herd.strands[i].seam.stops);
    }
    free(herd.strands);
    vrp_pool_free(&herd.pool);
}
