#include "tiny.h"

#include "../tables.h"
#include "cut/read.h"

static int sometimes(struct random *random, int one_in, int low, int high)
{
    return random_below(random, one_in) == 0 ? (int)random_between(random, low, high) : 0;
}

struct tiny tiny_draw(struct random *random)
{
    struct tiny tiny = {.rows = (int)random_between(random, 1, TINY_ROWS)};
    bool has_costs = random_below(random, 2), has_codes = random_below(random, 3) == 0;

    tiny.stocks = 1 + sometimes(random, 2, 1, TINY_STOCKS - 1);
    for (int r = 0; r < tiny.rows; r++) {
        tiny.width[r] = r > 0 && random_below(random, 6) == 0 ? tiny.width[0]
                                                              : (int)random_between(random, 3, 17);
        tiny.quantity[r] = (int)random_between(random, 1, 5);
        tiny.min[r] = (int)larger(0, tiny.quantity[r] - sometimes(random, 3, 1, 3));
        tiny.max[r] = tiny.quantity[r] + sometimes(random, 3, 1, 2);
        tiny.code[r] = has_codes ? (int)random_below(random, 4) : 0;
    }
    for (int k = 0; k < tiny.stocks; k++) {
        tiny.stock_width[k] = (int)random_between(random, k == 0 ? 28 : 12, 44);
        tiny.cost[k] = has_costs ? (int)random_between(random, 0, 12) : 1;
        tiny.available[k] =
            k < 2 && random_below(random, 3) == 0 ? (int)random_below(random, 5) : -1;
    }
    tiny.kerf = sometimes(random, 3, 1, 2);
    tiny.edge = sometimes(random, 4, 1, 2);
    tiny.min_pieces = sometimes(random, 4, 2, 3);
    tiny.max_pieces = sometimes(random, 3, 3, 5);
    tiny.max_widths = sometimes(random, 4, 1, 3);
    tiny.min_used = sometimes(random, 3, 10, 21);
    tiny.min_remnant = sometimes(random, 3, 3, 14);
    tiny.defect_from = sometimes(random, 4, 1, 26);
    tiny.defect_to = tiny.defect_from ? tiny.defect_from + (int)random_between(random, 1, 3) : 0;
    return tiny;
}

static struct buffer orders_text(const struct tiny *tiny)
{
    struct buffer text = {0};

    buffer_add_text(&text, "width,quantity,min,max,codes\n");
    for (int r = 0; r < tiny->rows; r++)
        buffer_printf(&text, "%d,%d,%d,%d,%c\n", tiny->width[r], tiny->quantity[r], tiny->min[r],
                      tiny->max[r], "xABC"[tiny->code[r]]);
    return text;
}

static struct buffer stock_text(const struct tiny *tiny)
{
    struct buffer text = {0};

    buffer_add_text(&text, "width,cost,available\n");
    for (int k = 0; k < tiny->stocks; k++) {
        buffer_printf(&text, "%d,%d,", tiny->stock_width[k], tiny->cost[k]);
        if (tiny->available[k] >= 0)
            buffer_printf(&text, "%d", tiny->available[k]);
        buffer_add_char(&text, '\n');
    }
    return text;
}

static int64_t rule(int value)
{
    return value ? value : INTEGER_NOT_GIVEN;
}

bool tiny_solve(const struct tiny *tiny, double setup_cost, struct tiny_run *run)
{
    struct buffer orders = orders_text(tiny), stock = stock_text(tiny), pairs = {0};

    *run = (struct tiny_run){0};
    buffer_add_text(&pairs, "A,B\nC,A\n");
    run->orders = table_of(&orders, &cut_form);
    run->stock = table_of(&stock, &cut_stock_form);
    run->pairs = table_of(&pairs, &cut_incompatible_form);
    snprintf(run->defect, sizeof run->defect, "%d:%d", tiny->defect_from, tiny->defect_to);
    run->options = (struct cut_options){
        .machine = {.kerf = {tiny->kerf, 1},
                    .edge = {tiny->edge, 1},
                    .min_used = {tiny->min_used, 1},
                    .min_remnant = {tiny->min_remnant, 1},
                    .min_pieces = rule(tiny->min_pieces),
                    .max_pieces = rule(tiny->max_pieces),
                    .max_widths = rule(tiny->max_widths),
                    .defect = tiny->defect_to ? run->defect : NULL,
                    .stock = &run->stock,
                    .incompatible = &run->pairs},
        .tolerance = {0, 1},
        .pull_ahead = INTEGER_NOT_GIVEN,
        .setup_cost = setup_cost,
    };
    return cut_read(&run->orders, &run->options, &run->problem, &run->error) &&
           cut_solve(&run->problem, &(struct budget){0}, CUT_WITH_LP_BOUND, &run->plan,
                     &run->error) &&
           cut_check(&run->plan, &run->error);
}

void tiny_free(struct tiny_run *run)
{
    cut_plan_free(&run->plan);
    cut_problem_free(&run->problem);
    table_free(&run->orders);
    table_free(&run->stock);
    table_free(&run->pairs);
}

void tiny_print(const struct tiny *tiny)
{
    struct buffer orders = orders_text(tiny), stock = stock_text(tiny);

    printf("%s%skerf %d edge %d pieces %d-%d widths %d used %d remnant %d defect %d:%d\n",
           orders.data, stock.data, tiny->kerf, tiny->edge, tiny->min_pieces, tiny->max_pieces,
           tiny->max_widths, tiny->min_used, tiny->min_remnant, tiny->defect_from, tiny->defect_to);
    buffer_free(&orders);
    buffer_free(&stock);
}
