/* --start and --set: lists of NAME=VALUE, and files that hold an earlier solution. */
#include "core/memory.h"
#include "newton/read.h"

#include "core/text.h"
#include <ctype.h>
#include <unistd.h>

enum {
    ROLE_VARIABLE,
    ROLE_VALUE
};

static const struct role start_roles[] = {{"variable", "name parameter", ROLE_REQUIRED},
                                          {"value", "start", ROLE_REQUIRED | ROLE_NUMBER}};
static const struct table_form start_form = {start_roles, COUNT_OF(start_roles), .positional = 2};

/* The next comma that no bracket holds, or the end. */
static const char *end_of_pair(const char *at)
{
    for (int depth = 0; *at && (depth > 0 || (*at != ',' && *at != ';')); at++)
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    return at;
}

bool newton_read_pairs(const char *option, const char *list, struct newton_pairs *pairs,
                       struct error *error)
{
    for (const char *at = list, *end; at[strspn(at, " ")]; at = end + (*end != '\0')) {
        end = end_of_pair(at);
        const char *sign = memchr(at, '=', (size_t)(end - at));
        if (!sign || sign == at)
            return fail(error, STATUS_BAD_INPUT, "%s: expected NAME=VALUE, not \"%.*s\"%s", option,
                        (int)fmin((double)(end - at), 60), at,
                        isdigit((unsigned char)*at) ? "; a decimal takes a point" : "");
        struct expr_setting pair = {text_trimmed(at, (size_t)(sign - at))};
        char *value = text_trimmed(sign + 1, (size_t)(end - sign - 1));
        bool ok = expr_constant(option, value, &pair.value, error);
        PUSH(pairs->at, pairs->count, pairs->capacity) = pair;
        free(value);
        if (!ok)
            return false;
    }
    return true;
}

void newton_pairs_free(struct newton_pairs *pairs)
{
    for (int i = 0; i < pairs->count; i++)
        free(pairs->at[i].name);
    free(pairs->at);
}

static bool is_file(const char *argument)
{
    return !strchr(argument, '=') || access(argument, F_OK) == 0;
}

bool newton_start_names(const struct newton_options *options, const char *name)
{
    struct newton_pairs pairs = {0};
    struct error later; /* newton_read_starts meets it again */
    bool names = false;

    for (int i = 0; i < options->start.count; i++)
        if (!is_file(options->start.at[i]))
            newton_read_pairs("--start", options->start.at[i], &pairs, &later);
    for (int i = 0; i < pairs.count; i++)
        names |= strcmp(pairs.at[i].name, name) == 0;
    newton_pairs_free(&pairs);
    return names;
}

/* A group of -1 is all of them. The message has no place. */
static bool set_start(struct newton_problem *problem, int group, const char *name, double value,
                      struct error *error)
{
    int first, count;

    if (!expr_find(problem->model, name, &first, &count, error))
        return false;
    if (problem->data && problem->data->values[first])
        return fail(error, STATUS_BAD_INPUT, "%.60s is a column, not a parameter", name);
    for (int j = 0; problem->data && j < problem->n; j++) {
        if (problem->data->parameters[j] == first) {
            first = j;
            break;
        }
    }
    for (int g = group < 0 ? 0 : group; g < (group < 0 ? problem->group_count : group + 1); g++)
        for (int i = first; i < first + count; i++)
            problem->starts[(size_t)g * (size_t)problem->n + (size_t)i] = value;
    return true;
}

static bool read_list(struct newton_problem *problem, const char *list, struct error *error)
{
    struct newton_pairs pairs = {0};
    struct error cause;
    bool ok = newton_read_pairs("--start", list, &pairs, error);

    for (int i = 0; ok && i < pairs.count; i++)
        ok = set_start(problem, -1, pairs.at[i].name, pairs.at[i].value, &cause) ||
             fail(error, STATUS_BAD_INPUT, "--start: %.300s", cause.message);
    newton_pairs_free(&pairs);
    return ok;
}

/* If the file has the columns of --by, each row is for its own group, where the data has that. */
static bool read_rows(struct newton_problem *problem, const struct table *table,
                      struct error *error)
{
    const struct newton_data *data = problem->data;
    int by_count = data ? data->by_count : 0, *by = allocate((size_t)by_count, sizeof *by);
    struct buffer label = {0};
    struct error cause;
    bool ok = true;

    for (int k = 0; k < by_count; k++)
        if ((by[k] = table_find(table, data->table->columns[data->by_columns[k]].name)) < 0)
            by_count = 0;
    for (int row = 0; ok && row < table->row_count; row++) {
        int name = table_role(table, ROLE_VARIABLE), group = -1;
        double value;

        newton_group_key(table, row, by, by_count, &label);
        if (by_count > 0 && (group = names_find(&data->labels, buffer_text(&label))) < 0)
            continue;
        ok = table_number(table, row, table_role(table, ROLE_VALUE), -INFINITY, INFINITY, &value,
                          error) &&
             (set_start(problem, group, table_text(table, row, name), value, &cause) ||
              table_fail(table, row, name, error, "%.300s", cause.message));
    }
    buffer_free(&label);
    free(by);
    return ok;
}

static bool read_file(struct newton_problem *problem, const char *path, struct error *error)
{
    struct source source;
    struct table table = {0};

    if (!source_read(path, NULL, &source, error)) {
        error_append(error, "; --start takes NAME=VALUE pairs, or a file");
        return false;
    }
    bool ok = table_parse(&source, &start_form, &(struct table_settings){0}, &table, error) &&
              read_rows(problem, &table, error);
    table_free(&table);
    return ok;
}

bool newton_read_starts(struct newton_problem *problem, struct error *error)
{
    const struct text_list *arguments = &problem->options->start;
    size_t count = (size_t)problem->group_count * (size_t)problem->n;

    problem->starts = allocate(count, sizeof *problem->starts);
    for (size_t i = 0; i < count; i++)
        problem->starts[i] = problem->data ? NAN : expr_variables(problem->model)->start[i];
    for (int i = 0; i < arguments->count; i++)
        if (!(is_file(arguments->at[i]) ? read_file : read_list)(problem, arguments->at[i], error))
            return false;
    return true;
}
