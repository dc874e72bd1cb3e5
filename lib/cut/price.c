#include "cut/price.h"

#include "core/memory.h"
#include "cut/walk.h"

#include <limits.h>
#include <math.h>

/* The table starts small enough for the cache, and may grow to 96 MB. */
#define FIRST_CELLS (1 << 17)
#define MOST_CELLS (12 << 20)
#define FEWEST_COLUMNS 64

/* Mostly it is the last, fruitless search that needs a fine table; so it soon shrinks again. */
#define CALLS_AFTER_REFINING 4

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

#define RATE_SAMPLES 5
#define RATE_LEEWAY_COLUMNS 4

#define WORK_PER_STEP 10
#define WORK_PER_CELL 0.7

struct pricer {
    struct walk walk;
    struct effort *effort;
    int item_count;
    int64_t unit; /* divides every size */
    int64_t widest_room;
    int fitting_pieces; /* no pattern has room for more */
    int64_t cells;
    int calls_since_refined;
    bool counts_pieces; /* the table has layers */
    bool table_is_current;

    int *appearances;
    bool *shunned;
};

struct pricer *cut_pricer_new(const struct job *job, struct effort *effort)
{
    struct pricer *pricer = allocate(1, sizeof *pricer);
    struct walk *walk = &pricer->walk;
    size_t items = (size_t)job->item_count;

    *pricer =
        (struct pricer){.effort = effort, .item_count = job->item_count, .cells = FIRST_CELLS};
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

static void index_cuts_and_rivals(struct pricer *pricer)
{
    struct walk *walk = &pricer->walk;
    const struct bonds *bonds = walk->list.bonds;
    size_t in_cuts = 3 * (size_t)walk->list.triple_count;
    size_t rivals = bonds ? 2 * (size_t)bonds->apart_count : 0;
    int(*pairs)[2] = allocate(in_cuts + rivals, sizeof *pairs);

    for (size_t i = 0; i < in_cuts; i++) {
        pairs[i][0] = walk->list.triples[i / 3].items[i % 3];
        pairs[i][1] = (int)(i / 3);
    }
    fill_adjacency(&walk->triples_of, pricer->item_count, pairs, in_cuts);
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
    index_cuts_and_rivals(pricer);
    pricer->table_is_current = false;
    pricer->effort->spent += 50 * job->item_count;
}

/* Room in units that may stay empty on one side, if `waste` may in all. */
static int64_t units_left(const struct pricer *pricer, const struct stock *stock, int64_t waste)
{
    int64_t unusable = stock->room[0] % pricer->unit + stock->room[1] % pricer->unit;

    return waste < unusable ? -1 : (waste - unusable) / pricer->unit;
}

static bool may_count_pieces(const struct pricer *pricer)
{
    const struct walk *walk = &pricer->walk;

    return (int64_t)(walk->goods_count + 2) * (walk->max_pieces + 1) * FEWEST_COLUMNS <=
               MOST_CELLS &&
           (walk->max_pieces < pricer->fitting_pieces || walk->list.job->rules.min_pieces > 1);
}

static struct knapsack_shape shape_for(const struct pricer *pricer, const struct stock *stock)
{
    const struct walk *walk = &pricer->walk;
    const struct rules *rules = &walk->list.job->rules;
    struct knapsack_shape shape = {.room = larger(walk->room[0], walk->room[1]),
                                   .layers = 1,
                                   .spare_pieces = walk->max_pieces,
                                   .max_left = walk->max_left,
                                   .wide_left = UNLIMITED};
    int64_t wide_left = (rules->min_remnant + rules->kerf) / pricer->unit;

