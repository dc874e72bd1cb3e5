#include "cut/recut.h"

#include "core/memory.h"

/* Sums of runs below this are tabled exactly; above it, divisibility is the only test. */
#define SUM_BITS 256
#define SUM_WORDS (SUM_BITS / 64)

/* The totals that some slots can yield of an item: sums of multiples of their runs. */
struct sums {
    uint64_t bits[SUM_WORDS];
    int64_t divisor; /* 0 for no slots */
    int64_t runs;
};

struct level {
    int64_t low[RECUT_MAX_ITEMS], high[RECUT_MAX_ITEMS]; /* still to cut, this slot included */
    int least[RECUT_MAX_ITEMS], most[RECUT_MAX_ITEMS], count[RECUT_MAX_ITEMS];
    int free[RECUT_MAX_ITEMS], free_count; /* the needs with a choice of count */
    int64_t reach[RECUT_MAX_ITEMS + 1];    /* the most size that those from here on can add */
    int64_t max_left;
};

struct search {
    struct recut *task;
    struct random *random;
    int64_t steps;
    int64_t sizes[RECUT_MAX_ITEMS];
    int fitting[RECUT_MAX_ITEMS];
    struct sums after[RECUT_MAX_PATTERNS];
    struct level levels[RECUT_MAX_PATTERNS];
};

static void add_slot(struct sums *sums, int64_t runs)
{
    sums->divisor = greatest_divisor(runs, sums->divisor);
    sums->runs += runs;
    for (int64_t shift = runs; shift < SUM_BITS; shift *= 2) {
        int words = (int)(shift / 64), bits = (int)(shift % 64);

        for (int w = SUM_WORDS - 1; w >= words; w--) {
            uint64_t carried = bits && w > words ? sums->bits[w - words - 1] >> (64 - bits) : 0;

            sums->bits[w] |= sums->bits[w - words] << bits | carried;
        }
    }
}

/* Whether the slots might yield some total from low to high. */
static inline bool can_yield(const struct sums *sums, int64_t low, int64_t high)
{
    if (low <= 0)
        return high >= 0;
    for (; low <= high && low < SUM_BITS; low++)
        if (sums->bits[low / 64] >> (low % 64) & 1)
            return true;
    return low <= high && sums->divisor > 0 && high / sums->divisor * sums->divisor >= low;
}

static inline bool count_works(const struct search *search, int slot, int need, int count)
{
    const struct level *level = &search->levels[slot];
    int64_t cut = count * search->task->slots[slot].runs;

    return can_yield(&search->after[slot], level->low[need] - cut, level->high[need] - cut);
}

/* The search is too large to clear for every call, and the analyser loses track of what is set.
 * NOLINTBEGIN(clang-analyzer-core.UndefinedBinaryOperatorResult) */
static bool fill_slot(struct search *search, int slot);

static bool keep_pattern(struct search *search, int slot)
{
    struct recut *task = search->task;
    const struct level *level = &search->levels[slot];
    struct piece pieces[RECUT_MAX_ITEMS];
    int length = 0;

    for (int n = 0; n < task->need_count; n++)
        if (level->count[n] > 0)
            pieces[length++] = (struct piece){task->needs[n].item, level->count[n], 0};
    free(task->patterns[slot]);
    task->patterns[slot] = cut_pattern_new(task->slots[slot].stock, pieces, length);
    search->steps += 10 + task->need_count;
    return cut_pattern_arrange(task->job, task->patterns[slot]) == BREACH_NONE;
}

static bool go_on(struct search *search, int slot)
{
    const struct recut *task = search->task;
    struct level *level = &search->levels[slot], *next = level + 1;

    if (!keep_pattern(search, slot))
        return false;
    if (slot + 1 == task->slot_count)
        return true;

    for (int n = 0; n < task->need_count; n++) {
        int64_t cut = level->count[n] * task->slots[slot].runs;

        next->low[n] = level->low[n] - cut;
        next->high[n] = level->high[n] - cut;
    }
    return fill_slot(search, slot + 1);
}

/* Chooses the counts of the free needs from `at` on, above their least. */
static bool choose_counts(struct search *search, int slot, int at, int64_t left, int pieces)
{
    struct level *level = &search->levels[slot];

    if (at == level->free_count)
        return go_on(search, slot);
    int n = level->free[at], least = level->least[n];
    int64_t size = search->sizes[n];
    int choices = 1 + (int)smaller(level->most[n] - least, pieces);
    while ((choices - 1) * size > left)
        choices--;
    int extra = choices > 1 ? (int)random_below(search->random, choices) : 0;
    for (int tried = 0; tried < choices; tried++, extra = extra + 1 < choices ? extra + 1 : 0) {
        if (++search->steps > search->task->steps)
            return false;
        if (left - extra * size - level->reach[at + 1] > level->max_left ||
            (extra > 0 && !count_works(search, slot, n, least + extra)))
            continue;
        level->count[n] = least + extra;
        if (choose_counts(search, slot, at + 1, left - extra * size, pieces - extra))
            return true;
    }
    return false;
}

