#include "vrp/scan.h"

#include "table/number.h"
#include "vrp/read.h"

#include <ctype.h>
#include <string.h>

struct vrp_scan vrp_scan_start(const struct source *source, struct error *error)
{
    return (struct vrp_scan){.name = source->name,
                             .at = source->text,
                             .line_start = source->text,
                             .line = 1,
                             .word_line = 1,
                             .word_column = 1,
                             .error = error};
}

static bool ends_line(char byte)
{
    return byte == '\n' || byte == '\r' || byte == '\0';
}

static bool parts_words(char byte)
{
    return byte == ' ' || byte == '\t' || byte == ':' || byte == '\f' || byte == '\v';
}

bool vrp_scan_more_in_line(struct vrp_scan *scan)
{
    while (parts_words(*scan->at))
        scan->at++;
    return !ends_line(*scan->at);
}

void vrp_scan_skip_line(struct vrp_scan *scan)
{
    scan->at += strcspn(scan->at, "\r\n");
}

bool vrp_scan_more(struct vrp_scan *scan)
{
    while (!vrp_scan_more_in_line(scan) || *scan->at == '#') {
        vrp_scan_skip_line(scan);
        if (!*scan->at)
            return false;
        scan->at += 1 + (scan->at[0] == '\r' && scan->at[1] == '\n');
        scan->line_start = scan->at;
        scan->line++;
    }
    return true;
}

const char *vrp_scan_word(struct vrp_scan *scan)
{
    size_t length = 0;

    vrp_scan_more_in_line(scan);
    scan->word_line = scan->line;
    scan->word_column = (unsigned)(scan->at - scan->line_start) + 1;
    for (; !ends_line(*scan->at) && !parts_words(*scan->at); scan->at++) {
        if (length < VRP_WORD_SIZE - 1)
            scan->word[length++] = *scan->at;
        else
            scan->word[length - 1] = '~'; /* no longer a number or a keyword */
    }
    scan->word[length] = '\0';
    return scan->word;
}

bool vrp_scan_at_data(struct vrp_scan *scan)
{
    if (!vrp_scan_more(scan))
        return false;
    if (!isalpha((unsigned char)*scan->at))
        return true;
    struct vrp_scan ahead = *scan;
    return vrp_means_no_way(vrp_scan_word(&ahead));
}

bool vrp_scan_value(struct vrp_scan *scan, const char *what, double low, double high, double *value)
{
    unsigned shape = 0;

    if (!*scan->word)
        return vrp_scan_fail(scan, "%s is missing", what);
    if (!number_read_plain(scan->word, value, &shape) &&
        (strchr(scan->word, ',') || number_read(scan->word, MARK_POINT, value) != NUMBER_OK))
        return vrp_scan_fail(scan, "%s \"%s\" is not a number", what, scan->word);
    if (*value < low || *value > high)
        return vrp_scan_fail(scan, "%s %s must be from %.12g to %.12g", what, scan->word, low,
                             high);
    return true;
}

bool vrp_scan_number(struct vrp_scan *scan, const char *what, double low, double high,
                     double *value)
{
    vrp_scan_word(scan);
    return vrp_scan_value(scan, what, low, high, value);
}

bool vrp_scan_integer(struct vrp_scan *scan, const char *what, int low, int high, int *value)
{
    double number;

    if (!vrp_scan_number(scan, what, low, high, &number))
        return false;
    *value = (int)number;
    return *value == number || vrp_scan_fail(scan, "%s %s is not a whole number", what, scan->word);
}

bool vrp_scan_end_line(struct vrp_scan *scan)
{
    if (!vrp_scan_more_in_line(scan) || *scan->at == '#')
        return true;
    vrp_scan_word(scan);
    return vrp_scan_fail(scan, "\"%s\" is more than this line should hold", scan->word);
}

void vrp_scan_error(const struct vrp_scan *scan, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    error_set_at(scan->error, scan->name, scan->word_line, scan->word_column, format, arguments);
    va_end(arguments);
}
