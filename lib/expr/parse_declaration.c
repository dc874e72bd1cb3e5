/* param, set, var, objectives and constraints. */
#include "expr/parse.h"

static struct expr_symbol *parse_heading(struct expr_parser *parser, enum expr_symbol_kind kind)
{
    if (parser->token.kind != TOKEN_NAME) {
        expr_fail_expected(parser, "a name");
        return NULL;
    }
    struct expr_symbol *symbol =
        expr_declare(parser, expr_token_name(parser), kind, parser->token.text);
    if (!symbol)
        return NULL;
    parser->declaring = symbol;
    symbol->arity = kind == SYMBOL_SET;
    expr_advance(parser);
    if (parser->token.kind == TOKEN_STRING)
        expr_advance(parser);
    if (at_word(parser, "{")) {
        symbol->indexing = expr_parse_indexing(parser);
        symbol->subscripts = symbol->indexing->arity;
        if (symbol->is_recursive)
            expr_fail(parser->model, symbol->where, "%.60s is indexed by itself", symbol->name);
    }
    return symbol;
}

static void end_declaration(struct expr_parser *parser)
{
    expr_expect(parser, ";");
    parser->declaring = NULL;
    parser->in_objective = false;
    parser->dummy_count = 0;
}

static bool accept_value(struct expr_parser *parser, struct expr_symbol *symbol)
{
    if (!expr_at_one_of(parser, ":= = default"))
        return false;
    if (symbol->value)
        expr_fail(parser->model, parser->token.text, "%.60s has a value already", symbol->name);
    symbol->is_computed = !at_word(parser, "default");
    expr_advance(parser);
    return true;
}

/* A parameter's limits are pushed. */
static bool parse_parameter_attribute(struct expr_parser *parser, struct expr_symbol *symbol)
{
    enum expr_op relation = expr_relation_at(parser);

    if (accept_value(parser, symbol)) {
        symbol->value = expr_parse_number(parser, LEVEL_SUM);
    } else if (relation || at_word(parser, "in")) {
        expr_advance(parser);
        struct expr_node *limit =
            relation ? expr_parse_number(parser, LEVEL_SUM) : expr_parse_set(parser, LEVEL_UNION);
        if (limit->arity > 1)
            expr_fail(parser->model, limit->where, "expected a set of numbers");
        limit->joint = (uint8_t)relation;
        expr_push(parser, limit);
    } else if (expr_at_one_of(parser, "integer binary logical symbolic")) {
        symbol->is_integer |= !at_word(parser, "symbolic");
        symbol->is_binary |= expr_at_one_of(parser, "binary logical");
        expr_advance(parser);
    } else {
        return false;
    }
    return true;
}

static bool parse_set_attribute(struct expr_parser *parser, struct expr_symbol *symbol)
{
    int arity = symbol->arity;

    if (accept_value(parser, symbol)) {
        symbol->value = expr_parse_set(parser, LEVEL_UNION);
        if (symbol->value->kind == NODE_LIST && symbol->value->count == 0)
            symbol->value->arity = (uint8_t)arity;
        arity = symbol->value->arity;
    } else if (expr_accept(parser, "within") || expr_accept(parser, "in")) {
        arity = expr_parse_set(parser, LEVEL_UNION)->arity;
    } else if (expr_accept(parser, "dimen")) {
        if (parser->token.number >= 1 && parser->token.number <= EXPR_MAX_ARITY)
            arity = (int)parser->token.number;
        else
            expr_fail_expected(parser, "a number from 1 to 8");
        expr_advance(parser);
    } else if (!expr_accept(parser, "ordered") && !expr_accept(parser, "circular")) {
        return false;
    }
    if ((symbol->value && symbol->value->arity != arity) ||
        (symbol->is_recursive && symbol->arity != arity))
        expr_fail(parser->model, symbol->where, "the members of %.60s differ in their components",
                  symbol->name);
    symbol->arity = arity;
    return true;
}

