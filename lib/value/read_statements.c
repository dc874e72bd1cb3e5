/* Columns of ranks, scores and classes as statements. */
#include "core/memory.h"
#include "core/sort.h"
#include "core/text.h"
#include "value/model.h"
#include "value/read.h"

#include <ctype.h>

/* The alternatives that a column judges, in order of name, and a grade for each; less is better. */
struct judged {
    const struct table *table;
    int column;
    int *at, count;
    double *grades; /* per alternative */
};

struct uta_stakeholder *uta_stakeholder(struct uta_problem *problem, const char *name)
{
    for (int s = 0; s < problem->stakeholder_count; s++)
        if (strcmp(problem->stakeholders[s].name, name) == 0)
            return &problem->stakeholders[s];
    PUSH(problem->stakeholders, problem->stakeholder_count, problem->stakeholder_capacity) =
        (struct uta_stakeholder){.name = duplicate_text(name)};
    return &problem->stakeholders[problem->stakeholder_count - 1];
}

void uta_state(struct uta_stakeholder *who, struct uta_statement statement)
{
    PUSH(who->statements, who->statement_count, who->capacity) = statement;
}

static const char *cell(const struct judged *judged, int i)
{
    return table_text(judged->table, judged->at[i], judged->column);
}

static bool read_grades(struct judged *judged, struct error *error)
{
    for (int i = 0; i < judged->count; i++)
        if (!uta_figure(judged->table, judged->at[i], judged->column,
                        &judged->grades[judged->at[i]], error))
            return false;
    return true;
}

static bool state_ranks(struct uta_stakeholder *who, struct judged *judged, struct error *error)
{
    if (!read_grades(judged, error))
        return false;
    sort_indices(judged->at, (size_t)judged->count, by_rising_key, judged->grades);
    for (int i = 1; i < judged->count; i++) {
        int a = judged->at[i - 1], b = judged->at[i];

        uta_state(who,
                  (struct uta_statement){
                      judged->grades[a] == judged->grades[b] ? UTA_TIED : UTA_PREFERRED, a, b});
    }
    return true;
}

static bool state_scores(const struct uta_problem *problem, struct uta_stakeholder *who,
                         struct judged *judged, struct error *error)
{
    bool are_values = true;

    if (!read_grades(judged, error))
        return false;
    for (int i = 0; i < judged->count; i++) {
        double score = judged->grades[judged->at[i]];

        are_values &= problem->method == UTA_WEIGHTS || (score >= 0 && score <= 1);
        uta_state(who,
                  (struct uta_statement){UTA_SCORED, judged->at[i], -1, score / problem->unit});
    }
    return are_values || who->statement_count > UTA_MAX_STATEMENTS ||
           uta_rescale_scores(problem, who) ||
           table_fail(judged->table, -1, judged->column, error, "the scores must differ");
}

/* A letter's place in the alphabet, or a word's among the usual ones; or -1. */
static int usual_grade(const char *name)
{
    if (isalpha((unsigned char)name[0]) && !name[1])
        return tolower((unsigned char)name[0]);
    return text_choice(name, strlen(name),
                       "excellent|very good|good|medium|average|fair|poor|bad|very bad|"
                       "yes|accept|pass|no|reject|fail");
}

static bool grade_classes(const char *order, struct judged *judged, struct error *error)
{
    struct names listed = {0};
    bool all_numbers = !order, ok = true;

    for (int i = 0; i < judged->count; i++)
        all_numbers &= is_number(cell(judged, i));
    if (all_numbers)
        return read_grades(judged, error);
    if (order)
        names_add_list(&listed, order, strchr(order, '>') ? ">" : ",");
    for (int i = 0; ok && i < judged->count; i++) {
        int grade = order ? names_find(&listed, cell(judged, i)) : usual_grade(cell(judged, i));

        judged->grades[judged->at[i]] = grade;
        ok = grade >= 0 ||
             table_fail(judged->table, judged->at[i], judged->column, error,
                        order ? "\"%.60s\" is not in --classes"
                              : "how good is \"%.60s\"? List the classes, best first, in --classes",
                        cell(judged, i));
        if (!ok)
            value_hint(&listed, cell(judged, i), error);
    }
    names_free(&listed);
    return ok;
}

static bool state_classes(const struct uta_problem *problem, struct uta_stakeholder *who,
                          struct judged *judged, struct error *error)
{
    if (!grade_classes(problem->options->classes, judged, error))
        return false;
    sort_indices(judged->at, (size_t)judged->count, by_rising_key, judged->grades);
    double last = judged->grades[judged->at[judged->count - 1]];
    for (int i = 0; i < judged->count; i++) {
        int a = judged->at[i];

        if (i == 0 || judged->grades[a] != judged->grades[judged->at[i - 1]])
            names_add(&who->classes, cell(judged, i));
        int limit = problem->alternative_count + who->classes.count - 1;
        if (who->classes.count > 1)
            uta_state(who, (struct uta_statement){UTA_PREFERRED, limit - 1, a});
        if (judged->grades[a] != last)
            uta_state(who, (struct uta_statement){UTA_AT_LEAST, a, limit});
    }
    return who->classes.count > 1 || table_fail(judged->table, -1, judged->column, error,
                                                "at least two classes must have alternatives");
}

static bool read_column(struct uta_problem *problem, int column, enum uta_evidence evidence,
                        struct error *error)
{
    const struct table *table = problem->table;
    struct uta_stakeholder *who = uta_stakeholder(problem, table->columns[column].title);
    struct judged judged = {.table = table,
                            .column = column,
                            .at = allocate((size_t)table->row_count, sizeof(int)),
                            .grades = allocate((size_t)table->row_count, sizeof(double))};
    bool ok;

    for (int i = 0; i < table->row_count; i++)
        if (!table_missing(table, problem->by_name[i], column))
            judged.at[judged.count++] = problem->by_name[i];
    who->evidence = evidence;
    if (who->statement_count > 0)
        ok = table_fail(table, -1, column, error, "another stakeholder has the same name");
    else if (judged.count < 2)
        ok = table_fail(table, -1, column, error,
                        "at least two alternatives must be ranked, and %s is",
                        judged.count ? "only one" : "none");
    else
        ok = evidence == UTA_ORDER    ? state_ranks(who, &judged, error)
             : evidence == UTA_SCORES ? state_scores(problem, who, &judged, error)
                                      : state_classes(problem, who, &judged, error);
    free(judged.at);
    free(judged.grades);
    return ok;
}

bool uta_read_statements(struct uta_problem *problem, const struct uta_layout *layout,
                         struct error *error)
{
    const struct uta_columns *columns[] = {[UTA_ORDER] = &layout->ranks,
                                           [UTA_SCORES] = &layout->scores,
                                           [UTA_CLASSES] = &layout->classes};

    for (size_t evidence = 0; evidence < COUNT_OF(columns); evidence++)
        for (int i = 0; i < columns[evidence]->count; i++)
            if (!read_column(problem, columns[evidence]->at[i], (enum uta_evidence)evidence, error))
                return false;
    for (int i = 0; i < problem->options->prefer.count; i++)
        if (!uta_read_preference(problem, problem->options->prefer.at[i], error))
            return false;
    return true;
}
