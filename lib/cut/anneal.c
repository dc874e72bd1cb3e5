/* Fewer patterns, by annealing. A move takes a few patterns, proposes other run lengths for them
 * (often one fewer), and asks recut for patterns to match. The energy is concave in the runs, so
 * long runs grow and short ones dwindle until they can be merged away. */
#include "core/memory.h"
#include "cut/recut.h"
#include "cut/reduce.h"

#include <math.h>

#define WORK_PER_STEP 12

/* Larger moves and longer searches succeed more often, but fewer can be tried. */
#define MOST_TAKEN 5
#define RECUT_STEPS 2000

/* A pattern's energy is 1 + LOG_WEIGHT * log(runs). At this temperature an extra pattern is rare,
 * while runs shift almost freely. */
#define LOG_WEIGHT 0.15
#define TEMPERATURE 0.1

/* Each further pattern of a move is the best of a few, by chance plus these. */
#define CANDIDATES 6
#define SHARED_ITEM_AFFINITY 0.5
#define EQUAL_RUNS_AFFINITY 0.3

#define LONG_FIRST_CHANCE 0.8
#define PROPOSALS 8

struct score {
    double cost;      /* with setups */
    int64_t distance; /* pieces off their quantities */
    int patterns;
};

struct reduction {
    const struct job *job;
    struct job_plan plan;
    int64_t *output, *runs; /* per item; per stock */
    double setup_cost;
    bool keeps_output;
    struct random *random;
    int *need_of; /* per item: its place in the move's needs, + 1 */
};

struct move {
    int taken[RECUT_MAX_PATTERNS], taken_count;
    int64_t had[RECUT_MAX_ITEMS]; /* per need */
    struct recut task;
};

static int64_t draw(struct reduction *state, int64_t limit)
{
    return random_below(state->random, limit);
}

static bool is_taken(const struct move *move, int at)
{
    for (int i = 0; i < move->taken_count; i++)
        if (move->taken[i] == at)
            return true;
    return false;
}

/* How well a pattern would mix with those taken: shared items, and equal runs. */
static double affinity(struct reduction *state, const struct move *move, int at)
{
    const struct run *run = &state->plan.runs[at];
    double score = random_unit(state->random);

    for (int i = 0; i < run->pattern->length; i++)
        score += SHARED_ITEM_AFFINITY * (state->need_of[run->pattern->pieces[i].item] > 0);
    for (int i = 0; i < move->taken_count; i++)
        score += EQUAL_RUNS_AFFINITY * (state->plan.runs[move->taken[i]].count == run->count);
    return score;
}

static bool take(struct reduction *state, struct move *move, int at)
{
    const struct run *run = &state->plan.runs[at];
    struct recut *task = &move->task;

    if (task->need_count + run->pattern->length > RECUT_MAX_ITEMS)
        return false;
    for (int i = 0; i < run->pattern->length; i++) {
        int item = run->pattern->pieces[i].item;

        if (state->need_of[item] == 0) {
            task->needs[task->need_count++] = (struct recut_need){item, 0, 0};
            state->need_of[item] = task->need_count;
        }
        task->needs[state->need_of[item] - 1].low += run->count * run->pattern->pieces[i].count;
    }
    move->taken[move->taken_count++] = at;
    return true;
}

static void choose_patterns(struct reduction *state, struct move *move)
{
    int wanted = (int)smaller(state->plan.count, random_between(state->random, 2, MOST_TAKEN));
    struct recut *task = &move->task;

    move->taken_count = task->need_count = 0;
    while (move->taken_count < wanted) {
        int best = -1;
        double best_score = -INFINITY;

        for (int tries = move->taken_count ? CANDIDATES : 1; tries > 0 || best < 0; tries--) {
            int at = (int)draw(state, state->plan.count);
            double score = is_taken(move, at) ? -INFINITY : affinity(state, move, at);

            if (score > best_score) {
                best_score = score;
                best = at;
            }
        }
        if (!take(state, move, best))
            break;
    }
    for (int n = 0; n < task->need_count; n++) {
        struct recut_need need = task->needs[n];
        int at = n;

        state->need_of[need.item] = 0;
        for (; at > 0 && task->needs[at - 1].item > need.item; at--)
            task->needs[at] = task->needs[at - 1];
        task->needs[at] = need;
    }
}

