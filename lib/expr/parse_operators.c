/* Expressions of numbers, conditions and sets, by precedence climbing. */
#include "core/memory.h"
#include "expr/parse.h"

struct infix {
    const char *word;
    enum level level;
    enum expr_op op;
    enum expr_kind kind;
};

static const struct infix infixes[] = {
    {"+", LEVEL_SUM, OP_ADD, NODE_CHAIN},
    {"-", LEVEL_SUM, OP_SUBTRACT, NODE_CHAIN},
    {"*", LEVEL_PRODUCT, OP_MULTIPLY, NODE_CHAIN},
    {"/", LEVEL_PRODUCT, OP_DIVIDE, NODE_CHAIN},
    {"^", LEVEL_POWER, OP_POWER, NODE_APPLY},
    {"mod", LEVEL_PRODUCT, OP_MOD, NODE_CHAIN},
    {"div", LEVEL_PRODUCT, OP_QUOTIENT, NODE_CHAIN},
    {"less", LEVEL_SUM, OP_EXCESS, NODE_CHAIN},
    {"and", LEVEL_AND, OP_AND, NODE_CHAIN},
    {"or", LEVEL_OR, OP_OR, NODE_CHAIN},
    {"<", LEVEL_RELATION, OP_BELOW, NODE_APPLY},
    {"<=", LEVEL_RELATION, OP_AT_MOST, NODE_APPLY},
    {"=", LEVEL_RELATION, OP_EQUAL, NODE_APPLY},
    {"!=", LEVEL_RELATION, OP_UNEQUAL, NODE_APPLY},
    {">=", LEVEL_RELATION, OP_AT_LEAST, NODE_APPLY},
    {">", LEVEL_RELATION, OP_ABOVE, NODE_APPLY},
    {"in", LEVEL_RELATION, OP_NUMBER, NODE_MEMBER},
    {"not", LEVEL_RELATION, OP_NUMBER, NODE_MEMBER},
    {"..", LEVEL_RANGE, OP_NUMBER, NODE_RANGE},
    {"union", LEVEL_UNION, OP_NUMBER, NODE_UNION},
    {"diff", LEVEL_UNION, OP_NUMBER, NODE_DIFF},
    {"symdiff", LEVEL_UNION, OP_NUMBER, NODE_SYMDIFF},
    {"inter", LEVEL_INTER, OP_NUMBER, NODE_INTER},
    {"cross", LEVEL_CROSS, OP_NUMBER, NODE_CROSS},
};

static const struct infix *infix_at(const struct expr_parser *parser)
{
    for (size_t i = 0; !at_end(parser) && i < COUNT_OF(infixes); i++)
        if (at_word(parser, infixes[i].word))
            return &infixes[i];
    return NULL;
}

enum expr_op expr_relation_at(const struct expr_parser *parser)
{
    const struct infix *infix = infix_at(parser);

    return infix && infix->level == LEVEL_RELATION ? infix->op : OP_NUMBER;
}

/* The chain's `op` is OP_ADD if it only adds and subtracts, and OP_MULTIPLY if it only multiplies
 * and divides. */
static struct expr_node *parse_chain(struct expr_parser *parser, struct expr_node *first,
                                     enum level level)
{
    enum expr_op kind = level == LEVEL_SUM ? OP_ADD : OP_MULTIPLY;
    size_t mark = parser->stack_count;

    expr_push(parser, expr_as_number(parser, first));
    for (const struct infix *infix; (infix = infix_at(parser)) && infix->level == level;) {
        expr_advance(parser);
        struct expr_node *operand = expr_parse_number(parser, level + 1);
        operand->joint = (uint8_t)infix->op;
        expr_push(parser, operand);
        if (infix->op > OP_DIVIDE)
            kind = OP_NUMBER;
    }
    struct expr_node *chain = expr_node(parser, NODE_CHAIN, first->where, mark);
    chain->op = (uint8_t)kind;
    return chain;
}

/* a <= b <= c is a <= b and b <= c. */
static struct expr_node *parse_relation(struct expr_parser *parser, struct expr_node *left)
{
    size_t mark = parser->stack_count;
    const char *first = left->where;

    left = expr_as_number(parser, left);
    for (int count = 0; count < 2 && expr_relation_at(parser); count++) {
        enum expr_op op = expr_relation_at(parser);
        const char *where = parser->token.text;

        expr_advance(parser);
        struct expr_node *right = expr_parse_number(parser, LEVEL_UNION);
        struct expr_node *relation = expr_operate(parser, op, where, left, right);
        relation->joint = OP_AND;
        expr_push(parser, relation);
        left = right;
    }
    if (parser->stack_count == mark + 1)
        return parser->stack[--parser->stack_count];
    return expr_node(parser, NODE_CHAIN, first, mark);
}

