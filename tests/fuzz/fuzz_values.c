/* Numbers and dates. What is read is held against the C library, and must read back as written. */
#include "harness.h"

#include "core/memory.h"

#include <time.h>

static void try_number(const char *text, enum mark mark)
{
    char written[NUMBER_TEXT_SIZE];
    double value, again;
    struct fraction exact;
    bool is_exact = number_read_exact(text, mark, &exact) == NUMBER_OK;

    FUZZ_REQUIRE(!is_exact || (exact.denominator > 0 && is_number(text)));
    if (number_read(text, mark, &value) != NUMBER_OK)
        return;
    FUZZ_REQUIRE(isfinite(value) && is_number(text));
    FUZZ_REQUIRE(!is_exact || fabs(fraction_value(exact) - value) <= 1e-14 * fabs(value));
    number_write(value, NUMBER_SHORTEST, written);
    FUZZ_REQUIRE(strtod(written, NULL) == value);
    FUZZ_REQUIRE(number_read(written, MARK_POINT, &again) == NUMBER_OK && again == value);
    number_write(value, 12, written);
    FUZZ_REQUIRE(fabs(value) < 1e-300 || fabs(strtod(written, NULL) / value - 1) <= 1e-11);
}

static void try_date(const char *text, enum date_order order)
{
    char written[DATE_TEXT_SIZE];
    int date, again;
    struct tm known;

    if (date_read(text, order, &date) != DATE_OK)
        return;
    struct civil_date civil = date_civil(date);
    FUZZ_REQUIRE(gmtime_r(&(time_t){(time_t)date * 86400}, &known));
    FUZZ_REQUIRE(civil.year == known.tm_year + 1900 && civil.month == known.tm_mon + 1 &&
                 civil.day == known.tm_mday);
    FUZZ_REQUIRE(date_read(date_text(date, written), order, &again) == DATE_OK && again == date);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = memcpy(allocate(size + 1, 1), data, size);
    unsigned shape = 0;
    double plain;

    if (number_read_plain(text, &plain, &shape))
        FUZZ_REQUIRE(plain == strtod(text, NULL));
    try_number(text, number_mark(text));
    for (enum mark mark = MARK_UNKNOWN; mark <= MARK_COMMA; mark++)
        try_number(text, mark);
    try_date(text, date_order_shown(text));
    for (enum date_order order = ORDER_UNKNOWN; order <= ORDER_YMD; order++)
        try_date(text, order);
    free(text);
    return 0;
}
