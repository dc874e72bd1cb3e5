/* The paper's hierarchical algorithm: plan, cut, take the trim off the capacity, plan again. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/real.h"
#include "mill/plan_model.h"

#define MAX_ROUNDS 12
#define ROUNDS_WITHOUT_GAIN 3

/* Later rounds plan on an estimate, so a long search would prove nothing. */
#define LATER_EFFORT 0.05

static void measure_lines(const struct plan_problem *problem, struct production *plan)
{
    const struct book *book = &problem->book;
    int64_t *totals = allocate((size_t)book->line_count, sizeof *totals);

    for (int i = 0; i < plan->row_count; i++) {
        const struct plan_row *row = &plan->rows[i];
        const struct order_line *line = &book->lines[row->line];
        double tonnes = (double)row->quantity * line->roll_tonnes;
        int first = (int)larger(row->period, 1);

        totals[row->line] += row->quantity;
        plan->periods[row->period].produced += tonnes;
        plan->holding += tonnes * line->holding_cost * (line->due.period - first);
        for (int period = first; period < line->due.period && tonnes > 0; period++)
            plan->periods[period].stock += tonnes;
    }
    for (int i = 0; i < book->line_count; i++) {
        const struct order_line *line = &book->lines[i];
        double above = (double)(totals[i] - line_lacks(line, line->ordered)) * line->roll_tonnes;

        plan->profit += problem->profit * fmax(above, 0);
        plan->shortfall += fmax(-above, 0);
    }
    free(totals);
}

/* Works out the periods and totals from the rows and the periods' trim. */
static void measure_plan(const struct plan_problem *problem, struct production *plan)
{
    measure_lines(problem, plan);
    for (int number = 1; number <= problem->period_count; number++) {
        struct plan_period *period = &plan->periods[number];

        period->extra =
            mill_excess_over(period->produced + period->trim, problem->capacity[number]);
        plan->extra += period->extra;
        plan->trim += period->trim;
        plan->penalty += period->extra * problem->penalty[number];
    }
    plan->cost = without_dust(plan->holding + plan->penalty - plan->profit, plan->profit);
}

static bool plan_and_cut(const struct plan_model *model, const struct budget *budget,
                         struct production *plan, struct error *error)
{
    mill_plan_once(model, budget, plan);
    if (model->problem->machine && !mill_plan_estimate_trim(model->problem, budget, plan, error))
        return false;
    measure_plan(model->problem, plan);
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

struct trim_loop {
    struct plan_model *model;
    const struct budget *budget;
    struct production *best;
    int rounds, last_gain;
};

static bool may_go_on(const struct trim_loop *loop)
{
    return loop->rounds < MAX_ROUNDS && loop->rounds - loop->last_gain < ROUNDS_WITHOUT_GAIN &&
           !budget_expired(loop->budget);
}

/* A plan that cannot be cut is no failure here: the best so far still stands. */
static bool play_round(struct trim_loop *loop, struct production *plan)
{
    struct error uncut;

    loop->rounds++;
    log_progress("round %d, %.6g tonnes over capacity", loop->rounds, loop->best->extra);
    bool is_cut = plan_and_cut(loop->model, loop->budget, plan, &uncut);
    log_verbose("round %d: trim %g, extra %g", loop->rounds, plan->trim, plan->extra);
    return is_cut;
}

static void end_round(struct trim_loop *loop, struct production *plan, bool wins)
{
    mill_production_free(wins ? loop->best : plan);
    if (wins) {
        *loop->best = *plan;
        loop->last_gain = loop->rounds;
    }
}

static void make_room_for_trim(struct trim_loop *loop)
{
    bool again = trim_overloads(loop->model, loop->best);

    set_trim_aside(loop->model, loop->best);
    while (again && may_go_on(loop)) {
        struct production plan;
        bool is_cut = play_round(loop, &plan);

        again = is_cut && trim_overloads(loop->model, &plan);
        set_trim_aside(loop->model, &plan);
        end_round(loop, &plan, is_cut && is_better(&plan, loop->best));
    }
}

/* Sets the capacities to the plan's own loads, with a share of the overload taken off the periods
 * that have it and offered to the others. False if there are not both kinds. */
static bool shift_overload(struct plan_model *model, const struct production *plan, double share)
{
    int roomy = 0;

    for (int number = 1; number <= model->period_count; number++)
        roomy += plan->periods[number].extra == 0 && model->problem->capacity[number] > 0;
    if (roomy == 0 || plan->extra == 0)
        return false;
    double moved = share * plan->extra;
    for (int number = 1; number <= model->period_count; number++) {
        const struct plan_period *period = &plan->periods[number];
        double capacity = model->problem->capacity[number];
        double idle = capacity - period->produced - period->trim;
        double change =
            period->extra > 0 ? -share * period->extra : clamp(moved / roomy, idle, moved);

        model->capacity[number] = clamp(0, period->produced + change, capacity);
    }
    return true;
}

/* Trim comes in lumps: one roll more may cost none, and one fewer may save a whole run. So what was
 * set aside can ask for extra capacity that a small shift of rolls avoids. */
static void even_out(struct trim_loop *loop)
{
    double share = 1;

    loop->last_gain = loop->rounds;
    while (may_go_on(loop) && shift_overload(loop->model, loop->best, share)) {
        struct production plan;
        bool wins = play_round(loop, &plan) &&
                    mill_clearly_above(loop->best->penalty, plan.penalty) &&
                    mill_clearly_above(loop->best->cost, plan.cost);

        end_round(loop, &plan, wins);
        share = wins ? 1 : share / 2;
    }
}

static void repeat_with_trim(struct plan_model *model, const struct budget *budget,
                             struct production *best)
{
    struct trim_loop loop = {model, budget, best, .rounds = 1, .last_gain = 1};
    bool fits_without_trim = true;

    for (int number = 1; number <= model->period_count; number++)
        fits_without_trim &=
            mill_excess_over(best->periods[number].produced, model->capacity[number]) == 0;
    model->effort = LATER_EFFORT;
    make_room_for_trim(&loop);
    if (fits_without_trim)
        even_out(&loop);
    best->optimal &= loop.rounds == 1 && (best->extra == 0 || best->trim == 0);
    best->rounds = loop.rounds;
}

bool mill_plan_solve(const struct plan_problem *problem, const struct budget *budget,
                     struct production *plan, struct error *error)
{
    struct plan_model model;

    mill_model_build(problem, &model);
    bool ok = plan_and_cut(&model, budget, plan, error);
    if (ok) {
        repeat_with_trim(&model, budget, plan);
        struct goal cost = goal_of_least_cost(plan->penalty, plan->shortfall);
        memcpy(model.capacity, problem->capacity,
               ((size_t)problem->period_count + 1) * sizeof *model.capacity);
        plan->bound =
            plan->optimal ? plan->cost : fmin(mill_relaxed_bound(&model, &cost), plan->cost);
    }
    mill_model_free(&model);
    return ok;
}
