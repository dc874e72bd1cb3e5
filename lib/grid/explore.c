/* The non-dominated set of one future: the best plan in each criterion, then searches under varied
 * weights. Every other one minimises a Chebyshev distance, which reaches non-convex parts. */
#include "grid/search.h"

#define MIXES 24
#define CANONICAL_MIXES 6

#define SURVEYS 200
#define SURVEY_CHOICES 40
#define SURVEY_STEPS 96

/* Of the task's share, for each search. */
#define ANCHOR_SHARE 0.1
#define MIX_SHARE 0.02

struct mix {
    double weights[GRID_OBJECTIVE], ideal[GRID_OBJECTIVE];
    bool is_distance;
};

static struct grid_goal goal_of(const struct grid_model *model, const struct mix *mix)
{
    if (!mix->is_distance)
        return grid_goal_of_mean(model, mix->weights, false);
    struct grid_goal goal = grid_goal_start(model, mix->weights);
    for (int measure = 0; measure < GRID_MEASURES; measure++) {
        double one[GRID_OBJECTIVE] = {0};

        one[measure] = mix->weights[measure];
        grid_goal_add_term(&goal, -one[measure] * mix->ideal[measure]);
        grid_goal_add_future(&goal, 0, one, 1);
    }
    return goal;
}

static const struct grid_genes *best_point(const struct grid_archive *archive,
                                           const struct mix *mix)
{
    const struct grid_point *best = archive->points;
    double least = INFINITY;

    for (const struct grid_point *point = archive->points; point < archive->points + archive->count;
         point++) {
        double value = 0;

        for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++) {
            double term =
                mix->weights[criterion] * (point->values[criterion] - mix->ideal[criterion]);

            value = mix->is_distance ? fmax(value, term) : value + term;
        }
        best = value < least ? point : best;
        least = fmin(least, value);
    }
    return &best->genes;
}

/* `left` is the share of the work that is still to do, this search's included. */
static void search_mix(const struct grid_task *whole, const struct mix *mix, uint64_t number,
                       double share, double *left)
{
    struct grid_goal goal = goal_of(whole->model, mix);
    struct grid_genes seed = grid_genes_clone(best_point(whole->archive, mix));
    struct grid_task task = *whole;
    int64_t generations = 0;

    task.goal = &goal;
    task.budget = budget_share(&whole->budget, fmin(1, share / *left));
    task.stream = scramble(whole->stream) + number;
    task.share *= share;
    task.seeds = &seed;
    task.seed_count = 1;
    *left -= share;
    if (!budget_expired(&whole->budget)) {
        struct grid_individual best = grid_search(&task, &generations);

        grid_genes_free(&best.genes);
    }
    grid_genes_free(&seed);
    grid_goal_free(&goal);
}

/* Uniform on the simplex, over the range that each criterion has so far. */
static struct mix random_mix(const struct grid_archive *archive, bool is_distance,
                             struct random *random)
{
    struct mix mix = {.is_distance = is_distance};

    for (int measure = 0; measure < GRID_MEASURES; measure++) {
        double least = INFINITY, most = 0;

        for (int i = 0; i < archive->count; i++) {
            least = fmin(least, archive->points[i].values[measure]);
            most = fmax(most, archive->points[i].values[measure]);
        }
        mix.ideal[measure] = least;
        mix.weights[measure] =
            most > 0 ? -log(1 - random_unit(random)) / fmax(most - least, 0.01 * most) : 0;
    }
    return mix;
}

/* Looks round the plans that there are, for those between them that no goal has led to. */
static void survey(const struct grid_task *whole, struct grid_network *network,
                   struct random *random)
{
    const struct grid_model *model = whole->model;
    struct grid_archive *archive = whole->archive;
    struct grid_region region = grid_region_start(model);
    struct grid_individual ignored = {grid_genes_start(model)};

    for (int i = 0; i < SURVEYS && !budget_expired(&whole->budget); i++) {
        struct mix mix = random_mix(archive, false, random);
        struct grid_goal goal = goal_of(model, &mix);
        struct grid_task task = {model, &goal, whole->budget};

        grid_genes_copy(&network->genes,
                        &archive->points[random_below(random, archive->count)].genes);
        if (i % 2)
            grid_mutate_schedule(model, &network->genes, NULL, random);
        grid_set_first_prices(network, &goal);
        grid_revive(network, false, random);
        grid_choose_region(network, grid_choose_centre(network, random), SURVEY_CHOICES, &region);
        grid_anneal(network,
                    &(struct grid_bout){&task, &region, SURVEY_STEPS / fmax(1, region.choices), 0,
                                        archive, true},
                    random, &ignored);
        grid_goal_free(&goal);
    }
    grid_genes_free(&ignored.genes);
    grid_region_free(&region);
}

void grid_explore(const struct grid_task *task, enum grid_depth depth, struct grid_archive *archive)
{
    const struct grid_model *model = task->model;
    struct random random = random_start((uint64_t)task->budget.seed, task->stream);
    struct grid_network network = grid_network_start(model);
    struct grid_task whole = *task;
    int mixes = depth < GRID_PARETO                                 ? 0
                : model->problem->options->method == GRID_CANONICAL ? CANONICAL_MIXES
                                                                    : MIXES;
    double left = (mixes + (mixes > 0)) * MIX_SHARE;

    for (int i = 0; i < task->seed_count; i++) {
        grid_genes_copy(&network.genes, &task->seeds[i]);
        grid_network_load(&network);
        grid_archive_offer(archive, &network);
    }
    whole.archive = archive;
    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++)
        left += grid_usual_size(model, criterion) > 0 ? ANCHOR_SHARE : 0;
    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++) {
        struct mix mix = {0};

        mix.weights[criterion] = 1;
        if (grid_usual_size(model, criterion) > 0)
            search_mix(&whole, &mix, (uint64_t)criterion, ANCHOR_SHARE, &left);
    }
    for (int i = 0; i < mixes; i++) {
        struct mix mix = random_mix(archive, i % 2, &random);

        search_mix(&whole, &mix, GRID_CRITERIA + (uint64_t)i, MIX_SHARE, &left);
    }
    if (mixes == MIXES)
        survey(&whole, &network, &random);
    grid_network_free(&network);
}
