/* macbeth against the definition of consistency, stated pair by pair without thresholds. */
#include "../tables.h"
#include "../unit.h"
#include "cases.h"
#include "core/log.h"
#include "core/memory.h"
#include "lp/lp.h"
#include "value/macbeth.h"

#define MOST_LEVELS 6
#define NEAR 1e-7

struct session {
    struct table table;
    struct macbeth_problem problem;
    struct macbeth_solution solution;
    bool is_consistent;
};

/* Judgements of levels at random distances; `slips` in 8 of them are replaced by any category. */
static bool start(int seed, int slips, struct session *session)
{
    struct random random = random_start((uint64_t)seed, 1);
    int count = (int)random_between(&random, 2, MOST_LEVELS - (slips > 0)),
        depths[MOST_LEVELS] = {0};
    struct buffer text = {0};
    struct error error = {0};

    *session = (struct session){0};
    buffer_add_text(&text, "better,worse,low,high\n");
    for (int i = 1; i < count; i++)
        depths[i] = depths[i - 1] + (int)random_below(&random, 7);
    for (int pair = 0; pair < count * count; pair++) {
        int i = pair / count, j = pair % count, low = (depths[j] - depths[i] + 2) / 3;

        if (j <= i || (j > i + 1 && random_below(&random, 6) == 0))
            continue;
        low = random_below(&random, 8) < slips ? (int)random_below(&random, 7) : low > 6 ? 6 : low;
        buffer_printf(&text, "L%d,L%d,%d,%d\n", i, j, low,
                      low + (low < 6 && random_below(&random, 5) == 0));
    }
    session->table = table_of(&text, &macbeth_form);
    bool ok =
        macbeth_read(&session->table, &(struct macbeth_options){0}, &session->problem, &error);
    session->is_consistent = ok && macbeth_solve(&session->problem, &session->solution, &error);
    return session->is_consistent ? macbeth_check(&session->solution, &error)
                                  : error.status == STATUS_NO_ANSWER;
}

static void end(struct session *session)
{
    macbeth_solution_free(&session->solution);
    macbeth_problem_free(&session->problem);
    table_free(&session->table);
}

/* Optimises one level, with the others fixed at `others` and no gap between categories; or with
 * `others` NULL finds the least top. Judgements in the set `without` are left out. */
static double optimum(const struct macbeth_criterion *criterion, unsigned without, int level,
                      double cost, const struct macbeth_level *others)
{
    struct lp *lp = lp_new(LP_MINIMISE);
    double gap = others ? 0 : 1;

    for (int i = 0; i < criterion->levels.count; i++)
        lp_add_column(lp, i == level ? cost : 0,
                      !others      ? 0
                      : i == level ? -INFINITY
                                   : others[i].basic,
                      others && i != level ? others[i].basic : INFINITY, NULL, 0);
    for (int p = 0; p < criterion->judgement_count; p++) {
        const struct macbeth_judgement *a = &criterion->judgements[p];

        if (without >> p & 1)
            continue;
        lp_add_row(lp, gap * a->low, a->high == 0 ? 0 : INFINITY,
                   (struct lp_entry[]){{a->better, 1}, {a->worse, -1}}, 2);
        for (int q = 0; q < criterion->judgement_count; q++) {
            const struct macbeth_judgement *b = &criterion->judgements[q];

            if (!(without >> q & 1) && a->low > b->high)
                lp_add_row(lp, gap * (a->low - b->high), INFINITY,
                           (struct lp_entry[]){
                               {a->better, 1}, {a->worse, -1}, {b->better, -1}, {b->worse, 1}},
                           4);
        }
    }
    enum lp_status status = lp_solve(lp, LP_PRIMAL);
    double result = status == LP_OPTIMAL     ? lp_value(lp, level)
                    : status == LP_UNBOUNDED ? -cost * INFINITY
                                             : NAN;
    lp_free(lp);
    return result;
}

static bool is_near(double got, double wanted)
{
    return got == wanted || fabs(got - wanted) < NEAR;
}

