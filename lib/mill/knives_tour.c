#include "core/integer.h"
#include "core/memory.h"
#include "mill/knives_search.h"

struct knife_tour mill_tour_new(const struct knife_pattern *patterns, const int *order, int count)
{
    struct knife_tour tour = {duplicate(patterns, (size_t)count, sizeof *patterns),
                              allocate((size_t)count, sizeof(int)), count};

    for (int i = 0; i < count; i++) {
        tour.order[i] = order ? order[i] : i;
        tour.patterns[i].widths =
            duplicate(patterns[i].widths, (size_t)patterns[i].count, sizeof(int64_t));
    }
    return tour;
}

void mill_tour_free(struct knife_tour *tour)
{
    for (int i = 0; i < tour->count; i++)
        free(tour->patterns[i].widths);
    free(tour->patterns);
    free(tour->order);
}

int mill_tour_longest(const struct knife_tour *tour)
{
    int longest = 0;

    for (int i = 0; i < tour->count; i++)
        longest = (int)larger(longest, tour->patterns[i].count);
    return longest;
}

int mill_knives_kept(const struct knife_pattern *a, const struct knife_pattern *b)
{
    int64_t at_a = 0, at_b = 0;
    int kept = 0;

    for (int i = 0, k = 0; a && b && i < a->count; i++) {
        at_a += a->widths[i];
        while (at_b < at_a && k < b->count)
            at_b += b->widths[k++];
        kept += at_a == at_b;
    }
    return kept;
}

int64_t mill_tour_kept(const struct knife_tour *tour)
{
    int64_t kept = 0;

    for (int i = 1; i < tour->count; i++)
        kept +=
            mill_knives_kept(&tour->patterns[tour->order[i - 1]], &tour->patterns[tour->order[i]]);
    return kept;
}
