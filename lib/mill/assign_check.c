/* Recounts every roll from the jobs. */
#include "core/memory.h"
#include "mill/assign.h"

static bool check_codes(const struct assign_problem *problem, const int *takers, int position,
                        struct error *error)
{
    const struct account *own = &problem->accounts[takers[position]];

    for (int i = 0; problem->has_rules && own->code_class != 0 && i < position; i++)
        if (takers[i] >= 0 && cut_code_clash(&problem->rules, own->code_class,
                                             problem->accounts[takers[i]].code_class))
            return fail_check(error, "order %s shares a job with an incompatible one", own->name);
    return true;
}

static bool count_job(const struct assign_problem *problem, const struct winder_job *job,
                      const int *takers, int64_t *rolls, struct error *error)
{
    const struct cut_layout *layout = &problem->cuts.patterns[job->pattern].layout;

    if (job->runs <= 0)
        return fail_check(error, "a job has no runs");
    for (int i = 0; i < layout->count; i++) {
        if ((takers[i] == FOR_DEFECT) != (i == layout->defect))
            return fail_check(error, "the defect is in the wrong roll");
        if (takers[i] < 0)
            continue;
        const struct account *account = &problem->accounts[takers[i]];
        if (fraction_compare(layout->widths[i], problem->catalogue.at[account->line.product].width))
            return fail_check(error, "order %s gets a wrong width", account->name);
        if (!check_codes(problem, takers, i, error))
            return false;
        rolls[takers[i]] += job->runs;
    }
    return true;
}

bool mill_assign_check(const struct assign_problem *problem, const struct assignment *assignment,
                       struct error *error)
{
    int64_t *runs = allocate((size_t)problem->cuts.pattern_count, sizeof *runs);
    int64_t *rolls = allocate((size_t)problem->account_count, sizeof *rolls);
    bool ok = true;

    for (size_t i = 0; ok && i < assignment->job_count; i++) {
        const struct winder_job *job = &assignment->jobs[i];

        runs[job->pattern] += job->runs;
        ok = count_job(problem, job, assignment->takers + job->first, rolls, error);
    }
    for (int i = 0; ok && i < problem->cuts.pattern_count; i++)
        if (runs[i] != (is_booked(problem, i) ? problem->cuts.patterns[i].runs : 0))
            ok = fail_check(error, "the jobs do not add up to their pattern's runs");
    for (int i = 0; ok && i < problem->account_count; i++)
        if (rolls[i] != problem->accounts[i].cut)
            ok = fail_check(error, "order %s does not get the rolls cut for it",
                            problem->accounts[i].name);
    free(runs);
    free(rolls);
    return ok;
}
