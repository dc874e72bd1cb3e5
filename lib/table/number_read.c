/* Numbers in local dress: decimal commas, thousands, currency signs, fractions. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/utf8.h"
#include "table/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

#define MAX_LENGTH 400
#define DIGITS "0123456789"
#define EXACT_LIMIT 1000000000000000000

/* A number in ASCII, without its sign and currency. */
struct numeral {
    bool negative;
    char body[MAX_LENGTH + 8];
};

static const char *ascii_for(uint32_t code)
{
    static const struct {
        uint32_t code;
        const char *ascii;
    } twins[] = {{0x00A0, " "},    {0x2009, " "},    {0x202F, " "},    {0x2212, "-"},
                 {0x2013, "-"},    {0x2019, "'"},    {0x2044, "/"},    {0x2033, "\""},
                 {0x201D, "\""},   {0x00A3, "$"},    {0x00A5, "$"},    {0x00BC, " 1/4"},
                 {0x00BD, " 1/2"}, {0x00BE, " 3/4"}, {0x215B, " 1/8"}, {0x215C, " 3/8"},
                 {0x215D, " 5/8"}, {0x215E, " 7/8"}};

    for (size_t i = 0; i < COUNT_OF(twins); i++)
        if (twins[i].code == code)
            return twins[i].ascii;
    return code >= 0x20A0 && code <= 0x20BF ? "$" : NULL;
}

static bool to_ascii(const char *text, char *out)
{
    size_t length = 0;

    while (*text && length < MAX_LENGTH) {
        uint32_t code;
        int step = utf8_decode(text, &code);

        if (step == 0)
            return false;
        text += step;
        if (code >= 0xFF01 && code <= 0xFF5E)
            code -= 0xFEE0; /* full-width forms */
        if (code < 0x80) {
            out[length++] = (char)code;
            continue;
        }
        const char *twin = ascii_for(code);
        if (!twin)
            return false;
        length = (size_t)(stpcpy(out + length, twin) - out);
    }
    out[length] = '\0';
    return *text == '\0';
}

static bool undress(const char *text, struct numeral *numeral)
{
    char ascii[MAX_LENGTH + 8] = "";
    bool has_sign = false, has_currency = false;
    const char *start = ascii;

    if (!to_ascii(text, ascii))
        return false;
    numeral->negative = false;
    for (;; start++) {
        if ((*start == '-' || *start == '+') && !has_sign) {
            has_sign = true;
            numeral->negative = *start == '-';
        } else if (*start == '$' && !has_currency) {
            has_currency = true;
        } else if (*start != ' ' && !(start == ascii && strncmp(start, "R$", 2) == 0)) {
            break;
        }
    }
    size_t length = strlen(start);
    length -= !has_currency && length > 0 && start[length - 1] == '$';
    while (length > 0 && start[length - 1] == ' ')
        length--;
    memcpy(numeral->body, start, length);
    numeral->body[length] = '\0';
    return length > 0;
}

static enum mark mark_of(char sign)
{
    return sign == '.' ? MARK_POINT : sign == ',' ? MARK_COMMA : MARK_UNKNOWN;
}

/* The end of a leading 1,234,567, or NULL where the body does not begin with thousands. */
static const char *after_thousands(const char *body)
{
    size_t lead = strspn(body, DIGITS);
    const char *at = body + lead;
    char separator = *at;

    if (lead < 1 || lead > 3 || *body == '0' || !separator || !strchr(".,' ", separator))
        return NULL;
    while (*at == separator && strspn(at + 1, DIGITS) == 3)
        at += 4;
    return at == body + lead || *at == separator || tolower(*at) == 'e' ? NULL : at;
}

/* Rewrites the body in plain form, and tells which mark it gave away. */
static enum number_reading make_plain(char *body, enum mark mark, enum mark *shown)
{
    size_t lead = strspn(body, DIGITS);
    const char *rest = after_thousands(body);
    enum mark separator = mark_of(body[lead]);
    bool two_ways = rest == body + lead + 4 && !*rest && separator != MARK_UNKNOWN;
    char *out = body;

    *shown = MARK_UNKNOWN;
    if (two_ways && mark == MARK_UNKNOWN)
        return NUMBER_AMBIGUOUS;
    if (!rest || (two_ways && mark == separator))
        rest = body + lead;
    else if (!two_ways && separator != MARK_UNKNOWN)
        *shown = separator == MARK_POINT ? MARK_COMMA : MARK_POINT;
    if (!two_ways && mark_of(*rest) != MARK_UNKNOWN)
        *shown = mark_of(*rest);
    for (const char *in = body; in < rest; in++)
        if (isdigit((unsigned char)*in))
            *out++ = *in;
    memmove(out, rest, strlen(rest) + 1);
    if (*out == ',')
        *out = '.';
    return NUMBER_OK;
}

