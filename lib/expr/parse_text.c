/* A whole text: statements, a bare expression or an equation. */
#include "core/hint.h"
#include "core/memory.h"
#include "expr/evaluate.h"
#include "expr/parse.h"

#define DECLARATIONS "param set var"
#define OBJECTIVES "minimize maximize minimise maximise"
#define OPENERS DECLARATIONS " " OBJECTIVES " option options model reset data printf function"

static void fail_statement(struct expr_parser *parser)
{
    static const char *const keywords[] = {"param",    "set",     "var",    "minimize",
                                           "maximize", "subject", "let",    "data",
                                           "fix",      "solve",   "display"};
    struct hint hint = hint_for(expr_token_name(parser));
    struct error advice = {0};

    if (parser->token.kind != TOKEN_NAME) {
        expr_fail_expected(parser, "a statement");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        hint_offer(&hint, keywords[i]);
    if (!hint_append(&hint, "", &advice))
        error_append(&advice, "; see newton-model(5)");
    expr_fail(parser->model, parser->token.text, "%.60s is not a statement that can be taken%.100s",
              hint.typed, advice.message);
}

static void parse_mode(struct expr_parser *parser)
{
    bool to_data = at_word(parser, "data");

    expr_advance(parser);
    if (!at_word(parser, ";") && !at_end(parser))
        expr_fail(parser->model, parser->token.text,
                  "other files cannot be read from here; join them, as in "
                  "(cat a.mod; echo 'data;'; cat a.dat) | newton");
    parser->in_data = to_data;
    expr_advance(parser);
}

/* `objective f;`, `drop c;` and `restore c;`. */
static void parse_choice(struct expr_parser *parser)
{
    bool is_objective = at_word(parser, "objective"), drops = at_word(parser, "drop");

    expr_advance(parser);
    struct expr_symbol *symbol = expr_known_symbol(parser);
    if (!symbol)
        return;
    if (symbol->kind != (is_objective ? SYMBOL_OBJECTIVE : SYMBOL_CONSTRAINT)) {
        expr_fail_expected(parser, is_objective ? "an objective" : "a constraint");
    } else if (is_objective) {
        parser->model->parts[EXPR_OBJECTIVE] = symbol->value;
        parser->model->maximises = symbol->is_maximised;
    }
    symbol->is_dropped = drops;
    expr_advance(parser);
    expr_expect(parser, ";");
}

static bool at_constraint(const struct expr_parser *parser)
{
    struct expr_token next = expr_peek(parser);

    return expr_at_one_of(parser, "subject subj s.t.") ||
           (parser->token.kind == TOKEN_NAME && (strcmp(next.word, ":") == 0 || *next.word == '{'));
}

static void parse_statement(struct expr_parser *parser)
{
    struct expr_model *model = parser->model;

    if (expr_at_one_of(parser, "data model")) {
        parse_mode(parser);
    } else if (parser->is_solved || (at_word(parser, "reset") && model->names.count == 0)) {
        expr_accept(parser, "}");
        expr_skip_statement(parser);
    } else if (expr_at_one_of(parser, DECLARATIONS)) {
        expr_parse_declaration(parser);
    } else if (expr_at_one_of(parser, OBJECTIVES)) {
        expr_parse_objective(parser);
    } else if (expr_at_one_of(parser, "objective drop restore")) {
        parse_choice(parser);
    } else if (expr_at_command(parser)) {
        parser->is_solved = at_word(parser, "solve") && model->parts[EXPR_OBJECTIVE];
        expr_run(model, expr_parse_command(parser));
    } else if (at_constraint(parser)) {
        expr_parse_constraint(parser);
    } else {
        fail_statement(parser);
    }
}

static void parse_statements(struct expr_parser *parser)
{
    while (!at_end(parser) && !expr_at_one_of(parser, "end quit exit")) {
        if (expr_accept(parser, ";"))
            continue;
        if (parser->in_data && expr_at_one_of(parser, DECLARATIONS)) {
            expr_parse_data(parser);
            continue;
        }
        /* A command may stand among the data. */
        bool resumes_data = parser->in_data && expr_at_command(parser);
        parser->in_data = false;
        parser->token = expr_lex(parser->token.text, false);
        parse_statement(parser);
        parser->in_data |= resumes_data;
    }
    if (!parser->model->parts[EXPR_OBJECTIVE])
        expr_fail(parser->model, NULL, "the model has no objective: add minimize NAME: ...;");
}

static void parse_bare(struct expr_parser *parser)
{
    struct expr_model *model = parser->model;

    parser->model->is_bare = parser->in_objective = true;
    if (model->request.form == EXPR_EQUATION) {
        model->parts[EXPR_RESPONSE] = expr_parse_number(parser, LEVEL_SUM);
        if (!expr_accept(parser, "=") && !expr_accept(parser, "~"))
            expr_fail_expected(parser, "\"=\", as in y = a*x + b");
    }
    model->parts[EXPR_OBJECTIVE] = expr_parse_number(parser, LEVEL_SUM);
    expr_accept(parser, ";");
    if (!at_end(parser))
        expr_fail_expected(parser, "an operator");
}

/* A variable of a bare expression may be called var, but then an operator follows it. */
static bool at_statement(const struct expr_parser *parser)
{
    struct expr_token next = expr_peek(parser);

    if (expr_at_one_of(parser, OPENERS))
        return next.kind == TOKEN_NAME || next.kind == TOKEN_STRING || *next.word == ';' ||
               *next.word == ':';
    const char *semicolon = strchr(parser->token.text, ';');
    return parser->token.kind == TOKEN_NAME && !at_word(parser, "if") && next.kind == TOKEN_NAME &&
           semicolon && strstr(semicolon, "imize");
}

void expr_parse_text(struct expr_model *model)
{
    struct expr_parser parser = {.model = model, .token.text = model->request.text};

    expr_advance(&parser);
    if (model->request.form == EXPR_MODEL && at_statement(&parser))
        parse_statements(&parser);
    else
        parse_bare(&parser);
    buffer_free(&parser.name);
    free(parser.stack);
}
