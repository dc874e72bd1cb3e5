/* uta against the models that its cases were drawn from, plain programmes, and enumeration. */
#include "../unit.h"
#include "cases.h"
#include "core/log.h"
#include "core/memory.h"
#include "lp/lp.h"
#include "value/model.h"

#define MOST_PARTS (MOST_CRITERIA * MOST_SEGMENTS)
#define NEAR 1e-7

/* The textbook programme: the rises, then two errors for each alternative, then the margin. */
struct plain {
    const struct story *story;
    struct lp *lp;
    int parts, margin;
};

static struct plain plain_start(const struct story *story, bool has_errors)
{
    struct plain plain = {story, lp_new(LP_MINIMISE), story->criteria * story->segments};
    struct lp_entry ones[MOST_PARTS];

    for (int k = 0; k < plain.parts; k++)
        ones[k] = (struct lp_entry){lp_add_column(plain.lp, 0, 0, INFINITY, NULL, 0), 1};
    lp_add_row(plain.lp, 1, 1, ones, plain.parts);
    for (int e = 0; e < 2 * story->alternatives; e++)
        lp_add_column(plain.lp, 1, 0,
                      has_errors && (e % 2 == 0 || story->method != UTA_CLASSIC) ? INFINITY : 0,
                      NULL, 0);
    plain.margin = lp_add_column(plain.lp, 0, 0, 0, NULL, 0);
    return plain;
}

static double share_of(const struct story *story, int a, int part)
{
    return a < 0 ? 0
                 : filled(story, story->impacts[a][part / story->segments], part % story->segments);
}

static void plain_state(struct plain *plain, int a, int b, bool is_tie)
{
    struct lp_entry row[MOST_PARTS + 5];
    int count = 0;

    for (int k = 0; k < plain->parts; k++)
        row[count++] =
            (struct lp_entry){k, share_of(plain->story, a, k) - share_of(plain->story, b, k)};
    for (int e = 0; e < 4; e++)
        row[count++] =
            (struct lp_entry){plain->parts + 2 * (e < 2 ? a : b) + e % 2, e % 3 ? -1 : 1};
    row[count++] = (struct lp_entry){plain->margin, is_tie ? 0 : -1};
    lp_add_row(plain->lp, 0, is_tie ? 0 : INFINITY, row, count);
}

/* Every pair of a ranking, not only neighbours. */
static struct plain plain_ranking(const struct story *story, int who, double delta, bool has_errors)
{
    struct plain plain = plain_start(story, has_errors);

    for (int a = 0; a < story->ranked; a++)
        for (int b = 0; b < story->ranked; b++)
            if (a != b && story->ranks[who][a] <= story->ranks[who][b])
                plain_state(&plain, a, b, story->ranks[who][a] == story->ranks[who][b]);
    lp_set_column_bounds(plain.lp, plain.margin, delta, delta);
    return plain;
}

/* The least of value(a) - value(b); -1 is nothing. */
static double plain_least(struct plain *plain, int a, int b)
{
    for (int k = 0; k < lp_columns(plain->lp); k++)
        lp_set_cost(plain->lp, k,
                    k < plain->parts ? share_of(plain->story, a, k) - share_of(plain->story, b, k)
                                     : 0);
    return lp_solve(plain->lp, LP_PRIMAL) == LP_OPTIMAL ? lp_objective(plain->lp) : NAN;
}

/* What turns one of the run's values into a share of the whole range. */
static double to_share(const struct run *run)
{
    return run->problem.unit / (run->problem.method == UTA_WEIGHTS ? 100 : 1);
}

static void hidden_models_are_recovered(void)
{
    for (int seed = 0; seed < case_count(450); seed++) {
        struct story story = draw_story(seed);
        struct uta_options options = options_for(&story, "hidden");
        struct plain plain = plain_ranking(&story, 0, 0, false);
        struct run run;

        options.select = seed / 3 % 3;
        bool ok = CHECK(run_story(&story, options, &run));
        for (int a = 0; ok && a < story.alternatives; a++) {
            const struct uta_model *model = run.solution.models;
            double low = model->value_ranges[a].low * to_share(&run);
            double high = model->value_ranges[a].high * to_share(&run);

            CHECK(model->is_exact && model->error == 0);
            CHECK(low - NEAR <= hidden_value(&story, a) && hidden_value(&story, a) <= high + NEAR);
            CHECK_NEAR(low, plain_least(&plain, a, -1), NEAR);
            CHECK_NEAR(high, -plain_least(&plain, -1, a), NEAR);
            for (int b = 0; a < story.ranked && b < story.ranked; b++)
                CHECK((story.ranks[0][a] < story.ranks[0][b]) ==
                      (model->ranks[a] < model->ranks[b]));
        }
        lp_free(plain.lp);
        end_run(&run);
    }
}

