/* The parser. Declarations are recorded and commands are run as they are read. */
#ifndef EXPR_PARSE_H
#define EXPR_PARSE_H

#include "expr/lex.h"
#include "expr/syntax.h"

#include <string.h>

/* How tightly the operators bind, as in AMPL. */
enum level {
    LEVEL_OR = 1,
    LEVEL_AND,
    LEVEL_RELATION,
    LEVEL_UNION,
    LEVEL_INTER,
    LEVEL_CROSS,
    LEVEL_RANGE,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER
};

struct expr_parser {
    struct expr_model *model;
    struct expr_token token;
    const char *last_end; /* of the token before */
    struct buffer name;
    bool in_data;
    bool in_objective; /* or in a definition or constraint: it will be compiled */
    bool is_solved;    /* what follows `solve` only reports, unless it is data */
    int nesting;
    struct expr_symbol *declaring;

    struct expr_token dummies[EXPR_MAX_DUMMIES];
    int dummy_count;

    struct expr_node **stack; /* operands that wait for their node */
    size_t stack_count, stack_capacity;
};

static inline bool at_word(const struct expr_parser *parser, const char *word)
{
    return parser->token.word[0] == *word && strcmp(parser->token.word, word) == 0;
}

static inline bool at_end(const struct expr_parser *parser)
{
    return parser->token.kind == TOKEN_END || parser->model->failed;
}

void expr_advance(struct expr_parser *parser);
struct expr_token expr_peek(const struct expr_parser *parser);
bool expr_accept(struct expr_parser *parser, const char *word);
void expr_expect(struct expr_parser *parser, const char *word);
void expr_fail_expected(struct expr_parser *parser, const char *wanted);

/* Whether the current token is among words that are separated by blanks. */
bool expr_at_one_of(const struct expr_parser *parser, const char *words);

/* The current name, or a string without its quotes. It lasts until the next call. */
const char *expr_token_name(struct expr_parser *parser);

/* Counts a level of nesting, which the caller takes off again. False if it is one too many. */
bool expr_descend(struct expr_parser *parser);

/* A node takes the operands that were pushed since the stack had `mark` of them. */
void expr_push(struct expr_parser *parser, struct expr_node *operand);
struct expr_node *expr_node(struct expr_parser *parser, enum expr_kind kind, const char *where,
                            size_t mark);
struct expr_node *expr_node_of(struct expr_parser *parser, enum expr_kind kind, const char *where,
                               struct expr_node *a, struct expr_node *b);
struct expr_node *expr_operate(struct expr_parser *parser, enum expr_op op, const char *where,
                               struct expr_node *a, struct expr_node *b);
struct expr_node *expr_number(struct expr_parser *parser, double number, const char *where);

struct expr_symbol *expr_declare(struct expr_parser *parser, const char *name,
                                 enum expr_symbol_kind kind, const char *where);

/* The declared symbol that the current token names; otherwise NULL, and a failure. */
struct expr_symbol *expr_known_symbol(struct expr_parser *parser);

/* Each takes operators of this level and tighter. */
struct expr_node *expr_parse(struct expr_parser *parser, enum level level);
struct expr_node *expr_parse_number(struct expr_parser *parser, enum level level);
struct expr_node *expr_parse_set(struct expr_parser *parser, enum level level);

/* These return the node, or after a failure something harmless of the right type. */
struct expr_node *expr_as_number(struct expr_parser *parser, struct expr_node *node);
struct expr_node *expr_as_set(struct expr_parser *parser, struct expr_node *node);
struct expr_node *expr_as_steady(struct expr_parser *parser, struct expr_node *node);

/* The arity of a number or a tuple. */
int expr_member_arity(struct expr_parser *parser, struct expr_node *node);

/* The relation at the current token, or OP_NUMBER. */
enum expr_op expr_relation_at(const struct expr_parser *parser);

struct expr_node *expr_parse_primary(struct expr_parser *parser);
struct expr_node *expr_parse_name(struct expr_parser *parser);
int expr_dummy_slot(const struct expr_parser *parser, const struct expr_token *token);

/* {...} as a set; and as an indexing, whose dummies stay in scope until the caller resets
 * dummy_count. */
struct expr_node *expr_parse_braces(struct expr_parser *parser);
struct expr_node *expr_parse_indexing(struct expr_parser *parser);

/* Each begins at the statement's keyword and takes its semicolon. */
void expr_parse_declaration(struct expr_parser *parser);
void expr_parse_objective(struct expr_parser *parser);
void expr_parse_constraint(struct expr_parser *parser);
void expr_parse_data(struct expr_parser *parser);
struct expr_node *expr_parse_command(struct expr_parser *parser);
void expr_skip_statement(struct expr_parser *parser);

bool expr_at_command(const struct expr_parser *parser);

/* The whole text, into the model. */
void expr_parse_text(struct expr_model *model);

#endif
