/* The local search that each child gets: annealing over branch exchanges and wires. */
#include "grid/search.h"

#define PERIOD 32      /* steps between changes of temperature, prices and penalties */
#define COOLING 0.15   /* the last temperature over the first */
#define COLD_SHARE 0.1 /* of the steps, at the end, at no temperature */
#define TIE_TRIES 4000

/* Penalties are in what a line usually costs, for a limit that is passed by 100%. */
#define FIRST_PENALTY 100
#define LEAST_PENALTY 10
#define MOST_PENALTY 1e6
#define PENALTY_RISE 1.2
#define PENALTY_FALL 1.1

/* Sizing shuns overload more than annealing does, which needs it to pass between layouts. */
#define SIZING_CAUTION 100

/* The shares of moves that size one line, that keep the wires that still serve, and that are
 * settled whatever their estimate, in case it errs. */
#define SIZING_SHARE 0.25
#define KEEPING_SHARE 0.3
#define UNFILTERED_SHARE 0.01

/* An estimate holds the voltages still, so a move may miss by this share of what a node adds. */
#define DOUBT 0.02
/* Sizing takes more of the moves where there are more lines than this for each tie. */
#define LINES_A_TIE 8.0
/* A bout draws the weight of the mean term between this and a hundredth of it. */
#define MOST_BLEND 0.5

/* The states in which an exchange is repeated; the last is drawn twice as often. */
enum reach {
    LEAD_ALONE,
    LEAD_AND_AFTER,
    PARENT_AND_AFTER,
    UP_TO_LEAD,
    EVERYWHERE,
    REACH_DRAWS = EVERYWHERE + 2
};

struct run {
    struct grid_network *network;
    const struct grid_bout *bout;
    const struct grid_goal *goal;
    struct random *random;
    struct grid_individual *best;
    double unit, line_cost, blend, temperature;
    double overload_penalty, sag_penalty, energy;
};

static double energy_of(const struct run *run, const struct grid_measures *measures, bool with_sag)
{
    struct grid_breach breach = grid_breach_of(run->network->model, measures);

    return grid_goal_value(run->goal, measures, run->blend) +
           run->overload_penalty * breach.overload + (with_sag ? run->sag_penalty * breach.sag : 0);
}

/* What one node adds to the goal, without the sources; and what a line costs besides. */
static void find_scales(struct run *run)
{
    const struct grid_network *network = run->network;
    const struct grid_model *model = network->model;
    double sum = 0;

    for (int state = 0; state < model->state_count; state++) {
        sum -= network->prices[state][GRID_INVESTMENT] * network->source_costs[state];
        for (int measure = 0; measure < GRID_MEASURES; measure++)
            sum += network->prices[state][measure] * network->measures[state].of[measure];
    }
    run->unit = fmax(sum / model->node_count, 1e-100);
    run->line_cost = run->unit + network->prices[0][GRID_INVESTMENT] * model->usual_line_cost;
}

void grid_set_first_prices(struct grid_network *network, const struct grid_goal *goal)
{
    const struct grid_model *model = network->model;
    double size = 0;

    memset(network->measures, 0, (size_t)model->state_count * sizeof *network->measures);
    grid_goal_prices(goal, network->measures, 0, INFINITY, network->prices);
    for (int measure = 0; measure < GRID_MEASURES; measure++)
        size +=
            network->prices[measure != GRID_INVESTMENT][measure] * grid_usual_size(model, measure);
    network->overload_price = MOST_PENALTY * size;
}

static double adapted(const struct run *run, double penalty, double breach)
{
    return breach > 0 ? fmin(penalty * PENALTY_RISE, MOST_PENALTY * run->line_cost)
                      : fmax(penalty / PENALTY_FALL, LEAST_PENALTY * run->line_cost);
}

static void begin_period(struct run *run, double progress)
{
    struct grid_network *network = run->network;
    struct grid_breach breach = grid_breach_of(network->model, network->measures);

    run->temperature = progress < 1 - COLD_SHARE
                           ? run->bout->heat * run->unit * pow(COOLING, progress / (1 - COLD_SHARE))
                           : 0;
    run->overload_penalty = adapted(run, run->overload_penalty, breach.overload);
    run->sag_penalty = adapted(run, run->sag_penalty, breach.sag);
    network->overload_price = SIZING_CAUTION * run->overload_penalty;
    if (run->goal->term_count > 1)
        grid_goal_prices(run->goal, network->measures, run->blend,
                         run->unit * pow(100, random_unit(run->random) - 0.5), network->prices);
    run->energy = energy_of(run, network->measures, true);
}

static int any_line(const struct run *run)
{
    return run->bout->region->lines[random_below(run->random, run->bout->region->count)];
}

static int any_state(const struct run *run)
{
    return 1 + (int)random_below(run->random, run->network->model->state_count - 1);
}

/* The same exchange is mostly wanted in the states that share the lines: those after, beside or
 * before. */
