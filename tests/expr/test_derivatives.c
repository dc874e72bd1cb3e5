/* Compiled values against the syntax tree, and derivatives against differences. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "expr/function.h"
#include "newton/hessian.h"

#define VARIABLES 12
#define STEP 1e-5

struct compiled {
    struct expr_model *model;
    struct expr_function *function;
    struct expr_hessian *hessian;
    int n;
};

static bool compile(const char *text, int64_t threads, struct compiled *compiled)
{
    static struct error error;

    *compiled = (struct compiled){0};
    bool ok = expr_read(&(struct expr_request){"test", text}, &compiled->model, &error) &&
              expr_compile(compiled->model, NULL, threads, &compiled->function, &error) &&
              expr_function_analyse(compiled->function, &compiled->hessian, &error);
    if (!CHECK(ok))
        printf("# %s\n", error.message);
    compiled->n = expr_variables(compiled->model)->count;
    return ok;
}

static void release(struct compiled *compiled)
{
    expr_function_free(compiled->function);
    expr_model_free(compiled->model);
}

static double *random_vector(struct random *random, int n, double low, double high)
{
    double *vector = allocate((size_t)n, sizeof *vector);

    for (int i = 0; i < n; i++)
        vector[i] = low + (high - low) * random_unit(random);
    return vector;
}

/* Along a random direction: the slope of the tree's values, and the change in the gradient. */
static bool agrees_with_differences(struct compiled *compiled, struct random *random)
{
    int n = compiled->n;
    double *x = random_vector(random, n, 0.2, 0.9), *v = random_vector(random, n, -1, 1);
    double *work = allocate(5 * (size_t)n, sizeof *work), *moved = work, *gradient = work + n;
    double *product = work + 2 * n, *sides[] = {work + 3 * n, work + 4 * n}, values[2];

    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < n; i++)
            moved[i] = x[i] + (side ? STEP : -STEP) * v[i];
        values[side] = expr_value(compiled->model, EXPR_OBJECTIVE, moved, 0);
        expr_function_gradient(compiled->function, moved, sides[side]);
    }
    double f = expr_value(compiled->model, EXPR_OBJECTIVE, x, 0), slope = 0, size = 1 + fabs(f);
    bool ok = CHECK_NEAR(expr_function_value(compiled->function, x).value, f, 1e-11 * size);
    ok &= CHECK_NEAR(expr_function_hessian(compiled->function, x, gradient).value, f, 1e-11 * size);
    newton_multiply(compiled->hessian, v, product);
    for (int i = 0; i < n; i++) {
        slope += gradient[i] * v[i];
        size = fmax(size, fmax(fabs(gradient[i]), fabs(product[i])));
    }
    ok &= CHECK_NEAR((values[1] - values[0]) / (2 * STEP), slope, 1e-6 * size);
    for (int i = 0; i < n; i++)
        ok &= CHECK_NEAR((sides[1][i] - sides[0][i]) / (2 * STEP), product[i], 1e-6 * size);
    free(x);
    free(v);
    free(work);
    return ok;
}

/* Each @ is another expression. Every form is smooth nearly everywhere, and grows gently. */
static const char *const forms[] = {"(@ + @)",
                                    "(@ - @)",
                                    "(@ * @)",
                                    "(@ / (2 + sin(@)))",
                                    "(-@)",
                                    "tanh(@)^2",
                                    "cos(@)^5",
                                    "(2 + cos(@))^-3",
                                    "(1.5 + sin(@))^1.7",
                                    "(2 + cos(@))^sin(@)",
                                    "2^cos(@)",
                                    "sqrt(1 + (@)^2)",
                                    "exp(sin(@))",
                                    "expm1(cos(@))",
                                    "log(2 + sin(@))",
                                    "log10(2 + cos(@))",
                                    "log2(2 + cos(@))",
                                    "log1p((@)^2)",
                                    "tan(sin(@))",
                                    "asin(sin(@)/2)",
                                    "acos(cos(@)/2)",
                                    "atan(@)",
                                    "sinh(cos(@))",
                                    "cosh(sin(@))",
                                    "asinh(@)",
                                    "acosh(3 + sin(@))",
                                    "atanh(sin(@)/2)",
                                    "erf(@)",
                                    "erfc(@)",
                                    "lgamma(2 + sin(@))",
                                    "atan2(@, 2 + sin(@))",
                                    "abs(cos(@) - 2)",
                                    "min(@, 0.7771, 9 + @)",
                                    "max(@, 0.3331)",
                                    "(@ less 0.1113)",
                                    "((7 + sin(@)) mod (4.5 + sin(@)/9))",
                                    "(0 * @)",
                                    "(if x[1] > 0.5 then @ else @)",
                                    "(if x[2] < 0 then log(x[2]) + @ else @)",
                                    "(sum {i in 1..12} sin(i*x[i] + @)/9)",
                                    "(prod {j in 1..3} cos(x[j] - @))",
                                    "(prod {j in 1..12, k in 1..4} cos(x[j]/k))",
                                    "d[3]",
                                    "d[12]",
                                    "small[4]"};

static void add_expression(struct random *random, int depth, struct buffer *text)
{
    if (depth == 0 && random_below(random, 5) == 0)
        buffer_printf(text, "%.2f", 0.05 + random_unit(random));
    else if (depth == 0)
        buffer_printf(text, "x[%d]", (int)random_between(random, 1, VARIABLES));
    for (const char *at = forms[random_below(random, COUNT_OF(forms))]; depth > 0 && *at; at++) {
        if (*at == '@')
            add_expression(random, (int)random_below(random, depth), text);
        else
            buffer_add_char(text, *at);
    }
}

