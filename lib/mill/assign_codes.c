/* Which accounts may share a job. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/sort.h"
#include "mill/assign_private.h"

#define KEY_SIZE 32

/* The same codes in any order are one set. */
static int class_of_set(struct names *sets, const char *cell)
{
    struct names codes = {0};
    struct buffer spelling = {0};

    names_add_list(&codes, cell, CODE_SEPARATORS);
    int *order = sorted_indices((size_t)codes.count, by_text, codes.at);
    for (int i = 0; i < codes.count; i++)
        buffer_printf(&spelling, "%s;", codes.at[order[i]]);
    int class = names_add(sets, buffer_text(&spelling));
    free(order);
    buffer_free(&spelling);
    names_free(&codes);
    return class;
}

static const char *pair_key(int a, int b, char key[KEY_SIZE])
{
    snprintf(key, KEY_SIZE, "%d %d", (int)smaller(a, b), (int)larger(a, b));
    return key;
}

static void note_meetings(struct assign_problem *problem)
{
    struct class_set present = {0};
    char key[KEY_SIZE];

    for (int i = 0; i < problem->share_count; i++) {
        if (i > 0 && problem->shares[i].pattern != problem->shares[i - 1].pattern)
            present.count = 0;
        int known = present.count;
        mill_class_set_add(&present, mill_class_of_taker(problem, problem->shares[i].account));
        for (int k = 0; present.count > known && k < known; k++)
            names_add(&problem->classes_met, pair_key(present.at[k], present.at[known], key));
    }
    free(present.at);
}

bool mill_classify_codes(struct assign_problem *problem, const struct assign_options *options,
                         struct error *error)
{
    const struct table *table = problem->lines_from;
    int column = table_role(table, options->orders ? (int)BOOK_CODES : (int)STREAM_CODES);
    struct names sets = {0};

    problem->has_rules = options->incompatible != NULL;
    if (!cut_code_rules_read(options->incompatible, &problem->rules, error))
        return false;
    /* Patterns that were made without the codes say nothing of which may meet. */
    bool cautious = !problem->has_rules && table_has(problem->cuts.table, STREAM_CODES);
    names_add(&sets, "");
    for (int i = 0; i < problem->account_count; i++) {
        struct account *account = &problem->accounts[i];

        if (table_missing(table, account->row, column))
            account->codes = "";
        account->code_class = cautious ? class_of_set(&sets, account->codes)
                                       : cut_code_class(&problem->rules, account->codes);
    }
    if (cautious)
        note_meetings(problem);
    names_free(&sets);
    return true;
}

int mill_class_of_taker(const struct assign_problem *problem, int taker)
{
    return taker < 0 ? 0 : problem->accounts[taker].code_class;
}

bool mill_classes_clash(const struct assign_problem *problem, int a, int b)
{
    char key[KEY_SIZE];

    if (problem->has_rules)
        return cut_code_clash(&problem->rules, a, b) != NULL;
    return a != b && a != 0 && b != 0 && names_find(&problem->classes_met, pair_key(a, b, key)) < 0;
}

int mill_class_set_add(struct class_set *set, int class)
{
    if (class == 0)
        return -1;
    for (int i = 0; i < set->count; i++)
        if (set->at[i] == class)
            return i;
    PUSH(set->at, set->count, set->capacity) = class;
    return set->count - 1;
}

bool mill_class_sets_clash(const struct assign_problem *problem, const struct class_set *a,
                           const struct class_set *b)
{
    for (int i = 0; i < a->count; i++)
        for (int k = 0; k < b->count; k++)
            if (mill_classes_clash(problem, a->at[i], b->at[k]))
                return true;
    return false;
}
