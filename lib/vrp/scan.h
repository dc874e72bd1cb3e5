/* Lines and words of the formats that are not tables, with their places for messages. */
#ifndef VRP_SCAN_H
#define VRP_SCAN_H

#include "table/source.h"

#include <stdint.h>

#define VRP_WORD_SIZE 64

/* Words are parted by blanks and colons. */
struct vrp_scan {
    const char *name, *at, *line_start;
    unsigned line;
    char word[VRP_WORD_SIZE]; /* the last one read, cut short if it is longer */
    unsigned word_line, word_column;
    struct error *error;
};

struct vrp_scan vrp_scan_start(const struct source *source, struct error *error);

/* Moves to the next word, over line ends and # comments. False at the end of the text. */
bool vrp_scan_more(struct vrp_scan *scan);

/* Whether this line holds another word. */
bool vrp_scan_more_in_line(struct vrp_scan *scan);

/* Moves to the next word, and says whether it is meant as a number and not as a keyword. */
bool vrp_scan_at_data(struct vrp_scan *scan);

/* The next word of this line, or "". */
const char *vrp_scan_word(struct vrp_scan *scan);

void vrp_scan_skip_line(struct vrp_scan *scan);

/* The next word of this line as a number; `what` names it in messages. */
bool vrp_scan_number(struct vrp_scan *scan, const char *what, double low, double high,
                     double *value);
bool vrp_scan_integer(struct vrp_scan *scan, const char *what, int low, int high, int *value);

/* The last word read as a number. */
bool vrp_scan_value(struct vrp_scan *scan, const char *what, double low, double high,
                    double *value);

/* An error if the line holds more. */
bool vrp_scan_end_line(struct vrp_scan *scan);

/* Sets "FILE:LINE: column N: ..." for the last word read. */
void vrp_scan_error(const struct vrp_scan *scan, const char *format, ...) PRINTF_LIKE(2);
#define vrp_scan_fail(...) (vrp_scan_error(__VA_ARGS__), false)

#endif