static void check_text(const char *text, struct random *random)
{
    struct compiled compiled;

    if (compile(text, 1, &compiled) && !agrees_with_differences(&compiled, random))
        printf("# %s\n", text);
    release(&compiled);
}

static void random_expressions(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)case_count(1500); seed++) {
        struct random random = random_start(seed, 0);
        struct buffer text = {0};

        buffer_add_text(&text, "var x {1..12}; var small {i in 1..11} = x[i]*x[i+1];"
                               "var d {i in 1..12} = sin(x[i] + (if i > 1 then d[i-1]));"
                               "minimize f: 0");
        for (int64_t terms = random_between(&random, 1, 4); terms > 0; terms--) {
            buffer_add_text(&text, " + ");
            add_expression(&random, 5, &text);
        }
        buffer_add_text(&text, ";");
        check_text(text.data, &random);
        buffer_free(&text);
    }
}

/* Runs of terms are made by arithmetic, and must notice each change of shape on the way. */
static void sums_whose_terms_change_shape(void)
{
    static const char *const bodies[] = {"x[i]*x[20]^2",
                                         "x[i]^2*x[41-i]",
                                         "x[2*i-1]*sin(x[i+9])",
                                         "(i - 17)*x[i]*x[i+1]",
                                         "sin(i*x[i]) + x[i+1]^2/i",
                                         "2*i*x[i]^3",
                                         "x[i]^(i mod 5)",
                                         "(x[i] - i/9)^2*x[i*i mod 7 + 1]",
                                         "if i > 30 then x[i]^3 else x[i]*x[1]",
                                         "y[i,2]*y[41-i,3]*x[i]",
                                         "x[-i+80]^3",
                                         "x[i]^i"};
    struct random random = random_start(1, 0);

    for (size_t k = 0; k < 2 * COUNT_OF(bodies); k++) {
        struct buffer text = {0};

        buffer_printf(&text, "var x {1..80}; var y {1..40, 1..3}; minimize f: (sum {%s} (%s))%s;",
                      k % 3 ? "i in 1..40" : "k in 1..2, i in k..39 by k", bodies[k / 2],
                      k % 2 ? "^2" : "");
        check_text(text.data, &random);
        buffer_free(&text);
    }
}

static void wide_sums_fill_nothing(void)
{
    static const char *const objectives[] = {"s^2 + sum {i in 1..600} x[i]^4", "s*t + cos(t)",
                                             "sum {i in 1..600} (s - i*x[i]/600)^2",
                                             "(sum {i in 1..600} sin(x[i]*s)/600)^2",
                                             "sum {i in 1..50} (t + sum {j in i..i+19} x[j]^2)^2"};
    struct random random = random_start(2, 0);

    for (size_t k = 0; k < COUNT_OF(objectives); k++) {
        struct buffer text = {0};
        struct compiled compiled;

        buffer_printf(&text,
                      "var x {1..600}; var s = sum {i in 1..600} x[i]^2/600;"
                      "var t = sum {i in 2..600} x[i]*x[i-1]/600; minimize f: %s;",
                      objectives[k]);
        if (compile(text.data, 1, &compiled)) {
            CHECK(compiled.hessian->rank > 0 && sparse_count(&compiled.hessian->lower) < 3000);
            agrees_with_differences(&compiled, &random);
        }
        release(&compiled);
        buffer_free(&text);
    }
}

static void the_pattern_holds_only_what_can_be_other_than_zero(void)
{
    struct compiled compiled;

    /* The diagonal, x[1] with x[2], and x[3] with x[4]. */
    if (compile("var x {1..5}; minimize f: x[1]*x[2] + (x[3] + x[4])^2 + x[5] + 0*x[1]*x[5];", 1,
                &compiled))
        CHECK(sparse_count(&compiled.hessian->lower) == 7);
    release(&compiled);
}

static void threads_change_no_bit(void)
{
    const char *text = "param n := 30000; var x {1..n}; minimize f: sum {i in 1..n-12}"
                       "(sin(x[i]*x[n]) + x[i*7 mod n + 1]^3 + (sum {j in i..i+11} x[j]^2)^2);";
    struct random random = random_start(3, 0);
    double *x = random_vector(&random, 30000, -1, 1), *gradients = allocate(60000, sizeof *x);
    struct compiled one, many;

    bool has_one = compile(text, 1, &one);
    if (compile(text, 3, &many) && has_one) {
        const struct sparse *a = &one.hessian->lower, *b = &many.hessian->lower;
        int differences = expr_function_hessian(one.function, x, gradients).value !=
                          expr_function_hessian(many.function, x, gradients + 30000).value;

        for (int i = 0; i < 30000; i++)
            differences += gradients[i] != gradients[30000 + i];
        for (int at = 0; at < sparse_count(a); at++)
            differences += a->value[at] != b->value[at];
        CHECK(differences == 0);
    }
    release(&one);
    release(&many);
    free(x);
    free(gradients);
}

int main(void)
{
    RUN(random_expressions);
    RUN(sums_whose_terms_change_shape);
    RUN(wide_sums_fill_nothing);
    RUN(the_pattern_holds_only_what_can_be_other_than_zero);
    RUN(threads_change_no_bit);
    return finish();
}
