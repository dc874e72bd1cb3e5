/* The fewest digits that read back the same. The value is scaled to 17 digits and 56 bits of
 * fraction; a rounding to 15 or 16 digits reads back if it lies within half the gap to the next
 * double. Whatever is too close to call is left to the C library, so the result is exact. */
#include "table/number_digits.h"
#include "table/private.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned __int128 uint128;

/* The powers of ten that bring every normal double to 17 digits. */
#define LEAST_POWER (-293)
#define MOST_POWER 325

#define HIDDEN_BIT ((uint64_t)1 << 52)
#define TEN_TO_17 100000000000000000u

/* Fractions are kept in so many bits, which leaves room for a rest below 100. */
#define POINT 56

/* In those units. The powers err by under 2^-114 of their size, so scaled values by under 8. */
#define DOUBT ((uint64_t)1 << 8)

/* bits * 2^exponent, with bits from 2^123 to 2^124 so that ten times as much still fits. */
struct power {
    uint128 bits;
    int exponent;
};

static struct power powers[MOST_POWER - LEAST_POWER + 1];
static pthread_once_t powers_made = PTHREAD_ONCE_INIT;
static atomic_bool has_powers; /* saves a call */

static struct power normalised(uint128 bits, int exponent)
{
    for (; bits >> 124; bits >>= 1)
        exponent++;
    return (struct power){bits, exponent};
}

static void make_powers(void)
{
    struct power *one = &powers[-LEAST_POWER];

    *one = (struct power){(uint128)1 << 123, -123};
    for (int k = 0; k < MOST_POWER; k++)
        one[k + 1] = normalised(one[k].bits * 10, one[k].exponent);
    for (int k = 0; k > LEAST_POWER; k--)
        one[k - 1] = normalised((one[k].bits << 4) / 10, one[k].exponent - 4);
    has_powers = true;
}

/* mantissa * 2^exponent * 10^power, and the gap to the next double. */
struct scaled {
    uint64_t whole, fraction, gap;
};

static inline struct scaled scale(uint64_t mantissa, int exponent, int power)
{
    const struct power *ten = &powers[power - LEAST_POWER];
    int shift = -(ten->exponent + exponent + 64); /* from 54 to 59 */
    uint64_t high = (uint64_t)(ten->bits >> 64), low = (uint64_t)ten->bits;
    /* Four more bits keep the error of dropping the low word below one unit. */
    uint128 top = (uint128)high * (mantissa << 4) + ((uint128)low * (mantissa << 4) >> 64);
    uint64_t upper = (uint64_t)(top >> 64), lower = (uint64_t)top;

    return (struct scaled){upper << (60 - shift) | lower >> (shift + 4),
                           lower << (60 - shift) >> (64 - POINT),
                           (high << 4) >> (shift + 4 - POINT)};
}

static inline bool too_close(uint64_t a, uint64_t b)
{
    return a - b + DOUBT < 2 * DOUBT;
}

enum rounding {
    READS_BACK,
    TOO_COARSE,
    IN_DOUBT
};

/* Rounds to a multiple of `unit`. Below a power of two the doubles lie twice as close. */
static inline enum rounding round_to(struct scaled scaled, bool is_power_of_two, uint64_t unit,
                                     uint64_t *digits)
{
    uint64_t over = scaled.whole % unit;
    uint64_t rest = over << POINT | scaled.fraction, half = unit << (POINT - 1);
    bool up = rest > half;
    uint64_t distance = up ? 2 * half - rest : rest;
    uint64_t reach = scaled.gap >> (1 + (is_power_of_two & !up));

    *digits = scaled.whole - over + up * unit;
    if (too_close(rest, half) || too_close(distance, reach))
        return IN_DOUBT;
    return distance < reach ? READS_BACK : TOO_COARSE;
}

/* As %g lays out 17 digits, the first of which stands for 10^magnitude. */
static int lay_out(uint64_t digits, int magnitude, int precision, char *text)
{
    bool has_exponent = magnitude < -4 || magnitude >= precision;
    int whole = has_exponent ? 1 : magnitude + 1;
    uint64_t head = digits / 100000000;
    uint64_t middle = spread_digits((uint32_t)(head % 100000000));
    uint64_t last = spread_digits((uint32_t)(digits % 100000000));
    int count = last     ? 17 - __builtin_clzll(last) / 8
                : middle ? 9 - __builtin_clzll(middle) / 8
                         : 1;
    int skipped = whole > 0 ? 0 : 1 - whole;
    char *figures = text + skipped + 1;

    memcpy(text, "0.000", sizeof "0.000");
    figures[0] = (char)('0' + head / 100000000);
    put_digits(middle, figures + 1);
    put_digits(last, figures + 9);
    for (int k = 0; k < whole; k++) {
        text[k] = text[k + 1];
        text[k + 1] = '.';
    }
    int length = count > whole ? skipped + count + 1 : whole;
    if (has_exponent) {
        int size = abs(magnitude);

        text[length++] = 'e';
        text[length++] = magnitude < 0 ? '-' : '+';
        if (size >= 100)
            text[length++] = (char)('0' + size / 100);
        text[length++] = (char)('0' + size / 10 % 10);
        text[length++] = (char)('0' + size % 10);
    }
    text[length] = '\0';
    return length;
}

static int write_by_trial(double value, char *text)
{
    for (int digits = 15;; digits++) {
        int length = snprintf(text, NUMBER_TEXT_SIZE, "%.*g", digits, value);

        if (digits == 17 || strtod(text, NULL) == value)
            return length;
    }
}

int number_write_shortest(double value, char text[NUMBER_TEXT_SIZE])
{
    uint64_t bits, digits;

    if (!isnormal(value))
        return write_by_trial(value, text);
    if (!has_powers)
        pthread_once(&powers_made, make_powers);
    memcpy(&bits, &value, sizeof bits);
    uint64_t mantissa = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
    int exponent = (int)(bits >> 52 & 0x7FF) - 1075;
    /* 78913 / 2^18 is log10(2), so this is the magnitude or one less. */
    int magnitude = (exponent + 52) * 78913 >> 18, precision = 15;
    struct scaled scaled = scale(mantissa, exponent, 16 - magnitude);
    if (scaled.whole >= TEN_TO_17)
        scaled = scale(mantissa, exponent, 16 - ++magnitude);

    enum rounding rounding = round_to(scaled, mantissa == HIDDEN_BIT, 100, &digits);
    for (; rounding == TOO_COARSE && precision < 17; precision++)
        rounding = precision == 15 ? round_to(scaled, mantissa == HIDDEN_BIT, 10, &digits)
                                   : round_to(scaled, mantissa == HIDDEN_BIT, 1, &digits);
    if (rounding != READS_BACK)
        return write_by_trial(value, text);
    if (digits == TEN_TO_17) {
        digits /= 10;
        magnitude++;
    }
    int sign = value < 0;
    text[0] = '-';
    return sign + lay_out(digits, magnitude, precision, text + sign);
}
