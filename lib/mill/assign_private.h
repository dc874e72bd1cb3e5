/* What the parts of assign-orders share. */
#ifndef MILL_ASSIGN_PRIVATE_H
#define MILL_ASSIGN_PRIVATE_H

#include "mill/assign.h"

/* The accounts and shares that the stream's own columns tell of. */
bool mill_accounts_from_stream(struct assign_problem *problem, struct error *error);

/* Replaces the accounts by the lines of a book, and gives those the shares. */
bool mill_accounts_from_book(struct assign_problem *problem, const struct assign_options *options,
                             struct error *error);

/* The product of this width in the pattern's grade and diameter. */
int mill_product_of_pattern(struct assign_problem *problem, int pattern, struct fraction width);

/* Gives each account its class. */
bool mill_classify_codes(struct assign_problem *problem, const struct assign_options *options,
                         struct error *error);

/* 0 for stock and the defect. */
int mill_class_of_taker(const struct assign_problem *problem, int taker);
bool mill_classes_clash(const struct assign_problem *problem, int a, int b);

/* Distinct classes other than 0. A zeroed set is empty. */
struct class_set {
    int *at, count;
    size_t capacity;
};

/* Returns the class's place in the set, or -1 for class 0. */
int mill_class_set_add(struct class_set *set, int class);
bool mill_class_sets_clash(const struct assign_problem *problem, const struct class_set *a,
                           const struct class_set *b);

/* One group's work. Rolls move freely among the blocks of a zone, and never between zones. */
struct block {
    int pattern, zone;
    int64_t runs;
};

struct roll_claim {
    int account, zone;
    struct fraction width;
    int64_t rolls;
};

struct deal {
    struct block *blocks;
    struct roll_claim *claims;
    int block_count, claim_count;
    size_t block_capacity, claim_capacity;
};

/* Appends the jobs. In each zone the claims on a width must be just what the blocks yield. */
void mill_deal_jobs(const struct assign_problem *problem, const struct deal *deal,
                    struct assignment *assignment);

/* Splits the blocks and claims of a deal with one zone into zones of compatible codes. */
bool mill_separate_codes(const struct assign_problem *problem, struct deal *deal,
                         struct error *error);

#endif
