#include "table/source.h"

#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_READ_BYTES 65536

static const struct {
    const char *magic;
    size_t length;
    const char *advice;
} foreign_files[] = {
    {"PK\3\4", 4, "a workbook or a zip archive; save the sheet as CSV"},
    {"\xD0\xCF\x11\xE0", 4, "an Excel workbook; save the sheet as CSV"},
    {"\x1F\x8B", 2, "compressed with gzip; pipe it through zcat"},
    {"BZh91AY", 7, "compressed with bzip2; pipe it through bzcat"},
    {"\3757zXZ", 5, "compressed with xz; pipe it through xzcat"},
    {"\x28\xB5\x2F\xFD", 4, "compressed with zstd; pipe it through zstdcat"},
    {"SQLite format 3", 15, "an SQLite database; export a table with sqlite3 -csv -header"},
    {"PAR1\x15", 5, "a Parquet file; export it as CSV"},
    {"%PDF-", 5, "a PDF document; export the table as CSV"},
};

static bool refuse_foreign(const struct source *source, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(foreign_files); i++)
        if (source->length >= foreign_files[i].length &&
            memcmp(source->text, foreign_files[i].magic, foreign_files[i].length) == 0)
            return fail(error, STATUS_BAD_INPUT, "%s: this is %s", source->name,
                        foreign_files[i].advice);
    if (source->length >= 4 &&
        memmem(source->text, source->length < 4096 ? source->length : 4096, "\0\0\0\0\0\0\0\0", 8))
        return fail(error, STATUS_BAD_INPUT, "%s: this is a binary file, not text", source->name);
    return true;
}

static bool too_large(const struct source *source, struct error *error)
{
    return fail(error, STATUS_BAD_INPUT, "%s: larger than the limit of 4 GB", source->name);
}

static bool read_bytes(int file, struct source *source, struct error *error)
{
    size_t capacity = FIRST_READ_BYTES;
    struct stat about;

    if (fstat(file, &about) == 0 && S_ISREG(about.st_mode)) {
        if ((size_t)about.st_size > SOURCE_MAX_BYTES)
            return too_large(source, error);
        capacity = (size_t)about.st_size + 2;
    }
    source->text = allocate_large(capacity, 1);
    for (;;) {
        source->text = reserve(source->text, &capacity, source->length + 2, 1);
        ssize_t got = read(file, source->text + source->length, capacity - source->length - 1);
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return fail(error, errno == EISDIR ? STATUS_BAD_INPUT : STATUS_SYSTEM, "%s: %s",
                        source->name, strerror(errno));
        source->length += got < 0 ? 0 : (size_t)got;
        if (source->length > SOURCE_MAX_BYTES)
            return too_large(source, error);
        if (!refuse_foreign(source, error))
            return false;
    }
    source->text[source->length] = '\0';
    if (source->length == 0)
        return fail(error, STATUS_BAD_INPUT, "%s: the input is empty", source->name);
    return true;
}

bool source_read(const char *path, const char *encoding, struct source *source, struct error *error)
{
    bool is_stdin = !path || strcmp(path, "-") == 0;
    int file = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);

    *source = (struct source){.name = is_stdin ? "stdin" : path};
    if (file < 0)
        return fail(error, STATUS_BAD_INPUT, "%s: %s", path, strerror(errno));
    bool ok = read_bytes(file, source, error) && source_decode(source, encoding, error);
    if (!is_stdin)
        close(file);
    if (!ok)
        source_free(source);
    return ok;
}

struct source source_of_text(const char *name, const char *text)
{
    return (struct source){name, duplicate_text(text), strlen(text)};
}

void source_free(struct source *source)
{
    free(source->text);
    source->text = NULL;
    source->length = 0;
}
