#include "../unit.h"
#include "core/hint.h"
#include "core/memory.h"
#include "core/names.h"
#include "core/parallel.h"
#include "core/random.h"
#include "core/sort.h"
#include "core/text.h"
#include "core/utf8.h"
#include "core/vector.h"

static void sorting_is_stable(void)
{
    struct random random = random_start(1, 0);
    double keys[300] = {0};

    for (size_t count = 0; count <= COUNT_OF(keys); count += 13) {
        for (size_t i = 0; i < count; i++)
            keys[i] = (double)random_below(&random, 10);
        int *order = sorted_indices(count, by_rising_key, keys);
        for (size_t i = 1; i < count; i++)
            CHECK(keys[order[i - 1]] < keys[order[i]] ||
                  (keys[order[i - 1]] == keys[order[i]] && order[i - 1] < order[i]));
        free(order);
    }
}

static void names_keep_their_numbers(void)
{
    struct names names = {0};
    char name[16];

    for (int i = 0; i < 3000; i++) {
        snprintf(name, sizeof name, "%d", i % 1000);
        CHECK(names_add(&names, name) == i % 1000);
    }
    CHECK(names_find(&names, "007") == -1);
    names_add_list(&names, " a b ;;7; c", ";");
    CHECK(names.count == 1002 && names_find(&names, "a b") == 1000);
    names_free(&names);
}

static void count_visit(void *visits, size_t index, int worker)
{
    ((int *)visits)[index] += worker >= 0 && worker < 4;
}

static void every_index_runs_once(void)
{
    int visits[1000] = {0};

    parallel_for(4, 0, count_visit, visits);
    parallel_for(4, COUNT_OF(visits), count_visit, visits);
    for (size_t i = 0; i < COUNT_OF(visits); i++)
        CHECK(visits[i] == 1);
}

static const char *nearest(const char *typed)
{
    static struct hint hint;

    hint = hint_for(typed);
    hint_offer(&hint, "width");
    hint_offer(&hint, "tolerance");
    return hint.nearest;
}

static void hints_are_near_or_absent(void)
{
    CHECK_TEXT(nearest("WIDHT"), "width");
    CHECK_TEXT(nearest("tol"), "tolerance");
    CHECK_TEXT(nearest("colour"), "");
}

static void control_characters_are_replaced(void)
{
    char text[] = "a\033[2J\xC2\x9B\xFF\té";

    utf8_make_printable(text, false);
    CHECK_TEXT(text, "a?[2J?? é");
    CHECK(utf8_width("é紙") == 3);
    CHECK(utf8_prefix("é紙x", 2) == 5 && utf8_prefix("é", 2) == 2);
}

static void words_are_found_whole(void)
{
    char *trimmed = text_trimmed(" \t a b \n;", 8);

    CHECK(text_choice("BCC, and more", 3, "crs=ccr|vrs=bcc|fdh") == 1);
    CHECK(!text_is_among("vr", "crs|vrs") && !text_is_among("crs|vrs", "crs|vrs"));
    CHECK(text_is_among("", "|NA") && !text_is_among("", "NA"));
    CHECK_TEXT(trimmed, "a b");
    free(trimmed);
}

static void vectors_count_every_entry(void)
{
    double a[40], b[COUNT_OF(a)];

    for (int count = 1; count <= (int)COUNT_OF(a); count++) {
        for (int i = 0; i < count; i++) {
            a[i] = -(i + 1);
            b[i] = 1;
        }
        vector_add_multiple(b, 2, a, count);
        /* The sum of k (2 k - 1). */
        CHECK(6 * vector_dot(a, b, count) == count * (count + 1) * (4 * count - 1));
        CHECK(vector_largest(a, count) == count && vector_is_finite(a, count));
        for (int i = 0; i < count; i++) {
            a[i] = INFINITY;
            CHECK(isinf(vector_largest(a, count)) && !vector_is_finite(a, count));
            a[i] = 0;
        }
    }
}

int main(void)
{
    RUN(sorting_is_stable);
    RUN(names_keep_their_numbers);
    RUN(every_index_runs_once);
    RUN(hints_are_near_or_absent);
    RUN(control_characters_are_replaced);
    RUN(words_are_found_whole);
    RUN(vectors_count_every_entry);
    return finish();
}
