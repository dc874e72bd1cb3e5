/* assign-orders keeps codes apart exactly when trying every deal can. */
#include "../tables.h"
#include "../unit.h"
#include "core/random.h"
#include "mill/assign.h"

#define WIDTHS 3
#define CODES 4
#define PATTERNS 3
#define POSITIONS 2

/* Code 0 clashes with none; the others clash as their numbers follow each other. */
static const char *const code_names[CODES] = {"", "P", "Q", "R"};

struct instance {
    int widths[PATTERNS][POSITIONS], runs[PATTERNS];
    int rolls[WIDTHS][CODES];
};

static bool clash(int a, int b)
{
    return a > 0 && b > 0 && (a == b + 1 || b == a + 1);
}

static struct table draw(struct instance *group, struct random *random)
{
    struct buffer text = {0};
    int row = 0;

    *group = (struct instance){0};
    buffer_add_text(&text, "pattern,runs,layout,width,cut,order,codes,due\n");
    for (int i = 0; i < PATTERNS; i++) {
        int *widths = group->widths[i];

        group->runs[i] = (int)random_between(random, 1, 3);
        for (int k = 0; k < POSITIONS; k++)
            widths[k] = (int)random_below(random, WIDTHS);
        for (int roll = 0; roll < POSITIONS * group->runs[i]; roll++) {
            int code = random_below(random, 9) ? (int)random_between(random, 1, CODES - 1) : 0;

            group->rolls[widths[roll % POSITIONS]][code]++;
            buffer_printf(&text, "%d,%d,%d+%d,%d,1,O%d,%s,%d\n", i + 1, group->runs[i],
                          10 + widths[0], 10 + widths[1], 10 + widths[roll % POSITIONS], row++,
                          code_names[code], (int)random_between(random, 1, 3));
        }
    }
    return table_of(&text, &mill_stream_form);
}

static bool can_deal(struct instance *group, int pattern, int run)
{
    bool can = false;

    if (pattern == PATTERNS)
        return true;
    if (run == group->runs[pattern])
        return can_deal(group, pattern + 1, 0);
    for (int pair = 0; pair < CODES * CODES && !can; pair++) {
        int *left = &group->rolls[group->widths[pattern][0]][pair / CODES];
        int *right = &group->rolls[group->widths[pattern][1]][pair % CODES];

        --*left;
        --*right;
        can = *left >= 0 && *right >= 0 && !clash(pair / CODES, pair % CODES) &&
              can_deal(group, pattern, run + 1);
        ++*left;
        ++*right;
    }
    return can;
}

static int code_of(const struct assign_problem *problem, int taker)
{
    const char *codes = problem->accounts[taker].codes;

    return *codes ? 1 + *codes - 'P' : 0;
}

static void codes_are_kept_apart_whenever_they_can_be(void)
{
    struct buffer text = {0};
    int refused = 0, groups = case_count(400);

    buffer_add_text(&text, "code,with\nP,Q\nQ,R\n");
    struct table rules = table_of(&text, &cut_incompatible_form);
    struct assign_options options = {NULL, &rules, INTEGER_NOT_GIVEN};
    for (int seed = 0; seed < groups; seed++) {
        struct random random = random_start(seed, 0);
        struct instance group;
        struct table table = draw(&group, &random);
        struct assign_problem problem;
        struct assignment dealt;
        struct error error;

        CHECK(mill_assign_read(&table, &options, &problem, &error));
        bool solved = mill_assign_solve(&problem, &dealt, &error);
        CHECK(solved == can_deal(&group, 0, 0));
        CHECK(solved ? mill_assign_check(&problem, &dealt, &error)
                     : error.status == STATUS_NO_ANSWER);
        for (size_t i = 0; solved && i < dealt.taker_count; i += POSITIONS)
            CHECK(
                !clash(code_of(&problem, dealt.takers[i]), code_of(&problem, dealt.takers[i + 1])));
        if (solved) {
            dealt.takers[0] = dealt.takers[1];
            CHECK(!mill_assign_check(&problem, &dealt, &error));
        }
        refused += !solved;
        mill_assignment_free(&dealt);
        mill_assign_problem_free(&problem);
        table_free(&table);
    }
    CHECK(refused > groups / 10 && refused < groups - groups / 10);
    table_free(&rules);
}

int main(void)
{
    RUN(codes_are_kept_apart_whenever_they_can_be);
    return finish();
}
