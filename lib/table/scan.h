/* Lines and words of the formats that are not tables. As in a table, a message's column is the
 * word's number in its line. */
#ifndef TABLE_SCAN_H
#define TABLE_SCAN_H

#include "table/source.h"

#define SCAN_TEXT_SIZE 64

struct scan {
    const char *file, *at;
    unsigned line, words_passed;
    char comment; /* begins one, as # always does; or NUL */
    char parting; /* parts words, as blanks always do; or a blank */
    struct error *error;

    /* The last word read. */
    struct scan_word {
        const char *start;
        size_t length;
        unsigned line, column;
    } word;
    char text[SCAN_TEXT_SIZE];
};

/* `error` may be NULL where nothing is read that can fail. */
struct scan scan_start(const struct source *source, char parting, struct error *error);

/* Moves to the next word, over line ends and comments. False at the end of the text. */
bool scan_more(struct scan *scan);

/* Whether this line holds another word. */
bool scan_more_in_line(struct scan *scan);

void scan_skip_line(struct scan *scan);

/* The next word of this line, or "". It stays in `text`, cut short if it is long. */
const char *scan_word(struct scan *scan);

/* The last word read, in the same way. */
const char *scan_text(struct scan *scan);

/* The next word of this line as a number; `what` names it in messages. */
bool scan_number(struct scan *scan, const char *what, double low, double high, double *value);
bool scan_integer(struct scan *scan, const char *what, int low, int high, int *value);

/* An error if the line holds more than a comment. */
bool scan_end_line(struct scan *scan);

/* Sets "FILE:LINE: column N: ..." for the last word read. */
void scan_error(const struct scan *scan, const char *format, ...) PRINTF_LIKE(2);
#define scan_fail(...) (scan_error(__VA_ARGS__), false)

#endif
