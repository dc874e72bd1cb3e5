/* The fewest changes that make judgements consistent. Any scale of the others puts a withdrawn pair
 * in some category, so the fewest to change are the fewest to withdraw. */
#include "core/memory.h"
#include "value/macbeth_programme.h"
#include "value/withdraw.h"

#define AGREEMENT 1e-7
#define ENTRIES_PER_ROW 4

struct workshop {
    const struct macbeth_criterion *criterion;
    struct macbeth_scale *scale;
    struct lp *lp;
};

static bool agrees(struct lp *lp)
{
    return lp_solve(lp, LP_DUAL) == LP_OPTIMAL && lp_objective(lp) < AGREEMENT;
}

static void set_aside(struct lp *lp, int i)
{
    lp_set_row_bounds(lp, 2 * i, -INFINITY, INFINITY);
    lp_set_row_bounds(lp, 2 * i + 1, -INFINITY, INFINITY);
}

/* Leaves the judgement in that category, and notes the change if all then agree. */
static bool try_category(const struct workshop *shop, int i, int category, int repair)
{
    const struct macbeth_judgement *old = &shop->criterion->judgements[i];
    struct macbeth_judgement changed = {category < 0 ? old->worse : old->better,
                                        category < 0 ? old->better : old->worse, abs(category),
                                        abs(category)};
    struct macbeth_scale *scale = shop->scale;

    macbeth_set_judgement(shop->lp, i, &changed, NULL);
    if (!agrees(shop->lp))
        return false;
    PUSH(scale->changes, scale->change_count, scale->capacity) =
        (struct macbeth_change){repair, i, category};
    return true;
}

static bool change_least(const struct workshop *shop, int i)
{
    const struct macbeth_judgement *old = &shop->criterion->judgements[i];

    for (int step = 1; step <= 2 * MACBETH_EXTREME; step++)
        if ((old->high + step <= MACBETH_EXTREME && try_category(shop, i, old->high + step, 1)) ||
            (old->low - step >= -MACBETH_EXTREME && try_category(shop, i, old->low - step, 1)))
            return true;
    return false;
}

/* Every single change to a category from `first` to `last`. Only a judgement with a dual price can
 * be the one. */
static void list_single_changes(const struct workshop *shop, int first, int last)
{
    int count = shop->criterion->judgement_count;
    bool *priced = allocate((size_t)count, sizeof *priced);

    agrees(shop->lp);
    for (int i = 0; i < count; i++)
        priced[i] = lp_dual(shop->lp, 2 * i) != 0 || lp_dual(shop->lp, 2 * i + 1) != 0;
    for (int i = 0; i < count; i++) {
        if (!priced[i])
            continue;
        set_aside(shop->lp, i);
        bool is_culprit = agrees(shop->lp);
        for (int category = first; is_culprit && category <= last; category++)
            try_category(shop, i, category, shop->scale->change_count + 1);
        macbeth_set_judgement(shop->lp, i, &shop->criterion->judgements[i], NULL);
    }
    free(priced);
}

static enum value_withdrawal choose(const struct macbeth_criterion *criterion, bool *withdrawn)
{
    struct lp *lp = macbeth_programme(criterion, MACBETH_LEAST_MISS);
    int rows = lp_rows(lp), *owners = allocate((size_t)rows, sizeof *owners);
    double *bounds = allocate((size_t)rows, sizeof *bounds);

    for (int row = 0; row < rows; row++)
        owners[row] = row / 2 < criterion->judgement_count ? row / 2 : -1;
    for (int i = 0; i < criterion->judgement_count; i++)
        macbeth_set_judgement(lp, i, &criterion->judgements[i], &bounds[2 * i]);
    enum value_withdrawal outcome =
        value_withdraw(&(struct value_dispute){lp, owners, bounds, criterion->judgement_count,
                                               ENTRIES_PER_ROW * (int64_t)rows},
                       withdrawn);
    lp_free(lp);
    free(owners);
    free(bounds);
    return outcome;
}

bool macbeth_repair(const struct macbeth_criterion *criterion, struct macbeth_scale *scale)
{
    struct workshop shop = {criterion, scale, macbeth_programme(criterion, MACBETH_LEAST_MISS)};
    bool *withdrawn = allocate((size_t)criterion->judgement_count, sizeof *withdrawn), ok = true;

    /* A change of degree is milder than one that ties a pair or turns it round. */
    list_single_changes(&shop, 1, MACBETH_EXTREME);
    if (scale->change_count == 0)
        list_single_changes(&shop, -MACBETH_EXTREME, 0);
    scale->repair_size = 1;
    scale->repair_is_least = true;
    if (scale->change_count == 0) {
        enum value_withdrawal outcome = choose(criterion, withdrawn);

        ok = outcome != VALUE_UNSOLVED;
        for (int i = 0; i < criterion->judgement_count; i++)
            if (withdrawn[i])
                set_aside(shop.lp, i);
        for (int i = 0; ok && i < criterion->judgement_count; i++)
            ok = !withdrawn[i] || change_least(&shop, i);
        scale->repair_size = scale->change_count;
        scale->repair_is_least = outcome == VALUE_FEWEST || scale->repair_size == 2;
    }
    lp_free(shop.lp);
    free(withdrawn);
    return ok && scale->change_count > 0;
}
