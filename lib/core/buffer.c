#include "core/buffer.h"

#include "core/memory.h"

#include <stdio.h>

void buffer_grow(struct buffer *buffer, size_t length)
{
    buffer->data = reserve(buffer->data, &buffer->capacity, buffer->length + length + 1, 1);
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t length)
{
    char *place = buffer_room(buffer, length);

    if (length > 0)
        memcpy(place, bytes, length);
    buffer_advance(buffer, length);
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
{
    char *text;
    int length = vasprintf(&text, format, arguments);

    if (length < 0)
        out_of_memory();
    buffer_add(buffer, text, (size_t)length);
    free(text);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

char *buffer_release(struct buffer *buffer)
{
    char *text = buffer->data ? buffer->data : duplicate_text("");

    *buffer = (struct buffer){0};
    return text;
}

void buffer_clear(struct buffer *buffer)
{
    buffer->length = 0;
    if (buffer->data)
        buffer->data[0] = '\0';
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
