/* A dive on Vanderbeck's programme for the fewest patterns, whose columns are a pattern together
 * with its runs. Each item has a second row: it is finished by one column, or needs two. That row
 * makes the programme look for run lengths that come out even. */
#include "core/memory.h"
#include "cut/master.h"
#include "cut/reduce.h"

#define PRICE_SCALE 0x1p30

/* Where trim is scarce, one piece can be worth many patterns to the programme. */
#define SHORTFALL_CHARGE 1000

/* The programme only guides, so it is solved roughly: many quick dives beat few careful ones. */
#define LEAST_GAIN 0.02
#define FIRST_ROUNDS 8
#define ROUNDS_PER_STEP 1
#define ROUNDS_TO_RECOVER 12
#define MOST_RETREATS 15
#define MOST_LENGTHS 32

/* Long runs are fixed first, while the choice is wide. */
#define LENGTH_EXPONENT 0.3
#define NOISE 0.2

struct dive {
    struct job rest; /* one stock, whose `available` runs must all be used */
    struct job scaled;
    struct effort *effort;
    struct random *random;
    struct pricer *pricer;
    struct lp *lp;
    int first_column;
    struct job_plan columns;
    bool *banned;
    size_t banned_capacity;
    int64_t *prices, spare;
    struct lp_entry *entries;
};

static int runs_row(const struct dive *dive)
{
    return 2 * dive->rest.item_count;
}

static int column_entries(const struct dive *dive, const struct run *run)
{
    int count = 0;

    for (int i = 0; i < run->pattern->length; i++) {
        const struct piece *piece = &run->pattern->pieces[i];
        bool finishes = piece->count == 1 && run->count == dive->rest.items[piece->item].max;

        dive->entries[count++] =
            (struct lp_entry){2 * piece->item, (double)(run->count * piece->count)};
        dive->entries[count++] = (struct lp_entry){2 * piece->item + 1, piece->count + finishes};
    }
    dive->entries[count++] = (struct lp_entry){runs_row(dive), (double)run->count};
    return count;
}

static bool add_column(struct dive *dive, const struct pattern *pattern, int64_t runs)
{
    for (int j = 0; j < dive->columns.count; j++)
        if (dive->columns.runs[j].count == runs &&
            cut_pattern_equals(dive->columns.runs[j].pattern, pattern))
            return false;
    cut_job_plan_adopt(&dive->columns, cut_pattern_copy(pattern), runs);
    dive->banned =
        reserve(dive->banned, &dive->banned_capacity, (size_t)dive->columns.count, sizeof(bool));
    dive->banned[dive->columns.count - 1] = false;
    int count = column_entries(dive, &dive->columns.runs[dive->columns.count - 1]);
    lp_add_column(dive->lp, 1, 0, INFINITY, dive->entries, count);
    dive->effort->spent += 1000 + 2 * dive->columns.count;
    return true;
}

static bool shares_item(const struct pattern *a, const struct pattern *b)
{
    for (int i = 0; i < a->length; i++)
        if (cut_pattern_count_of(b, a->pieces[i].item) > 0)
            return true;
    return false;
}

/* Follows the job after the items of `changed` have changed. */
static void update(struct dive *dive, const struct pattern *changed)
{
    const struct job *rest = &dive->rest;
    int64_t room = stock_room(rest->stocks);
    int128 spare = (int128)rest->stocks->available * room;

    for (int i = 0; i < rest->item_count; i++) {
        double left = (double)rest->items[i].max;

        lp_set_row_bounds(dive->lp, 2 * i, left, left);
        lp_set_row_bounds(dive->lp, 2 * i + 1, left > 0 ? 2 : 0, INFINITY);
        spare -= (int128)rest->items[i].max * rest->items[i].size;
    }
    dive->spare = spare < UNLIMITED ? (int64_t)spare : UNLIMITED;
    lp_set_row_bounds(dive->lp, runs_row(dive), (double)rest->stocks->available,
                      (double)rest->stocks->available);
    for (int j = 0; j < dive->columns.count; j++) {
        const struct run *run = &dive->columns.runs[j];
        bool usable = !dive->banned[j] && run->count <= cut_job_most_runs(rest, run->pattern) &&
                      room - cut_pattern_size(rest, run->pattern) <= dive->spare / run->count;

        lp_set_column_bounds(dive->lp, dive->first_column + j, 0, usable ? INFINITY : 0);
        if (usable && changed && shares_item(changed, run->pattern))
            lp_set_column(dive->lp, dive->first_column + j, dive->entries,
                          column_entries(dive, run));
    }
    dive->effort->spent += 100 * dive->columns.count;
}

static int price_length(struct dive *dive, int64_t runs)
{
    const struct job *rest = &dive->rest;
    struct job_plan found = {0};
    int entered = 0;

    for (int i = 0; i < rest->item_count; i++) {
        int64_t left = rest->items[i].max;
        double price = (double)runs * lp_dual(dive->lp, 2 * i) +
                       (1 + (runs == left)) * lp_dual(dive->lp, 2 * i + 1);

        dive->scaled.items[i].max = left / runs;
        dive->prices[i] = (int64_t)(PRICE_SCALE * fmax(-1e4, fmin(price, 1e4)));
    }
    double cost = 1 + LEAST_GAIN - (double)runs * lp_dual(dive->lp, runs_row(dive));
    cut_pricer_prepare(dive->pricer, &(struct price_list){.job = &dive->scaled,
                                                          .prices = dive->prices,
                                                          .max_waste = dive->spare / runs});
    cut_price_several(dive->pricer, 0, (int64_t)(PRICE_SCALE * fmax(-1e8, fmin(cost, 1e8))),
                      &found);
    for (int j = 0; j < found.count; j++)
        entered += add_column(dive, found.runs[j].pattern, runs);
    cut_job_plan_free(&found);
    return entered;
}

