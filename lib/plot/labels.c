#include "plot/labels.h"

#include "core/memory.h"
#include "core/utf8.h"

#include <math.h>

#define LETTER_WIDTH 0.55 /* of a line's height, in a sans-serif font */
#define POINT_RADIUS 4.0
#define TEXT_POINT_RADIUS 9.0 /* drawn in text, a point fills a whole cell */

/* In pixels, from its centre. */
struct box {
    double x, y, half_width, half_height;
};

static bool is_free(struct box box, const struct box *taken, int count)
{
    for (int i = 0; i < count; i++)
        if (fabs(box.x - taken[i].x) < box.half_width + taken[i].half_width &&
            fabs(box.y - taken[i].y) < box.half_height + taken[i].half_height)
            return false;
    return true;
}

/* Moves the box from its point to a free side. Failing that it lies above, and this is false. */
static bool find_room(struct box *box, double gap, const struct box *taken, int count)
{
    static const int sides[][2] = {{0, 1}, {0, -1}, {1, 0},  {-1, 0},
                                   {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    const struct box point = *box;

    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        struct box moved = point;

        moved.x += sides[side][0] * (point.half_width + gap);
        moved.y += sides[side][1] * (point.half_height + gap);
        bool fits = is_free(moved, taken, count);
        if (fits || side == 0)
            *box = moved;
        if (fits)
            return true;
    }
    return false;
}

void plot_labels(struct plot *plot, const struct plot_label *labels, int count,
                 struct plot_scale scale)
{
    struct box *taken = allocate(2 * (size_t)count, sizeof *taken);
    double radius = plot->terminal == PLOT_DUMB ? TEXT_POINT_RADIUS : POINT_RADIUS;
    int taken_count = count;
    struct sheet sheet = {0};

    for (int i = 0; i < count; i++)
        taken[i] = (struct box){labels[i].x * scale.across, labels[i].y * scale.up, radius, radius};
    sheet_add_columns(&sheet, "x y text");
    for (int i = 0; i < count; i++) {
        struct box box = {taken[i].x, taken[i].y,
                          (double)utf8_width(labels[i].text) * LETTER_WIDTH * scale.line / 2,
                          scale.line / 2};

        if (!find_room(&box, radius + 1, taken, taken_count) && i > 0)
            continue;
        taken[taken_count++] = box;
        sheet_number(&sheet, box.x / scale.across);
        sheet_number(&sheet, box.y / scale.up);
        sheet_text(&sheet, labels[i].text);
    }
    plot_data(plot, "labels", &sheet);
    sheet_free(&sheet);
    free(taken);
}
