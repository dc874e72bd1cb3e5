#include "cut/walk.h"

#include "core/memory.h"

/* Building and testing a pattern takes about as long as so many steps. */
#define STEPS_PER_PATTERN 20

static bool is_barred(const struct walk *walk, const struct pattern *pattern)
{
    for (int i = 0; i < walk->list.barred_count; i++)
        if (walk->list.barred[i]->hash == pattern->hash &&
            cut_pattern_equals(walk->list.barred[i], pattern))
            return true;
    return false;
}

static void consider(struct walk *walk, int64_t value)
{
    const struct job *job = walk->list.job;
    struct pattern *pattern = cut_pattern_new(walk->stock, walk->pieces, walk->length);
    int64_t waste = stock_room(&job->stocks[walk->stock]) - cut_pattern_size(job, pattern);

    walk->steps_left -= STEPS_PER_PATTERN;
    if (waste > walk->list.max_waste || cut_pattern_breach(job, pattern) != BREACH_NONE ||
        is_barred(walk, pattern)) {
        free(pattern);
        return;
    }
    free(walk->found);
    walk->found = pattern;
    walk->threshold = value;
    if (walk->steps_left > walk->steps_after_find) {
        walk->steps_forgone += walk->steps_left - walk->steps_after_find;
        walk->steps_left = walk->steps_after_find;
    }
}

/* Puts pieces in, or with a negative count takes them out. Returns the cuts' penalty for them. */
static inline int64_t count_in(struct walk *walk, int item, int count)
{
    const struct job *job = walk->list.job;
    const struct item *about = &job->items[item];
    int64_t penalty = 0;

    walk->piece_count += count;

    walk->widths -= walk->of_width[about->width_id] > 0;
    walk->of_width[about->width_id] += count;
    walk->widths += walk->of_width[about->width_id] > 0;
    for (int other = 1; about->class > 0 && other < job->class_count; other++)
        walk->clashing[other] += count * job->clashes[about->class * job->class_count + other];
    for (int at = walk->triples_of.first[item]; at < walk->triples_of.first[item + 1]; at++) {
        int triple = walk->triples_of.members[at], before = walk->of_triple[triple];

        walk->of_triple[triple] += count;
        penalty += ((before + count) / 2 - before / 2) * walk->list.triples[triple].penalty;
    }
    return penalty;
}

/* The same for a loose item or a bundle, which also enters the list of pieces or leaves it. */
static inline int64_t put_part(struct walk *walk, int part, int count, int side)
{
    int items = walk->list.job->item_count;
    const struct pattern *bundle = part < items ? NULL : walk->list.bonds->bundles[part - items];
    int64_t penalty = 0;

    walk->of_part[part] += count;
    for (int at = walk->rivals_of.first[part]; at < walk->rivals_of.first[part + 1]; at++)
        walk->rivalled[walk->rivals_of.members[at]] += count;
    for (int i = 0; i < (bundle ? bundle->length : 1); i++) {
        int item = bundle ? bundle->pieces[i].item : part;
        int pieces = bundle ? count * bundle->pieces[i].count : count;

        penalty += count_in(walk, item, pieces);
        if (count > 0)
            walk->pieces[walk->length++] = (struct piece){item, pieces, side == 0 ? pieces : 0};
        else
            walk->length--;
    }
    return penalty;
}

static inline bool admits(const struct walk *walk, int part)
{
    const struct job *job = walk->list.job;
    const struct item *item = &job->items[part < job->item_count ? part : part - job->item_count];

    return !(walk->shunned && walk->shunned[item - job->items]) && walk->rivalled[part] == 0 &&
           walk->clashing[item->class] == 0 &&
           (walk->widths < job->rules.max_widths || walk->of_width[item->width_id] > 0);
}

static int first_fitting(const struct walk *walk, int from, int64_t room)
{
    int end = walk->goods_count;

    while (from < end) {
        int middle = (from + end) / 2;

        if (walk->goods[middle].size > room)
            from = middle + 1;
        else
            end = middle;
    }
    return from;
}

/* A point in the search: the side of the defect being filled, and what is left of it. */
struct spot {
    int side;
    int64_t room, value;
};

static inline int64_t beyond_defect(const struct walk *walk, int side, int pieces)
{
    return side == 0 ? knapsack_bound(&walk->table, 0, pieces, walk->room[1]) : 0;
}

static void extend(struct walk *walk, int from, struct spot spot);

static inline void try_goods(struct walk *walk, int at, struct spot spot)
{
    const struct goods *goods = &walk->goods[at];
    int pieces = walk->max_pieces - walk->piece_count;
    int most = (int)smaller(goods->most - walk->of_part[goods->part], pieces);

    if (most > 1 && most * goods->size > spot.room)
        most = (int)(spot.room / goods->size);
    for (int count = most; count > 0; count--) {
        struct spot next = {spot.side, spot.room - count * goods->size,
                            spot.value + count * goods->price};
        int64_t ahead = knapsack_bound(&walk->table, at + 1, pieces - count, next.room) +
                        beyond_defect(walk, spot.side, pieces - count);

        walk->steps_left--;
        if (next.value + ahead <= walk->threshold)
            continue;
        if (!admits(walk, goods->part))
            return;
        next.value -= put_part(walk, goods->part, count, spot.side);
        walk->steps_left -= 4;
        if (next.value + ahead > walk->threshold && walk->piece_count <= walk->max_pieces)
            extend(walk, at + 1, next);
        put_part(walk, goods->part, -count, spot.side);
    }
}

static void extend(struct walk *walk, int from, struct spot spot)
{
    int pieces = walk->max_pieces - walk->piece_count;
    int64_t besides = spot.value + beyond_defect(walk, spot.side, pieces);

    for (int at = first_fitting(walk, from, spot.room); at < walk->goods_count && pieces > 0;
         at++) {
        if (walk->steps_left < 0 ||
            besides + knapsack_bound(&walk->table, at, pieces, spot.room) <= walk->threshold)
            break;
        try_goods(walk, at, spot);
    }
    if (besides <= walk->threshold || spot.room > walk->max_left || walk->steps_left < 0)
        return;
    if (spot.side == 0)
        extend(walk, 0, (struct spot){1, walk->room[1], spot.value});
    else if (walk->length > 0)
        consider(walk, spot.value);
}

static struct spot starting_spot(const struct walk *walk)
{
    int side = walk->room[0] == 0;

    return (struct spot){side, walk->room[side], 0};
}

bool cut_walk_patterns(struct walk *walk, int first)
{
    struct spot spot = starting_spot(walk);

    if (first < 0)
        extend(walk, 0, spot);
    else if (walk->goods[first].size <= spot.room)
        try_goods(walk, first, spot);
    return walk->steps_left >= 0;
}

int64_t cut_walk_ceiling(const struct walk *walk, int first)
{
    struct spot spot = starting_spot(walk);
    int64_t best = WORTHLESS, beyond = beyond_defect(walk, spot.side, walk->max_pieces);

    if (first < 0)
        return knapsack_bound(&walk->table, 0, walk->max_pieces, spot.room) + beyond;
    const struct goods *goods = &walk->goods[first];
    int64_t most = smaller(smaller(goods->most, walk->max_pieces), spot.room / goods->size);
    for (int count = 1; count <= most; count++)
        best = larger(best, count * goods->price + knapsack_bound(&walk->table, first + 1,
                                                                  walk->max_pieces - count,
                                                                  spot.room - count * goods->size));
    return best + beyond;
}
