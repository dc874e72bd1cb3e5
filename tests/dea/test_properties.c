/* What must hold of every result, by the definitions and by programmes written out plainly. */
#include "../unit.h"
#include "cases.h"
#include "lp/lp.h"

static struct units units, changed;

static void check_same_scores(const struct run *before, const struct run *after, const int *origins)
{
    bool same = CHECK(before->solved && after->solved);

    for (int unit = 0; same && unit < changed.count; unit++) {
        const struct dea_score *a = &before->solution.scores[origins ? origins[unit] : unit];
        const struct dea_score *b = &after->solution.scores[unit];

        same = CHECK(agree(a->efficiency, b->efficiency, 1e-8)) && CHECK(a->status == b->status);
    }
    if (!same)
        describe(&changed, after);
}

static void compare_with_changed(struct dea_options options, const int *origins)
{
    struct run *before = run_units(&units, options, 1), *after = run_units(&changed, options, 1);

    check_same_scores(before, after, origins);
    run_free(before);
    run_free(after);
}

static struct random begin_case(uint64_t seed, int k, enum texture textures)
{
    struct random random = random_start(seed, (uint64_t)k);

    random_units(&random, (enum texture)(k % textures), (int)random_between(&random, 1, 60),
                 &units);
    changed = units;
    return random;
}

static void a_column_may_be_scaled_by_a_billion(void)
{
    for (int k = 0; k < case_count(240); k++) {
        struct random random = begin_case(1, k, TEXTURES);

        for (int i = 0; i < units.factors; i++) {
            double scale = pow(1e9, (double)random_between(&random, -1, 1));

            for (int unit = 0; unit < units.count; unit++)
                changed.figures[unit][i] *= scale;
        }
        compare_with_changed(random_model(&random, &units), NULL);
    }
}

static void rows_may_be_shuffled_and_repeated(void)
{
    for (int k = 0; k < case_count(240); k++) {
        struct random random = begin_case(2, k, TEXTURES);
        struct dea_options options = random_model(&random, &units);
        bool counts_rows = options.super || (options.direction && options.direction[0] == 'm');
        int origins[CASE_MAX_UNITS] = {0};

        changed.count += counts_rows ? 0 : (int)random_below(&random, 200);
        for (int unit = 0; unit < changed.count; unit++) {
            int other = (int)random_below(&random, unit + 1);

            origins[unit] = other < unit ? origins[other] : 0;
            origins[other] = unit < units.count ? unit : (int)random_below(&random, units.count);
        }
        for (int unit = 0; unit < changed.count; unit++)
            memcpy(changed.figures[unit], units.figures[origins[unit]], sizeof units.figures[0]);
        compare_with_changed(options, origins);
    }
}

/* The reason why these models may take negative figures. */
static void unscored_columns_may_be_shifted_under_vrs(void)
{
    for (int k = 0; k < case_count(200); k++) {
        struct random random = begin_case(3, k, WILD);
        struct dea_options options = default_options();

        options.rts = k % 3 ? DEA_VRS : DEA_FDH;
        options.model = (int)random_below(&random, 4);
        options.orient = options.model == DEA_ADDITIVE ? DEA_BOTH : DEA_IN;
        for (int unit = 0; unit < units.count; unit++)
            changed.figures[unit][units.factors - 1] -= 30;
        compare_with_changed(options, NULL);
    }
}

static void targets_are_efficient(void)
{
    for (int k = 0; k < case_count(240); k++) {
        struct random random = begin_case(4, k, TEXTURES);
        struct dea_options options = random_model(&random, &units);

        options.super = false;
        struct run *run = run_units(&units, options, 1);
        for (int unit = 0; CHECK(run->solved) && unit < units.count; unit++) {
            double *row = changed.figures[changed.count], target[DEA_MAX_FACTORS];
            bool has_input = false, has_output = false;

            dea_target(&run->solution, unit, target);
            for (int i = 0; i < units.factors; i++) {
                row[i] = dea_sign(&run->problem.factors[i]) * target[i];
                has_input |= run->problem.factors[i].kind == DEA_INPUT && row[i] > 0;
                has_output |= run->problem.factors[i].kind == DEA_OUTPUT && row[i] != 0;
            }
            changed.count += has_input && has_output;
        }
        struct run *again = run_units(&changed, options, 1);
        bool efficient = CHECK(again->solved);
        for (int unit = units.count; efficient && unit < changed.count; unit++)
            efficient = CHECK(again->solution.scores[unit].status == DEA_EFFICIENT);
        if (!efficient)
            describe(&changed, again);
        run_free(run);
        run_free(again);
    }
}

