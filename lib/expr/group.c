/* Sorting terms into groups by their shape. */
#include "expr/group.h"

#include "core/memory.h"
#include "core/random.h"

void expr_indices_list(struct expr_indices *indices, int term, int index)
{
    if (!indices->at)
        indices->listed_from = term;
    size_t place = (size_t)(term - indices->listed_from);
    if (place >= indices->capacity || !indices->at)
        indices->at = reserve(indices->at, &indices->capacity, place + 1, sizeof index);
    indices->at[place] = index;
}

static void add_constant(struct expr_constants *constants, int term, double number)
{
    if (term == 0)
        constants->first = number;
    if (term == 0 || (!constants->owned && constants->first == number))
        return;
    int listed = constants->owned ? term : 0;
    constants->owned =
        reserve(constants->owned, &constants->capacity, (size_t)term + 1, sizeof number);
    for (; listed < term; listed++)
        constants->owned[listed] = constants->first;
    constants->owned[term] = number;
    constants->at = constants->owned;
}

static uint64_t hash_of(const struct expr_term *term)
{
    uint64_t hash = (uint64_t)term->level;

    for (int i = 0; i < term->length; i++) {
        const struct expr_step *step = &term->shape[i];

        hash =
            31 * hash + (uint64_t)step->op + ((uint64_t)step->a << 8) + ((uint64_t)step->b << 24);
    }
    return scramble(hash);
}

static struct expr_group *new_group(const struct expr_term *term, uint64_t hash)
{
    struct expr_group *group = allocate(1, sizeof *group);

    group->shape = duplicate(term->shape, (size_t)term->length, sizeof *term->shape);
    group->length = term->length;
    group->level = term->level;
    group->is_inner = term->owner != OWNER_OBJECTIVE;
    group->hash = hash;
    group->input_count = term->input_count;
    group->constant_count = term->constant_count;
    group->inputs = allocate((size_t)term->input_count, sizeof *group->inputs);
    group->constants = allocate((size_t)term->constant_count, sizeof *group->constants);
    return group;
}

static void grow_slots(struct expr_sorter *sorter)
{
    free(sorter->slots);
    sorter->slot_count = sorter->slot_count ? 4 * sorter->slot_count : 16;
    sorter->slots = allocate(sorter->slot_count, sizeof *sorter->slots);
    for (int i = 0; i < sorter->function->group_count; i++) {
        uint64_t slot = sorter->function->groups[i]->hash;

        while (sorter->slots[slot & (sorter->slot_count - 1)])
            slot++;
        sorter->slots[slot & (sorter->slot_count - 1)] = i + 1;
    }
}

static struct expr_group *group_of(struct expr_sorter *sorter, const struct expr_term *term)
{
    struct expr_function *function = sorter->function;
    uint64_t hash = hash_of(term);

    if (2 * (size_t)function->group_count >= sorter->slot_count)
        grow_slots(sorter);
    for (uint64_t probe = hash;; probe++) {
        int *slot = &sorter->slots[probe & (sorter->slot_count - 1)];

        if (*slot == 0) {
            *slot = function->group_count + 1;
            return PUSH(function->groups, function->group_count, sorter->group_capacity) =
                       new_group(term, hash);
        }
        struct expr_group *group = function->groups[*slot - 1];
        if (group->hash == hash && group->length == term->length && group->level == term->level &&
            group->is_inner == (term->owner != OWNER_OBJECTIVE) &&
            memcmp(group->shape, term->shape, (size_t)term->length * sizeof *term->shape) == 0)
            return group;
    }
}

void expr_group_add(struct expr_group *group, const struct expr_term *term)
{

    for (int i = 0; i < term->input_count; i++)
        indices_add(&group->inputs[i], group->count, term->inputs[i]);
    for (int i = 0; i < term->constant_count; i++)
        add_constant(&group->constants[i], group->count, term->constants[i]);
    indices_add(&group->owners, group->count++, term->owner);
}

struct expr_group *expr_sort_term(struct expr_sorter *sorter, const struct expr_term *term)
{
    struct expr_group *group = group_of(sorter, term);

    expr_group_add(group, term);
    return group;
}

static void free_indices(struct expr_indices *indices, int count)
{
    for (int i = 0; indices && i < count; i++)
        free(indices[i].at);
    free(indices);
}

void expr_group_free(struct expr_group *group)
{
    free_indices(group->inputs, group->input_count);
    free_indices(group->slopes, group->input_count);
    free_indices(group->places, group->pair_count);
    for (int i = 0; i < group->constant_count; i++)
        free(group->constants[i].owned);
    for (int order = 0; order < ORDER_COUNT; order++)
        free(group->programs[order].at);
    free(group->owners.at);
    free(group->constants);
    free(group->shape);
    free(group->pairs);
    free(group->varies);
    free(group);
}
