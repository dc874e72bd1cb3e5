/* What holds in every compatible model: the ranges of values and weights, and necessary order. */
#include "core/log.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/sort.h"
#include "value/model.h"

#include <stdatomic.h>

/* Models that are tried on a pair before a programme is. Each costs a programme itself. */
#define WITNESSES 256

/* Alternatives that are compared at the same time, and so cannot build on each other. */
#define BATCH 8

struct worker {
    struct polytope_search *search;
    double *cost;
};

struct crew {
    const struct uta_case *job;
    struct polytope_search *search;
    struct worker *workers;
    double sign;           /* 1 for the least, -1 for the greatest */
    double *witnessed;     /* by alternative, then witness */
    int *rising, finished; /* the alternatives by value, and how many have all their relations */
    atomic_bool failed;
};

static struct worker *worker_of(struct crew *crew, int number)
{
    struct worker *worker = &crew->workers[number];

    if (!worker->search) {
        worker->search = polytope_search_copy(crew->search);
        worker->cost = allocate((size_t)crew->job->problem->part_count, sizeof(double));
    }
    return worker;
}

static void run(struct crew *crew, int count, parallel_task *task)
{
    int64_t threads = crew->job->budget->threads < 1 ? 1 : crew->job->budget->threads;

    crew->workers = allocate((size_t)threads, sizeof *crew->workers);
    parallel_for(threads, (size_t)count, task, crew);
    for (int64_t i = 0; i < threads; i++) {
        polytope_search_free(crew->workers[i].search);
        free(crew->workers[i].cost);
    }
    free(crew->workers);
}

static double least(struct crew *crew, struct worker *worker)
{
    double result = polytope_least(worker->search, worker->cost);

    if (isnan(result))
        crew->failed = true;
    return result;
}

static void set_end(struct crew *crew, struct worker *worker, struct uta_range *range)
{
    *(crew->sign > 0 ? &range->low : &range->high) = crew->sign * least(crew, worker);
}

static void bound_value(void *context, size_t alternative, int number)
{
    struct crew *crew = context;
    struct worker *worker = worker_of(crew, number);
    const double *features = uta_features(crew->job->problem, (int)alternative);

    for (int k = 0; k < crew->job->problem->part_count; k++)
        worker->cost[k] = crew->sign * features[k];
    log_progress("%s: the %s value of alternative %zu of %d", crew->job->who->name,
                 crew->sign > 0 ? "least" : "greatest", alternative + 1,
                 crew->job->problem->alternative_count);
    set_end(crew, worker, &crew->job->model->value_ranges[alternative]);
}

static void bound_weight(void *context, size_t j, int number)
{
    struct crew *crew = context;
    struct worker *worker = worker_of(crew, number);
    const struct uta_criterion *criterion = &crew->job->problem->criteria[j];

    for (int k = 0; k < crew->job->problem->part_count; k++)
        worker->cost[k] =
            k >= criterion->first && k < criterion->first + criterion->count ? crew->sign : 0;
    log_progress("%s: the %s weight of %s", crew->job->who->name,
                 crew->sign > 0 ? "least" : "greatest", criterion->name);
    set_end(crew, worker, &crew->job->model->weight_ranges[j]);
}

/* The searches start where the mean alternative has its own extreme. */
static void settle_at_mean(struct crew *crew)
{
    const struct uta_problem *problem = crew->job->problem;
    double *mean = allocate((size_t)problem->part_count, sizeof *mean);

    for (int i = 0; i < problem->alternative_count; i++)
        for (int k = 0; k < problem->part_count; k++)
            mean[k] += crew->sign * uta_features(problem, problem->by_name[i])[k] /
                       problem->alternative_count;
    polytope_settle(crew->search, mean);
    free(mean);
}

bool uta_find_ranges(const struct uta_case *job, const struct polytope *compatible)
{
    const struct uta_problem *problem = job->problem;
    const struct uta_wants *wants = &problem->options->wants;
    struct uta_model *model = job->model;
    struct crew crew = {.job = job, .search = polytope_search_new(compatible, problem->part_count)};

    if (wants->value_ranges)
        model->value_ranges =
            allocate((size_t)problem->alternative_count, sizeof(struct uta_range));
    if (wants->weight_ranges)
        model->weight_ranges = allocate((size_t)problem->criterion_count, sizeof(struct uta_range));
    for (int side = 0; side < 2; side++) {
        crew.sign = side == 0 ? 1 : -1;
        settle_at_mean(&crew);
        if (wants->value_ranges)
            run(&crew, problem->alternative_count, bound_value);
        if (wants->weight_ranges)
            run(&crew, problem->criterion_count, bound_weight);
    }
    polytope_search_free(crew.search);
    return !crew.failed;
}

