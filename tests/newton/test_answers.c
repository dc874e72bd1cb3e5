/* Differences against exact Hessians, bounds against another method, and the check against spoilt
 * answers. */
#include "../unit.h"
#include "core/memory.h"
#include "core/random.h"
#include "newton/difference.h"
#include "newton/newton.h"

#define BOX 5

static const struct newton_options defaults = {
    .search = -1, .factor = -1, .hessian = -1, .view = -1, .gradtol = 1e-6, .steptol = 5e-7};
static const struct budget budget;
static struct error error;

static bool read_text(char *text, struct newton_problem *problem)
{
    struct source source = {"test", text, strlen(text)};

    return CHECK(
        newton_read(&(struct newton_input){&source, NULL, &budget}, &defaults, problem, &error));
}

static void compare_hessians(struct newton_problem *problem, struct random *random)
{
    double *x = allocate(2 * (size_t)problem->n, sizeof *x), *gradient = x + problem->n;
    struct expr_hessian *hessian;

    for (int i = 0; i < problem->n; i++)
        x[i] = random_unit(random);
    CHECK(expr_function_analyse(problem->function, &hessian, &error));
    expr_function_hessian(problem->function, x, gradient);
    size_t count = (size_t)sparse_count(&hessian->lower);
    double *exact = duplicate(hessian->lower.value, count, sizeof *exact);
    struct newton_differences differences = newton_differences_new(problem->function, hessian);
    newton_estimate_hessian(&differences, x, gradient, NULL);
    for (size_t at = 0; at < count; at++)
        CHECK_NEAR(hessian->lower.value[at], exact[at], 1e-4);
    newton_differences_free(&differences);
    free(exact);
    free(x);
}

static void differences_match_the_exact_hessian(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)case_count(200); seed++) {
        struct random random = random_start(seed, 0);
        int n = seed % 20 ? (int)random_between(&random, 2, 30) : 300;
        struct buffer text = {0};
        struct newton_problem problem;

        buffer_printf(&text, "var x {1..%d}; minimize f: %s(sum {i in 1..%d} x[i]/%d)%s", n,
                      seed % 4 ? "" : "exp", n, n, seed % 3 ? "" : "^2");
        for (int k = 0; k < n; k++)
            buffer_printf(&text, " + %s(x[%d]*x[%d])", random_below(&random, 2) ? "sin" : "",
                          (int)random_between(&random, 1, n), (int)random_between(&random, 1, n));
        buffer_add_char(&text, ';');
        if (read_text(text.data, &problem))
            compare_hessians(&problem, &random);
        newton_problem_free(&problem);
        buffer_free(&text);
    }
}

/* Coordinate descent, which converges on a strictly convex quadratic in a box. */
static void descend_by_coordinates(double a[BOX][BOX], const double *b, double *x)
{
    for (int sweep = 0; sweep < 5000; sweep++) {
        for (int j = 0; j < BOX; j++) {
            double slope = 0.2 * x[j], curvature = 0.2;

            for (int i = 0; i < BOX; i++) {
                double miss = -b[i];

                for (int k = 0; k < BOX; k++)
                    miss += a[i][k] * x[k];
                slope += 2 * miss * a[i][j];
                curvature += 2 * a[i][j] * a[i][j];
            }
            x[j] = fmin(1, fmax(0, x[j] - slope / curvature));
        }
    }
}

static void bounds_match_coordinate_descent(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)case_count(60); seed++) {
        struct random random = random_start(seed, 1);
        double a[BOX][BOX], b[BOX], x[BOX] = {0};
        struct buffer text = {0};
        struct newton_problem problem;
        struct newton_solution solution = {0};

        buffer_printf(&text, "var x {1..%d} >= 0, <= 1, := %g; minimize f: 0", BOX,
                      (double)(seed % 3) / 2);
        for (int i = 0; i < BOX; i++) {
            b[i] = (double)random_between(&random, -4, 4);
            buffer_printf(&text, " + 0.1*x[%d]^2 + (%g", i + 1, -b[i]);
            for (int j = 0; j < BOX; j++)
                buffer_printf(&text, " + %g*x[%d]",
                              a[i][j] = (double)random_between(&random, -3, 3), j + 1);
            buffer_add_text(&text, ")^2");
        }
        buffer_add_char(&text, ';');
        descend_by_coordinates(a, b, x);
        if (read_text(text.data, &problem) &&
            CHECK(newton_solve(&problem, &budget, &solution, &error)))
            for (int j = 0; j < BOX; j++)
                CHECK_NEAR(solution.runs->x[j], x[j], 1e-7);
        newton_solution_free(&solution);
        newton_problem_free(&problem);
        buffer_free(&text);
    }
}

static void the_check_refuses_spoilt_answers(void)
{
    char text[] = "var x <= 4; minimize f: (x - 3)^2;";
    struct newton_problem problem;
    double x = 3, gradient = 0;
    struct newton_run run = {.x = &x, .gradient = &gradient};

    if (read_text(text, &problem)) {
        CHECK(newton_check(&problem, 0, &run, &error));
        run.f = 1e-6;
        CHECK(!newton_check(&problem, 0, &run, &error) && strstr(error.message, "the model gives"));
        x = 2;
        run.f = 1;
        CHECK(!newton_check(&problem, 0, &run, &error) && strstr(error.message, "better point"));
        x = 5;
        run.f = 4;
        CHECK(!newton_check(&problem, 0, &run, &error) && strstr(error.message, "bounds"));
    }
    newton_problem_free(&problem);
}

int main(void)
{
    RUN(differences_match_the_exact_hessian);
    RUN(bounds_match_coordinate_descent);
    RUN(the_check_refuses_spoilt_answers);
    return finish();
}
