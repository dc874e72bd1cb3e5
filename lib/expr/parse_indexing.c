/* What stands in braces: a list of members, or loops over sets with a condition. */
#include "expr/parse.h"

/* Whether the text goes on as `i in` or `(i, j) in`. */
static bool at_dummies(const struct expr_parser *parser)
{
    struct expr_token token = parser->token;

    if (token.kind != TOKEN_NAME && !at_word(parser, "("))
        return false;
    for (int depth = 0; token.kind != TOKEN_END && token.kind != TOKEN_BAD;) {
        depth += (*token.word == '(') - (*token.word == ')');
        token = expr_lex(token.text + token.length, false);
        if (depth == 0)
            break;
    }
    return strcmp(token.word, "in") == 0;
}

/* The dummies of one loop come into scope only after its set. */
struct new_dummies {
    struct expr_token names[EXPR_MAX_ARITY];
    struct expr_node *bindings[EXPR_MAX_ARITY];
    int count;
};

static struct expr_node *new_dummy(struct expr_parser *parser, struct new_dummies *dummies,
                                   struct expr_token name)
{
    dummies->names[dummies->count] = name;
    return dummies->bindings[dummies->count++] =
               expr_node(parser, NODE_BINDING, parser->token.text, parser->stack_count);
}

/* In a tuple, anything but a new name is a value that the members must match. */
static struct expr_node *parse_component(struct expr_parser *parser, struct new_dummies *dummies,
                                         bool in_tuple)
{
    char next = *expr_peek(parser).word;

    if (in_tuple && (parser->token.kind != TOKEN_NAME || (next != ',' && next != ')') ||
                     expr_dummy_slot(parser, &parser->token) >= 0))
        return expr_as_steady(parser, expr_parse_number(parser, LEVEL_SUM));
    struct expr_node *binding = new_dummy(parser, dummies, parser->token);
    expr_advance(parser);
    return binding;
}

/* `set` is a set that has been parsed already, which had no dummies before it; or NULL. */
static struct expr_node *parse_loop(struct expr_parser *parser, struct expr_node *set)
{
    const char *where = set ? set->where : parser->token.text;
    struct expr_node *components[EXPR_MAX_ARITY];
    struct new_dummies dummies = {0};
    size_t mark = parser->stack_count;
    int count = 0;

    if (!set && at_dummies(parser)) {
        bool in_tuple = expr_accept(parser, "(");

        do
            components[count++] = parse_component(parser, &dummies, in_tuple);
        while (in_tuple && count < EXPR_MAX_ARITY && expr_accept(parser, ","));
        if (in_tuple)
            expr_expect(parser, ")");
        expr_expect(parser, "in");
    }
    set = set ? set : expr_parse_set(parser, LEVEL_UNION);
    if (count > 0 && count != set->arity)
        expr_fail(parser->model, where, "the set's members have %d components", set->arity);
    for (; count < set->arity; count++)
        components[count] = new_dummy(parser, &dummies, (struct expr_token){.text = where});
    if (parser->dummy_count + dummies.count > EXPR_MAX_DUMMIES)
        expr_fail(parser->model, where, "the limit is %d indices at once", EXPR_MAX_DUMMIES);
    for (int i = 0; i < dummies.count && !parser->model->failed; i++) {
        dummies.bindings[i]->slot = parser->dummy_count;
        parser->dummies[parser->dummy_count++] = dummies.names[i];
    }
    expr_push(parser, set);
    for (int i = 0; i < count; i++)
        expr_push(parser, components[i]);
    return expr_node(parser, NODE_LOOP, where, mark);
}

/* The indexing's `slot` is that of its first dummy; the others follow. */
static struct expr_node *finish_indexing(struct expr_parser *parser, const char *where, size_t mark,
                                         int first_slot)
{
    int arity = parser->dummy_count - first_slot;

    if (arity > EXPR_MAX_ARITY || arity == 0 || parser->stack_count - mark > EXPR_MAX_ARITY + 1u)
        expr_fail(parser->model, where, "an indexing has from 1 to %d indices", EXPR_MAX_ARITY);
    struct expr_node *node = expr_node(parser, NODE_INDEXING, where, mark);
    bool has_condition = node->at[node->count - 1]->kind != NODE_LOOP;
    if (node->count - has_condition > EXPR_MAX_ARITY)
        expr_fail(parser->model, where, "an indexing has at most %d sets", EXPR_MAX_ARITY);
    node->op = has_condition ? OP_AND : OP_NUMBER;
    node->slot = first_slot;
    node->arity = (uint8_t)(parser->model->failed ? 1 : arity);
    return expr_as_steady(parser, node);
}

static struct expr_node *parse_list(struct expr_parser *parser, const char *where,
                                    struct expr_node *first)
{
    size_t mark = parser->stack_count;
    int arity = first ? expr_member_arity(parser, first) : 1;

    for (struct expr_node *member = first; member;) {
        if (expr_member_arity(parser, member) != arity)
            expr_fail(parser->model, member->where, "the first member has %d components", arity);
        expr_push(parser, member);
        member = expr_accept(parser, ",") ? expr_parse(parser, LEVEL_UNION) : NULL;
    }
    expr_expect(parser, "}");
    struct expr_node *list = expr_node(parser, NODE_LIST, where, mark);
    list->arity = (uint8_t)arity;
    return expr_as_steady(parser, list);
}

static struct expr_node *parse_contents(struct expr_parser *parser)
{
    const char *where = parser->token.text;
    size_t mark = parser->stack_count;
    int first_slot = parser->dummy_count;
    struct expr_node *first = NULL;

    expr_expect(parser, "{");
    if (at_word(parser, "}"))
        return parse_list(parser, where, NULL);
    if (!at_dummies(parser) && (first = expr_parse(parser, LEVEL_UNION))->arity == 0)
        return parse_list(parser, where, first);
    expr_push(parser, parse_loop(parser, first));
    while (expr_accept(parser, ","))
        expr_push(parser, parse_loop(parser, NULL));
    if (expr_accept(parser, ":"))
        expr_push(parser, expr_parse_number(parser, LEVEL_OR));
    expr_expect(parser, "}");
    return finish_indexing(parser, where, mark, first_slot);
}

struct expr_node *expr_parse_braces(struct expr_parser *parser)
{
    int dummy_count = parser->dummy_count;
    struct expr_node *node = parse_contents(parser);

    parser->dummy_count = dummy_count;
    return node;
}

struct expr_node *expr_parse_indexing(struct expr_parser *parser)
{
    int first_slot = parser->dummy_count;
    size_t mark = parser->stack_count;
    struct expr_node *node = parse_contents(parser);

    if (node->kind == NODE_INDEXING)
        return node;
    expr_push(parser, parse_loop(parser, node));
    return finish_indexing(parser, node->where, mark, first_slot);
}
