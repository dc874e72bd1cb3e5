/* Why there is no plan, in the planner's terms: by trying again with one rule let go. */
#include "core/memory.h"
#include "cut/group.h"

/* Enough to tell the cause in nearly every case, without doubling the run. */
#define TRIAL_WORK 300000000

const char *cut_breach_name(enum breach breach)
{
    static const char *const names[] = {
        [BREACH_NONE] = "no rule",
        [BREACH_WIDTH] = "the usable width",
        [BREACH_DEFECT] = "--defect",
        [BREACH_MAX_PIECES] = "--max-pieces",
        [BREACH_MAX_WIDTHS] = "--max-widths",
        [BREACH_CODES] = "--incompatible",
        [BREACH_MIN_USED] = "--min-used",
        [BREACH_MIN_PIECES] = "--min-pieces",
    };

    return names[breach];
}

/* The least grave breach, over all stocks, of a pattern with this one piece. */
static enum breach breach_alone(const struct job *job, int item)
{
    enum breach mildest = BREACH_WIDTH;

    for (int k = 0; k < job->stock_count && mildest != BREACH_NONE; k++) {
        struct pattern *pattern = cut_pattern_new(k, &(struct piece){item, 1, 0}, 1);
        enum breach breach = cut_pattern_arrange(job, pattern);

        mildest = breach == BREACH_NONE || breach > mildest ? breach : mildest;
        free(pattern);
    }
    return mildest;
}

/* Marks the items of some pattern that holds an unmarked one that is due. False if there is none.
 */
static bool mark_some_pattern(const struct job *job, struct pricer *pricer, int item, bool *held)
{
    int64_t *prices = allocate((size_t)job->item_count, sizeof *prices);
    bool possible = false;

    prices[item] = 1;
    cut_pricer_prepare(pricer,
                       &(struct price_list){.job = job, .prices = prices, .max_waste = UNLIMITED});
    for (int k = 0; k < job->stock_count && !possible; k++) {
        struct offer offer = cut_price_quickly(pricer, k, 0);

        possible = offer.pattern || offer.gave_up;
        for (int i = 0; offer.pattern && i < offer.pattern->length; i++)
            held[offer.pattern->pieces[i].item] = true;
        free(offer.pattern);
    }
    free(prices);
    return possible;
}

static bool fail_row(const struct group_job *work, int item, enum breach breach,
                     struct error *error)
{
    const struct cut_problem *problem = work->problem;
    const struct claim *claim = &work->claims[work->first_claim[item]];
    int64_t usable = work->job.stocks[0].width - 2 * problem->edge;
    char width[FRACTION_TEXT_SIZE], limit[FRACTION_TEXT_SIZE];

    while (claim->min == 0)
        claim++;
    const struct cut_row *row = &problem->rows[claim->row];
    table_error(problem->table, row->table_row, problem->width_column, error,
                "%s cannot be cut: ", fraction_text(row->exact_width, width));
    error->status = STATUS_NO_ANSWER;
    if (row->width > usable) {
        error_append(error, "it is wider than the usable width of %s",
                     fraction_text(fraction_of(larger(0, usable), problem->scale), limit));
    } else if (breach == BREACH_DEFECT) {
        error_append(error, "it fits on neither side of --defect");
    } else if (breach == BREACH_CODES) {
        const struct code_pair *pair = cut_code_clash(&problem->codes, row->class, row->class);

        error_append(error, "its own codes %s and %s are --incompatible",
                     problem->codes.codes.at[pair->first], problem->codes.codes.at[pair->second]);
    } else if (breach == BREACH_MAX_PIECES) {
        error_append(error, "--max-pieces leaves no knife beside the roll for --defect");
    } else {
        error_append(error, "with these orders, no pattern that holds it meets %s",
                     cut_breach_name(breach));
        error_append(error, "; a filler row%s may help",
                     problem->rules.min_remnant ? "" : " or --min-remnant");
    }
    return false;
}

bool cut_check_rows_fit(const struct group_job *work, const struct budget *budget,
                        struct error *error)
{
    const struct job *job = &work->job;
    struct effort effort = {.limit = TRIAL_WORK, .budget = *budget};
    struct pricer *pricer = cut_pricer_new(job, &effort);
    bool *held = allocate((size_t)job->item_count, sizeof *held), ok = true;

    for (int item = 0; ok && item < job->item_count; item++) {
        enum breach breach = job->items[item].min > 0 ? breach_alone(job, item) : BREACH_NONE;

        if (breach >= BREACH_MIN_USED) {
            if (held[item] || effort_exhausted(&effort) ||
                mark_some_pattern(job, pricer, item, held))
                continue;
            struct job looser = *job;
            looser.rules.min_used = 0;
            breach = mark_some_pattern(&looser, pricer, item, held) ? BREACH_MIN_USED
                                                                    : BREACH_MIN_PIECES;
        }
        ok = breach == BREACH_NONE || fail_row(work, item, breach, error);
    }
    cut_pricer_free(pricer);
    free(held);
    return ok;
}

static bool has_plan(const struct job *job, const struct job_settings *settings)
{
    struct job_settings trial = {
        .budget = settings->budget, .search_work = TRIAL_WORK, .stock_only = true};
    struct outcome outcome;

    cut_solve_job(job, &trial, &outcome);
    cut_job_plan_free(&outcome.plan);
    return outcome.charge != NO_PLAN;
}

static bool blame_supply(const struct group_job *work, const struct job_settings *settings,
                         struct error *error)
{
    struct job ample = cut_job_copy(&work->job);
    bool limited = false;

    for (int k = 0; k < ample.stock_count; k++) {
        limited |= ample.stocks[k].available != UNLIMITED;

        ample.stocks[k].available = UNLIMITED;
    }
    bool to_blame = limited && (rules_allow_less(&ample.rules) || has_plan(&ample, settings));
    if (to_blame)
        error_append(error, "the stock available in %s is too little for the orders%s",
                     work->problem->options->machine.stock->source.name,
                     work->shares_stock ? ", after what other groups took" : "");
    cut_job_free(&ample);
    return to_blame;
}

static void blame_rules(const struct group_job *work, const struct job_settings *settings,
                        struct error *error)
{
    const struct rules *rules = &work->job.rules;
    struct job looser = work->job;
    const char *rule = cut_breach_name(rules->min_used > 0 ? BREACH_MIN_USED : BREACH_MIN_PIECES);

    looser.rules.min_used = 0;
    if (rules->min_used > 0 && rules->min_pieces > 1 && !has_plan(&looser, settings))
        rule = cut_breach_name(BREACH_MIN_PIECES);
    error_append(error, "no patterns that meet %s add up to these quantities; try --tolerance%s",
                 rule, rules->min_remnant ? " or a filler row" : ", a filler row or --min-remnant");
}

void cut_explain_failure(const struct group_job *work, const struct job_settings *settings,
                         bool proven, struct error *error)
{
    const struct cut_problem *problem = work->problem;
    struct buffer name = {0};

    cut_describe_group(problem, work->group, &name);
    table_error(problem->table, problem->rows[work->group->rows[0]].table_row, -1, error, "%s%s",
                buffer_text(&name), name.length ? ": " : "");
    error->status = STATUS_NO_ANSWER;
    buffer_free(&name);
    if (!proven)
        error_append(error, "no plan was found, but none is ruled out; a longer --time-limit, "
                            "looser rules or --tolerance may help");
    else if (!blame_supply(work, settings, error))
        blame_rules(work, settings, error);
}
