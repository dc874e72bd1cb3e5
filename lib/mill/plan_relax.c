/* The paper's linear programme, in tonnes. There lots differ only in due period and holding cost,
 * so it has a stock balance for each period and band of holding costs, however long the book. */
#include "core/integer.h"
#include "core/memory.h"
#include "lp/lp.h"
#include "mill/plan_model.h"

/* More bands follow the holding costs more closely, in a slower programme. */
#define MAX_BALANCE_ROWS 1500

/* Tonnes are scaled so that the book weighs this much: GLPK's tolerances are absolute. */
#define SCALED_BOOK 1e4

/* A tonne short counts this many times the most that it could save or earn elsewhere. */
#define SHORTFALL_FIRST 10

struct balance {
    double ordered, may_lack, may_exceed, may_stock;
    int lacking_column; /* the next is for what exceeds */
};

struct relaxation {
    const struct plan_model *model;
    double unit; /* tonnes */
    int band_count;
    double *band_costs;       /* the least in each band, which keeps the bound valid */
    struct balance *balances; /* by band, then period */
    int *band_of;             /* by lot */
    double *stock_by;         /* the most from stock for the lots due up to each period */
    double least_stock;
    struct lp *lp;
};

/* The rows: two limits, then for each period its capacity, its stock and its bands' balances. */
enum {
    PENALTY_ROW,
    SHORTFALL_ROW
};

static int capacity_row(const struct relaxation *relaxation, int period)
{
    return SHORTFALL_ROW + 1 + (period - 1) * (relaxation->band_count + 2);
}

static int stock_row(const struct relaxation *relaxation, int period)
{
    return capacity_row(relaxation, period) + 1;
}

static int balance_row(const struct relaxation *relaxation, int band, int period)
{
    return stock_row(relaxation, period) + 1 + band;
}

static struct balance *balance_of(const struct relaxation *relaxation, int band, int period)
{
    return &relaxation->balances[band * relaxation->model->period_count + period - 1];
}

static bool starts_new_cost(const struct plan_model *model, int place)
{
    return place == 0 || model->lots[model->dearest_first[place]].holding_cost !=
                             model->lots[model->dearest_first[place - 1]].holding_cost;
}

/* With `stock`, each lot's rolls from stock are settled and leave the programme. */
static void gather_balances(struct relaxation *relaxation, const int64_t *stock)
{
    const struct plan_model *model = relaxation->model;
    int costs = 0, rank = -1;

    for (int place = 0; place < model->lot_count; place++)
        costs += starts_new_cost(model, place);
    int bands = relaxation->band_count =
        (int)smaller(costs, MAX_BALANCE_ROWS / model->period_count);
    relaxation->band_costs = allocate((size_t)bands, sizeof(double));
    relaxation->balances = allocate((size_t)bands * model->period_count, sizeof(struct balance));
    for (int place = 0; place < model->lot_count; place++) {
        int number = model->dearest_first[place];
        const struct lot *lot = &model->lots[number];
        int64_t ordered = lot->ordered - (stock ? stock[number] : 0);
        double weight = lot->weight / relaxation->unit;

        rank += starts_new_cost(model, place);
        int band = (int)((int64_t)rank * bands / larger(costs, 1));
        struct balance *balance = balance_of(relaxation, band, lot->due);
        relaxation->band_of[number] = band;
        relaxation->band_costs[band] = lot->holding_cost;
        balance->ordered += weight * (double)ordered;
        balance->may_lack += weight * (double)smaller(lot->ordered - lot->min, ordered);
        balance->may_exceed += weight * (double)(lot->max - lot->ordered);
        if (!stock)
            balance->may_stock +=
                weight * (double)smaller(model->from_stock[lot->product], ordered);
    }
}

