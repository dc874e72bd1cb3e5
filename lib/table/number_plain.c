/* Plain decimals to correctly rounded doubles, mostly without strtod. */
#include "table/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double exact_tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static inline const char *add_digits(const char *text, uint64_t *digits)
{
    uint64_t sum = *digits;

    for (unsigned digit; (digit = (unsigned char)*text - (unsigned)'0') < 10; text++)
        sum = sum * 10 + digit;
    *digits = sum;
    return text;
}

/* Clinger's rule: with both operands exact, one rounding gives the nearest double. */
static inline bool scale_exactly(uint64_t digits, long exponent, double *value)
{
    if (exponent < -22 || exponent > 22)
        return false;
    if (digits <= (uint64_t)1 << 53) {
        double exact = (double)(int64_t)digits;

        *value = exponent < 0 ? exact / exact_tens[-exponent] : exact * exact_tens[exponent];
        return true;
    }
#if LDBL_MANT_DIG == 64
    /* Rounding to 64 bits and then to 53 errs only when the first lands exactly on a tie. */
    long double wide = exponent < 0 ? (long double)digits / exact_tens[-exponent]
                                    : (long double)digits * exact_tens[exponent];
    uint64_t bits;
    memcpy(&bits, &wide, sizeof bits);
    *value = (double)wide;
    return (bits & 0x7FF) != 0x400;
#else
    return false;
#endif
}

/* With `alone`, nothing may follow the number. */
static inline const char *scan(const char *text, bool alone, double *value, unsigned *shape)
{
    const char *start = text + (*text == '-' || *text == '+');
    uint64_t digits = 0, power = 0;
    const char *point = add_digits(start, &digits);
    const char *end = *point == '.' ? add_digits(point + 1, &digits) : point;
    long whole = point - start, decimals = end - point - (*point == '.'), exponent = -decimals;
    bool has_exponent = *end == 'e' || *end == 'E';

    if (whole + decimals == 0)
        return NULL;
    if (has_exponent) {
        bool negative = end[1] == '-';
        const char *first = end + 1 + (negative || end[1] == '+');

        end = add_digits(first, &power);
        if (end == first || end - first > 9)
            return NULL;
        exponent += negative ? -(long)power : (long)power;
    }
    if (alone && *end != '\0')
        return NULL;
    if (*point == '.') {
        bool grouped = decimals == 3 && whole >= 1 && whole <= 3 && *start != '0' && !has_exponent;
        *shape |= grouped ? SHAPE_GROUPED : SHAPE_POINTED;
    }
    if (whole + decimals > 19 || !scale_exactly(digits, exponent, value)) {
        *value = strtod(text, NULL);
        return isfinite(*value) ? end : NULL;
    }
    *value = *text == '-' ? -*value : *value;
    return end;
}

bool number_read_plain(const char *text, double *value, unsigned *shape)
{
    return scan(text, true, value, shape) != NULL;
}

const char *number_scan_plain(const char *text, double *value, unsigned *shape)
{
    return scan(text, false, value, shape);
}
