/* The fewest statements to withdraw so that the rest agree. */
#ifndef VALUE_WITHDRAW_H
#define VALUE_WITHDRAW_H

#include "lp/lp.h"

/* A programme that minimises how far the statements are missed, so that they agree at 0. */
struct value_dispute {
    struct lp *lp;
    const int *owners;    /* per row: its statement, or -1 */
    const double *bounds; /* per row with an owner: the least that it may be */
    int count;            /* of statements */
    int64_t size;         /* what one pivot costs: about the number of coefficients */
};

enum value_withdrawal {
    VALUE_FEWEST,
    VALUE_IRREDUCIBLE, /* none of them can be spared, but the search ran out of work */
    VALUE_UNSOLVED
};

/* Sets a flag for each statement to withdraw. */
enum value_withdrawal value_withdraw(const struct value_dispute *dispute, bool *withdrawn);

#endif