static void find_witness(void *context, size_t witness, int number)
{
    struct crew *crew = context;
    const struct uta_problem *problem = crew->job->problem;
    struct worker *worker = worker_of(crew, number);
    struct random random = random_start(0, witness);

    for (int k = 0; k < problem->part_count; k++)
        worker->cost[k] = random_unit(&random);
    log_progress("%s: trial model %zu of %d", crew->job->who->name, witness + 1, WITNESSES);
    least(crew, worker);
    for (int a = 0; a < problem->alternative_count; a++)
        crew->witnessed[(size_t)a * WITNESSES + witness] =
            uta_value(problem, polytope_found(worker->search), a);
}

static bool is_seen_below(const struct crew *crew, size_t a, size_t b)
{
    for (size_t w = 0; w < WITNESSES; w++)
        if (crew->witnessed[a * WITNESSES + w] < crew->witnessed[b * WITNESSES + w] - UTA_TIE)
            return true;
    return false;
}

/* A model that puts one alternative above `a` often does so for others too. */
static void strike_out_betters(const struct uta_problem *problem, const double *parts, int a,
                               bool *necessary)
{
    double own = uta_value(problem, parts, a);

    for (int b = 0; b < problem->alternative_count; b++)
        necessary[b] = necessary[b] && own >= uta_value(problem, parts, b) - UTA_TIE;
}

static bool is_never_below(struct crew *crew, struct worker *worker, int a, int b, bool *necessary)
{
    const struct uta_problem *problem = crew->job->problem;
    bool dominates = true;

    for (int k = 0; k < problem->part_count; k++) {
        worker->cost[k] = uta_features(problem, a)[k] - uta_features(problem, b)[k];
        dominates &= worker->cost[k] >= 0;
    }
    if (dominates || least(crew, worker) >= -UTA_TIE)
        return true;
    strike_out_betters(problem, polytope_found(worker->search), a, necessary);
    return false;
}

/* The closest rivals come first: what they never fall below needs no programme. */
static void compare_with_all(void *context, size_t index, int number)
{
    struct crew *crew = context;
    size_t count = (size_t)crew->job->problem->alternative_count;
    int a = crew->rising[crew->finished + (int)index];
    bool *all = crew->job->model->necessary, *necessary = all + (size_t)a * count;
    bool *follows = allocate(count, sizeof *follows);

    log_progress("%s: the relations of alternative %d of %zu", crew->job->who->name,
                 crew->finished + 1, count);
    for (size_t b = 0; b < count; b++)
        necessary[b] = !is_seen_below(crew, (size_t)a, b);
    for (int i = (int)count - 1; i >= 0; i--) {
        int b = crew->rising[i];

        if (!necessary[b] || follows[b])
            continue;
        necessary[b] = is_never_below(crew, worker_of(crew, number), a, b, necessary);
        for (size_t c = 0; necessary[b] && i < crew->finished && c < count; c++)
            follows[c] |= all[(size_t)b * count + c];
    }
    free(follows);
}

bool uta_find_relations(const struct uta_case *job, const struct polytope *compatible)
{
    int count = job->problem->alternative_count;
    struct crew crew = {.job = job,
                        .search = polytope_search_new(compatible, job->problem->part_count),
                        .witnessed = allocate((size_t)count * WITNESSES, sizeof(double)),
                        .rising = sorted_indices((size_t)count, by_rising_key, job->model->values)};

    job->model->necessary = allocate((size_t)count * (size_t)count, sizeof(bool));
    run(&crew, WITNESSES, find_witness);
    for (; crew.finished < count; crew.finished += BATCH)
        run(&crew, count - crew.finished < BATCH ? count - crew.finished : BATCH, compare_with_all);
    polytope_search_free(crew.search);
    free(crew.witnessed);
    free(crew.rising);
    return !crew.failed;
}
