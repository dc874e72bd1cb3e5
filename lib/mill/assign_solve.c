/* Each group is dealt as freely as its codes allow: as one pool; or else in zones of patterns whose
 * codes agree; or else, if a pattern itself mixes codes, in zones that split the patterns. */
#include "core/memory.h"
#include "mill/assign_private.h"

static bool jobs_clash(const struct assign_problem *problem, const struct assignment *assignment,
                       size_t first_job)
{
    struct class_set present = {0};
    bool clash = false;

    for (size_t i = first_job; i < assignment->job_count && !clash; i++) {
        const struct winder_job *job = &assignment->jobs[i];

        present.count = 0;
        for (int k = 0; k < problem->cuts.patterns[job->pattern].layout.count; k++)
            mill_class_set_add(&present,
                               mill_class_of_taker(problem, assignment->takers[job->first + k]));
        clash = mill_class_sets_clash(problem, &present, &present);
    }
    free(present.at);
    return clash;
}

/* Claim i is share i. False if some pattern's own claims clash. */
static bool zone_patterns(const struct assign_problem *problem, const struct share *shares,
                          struct deal *deal)
{
    struct class_set *zones = allocate((size_t)deal->block_count, sizeof *zones), own = {0};
    bool agree = true;

    for (int i = 0, first = 0, end = 0; i < deal->block_count && agree; i++, first = end) {
        struct block *block = &deal->blocks[i];

        own.count = 0;
        for (; end < deal->claim_count && shares[end].pattern == block->pattern; end++)
            mill_class_set_add(&own, mill_class_of_taker(problem, shares[end].account));
        agree = !mill_class_sets_clash(problem, &own, &own);
        while (mill_class_sets_clash(problem, &own, &zones[block->zone]))
            block->zone++;
        for (int k = 0; k < own.count; k++)
            mill_class_set_add(&zones[block->zone], own.at[k]);
        for (int k = first; k < end; k++)
            deal->claims[k].zone = block->zone;
    }
    for (int i = 0; i < deal->block_count; i++)
        free(zones[i].at);
    free(zones);
    free(own.at);
    return agree;
}

/* Moves *next past the group's shares. */
static struct deal deal_of_group(const struct assign_problem *problem, int number, int *next)
{
    const struct cuts_group *group = &problem->cuts.groups[number];
    struct deal deal = {0};

    for (int i = group->first; i < group->first + group->count; i++)
        if (is_booked(problem, i))
            PUSH(deal.blocks, deal.block_count, deal.block_capacity) =
                (struct block){i, 0, problem->cuts.patterns[i].runs};
    for (; *next < problem->share_count &&
           problem->cuts.patterns[problem->shares[*next].pattern].group == number;
         ++*next) {
        const struct share *share = &problem->shares[*next];

        PUSH(deal.claims, deal.claim_count, deal.claim_capacity) = (struct roll_claim){
            share->account, 0, problem->catalogue.at[share->product].width, share->rolls};
    }
    return deal;
}

static bool assign_group(const struct assign_problem *problem, int group, int *next_share,
                         struct assignment *assignment, struct error *error)
{
    size_t jobs = assignment->job_count, takers = assignment->taker_count;
    int first_share = *next_share;
    struct deal deal = deal_of_group(problem, group, next_share);
    bool ok = true;

    mill_deal_jobs(problem, &deal, assignment);
    if (jobs_clash(problem, assignment, jobs)) {
        assignment->job_count = jobs;
        assignment->taker_count = takers;
        ok = zone_patterns(problem, problem->shares + first_share, &deal) ||
             mill_separate_codes(problem, &deal, error);
        if (ok)
            mill_deal_jobs(problem, &deal, assignment);
    }
    free(deal.blocks);
    free(deal.claims);
    return ok;
}

static bool check_own_codes(const struct assign_problem *problem, const struct account *account,
                            struct error *error)
{
    const struct code_rules *rules = &problem->rules;
    const struct code_pair *pair = cut_code_clash(rules, account->code_class, account->code_class);

    if (!pair || account->cut == 0)
        return true;
    table_error(problem->lines_from, account->row, -1, error,
                "order %.60s has both %.60s and %.60s, which may not share a run", account->name,
                rules->codes.at[pair->first], rules->codes.at[pair->second]);
    error->status = STATUS_NO_ANSWER;
    return false;
}

bool mill_assign_solve(const struct assign_problem *problem, struct assignment *assignment,
                       struct error *error)
{
    *assignment = (struct assignment){0};
    for (int i = 0; problem->has_rules && i < problem->account_count; i++)
        if (!check_own_codes(problem, &problem->accounts[i], error))
            return false;
    for (int group = 0, next_share = 0; group < problem->cuts.group_count; group++)
        if (!assign_group(problem, group, &next_share, assignment, error))
            return false;
    return true;
}

void mill_assignment_free(struct assignment *assignment)
{
    free(assignment->jobs);
    free(assignment->takers);
    *assignment = (struct assignment){0};
}