    if (rules->min_used > 0 && (rules->min_remnant == 0 || !stock->has_defect)) {
        int64_t spare = stock_room(stock) - rules->min_used - rules->kerf;

        shape.max_left = smaller(shape.max_left, units_left(pricer, stock, spare));
        if (rules->min_remnant > 0 && wide_left <= walk->max_left)
            shape.wide_left = wide_left;
    }
    shape.max_left = shape.max_left >= shape.room ? UNLIMITED : shape.max_left;
    if (pricer->counts_pieces && may_count_pieces(pricer)) {
        shape.layers = walk->max_pieces + 1;
        shape.wide_pieces = walk->max_pieces == rules->max_pieces;
        if (!stock->has_defect)
            shape.spare_pieces -= rules->min_pieces - (rules->min_remnant > 0);
    }
    int64_t columns =
        larger(FEWEST_COLUMNS, pricer->cells / (walk->goods_count + 2) / shape.layers);
    while (shape.room >> shape.shift > columns)
        shape.shift++;
    return shape;
}

/* The price per unit of size that most goods have, give or take a few columns' worth; or 0. */
static int64_t common_rate(const struct walk *walk, const struct knapsack_shape *shape)
{
    int64_t best = 0;

    for (int sample = 1, most = walk->goods_count / 2; sample <= RATE_SAMPLES; sample++) {
        const struct goods *model =
            &walk->goods[(walk->goods_count - 1) * sample / (RATE_SAMPLES + 1)];
        double rate = (double)model->price / (double)model->size;
        double leeway = RATE_LEEWAY_COLUMNS * rate * (double)((int64_t)1 << shape->shift);
        int alike = 0;

        for (const struct goods *at = walk->goods; at < walk->goods + walk->goods_count; at++)
            alike += fabs((double)at->price - rate * (double)at->size) < leeway;
        if (alike > most && rate * (double)shape->room < MAX_PATTERN_VALUE / 2) {
            most = alike;
            best = (int64_t)rate;
        }
    }
    return best;
}

static bool table_serves(const struct knapsack_shape *have, const struct knapsack_shape *want)
{
    return have->room >= want->room && have->shift <= want->shift + 1 &&
           have->layers == want->layers && have->spare_pieces == want->spare_pieces &&
           have->wide_pieces == want->wide_pieces && have->max_left == want->max_left &&
           have->wide_left == want->wide_left;
}

static void aim_at(struct pricer *pricer, int stock)
{
    struct walk *walk = &pricer->walk;
    const struct job *job = walk->list.job;
    const struct stock *about = &job->stocks[stock];

    walk->stock = stock;
    walk->max_pieces =
        (int)smaller(job->rules.max_pieces - about->has_defect, pricer->fitting_pieces);
    walk->room[0] = about->room[0] / pricer->unit;
    walk->room[1] = about->room[1] / pricer->unit;
    walk->max_left = units_left(pricer, about, walk->list.max_waste);
    struct knapsack_shape shape = shape_for(pricer, about);
    if (pricer->table_is_current && table_serves(&walk->table.shape, &shape))
        return;
    if (shape.shift > 0 && walk->goods_count > 0)
        shape.rate = common_rate(walk, &shape);
    int64_t cells = cut_knapsack_fill(&walk->table, &shape, walk->goods, walk->goods_count);
    pricer->effort->spent += (int64_t)(WORK_PER_CELL * (double)cells);
    pricer->table_is_current = true;
}

/* Makes the table tighter from now on, if there is a way. */
static bool refine_table(struct pricer *pricer)
{
    if (!pricer->counts_pieces && may_count_pieces(pricer))
        pricer->counts_pieces = true;
    else if (pricer->walk.table.shape.shift == 0 || pricer->cells >= MOST_CELLS)
        return false;
    pricer->cells = smaller(4 * pricer->cells, MOST_CELLS);
    pricer->calls_since_refined = 0;
    pricer->table_is_current = false;
    return true;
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
    aim_at(pricer, stock);
    return search(pricer, -1, threshold, steps_worth_a_table(pricer));
}

struct offer cut_price_best(struct pricer *pricer, int stock, int64_t threshold)
{
    if (pricer->cells > FIRST_CELLS && ++pricer->calls_since_refined > CALLS_AFTER_REFINING) {
        pricer->cells = larger(FIRST_CELLS, pricer->cells / 4);
        pricer->calls_since_refined = 0;
    }
    struct offer offer = cut_price_quickly(pricer, stock, threshold);
    while (offer.gave_up && !effort_exhausted(pricer->effort)) {
        if (!refine_table(pricer))
            return search(pricer, -1, threshold, MOST_STEPS);
        offer = cut_price_quickly(pricer, stock, threshold);
    }
    return offer;
}

void cut_price_several(struct pricer *pricer, int stock, int64_t threshold, struct job_plan *found)
{
    struct walk *walk = &pricer->walk;

    aim_at(pricer, stock);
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
