#include "cut/price.h"

#include "core/memory.h"
#include "cut/pricer.h"

#include <limits.h>
#include <math.h>

/* Searching so many steps for each cell of the table shows that the table is too coarse. */
#define STEPS_PER_CELL 0.5
#define LEAST_STEPS 100000
#define MOST_STEPS 50000000

/* How long to look for a better pattern than one in hand. */
#define POLISH_STEPS 1500

/* In one round of cut_price_several: patterns that an item may be in, and steps for each. The
 * dearer the pivots, the more steps a better column repays. */
#define MOST_APPEARANCES 3
#define STEPS_PER_START(items) smaller(400 + (int64_t)(items) * (items) / 12, 4000)

#define WORK_PER_STEP 10

struct pricer *cut_pricer_new(const struct job *job, struct effort *effort)
{
    struct pricer *pricer = allocate(1, sizeof *pricer);
    struct walk *walk = &pricer->walk;
    size_t items = (size_t)job->item_count;

    *pricer = (struct pricer){
        .effort = effort, .item_count = job->item_count, .cells = PRICER_FIRST_CELLS};
    for (int i = 0; i < job->item_count; i++)
        pricer->unit = greatest_divisor(pricer->unit, job->items[i].size);
    pricer->unit = larger(1, pricer->unit);
    for (int k = 0; k < job->stock_count; k++)
        pricer->widest_room =
            larger(pricer->widest_room, stock_room(&job->stocks[k]) / pricer->unit);
    pricer->appearances = allocate(items, sizeof *pricer->appearances);
    pricer->shunned = allocate(items, sizeof *pricer->shunned);
    walk->goods = allocate(2 * items, sizeof *walk->goods);
    walk->pieces = allocate(2 * items + (size_t)job->rules.max_pieces, sizeof *walk->pieces);
    walk->triples_of.first = allocate(items + 2, sizeof(int));
    walk->rivals_of.first = allocate(2 * items + 2, sizeof(int));
    walk->of_part = allocate(2 * items, sizeof *walk->of_part);
    walk->rivalled = allocate(2 * items, sizeof *walk->rivalled);
    walk->of_width = allocate(items, sizeof *walk->of_width);
    walk->clashing = allocate((size_t)job->class_count, sizeof *walk->clashing);
    return pricer;
}

void cut_pricer_free(struct pricer *pricer)
{
    if (!pricer)
        return;
    struct walk *walk = &pricer->walk;
    cut_knapsack_free(&walk->table);
    free(walk->goods);
    free(walk->pieces);
    free(walk->triples_of.first);
    free(walk->triples_of.members);
    free(walk->rivals_of.first);
    free(walk->rivals_of.members);
    free(walk->rivalled);
    free(walk->of_triple);
    free(walk->of_part);
    free(walk->of_width);
    free(walk->clashing);
    free(pricer->appearances);
    free(pricer->shunned);
    free(pricer);
}

/* From pairs of a key and a member. */
static void fill_adjacency(struct adjacency *lists, int keys, int (*pairs)[2], size_t count)
{
    int *first = lists->first;

    lists->members = reallocate(lists->members, count, sizeof *lists->members);
    memset(first, 0, ((size_t)keys + 2) * sizeof *first);
    for (size_t i = 0; i < count; i++)
        first[pairs[i][0] + 2]++;
    for (int key = 0; key < keys; key++)
        first[key + 2] += first[key + 1];
    for (size_t i = 0; i < count; i++)
        lists->members[first[pairs[i][0] + 1]++] = pairs[i][1];
}

static void index_triples_and_rivals(struct pricer *pricer)
{
    struct walk *walk = &pricer->walk;
    const struct bonds *bonds = walk->list.bonds;
    size_t in_triples = 3 * (size_t)walk->list.triple_count;
    size_t rivals = bonds ? 2 * (size_t)bonds->apart_count : 0;
    int(*pairs)[2] = allocate(in_triples + rivals, sizeof *pairs);

    for (size_t i = 0; i < in_triples; i++) {
        pairs[i][0] = walk->list.triples[i / 3].items[i % 3];
        pairs[i][1] = (int)(i / 3);
    }
    fill_adjacency(&walk->triples_of, pricer->item_count, pairs, in_triples);
    for (size_t i = 0; i < rivals; i++) {
        pairs[i][0] = bonds->apart[i / 2][i % 2];
        pairs[i][1] = bonds->apart[i / 2][1 - i % 2];
    }
    fill_adjacency(&walk->rivals_of, 2 * pricer->item_count, pairs, rivals);
    free(walk->of_triple);
    walk->of_triple = allocate((size_t)walk->list.triple_count, sizeof *walk->of_triple);
    free(pairs);
}

static void add_goods(struct pricer *pricer, int part, int64_t size, int64_t price, int64_t most)
{
    struct walk *walk = &pricer->walk;
    const struct price_list *list = &walk->list;
    int64_t room = pricer->widest_room;
    /* A piece without value can only help a pattern to meet a rule, or to differ from another. */
    bool needs_padding = !rules_allow_less(&list->job->rules) || list->barred_count > 0 ||
                         list->max_waste / pricer->unit < room;

    size /= pricer->unit;
    if (most <= 0 || size > room || (price <= 0 && !needs_padding))
        return;
    int at = walk->goods_count++;
    for (; at > 0 && walk->goods[at - 1].size < size; at--)
        walk->goods[at] = walk->goods[at - 1];
    most = smaller(smaller(most, list->job->rules.max_pieces), room / size);
    walk->goods[at] = (struct goods){size, price, (int)most, part};
}

