#include "cut/pricer.h"

#include <limits.h>
#include <math.h>

/* The table may grow to 96 MB. */
#define MOST_CELLS (12 << 20)
#define FEWEST_COLUMNS 64

/* Mostly it is the last, fruitless search that needs a fine table; so it soon shrinks again. */
#define CALLS_AFTER_REFINING 4

#define RATE_SAMPLES 5
#define RATE_LEEWAY_COLUMNS 4

#define WORK_PER_CELL 0.7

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

void cut_pricer_aim(struct pricer *pricer, int stock)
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

bool cut_pricer_refine(struct pricer *pricer)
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

void cut_pricer_coarsen(struct pricer *pricer)
{
    if (pricer->cells > PRICER_FIRST_CELLS &&
        ++pricer->calls_since_refined > CALLS_AFTER_REFINING) {
        pricer->cells = larger(PRICER_FIRST_CELLS, pricer->cells / 4);
        pricer->calls_since_refined = 0;
    }
}
