/* Rows to items, and patterns of items back to patterns of rows. */
#include "cut/group.h"

#include "core/memory.h"
#include "core/sort.h"

struct claim_list {
    const struct cut_row *rows;
    const struct claim *claims;
};

static int by_item(const void *context, int a, int b)
{
    const struct claim_list *list = context;
    const struct cut_row *x = &list->rows[list->claims[a].row],
                         *y = &list->rows[list->claims[b].row];

    return x->width != y->width ? COMPARE(y->width, x->width) : COMPARE(x->class, y->class);
}

static void add_claim(struct group_job *work, int at)
{
    const struct claim *claim = &work->claims[at];
    const struct cut_row *row = &work->problem->rows[claim->row];
    struct job *job = &work->job;
    int last = job->item_count - 1;
    bool same_width = last >= 0 && job->items[last].width == row->width;

    if (!same_width || job->items[last].class != row->class) {
        job->items[last + 1] = (struct item){
            .width = row->width,
            .size = row->width + job->rules.kerf,
            .width_id = same_width ? job->items[last].width_id : last + 1,
            .class = row->class,
        };
        work->first_claim[job->item_count++] = at;
    }
    struct item *item = &job->items[job->item_count - 1];
    item->min += claim->min;
    *(claim->is_early ? &item->early : &item->quantity) += claim->quantity;
    item->max += claim->max;
    work->first_claim[job->item_count] = at + 1;
}

static int by_falling_width(const void *context, int a, int b)
{
    const struct cut_stock *stocks = context;

    return stocks[a].width != stocks[b].width ? COMPARE(stocks[b].width, stocks[a].width)
                                              : COMPARE(stocks[a].cost, stocks[b].cost);
}

void cut_group_job_start(struct group_job *work, const struct cut_problem *problem,
                         const struct cut_group *group, struct claim *claims, int claim_count,
                         const int64_t *available)
{
    size_t count = (size_t)claim_count, stocks = (size_t)group->stock_count;
    int *order = sorted_indices(count, by_item, &(struct claim_list){problem->rows, claims});

    *work = (struct group_job){
        .problem = problem,
        .group = group,
        .job = {.items = allocate(count, sizeof(struct item)),
                .stocks = allocate(stocks, sizeof(struct stock)),
                .stock_count = group->stock_count,
                .class_count = problem->codes.classes.count,
                .clashes = problem->clashes,
                .rules = problem->rules,
                .cost_limit = UNLIMITED},
        .claims = allocate(count, sizeof *claims),
        .first_claim = allocate(count + 1, sizeof(int)),
        .stock_of = duplicate(group->stocks, stocks, sizeof(int)),
    };
    for (int at = 0; at < claim_count; at++) {
        work->claims[at] = claims[order[at]];
        add_claim(work, at);
    }
    sort_indices(work->stock_of, stocks, by_falling_width, problem->stocks);
    for (size_t k = 0; k < stocks; k++) {
        work->job.stocks[k] = cut_job_stock(problem, &problem->stocks[work->stock_of[k]]);
        work->job.stocks[k].available = available[work->stock_of[k]];
        work->shares_stock |=
            available[work->stock_of[k]] < problem->stocks[work->stock_of[k]].available;
    }
    free(order);
    free(claims);
}

void cut_group_job_free(struct group_job *work)
{
    cut_job_free(&work->job);
    cut_job_plan_free(&work->fixed);
    free(work->fixed_as);
    free(work->claims);
    free(work->first_claim);
    free(work->stock_of);
}

static void add_widths(struct cut_pattern *laid, int64_t width, int count)
{
    while (count-- > 0)
        laid->widths[laid->count++] = width;
}

