/* The shortest form of a number against the C library's. */
#include "../unit.h"
#include "core/random.h"
#include "table/number.h"

#include <stdlib.h>

#define CASES case_count(30000)

static void check_as_printf(double value)
{
    char own[NUMBER_TEXT_SIZE], wanted[320];
    int digits = 15;

    if (!isfinite(value) || value == 0)
        return;
    do
        snprintf(wanted, sizeof wanted, "%.*g", digits++, value);
    while (strtod(wanted, NULL) != value);
    int length = number_write(value, NUMBER_SHORTEST, own);
    CHECK_TEXT(own, wanted);
    CHECK(length == (int)strlen(wanted));
}

static void check_with_neighbours(double value)
{
    check_as_printf(value);
    check_as_printf(nextafter(value, 0));
    check_as_printf(-nextafter(value, INFINITY));
}

static void random_doubles(void)
{
    struct random random = random_start(1, 0);

    for (int trial = 0; trial < CASES; trial++) {
        uint64_t bits = random_bits(&random);
        double value;

        memcpy(&value, &bits, sizeof value);
        check_as_printf(value);
        check_as_printf(random_unit(&random) * pow(10, (double)random_between(&random, -6, 19)));
        /* Few bits make exact ties. */
        check_as_printf(ldexp((double)(bits >> (11 + trial % 50)), trial % 91 - 70));
    }
}

static void short_decimals_and_their_neighbours(void)
{
    struct random random = random_start(2, 0);
    char text[64];

    for (int trial = 0; trial < CASES; trial++) {
        snprintf(text, sizeof text, "%llue%d",
                 (unsigned long long)(random_bits(&random) >> (8 + trial % 55)), trial % 61 - 35);
        check_with_neighbours(strtod(text, NULL));
    }
}

static void every_power_of_two_and_of_ten(void)
{
    char text[16];

    for (int power = -1074; power <= 1023; power++)
        check_with_neighbours(ldexp(1, power));
    for (int power = -323; power <= 308; power++) {
        snprintf(text, sizeof text, "1e%d", power);
        check_with_neighbours(strtod(text, NULL));
    }
    check_with_neighbours(0x1.fffffffffffffp1023);
}

int main(void)
{
    RUN(random_doubles);
    RUN(short_decimals_and_their_neighbours);
    RUN(every_power_of_two_and_of_ten);
    return finish();
}