static void gather_stock(struct relaxation *relaxation)
{
    const struct plan_model *model = relaxation->model;

    for (int first = 0, end = 0; first < model->lot_count; first = end) {
        int product = model->lots[first].product;
        int64_t left = model->from_stock[product];
        double lightest = INFINITY, heaviest = 0;

        for (; end < model->lot_count && model->lots[end].product == product; end++) {
            lightest = fmin(lightest, model->lots[end].weight / relaxation->unit);
            heaviest = fmax(heaviest, model->lots[end].weight / relaxation->unit);
        }
        relaxation->least_stock += lightest * (double)left;
        for (int i = first; i < end; i++) {
            int64_t rolls = smaller(left, model->lots[i].ordered);

            relaxation->stock_by[model->lots[i].due] += heaviest * (double)rolls;
            left -= rolls;
        }
    }
    for (int period = 1; period <= model->period_count; period++)
        relaxation->stock_by[period] += relaxation->stock_by[period - 1];
}

static void add_rows(const struct relaxation *relaxation, const struct goal *goal)
{
    struct lp *lp = relaxation->lp;

    lp_add_row(lp, -INFINITY, goal->max_penalty / relaxation->unit, NULL, 0);
    lp_add_row(lp, -INFINITY, goal->max_shortfall / relaxation->unit, NULL, 0);
    for (int period = 1; period <= relaxation->model->period_count; period++) {
        lp_add_row(lp, -INFINITY, relaxation->model->capacity[period] / relaxation->unit, NULL, 0);
        lp_add_row(lp, 0, 0, NULL, 0);
        for (int band = 0; band < relaxation->band_count; band++) {
            double ordered = balance_of(relaxation, band, period)->ordered;

            lp_add_row(lp, ordered, ordered, NULL, 0);
        }
    }
}

static void add_band_columns(const struct relaxation *relaxation, const struct goal *goal, int band,
                             int period)
{
    struct balance *balance = balance_of(relaxation, band, period);
    double holding = goal->holding * relaxation->band_costs[band];
    int row = balance_row(relaxation, band, period);
    struct lp_entry made[] = {{row, 1}, {capacity_row(relaxation, period), 1}};
    struct lp_entry held[] = {{row, -1}, {balance_row(relaxation, band, period + 1), 1}};
    struct lp_entry stocked[] = {{row, 1}, {stock_row(relaxation, period), 1}};
    struct lp_entry lacking[] = {{row, 1}, {SHORTFALL_ROW, 1}}, beyond[] = {{row, -1}};
    struct lp *lp = relaxation->lp;

    lp_add_column(lp, 0, 0, INFINITY, made, 2);
    if (period < relaxation->model->period_count)
        lp_add_column(lp, holding, 0, INFINITY, held, 2);
    lp_add_column(lp, holding * (period - 1), 0, balance->may_stock, stocked, 2);
    balance->lacking_column = lp_add_column(lp, goal->shortfall, 0, balance->may_lack, lacking, 2);
    lp_add_column(lp, -goal->profit * relaxation->model->problem->profit, 0, balance->may_exceed,
                  beyond, 1);
}

/* Column k - 1 is the extra capacity of period k. */
static void add_columns(const struct relaxation *relaxation, const struct goal *goal)
{
    int last = relaxation->model->period_count;

    for (int period = 1; period <= last; period++) {
        double penalty = relaxation->model->problem->penalty[period];
        struct lp_entry extra[] = {{capacity_row(relaxation, period), -1}, {PENALTY_ROW, penalty}};

        lp_add_column(relaxation->lp, goal->penalty * penalty, 0, INFINITY, extra, 2);
    }
    for (int period = 1; period <= last; period++) {
        struct lp_entry stocked_so_far[] = {{stock_row(relaxation, period), -1},
                                            {stock_row(relaxation, period + 1), 1}};
        double most = relaxation->stock_by[period];

        lp_add_column(relaxation->lp, 0, period < last ? 0 : fmin(relaxation->least_stock, most),
                      most, stocked_so_far, period < last ? 2 : 1);
        for (int band = 0; band < relaxation->band_count; band++)
            add_band_columns(relaxation, goal, band, period);
    }
}

