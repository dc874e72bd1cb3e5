/* The paper's hierarchical algorithm: plan, cut, take the trim off the capacity, plan again. */
#include "core/log.h"
#include "core/memory.h"
#include "mill/plan_model.h"

#define MAX_ROUNDS 12
#define ROUNDS_WITHOUT_GAIN 3

/* Later rounds plan on an estimate, so a long search would prove nothing. */
#define LATER_EFFORT 0.05

/* The end of the rows, from `first`, that are cut together. */
static int batch_end(const struct plan_problem *problem, const struct production *plan, int first)
{
    const struct order_line *lines = problem->book.lines;
    const struct plan_row *rows = plan->rows;
    int end = first;

    while (end < plan->row_count && rows[end].period == rows[first].period &&
           mill_product_compare_paper(&problem->catalogue, lines[rows[first].line].product,
                                      lines[rows[end].line].product) == 0)
        end++;
    return end;
}

static const struct product *product_of(const struct plan_problem *problem, int line)
{
    return &problem->catalogue.at[problem->book.lines[line].product];
}

/* Trim weighs as much, width for width, as the rolls beside it. */
static double trim_tonnes(const struct plan_problem *problem, const struct cut_batch *batch)
{
    double tonnes = 0, width = 0;

    for (int i = 0; i < batch->request_count; i++) {
        const struct cut_request *request = &batch->requests[i];

        tonnes += (double)request->quantity * problem->book.lines[request->row].roll_tonnes;
        width += (double)request->quantity * fraction_value(request->width);
    }
    return batch->trim_width * tonnes / width;
}

static bool estimate_trim(const struct plan_problem *problem, const struct budget *budget,
                          struct production *plan, struct error *error)
{
    const struct table *table = problem->book.table;
    struct cut_request *requests = allocate((size_t)plan->row_count, sizeof *requests);
    struct cut_batch *batches = allocate((size_t)plan->row_count, sizeof *batches);
    char(*numbers)[NUMBER_TEXT_SIZE] = allocate((size_t)problem->period_count + 1, sizeof *numbers);
    int count = 0;

    for (int i = 0; i < plan->row_count; i++) {
        const struct plan_row *row = &plan->rows[i];

        requests[i] = (struct cut_request){product_of(problem, row->line)->width, row->quantity,
                                           row->min, row->max, row->line};
    }
    for (int first = 0, end; first < plan->row_count; first = end) {
        const struct product *product = product_of(problem, plan->rows[first].line);
        int period = plan->rows[first].period;

        end = batch_end(problem, plan, first);
        snprintf(numbers[period], sizeof *numbers, "%d", period);
        if (period > 0)
            batches[count++] = (struct cut_batch){
                numbers[period], mill_label_text(&problem->catalogue.grades, product->grade),
                mill_label_text(&problem->catalogue.diameters, product->diameter), requests + first,
                end - first};
    }
    bool ok = cut_estimate_trim(problem->machine, table, table_role(table, BOOK_CODES), batches,
                                count, budget, error);
    for (int i = 0; ok && i < count; i++)
        plan->periods[plan->rows[batches[i].requests - requests].period].trim +=
            trim_tonnes(problem, &batches[i]);
    free(numbers);
    free(batches);
    free(requests);
    return ok;
}

static bool plan_and_cut(const struct plan_model *model, const struct budget *budget,
                         struct production *plan, struct error *error)
{
    mill_plan_once(model, budget, plan);
    if (model->problem->machine && !estimate_trim(model->problem, budget, plan, error))
        return false;
    mill_plan_measure(model->problem, plan);
    return true;
}

/* Whether trim alone overloads some period, so that planning again can help. */
static bool trim_overloads(const struct plan_model *model, const struct production *plan)
{
    for (int number = 1; number <= model->period_count; number++) {
        const struct plan_period *period = &plan->periods[number];

        if (period->extra > 0 && model->capacity[number] > 0 &&
            mill_excess_over(period->produced, model->capacity[number]) == 0)
            return true;
    }
    return false;
}

/* What is set aside never shrinks, or two plans could take turns for ever. */
static void set_trim_aside(struct plan_model *model, const struct production *plan)
{
    for (int period = 1; period <= model->period_count; period++) {
        double left = model->problem->capacity[period] - plan->periods[period].trim;

        model->capacity[period] = fmax(fmin(model->capacity[period], left), 0);
    }
}

static bool is_better(const struct production *plan, const struct production *other)
{
    if (mill_clearly_above(plan->penalty, other->penalty))
        return false;
    return mill_clearly_above(other->penalty, plan->penalty) ||
           mill_clearly_above(other->trim, plan->trim);
}

static void repeat_with_trim(struct plan_model *model, const struct budget *budget,
                             struct production *best)
{
    bool again = trim_overloads(model, best);
    int rounds = 1, last_gain = 1;

    model->effort = LATER_EFFORT;
    set_trim_aside(model, best);
    while (again && rounds < MAX_ROUNDS && rounds - last_gain < ROUNDS_WITHOUT_GAIN &&
           !budget_expired(budget)) {
        struct production plan;
        struct error uncut;

        /* A plan that cannot be cut ends the loop, but the best so far still stands. */
        again = plan_and_cut(model, budget, &plan, &uncut);
        log_verbose("round %d: trim %g, extra %g", ++rounds, plan.trim, plan.extra);
        bool wins = again && is_better(&plan, best);
        again = again && trim_overloads(model, &plan);
        set_trim_aside(model, &plan);
        mill_production_free(wins ? best : &plan);
        if (wins) {
            *best = plan;
            last_gain = rounds;
        }
    }
    best->optimal &= rounds == 1 && (best->extra == 0 || best->trim == 0);
    best->rounds = rounds;
}

bool mill_plan_solve(const struct plan_problem *problem, const struct budget *budget,
                     struct production *plan, struct error *error)
{
    struct plan_model model;

    mill_model_build(problem, &model);
    bool ok = plan_and_cut(&model, budget, plan, error);
    if (ok) {
        repeat_with_trim(&model, budget, plan);
        struct goal cost = {1, 1, 1, 0, plan->penalty, plan->shortfall};
        memcpy(model.capacity, problem->capacity,
               ((size_t)problem->period_count + 1) * sizeof *model.capacity);
        plan->bound =
            plan->optimal ? plan->cost : fmin(mill_relaxed_bound(&model, &cost), plan->cost);
    }
    mill_model_free(&model);
    return ok;
}
