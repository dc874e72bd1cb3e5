/* The options that give one item for each of some factors: --prices and --direction. */
#include "core/memory.h"
#include "core/text.h"
#include "dea/read.h"

/* Unlike names_add_list, this keeps repeats. The caller frees *copy. */
static int split_list(const char *list, char **copy, char *items[DEA_MAX_FACTORS + 1])
{
    char *rest = *copy = duplicate_text(list);
    int count = 0;

    while (rest && count <= DEA_MAX_FACTORS) {
        char *item = strsep(&rest, ",");

        for (size_t length = strlen(item); length > 0 && item[length - 1] == ' '; length--)
            item[length - 1] = '\0';
        items[count++] = item + strspn(item, " ");
    }
    return count;
}

static bool read_amount(const char *text, const char *option, double *value, struct error *error)
{
    if (number_read(text, MARK_POINT, value) == NUMBER_OK && *value <= LARGEST_FIGURE &&
        (*value == 0 || *value >= 1 / LARGEST_FIGURE))
        return true;
    return fail(error, STATUS_BAD_INPUT, "%s: \"%.60s\" is not 0 or a number from %g to %g", option,
                text, 1 / LARGEST_FIGURE, LARGEST_FIGURE);
}

static bool refuse_price_count(const struct dea_problem *problem, struct error *error)
{
    const char *separator = ": ";

    error_set(error, STATUS_BAD_INPUT, "--prices needs one number or column for each %s",
              problem->options->orient == DEA_IN ? "input (for outputs, add --orient out)"
                                                 : "output");
    for (int i = 0; i < problem->factor_count; i++) {
        if (problem->factors[i].priced) {
            error_append(error, "%s%.40s", separator, problem->factors[i].name);
            separator = ", ";
        }
    }
    return false;
}

static struct dea_factor *next_priced(struct dea_problem *problem, int *next)
{
    while (*next < problem->factor_count && !problem->factors[*next].priced)
        ++*next;
    return *next < problem->factor_count ? &problem->factors[(*next)++] : NULL;
}

/* A number is a price, never a column's number. */
static bool read_price_item(struct dea_problem *problem, const char *item, int *next,
                            struct error *error)
{
    int *columns = NULL, count = 1;
    bool ok =
        is_number(item) || table_select(problem->table, item, "--prices", &columns, &count, error);

    for (int k = 0; ok && k < count; k++) {
        struct dea_factor *factor = next_priced(problem, next);

        if (!factor) {
            ok = refuse_price_count(problem, error);
        } else if (columns) {
            factor->price_column = columns[k];
            problem->used_columns[columns[k]] = true;
        } else {
            ok = read_amount(item, "--prices", &factor->price, error);
        }
    }
    free(columns);
    return ok;
}

bool dea_read_price_list(struct dea_problem *problem, struct error *error)
{
    enum dea_kind kind = problem->options->orient == DEA_IN ? DEA_INPUT : DEA_OUTPUT;
    char *copy, *items[DEA_MAX_FACTORS + 1];
    int next = 0;
    bool ok = true;

    if (!problem->options->prices)
        return true;
    for (int i = 0; i < problem->factor_count; i++)
        problem->factors[i].priced = problem->factors[i].kind == kind && !problem->factors[i].fixed;
    int count = split_list(problem->options->prices, &copy, items);
    for (int k = 0; ok && k < count; k++)
        ok = read_price_item(problem, items[k], &next, error);
    free(copy);
    return ok && (!next_priced(problem, &next) || refuse_price_count(problem, error));
}

static bool read_given_direction(struct dea_problem *problem, struct error *error)
{
    char *copy, *items[DEA_MAX_FACTORS + 1];
    int count = split_list(problem->options->direction, &copy, items), moving = 0;
    bool ok = count == problem->factor_count ||
              fail(error, STATUS_BAD_INPUT,
                   "--direction is own, mean, ideal, or %d numbers: one for each input, then each "
                   "output",
                   problem->factor_count);

    for (int i = 0; ok && i < count; i++) {
        struct dea_factor *factor = &problem->factors[i];

        ok = read_amount(items[i], "--direction", &factor->direction, error);
        if (ok && factor->direction > 0 && !factor->scored)
            ok = fail(error, STATUS_BAD_INPUT,
                      "--direction must be 0 for %.60s, which %s holds still", factor->name,
                      factor->fixed ? "--fixed" : "--orient");
        moving += factor->direction > 0;
    }
    free(copy);
    return ok && (moving > 0 || fail(error, STATUS_BAD_INPUT, "--direction must not be all 0"));
}

bool dea_read_direction(struct dea_problem *problem, struct error *error)
{
    const char *text = problem->options->direction;
    int word = text ? text_choice(text, strlen(text), "own|mean|ideal") : DEA_OWN;

    problem->direction = word < 0 ? DEA_GIVEN : (enum dea_direction)word;
    return word >= 0 || read_given_direction(problem, error);
}
