#include "rewrite/lex/lines.h"

#include "rewrite/lex/lexer.h"

LineTable lines_index(Arena *arena, Text text)
{
    LineTable lines = {0};
    for (uint32_t start = 0;; start += newline_length(text.data + start)) {
        vec_push(arena, &lines, start);
        start = line_end(text, start);
        if (start >= text.length) {
            return lines;
        }
    }
}

unsigned lines_number(const LineTable *lines, uint32_t offset)
{
    return (unsigned)vec_partition_point(start, lines, *start <= offset);
}

uint32_t line_start(Text text, uint32_t offset)
{
    while (offset > 0 && newline_length(text.data + offset - 1) == 0) {
        offset--;
    }
    return offset;
}

uint32_t line_end(Text text, uint32_t offset)
{
    return offset + (uint32_t)strcspn(text.data + offset, "\r\n");
}

Text line_indentation(Text text, uint32_t offset)
{
    const char *start = text.data + line_start(text, offset);
    return (Text){start, strspn(start, " \t")};
}

Text line_ending(Text text, uint32_t offset)
{
    uint32_t end = line_end(text, offset);
    if (end == text.length) {
        uint32_t start = line_start(text, offset);
        if (start == 0) {
            return text_of("\n");
        }
        end = start - (text_ends_with(text_slice(text, 0, start), "\r\n") ? 2 : 1);
    }
    return (Text){text.data + end, newline_length(text.data + end)};
}

bool has_line_break(Text text)
{
    return text_contains(text, "\n") || text_contains(text, "\r");
}
