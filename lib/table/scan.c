#include "table/scan.h"

#include "table/number.h"

#include <string.h>

struct scan scan_start(const struct source *source, char parting, struct error *error)
{
    return (struct scan){.file = source->name,
                         .at = source->text,
                         .line = 1,
                         .parting = parting,
                         .error = error,
                         .word = {source->text, 0, 1, 1}};
}

static inline bool ends_line(char byte)
{
    return byte == '\n' || byte == '\r' || byte == '\0';
}

static inline bool parts_words(const struct scan *scan, char byte)
{
    return byte == ' ' || byte == '\t' || byte == scan->parting || byte == '\f' || byte == '\v';
}

static inline bool at_comment(const struct scan *scan)
{
    return *scan->at == '#' || *scan->at == scan->comment;
}

bool scan_more_in_line(struct scan *scan)
{
    while (parts_words(scan, *scan->at))
        scan->at++;
    return !ends_line(*scan->at);
}

void scan_skip_line(struct scan *scan)
{
    while (!ends_line(*scan->at))
        scan->at++;
}

bool scan_more(struct scan *scan)
{
    while (!scan_more_in_line(scan) || at_comment(scan)) {
        scan_skip_line(scan);
        if (!*scan->at)
            return false;
        scan->at += 1 + (scan->at[0] == '\r' && scan->at[1] == '\n');
        scan->line++;
        scan->words_passed = 0;
    }
    return true;
}

static inline bool ends_word(const struct scan *scan, char byte)
{
    return ends_line(byte) || parts_words(scan, byte);
}

/* The word at hand goes on at least to `end`. */
static inline void pass_word(struct scan *scan, const char *end)
{
    while (!ends_word(scan, *end))
        end++;
    scan->word =
        (struct scan_word){scan->at, (size_t)(end - scan->at), scan->line, ++scan->words_passed};
    scan->at = end;
}

const char *scan_text(struct scan *scan)
{
    size_t length = scan->word.length < SCAN_TEXT_SIZE ? scan->word.length : SCAN_TEXT_SIZE - 1;

    memcpy(scan->text, scan->word.start, length);
    scan->text[length] = '\0';
    if (length < scan->word.length)
        scan->text[length - 1] = '~'; /* no longer a number or a keyword */
    return scan->text;
}

const char *scan_word(struct scan *scan)
{
    scan_more_in_line(scan);
    pass_word(scan, scan->at);
    return scan_text(scan);
}

bool scan_number(struct scan *scan, const char *what, double low, double high, double *value)
{
    unsigned shape = 0;

    scan_more_in_line(scan);
    const char *end = number_scan_plain(scan->at, value, &shape);
    pass_word(scan, end ? end : scan->at);
    if (scan->word.length == 0)
        return scan_fail(scan, "%s is missing", what);
    if (end != scan->at &&
        (strchr(scan_text(scan), ',') || number_read(scan->text, MARK_POINT, value) != NUMBER_OK))
        return scan_fail(scan, "%s \"%s\" is not a number", what, scan->text);
    return (*value >= low && *value <= high) ||
           scan_fail(scan, "%s %s must be from %.12g to %.12g", what, scan_text(scan), low, high);
}

bool scan_integer(struct scan *scan, const char *what, int low, int high, int *value)
{
    double number;

    if (!scan_number(scan, what, low, high, &number))
        return false;
    *value = (int)number;
    return *value == number ||
           scan_fail(scan, "%s %s is not a whole number", what, scan_text(scan));
}

bool scan_end_line(struct scan *scan)
{
    if (!scan_more_in_line(scan) || at_comment(scan))
        return true;
    scan_word(scan);
    return scan_fail(scan, "\"%s\" is more than this line should hold", scan->text);
}

void scan_error(const struct scan *scan, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    error_set_at(scan->error, scan->file, scan->word.line, scan->word.column, format, arguments);
    va_end(arguments);
}
