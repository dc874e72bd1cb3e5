#include "expr/lex.h"

#include "core/memory.h"
#include "core/utf8.h"
#include "table/number.h"

#include <ctype.h>
#include <math.h>

#define DIGITS "0123456789"

static const struct {
    const char *typed, *meant;
} signs[] = {
    {"**", "^"},     {":=", ":="},    {"..", ".."},     {"<=", "<="},     {">=", ">="},
    {"==", "="},     {"!=", "!="},    {"<>", "!="},     {"&&", "and"},    {"||", "or"},
    {"!", "not"},    {"\u2212", "-"}, {"\u2013", "-"},  {"\u00D7", "*"},  {"\u00B7", "*"},
    {"\u22C5", "*"}, {"\u00F7", "/"}, {"\u2264", "<="}, {"\u2265", ">="}, {"\u2260", "!="},
};

static bool begins(const char *text, const char *start)
{
    return *text == *start && strncmp(text, start, strlen(start)) == 0;
}

/* Returns the start of a comment that never ends. */
static const char *skip_blanks(const char *at)
{
    for (;;) {
        if (isspace((unsigned char)*at) || *at == '\x1A')
            at++;
        else if (begins(at, "\u00A0"))
            at += 2;
        else if (*at == '#')
            at += strcspn(at, "\r\n");
        else if (begins(at, "/*") && strstr(at + 2, "*/"))
            at = strstr(at + 2, "*/") + 2;
        else
            return at;
    }
}

/* The bytes of a letter or digit. Beyond ASCII, all but the blocks of signs are letters. */
static int letter_length(const char *at)
{
    uint32_t code;

    if (!(*at & 0x80))
        return isalnum((unsigned char)*at) || *at == '_';
    int length = utf8_decode(at, &code);
    if (length == 0 || (code < 0xC0 && code != 0xB5) || code == 0xD7 || code == 0xF7)
        return 0;
    return code >= 0x2000 && code < 0x3040 && (code < 0x2080 || code > 0x2089) ? 0 : length;
}

static size_t number_length(const char *text)
{
    size_t length = strspn(text, DIGITS), digits = length;

    if (text[length] == '.' && text[length + 1] != '.') {
        digits += strspn(text + length + 1, DIGITS);
        length = digits + 1;
    }
    if (digits == 0)
        return 0;
    if (text[length] && strchr("eEdD", text[length])) {
        size_t exponent = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');

        if (isdigit((unsigned char)text[exponent]))
            length = exponent + strspn(text + exponent, DIGITS);
    }
    return length;
}

static void take_number(struct expr_token *token, size_t length)
{
    char *copy = allocate(length + 1, 1);
    unsigned shape = 0;

    for (size_t i = 0; i < length; i++)
        copy[i] = isalpha((unsigned char)token->text[i]) ? 'e' : token->text[i];
    if (!number_read_plain(copy, &token->number, &shape))
        token->number = strtod(copy, NULL);
    free(copy);
    token->length = length;
    token->kind = isfinite(token->number) ? TOKEN_NUMBER : TOKEN_BAD;
    token->fault = "the number is too large to hold";
}

static void take_word(struct expr_token *token, enum token_kind kind, const char *word,
                      size_t length)
{
    token->kind = kind;
    if (length < sizeof token->word)
        memcpy(token->word, word, length);
}

static void take_string(struct expr_token *token)
{
    const char *text = token->text;
    size_t length = 1;

    while (text[length] && text[length] != *text && text[length] != '\n')
        length += text[length] == '\\' && text[length + 1] == '\n' ? 2 : 1;
    token->kind = text[length] == *text ? TOKEN_STRING : TOKEN_BAD;
    token->length = length + (text[length] == *text);
    token->fault = "the quote is never closed";
}

static bool take_datum(struct expr_token *token)
{
    const char *text = token->text;
    size_t length = 0, sign = *text == '+' || *text == '-';

    while (letter_length(text + length) || (text[length] && strchr("+-.", text[length])))
        length += letter_length(text + length) ? (size_t)letter_length(text + length) : 1;
    if (length == 0)
        return false;
    token->length = length;
    if (length > sign && number_length(text + sign) == length - sign)
        take_number(token, length);
    else
        take_word(token, length == 1 && *text == '.' ? TOKEN_SIGN : TOKEN_NAME, text, length);
    return true;
}

static void take_sign(struct expr_token *token)
{
    const char *text = token->text;
    uint32_t code;

    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (begins(text, signs[i].typed)) {
            token->length = strlen(signs[i].typed);
            take_word(token, TOKEN_SIGN, signs[i].meant, strlen(signs[i].meant));
            return;
        }
    }
    int length = utf8_decode(text, &code);
    token->length = length ? (size_t)length : 1;
    take_word(token, TOKEN_SIGN, text, token->length);
}

struct expr_token expr_lex(const char *at, bool in_data)
{
    struct expr_token token = {.text = skip_blanks(at)};
    const char *text = token.text;

    if (!*text || (in_data && take_datum(&token)))
        return token;
    if (begins(text, "/*")) {
        token.kind = TOKEN_BAD;
        token.length = strlen(text);
        token.fault = "the comment is never closed";
    } else if (number_length(text)) {
        take_number(&token, number_length(text));
    } else if (begins(text, "s.t.")) {
        token.length = 4;
        take_word(&token, TOKEN_NAME, text, token.length);
    } else if (letter_length(text) || (*text == '$' && isdigit((unsigned char)text[1]))) {
        token.length = *text == '$';
        while (letter_length(text + token.length))
            token.length += (size_t)letter_length(text + token.length);
        take_word(&token, TOKEN_NAME, text, token.length);
    } else if (*text == '"' || *text == '\'') {
        take_string(&token);
    } else {
        take_sign(&token);
    }
    return token;
}
