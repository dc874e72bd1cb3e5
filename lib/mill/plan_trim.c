/* Cuts a plan's rolls roughly, to learn the trim of each period. */
#include "core/memory.h"
#include "mill/plan_model.h"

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

bool mill_plan_estimate_trim(const struct plan_problem *problem, const struct budget *budget,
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
