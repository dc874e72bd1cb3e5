/* Growing text. A zeroed buffer is empty; `data` is NUL-terminated after any addition. */
#ifndef CORE_BUFFER_H
#define CORE_BUFFER_H

#include "core/error.h"

#include <stdarg.h>
#include <stddef.h>

struct buffer {
    char *data;
    size_t length, capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

void buffer_grow(struct buffer *buffer, size_t length);

/* Room for so many more bytes and a NUL. Write there, then call buffer_advance. */
static inline char *buffer_room(struct buffer *buffer, size_t length)
{
    if (!buffer->data || buffer->length + length >= buffer->capacity)
        buffer_grow(buffer, length);
    return buffer->data + buffer->length;
}

static inline void buffer_advance(struct buffer *buffer, size_t length)
{
    buffer->length += length;
    buffer->data[buffer->length] = '\0';
}

static inline void buffer_add_char(struct buffer *buffer, char byte)
{
    *buffer_room(buffer, 1) = byte;
    buffer_advance(buffer, 1);
}

/* Never NULL. */
const char *buffer_text(const struct buffer *buffer);

/* Hands the text, never NULL, to the caller to free, and leaves the buffer empty. */
char *buffer_release(struct buffer *buffer);

void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);

#endif
