/* From lines to lots. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/plan_model.h"

static int compare_for_model(const struct plan_problem *problem, int a, int b)
{
    const struct order_line *x = &problem->book.lines[a], *y = &problem->book.lines[b];

    if (x->product != y->product)
        return mill_product_compare(&problem->catalogue, x->product, y->product);
    if (x->due.period != y->due.period)
        return COMPARE(x->due.period, y->due.period);
    if (x->holding_cost != y->holding_cost)
        return COMPARE(y->holding_cost, x->holding_cost);
    return COMPARE(x->roll_tonnes, y->roll_tonnes);
}

static int by_lot_then_urgency(const void *context, int a, int b)
{
    const struct plan_problem *problem = context;
    int order = compare_for_model(problem, a, b);

    return order ? order
                 : mill_line_compare_urgency(&problem->book.lines[a], &problem->book.lines[b]);
}

static int by_falling_holding_cost(const void *context, int a, int b)
{
    const struct lot *lots = context;

    return COMPARE(lots[b].holding_cost, lots[a].holding_cost);
}

static int by_due_then_priority(const void *context, int a, int b)
{
    const struct lot *lots = context;

    return lots[a].due != lots[b].due ? COMPARE(lots[a].due, lots[b].due)
                                      : COMPARE(lots[a].priority, lots[b].priority);
}

static void open_lot(struct plan_model *model, int first)
{
    const struct order_line *line = &model->problem->book.lines[model->lines[first]];
    int paper = 0;

    if (model->lot_count > 0) {
        const struct lot *last = &model->lots[model->lot_count - 1];

        paper = last->paper + (mill_product_compare_paper(&model->problem->catalogue, last->product,
                                                          line->product) != 0);
    }
    model->lots[model->lot_count++] = (struct lot){.first = first,
                                                   .product = line->product,
                                                   .due = line->due.period,
                                                   .paper = paper,
                                                   .weight = line->roll_tonnes,
                                                   .holding_cost = line->holding_cost,
                                                   .priority = NO_PRIORITY};
}

static void join_last_lot(struct plan_model *model, const struct order_line *line)
{
    struct lot *lot = &model->lots[model->lot_count - 1];
    int64_t *from_stock = &model->from_stock[line->product];

    lot->count++;
    lot->priority = fmin(lot->priority, line->priority);
    lot->min += line_lacks(line, line->min);
    lot->ordered += line_lacks(line, line->ordered);
    lot->max += line_lacks(line, line->max);
    *from_stock = smaller(*from_stock + line_lacks(line, line->ordered),
                          model->problem->inventory[line->product]);
}

void mill_model_build(const struct plan_problem *problem, struct plan_model *model)
{
    const struct book *book = &problem->book;
    int open = 0;

    *model = (struct plan_model){
        .problem = problem,
        .effort = 1,
        .lines = allocate((size_t)book->line_count, sizeof *model->lines),
        .lots = allocate((size_t)book->line_count, sizeof *model->lots),
        .period_count = problem->period_count,
        .from_stock = allocate((size_t)problem->catalogue.count, sizeof *model->from_stock),
        .capacity = duplicate(problem->capacity, (size_t)problem->period_count + 1, sizeof(double)),
    };
    for (int i = 0; i < book->line_count; i++)
        if (!line_is_closed(&book->lines[i]))
            model->lines[open++] = i;
    sort_indices(model->lines, (size_t)open, by_lot_then_urgency, problem);
    for (int i = 0; i < open; i++) {
        if (i == 0 || compare_for_model(problem, model->lines[i - 1], model->lines[i]) != 0)
            open_lot(model, i);
        join_last_lot(model, &book->lines[model->lines[i]]);
    }
    model->soonest_first =
        sorted_indices((size_t)model->lot_count, by_due_then_priority, model->lots);
    model->dearest_first =
        sorted_indices((size_t)model->lot_count, by_falling_holding_cost, model->lots);
}

void mill_model_free(struct plan_model *model)
{
    free(model->lines);
    free(model->lots);
    free(model->soonest_first);
    free(model->dearest_first);
    free(model->from_stock);
    free(model->capacity);
}
