/* Unit tests that speak TAP. A test is a function of CHECKs; main RUNs each and returns finish().
 */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REPORTED_FAILURES 10

static int tests_run, tests_failed, checks_made, checks_failed;

static inline bool note_check(bool holds, const char *file, int line, const char *claim)
{
    checks_made++;
    if (!holds && ++checks_failed <= REPORTED_FAILURES)
        printf("# %s:%d: %s\n", file, line, claim);
    return holds;
}

static inline bool note_texts(const char *got, const char *wanted, const char *file, int line)
{
    bool same = note_check(strcmp(got, wanted) == 0, file, line, "texts differ");

    if (!same && checks_failed <= REPORTED_FAILURES)
        printf("#   got:    %s\n#   wanted: %s\n", got, wanted);
    return same;
}

static inline void run_test(void (*test)(void), const char *name)
{
    checks_made = checks_failed = 0;
    test();
    bool passed = checks_made > 0 && checks_failed == 0;
    tests_failed += !passed;
    printf("%s %d %s\n", passed ? "ok" : "not ok", ++tests_run, name);
    fflush(stdout);
}

/* So many, or $TEST_CASES times as many for a longer search. */
static inline int case_count(int usual)
{
    const char *factor = getenv("TEST_CASES");

    return usual * (factor ? (int)strtol(factor, NULL, 10) : 1);
}

static inline int finish(void)
{
    printf("1..%d\n", tests_run);
    return tests_failed > 0;
}

/* Each says whether it held, so that a test can stop or print its case. */
#define CHECK(claim) note_check(claim, __FILE__, __LINE__, #claim)
#define CHECK_NEAR(got, wanted, tolerance) CHECK(fabs((got) - (wanted)) <= (tolerance))
#define CHECK_TEXT(got, wanted) note_texts(got, wanted, __FILE__, __LINE__)
#define RUN(test) run_test(test, #test)

#endif
