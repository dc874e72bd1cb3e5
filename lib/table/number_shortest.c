/* The fewest digits that read back the same. The value is scaled to 17 digits and 64 bits of
 * fraction; a rounding to 15 or 16 digits reads back if it lies within half the gap to the next
 * double. Whatever is too close to call is left to the C library, so the result is exact. */
#include "table/private.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned __int128 uint128;

/* The powers of ten that bring every normal double to 17 digits. */
#define LEAST_POWER (-293)
#define MOST_POWER 325

#define HIDDEN_BIT ((uint64_t)1 << 52)
#define TEN_TO_17 100000000000000000u

/* In units of 2^-64. The powers err by under 2^-114 of their size, so scaled values by under 2^7.
 */
#define DOUBT ((uint128)1 << 16)

/* bits * 2^exponent, with bits from 2^123 to 2^124 so that ten times as much still fits. */
struct power {
    uint128 bits;
    int exponent;
};

static struct power powers[MOST_POWER - LEAST_POWER + 1];
static pthread_once_t powers_made = PTHREAD_ONCE_INIT;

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
}

/* mantissa * 2^exponent * 10^power, and the gap to the next double, both times 2^64. */
struct scaled {
    uint128 value, gap;
};

static struct scaled scale(uint64_t mantissa, int exponent, int power)
{
    const struct power *ten = &powers[power - LEAST_POWER];
    int shift = -(ten->exponent + exponent + 64); /* from 51 to 59 */
    uint128 high = (ten->bits >> 64) * mantissa, low = (uint128)(uint64_t)ten->bits * mantissa;

    return (struct scaled){(high << (64 - shift)) + (low >> shift), ten->bits >> shift};
}

static inline bool too_close(uint128 a, uint128 b)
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
    uint64_t below = (uint64_t)(scaled.value >> 64) / unit * unit;
    uint128 rest = scaled.value - ((uint128)below << 64), half = (uint128)unit << 63;
    bool up = rest > half;
    uint128 distance = up ? 2 * half - rest : rest;
    uint128 reach = scaled.gap >> (is_power_of_two && !up ? 2 : 1);

    *digits = below + (up ? unit : 0);
    if (too_close(rest, half) || too_close(distance, reach))
        return IN_DOUBT;
    return distance < reach ? READS_BACK : TOO_COARSE;
}

static void spell_digits(uint32_t number, int count, char *text)
{
    for (; count > 0; number /= 10)
        text[--count] = (char)('0' + number % 10);
}

/* As %g lays out 17 digits, the first of which stands for 10^magnitude. */
static int lay_out(uint64_t digits, int magnitude, int precision, char *text)
{
    bool has_exponent = magnitude < -4 || magnitude >= precision;
    int whole = has_exponent ? 1 : magnitude + 1, count = 17, length = 0;
    char figures[17];

    spell_digits((uint32_t)(digits / 100000000), 9, figures);
    spell_digits((uint32_t)(digits % 100000000), 8, figures + 9);
    while (count > 1 && count > whole && figures[count - 1] == '0')
        count--;
    if (whole <= 0) {
        memcpy(text, "0.000", sizeof "0.000");
        length = 2 - whole;
        whole = count;
    }
    memcpy(text + length, figures, (size_t)whole);
    length += whole;
    if (count > whole) {
        text[length] = '.';
        memcpy(text + length + 1, figures + whole, (size_t)(count - whole));
        length += 1 + count - whole;
    }
    if (has_exponent) {
        int width = abs(magnitude) < 100 ? 2 : 3;

        text[length++] = 'e';
        text[length++] = magnitude < 0 ? '-' : '+';
        spell_digits((uint32_t)abs(magnitude), width, text + length);
        length += width;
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
    pthread_once(&powers_made, make_powers);
    memcpy(&bits, &value, sizeof bits);
    uint64_t mantissa = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
    int exponent = (int)(bits >> 52 & 0x7FF) - 1075;
    /* 78913 / 2^18 is log10(2), so this is the magnitude or one less. */
    int magnitude = (exponent + 52) * 78913 >> 18, precision = 15;
    struct scaled scaled = scale(mantissa, exponent, 16 - magnitude);
    if (scaled.value >> 64 >= TEN_TO_17)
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
