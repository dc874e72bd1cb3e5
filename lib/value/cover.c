#include "value/cover.h"

#include "core/memory.h"

#define WORD 64

static size_t words_of(const struct value_family *family)
{
    return ((size_t)family->elements + WORD - 1) / WORD;
}

static uint64_t *set_of(const struct value_family *family, int set)
{
    return family->bits + (size_t)set * words_of(family);
}

static bool has(const uint64_t *set, int element)
{
    return set[element / WORD] >> element % WORD & 1;
}

void value_family_add(struct value_family *family, const int *members, int size)
{
    size_t words = words_of(family);

    family->bits = reserve(family->bits, &family->capacity, ((size_t)family->count + 1) * words,
                           sizeof(uint64_t));
    uint64_t *set = memset(set_of(family, family->count++), 0, words * sizeof(uint64_t));
    for (int i = 0; i < size; i++)
        set[members[i] / WORD] |= (uint64_t)1 << members[i] % WORD;
}

/* The sets that are still to be met, and the elements that may meet them. */
struct node {
    int *open, open_count;
    uint64_t *allowed;
};

/* Puts in `choices` elements of which a cover must have one: the smallest set, or for the last
 * element those common to all. False if more than `size` sets have no element in common. */
static bool find_choices(struct value_family *family, const struct node *node, int size,
                         uint64_t *choices)
{
    size_t words = words_of(family);
    uint64_t *taken = allocate(words, sizeof *taken);
    int apart = 0, fewest = family->elements + 1;

    memcpy(choices, node->allowed, words * sizeof *choices);
    for (int i = 0; i < node->open_count && apart <= size; i++) {
        const uint64_t *set = set_of(family, node->open[i]);
        uint64_t shared = 0;
        int members = 0;

        for (size_t w = 0; w < words; w++) {
            shared |= set[w] & taken[w];
            members += size > 1 ? __builtin_popcountll(set[w] & node->allowed[w]) : 0;
        }
        for (size_t w = 0; w < words; w++) {
            taken[w] |= shared ? 0 : set[w] & node->allowed[w];
            if (size == 1 || members < fewest)
                choices[w] = set[w] & (size == 1 ? choices[w] : node->allowed[w]);
        }
        apart += !shared;
        fewest = members < fewest ? members : fewest;
        family->work_left -= (int64_t)words;
    }
    free(taken);
    return apart <= size;
}

static bool branch(struct value_family *family, const struct node *node, int size, bool *chosen)
{
    if (node->open_count == 0 || size == 0)
        return node->open_count == 0;
    size_t words = words_of(family);
    uint64_t *choices = allocate(words, sizeof *choices);
    struct node child = {allocate((size_t)node->open_count, sizeof(int)), 0,
                         duplicate(node->allowed, words, sizeof(uint64_t))};
    bool has_hope = find_choices(family, node, size, choices), found = false;

    for (int e = 0; has_hope && !found && e < family->elements && family->work_left >= 0; e++) {
        if (!has(choices, e))
            continue;
        /* The later branches have no need of this element: all covers with it are tried here. */
        child.allowed[e / WORD] &= ~((uint64_t)1 << e % WORD);
        child.open_count = 0;
        for (int i = 0; i < node->open_count; i++)
            if (!has(set_of(family, node->open[i]), e))
                child.open[child.open_count++] = node->open[i];
        family->work_left -= node->open_count + family->elements;
        found = chosen[e] = branch(family, &child, size - 1, chosen);
    }
    free(choices);
    free(child.open);
    free(child.allowed);
    return found;
}

bool value_cover(struct value_family *family, int size, bool *chosen)
{
    struct node root = {allocate((size_t)family->count, sizeof(int)), family->count,
                        allocate(words_of(family), sizeof(uint64_t))};

    memset(root.allowed, 0xFF, words_of(family) * sizeof(uint64_t));
    memset(chosen, 0, (size_t)family->elements * sizeof *chosen);
    for (int i = 0; i < family->count; i++)
        root.open[i] = i;
    bool found = branch(family, &root, size, chosen);
    free(root.open);
    free(root.allowed);
    return found;
}