static struct cut_pattern lay_out(const struct group_job *work, const struct run *run,
                                  const struct cut_fixed *fixed)
{
    const struct cut_problem *problem = work->problem;
    const struct job *job = &work->job;
    const struct pattern *pattern = run->pattern;
    const struct stock *stock = &job->stocks[pattern->stock];
    struct cut_pattern laid = {.stock = work->stock_of[pattern->stock],
                               .runs = run->count,
                               .remnant = cut_pattern_remnant(job, pattern),
                               .defect = -1};
    int64_t position = problem->edge;
    size_t count = 1;

    for (int i = 0; i < pattern->length; i++)
        count += (size_t)pattern->pieces[i].count;
    laid.widths = allocate(count, sizeof *laid.widths);
    for (const struct piece *at = pattern->pieces; at < pattern->pieces + pattern->length; at++) {
        add_widths(&laid, job->items[at->item].width, at->before);
        position += at->before * job->items[at->item].size;
    }
    if (stock->has_defect) {
        laid.defect = laid.count;
        add_widths(&laid, smaller(problem->defect_to, stock->width - problem->edge) - position, 1);
    }
    for (const struct piece *at = pattern->pieces; at < pattern->pieces + pattern->length; at++)
        add_widths(&laid, job->items[at->item].width, at->count - at->before);
    if (fixed && !stock->has_defect)
        memcpy(laid.widths, fixed->widths, (size_t)fixed->count * sizeof *laid.widths);
    return laid;
}

/* An item's pieces go to its rows' minima, then their quantities, then early rows, then maxima. */
static void settle_claims(const struct claim *claims, int count, int64_t pieces, int64_t *due)
{
    for (int stage = 0; stage < 3; stage++) {
        for (int at = 0; at < count; at++) {
            int64_t levels[] = {claims[at].min, claims[at].quantity, claims[at].max};
            int64_t more = smaller(pieces, levels[stage] - due[at]);

            due[at] += more;
            pieces -= more;
        }
    }
}

static void deal_pieces(const struct group_job *work, int64_t *due, int *next, int64_t pieces,
                        struct cut_pattern *laid)
{
    for (; pieces > 0; ++*next) {
        int64_t dealt = smaller(pieces, due[*next]);

        if (dealt > 0)
            PUSH(laid->shares, laid->share_count, laid->share_capacity) =
                (struct cut_share){work->claims[*next].row, dealt};
        pieces -= dealt;
        if ((due[*next] -= dealt) > 0)
            return;
    }
}

/* Long runs first; then as in a dictionary of layouts, widest first. */
static int by_importance(const void *context, int a, int b)
{
    const struct run *runs = context;
    const struct pattern *x = runs[a].pattern, *y = runs[b].pattern;

    if (runs[a].count != runs[b].count)
        return COMPARE(runs[b].count, runs[a].count);
    for (int i = 0; i < x->length && i < y->length; i++) {
        if (x->pieces[i].item != y->pieces[i].item)
            return COMPARE(x->pieces[i].item, y->pieces[i].item);
        if (x->pieces[i].count != y->pieces[i].count)
            return COMPARE(y->pieces[i].count, x->pieces[i].count);
    }
    return COMPARE(y->length, x->length);
}

void cut_deal_plan(struct group_job *work, const struct job_plan *plan,
                   struct cut_group_plan *result)
{
    const struct job *job = &work->job;
    struct job_plan whole = {0};

    cut_job_plan_add_all(&whole, &work->fixed);
    cut_job_plan_add_all(&whole, plan);
    int64_t *output = cut_job_plan_output(job, &whole);
    int64_t *due = allocate((size_t)work->first_claim[job->item_count], sizeof *due);
    int *next = duplicate(work->first_claim, (size_t)job->item_count, sizeof *next);
    int *order = sorted_indices((size_t)whole.count, by_importance, whole.runs);
    for (int i = 0; i < job->item_count; i++)
        settle_claims(work->claims + next[i], work->first_claim[i + 1] - next[i], output[i],
                      due + next[i]);
    result->pattern_count = whole.count;
    result->patterns = allocate((size_t)whole.count, sizeof *result->patterns);
    for (int p = 0; p < whole.count; p++) {
        const struct run *run = &whole.runs[order[p]];
        const struct piece *pieces = run->pattern->pieces;

        result->patterns[p] =
            lay_out(work, run, order[p] < work->fixed.count ? work->fixed_as[order[p]] : NULL);
        for (int i = 0; i < run->pattern->length; i++)
            deal_pieces(work, due, &next[pieces[i].item], run->count * pieces[i].count,
                        &result->patterns[p]);
    }
    cut_job_plan_free(&whole);
    free(order);
    free(next);
    free(due);
    free(output);
}
