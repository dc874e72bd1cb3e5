/* Operands: numbers, brackets, calls, `if` and the iterated operators. */
#include "core/hint.h"
#include "core/memory.h"
#include "expr/parse.h"

#include <math.h>

static const struct {
    const char *name;
    enum expr_op op;
} reductions[] = {{"sum", OP_ADD}, {"prod", OP_MULTIPLY}, {"min", OP_MIN},
                  {"max", OP_MAX}, {"forall", OP_AND},    {"exists", OP_OR}},
  aliases[] = {{"ln", OP_LOG},      {"pow", OP_POWER},   {"arctan", OP_ATAN},
               {"arcsin", OP_ASIN}, {"arccos", OP_ACOS}, {"sgn", OP_SIGN}};

static struct expr_node *parse_brackets(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    size_t mark = parser->stack_count;

    expr_advance(parser);
    struct expr_node *node = expr_parse(parser, LEVEL_OR);
    if (at_word(parser, ",")) {
        expr_push(parser, expr_as_number(parser, node));
        while (parser->stack_count - mark < EXPR_MAX_ARITY && expr_accept(parser, ","))
            expr_push(parser, expr_parse_number(parser, LEVEL_OR));
        node = expr_node(parser, NODE_TUPLE, where, mark);
    }
    if (parser->token.kind == TOKEN_END)
        expr_fail(parser->model, where, "this bracket is never closed");
    expr_expect(parser, ")");
    return node;
}

static struct expr_node *parse_if(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    size_t mark = parser->stack_count;

    expr_advance(parser);
    expr_push(parser, expr_parse_number(parser, LEVEL_OR));
    expr_expect(parser, "then");
    struct expr_node *yes = expr_parse(parser, LEVEL_UNION);
    struct expr_node *no = expr_accept(parser, "else") ? expr_parse(parser, LEVEL_UNION)
                                                       : expr_number(parser, 0, where);
    if (yes->arity > 0 && no->arity != yes->arity)
        expr_fail(parser->model, where, "both branches must be sets of the same kind");
    expr_push(parser, yes->arity > 0 ? yes : expr_as_number(parser, yes));
    expr_push(parser, yes->arity > 0 ? no : expr_as_number(parser, no));
    struct expr_node *node = expr_node(parser, NODE_IF, where, mark);
    node->arity = yes->arity;
    return node->arity ? expr_as_steady(parser, node) : node;
}

/* OP_NUMBER stands for setof. */
static struct expr_node *parse_reduction(struct expr_parser *parser, enum expr_op op)
{
    const char *where = parser->token.text;
    int dummy_count = parser->dummy_count;
    enum level level = op == OP_NUMBER               ? LEVEL_SUM
                       : op == OP_AND || op == OP_OR ? LEVEL_AND
                                                     : LEVEL_PRODUCT;

    expr_advance(parser);
    struct expr_node *indexing = expr_parse_indexing(parser);
    struct expr_node *body = expr_parse(parser, level), *node;
    parser->dummy_count = dummy_count;
    if (op == OP_NUMBER) {
        node = expr_node_of(parser, NODE_SETOF, where, indexing, expr_as_steady(parser, body));
        node->arity = (uint8_t)expr_member_arity(parser, body);
        return node;
    }
    node = expr_node_of(parser, NODE_REDUCE, where, indexing, expr_as_number(parser, body));
    node->op = (uint8_t)op;
    node->has_sum = node->varies;
    return node;
}

static enum expr_op function_named(struct expr_parser *parser)
{
    const char *name = expr_token_name(parser);
    struct hint hint = hint_for(name);
    struct error advice = {0};

    for (enum expr_op op = OP_MIN; op < OP_COUNT; op++)
        if (op_is_function(op) && strcmp(name, expr_operations[op].name) == 0)
            return op;
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (strcmp(name, aliases[i].name) == 0)
            return aliases[i].op;
    for (enum expr_op op = OP_MIN; op < OP_COUNT; op++)
        if (op_is_function(op))
            hint_offer(&hint, expr_operations[op].name);
    if (strlen(name) < 3 || !hint_append(&hint, "", &advice))
        error_append(&advice, "; a product needs *, and newton-model(5) lists the functions");
    expr_fail(parser->model, parser->token.text, "unknown function %.60s%.100s", name,
              advice.message);
    return OP_ABS;
}

/* Pushes the arguments that follow a function's name, and returns how many. */
static int push_arguments(struct expr_parser *parser)
{
    int count = 0;

    expr_advance(parser);
    expr_expect(parser, "(");
    while (!at_word(parser, ")") && (count == 0 || expr_accept(parser, ","))) {
        expr_push(parser, expr_parse_number(parser, LEVEL_OR));
        count++;
    }
    expr_expect(parser, ")");
    return count;
}

/* round(a, places) is round(a * 10^places) / 10^places. */
static struct expr_node *to_places(struct expr_parser *parser, const struct expr_node *call)
{
    const char *where = call->where;
    struct expr_node *unit =
        expr_operate(parser, OP_POWER, where, expr_number(parser, 10, where), call->at[1]);
    struct expr_node *scaled = expr_operate(parser, OP_MULTIPLY, where, call->at[0], unit);

