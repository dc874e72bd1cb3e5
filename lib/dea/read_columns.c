/* Which columns are factors, names, groups and periods. */
#include "core/memory.h"
#include "dea/read.h"

static int factor_in(const struct dea_problem *problem, int column)
{
    for (int i = 0; i < problem->factor_count; i++)
        if (problem->factors[i].column == column)
            return i;
    return -1;
}

int dea_find_factor(const struct dea_problem *problem, const char *name)
{
    for (int i = 0; i < problem->factor_count; i++)
        if (strcmp(problem->factors[i].name, name) == 0)
            return i;
    return factor_in(problem, dea_find_column(problem->table, name));
}

static bool add_factor(struct dea_problem *problem, int column, enum dea_kind kind, bool fixed,
                       struct error *error)
{
    int known = factor_in(problem, column);

    if (known >= 0 && (problem->factors[known].kind == DEA_INPUT) != (kind == DEA_INPUT))
        return table_fail(problem->table, -1, column, error,
                          "it cannot be both an input and an output");
    if (known >= 0) {
        problem->factors[known].kind = kind;
        problem->factors[known].fixed |= fixed;
        return true;
    }
    if (problem->factor_count == DEA_MAX_FACTORS)
        return table_fail(problem->table, -1, column, error,
                          "there may be at most %d inputs and outputs", DEA_MAX_FACTORS);
    struct dea_factor *factor = &problem->factors[problem->factor_count++];
    *factor =
        (struct dea_factor){.column = column, .kind = kind, .fixed = fixed, .price_column = -1};
    dea_split_title(&problem->table->columns[column], &factor->name);
    problem->used_columns[column] = true;
    return true;
}

static bool add_listed(struct dea_problem *problem, const char *list, const char *option,
                       enum dea_kind kind, struct error *error)
{
    int *columns, count;
    bool ok = dea_select_columns(problem->table, list, option, &columns, &count, error);

    for (int k = 0; ok && k < count; k++)
        ok = add_factor(problem, columns[k], kind, false, error);
    free(columns);
    return ok;
}

/* A list takes the place of the tags for its side, but those of its own columns still count. */
static bool add_side(struct dea_problem *problem, bool inputs, struct error *error)
{
    const char *list = inputs ? problem->options->inputs : problem->options->outputs;
    bool ok = add_listed(problem, list, inputs ? "--inputs" : "--outputs",
                         inputs ? DEA_INPUT : DEA_OUTPUT, error);

    for (int column = 0; ok && column < problem->table->column_count; column++) {
        char *name;
        const struct tag *tag = dea_split_title(&problem->table->columns[column], &name);
        int known = factor_in(problem, column);

        free(name);
        if (!tag || (tag->kind == DEA_INPUT) != inputs)
            continue;
        if (known < 0 ? !list : (problem->factors[known].kind == DEA_INPUT) == inputs)
            ok = add_factor(problem, column, tag->kind, tag->fixed, error);
    }
    return ok;
}

static bool mark_fixed(struct dea_problem *problem, struct error *error)
{
    int *columns, count;
    bool ok = dea_select_columns(problem->table, problem->options->fixed, "--fixed", &columns,
                                 &count, error);

    for (int k = 0; ok && k < count; k++) {
        int factor = factor_in(problem, columns[k]);

        if (factor >= 0)
            problem->factors[factor].fixed = true;
        else
            ok = table_fail(problem->table, -1, columns[k], error,
                            "it is --fixed, but neither an input nor an output");
    }
    free(columns);
    return ok;
}

/* A radial step shrinks an undesirable output as it does an input; the other models count it among
 * the outputs. */
static bool is_scored(const struct dea_options *options, const struct dea_factor *factor)
{
    bool input = factor->kind == DEA_INPUT ||
                 (factor->kind == DEA_UNDESIRABLE && options->model == DEA_RADIAL);

    return !factor->fixed && options->orient != (input ? DEA_OUT : DEA_IN);
}

