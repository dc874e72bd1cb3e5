/* The words, numbers and signs of the model language. */
#ifndef EXPR_LEX_H
#define EXPR_LEX_H

#include <stdbool.h>
#include <stddef.h>

enum token_kind {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_STRING, /* its text includes the quotes */
    TOKEN_SIGN,
    TOKEN_BAD
};

struct expr_token {
    enum token_kind kind;
    const char *text;
    size_t length;
    char word[12]; /* a sign in its usual spelling, or a name if it fits; else empty */
    double number;
    const char *fault; /* of a bad token */
};

/* The first token from `at` on. In data a number takes its sign, and a name may hold + - and . */
struct expr_token expr_lex(const char *at, bool in_data);

#endif
