#include "cut/codes.h"

#include "core/memory.h"

#include <strings.h>

enum {
    FIRST_CODE,
    SECOND_CODE
};

static const struct role pair_roles[] = {
    [FIRST_CODE] = {"code", "code1 code_a", 0},
    [SECOND_CODE] = {"with", "code2 code_b incompatible", 0},
};

const struct table_form cut_incompatible_form = {pair_roles, COUNT_OF(pair_roles), .positional = 2,
                                                 .may_be_empty = true, .rows_of_words = true};

static int find_code(const struct code_rules *rules, const char *code)
{
    int found = names_find(&rules->codes, code);

    for (int i = 0; found < 0 && i < rules->codes.count; i++)
        if (strcasecmp(rules->codes.at[i], code) == 0)
            found = i;
    return found;
}

static bool read_pair(const struct table *pairs, int row, const int columns[2],
                      struct code_rules *rules, struct error *error)
{
    int numbers[2];

    for (int side = 0; side < 2; side++) {
        const char *code = table_text(pairs, row, columns[side]);

        if (!*code || strpbrk(code, CODE_SEPARATORS))
            return table_fail(pairs, row, columns[side], error, "one code is needed here");
        if ((numbers[side] = find_code(rules, code)) < 0)
            numbers[side] = names_add(&rules->codes, code);
    }
    if (numbers[0] == numbers[1])
        return table_fail(pairs, row, columns[1], error, "%s cannot be incompatible with itself",
                          rules->codes.at[numbers[0]]);
    rules->pairs[rules->pair_count++] = (struct code_pair){numbers[0], numbers[1]};
    return true;
}

bool cut_code_rules_read(const struct table *pairs, struct code_rules *rules, struct error *error)
{
    *rules = (struct code_rules){0};
    if (pairs) {
        int columns[2] = {table_role(pairs, FIRST_CODE), table_role(pairs, SECOND_CODE)};

        if (columns[0] < 0 || columns[1] < 0) {
            if (pairs->column_count != 2)
                return table_fail(pairs, -1, -1, error, "two columns are needed: code, with");
            columns[0] = 0;
            columns[1] = 1;
        }
        rules->pairs = allocate((size_t)pairs->row_count, sizeof *rules->pairs);
        for (int row = 0; row < pairs->row_count; row++)
            if (!read_pair(pairs, row, columns, rules, error))
                return false;
    }
    cut_code_class(rules, "");
    return true;
}

void cut_code_rules_free(struct code_rules *rules)
{
    names_free(&rules->codes);
    names_free(&rules->classes);
    free(rules->pairs);
    *rules = (struct code_rules){0};
}

int cut_code_class(struct code_rules *rules, const char *codes)
{
    char *spelling = allocate((size_t)rules->codes.count + 1, 1);
    struct names own = {0};

    memset(spelling, '0', (size_t)rules->codes.count);
    if (rules->codes.count > 0)
        names_add_list(&own, codes, CODE_SEPARATORS);
    for (int i = 0; i < own.count; i++) {
        int code = find_code(rules, own.at[i]);

        if (code >= 0)
            spelling[code] = '1';
    }
    int class = names_add(&rules->classes, spelling);
    names_free(&own);
    free(spelling);
    return class;
}

const struct code_pair *cut_code_clash(const struct code_rules *rules, int class_a, int class_b)
{
    const char *a = rules->classes.at[class_a], *b = rules->classes.at[class_b];

    for (int i = 0; i < rules->pair_count; i++) {
        const struct code_pair *pair = &rules->pairs[i];

        if ((a[pair->first] == '1' && b[pair->second] == '1') ||
            (a[pair->second] == '1' && b[pair->first] == '1'))
            return pair;
    }
    return NULL;
}