static struct expr_node *parse_membership(struct expr_parser *parser, struct expr_node *member)
{
    const char *where = parser->token.text;
    bool is_negated = expr_accept(parser, "not");

    expr_expect(parser, "in");
    struct expr_node *set = expr_parse_set(parser, LEVEL_UNION);
    if (expr_member_arity(parser, member) != set->arity)
        expr_fail(parser->model, where, "the set's members have %d components", set->arity);
    struct expr_node *node =
        expr_as_steady(parser, expr_node_of(parser, NODE_MEMBER, where, member, set));
    return is_negated ? expr_operate(parser, OP_NOT, where, node, NULL) : node;
}

static struct expr_node *parse_range(struct expr_parser *parser, struct expr_node *from)
{
    size_t mark = parser->stack_count;

    expr_advance(parser);
    expr_push(parser, expr_as_number(parser, from));
    expr_push(parser, expr_parse_number(parser, LEVEL_SUM));
    expr_push(parser, expr_accept(parser, "by") ? expr_parse_number(parser, LEVEL_SUM)
                                                : expr_number(parser, 1, from->where));
    struct expr_node *range = expr_node(parser, NODE_RANGE, from->where, mark);
    range->arity = 1;
    return expr_as_steady(parser, range);
}

static struct expr_node *parse_set_operation(struct expr_parser *parser, struct expr_node *left,
                                             const struct infix *infix)
{
    const char *where = parser->token.text;

    left = expr_as_set(parser, left);
    expr_advance(parser);
    struct expr_node *right = expr_parse_set(parser, infix->level + 1);
    struct expr_node *node = expr_node_of(parser, infix->kind, where, left, right);
    node->arity = left->arity;
    if (infix->kind != NODE_CROSS && left->arity != right->arity)
        expr_fail(parser->model, where, "the members of these sets differ in their components");
    else if (infix->kind == NODE_CROSS && left->arity + right->arity > EXPR_MAX_ARITY)
        expr_fail(parser->model, where, "a tuple may have %d components", EXPR_MAX_ARITY);
    else if (infix->kind == NODE_CROSS)
        node->arity += right->arity;
    return node;
}

static struct expr_node *parse_power(struct expr_parser *parser, struct expr_node *base)
{
    const char *where = parser->token.text;

    base = expr_as_number(parser, base);
    expr_advance(parser);
    return expr_operate(parser, OP_POWER, where, base, expr_parse_number(parser, LEVEL_POWER));
}

static struct expr_node *parse_prefixed(struct expr_parser *parser)
{
    const char *where = parser->token.text;

    if (expr_accept(parser, "+"))
        return expr_parse_number(parser, LEVEL_POWER);
    if (expr_accept(parser, "-"))
        return expr_operate(parser, OP_NEGATE, where, expr_parse_number(parser, LEVEL_POWER), NULL);
    if (expr_accept(parser, "not"))
        return expr_operate(parser, OP_NOT, where, expr_parse_number(parser, LEVEL_RELATION), NULL);
    return expr_parse_primary(parser);
}

struct expr_node *expr_parse(struct expr_parser *parser, enum level level)
{
    int nesting = parser->nesting;
    struct expr_node *node =
        expr_descend(parser) ? parse_prefixed(parser) : expr_number(parser, 0, parser->token.text);

    for (const struct infix *infix; (infix = infix_at(parser)) && infix->level >= level;) {
        if (infix->kind == NODE_CHAIN)
            node = parse_chain(parser, node, infix->level);
        else if (infix->level == LEVEL_POWER)
            node = parse_power(parser, node);
        else if (!expr_descend(parser))
            break;
        else if (infix->kind == NODE_APPLY)
            node = parse_relation(parser, node);
        else if (infix->kind == NODE_MEMBER)
            node = parse_membership(parser, node);
        else if (infix->kind == NODE_RANGE)
            node = parse_range(parser, node);
        else
            node = parse_set_operation(parser, node, infix);
    }
    parser->nesting = nesting;
    return node;
}

struct expr_node *expr_parse_number(struct expr_parser *parser, enum level level)
{
    return expr_as_number(parser, expr_parse(parser, level));
}

struct expr_node *expr_parse_set(struct expr_parser *parser, enum level level)
{
    return expr_as_set(parser, expr_parse(parser, level));
}
