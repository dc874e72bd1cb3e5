/* --method auto: a small population whose children are crossed in one region, or given another
 * timing of the sources, and then annealed. A generation's children do not depend on one another,
 * so the number of threads changes nothing. */
#include "grid/evolve.h"
#include "core/real.h"

/* After so many children for each member without a better best, a population is stale. */
#define PATIENCE 8

/* The default work for each choice: a base, and so much for each line and each pair of choices. */
#define BASE_WORK 4e5
#define WORK_RATE 4e3
#define MOST_WORK 2e9

static void put(struct evolution *evolution, int place, const struct grid_individual *individual)
{

    bool is_best =
        evolution->count == 0 || grid_is_better(individual, &evolution->members[evolution->best]);

    if (place == evolution->count)
        evolution->count++;
    grid_copy_individual(&evolution->members[place], individual);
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
                : grid_select_member(evolution, &random);
        if (child->parent >= 0) {
            parents[i] = evolution->members[child->parent];
            grid_genes_copy(&child->origin, &parents[i].genes);
        }
    }
    parallel_for(evolution->worker_count, (size_t)brood, grid_raise_child, evolution);
    for (int i = 0; i < brood; i++)
        admit(evolution, &evolution->children[i], &parents[i]);
    evolution->generation++;
}

/* A stale population takes in the champion of those before it; stale again, it starts afresh
 * without the champion, which would only draw it back. */
static void renew_if_stale(struct evolution *evolution)
{
    if ((double)(evolution->generation - evolution->improved) * BROOD <
        PATIENCE * evolution->size * fmax(1, evolution->choices / REGION_CHOICES))
        return;
    evolution->improved = evolution->generation;
    if (grid_is_better(&evolution->champion, &evolution->members[evolution->best]))
        put(evolution, (evolution->best + 1) % evolution->count, &evolution->champion);
    else
        evolution->count = evolution->best = 0;
}

static bool is_over(const struct evolution *evolution)
{
    const struct grid_task *task = evolution->task;
    double choices =
        evolution->choices + task->model->candidate_count * task->model->decision_count;

    if (budget_expired(&task->budget) || choices == 0)
        return true;
    if (evolution->generation * BROOD < task->seed_count)
        return false;
    if (task->budget.iterations > 0)
        return (double)evolution->generation >= task->share * (double)task->budget.iterations;
    return task->budget.time_limit == 0 &&
           (double)evolution->work >=
               task->share *
                   fmin(MOST_WORK, choices * (BASE_WORK + WORK_RATE * (task->model->line_count +
                                                                       choices * choices)));
}

static void start(struct evolution *evolution)
{
    const struct grid_task *task = evolution->task;
    const struct grid_model *model = task->model;

    evolution->choices = grid_choices(model, model->sizable_count, model->tie_count);
    evolution->size =
        (int)fmax(1, MEMBERS * fmin(1, sqrt(task->share)) *
                         fmin(1, pow(2 * REGION_CHOICES / fmax(1, evolution->choices), 2)));
    evolution->worker_count = (int)clamp(1, (double)task->budget.threads, BROOD);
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
        grid_keep_better(&evolution.champion, &evolution.members[evolution.best]);
        renew_if_stale(&evolution);
        grid_show_progress(task, &evolution.champion, evolution.generation);
    } while (!is_over(&evolution));
    *generations = evolution.generation;
    finish(&evolution);
    return evolution.champion;
}
