#include "tiny.h"

#include "../tables.h"
#include "core/memory.h"

#include <complex.h>

#define DRAW(low, high) ((low) + ((high) - (low)) * random_unit(random))

static void write_lines(struct buffer *text, struct random *random)
{
    buffer_add_text(text, "line,from,to,length_km,type,closed,switchable\n");
    for (int line = 0; line < TINY_LINES; line++) {
        int to = line < 3 ? line + 1 : (int)random_between(random, 1, 3),
            from = (int)random_below(random, to);
        const char *type = random_below(random, 2)   ? "NA"
                           : random_below(random, 3) ? "thin"
                                                     : "thick";
        bool switchable = random_below(random, 8) > 0;

        buffer_printf(text, "L%d,%d,%d,%.2f,%s,%d,%d\n", line, from, to, DRAW(1, 5), type,
                      !switchable || random_below(random, 3) > 0, switchable);
    }
}

static void write_sources(struct buffer *text, bool is_gas, struct random *random)
{
    int rule = (int)random_below(random, 4), site = (int)random_between(random, 1, 3);
    double level = !is_gas ? 10 : random_below(random, 2) ? 2 : 0.1;

    buffer_printf(text, "source,node,%s,cost,requires,choice\n",
                  is_gas ? "bar,capacity_m3h" : "kv,capacity_kva");
    buffer_printf(text, "old,0,%g,%.0f,0,NA,NA\n", level, DRAW(2000, 7000));
    buffer_printf(text, "new,%d,%g,%.0f,%.0f,NA,%s\n", site, level, DRAW(1500, 5000),
                  DRAW(3e4, 2e5), rule == 0 ? "one" : "NA");
    buffer_printf(text, "more,%d,%g,%.0f,%.0f,%s,%s\n", rule == 1 ? site : 0, level,
                  DRAW(1000, 4000), DRAW(2e4, 1e5), rule == 1 ? "new" : "NA",
                  rule == 0 ? "one" : "NA");
}

static void write_forecast(struct buffer *futures, struct buffer *loads, enum tiny_shape shape,
                           bool is_gas, struct random *random)
{
    static const char *const links[TINY_SHAPES] = {
        "a,r,6,0.2\nb,r,6,0.3\nc,r,6,0.5\n",
        "a,r,4,1\nb,a,7,0.7\nc,a,3,0.3\n",
        "a,r,4,0.5\nb,r,4,0.5\nc,a,5,1\nc,b,5,0.6\nd,b,8,0.4\n",
    };

    buffer_printf(futures, "state,parent,years,probability\nr,NA,0,NA\n%s", links[shape]);
    buffer_add_text(loads, is_gas ? "node,state,flow_m3h,note\n" : "node,state,p_kw,q_kvar\n");
    for (int state = 0; state < 3 + (shape == EARLY_FORK); state++) {
        for (int node = 1; node < TINY_NODES; node++) {
            double p = node > 1 && random_below(random, 4) == 0 ? 0 : DRAW(300, 1200 + 400 * state);

            p *= !is_gas && random_below(random, 10) == 0 ? -1 : 1;
            buffer_printf(loads, "%d,%c,%.0f,%.0f\n", node, 'a' + state, p, p * DRAW(0.1, 0.5));
        }
    }
}

static void choose_options(struct grid_options *options, bool is_gas, struct random *random)
{
    static const char *const goals[] = {"cost", "cost", "investment", "cost=1,quality=3e6",
                                        "cost=1,ens=5e3,losses=300"};

    *options = (struct grid_options){
        .minimize = goals[random_below(random, is_gas ? 4 : 5)],
        .risk = random_below(random, 4) ? GRID_REGRET : GRID_EXPECTED,
        .discount = fraction_of(random_below(random, 3) * 4, 100),
        .max_drop = fraction_of(
            is_gas ? random_between(random, 10, 60) : random_between(random, 3, 12), 100),
        .loss_factor = 0.3,
        .power_factor = NAN,
        .energy_price = 0.08,
        .ens_price = is_gas ? 0 : 2000,
        .gas_density = NAN,
        .relative_density = 0.6,
        .length_factor = 1,
        .plans = 1000,
        .population = 40,
        .generations = 300,
        .tournament = 0.8,
        .crossover = 0.8,
        .mutation = 0.001,
    };
}