/* The counts of a need that leave a total which the later slots can yield. */
static bool bound_count(struct search *search, int slot, int n)
{
    struct level *level = &search->levels[slot];
    int64_t runs = search->task->slots[slot].runs;
    int128 later = (int128)search->fitting[n] * search->after[slot].runs;
    int64_t beyond = later < level->low[n] ? level->low[n] - (int64_t)later : 0;
    int least = beyond > 0 ? (int)smaller((beyond + runs - 1) / runs, search->fitting[n] + 1) : 0;
    int most = level->high[n] < runs ? 0 : (int)smaller(level->high[n] / runs, search->fitting[n]);

    search->steps += 3 + larger(0, most - least);
    while (least <= most && !count_works(search, slot, n, least))
        least++;
    while (most > least && !count_works(search, slot, n, most))
        most--;
    level->count[n] = level->least[n] = least;
    level->most[n] = most;
    return least <= most;
}

/* The room that one run of the slot may leave: its share of all that is spare, within the rules. */
static int64_t room_to_spare(const struct search *search, int slot)
{
    const struct recut *task = search->task;
    const struct rules *rules = &task->job->rules;
    int64_t room = stock_room(&task->job->stocks[task->slots[slot].stock]);
    int128 spare = 0;

    for (int s = slot; s < task->slot_count; s++)
        spare += (int128)task->slots[s].runs * stock_room(&task->job->stocks[task->slots[s].stock]);
    for (int n = 0; n < task->need_count; n++)
        spare -= (int128)larger(0, search->levels[slot].low[n]) * search->sizes[n];
    if (spare < 0)
        return -1;
    spare /= task->slots[slot].runs;
    room -= rules->min_remnant > 0 ? 0 : rules->min_used;
    return spare < room ? (int64_t)spare : room;
}

static bool fill_slot(struct search *search, int slot)
{
    const struct recut *task = search->task;
    const struct stock *stock = &task->job->stocks[task->slots[slot].stock];
    struct level *level = &search->levels[slot];
    int64_t room = stock_room(stock), left = room;
    int pieces = task->job->rules.max_pieces - stock->has_defect;

    level->free_count = 0;
    for (int n = 0; n < task->need_count; n++) {
        if (!bound_count(search, slot, n) || (left -= level->least[n] * search->sizes[n]) < 0 ||
            (pieces -= level->least[n]) < 0)
            return false;
        if (level->most[n] > level->least[n])
            level->free[level->free_count++] = n;
    }
    level->reach[level->free_count] = 0;
    for (int at = level->free_count - 1; at >= 0; at--) {
        int n = level->free[at];

        level->reach[at] = smaller(room, level->reach[at + 1] +
                                             (level->most[n] - level->least[n]) * search->sizes[n]);
    }
    level->max_left = room_to_spare(search, slot);

    return level->max_left >= 0 && left - level->reach[0] <= level->max_left &&
           choose_counts(search, slot, 0, left, pieces);
}

/* NOLINTEND(clang-analyzer-core.UndefinedBinaryOperatorResult) */

bool cut_recut(struct recut *task, struct random *random)
{
    struct search search;
    struct sums sums = {.bits = {1}};
    int64_t room = 0;

    search.task = task;
    search.random = random;
    search.steps = 10 * task->slot_count + 3 * task->need_count;
    for (int slot = task->slot_count - 1; slot >= 0; slot--) {
        search.after[slot] = sums;
        add_slot(&sums, task->slots[slot].runs);
        room = larger(room, stock_room(&task->job->stocks[task->slots[slot].stock]));
        task->patterns[slot] = NULL;
    }
    bool found = true;
    for (int n = 0; found && n < task->need_count; n++) {
        search.sizes[n] = task->job->items[task->needs[n].item].size;
        search.fitting[n] = (int)smaller(room / search.sizes[n], task->job->rules.max_pieces);
        search.levels[0].low[n] = task->needs[n].low;
        search.levels[0].high[n] = task->needs[n].high;
        found = can_yield(&sums, task->needs[n].low, task->needs[n].high);
    }
    found = found && fill_slot(&search, 0);
    for (int slot = 0; !found && slot < task->slot_count; slot++)
        free(task->patterns[slot]);
    task->steps = search.steps;
    return found;
}
