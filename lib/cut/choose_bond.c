/* Which pair to branch on: wide pieces, and above all those whose bonds have ended branches. A
 * contradiction usually lies among a few items, and deciding others first only repeats it. */
#include "core/memory.h"
#include "core/sort.h"
#include "cut/generate.h"

#define CLEARLY_FRACTIONAL 1e-4

/* Against sizes as shares of the stock. A little noise makes each new tree a different one. */
#define BLAME_WEIGHT 0.3
#define NOISE 0.02

struct meeting {
    int anchor, other; /* parts */
    double runs;
};

struct meetings {
    struct meeting *at;
    size_t count, capacity;
};

static void note_meetings(const struct master *master, const struct master_column *column,
                          int *parts, struct meetings *meetings)
{
    const struct bonds *bonds = &master->bonds;
    int count = cut_bonds_split(bonds, column->pattern, parts);

    for (int a = 0; a < count; a++) {
        if (!cut_part_is_anchor(bonds, &master->job, parts[a]))
            continue;
        for (int b = 0; b < count; b++)
            if (parts[a] < parts[b] || !cut_part_is_anchor(bonds, &master->job, parts[b]))
                PUSH(meetings->at, meetings->count, meetings->capacity) =
                    (struct meeting){parts[a], parts[b], column->value};
    }
}

static int by_pair(const void *context, int a, int b)
{
    const struct meeting *at = context;

    return at[a].anchor != at[b].anchor ? COMPARE(at[a].anchor, at[b].anchor)
                                        : COMPARE(at[a].other, at[b].other);
}

static double merit(const struct master *master, struct meeting pair, struct random *random)
{
    const struct job *job = &master->job;
    double room = (double)stock_room(&job->stocks[0]);
    double a = (double)cut_part_size(&master->bonds, job, pair.anchor) / room;
    double b = (double)cut_part_size(&master->bonds, job, pair.other) / room;
    double blame =
        master->blame[pair.anchor % job->item_count] + master->blame[pair.other % job->item_count];

    return a + b + fmin(pair.runs, 1 - pair.runs) + BLAME_WEIGHT * blame +
           NOISE * random_unit(random);
}

bool cut_choose_bond(const struct master *master, struct random *random, struct bond *bond)
{
    int items = master->job.item_count, *parts = allocate(2 * (size_t)items, sizeof *parts);
    struct meetings meetings = {0};
    double best = -INFINITY;

    for (int j = 0; j < master->column_count; j++)
        if (master->columns[j]->value > CLEARLY_FRACTIONAL / 100)
            note_meetings(master, master->columns[j], parts, &meetings);
    int *order = sorted_indices(meetings.count, by_pair, meetings.at);
    for (size_t i = 0; i < meetings.count;) {
        int first = order[i];
        struct meeting pair = meetings.at[first];

        while (++i < meetings.count && by_pair(meetings.at, first, order[i]) == 0)
            pair.runs += meetings.at[order[i]].runs;
        if (pair.runs < CLEARLY_FRACTIONAL || pair.runs > 1 - CLEARLY_FRACTIONAL)
            continue;
        double own = merit(master, pair, random);
        if (own > best) {
            best = own;
            *bond =
                (struct bond){pair.anchor % items, pair.other % items,
                              cut_part_is_anchor(&master->bonds, &master->job, pair.other), true};
        }
    }
    master->effort->spent += 100 * (int64_t)meetings.count;
    free(order);
    free(meetings.at);
    free(parts);
    return best > -INFINITY;
}
