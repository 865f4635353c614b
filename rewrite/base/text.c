#include "rewrite/base/text.h"

#include <stdio.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { SHORT_STRING = 256 }; // the length below which a string is formatted in one pass

Text text_of(const char *string)
{
    return (Text){string, strlen(string)};
}

Text text_slice(Text text, size_t start, size_t end)
{
    return (Text){text.data + start, end - start};
}

bool is_white_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

Text text_trim(Text text)
{
    while (text.length > 0 && is_white_space(text.data[0])) {
        text = text_slice(text, 1, text.length);
    }
    while (text.length > 0 && is_white_space(text.data[text.length - 1])) {
        text.length--;
    }
    return text;
}

bool text_equal(Text left, Text right)
{
    return left.length == right.length &&
           (left.length == 0 || memcmp(left.data, right.data, left.length) == 0);
}

bool text_is(Text text, const char *string)
{
    return text_equal(text, text_of(string));
}

bool text_starts_with(Text text, const char *prefix)
{
    size_t length = strlen(prefix);
    return length <= text.length && text_is((Text){text.data, length}, prefix);
}

bool text_ends_with(Text text, const char *suffix)
{
    size_t length = strlen(suffix);
    return length <= text.length &&
           text_is(text_slice(text, text.length - length, text.length), suffix);
}

bool text_contains(Text text, const char *part)
{
    return text.length > 0 && memmem(text.data, text.length, part, strlen(part)) != NULL;
}

uint64_t text_hash(Text text)
{
    return XXH3_64bits(text.data, text.length);
}

bool text_split(Text *piece, Text *rest, char separator)
{
    if (rest->length == 0) {
        return false;
    }

    const char *found = memchr(rest->data, separator, rest->length);
    size_t length = found ? (size_t)(found - rest->data) : rest->length;
    *piece = text_slice(*rest, 0, length);
    *rest = text_slice(*rest, found ? length + 1 : length, rest->length);
    return true;
}

const char *text_line_after(Arena *arena, Text text, const char *start)
{
    text_each (line, text, '\n') {
        if (text_take_prefix(&line, start)) {
            return string_copy(arena, line);
        }
    }
    return NULL;
}

bool text_take_prefix(Text *text, const char *prefix)
{
    if (!text_starts_with(*text, prefix)) {
        return false;
    }
    *text = text_slice(*text, strlen(prefix), text->length);
    return true;
}

uint64_t hash_combine(uint64_t hash, uint64_t value)
{
    const uint64_t pair[] = {hash, value};
    return XXH3_64bits(pair, sizeof(pair));
}

Text text_concatenate(Arena *arena, Text first, Text second)
{
    Buffer both = {.arena = arena};
    buffer_add(&both, first);
    buffer_add(&both, second);
    return buffer_text(&both);
}

char *string_copy(Arena *arena, Text text)
{
    char *copy = arena_alloc_raw(arena, text.length + 1);
    if (text.length > 0) {
        memcpy(copy, text.data, text.length);
    }
    copy[text.length] = '\0';
    return copy;
}

char *string_clone(Arena *arena, const char *string)
{
    return string ? string_copy(arena, text_of(string)) : NULL;
}

char *string_format_list(Arena *arena, const char *format, va_list arguments)
{
    char first_try[SHORT_STRING] = "";
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(first_try, sizeof(first_try), format, again);
    va_end(again);
    if (length < SHORT_STRING) {
        return string_copy(arena, (Text){first_try, length > 0 ? (size_t)length : 0});
    }

    char *string = arena_alloc_raw(arena, (size_t)length + 1);
    vsnprintf(string, (size_t)length + 1, format, arguments);
    return string;
}

char *string_format(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = string_format_list(arena, format, arguments);
    va_end(arguments);
    return string;
}

const char *string_replace(Arena *arena, const char *string, char byte, const char *replacement)
{
    Buffer result = {.arena = arena};
    for (; *string; string++) {
        buffer_add(&result, *string == byte ? text_of(replacement) : (Text){string, 1});
    }
    return buffer_string(&result);
}

bool string_equal(const char *left, const char *right)
{
    return strcmp(left, right) == 0;
}

bool string_starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_is_alphanumeric(const char *string, const char *others)
{
    while (*string != '\0' && (isalnum((unsigned char)*string) || strchr(others, *string))) {
        string++;
    }
    return *string == '\0';
}

size_t string_shared_length(const char *left, const char *right)
{
    size_t length = 0;
    while (left[length] != '\0' && left[length] == right[length]) {
        length++;
    }
    return length;
}

bool words_contain(const char *words, Text word)
{
    text_each (each, text_of(words), ' ') {
        if (text_equal(each, word)) {
            return true;
        }
    }
    return false;
}

void strings_add_words(StringList *strings, Arena *arena, const char *words)
{
    text_each (word, text_of(words), ' ') {
        vec_push(arena, strings, string_copy(arena, word));
    }
}

StringList words_list(Arena *arena, const char *words)
{
    StringList strings = {0};
    strings_add_words(&strings, arena, words);
    return strings;
}

int string_compare(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void strings_sort_unique(StringList *strings)
{
    vec_sort(strings, string_compare);
    uint32_t count = 0;
    vec_each (string, strings) {
        if (count == 0 || !string_equal(strings->items[count - 1], *string)) {
            strings->items[count++] = *string;
        }
    }
    strings->count = count;
}

bool strings_equal(const StringList *left, const StringList *right)
{
    return left->count == right->count &&
           !vec_any(each, left, !string_equal(*each, right->items[each - left->items]));
}

bool strings_contain(const StringList *strings, const char *string)
{
    return strings->count > 0 &&
           bsearch(&string, strings->items, strings->count, sizeof(string), string_compare);
}

void buffer_add(Buffer *buffer, Text text)
{
    size_t needed = buffer->length + text.length + 1;
    if (!buffer->data || needed > buffer->capacity) {
        buffer->capacity = MAX(2 * buffer->capacity, needed);
        char *grown = arena_alloc_raw(buffer->arena, buffer->capacity);
        buffer->data = buffer->data ? memcpy(grown, buffer->data, buffer->length) : grown;
    }
    if (text.length > 0) {
        memcpy(buffer->data + buffer->length, text.data, text.length);
    }
    buffer->length += text.length;
    buffer->data[buffer->length] = '\0';
}

void buffer_add_string(Buffer *buffer, const char *string)
{
    buffer_add(buffer, text_of(string));
}

void buffer_add_char(Buffer *buffer, char byte)
{
    buffer_add(buffer, (Text){&byte, 1});
}

void buffer_format(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_add_string(buffer, string_format_list(buffer->arena, format, arguments));
    va_end(arguments);
}

Text buffer_text(const Buffer *buffer)
{
    return (Text){buffer_string(buffer), buffer->length};
}

const char *buffer_string(const Buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}
