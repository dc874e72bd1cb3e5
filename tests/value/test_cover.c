/* The search for covers against enumeration, with the elements spread over several words. */
#include "../unit.h"
#include "cases.h"
#include "core/log.h"
#include "core/memory.h"
#include "value/cover.h"

#define USED 10
#define SPREAD 19
#define SETS 14

static bool meets_all(unsigned cover, const unsigned *sets)
{
    for (int i = 0; i < SETS; i++)
        if (!(cover & sets[i]))
            return false;
    return true;
}

static void covers_are_found_just_where_they_exist(void)
{
    for (int seed = 0; seed < case_count(300); seed++) {
        struct random random = random_start((uint64_t)seed, 3);
        struct value_family family = {.elements = USED * SPREAD, .work_left = INT64_MAX};
        unsigned sets[SETS] = {0}, found = 0;
        bool chosen[USED * SPREAD];
        int fewest = USED;

        for (int i = 0; i < SETS; i++) {
            int members[USED], size = (int)random_between(&random, 1 + seed % 5, USED);

            for (int k = 0; k < size; k++) {
                members[k] = SPREAD * (int)random_below(&random, USED);
                sets[i] |= 1u << members[k] / SPREAD;
            }
            value_family_add(&family, members, size);
        }
        for (unsigned cover = 0; cover < 1u << USED; cover++)
            if (__builtin_popcount(cover) < fewest && meets_all(cover, sets))
                fewest = __builtin_popcount(cover);
        CHECK(!value_cover(&family, fewest - 1, chosen) && value_cover(&family, fewest, chosen));
        for (int e = 0; e < USED * SPREAD; e++)
            found |= (unsigned)chosen[e] << e / SPREAD;
        CHECK(__builtin_popcount(found) == fewest && meets_all(found, sets));
        free(family.bits);
    }
}

int main(void)
{
    log_start("test", LOG_QUIET);
    RUN(covers_are_found_just_where_they_exist);
    return finish();
}
