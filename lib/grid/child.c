/* One child: a founder, a cross of two members, or a member retimed or heated in a region. */
#include "grid/evolve.h"

#define TOURNAMENT 0.8 /* the chance that the fitter of two is selected */

/* Steps for each choice, which grow by one a generation; a crossed child needs only a share of
 * them. */
#define FIRST_STEPS 16
#define MOST_STEPS 120
#define CROSSED_STEPS 0.4

#define LEAST_HEAT 0.04
#define MOST_HEAT 0.45

/* A network of more regions than this is too large to anneal whole, so its founders only descend.
 * Each child costs a few passes over all of it, so beyond the next number the regions grow. */
#define LARGE 8
#define LARGE_FOUNDER_STEPS 3
#define MOST_REGIONS 100

/* Of the children, those with the sources retimed; of the rest, those with two parents. */
#define SCHEDULE_SHARE 0.3
#define CROSSING_SHARE 0.4

/* So many timings are tried for one child, each with a share of its steps. */
#define TIMINGS 6
#define WHOLE_TIMING 4 /* regions: a smaller network is annealed whole after a change of timing */
#define GLANCE 0.1
#define GLANCE_HEAT 0.3

int grid_select_member(const struct evolution *evolution, struct random *random)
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

static void make_founder(const struct evolution *evolution, struct child *child,
                         struct worker *worker, struct grid_bout *bout, struct random *random)
{
    const struct grid_task *task = evolution->task;
    struct grid_network *network = &worker->network;
    struct grid_genes today = grid_genes_start(task->model);

    grid_genes_copy(&network->genes, child->seed >= 0 ? &task->seeds[child->seed] : &today);
    grid_genes_free(&today);
    /* Today's switching would lead every founder into the same valley. */
    if (child->seed < 0 && evolution->generation > 0)
        memset(network->genes.in_forest, 0, grid_line_states(task->model));
    /* With every source a plan is likeliest to be feasible, and what is idle can be trimmed. */
    if (child->seed < 0 && (child - evolution->children) % 2 == 0)
        grid_build_all(task->model, &network->genes, random);
    else if (child->seed < 0 && evolution->generation > 0)
        grid_mutate_schedule(task->model, &network->genes, NULL, random);
    grid_mend_schedule(task->model, &network->genes);
    grid_cover_demand(task->model, &network->genes, NULL, random);
    grid_revive(network, false, random);
    grid_choose_region(network, 0, INFINITY, &worker->region);
    bout->steps_a_choice = steps_for(evolution);
    bout->heat = child->seed >= 0 ? LEAST_HEAT : MOST_HEAT;
    if (evolution->choices > LARGE * REGION_CHOICES) {
        bout->steps_a_choice = LARGE_FOUNDER_STEPS;
        bout->heat = 0;
    }
}

/* Most timings are far worse than the parent's, as a glance shows. The best is left loaded. */
static void try_timings(struct child *child, struct worker *worker, struct grid_bout glance,
                        struct random *random)
{
    struct grid_network *network = &worker->network;
    const struct grid_model *model = network->model;
    struct grid_individual trial = {grid_genes_start(model)};

    glance.steps_a_choice *= GLANCE;
    glance.heat = GLANCE_HEAT;
    for (int i = 0; i == 0 || (i < TIMINGS && !budget_expired(&glance.task->budget)); i++) {
        for (int try = 0; try == 0 || (try < TIMINGS &&
                                       grid_same_schedule(model, &network->genes, &child->origin));
             try++) {
            grid_genes_copy(&network->genes, &child->origin);
            grid_mutate_schedule(model, &network->genes, worker->region.reaches, random);
            grid_cover_demand(model, &network->genes, worker->region.reaches, random);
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
    int mate = grid_select_member(evolution, random);
    double choices =
        fmax(fmin(evolution->choices, REGION_CHOICES), evolution->choices / MOST_REGIONS);

    grid_genes_copy(&network->genes, &child->origin);
    grid_network_load(network);
    int centre = grid_choose_centre(network, random);
    bout->steps_a_choice = steps_for(evolution);
    bout->heat = LEAST_HEAT * pow(MOST_HEAT / LEAST_HEAT, random_unit(random));
    if (model->candidate_count > 0 && random_unit(random) < SCHEDULE_SHARE) {
        grid_choose_region(network, centre,
                           evolution->choices < WHOLE_TIMING * choices ? INFINITY : 2 * choices,
                           &worker->region);
        bout->steps_a_choice *= fmin(1, 2 * choices / fmax(1, worker->region.choices));
        try_timings(child, worker, *bout, random);
    } else if (mate != child->parent && random_unit(random) < CROSSING_SHARE) {
        grid_choose_region(network, centre, choices * (0.2 + 0.6 * random_unit(random)),
                           &worker->region);
        grid_cross(network, &evolution->members[mate].genes, &worker->region, random);
        grid_choose_region(network, centre, 1.5 * choices, &worker->region);
        bout->heat = LEAST_HEAT * (1 + 2 * random_unit(random));
        bout->steps_a_choice *= CROSSED_STEPS;
    } else {
        grid_choose_region(network, centre, choices * (0.3 + random_unit(random)), &worker->region);
    }
}

void grid_raise_child(void *context, size_t index, int worker_number)
{
    struct evolution *evolution = context;
    const struct grid_task *task = evolution->task;
    struct child *child = &evolution->children[index];
    struct worker *worker = &evolution->workers[worker_number];
    struct random random =
        random_start((uint64_t)task->budget.seed,
                     scramble(task->stream) + (uint64_t)evolution->generation * BROOD + index);
    struct grid_bout bout = {task, &worker->region,
                             .archive = task->archive ? &child->archive : NULL};

    worker->network.work = 0;
    grid_set_first_prices(&worker->network, task->goal);
    (child->parent < 0 ? make_founder : breed)(evolution, child, worker, &bout, &random);
    grid_anneal(&worker->network, &bout, &random, &child->self);
    if (child->parent < 0 || !grid_same_schedule(task->model, &child->self.genes, &child->origin))
        grid_trim_sources(&worker->network, task, &worker->region, &child->self, &random);
    /* Afresh, so that the same genes always have the same value. */
    grid_genes_copy(&worker->network.genes, &child->self.genes);
    grid_network_load(&worker->network);
    struct grid_individual exact = grid_assess(&worker->network, task->goal);
    grid_copy_individual(&child->self, &exact);
    child->work = worker->network.work;
}
