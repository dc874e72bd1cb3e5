#include "core/utf8.h"

#include "core/memory.h"

int utf8_decode(const char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;

    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    int length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    *code &= 0x7Fu >> length;
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3Fu);
    }
    bool surrogate = *code >= 0xD800 && *code < 0xE000;
    return *code < least[length] || *code > 0x10FFFF || surrogate ? 0 : length;
}

int utf8_encode(uint32_t code, char *bytes)
{
    static const unsigned char lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    int length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

    for (int i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[length] | code);
    return length;
}

/* wcwidth() would need a locale; these ranges cover accents, East Asian text and emoji. */
static size_t character_width(uint32_t code)
{
    if ((code >= 0x300 && code < 0x370) || (code >= 0x200B && code < 0x2010))
        return 0;
    bool wide = (code >= 0x2E80 && code < 0xA4D0) || (code >= 0xAC00 && code < 0xD7A4) ||
                (code >= 0xFF01 && code < 0xFF61) || (code >= 0x1F300 && code < 0x1FB00);
    return wide ? 2 : 1;
}

size_t utf8_width(const char *text)
{
    size_t width = 0;

    while (*text) {
        uint32_t code;
        int length = utf8_decode(text, &code);

        width += length ? character_width(code) : 1;
        text += length ? length : 1;
    }
    return width;
}

size_t utf8_prefix(const char *text, int characters)
{
    size_t bytes = 0;

    for (uint32_t code; characters > 0 && text[bytes]; characters--) {
        int length = utf8_decode(text + bytes, &code);

        bytes += length ? (size_t)length : 1;
    }
    return bytes;
}

void utf8_make_printable(char *text, bool keep_newlines)
{
    char *out = text;

    while (*text) {
        uint32_t code;
        int length = utf8_decode(text, &code);
        bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);

        if (length == 0 || (control && !(keep_newlines && code == '\n'))) {
            *out++ = code == '\t' || code == '\n' || code == '\r' ? ' ' : '?';
            text += length ? length : 1;
            continue;
        }
        while (length-- > 0)
            *out++ = *text++;
    }
    *out = '\0';
}

char *utf8_printable_copy(const char *text)
{
    char *copy = duplicate_text(text);

    utf8_make_printable(copy, false);
    return copy;
}
