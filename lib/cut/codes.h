/* Codes that may not share a run. Rows fall into classes by which of those codes they carry. */
#ifndef CUT_CODES_H
#define CUT_CODES_H

#include "table/table.h"

/* What separates the codes in a cell. Their case does not matter. */
#define CODE_SEPARATORS ";,"

extern const struct table_form cut_incompatible_form;

struct code_pair {
    int first, second;
};

struct code_rules {
    struct names codes; /* those that some pair names */
    struct code_pair *pairs;
    int pair_count;
    struct names classes; /* a class is spelt as one character, 0 or 1, for each code */
};

/* With a NULL table nothing clashes. Free the rules whether or not this succeeds. */
bool cut_code_rules_read(const struct table *pairs, struct code_rules *rules, struct error *error);
void cut_code_rules_free(struct code_rules *rules);

/* The class of a `codes` cell. Class 0 clashes with nothing. */
int cut_code_class(struct code_rules *rules, const char *codes);

/* The first pair that keeps the classes apart, or NULL. A class may clash with itself. */
const struct code_pair *cut_code_clash(const struct code_rules *rules, int class_a, int class_b);

#endif
