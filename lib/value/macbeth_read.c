/* Judgements, one by one and as a list, gathered into criteria. */
#include "value/macbeth_read.h"

#include "core/hint.h"
#include "core/memory.h"
#include "core/sets.h"
#include "core/sort.h"

struct macbeth_criterion *macbeth_criterion_named(struct macbeth_problem *problem, const char *name)
{
    int known = problem->names.count, j = names_add(&problem->names, name);

    if (j == known)
        PUSH(problem->criteria, known, problem->capacity) = (struct macbeth_criterion){0};
    return &problem->criteria[j];
}

bool macbeth_is_unjudged(const struct table *table, int row, int column)
{
    const char *text = table_text(table, row, column);

    return (table_missing(table, row, column) || strcmp(text, "?") == 0 ||
            strcmp(text, "-") == 0) &&
           !macbeth_parse_judgement(text, &(int){0}, &(int){0});
}

bool macbeth_read_category(const struct table *table, int row, int column, int *low, int *high,
                           struct error *error)
{
    const char *text = table_text(table, row, column);
    struct hint hint = hint_for(text);

    if (macbeth_parse_judgement(text, low, high))
        return true;
    if (!*text)
        return table_fail(table, row, column, error,
                          "the cell is empty, but a judgement is needed");
    table_error(table, row, column, error, "\"%.60s\" is not a judgement", text);
    for (int category = 0; category <= MACBETH_EXTREME; category++)
        hint_offer(&hint, macbeth_categories[category]);
    if (!hint_append(&hint, "", error))
        error_append(error,
                     "; use no, very weak, weak, moderate, strong, very strong, extreme, 0 to "
                     "6, positive, or a range such as weak-moderate");
    return false;
}

bool macbeth_add_level(struct macbeth_criterion *criterion, const struct table *table, int row,
                       int column, int *level, struct error *error)
{
    if (!*table_text(table, row, column))
        return table_fail(table, row, column, error, "the level is missing");
    *level = names_add(&criterion->levels, table_text(table, row, column));
    return *level < MACBETH_MAX_LEVELS ||
           table_fail(table, row, column, error, "a scale has at most %d levels",
                      MACBETH_MAX_LEVELS);
}

bool macbeth_add_judgement(struct macbeth_criterion *criterion, struct macbeth_judgement judgement,
                           const struct table *table, int column, struct error *error)
{
    const char *better = criterion->levels.at[judgement.better];

    if (judgement.better == judgement.worse)
        return judgement.low == 0 || table_fail(table, judgement.row, column, error,
                                                "%.60s cannot be better than itself", better);
    for (int i = 0; i < criterion->judgement_count; i++)
        if (criterion->judgements[i].better == judgement.better &&
            criterion->judgements[i].worse == judgement.worse)
            return table_fail(table, judgement.row, column, error,
                              "%.60s over %.60s is also judged on line %u", better,
                              criterion->levels.at[judgement.worse],
                              table->lines[criterion->judgements[i].row]);
    PUSH(criterion->judgements, criterion->judgement_count, criterion->capacity) = judgement;
    return true;
}

static bool read_row(const struct table *table, int row, struct macbeth_criterion *criterion,
                     struct error *error)
{
    int column = table_role(table, LIST_JUDGEMENT), high = table_role(table, LIST_HIGH), unused;
    struct macbeth_judgement judgement = {.row = row};

    if (!macbeth_add_level(criterion, table, row, table_role(table, LIST_BETTER), &judgement.better,
                           error) ||
        !macbeth_add_level(criterion, table, row, table_role(table, LIST_WORSE), &judgement.worse,
                           error))
        return false;
    if (macbeth_is_unjudged(table, row, column) && table_has(table, LIST_LOW))
        column = table_role(table, LIST_LOW);
    if (macbeth_is_unjudged(table, row, column) && macbeth_is_unjudged(table, row, high))
        return true;
    if (!macbeth_read_category(table, row, column, &judgement.low, &judgement.high, error))
        return false;
    if (column == table_role(table, LIST_LOW) && !macbeth_is_unjudged(table, row, high) &&
        !macbeth_read_category(table, row, high, &unused, &judgement.high, error))
        return false;
    if (judgement.high < judgement.low)
        return table_fail(table, row, high, error, "it is below low");
    return macbeth_add_judgement(criterion, judgement, table, table_role(table, LIST_WORSE), error);
}