static double energy_of(const struct reduction *state, int stock, int64_t runs)
{
    double energy = 1 + LOG_WEIGHT * log((double)runs);

    if (state->setup_cost > 0)
        energy += (double)runs * (double)state->job->stocks[stock].cost / state->setup_cost;
    return energy;
}

static bool is_worth_trying(struct reduction *state, const struct move *move)
{
    const struct recut *task = &move->task;
    double rise = 0;

    for (int s = 0; s < task->slot_count; s++) {
        int stock = task->slots[s].stock;
        int64_t runs = state->runs[stock];

        for (int t = 0; t < task->slot_count; t++)
            runs += task->slots[t].stock == stock ? task->slots[t].runs : 0;
        for (int t = 0; t < move->taken_count; t++) {
            const struct run *run = &state->plan.runs[move->taken[t]];

            runs -= run->pattern->stock == stock ? run->count : 0;
        }
        if (runs > state->job->stocks[stock].available)
            return false;
        rise += energy_of(state, stock, task->slots[s].runs);
    }
    for (int t = 0; t < move->taken_count; t++) {
        const struct run *run = &state->plan.runs[move->taken[t]];

        rise -= energy_of(state, run->pattern->stock, run->count);
    }
    return rise <= 1e-9 || random_unit(state->random) < exp(-rise / TEMPERATURE);
}

/* Long runs first leaves the free choices for last; short first settles the remainders at once. */
static void order_slots(struct reduction *state, struct recut *task)
{
    int sign = random_unit(state->random) < LONG_FIRST_CHANCE ? -1 : 1;

    for (int s = 1; s < task->slot_count; s++) {
        struct recut_slot slot = task->slots[s];
        int at = s;

        for (; at > 0 && sign * task->slots[at - 1].runs > sign * slot.runs; at--)
            task->slots[at] = task->slots[at - 1];
        task->slots[at] = slot;
    }
}

/* Lets some items move within their limits, or keeps them all as they are. */
static void set_needs(struct reduction *state, struct move *move)
{
    bool loosen = !state->keeps_output && draw(state, 2);

    for (int n = 0; n < move->task.need_count; n++) {
        struct recut_need *need = &move->task.needs[n];
        const struct item *item = &state->job->items[need->item];
        int64_t output = state->output[need->item], elsewhere = output - need->low;

        need->high = move->had[n] = need->low;
        if (loosen && state->setup_cost > 0) {
            need->low = item->min - elsewhere;
            need->high = item->max - elsewhere;
        } else if (loosen) {
            need->low =
                (draw(state, 3) ? smaller(output, item->quantity) : larger(item->min, output - 1)) -
                elsewhere;
            need->high = larger(output, item->quantity) - elsewhere;
        }
    }
}

static int64_t distance_change(const struct reduction *state, const struct move *move)
{
    const struct recut *task = &move->task;
    int64_t change = 0;

    for (int n = 0; n < task->need_count; n++) {
        int item = task->needs[n].item;
        int64_t before = state->output[item] - state->job->items[item].quantity;
        int64_t after = before - move->had[n];

        for (int s = 0; s < task->slot_count; s++)
            after += task->slots[s].runs * cut_pattern_count_of(task->patterns[s], item);
        change += llabs(after) - llabs(before);
    }
    return change;
}

static void count_run(struct reduction *state, const struct pattern *pattern, int64_t runs)
{
    state->runs[pattern->stock] += runs;
    for (int i = 0; i < pattern->length; i++)
        state->output[pattern->pieces[i].item] += runs * pattern->pieces[i].count;
}

static void apply(struct reduction *state, const struct move *move)
{
    for (int t = 0; t < move->taken_count; t++) {
        struct run *run = &state->plan.runs[move->taken[t]];

        count_run(state, run->pattern, -run->count);
        run->count = 0;
    }
    for (int s = 0; s < move->task.slot_count; s++) {
        count_run(state, move->task.patterns[s], move->task.slots[s].runs);
        cut_job_plan_add(&state->plan, move->task.patterns[s], move->task.slots[s].runs);
    }
    cut_job_plan_drop_idle(&state->plan);
}

/* Draws run lengths until the energy accepts some; most are refused far cheaper than recut fails.
 */
