#include "core/text.h"

#include "core/memory.h"

#include <ctype.h>
#include <strings.h>

char *text_trimmed(const char *part, size_t length)
{
    while (length > 0 && isspace((unsigned char)part[length - 1]))
        length--;
    for (; length > 0 && isspace((unsigned char)*part); length--)
        part++;
    return memcpy(allocate(length + 1, 1), part, length);
}

int text_choice(const char *part, size_t length, const char *list)
{
    for (int position = 0; *list;) {
        size_t own = strcspn(list, "|=");

        if (own == length && strncasecmp(list, part, length) == 0)
            return position;
        position += list[own] == '|';
        list += own + (list[own] != '\0');
    }
    return -1;
}

bool text_is_among(const char *text, const char *list)
{
    return text_choice(text, strlen(text), list) >= 0;
}
