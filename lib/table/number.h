/* Numbers as people write them, and as we do. Nothing here depends on the locale. */
#ifndef TABLE_NUMBER_H
#define TABLE_NUMBER_H

#include "core/fraction.h"

#include <stdbool.h>

#define NUMBER_TEXT_SIZE 32
#define NUMBER_SHORTEST 0

/* The decimal mark. */
enum mark {
    MARK_UNKNOWN,
    MARK_POINT,
    MARK_COMMA
};

enum number_reading {
    NUMBER_OK,
    NUMBER_INVALID,
    NUMBER_AMBIGUOUS, /* 1,234 or 1.234, under MARK_UNKNOWN */
    NUMBER_OUT_OF_RANGE
};

/* `mark` settles only the forms that could be read both ways. */
enum number_reading number_read(const char *text, enum mark mark, double *value);

/* Also 5/8, 23 5/8, 23-5/8 and 23⅝, with or without an inch mark. A decimal keeps 15 significant
 * digits, as a spreadsheet does: what follows is binary dust. */
enum number_reading number_read_exact(const char *text, enum mark mark, struct fraction *value);

/* The fast road: a finite [sign]digits[.digits][e[sign]digits] and nothing else. Where it has a
 * point, *shape gains SHAPE_GROUPED if it looks like 1.234, and otherwise SHAPE_POINTED. */
enum {
    SHAPE_POINTED = 1,
    SHAPE_GROUPED = 2
};
bool number_read_plain(const char *text, double *value, unsigned *shape);

/* The same for the number that the text begins with. Returns its end, or NULL. */
const char *number_scan_plain(const char *text, double *value, unsigned *shape);

/* The mark for a number that no column stands by, as in an option: 1.125 is a decimal, and so is
 * 1,5, but 1,500 is not clear. */
enum mark number_typed_mark(const char *text);

/* The mark that this number gives away, as 1,5 and 1.234,5 do. */
enum mark number_mark(const char *text);

/* Whether it is a number in any form above. */
bool is_number(const char *text);

/* Writes so many significant digits, or with NUMBER_SHORTEST the fewest that read back the same.
 * Never -0; NaN is NA. Returns the length. */
int number_write(double value, int digits, char text[NUMBER_TEXT_SIZE]);

/* Zero where the value is only rounding error in a sum of terms of size `scale`. */
double without_dust(double value, double scale);

#endif
