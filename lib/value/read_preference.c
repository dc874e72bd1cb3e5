/* --prefer 'NAME: A > B = C'. Names may hold any of these signs, so the text is cut wherever that
 * leaves known names. */
#include "core/memory.h"
#include "core/text.h"
#include "value/read.h"

#define SIGNS "<>="
#define NAMELESS "prefer"

/* The best way to read the text from one place on. */
struct reading {
    int ways; /* 0, 1, or 2 for several */
    int alternative;
    size_t end; /* of the name */
};

struct sentence {
    const struct names *names;
    const char *text;
    size_t length, longest;   /* of the text, and of any name in quotes */
    struct reading *readings; /* per byte */
};

/* 2 for >=, =>, <= and =<. */
static size_t sign_length(const char *sign)
{
    return sign[1] && strchr(SIGNS, sign[1]) && (sign[0] == '=') != (sign[1] == '=') ? 2 : 1;
}

/* Also sets *fits, which is false once the part is longer than any name. */
static int find_part(const struct sentence *sentence, size_t start, size_t end, bool *fits)
{
    char *name = text_trimmed(sentence->text + start, end - start);
    size_t length = strlen(name);
    int found = names_find(sentence->names, name);

    if (found < 0 && length > 2 && strchr("\"'", name[0]) && name[length - 1] == name[0]) {
        name[length - 1] = '\0';
        found = names_find(sentence->names, name + 1);
    }
    *fits = length <= sentence->longest;
    free(name);
    return found;
}

static size_t next_end(const struct sentence *sentence, size_t from)
{
    return from + strcspn(sentence->text + from, SIGNS);
}

/* The readings of all later places are known. The first name may not be the only one. */
static struct reading read_from(const struct sentence *sentence, size_t start, bool is_first)
{
    struct reading reading = {0};
    bool fits = true;

    for (size_t end = start; fits && end <= sentence->length; end++) {
        end = next_end(sentence, end);
        int found = find_part(sentence, start, end, &fits);
        int ways = end == sentence->length
                       ? !is_first
                       : sentence->readings[end + sign_length(sentence->text + end)].ways;

        if (found >= 0 && ways > 0)
            reading = (struct reading){reading.ways + ways > 1 ? 2 : 1, found, end};
    }
    return reading;
}

/* Skips the known names, and names what follows them. */
static bool refuse(const struct sentence *sentence, size_t start, struct error *error)
{
    error_set(error, STATUS_BAD_INPUT, "--prefer '%.200s': ", sentence->text);
    for (size_t end = start; end <= sentence->length; end++) {
        bool fits;

        end = next_end(sentence, end);
        if (find_part(sentence, start, end, &fits) < 0)
            continue;
        if (end == sentence->length) {
            error_append(error, "at least two alternatives must be ranked, as in 'NAME: A > B'");
            return false;
        }
        start = end + sign_length(sentence->text + end);
        end = start - 1;
    }
    char *name = text_trimmed(sentence->text + start, next_end(sentence, start) - start);
    if (!strpbrk(sentence->text, SIGNS)) {
        error_append(error, "put >, >= or = between the names, as in 'NAME: A > B'");
    } else if (*name) {
        error_append(error, "there is no alternative \"%.60s\"", name);
        value_hint(sentence->names, name, error);
    } else {
        error_append(error, "a name is missing");
    }
    free(name);
    return false;
}

static void state_chain(const struct sentence *sentence, struct reading reading,
                        struct uta_stakeholder *who)
{
    while (reading.end < sentence->length) {
        const char *sign = sentence->text + reading.end;
        struct reading next = sentence->readings[reading.end + sign_length(sign)];
        enum uta_relation relation = sign_length(sign) > 1 ? UTA_AT_LEAST
                                     : *sign == '='        ? UTA_TIED
                                                           : UTA_PREFERRED;

        uta_state(who,
                  memchr(sign, '<', sign_length(sign))
                      ? (struct uta_statement){relation, next.alternative, reading.alternative}
                      : (struct uta_statement){relation, reading.alternative, next.alternative});
        reading = next;
    }
}

static bool read_sentence(struct uta_problem *problem, const struct sentence *sentence,
                          struct error *error)
{
    const char *text = sentence->text, *colon = strchr(text, ':');
    size_t start = colon && read_from(sentence, 0, true).ways == 0 ? (size_t)(colon + 1 - text) : 0;
    struct reading reading = read_from(sentence, start, true);

    if (reading.ways == 0)
        return refuse(sentence, start, error);
    if (reading.ways > 1)
        return fail(error, STATUS_BAD_INPUT,
                    "--prefer '%.200s' can be read in two ways; put the names in double quotes",
                    text);
    char *name = text_trimmed(text, start > 0 ? start - 1 : 0);
    struct uta_stakeholder *who = uta_stakeholder(problem, *name ? name : NAMELESS);
    free(name);
    if (who->evidence != UTA_ORDER)
        return fail(error, STATUS_BAD_INPUT, "--prefer: %.60s already has scores or classes",
                    who->name);
    state_chain(sentence, reading, who);
    return true;
}

bool uta_read_preference(struct uta_problem *problem, const char *text, struct error *error)
{
    size_t length = strlen(text);
    struct sentence sentence = {&problem->names, text, length, 0,
                                allocate(length + 1, sizeof(struct reading))};

    for (int a = 0; a < problem->names.count; a++)
        if (strlen(problem->names.at[a]) + 2 > sentence.longest)
            sentence.longest = strlen(problem->names.at[a]) + 2;
    for (size_t start = length; start > 0; start--)
        if (strchr(SIGNS, text[start - 1]))
            sentence.readings[start] = read_from(&sentence, start, false);
    bool ok = read_sentence(problem, &sentence, error);
    free(sentence.readings);
    return ok;
}
