/* The table's figures, and whether the model can take them. */
#include "dea/read.h"

#include "core/memory.h"

/* Adds the unit's name to an error about one of its cells. */
static bool blame(const struct dea_problem *problem, int unit, struct error *error)
{
    char digits[NUMBER_TEXT_SIZE];

    error_append(error, " (unit %.60s)", dea_unit_name(problem, unit, digits));
    return false;
}

static bool is_shiftable(const struct dea_options *options)
{
    return (options->rts == DEA_VRS || options->rts == DEA_FDH) && !options->wants.scale &&
           !options->wants.cross;
}

/* Negative figures are sound where adding a constant to the column would change no unit's place:
 * the lambdas must sum to 1, and the score must not be a share of that figure. */
static const char *negative_advice(const struct dea_problem *problem,
                                   const struct dea_factor *factor)
{
    const struct dea_options *options = problem->options;
    bool takes_shares = options->model == DEA_RADIAL || options->model == DEA_SBM;

    if (options->wants.scale || options->wants.cross)
        return "this table cannot take negative figures";
    if (takes_shares && (factor->scored || factor->priced))
        return "this model cannot score a negative figure; use --model directional or additive, "
               "with --rts vrs";
    return is_shiftable(options) ? NULL : "a negative figure needs --rts vrs or fdh";
}

/* One column of the table whose first row is unit `first`. */
static bool read_figures(const struct dea_problem *problem, int first, int column, double *values,
                         struct error *error)
{
    const struct table *table = origin_of(problem, first).table;
    bool all_numbers = table_numbers(table, column, values, error);

    for (int row = 0; row < table->row_count; row++) {
        if (!all_numbers &&
            !table_number(table, row, column, -INFINITY, INFINITY, &values[row], error))
            return blame(problem, first + row, error);
        double size = fabs(values[row]);
        if (size > LARGEST_FIGURE || (size > 0 && size < 1 / LARGEST_FIGURE)) {
            table_error(table, row, column, error, "a figure must be 0, or from %g to %g in size",
                        1 / LARGEST_FIGURE, LARGEST_FIGURE);
            return blame(problem, first + row, error);
        }
    }
    return all_numbers;
}

static bool refuse_negative(const struct dea_problem *problem, int unit, int column,
                            const char *advice, struct error *error)
{
    struct origin origin = origin_of(problem, unit);
    char digits[NUMBER_TEXT_SIZE];

    return table_fail(origin.table, origin.row, column, error, "unit %.60s has %.60s, but %s",
                      dea_unit_name(problem, unit, digits),
                      table_text(origin.table, origin.row, column), advice);
}

static bool read_factor(struct dea_problem *problem, int i, int first, double *values,
                        struct error *error)
{
    struct dea_factor *factor = &problem->factors[i];
    const char *advice = negative_advice(problem, factor);
    int column = factor->column, rows = origin_of(problem, first).table->row_count;

    if ((first > 0 && !dea_reference_column(problem, factor->column, &column, error)) ||
        !read_figures(problem, first, column, values, error))
        return false;
    for (int row = 0; row < rows; row++) {
        if (values[row] < 0 && advice)
            return refuse_negative(problem, first + row, column, advice, error);
        factor->has_negative |= values[row] < 0;
        problem->netputs[(size_t)(first + row) * (size_t)problem->factor_count + (size_t)i] =
            dea_sign(factor) * values[row];
    }
    return true;
}

static bool read_prices(struct dea_problem *problem, int i, double *values, struct error *error)
{
    const struct dea_factor *factor = &problem->factors[i];

    if (factor->price_column >= 0 && !read_figures(problem, 0, factor->price_column, values, error))
        return false;
    for (int unit = 0; unit < problem->unit_count; unit++) {
        double price = factor->price_column >= 0 ? values[unit] : factor->price;

        if (price < 0)
            return refuse_negative(problem, unit, factor->price_column,
                                   "a price cannot be negative", error);
        problem->prices[(size_t)unit * (size_t)problem->factor_count + (size_t)i] = price;
    }
    return true;
}

