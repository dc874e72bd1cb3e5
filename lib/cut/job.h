/* One group's cutting problem in whole units, as the solvers see it: the rules for a pattern,
 * and plans made of patterns. */
#ifndef CUT_JOB_H
#define CUT_JOB_H

#include "core/budget.h"
#include "core/integer.h"

#include <stddef.h>

#define UNLIMITED INT64_MAX
#define NO_PLAN ((int128)1 << 100)

/* Pieces of one width and one class of codes. A piece's size is its width and one kerf. */
struct item {
    int64_t width, size;
    int64_t min, quantity, max;
    int64_t early; /* other groups' rolls that may be cut beyond the quantity; part of max */
    int64_t short_charge, over_charge; /* in the objective, per piece off the quantity */
    int width_id;                      /* the first item of this width */
    int class;
};

struct stock {
    int64_t width;
    int64_t room[2]; /* for sizes, before a defect and after it; without one the first is 0 */
    bool has_defect;
    int64_t cost;
    int64_t charge;           /* in the objective, per run */
    int64_t least, available; /* runs */
};

/* A remnant, and the roll that holds a defect, each count as a piece. */
struct rules {
    int64_t kerf, min_used, min_remnant;
    int min_pieces, max_pieces, max_widths;
};

/* Least charges, of runs and of pieces off their quantity, at a cost within the limit. */
struct job {
    struct item *items; /* widest first */
    struct stock *stocks;
    int item_count, stock_count, class_count;
    const bool *clashes; /* class_count squared */
    struct rules rules;
    int64_t cost_limit;
};

struct piece {
    int item, count;
    int before; /* how many of them lie before the defect */
};

/* Two patterns are the same if their stock and counts are; where they lie does not matter. */
struct pattern {
    uint64_t hash;
    int stock, length;
    struct piece pieces[]; /* by rising item */
};

struct run {
    struct pattern *pattern;
    int64_t count;
};

/* Owns its patterns. A zeroed plan is empty. */
struct job_plan {
    struct run *runs;
    int count;
    size_t capacity;
};

/* The unit of --iterations. */
#define WORK_PER_ITERATION 1000000

/* Work is counted in steps of about a nanosecond, so that a limit repeats exactly. */
struct effort {
    int64_t spent, limit;
    struct budget budget;
    bool shows_progress;
};

static inline bool effort_exhausted(const struct effort *effort)
{
    return effort->spent >= effort->limit || budget_expired(&effort->budget);
}

static inline int64_t stock_room(const struct stock *stock)
{
    return stock->room[0] + stock->room[1];
}

static inline bool items_clash(const struct job *job, int a, int b)
{
    return job->clashes[job->items[a].class * job->class_count + job->items[b].class];
}

/* Whether taking a piece out of a pattern always leaves a pattern, so that surplus is harmless. */
static inline bool rules_allow_less(const struct rules *rules)
{
    return rules->min_used == 0 && rules->min_pieces <= 1;
}

/* With its own items and stocks, to be changed freely. */
struct job cut_job_copy(const struct job *job);
void cut_job_free(struct job *job);

/* Leaves the job that remains after so many runs; a negative count gives them back. Minima and
 * quantities may fall below 0. */
void cut_job_take(struct job *job, const struct pattern *pattern, int64_t runs);

/* How often the pattern can still run within the maxima, the supply and the cost limit. */
int64_t cut_job_most_runs(const struct job *job, const struct pattern *pattern);

/* The least charge for a unit of room, over the stocks. */
double cut_job_cheapest_room(const struct job *job);

/* No plan charges less than its pieces' sizes do on the cheapest room. */
int128 cut_job_volume_bound(const struct job *job);

/* What an item adds to the objective when so many are cut. */
int128 cut_item_charge(const struct item *item, int64_t cut);

/* The pieces may be in any order, and name an item twice or with a count of 0. */
struct pattern *cut_pattern_new(int stock, const struct piece *pieces, int length);
struct pattern *cut_pattern_extended(const struct pattern *pattern, const struct piece *pieces,
                                     int length);
struct pattern *cut_pattern_copy(const struct pattern *pattern);
bool cut_pattern_equals(const struct pattern *a, const struct pattern *b);
int cut_pattern_count_of(const struct pattern *pattern, int item);
int64_t cut_pattern_size(const struct job *job, const struct pattern *pattern);

enum breach {
    BREACH_NONE,
    BREACH_WIDTH,
    BREACH_DEFECT,
    BREACH_MAX_PIECES,
    BREACH_MAX_WIDTHS,
    BREACH_CODES,
    BREACH_MIN_USED,
    BREACH_MIN_PIECES
};

/* The first rule that the pattern breaks as it lies. */
enum breach cut_pattern_breach(const struct job *job, const struct pattern *pattern);

/* The same, after moving pieces across the defect if that helps. */
enum breach cut_pattern_arrange(const struct job *job, struct pattern *pattern);

/* The width that a sound pattern sends to stock, or 0. */
int64_t cut_pattern_remnant(const struct job *job, const struct pattern *pattern);

/* Adds a copy, or more runs to the same pattern. */
void cut_job_plan_add(struct job_plan *plan, const struct pattern *pattern, int64_t runs);

/* Takes over a pattern that the caller knows to be new. */
void cut_job_plan_adopt(struct job_plan *plan, struct pattern *pattern, int64_t runs);

void cut_job_plan_add_all(struct job_plan *plan, const struct job_plan *other);
void cut_job_plan_drop_idle(struct job_plan *plan);
void cut_job_plan_free(struct job_plan *plan);

/* A new array: the pieces of each item. */
int64_t *cut_job_plan_output(const struct job *job, const struct job_plan *plan);
int128 cut_job_plan_cost(const struct job *job, const struct job_plan *plan);

/* The objective, or NO_PLAN if a quantity, a supply or the cost is out of bounds. */
int128 cut_job_plan_charge(const struct job *job, const struct job_plan *plan);

/* The best plan so far, and what is proven about it. */
struct outcome {
    struct job_plan plan;
    int128 charge; /* NO_PLAN while there is none */
    int128 bound;  /* no plan charges less; NO_PLAN if there can be none */
    double lp_bound;
};

/* Keeps the plan if it is sound and better, and frees it otherwise. */
void cut_outcome_offer(struct outcome *outcome, const struct job *job, struct job_plan *plan);

#endif
