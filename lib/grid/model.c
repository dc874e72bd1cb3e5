#include "grid/model.h"

#include "core/sets.h"

/* A gas node needs some pressure even when no limit is given. */
#define MOST_GAS_DROP 0.9999

static struct grid_wire wire_of(const struct grid_problem *problem, struct grid_conductor given,
                                double length)
{
    double max_a = given.max_a * (1 + GRID_LENIENCE);
    struct grid_wire wire = {given.r, given.x, given.outage, given.cost, 3 * max_a * max_a / 1000};

    if (problem->is_gas && given.diameter > 0)
        wire.r = 48.6 * problem->gas_density / GRID_AIR_DENSITY * 1000 * length *
                 problem->options->length_factor * pow(given.diameter, -4.82);
    return wire;
}

static struct grid_level level_of(const struct grid_problem *problem, double nominal)
{
    double low = 1 - problem->max_drop - GRID_LENIENCE,
           high = 1 + problem->max_rise + GRID_LENIENCE;

    /* A network without a source has no demand either: any level will do. */
    nominal = nominal > 0 ? nominal : 1;
    if (!problem->is_gas) {
        double source = 1000 * nominal * nominal;

        return (struct grid_level){source, low > 0 ? source * low * low : 0, source * high * high,
                                   0.5 / source};
    }
    bool is_low = nominal <= GRID_LOW_PRESSURE;
    return (struct grid_level){
        .source = grid_gas_potential(nominal, nominal),
        .floor = grid_gas_potential(nominal, nominal * fmax(low, 1 - MOST_GAS_DROP)),
        .ceiling = grid_gas_potential(nominal, nominal * high),
        .drop_per_fall = (is_low ? 1 : 0.5 / (nominal + GRID_ATMOSPHERE)) / nominal,
        .gas_scale = is_low ? 23.2 / 48.6 : 1,
    };
}

static void link_nodes(struct grid_model *model)
{
    const struct grid_line *lines = model->problem->lines;
    int *first = model->first_arc = allocate((size_t)model->node_count + 2, sizeof *first);

    model->arcs = allocate(2 * (size_t)model->line_count, sizeof *model->arcs);
    for (int line = 0; line < model->line_count; line++) {
        first[lines[line].from + 2] += grid_is_usable(&lines[line]);
        first[lines[line].to + 2] += grid_is_usable(&lines[line]);
    }
    for (int node = 0; node < model->node_count; node++)
        first[node + 2] += first[node + 1];
    for (int line = 0; line < model->line_count; line++) {
        if (!grid_is_usable(&lines[line]))
            continue;
        model->arcs[first[lines[line].from + 1]++] = (struct grid_arc){line, lines[line].to};
        model->arcs[first[lines[line].to + 1]++] = (struct grid_arc){line, lines[line].from};
    }
}

static void list_offers(struct grid_model *model)
{
    const struct grid_problem *problem = model->problem;

    model->per_km = allocate((size_t)problem->type_count + LANES, sizeof *model->per_km);
    model->types = allocate((size_t)problem->type_count + 1, sizeof *model->types);
    model->wire_count = 1;
    for (int type = 0; type < problem->type_count; type++) {
        double cost = problem->types[type].cost;

        if (isnan(cost))
            continue;
        model->types[model->wire_count] = type;
        model->per_km[model->wire_count++] = wire_of(problem, problem->types[type], 1);
        if (cost > 0 && (model->cheapest_km == 0 || cost < model->cheapest_km))
            model->cheapest_km = cost;
    }
    model->offer_blocks = (model->wire_count - 1 + LANES - 1) / LANES;
    model->offers = allocate((size_t)model->offer_blocks, sizeof *model->offers);
    for (int i = 0; i < model->offer_blocks * LANES; i++) {
        struct grid_offers *block = &model->offers[i / LANES];
        const struct grid_wire *wire = &model->per_km[i + 1];
        int lane = i % LANES;

        block->r[lane] = wire->r;
        block->x[lane] = wire->x;
        block->outage[lane] = wire->outage;
        block->cost[lane] = wire->cost;
        block->per_current[lane] = i + 1 < model->wire_count ? 1 / sqrt(wire->max_squared) : 0;
        block->barrier[lane] = i + 1 < model->wire_count ? 0 : INFINITY;
    }
}

static void list_lines(struct grid_model *model)
{
    const struct grid_problem *problem = model->problem;

    model->today = allocate((size_t)model->line_count, sizeof *model->today);
    model->sizable = allocate((size_t)model->line_count, sizeof *model->sizable);
    for (int number = 0; number < model->line_count; number++) {
        const struct grid_line *line = &problem->lines[number];

        model->today[number] = wire_of(problem, line->today, line->length);
        model->today[number].cost = 0;
        model->sizable[number] =
            model->wire_count > 1 && grid_is_usable(line) && (!line->exists || line->length > 0);
        model->sizable_count += model->sizable[number];
        model->usual_line_cost += model->sizable[number] ? model->cheapest_km * line->length : 0;
    }
    model->usual_line_cost /= model->sizable_count > 0 ? model->sizable_count : 1;
}

static void sum_loads(struct grid_model *model)
{
    model->per_demand = allocate((size_t)model->state_count, sizeof *model->per_demand);
    for (int state = 1; state < model->state_count; state++) {
        const struct grid_load *loads = model->problem->states[state].loads;
        double demand = 0, all = 0;

        for (int node = 0; node < model->node_count; node++) {
            demand += fmax(0, loads[node].p);
            all += hypot(loads[node].p, loads[node].q);
        }
        model->per_demand[state] = demand > 0 ? 1 / demand : 0;
        model->greatest_load = fmax(model->greatest_load, all);
    }
    model->greatest_load = model->greatest_load > 0 ? model->greatest_load : 1;
}

/* The lines that are left out of a forest when every source is built. */
static int count_ties(const struct grid_model *model)
{
    int *trees = sets_of_one(model->node_count + 1), ties = 0;

    for (int source = 0; source < model->source_count; source++)
        sets_join(trees, model->problem->sources[source].node, model->node_count);
    for (const struct grid_line *line = model->problem->lines;
         line < model->problem->lines + model->line_count; line++)
        ties += grid_is_usable(line) && !sets_join(trees, line->from, line->to);
    free(trees);
    return ties;
}

struct grid_model grid_model_of(const struct grid_problem *problem)
{
    struct grid_model model = {problem, problem->node_count, problem->line_count,
                               problem->source_count, problem->state_count};

    link_nodes(&model);
    list_offers(&model);
    list_lines(&model);
    model.levels = allocate((size_t)model.node_count, sizeof *model.levels);
    for (int node = 0; node < model.node_count; node++)
        model.levels[node] = level_of(problem, problem->nodes[node].nominal);
    sum_loads(&model);
    for (int state = 0; state < model.state_count; state++)
        model.decision_count += grid_is_decision(&model, state);
    for (int source = 0; source < model.source_count; source++)
        model.candidate_count += problem->sources[source].cost > 0;
    model.tie_count = count_ties(&model);
    return model;
}

void grid_model_free(struct grid_model *model)
{
    free(model->first_arc);
    free(model->arcs);
    free(model->levels);
    free(model->today);
    free(model->per_km);
    free(model->types);
    free(model->offers);
    free(model->sizable);
    free(model->per_demand);
}
