#ifndef CORE_UTF8_H
#define CORE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Length of the character at `text` (NUL-terminated), or 0 if it is malformed. */
int utf8_decode(const char *text, uint32_t *code);

/* Writes one to four bytes and returns how many. */
int utf8_encode(uint32_t code, char *bytes);

/* Columns that the text takes on a terminal. */
size_t utf8_width(const char *text);

/* The bytes of its first so many characters, for cutting a text short between two. */
size_t utf8_prefix(const char *text, int characters);

/* Replaces control characters and malformed bytes in place, so that a terminal can show it. */
void utf8_make_printable(char *text, bool keep_newlines);

/* The same on one line, in a copy for the caller to free. */
char *utf8_printable_copy(const char *text);

#endif