static void errors_and_their_ranges_match_a_plain_programme(void)
{
    for (int seed = 0; seed < case_count(300); seed++) {
        struct story story = draw_story(seed);
        struct uta_options options = options_for(&story, "whim");
        struct plain plain = plain_ranking(&story, 1, 0.02, true);
        struct lp_entry errors[2 * MOST_ALTERNATIVES];
        struct run run;

        options.delta = story.method == UTA_WEIGHTS ? 2 : 0.02;
        options.select = seed / 3 % 3;
        bool ok =
            CHECK(run_story(&story, options, &run)) &&
            CHECK(lp_solve(plain.lp, LP_PRIMAL) == LP_OPTIMAL) &&
            CHECK_NEAR(run.solution.models->error * to_share(&run), lp_objective(plain.lp), NEAR);
        for (int e = 0; e < 2 * story.alternatives; e++)
            errors[e] = (struct lp_entry){plain.parts + e, 1};
        lp_add_row(plain.lp, 0, fmax(0, lp_objective(plain.lp)), errors, 2 * story.alternatives);
        for (int a = 0; ok && !run.solution.models->is_exact && a < story.alternatives; a++)
            CHECK_NEAR(run.solution.models->value_ranges[a].low * to_share(&run),
                       plain_least(&plain, a, -1), 10 * NEAR);
        lp_free(plain.lp);
        end_run(&run);
    }
}

static void row_order_and_units_change_nothing(void)
{
    for (int seed = 0; seed < case_count(360); seed++) {
        struct story story = draw_story(seed), other = story;
        struct uta_options options = options_for(&story, seed / 9 % 2 ? "whim" : "hidden");
        struct run first, second;

        options.select = seed / 3 % 3;
        other.reversed = true;
        other.stretch = seed % 2 ? -0.3048 : 1609.344;
        bool ok = CHECK(run_story(&story, options, &first));
        ok &= CHECK(run_story(&other, options, &second));
        for (int a = 0; ok && a < story.alternatives; a++) {
            int b = story.alternatives - 1 - a;

            if (!CHECK_NEAR(first.solution.models->values[a], second.solution.models->values[b],
                            NEAR))
                printf("# seed %d\n", seed);
            CHECK_NEAR(first.solution.models->value_ranges[a].high,
                       second.solution.models->value_ranges[b].high, NEAR);
        }
        end_run(&first);
        end_run(&second);
    }
}

static void necessary_is_right_transitive_and_never_sampled_against(void)
{
    for (int seed = 0; seed < case_count(90); seed++) {
        struct story story = draw_story(seed);
        struct uta_options options = options_for(&story, "hidden");
        struct plain plain = plain_ranking(&story, 0, 0, false);
        struct run run;
        int n = story.alternatives;

        options.wants.relations = options.wants.acceptability = true;
        bool ok = CHECK(run_story(&story, options, &run));
        for (int pair = 0; ok && pair < n * n; pair++) {
            const struct uta_model *model = run.solution.models;
            int a = pair / n, b = pair % n, lead = 0;

            CHECK(model->necessary[pair] == (plain_least(&plain, a, b) > -NEAR));
            for (int c = 0; model->necessary[pair] && c < n; c++) {
                CHECK(!model->necessary[b * n + c] || model->necessary[a * n + c]);
                lead += model->rank_counts[a * n + c] - model->rank_counts[b * n + c];
                CHECK(lead >= 0);
            }
        }
        lp_free(plain.lp);
        end_run(&run);
    }
}

static bool fits_without(const struct story *story, const struct uta_stakeholder *who, unsigned set)
{
    struct plain plain = plain_start(story, false);

    for (int s = 0; s < who->statement_count; s++)
        if (!(set >> s & 1))
            plain_state(&plain, who->statements[s].a, who->statements[s].b,
                        who->statements[s].relation == UTA_TIED);
    lp_set_column_bounds(plain.lp, plain.margin, 0, 1);
    lp_set_cost(plain.lp, plain.margin, -1);
    bool fits = lp_solve(plain.lp, LP_PRIMAL) == LP_OPTIMAL && lp_objective(plain.lp) < -NEAR;
    lp_free(plain.lp);
    return fits;
}

