/* Bytes to UTF-8. The usual encodings are decoded here, so that they need no iconv modules. */
#include "core/buffer.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/text.h"
#include "core/utf8.h"
#include "table/source.h"

#include <errno.h>
#include <iconv.h>

/* More than iconv needs to load a converter. */
#define CONVERTER_BYTES (4 << 20)

/* Where Windows-1252 differs from Latin-1: bytes 0x80 to 0x9F. */
static const uint16_t windows_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static void add_character(struct buffer *out, uint32_t code)
{
    char bytes[4];

    buffer_add(out, bytes, (size_t)utf8_encode(code, bytes));
}

static void replace_text(struct source *source, struct buffer *text)
{
    free(source->text);
    source->length = text->length;
    source->text = buffer_release(text);
}

static bool fail_after(const struct source *source, const char *text, size_t length,
                       const char *problem, struct error *error)
{
    size_t line = 1;

    for (size_t i = 0; i < length; i++)
        line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
    return fail(error, STATUS_BAD_INPUT, "%s:%zu: %s; name the file's encoding with --encoding",
                source->name, line, problem);
}

static size_t valid_utf8_length(const char *text, size_t length)
{
    size_t at = 0;

    while (at < length) {
        uint64_t word = UINT64_MAX;
        uint32_t code;

        if (at + sizeof word <= length)
            memcpy(&word, text + at, sizeof word);
        int step = word & 0x8080808080808080u ? utf8_decode(text + at, &code) : (int)sizeof word;
        if (step == 0)
            break;
        at += (size_t)step;
    }
    return at;
}

/* With `keep_utf8`, sound sequences stay: files edited on two systems hold both kinds. */
static void decode_windows_1252(struct source *source, bool keep_utf8)
{
    struct buffer out = {0};

    for (size_t at = 0; at < source->length;) {
        uint32_t byte = (unsigned char)source->text[at], code;
        int length = keep_utf8 ? utf8_decode(source->text + at, &code) : 0;

        if (length == 0)
            code = byte >= 0x80 && byte < 0xA0 ? windows_1252[byte - 0x80] : byte;
        add_character(&out, code);
        at += length ? (size_t)length : 1;
    }
    replace_text(source, &out);
}

static uint32_t utf16_unit(const struct source *source, size_t at, bool big_endian)
{
    const unsigned char *bytes = (const unsigned char *)source->text + at;

    return (uint32_t)bytes[!big_endian] << 8 | bytes[big_endian];
}

static bool decode_utf16(struct source *source, bool big_endian, struct error *error)
{
    struct buffer out = {0};
    size_t at = 0;

    while (at + 2 <= source->length) {
        uint32_t code = utf16_unit(source, at, big_endian);

        if (code >= 0xD800 && code < 0xE000) {
            uint32_t low = at + 4 <= source->length ? utf16_unit(source, at + 2, big_endian) : 0;

            if (code >= 0xDC00 || low < 0xDC00 || low >= 0xE000)
                break;
            code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            at += 2;
        }
        add_character(&out, code);
        at += 2;
    }
    bool whole = at == source->length;
    replace_text(source, &out);
    return whole || fail_after(source, source->text, source->length,
                               "the text is cut short, or is not UTF-16", error);
}

static bool decode_with_iconv(struct source *source, const char *encoding, struct error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    struct buffer out = {0};
    char *in = source->text, chunk[4096];
    size_t left = source->length;
    bool sound = true;

    /* glibc gives one error for an unknown name and for a converter that finds no room to load. */
    if ((intptr_t)converter == -1)
        free(allocate(CONVERTER_BYTES, 1));
    if ((intptr_t)converter == -1)
        return fail(error, STATUS_BAD_INPUT, "--encoding: \"%s\" is not known; iconv -l lists them",
                    encoding);
    while (left > 0 && sound) {
        char *end = chunk;
        size_t room = sizeof chunk;

        sound = iconv(converter, &in, &left, &end, &room) != (size_t)-1 || errno == E2BIG;
        buffer_add(&out, chunk, (size_t)(end - chunk));
    }
    iconv_close(converter);
    replace_text(source, &out);
    return sound || fail_after(source, source->text, source->length,
                               "these bytes are not in the encoding given", error);
}

