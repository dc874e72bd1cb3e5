/* What texts mean, and that no damage to one does worse than give an error with a place. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "expr/function.h"

static struct error error;

/* The objective at the start, by the tree; the tapes must agree. NaN if the text is refused. */
static double value_of(const char *text)
{
    struct expr_model *model;
    struct expr_function *function = NULL;
    struct expr_hessian *hessian;
    double value = NAN;

    error = (struct error){0};
    if (expr_read(&(struct expr_request){"test", text}, &model, &error) &&
        expr_compile(model, NULL, 1, &function, &error) &&
        expr_function_analyse(function, &hessian, &error)) {
        const double *start = expr_variables(model)->start;
        double compiled = expr_function_value(function, start).value;

        value = expr_value(model, EXPR_OBJECTIVE, start, 0);
        if (isfinite(value) && isfinite(compiled))
            CHECK_NEAR(expr_maximises(model) ? -compiled : compiled, value,
                       1e-9 * (1 + fabs(value)));
    }
    expr_function_free(function);
    expr_model_free(model);
    return value;
}

struct meaning {
    const char *text;
    double value;
};

static const struct meaning expressions[] = {
    {"-3^2", -9},
    {"2^3^2", 512},
    {"2**-1*6", 3},
    {"7 - 2 - 1", 4},
    {"24/4/2", 3},
    {"-2*-3", 6},
    {"5.0d-1 + 1D1 + .5e0 + 1.", 12},
    {"7 mod 4 + 7 div 2", 6},
    {"-7 mod 4", -3},
    {"2 less 5", 0},
    {"1 + /* 2 + */ 3 # + 4", 4},
    {"3 \u2212 2 \u00D7 4", -5},
    {"cos(pi)", -1},
    {"ln(exp(2))", 2},
    {"sum {i in 1..3} i + 10", 16},
    {"sum {i in 1..3} i * 2", 12},
    {"prod {i in 1..7 by 2} i", 105},
    {"sum {i in 5..1 by -2} i", 9},
    {"sum {i in 0..0.3 by 0.1} 1", 4},
    {"sum {i in 1..0} 5", 0},
    {"sum {i in 1..4, j in 1..i: i + j != 4} j", 17},
    {"max {i in {3, 9, 4}} i + min(5, 2, 8)", 11},
    {"sum {i in 1..99: 10 < i <= 12.5} i", 23},
    {"sum {i in 1..99: 7 = i or i > 98} i", 106},
    {"sum {k in 1..2, i in 1..99: i = 3*k and 5 >= k} i", 9},
    {"1 + if 1 > 2 then 5 else 6 + 7", 14},
    {"if 1 == 2 then 5", 0},
    {"if not 1 > 2 && (1 <> 1 || 2 in 1..3) then 1", 1},
    {"card(1..5 union 4..9 diff {2}) + card(1..5 inter 4..9)", 10},
    {"card(1..2 cross 1..3) + card(1..3 symdiff 3..4)", 9},
    {"sum {(i, j) in setof {k in 1..3} (k, k^2)} i*j", 36},
    {"sum {i in 1..2, (i, j) in {(1, 5), (2, 6), (3, 7)}} j", 11},
    {"if (exists {i in 1..3} i > 2) and (forall {i in 1..3} i not in {7}) then 1", 1},
    {"round(2.567, 1) + trunc(-1.5) + floor(0.5) + ceil(0.5)", 2.6},
    {"lgamma(5)", 3.1780538303479458},
};