static void repeat_exchange(struct run *run, int lead, int tie, int opened)
{
    struct grid_network *network = run->network;
    const struct grid_model *model = network->model;
    const struct grid_state *states = model->problem->states;
    int parent = states[lead].parent, first = 1, end = model->state_count;
    int64_t reach = random_below(run->random, REACH_DRAWS);

    if (reach == LEAD_ALONE)
        return;
    if (reach == UP_TO_LEAD) {
        end = lead + 1;
    } else if (reach < EVERYWHERE) {
        first = reach == LEAD_AND_AFTER ? lead : parent + 1;
        end = states[reach == LEAD_AND_AFTER ? lead : parent].end;
    }
    for (int state = first; state < end; state++)
        if (!network->genes.in_forest[grid_line_at(model, state, tie)] &&
            grid_exchange(network, state, tie, opened, run->bout->region->holds, run->random) < 0 &&
            random_below(run->random, 2))
            grid_exchange(network, state, tie, -1, run->bout->region->holds, run->random);
}

static bool try_exchange(struct run *run)
{
    struct grid_network *network = run->network;
    const struct grid_model *model = network->model;
    int state = any_state(run), tie = any_line(run), tries = 0;
    const uint8_t *in_forest = network->genes.in_forest + grid_line_at(model, state, 0);

    while (in_forest[tie] && tries < TIE_TRIES && tries++ < 4 * run->bout->region->count)
        tie = any_line(run);
    network->work += tries / 4;
    int opened = in_forest[tie] ? -1
                                : grid_exchange(network, state, tie, -1, run->bout->region->holds,
                                                run->random);
    if (opened < 0)
        return false;
    if (model->state_count > 2)
        repeat_exchange(run, state, tie, opened);
    bool keeps = random_unit(run->random) < KEEPING_SHARE;
    for (int i = 0; model->sizable_count > 0 && i < network->touched_count; i++)
        if (model->sizable[network->touched[i]] &&
            (!keeps || grid_must_resize(network, network->touched[i])))
            grid_size_line(network, network->touched[i], GRID_ANY_SIZE);
    return true;
}

/* The cheapest wires for a line, or those that go with one chosen at random. */
static bool try_sizing(struct run *run, int line)
{
    struct grid_network *network = run->network;
    const struct grid_model *model = network->model;
    struct grid_sizing sizing = GRID_ANY_SIZE;

    if (!model->sizable[line])
        return false;
    if (random_below(run->random, 2)) {
        sizing.state = any_state(run);
        sizing.wire = (int)random_below(run->random, model->wire_count);
    }
    grid_touch_line(network, line);
    size_t unchanged = network->journal.size;
    return grid_size_line(network, line, sizing) && network->journal.size > unchanged;
}

static void record(const struct run *run)
{
    struct grid_individual now = grid_assess(run->network, run->goal);

    if (run->bout->archive && now.violation == 0)
        grid_archive_offer(run->bout->archive, run->network);
    grid_keep_better(run->best, &now);
}

static bool is_accepted(struct run *run, int sized_line)
{
    struct grid_network *network = run->network;
    double threshold = run->energy - run->temperature * log(1 - random_unit(run->random));

    grid_recount_lines(network);
    if (energy_of(run, network->estimate, false) >
            threshold + DOUBT * run->unit * random_unit(run->random) &&
        random_unit(run->random) >= UNFILTERED_SHARE)
        return false;
    grid_settle_move(network);
    double energy = energy_of(run, network->measures, true),
           bare = energy_of(run, network->measures, false);
    if (bare < energy && bare < threshold && network->model->sizable_count > 0 &&
        (energy > threshold || random_below(run->random, 4) == 0)) {
        grid_relieve(network, threshold - bare, sized_line, run->random);
        energy = energy_of(run, network->measures, true);
    }
    record(run);
    if (!(energy <= threshold))
        return false;
    run->energy = energy;
    return true;
}

static bool is_surveyed(struct run *run)
{
    grid_settle_move(run->network);
    record(run);
    return random_below(run->random, PERIOD) == 0;
}

static void step(struct run *run)
{
    const struct grid_model *model = run->network->model;
    bool sizes = model->sizable_count > 0 &&
                 random_unit(run->random) <
                     fmax(SIZING_SHARE, 1 - LINES_A_TIE * model->tie_count / model->sizable_count);
    int line = sizes ? any_line(run) : -1;

    grid_begin_move(run->network);
    if (!(sizes ? try_sizing(run, line) : try_exchange(run)) ||
        !(run->bout->is_survey ? is_surveyed(run) : is_accepted(run, line)))
        grid_undo_move(run->network);
}

void grid_anneal(struct grid_network *network, const struct grid_bout *bout, struct random *random,
                 struct grid_individual *best)
{
    double blend = MOST_BLEND * pow(0.01, random_unit(random));
    struct run run = {network, bout, bout->task->goal, random, best, .blend = blend};
    int64_t periods = bout->region->count > 0
                          ? (int64_t)ceil(bout->steps_a_choice * bout->region->choices / PERIOD)
                          : 0;

    grid_goal_prices(run.goal, network->measures, run.blend, INFINITY, network->prices);
    find_scales(&run);
    run.overload_penalty = run.sag_penalty = FIRST_PENALTY * run.line_cost;
    struct grid_individual first = grid_assess(network, run.goal);
    grid_copy_individual(best, &first);
    record(&run);
    for (int64_t period = 0; period < periods && !budget_expired(&bout->task->budget); period++) {
        begin_period(&run, (double)period / (double)periods);
        for (int i = 0; i < PERIOD; i++)
            step(&run);
    }
}
