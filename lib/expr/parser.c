/* What all parts of the parser share: tokens, nodes and names. */
#include "core/hint.h"
#include "core/integer.h"
#include "core/memory.h"
#include "expr/parse.h"

#include <stdio.h>

#define BLOCK_BYTES (1 << 16)
#define MANY_REFERENCES 1000000

void expr_advance(struct expr_parser *parser)
{
    parser->last_end = parser->token.text + parser->token.length;
    parser->token = expr_peek(parser);
    if (parser->token.kind == TOKEN_BAD)
        expr_fail(parser->model, parser->token.text, "%s", parser->token.fault);
}

struct expr_token expr_peek(const struct expr_parser *parser)
{
    const char *next = parser->token.text + parser->token.length;

    return parser->model->failed ? (struct expr_token){.text = next}
                                 : expr_lex(next, parser->in_data);
}

bool expr_accept(struct expr_parser *parser, const char *word)
{
    if (parser->model->failed || !at_word(parser, word))
        return false;
    expr_advance(parser);
    return true;
}

void expr_fail_expected(struct expr_parser *parser, const char *wanted)
{
    const struct expr_token *token = &parser->token;
    bool is_operand =
        token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || *token->word == '(';
    const char *advice = "";

    if (is_operand && !parser->in_data && token->text == parser->last_end)
        advice = "; a product needs *";
    else if (parser->model->is_bare && parser->model->request.form == EXPR_MODEL &&
             (at_word(parser, ",") || at_word(parser, "=")))
        advice = "; to fit a model to a table, use --fit";
    if (token->kind == TOKEN_END)
        expr_fail(parser->model, parser->last_end, "expected %s, but the text ends", wanted);
    else
        expr_fail(parser->model, token->text, "expected %s, not \"%.*s\"%s", wanted,
                  (int)smaller((int64_t)token->length, 40), token->text, advice);
}

void expr_expect(struct expr_parser *parser, const char *word)
{
    char quoted[sizeof parser->token.word + 2];

    if (expr_accept(parser, word))
        return;
    snprintf(quoted, sizeof quoted, "\"%s\"", word);
    expr_fail_expected(parser, quoted);
}

