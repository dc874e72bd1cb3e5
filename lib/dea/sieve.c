#include "dea/sieve.h"

#include "core/memory.h"
#include "core/real.h"
#include "dea/unroll.h"

#include <float.h>

#define WIDTH 8
#define PARTS (PATCH_SIZE / WIDTH)
_Static_assert(PARTS == 4, "sift_members holds a patch in four vectors");

typedef float floats __attribute__((vector_size(WIDTH * sizeof(float))));
typedef int32_t bits __attribute__((vector_size(sizeof(floats))));
typedef int32_t half_bits __attribute__((vector_size(sizeof(floats) / 2)));

#define MAGNITUDE(vector) ((floats)((bits)(vector)&INT32_MAX))

/* A patch's bound has a centre, a normal and a half width for each row; then the middle and the
 * half thickness along the normal. */
#define BOUND_LENGTH(rows) (3 * (rows) + 2)

/* A bound gathers more rounding error than a reduced cost. */
#define BOUND_MARGINS 8

static float *patch_of(const struct sieve *sieve, int patch)
{
    return sieve->members + (size_t)patch * PATCH_SIZE * (size_t)sieve->rows;
}

static void store_patch(struct sieve *sieve, const struct hull *hull, int patch)
{
    double positions[PATCH_SIZE][DEA_MAX_ROWS], largest = DBL_MIN;
    int first = patch * PATCH_SIZE;

    for (int k = 0; k < PATCH_SIZE; k++) {
        dea_member_position(hull, first + k % (hull->count - first), positions[k]);
        for (int row = 0; row < sieve->rows; row++)
            largest = greater(largest, fabs(positions[k][row]));
    }
    for (int row = 0; row < sieve->rows; row++)
        for (int k = 0; k < PATCH_SIZE; k++)
            patch_of(sieve, patch)[row * PATCH_SIZE + k] = (float)(positions[k][row] / largest);
}

static void store_span(const float *values, float *middle, float *half)
{
    double low = values[0], high = values[0];

    for (int k = 1; k < PATCH_SIZE; k++) {
        low = lesser(low, values[k]);
        high = greater(high, values[k]);
    }
    *middle = (float)((low + high) / 2);
    *half = (float)((high - low) / 2);
}

static void store_bound(struct sieve *sieve, int patch, const double *normal)
{
    float *at =
        sieve->bounds + (size_t)(patch / WIDTH) * WIDTH * BOUND_LENGTH(sieve->rows) + patch % WIDTH;
    float heights[PATCH_SIZE] = {0};

    for (int row = 0; row < sieve->rows; row++, at += 3 * WIDTH) {
        const float *entries = patch_of(sieve, patch) + row * PATCH_SIZE;

        store_span(entries, &at[0], &at[2 * WIDTH]);
        at[WIDTH] = (float)normal[row];
        for (int k = 0; k < PATCH_SIZE; k++)
            heights[k] += at[WIDTH] * (entries[k] - at[0]);
    }
    store_span(heights, &at[0], &at[WIDTH]);
}

struct sieve *dea_sieve_new(const struct hull *hull)
{
    struct sieve *sieve = allocate(1, sizeof *sieve);
    size_t rows = (size_t)hull->rows, patches = (size_t)hull_patches(hull);

    *sieve = (struct sieve){hull->rows, (int)patches};
    for (int row = 0; row < hull->rows; row++)
        sieve->yardsticks[row] = hull_yardstick(hull, row);
    sieve->members = allocate_aligned(patches * PATCH_SIZE * rows * sizeof(float));
    if (hull->normals)
        sieve->bounds = allocate_aligned((patches + WIDTH) * BOUND_LENGTH(rows) * sizeof(float));
    for (int patch = 0; patch < sieve->patch_count; patch++) {
        store_patch(sieve, hull, patch);
        if (hull->normals)
            store_bound(sieve, patch, hull->normals + (size_t)patch * rows);
    }
    return sieve;
}

void dea_sieve_free(struct sieve *sieve)
{
    if (!sieve)
        return;
    free(sieve->members);
    free(sieve->bounds);
    free(sieve);
}