static enum number_reading read_decimal(struct numeral *numeral, enum mark mark, double *value,
                                        enum mark *shown)
{
    enum number_reading reading = make_plain(numeral->body, mark, shown);
    unsigned shape = 0;

    *value = 0;
    if (reading != NUMBER_OK)
        return reading;
    if (strchr("+-", numeral->body[0]) || !number_read_plain(numeral->body, value, &shape))
        return isinf(*value) ? NUMBER_OUT_OF_RANGE : NUMBER_INVALID;
    *value = numeral->negative ? -*value : *value;
    return NUMBER_OK;
}

enum number_reading number_read(const char *text, enum mark mark, double *value)
{
    struct numeral numeral;
    unsigned shape = 0;
    enum mark shown;

    if (number_read_plain(text, value, &shape) && (shape != SHAPE_GROUPED || mark == MARK_POINT))
        return NUMBER_OK;
    return undress(text, &numeral) ? read_decimal(&numeral, mark, value, &shown) : NUMBER_INVALID;
}

enum mark number_typed_mark(const char *text)
{
    return strchr(text, ',') ? MARK_UNKNOWN : MARK_POINT;
}

enum mark number_mark(const char *text)
{
    struct numeral numeral;
    enum mark shown = MARK_UNKNOWN;
    unsigned shape = 0;
    double value;

    if (number_read_plain(text, &value, &shape))
        return shape == SHAPE_POINTED ? MARK_POINT : MARK_UNKNOWN;
    if (!undress(text, &numeral) || read_decimal(&numeral, shown, &value, &shown) != NUMBER_OK)
        return MARK_UNKNOWN;
    return shown;
}

static bool take_whole(const char **text, int64_t *value)
{
    size_t length = strspn(*text, DIGITS);

    *value = strtoll(*text, NULL, 10);
    *text += length;
    return length >= 1 && length <= 18;
}

static enum number_reading read_ratio(const char *text, struct fraction *value)
{
    int64_t whole = 0, above, below;

    if (!take_whole(&text, &above))
        return NUMBER_INVALID;
    bool mixed = *text == ' ' || *text == '-';
    if (mixed) {
        whole = above;
        text += *text == '-' ? 1 : strspn(text, " ");
        if (!take_whole(&text, &above))
            return NUMBER_INVALID;
    }
    if (*text++ != '/' || !take_whole(&text, &below) || *text || below == 0 ||
        (mixed && above >= below))
        return NUMBER_INVALID;
    if ((int128)whole * below + above > EXACT_LIMIT)
        return NUMBER_OUT_OF_RANGE;
    *value = fraction_of(whole * below + above, below);
    return NUMBER_OK;
}

/* Any decimal of 15 digits survives the trip through a double. */
static enum number_reading nearest_decimal(double number, struct fraction *value)
{
    char text[NUMBER_TEXT_SIZE];
    int128 digits = 0, power = 1;

    if (number < 1e15 && number == floor(number)) {
        *value = (struct fraction){(int64_t)number, 1};
        return NUMBER_OK;
    }
    snprintf(text, sizeof text, "%.14e", number);
    for (int i = 0; i < 16; i++)
        digits = i == 1 ? digits : digits * 10 + (text[i] - '0');
    long exponent = strtol(text + 17, NULL, 10) - 14;
    for (; digits % 10 == 0; digits /= 10)
        exponent++;
    if (labs(exponent) > 18)
        return NUMBER_OUT_OF_RANGE;
    for (long i = 0; i < labs(exponent); i++)
        power *= 10;
    if (exponent > 0 && digits * power > EXACT_LIMIT)
        return NUMBER_OUT_OF_RANGE;
    *value = exponent > 0 ? fraction_of((int64_t)(digits * power), 1)
                          : fraction_of((int64_t)digits, (int64_t)power);
    return NUMBER_OK;
}

enum number_reading number_read_exact(const char *text, enum mark mark, struct fraction *value)
{
    enum number_reading reading;
    struct numeral numeral;
    enum mark shown;
    double number;

    if (!undress(text, &numeral))
        return NUMBER_INVALID;
    char *last = numeral.body + strlen(numeral.body) - 1;
    if (*last == '"' && last > numeral.body)
        *last = '\0';
    if (strchr(numeral.body, '/'))
        reading = read_ratio(numeral.body, value);
    else if ((reading = read_decimal(&numeral, mark, &number, &shown)) == NUMBER_OK)
        reading = nearest_decimal(fabs(number), value);
    if (reading == NUMBER_OK && numeral.negative)
        value->numerator = -value->numerator;
    return reading;
}

bool is_number(const char *text)
{
    struct fraction exact;
    double value;

    return number_read(text, MARK_POINT, &value) != NUMBER_INVALID ||
           number_read_exact(text, MARK_POINT, &exact) != NUMBER_INVALID;
}
