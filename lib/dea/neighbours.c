/* Warm starts. Some units, the pilots, are solved from nothing. Each of the rest starts from the
 * basis of the nearest pilot, with the peers of the pilots round that one in its pool. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "dea/survey.h"
#include "dea/tree.h"

/* More pilots are nearer, but each costs a cold solve. */
#define UNITS_PER_PILOT 16
#define MAX_PILOTS 32768
#define PILOTS_PER_LEAF 8
#define PLACES_PER_TASK 4096

struct neighbours {
    const struct team *team;
    const struct survey *survey;
    int count, sides;
    double *positions;
    int *bases, *basis_counts; /* room for sides + 1 names each */
    struct tree *tree;
    int *leaves, *nearest; /* by place: the node, and the pilot */
    int *route;
    int *pools, *pool_counts; /* a leaf's lie where the bases of its pilots would, in tree order */
};

static size_t basis_offset(const struct neighbours *neighbours, int pilot)
{
    return (size_t)pilot * (size_t)(neighbours->sides + 1);
}

/* Units that meet the frontier at the same place should have the same position, so the length of
 * the inputs, or of the outputs, is taken out wherever the model is free to change it. */
static void locate(const struct survey *survey, int unit, double *position)
{
    const struct hull *hull = survey->hull;
    const struct dea_problem *problem = hull->problem;
    const double *point = survey_point(survey, unit);
    bool oriented = survey->purpose != FOR_FRONTIER && problem->options->orient != DEA_BOTH;
    bool loose[2] = {hull->rts == DEA_CRS, hull->rts == DEA_CRS};
    double lengths[2] = {0, 0};

    for (int i = 0; i < hull->factors; i++) {
        bool output = problem->factors[i].kind == DEA_OUTPUT;

        position[i] = point[i] / hull->spread.mean[i];
        lengths[output] += fabs(position[i]) / hull->factors;
        loose[output] |= oriented && problem->factors[i].scored;
    }
    for (int i = 0; i < hull->factors; i++) {
        bool output = problem->factors[i].kind == DEA_OUTPUT;

        if (loose[output] && lengths[output] > 0)
            position[i] /= 2 * lengths[output];
    }
}

static void solve_pilot(void *context, size_t pilot, int worker)
{
    struct neighbours *neighbours = context;
    const struct dea_units *units = &neighbours->survey->units;
    struct solver *solver = neighbours->team->solvers[worker];
    int unit = units->at[pilot * (size_t)units->count / (size_t)neighbours->count];
    struct goal goal;

    dea_show_progress(neighbours->team, worker, "warm start", (int)pilot + 1, neighbours->count);
    dea_survey_goal(neighbours->survey, unit, &goal);
    locate(neighbours->survey, unit, neighbours->positions + pilot * (size_t)neighbours->sides);
    goal.second_stage = false;
    dea_formulate(&goal, &solver->programme);
    if (dea_run_fast(solver, &solver->programme, NULL, &solver->answer) != OUTCOME_OPTIMAL)
        return;
    dea_simplex_read_basis(&solver->simplex,
                           neighbours->bases + basis_offset(neighbours, (int)pilot));
    neighbours->basis_counts[pilot] = solver->programme.rows;
}

static void gather_pool(struct neighbours *neighbours, const struct tree_node *leaf, int *seen_in)
{
    int *pool = neighbours->pools + basis_offset(neighbours, leaf->first);

    for (int k = leaf->first; k < leaf->first + leaf->count; k++) {
        int pilot = neighbours->tree->order[k];
        const int *basis = neighbours->bases + basis_offset(neighbours, pilot);

        for (int place = 0; place < neighbours->basis_counts[pilot]; place++) {
            int member = ~basis[place];

            if (member >= 0 && seen_in[member] != leaf->first + 1) {
                seen_in[member] = leaf->first + 1;
                pool[neighbours->pool_counts[leaf->first]++] = member;
            }
        }
    }
}

static void arrange_pilots(struct neighbours *neighbours)
{
    struct cloud cloud = {neighbours->positions, neighbours->count, neighbours->sides, NULL};
    int *seen_in = allocate((size_t)neighbours->survey->hull->count, sizeof *seen_in);

    neighbours->tree = dea_tree_new(&cloud, PILOTS_PER_LEAF);
    for (int index = 0; index < neighbours->tree->node_count; index++)
        if (!neighbours->tree->nodes[index].left)
            gather_pool(neighbours, &neighbours->tree->nodes[index], seen_in);
    free(seen_in);
}

