/* The steps of blcp_read. Each input form fills a draft, from which the problem is built. */
#ifndef BLCP_READ_H
#define BLCP_READ_H

#include "blcp/blcp.h"

#define MAX_VARIABLES 100000000

/* Products of three such figures still fit a double. A bound beyond it is infinite. */
#define MAX_FIGURE 1e100

/* The roles of blcp_form. */
enum {
    INPUT_I,
    INPUT_J,
    INPUT_VALUE,
    INPUT_VECTORS
};

/* The order of the vectors, in the forms' roles too. */
enum {
    VECTOR_Q,
    VECTOR_LOWER,
    VECTOR_UPPER,
    VECTOR_COUNT
};

/* A triplet that belongs to a vector has this for its column. The macro is its own inverse. */
#define VECTOR_COLUMN(vector) (-1 - (vector))

struct blcp_draft {
    const struct blcp_options *options;
    int n;
    struct sparse_triplet *entries;
    size_t count, capacity;
    int mirror;                    /* the sign with which entries are mirrored, or 0 */
    double *vectors[VECTOR_COUNT]; /* NULL, or NAN for a variable, where not given */
    size_t lengths[VECTOR_COUNT];
    int last_row; /* of the triplets, from 1 */
};

void blcp_draft_free(struct blcp_draft *draft);

/* The vector, with room for so many variables. */
double *blcp_draft_vector(struct blcp_draft *draft, int vector, size_t length);

/* An entry of M or of a vector; n grows to hold it. */
void blcp_draft_add(struct blcp_draft *draft, struct sparse_triplet triplet);

/* The figure as given, or else its default. */
double blcp_draft_figure(const struct blcp_draft *draft, int vector, int variable);

/* The first variable whose bounds hold no number, or -1. */
int blcp_draft_empty_box(const struct blcp_draft *draft);

/* Completes an error that so far says where that variable's bounds stand. */
void blcp_explain_empty_box(const struct blcp_draft *draft, int variable, struct error *error);

/* The vector that a word names, or -1. */
int blcp_vector_named(const char *word, size_t length);

/* Whether the word is an infinity, with or without a sign. */
bool blcp_read_infinity(const char *word, size_t length, double *value);

/* A cell of q, or of a bound, which may be infinite, or missing and then NAN. */
bool blcp_read_figure(const struct table *table, int row, int column, int vector, double *value,
                      struct error *error);

/* The highest index that so many triplets may use. */
int blcp_index_limit(const struct blcp_options *options, size_t triplets);

bool blcp_is_market(const struct source *source);
bool blcp_read_market(const struct source *source, struct blcp_draft *draft, struct error *error);

/* The fast road for long files of plain triplets. It refuses anything else, sound or not, and then
 * leaves the draft as it was: the table reader reads the file, or says what is wrong. */
bool blcp_scan_triplets(const struct source *source, const struct table_settings *settings,
                        int64_t threads, struct blcp_draft *draft);

bool blcp_is_dense(const struct table *table);
bool blcp_read_triplets(const struct table *table, struct blcp_draft *draft, struct error *error);
bool blcp_read_dense(const struct table *table, struct blcp_draft *draft,
                     struct blcp_labels *labels, struct error *error);

/* The vectors in a table's roles from `first_role` on. Variable i stands in rows[i]. */
bool blcp_read_vector_columns(const struct table *table, int first_role, const int *rows,
                              struct blcp_draft *draft, struct error *error);

/* The tables of --vectors and --start. */
bool blcp_read_vectors(struct blcp_draft *draft, struct blcp_labels *labels, struct error *error);
bool blcp_read_start(const struct table *table, struct blcp_problem *problem, struct error *error);

#endif
