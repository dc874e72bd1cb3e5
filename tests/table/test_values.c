#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "table/date.h"
#include "table/number.h"

#include <time.h>

static double random_double(struct random *random)
{
    double size = pow(10, (double)random_between(random, -25, 25));

    return (2 * random_unit(random) - 1) * size;
}

static void plain_numbers_agree_with_strtod(void)
{
    struct random random = random_start(1, 0);

    for (int trial = 0; trial < case_count(200000); trial++) {
        int digits = (int)random_between(&random, 0, 20);
        char text[128];
        unsigned shape = 0;
        double value;

        snprintf(text, sizeof text, trial % 2 ? "%.*g" : "%.*f", digits, random_double(&random));
        CHECK(number_read_plain(text, &value, &shape) && value == strtod(text, NULL));
    }
}

static void written_numbers_agree_with_printf(void)
{
    struct random random = random_start(2, 0);
    char own[NUMBER_TEXT_SIZE], wanted[NUMBER_TEXT_SIZE];

    for (int trial = 0; trial < case_count(100000); trial++) {
        double value =
            trial % 2 ? random_double(&random) : (double)random_below(&random, 1000000) / 800;

        number_write(value, NUMBER_SHORTEST, own);
        CHECK(strtod(own, NULL) == value);
        snprintf(wanted, sizeof wanted, "%.12g", value);
        number_write(value, 12, own);
        if (value != floor(value))
            CHECK_TEXT(own, wanted);
    }
    number_write(-0.0, 12, own);
    CHECK_TEXT(own, "0");
    number_write(0.1, NUMBER_SHORTEST, own);
    CHECK_TEXT(own, "0.1");
}

static void numbers_in_local_dress(void)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"1,5", 1.5},        {"1.234,5", 1234.5},   {"1,234.5", 1234.5}, {"200.000.000", 2e8},
        {"1 234,5", 1234.5}, {"1'234.50", 1234.5},  {"−3", -3},          {"€ 12,50", 12.5},
        {"12,50 €", 12.5},   {"-$1,200.00", -1200}, {"0,125", 0.125},    {"1234,567", 1234.567},
        {"1,2E+03", 1200},   {"１２", 12},          {",5", 0.5}};
    static const char *const wrong[] = {"",        "Nancy", "nan",   "inf", "0x1A",
                                        "1,23,4",  "1.2.3", "12 34", "--1", "1e",
                                        "1,234,5", "$",     "5%",    "1-"};
    double value;

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK(number_read(cases[i].text, MARK_UNKNOWN, &value) == NUMBER_OK &&
              value == cases[i].value);
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CHECK(number_read(wrong[i], MARK_POINT, &value) == NUMBER_INVALID);
    CHECK(number_read("1e999", MARK_POINT, &value) == NUMBER_OUT_OF_RANGE);
    CHECK(number_read("1,234", MARK_UNKNOWN, &value) == NUMBER_AMBIGUOUS);
    CHECK(number_read("1,234", MARK_POINT, &value) == NUMBER_OK && value == 1234);
    CHECK(number_read("1,234", MARK_COMMA, &value) == NUMBER_OK && value == 1.234);
}

static const char *exactly(const char *text)
{
    static char written[FRACTION_TEXT_SIZE];
    struct fraction value;

    return number_read_exact(text, MARK_POINT, &value) == NUMBER_OK ? fraction_text(value, written)
                                                                    : "refused";
}

static void exact_numbers_are_not_rounded(void)
{
    CHECK_TEXT(exactly("33.3"), "33.3");
    CHECK_TEXT(exactly("33.300000000000004"), "33.3");
    CHECK_TEXT(exactly("0.000123456789012"), "0.000123456789012");
    CHECK_TEXT(exactly("23 5/8"), "23.625");
    CHECK_TEXT(exactly("23-5/8\""), "23.625");
    CHECK_TEXT(exactly("23⅝"), "23.625");
    CHECK_TEXT(exactly("-33 1/3"), "-100/3");
    CHECK_TEXT(exactly("1/0"), "refused");
    CHECK_TEXT(exactly("21/12/2026"), "refused");
    CHECK_TEXT(exactly("1e300"), "refused");
}

static const char *iso(const char *text, enum date_order order)
{
    static char written[DATE_TEXT_SIZE];
    int date;
    enum date_reading reading = date_read(text, order, &date);

    return reading == DATE_OK        ? date_text(date, written)
           : reading == DATE_INVALID ? "invalid"
                                     : "ambiguous";
}

static void dates_in_every_form(void)
{
    static const char *const forms[] = {
        "2026-12-21",      "2026-12-21T08:30:00Z", "2026-12-21 8:30",
        "20261221",        "21/12/2026",           "12/21/2026",
        "21.12.26",        "21 Dec 2026",          "Dec 21, 2026",
        "21-Dec-26",       "2026/12/21",           "12/21/2026 1:05 PM",
        "21 december 2026"};

    for (size_t i = 0; i < COUNT_OF(forms); i++)
        CHECK_TEXT(iso(forms[i], ORDER_UNKNOWN), "2026-12-21");
    CHECK_TEXT(iso("03/04/2026", ORDER_UNKNOWN), "ambiguous");
    CHECK_TEXT(iso("26-12-21", ORDER_UNKNOWN), "ambiguous");
    CHECK_TEXT(iso("04/04/2026", ORDER_UNKNOWN), "2026-04-04");
    CHECK_TEXT(iso("03/04/2026", ORDER_MDY), "2026-03-04");
    CHECK_TEXT(iso("2026-02-29", ORDER_UNKNOWN), "invalid");
    CHECK_TEXT(iso("21/12/2026", ORDER_MDY), "invalid");
    CHECK_TEXT(iso("2026-12-21 or later", ORDER_UNKNOWN), "invalid");
}

static void the_calendar_agrees_with_gmtime(void)
{
    for (int date = -30000; date < 60000; date += 7) {
        time_t seconds = (time_t)date * 86400;
        struct civil_date civil = date_civil(date);
        struct tm parts;

        gmtime_r(&seconds, &parts);
        CHECK(civil.year == parts.tm_year + 1900 && civil.month == parts.tm_mon + 1 &&
              civil.day == parts.tm_mday && date_of(civil) == date);
    }
}

int main(void)
{
    RUN(plain_numbers_agree_with_strtod);
    RUN(written_numbers_agree_with_printf);
    RUN(numbers_in_local_dress);
    RUN(exact_numbers_are_not_rounded);
    RUN(dates_in_every_form);
    RUN(the_calendar_agrees_with_gmtime);
    return finish();
}
