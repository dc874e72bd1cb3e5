/* From a draft in lots back to a row for each line and period. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/plan_model.h"

struct spreading {
    const struct plan_model *model;
    int64_t *totals; /* by line */
    struct plan_row *rows;
    int row_count;
    size_t capacity;
};

static int by_priority(const void *context, int a, int b)
{
    const struct order_line *lines = context;

    return COMPARE(lines[a].priority, lines[b].priority);
}

/* Every line gets its least; the rest goes by priority, up to what is ordered and then beyond. */
static void share_totals(struct spreading *spreading, const struct lot *lot, int64_t rolls)
{
    const struct order_line *lines = spreading->model->problem->book.lines;
    int *order = duplicate(spreading->model->lines + lot->first, (size_t)lot->count, sizeof *order);

    sort_indices(order, (size_t)lot->count, by_priority, lines);
    for (int level = 0; level < LINE_LEVELS; level++) {
        for (int i = 0; i < lot->count; i++) {
            const struct order_line *line = &lines[order[i]];

            int64_t *total = &spreading->totals[order[i]];
            int64_t more = smaller(rolls, line_lacks_at(line, level) - *total);

            *total += more;
            rolls -= more;
        }
    }
    free(order);
}

/* The most urgent line takes the earliest rolls. Stock never goes above what is ordered. */
static void deal_period(struct spreading *spreading, const struct lot *lot, struct portion portion)
{
    const struct plan_model *model = spreading->model;

    for (int i = lot->first; i < lot->first + lot->count && portion.rolls > 0; i++) {
        int number = model->lines[i];
        const struct order_line *line = &model->problem->book.lines[number];
        int64_t rolls = smaller(portion.rolls, spreading->totals[number]);

        if (portion.period == 0)
            rolls = smaller(rolls, line_lacks(line, line->ordered));
        if (rolls > 0)
            PUSH(spreading->rows, spreading->row_count, spreading->capacity) =
                (struct plan_row){number, portion.period, rolls, rolls, rolls};
        spreading->totals[number] -= rolls;
        portion.rolls -= rolls;
    }
}

static int by_lot_and_period(const void *context, int a, int b)
{
    const struct portion *at = context;

    return at[a].lot != at[b].lot ? COMPARE(at[a].lot, at[b].lot)
                                  : COMPARE(at[a].period, at[b].period);
}

static void deal_portions(struct spreading *spreading, const struct draft *draft)
{
    int *order = sorted_indices((size_t)draft->count, by_lot_and_period, draft->at);

    for (int i = 0; i < draft->count; i++) {
        struct portion portion = draft->at[order[i]];

        while (i + 1 < draft->count && by_lot_and_period(draft->at, order[i], order[i + 1]) == 0)
            portion.rolls += draft->at[order[++i]].rolls;
        deal_period(spreading, &spreading->model->lots[portion.lot], portion);
    }
    free(order);
}

struct slack {
    int64_t rolls, made, below, above;
    bool has_row;
};

/* A row that is made takes the line's slack in proportion to its size; the last takes the rest. */
static void widen_row(struct plan_row *row, struct slack *slack)
{
    int64_t below = (int64_t)((int128)slack->below * row->quantity / slack->made);
    int64_t above = (int64_t)((int128)slack->above * row->quantity / slack->made);

    row->min -= smaller(below, row->quantity);
    row->max += above;
    slack->below -= below;
    slack->above -= above;
    slack->made -= row->quantity;
}

static void widen_rows(struct spreading *spreading)
{
    const struct book *book = &spreading->model->problem->book;
    struct slack *slacks = allocate((size_t)book->line_count, sizeof *slacks);

    for (int i = 0; i < spreading->row_count; i++) {
        const struct plan_row *row = &spreading->rows[i];

        slacks[row->line].has_row = true;
        slacks[row->line].rolls += row->quantity;
        slacks[row->line].made += row->period > 0 ? row->quantity : 0;
    }
    for (int i = 0; i < book->line_count; i++) {
        slacks[i].below = slacks[i].rolls - line_lacks(&book->lines[i], book->lines[i].min);
        slacks[i].above = line_lacks(&book->lines[i], book->lines[i].max) - slacks[i].rolls;
        /* An empty row keeps a finished line in the stream, and so in tomorrow's book. */
        if (!slacks[i].has_row)
            PUSH(spreading->rows, spreading->row_count, spreading->capacity) =
                (struct plan_row){.line = i};
    }
    for (int i = 0; i < spreading->row_count; i++)
        if (spreading->rows[i].period > 0)
            widen_row(&spreading->rows[i], &slacks[spreading->rows[i].line]);
    free(slacks);
}

static int by_period_and_paper(const void *context, int a, int b)
{
    const struct spreading *spreading = context;
    const struct plan_problem *problem = spreading->model->problem;
    const struct plan_row *x = &spreading->rows[a], *y = &spreading->rows[b];

    if (x->period != y->period)
        return COMPARE(x->period, y->period);
    int order =
        mill_product_compare_paper(&problem->catalogue, problem->book.lines[x->line].product,
                                   problem->book.lines[y->line].product);
    return order ? order : COMPARE(x->line, y->line);
}

void mill_model_spread(const struct plan_model *model, const struct draft *draft,
                       struct production *plan)
{
    struct spreading spreading = {
        model, allocate((size_t)model->problem->book.line_count, sizeof *spreading.totals)};
    int64_t *rolls = mill_draft_rolls(model, draft, model->period_count);

    for (int i = 0; i < model->lot_count; i++)
        share_totals(&spreading, &model->lots[i], rolls[i]);
    deal_portions(&spreading, draft);
    widen_rows(&spreading);
    int *order = sorted_indices((size_t)spreading.row_count, by_period_and_paper, &spreading);
    plan->row_count = spreading.row_count;
    plan->rows = allocate((size_t)plan->row_count, sizeof *plan->rows);
    for (int i = 0; i < spreading.row_count; i++)
        plan->rows[i] = spreading.rows[order[i]];
    free(order);
    free(rolls);
    free(spreading.rows);
    free(spreading.totals);
}