static bool require_sides(struct dea_problem *problem, struct error *error)
{
    int kinds[3] = {0}, scored = 0, fixed = 0;

    for (int i = 0; i < problem->factor_count; i++) {
        problem->factors[i].scored = is_scored(problem->options, &problem->factors[i]);
        kinds[problem->factors[i].kind]++;
        scored += problem->factors[i].scored;
        fixed += problem->factors[i].fixed;
    }
    if (kinds[DEA_INPUT] == 0)
        return table_fail(problem->table, -1, -1, error,
                          "there are no inputs; name them with --inputs, or tag them as (I)name");
    if (kinds[DEA_OUTPUT] == 0)
        return table_fail(
            problem->table, -1, -1, error,
            "there are no outputs%s; name them with --outputs, or tag them as (O)name",
            kinds[DEA_UNDESIRABLE] ? " but undesirable ones" : "");
    if (fixed > 0 && problem->options->wants.cross)
        return fail(error, STATUS_BAD_INPUT, "the table cross does not go with fixed factors");
    return scored > 0 || fail(error, STATUS_BAD_INPUT,
                              "all that this orientation would improve is fixed; change --orient");
}

/* Columns that say which unit or group a row is. */
static bool select_labels(struct dea_problem *problem, const char *list, const char *option,
                          int **columns, int *count, struct error *error)
{
    bool ok = dea_select_columns(problem->table, list, option, columns, count, error);

    for (int k = 0; ok && k < *count; k++)
        if (factor_in(problem, (*columns)[k]) >= 0)
            ok = table_fail(problem->table, -1, (*columns)[k], error,
                            "it cannot be both a factor and %s", option);
    return ok;
}

static bool select_label(struct dea_problem *problem, const char *name, const char *option,
                         int *column, struct error *error)
{
    int *columns, count;
    bool ok = select_labels(problem, name, option, &columns, &count, error) &&
              (count <= 1 || fail(error, STATUS_BAD_INPUT, "%s takes one column", option));

    *column = ok && count > 0 ? columns[0] : -1;
    free(columns);
    return ok;
}

static bool is_other(const struct dea_problem *problem, int column)
{
    char *name;
    bool other = !dea_split_title(&problem->table->columns[column], &name);

    free(name);
    for (int k = 0; k < problem->by_count; k++)
        other &= problem->by_columns[k] != column;
    return other && !problem->used_columns[column] && column != problem->period_column;
}

static bool choose_id(struct dea_problem *problem, struct error *error)
{
    const char *id = problem->options->id;
    bool numbered = id && strcmp(id, "none") == 0 && table_find(problem->table, id) < 0;

    if (!select_label(problem, numbered ? NULL : id, "--id", &problem->id_column, error))
        return false;
    for (int column = problem->table->column_count - 1; !id && column >= 0; column--)
        if (is_other(problem, column))
            problem->id_column = column;
    if (problem->id_column < 0)
        return true;
    problem->used_columns[problem->id_column] = true;
    struct error absent;
    if (problem->options->reference &&
        !dea_reference_column(problem, problem->id_column, &problem->reference_id_column,
                              &absent) &&
        problem->options->super) {
        *error = absent;
        return false;
    }
    return true;
}

bool dea_read_columns(struct dea_problem *problem, struct error *error)
{
    const struct dea_options *options = problem->options;

    problem->used_columns = allocate((size_t)problem->table->column_count, sizeof(bool));
    return add_side(problem, true, error) && add_side(problem, false, error) &&
           add_listed(problem, options->undesirable, "--undesirable", DEA_UNDESIRABLE, error) &&
           mark_fixed(problem, error) && require_sides(problem, error) &&
           dea_read_price_list(problem, error) &&
           select_labels(problem, options->by, "--by", &problem->by_columns, &problem->by_count,
                         error) &&
           select_label(problem, options->period, "--period", &problem->period_column, error) &&
           choose_id(problem, error);
}
