/* Held and Karp's recursion, over the sets of patterns that are done and the last one's layout. */
#include "core/memory.h"
#include "mill/knives_search.h"

/* For n patterns with N layouts in all, the recursion takes 2^n N^2 / 4 steps. */
#define MAX_STEPS 150000000
#define MAX_PATTERNS 16
#define MAX_LAYOUTS 3000

/* So that the knives kept along a whole tour fit the recursion's cells. */
#define MAX_ROLLS 255

struct layouts {
    struct knife_pattern *at;
    int count;
    size_t capacity;
    int first[MAX_PATTERNS + 1]; /* of each pattern */
};

static void reverse(int64_t *widths, int count)
{
    for (int low = 0, high = count - 1; low < high; low++, high--) {
        int64_t width = widths[low];

        widths[low] = widths[high];
        widths[high] = width;
    }
}

/* In dictionary order; after the last it goes back to the first and returns false. */
static bool next_order(int64_t *widths, int count)
{
    int pivot = count - 2, above = count - 1;

    while (pivot >= 0 && widths[pivot] >= widths[pivot + 1])
        pivot--;
    if (pivot < 0) {
        reverse(widths, count);
        return false;
    }
    while (widths[above] <= widths[pivot])
        above--;
    int64_t width = widths[pivot];
    widths[pivot] = widths[above];
    widths[above] = width;
    reverse(widths + pivot + 1, count - pivot - 1);
    return true;
}

static struct knife_pattern copy_of(struct knife_pattern pattern)
{
    pattern.widths = duplicate(pattern.widths, (size_t)pattern.count, sizeof *pattern.widths);
    return pattern;
}

static bool is_affordable(int patterns, int64_t layouts)
{
    return layouts <= MAX_LAYOUTS && (layouts * layouts << patterns) / 4 <= MAX_STEPS;
}

static bool list_layouts(const struct knife_tour *tour, struct layouts *layouts)
{
    for (int i = 0; i < tour->count; i++) {
        struct knife_pattern next = copy_of(tour->patterns[i]);
        int right = next.defect + 1;
        bool more = true;

        mill_sort_sides(&next);
        while (more && next.count <= MAX_ROLLS && is_affordable(tour->count, layouts->count + 1)) {
            PUSH(layouts->at, layouts->count, layouts->capacity) = copy_of(next);
            more = next_order(next.widths + right, next.count - right) ||
                   next_order(next.widths, next.defect);
        }
        free(next.widths);
        layouts->first[i + 1] = layouts->count;
        if (more)
            return false;
    }
    return true;
}

struct recursion {
    const struct layouts *layouts;
    int patterns;
    unsigned char *shared; /* by two layouts */
    int16_t *kept;         /* by set and last layout; far below 0 if it is not of the set */
};

/* The most knives kept through the set and on to the layout; -1 stands for no layout. */
static int best_through(const struct recursion *recursion, int set, int layout, int *from)
{
    int count = recursion->layouts->count, best = 0;
    const int16_t *kept = recursion->kept + (size_t)set * count;

    for (int before = 0; before < count; before++) {
        int total = kept[before] + (layout < 0 ? 0 : recursion->shared[layout * count + before]);

        if (total >= best) {
            best = total;
            *from = before;
        }
    }
    return best;
}

/* The same figure without its source, in a loop that vectorises. */
static int16_t most_kept(const int16_t *kept, const unsigned char *shared, int count)
{
    int16_t best = 0;

    for (int i = 0; i < count; i++) {
        int16_t total = (int16_t)(kept[i] + shared[i]);

        best = total > best ? total : best;
    }
    return best;
}

static void recur(const struct recursion *recursion)
{
    const int *first = recursion->layouts->first;
    size_t count = (size_t)recursion->layouts->count;

    for (int set = 0; set < 1 << recursion->patterns; set++)
        for (int last = 0; last < recursion->patterns; last++)
            for (int layout = first[last]; layout < first[last + 1]; layout++)
                recursion->kept[set * count + layout] =
                    set >> last & 1 ? most_kept(recursion->kept + (set ^ 1 << last) * count,
                                                recursion->shared + layout * count, (int)count)
                                    : INT16_MIN;
}

static void trace_back(const struct recursion *recursion, struct knife_tour *tour)
{
    const struct layouts *layouts = recursion->layouts;
    int set = (1 << tour->count) - 1, layout = -1;

    for (int place = tour->count - 1; place >= 0; place--) {
        int pattern = 0, from = 0;

        best_through(recursion, set, layout, &from);
        layout = from;
        while (layouts->first[pattern + 1] <= layout)
            pattern++;
        tour->order[place] = pattern;
        memcpy(tour->patterns[pattern].widths, layouts->at[layout].widths,
               (size_t)tour->patterns[pattern].count * sizeof(int64_t));
        set ^= 1 << pattern;
    }
}

static void solve(const struct layouts *layouts, struct knife_tour *tour)
{
    size_t count = (size_t)layouts->count;
    struct recursion recursion = {layouts, tour->count, allocate(count * count, 1),
                                  allocate(count << tour->count, sizeof(int16_t))};
    int from;

    for (int pattern = 0; pattern < tour->count; pattern++)
        for (int a = layouts->first[pattern]; a < layouts->first[pattern + 1]; a++)
            for (int b = 0; b < layouts->first[pattern]; b++)
                recursion.shared[a * count + b] = recursion.shared[b * count + a] =
                    (unsigned char)mill_knives_kept(&layouts->at[a], &layouts->at[b]);
    recur(&recursion);
    /* A tour that is already as good stays as the planner had it. */
    if (best_through(&recursion, (1 << tour->count) - 1, -1, &from) > mill_tour_kept(tour))
        trace_back(&recursion, tour);
    free(recursion.shared);
    free(recursion.kept);
}

bool mill_solve_tour_exactly(struct knife_tour *tour)
{
    struct layouts layouts = {0};
    bool is_small = tour->count <= MAX_PATTERNS && list_layouts(tour, &layouts);

    if (is_small && layouts.count > 0)
        solve(&layouts, tour);
    for (int i = 0; i < layouts.count; i++)
        free(layouts.at[i].widths);
    free(layouts.at);
    return is_small;
}
