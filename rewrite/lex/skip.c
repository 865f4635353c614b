#include "rewrite/lex/skip.h"

size_t skip_plain(const char *text, size_t length)
{
    static const bool STOPS[256] = {
        ['\n'] = true, ['\r'] = true, ['/'] = true, ['\\'] = true, ['"'] = true, ['\''] = true,
    };
    size_t count = 0;
    while (count < length && !STOPS[(unsigned char)text[count]]) {
        count++;
    }
    return count;
}

size_t skip_name(const char *text, size_t length)
{
    size_t count = 0;
    while (count < length && is_name_byte(text[count])) {
        count++;
    }
    return count;
}
