#include "rewrite/lex/disguise.h"

#include "rewrite/base/encoding.h"
#include "rewrite/edit/edit.h"
#include "rewrite/lex/written_import.h"

static const char INCLUDE[] = "#include";

// `import<h>;` is a byte too short for an include. Objective-C's directive fits, and means the
// same.
static const char SHORT_INCLUDE[] = "#import";

static const char CONDITIONALS[] = "if ifdef ifndef elif elifdef elifndef else endif";

// The name is a letter for the module's place in the list, filled up to the length of the import.
const char *disguise_of_module(Arena *arena, Text module)
{
    if (words_contain("std std.compat", module)) {
        return WHOLE_LIBRARY;
    }
    const char *listed = getenv(MODULES_VARIABLE);
    Text rest = text_of(listed ? listed : "");
    Text name;
    for (char letter = 'A'; letter <= 'Z' && text_split(&name, &rest, ' '); letter++) {
        if (text_equal(name, module) && module.length > 1) {
            char *header = string_copy(arena, text_slice(module, 0, MAX(module.length - 2, 1)));
            memset(header, '_', strlen(header));
            header[0] = letter;
            return header;
        }
    }
    return NULL;
}

static void read_directive(HeaderLineList *lines, Lexer *lexer, Token hash, unsigned *conditionals)
{
    Lexer ahead = *lexer;
    Token word = lexer_next(&ahead);
    Token name = lexer_next_header_name(&ahead);
    if (name.kind == TOKEN_HEADER_NAME && words_contain("include import", token_text(&word))) {
        Text header = {ahead.text + name.offset, ahead.offset - name.offset};
        HeaderLine line = {hash.offset, ahead.offset, header, .conditionals = *conditionals};
        vec_push(lexer->arena, lines, line);
        *lexer = ahead;
    }
    *conditionals += words_contain(CONDITIONALS, token_text(&word));
}

static void add_import(HeaderLineList *lines, Arena *arena, const WrittenImport *import,
                       unsigned conditionals)
{
    const char *stand_in = import->names_header ? NULL : disguise_of_module(arena, import->name);
    if (import->is_whole && (import->names_header || stand_in)) {
        Text header = stand_in ? text_of(string_format(arena, "<%s>", stand_in)) : import->name;
        vec_push(arena, lines,
                 (HeaderLine){import->start, import->end, header, .is_import = true,
                              .is_named = stand_in != NULL, conditionals});
    }
}

HeaderLineList find_header_lines(Arena *arena, Text text)
{
    HeaderLineList lines = {0};
    if (text.length >= UINT32_MAX || strlen(text.data) != text.length) {
        return lines;
    }

    unsigned conditionals = 0;
    bool is_module_unit = false;
    Lexer lexer = lexer_start(text, NULL, arena);
    lexer.offset = text_starts_with(text, UTF8_MARK) ? sizeof(UTF8_MARK) - 1 : 0;
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        WrittenImport import;
        if (token.starts_line && token_is(&token, '#')) {
            read_directive(&lines, &lexer, token, &conditionals);
        } else if (token.starts_line && written_import_read(&import, &lexer, token)) {
            // In a module unit, the headers of an imported module would come to belong to the unit.
            is_module_unit |= import.is_declaration;
            if (import.names_header || !is_module_unit) {
                add_import(&lines, arena, &import, conditionals);
            }
        }
    }
    return lines;
}

HeaderLineList find_header_imports(Arena *arena, Text text)
{
    HeaderLineList lines =
        text_contains(text, "import") ? find_header_lines(arena, text) : (HeaderLineList){0};
    vec_keep(line, &lines, line->is_import);
    return lines;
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
    return vec_sum(line, lines, text_equal(line->header, header));
}

static bool looks_disguised(const HeaderLine *include)
{
    return length_of(include) <= strlen(INCLUDE) + include->header.length;
}

// The line of the original that an edited one has come from, of those that are not yet taken. A
// header may be included as well as imported, as in the form that builds both ways. A tool keeps
// each line in its branch, and may sort and respace those of one.
static HeaderLine *find_origin(const HeaderLineList *before, const HeaderLineList *after,
                               const HeaderLine *line)
{
    HeaderLine *best = NULL;
    int best_score = -1;
    vec_each (origin, before) {
        int score = (2 * (origin->conditionals == line->conditionals)) +
                    (origin->is_import == looks_disguised(line));
        if (text_equal(origin->header, line->header) && score > best_score) {
            best = origin;
            best_score = score;
        }
    }

    // If a header has more lines than it had, those in other branches are the new ones.
    bool is_new = best && best->conditionals != line->conditionals &&
                  count_header(after, line->header) > count_header(before, line->header);
    return is_new ? NULL : best;
}

static Edit restore_import(Arena *arena, Text edited, const HeaderLine *include, Text import)
{
    uint32_t end = include->end;
    while (end - include->start < import.length && looks_disguised(include) &&
           edited.data[end] == ' ') {
        end++;
    }
    return (Edit){include->start, end, string_copy(arena, import)};
}

Text undisguised(Arena *arena, Text edited, Text original)
{
    HeaderLineList before = find_header_lines(arena, original);
    HeaderLineList after = find_header_lines(arena, edited);
    EditList edits = {0};
    vec_each (line, &after) {
        HeaderLine *origin = find_origin(&before, &after, line);
        if (origin && origin->is_import && !line->is_import) {
            Text import = text_slice(original, origin->start, origin->end);
            vec_push(arena, &edits, restore_import(arena, edited, line, import));
        } else if (origin && !line->is_import && looks_disguised(line) &&
                   !looks_disguised(origin)) {
            // A true include that has been sorted into a disguise's place gets its space back.
            uint32_t name = line->end - (uint32_t)line->header.length;
            vec_push(arena, &edits, (Edit){name, name, " "});
        }
        if (origin) {
            origin->header.length = 0;
        }
        line->header.length = 0;
    }

    Text restored = edited;
    edits_apply(&restored, arena, edited, &edits);
    return restored;
}
