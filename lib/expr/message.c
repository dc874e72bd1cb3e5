/* Places in the model's text, and members of sets, as messages and tables show them. */
#include "core/memory.h"
#include "core/utf8.h"
#include "expr/syntax.h"
#include "table/number.h"

#include <math.h>
#include <stdio.h>

/* Bytes of a long line that are shown on each side of the caret. */
#define CONTEXT 48

#define FIRST_STRING 0x1p1000
#define STRING_STEP 0x1p960

static bool ends_line(char byte)
{
    return byte == '\n' || byte == '\r' || byte == '\0';
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

void expr_append_place(const struct expr_model *model, const char *where, struct error *error)
{
    unsigned line = 1, column = 1;

    for (const char *at = model->request.text; at < where; at++) {
        bool is_new_line = *at == '\n' || (*at == '\r' && at[1] != '\n');

        line += is_new_line;
        column = is_new_line ? 1 : column + !continues_character(*at);
    }
    error_append(error, "%s:%u:%u", model->request.file, line, column);
}

static char *shown(const char *from, const char *to, const char *before, const char *after)
{
    struct buffer text = {0};

    buffer_add_text(&text, before);
    for (; from < to; from++)
        buffer_add_char(&text, *from == '\t' ? ' ' : *from);
    buffer_add_text(&text, after);
    return buffer_release(&text);
}

void expr_append_caret(const struct expr_model *model, const char *where, struct error *error)
{
    const char *text = model->request.text, *from = where, *to = where;

    while (from > text && !ends_line(from[-1]) &&
           (where - from < CONTEXT || continues_character(*from)))
        from--;
    while (!ends_line(*to) && (to - where < CONTEXT || continues_character(*to)))
        to++;
    char *left = shown(from, where, from > text && !ends_line(from[-1]) ? "..." : "", "");
    char *right = shown(where, to, "", ends_line(*to) ? "" : "...");
    error_break_line(error);
    error_append(error, "    %s%s", left, right);
    error_break_line(error);
    error_append(error, "    %*s^", (int)utf8_width(left), "");
    free(left);
    free(right);
}

void expr_fail(struct expr_model *model, const char *where, const char *format, ...)
{
    char problem[sizeof model->error->message / 2];
    va_list arguments;

    if (model->failed)
        return;
    model->failed = true;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    error_set(model->error, STATUS_BAD_INPUT, "%s", where ? "" : model->request.file);
    if (where)
        expr_append_place(model, where, model->error);
    error_append(model->error, ": %s", problem);
    if (where)
        expr_append_caret(model, where, model->error);
}

double expr_string(struct expr_model *model, const char *text, size_t length)
{
    char *copy = allocate(length + 1, 1);

    memcpy(copy, text, length);
    int number = names_add(&model->strings, copy);
    free(copy);
    return FIRST_STRING + STRING_STEP * number;
}

static void add_member(const struct expr_model *model, double member, struct buffer *text)
{
    double string = member < FIRST_STRING ? -1 : (member - FIRST_STRING) / STRING_STEP;

    if (string >= 0 && string < model->strings.count)
        buffer_add_text(text, model->strings.at[(int)string]);
    else
        buffer_advance(text, (size_t)number_write(member, NUMBER_SHORTEST,
                                                  buffer_room(text, NUMBER_TEXT_SIZE)));
}

void expr_add_subscripts(const struct expr_model *model, const double *tuple, int count,
                         struct buffer *text)
{
    for (int k = 0; k < count; k++) {
        buffer_add_char(text, k ? ',' : '[');
        add_member(model, tuple[k], text);
    }
    if (count > 0)
        buffer_add_char(text, ']');
}
