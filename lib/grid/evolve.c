/* --method auto: a small population whose children are crossed in one region, or given another
 * timing of the sources, and then annealed. A generation's children do not depend on one another,
 * so the number of threads changes nothing. */
#include "core/log.h"
#include "core/parallel.h"
#include "grid/search.h"

#define BROOD 4 /* children in a generation */
#define MEMBERS 12
#define TOURNAMENT 0.8

/* A bout of annealing covers about so many choices. Beyond twice as many, the population shrinks.
 */
#define REGION_CHOICES 60

/* Steps for each choice, which grow by one a generation; a crossed child needs only a share of
 * them. */
#define FIRST_STEPS 16
#define MOST_STEPS 120
#define CROSSED_STEPS 0.4

#define LEAST_HEAT 0.04
#define MOST_HEAT 0.45

/* Of the children, those with another timing of the sources; of the rest, those with two parents.
 */
#define SCHEDULE_SHARE 0.3
#define CROSSING_SHARE 0.4

/* So many timings are tried for one child, each with a share of its steps. */
#define TIMINGS 6
#define GLANCE 0.1
#define GLANCE_HEAT 0.3

/* After so many children for each member without a better best, all but the best start afresh. */
#define PATIENCE 30

/* The default work for each choice: a base, and so much for each line and each pair of choices. */
#define BASE_WORK 4e5
#define WORK_RATE 4e3
#define MOST_WORK 4e9

struct child {
    struct grid_individual self;
    struct grid_genes origin; /* its first parent's, which may have changed by the time it joins */
    struct grid_archive archive;
    int parent, seed; /* a founder has no parent, and may have no seed either: -1 */
    int64_t work;
};

struct worker {
    struct grid_network network;
    struct grid_region region;
};

struct evolution {
    const struct grid_task *task;
    struct grid_individual members[MEMBERS];
    int count, size, best;
    struct child children[BROOD];
    struct worker workers[BROOD];
    int worker_count;
    int64_t generation, improved, work;
    double choices;
};

static int select_member(const struct evolution *evolution, struct random *random)
{
    int a = (int)random_below(random, evolution->count),
        b = (int)random_below(random, evolution->count);

    return grid_is_better(&evolution->members[a], &evolution->members[b]) ==
                   (random_unit(random) < TOURNAMENT)
               ? a
               : b;
}

/* Short bouts find the coarse shape sooner, and long ones the last details. */
static double steps_for(const struct evolution *evolution)
{
    return fmin(MOST_STEPS, FIRST_STEPS + (double)evolution->generation);
}

static void found(const struct evolution *evolution, struct child *child, struct worker *worker,
                  struct grid_bout *bout, struct random *random)
{
    const struct grid_task *task = evolution->task;
    struct grid_network *network = &worker->network;
    struct grid_genes today = grid_genes_start(task->model);

    grid_genes_copy(&network->genes, child->seed >= 0 ? &task->seeds[child->seed] : &today);
    grid_genes_free(&today);
    for (int i = 0; child->seed < 0 && i < (int)(evolution->generation % 4); i++)
        grid_mutate_schedule(task->model, &network->genes, random);
    grid_mend_schedule(task->model, &network->genes);
    grid_cover_demand(task->model, &network->genes, random);
    grid_revive(network, false, random);
    grid_choose_region(network, INFINITY, &worker->region, random);
    bout->steps_a_choice = steps_for(evolution);
    bout->heat = child->seed >= 0 ? LEAST_HEAT : MOST_HEAT;
}

/* Most timings are far worse than the parent's, and a glance shows which. The best is left loaded.
 */
static void try_timings(struct child *child, struct worker *worker, struct grid_bout glance,
                        struct random *random)
{
    struct grid_network *network = &worker->network;
    const struct grid_model *model = network->model;
    struct grid_individual trial = {grid_genes_start(model)};

    glance.steps_a_choice *= GLANCE;
    glance.heat = GLANCE_HEAT;
    for (int i = 0; i < TIMINGS; i++) {
        for (int try = 0; try == 0 || (try < TIMINGS &&
                                       grid_same_schedule(model, &network->genes, &child->origin));
             try++) {
            grid_genes_copy(&network->genes, &child->origin);
            grid_mutate_schedule(model, &network->genes, random);
            grid_cover_demand(model, &network->genes, random);
        }
        grid_revive(network, false, random);
        grid_anneal(network, &glance, random, &trial);
        if (i == 0 || grid_is_better(&trial, &child->self))
            grid_copy_individual(&child->self, &trial);
    }
    grid_genes_free(&trial.genes);
    grid_genes_copy(&network->genes, &child->self.genes);
    grid_network_load(network);
}

static void breed(const struct evolution *evolution, struct child *child, struct worker *worker,
                  struct grid_bout *bout, struct random *random)
{
    const struct grid_model *model = evolution->task->model;
    struct grid_network *network = &worker->network;
    int mate = select_member(evolution, random);
    double choices = fmin(evolution->choices, REGION_CHOICES);

