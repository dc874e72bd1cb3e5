/* Which delimiter: the one that gives the most table-like sample. */
#include "core/memory.h"
#include "table/private.h"

#include <strings.h>

/* Rows that come apart evenly count up to 2, cells that are numbers up to 2, and a header that
 * names the tool's columns 2. A tab, semicolon or bar in step on every line is hardly chance. */
#define WEIGHT_OF_NUMBERS 2.0
#define WEIGHT_OF_HEADER 2.0
#define WEIGHT_OF_RARE_DELIMITER 0.75

struct trial {
    char delimiter;
    double likeness;
    bool parts_first;     /* the first line comes apart */
    bool has_bare_header; /* into names without blanks, as many as every other line has cells */
};

static bool is_bare_names(const struct sample *sample, const struct record *record)
{
    for (int i = 0; i < record->count; i++)
        if (strpbrk(record_cell(&sample->splitter, record, i), " \t,;|"))
            return false;
    return record->filled == record->count && sample_numbers(sample, record) == 0;
}

static struct trial judge(const struct sample *sample, const struct table *table)
{
    double lines = sample->broken, parted = 0, even = 0, cells = 0, numbers = 0;
    bool has_header = false, after_numbers = false;
    const struct record *first = NULL;

    for (int i = 0; i < sample->count; i++) {
        const struct record *record = &sample->records[i];

        if (record->is_remark)
            continue;
        int own_numbers = sample_numbers(sample, record);
        first = first ? first : record;
        lines++;
        parted += record->count > 1;
        even += record->count > 1 && record->count == sample->usual_count;
        cells += record->filled;
        numbers += own_numbers;
        if (!has_header && !after_numbers && record->count == sample->usual_count)
            has_header = sample_roles(sample, record, table, false) >= 2;
        after_numbers |= own_numbers >= 2;
    }
    if (!first || parted == 0)
        return (struct trial){0};
    bool rare = strchr("\t;|", sample->splitter.delimiter) && even == lines;
    return (struct trial){
        .delimiter = sample->splitter.delimiter,
        .likeness = (parted + even) / lines + WEIGHT_OF_NUMBERS * numbers / cells +
                    WEIGHT_OF_HEADER * has_header + WEIGHT_OF_RARE_DELIMITER * rare,
        .parts_first = first->count > 1,
        .has_bare_header =
            sample->splitter.delimiter != BLANKS && even == lines && is_bare_names(sample, first),
    };
}

static char take_sep_line(char *text)
{
    char *at = text + (*text == '"');

    if (strncasecmp(at, "sep=", 4) != 0 || !at[4] || strchr("\r\n\"", at[4]) || at[4] & 0x80)
        return 0;
    char delimiter = at[4];
    memset(text, '#', strcspn(text, "\r\n"));
    return delimiter;
}

char table_detect_delimiter(struct table *table)
{
    static const char candidates[] = {'\t', ';', '|', ',', BLANKS};
    char declared = take_sep_line(table->source.text);
    struct trial trials[COUNT_OF(candidates)], best = {','};
    bool first_is_header = false;

    if (table->settings.delimiter)
        return table->settings.delimiter;
    if (declared)
        return declared;
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        struct sample sample;

        sample_take(&sample, table, candidates[i]);
        trials[i] = judge(&sample, table);
        first_is_header |= trials[i].has_bare_header;
        sample_free(&sample);
    }
    /* Cells such as "1,2,3" or "1 2 3" must not make a title of that header. */
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        if (trials[i].likeness > best.likeness && (trials[i].parts_first || !first_is_header))
            best = trials[i];
    return best.delimiter;
}
