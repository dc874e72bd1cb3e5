#include "core/memory.h"
#include "cut/job.h"

void cut_job_plan_adopt(struct job_plan *plan, struct pattern *pattern, int64_t runs)
{
    PUSH(plan->runs, plan->count, plan->capacity) = (struct run){pattern, runs};
}

void cut_job_plan_add(struct job_plan *plan, const struct pattern *pattern, int64_t runs)
{
    for (int i = 0; i < plan->count; i++) {
        if (plan->runs[i].pattern->hash == pattern->hash &&
            cut_pattern_equals(plan->runs[i].pattern, pattern)) {
            plan->runs[i].count += runs;
            return;
        }
    }
    cut_job_plan_adopt(plan, cut_pattern_copy(pattern), runs);
}

void cut_job_plan_add_all(struct job_plan *plan, const struct job_plan *other)
{
    for (int i = 0; i < other->count; i++)
        cut_job_plan_add(plan, other->runs[i].pattern, other->runs[i].count);
}

void cut_job_plan_drop_idle(struct job_plan *plan)
{
    int kept = 0;

    for (int i = 0; i < plan->count; i++) {
        if (plan->runs[i].count > 0 && plan->runs[i].pattern->length > 0)
            plan->runs[kept++] = plan->runs[i];
        else
            free(plan->runs[i].pattern);
    }
    plan->count = kept;
}

void cut_job_plan_free(struct job_plan *plan)
{
    for (int i = 0; i < plan->count; i++)
        free(plan->runs[i].pattern);
    free(plan->runs);
    *plan = (struct job_plan){0};
}

int64_t *cut_job_plan_output(const struct job *job, const struct job_plan *plan)
{
    int64_t *output = allocate((size_t)job->item_count, sizeof *output);

    for (const struct run *run = plan->runs; run < plan->runs + plan->count; run++)
        for (int i = 0; i < run->pattern->length; i++)
            output[run->pattern->pieces[i].item] += run->count * run->pattern->pieces[i].count;
    return output;
}

int128 cut_job_plan_cost(const struct job *job, const struct job_plan *plan)
{
    int128 cost = 0;

    for (int i = 0; i < plan->count; i++)
        cost += (int128)plan->runs[i].count * job->stocks[plan->runs[i].pattern->stock].cost;
    return cost;
}

int128 cut_job_plan_charge(const struct job *job, const struct job_plan *plan)
{
    int64_t *output = cut_job_plan_output(job, plan);
    int64_t *runs = allocate((size_t)job->stock_count, sizeof *runs);
    bool sound = job->cost_limit == UNLIMITED || cut_job_plan_cost(job, plan) <= job->cost_limit;
    int128 charge = 0;

    for (int i = 0; i < plan->count; i++)
        runs[plan->runs[i].pattern->stock] += plan->runs[i].count;
    for (int k = 0; k < job->stock_count; k++) {
        sound &= runs[k] <= job->stocks[k].available;
        charge += (int128)runs[k] * job->stocks[k].charge;
    }
    for (int i = 0; i < job->item_count; i++) {
        sound &= output[i] >= job->items[i].min && output[i] <= job->items[i].max;
        charge += cut_item_charge(&job->items[i], output[i]);
    }
    free(output);
    free(runs);
    return sound ? charge : NO_PLAN;
}

/* Moves so many runs of a pattern to a copy of it with fewer pieces of one item. */
static void thin_out(struct job_plan *plan, int at, int item, int fewer, int64_t runs)
{
    struct pattern *draft = cut_pattern_copy(plan->runs[at].pattern);

    for (struct piece *piece = draft->pieces; piece < draft->pieces + draft->length; piece++) {
        if (piece->item == item) {
            piece->count -= fewer;
            piece->before = (int)smaller(piece->before, piece->count);
        }
    }
    struct pattern *thinner = cut_pattern_new(draft->stock, draft->pieces, draft->length);
    plan->runs[at].count -= runs;
    cut_job_plan_add(plan, thinner, runs);
    free(thinner);
    free(draft);
}

/* Takes pieces above their maxima out of the plan. */
static void shed_surplus(const struct job *job, struct job_plan *plan)
{
    int64_t *output = cut_job_plan_output(job, plan);

    for (int item = 0; item < job->item_count; item++) {
        int64_t surplus = output[item] - job->items[item].max;

        for (int at = plan->count - 1; surplus > 0; at = at > 0 ? at - 1 : plan->count - 1) {
            int count = cut_pattern_count_of(plan->runs[at].pattern, item);

            while (count > 0 && surplus > 0 && plan->runs[at].count > 0) {
                int fewer = (int)smaller(count, surplus);
                int64_t runs = smaller(plan->runs[at].count, surplus / fewer);

                thin_out(plan, at, item, fewer, runs);
                surplus -= runs * fewer;
            }
        }
    }
    cut_job_plan_drop_idle(plan);
    free(output);
}

void cut_outcome_offer(struct outcome *outcome, const struct job *job, struct job_plan *plan)
{
    if (rules_allow_less(&job->rules))
        shed_surplus(job, plan);
    int128 charge = cut_job_plan_charge(job, plan);
    if (charge < outcome->charge) {
        cut_job_plan_free(&outcome->plan);
        outcome->plan = *plan;
        outcome->charge = charge;
        *plan = (struct job_plan){0};
    }
    cut_job_plan_free(plan);
}
