// Slices of bytes, strings in an arena, and a buffer to build them in.
#pragma once

#include "rewrite/base/vec.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

// Bytes that something else owns. They may hold NUL, and need not end in one.
typedef struct {
    const char *data;
    size_t length;
} Text;

// The arguments of "%.*s".
#define TEXT_ARGS(text) (int)(text).length, (text).data

// Whether the byte is ASCII white space, whatever the locale.
bool is_white_space(char byte);

Text text_of(const char *string);
Text text_slice(Text text, size_t start, size_t end);
Text text_trim(Text text);
bool text_equal(Text left, Text right);
bool text_is(Text text, const char *string);
bool text_starts_with(Text text, const char *prefix);
bool text_ends_with(Text text, const char *suffix);
bool text_contains(Text text, const char *part);
uint64_t text_hash(Text text);

// Takes the bytes up to the next `separator` off the front of `rest`. False when none are left.
bool text_split(Text *piece, Text *rest, char separator);

// Runs `piece` over the parts of a text that the separator divides.
#define text_each(piece, text, separator)                                                          \
    for (Text piece, after_##piece = (text); text_split(&(piece), &after_##piece, (separator));)

// The rest of the first line that begins with `start`, or NULL.
const char *text_line_after(Arena *arena, Text text, const char *start);

// Takes `prefix` off the front of `text`, if it is there.
bool text_take_prefix(Text *text, const char *prefix);

// Mixes `value` into `hash`; the order matters.
uint64_t hash_combine(uint64_t hash, uint64_t value);

Text text_concatenate(Arena *arena, Text first, Text second); // followed by a NUL
char *string_copy(Arena *arena, Text text);
char *string_clone(Arena *arena, const char *string); // NULL for NULL
char *string_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *string_format_list(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
const char *string_replace(Arena *arena, const char *string, char byte, const char *replacement);
bool string_equal(const char *left, const char *right);
bool string_starts_with(const char *string, const char *prefix);

// Whether the string has only ASCII letters and digits, and bytes of `others`.
bool string_is_alphanumeric(const char *string, const char *others);

// The length of the longest start that the two have in common.
size_t string_shared_length(const char *left, const char *right);

// Whether `word` is one of `words`, which are separated by single spaces.
bool words_contain(const char *words, Text word);

static inline bool string_is_one_of(const char *string, const char *words)
{
    return words_contain(words, text_of(string));
}

// These append or list each of `words`, which are separated by single spaces.
void strings_add_words(StringList *strings, Arena *arena, const char *words);
StringList words_list(Arena *arena, const char *words);

#define strings_format(strings, arena, ...)                                                        \
    vec_push((arena), (strings), string_format((arena), __VA_ARGS__))

// Orders pointers to strings, for vec_sort and bsearch.
int string_compare(const void *left, const void *right);

void strings_sort_unique(StringList *strings);

bool strings_equal(const StringList *left, const StringList *right);

// Whether a sorted list has the string.
bool strings_contain(const StringList *strings, const char *string);

// Start one as `(Buffer){.arena = arena}`. Its bytes are always followed by a NUL.
typedef struct {
    Arena *arena;
    char *data;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_add(Buffer *buffer, Text text);
void buffer_add_string(Buffer *buffer, const char *string);
void buffer_add_char(Buffer *buffer, char byte);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
Text buffer_text(const Buffer *buffer);
const char *buffer_string(const Buffer *buffer);

// The ending of a plural noun: "s", or "" for a count of one.
const char *plural(size_t count);
