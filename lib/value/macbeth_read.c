/* Judgements, as a list or as a matrix, and the levels that anchor each scale. */
#include "core/hint.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "value/levels.h"
#include "value/macbeth.h"

#include <strings.h>

#define MACBETH(field, name, kind) OPTION(struct macbeth_options, field, name, kind)
#define NAMELESS "scale"

enum {
    BETTER,
    WORSE,
    JUDGEMENT,
    LOW,
    HIGH,
    CRITERION,
    ROLES
};

static const struct role roles[ROLES] = {
    {"better"}, {"worse"}, {"judgement", "judgment category difference"},
    {"low"},    {"high"},  {"criterion"},
};

const struct table_form macbeth_form = {roles, ROLES};

const struct cli_option macbeth_option_table[] = {
    {MACBETH(neutral, "neutral", OPTION_TEXT), "LEVEL", "the level worth 0 (default: the worst)"},
    {MACBETH(best, "best", OPTION_TEXT), "LEVEL", "the level worth 100 (default: the best)"},
    {MACBETH(criteria, "criteria", OPTION_TABLE), "FILE", "these two for each criterion",
     .form = &value_criteria_form},
    {MACBETH(name, "name", OPTION_TEXT), "NAME", "of the criterion, where no column gives it"},
    {0},
};

static struct macbeth_criterion *criterion_named(struct macbeth_problem *problem, const char *name)
{
    int known = problem->names.count, j = names_add(&problem->names, name);

    if (j == known)
        PUSH(problem->criteria, known, problem->capacity) = (struct macbeth_criterion){0};
    return &problem->criteria[j];
}

static bool is_unjudged(const struct table *table, int row, int column)
{
    const char *text = table_text(table, row, column);

    return (table_missing(table, row, column) || strcmp(text, "?") == 0 ||
            strcmp(text, "-") == 0) &&
           !macbeth_parse_judgement(text, &(int){0}, &(int){0});
}

static bool read_category(const struct table *table, int row, int column, int *low, int *high,
                          struct error *error)
{
    const char *text = table_text(table, row, column);
    struct hint hint = hint_for(text);

    if (macbeth_parse_judgement(text, low, high))
        return true;
    table_error(table, row, column, error, "\"%.60s\" is not a judgement", text);
    for (int category = 0; category <= MACBETH_EXTREME; category++)
        hint_offer(&hint, macbeth_categories[category]);
    if (!hint_append(&hint, "", error))
        error_append(error,
                     "; use no, very weak, weak, moderate, strong, very strong, extreme, 0 to "
                     "6, positive, or a range such as weak-moderate");
    return false;
}

static bool add_level(struct macbeth_criterion *criterion, const struct table *table, int row,
                      int column, int *level, struct error *error)
{
    if (!*table_text(table, row, column))
        return table_fail(table, row, column, error, "the level is missing");
    *level = names_add(&criterion->levels, table_text(table, row, column));
    return *level < MACBETH_MAX_LEVELS ||
           table_fail(table, row, column, error, "a scale has at most %d levels",
                      MACBETH_MAX_LEVELS);
}

static bool add_judgement(struct macbeth_criterion *criterion, struct macbeth_judgement judgement,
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
    int column = table_role(table, JUDGEMENT), high = table_role(table, HIGH), unused;
    struct macbeth_judgement judgement = {.row = row};

    if (!add_level(criterion, table, row, table_role(table, BETTER), &judgement.better, error) ||
        !add_level(criterion, table, row, table_role(table, WORSE), &judgement.worse, error))
        return false;
    if (is_unjudged(table, row, column) && table_has(table, LOW))
        column = table_role(table, LOW);
    if (is_unjudged(table, row, column) && is_unjudged(table, row, high))
        return true;
    if (!read_category(table, row, column, &judgement.low, &judgement.high, error))
        return false;
    if (column == table_role(table, LOW) && !is_unjudged(table, row, high) &&
        !read_category(table, row, high, &unused, &judgement.high, error))
        return false;
    if (judgement.high < judgement.low)
        return table_fail(table, row, high, error, "it is below low");
    return add_judgement(criterion, judgement, table, table_role(table, WORSE), error);
}

