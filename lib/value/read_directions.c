/* Whether less or more of a criterion is better: by --min and --max, or else by its name. */
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "value/read.h"

static bool direct(struct uta_problem *problem, const char *list, const char *option, int direction,
                   struct error *error)
{
    struct uta_columns columns = {0};
    bool ok = uta_select_columns(problem->table, list, option, &columns, error);

    for (int j = 0; ok && j < problem->criterion_count; j++) {
        struct uta_criterion *criterion = &problem->criteria[j];

        if (!uta_columns_have(&columns, criterion->column))
            continue;
        ok = criterion->direction == 0 || table_fail(problem->table, -1, criterion->column, error,
                                                     "it is in both --min and --max");
        criterion->direction = direction;
    }
    free(columns.at);
    return ok;
}

static bool sounds_like_a_cost(const char *name)
{
    static const char costs[] = "cost|costs|price|rent|investment|loss|losses|time|distance|fuel|"
                                "consumption|risk|noise|emissions";
    struct names words = {0};
    bool found = false;

    names_add_list(&words, name, "_");
    for (int i = 0; i < words.count; i++)
        found |= text_is_among(words.at[i], costs);
    names_free(&words);
    return found;
}

/* For a table that comes with no word on directions: nobody ranks by the highest price. */
static void minimise_costs(struct uta_problem *problem, const struct uta_layout *layout)
{
    struct buffer names = {0};

    for (int j = 0; j < problem->criterion_count; j++) {
        struct uta_criterion *criterion = &problem->criteria[j];

        if (criterion->direction != 0 || uta_has_scale(problem, layout, criterion->column) ||
            !sounds_like_a_cost(problem->table->columns[criterion->column].name))
            continue;
        criterion->direction = -1;
        buffer_printf(&names, "%s%.60s", names.length > 0 ? ", " : "", criterion->name);
    }
    if (names.length > 0)
        log_warning("going by the names, less is better for %s, and more for any others; settle it "
                    "with --min or --max",
                    names.data);
    buffer_free(&names);
}

bool uta_read_directions(struct uta_problem *problem, const struct uta_layout *layout,
                         struct error *error)
{
    const struct uta_options *options = problem->options;

    if (!direct(problem, options->min, "--min", -1, error) ||
        !direct(problem, options->max, "--max", 1, error))
        return false;
    if (problem->method != UTA_WEIGHTS && !options->min && !options->criteria && !options->weights)
        minimise_costs(problem, layout);
    return true;
}