static bool read_all_figures(struct dea_problem *problem, struct error *error)
{
    size_t factors = (size_t)problem->factor_count;
    double *values = allocate((size_t)problem->total_count, sizeof *values);
    bool ok = true;

    problem->netputs = allocate((size_t)problem->total_count * factors, sizeof(double));
    if (problem->options->wants.cost)
        problem->prices = allocate((size_t)problem->unit_count * factors, sizeof(double));
    for (int i = 0; ok && i < problem->factor_count; i++)
        ok = read_factor(problem, i, 0, values, error) &&
             (!problem->options->reference ||
              read_factor(problem, i, problem->unit_count, values, error)) &&
             (!problem->prices || read_prices(problem, i, values, error));
    free(values);
    return ok;
}

/* Why the unit cannot be scored, or NULL. Where inputs can be negative, 0 is like any figure. */
static const char *fault_of(const struct dea_problem *problem, int unit)
{
    const struct dea_options *options = problem->options;
    const double *point = dea_netputs(problem, unit);
    bool has_input = false, can_shrink = false, has_cost = false;
    bool costed = problem->prices && unit < problem->unit_count && options->orient == DEA_IN;

    for (int i = 0; i < problem->factor_count; i++) {
        const struct dea_factor *factor = &problem->factors[i];

        has_input |= factor->kind == DEA_INPUT && (point[i] > 0 || factor->has_negative);
        can_shrink |= factor->scored && point[i] > 0;
        has_cost |=
            costed &&
            problem->prices[(size_t)unit * (size_t)problem->factor_count + (size_t)i] * point[i] >
                0;
    }
    if (!has_input)
        return "has no positive input";
    if (!can_shrink && options->model == DEA_RADIAL && options->orient == DEA_IN)
        return "has no positive input but fixed ones";
    return costed && !has_cost ? "costs nothing at its prices" : NULL;
}

static bool accept_units(const struct dea_problem *problem, struct error *error)
{
    for (int unit = 0; unit < problem->total_count; unit++) {
        const char *fault = fault_of(problem, unit);
        struct origin origin = origin_of(problem, unit);
        char digits[NUMBER_TEXT_SIZE];

        if (fault)
            return table_fail(origin.table, origin.row, -1, error, "unit %.60s %s",
                              dea_unit_name(problem, unit, digits), fault);
    }
    return true;
}

static bool accept_size(const struct dea_problem *problem, struct error *error)
{
    for (int g = 0; problem->options->wants.intervals && g < problem->group_count; g++)
        if (problem->groups[g].subjects.count * problem->options->bootstrap > DEA_MAX_DRAWS)
            return fail(error, STATUS_BAD_INPUT,
                        "--bootstrap: replicates times units may be at most %d", DEA_MAX_DRAWS);
    return true;
}

bool dea_read(const struct table *table, const struct dea_options *options,
              struct dea_problem *problem, struct error *error)
{
    int references = options->reference ? options->reference->row_count : 0;

    *problem = (struct dea_problem){.options = options,
                                    .table = table,
                                    .unit_count = table->row_count,
                                    .total_count = table->row_count + references,
                                    .reference_id_column = -1};
    if (!dea_read_columns(problem, error))
        return false;
    if (options->super && options->reference && problem->id_column < 0)
        return fail(error, STATUS_BAD_INPUT,
                    "--super with --reference finds each unit there by its name; give --id");
    return dea_read_direction(problem, error) && read_all_figures(problem, error) &&
           accept_units(problem, error) && dea_read_restrictions(problem, error) &&
           dea_read_groups(problem, error) && accept_size(problem, error);
}

void dea_problem_free(struct dea_problem *problem)
{
    for (int i = 0; i < problem->factor_count; i++)
        free(problem->factors[i].name);
    free(problem->netputs);
    free(problem->prices);
    free(problem->restrictions);
    free(problem->by_columns);
    free(problem->used_columns);
    free(problem->groups);
    free(problem->grouped);
    free(problem->twins);
    free(problem->predecessors);
}
