#ifndef MILL_PLAN_PACK_H
#define MILL_PLAN_PACK_H

#include "mill/plan_model.h"

enum packing {
    PACK_TIDY, /* a period's last gap starts no further grade: a lone roll is nearly all trim */
    PACK_TIGHT
};

struct pack_request {
    const int64_t *stock, *totals; /* by lot; the totals include the stock */
    const double *room;            /* tonnes by period */
    enum packing packing;
};

/* Whole rolls, each as late as there is room. Returns the tonnes that found none; they are added
 * to period 1. The draft is measured. */
double mill_pack_backwards(const struct plan_model *model, const struct pack_request *request,
                           struct draft *draft);

#endif
