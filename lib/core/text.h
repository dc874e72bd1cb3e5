/* Parts of a text, each given by its start and length. */
#ifndef CORE_TEXT_H
#define CORE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

/* A copy without the white space round it, for the caller to free. */
char *text_trimmed(const char *part, size_t length) __attribute__((returns_nonnull));

/* The part's position from 0 in a list such as "general|symmetric=hermitian", where = joins the
 * names of one position; or -1. Case does not matter. */
int text_choice(const char *part, size_t length, const char *list);

/* Whether the whole text is in such a list. */
bool text_is_among(const char *text, const char *list);

#endif