static void find_pilot(struct neighbours *neighbours, int place)
{
    double position[DEA_MAX_FACTORS] = {0}, least = INFINITY;

    locate(neighbours->survey, neighbours->survey->units.at[place], position);
    const struct tree_node *leaf = dea_tree_leaf(neighbours->tree, position);
    int nearest = neighbours->tree->order[leaf->first];
    for (int k = leaf->first; k < leaf->first + leaf->count; k++) {
        int pilot = neighbours->tree->order[k];
        const double *other = neighbours->positions + (size_t)pilot * (size_t)neighbours->sides;
        double distance = 0;

        for (int i = 0; i < neighbours->sides; i++)
            distance += (position[i] - other[i]) * (position[i] - other[i]);
        nearest = distance < least ? pilot : nearest;
        least = lesser(least, distance);
    }
    neighbours->leaves[place] = (int)(leaf - neighbours->tree->nodes);
    neighbours->nearest[place] = nearest;
}

static void find_pilots(void *context, size_t task, int worker)
{
    struct neighbours *neighbours = context;
    int64_t end = smaller(((int64_t)task + 1) * PLACES_PER_TASK, neighbours->survey->units.count);

    (void)worker;
    for (int place = (int)task * PLACES_PER_TASK; place < end; place++)
        find_pilot(neighbours, place);
}

/* A counting sort by leaf. */
static void plan_route(struct neighbours *neighbours)
{
    int count = neighbours->survey->units.count;
    int *next = allocate((size_t)neighbours->tree->node_count + 1, sizeof *next);

    neighbours->leaves = allocate((size_t)count, sizeof(int));
    neighbours->nearest = allocate((size_t)count, sizeof(int));
    neighbours->route = allocate((size_t)count, sizeof(int));
    parallel_for(neighbours->team->size, (size_t)divide_up(count, PLACES_PER_TASK), find_pilots,
                 neighbours);
    for (int place = 0; place < count; place++)
        next[neighbours->leaves[place] + 1]++;
    for (int node = 0; node < neighbours->tree->node_count; node++)
        next[node + 1] += next[node];
    for (int place = 0; place < count; place++)
        neighbours->route[next[neighbours->leaves[place]]++] = place;
    free(next);
}

struct neighbours *dea_neighbours_new(const struct team *team, const struct survey *survey)
{
    int count = survey->units.count / UNITS_PER_PILOT;

    if (!survey->hull->sieve || count < PILOTS_PER_LEAF)
        return NULL;
    struct neighbours *neighbours = allocate(1, sizeof *neighbours);
    count = count < MAX_PILOTS ? count : MAX_PILOTS;
    *neighbours = (struct neighbours){team, survey, count, survey->hull->factors};
    neighbours->positions = allocate((size_t)count * (size_t)neighbours->sides, sizeof(double));
    neighbours->bases = allocate(basis_offset(neighbours, count), sizeof(int));
    neighbours->pools = allocate(basis_offset(neighbours, count), sizeof(int));
    neighbours->basis_counts = allocate((size_t)count, sizeof(int));
    neighbours->pool_counts = allocate((size_t)count, sizeof(int));
    parallel_for(team->size, (size_t)count, solve_pilot, neighbours);
    arrange_pilots(neighbours);
    plan_route(neighbours);
    return neighbours;
}

void dea_neighbours_free(struct neighbours *neighbours)
{
    if (!neighbours)
        return;
    free(neighbours->positions);
    free(neighbours->bases);
    free(neighbours->basis_counts);
    free(neighbours->pools);
    free(neighbours->leaves);
    free(neighbours->nearest);
    free(neighbours->route);
    free(neighbours->pool_counts);
    dea_tree_free(neighbours->tree);
    free(neighbours);
}

struct start dea_neighbours_start(const struct neighbours *neighbours, int place)
{
    int first = neighbours->tree->nodes[neighbours->leaves[place]].first;
    int pilot = neighbours->nearest[place];

    return (struct start){neighbours->bases + basis_offset(neighbours, pilot),
                          neighbours->pools + basis_offset(neighbours, first),
                          neighbours->basis_counts[pilot], neighbours->pool_counts[first]};
}

const int *dea_neighbours_route(const struct neighbours *neighbours)
{
    return neighbours->route;
}
