/* Drafts in whole rolls for books of any size: how much each lot gets, and from what stock. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/plan_pack.h"

/* Packings tried, each making up for what the one before lost to whole rolls. */
#define LEAST_ATTEMPTS 4
#define ORDERED_ATTEMPTS 12

/* Faster growth needs fewer attempts, and leaves more room idle. */
#define MARGIN_GROWTH 1.5

/* A draft whose last rolls overflow buys a few kilos in one more period, and counts as this share
 * dearer. */
#define OVERFLOW_NUISANCE 0.002

/* In all but the first, no lot goes beyond its least while another lacks that. */
enum stock_rule {
    STOCK_BY_DUE,
    STOCK_LEAST_FIRST,
    STOCK_HEAVIEST_FIRST, /* frees most capacity where a product's rolls differ in weight */
    STOCK_RULES
};

static int by_falling_weight(const void *context, int a, int b)
{
    const struct lot *lots = context;

    return COMPARE(lots[b].weight, lots[a].weight);
}

static int64_t *deal_stock(const struct plan_model *model, enum stock_rule rule)
{
    int *order = rule == STOCK_HEAVIEST_FIRST
                     ? sorted_indices((size_t)model->lot_count, by_falling_weight, model->lots)
                     : NULL;
    int64_t *stock = allocate((size_t)model->lot_count, sizeof *stock);
    int64_t *left =
        duplicate(model->from_stock, (size_t)model->problem->catalogue.count, sizeof *left);

    for (int pass = rule == STOCK_BY_DUE ? 1 : 0; pass < 2; pass++) {
        for (int place = 0; place < model->lot_count; place++) {
            int i = order ? order[place] : place;
            const struct lot *lot = &model->lots[i];
            int64_t rolls =
                smaller(left[lot->product], (pass == 0 ? lot->min : lot->ordered) - stock[i]);

            stock[i] += rolls;
            left[lot->product] -= rolls;
        }
    }
    free(left);
    free(order);
    return stock;
}

static int64_t *least_totals(const struct plan_model *model, const int64_t *stock)
{
    int64_t *totals = allocate((size_t)model->lot_count, sizeof *totals);

    for (int i = 0; i < model->lot_count; i++)
        totals[i] = larger(model->lots[i].min, stock[i]);
    return totals;
}

/* Where capacity is bought anyway, a little more spares period 1 the rolls that overflow. */
static bool buy_more(const struct plan_model *model, double *room, double tonnes)
{
    for (int period = 2; period <= model->period_count; period++) {
        if (room[period] > model->capacity[period]) {
            room[period] += tonnes;
            return true;
        }
    }
    return false;
}

static void try_least(const struct plan_model *model, const struct goal *goal, const int64_t *stock,
                      struct draft *best, double *best_score)
{
    int64_t *totals = least_totals(model, stock);
    double *room = mill_relaxed_room(model, stock);
    struct pack_request request = {stock, totals, room, PACK_TIDY};

    for (int attempt = 0; attempt < LEAST_ATTEMPTS; attempt++) {
        struct draft draft;
        double overflow = mill_pack_backwards(model, &request, &draft);
        double score = mill_draft_value(&draft, goal) * (overflow > 0 ? 1 + OVERFLOW_NUISANCE : 1);
        bool wins = isinf(*best_score) || mill_clearly_above(*best_score, score);

        mill_draft_keep(best, &draft, wins);
        if (wins)
            *best_score = score;
        if (overflow == 0 || (request.packing == PACK_TIGHT && !buy_more(model, room, overflow)))
            break;
        request.packing = PACK_TIGHT;
    }
    free(room);
    free(totals);
}

struct draft mill_fill_least(const struct plan_model *model, const struct goal *goal)
{
    int64_t *last = NULL;
    struct draft best = {0};
    double score = INFINITY;

    for (enum stock_rule rule = 0; rule < STOCK_RULES; rule++) {
        int64_t *stock = deal_stock(model, rule);

        if (!last || memcmp(last, stock, (size_t)model->lot_count * sizeof *stock) != 0)
            try_least(model, goal, stock, &best, &score);
        free(last);
        last = stock;
    }
    free(last);
    return best;
}

/* Tonnes that lots due by each period may gain: the least spare room by it or by any later one. */
static double *spare_room(const struct plan_model *model, const struct pack_request *request)
{
    double *spare = duplicate(request->room, (size_t)model->period_count + 1, sizeof *spare);

    for (int i = 0; i < model->lot_count; i++)
        spare[model->lots[i].due] -=
            (double)(request->totals[i] - request->stock[i]) * model->lots[i].weight;
    for (int period = 2; period <= model->period_count; period++)
        spare[period] += spare[period - 1];
    for (int period = model->period_count - 1; period >= 1; period--)
        spare[period] = fmin(spare[period], spare[period + 1]);
    return spare;
}

