/* sequence-grades against every order of the grades. */
#include "../tables.h"
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "mill/grades.h"
#include "permute.h"

#define GRADES 24
#define PERIODS 3

struct instance {
    int grades[PERIODS][GRADES], counts[PERIODS], first;
    int costs[GRADES][GRADES];
};

static void draw(struct instance *mill, struct random *random, int grades, bool steps)
{
    *mill = (struct instance){.first = (int)random_below(random, grades + 1) - 1};
    for (int from = 0; from < grades; from++) {
        for (int to = 0; to < grades; to++)
            if (from != to)
                mill->costs[from][to] = steps ? abs(from - to) : (int)random_below(random, 20);
        for (int period = 0; period < PERIODS; period++)
            if (random_below(random, 5) < (grades > 10 ? 4 : 3))
                mill->grades[period][mill->counts[period]++] = from;
    }
}

static int brute_force(struct instance *mill, int period, int last)
{
    int best = INT_MAX;

    if (period == PERIODS)
        return 0;
    do {
        int cost = 0, at = last;

        for (int i = 0; i < mill->counts[period]; at = mill->grades[period][i++])
            cost += at < 0 ? 0 : mill->costs[at][mill->grades[period][i]];
        cost += brute_force(mill, period + 1, at);
        best = cost < best ? cost : best;
    } while (next_permutation(mill->grades[period], mill->counts[period]));
    return best;
}

static struct grade_sequence sequence_it(const struct instance *mill, int grades, bool steps)
{
    struct buffer text = {0};
    struct grade_problem problem;
    struct grade_sequence sequence = {0};
    struct error error;
    char first[NUMBER_TEXT_SIZE];

    buffer_add_text(&text, "period,grade\n");
    for (int period = 0; period < PERIODS; period++)
        for (int i = 0; i < mill->counts[period]; i++)
            buffer_printf(&text, "%d,%d\n", period + 1, 100 + mill->grades[period][i]);
    struct table plan = table_of(&text, &mill_stream_form);
    buffer_add_text(&text, "from,to,cost\n");
    for (int i = 0; i < grades * grades; i++)
        buffer_printf(&text, "%d,%d,%d\n", 100 + i / grades, 100 + i % grades,
                      mill->costs[i / grades][i % grades]);
    struct table costs = table_of(&text, &mill_changeover_form);
    snprintf(first, sizeof first, "%d", 100 + mill->first);
    struct grade_options options = {mill->first < 0 ? NULL : first, steps ? NULL : &costs};
    if (CHECK(mill_grades_read(&plan, &options, &problem, &error))) {
        mill_grades_solve(&problem, &sequence);
        CHECK(mill_grades_check(&problem, &sequence, &error));
        if (problem.campaign_count > 1) {
            sequence.order[1] = sequence.order[0];
            CHECK(!mill_grades_check(&problem, &sequence, &error));
        }
    }
    free(sequence.order);
    mill_grade_problem_free(&problem);
    table_free(&plan);
    table_free(&costs);
    return sequence;
}

static void few_grades_match_brute_force(void)
{
    for (int seed = 0; seed < case_count(200); seed++) {
        struct random random = random_start(seed, 0);
        struct instance mill;

        draw(&mill, &random, 5, seed % 2);
        struct grade_sequence sequence = sequence_it(&mill, 5, seed % 2);
        CHECK(sequence.optimal && sequence.cost == brute_force(&mill, 0, mill.first));
    }
}

/* On a line, each period is swept from one extreme to the other. */
static int best_sweeps(const struct instance *mill)
{
    int best = INT_MAX;

    for (int rising = 0; rising < 1 << PERIODS; rising++) {
        int cost = 0, at = mill->first;

        for (int period = 0; period < PERIODS; period++) {
            int low = mill->grades[period][0];
            int high = mill->grades[period][mill->counts[period] - 1];
            bool rises = rising >> period & 1;

            cost += high - low + (at < 0 ? 0 : abs(at - (rises ? low : high)));
            at = rises ? high : low;
        }
        best = cost < best ? cost : best;
    }
    return best;
}

static void many_grades_rise_and_fall(void)
{
    for (int seed = 0; seed < case_count(6); seed++) {
        struct random random = random_start(seed, 1);
        struct instance mill;

        draw(&mill, &random, GRADES, true);
        struct grade_sequence by_step = sequence_it(&mill, GRADES, true);
        struct grade_sequence by_table = sequence_it(&mill, GRADES, false);
        CHECK(by_step.optimal && by_step.cost == best_sweeps(&mill));
        CHECK(!by_table.optimal && by_table.cost == by_step.cost);
    }
}

int main(void)
{
    RUN(few_grades_match_brute_force);
    RUN(many_grades_rise_and_fall);
    return finish();
}
