/* From the tables and options to a problem. */
#include "grid/read.h"

#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"

#define HOURS_A_YEAR 8760
#define CANONICAL_OPTIONS "population|generations|tournament|crossover|mutation"

static bool read_weight(struct grid_problem *problem, char *part, struct error *error)
{
    char *sign = strchr(part, '=');
    double weight = 1;

    if (sign) {
        *sign = '\0';
        if (number_read(sign + 1, MARK_POINT, &weight) != NUMBER_OK || weight < 0 ||
            weight > GRID_MAX_VALUE)
            return fail(error, STATUS_BAD_INPUT, "--minimize: \"%s\" is not a weight from 0 up",
                        sign + 1);
    }
    struct hint hint = hint_for(part);
    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++) {
        hint_offer(&hint, grid_criterion_names[criterion]);
        if (strcmp(part, grid_criterion_names[criterion]) != 0)
            continue;
        problem->weights[criterion] += weight;
        return true;
    }
    error_set(error, STATUS_BAD_INPUT, "--minimize: there is no criterion \"%s\"", part);
    if (!hint_append(&hint, "", error))
        error_append(error, "; they are cost, investment, losses, quality and ens");
    return false;
}

static bool has_failures(const struct grid_problem *problem)
{
    for (int type = 0; type < problem->type_count; type++)
        if (problem->types[type].outage > 0)
            return true;
    return false;
}

static bool read_goal(struct grid_problem *problem, struct error *error)
{
    const double *weights = problem->weights;
    struct names parts = {0};
    double sum = 0;
    bool ok = true;

    names_add_list(&parts, problem->options->minimize, ",");
    for (int i = 0; ok && i < parts.count; i++)
        ok = read_weight(problem, parts.at[i], error);
    names_free(&parts);
    for (int criterion = 0; criterion < GRID_OBJECTIVE; criterion++)
        sum += weights[criterion];
    if (ok && problem->is_gas && weights[GRID_LOSSES] + weights[GRID_ENS] > 0)
        log_warning(
            "a gas network has no losses and no ens; its criteria are investment and quality");
    else if (ok && weights[GRID_ENS] + problem->options->ens_price > 0 && !has_failures(problem))
        log_warning("ens is 0, because no type has failures_km_year");
    return ok &&
           (sum > 0 || fail(error, STATUS_BAD_INPUT, "--minimize: no criterion has a weight"));
}

static void take_options(struct grid_problem *problem)
{
    const struct grid_options *options = problem->options;

    problem->discount = fraction_value(options->discount);
    problem->max_drop =
        fraction_given(options->max_drop) ? fraction_value(options->max_drop) : INFINITY;
    problem->max_rise =
        fraction_given(options->max_rise) ? fraction_value(options->max_rise) : INFINITY;
    problem->loss_price = HOURS_A_YEAR * options->loss_factor * options->energy_price;
    problem->gas_density = isnan(options->gas_density)
                               ? options->relative_density * GRID_AIR_DENSITY
                               : options->gas_density;
}

static bool is_at_default(const struct grid_options *options, const struct cli_option *option)
{
    const void *field = (const char *)options + option->offset;
    double value =
        option->kind == OPTION_INTEGER ? (double)*(const int64_t *)field : *(const double *)field;

    return value == strtod(option->fallback, NULL);
}

static void warn_of_idle_options(const struct grid_options *options)
{
    for (const struct cli_option *option = grid_further_options; option->name; option++)
        if (options->method == GRID_AUTO && text_is_among(option->name, CANONICAL_OPTIONS) &&
            !is_at_default(options, option))
            log_warning("--%s applies only to --method canonical; see --iterations", option->name);
}

static bool keep_one_future(struct grid_problem *problem, struct error *error)
{
    struct error cause;
    int last;

    if (!problem->options->future)
        return true;
    if (!grid_find_path(problem, problem->options->future, &last, &cause))
        return fail(error, STATUS_BAD_INPUT, "--future: %s", cause.message);
    for (int future = 0; future < problem->future_count; future++) {
        if (problem->futures[future] != last)
            continue;
        struct grid_problem path = grid_path_problem(problem, future);
        grid_path_problem_free(problem);
        *problem = path;
        return true;
    }
    return fail(error, STATUS_BAD_INPUT,
                "--future: more states follow %s; name a whole future, such as %s",
                problem->states[last].path, problem->states[problem->states[last].end - 1].path);
}

static bool need_table(const struct grid_options *options, const struct table *table,
                       const char *name, struct error *error)
{
    if (table)
        return true;
    return options->network
               ? fail(error, STATUS_BAD_INPUT, "%s holds no %s.csv or %s.tsv; see --%s",
                      options->network, name, name, name)
               : fail(error, STATUS_BAD_INPUT, "give --network DIR, or --lines and --sources");
}

bool grid_read(const struct table *loads, const struct grid_options *options,
               struct grid_problem *problem, struct error *error)
{
    struct grid_forecast forecast = {0};

    *problem = (struct grid_problem){.options = options, .load_table = loads};
    take_options(problem);
    warn_of_idle_options(options);
    bool ok = need_table(options, options->lines, "lines", error) &&
              need_table(options, options->sources, "sources", error) &&
              grid_read_medium(loads, problem, error) && grid_read_types(problem, error) &&
              grid_read_lines(problem, error) && grid_read_sources(problem, error) &&
              grid_read_futures(problem, &forecast, error) &&
              grid_read_loads(problem, &forecast, error) && grid_read_places(problem, error) &&
              read_goal(problem, error) && keep_one_future(problem, error);
    names_free(&forecast.names);
    free(forecast.name_of);
    return ok;
}
