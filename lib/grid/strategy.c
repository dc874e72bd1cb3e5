/* The searches for an ideal for each future, and for the one strategy that serves them all. */
#include "grid/study.h"

/* Shares of the work. A draft comes first, so that a run that is cut short has an answer; the
 * ideals and the strategy then each get a second turn, to learn from the other. */
#define DRAFT_SHARE 0.05
#define IDEAL_SHARE 0.24
#define STRATEGY_SHARE 0.52
#define SECOND_TURN 0.25
#define MOST_SEEDS 8

struct grid_task grid_next_task(struct study *study, const struct grid_model *model, double share,
                                const char *title)
{
    struct grid_task task = {
        model, .budget = budget_share(&study->budget, fmin(1, share / study->work_left)),
        .stream = study->searches++, .share = share, .title = title};

    study->work_left -= share;
    return task;
}

/* Where the strategy, as it plays out in one future, beats the ideal, it is the ideal. */
static void learn_from_strategy(struct study *study, int number, const struct grid_goal *goal)
{
    struct grid_network network = grid_network_start(&study->futures[number].model);

    grid_genes_to_path(&study->model, study->problem->futures[number], &study->strategy.genes,
                       &network.genes);
    grid_mend_schedule(network.model, &network.genes);
    grid_network_load(&network);
    struct grid_individual played = grid_assess(&network, goal);
    grid_keep_better(&study->futures[number].ideal, &played);
    grid_network_free(&network);
}

void grid_find_ideals(struct study *study, double share)
{
    for (int number = 0; number < study->problem->future_count; number++) {
        struct future *future = &study->futures[number];
        struct grid_goal goal = grid_goal_of_mean(&future->model, study->problem->weights, false);
        struct grid_task task =
            grid_next_task(study, &future->model, share / study->problem->future_count,
                           study->problem->states[study->problem->futures[number]].path);

        if (study->strategy.genes.size > 0)
            learn_from_strategy(study, number, &goal);
        task.goal = &goal;
        task.seeds = &future->ideal.genes;
        task.seed_count = future->ideal.genes.size > 0;
        if (task.seed_count == 0 || (share > 0 && !budget_expired(&study->budget))) {
            struct grid_individual found = grid_search(&task, &study->result->generations);

            grid_keep_better(&future->ideal, &found);
            grid_genes_free(&found.genes);
        }
        grid_goal_free(&goal);
    }
}

static struct grid_goal goal_of_regret(const struct study *study)
{
    struct grid_goal goal = grid_goal_start(&study->model, study->problem->weights);

    for (int future = 0; future < study->problem->future_count; future++) {
        grid_goal_add_term(&goal, -study->futures[future].ideal.value);
        grid_goal_add_future(&goal, future, study->problem->weights, 1);
    }
    return goal;
}

/* Each future's ideal, laid over those of the others. */
static struct grid_genes favour(const struct study *study, int favourite)
{
    struct grid_genes genes = grid_genes_start(&study->model);

    for (int i = 1; i <= study->problem->future_count; i++) {
        int future = (favourite + i) % study->problem->future_count;

        grid_genes_from_path(&study->model, study->problem->futures[future],
                             &study->futures[future].ideal.genes, &genes);
    }
    return genes;
}

static void improve_strategy(struct study *study, double share, bool is_draft)
{
    bool by_regret = !is_draft && study->problem->options->risk == GRID_REGRET;
    struct grid_goal goal =
        by_regret ? goal_of_regret(study)
                  : grid_goal_of_mean(&study->model, study->problem->weights, !is_draft);
    struct grid_task task = grid_next_task(study, &study->model, share,
                                           is_draft    ? "a first strategy"
                                           : by_regret ? "the greatest regret"
                                                       : "the expected value");
    struct grid_genes seeds[MOST_SEEDS];
    int futures = is_draft                                    ? 0
                  : study->problem->future_count < MOST_SEEDS ? study->problem->future_count
                                                              : MOST_SEEDS - 1;

    if (study->strategy.genes.size > 0)
        seeds[task.seed_count++] = study->strategy.genes;
    for (int i = 0; i < futures; i++)
        seeds[task.seed_count++] = favour(study, i * study->problem->future_count / futures);
    task.goal = &goal;
    task.seeds = seeds;
    study->strategy = grid_search(&task, &study->result->generations);
    while (task.seed_count > 0)
        grid_genes_free(&seeds[--task.seed_count]);
    grid_goal_free(&goal);
}

void grid_find_strategy(struct study *study)
{
    bool is_auto = study->problem->options->method == GRID_AUTO;

    study->work_left =
        (IDEAL_SHARE + STRATEGY_SHARE) * (1 + is_auto * SECOND_TURN) + is_auto * DRAFT_SHARE;
    if (is_auto)
        improve_strategy(study, DRAFT_SHARE, true);
    for (int turn = 0; turn <= is_auto; turn++) {
        grid_find_ideals(study, IDEAL_SHARE * (turn ? SECOND_TURN : 1));
        improve_strategy(study, STRATEGY_SHARE * (turn ? SECOND_TURN : 1), false);
    }
    grid_find_ideals(study, 0);
}