void dea_sieve_mesh(const struct sieve *sieve, const double *duals, struct mesh *mesh)
{
    double total = DBL_MIN;

    for (int row = 0; row < sieve->rows; row++)
        total += fabs(duals[row]) * sieve->yardsticks[row];
    double scale = -1 / total;
    for (int row = 0; row < sieve->rows; row++)
        mesh->weights[row] = (float)(duals[row] * sieve->yardsticks[row] * scale);
    /* The terms' sizes add up to 1 at most, and each row rounds once more. */
    mesh->margin = (float)(sieve->rows + 3) * FLT_EPSILON;
}

/* Joins the bits of all lanes. A macro, since vectors this wide cannot be passed on every
 * processor. */
#define FOLD(result, vector)                                                   \
    do {                                                                       \
        bits whole = (vector);                                                 \
        half_bits half = (half_bits){whole[0], whole[1], whole[2], whole[3]} | \
                         (half_bits){whole[4], whole[5], whole[6], whole[7]};  \
        half |= (half_bits){half[2], half[3], half[0], half[1]};               \
        (result) = (uint32_t)(half[0] | half[1]);                              \
    } while (0)

static const bits lane_bits = {1, 2, 4, 8, 16, 32, 64, 128};

/* The weights are split into a multiple of the normal, which meets the patch's thickness, and a
 * rest, which meets its box. */
ALWAYS_INLINE int sift_patches(int rows, const struct sieve *sieve,
                               const struct mesh *restrict mesh, struct find *patches)
{
    const floats *at = (const floats *)sieve->bounds;
    int count = 0;

    for (; !at && count < sieve->patch_count; count++)
        patches[count] = (struct find){count, 0};
    for (int first = 0; at && first < sieve->patch_count; first += WIDTH) {
        floats centre = {0}, along = {0}, reach = (floats){0} + BOUND_MARGINS * mesh->margin;

        for (int row = 0; row < rows; row++) {
            centre += at[3 * row] * mesh->weights[row];
            along += at[3 * row + 1] * mesh->weights[row];
        }
        for (int row = 0; row < rows; row++, at += 3)
            reach += MAGNITUDE(mesh->weights[row] - along * at[1]) * at[2];
        centre += along * at[0];
        floats least = centre - reach - MAGNITUDE(along) * at[1];
        at += 2;
        for (int lane = 0; lane < WIDTH; lane++) {
            patches[count] = (struct find){first + lane, centre[lane]};
            count += (int)((uint32_t)((bits)least)[lane] >> 31);
        }
    }
    while (count > 0 && patches[count - 1].index >= sieve->patch_count)
        count--;
    return count;
}

ALWAYS_INLINE int sift_members(int rows, const struct sieve *sieve,
                               const struct mesh *restrict mesh, const struct find *patches,
                               int patch_count, struct find *members)
{
    int count = 0;
    floats start = (floats){0} - mesh->margin;

    for (int k = 0; k < patch_count; k++) {
        const floats *entries = (const floats *)patch_of(sieve, patches[k].index);
        floats a = start, b = start, c = start, d = start;
        uint32_t caught;

        for (int row = 0; row < rows; row++, entries += PARTS) {
            a += entries[0] * mesh->weights[row];
            b += entries[1] * mesh->weights[row];
            c += entries[2] * mesh->weights[row];
            d += entries[3] * mesh->weights[row];
        }
        FOLD(caught, (bits)a | (bits)b | (bits)c | (bits)d);
        if (!(caught >> 31))
            continue;
        FOLD(caught, ((bits)a >> 31 & lane_bits) | ((bits)b >> 31 & lane_bits << 8) |
                         ((bits)c >> 31 & lane_bits << 16) | ((bits)d >> 31 & lane_bits << 24));
        const floats sums[PARTS] = {a, b, c, d};
        for (; caught; caught &= caught - 1) {
            int lane = __builtin_ctz(caught);

            members[count++] = (struct find){patches[k].index * PATCH_SIZE + lane,
                                             ((const float *)sums)[lane] + mesh->margin};
        }
    }
    return count;
}

VECTORISED int dea_sift_patches(const struct sieve *sieve, const struct mesh *mesh,
                                struct find *patches)
{
    return WITH_ROWS(sieve->rows, sift_patches, sieve, mesh, patches);
}

VECTORISED int dea_sift_members(const struct sieve *sieve, const struct mesh *mesh,
                                const struct find *patches, int patch_count, struct find *members)
{
    return WITH_ROWS(sieve->rows, sift_members, sieve, mesh, patches, patch_count, members);
}
