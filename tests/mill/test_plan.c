/* aggregate-plan against the model written plainly: a variable for every line and period. */
#include "../tables.h"
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "lp/lp.h"
#include "mill/plan.h"

#define MAX_LINES 400
#define MAX_PERIODS 6
#define PRODUCTS 3

struct line {
    int product, due, rolls, produced;
    double weight, holding;
};

struct instance {
    struct line lines[MAX_LINES];
    int count, periods, percent, stock[PRODUCTS];
    double capacity[MAX_PERIODS + 1], penalty[MAX_PERIODS + 1], profit;
    bool priced;
};

static void draw(struct instance *mill, struct random *random, int count, int periods, int rolls)
{
    double tonnes = 0;

    *mill = (struct instance){.count = count, .periods = periods};
    mill->percent = 10 * (int)random_below(random, 4);
    mill->priced = random_below(random, 2);
    mill->profit = random_below(random, 3) ? 0 : 2.5;
    for (int i = 0; i < count; i++) {
        struct line *line = &mill->lines[i];

        line->product = (int)random_below(random, PRODUCTS);
        line->due = (int)random_between(random, 1, periods);
        line->rolls = (int)random_between(random, 1, rolls);
        line->produced = random_below(random, 5) ? 0 : line->rolls / 2;
        line->weight = 1 + 0.5 * line->product + (random_below(random, 4) ? 0 : 0.25);
        line->holding = random_below(random, 2) ? 1 : (double)random_below(random, 4);
        tonnes += line->weight * line->rolls;
    }
    for (int i = 0; i < PRODUCTS; i++)
        mill->stock[i] = random_below(random, 2) ? 0 : (int)random_below(random, rolls);
    for (int k = 1; k <= periods; k++) {
        mill->capacity[k] = round(tonnes / periods * (0.5 + random_unit(random)));
        mill->penalty[k] = mill->priced ? 0.37 + 1.013 * k + (double)random_below(random, 9) : 1;
    }
}

struct run {
    struct table book, inventory, periods;
    struct plan_options options;
    struct plan_problem problem;
    struct production plan;
};

static bool plan_it(const struct instance *mill, struct run *run)
{
    struct buffer text = {0};
    struct error error;

    buffer_add_text(&text, "order,width,quantity,due,produced,roll_tonnes,holding_cost\n");
    for (const struct line *at = mill->lines; at < mill->lines + mill->count; at++)
        buffer_printf(&text, "A,%d,%d,%d,%d,%g,%g\n", 100 + at->product, at->rolls, at->due,
                      at->produced, at->weight, at->holding);
    *run = (struct run){table_of(&text, &mill_book_form)};
    buffer_add_text(&text, "width,quantity\n");
    for (int i = 0; i < PRODUCTS; i++)
        buffer_printf(&text, "%d,%d\n", 100 + i, mill->stock[i]);
    run->inventory = table_of(&text, &mill_inventory_form);
    buffer_printf(&text, "period,capacity,%s\n", mill->priced ? "penalty" : "unused");
    for (int k = 1; k <= mill->periods; k++)
        buffer_printf(&text, "%d,%g,%g\n", k, mill->capacity[k], mill->penalty[k]);
    run->periods = table_of(&text, &mill_periods_form);
    run->options = (struct plan_options){
        NAN,
        1,
        NAN,
        mill->profit,
        &run->periods,
        .book = {fraction_of(mill->percent, 100), &run->inventory, DATE_NOT_GIVEN, 0, "module"}};
    bool ok = mill_plan_read(&run->book, &run->options, &run->problem, &error) &&
              mill_plan_solve(&run->problem, &(struct budget){0}, &run->plan, &error) &&
              mill_plan_check(&run->problem, &run->plan, &error);
    if (!ok)
        printf("# %s\n", error.message);
    return ok;
}

static void end_run(struct run *run)
{
    mill_production_free(&run->plan);
    mill_plan_problem_free(&run->problem);
    table_free(&run->book);
    table_free(&run->inventory);
    table_free(&run->periods);
}

/* Each figure is a free column, which a row sets equal to its sum. */
enum figure {
    HOLDING,
    PENALTY,
    PROFIT,
    SHORT,
    FIGURES
};

static void add_line(struct lp *lp, const struct instance *mill, const struct line *line)
{
    int slack = line->rolls * mill->percent / 100, wanted = line->rolls - line->produced;
    int row = lp_add_row(lp, wanted, wanted, NULL, 0), first = lp_columns(lp);
    double held = line->weight * line->holding;

    struct lp_entry stock[] = {
        {row, 1}, {FIGURES + line->product, 1}, {HOLDING, held * (line->due - 1)}};
    lp_add_column(lp, 0, 0, wanted, stock, 3);
    for (int k = 1; k <= line->due; k++) {
        struct lp_entry made[] = {{row, 1},
                                  {FIGURES + PRODUCTS + k - 1, line->weight},
                                  {HOLDING, held * (line->due - k)}};
        lp_add_column(lp, 0, 0, INFINITY, made, 3);
    }
    struct lp_entry below[] = {{row, 1}, {SHORT, line->weight}};
    struct lp_entry above[] = {{row, -1}, {PROFIT, line->weight * mill->profit}};
    lp_add_column(lp, 0, 0, slack, below, 2);
    lp_add_column(lp, 0, 0, slack, above, 2);
    for (int column = first; column < lp_columns(lp); column++)
        lp_set_integer(lp, column);
}

static struct lp *plain_model(const struct instance *mill)
{
    struct lp *lp = lp_new(LP_MINIMISE);
    double wanted[PRODUCTS] = {0};