/* Single runs, which can always complete a plan, and lengths that finish some item. */
static int price(struct dive *dive)
{
    const struct job *rest = &dive->rest;
    int64_t lengths[MOST_LENGTHS] = {1};
    int count = 1, entered = 0;

    for (int tries = 0; tries < 2 * rest->item_count && count < MOST_LENGTHS; tries++) {
        int64_t runs = rest->items[random_below(dive->random, rest->item_count)].max;
        int at = 0;

        if (random_below(dive->random, 3) == 0)
            runs = random_below(dive->random, 2) ? runs / 2 : random_below(dive->random, runs + 1);
        while (at < count && lengths[at] != runs)
            at++;
        if (at == count && runs > 0 && runs <= rest->stocks->available)
            lengths[count++] = runs;
    }
    for (int at = 0; at < count; at++)
        entered += price_length(dive, lengths[at]);
    return entered;
}

/* False if what is left cannot be cut even in fractions. */
static bool solve(struct dive *dive, int rounds)
{
    for (int round = 0; !effort_exhausted(dive->effort); round++) {
        double shortfall = 0;

        if (!cut_solve_counting_work(dive->lp, LP_PRIMAL, dive->effort))
            return false;
        for (int column = 0; column < dive->first_column; column++)
            shortfall += lp_value(dive->lp, column);
        bool feasible = shortfall < 1e-6;
        if (round >= rounds + (feasible ? 0 : ROUNDS_TO_RECOVER) || price(dive) == 0)
            return feasible;
    }
    return false;
}

static int choose_column(struct dive *dive)
{
    double best_score = 0;
    int best = -1;

    for (int j = 0; j < dive->columns.count; j++) {
        double value = lp_value(dive->lp, dive->first_column + j);
        double score = fmin(value, 1) * pow((double)dive->columns.runs[j].count, LENGTH_EXPONENT);

        if (value > 1e-6 && (score *= 1 + NOISE * random_unit(dive->random)) > best_score) {
            best_score = score;
            best = j;
        }
    }
    return best;
}

static void start(struct dive *dive, const struct job *job, const struct job_plan *plan)
{
    dive->rest = cut_job_copy(job);
    dive->scaled = cut_job_copy(job);
    dive->pricer = cut_pricer_new(job, dive->effort);
    dive->prices = allocate((size_t)job->item_count, sizeof *dive->prices);
    dive->entries = allocate(2 * (size_t)job->item_count + 1, sizeof *dive->entries);
    dive->lp = lp_new(LP_MINIMISE);
    lp_prefer_dense(dive->lp);
    lp_set_budget(dive->lp, &dive->effort->budget);
    for (int row = 0; row <= runs_row(dive); row++)
        lp_add_column(dive->lp, SHORTFALL_CHARGE, 0, INFINITY,
                      &(struct lp_entry){lp_add_row(dive->lp, 0, 0, NULL, 0), 1}, 1);
    dive->first_column = lp_columns(dive->lp);
    for (int j = 0; j < plan->count; j++)
        add_column(dive, plan->runs[j].pattern, plan->runs[j].count);
    update(dive, NULL);
}

static void end(struct dive *dive)
{
    cut_job_free(&dive->rest);
    cut_job_free(&dive->scaled);
    cut_pricer_free(dive->pricer);
    lp_free(dive->lp);
    cut_job_plan_free(&dive->columns);
    free(dive->banned);
    free(dive->prices);
    free(dive->entries);
}

static void take_column(struct dive *dive, int j, int sign)
{
    const struct run *run = &dive->columns.runs[j];

    cut_job_take(&dive->rest, run->pattern, sign * run->count);
    update(dive, run->pattern);
}

bool cut_dive_for_long_runs(const struct job *job, struct job_plan *plan, struct random *random,
                            struct effort *effort)
{
    struct dive dive = {.effort = effort, .random = random};
    struct job_plan fresh = {0};
    int retreats = 0;

    start(&dive, job, plan);
    bool alive = solve(&dive, FIRST_ROUNDS);
    while (alive && dive.rest.stocks->available > 0) {
        int j = choose_column(&dive);

        if (j < 0)
            break;
        take_column(&dive, j, 1);
        if (solve(&dive, ROUNDS_PER_STEP) &&
            fresh.count + 1 + lp_objective(dive.lp) <= plan->count + 0.5) {
            cut_job_plan_add(&fresh, dive.columns.runs[j].pattern, dive.columns.runs[j].count);
            continue;
        }
        dive.banned[j] = true;
        take_column(&dive, j, -1);
        alive = retreats++ < MOST_RETREATS && solve(&dive, 0);
    }
    bool done = dive.rest.stocks->available == 0 && fresh.count <= plan->count &&
                cut_job_plan_charge(job, &fresh) != NO_PLAN;
    if (done) {
        cut_job_plan_free(plan);
        *plan = fresh;
    } else {
        cut_job_plan_free(&fresh);
    }
    end(&dive);
    return done;
}
