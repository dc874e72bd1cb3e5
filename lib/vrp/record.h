#ifndef VRP_RECORD_H
#define VRP_RECORD_H

#include "vrp/piece.h"

/* The best plan so far, and how it came about. */
struct vrp_record {
    const struct vrp_model *model;
    struct vrp_routes routes;
    struct vrp_score score;
    int64_t iterations;
    struct vrp_trace *trace; /* or NULL */
};

/* Keeps the routes if they are within every limit and better than the record. */
bool vrp_record_offer(struct vrp_record *record, const struct vrp_routes *routes,
                      const char *phase);

#endif