static bool read_list(const struct table *table, const char *name, struct macbeth_problem *problem,
                      struct error *error)
{
    int column = table_role(table, CRITERION);

    if (!table_has(table, JUDGEMENT) && !table_has(table, LOW))
        return table_fail(table, -1, -1, error,
                          "there is no column judgement, nor low and high; name it with "
                          "-c judgement=NAME");
    if (column >= 0 && name)
        return table_fail(table, -1, column, error, "it names the criteria; leave out --name");
    for (int row = 0; row < table->row_count; row++) {
        const char *own = column >= 0 ? table_text(table, row, column) : name ? name : NAMELESS;

        if (!*own)
            return table_fail(table, row, column, error, "the criterion is missing");
        if (!read_row(table, row, criterion_named(problem, own), error))
            return false;
    }
    return true;
}

/* Levels that are numbers can make the header pass for a row. */
static const char *heading(const struct table *table, int column)
{
    return table->has_header ? table->columns[column].title : table_text(table, 0, column);
}

/* A header is often typed in another case than the rows. */
static int level_heading(const struct table *table, int column, const struct names *levels)
{
    int found = names_find(levels, heading(table, column));

    for (int level = 0; found < 0 && level < levels->count; level++)
        if (strcasecmp(levels->at[level], heading(table, column)) == 0)
            found = level;
    return found;
}

/* A matrix may be padded with 0 on the far side of the diagonal. */
static void drop_padding(struct macbeth_criterion *criterion)
{
    size_t levels = (size_t)criterion->levels.count;
    int *highs = allocate(levels * levels, sizeof *highs), kept = 0; /* plus 1 */

    for (int i = 0; i < criterion->judgement_count; i++)
        highs[(size_t)criterion->judgements[i].better * levels +
              (size_t)criterion->judgements[i].worse] = criterion->judgements[i].high + 1;
    for (int i = 0; i < criterion->judgement_count; i++) {
        struct macbeth_judgement judgement = criterion->judgements[i];
        int mirror = highs[(size_t)judgement.worse * levels + (size_t)judgement.better];

        if (judgement.high > 0 || mirror == 0 ||
            (mirror == 1 && judgement.better < judgement.worse))
            criterion->judgements[kept++] = judgement;
    }
    criterion->judgement_count = kept;
    free(highs);
}

static bool read_matrix_levels(const struct table *table, struct macbeth_criterion *criterion,
                               struct error *error)
{
    bool shares_a_level = false;

    for (int row = !table->has_header, level; row < table->row_count; row++) {
        int known = criterion->levels.count;

        if (!add_level(criterion, table, row, 0, &level, error))
            return false;
        for (int column = 1; column < table->column_count; column++)
            shares_a_level |= strcasecmp(heading(table, column), criterion->levels.at[level]) == 0;
        if (level < known && shares_a_level)
            return table_fail(table, row, 0, error, "%.60s has another row",
                              criterion->levels.at[level]);
    }
    for (int column = 1; column < table->column_count; column++)
        if (*heading(table, column) && criterion->levels.count <= MACBETH_MAX_LEVELS &&
            level_heading(table, column, &criterion->levels) < 0)
            names_add(&criterion->levels, heading(table, column));
    if (!shares_a_level && (table->column_count != 2 || table->row_count != 1))
        return table_fail(table, -1, -1, error,
                          "there are no columns better and worse (see -c), and this is no matrix "
                          "with the same levels down the side and along the top");
    return criterion->levels.count <= MACBETH_MAX_LEVELS ||
           table_fail(table, -1, -1, error, "a scale has at most %d levels", MACBETH_MAX_LEVELS);
}

static bool read_matrix(const struct table *table, const char *name,
                        struct macbeth_problem *problem, struct error *error)
{
    const char *corner = *heading(table, 0) ? heading(table, 0) : NAMELESS;
    struct macbeth_criterion *criterion = criterion_named(problem, name ? name : corner);

