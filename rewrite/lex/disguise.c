#include "rewrite/lex/disguise.h"

#include "rewrite/base/encoding.h"
#include "rewrite/edit/edit.h"
#include "rewrite/lex/lexer.h"

#include <string.h>

static const char INCLUDE[] = "#include";

// `import<h>;` is a byte too short for an include. Objective-C's directive fits, and means the
// same.
static const char SHORT_INCLUDE[] = "#import";

typedef struct {
    HeaderLineList imports;
    HeaderLineList includes;
    bool is_module_unit; // where the library's headers would come to belong to the module
} HeaderLines;

static bool read_header(HeaderLine *line, Lexer *lexer, Text text)
{
    Lexer ahead = *lexer;
    Token name = lexer_next_header_name(&ahead);
    if (name.kind != TOKEN_HEADER_NAME) {
        return false;
    }
    *lexer = ahead;
    line->header = text_slice(text, name.offset, lexer->offset);
    line->end = lexer->offset;
    return true;
}

// Takes the attributes and the semicolon, if nothing else is on the line.
static bool read_import_end(HeaderLine *line, Lexer lexer, Text text)
{
    Token token = lexer_next(&lexer);
    while (token.kind > TOKEN_NEWLINE && !token_is(&token, ';')) {
        token = lexer_next(&lexer);
    }
    line->end = lexer.offset;
    return token_is(&token, ';') && lexer_next(&lexer).kind <= TOKEN_NEWLINE &&
           !memchr(text.data + line->start, '\n', line->end - line->start);
}

// `import std;` and `import std.compat;` stand for one header that has the whole library.
static bool read_std(HeaderLine *line, Lexer *lexer, Text text)
{
    Lexer ahead = *lexer;
    Token name = lexer_next(&ahead);
    Text rest = text_slice(text, name.offset, text.length);
    if (!token_spells(&name, "std") ||
        (rest.data[name.length] == '.' && !text_starts_with(rest, "std.compat;"))) {
        return false;
    }
    *lexer = ahead;
    line->header = text_of("<" WHOLE_LIBRARY ">");
    return true;
}

static void read_line(HeaderLines *lines, Lexer *lexer, Text text, Token first)
{
    HeaderLine line = {first.offset};
    Lexer ahead = *lexer;
    bool is_directive = token_is(&first, '#');
    Token word = is_directive || token_spells(&first, "export") ? lexer_next(&ahead) : first;
    bool is_named =
        token_spells(&word, "import") || (is_directive && token_spells(&word, "include"));
    lines->is_module_unit |= !is_directive && token_spells(&word, "module");
    if (!is_named ||
        !(read_header(&line, &ahead, text) ||
          (!is_directive && !lines->is_module_unit && read_std(&line, &ahead, text)))) {
        return;
    }

    *lexer = ahead;
    if (is_directive) {
        vec_push(lexer->arena, &lines->includes, line);
    } else if (read_import_end(&line, ahead, text)) {
        vec_push(lexer->arena, &lines->imports, line);
    }
}

static HeaderLines find_header_lines(Arena *arena, Text text)
{
    HeaderLines lines = {0};
    if (text.length >= UINT32_MAX || strlen(text.data) != text.length) {
        return lines;
    }

    Lexer lexer = lexer_start(text, NULL, arena);
    lexer.offset = text_starts_with(text, UTF8_MARK) ? sizeof(UTF8_MARK) - 1 : 0;
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        if (token.starts_line && token.kind != TOKEN_NEWLINE) {
            read_line(&lines, &lexer, text, token);
        }
    }
    return lines;
}

HeaderLineList find_header_imports(Arena *arena, Text text)
{
    return text_contains(text, "import") ? find_header_lines(arena, text).imports
                                         : (HeaderLineList){0};
}

bool imports_overlap(const HeaderLineList *imports, size_t start, size_t end)
{
    return vec_any(import, imports, start < import->end && end > import->start);
}

static size_t length_of(const HeaderLine *line)
{
    return line->end - line->start;
}

void disguise_imports(char *copy, const HeaderLineList *imports)
{
    vec_each (import, imports) {
        bool fits = length_of(import) >= strlen(INCLUDE) + import->header.length;
        Text directive = text_of(fits ? INCLUDE : SHORT_INCLUDE);
        char *line = memset(copy + import->start, ' ', length_of(import));
        memcpy(line, directive.data, directive.length);
        memcpy(line + directive.length, import->header.data, import->header.length);
    }
}

Text disguised(Arena *arena, Text text)
{
    HeaderLineList imports = find_header_imports(arena, text);
    char *copy = string_copy(arena, text);
    disguise_imports(copy, &imports);
    return (Text){copy, text.length};
}

static size_t count_header(const HeaderLineList *lines, Text header)
{
    size_t count = 0;
    vec_each (line, lines) {
        count += text_equal(line->header, header);
    }
    return count;
}

static bool looks_disguised(const HeaderLine *include)
{
    return length_of(include) <= strlen(INCLUDE) + include->header.length;
}

// A header may be included as well as imported, as in the form that builds both ways. Only the
// includes that the original cannot account for are disguises.
Text undisguised(Arena *arena, Text edited, Text original)
{
    HeaderLines before = find_header_lines(arena, original);
    HeaderLineList includes = find_header_lines(arena, edited).includes;
    EditList edits = {0};
    vec_each (import, &before.imports) {
        Text header = import->header;
        HeaderLine *include =
            vec_find(each, &includes, text_equal(each->header, header) && looks_disguised(each));
        include = include ? include : vec_find(each, &includes, text_equal(each->header, header));
        if (!include || count_header(&includes, header) <= count_header(&before.includes, header)) {
            continue;
        }

        uint32_t end = include->end;
        while (end - include->start < length_of(import) && looks_disguised(include) &&
               edited.data[end] == ' ') {
            end++;
        }
        const char *written = string_copy(arena, text_slice(original, import->start, import->end));
        vec_push(arena, &edits, (Edit){include->start, end, written});
        include->header.length = 0;
    }

    // A true include that has been sorted into a disguise's place gets its space back.
    vec_each (include, &includes) {
        if (include->header.length > 0 && looks_disguised(include) &&
            vec_any(each, &before.includes,
                    text_equal(each->header, include->header) && !looks_disguised(each))) {
            uint32_t name = include->end - (uint32_t)include->header.length;
            vec_push(arena, &edits, (Edit){name, name, " "});
        }
    }

    Text restored = edited;
    edits_apply(&restored, arena, edited, &edits);
    return restored;
}