static void conflicts_suffice_and_no_fewer_do(void)
{
    for (int seed = 0; seed < case_count(150); seed++) {
        struct story story = draw_story(seed);
        struct uta_options options = options_for(&story, "whim");
        struct run run;
        unsigned proposed = 0;

        story.ranked = story.ranked > 10 ? 10 : story.ranked;
        options.wants.conflicts = true;
        if (CHECK(run_story(&story, options, &run))) {
            const struct uta_model *model = run.solution.models;

            for (int i = 0; i < model->conflict_count; i++)
                proposed |= 1u << model->conflicts[i].statement;
            CHECK(model->conflicts_are_fewest && model->is_exact == (proposed == 0));
            CHECK(fits_without(&story, run.problem.stakeholders, proposed));
            for (unsigned set = 0; set < 1u << (story.ranked - 1); set++)
                if (__builtin_popcount(set) == model->conflict_count - 1)
                    CHECK(!fits_without(&story, run.problem.stakeholders, set));
        }
        end_run(&run);
    }
}

/* The least that any stakeholder's model puts it above neutral, with one impact replaced. */
static double surplus_with(struct story story, const struct run *run, int a, int j, double impact)
{
    double least = INFINITY;

    story.impacts[a][j] = impact;
    for (int s = 0; s < 2; s++) {
        double sum = 0;

        for (int k = 0; k < run->problem.part_count; k++)
            sum +=
                run->solution.models[s].parts[k] *
                (share_of(&story, a, k) -
                 (story.method == UTA_WEIGHTS ? 0 : filled(&story, TOP / 2.0, k % story.segments)));
        least = fmin(least, sum);
    }
    return least;
}

static void improvements_suffice_and_no_smaller_do(void)
{
    for (int seed = 0; seed < case_count(200); seed++) {
        struct story story = draw_story(seed);
        struct uta_options options = options_for(&story, "hidden,whim");
        struct run run;

        options.wants = (struct uta_wants){.improve = true};
        bool ok = CHECK(run_story(&story, options, &run));
        for (int cell = 0; ok && cell < story.criteria * story.alternatives; cell++) {
            int j = cell / story.alternatives, a = cell % story.alternatives;
            double target = run.solution.targets[cell];

            if (isnan(target))
                CHECK(surplus_with(story, &run, a, j, TOP) < NEAR);
            else
                CHECK(target <= TOP && surplus_with(story, &run, a, j, target) > 0);
            if (!isnan(target) && target != story.impacts[a][j])
                CHECK(surplus_with(story, &run, a, j, target - 1e-3) < 1e-9);
        }
        end_run(&run);
    }
}

static void classes_from_a_hidden_model_are_reproduced(void)
{
    for (int seed = 0; seed < case_count(180); seed++) {
        struct story story = draw_story(seed);
        struct uta_options options = options_for(&story, NULL);
        struct run run;
        bool has_two = false;

        for (int a = 0; a < story.ranked; a++) {
            story.ranks[0][a] = ceil(story.ranks[0][a] / 3);
            story.ranks[1][a] = fmod(story.ranks[1][a], 3) + 3 * (a == 0);
            has_two |= story.ranks[0][a] > 1;
        }
        if (!has_two)
            continue;
        options.class_columns = "hidden,whim";
        options.select = seed / 3 % 3;
        options.wants.conflicts = true;
        bool ok = CHECK(run_story(&story, options, &run)) && CHECK(run.solution.models->is_exact);
        for (int pair = 0; ok && pair < story.ranked * story.ranked; pair++) {
            int a = pair / story.ranked, b = pair % story.ranked;

            CHECK(story.ranks[0][a] >= story.ranks[0][b] ||
                  run.solution.models->ranks[a] < run.solution.models->ranks[b]);
        }
        end_run(&run);
    }
}

static void the_check_refuses_a_spoilt_answer(void)
{
    struct story story = draw_story(3);
    struct error error;
    struct run run;

    if (CHECK(run_story(&story, options_for(&story, "hidden"), &run))) {
        struct uta_model *model = run.solution.models;
        double *figures[] = {model->parts, model->values, &model->value_ranges->low,
                             &model->weight_ranges->low, &model->delta};

        for (size_t i = 0; i < COUNT_OF(figures); i++) {
            *figures[i] += 1.5;
            CHECK(!uta_check(&run.solution, &error));
            *figures[i] -= 1.5;
            CHECK(uta_check(&run.solution, &error));
        }
    }
    end_run(&run);
}

int main(void)
{
    log_start("test", LOG_QUIET);
    RUN(hidden_models_are_recovered);
    RUN(errors_and_their_ranges_match_a_plain_programme);
    RUN(row_order_and_units_change_nothing);
    RUN(necessary_is_right_transitive_and_never_sampled_against);
    RUN(conflicts_suffice_and_no_fewer_do);
    RUN(improvements_suffice_and_no_smaller_do);
    RUN(classes_from_a_hidden_model_are_reproduced);
    RUN(the_check_refuses_a_spoilt_answer);
    return finish();
}
