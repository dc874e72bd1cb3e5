/* A VRPLIB file while it is read. */
#ifndef VRP_VRPLIB_H
#define VRP_VRPLIB_H

#include "vrp/read.h"

/* What may be given once for all vehicles, or in a section for each. */
enum vrplib_trait {
    VRPLIB_CAPACITY,
    VRPLIB_FIXED_COST,
    VRPLIB_DISTANCE_COST,
    VRPLIB_MAX_DURATION,
    VRPLIB_DEPOT,
    VRPLIB_TRAITS
};

/* Which cells of each row an EDGE_WEIGHT_SECTION lists. */
struct vrplib_layout {
    const char *name;
    bool below, diagonal, above;
};

struct vrplib {
    struct scan scan;
    struct vrp_problem *problem;
    size_t text_length;
    struct names seen;    /* keywords */
    struct scan depot_at; /* the VEHICLES_DEPOT_SECTION, for messages */
    unsigned dimension_line;
    int vehicles; /* 0 where the file sets no limit */
    bool is_tour, is_explicit, has_depth, has_coordinates;
    const struct vrplib_layout *layout;
    double service;
    double common[VRPLIB_TRAITS], *each[VRPLIB_TRAITS];
};

/* Reads the section whose keyword was the last word. */
bool vrplib_read_section(struct vrplib *file, const char *keyword);

/* The trait that this keyword sets, with `suffix` after its name; or -1. */
int vrplib_trait_named(const char *keyword, const char *suffix);

#endif
