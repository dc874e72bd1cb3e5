#include "value/levels.h"

#include "core/hint.h"
#include "core/log.h"

#include <strings.h>

#define NAMES_LISTED 8

static const struct role criteria_roles[CRITERIA_ROLES] = {
    {"criterion", "criteria name attribute", ROLE_REQUIRED},
    {"direction", "sense goal"},
    {"segments", NULL, ROLE_NUMBER},
    {"breakpoints", NULL, ROLE_NUMBER},
    {"worst", NULL, ROLE_NUMBER},
    {"neutral", NULL, ROLE_NUMBER},
    {"best", "good", ROLE_NUMBER},
    {"min_weight", NULL, ROLE_NUMBER},
    {"max_weight", NULL, ROLE_NUMBER},
};

const struct table_form value_criteria_form = {criteria_roles, CRITERIA_ROLES};

bool value_find_level(const struct names *levels, const char *text, int ends[2])
{
    struct names halves = {0};

    ends[0] = ends[1] = names_find(levels, text);
    if (ends[0] >= 0)
        return true;
    names_add_list(&halves, text, "/");
    for (int i = 0; halves.count == 2 && i < 2; i++)
        ends[i] = names_find(levels, halves.at[i]);
    names_free(&halves);
    return ends[0] >= 0 && ends[1] >= 0;
}

void value_hint(const struct names *names, const char *typed, struct error *error)
{
    if (hint_from_names(typed, names, error))
        return;
    for (int i = 0; i < names->count && i < NAMES_LISTED; i++)
        error_append(error, "%s%.40s", i ? ", " : "; there are ", names->at[i]);
    if (names->count > NAMES_LISTED)
        error_append(error, ", ...");
}

static bool look_alike(const char *a, const char *b)
{
    double x, y;

    return strcasecmp(a, b) == 0 || (number_read(a, MARK_POINT, &x) == NUMBER_OK &&
                                     number_read(b, MARK_POINT, &y) == NUMBER_OK && x == y);
}

void value_warn_of_twins(const struct names *names)
{
    for (int i = 0; i < names->count; i++)
        for (int j = 0; j < i; j++)
            if (look_alike(names->at[i], names->at[j]))
                log_warning("\"%.60s\" and \"%.60s\" count as different", names->at[j],
                            names->at[i]);
}
