/* The final check must refuse a plan that has been tampered with. */
#include "../unit.h"
#include "tiny.h"

static const struct tiny order = {.rows = 2,
                                  .stocks = 1,
                                  .width = {9, 5},
                                  .min = {4, 4},
                                  .quantity = {4, 4},
                                  .max = {4, 4},
                                  .stock_width = {32},
                                  .cost = {1},
                                  .available = {2},
                                  .kerf = 1};

static bool refused(const struct tiny_run *run, const char *reason)
{
    struct error error;

    return !cut_check(&run->plan, &error) && error.status == STATUS_SYSTEM &&
           strstr(error.message, reason);
}

#define CHECK_REFUSED(change, reason)             \
    do {                                          \
        struct tiny_run run;                      \
        if (CHECK(tiny_solve(&order, 0, &run))) { \
            change;                               \
            CHECK(refused(&run, reason));         \
        }                                         \
        tiny_free(&run);                          \
    } while (0)

static void each_broken_rule_is_seen(void)
{
    CHECK_REFUSED(run.problem.rules.kerf = 2, "does not fit");
    CHECK_REFUSED(run.problem.edge = 1, "does not fit");
    CHECK_REFUSED(run.problem.defect_to = 1, "defect");
    CHECK_REFUSED(run.problem.rules.max_pieces = 3, "number of pieces");
    CHECK_REFUSED(run.problem.rules.min_pieces = 5, "number of pieces");
    CHECK_REFUSED(run.problem.rules.max_widths = 1, "number of pieces");
    CHECK_REFUSED(run.problem.rules.min_used = 29, "too little");
    CHECK_REFUSED(run.problem.stocks->available = 1, "more stock");
    CHECK_REFUSED(run.problem.rows->max = 3, "row 1");
    CHECK_REFUSED(run.plan.groups->patterns->runs++, "other pieces");
    CHECK_REFUSED(run.plan.groups->lower_bound--, "bound");
    CHECK_REFUSED((run.problem.rows[0].class = cut_code_class(&run.problem.codes, "A"),
                   run.problem.rows[1].class = cut_code_class(&run.problem.codes, "B")),
                  "incompatible");
}

int main(void)
{
    RUN(each_broken_rule_is_seen);
    return finish();
}
