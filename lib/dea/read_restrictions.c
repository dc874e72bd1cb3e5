/* Rules on the weights: y1/y2 >= 2, 1 <= x1/x2 <= 3, 2*y1 >= y2 + y3, share(x1) <= 40%. */
#include "core/hint.h"
#include "core/memory.h"
#include "dea/read.h"

#include <ctype.h>

enum side_kind {
    SIDE_NUMBER,
    SIDE_SUM,
    SIDE_RATIO,
    SIDE_SHARE
};

/* What stands between two comparisons. */
struct side {
    enum side_kind kind;
    double coefficients[DEA_MAX_FACTORS], constant;
    int factor, divisor;
};

struct parser {
    struct dea_problem *problem;
    const char *rule;
    struct error *error;
};

static bool refuse(const struct parser *parser, const char *reason)
{
    return fail(parser->error, STATUS_BAD_INPUT, "--restrict '%.200s': %s", parser->rule, reason);
}

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (size_t length = strlen(text); length > 0 && isblank((unsigned char)text[length - 1]);)
        text[--length] = '\0';
    return text;
}

static bool read_constant(const char *text, double *value)
{
    size_t length = strlen(text);
    bool percent = length > 0 && text[length - 1] == '%';
    unsigned shape = 0;
    double number;
    char *figure = duplicate_text(text);

    figure[length - percent] = '\0';
    bool ok = number_read_plain(trim(figure), &number, &shape) && fabs(number) <= LARGEST_FIGURE;
    free(figure);
    if (ok)
        *value = percent ? number / 100 : number;
    return ok;
}

/* The search for a column overlooks punctuation, which here would lose an operator: so a name with
 * any must be the factor's own, letter for letter. */
static int factor_named(const struct parser *parser, const char *name)
{
    int factor = is_number(name) ? -1 : dea_find_factor(parser->problem, name);

    if (factor >= 0 && strpbrk(name, "+-*/()%^!") &&
        strcmp(parser->problem->factors[factor].name, name) != 0)
        return -1;
    return factor;
}

static bool find_factor(const struct parser *parser, char *text, int *factor)
{
    const char *name = trim(text);
    struct hint hint = hint_for(name);

    if ((*factor = factor_named(parser, name)) >= 0)
        return true;
    error_set(parser->error, STATUS_BAD_INPUT,
              "--restrict '%.200s': \"%.60s\" is not an input or output", parser->rule, name);
    for (int i = 0; i < parser->problem->factor_count; i++)
        hint_offer(&hint, parser->problem->factors[i].name);
    hint_append(&hint, "", parser->error);
    return false;
}

/* NUMBER, NAME, NUMBER*NAME or NUMBER NAME. */
static bool add_term(const struct parser *parser, char *text, double sign, struct side *side)
{
    double number = 1;
    int factor;

    if (read_constant(text, &number)) {
        side->constant += sign * number;
        return true;
    }
    char *gap = factor_named(parser, text) >= 0 ? NULL : strpbrk(text, "* ");
    if (gap) {
        char held = *gap;

        *gap = '\0';
        if (read_constant(text, &number))
            text = gap + 1 + strspn(gap + 1, held == '*' ? " " : "* ");
        else
            *gap = held;
    }
    if (!find_factor(parser, text, &factor))
        return false;
    side->kind = SIDE_SUM;
    side->coefficients[factor] += sign * number;
    return true;
}

/* The next of these characters that is not inside a factor's name; or the end. */
static char *next_operator(const struct parser *parser, char *text, const char *operators)
{
    while (*text && !strchr(operators, *text)) {
        size_t longest = 1;

        for (int i = 0; i < parser->problem->factor_count; i++) {
            const char *name = parser->problem->factors[i].name;

            if (strlen(name) > longest && strncmp(text, name, strlen(name)) == 0)
                longest = strlen(name);
        }
        text += longest;
    }
    return text;
}

/* The sign in 5e-1 ends no term. */
static char *end_of_term(const struct parser *parser, char *term)
{
    char *mantissa_end = term + strspn(term, "0123456789. ");
    bool exponent = mantissa_end > term && isdigit((unsigned char)mantissa_end[-1]) &&
                    tolower((unsigned char)*mantissa_end) == 'e' && mantissa_end[1];

    return next_operator(parser, exponent ? mantissa_end + 2 : term, "+-");
}

static bool read_sum(const struct parser *parser, char *text, struct side *side)
{
    char sign = '+';

    if (*text == '+' || *text == '-')
        sign = *text++;
    while (sign) {
        char *end = end_of_term(parser, text), next = *end;

        *end = '\0';
        if (!add_term(parser, trim(text), sign == '-' ? -1 : 1, side))
            return false;
        sign = next;
        text = end + 1;
    }
    return true;
}

