/* An option's text to its value. */
#include "cli/private.h"
#include "core/memory.h"
#include "core/text.h"

void cli_add_choices(struct buffer *out, const char *choices, const char *separator)
{
    for (const char *at = choices; at; at = strchr(at, '|')) {
        if (*at == '|') {
            buffer_add_text(out, separator);
            at++;
        }
        buffer_add(out, at, strcspn(at, "|="));
    }
}

static bool read_choice(const char *choices, const char *text, int *position, struct error *error)
{
    struct buffer list = {0};

    if ((*position = text_choice(text, strlen(text), choices)) >= 0)
        return true;
    cli_add_choices(&list, choices, ", ");
    error_set(error, STATUS_BAD_INPUT, "\"%s\" is not one of %s", text, buffer_text(&list));
    buffer_free(&list);
    return false;
}

static bool accept_number(const struct cli_option *option, const char *text,
                          enum number_reading reading, double value, struct error *error)
{
    if (reading == NUMBER_AMBIGUOUS)
        return fail(error, STATUS_BAD_INPUT, "\"%s\" could be a decimal or thousands; use a point",
                    text);
    if (reading != NUMBER_OK)
        return fail(error, STATUS_BAD_INPUT, "\"%s\" is %s", text,
                    reading == NUMBER_INVALID ? "not a number" : "too large or too fine to hold");
    if (value < option->low || (option->above_low && value == option->low))
        return fail(error, STATUS_BAD_INPUT, "must be %s %.15g, not %s",
                    option->above_low ? "above" : "at least", option->low, text);
    if (option->high != 0 && value > option->high)
        return fail(error, STATUS_BAD_INPUT, "must be at most %.15g, not %s", option->high, text);
    return true;
}

static bool read_number(const struct cli_option *option, const char *text, double *value,
                        struct error *error)
{
    enum number_reading reading = number_read(text, number_typed_mark(text), value);

    if (reading == NUMBER_INVALID && isinf(option->high) && text_is_among(text, "inf|+inf")) {
        *value = INFINITY;
        return true;
    }
    if (reading == NUMBER_INVALID && isinf(option->low) && text_is_among(text, "-inf")) {
        *value = -INFINITY;
        return true;
    }
    return accept_number(option, text, reading, reading == NUMBER_OK ? *value : 0, error);
}

static bool read_integer(const struct cli_option *option, const char *text, int64_t *value,
                         struct error *error)
{
    double number;

    if (!read_number(option, text, &number, error))
        return false;
    if (number != floor(number) || fabs(number) > 0x1p53)
        return fail(error, STATUS_BAD_INPUT, "%s is not a whole number of at most 15 digits", text);
    *value = (int64_t)number;
    return true;
}

static bool read_exact(const struct cli_option *option, const char *text, struct fraction *value,
                       struct error *error)
{
    enum number_reading reading = number_read_exact(text, number_typed_mark(text), value);

    return accept_number(option, text, reading, fraction_value(*value), error);
}

static bool read_share(const struct cli_option *option, const char *text, struct fraction *value,
                       struct error *error)
{
    char *figure = duplicate_text(text);
    size_t length = strlen(figure);
    bool percent = length > 0 && figure[length - 1] == '%';

    figure[length - percent] = '\0';
    bool ok = read_exact(option, figure, value, error);
    free(figure);
    if (!ok)
        return false;
    if (value->denominator > INT64_MAX / 100)
        return fail(error, STATUS_BAD_INPUT, "\"%s\" is too fine to hold", text);
    if (!percent && fraction_value(*value) >= 1)
        return fail(error, STATUS_BAD_INPUT, "%s is not a share; did you mean %s%%?", text, text);
    *value = fraction_of(value->numerator, value->denominator * (percent ? 100 : 1));
    return fraction_value(*value) <= 1 || fail(error, STATUS_BAD_INPUT, "%s is above 100%%", text);
}

static bool read_date(const char *text, enum date_order order, int *date, struct error *error)
{
    enum date_reading reading = date_read(text, order, date);

    return reading == DATE_OK ||
           fail(error, STATUS_BAD_INPUT, "\"%s\" %s; write it as 2026-12-31", text,
                reading == DATE_INVALID ? "is not a date" : "could be more than one date");
}

static bool read_value(const struct cli_state *state, const struct cli_option *option,
                       const char *text, void *field, struct error *error)
{
    int position;

    switch (option->kind) {
    case OPTION_FLAG:
        if (!read_choice("yes=true=on=1|no=false=off=0", text, &position, error))
            return false;
        *(bool *)field = position == 0;
        return true;
    case OPTION_INTEGER:
        return read_integer(option, text, field, error);
    case OPTION_NUMBER:
        return read_number(option, text, field, error);
    case OPTION_EXACT:
        return read_exact(option, text, field, error);
    case OPTION_SHARE:
        return read_share(option, text, field, error);
    case OPTION_DATE:
        return read_date(text, state->table_settings.date_order, field, error);
    case OPTION_CHOICE:
        return read_choice(option->value, text, field, error);
    case OPTION_TEXT:
    case OPTION_COLUMNS:
        *(const char **)field = text;
        return true;
    case OPTION_PATH:
        *(const char **)field = text;
        /* fall through */
    default:
        return *text || fail(error, STATUS_BAD_INPUT, "the value is empty");
    }
}

static void clear_field(enum option_kind kind, void *field)
{
    if (kind == OPTION_FLAG)
        *(bool *)field = false;
    else if (kind == OPTION_INTEGER)
        *(int64_t *)field = INTEGER_NOT_GIVEN;
    else if (kind == OPTION_NUMBER)
        *(double *)field = NAN;
    else if (kind == OPTION_EXACT || kind == OPTION_SHARE)
        *(struct fraction *)field = (struct fraction){0};
    else if (kind == OPTION_DATE || kind == OPTION_CHOICE)
        *(int *)field = kind == OPTION_DATE ? DATE_NOT_GIVEN : -1;
    else if (kind == OPTION_LIST)
        *(struct text_list *)field = (struct text_list){0};
    else if (kind == OPTION_TABLE)
        *(const struct table **)field = NULL;
    else
        *(const char **)field = NULL;
}

void cli_empty_list(struct text_list *list)
{
    for (int i = 0; i < list->count; i++)
        free(list->at[i]);
    free(list->at);
    *list = (struct text_list){0};
}

const char *cli_setting_text(const struct setting *setting)
{
    const struct text_list *values = setting->typed.count ? &setting->typed : &setting->configured;

    return values->count > 0 ? values->at[values->count - 1] : setting->option->fallback;
}

bool cli_apply_setting(const struct cli_state *state, struct setting *setting, struct error *error)
{
    const struct cli_option *option = setting->option;
    const char *text = cli_setting_text(setting);
    struct error cause;

    clear_field(option->kind, setting->field);
    if (option->kind == OPTION_LIST)
        *(struct text_list *)setting->field =
            setting->typed.count ? setting->typed : setting->configured;
    if (!text || read_value(state, option, text, setting->field, &cause))
        return true;
    if (setting->typed.count > 0)
        return fail(error, STATUS_BAD_INPUT, "--%s: %s", option->name, cause.message);
    return fail(error, STATUS_BAD_INPUT, "%s:%u: %s: %s", state->config_path, setting->config_line,
                option->name, cause.message);
}
