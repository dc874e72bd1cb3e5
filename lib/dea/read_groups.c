/* Which units share a frontier. Groups stand in the order in
 * which --by first names them, and within that by period. */
#include "core/integer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/sort.h"
#include "dea/read.h"

/* For each unit, the number of its --by group and the rank of its period. */
struct keys {
    int *families, *periods;
};

/* Numbers the distinct combinations of the columns' cells, over both tables. */
static bool number_labels(const struct dea_problem *problem, const int *columns, int count,
                          int *numbers, struct names *labels, struct error *error)
{
    int *theirs = allocate((size_t)count, sizeof *theirs);
    struct buffer label = {0};
    bool ok = true;

    for (int k = 0; ok && problem->options->reference && k < count; k++)
        ok = dea_reference_column(problem, columns[k], &theirs[k], error);
    for (int unit = 0; ok && count > 0 && unit < problem->total_count; unit++) {
        struct origin origin = origin_of(problem, unit);

        buffer_clear(&label);
        for (int k = 0; ok && k < count; k++) {
            int column = unit < problem->unit_count ? columns[k] : theirs[k];
            const char *text = table_text(origin.table, origin.row, column);

            if (!*text)
                ok = table_fail(origin.table, origin.row, column, error,
                                "the cell is empty, but the row's group or period is needed");
            if (count > 1)
                buffer_printf(&label, "%zu:", strlen(text));
            buffer_add_text(&label, text);
        }
        numbers[unit] = names_add(labels, buffer_text(&label));
    }
    buffer_free(&label);
    free(theirs);
    return ok;
}

static bool rank_periods(const struct dea_problem *problem, int *periods, struct error *error)
{
    struct names labels = {0};
    int *order = NULL, count = 0;
    bool ok = number_labels(problem, &problem->period_column, 1, periods, &labels, error);

    for (int unit = 0; ok && unit < problem->unit_count; unit++)
        count = (int)larger(count, periods[unit] + 1);
    if (ok && dea_order_periods(problem, &labels, count, periods, &order, error)) {
        int *ranks = allocate((size_t)count, sizeof *ranks);

        for (int rank = 0; rank < count; rank++)
            ranks[order[rank]] = rank;
        for (int unit = 0; unit < problem->total_count; unit++)
            periods[unit] = periods[unit] < count ? ranks[periods[unit]] : periods[unit];
        free(ranks);
    } else {
        ok = false;
    }
    free(order);
    names_free(&labels);
    return ok;
}

static int by_group(const void *context, int a, int b)
{
    const struct keys *keys = context;
    int order = COMPARE(keys->families[a], keys->families[b]);

    return order ? order : COMPARE(keys->periods[a], keys->periods[b]);
}

/* The sort is stable, so in each run the input's units come before those of --reference. */
static bool form_groups(struct dea_problem *problem, const struct keys *keys, struct error *error)
{
    int *order = problem->grouped = sorted_indices((size_t)problem->total_count, by_group, keys);
    size_t capacity = 0;

    for (int first = 0, end = 0; first < problem->total_count; first = end) {
        struct dea_group group = {{order + first, 0}, .earlier = -1};

        for (; end < problem->total_count && by_group(keys, order[first], order[end]) == 0; end++)
            group.subjects.count += order[end] < problem->unit_count;
        if (group.subjects.count == 0)
            continue;
        group.references = group.subjects;
        if (problem->options->reference)
            group.references = (struct dea_units){order + first + group.subjects.count,
                                                  end - first - group.subjects.count};
        if (group.references.count == 0)
            return table_fail(problem->table, order[first], -1, error,
                              "%s has no unit in this row's group or period",
                              problem->options->reference->source.name);
        if (problem->group_count > 0 &&
            keys->families[problem->groups[problem->group_count - 1].subjects.at[0]] ==
                keys->families[order[first]])
            group.earlier = problem->group_count - 1;
        PUSH(problem->groups, problem->group_count, capacity) = group;
    }
    return true;
}

/* The rule of thumb of Cooper, Seiford and Tone. */
static void warn_of_small_groups(const struct dea_problem *problem)
{
    int inputs = 0, small = 0, fewest = INT_MAX;

    for (int i = 0; i < problem->factor_count; i++)
        inputs += problem->factors[i].kind == DEA_INPUT;
    int needed = (int)larger(inputs * (problem->factor_count - inputs), 3 * problem->factor_count);
    for (int g = 0; g < problem->group_count; g++) {
        small += problem->groups[g].references.count < needed;
        fewest = (int)smaller(fewest, problem->groups[g].references.count);
    }
    if (small > 0)
        log_warning("too few units for %d factors: %d%s, where at least %d are advised; many will "
                    "seem efficient",
                    problem->factor_count, fewest,
                    problem->group_count > 1 ? " in the smallest group" : "", needed);
}

bool dea_read_groups(struct dea_problem *problem, struct error *error)
{
    struct keys keys = {allocate((size_t)problem->total_count, sizeof(int)),
                        allocate((size_t)problem->total_count, sizeof(int))};
    struct names families = {0};
    bool ok = number_labels(problem, problem->by_columns, problem->by_count, keys.families,
                            &families, error) &&
              (problem->period_column < 0 || rank_periods(problem, keys.periods, error)) &&
              form_groups(problem, &keys, error) && dea_link_units(problem, error);

    if (ok)
        warn_of_small_groups(problem);
    names_free(&families);
    free(keys.families);
    free(keys.periods);
    return ok;
}