static void scales_and_their_room_match_the_definition(void)
{
    for (int seed = 0; seed < case_count(250); seed++) {
        struct session session;

        if (CHECK(start(seed, 0, &session)) && CHECK(session.is_consistent)) {
            const struct macbeth_criterion *criterion = session.problem.criteria;
            const struct macbeth_level *levels = session.solution.scales->levels;

            CHECK(is_near(levels[0].basic, optimum(criterion, 0, 0, 1, NULL)));
            for (int i = 0; i < criterion->levels.count; i++) {
                CHECK(is_near(levels[i].low, optimum(criterion, 0, i, 1, levels)));
                CHECK(is_near(levels[i].high, optimum(criterion, 0, i, -1, levels)));
            }
        }
        end(&session);
    }
}

static bool is_mended_by(const struct macbeth_criterion *criterion,
                         const struct macbeth_change *changes, int count)
{
    struct macbeth_criterion copy = *criterion;

    copy.judgements =
        duplicate(copy.judgements, (size_t)copy.judgement_count, sizeof *copy.judgements);
    for (int i = 0; i < count; i++) {
        struct macbeth_judgement *old = &copy.judgements[changes[i].judgement];
        int to = changes[i].category;

        *old = to < 0 ? (struct macbeth_judgement){old->worse, old->better, -to, -to}
                      : (struct macbeth_judgement){old->better, old->worse, to, to};
    }
    bool is_mended = !isnan(optimum(&copy, 0, 0, 1, NULL));
    free(copy.judgements);
    return is_mended;
}

static void check_repairs(const struct macbeth_criterion *criterion,
                          const struct macbeth_scale *scale)
{
    int singles = 0;

    for (int i = 0; i < scale->change_count; i += scale->repair_size)
        CHECK(is_mended_by(criterion, &scale->changes[i], scale->repair_size));
    for (unsigned set = 0; set < 1u << criterion->judgement_count; set++)
        if (__builtin_popcount(set) == scale->repair_size - 1)
            CHECK(isnan(optimum(criterion, set, 0, 1, NULL)));
    for (int k = 0; k < 6 * criterion->judgement_count; k++)
        singles += is_mended_by(criterion, &(struct macbeth_change){1, k / 6, 1 + k % 6}, 1);
    CHECK(singles == 0 || singles == scale->change_count);
}

static void repairs_suffice_and_no_fewer_do(void)
{
    int larger = 0;

    for (int seed = 0; seed < case_count(200); seed++) {
        struct session session;

        if (CHECK(start(seed, 4, &session)) && !session.is_consistent) {
            check_repairs(session.problem.criteria, session.solution.scales);
            larger += session.solution.scales->repair_size > 1;
        }
        end(&session);
    }
    CHECK(larger > 0);
}

static void the_check_refuses_a_spoilt_scale(void)
{
    struct session session;
    struct error error;

    if (CHECK(start(1, 0, &session))) {
        session.solution.scales->levels[0].basic = -1;
        CHECK(!macbeth_check(&session.solution, &error));
    }
    end(&session);
}

static void judgements_are_read_as_typed(void)
{
    static const struct {
        const char *text;
        int low, high;
    } typed[] = {{"Very Weak", 1, 1},
                 {"very-strong", 5, 5},
                 {"v. weak", 1, 1},
                 {"2-4", 2, 4},
                 {"very\u00A0weak", 1, 1},
                 {"very weak-very strong", 1, 5},
                 {"strong–weak", 2, 4},
                 {"no to weak", 0, 2},
                 {"positive", 1, 6},
                 {"3.00", 3, 3},
                 {"7", -1},
                 {"-2", -1},
                 {"2.5", -1},
                 {".5", -1},
                 {"weak-", -1},
                 {"very", -1},
                 {"", -1}};

    for (size_t i = 0; i < COUNT_OF(typed); i++) {
        int low = 0, high = 0;

        if (macbeth_parse_judgement(typed[i].text, &low, &high))
            CHECK(low == typed[i].low && high == typed[i].high);
        else
            CHECK(typed[i].low < 0);
    }
}

int main(void)
{
    log_start("test", LOG_QUIET);
    RUN(scales_and_their_room_match_the_definition);
    RUN(repairs_suffice_and_no_fewer_do);
    RUN(the_check_refuses_a_spoilt_scale);
    RUN(judgements_are_read_as_typed);
    return finish();
}