static void list_goods(struct pricer *pricer)
{
    const struct price_list *list = &pricer->walk.list;
    const struct job *job = list->job;

    pricer->walk.goods_count = 0;
    for (int i = 0; i < job->item_count; i++) {
        const struct pattern *bundle = list->bonds ? list->bonds->bundles[i] : NULL;
        int64_t price = 0;

        add_goods(pricer, i, job->items[i].size, list->prices[i],
                  list->bonds ? list->bonds->loose[i] : job->items[i].max);
        for (int k = 0; bundle && k < bundle->length; k++)
            price += bundle->pieces[k].count * list->prices[bundle->pieces[k].item];
        if (bundle)
            add_goods(pricer, job->item_count + i, cut_pattern_size(job, bundle), price, 1);
    }
}

void cut_pricer_prepare(struct pricer *pricer, const struct price_list *list)
{
    const struct job *job = list->job;
    int64_t room = pricer->widest_room * pricer->unit;

    pricer->walk.list = *list;
    list_goods(pricer);
    pricer->fitting_pieces = 0;
    for (int i = job->item_count - 1; i >= 0 && room >= job->items[i].size; i--) {
        int64_t count = smaller(job->items[i].max, room / job->items[i].size);

        pricer->fitting_pieces = (int)smaller(pricer->fitting_pieces + count, INT_MAX);
        room -= count * job->items[i].size;
    }
    index_triples_and_rivals(pricer);
    pricer->table_is_current = false;
    pricer->effort->spent += 50 * job->item_count;
}

/* Walks above a threshold close to the ceiling first, where the bound prunes nearly everything. */
static struct offer search(struct pricer *pricer, int first, int64_t threshold, int64_t steps)
{
    static const int64_t aspiration_divisors[] = {1 << 20, 4, 1};
    struct walk *walk = &pricer->walk;
    struct offer offer = {.ceiling = larger(threshold, cut_walk_ceiling(walk, first))};
    int64_t top = offer.ceiling;

    for (size_t i = 0; i < COUNT_OF(aspiration_divisors) && offer.ceiling > threshold; i++) {
        int64_t allowed = i + 1 < COUNT_OF(aspiration_divisors) ? steps / 8 : steps;

        walk->threshold = top - (int64_t)divide_up(top - threshold, aspiration_divisors[i]);
        walk->steps_left = allowed;
        walk->steps_forgone = 0;
        walk->steps_after_find = POLISH_STEPS;
        walk->found = NULL;
        if (cut_walk_patterns(walk, first))
            offer.ceiling = walk->threshold;
        pricer->effort->spent += WORK_PER_STEP * (allowed - walk->steps_left - walk->steps_forgone);
        if (walk->found)
            return (struct offer){walk->found, walk->threshold, offer.ceiling, false};
    }
    offer.gave_up = offer.ceiling > threshold;
    return offer;
}

static int64_t steps_worth_a_table(const struct pricer *pricer)
{
    const struct walk *walk = &pricer->walk;
    double cells = (double)walk->table.stage_cells * walk->goods_count;

    return larger(LEAST_STEPS, (int64_t)(STEPS_PER_CELL * cells));
}

struct offer cut_price_quickly(struct pricer *pricer, int stock, int64_t threshold)
{
    cut_pricer_aim(pricer, stock);
    return search(pricer, -1, threshold, steps_worth_a_table(pricer));
}

struct offer cut_price_best(struct pricer *pricer, int stock, int64_t threshold)
{
    cut_pricer_coarsen(pricer);
    struct offer offer = cut_price_quickly(pricer, stock, threshold);

    while (offer.gave_up && !effort_exhausted(pricer->effort)) {
        if (!cut_pricer_refine(pricer))
            return search(pricer, -1, threshold, MOST_STEPS);
        offer = cut_price_quickly(pricer, stock, threshold);
    }
    return offer;
}

void cut_price_several(struct pricer *pricer, int stock, int64_t threshold, struct job_plan *found)
{
    struct walk *walk = &pricer->walk;

    cut_pricer_aim(pricer, stock);
    memset(pricer->appearances, 0, (size_t)pricer->item_count * sizeof *pricer->appearances);
    memset(pricer->shunned, 0, (size_t)pricer->item_count * sizeof *pricer->shunned);
    walk->shunned = pricer->shunned;
    for (int first = 0; first < walk->goods_count; first++) {
        if (pricer->shunned[walk->goods[first].part % pricer->item_count])
            continue;
        struct pattern *pattern =
            search(pricer, first, threshold, STEPS_PER_START(pricer->item_count)).pattern;
        for (int i = 0; pattern && i < pattern->length; i++) {
            int item = pattern->pieces[i].item;

            pricer->shunned[item] = ++pricer->appearances[item] >= MOST_APPEARANCES;
        }
        if (pattern)
            cut_job_plan_adopt(found, pattern, 0);
    }
    walk->shunned = NULL;
}