/* The virtual input and output of a unit under a rater's weights, without the constant. */
static void weigh(const double *weights, int unit, double *input, double *output)
{
    *input = *output = 0;
    for (int i = 0; i < units.factors; i++)
        *(i < units.inputs ? input : output) += weights[i] * units.figures[unit][i];
}

static void check_weights(const struct run *run, int unit)
{
    const double *weights = run->solution.weights + unit * (units.factors + 1);
    double constant = weights[units.factors], input, output;
    double factor = run->solution.scores[unit].factor;
    int rts = run->options.rts;

    weigh(weights, unit, &input, &output);
    if (run->options.orient == DEA_IN)
        CHECK(agree(input, 1, 1e-9) && agree(output - constant, factor, 1e-8));
    else if (!isnan(factor))
        CHECK(agree(output, 1, 1e-9) && agree(input + constant, factor, 1e-8));
    CHECK(rts == DEA_VRS || constant == 0 || rts == (constant > 0 ? DEA_NIRS : DEA_NDRS));
    for (int other = 0; other < units.count; other++) {
        weigh(weights, other, &input, &output);
        CHECK(output <= input + constant + 1e-8 * (input + fabs(constant)) + 1e-12);
    }
}

static void weights_reproduce_the_scores(void)
{
    for (int k = 0; k < case_count(300); k++) {
        struct random random = begin_case(5, k, NEGATIVE);
        struct dea_options options = default_options();

        options.rts = (int)random_below(&random, DEA_FDH);
        options.orient = (int)random_below(&random, 2);
        options.wants.weights = true;
        struct run *run = run_units(&units, options, 1);
        for (int unit = 0; CHECK(run->solved) && unit < units.count; unit++)
            check_weights(run, unit);
        run_free(run);
    }
}

/* The input-oriented multiplier form, with a column for each weight and the constant. */
static struct lp *multiplier_form(const struct dea_options *options, int unit)
{
    struct lp *lp = lp_new(LP_MAXIMISE);
    struct lp_entry entries[CASE_MAX_FACTORS + 1];
    int rts = options->rts;

    for (int i = 0; i < units.factors; i++)
        lp_add_column(lp, i < units.inputs ? 0 : units.figures[unit][i], options->epsilon, INFINITY,
                      NULL, 0);
    lp_add_column(lp, 1, rts == DEA_VRS || rts == DEA_NIRS ? -INFINITY : 0,
                  rts == DEA_VRS || rts == DEA_NDRS ? INFINITY : 0, NULL, 0);
    for (int other = 0; other < units.count; other++) {
        for (int i = 0; i < units.factors; i++)
            entries[i] =
                (struct lp_entry){i, (i < units.inputs ? -1 : 1) * units.figures[other][i]};
        entries[units.factors] = (struct lp_entry){units.factors, 1};
        if (other != unit || !options->super)
            lp_add_row(lp, -INFINITY, 0, entries, units.factors + 1);
    }
    for (int i = 0; i < units.inputs; i++)
        entries[i] = (struct lp_entry){i, units.figures[unit][i]};
    lp_add_row(lp, 1, 1, entries, units.inputs);
    lp_set_tolerance(lp, 1e-10);
    return lp;
}

/* "y1/x1 <= 0.8", "share(x1) >= 30%" and "y1 >= 0.001" as rows. */
static void add_rules(struct lp *lp, int unit)
{
    lp_add_row(lp, -INFINITY, 0, (struct lp_entry[]){{units.inputs, 1}, {0, -0.8}}, 2);
    lp_add_row(lp, 0.3, INFINITY, (struct lp_entry[]){{0, units.figures[unit][0]}}, 1);
    lp_add_row(lp, 0.001, INFINITY, (struct lp_entry[]){{units.inputs, 1}}, 1);
}

static void scores_are_those_of_the_multiplier_form(void)
{
    static char ratio[] = "y1/x1 <= 0.8", share[] = "share(x1) >= 30%", bound[] = "y1 >= 0.001";
    char *rules[] = {ratio, share, bound};

    for (int k = 0; k < case_count(100); k++) {
        struct random random = begin_case(6, k, WILD);
        struct dea_options options = default_options();

        options.rts = (int)random_below(&random, DEA_FDH);
        options.super = random_below(&random, 3) == 0;
        options.epsilon = random_below(&random, 3) == 0 ? 0.003 : 0;
        options.restrictions = (struct text_list){rules, random_below(&random, 2) ? 3 : 0};
        struct run *run = run_units(&units, options, 1);
        for (int unit = 0; CHECK(run->accepted && !run->solution.unsolved) && unit < units.count;
             unit++) {
            struct lp *lp = multiplier_form(&options, unit);

            if (options.restrictions.count > 0)
                add_rules(lp, unit);
            double wanted = lp_solve(lp, LP_PRIMAL) == LP_OPTIMAL ? lp_objective(lp) : NAN;
            if (!CHECK(agree(run->solution.scores[unit].efficiency, wanted, 1e-7)))
                describe(&units, run);
            lp_free(lp);
        }
        run_free(run);
    }
}