static bool read_side(const struct parser *parser, char *text, struct side *side)
{
    size_t length = strlen(text = trim(text));

    *side = (struct side){SIDE_NUMBER};
    if (length == 0)
        return refuse(parser, "a comparison needs something on each side");
    if (strncmp(text, "share(", 6) == 0 && text[length - 1] == ')') {
        text[length - 1] = '\0';
        side->kind = SIDE_SHARE;
        return find_factor(parser, text + 6, &side->factor);
    }
    struct fraction constant;
    if (strchr(text, '/') && number_read_exact(text, MARK_POINT, &constant) == NUMBER_OK) {
        side->constant = fraction_value(constant);
        return true;
    }
    char *slash = next_operator(parser, text, "/");
    if (!*slash)
        return read_sum(parser, text, side);
    *slash = '\0';
    side->kind = SIDE_RATIO;
    return find_factor(parser, text, &side->factor) &&
           find_factor(parser, slash + 1, &side->divisor);
}

static bool accept_share(const struct parser *parser, int factor, double share)
{
    const struct dea_factor *factors = parser->problem->factors;

    for (int i = 0; i < parser->problem->factor_count; i++)
        if (factors[i].has_negative && dea_sign(&factors[i]) == dea_sign(&factors[factor]))
            return refuse(parser, "negative figures have no shares");
    return (share >= 0 && share <= 1) || refuse(parser, "a share lies from 0 to 1, or 100%");
}

/* Adds the rule that `high` is at least `low`. */
static bool add_rule(const struct parser *parser, const struct side *high, const struct side *low)
{
    struct dea_problem *problem = parser->problem;
    const struct side *subject = high->kind >= low->kind ? high : low;
    const struct side *other = subject == high ? low : high;
    int sense = subject == high ? 1 : -1;

    if (subject->kind == SIDE_NUMBER)
        return refuse(parser, "it names no input or output");
    if (subject->kind != SIDE_SUM && other->kind != SIDE_NUMBER)
        return refuse(parser, "a ratio or a share can only be compared with a number");
    if (problem->restriction_count == DEA_MAX_RESTRICTIONS)
        return fail(parser->error, STATUS_BAD_INPUT, "--restrict: at most %d limits are allowed",
                    DEA_MAX_RESTRICTIONS);
    struct dea_restriction *rule = &problem->restrictions[problem->restriction_count++];
    *rule = (struct dea_restriction){.share = -1, .sense = sense};
    if (subject->kind == SIDE_SHARE) {
        rule->share = subject->factor;
        rule->bound = sense * other->constant;
        return accept_share(parser, subject->factor, other->constant);
    }
    if (subject->kind == SIDE_RATIO) {
        rule->coefficients[subject->factor] += sense;
        rule->coefficients[subject->divisor] -= sense * other->constant;
        return true;
    }
    for (int i = 0; i < problem->factor_count; i++)
        rule->coefficients[i] = high->coefficients[i] - low->coefficients[i];
    rule->bound = low->constant - high->constant;
    return true;
}

/* Cuts the text at its first comparison, which it returns as <, > or =; or 0. */
static char cut_comparison(char **text)
{
    char *at = strpbrk(*text, "<>=");

    if (!at)
        return 0;
    char comparison = *at == '=' && (at[1] == '<' || at[1] == '>') ? at[1] : *at;
    *text = at + 1 + (at[1] == '=' || comparison != *at);
    *at = '\0';
    return comparison;
}

static bool read_rule(const struct parser *parser, char *text)
{
    struct side left, right;
    char *rest = text, comparison = cut_comparison(&rest);

    if (!comparison)
        return refuse(parser, "a rule needs <=, >= or =, as in 'y1/y2 >= 2'");
    if (!read_side(parser, text, &left))
        return false;
    for (; comparison; left = right) {
        text = rest;
        char next = cut_comparison(&rest);

        if (!read_side(parser, text, &right) ||
            (comparison != '<' && !add_rule(parser, &left, &right)) ||
            (comparison != '>' && !add_rule(parser, &right, &left)))
            return false;
        comparison = next;
    }
    return true;
}

bool dea_read_restrictions(struct dea_problem *problem, struct error *error)
{
    const struct text_list *rules = &problem->options->restrictions;
    bool ok = true;

    problem->restrictions = allocate(DEA_MAX_RESTRICTIONS, sizeof *problem->restrictions);
    for (int k = 0; ok && k < rules->count; k++) {
        struct parser parser = {problem, rules->at[k], error};
        char *text = duplicate_text(rules->at[k]);

        ok = read_rule(&parser, text);
        free(text);
    }
    return ok && dea_refuse_contradictions(problem, error);
}