void tiny_make(struct tiny *tiny, uint64_t seed, enum tiny_shape shape)
{
    const struct table_form *forms[] = {&grid_load_form, &grid_line_form, &grid_source_form,
                                        &grid_type_form, &grid_future_form};
    struct random generator = random_start(seed, 0), *random = &generator;
    struct buffer texts[TINY_TABLES] = {0};
    bool is_gas = random_below(random, 4) == 0;
    struct error error;

    choose_options(&tiny->options, is_gas, random);
    write_forecast(&texts[FUTURES], &texts[LOADS], shape, is_gas, random);
    write_lines(&texts[LINES], random);
    write_sources(&texts[SOURCES], is_gas, random);
    double bore = strstr(texts[SOURCES].data, ",0.1,") ? 260 : 110;
    buffer_printf(&texts[TYPES],
                  "type,r_ohm_km,x_ohm_km,max_a,cost_km,failures_km_year,repair_hours,diameter_mm\n"
                  "thin,0.7,0.4,130,%.0f,%.2f,4,%g\nthick,0.25,0.3,300,%.0f,%.2f,4,%g\n",
                  DRAW(1e4, 2e4), DRAW(0.05, 0.3), bore, DRAW(2.2e4, 5e4), DRAW(0.05, 0.3),
                  1.4 * bore);
    for (int i = 0; i < TINY_TABLES; i++)
        tiny->tables[i] = table_of(&texts[i], forms[i]);
    tiny->options.lines = &tiny->tables[LINES];
    tiny->options.sources = &tiny->tables[SOURCES];
    tiny->options.types = &tiny->tables[TYPES];
    tiny->options.futures = &tiny->tables[FUTURES];
    if (!grid_read(&tiny->tables[LOADS], &tiny->options, &tiny->problem, &error)) {
        printf("Bail out! %s\n", error.message);
        exit(1);
    }
}

void tiny_free(struct tiny *tiny)
{
    grid_problem_free(&tiny->problem);
    for (int i = 0; i < TINY_TABLES; i++)
        table_free(&tiny->tables[i]);
}

/* Assets have a bit for each of sources 1 and 2, then a digit in base 3 for each line. This is the
 * type that a line was given, or -1. */
static int bought(int assets, int line)
{
    static const int powers[TINY_LINES] = {1, 3, 9, 27, 81};

    return assets / 4 / powers[line] % 3 - 1;
}

static bool has_source(int assets, int source)
{
    return source == 0 || assets & source;
}

double tiny_investment(const struct grid_problem *problem, int from, int to)
{
    const struct grid_source *more = &problem->sources[2];
    double sum = 0;

    if (from & ~to & 3 || (more->choice >= 0 && (to & 3) == 3) ||
        (more->needs >= 0 && (to & 3) == 2))
        return INFINITY;
    for (int source = 1; source <= 2; source++)
        sum += to & ~from & source ? problem->sources[source].cost : 0;
    for (int line = 0; line < TINY_LINES; line++)
        if (bought(from, line) != bought(to, line))
            sum += bought(to, line) < 0
                       ? INFINITY
                       : problem->types[bought(to, line)].cost * problem->lines[line].length;
    return sum;
}

/* For each node, the set of lines on its way to a source. */
struct tree {
    int way[TINY_NODES], root[TINY_NODES];
    double capacity[TINY_NODES];
    const struct grid_conductor *types[TINY_LINES];
};

static bool grow(const struct grid_problem *problem, int assets, int layout, struct tree *tree)
{
    int left = layout;

    for (int node = 0; node < TINY_NODES; node++)
        tree->root[node] = -1;
    for (int source = 0; source < 3; source++) {
        int node = problem->sources[source].node;

        tree->root[node] = has_source(assets, source) ? node : tree->root[node];
        tree->capacity[node] += has_source(assets, source) ? problem->sources[source].capacity : 0;
    }
    for (int i = 0; i < TINY_LINES * TINY_LINES; i++) {
        int line = i % TINY_LINES, a = problem->lines[line].from, b = problem->lines[line].to;
        int type = bought(assets, line) >= 0 ? bought(assets, line) : problem->lines[line].type;
        bool closed = layout >> line & 1;

        if (type < 0 ? closed : !closed && !problem->lines[line].switchable)
            return false;
        if (!(left >> line & 1) || (tree->root[a] < 0 && tree->root[b] < 0))
            continue;
        if (tree->root[a] >= 0 && tree->root[b] >= 0)
            return false;
        int near = tree->root[a] >= 0 ? a : b, far = a + b - near;
        tree->root[far] = tree->root[near];
        tree->way[far] = tree->way[near] | 1 << line;
        tree->types[line] = &problem->types[type];
        left &= ~(1 << line);
    }
    /* Node 1 always has demand, so a loop without a source can only be a parallel pair. */
    return __builtin_popcount((unsigned)left) < 2;
}

