/* What uta and macbeth share: the table of criteria, and the names of levels. */
#ifndef VALUE_LEVELS_H
#define VALUE_LEVELS_H

#include "table/table.h"

enum value_criteria_role {
    CRITERIA_NAME,
    CRITERIA_DIRECTION,
    CRITERIA_SEGMENTS,
    CRITERIA_BREAKPOINTS,
    CRITERIA_WORST,
    CRITERIA_NEUTRAL,
    CRITERIA_BEST,
    CRITERIA_MIN_WEIGHT,
    CRITERIA_MAX_WEIGHT,
    CRITERIA_ROLES
};

extern const struct table_form value_criteria_form;

/* What macbeth calls a criterion that nothing names. */
#define MACBETH_NAMELESS "scale"

/* A level, twice; or the two that "N3/N2" lies halfway between. False if it is neither. */
bool value_find_level(const struct names *levels, const char *text, int ends[2]);

/* Appends the nearest of the names to an error, or else the first few. */
void value_hint(const struct names *names, const char *typed, struct error *error);

/* A slip of the hand makes a new name: warns of those that differ only in case or in how a number
 * is spelt. */
void value_warn_of_twins(const struct names *names);

#endif
