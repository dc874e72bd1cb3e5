#include "core/memory.h"
#include "cut/heuristics.h"

#include <math.h>

#define PRICE_SCALE 0x1p36

/* Above 1, wide pieces are worth more than their share, so they go first while there is choice. */
#define WIDTH_EXPONENT 1.02

static double plain_value(const struct job *job, int item)
{
    return pow((double)job->items[item].size / (double)job->items[0].size, WIDTH_EXPONENT);
}

void cut_value_correction_start(struct value_correction *state, const struct job *job,
                                uint64_t seed)
{
    state->values = allocate((size_t)job->item_count, sizeof *state->values);
    state->random = random_start(seed, 0);
    for (int i = 0; i < job->item_count; i++)
        state->values[i] = plain_value(job, i);
}

void cut_value_correction_free(struct value_correction *state)
{
    free(state->values);
}

/* The pattern with the most value for its cost, or NULL. */
static struct pattern *best_bargain(const struct job *rest, struct pricer *pricer,
                                    const int64_t *prices)
{
    struct pattern *best = NULL;
    double best_ratio = 0;

    cut_pricer_prepare(pricer,
                       &(struct price_list){.job = rest, .prices = prices, .max_waste = UNLIMITED});
    for (int stock = 0; stock < rest->stock_count; stock++) {
        double cost = (double)rest->stocks[stock].cost + 1e-9;
        struct offer offer = {0};

        if (rest->stocks[stock].available > 0)
            offer = cut_price_quickly(pricer, stock, (int64_t)fmin(best_ratio * cost, 0x1p60));
        if (offer.pattern) {
            free(best);
            best = offer.pattern;
            best_ratio = (double)offer.value / cost;
        }
    }
    return best;
}

static void correct_values(struct value_correction *state, const struct job *job,
                           const struct pattern *pattern, int64_t runs)
{
    double stretch =
        (double)stock_room(&job->stocks[pattern->stock]) / (double)cut_pattern_size(job, pattern);

    for (int i = 0; i < pattern->length; i++) {
        int item = pattern->pieces[i].item;
        double share = (double)(runs * pattern->pieces[i].count) / (double)job->items[item].max;
        double weight = share / (share + 0.5 + 2 * random_unit(&state->random));

        state->values[item] +=
            weight * (fmin(stretch, 4) * plain_value(job, item) - state->values[item]);
    }
}

/* Enough runs to finish one of the pattern's items, but none that its maxima forbid. */
static int64_t useful_runs(const struct job *rest, const struct pattern *pattern)
{
    int64_t runs = cut_job_most_runs(rest, pattern);

    for (int i = 0; i < pattern->length; i++) {
        int64_t min = rest->items[pattern->pieces[i].item].min;

        if (min > 0)
            runs = smaller(runs, larger(1, min / pattern->pieces[i].count));
    }
    return runs;
}

bool cut_value_correction_pass(struct value_correction *state, const struct job *job,
                               struct pricer *pricer, struct job_plan *plan, struct effort *effort)
{
    int64_t *prices = allocate((size_t)job->item_count, sizeof *prices);
    struct job rest = cut_job_copy(job);
    bool done = false;

    while (!effort_exhausted(effort)) {
        done = true;
        for (int i = 0; i < job->item_count; i++) {
            prices[i] = rest.items[i].min > 0 ? 1 + (int64_t)(PRICE_SCALE * state->values[i]) : 0;
            done &= rest.items[i].min <= 0;
        }
        struct pattern *pattern = done ? NULL : best_bargain(&rest, pricer, prices);
        if (!pattern)
            break;
        int64_t runs = useful_runs(&rest, pattern);
        correct_values(state, job, pattern, runs);
        cut_job_take(&rest, pattern, runs);
        cut_job_plan_add(plan, pattern, runs);
        free(pattern);
    }
    cut_job_free(&rest);
    free(prices);
    return done;
}
