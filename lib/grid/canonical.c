/* --method canonical: the paper's algorithm, on binary chromosomes.
 *
 * For each state, each node has the bits to name one of its lines as its feed, or none if it has no
 * demand. For each decision, each candidate source has a bit. The paper omits the rest of its
 * decoding: here a node that its choice does not link to a source takes some other line, and wires
 * come from sizing. */

#include "core/parallel.h"
#include "core/real.h"
#include "grid/search.h"

#define MOST_WORKERS 8

struct population {
    const struct grid_task *task;
    size_t size, length;
    uint8_t *bits, *next; /* a byte for each bit */
    struct grid_individual *scores;
    struct grid_archive *archives; /* by individual */
    struct grid_network networks[MOST_WORKERS];
};

static int choices_at(const struct grid_model *model, int state, int node)
{
    const struct grid_load *load = &model->problem->states[state].loads[node];

    return model->first_arc[node + 1] - model->first_arc[node] + !grid_has_load(load);
}

static int bits_for(int choices)
{
    int bits = 0;

    while (1 << bits < choices)
        bits++;
    return bits;
}

static size_t chromosome_length(const struct grid_model *model)
{
    size_t length = (size_t)model->decision_count * (size_t)model->candidate_count;

    for (int state = 1; state < model->state_count; state++)
        for (int node = 0; node < model->node_count; node++)
            length += (size_t)bits_for(choices_at(model, state, node));
    return length;
}

static void decode(const struct grid_model *model, const uint8_t *bits, struct grid_genes *genes)
{
    memset(genes->in_forest, 0, genes->size);
    for (int state = 0; state < model->state_count; state++) {
        for (int node = 0; state > 0 && node < model->node_count; node++) {
            int choices = choices_at(model, state, node), choice = 0;

            for (int bit = bits_for(choices); bit > 0; bit--)
                choice = 2 * choice + *bits++;
            int arc = model->first_arc[node] + (choices > 0 ? choice % choices : 0);
            if (arc < model->first_arc[node + 1])
                genes->in_forest[grid_line_at(model, state, model->arcs[arc].line)] = true;
        }
        for (int source = 0; grid_is_decision(model, state) && source < model->source_count;
             source++)
            if (model->problem->sources[source].cost > 0)
                genes->built[grid_source_at(model, state, source)] = *bits++;
    }
}

static void evaluate(void *context, size_t index, int worker)
{
    struct population *population = context;
    const struct grid_task *task = population->task;
    struct grid_network *network = &population->networks[worker];
    struct grid_individual *score = &population->scores[index];
    /* The same for all, so that fitness depends on the chromosome alone. */
    struct random random = random_start(0, 0);

    score->violation = score->value = INFINITY;
    if (index > 0 && budget_expired(&task->budget))
        return;
    decode(task->model, population->bits + index * population->length, &network->genes);
    grid_set_first_prices(network, task->goal);
    grid_revive(network, true, &random);
    struct grid_individual found = grid_assess(network, task->goal);
    grid_copy_individual(score, &found);
    if (task->archive && found.violation == 0)
        grid_archive_offer(&population->archives[index], network);
}

static const uint8_t *select_chromosome(const struct population *population, struct random *random)
{
    size_t a = (size_t)random_below(random, (int64_t)population->size),
           b = (size_t)random_below(random, (int64_t)population->size);
    bool fitter_wins = random_unit(random) < population->task->model->problem->options->tournament;

    size_t winner =
        grid_is_better(&population->scores[a], &population->scores[b]) == fitter_wins ? a : b;

    return population->bits + winner * population->length;
}

static void reproduce(struct population *population, struct random *random)
{
    const struct grid_options *options = population->task->model->problem->options;
    size_t length = population->length;
    uint8_t *next = population->next;

    for (size_t i = 0; i < population->size; i++)
        memcpy(next + i * length, select_chromosome(population, random), length);
    for (size_t i = 0; i + 1 < population->size && length > 1; i += 2) {
        if (random_unit(random) >= options->crossover)
            continue;
        for (size_t bit = (size_t)random_between(random, 1, (int64_t)length - 1); bit < length;
             bit++) {
            uint8_t held = next[i * length + bit];

            next[i * length + bit] = next[(i + 1) * length + bit];
            next[(i + 1) * length + bit] = held;
        }
    }
    for (size_t bit = 0; bit < population->size * length; bit++)
        next[bit] ^= random_unit(random) < options->mutation;
    population->next = population->bits;
    population->bits = next;
}

static void keep_best(struct population *population, struct grid_individual *best)
{
    for (size_t i = 0; i < population->size; i++) {
        if (population->task->archive)
            grid_archive_merge(population->task->archive, &population->archives[i]);
        grid_keep_better(best, &population->scores[i]);
    }
}

static void start(struct population *population, int workers, struct random *random)
{
    const struct grid_task *task = population->task;

    population->bits = allocate(population->size, population->length);
    population->next = allocate(population->size, population->length);
    population->scores = allocate(population->size, sizeof *population->scores);
    population->archives = allocate(population->size, sizeof *population->archives);
    for (size_t bit = 0; bit < population->size * population->length; bit++)
        population->bits[bit] = (uint8_t)random_below(random, 2);
    for (size_t i = 0; i < population->size; i++) {
        population->scores[i].genes = grid_genes_start(task->model);
        if (task->archive)
            population->archives[i] =
                (struct grid_archive){task->archive->criteria, .limit = task->archive->limit};
    }
    for (int worker = 0; worker < workers; worker++)
        population->networks[worker] = grid_network_start(task->model);
}

static void finish(struct population *population)
{
    for (size_t i = 0; i < population->size; i++) {
        grid_genes_free(&population->scores[i].genes);
        grid_archive_free(&population->archives[i]);
    }
    for (int worker = 0; worker < MOST_WORKERS; worker++)
        grid_network_free(&population->networks[worker]);
    free(population->bits);
    free(population->next);
    free(population->scores);
    free(population->archives);
}

struct grid_individual grid_canonical(const struct grid_task *task, int64_t *generations)
{
    const struct grid_options *options = task->model->problem->options;
    struct population population = {task, (size_t)options->population,
                                    chromosome_length(task->model)};
    struct random random = random_start((uint64_t)task->budget.seed, task->stream);
    int workers = (int)clamp(1, (double)task->budget.threads, MOST_WORKERS);
    int64_t last = task->budget.iterations > 0 ? task->budget.iterations : options->generations,
            generation = 0;
    struct grid_individual best = {0};

    start(&population, workers, &random);
    do {
        parallel_for(workers, population.size, evaluate, &population);
        keep_best(&population, &best);
        reproduce(&population, &random);
        grid_show_progress(task, &best, generation + 1);
    } while (++generation < last && !budget_expired(&task->budget));
    *generations = generation;
    finish(&population);
    return best;
}
