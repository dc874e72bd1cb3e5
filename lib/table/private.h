/* The steps of table_parse, and of number_write. */
#ifndef TABLE_PRIVATE_H
#define TABLE_PRIVATE_H

#include "table/table.h"

#include <csv.h>

#define BLANKS ' '

/* Cuts text into cells in place, a record at a time. */
struct splitter {
    const char *file;
    char *text, *at;
    unsigned line;
    char delimiter;
    bool joins_fractions; /* 23 5/8 */
    bool joins_units;     /* width (cm) */
    uint32_t *cells;      /* offsets into text, of all records so far */
    size_t cell_count, cell_capacity;
    bool ends_cell[256];
    struct csv_parser parser;
};

struct record {
    size_t offset; /* where it begins in the text */
    unsigned line;
    size_t first; /* in splitter.cells */
    int count;
    int filled;     /* count, less the empty cells at the end */
    bool hashed;    /* begins with a # that may be part of a name */
    bool is_remark; /* in a sample: the words of a comment line */
};

void splitter_start(struct splitter *splitter, const char *file, char *text, char delimiter);
void splitter_free(struct splitter *splitter);
bool splitter_at_comment(const struct splitter *splitter);
void splitter_skip_line(struct splitter *splitter);
bool table_split_record(struct splitter *splitter, struct record *record, struct error *error);

static inline char *record_cell(const struct splitter *splitter, const struct record *record, int i)
{
    return splitter->text + splitter->cells[record->first + (size_t)i];
}

/* Whether a hashed record is a comment, in a table of so many columns. */
bool table_hashed_is_comment(const struct splitter *splitter, const struct record *record,
                             int columns);

/* The comments among the rows: where the text after each # begins. */
struct comments {
    struct comment {
        uint32_t offset;
        unsigned line;
    } * at;
    size_t count, capacity;
};

/* Notes the comment at which the splitter stands, and skips it. */
void table_pass_comment(struct splitter *splitter, struct comments *comments);

/* For a table of `named` columns that still has all of them. */
void table_warn_of_hidden_rows(const struct table *table, const struct comments *comments,
                               int named);

/* The first records of a text, split on trial in a copy. */
struct sample {
    struct splitter splitter;
    struct record *records;
    int count;
    size_t capacity;
    int usual_count; /* of cells in a record */
    bool broken;     /* it ends early, at the fault in `error` */
    struct error error;
};

void sample_take(struct sample *sample, const struct table *table, char delimiter);
void sample_free(struct sample *sample);
int sample_numbers(const struct sample *sample, const struct record *record);

/* Whether the record begins or ends with a role's name, as "q 1 2 3" does. */
bool sample_has_role_at_edge(const struct sample *sample, const struct record *record,
                             const struct table *table);

/* How many of the form's roles the record names, or with `required` how many of those. */
int sample_roles(const struct sample *sample, const struct record *record,
                 const struct table *table, bool required);

/* Blanks out Excel's sep= line and obeys it; otherwise tries each delimiter. */
char table_detect_delimiter(struct table *table);

/* Where the header is (NULL for none), and where the rows begin (NULL if there are none). */
struct layout {
    const struct record *header, *first_row;
};
bool table_find_layout(const struct sample *sample, const struct table *table,
                       struct layout *layout, struct error *error);

/* A title in lower case with _ for anything but letters and digits. The caller frees it. */
char *table_plain_name(const char *title, bool keep_units);

/* 0 if the title does not name the role; otherwise higher for a closer match. */
int table_role_match(const struct table *table, int role, const char *title);

/* 2 if the title is the name, 1 if it is the name with a unit, else 0. */
int table_title_match(const char *title, const char *name);

/* The column whose title matches best, or -1. */
int table_find_title(const struct table *table, const char *name);

/* Appends the nearest column name to an error, or else the columns that there are. */
void table_hint_column(const struct table *table, const char *name, struct error *error);

bool is_missing_value(const char *text);

/* Whether it is a number or a date. */
bool is_figure(const char *text);

bool table_bind_roles(struct table *table, struct error *error);

/* As the first of %.15g, %.16g and %.17g that reads back the same, for a finite value. */
int number_write_shortest(double value, char text[NUMBER_TEXT_SIZE]);

#endif
