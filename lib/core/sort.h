#ifndef CORE_SORT_H
#define CORE_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Negative if element a belongs before element b, positive if after, 0 to keep their order. */
typedef int sort_order(const void *context, int a, int b);

/* Stable, so that results do not depend on the C library's qsort. */
void sort_indices(int *indices, size_t count, sort_order *order, const void *context);

/* A new array holding 0 to count - 1, sorted. */
int *sorted_indices(size_t count, sort_order *order, const void *context);

/* Rising; quick on lists that are short or sorted already. */
void sort_integers(int *integers, size_t count);

/* Rising. */
void sort_wholes(int64_t *wholes, size_t count);
void sort_numbers(double *numbers, size_t count);

/* Orders for a context that is an array: of double, of int, of int64_t and of texts. */
sort_order by_rising_key, by_falling_key;
sort_order by_rising_integer, by_rising_whole, by_text;

#endif
