#include "vrp/anneal.h"

#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"

/* More epochs mix the parts better; each costs a few passes over the plan. */
#define MOST_EPOCHS 400
#define FEWEST_EPOCHS 8
#define LEAST_STEPS_PER_STOP 8

/* The share of the time for which a route may break a limit, at the start and at the end. */
#define FIRST_LENIENCY 0.12
#define LAST_LENIENCY 0.012

/* The last share of the cooling, in which prices only rise, so that it ends within the limits. */
#define CLOSING_SHARE 0.05

/* Routes are pooled from this share of the cooling on. */
#define POOLING_START 0.3

/* After a signal, for a fraction of a second. */
#define QUENCH_STEPS 50000

struct run {
    const struct vrp_cooling *cooling;
    const struct vrp_model *model;
    struct vrp_routes routes, best;
    struct random random;
    struct vrp_search **searches; /* for each worker */

    /* The epoch under way. */
    struct vrp_effort effort;
    struct vrp_part *parts;
    int part_count;
    bool by_clock, has_best;
    double seconds; /* for each part, by the clock */
};

static void search_one_part(void *context, size_t index, int worker)
{
    struct run *run = context;
    struct vrp_part *part = &run->parts[index];
    struct vrp_effort effort = run->effort;

    if (!run->searches[worker])
        run->searches[worker] = vrp_search_new(run->model);
    if (run->by_clock)
        effort.budget.time_limit = fmin(effort.budget.time_limit, process_seconds() + run->seconds);
    else
        effort.iterations = (int64_t)ceil((double)effort.iterations *
                                          (double)part->routes.stop_count / run->model->stops);
    vrp_search_part(run->searches[worker], &effort, part);
}

/* The parts' best states together are a plan too, though they never stood side by side. */
static void gather_parts(struct run *run, double progress, struct vrp_record *record)
{
    run->has_best = true;

    vrp_routes_clear(&run->routes);
    vrp_routes_clear(&run->best);
    for (int i = 0; i < run->part_count; i++) {
        vrp_routes_append(&run->routes, &run->parts[i].routes);
        vrp_routes_append(&run->best, &run->parts[i].best);
        run->has_best &= run->parts[i].has_best;
        record->iterations += run->parts[i].iterations;
        vrp_part_free(&run->parts[i]);
    }
    free(run->parts);
    if (run->has_best)
        vrp_record_offer(record, &run->best, "annealing");
    if (run->cooling->pool && progress >= POOLING_START) {
        vrp_pool_add(run->cooling->pool, run->model, &run->routes);
        vrp_pool_add(run->cooling->pool, run->model, &run->best);
    }
}

static double between(double first, double last, double progress)
{
    return first * pow(last / first, progress);
}

static void run_epoch(struct run *run, double progress, struct vrp_record *record)
{
    const struct vrp_cooling *cooling = run->cooling;

    run->effort.temperature = between(cooling->hot, cooling->cold, progress);
    run->effort.is_closing = progress > 1 - CLOSING_SHARE;
    run->effort.leniency =
        run->effort.is_closing ? 0 : between(FIRST_LENIENCY, LAST_LENIENCY, progress);
    run->parts = vrp_split(run->model, &run->routes, run->part_count, &run->random);
    parallel_for(cooling->budget.threads, (size_t)run->part_count, search_one_part, run);
    gather_parts(run, progress, record);
    run->effort.inserts_loose = false;
}

/* A last spell for a cooling that was cut short or ends beyond the limits: the plan is forced
 * within them, and settles in the cold. */
static void quench(struct run *run, struct vrp_record *record)
{
    vrp_fit_fleet(run->model, true, &run->routes);
    vrp_record_offer(record, &run->routes, "repair");
    run->effort.is_strict = true;
    run->effort.ignores_clock = true;
    run->effort.iterations = budget_signal() ? QUENCH_STEPS : 0;
    run->by_clock = false;
    if (run->effort.iterations > 0)
        run_epoch(run, 1, record);
}

void vrp_anneal(const struct vrp_cooling *cooling, const struct vrp_routes *start,
                struct vrp_record *record)
{
    const struct budget *budget = &cooling->budget;
    int64_t workers = smaller(budget->threads, cooling->parts);
    int64_t epochs =
        (int64_t)((double)cooling->steps / LEAST_STEPS_PER_STOP) / record->model->stops;
    struct run run = {.cooling = cooling,
                      .model = record->model,
                      .random = cooling->random,
                      .searches = allocate((size_t)workers, sizeof *run.searches),
                      .effort = {.budget = *budget,
                                 .prices = cooling->prices,
                                 .focus = cooling->focus,
                                 .is_strict = cooling->is_strict,
                                 .is_thrifty = cooling->is_thrifty,
                                 .inserts_loose = true},
                      .part_count = cooling->parts,
                      .by_clock = cooling->by_clock};
    int64_t first_iteration = record->iterations;
    double begun = process_seconds(), span = budget->time_limit - begun;

    epochs = smaller(cooling->steps, larger(FEWEST_EPOCHS, smaller(epochs, MOST_EPOCHS)));
    vrp_routes_copy(&run.routes, start);
    for (int64_t epoch = 0; epoch < epochs && !budget_expired(budget); epoch++) {
        double now = process_seconds(), end = begun + span * (double)(epoch + 1) / (double)epochs;

        if (cooling->by_clock && now >= end)
            continue;
        run.seconds = (end - now) / ceil((double)cooling->parts / (double)workers);
        run.effort.iterations = cooling->by_clock ? INT64_MAX : (cooling->steps + epoch) / epochs;
        run_epoch(&run, (double)(epoch + 1) / (double)epochs, record);
    }
    if (budget_signal() || (!run.has_best && record->iterations > first_iteration))
        quench(&run, record);
    for (int worker = 0; worker < workers; worker++)
        vrp_search_free(run.searches[worker]);
    free(run.searches);
    vrp_routes_free(&run.routes);
    vrp_routes_free(&run.best);
}
