#include "cli/reports/json_writer.h"

#include "rewrite/base/encoding.h"

// Values down to this depth start a line: one finding a line suits grep and diff.
enum { DEEPEST_LINE = 2 };

static void write_string(FILE *stream, Text text)
{
    putc_unlocked('"', stream);
    while (text.length > 0) {
        unsigned char first = (unsigned char)text.data[0];
        size_t length = first < 0x80 ? 1 : utf8_character_length(text);
        if (first == '"' || first == '\\' || first == '\n') {
            fprintf(stream, "\\%c", first == '\n' ? 'n' : first);
        } else if (length == 0 || first < ' ' || first == 0x7F) {
            fprintf(stream, "\\u%04x", length == 0 ? 0xDC00U + first : first);
        } else {
            fwrite_unlocked(text.data, 1, length, stream);
        }
        text = text_slice(text, length > 0 ? length : 1, text.length);
    }
    putc_unlocked('"', stream);
}

static void start_value(Json *json, const char *key)
{
    fputs(json->needs_comma ? "," : "", json->stream);
    if (json->depth > 0 && json->depth <= DEEPEST_LINE && (json->depth == 1 || !key)) {
        fprintf(json->stream, "\n%*s", (int)json->depth, "");
    } else if (json->needs_comma) {
        fputc(' ', json->stream);
    }
    if (key) {
        write_string(json->stream, text_of(key));
        fputs(": ", json->stream);
    }
    json->needs_comma = true;
}

void json_open(Json *json, const char *key, const char *brackets)
{
    for (; *brackets; brackets++, key = NULL) {
        start_value(json, key);
        fputc(*brackets, json->stream);
        json->depth++;
        json->needs_comma = false;
    }
}

void json_close(Json *json, const char *brackets)
{
    for (; *brackets; brackets++) {
        json->depth--;
        fprintf(json->stream, json->depth == 0 ? "\n%c\n" : "%c", *brackets);
    }
    json->needs_comma = true;
}

void json_text(Json *json, const char *key, Text text)
{
    start_value(json, key);
    write_string(json->stream, text);
}

void json_word(Json *json, const char *key, const char *string)
{
    if (string) {
        json_text(json, key, text_of(string));
    }
}

void json_number(Json *json, const char *key, size_t number)
{
    start_value(json, key);
    fprintf(json->stream, "%zu", number);
}

void json_flag(Json *json, const char *key, bool flag)
{
    start_value(json, key);
    fputs(flag ? "true" : "false", json->stream);
}
