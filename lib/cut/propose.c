/* Other run lengths for the slots of a recut, at random. */
#include "cut/recut.h"

/* How often a slot goes, a slot is added, and yet more runs move between two. */
#define MERGE_CHANCE 0.4
#define SPLIT_CHANCE 0.1
#define SHIFT_CHANCE 0.6

/* A run length worth trying: one that finishes an item, or another slot's, or any. */
static int64_t some_runs(struct random *random, const struct recut *task, int64_t limit)
{
    switch (random_below(random, 4)) {
    case 0:
        return task->needs[random_below(random, task->need_count)].low /
               (1 + random_below(random, 2) * random_below(random, 4));
    case 1:
        return task->slots[random_below(random, task->slot_count)].runs;
    case 2:
        return 1 + random_below(random, 2);
    default:
        return 1 + random_below(random, limit);
    }
}

/* Moves runs from one slot to another; a slot that is left with none goes. */
static void shift_runs(struct random *random, struct recut *task, bool all, bool runs_are_open)
{
    int from = (int)random_below(random, task->slot_count),
        to = (int)random_below(random, task->slot_count - 1);
    struct recut_slot *giver = &task->slots[from], *taker = &task->slots[to + (to >= from)];
    int64_t runs = all ? giver->runs : some_runs(random, task, giver->runs);

    if (giver->stock != taker->stock && !runs_are_open)
        return;
    if (!all && random_below(random, 2))
        runs = random_below(random, 2) ? giver->runs - runs : runs - taker->runs;
    if (runs <= 0 || runs > giver->runs)
        return;
    taker->runs += runs;
    if ((giver->runs -= runs) == 0)
        *giver = task->slots[--task->slot_count];
}

static void split_slot(struct random *random, struct recut *task)
{
    struct recut_slot *slot = &task->slots[random_below(random, task->slot_count)];
    int64_t runs = some_runs(random, task, slot->runs);

    if (runs > 0 && runs < slot->runs) {
        slot->runs -= runs;
        task->slots[task->slot_count++] = (struct recut_slot){slot->stock, runs};
    }
}

static void resize_slot(struct random *random, struct recut *task)
{
    struct recut_slot *slot = &task->slots[random_below(random, task->slot_count)];
    int64_t runs = random_below(random, 2) ? slot->runs + random_between(random, -2, 3)
                                           : some_runs(random, task, 2 * slot->runs);

    slot->runs = larger(1, runs);
    if (random_below(random, 4) == 0)
        slot->stock = (int)random_below(random, task->job->stock_count);
}

void cut_propose_runs(struct recut *task, bool runs_are_open, struct random *random)
{
    double luck = random_unit(random);

    if (luck < MERGE_CHANCE && task->slot_count > 1)
        shift_runs(random, task, true, runs_are_open);
    else if (luck > 1 - SPLIT_CHANCE)
        split_slot(random, task);
    while (task->slot_count > 1 && random_unit(random) < SHIFT_CHANCE)
        shift_runs(random, task, false, runs_are_open);
    while (runs_are_open && random_below(random, 2))
        resize_slot(random, task);
}
