#include "cases.h"

#include "core/log.h"
#include "core/memory.h"

#include <stdio.h>

static double random_figure(struct random *random, enum texture texture, bool is_input)
{
    switch (texture) {
    case TIED:
    case FLAT:
        return (double)random_between(random, is_input, 4);
    case SPARSE:
        return random_below(random, 5) < 2 ? 0 : (double)random_between(random, 1, 50);
    case WILD:
        return pow(10, 2 * random_unit(random));
    case NEGATIVE:
        return (double)random_between(random, -20, 40);
    default:
        return 10 + 90 * random_unit(random);
    }
}

static void random_unit_row(struct random *random, struct units *units, int unit)
{
    double *row = units->figures[unit], inputs = 0, other_outputs = 0;
    double size = units->texture == WILD ? pow(10, 4 * random_unit(random)) : 1;

    for (int i = 0; i < units->factors; i++) {
        row[i] = size * random_figure(random, units->texture, i < units->inputs);
        inputs += i < units->inputs ? fabs(row[i]) : 0;
        other_outputs += i > units->inputs ? row[i] : 0;
    }
    if (inputs == 0)
        row[random_below(random, units->inputs)] = 7;
    if (units->texture == FLAT)
        row[units->inputs] = 16 * inputs - other_outputs - (random_below(random, 4) == 0);
    if (units->texture == FLAT && unit > 0 && random_below(random, 4) == 0)
        memcpy(row, units->figures[random_below(random, unit)], sizeof units->figures[0]);
}

void random_units(struct random *random, enum texture texture, int count, struct units *units)
{
    units->texture = texture;
    units->count = count;
    units->inputs = (int)random_between(random, 1, CASE_MAX_FACTORS / 2);
    units->factors = units->inputs + (int)random_between(random, 1, CASE_MAX_FACTORS / 2);
    for (int unit = 0; unit < count; unit++)
        random_unit_row(random, units, unit);
    for (int i = 0; texture == WILD && i < units->factors; i++) {
        double scale = pow(10, (double)random_between(random, -9, 9));

        for (int unit = 0; unit < count; unit++)
            units->figures[unit][i] *= scale;
    }
}

struct dea_options default_options(void)
{
    return (struct dea_options){.orient = -1, .slack_weights = -1, .confidence = {19, 20}};
}

struct dea_options random_model(struct random *random, const struct units *units)
{
    static const char *const directions[] = {"own", "mean", "ideal"};
    struct dea_options options = default_options();

    /* The radial model and constant returns come up more often than the rest. */
    options.model = (int)random_below(random, 6) % 5 % 4;
    options.rts = (int)random_below(random, 6) % 5;
    if (units->texture == NEGATIVE) {
        options.model = random_below(random, 2) ? DEA_ADDITIVE : DEA_DIRECTIONAL;
        options.rts = random_below(random, 3) ? DEA_VRS : DEA_FDH;
    }
    options.orient = (int)random_below(random, options.model == DEA_RADIAL ? 2 : 3);
    options.super = random_below(random, 4) == 0;
    if (options.model == DEA_DIRECTIONAL)
        options.direction = directions[random_below(random, 3)];
    if (units->inputs > 1 && units->texture != SPARSE && random_below(random, 6) == 0)
        options.fixed = "x2";
    if (units->factors > units->inputs + 1 && random_below(random, 6) == 0)
        options.undesirable = "y2";
    return options;
}

static char *as_csv(const struct units *units, const char *prefix)
{
    struct buffer text = {0};

    buffer_printf(&text, "%sunit", prefix);
    for (int i = 0; i < units->factors; i++)
        buffer_printf(&text, i < units->inputs ? ",(I)x%d" : ",(O)y%d",
                      i < units->inputs ? i + 1 : i + 1 - units->inputs);
    for (int unit = 0; unit < units->count; unit++) {
        buffer_printf(&text, "\n%su%d", prefix, unit);
        for (int i = 0; i < units->factors; i++)
            buffer_printf(&text, ",%.17g", units->figures[unit][i]);
    }
    return buffer_release(&text);
}

struct run *run_units(const struct units *units, struct dea_options options, int threads)
{
    struct run *run = allocate(1, sizeof *run);
    char *text = as_csv(units, "");
    struct source source = source_of_text("case", text);
    struct table_settings settings = {.mark = MARK_POINT};
    struct budget budget = {.seed = 1, .threads = threads};

    log_start("dea", LOG_QUIET);
    free(text);
    run->options = options;
    options.wants.targets = true;
    run->accepted = table_parse(&source, &dea_form, &settings, &run->table, &run->error) &&
                    dea_settle(&run->options, options.wants, &run->error) &&
                    dea_read(&run->table, &run->options, &run->problem, &run->error);
    run->solved = run->accepted && dea_solve(&run->problem, &budget, &run->solution, &run->error);
    return run;
}

void run_free(struct run *run)
{
    dea_solution_free(&run->solution);
    dea_problem_free(&run->problem);
    table_free(&run->table);
    free(run);
}

void describe(const struct units *units, const struct run *run)
{
    static int described;
    const struct dea_options *options = &run->options;
    char *text = as_csv(units, "# ");

    printf("# texture %d model %d rts %d orient %d super %d engine %d direction %s fixed %d "
           "undesirable %d: %s\n",
           units->texture, options->model, options->rts, options->orient, options->super,
           options->engine, options->direction ? options->direction : "-", options->fixed != NULL,
           options->undesirable != NULL, run->solved ? "solved" : run->error.message);
    if (units->count <= 12 && described++ < 3)
        printf("%s\n", text);
    free(text);
}

bool agree(double a, double b, double tolerance)
{
    return (isnan(a) && isnan(b)) || fabs(a - b) <= tolerance * (1 + fabs(a) + fabs(b));
}
