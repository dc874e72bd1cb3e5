#include "dea/hull.h"

#include "core/memory.h"
#include "core/real.h"
#include "dea/check.h"
#include "dea/sieve.h"
#include "dea/tree.h"

/* Members in a leaf of the tree: trades boxes to test against points to test. */
#define FDH_LEAF 8

/* With fewer patches, their bounds rule out too little to pay. */
#define FEWEST_PATCHES 16

void dea_measure_spread(const struct sample *sample, struct spread *spread)
{
    int factors = sample->problem->factor_count;

    for (int i = 0; i < factors; i++) {
        spread->mean[i] = 0;
        spread->best[i] = INFINITY;
        spread->worst[i] = -INFINITY;
    }
    for (int k = 0; k < sample->units.count; k++) {
        const double *point = sample_point(sample, sample->units.at[k]);

        for (int i = 0; i < factors; i++) {
            spread->mean[i] += fabs(point[i]);
            spread->best[i] = lesser(spread->best[i], point[i]);
            spread->worst[i] = greater(spread->worst[i], point[i]);
        }
    }
    for (int i = 0; i < factors; i++)
        spread->mean[i] = spread->mean[i] > 0 ? spread->mean[i] / sample->units.count : 1;
}

static void copy_points(const struct sample *sample, struct hull *hull)
{
    for (int member = 0; member < hull->count; member++) {
        double *point = hull->points + (size_t)member * (size_t)hull->rows;

        point[hull->rows - 1] = 1;
        memcpy(point, sample_point(sample, hull->units[member]),
               (size_t)hull->factors * sizeof *point);
    }
}

/* Members that lie together come to stand together. */
static struct tree *arrange(const struct sample *sample, struct hull *hull,
                            const struct cloud *cloud, int leaf)
{
    struct tree *tree = dea_tree_new(cloud, leaf);

    for (int member = 0; member < hull->count; member++)
        hull->units[member] = sample->units.at[tree->order[member]];
    copy_points(sample, hull);
    return tree;
}

static void form_patches(const struct sample *sample, struct hull *hull)
{
    double *positions = allocate((size_t)hull->count * (size_t)hull->rows, sizeof *positions);
    struct cloud cloud = {positions, hull->count, hull->rows, NULL};

    for (int member = 0; member < hull->count; member++)
        dea_member_position(hull, member, positions + (size_t)member * (size_t)hull->rows);
    dea_tree_free(arrange(sample, hull, &cloud, PATCH_SIZE));
    hull->normals = dea_patch_normals(hull);
    free(positions);
}

void dea_hull_of(const struct sample *sample, const struct spread *spread, struct hull *hull)
{
    int factors = sample->problem->factor_count;
    size_t count = (size_t)sample->units.count;

    *hull = (struct hull){.problem = sample->problem,
                          .rts = sample->rts,
                          .factors = factors,
                          .rows = factors + (sample->rts != DEA_CRS && sample->rts != DEA_FDH),
                          .count = sample->units.count,
                          .units = duplicate(sample->units.at, count, sizeof *hull->units),
                          .spread = *spread};
    hull->points = allocate(count * (size_t)hull->rows, sizeof *hull->points);
    copy_points(sample, hull);
    if (sample->problem->options->engine == DEA_GLPK)
        return;
    if (sample->rts == DEA_FDH) {
        struct cloud cloud = {hull->points, hull->count, factors, hull->spread.mean};

        hull->tree = arrange(sample, hull, &cloud, FDH_LEAF);
        return;
    }
    if (hull_patches(hull) >= FEWEST_PATCHES)
        form_patches(sample, hull);
    hull->sieve = dea_sieve_new(hull);
}

void dea_hull_free(struct hull *hull)
{
    free(hull->units);
    free(hull->points);
    free(hull->normals);
    dea_sieve_free(hull->sieve);
    dea_tree_free(hull->tree);
    dea_ledger_free(hull->ledger);
    *hull = (struct hull){0};
}
