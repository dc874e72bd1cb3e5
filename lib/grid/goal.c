#include "grid/goal.h"

#include "core/memory.h"
#include "core/real.h"

/* Shares of the goal's usual size. */
#define INVESTMENT_TIE 1e-7
#define FLOW_TIE 1e-8
#define OTHER_TERMS 1e-6

/* Rough figures of a distribution network, which only set scales. */
#define USUAL_LOSS 0.03
#define USUAL_DROP 0.03
#define USUAL_DEPTH 5

double grid_usual_size(const struct grid_model *model, int criterion)
{
    const struct grid_problem *problem = model->problem;
    double demand = model->greatest_load, sum = 0;

    switch (criterion) {
    case GRID_INVESTMENT:
        for (int source = 0; source < model->source_count; source++)
            sum += problem->sources[source].cost;
        return sum + model->usual_line_cost * model->sizable_count;
    case GRID_LOSSES:
        return problem->is_gas ? 0 : USUAL_LOSS * demand;
    case GRID_QUALITY:
        return USUAL_DROP;
    case GRID_ENS:
        for (int line = 0; line < model->line_count; line++) {
            sum += model->today[line].outage;
            for (int wire = 1; model->sizable[line] && wire < model->wire_count; wire++)
                sum += grid_wire_of(model, line, wire).outage / model->wire_count;
        }
        return USUAL_DEPTH * sum / model->line_count * demand / 1000;
    default:
        for (int state = 0; state < model->state_count; state++)
            sum = fmax(sum, problem->states[state].start + problem->states[state].years);
        return grid_usual_size(model, GRID_INVESTMENT) +
               sum * (problem->loss_price * grid_usual_size(model, GRID_LOSSES) +
                      problem->options->ens_price * grid_usual_size(model, GRID_ENS));
    }
}

double grid_usual_value(const struct grid_model *model, const double *criteria)
{
    double sum = 0;

    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++)
        sum += criteria[criterion] * grid_usual_size(model, criterion);
    return sum;
}

struct grid_goal grid_goal_start(const struct grid_model *model, const double *criteria)
{
    struct grid_goal goal = {.model = model,
                             .ties = allocate((size_t)model->state_count, sizeof *goal.ties)};
    int flow = model->problem->is_gas ? GRID_QUALITY : GRID_LOSSES;
    double size = grid_usual_value(model, criteria),
           investment = grid_usual_size(model, GRID_INVESTMENT),
           usual_flow = grid_usual_size(model, flow);

    size = size > 0 ? size : 1 / FLOW_TIE;
    for (int state = 0; state < model->state_count; state++) {
        int later = model->problem->states[state].end - state;

        goal.ties[state][GRID_INVESTMENT] =
            INVESTMENT_TIE * size * later / model->state_count / (investment > 0 ? investment : 1);
        goal.ties[state][flow] = FLOW_TIE * size / (model->state_count - 1) / usual_flow;
    }
    return goal;
}

void grid_goal_free(struct grid_goal *goal)
{
    free(goal->weights);
    free(goal->terms);
    free(goal->ties);
}

void grid_goal_add_term(struct grid_goal *goal, double offset)
{
    PUSH(goal->terms, goal->term_count, goal->term_capacity) =
        (struct grid_term){goal->weight_count, goal->weight_count, offset};
}