    return expr_operate(parser, OP_DIVIDE, where,
                        expr_operate(parser, call->op, where, scaled, NULL), unit);
}

static struct expr_node *parse_call(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    enum expr_op op = function_named(parser);
    size_t mark = parser->stack_count;
    int count = push_arguments(parser);
    bool is_chain = (op == OP_MIN || op == OP_MAX) && count > 0;
    struct expr_node *call = expr_node(parser, is_chain ? NODE_CHAIN : NODE_APPLY, where, mark);

    call->op = (uint8_t)op;
    for (int i = 0; is_chain && i < count; i++)
        call->at[i]->joint = (uint8_t)op;
    if (count == 2 && (op == OP_ROUND || op == OP_TRUNC))
        return to_places(parser, call);
    if (is_chain || count == op_operands(op))
        return call;
    expr_fail(parser->model, where, "%s takes %s",
              op == OP_POWER ? "pow" : expr_operations[op].name,
              op_operands(op) == 1 ? "one argument" : "two arguments");
    return expr_number(parser, 0, where);
}

static struct expr_node *uniform(struct expr_parser *parser, const char *where)
{
    return expr_node(parser, NODE_UNIFORM, where, parser->stack_count);
}

/* Box and Muller's sqrt(-2 log u) cos(2 pi v). */
static struct expr_node *normal(struct expr_parser *parser, const char *where)
{
    struct expr_node *radius = expr_operate(parser, OP_LOG, where, uniform(parser, where), NULL);
    struct expr_node *angle = expr_number(parser, 2 * M_PI, where);

    radius = expr_operate(parser, OP_MULTIPLY, where, expr_number(parser, -2, where), radius);
    angle = expr_operate(parser, OP_MULTIPLY, where, angle, uniform(parser, where));
    return expr_operate(parser, OP_MULTIPLY, where,
                        expr_operate(parser, OP_SQRT, where, radius, NULL),
                        expr_operate(parser, OP_COS, where, angle, NULL));
}

static struct expr_node *parse_random(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    bool is_uniform = *where == 'U';
    int wanted = strchr(parser->token.word, '0') ? 0 : 2;
    size_t mark = parser->stack_count;
    int count = push_arguments(parser);
    struct expr_node *given = expr_node(parser, NODE_TUPLE, where, mark);
    struct expr_node *draw = (is_uniform ? uniform : normal)(parser, where);

    if (parser->in_objective)
        expr_fail(parser->model, where, "a random number may only give a parameter or a start");
    if (count != wanted)
        expr_fail(parser->model, where, "this function takes %s arguments", wanted ? "two" : "no");
    if (count != 2)
        return draw;
    struct expr_node *spread =
        is_uniform ? expr_operate(parser, OP_SUBTRACT, where, given->at[1], given->at[0])
                   : expr_operate(parser, OP_SQRT, where, given->at[1], NULL);
    return expr_operate(parser, OP_ADD, where, given->at[0],
                        expr_operate(parser, OP_MULTIPLY, where, spread, draw));
}

static struct expr_node *parse_card(struct expr_parser *parser)
{
    const char *where = parser->token.text;

    expr_advance(parser);
    return expr_node_of(parser, NODE_CARD, where, expr_as_set(parser, expr_parse_primary(parser)),
                        NULL);
}

static struct expr_node *parse_word(struct expr_parser *parser)
{
    char next = *expr_peek(parser).word;

    if (at_word(parser, "if"))
        return parse_if(parser);
    for (size_t i = 0; next == '{' && i < COUNT_OF(reductions); i++)
        if (at_word(parser, reductions[i].name))
            return parse_reduction(parser, reductions[i].op);
    if (next == '{' && at_word(parser, "setof"))
        return parse_reduction(parser, OP_NUMBER);
    if ((next == '(' || next == '{') && at_word(parser, "card"))
        return parse_card(parser);
    if (next == '(' && expr_at_one_of(parser, "Uniform01 Uniform Normal01 Normal"))
        return parse_random(parser);
    return next == '(' ? parse_call(parser) : expr_parse_name(parser);
}

struct expr_node *expr_parse_primary(struct expr_parser *parser)
{
    struct expr_token token = parser->token;

    if (token.kind == TOKEN_NAME && !expr_at_one_of(parser, "then else"))
        return parse_word(parser);
    if (token.kind == TOKEN_STRING && parser->model->is_bare)
        return expr_parse_name(parser);
    if (at_word(parser, "("))
        return parse_brackets(parser);
    if (at_word(parser, "{"))
        return expr_parse_braces(parser);
    if (token.kind == TOKEN_STRING)
        token.number = expr_string(parser->model, token.text + 1, token.length - 2);
    else if (token.kind != TOKEN_NUMBER)
        expr_fail_expected(parser, "a number, a name or \"(\"");
    expr_advance(parser);
    return expr_number(parser, token.number, token.text);
}
