/* What the two genetic algorithms share: how individuals are scored, ranked and reported. */
#include "grid/search.h"
#include "core/log.h"

/* Shares by which two individuals may differ through rounding alone. */
#define SAME_VIOLATION 1e-6
#define SAME_VALUE 1e-11

struct grid_individual grid_assess(const struct grid_network *network, const struct grid_goal *goal)
{
    struct grid_breach breach = grid_breach_of(network->model, network->measures);

    return (struct grid_individual){network->genes, breach.overload + breach.sag,
                                    grid_goal_value(goal, network->measures, 0)};
}

bool grid_is_better(const struct grid_individual *a, const struct grid_individual *b)
{
    if (fabs(a->violation - b->violation) > SAME_VIOLATION * fmin(a->violation, b->violation))
        return a->violation < b->violation;
    return a->value < b->value - SAME_VALUE * fabs(b->value);
}

void grid_copy_individual(struct grid_individual *to, const struct grid_individual *from)
{
    if (to->genes.size == 0)
        to->genes = grid_genes_clone(&from->genes);
    else
        grid_genes_copy(&to->genes, &from->genes);
    to->violation = from->violation;
    to->value = from->value;
}

void grid_keep_better(struct grid_individual *kept, const struct grid_individual *found)
{
    if (kept->genes.size == 0 || grid_is_better(found, kept))
        grid_copy_individual(kept, found);
}

static const char *remark(const struct grid_individual *best)
{
    return best->violation > 0 ? "infeasible, " : "";
}

void grid_show_progress(const struct grid_task *task, const struct grid_individual *best,
                        int64_t generation)
{
    log_progress("%s: generation %lld, %s%.7g", task->title, (long long)generation, remark(best),
                 best->value);
}

struct grid_individual grid_search(const struct grid_task *task, int64_t *generations)
{
    int64_t spent;
    struct grid_individual best = task->model->problem->options->method == GRID_CANONICAL
                                      ? grid_canonical(task, &spent)
                                      : grid_evolve(task, &spent);

    log_verbose("%s: %s%.10g after %lld generations", task->title, remark(&best), best.value,
                (long long)spent);
    *generations += spent;
    return best;
}