void grid_goal_add_future(struct grid_goal *goal, int future, const double *criteria, double share)
{
    const struct grid_problem *problem = goal->model->problem;
    int last = problem->futures[future];
    double growth = log1p(problem->discount), mean = share / problem->states[last].depth;

    for (int at = last; at >= 0; at = problem->states[at].parent) {
        const struct grid_state *state = &problem->states[at];
        double at_start = exp(-growth * state->start),
               at_end = exp(-growth * (state->start + state->years));
        double running = share * criteria[GRID_COST] *
                         (growth > 0 ? (at_start - at_end) / problem->discount : state->years);

        PUSH(goal->weights, goal->weight_count, goal->weight_capacity) = (struct grid_weights){
            at,
            {
                [GRID_INVESTMENT] =
                    share * at_end * (criteria[GRID_INVESTMENT] + criteria[GRID_COST]),
                [GRID_LOSSES] = mean * criteria[GRID_LOSSES] + running * problem->loss_price,
                [GRID_QUALITY] = mean * criteria[GRID_QUALITY],
                [GRID_ENS] = mean * criteria[GRID_ENS] + running * problem->options->ens_price,
            }};
    }
    goal->terms[goal->term_count - 1].end = goal->weight_count;
}

struct grid_goal grid_goal_of_mean(const struct grid_model *model, const double *criteria,
                                   bool by_probability)
{
    const struct grid_problem *problem = model->problem;
    struct grid_goal goal = grid_goal_start(model, criteria);

    grid_goal_add_term(&goal, 0);
    for (int future = 0; future < problem->future_count; future++)
        grid_goal_add_future(&goal, future, criteria,
                             by_probability ? problem->states[problem->futures[future]].probability
                                            : 1.0 / problem->future_count);
    return goal;
}

struct grid_goal grid_goal_of_criteria(const struct grid_model *model)
{
    struct grid_goal goal = grid_goal_start(model, model->problem->weights);

    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++) {
        double weights[GRID_OBJECTIVE] = {0};

        weights[criterion] = 1;
        grid_goal_add_term(&goal, 0);
        grid_goal_add_future(&goal, 0, weights, 1);
    }
    return goal;
}

static double weighed(const double *weights, const struct grid_measures *measures)
{
    return (weights[0] * measures->of[0] + weights[1] * measures->of[1]) +
           (weights[2] * measures->of[2] + weights[3] * measures->of[3]);
}

double grid_term_value(const struct grid_goal *goal, int term, const struct grid_measures *measures)
{
    double value = goal->terms[term].offset;

    for (int i = goal->terms[term].first; i < goal->terms[term].end; i++)
        value += weighed(goal->weights[i].of, &measures[goal->weights[i].state]);
    return value;
}

static double share_of_each(const struct grid_goal *goal, double blend)
{
    return goal->term_count > 1 ? (blend + OTHER_TERMS) / goal->term_count : 0;
}

double grid_goal_value(const struct grid_goal *goal, const struct grid_measures *measures,
                       double blend)
{
    double most = -INFINITY, sum = 0, ties = 0;

    for (int term = 0; term < goal->term_count; term++) {
        double value = grid_term_value(goal, term, measures);

        most = greater(value, most);
        sum += value;
    }
    for (int state = 0; state < goal->model->state_count; state++)
        ties += weighed(goal->ties[state], &measures[state]);
    return most + share_of_each(goal, blend) * sum + ties;
}

void grid_goal_prices(const struct grid_goal *goal, const struct grid_measures *measures,
                      double blend, double softness, double (*prices)[GRID_MEASURES])
{
    double shares[GRID_MAX_STATES], most = -INFINITY, sum = 0;

    for (int term = 0; term < goal->term_count; term++) {
        shares[term] = grid_term_value(goal, term, measures);
        most = fmax(most, shares[term]);
    }
    for (int term = 0; term < goal->term_count; term++)
        sum += shares[term] = shares[term] < most ? exp((shares[term] - most) / softness) : 1;
    memcpy(prices, goal->ties, (size_t)goal->model->state_count * sizeof *prices);
    for (int term = 0; term < goal->term_count; term++)
        for (int i = goal->terms[term].first; i < goal->terms[term].end; i++)
            for (int measure = 0; measure < GRID_MEASURES; measure++)
                prices[goal->weights[i].state][measure] +=
                    (shares[term] / sum + share_of_each(goal, blend)) *
                    goal->weights[i].of[measure];
}
