/* The units' names, and which rows are the same unit. */
#include "core/integer.h"
#include "core/memory.h"
#include "dea/read.h"

const char *dea_unit_name(const struct dea_problem *problem, int unit,
                          char digits[NUMBER_TEXT_SIZE])
{
    struct origin origin = origin_of(problem, unit);
    int column = unit < problem->unit_count ? problem->id_column : problem->reference_id_column;

    if (column >= 0)
        return table_text(origin.table, origin.row, column);
    number_write(origin.row + 1, NUMBER_SHORTEST, digits);
    return digits;
}

/* Name k is that of the list's unit k. */
static bool collect_names(const struct dea_problem *problem, const struct dea_units *units,
                          int column, struct names *names, struct error *error)
{
    for (int k = 0; column >= 0 && k < units->count; k++) {
        struct origin origin = origin_of(problem, units->at[k]);
        const char *name = table_text(origin.table, origin.row, column);
        int first = *name ? names_add(names, name) : k;

        if (!*name)
            return table_fail(origin.table, origin.row, column, error,
                              "the unit has no name; --id chooses another column, or none");
        if (first != k)
            return table_fail(origin.table, origin.row, column, error,
                              "\"%.60s\" is also on line %u; name the units with --id COL or --id "
                              "none, or part them with --by or --period",
                              name, origin.table->lines[origin_of(problem, units->at[first]).row]);
    }
    return true;
}

/* For each of the subjects, the unit of the same name among others, or -1. Returns the matches. */
static int match_names(const struct dea_units *subjects, const struct names *names,
                       const struct dea_units *others, const struct names *their_names, int *found)
{
    int matches = 0;

    for (int k = 0; k < subjects->count; k++) {
        int place = k < names->count ? names_find(their_names, names->at[k]) : -1;

        found[subjects->at[k]] = place < 0 ? -1 : others->at[place];
        matches += place >= 0;
    }
    return matches;
}

static bool find_twins(struct dea_problem *problem, const struct dea_group *group,
                       const struct names *names, struct error *error)
{
    struct names theirs = {0};

    if (!problem->options->reference) {
        for (int k = 0; k < group->subjects.count; k++)
            problem->twins[group->subjects.at[k]] = group->subjects.at[k];
        return true;
    }
    bool ok =
        collect_names(problem, &group->references, problem->reference_id_column, &theirs, error);
    match_names(&group->subjects, names, &group->references, &theirs, problem->twins);
    names_free(&theirs);
    return ok;
}

bool dea_link_units(struct dea_problem *problem, struct error *error)
{
    struct names earlier = {0};
    int links = 0;
    bool ok = true;

    problem->twins = allocate((size_t)problem->unit_count, sizeof *problem->twins);
    problem->predecessors = allocate((size_t)problem->unit_count, sizeof *problem->predecessors);
    for (int g = 0; ok && g < problem->group_count; g++) {
        const struct dea_group *group = &problem->groups[g];
        struct names names = {0};

        ok = collect_names(problem, &group->subjects, problem->id_column, &names, error) &&
             find_twins(problem, group, &names, error);
        if (group->earlier < 0)
            names_free(&earlier);
        links += match_names(&group->subjects, &names, &problem->groups[larger(g - 1, 0)].subjects,
                             &earlier, problem->predecessors);
        names_free(&earlier);
        earlier = names;
    }
    names_free(&earlier);
    return ok && (links > 0 || !problem->options->wants.malmquist ||
                  table_fail(problem->table, -1, problem->id_column, error,
                             "no unit is in two periods running; --id must name a column that "
                             "stays the same from one to the next"));
}