    for (int figure = 0; figure < FIGURES; figure++) {
        struct lp_entry own = {lp_add_row(lp, 0, 0, NULL, 0), -1};
        lp_add_column(lp, 0, 0, INFINITY, &own, 1);
    }
    for (int i = 0; i < mill->count; i++)
        wanted[mill->lines[i].product] += mill->lines[i].rolls - mill->lines[i].produced;
    for (int i = 0; i < PRODUCTS; i++)
        lp_add_row(lp, fmin(mill->stock[i], wanted[i]), mill->stock[i], NULL, 0);
    for (int k = 1; k <= mill->periods; k++) {
        struct lp_entry extra[] = {{lp_add_row(lp, -INFINITY, mill->capacity[k], NULL, 0), -1},
                                   {PENALTY, mill->penalty[k]}};
        lp_add_column(lp, 0, 0, INFINITY, extra, 2);
    }
    for (int i = 0; i < mill->count; i++)
        add_line(lp, mill, &mill->lines[i]);
    return lp;
}

static double minimise(struct lp *lp, bool whole, const double weights[FIGURES])
{
    for (int figure = 0; figure < FIGURES; figure++)
        lp_set_cost(lp, figure, weights[figure]);
    CHECK((whole ? lp_solve_integer(lp, &(struct lp_search){0}) : lp_solve(lp, LP_PRIMAL)) ==
          LP_OPTIMAL);
    return lp_objective(lp);
}

static void limit(struct lp *lp, enum figure figure, double most)
{
    lp_set_column_bounds(lp, figure, 0, most + 1e-7);
}

static void small_books_get_the_whole_roll_optimum(void)
{
    static struct instance mill;
    int proven = 0, books = case_count(300);

    for (int seed = 0; seed < books; seed++) {
        struct random random = random_start(seed, 0);
        struct run run;

        draw(&mill, &random, 1 + seed % 6, 1 + seed % 4, 10);
        struct lp *lp = plain_model(&mill);
        minimise(lp, true, (double[]){mill.priced, 1, 0, 0});
        double bought = lp_value(lp, PENALTY);
        limit(lp, PENALTY, bought);
        double lacking = minimise(lp, true, (double[]){0, 0, 0, 1});
        limit(lp, SHORT, lacking);
        double cost = minimise(lp, true, (double[]){1, mill.priced, -1, 0});
        if (CHECK(plan_it(&mill, &run)) &&
            !(CHECK_NEAR(run.plan.shortfall, lacking, 1e-4) &&
              CHECK_NEAR(run.plan.cost - (mill.priced ? 0 : run.plan.penalty), cost, 1e-4) &&
              CHECK(mill.priced || fabs(run.plan.extra - bought) < 1e-4)))
            printf("# seed %d: short %g for %g, cost %g for %g\n", seed, run.plan.shortfall,
                   lacking, run.plan.cost, cost);
        proven += run.plan.optimal;
        end_run(&run);
        lp_free(lp);
    }
    CHECK(proven >= 0.98 * books);
}

/* Whole rolls may cost a few rolls in each period; more than that in one book of a hundred. */
static void large_books_come_close_to_the_linear_programme(void)
{
    static struct instance mill;
    int far = 0, books = case_count(70);

    for (int seed = 0; seed < books; seed++) {
        struct random random = random_start(seed, 1);
        struct run run;

        draw(&mill, &random, MAX_LINES, MAX_PERIODS, 40);
        mill.priced = true;
        for (int k = 1; k <= mill.periods; k++)
            mill.penalty[k] = 1.013 * k + (double)random_below(&random, 30);
        struct lp *lp = plain_model(&mill);
        if (CHECK(plan_it(&mill, &run))) {
            limit(lp, PENALTY, run.plan.penalty);
            double lacking = minimise(lp, false, (double[]){0, 0, 0, 1});
            limit(lp, SHORT, run.plan.shortfall);
            double cost = minimise(lp, false, (double[]){1, 1, -1, 0});
            double turnover = run.plan.holding + run.plan.penalty + run.plan.profit;

            CHECK(run.plan.bound <= cost + 1e-4);
            CHECK(!run.plan.optimal || run.plan.cost <= cost + 1e-4);
            if (run.plan.shortfall > 1.02 * lacking + 15 ||
                run.plan.cost > cost + 0.03 * turnover + 60) {
                far++;
                printf("# seed %d: short %g for %g, cost %g for %g, profit %g\n", seed,
                       run.plan.shortfall, lacking, run.plan.cost, cost, run.plan.profit);
            }
        }
        end_run(&run);
        lp_free(lp);
    }
    CHECK(far <= books / 100);
}

static void the_check_refuses_spoilt_plans(void)
{
    static struct instance mill = {
        {{0, 1, 10, 0, 1, 1}, {1, 2, 10, 0, 1, 1}}, 2, 2, 0, {0}, {0, 15, 5}};
    struct error error;
    struct run run;

    if (CHECK(plan_it(&mill, &run)) && CHECK(run.plan.row_count == 3)) {
        struct plan_row *first = run.plan.rows, right = *first;
        struct plan_row wrong[] = {{0, 2, 10, 10, 10},
                                   {0, 0, 10, 10, 10},
                                   {0, 1, 9, 9, 9},
                                   {0, 1, 10, 10, 11},
                                   {1, 1, 10, 10, 10}};

        for (size_t i = 0; i < COUNT_OF(wrong); i++) {
            *first = wrong[i];
            CHECK(!mill_plan_check(&run.problem, &run.plan, &error));
        }
        *first = right;
        run.plan.cost -= 1;
        CHECK(!mill_plan_check(&run.problem, &run.plan, &error));
    }
    end_run(&run);
}

int main(void)
{
    RUN(small_books_get_the_whole_roll_optimum);
    RUN(large_books_come_close_to_the_linear_programme);
    RUN(the_check_refuses_spoilt_plans);
    return finish();
}
