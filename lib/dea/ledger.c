#include "core/memory.h"
#include "core/real.h"
#include "dea/check.h"

/* Members of a cone may be scaled each on its own. */
static void write_page(const struct hull *hull, int first, float *page)
{
    double entries[DEA_MAX_ROWS][PATCH_SIZE], largest = 0;

    for (int k = 0; k < PATCH_SIZE; k++) {
        const double *point = hull_point(hull, first + k < hull->count ? first + k : first);
        double length = hull->rts != DEA_CRS;

        for (int row = 0; hull->rts == DEA_CRS && row < hull->rows; row++)
            length += fabs(point[row]) / hull_yardstick(hull, row);
        for (int row = 0; row < hull->rows; row++) {
            entries[row][k] = point[row] / hull_yardstick(hull, row) / length;
            largest = greater(largest, fabs(entries[row][k]));
        }
    }
    for (int row = 0; row < hull->rows; row++)
        for (int k = 0; k < PATCH_SIZE; k++)
            *page++ = (float)(entries[row][k] / largest);
}

static void write_extent(const float *values, float *outline)
{
    float *least = &outline[0], *width = &outline[LEDGER_LANES];

    *least = INFINITY;
    for (int k = 0; k < PATCH_SIZE; k++)
        *least = (float)lesser(*least, values[k]);
    for (int k = 0; k < PATCH_SIZE; k++)
        *width = (float)greater(*width, values[k] - *least);
}

/* The normal is only advice: the outline holds the page whatever it is. */
static void write_outline(const float *page, int rows, const double *normal, float *outline)
{
    float heights[PATCH_SIZE] = {0};

    for (int row = 0; row < rows; row++, page += PATCH_SIZE, outline += 3 * LEDGER_LANES) {
        write_extent(page, outline);
        outline[2 * LEDGER_LANES] = (float)normal[row];
        for (int k = 0; k < PATCH_SIZE; k++)
            heights[k] += (float)normal[row] * (page[k] - outline[0]);
    }
    write_extent(heights, outline);
}

static void write_pages(const struct hull *hull, struct ledger *ledger)
{
    size_t rows = (size_t)hull->rows, count = (size_t)hull_patches(hull), outline = 3 * rows + 2;

    ledger->pages = allocate_aligned(count * rows * PATCH_SIZE * sizeof(float));
    if (hull->normals)
        ledger->outlines = allocate_aligned((count + LEDGER_LANES) * outline * sizeof(float));
    for (size_t k = 0; k < count; k++) {
        float *page = ledger->pages + k * rows * PATCH_SIZE;
        size_t lane = k % LEDGER_LANES;

        write_page(hull, (int)k * PATCH_SIZE, page);
        if (hull->normals)
            write_outline(page, hull->rows, hull->normals + k * rows,
                          ledger->outlines + (k - lane) * outline + lane);
    }
}

static void write_tiers(const struct hull *hull, struct ledger *ledger)
{
    size_t factors = (size_t)hull->factors;
    int tier = 0;

    ledger->tiers[0] = hull->points;
    for (ledger->counts[0] = hull->count; ledger->counts[tier] > 1; tier++) {
        int count = (ledger->counts[tier] + LEDGER_FAN - 1) / LEDGER_FAN;
        double *least = allocate((size_t)count * factors, sizeof *least);

        for (size_t k = 0; k < (size_t)ledger->counts[tier]; k++) {
            const double *below = ledger->tiers[tier] + k * factors;
            double *above = least + k / LEDGER_FAN * factors;

            for (size_t i = 0; i < factors; i++)
                above[i] = k % LEDGER_FAN == 0 ? below[i] : lesser(above[i], below[i]);
        }
        ledger->counts[tier + 1] = count;
        ledger->tiers[tier + 1] = least;
    }
    ledger->tier_count = tier + 1;
}

struct ledger *dea_ledger_new(const struct hull *hull)
{
    struct ledger *ledger = allocate(1, sizeof *ledger);

    (hull->rts == DEA_FDH ? write_tiers : write_pages)(hull, ledger);
    return ledger;
}

void dea_ledger_free(struct ledger *ledger)
{
    if (!ledger)
        return;
    for (int tier = 1; tier < ledger->tier_count; tier++)
        free(ledger->tiers[tier]);
    free(ledger->pages);
    free(ledger->outlines);
    free(ledger);
}
