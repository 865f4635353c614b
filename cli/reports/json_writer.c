#include "cli/reports/json_writer.h"

#include "rewrite/base/encoding.h"

#include <stdio.h>

// Values down to this depth start a line: one finding a line suits grep and diff.
enum { DEEPEST_LINE = 2 };

static void write_string(Text text)
{
    putc_unlocked('"', stdout);
    while (text.length > 0) {
        unsigned char first = (unsigned char)text.data[0];
        size_t length = first < 0x80 ? 1 : utf8_character_length(text);
        if (first == '"' || first == '\\' || first == '\n') {
            printf("\\%c", first == '\n' ? 'n' : first);
        } else if (length == 0 || first < ' ' || first == 0x7F) {
            printf("\\u%04x", length == 0 ? 0xDC00U + first : first);
        } else {
            fwrite_unlocked(text.data, 1, length, stdout);
        }
        text = text_slice(text, length > 0 ? length : 1, text.length);
    }
    putc_unlocked('"', stdout);
}

static void start_value(Json *json, const char *key)
{
    fputs(json->needs_comma ? "," : "", stdout);
    if (json->depth > 0 && json->depth <= DEEPEST_LINE && (json->depth == 1 || !key)) {
        printf("\n%*s", (int)json->depth, "");
    } else if (json->needs_comma) {
        fputc(' ', stdout);
    }
    if (key) {
        write_string(text_of(key));
        fputs(": ", stdout);
    }
    json->needs_comma = true;
}

void json_open(Json *json, const char *key, const char *brackets)
{
    for (; *brackets; brackets++, key = NULL) {
        start_value(json, key);
        fputc(*brackets, stdout);
        json->depth++;
        json->needs_comma = false;
    }
}

void json_close(Json *json, const char *brackets)
{
    for (; *brackets; brackets++) {
        json->depth--;
        printf(json->depth == 0 ? "\n%c\n" : "%c", *brackets);
    }
    json->needs_comma = true;
}

void json_word(Json *json, const char *key, const char *string)
{
    if (string) {
        start_value(json, key);
        write_string(text_of(string));
    }
}

void json_number(Json *json, const char *key, size_t number)
{
    start_value(json, key);
    printf("%zu", number);
}

void json_flag(Json *json, const char *key, bool flag)
{
    start_value(json, key);
    fputs(flag ? "true" : "false", stdout);
}
