/* The categories of difference, in words. */
#include "core/memory.h"
#include "value/macbeth.h"

#include <ctype.h>

#define LONGEST_JUDGEMENT 40
#define NO_BREAK_SPACE "\xC2\xA0"

const char *const macbeth_categories[MACBETH_EXTREME + 1] = {
    "no", "very weak", "weak", "moderate", "strong", "very strong", "extreme"};

/* Spelt without blanks, hyphens or points. */
static const struct {
    const char *word;
    int low, high;
} words[] = {{"no", 0, 0},       {"none", 0, 0},   {"null", 0, 0},       {"indifferent", 0, 0},
             {"veryweak", 1, 1}, {"vweak", 1, 1},  {"weak", 2, 2},       {"moderate", 3, 3},
             {"mod", 3, 3},      {"strong", 4, 4}, {"verystrong", 5, 5}, {"vstrong", 5, 5},
             {"extreme", 6, 6},  {"extr", 6, 6},   {"positive", 1, 6},   {"p", 1, 6}};

static bool parse_one(const char *text, size_t length, int *low, int *high)
{
    char word[LONGEST_JUDGEMENT + 1] = {0};
    size_t size = 0;

    for (size_t i = 0; i < length; i++)
        if (!strchr(" _." NO_BREAK_SPACE, text[i]) &&
            !(text[i] == '-' && size > 0 && i + 1 < length))
            word[size++] = (char)tolower((unsigned char)text[i]);
    if (size == 1 && word[0] >= '0' && word[0] <= '0' + MACBETH_EXTREME &&
        !memchr(text, '.', length)) {
        *low = *high = word[0] - '0';
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(word, words[i].word) == 0) {
            *low = words[i].low;
            *high = words[i].high;
            return true;
        }
    return false;
}

static bool parse_range(const char *text, size_t end, size_t start, int *low, int *high)
{
    int first[2], second[2];

    if (!parse_one(text, end, &first[0], &first[1]) ||
        !parse_one(text + start, strlen(text + start), &second[0], &second[1]))
        return false;
    *low = first[0] < second[0] ? first[0] : second[0];
    *high = first[1] > second[1] ? first[1] : second[1];
    return true;
}

bool macbeth_parse_judgement(const char *text, int *low, int *high)
{
    static const char *const links[] = {"-", "–", "—", "..", "/", " to ", " or "};
    size_t length = strlen(text);
    double number;

    if (length > LONGEST_JUDGEMENT)
        return false;
    if (parse_one(text, length, low, high))
        return true;
    for (size_t at = 1; at < length; at++)
        for (size_t i = 0; i < COUNT_OF(links); i++)
            if (strncmp(text + at, links[i], strlen(links[i])) == 0 &&
                parse_range(text, at, at + strlen(links[i]), low, high))
                return true;
    /* A spreadsheet may write 3 as 3.00. */
    if (number_read(text, strchr(text, ',') ? MARK_COMMA : MARK_POINT, &number) != NUMBER_OK ||
        number < 0 || number > MACBETH_EXTREME || number != floor(number))
        return false;
    *low = *high = (int)number;
    return true;
}

void macbeth_describe(int low, int high, struct buffer *text)
{
    if (low == 1 && high == MACBETH_EXTREME)
        buffer_add_text(text, "positive");
    else if (low == high)
        buffer_add_text(text, macbeth_categories[low]);
    else
        buffer_printf(text, "%s-%s", macbeth_categories[low], macbeth_categories[high]);
}
