/* The order of the rolls within one pattern. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/knives_search.h"

/* Subsets of one side's rolls that are tried in full: enough for eight different widths. */
#define MAX_STATES 256

/* A score is the knives kept, above so many random bits that break ties. */
#define TIE_BITS 8

/* The rolls on one side of the defect, or all of them. */
struct side {
    int64_t *widths;
    int count;
    int64_t offset; /* from the edge */
};

static int sides_of(const struct knife_pattern *pattern, struct side sides[2])
{
    int defect = pattern->defect;

    sides[0] = (struct side){pattern->widths, defect < 0 ? pattern->count : defect};
    sides[1] = (struct side){pattern->widths + defect + 1, pattern->count - defect - 1};
    for (int i = 0; i <= defect; i++)
        sides[1].offset += pattern->widths[i];
    return defect < 0 ? 1 : 2;
}

void mill_sort_sides(struct knife_pattern *pattern)
{
    struct side sides[2];

    for (int i = 0, count = sides_of(pattern, sides); i < count; i++)
        sort_wholes(sides[i].widths, (size_t)sides[i].count);
}

void mill_arrange_like(struct knife_pattern *pattern, const struct knife_pattern *other)
{
    struct side sides[2], models[2];
    int count = sides_of(pattern, sides), model_count = sides_of(other, models);

    for (int s = 0; s < count; s++) {
        const struct side *model = &models[smaller(s, model_count - 1)];
        int64_t *widths = sides[s].widths;

        for (int k = 0, placed = 0; k < model->count; k++) {
            int found = placed;

            while (found < sides[s].count && widths[found] != model->widths[k])
                found++;
            if (found < sides[s].count) {
                widths[found] = widths[placed];
                widths[placed++] = model->widths[k];
            }
        }
    }
}

/* A state says how many rolls of each kind are placed, as digits with these strides. */
struct kinds {
    int64_t widths[MAX_STATES];
    int counts[MAX_STATES], strides[MAX_STATES];
    int count, states;
};

static bool find_kinds(const struct side *side, struct kinds *kinds)
{
    kinds->count = 0;
    kinds->states = 1;
    if (side->count >= MAX_STATES)
        return false;
    for (int i = 0; i < side->count; i++) {
        int kind = 0;

        while (kind < kinds->count && kinds->widths[kind] != side->widths[i])
            kind++;
        if (kind == kinds->count) {
            kinds->widths[kinds->count] = side->widths[i];
            kinds->counts[kinds->count++] = 0;
        }
        kinds->counts[kind]++;
    }
    for (int kind = 0; kind < kinds->count && kinds->states <= MAX_STATES; kind++) {
        kinds->strides[kind] = kinds->states;
        kinds->states *= kinds->counts[kind] + 1;
    }
    return kinds->states <= MAX_STATES;
}

static bool has_knife_at(const struct knife_pattern *pattern, int64_t place)
{
    for (int i = 0; pattern && i < pattern->count && place > 0; i++)
        place -= pattern->widths[i];
    return place == 0;
}

/* The knife after the rolls placed so far stands where it does whatever their order, so the best
 * order is a longest path through the subsets. */
static void arrange_side(const struct side *side, const struct kinds *kinds,
                         const struct knife_pattern *const neighbours[2], struct random *random)
{
    int kept[MAX_STATES], last_kind[MAX_STATES], placed[MAX_STATES];
    int64_t place = side->offset;

    memset(placed, 0, ((size_t)kinds->count + 1) * sizeof *placed);
    memset(last_kind, 0, (size_t)kinds->states * sizeof *last_kind);
    kept[0] = 0;
    for (int state = 1; state < kinds->states; state++) {
        int kind = 0, best = -1;
        uint64_t dice = random_bits(random);

        for (; kind + 1 < kinds->count && placed[kind] == kinds->counts[kind]; kind++) {
            place -= placed[kind] * kinds->widths[kind];
            placed[kind] = 0;
        }
        placed[kind]++;
        place += kinds->widths[kind];
        for (; kind < kinds->count; kind++, dice >>= TIE_BITS) {
            int tie = (int)(dice % (1 << TIE_BITS));
            int score = placed[kind] ? kept[state - kinds->strides[kind]] << TIE_BITS | tie : -1;

            if (score > best) {
                best = score;
                last_kind[state] = kind;
            }
        }
        kept[state] = (best >> TIE_BITS) + has_knife_at(neighbours[0], place) +
                      has_knife_at(neighbours[1], place);
    }
    for (int i = side->count - 1, state = kinds->states - 1; i >= 0 && state > 0; i--) {
        side->widths[i] = kinds->widths[last_kind[state]];
        state -= kinds->strides[last_kind[state]];
    }
}

void mill_arrange_between(struct knife_pattern *pattern, const struct knife_pattern *before,
                          const struct knife_pattern *after, struct random *random)
{
    const struct knife_pattern *neighbours[2] = {before, after};
    struct side sides[2];
    struct kinds kinds;

    for (int i = 0, count = sides_of(pattern, sides); i < count; i++) {
        if (find_kinds(&sides[i], &kinds)) {
            arrange_side(&sides[i], &kinds, neighbours, random);
        } else {
            int last = (int)random_below(random, 2);

            for (int k = 0; k < 2; k++)
                if (neighbours[k ^ last])
                    mill_arrange_like(pattern, neighbours[k ^ last]);
            return;
        }
    }
}
