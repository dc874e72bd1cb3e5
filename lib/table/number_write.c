#include "table/number_digits.h"
#include "table/private.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Writes digits / 10^decimals without trailing zeros. */
static int write_fixed(bool negative, uint64_t digits, int decimals, char *text)
{
    char reversed[NUMBER_TEXT_SIZE];
    int count = 0, length = 0;

    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    for (; digits > 0 || count <= decimals; digits /= 10)
        reversed[count++] = (char)('0' + digits % 10);
    if (negative)
        text[length++] = '-';
    while (count > 0) {
        if (count == decimals)
            text[length++] = '.';
        text[length++] = reversed[--count];
    }
    text[length] = '\0';
    return length;
}

/* For a size below 10^8. */
static int write_small(int value, char *text)
{
    uint64_t spread = spread_digits((uint32_t)abs(value));
    int zeros = value == 0 ? 7 : __builtin_ctzll(spread) / 8, sign = value < 0;

    text[0] = '-';
    put_digits(spread >> 8 * zeros, text + sign);
    text[sign + 8 - zeros] = '\0';
    return sign + 8 - zeros;
}

/* As %g, several times faster; 0 where scaling might round the wrong way, or %g has an exponent. */
static int write_quickly(double value, int digits, char *text)
{
    double size = fabs(value), least = 1, power = 1;
    int decimals = 0;

    for (int i = 1; i < digits; i++)
        least *= 10;
    if (digits > 12 || size < 1e-4 || size >= 10 * least - 1)
        return 0;
    for (; size * power < least; power *= 10)
        decimals++;
    double scaled = size * power, rounded = floor(scaled + 0.5);
    if (fabs(scaled - rounded) > 0.499)
        return 0;
    return write_fixed(value < 0, (uint64_t)rounded, decimals, text);
}

int number_write(double value, int digits, char text[NUMBER_TEXT_SIZE])
{
    if (fabs(value) < 1e8 && value == (int)value)
        return write_small((int)value, text);
    if (!isfinite(value))
        return sprintf(text, "%s", isnan(value) ? "NA" : value < 0 ? "-inf" : "inf");
    if (fabs(value) < 1e15 && value == (double)(int64_t)value)
        return write_fixed(value < 0, (uint64_t)fabs(value), 0, text);
    if (digits != NUMBER_SHORTEST) {
        /* A cost of 1234567.8 reads better as 1234568 than as 1.23457e+06. */
        if (digits < 12 && fabs(value) >= 1e5 && fabs(value) < 1e12)
            return write_fixed(value < 0, (uint64_t)(fabs(value) + 0.5), 0, text);
        int length = write_quickly(value, digits, text);
        return length > 0 ? length : snprintf(text, NUMBER_TEXT_SIZE, "%.*g", digits, value);
    }
    return number_write_shortest(value, text);
}

double without_dust(double value, double scale)
{
    return fabs(value) <= 1e-11 * fabs(scale) ? 0 : value;
}