    grid_genes_copy(&network->genes, &child->origin);
    bout->steps_a_choice = steps_for(evolution);
    bout->heat = LEAST_HEAT * pow(MOST_HEAT / LEAST_HEAT, random_unit(random));
    if (model->candidate_count > 0 && random_unit(random) < SCHEDULE_SHARE) {
        grid_choose_region(network, INFINITY, &worker->region, random);
        bout->steps_a_choice *= fmin(1, 2 * choices / evolution->choices);
        try_timings(child, worker, *bout, random);
    } else if (mate != child->parent && random_unit(random) < CROSSING_SHARE) {
        struct random centre = {random_bits(random)}, same_centre = centre;

        grid_choose_region(network, choices * (0.2 + 0.6 * random_unit(random)), &worker->region,
                           &centre);
        grid_cross(network, &evolution->members[mate].genes, &worker->region, random);
        grid_choose_region(network, 1.5 * choices, &worker->region, &same_centre);
        bout->heat = LEAST_HEAT * (1 + 2 * random_unit(random));
        bout->steps_a_choice *= CROSSED_STEPS;
    } else {
        grid_network_load(network);
        grid_choose_region(network, choices * (0.3 + random_unit(random)), &worker->region, random);
    }
}

static void raise_child(void *context, size_t index, int number)
{
    struct evolution *evolution = context;
    const struct grid_task *task = evolution->task;
    struct child *child = &evolution->children[index];
    struct worker *worker = &evolution->workers[number];
    struct random random =
        random_start((uint64_t)task->budget.seed,
                     scramble(task->stream) + (uint64_t)evolution->generation * BROOD + index);
    struct grid_bout bout = {task, &worker->region,
                             .archive = task->archive ? &child->archive : NULL};

    worker->network.work = 0;
    grid_set_first_prices(&worker->network, task->goal);
    (child->parent < 0 ? found : breed)(evolution, child, worker, &bout, &random);
    grid_anneal(&worker->network, &bout, &random, &child->self);
    if (child->parent < 0 || !grid_same_schedule(task->model, &child->self.genes, &child->origin))
        grid_trim_sources(&worker->network, task->goal, &child->self, &random);
    /* Afresh, so that the same genes always have the same value. */
    grid_genes_copy(&worker->network.genes, &child->self.genes);
    grid_network_load(&worker->network);
    struct grid_individual exact = grid_assess(&worker->network, task->goal);
    grid_copy_individual(&child->self, &exact);
    child->work = worker->network.work;
}

static void put(struct evolution *evolution, int place, const struct grid_individual *individual)
{
    struct grid_individual *member = &evolution->members[place];
    bool is_best =
        evolution->count == 0 || grid_is_better(individual, &evolution->members[evolution->best]);

    if (place == evolution->count)
        evolution->count++;
    grid_genes_free(&member->genes);
    *member = (struct grid_individual){grid_genes_clone(&individual->genes), individual->violation,
                                       individual->value};
    if (is_best) {
        evolution->best = place;
        evolution->improved = evolution->generation;
    }
}

/* A brother has taken the parent's place; what this child changed, elsewhere, may still help. */
static void graft(struct evolution *evolution, const struct child *child)
{
    struct grid_network *network = &evolution->workers[0].network;
    struct random random = random_start(0, (uint64_t)evolution->generation);

    grid_genes_copy(&network->genes, &evolution->members[child->parent].genes);
    for (size_t i = 0; i < child->origin.size; i++)
        if (child->self.genes.in_forest[i] != child->origin.in_forest[i])
            network->genes.in_forest[i] = child->self.genes.in_forest[i];
    grid_set_first_prices(network, evolution->task->goal);
    grid_revive(network, false, &random);
    grid_network_load(network);
    struct grid_individual grafted = grid_assess(network, evolution->task->goal);
    if (grid_is_better(&grafted, &evolution->members[child->parent]) &&
        grid_is_better(&grafted, &child->self))
        put(evolution, child->parent, &grafted);
}

/* A child competes with its parent; one with a timing of its own, with the worst. */
static int rival_of(const struct evolution *evolution, const struct child *child)
{
    const struct grid_model *model = evolution->task->model;
    int worst = 0;

    if (child->parent >= 0 &&
        grid_same_schedule(model, &child->self.genes, &evolution->members[child->parent].genes))
        return child->parent;
    for (int i = 0; i < evolution->count; i++)
        worst = grid_is_better(&evolution->members[worst], &evolution->members[i]) ? i : worst;
    return worst;
}

static void admit(struct evolution *evolution, struct child *child,
                  const struct grid_individual *parent)
{
    evolution->work += child->work;
    if (evolution->task->archive)
        grid_archive_merge(evolution->task->archive, &child->archive);
    if (child->parent < 0 && evolution->count < evolution->size) {
        put(evolution, evolution->count, &child->self);
        return;
    }
    if (child->parent >= 0 && grid_is_better(&child->self, parent) &&
        grid_is_better(&evolution->members[child->parent], parent))
        graft(evolution, child);
    for (int i = 0; i < evolution->count; i++)
        if (!grid_is_better(&child->self, &evolution->members[i]) &&
            !grid_is_better(&evolution->members[i], &child->self))
            return;
    int rival = rival_of(evolution, child);
    if (grid_is_better(&child->self, &evolution->members[rival]))
        put(evolution, rival, &child->self);
}

