#include "core/hint.h"

#include "core/integer.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* More would delay the message. */
#define MOST_CANDIDATES 10000

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, substitutions and swaps of neighbours. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[HINT_LENGTH][HINT_LENGTH] = {{0}};

    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            int64_t best = i + j;

            if (i > 0 && j > 0)
                best = smaller(cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]),
                               1 + smaller(cost[i - 1][j], cost[i][j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (int)best;
        }
    }
    return cost[a_length][b_length];
}

struct hint hint_for(const char *typed)
{
    /* Beyond about one slip in three letters, a hint misleads more than it helps. */
    return (struct hint){.typed = typed, .distance = 2 + (int)strnlen(typed, HINT_LENGTH) / 4};
}

void hint_offer(struct hint *hint, const char *candidate)
{
    size_t typed_length = strlen(hint->typed), length = strlen(candidate);

    if (typed_length >= HINT_LENGTH || length >= HINT_LENGTH)
        return;
    int distance = edit_distance(hint->typed, (int)typed_length, candidate, (int)length);
    if (typed_length >= 3 && strncasecmp(hint->typed, candidate, typed_length) == 0)
        distance = (int)smaller(distance, 1);
    if (distance < hint->distance) {
        hint->distance = distance;
        memcpy(hint->nearest, candidate, length + 1);
    }
}

bool hint_append(const struct hint *hint, const char *prefix, struct error *error)
{
    if (hint->nearest[0])
        error_append(error, "; did you mean %s%s?", prefix, hint->nearest);
    return hint->nearest[0] != '\0';
}

bool hint_from_names(const char *typed, const struct names *names, struct error *error)
{
    struct hint hint = hint_for(typed);

    for (int i = 0; i < names->count && i < MOST_CANDIDATES; i++)
        hint_offer(&hint, names->at[i]);
    return hint_append(&hint, "", error);
}
