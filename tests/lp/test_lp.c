#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "lp/private.h"

/* max 3x + 5y, x <= 4, 2y <= 12, 3x + 2y <= 18: the optimum is 36 at (2, 6). */
static struct lp *textbook(void)
{
    struct lp *lp = lp_new(LP_MAXIMISE);

    lp_add_column(lp, 3, 0, 4, NULL, 0);
    lp_add_column(lp, 5, 0, INFINITY, NULL, 0);
    lp_add_row(lp, -INFINITY, 12, (struct lp_entry[]){{1, 1}, {1, 1}}, 2);
    lp_add_row(lp, -INFINITY, 18, (struct lp_entry[]){{0, 3}, {1, 2}}, 2);
    return lp;
}

static void values_duals_and_statuses(void)
{
    struct lp *lp = textbook();

    CHECK(lp_solve(lp, LP_PRIMAL) == LP_OPTIMAL);
    CHECK_NEAR(lp_objective(lp), 36, 1e-9);
    CHECK_NEAR(lp_value(lp, 0), 2, 1e-9);
    CHECK_NEAR(lp_dual(lp, 0), 1.5, 1e-9);
    lp_set_row_bounds(lp, 1, 17, 17);
    lp_set_integer(lp, 0);
    CHECK(lp_solve_integer(lp, &(struct lp_search){0}) == LP_OPTIMAL);
    CHECK_NEAR(lp_objective(lp), 33.5, 1e-9);
    lp_set_row_bounds(lp, 1, 30, INFINITY);
    CHECK(lp_solve(lp, LP_DUAL) == LP_INFEASIBLE);
    lp_set_row_bounds(lp, 0, 0, INFINITY);
    CHECK(lp_solve(lp, LP_PRIMAL) == LP_UNBOUNDED);
    lp_free(lp);
}

static int draw_entries(struct random *random, int dimension, struct lp_entry *entries)
{
    int count = (int)random_between(random, 1, 5);

    for (int i = 0; i < count; i++)
        entries[i] = (struct lp_entry){(int)random_below(random, dimension),
                                       (double)random_between(random, 1, 3)};
    return count;
}

static void remove_one(struct lp *lp, bool row, int at)
{
    bool *doomed = allocate((size_t)(row ? lp_rows(lp) : lp_columns(lp)), sizeof *doomed);

    doomed[at] = true;
    (row ? lp_remove_rows : lp_remove_columns)(lp, doomed);
    free(doomed);
}

/* One of the changes that branch-and-price makes; the same for the same generator. */
static void change(struct lp *lp, struct random random)
{
    int row = (int)random_below(&random, lp_rows(lp)),
        column = (int)random_below(&random, lp_columns(lp));
    double size = (double)random_below(&random, 6);
    struct lp_entry entries[5];

    switch (random_below(&random, 12)) {
    case 0:
        lp_add_row(lp, -INFINITY, 9 + size, entries,
                   draw_entries(&random, lp_columns(lp), entries));
        break;
    case 1:
        lp_set_row_bounds(lp, row, size, random_below(&random, 3) ? INFINITY : size);
        break;
    case 2:
        lp_set_column_bounds(lp, column, 0, random_below(&random, 2) ? INFINITY : size);
        break;
    case 3:
        lp_set_column(lp, column, entries, draw_entries(&random, lp_rows(lp), entries));
        break;
    case 4:
        remove_one(lp, lp_rows(lp) > 10 && size == 0, lp_rows(lp) > 10 && size == 0 ? row : column);
        break;
    default:
        lp_add_column(lp, 1 + size / 4, 0, INFINITY, entries,
                      draw_entries(&random, lp_rows(lp), entries));
    }
}

static struct lp *covering(int rows)
{
    struct lp *lp = lp_new(LP_MINIMISE);

    for (int row = 0; row < rows; row++)
        lp_add_column(lp, 3, 0, INFINITY,
                      &(struct lp_entry){lp_add_row(lp, 1 + row % 3, INFINITY, NULL, 0), 1}, 1);
    return lp;
}

static void the_dense_method_agrees_with_glpk(void)
{
    int optimal = 0, dense = 0;

    for (int trial = 0; trial < case_count(40); trial++) {
        struct lp *plain = covering(12 + trial), *quick = covering(12 + trial);

        lp_prefer_dense(quick);
        for (int step = 0; step < 150; step++) {
            change(plain, random_start((uint64_t)trial, (uint64_t)step));
            change(quick, random_start((uint64_t)trial, (uint64_t)step));
            enum lp_status status = lp_solve(plain, LP_PRIMAL);
            if (!CHECK(lp_solve(quick, LP_PRIMAL) == status) || status != LP_OPTIMAL)
                continue;
            optimal++;
            dense += quick->answer == ANSWER_DENSE;
            CHECK_NEAR(lp_objective(quick), lp_objective(plain), 1e-6);
            for (int j = 0; j < lp_columns(quick); j++)
                CHECK(lp_value(quick, j) < 1e-6 || lp_reduced_cost(quick, j) < 1e-6);
        }
        lp_free(plain);
        lp_free(quick);
    }
    CHECK(optimal > 2000 && dense > 0.98 * optimal);
}

int main(void)
{
    RUN(values_duals_and_statuses);
    RUN(the_dense_method_agrees_with_glpk);
    return finish();
}
