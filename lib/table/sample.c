#include "core/memory.h"
#include "table/private.h"

/* Enough to outweigh a few title lines and bad rows, and little enough to try five times. */
#define SAMPLE_RECORDS 64
#define SAMPLE_BYTES 65536

/* The length of the first lines: so many that are not comments, fewer if they are very long. */
static size_t sample_length(const char *text)
{
    const char *at = text;
    size_t bytes = 0;

    for (int lines = 0; *at && lines < SAMPLE_RECORDS && (lines < 8 || bytes < SAMPLE_BYTES);) {
        size_t length = strcspn(at, "\r\n");

        if (strspn(at, " \t,;|") < length && strncmp(at, "# ", 2) != 0) {
            lines++;
            bytes += length;
        }
        at += length;
        at += strspn(at, "\r\n");
    }
    return (size_t)(at - text);
}

/* The words of a comment, which may turn out to be the header. */
static bool split_remark(struct splitter *splitter, struct record *record)
{
    size_t length = strcspn(splitter->at, "\r\n");
    const char *quote = memchr(splitter->at, '"', length);
    struct error ignored;

    if (quote || length > TABLE_MAX_COLUMNS || !memchr(splitter->at, '#', length)) {
        splitter_skip_line(splitter);
        return false;
    }
    splitter->at += strspn(splitter->at, " \t#");
    bool ok = table_split_record(splitter, record, &ignored);
    record->is_remark = true;
    return ok;
}

static int usual_count(const struct sample *sample)
{
    int usual = 1, most = 0;

    for (int i = 0; i < sample->count; i++) {
        int count = sample->records[i].count, alike = 0;

        if (sample->records[i].is_remark)
            continue;
        for (int j = 0; j < sample->count; j++)
            alike += !sample->records[j].is_remark && sample->records[j].count == count;
        if (alike > most || (alike == most && count > usual)) {
            most = alike;
            usual = count;
        }
    }
    return usual;
}

static void settle_hashed_records(struct sample *sample)
{
    for (int i = 0; i < sample->count; i++) {
        struct record *record = &sample->records[i];

        if (record->hashed && !record->is_remark)
            record->is_remark =
                table_hashed_is_comment(&sample->splitter, record, sample->usual_count);
    }
    sample->usual_count = usual_count(sample);
}

void sample_take(struct sample *sample, const struct table *table, char delimiter)
{
    struct splitter *splitter = &sample->splitter;
    size_t length = sample_length(table->source.text);
    char *copy = duplicate(table->source.text, length + 1, 1);

    copy[length] = '\0';
    *sample = (struct sample){0};
    splitter_start(splitter, table->source.name, copy, delimiter);
    splitter->joins_fractions = table->form->fractions;
    splitter->joins_units = true;
    while (*splitter->at && !sample->broken) {
        struct record record;
        bool taken;

        if (splitter_at_comment(splitter)) {
            taken = split_remark(splitter, &record);
        } else {
            taken = table_split_record(splitter, &record, &sample->error);
            sample->broken = !taken;
        }
        if (taken && record.filled > 0)
            PUSH(sample->records, sample->count, sample->capacity) = record;
    }
    sample->usual_count = usual_count(sample);
    settle_hashed_records(sample);
}

void sample_free(struct sample *sample)
{
    free(sample->splitter.text);
    splitter_free(&sample->splitter);
    free(sample->records);
}

bool is_figure(const char *text)
{
    int date;

    return is_number(text) || date_read(text, ORDER_UNKNOWN, &date) != DATE_INVALID;
}

int sample_numbers(const struct sample *sample, const struct record *record)
{
    int numbers = 0;

    for (int i = 0; i < record->filled; i++)
        numbers += is_figure(record_cell(&sample->splitter, record, i));
    return numbers;
}

int sample_roles(const struct sample *sample, const struct record *record,
                 const struct table *table, bool required)
{
    bool named[TABLE_MAX_ROLES] = {false};
    int count = 0;

    for (int i = 0; i < record->filled; i++) {
        const char *cell = record_cell(&sample->splitter, record, i);

        if (*cell >= '0' && *cell <= '9')
            continue;
        for (int role = 0; role < table->form->role_count; role++) {
            if (named[role] || (required && !(table->form->roles[role].flags & ROLE_REQUIRED)))
                continue;
            named[role] = table_role_match(table, role, cell) > 0;
            count += named[role];
        }
    }
    return count;
}

bool sample_has_role_at_edge(const struct sample *sample, const struct record *record,
                             const struct table *table)
{
    const char *edges[] = {record_cell(&sample->splitter, record, 0),
                           record_cell(&sample->splitter, record, record->filled - 1)};

    for (int role = 0; role < table->form->role_count; role++)
        for (size_t i = 0; i < COUNT_OF(edges); i++)
            if (!is_number(edges[i]) && table_role_match(table, role, edges[i]) > 0)
                return true;
    return false;
}
