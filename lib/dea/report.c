/* The result tables. Rows keep the order of the input. */
#include "core/memory.h"
#include "dea/goal.h"

static void put_unit(struct sheet *sheet, const struct dea_problem *problem, int unit)
{
    char digits[NUMBER_TEXT_SIZE];

    sheet_text(sheet, dea_unit_name(problem, unit, digits));
}

/* For rows that are not the input's own: only the columns that say which frontier is meant. */
static void carry_groups(struct sheet *sheet, const struct dea_problem *problem, bool with_period)
{
    bool *left_behind = allocate((size_t)problem->table->column_count, sizeof *left_behind);

    for (int column = 0; column < problem->table->column_count; column++)
        left_behind[column] = !with_period || column != problem->period_column;
    for (int k = 0; k < problem->by_count; k++)
        left_behind[problem->by_columns[k]] = false;
    sheet_carry_columns(sheet, problem->table, left_behind);
    free(left_behind);
}

typedef void row_writer(const struct dea_solution *solution, int unit, struct sheet *sheet);

static void write_units(const struct dea_solution *solution, row_writer *write, struct sheet *sheet)
{
    for (int unit = 0; unit < solution->problem->unit_count; unit++)
        if (dea_in_shard(solution->problem, unit))
            write(solution, unit, sheet);
}

/* One row for each unit: its name, the writer's cells, and the input's other columns. */
static void write_unit_rows(const struct dea_solution *solution, row_writer *write,
                            struct sheet *sheet)
{
    const struct dea_problem *problem = solution->problem;

    sheet_carry_columns(sheet, problem->table, problem->used_columns);
    for (int unit = 0; unit < problem->unit_count; unit++) {
        if (!dea_in_shard(problem, unit))
            continue;
        put_unit(sheet, problem, unit);
        write(solution, unit, sheet);
        sheet_carried_cells(sheet, unit);
    }
}

static void put_peer_list(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    const int *peers = solution->peers + (size_t)unit * (size_t)solution->peer_room;
    struct buffer list = {0};
    char digits[NUMBER_TEXT_SIZE];

    for (int k = 0; k < solution->scores[unit].peer_count; k++) {
        if (k > 0)
            buffer_add_char(&list, ';');
        buffer_add_text(&list, dea_unit_name(solution->problem, peers[k], digits));
    }
    sheet_text(sheet, list.data);
    buffer_free(&list);
}

static void write_score(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    static const char *const statuses[] = {"efficient", "weak", "inefficient", "infeasible"};
    const struct dea_score *score = &solution->scores[unit];

    sheet_number(sheet, score->efficiency);
    sheet_number(sheet, score->factor);
    sheet_text(sheet, statuses[score->status]);
    put_peer_list(solution, unit, sheet);
    if (!solution->intervals)
        return;
    const struct dea_interval *interval = &solution->intervals[unit];
    sheet_number(sheet, without_dust(score->efficiency - interval->corrected, 1));
    sheet_number(sheet, interval->corrected);
    sheet_number(sheet, interval->lower);
    sheet_number(sheet, interval->upper);
}

static void fill_scores(const void *result, struct sheet *sheet)
{
    const struct dea_solution *solution = result;

    if (solution->intervals)
        sheet_add_columns(sheet, "bias corrected lower upper");
    write_unit_rows(solution, write_score, sheet);
}

static void write_peers(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    size_t first = (size_t)unit * (size_t)solution->peer_room;

    for (size_t k = first; k < first + (size_t)solution->scores[unit].peer_count; k++) {
        put_unit(sheet, solution->problem, unit);
        put_unit(sheet, solution->problem, solution->peers[k]);
        sheet_number(sheet, solution->lambdas[k]);
        sheet_carried_cells(sheet, unit);
    }
}

static void fill_peers(const void *result, struct sheet *sheet)
{
    const struct dea_solution *solution = result;

    carry_groups(sheet, solution->problem, true);
    write_units(solution, write_peers, sheet);
}

static void write_targets(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    const struct dea_problem *problem = solution->problem;
    const double *slacks = solution->slacks + (size_t)unit * (size_t)problem->factor_count;
    bool scored = solution->scores[unit].status != DEA_INFEASIBLE;
    double target[DEA_MAX_FACTORS];

    dea_target(solution, unit, target);
    for (int i = 0; i < problem->factor_count; i++) {
        double sign = dea_sign(&problem->factors[i]), observed = dea_netputs(problem, unit)[i];
        bool stays = without_dust(target[i] - observed, observed) == 0;

        put_unit(sheet, problem, unit);
        sheet_text(sheet, problem->factors[i].name);
        sheet_number(sheet, sign * observed);
        sheet_number(sheet, scored ? slacks[i] : NAN);
        sheet_number(sheet, scored ? sign * (stays ? observed : target[i]) : NAN);
        sheet_carried_cells(sheet, unit);
    }
}

static void fill_targets(const void *result, struct sheet *sheet)
{
    const struct dea_solution *solution = result;

    carry_groups(sheet, solution->problem, true);
    write_units(solution, write_targets, sheet);
}

/* The constant stands with the inputs under the output orientation, and else with the outputs. */
static void write_weights(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    const struct dea_problem *problem = solution->problem;
    int factors = problem->factor_count;
    const double *weights = solution->weights + (size_t)unit * (size_t)(factors + 1);

    for (int i = 0; i < factors + (problem->options->rts != DEA_CRS); i++) {
        double weight =
            i < factors || problem->options->orient == DEA_OUT ? weights[i] : -weights[i];
        double amount =
            i < factors ? dea_sign(&problem->factors[i]) * dea_netputs(problem, unit)[i] : 1;

        if (solution->scores[unit].status == DEA_INFEASIBLE)
            weight = NAN;
        put_unit(sheet, problem, unit);
        sheet_text(sheet, i < factors ? problem->factors[i].name : "constant");
        sheet_number(sheet, weight);
        sheet_number(sheet, weight * amount);
        sheet_carried_cells(sheet, unit);
    }
}