static bool read_list(const struct table *table, const char *name, struct macbeth_problem *problem,
                      struct error *error)
{
    int column = table_role(table, LIST_CRITERION);

    if (!table_has(table, LIST_JUDGEMENT) && !table_has(table, LIST_LOW))
        return table_fail(table, -1, -1, error,
                          "there is no column judgement, nor low and high; name it with "
                          "-c judgement=NAME");
    if (column >= 0 && name)
        return table_fail(table, -1, column, error, "it names the criteria; leave out --name");
    for (int row = 0; row < table->row_count; row++) {
        const char *own = column >= 0 ? table_text(table, row, column)
                          : name      ? name
                                      : MACBETH_NAMELESS;

        if (!*own)
            return table_fail(table, row, column, error, "the criterion is missing");
        if (!read_row(table, row, macbeth_criterion_named(problem, own), error))
            return false;
    }
    return true;
}

/* Levels that no chain of judgements links cannot share a scale. */
static bool accept_links(const struct table *table, const char *name,
                         const struct macbeth_criterion *criterion, struct error *error)
{
    int level = 1;

    if (criterion->levels.count < 2)
        return table_fail(table, -1, -1, error, "%.60s needs at least two levels", name);
    int *linked = sets_of_one(criterion->levels.count);
    for (int i = 0; i < criterion->judgement_count; i++)
        sets_join(linked, criterion->judgements[i].better, criterion->judgements[i].worse);
    while (level < criterion->levels.count && sets_find(linked, level) == sets_find(linked, 0))
        level++;
    free(linked);
    return level == criterion->levels.count ||
           table_fail(table, -1, -1, error, "%.60s: no judgements link %.60s with %.60s", name,
                      criterion->levels.at[0], criterion->levels.at[level]);
}

static int by_pair(const void *first, const void *second)
{
    const struct macbeth_judgement *a = first, *b = second;

    return a->better != b->better ? a->better - b->better : a->worse - b->worse;
}

/* In order of name, so that the order of the rows settles no tie. */
static void sort_levels(struct macbeth_criterion *criterion)
{
    int *order = sorted_indices((size_t)criterion->levels.count, by_text, criterion->levels.at);
    int places[MACBETH_MAX_LEVELS] = {0};
    struct names sorted = {0};

    for (int i = 0; i < criterion->levels.count; i++)
        places[order[i]] = names_add(&sorted, criterion->levels.at[order[i]]);
    for (int i = 0; i < criterion->judgement_count; i++) {
        criterion->judgements[i].better = places[criterion->judgements[i].better];
        criterion->judgements[i].worse = places[criterion->judgements[i].worse];
    }
    qsort(criterion->judgements, (size_t)criterion->judgement_count, sizeof *criterion->judgements,
          by_pair);
    names_free(&criterion->levels);
    criterion->levels = sorted;
    free(order);
}

bool macbeth_read(const struct table *table, const struct macbeth_options *options,
                  struct macbeth_problem *problem, struct error *error)
{
    bool is_list = table_has(table, LIST_BETTER) && table_has(table, LIST_WORSE);

    *problem = (struct macbeth_problem){0};
    if (!(is_list ? read_list : macbeth_read_matrix)(table, options->name, problem, error))
        return false;
    value_warn_of_twins(&problem->names);
    for (int j = 0; j < problem->names.count; j++) {
        struct macbeth_criterion *criterion = &problem->criteria[j];
        const char *name = problem->names.at[j];

        if (!accept_links(table, name, criterion, error))
            return false;
        sort_levels(criterion);
        value_warn_of_twins(&criterion->levels);
        if (!macbeth_read_anchors(options, name, criterion, error))
            return false;
    }
    return true;
}

void macbeth_problem_free(struct macbeth_problem *problem)
{
    for (int j = 0; j < problem->names.count; j++) {
        names_free(&problem->criteria[j].levels);
        free(problem->criteria[j].judgements);
    }
    free(problem->criteria);
    names_free(&problem->names);
}
