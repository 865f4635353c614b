#include "rules/import_form/import_line.h"

#include "rewrite/lex/lexer.h"
#include "rewrite/lex/lines.h"

void line_add_token(ImportLine *line, Gap gap, Text spelling)
{
    Text code = buffer_text(&line->code);
    bool follows_opener = code.length > 0 && strchr("([.:<", code.data[code.length - 1]);
    bool is_closer = strchr(")],.>", spelling.data[0]) && spelling.length == 1;
    bool has_space = gap == GAP_SPACE || (gap == GAP_BREAK && !follows_opener && !is_closer);
    if (code.length > 0 && (has_space || line->wants_space) && !text_is(spelling, ";")) {
        buffer_add_char(&line->code, ' ');
    }
    buffer_add(&line->code, spelling);
    line->wants_space = words_contain("import export", spelling) && code.length <= strlen("export");
}

static bool is_block(Text comment)
{
    size_t second = 1;
    while (splice_length(comment.data + second) > 0) {
        second += splice_length(comment.data + second);
    }
    return comment.data[second] == '*';
}

void line_add_trailing_comment(ImportLine *line, Text blanks, Text comment)
{
    Arena *arena = line->code.arena;
    Text *part = is_block(comment) ? &line->blocks : &line->remarks;
    *part = text_concatenate(arena, *part, text_concatenate(arena, blanks, comment));
}

void line_add_comment(ImportLine *line, Text comment)
{
    if (is_block(comment) && !has_line_break(comment)) {
        line_add_token(line, GAP_SPACE, comment);
        line->wants_space = true;
    } else {
        line_add_trailing_comment(line, text_of(" "), comment);
    }
}

const char *line_finish(ImportLine *line)
{
    buffer_add(&line->code, line->blocks);
    buffer_add(&line->code, line->remarks);
    return buffer_string(&line->code);
}
