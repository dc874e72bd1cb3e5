/* sequence-cuts against every order of the patterns and of their rolls. */
#include "../tables.h"
#include "../unit.h"
#include "mill/knives_search.h"
#include "permute.h"

#define MAX_PATTERNS 10
#define MAX_ROLLS 4

/* The rolls on each side are sorted. A defect is a roll of width 3. */
struct layout {
    int widths[MAX_ROLLS + 1], count, defect;
};

struct instance {
    struct layout layouts[MAX_PATTERNS];
    int count, kerf;
};

static void draw(struct instance *group, struct random *random, int count, bool defects)
{
    *group = (struct instance){.count = count, .kerf = (int)random_below(random, 2)};
    for (struct layout *at = group->layouts; at < group->layouts + count; at++) {
        at->count = (int)random_between(random, 2, MAX_ROLLS);
        at->defect = defects ? (int)random_below(random, at->count) : -1;
        for (int i = 0; i < at->count; i++)
            at->widths[i] = i == at->defect ? 3 : (int)random_between(random, 2, 11);
    }
}

static int brute_force(struct instance *group, unsigned done, uint64_t knives)
{
    int best = done + 1 == 1u << group->count ? 0 : INT_MAX;

    for (int i = 0; i < group->count; i++) {
        const struct layout *at = &group->layouts[i];
        int order[] = {0, 1, 2, 3}, right = at->defect + 1;

        for (bool more = !(done >> i & 1); more;) {
            uint64_t own = 0;

            for (int k = 0, place = 0; k < at->count; k++)
                own |= (uint64_t)1 << (place += at->widths[order[k]] + group->kerf);
            int moves =
                __builtin_popcountll(own & ~knives) + brute_force(group, done | 1u << i, own);
            best = moves < best ? moves : best;
            more = next_permutation(order + right, at->count - right) ||
                   next_permutation(order, at->defect);
        }
    }
    return best;
}

static struct table table_of_group(const struct instance *group)
{
    struct buffer text = {0};

    buffer_add_text(&text, "pattern,runs,kerf,layout\n");
    for (int i = 0; i < group->count; i++) {
        const struct layout *at = &group->layouts[i];

        buffer_printf(&text, "%d,1,%d,", i + 1, group->kerf);
        for (int k = 0; k < at->count; k++)
            buffer_printf(&text, k == at->defect ? "[%d]%c" : "%d%c", at->widths[k],
                          k + 1 < at->count ? '+' : '\n');
    }
    return table_of(&text, &mill_stream_form);
}

static void small_groups_match_brute_force(void)
{
    for (int seed = 0; seed < case_count(120); seed++) {
        struct random random = random_start(seed, 0);
        struct instance group;
        struct knife_problem problem;
        struct knife_sequence sequence;
        struct error error;

        draw(&group, &random, 1 + seed % 4, seed % 3 == 0);
        struct table table = table_of_group(&group);
        CHECK(mill_knives_read(&table, &problem, &error));
        mill_knives_solve(&problem, &(struct budget){0}, &sequence);
        CHECK(mill_knives_check(&problem, &sequence, &error));
        CHECK(sequence.moves_after == brute_force(&group, 0, 0));
        CHECK(sequence.bound == sequence.moves_after);
        sequence.steps[0].widths[0]++;
        CHECK(!mill_knives_check(&problem, &sequence, &error));
        mill_knife_sequence_free(&sequence);
        mill_knife_problem_free(&problem);
        table_free(&table);
    }
}

static void annealing_comes_close_to_the_optimum(void)
{
    int64_t found = 0, best = 0;

    for (int seed = 0; seed < case_count(40); seed++) {
        struct random random = random_start(seed, 1);
        int order[MAX_PATTERNS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
        struct instance group;
        struct knife_problem problem;
        struct error error;

        draw(&group, &random, MAX_PATTERNS, seed % 4 == 0);
        struct table table = table_of_group(&group);
        CHECK(mill_knives_read(&table, &problem, &error));
        struct knife_tour tour = {problem.patterns, order, MAX_PATTERNS};
        mill_anneal_tour(&tour, 20000, &(struct budget){0}, &random);
        found += mill_tour_kept(&tour);
        CHECK(mill_solve_tour_exactly(&tour));
        best += mill_tour_kept(&tour);
        mill_knife_problem_free(&problem);
        table_free(&table);
    }
    if (!CHECK(found <= best && found >= 0.97 * best))
        printf("# kept %ld of %ld\n", (long)found, (long)best);
}

int main(void)
{
    RUN(small_groups_match_brute_force);
    RUN(annealing_comes_close_to_the_optimum);
    return finish();
}
