/* "Did you mean": offer each candidate, then append the nearest to an error. */
#ifndef CORE_HINT_H
#define CORE_HINT_H

#include "core/error.h"
#include "core/names.h"

#define HINT_LENGTH 64

struct hint {
    const char *typed;
    char nearest[HINT_LENGTH]; /* empty while no candidate is near enough */
    int distance;
};

struct hint hint_for(const char *typed);
void hint_offer(struct hint *hint, const char *candidate);

/* Appends `; did you mean PREFIXnearest?`, and says whether there was a nearest. */
bool hint_append(const struct hint *hint, const char *prefix, struct error *error);

/* All three steps, with these names as the candidates. */
bool hint_from_names(const char *typed, const struct names *names, struct error *error);

#endif