static void fill_weights(const void *result, struct sheet *sheet)
{
    const struct dea_solution *solution = result;

    carry_groups(sheet, solution->problem, true);
    if (solution->weights)
        write_units(solution, write_weights, sheet);
}

/* Of two scores, of which the first cannot be the greater. */
static double share_of(double part, double whole)
{
    return !(whole > 0) ? NAN : part / whole >= 1 - SCORE_TOLERANCE ? 1 : part / whole;
}

/* The score under nirs is that under crs for a unit that would gain by growing, and otherwise that
 * under vrs. */
static void write_scale(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    const struct dea_scale *scale = &solution->scales[unit];
    double share = share_of(scale->crs, scale->vrs);
    bool too_small = scale->nirs - scale->crs < scale->vrs - scale->nirs;

    sheet_number(sheet, scale->crs);
    sheet_number(sheet, scale->vrs);
    sheet_number(sheet, share);
    sheet_text(sheet, isnan(share) ? NULL
                      : share == 1 ? "constant"
                      : too_small  ? "increasing"
                                   : "decreasing");
}

static void fill_scale(const void *result, struct sheet *sheet)
{
    write_unit_rows(result, write_scale, sheet);
}

static void write_cost(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    const struct dea_problem *problem = solution->problem;
    const double *prices = problem->prices + (size_t)unit * (size_t)problem->factor_count;
    double technical = solution->scores[unit].efficiency, overall = solution->overall[unit];
    double observed = 0;

    for (int i = 0; i < problem->factor_count; i++)
        observed += prices[i] * fabs(dea_netputs(problem, unit)[i]);
    sheet_number(sheet, technical);
    sheet_number(sheet, share_of(overall, technical));
    sheet_number(sheet, overall);
    sheet_number(sheet, observed);
    sheet_number(sheet,
                 problem->options->orient == DEA_IN ? observed * overall : observed / overall);
}

static void fill_cost(const void *result, struct sheet *sheet)
{
    write_unit_rows(result, write_cost, sheet);
}

static void write_cross(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    sheet_number(sheet, solution->scores[unit].efficiency);
    sheet_number(sheet, solution->cross[unit]);
}

static void fill_cross(const void *result, struct sheet *sheet)
{
    write_unit_rows(result, write_cross, sheet);
}

static void write_change(const struct dea_solution *solution, int unit, struct sheet *sheet)
{
    const struct dea_problem *problem = solution->problem;
    const struct dea_change *change = &solution->changes[unit];

    if (problem->predecessors[unit] < 0)
        return;
    put_unit(sheet, problem, unit);
    sheet_input_cell(sheet, problem->table, problem->predecessors[unit], problem->period_column);
    sheet_input_cell(sheet, problem->table, unit, problem->period_column);
    sheet_number(sheet, change->index);
    sheet_number(sheet, change->efficiency);
    sheet_number(sheet, change->frontier);
    sheet_carried_cells(sheet, unit);
}

static void fill_malmquist(const void *result, struct sheet *sheet)
{
    const struct dea_solution *solution = result;

    carry_groups(sheet, solution->problem, false);
    write_units(solution, write_change, sheet);
}

static void write_summary(const struct dea_solution *solution, const struct dea_units *units,
                          struct sheet *sheet)
{
    int counts[DEA_INFEASIBLE + 1] = {0}, total = 0;
    double sum = 0, least = NAN;

    for (int k = 0; k < units->count; k++) {
        const struct dea_score *score = &solution->scores[units->at[k]];

        if (!dea_in_shard(solution->problem, units->at[k]))
            continue;
        total++;
        counts[score->status]++;
        sum += score->status == DEA_INFEASIBLE ? 0 : score->efficiency;
        least = fmin(least, score->efficiency);
    }
    int scored = total - counts[DEA_INFEASIBLE];
    const char *status = scored > 0 || total == 0 ? "optimal" : "infeasible";
    const double figures[] = {counts[DEA_EFFICIENT], scored > 0 ? sum / scored : NAN, least,
                              counts[DEA_WEAK], counts[DEA_INFEASIBLE]};

    sheet_text(sheet, solution->unsolved ? "unsolved" : status);
    sheet_integer(sheet, total);
    for (size_t k = 0; k < COUNT_OF(figures); k++)
        sheet_number(sheet, solution->unsolved ? NAN : figures[k]);
    sheet_carried_cells(sheet, units->at[0]);
}

static void fill_summary(const void *result, struct sheet *sheet)
{
    const struct dea_solution *solution = result;

    carry_groups(sheet, solution->problem, true);
    for (int g = 0; g < solution->problem->group_count; g++)
        write_summary(solution, &solution->problem->groups[g].subjects, sheet);
}

const struct result_table dea_tables[] = {
    {"scores", "unit efficiency factor status peers", fill_scores},
    {"peers", "unit peer lambda", fill_peers},
    {"targets", "unit variable observed slack target", fill_targets},
    {"weights", "unit variable weight virtual", fill_weights},
    {"scale", "unit crs vrs scale returns", fill_scale, RESULT_ON_REQUEST},
    {"cost", "unit technical allocative overall observed optimal", fill_cost, RESULT_ON_REQUEST},
    {"cross", "unit efficiency cross_efficiency", fill_cross, RESULT_ON_REQUEST},
    {"malmquist", "unit from to index efficiency_change frontier_change", fill_malmquist,
     RESULT_ON_REQUEST},
    {"summary", "status units efficient mean min weak infeasible", fill_summary, RESULT_DIAGNOSTIC},
    {0},
};