/* Doyle and Green's programme as they state it: the rater's own ratio is held by a row. */
static void add_ratings(const struct dea_options *options, int rater, double score, double *sums)
{
    struct lp *lp = multiplier_form(options, rater);
    struct lp_entry others[CASE_MAX_FACTORS], own[CASE_MAX_FACTORS];
    double weights[CASE_MAX_FACTORS], input, output;

    for (int i = 0; i < units.factors; i++) {
        others[i] = (struct lp_entry){i, -units.figures[rater][i]};
        own[i] = (struct lp_entry){i, (i < units.inputs ? -score : 1) * units.figures[rater][i]};
        for (int unit = 0; unit < units.count; unit++)
            others[i].value += units.figures[unit][i];
        lp_set_cost(lp, i, i < units.inputs ? 0 : others[i].value);
    }
    lp_set_row(lp, lp_rows(lp) - 1, others, units.inputs);
    lp_set_row_bounds(lp, lp_rows(lp) - 1, 1000, 1000);
    lp_add_row(lp, -1e-10, INFINITY, own, units.factors);
    lp_set_sense(lp, options->cross_goal == DEA_BENEVOLENT ? LP_MAXIMISE : LP_MINIMISE);
    CHECK(lp_solve(lp, LP_PRIMAL) == LP_OPTIMAL);
    for (int i = 0; i < units.factors; i++)
        weights[i] = lp_value(lp, i);
    for (int unit = 0; unit < units.count; unit++) {
        weigh(weights, unit, &input, &output);
        sums[unit] += output / input;
    }
    lp_free(lp);
}

static void cross_efficiency_is_that_of_doyle_and_green(void)
{
    for (int k = 0; k < case_count(30); k++) {
        struct random random = random_start(7, (uint64_t)k);
        struct dea_options options = default_options();
        double sums[CASE_MAX_UNITS] = {0};

        random_units(&random, SMOOTH, (int)random_between(&random, 10, 30), &units);
        options.cross_goal = k % 2;
        options.orient = k / 2 % 2;
        options.wants.cross = true;
        struct run *run = run_units(&units, options, 1);
        for (int unit = 0; CHECK(run->solved) && unit < units.count; unit++)
            add_ratings(&options, unit, run->solution.scores[unit].efficiency, sums);
        for (int unit = 0; run->solved && unit < units.count; unit++)
            CHECK_NEAR(run->solution.cross[unit], sums[unit] / units.count, 1e-6);
        run_free(run);
    }
}

static double fdh_by_brute_force(int unit, bool super)
{
    double best = NAN;

    for (int other = 0; other < units.count; other++) {
        double theta = 0;

        for (int i = 0; i < units.factors; i++) {
            double ours = units.figures[unit][i], theirs = units.figures[other][i];

            if (i < units.inputs ? theirs > 0 : theirs < ours)
                theta = fmax(theta, i < units.inputs ? theirs / ours : INFINITY);
        }
        if (theta < INFINITY && (other != unit || !super))
            best = fmin(best, theta);
    }
    return best;
}

static void fdh_is_the_best_single_unit(void)
{
    for (int k = 0; k < case_count(200); k++) {
        struct dea_options options = default_options();

        begin_case(8, k, NEGATIVE);
        options.rts = DEA_FDH;
        options.super = k % 2;
        struct run *run = run_units(&units, options, 1);
        for (int unit = 0; CHECK(run->solved) && unit < units.count; unit++)
            CHECK(agree(run->solution.scores[unit].efficiency,
                        fdh_by_brute_force(unit, options.super), 1e-9));
        run_free(run);
    }
}

int main(void)
{
    RUN(a_column_may_be_scaled_by_a_billion);
    RUN(rows_may_be_shuffled_and_repeated);
    RUN(unscored_columns_may_be_shifted_under_vrs);
    RUN(targets_are_efficient);
    RUN(weights_reproduce_the_scores);
    RUN(scores_are_those_of_the_multiplier_form);
    RUN(cross_efficiency_is_that_of_doyle_and_green);
    RUN(fdh_is_the_best_single_unit);
    return finish();
}