    if (!read_matrix_levels(table, criterion, error))
        return false;
    for (int row = !table->has_header; row < table->row_count; row++)
        for (int column = 1; column < table->column_count; column++) {
            struct macbeth_judgement judgement = {
                names_find(&criterion->levels, table_text(table, row, 0)),
                level_heading(table, column, &criterion->levels), .row = row};

            if (is_unjudged(table, row, column))
                continue;
            if (judgement.worse < 0)
                return table_fail(table, row, column, error, "no level heads this column");
            if (!read_category(table, row, column, &judgement.low, &judgement.high, error) ||
                !add_judgement(criterion, judgement, table, column, error))
                return false;
        }
    drop_padding(criterion);
    return true;
}

/* Levels that no chain of judgements links cannot share a scale. */
static bool accept_links(const struct table *table, const char *name,
                         const struct macbeth_criterion *criterion, struct error *error)
{
    bool linked[MACBETH_MAX_LEVELS] = {true};

    if (criterion->levels.count < 2)
        return table_fail(table, -1, -1, error, "%.60s needs at least two levels", name);
    for (int pass = 0; pass < criterion->levels.count; pass++)
        for (int i = 0; i < criterion->judgement_count; i++) {
            const struct macbeth_judgement *judgement = &criterion->judgements[i];

            if (linked[judgement->better] || linked[judgement->worse])
                linked[judgement->better] = linked[judgement->worse] = true;
        }
    for (int level = 0; level < criterion->levels.count; level++)
        if (!linked[level])
            return table_fail(table, -1, -1, error, "%.60s: no judgements link %.60s with %.60s",
                              name, criterion->levels.at[0], criterion->levels.at[level]);
    return true;
}

/* A slip of the hand makes a new name, with judgements of its own. */
static void warn_of_twins(const struct names *names)
{
    for (int i = 0; i < names->count; i++)
        for (int j = 0; j < i; j++)
            if (strcasecmp(names->at[i], names->at[j]) == 0)
                log_warning("\"%.60s\" and \"%.60s\" count as different", names->at[j],
                            names->at[i]);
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

static bool is_about(const struct table *list, int row, const char *name)
{
    return strcasecmp(table_text(list, row, table_role(list, CRITERIA_NAME)), name) == 0;
}

static void warn_if_unlisted(const struct table *list, const char *name)
{
    for (int row = 0; list && row < list->row_count; row++)
        if (is_about(list, row, name))
            return;
    if (list)
        log_warning("%s has no row for %.60s", list->source.name, name);
}

static bool read_anchor(const struct macbeth_options *options, const char *name,
                        struct macbeth_criterion *criterion, int role, struct error *error)
{
    const struct table *list = options->criteria;
    const char *text = role == CRITERIA_BEST ? options->best : options->neutral;
    int *ends = role == CRITERIA_BEST ? criterion->best : criterion->neutral, found = -1;

    for (int row = 0; list && row < list->row_count; row++)
        if (is_about(list, row, name) && !table_missing(list, row, table_role(list, role)))
            text = table_text(list, found = row, table_role(list, role));
    ends[0] = ends[1] = -1;
    if (!text || value_find_level(&criterion->levels, text, ends))
        return true;
    if (found >= 0)
        table_error(list, found, table_role(list, role), error, "%s", "");
    else
        error_set(error, STATUS_BAD_INPUT, "--%s: ", role == CRITERIA_BEST ? "best" : "neutral");
    error_append(error, "\"%.60s\" is not a level of %.60s", text, name);
    value_hint(&criterion->levels, text, error);
    return false;
}

bool macbeth_read(const struct table *table, const struct macbeth_options *options,
                  struct macbeth_problem *problem, struct error *error)
{
    bool is_list = table_has(table, BETTER) && table_has(table, WORSE);

    *problem = (struct macbeth_problem){0};
    if (!(is_list ? read_list : read_matrix)(table, options->name, problem, error))
        return false;
    warn_of_twins(&problem->names);
    for (int j = 0; j < problem->names.count; j++) {
        struct macbeth_criterion *criterion = &problem->criteria[j];
        const char *name = problem->names.at[j];

        if (!accept_links(table, name, criterion, error))
            return false;
        sort_levels(criterion);
        warn_of_twins(&criterion->levels);
        warn_if_unlisted(options->criteria, name);
        if (!read_anchor(options, name, criterion, CRITERIA_NEUTRAL, error) ||
            !read_anchor(options, name, criterion, CRITERIA_BEST, error))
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
