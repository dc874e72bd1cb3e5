#include "expr/set.h"

#include "core/memory.h"
#include "core/random.h"

#include <math.h>

#define FIRST_SLOTS 8

struct expr_set expr_set_empty(int arity)
{
    struct expr_tuples *tuples = allocate(1, sizeof *tuples);

    tuples->holders = 1;
    tuples->slot_count = FIRST_SLOTS;
    tuples->slots = allocate(FIRST_SLOTS, sizeof *tuples->slots);
    return (struct expr_set){.arity = arity, .tuples = tuples};
}

static bool is_member_at(const struct expr_set *set, int64_t position, const double *tuple)
{
    for (int k = 0; k < set->arity; k++)
        if (set_component(set, position, k) != tuple[k])
            return false;
    return true;
}

static int *slot_of(const struct expr_set *set, const double *tuple)
{
    const struct expr_tuples *tuples = set->tuples;
    uint64_t hash = 0;

    for (int k = 0; k < set->arity; k++) {
        double unsigned_zero = tuple[k] + 0.0;
        uint64_t bits;

        memcpy(&bits, &unsigned_zero, sizeof bits);
        hash = scramble(hash + bits + 1);
    }
    for (;; hash++) {
        int *slot = &tuples->slots[hash & (tuples->slot_count - 1)];

        if (*slot == 0 || is_member_at(set, *slot - 1, tuple))
            return slot;
    }
}

static void grow_slots(const struct expr_set *set)
{
    struct expr_tuples *tuples = set->tuples;

    free(tuples->slots);
    tuples->slot_count *= 4;
    tuples->slots = allocate(tuples->slot_count, sizeof *tuples->slots);
    for (int64_t position = 0; position < set->count; position++)
        *slot_of(set, &tuples->at[position * set->arity]) = (int)position + 1;
}

bool expr_set_add(struct expr_set *set, const double *tuple)
{
    struct expr_tuples *tuples = set->tuples;
    size_t arity = (size_t)set->arity, count = (size_t)set->count;
    int *slot = slot_of(set, tuple);

    if (*slot)
        return false;
    tuples->at = reserve(tuples->at, &tuples->capacity, (count + 1) * arity, sizeof *tuples->at);
    memcpy(&tuples->at[count * arity], tuple, arity * sizeof *tuple);
    *slot = (int)++set->count;
    if (2 * count > tuples->slot_count)
        grow_slots(set);
    return true;
}

int64_t expr_set_search(const struct expr_set *set, const double *tuple)
{
    if (set->tuples)
        return *slot_of(set, tuple) - 1;
    double position = round((*tuple - set->first) / set->step);
    if (!(position >= 0 && position < (double)set->count))
        return -1;
    return set_component(set, (int64_t)position, 0) == *tuple ? (int64_t)position : -1;
}

void expr_set_member(const struct expr_set *set, int64_t position, double *tuple)
{
    for (int k = 0; k < set->arity; k++)
        tuple[k] = set_component(set, position, k);
}

struct expr_set expr_set_share(const struct expr_set *set)
{
    if (set->tuples)
        set->tuples->holders++;
    return *set;
}

void expr_set_release(struct expr_set *set)
{
    if (set->tuples && --set->tuples->holders == 0) {
        free(set->tuples->at);
        free(set->tuples->slots);
        free(set->tuples);
    }
    *set = (struct expr_set){0};
}