/* Raises the totals towards these amounts, keeping back `margin` tonnes for packing. */
static void grant(const struct plan_model *model, const struct pack_request *request,
                  const int64_t *amounts, double margin, int64_t *totals)
{
    double *spare = spare_room(model, request), granted = margin;

    for (int i = 0; i < model->lot_count; i++) {
        int number = model->soonest_first[i];
        const struct lot *lot = &model->lots[number];
        int64_t rolls = mill_rolls_that_fit(larger(amounts[number] - totals[number], 0),
                                            lot->weight, granted, spare[lot->due]);

        totals[number] += rolls;
        granted += (double)rolls * lot->weight;
    }
    free(spare);
}

/* The programme's wishes come first, but none beyond an order while another order is short. */
static void grant_wishes(const struct plan_model *model, const struct pack_request *request,
                         const int64_t *wishes, double margin, int64_t *totals)
{
    int64_t *amounts = allocate((size_t)model->lot_count, sizeof *amounts);

    for (int i = 0; i < model->lot_count; i++)
        amounts[i] = smaller(wishes[i], model->lots[i].ordered);
    grant(model, request, amounts, margin, totals);
    for (int i = 0; i < model->lot_count; i++)
        amounts[i] = model->lots[i].ordered;
    grant(model, request, amounts, margin, totals);
    grant(model, request, wishes, margin, totals);
    free(amounts);
}

static bool pack_ordered(const struct plan_model *model, const int64_t *stock, double *room,
                         struct draft *draft)
{
    int64_t *wishes = mill_relaxed_totals(model, stock, room);
    double margin = 0, overflow = 1;

    for (int attempt = 0; attempt < ORDERED_ATTEMPTS && overflow > 0; attempt++) {
        int64_t *totals = least_totals(model, stock);
        struct pack_request request = {stock, totals, room, attempt ? PACK_TIGHT : PACK_TIDY};

        grant_wishes(model, &request, wishes, margin, totals);
        overflow = mill_pack_backwards(model, &request, draft);
        free(totals);
        if (overflow > 0)
            free(draft->at);
        if (attempt > 0)
            margin = MARGIN_GROWTH * margin + overflow;
    }
    free(wishes);
    return overflow == 0;
}

static bool serves_better(const struct draft *draft, const struct draft *other)
{
    if (mill_clearly_above(draft->shortfall, other->shortfall))
        return false;
    return mill_clearly_above(other->shortfall, draft->shortfall) ||
           mill_clearly_above(other->holding + other->penalty - other->profit,
                              draft->holding + draft->penalty - draft->profit);
}

void mill_fill_ordered(const struct plan_model *model, struct draft *draft)
{
    int64_t *stocks[] = {deal_stock(model, STOCK_BY_DUE), mill_draft_rolls(model, draft, 0)};
    double *room = mill_draft_loads(model, draft);
    bool same = memcmp(stocks[0], stocks[1], (size_t)model->lot_count * sizeof(int64_t)) == 0;

    for (int period = 1; period <= model->period_count; period++)
        room[period] = fmax(room[period], model->capacity[period]);
    for (int i = 0; i < (same ? 1 : 2); i++) {
        struct draft fuller = {0};

        if (pack_ordered(model, stocks[i], room, &fuller))
            mill_draft_keep(draft, &fuller, serves_better(&fuller, draft));
    }
    mill_fill_gaps(model, draft);
    free(stocks[0]);
    free(stocks[1]);
    free(room);
}

/* Rolls that wait least go first. */
static void fill_up_to(const struct plan_model *model, bool beyond_ordered, struct draft *draft)
{
    const int *order = model->soonest_first;
    int64_t *totals = mill_draft_rolls(model, draft, model->period_count);
    double *loads = mill_draft_loads(model, draft);

    for (int wait = 0; wait < model->period_count; wait++) {
        for (int i = 0; i < model->lot_count; i++) {
            const struct lot *lot = &model->lots[order[i]];
            int64_t wanted = (beyond_ordered ? lot->max : lot->ordered) - totals[order[i]];
            int period = lot->due - wait;

            if (wanted <= 0 || period < 1 ||
                (beyond_ordered && model->problem->profit <= lot->holding_cost * wait))
                continue;
            int64_t rolls =
                mill_rolls_that_fit(wanted, lot->weight, loads[period], model->capacity[period]);
            mill_draft_add(draft, order[i], period, rolls);
            totals[order[i]] += rolls;
            loads[period] += (double)rolls * lot->weight;
        }
    }
    free(totals);
    free(loads);
}

void mill_fill_gaps(const struct plan_model *model, struct draft *draft)
{
    fill_up_to(model, false, draft);
    if (model->problem->profit > 0)
        fill_up_to(model, true, draft);
    mill_draft_measure(model, draft);
}