/* Free the relaxation whether or not it is solved. */
static bool relax(const struct plan_model *model, const struct goal *goal, const int64_t *stock,
                  struct relaxation *relaxation)
{
    *relaxation =
        (struct relaxation){.model = model,
                            .band_of = allocate((size_t)model->lot_count, sizeof(int)),
                            .stock_by = allocate((size_t)model->period_count + 1, sizeof(double)),
                            .lp = lp_new(LP_MINIMISE)};
    if (model->lot_count == 0)
        return false;
    for (int i = 0; i < model->lot_count; i++)
        relaxation->unit += model->lots[i].weight * (double)model->lots[i].max / SCALED_BOOK;
    gather_balances(relaxation, stock);
    if (!stock)
        gather_stock(relaxation);
    add_rows(relaxation, goal);
    add_columns(relaxation, goal);
    return lp_solve(relaxation->lp, LP_PRIMAL) == LP_OPTIMAL;
}

static void free_relaxation(struct relaxation *relaxation)
{
    lp_free(relaxation->lp);
    free(relaxation->band_costs);
    free(relaxation->band_of);
    free(relaxation->balances);
    free(relaxation->stock_by);
}

static double tonnes_in(const struct relaxation *relaxation, int column)
{
    return relaxation->unit * fmax(without_dust(lp_value(relaxation->lp, column), SCALED_BOOK), 0);
}

double mill_relaxed_bound(const struct plan_model *model, const struct goal *goal)
{
    struct relaxation relaxation;
    double bound = model->lot_count == 0 ? 0 : -INFINITY;

    if (relax(model, goal, NULL, &relaxation))
        bound = relaxation.unit * without_dust(lp_objective(relaxation.lp), SCALED_BOOK);
    free_relaxation(&relaxation);
    return bound;
}

double *mill_relaxed_room(const struct plan_model *model, const int64_t *stock)
{
    struct goal cheapest = {
        .holding = 1, .penalty = 1, .max_penalty = INFINITY, .max_shortfall = INFINITY};
    double *room = duplicate(model->capacity, (size_t)model->period_count + 1, sizeof *room);
    struct relaxation relaxation;

    if (relax(model, &cheapest, stock, &relaxation))
        for (int period = 1; period <= model->period_count; period++)
            room[period] += tonnes_in(&relaxation, period - 1);
    free_relaxation(&relaxation);
    return room;
}

/* Each balance's tonnes above the least amounts go to its lots by priority. */
static void round_totals(const struct relaxation *relaxation, const int64_t *stock, int64_t *totals)
{
    const struct plan_model *model = relaxation->model;
    double *given = allocate((size_t)lp_columns(relaxation->lp), sizeof *given);

    for (int i = 0; i < model->lot_count; i++) {
        int number = model->soonest_first[i];
        const struct lot *lot = &model->lots[number];
        const struct balance *balance =
            balance_of(relaxation, relaxation->band_of[number], lot->due);
        int column = balance->lacking_column;
        int64_t least = larger(lot->min, stock[number]);
        int64_t most[] = {lot->ordered - least, lot->max - lot->ordered};
        double tonnes[] = {relaxation->unit * balance->may_lack - tonnes_in(relaxation, column),
                           tonnes_in(relaxation, column + 1)};

        totals[number] = least;
        for (int k = 0; k < 2; k++) {
            double rolls = round((tonnes[k] - given[column + k]) / lot->weight);

            rolls = fmin(fmax(rolls, 0), (double)most[k]);
            totals[number] += (int64_t)rolls;
            given[column + k] += rolls * lot->weight;
        }
    }
    free(given);
}

int64_t *mill_relaxed_totals(const struct plan_model *model, const int64_t *stock, double *room)
{
    int64_t *totals = allocate((size_t)model->lot_count, sizeof *totals);
    struct goal goal = {.holding = 1, .profit = 1, .max_penalty = 0, .max_shortfall = INFINITY};
    struct plan_model roomy = *model;
    struct relaxation relaxation;

    for (int i = 0; i < model->lot_count; i++)
        goal.shortfall = fmax(goal.shortfall, model->lots[i].holding_cost * model->period_count);
    goal.shortfall = SHORTFALL_FIRST * (1 + goal.shortfall + model->problem->profit);
    roomy.capacity = room;
    if (relax(&roomy, &goal, stock, &relaxation))
        round_totals(&relaxation, stock, totals);
    free_relaxation(&relaxation);
    return totals;
}
