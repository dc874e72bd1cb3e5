/* Fills the periods from the last to the first. Each takes the rolls that are dearest to hold, and
 * leaves the rest to the period before: in tonnes that is optimal for the given room. */
#include "mill/plan_pack.h"

#include "core/memory.h"

/* Lots on either side among which a swap is sought to close a period's gap. */
#define SWAP_CANDIDATES 64

struct packer {
    const struct plan_model *model;
    int64_t *waiting, *taken; /* by lot; `taken` is of the period in hand */
    int *paper_made_in;       /* the period that last took each grade and diameter */
    int period;
    double load, room;
};

static void take(struct packer *packer, int lot, int64_t rolls)
{
    packer->waiting[lot] -= rolls;
    packer->taken[lot] += rolls;
    packer->load += (double)rolls * packer->model->lots[lot].weight;
}

static bool is_waiting(const struct packer *packer, int lot)
{
    return packer->waiting[lot] > 0 && packer->model->lots[lot].due >= packer->period;
}

static void take_dearest(struct packer *packer, enum packing packing)
{
    const struct plan_model *model = packer->model;
    bool full = false;

    for (int place = 0; place < model->lot_count; place++) {
        int number = model->dearest_first[place];
        const struct lot *lot = &model->lots[number];

        if (!is_waiting(packer, number) ||
            (full && packing == PACK_TIDY && packer->paper_made_in[lot->paper] != packer->period))
            continue;
        int64_t rolls =
            mill_rolls_that_fit(packer->waiting[number], lot->weight, packer->load, packer->room);
        take(packer, number, rolls);
        full |= packer->waiting[number] > 0;
        if (rolls > 0)
            packer->paper_made_in[lot->paper] = packer->period;
    }
}

/* Changes one roll for a heavier one, the pair that leaves the smallest gap. */
static void swap_for_heavier(struct packer *packer)
{
    const struct plan_model *model = packer->model;
    int inside[SWAP_CANDIDATES], inside_count = 0, seen = 0, out = -1, in = -1;
    double best = 0;

    for (int place = model->lot_count - 1; place >= 0 && inside_count < SWAP_CANDIDATES; place--)
        if (packer->taken[model->dearest_first[place]] > 0)
            inside[inside_count++] = model->dearest_first[place];
    for (int place = 0; place < model->lot_count && seen < SWAP_CANDIDATES; place++) {
        int lot = model->dearest_first[place];

        seen += is_waiting(packer, lot);
        for (int i = 0; i < inside_count && is_waiting(packer, lot); i++) {
            double gain = model->lots[lot].weight - model->lots[inside[i]].weight;

            if (gain > best && mill_rolls_that_fit(1, gain, packer->load, packer->room) > 0) {
                best = gain;
                out = inside[i];
                in = lot;
            }
        }
    }
    if (in >= 0) {
        take(packer, out, -1);
        take(packer, in, 1);
    }
}

double mill_pack_backwards(const struct plan_model *model, const struct pack_request *request,
                           struct draft *draft)
{
    size_t count = (size_t)model->lot_count;
    struct packer packer = {model, allocate(count, sizeof(int64_t)),
                            allocate(count, sizeof(int64_t)), allocate(count, sizeof(int))};
    double overflow = 0;

    *draft = (struct draft){0};
    for (int lot = 0; lot < model->lot_count; lot++) {
        mill_draft_add(draft, lot, 0, request->stock[lot]);
        packer.waiting[lot] = request->totals[lot] - request->stock[lot];
    }
    for (packer.period = model->period_count; packer.period >= 1; packer.period--) {
        packer.load = 0;
        packer.room = request->room[packer.period];
        take_dearest(&packer, request->packing);
        if (request->packing == PACK_TIGHT)
            swap_for_heavier(&packer);
        for (int lot = 0; lot < model->lot_count; lot++) {
            mill_draft_add(draft, lot, packer.period, packer.taken[lot]);
            packer.taken[lot] = 0;
        }
    }
    for (int lot = 0; lot < model->lot_count; lot++) {
        mill_draft_add(draft, lot, 1, packer.waiting[lot]);
        overflow += (double)packer.waiting[lot] * model->lots[lot].weight;
    }
    mill_draft_measure(model, draft);
    free(packer.waiting);
    free(packer.taken);
    free(packer.paper_made_in);
    return overflow;
}