static const struct meaning models[] = {
    {"param n; param a {1..n}; var x {i in 1..n} := a[i]; minimize f: sum {i in 1..n} x[i]^2;"
     "data; param a := 1 3, 2 -4; param n := 2;",
     25},
    {"param a {1..2, 1..2} default 7; minimize f: sum {i in 1..2, j in 1..2} a[i,j]*10^(2*i+j-3);"
     "data; param a: 1 2 := 1 1 2 2 . 4;",
     4721},
    {"param a {1..2, 1..2}; minimize f: a[1,2] + 10*a[2,2]; data; param a (tr): 1 := 1 1 2 2 : 2 "
     ":= 1 3 2 4;",
     42},
    {"param a {1..2, 1..2, 1..2}; minimize f: a[2,1,2] + a[1,2,1] + a[1,1,1];"
     "data; param a default 100 := [2,*,*]: 1 2 := 1 5 6 [*,2,1] 1 30;",
     136},
    {"param a {1..1, 1..2}; minimize f: a[1,2]; data; param a[tr]: 1 := 1 5 2 6;", 6},
    {"set S; param w {S}; param v {S}; minimize f: sum {s in S} w[s]*v[s] + w['b-1'];"
     "data; param: S: w v := a 2 3 b-1 4 5;",
     30},
    {"set E within 1..3 cross 1..3; set T {1..2}; minimize f: sum {(i,j) in E} i*j + card(T[2]);"
     "data; set E := (1,2) 2 3 (3,*) 1 2; set T[2] := p q;",
     19},
    {"var x {1..3}; minimize f: x[1] + 10*x[2] + 100*x[3]; data; var x := 1 5 3 7; let x[2] := "
     "x[1] + 1;",
     765},
    {"param n default 2; param m := 2*n; var x {1..m} := 1; let x[1] := m; let n := 3;"
     "minimize f: sum {i in 1..m} x[i];",
     9},
    {"param a {0..9}; let a[0] := 1; for {i in 1..9} { if i mod 2 then let a[i] := 2*a[i-1];"
     "else { let a[i] := a[i-1] + 1; } } minimize f: a[9];",
     62},
    {"param a {i in 0..50000} := if i = 0 then 0 else a[i-1] + 1; minimize f: a[50000];", 50000},
    {"var x := 1; var y {i in 1..20000} = x + (if i > 1 then y[i-1]); minimize f: y[20000];",
     20000},
    {"set J {i in 1..4} := {j in 1..4: j < i}; var x {i in 1..4, j in J[i]} := i*j;"
     "maximize f: sum {i in 1..4, j in J[i]} x[i,j];",
     35},
    {"option solver 'a;b'; var x >= 0 <= 9, := 2; minimize f: x; minimize g: 3*x; objective g;"
     "printf \"%g;\\n\", x; solve; display x.rc; let x := 5; for {i in 1..2} { display i; } end; ?",
     6},
    {"param p; var x := p; minimize f: x; solve; display x; data; param p := 4; end;", 4},
    {"param u {1..500} := Uniform(2, 3); minimize f: floor(min {i in 1..500} u[i]) + ceil(max {i "
     "in 1..500} u[i]);",
     5},
};

static void check_meanings(const struct meaning *meanings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!CHECK_NEAR(value_of(meanings[i].text), meanings[i].value, 1e-12))
            printf("# %s: %s\n", meanings[i].text, error.message);
}

static void expressions_mean_what_they_do_in_ampl(void)
{
    check_meanings(expressions, COUNT_OF(expressions));
}

static void models_take_data_and_commands(void)
{
    check_meanings(models, COUNT_OF(models));
}

static void length_is_not_nesting(void)
{
    static const char *const pieces[] = {" + sin(x + 1)*y", " * cos(y)", " * 1"};

    for (size_t k = 0; k < COUNT_OF(pieces); k++) {
        struct buffer text = {0};

        buffer_add_text(&text, "(x + 3)");
        for (int i = 0; i < 30000; i++)
            buffer_add_text(&text, pieces[k]);
        CHECK(value_of(text.data) == 3);
        buffer_free(&text);
    }
}

/* Drops a character, or puts in a piece of another text. Digits stay few, and loops short. */
static void damage(struct random *random, const char *text, struct buffer *damaged)
{
    const char *other = models[random_below(random, COUNT_OF(models))].text;
    size_t at = (size_t)random_below(random, (int64_t)strlen(text));

    buffer_add(damaged, text, at);
    if (random_below(random, 2)) {
        other += random_below(random, (int64_t)strlen(other));
        buffer_printf(damaged, " %.*s ", (int)random_between(random, 1, 12), other);
    }
    buffer_add_text(damaged, text + at + 1);
}

static void damaged_texts_are_read_or_refused_with_a_place(void)
{
    uint64_t cases = (uint64_t)case_count(10000);

    for (uint64_t seed = 0; seed < cases; seed++) {
        struct random random = random_start(seed, 0);
        const char *text = seed % 3
                               ? models[random_below(&random, COUNT_OF(models))].text
                               : expressions[random_below(&random, COUNT_OF(expressions))].text;
        struct buffer damaged = {0};

        if (strstr(text, "0000"))
            continue;
        damage(&random, text, &damaged);
        value_of(buffer_text(&damaged));
        if (error.status != STATUS_OK &&
            !CHECK(strstr(error.message, "no objective") ||
                   (strncmp(error.message, "test:1:", 7) == 0 && strchr(error.message, '^'))))
            printf("# %s: %s\n", damaged.data, error.message);
        buffer_free(&damaged);
    }
}

int main(void)
{
    RUN(expressions_mean_what_they_do_in_ampl);
    RUN(models_take_data_and_commands);
    RUN(length_is_not_nesting);
    RUN(damaged_texts_are_read_or_refused_with_a_place);
    return finish();
}