static void run_generation(struct evolution *evolution)
{
    const struct grid_task *task = evolution->task;
    struct random random = random_start((uint64_t)task->budget.seed,
                                        ~scramble(task->stream) + (uint64_t)evolution->generation);
    struct grid_individual parents[BROOD] = {0};
    int brood = evolution->count == 0 && evolution->size < BROOD && task->seed_count <= BROOD / 2
                    ? BROOD / 2
                    : BROOD;

    for (int i = 0; i < brood; i++) {
        struct child *child = &evolution->children[i];
        int64_t number = evolution->generation * BROOD + i;

        child->seed = number < task->seed_count ? (int)number : -1;
        child->parent =
            evolution->count == 0 || child->seed >= 0 || evolution->count + i < evolution->size
                ? -1
                : select_member(evolution, &random);
        if (child->parent >= 0) {
            parents[i] = evolution->members[child->parent];
            grid_genes_copy(&child->origin, &parents[i].genes);
        }
    }
    parallel_for(evolution->worker_count, (size_t)brood, raise_child, evolution);
    for (int i = 0; i < brood; i++)
        admit(evolution, &evolution->children[i], &parents[i]);
    evolution->generation++;
}

static void restart_if_stale(struct evolution *evolution)
{
    struct grid_individual best = evolution->members[evolution->best];

    if ((double)(evolution->generation - evolution->improved) * BROOD <
        PATIENCE * evolution->size * fmax(1, evolution->choices / REGION_CHOICES))
        return;
    evolution->members[evolution->best] = evolution->members[0];
    evolution->members[0] = best;
    evolution->count = 1;
    evolution->best = 0;
    evolution->improved = evolution->generation;
}

static bool is_over(const struct evolution *evolution)
{
    const struct grid_task *task = evolution->task;
    double choices = evolution->choices + task->model->candidate_count * task->model->decisions;

    if (budget_expired(&task->budget) || choices == 0)
        return true;
    if (evolution->generation * BROOD < task->seed_count)
        return false;
    if (task->budget.iterations > 0)
        return (double)evolution->generation >= task->share * (double)task->budget.iterations;
    return task->budget.time_limit == 0 &&
           (double)evolution->work >=
               task->share * fmin(MOST_WORK,
                                  choices * (BASE_WORK +
                                             WORK_RATE * (task->model->lines + choices * choices)));
}

static void start(struct evolution *evolution)
{
    const struct grid_task *task = evolution->task;
    const struct grid_model *model = task->model;

    evolution->choices = grid_choices(model, model->sizable_count, model->ties);
    evolution->size =
        (int)fmax(1, MEMBERS * fmin(1, sqrt(task->share)) *
                         fmin(1, pow(2 * REGION_CHOICES / fmax(1, evolution->choices), 2)));
    evolution->worker_count = task->budget.threads < 1       ? 1
                              : task->budget.threads < BROOD ? (int)task->budget.threads
                                                             : BROOD;
    for (int i = 0; i < BROOD; i++) {
        evolution->children[i].self.genes = grid_genes_start(model);
        evolution->children[i].origin = grid_genes_start(model);
        if (task->archive)
            evolution->children[i].archive =
                (struct grid_archive){task->archive->criteria, .limit = task->archive->limit};
    }
    for (struct worker *worker = evolution->workers;
         worker < evolution->workers + evolution->worker_count; worker++) {
        worker->network = grid_network_start(model);
        worker->region = grid_region_start(model);
    }
}

static void finish(struct evolution *evolution)
{
    for (int i = 0; i < MEMBERS; i++)
        grid_genes_free(&evolution->members[i].genes);
    for (int i = 0; i < BROOD; i++) {
        grid_genes_free(&evolution->children[i].self.genes);
        grid_genes_free(&evolution->children[i].origin);
        grid_archive_free(&evolution->children[i].archive);
        grid_network_free(&evolution->workers[i].network);
        grid_region_free(&evolution->workers[i].region);
    }
}

struct grid_individual grid_evolve(const struct grid_task *task, int64_t *generations)
{
    struct evolution evolution = {.task = task};

    start(&evolution);
    do {
        run_generation(&evolution);
        restart_if_stale(&evolution);
        const struct grid_individual *best = &evolution.members[evolution.best];
        log_progress("%s: generation %lld, %s%.7g", task->title, (long long)evolution.generation,
                     best->violation > 0 ? "infeasible, " : "", best->value);
    } while (!is_over(&evolution));
    struct grid_individual best = evolution.members[evolution.best];
    log_verbose("%s: %s%.10g after %lld generations", task->title,
                best.violation > 0 ? "infeasible, " : "", best.value,
                (long long)evolution.generation);
    evolution.members[evolution.best].genes = (struct grid_genes){0};
    *generations += evolution.generation;
    finish(&evolution);
    return best;
}
