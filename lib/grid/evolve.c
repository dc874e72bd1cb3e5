/* --method auto: a small population whose children are crossed in one region, or given another
 * timing of the sources, and then annealed. A generation's children do not depend on one another,
 * so the number of threads changes nothing. */
#include "core/log.h"
#include "core/parallel.h"
#include "grid/search.h"

#define BROOD 4 /* children in a generation */
#define MOST_MEMBERS 32
#define MEMBERS TUNE("POP", 12)
#define TOURNAMENT 0.8

/* A bout of annealing covers so many choices; a larger network gets fewer members instead. */
#define REGION_CHOICES TUNE("REGION", 60)
#define STEPS_A_CHOICE TUNE("STEPS", 60)
#define FOUNDER_STEPS TUNE("FSTEPS", 120)
#define LEAST_HEAT TUNE("HLO", 0.05)
#define MOST_HEAT TUNE("HHI", 1.5)
#define SCHEDULE_SHARE TUNE("SCHED", 0.3)
#define CROSSING_SHARE TUNE("CROSS", 0.6)

/* After so many children for each member without a better best, all but the best start afresh. */
#define PATIENCE TUNE("PAT", 30)

/* The default work: so much for each choice cubed, within bounds. */
#define WORK_RATE TUNE("RATE", 5e3)
#define LEAST_WORK 1e6
#define MOST_WORK TUNE("MOST", 3e9)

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
    struct grid_individual members[MOST_MEMBERS];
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

static void found(const struct evolution *evolution, const struct child *child,
                  struct worker *worker, struct grid_bout *bout, struct random *random)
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
    bout->steps_a_choice = FOUNDER_STEPS * fmin(1, sqrt(task->share));
    bout->heat = child->seed >= 0 ? LEAST_HEAT : MOST_HEAT;
}

static void breed(const struct evolution *evolution, const struct child *child,
                  struct worker *worker, struct grid_bout *bout, struct random *random)
{
    const struct grid_model *model = evolution->task->model;
    struct grid_network *network = &worker->network;
    int mate = select_member(evolution, random);
    double choices = fmin(evolution->choices, REGION_CHOICES);

    grid_genes_copy(&network->genes, &child->origin);
    bout->steps_a_choice = STEPS_A_CHOICE;
    bout->heat = LEAST_HEAT * pow(MOST_HEAT / LEAST_HEAT, random_unit(random));
    if (model->candidate_count > 0 && random_unit(random) < SCHEDULE_SHARE) {
        grid_mutate_schedule(model, &network->genes, random);
        grid_cover_demand(model, &network->genes, random);
        grid_revive(network, false, random);
        grid_choose_region(network, INFINITY, &worker->region, random);
        bout->steps_a_choice *= fmin(1, 2 * choices / evolution->choices);
    } else if (mate != child->parent && random_unit(random) < CROSSING_SHARE) {
        struct random same_centre = *random;

        grid_choose_region(network, choices * (0.2 + 0.6 * random_unit(random)), &worker->region,
                           &(struct random){same_centre.state + 1});
        grid_cross(network, &evolution->members[mate].genes, &worker->region, random);
        grid_choose_region(network, 1.5 * choices, &worker->region,
                           &(struct random){same_centre.state + 1});
        bout->heat = LEAST_HEAT * (1 + 2 * random_unit(random));
        bout->steps_a_choice *= TUNE("XSTEPS", 0.4);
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
    child->self.violation = exact.violation;
    child->self.value = exact.value;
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

/* A child competes with its parent; one with a timing of its own, with the worst of its kind or of
 * all. */
static int rival_of(const struct evolution *evolution, const struct child *child)
{
    const struct grid_model *model = evolution->task->model;
    int worst = 0, kin = -1;

    if (child->parent >= 0 &&
        grid_same_schedule(model, &child->self.genes, &evolution->members[child->parent].genes))
        return child->parent;
    for (int i = 0; i < evolution->count; i++) {
        const struct grid_individual *member = &evolution->members[i];

        worst = grid_is_better(&evolution->members[worst], member) ? i : worst;
        if (grid_same_schedule(model, &child->self.genes, &member->genes) &&
            (kin < 0 || grid_is_better(&evolution->members[kin], member)))
            kin = i;
    }
    return kin >= 0 && TUNE("KIN", 0) ? kin : worst;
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
               task->share * fmin(MOST_WORK, LEAST_WORK + WORK_RATE * pow(choices, 3));
}

static void start(struct evolution *evolution)
{
    const struct grid_task *task = evolution->task;
    const struct grid_model *model = task->model;

    evolution->choices = grid_choices(model, model->sizable_count, model->ties);
    evolution->size = (int)fmax(
        1, MEMBERS * fmin(1, sqrt(task->share)) *
               fmin(1, pow(TUNE("POPR", 2) * REGION_CHOICES / fmax(1, evolution->choices), 2)));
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
        worker->region.lines = allocate((size_t)model->lines, sizeof *worker->region.lines);
        worker->region.holds = allocate((size_t)model->lines, sizeof *worker->region.holds);
    }
}

static void finish(struct evolution *evolution)
{
    for (int i = 0; i < MOST_MEMBERS; i++)
        grid_genes_free(&evolution->members[i].genes);
    for (int i = 0; i < BROOD; i++) {
        grid_genes_free(&evolution->children[i].self.genes);
        grid_genes_free(&evolution->children[i].origin);
        grid_archive_free(&evolution->children[i].archive);
        grid_network_free(&evolution->workers[i].network);
        free(evolution->workers[i].region.lines);
        free(evolution->workers[i].region.holds);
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
        if (TUNE("TRACE", 0) && evolution.improved == evolution.generation - 1)
            log_verbose("%lld %.3g %g %.10g", (long long)evolution.generation,
                        (double)evolution.work, best->violation, best->value);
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
