/* Sets of tuples, in the order in which their members came. A string stands in a tuple as a number
 * too large for any model to use. */
#ifndef EXPR_SET_H
#define EXPR_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EXPR_MAX_ARITY 8

struct expr_tuples {
    int holders;
    double *at;
    size_t capacity;
    int *slots; /* open addressing: a member's position + 1, or 0 */
    size_t slot_count;
};

/* Without tuples it is the range first, first + step, and so on. */
struct expr_set {
    int arity;
    int64_t count;
    double first, step;
    struct expr_tuples *tuples;
};

struct expr_set expr_set_empty(int arity);

/* For a set that began empty and is not shared. False if the tuple was there already. */
bool expr_set_add(struct expr_set *set, const double *tuple);

/* The tuple's position, or -1. */
int64_t expr_set_search(const struct expr_set *set, const double *tuple);

static inline int64_t set_find(const struct expr_set *set, const double *tuple)
{
    if (set->tuples || set->step != 1)
        return expr_set_search(set, tuple);
    double offset = *tuple - set->first;
    if (!(offset >= 0 && offset < (double)set->count))
        return -1;
    int64_t position = (int64_t)(offset + 0.5);
    return position < set->count && set->first + (double)position == *tuple ? position : -1;
}

static inline double set_component(const struct expr_set *set, int64_t position, int component)
{
    if (set->tuples)
        return set->tuples->at[position * set->arity + component];
    return set->first + (double)position * set->step;
}

void expr_set_member(const struct expr_set *set, int64_t position, double *tuple);

/* Each copy is released once. */
struct expr_set expr_set_share(const struct expr_set *set);
void expr_set_release(struct expr_set *set);

#endif