static bool propose(struct reduction *state, struct move *move, struct effort *effort)
{
    struct recut *task = &move->task;

    for (int tries = 0; tries < PROPOSALS; tries++) {
        for (task->slot_count = 0; task->slot_count < move->taken_count; task->slot_count++) {
            const struct run *run = &state->plan.runs[move->taken[task->slot_count]];

            task->slots[task->slot_count] = (struct recut_slot){run->pattern->stock, run->count};
        }
        cut_propose_runs(task, state->setup_cost > 0, state->random);
        effort->spent += 400;
        if (is_worth_trying(state, move))
            return true;
    }
    return false;
}

/* Only what a setup cost counts may be bought with distance from the quantities. */
static bool is_acceptable(const struct reduction *state, const struct move *move)
{
    int64_t runs_saved = 0;

    for (int t = 0; t < move->taken_count; t++)
        runs_saved += state->plan.runs[move->taken[t]].count;
    for (int s = 0; s < move->task.slot_count; s++)
        runs_saved -= move->task.slots[s].runs;
    bool saves = move->task.slot_count < move->taken_count || runs_saved > 0;
    return (state->setup_cost > 0 && saves) || distance_change(state, move) <= 0;
}

static bool try_move(struct reduction *state, struct effort *effort)
{
    struct move move;
    struct recut *task = &move.task;

    task->job = state->job;
    task->steps = RECUT_STEPS;
    choose_patterns(state, &move);
    effort->spent += 300 * move.taken_count + 100;
    if (move.taken_count == 0 || !propose(state, &move, effort))
        return false;
    set_needs(state, &move);
    order_slots(state, task);
    bool found = cut_recut(task, state->random);
    effort->spent += WORK_PER_STEP * task->steps;
    if (!found)
        return false;
    bool accepted = is_acceptable(state, &move);
    if (accepted)
        apply(state, &move);
    for (int s = 0; s < task->slot_count; s++)
        free(task->patterns[s]);
    effort->spent += 1000 + 10 * state->plan.count + 2 * state->job->item_count;
    return accepted;
}

static struct score score_of(const struct reduction *state)
{
    const struct job *job = state->job;
    struct score score = {state->setup_cost * state->plan.count, 0, state->plan.count};

    for (int k = 0; state->setup_cost > 0 && k < job->stock_count; k++)
        score.cost += (double)state->runs[k] * (double)job->stocks[k].cost;
    for (int i = 0; !state->keeps_output && i < job->item_count; i++)
        score.distance += llabs(state->output[i] - job->items[i].quantity);
    return score;
}

static bool is_better(struct score a, struct score b)
{
    if (fabs(a.cost - b.cost) > 1e-14 * b.cost)
        return a.cost < b.cost;
    return a.distance != b.distance ? a.distance < b.distance : a.patterns < b.patterns;
}

void cut_anneal_patterns(const struct job *job, double setup_cost, struct job_plan *plan,
                         struct random *random, struct effort *effort)
{
    struct reduction state = {
        .job = job,
        .output = allocate((size_t)job->item_count, sizeof(int64_t)),
        .runs = allocate((size_t)job->stock_count, sizeof(int64_t)),
        .setup_cost = setup_cost,
        .random = random,
        .need_of = allocate((size_t)job->item_count, sizeof(int)),
    };

    cut_job_plan_add_all(&state.plan, plan);
    for (int i = 0; i < plan->count; i++)
        count_run(&state, plan->runs[i].pattern, plan->runs[i].count);
    for (int i = 0; i < job->item_count; i++)
        state.keeps_output |= job->items[i].early > 0 && state.output[i] > job->items[i].quantity;
    struct score best = score_of(&state);
    /* An equal plan is kept too, so that the next spell goes on from new ground. */
    while (!effort_exhausted(effort)) {
        if (!try_move(&state, effort))
            continue;
        struct score score = score_of(&state);
        if (is_better(best, score))
            continue;
        best = score;
        cut_job_plan_free(plan);
        for (int i = 0; i < state.plan.count; i++)
            cut_job_plan_adopt(plan, cut_pattern_copy(state.plan.runs[i].pattern),
                               state.plan.runs[i].count);
        effort->spent += 40 * plan->count;
    }
    cut_job_plan_free(&state.plan);
    free(state.output);
    free(state.runs);
    free(state.need_of);
}
