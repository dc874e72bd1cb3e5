/* The short cuts for long, regular sums against the same sums taken term by term. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "expr/function.h"

#define LAST 700 /* member of the sums */
#define SIZE (3 * LAST)

/* Subscripts that stand still, run either way at several speeds, cross, or jump about. */
static const char *const subscripts[] = {"i",     "i+1",      "i+2",         "i+5",   "2*i",
                                         "2*i+1", "3*i",      "701-i",       "702-i", "2100",
                                         "350",   "1500-2*i", "1+i*i mod 97"};

/* Each @ is a variable. */
static const char *const terms[] = {
    "(@^2 + 2*@^2 + 3*@^2 - @)^2",     "@*@*@ + (@ - 2)^7",
    "exp(@ - @) / (1 + p[i]*@^4)",     "sin(i*@) * max(@, @)^3",
    "(if @ > 0.5 then @^3 else -@*@)", "(if i > 1 and i mod 3 = 0 then x[i-1]*@ else w[i,2]*@^2)"};

static void add_term(struct buffer *text, struct random *random)
{
    for (const char *at = terms[random_below(random, COUNT_OF(terms))]; *at; at++)
        if (*at == '@')
            buffer_printf(text, "x[%s]", subscripts[random_below(random, COUNT_OF(subscripts))]);
        else
            buffer_add_char(text, *at);
}

struct outcome {
    struct expr_model *model;
    struct expr_function *function;
    struct expr_hessian *hessian;
    struct buffer text;
    double tree, tape, gradient[SIZE];
};

/* A condition that always holds turns every short cut off. */
static bool work_out(int seed, const char *condition, struct outcome *out)
{
    struct random random = random_start((uint64_t)seed, 0);
    static struct error error;

    *out = (struct outcome){0};
    buffer_printf(&out->text,
                  "param p {i in 1..%d} := i/100; param w {i in 1..%d, j in 1..2} := j/i;"
                  "var x {i in 1..%d%s} >= -i, := if i mod 2 = 1 then 1/i else sin(i)^2;"
                  "minimize f: 0",
                  LAST, LAST, SIZE, condition);
    for (int64_t sums = random_between(&random, 1, 2); sums > 0; sums--) {
        buffer_printf(&out->text, " + sum {i in %d..%d by %d%s} (",
                      (int)random_between(&random, 1, 9), (int)random_between(&random, 300, LAST),
                      (int)random_between(&random, 1, 2), condition);
        add_term(&out->text, &random);
        buffer_add_char(&out->text, ')');
    }
    buffer_add_char(&out->text, ';');
    if (!CHECK(expr_read(&(struct expr_request){"test", out->text.data}, &out->model, &error) &&
               expr_compile(out->model, NULL, 1, &out->function, &error) &&
               expr_function_analyse(out->function, &out->hessian, &error))) {
        printf("# %s\n", error.message);
        return false;
    }
    const double *x = expr_variables(out->model)->start;
    out->tree = expr_value(out->model, EXPR_OBJECTIVE, x, 0);
    out->tape = expr_function_hessian(out->function, x, out->gradient).value;
    return true;
}

static void release(struct outcome *outcome)
{
    expr_function_free(outcome->function);
    expr_model_free(outcome->model);
    buffer_free(&outcome->text);
}

static bool is_near(double a, double b)
{
    return fabs(a - b) <= 1e-11 * (1 + fabs(b));
}

static void compare(const struct outcome *quick, const struct outcome *plain)
{
    const struct sparse *ours = &quick->hessian->lower, *theirs = &plain->hessian->lower;
    const struct expr_variables *a = expr_variables(quick->model),
                                *b = expr_variables(plain->model);

    CHECK(is_near(quick->tree, plain->tree) && is_near(quick->tape, plain->tree));
    for (int i = 0; i < SIZE; i++) {
        CHECK(a->start[i] == b->start[i] && a->lower[i] == b->lower[i] && a->upper[i] == INFINITY);
        CHECK(is_near(quick->gradient[i], plain->gradient[i]));
    }
    if (CHECK(memcmp(ours->start, theirs->start, (SIZE + 1) * sizeof(int)) == 0))
        for (int at = 0; at < sparse_count(ours); at++)
            CHECK(ours->row[at] == theirs->row[at] && is_near(ours->value[at], theirs->value[at]));
}

static void short_cuts_change_nothing(void)
{
    static struct outcome quick, plain;

    for (int seed = 0; seed < case_count(200); seed++) {
        bool ok = work_out(seed, "", &quick);

        if (work_out(seed, ": i > 0", &plain) && ok)
            compare(&quick, &plain);
        release(&quick);
        release(&plain);
    }
}

static void jitter_shakes_a_long_sum_a_little(void)
{
    static struct outcome outcome;
    int unmoved = 0, cases = case_count(20);

    for (int seed = 0; seed < cases; seed++) {
        if (work_out(seed, "", &outcome)) {
            double shaken =
                expr_value(outcome.model, EXPR_OBJECTIVE, expr_variables(outcome.model)->start, 1);

            /* Terms may cancel, and leave a sum that is small beside their errors. */
            CHECK(fabs(shaken - outcome.tree) < 1e-9 * (10 + fabs(outcome.tree)));
            unmoved += shaken == outcome.tree;
        }
        release(&outcome);
    }
    CHECK(unmoved <= cases / 50);
}

int main(void)
{
    RUN(short_cuts_change_nothing);
    RUN(jitter_shakes_a_long_sum_a_little);
    return finish();
}