static bool begins_with(const struct source *source, const char *bytes, size_t length)
{
    return source->length >= length && memcmp(source->text, bytes, length) == 0;
}

/* What the file says of itself. Unmarked UTF-16 shows by the zero half of its ASCII characters. */
static const char *evident_encoding(const struct source *source)
{
    size_t zeros[2] = {0, 0}, sample = source->length < 512 ? source->length : 512;

    if (begins_with(source, "\xFF\xFE\0\0", 4) || begins_with(source, "\0\0\xFE\xFF", 4))
        return "utf-32";
    if (begins_with(source, "\xFF\xFE", 2))
        return "utf-16le";
    if (begins_with(source, "\xFE\xFF", 2))
        return "utf-16be";
    if (begins_with(source, "\xEF\xBB\xBF", 3))
        return "utf-8";
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += source->text[i] == '\0';
    if (4 * zeros[0] > sample || 4 * zeros[1] > sample)
        return zeros[0] > zeros[1] ? "utf-16be" : "utf-16le";
    return NULL;
}

/* Western words have a few accented letters among plain ones; other scripts have long runs. */
static void warn_of_other_scripts(const struct source *source, size_t from)
{
    for (size_t at = from, run = 0, stray = 0; at < source->length; at++) {
        uint32_t code;
        bool is_high = source->text[at] & 0x80;
        int length = utf8_decode(source->text + at, &code);

        run = is_high ? run + 1 : 0;
        stray = is_high ? stray + (length == 0) : 0;
        at += length > 1 ? (size_t)length - 1 : 0;
        if (run >= 4 && stray >= 2) {
            log_warning("%s: read as Windows-1252, which it may not be; see --encoding",
                        source->name);
            return;
        }
    }
}

static bool decode_as(struct source *source, const char *encoding, struct error *error)
{
    if (!encoding || text_is_among(encoding, "utf-8|utf8")) {
        size_t valid = valid_utf8_length(source->text, source->length);

        if (valid < source->length && encoding)
            return fail_after(source, source->text, valid, "this is not UTF-8", error);
        if (valid < source->length) {
            warn_of_other_scripts(source, valid);
            decode_windows_1252(source, true);
        }
        return true;
    }
    if (text_is_among(encoding, "windows-1252|cp1252|latin1|latin-1")) {
        decode_windows_1252(source, false);
        return true;
    }
    if (text_is_among(encoding, "utf-16|utf16|utf-16le|utf-16be"))
        return decode_utf16(source, text_is_among(encoding, "utf-16be"), error);
    return decode_with_iconv(source, encoding, error);
}

bool source_decode(struct source *source, const char *encoding, struct error *error)
{
    const char *evident = evident_encoding(source);

    if (!decode_as(source, evident ? evident : encoding, error))
        return false;
    size_t mark = 0;
    while (strncmp(source->text + mark, "\xEF\xBB\xBF", 3) == 0)
        mark += 3;
    source->length -= mark;
    if (mark > 0)
        memmove(source->text, source->text + mark, source->length + 1);
    /* DOS programs end a file with Ctrl-Z. */
    if (source->length > 0 && source->text[source->length - 1] == '\x1A')
        source->text[--source->length] = '\0';
    if (source->length > SOURCE_MAX_BYTES)
        return fail(error, STATUS_BAD_INPUT, "%s: more text than the limit of 4 GB", source->name);
    size_t before_nul = strlen(source->text);
    return before_nul == source->length ||
           fail_after(source, source->text, before_nul, "a NUL byte, so this is not text", error);
}