static void parse_bound(struct expr_parser *parser, struct expr_node **bound, enum expr_op tighter)
{
    parser->in_objective = true;
    struct expr_node *node = expr_parse_number(parser, LEVEL_SUM);
    parser->in_objective = false;
    if (node->varies)
        expr_fail(parser->model, node->where, "a bound cannot depend on a variable");
    *bound = *bound ? expr_operate(parser, tighter, node->where, *bound, node) : node;
}

static bool parse_variable_attribute(struct expr_parser *parser, struct expr_symbol *symbol)
{
    bool defines = at_word(parser, "=");

    if (accept_value(parser, symbol)) {
        symbol->kind = defines ? SYMBOL_DEFINED : SYMBOL_VARIABLE;
        symbol->is_computed = defines;
        parser->model->has_definitions |= defines;
        parser->in_objective = defines;
        symbol->value = expr_parse_number(parser, LEVEL_SUM);
    } else if (expr_accept(parser, ">=")) {
        parse_bound(parser, &symbol->lower, OP_MAX);
    } else if (expr_accept(parser, "<=")) {
        parse_bound(parser, &symbol->upper, OP_MIN);
    } else {
        if (expr_at_one_of(parser, "integer binary"))
            expr_fail(parser->model, parser->token.text,
                      "%.60s is %s, but only continuous variables can be taken", symbol->name,
                      parser->token.word);
        return false;
    }
    if (symbol->kind == SYMBOL_DEFINED && (symbol->lower || symbol->upper))
        expr_fail(parser->model, symbol->where,
                  "a bound on the defined variable %.60s is a constraint, which cannot be taken",
                  symbol->name);
    return true;
}

void expr_parse_declaration(struct expr_parser *parser)
{
    static bool (*const parse_attribute[])(struct expr_parser *, struct expr_symbol *) = {
        parse_parameter_attribute, parse_set_attribute, parse_variable_attribute};
    enum expr_symbol_kind kind = at_word(parser, "param") ? SYMBOL_PARAMETER
                                 : at_word(parser, "set") ? SYMBOL_SET
                                                          : SYMBOL_VARIABLE;
    size_t mark = parser->stack_count;

    expr_advance(parser);
    struct expr_symbol *symbol = parse_heading(parser, kind);
    if (!symbol)
        return;
    do
        expr_accept(parser, ",");
    while (!at_end(parser) && parse_attribute[kind](parser, symbol));
    if (parser->stack_count > mark)
        symbol->rules = expr_node(parser, NODE_BLOCK, symbol->where, mark);
    if (kind != SYMBOL_VARIABLE && symbol->value && symbol->value->varies)
        expr_fail(parser->model, symbol->where,
                  "%.60s depends on a variable; declare it as var %.60s = ...", symbol->name,
                  symbol->name);
    end_declaration(parser);
}

void expr_parse_objective(struct expr_parser *parser)
{
    struct expr_model *model = parser->model;
    bool is_maximised = parser->token.word[1] == 'a';

    expr_advance(parser);
    struct expr_symbol *symbol = parse_heading(parser, SYMBOL_OBJECTIVE);
    if (!symbol)
        return;
    if (symbol->indexing)
        expr_fail(model, symbol->where, "an objective cannot be indexed");
    expr_expect(parser, ":");
    parser->in_objective = true;
    symbol->value = expr_parse_number(parser, LEVEL_SUM);
    symbol->is_maximised = is_maximised;
    if (!model->parts[EXPR_OBJECTIVE]) {
        model->parts[EXPR_OBJECTIVE] = symbol->value;
        model->maximises = is_maximised;
    }
    end_declaration(parser);
}

void expr_parse_constraint(struct expr_parser *parser)
{
    if (expr_accept(parser, "subject") || expr_accept(parser, "subj"))
        expr_expect(parser, "to");
    else
        expr_accept(parser, "s.t.");
    struct expr_symbol *symbol = parse_heading(parser, SYMBOL_CONSTRAINT);
    if (!symbol)
        return;
    expr_expect(parser, ":");
    parser->in_objective = true;
    symbol->value = expr_parse_number(parser, LEVEL_RELATION);
    end_declaration(parser);
}