bool expr_at_one_of(const struct expr_parser *parser, const char *words)
{
    const char *word = parser->token.word;
    size_t length = strlen(word);

    for (const char *at = words; length > 0 && (at = strstr(at, word)); at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

const char *expr_token_name(struct expr_parser *parser)
{
    size_t quote = parser->token.kind == TOKEN_STRING;

    buffer_clear(&parser->name);
    buffer_add(&parser->name, parser->token.text + quote, parser->token.length - 2 * quote);
    return buffer_text(&parser->name);
}

bool expr_descend(struct expr_parser *parser)
{
    if (++parser->nesting > EXPR_MAX_NESTING)
        expr_fail(parser->model, parser->token.text, "the nesting passes the limit of %d levels",
                  EXPR_MAX_NESTING);
    return !parser->model->failed;
}

void expr_push(struct expr_parser *parser, struct expr_node *operand)
{
    PUSH(parser->stack, parser->stack_count, parser->stack_capacity) = operand;
}

static struct expr_node *new_node(struct expr_model *model, size_t operands)
{
    size_t bytes = sizeof(struct expr_node) + operands * sizeof(struct expr_node *);

    if (bytes > model->spare_bytes) {
        model->spare_bytes = bytes + BLOCK_BYTES;
        model->spare = allocate(model->spare_bytes, 1);
        PUSH(model->blocks, model->block_count, model->block_capacity) = model->spare;
    }
    model->spare_bytes -= bytes;
    return (struct expr_node *)(model->spare + model->spare_bytes);
}

struct expr_node *expr_node(struct expr_parser *parser, enum expr_kind kind, const char *where,
                            size_t mark)
{
    size_t count = parser->stack_count - mark;
    struct expr_node *node = new_node(parser->model, count);

    node->kind = (uint8_t)kind;
    node->where = where;
    node->count = (int)count;
    node->height = 1;
    for (size_t i = 0; i < count; i++) {
        struct expr_node *operand = node->at[i] = parser->stack[mark + i];

        node->varies |= operand->varies;
        node->has_sum |= operand->has_sum;
        node->references = (int)smaller(node->references + operand->references, MANY_REFERENCES);
        node->height = (int)larger(node->height, operand->height + 1);
    }
    parser->stack_count = mark;
    return node;
}

struct expr_node *expr_node_of(struct expr_parser *parser, enum expr_kind kind, const char *where,
                               struct expr_node *a, struct expr_node *b)
{
    size_t mark = parser->stack_count;

    expr_push(parser, a);
    if (b)
        expr_push(parser, b);
    return expr_node(parser, kind, where, mark);
}

struct expr_node *expr_operate(struct expr_parser *parser, enum expr_op op, const char *where,
                               struct expr_node *a, struct expr_node *b)
{
    struct expr_node *node = expr_node_of(parser, NODE_APPLY, where, a, b);

    node->op = (uint8_t)op;
    return node;
}

struct expr_node *expr_number(struct expr_parser *parser, double number, const char *where)
{
    struct expr_node *node = expr_node(parser, NODE_NUMBER, where, parser->stack_count);

    node->number = number;
    return node;
}

struct expr_node *expr_as_number(struct expr_parser *parser, struct expr_node *node)
{
    if (node->arity == 0 && node->kind != NODE_TUPLE)
        return node;
    expr_fail(parser->model, node->where, "expected a number, not a %s",
              node->arity ? "set" : "tuple");
    return expr_number(parser, 0, node->where);
}

struct expr_node *expr_as_set(struct expr_parser *parser, struct expr_node *node)
{
    if (node->arity > 0)
        return node;
    expr_fail(parser->model, node->where, "expected a set, such as 1..n");
    node = expr_node(parser, NODE_LIST, node->where, parser->stack_count);
    node->arity = 1;
    return node;
}

struct expr_node *expr_as_steady(struct expr_parser *parser, struct expr_node *node)
{
    if (node->varies && parser->in_objective)
        expr_fail(parser->model, node->where, "a subscript or a set cannot depend on a variable%s",
                  parser->model->is_bare ? "; give a name its value with --set" : "");
    return node;
}

int expr_member_arity(struct expr_parser *parser, struct expr_node *node)
{
    if (node->kind == NODE_TUPLE)
        return node->count;
    expr_as_number(parser, node);
    return 1;
}

struct expr_symbol *expr_symbol_named(const struct expr_model *model, const char *name)
{
    int number = names_find(&model->names, name);

    return number < 0 ? NULL : model->symbols[number];
}

struct expr_symbol *expr_declare(struct expr_parser *parser, const char *name,
                                 enum expr_symbol_kind kind, const char *where)
{
    struct expr_model *model = parser->model;

    if (expr_symbol_named(model, name)) {
        expr_fail(model, where, "%.60s is already declared", name);
        return NULL;
    }
    int number = names_add(&model->names, name);
    struct expr_symbol *symbol = allocate(1, sizeof *symbol);
    *symbol = (struct expr_symbol){
        .name = model->names.at[number], .where = where, .kind = kind, .number = number};
    model->symbols = reserve(model->symbols, &model->symbol_capacity, (size_t)number + 1,
                             sizeof *model->symbols);
    model->symbols[number] = symbol;
    return symbol;
}

struct expr_symbol *expr_known_symbol(struct expr_parser *parser)
{
    struct expr_model *model = parser->model;
    const char *name = expr_token_name(parser);
    struct expr_symbol *symbol = expr_symbol_named(model, name);

    if (parser->token.kind != TOKEN_NAME) {
        expr_fail_expected(parser, "a name");
        return NULL;
    }
    if (!symbol) {
        struct hint hint = hint_for(name);
        struct error advice = {0};

        for (int i = 0; i < model->names.count; i++)
            hint_offer(&hint, model->names.at[i]);
        hint_append(&hint, "", &advice);
        expr_fail(model, parser->token.text, "%.60s is not declared%.100s", name, advice.message);
    }
    return symbol;
}
