#include "rewrite/program_diff/paths.h"

#include <string.h>

// Whether one of the names stands at the start of `text`, before a line number or the string's end.
static bool starts_with_file_name(Arena *arena, Text text, const StringList *file_names)
{
    size_t length = 0;
    while (length < text.length && !strchr("/:\\\"", text.data[length])) {
        length++;
    }
    return length < text.length && text.data[length] != '/' &&
           strings_contain(file_names, string_copy(arena, text_slice(text, 0, length)));
}

Text without_folders(Arena *arena, Text quoted, const StringList *file_names)
{
    Buffer result = {.arena = arena};
    size_t path_start = 0;
    for (size_t at = 0; at < quoted.length; at++) {
        char byte = quoted.data[at];
        buffer_add_char(&result, byte);
        if (byte == '"' || text_ends_with(buffer_text(&result), " at ")) {
            path_start = result.length;
        } else if (byte == '/' &&
                   starts_with_file_name(arena, text_slice(quoted, at + 1, quoted.length),
                                         file_names)) {
            result.length = path_start;
        }
    }
    return buffer_text(&result);
}