static double complex through(const struct tree *tree, int line, const double complex *drawn)
{
    double complex sum = 0;

    for (int node = 0; node < TINY_NODES; node++)
        sum += tree->way[node] >> line & 1 ? drawn[node] : 0;
    return sum;
}

/* In kV between phases; what is drawn is then the current times the root of 3. */
static bool flow_power(const struct grid_problem *problem, const struct grid_load *loads,
                       const struct tree *tree, double complex *drawn, double *drops,
                       double *losses)
{
    double complex volts[TINY_NODES] = {10, 10, 10, 10}, flows[TINY_LINES];

    for (int pass = 0; pass < 14; pass++) {
        for (int node = 0; node < TINY_NODES; node++)
            drawn[node] = (loads[node].p - I * loads[node].q) / conj(volts[node]);
        for (int line = 0; line < TINY_LINES; line++)
            flows[line] = through(tree, line, drawn);
        for (int node = 0; node < TINY_NODES; node++) {
            volts[node] = 10;
            for (int line = 0; line < TINY_LINES; line++)
                if (tree->way[node] >> line & 1)
                    volts[node] -= (tree->types[line]->r + I * tree->types[line]->x) *
                                   problem->lines[line].length * flows[line] / 1000;
        }
    }
    for (int node = 0; node < TINY_NODES; node++) {
        drops[node] = 1 - cabs(volts[node]) / 10;
        drawn[node] *= 10;
    }
    for (int line = 0; line < TINY_LINES; line++) {
        if (tree->types[line] && !(cabs(flows[line]) / sqrt(3) <= tree->types[line]->max_a))
            return false;
        *losses += tree->types[line] ? tree->types[line]->r * problem->lines[line].length *
                                           pow(cabs(flows[line]), 2) / 1000
                                     : 0;
    }
    return true;
}

static bool flow_gas(const struct grid_problem *problem, const struct grid_load *loads,
                     const struct tree *tree, double complex *drawn, double *drops)
{
    double bar = problem->nodes[0].nominal;

    for (int node = 0; node < TINY_NODES; node++)
        drawn[node] = loads[node].p;
    for (int node = 0; node < TINY_NODES; node++) {
        double sum = 0;

        for (int line = 0; line < TINY_LINES; line++)
            if (tree->way[node] >> line & 1)
                sum += 0.6 * 1000 * problem->lines[line].length *
                       pow(creal(through(tree, line, drawn)), 1.82) *
                       pow(tree->types[line]->diameter, -4.82);
        drops[node] =
            (bar <= 0.1 ? 23.2 * sum : bar + 1.01325 - sqrt(pow(bar + 1.01325, 2) - 48.6 * sum)) /
            bar;
    }
    return true;
}

bool tiny_operate(const struct grid_problem *problem, int state, int assets, int layout,
                  double *measures)
{
    const struct grid_load *loads = problem->states[state].loads;
    struct tree tree = {0};
    double complex drawn[TINY_NODES], supplied[TINY_NODES] = {0};
    double drops[TINY_NODES], demand = 0;

    memset(measures, 0, GRID_MEASURES * sizeof *measures);
    if (!grow(problem, assets, layout, &tree))
        return false;
    for (int node = 0; node < TINY_NODES; node++)
        if (tree.root[node] < 0 && loads[node].p != 0)
            return false;
    if (!(problem->is_gas
              ? flow_gas(problem, loads, &tree, drawn, drops)
              : flow_power(problem, loads, &tree, drawn, drops, &measures[GRID_LOSSES])))
        return false;
    for (int node = 0; node < TINY_NODES; node++) {
        double p = fmax(0, loads[node].p);

        if (!(drops[node] <= problem->max_drop))
            return false;
        supplied[tree.root[node] < 0 ? node : tree.root[node]] += drawn[node];
        demand += p;
        measures[GRID_QUALITY] += p * fabs(drops[node]);
        for (int line = 0; line < TINY_LINES; line++)
            measures[GRID_ENS] +=
                tree.way[node] >> line & 1
                    ? p * tree.types[line]->outage * problem->lines[line].length / 1000
                    : 0;
    }
    measures[GRID_QUALITY] /= demand > 0 ? demand : 1;
    for (int node = 0; node < TINY_NODES; node++)
        if (cabs(supplied[node]) > tree.capacity[node])
            return false;
    return true;
}
