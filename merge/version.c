#include "merge/version.h"

#include "rules/import_form/comments.h"
#include "rules/import_form/import_guard.h"

static bool share_guard(const WrittenForm *left, const WrittenForm *right)
{
    return text_equal(left->opening, right->opening) && text_equal(left->middle, right->middle) &&
           text_equal(left->closing, right->closing);
}

bool forms_equal(const WrittenForm *left, const WrittenForm *right)
{
    return text_equal(left->line, right->line) && text_equal(left->import, right->import) &&
           share_guard(left, right) && left->is_first == right->is_first;
}

// Reads up to the header's name, if the line that `first` starts is an include or a plain import.
static bool read_header_name(HeaderLine *line, Lexer *lexer, Token first)
{
    Lexer ahead = *lexer;
    bool is_import =
        written_import_read(&line->import, &ahead, first) && written_import_is_plain(&line->import);
    ahead = *lexer;
    Token word = is_import ? first : lexer_next(&ahead);
    if (!is_import && (!token_is(&first, '#') || !token_spells(&word, "include"))) {
        return false;
    }

    Token name = lexer_next_header_name(&ahead);
    if (name.kind != TOKEN_HEADER_NAME) {
        return false;
    }
    line->directive = (Text){lexer->text + first.offset, name.offset - first.offset};
    line->name = (Text){lexer->text + name.offset, name.end - name.offset};
    *lexer = ahead;
    return true;
}

static bool is_marker(const char *line, unsigned marker_size)
{
    return marker_size > 0 && strchr("<|=>", line[0]) &&
           strspn(line, (char[]){line[0], '\0'}) == marker_size;
}

FileVersion version_of_merge(Arena *arena, Text text, unsigned marker_size)
{
    FileVersion version = {text};
    uint64_t code = 0;
    uint32_t gap = 0;
    for (Lexer lexer = lexer_start(text, NULL, arena);
         lexer.offset < lexer.limit && !lexer.fault;) {
        uint32_t start = lexer.offset;
        Token token = lexer_next(&lexer);
        HeaderLine line = {text_slice(text, gap, start), .code = code};
        bool names_header = !token_ends_line(&token) && read_header_name(&line, &lexer, token);
        version.is_module_unit |=
            line.import.is_declaration && (line.import.is_exported || line.import.name.length == 0);
        bool is_code = !names_header && !is_marker(text.data + start, marker_size);
        for (; !token_ends_line(&token); token = lexer_next(&lexer)) {
            code = is_code ? hash_combine(code, text_hash(token_text(&token))) : code;
        }
        if (!names_header) {
            continue;
        }

        gap = token.offset;
        line.text = text_slice(text, start, gap);
        line.ending = line_ending(text, gap);
        line.rank =
            (uint32_t)vec_sum(earlier, &version.lines, text_equal(earlier->name, line.name));
        vec_push(arena, &version.lines, line);
    }
    version.rest = text_slice(text, gap, text.length);
    return version;
}

static WrittenForm guarded_form(const File *file, const ImportGuard *guard, const GuardedLine *line)
{
    const GuardedLine *import = guarded_counterpart(guard, line);
    uint32_t offset = import ? import->start : line->start;
    return (WrittenForm){
        file_directive_line(file, line->include),
        file_directive_line(file, guard->opening),
        text_slice(file->text, line_start(file->text, offset), line_end(file->text, offset)),
        file_directive_line(file, guard->middle),
        file_directive_line(file, guard->closing),
        line == guard->without_macro.items};
}

typedef VEC(WrittenForm) WrittenFormList;

// Returns the edits that --to-include would make, and lists a form for each include that they
// leave.
static EditList take_forms(WrittenFormList *forms, Arena *arena, const File *file,
                           const FileVersion *written)
{
    EditList edits = {0};
    vec_each (line, &written->lines) {
        uint32_t offset = (uint32_t)(line->directive.data - file->text.data);
        WrittenForm form = {0};
        EditList own = {0};
        ImportGuard guard;
        if (import_guard_at(&guard, arena, file, offset, NULL)) {
            const GuardedLine *include =
                vec_find(each, &guard.without_macro, each->start == offset);
            if (!include) {
                continue;
            }
            form = guarded_form(file, &guard, include);
            own = form.is_first ? unguard_includes(arena, file, &guard) : own;
        } else if (line->import.is_whole) {
            form.line = line->text;
            own = reverse_import(arena, file, offset, line->import.end);
        }
        vec_push(arena, forms, form);
        vec_append(arena, &edits, &own);
    }
    return edits;
}

bool version_read(FileVersion *version, Arena *arena, Text bytes)
{
    File file = {0};
    if (memchr(bytes.data, '\0', bytes.length) ||
        encoding_decode(&file.text, &file.encoding, arena, bytes) != NULL) {
        return false;
    }
    SymbolTable *symbols = arena_new(arena, SymbolTable);
    symbol_table_init(symbols, arena);
    file.decoded = file.text;
    file.outline = outline_read(file.text, symbols, arena, arena);

    // In a module unit an include and an import have different places, so neither can stand for the
    // other.
    FileVersion written = version_of_merge(arena, file.text, 0);
    if (file.outline.fault || written.is_module_unit) {
        return false;
    }

    WrittenFormList forms = {0};
    EditList edits = take_forms(&forms, arena, &file, &written);
    Text text;
    if (!edits_apply(&text, arena, file.text, &edits)) {
        return false;
    }
    *version = version_of_merge(arena, text, 0);
    version->encoding = file.encoding;
    for (size_t index = 0; index < MIN(forms.count, version->lines.count); index++) {
        version->lines.items[index].form = forms.items[index];
    }
    return text_equal(version_with_forms(arena, version), file.text);
}

const HeaderLine *version_find(const FileVersion *version, const HeaderLine *line)
{
    const HeaderLine *best = NULL;
    int best_likeness = -1;
    vec_each (each, &version->lines) {
        // The same text counts most, then the same code before it, and then the same rank.
        int likeness = text_equal(each->text, line->text) << 2 | (each->code == line->code) << 1 |
                       (each->rank == line->rank);
        if (text_equal(each->name, line->name) && likeness > best_likeness) {
            best = each;
            best_likeness = likeness;
        }
    }
    return best;
}

void version_spell_like(FileVersion *version, Arena *arena, const FileVersion *model)
{
    Buffer text = {.arena = arena};
    vec_each (line, &version->lines) {
        // The spelling must not decide which line is found.
        HeaderLine unspelled = *line;
        unspelled.text = text_of("");
        bool is_import = !form_is_plain(&line->form) && line->form.opening.length == 0;
        const HeaderLine *original = is_import ? version_find(model, &unspelled) : NULL;
        if (original) {
            Text before =
                text_slice(line->text, 0, (size_t)(line->directive.data - line->text.data));
            Text after =
                text_slice(line->text, before.length + line->directive.length, line->text.length);
            line->text = text_of(string_format(arena, "%.*s%.*s%.*s", TEXT_ARGS(before),
                                               TEXT_ARGS(original->directive), TEXT_ARGS(after)));
            line->directive = (Text){line->text.data + before.length, original->directive.length};
        }
        buffer_add(&text, line->gap);
        buffer_add(&text, line->text);
    }
    version->text = text_concatenate(arena, buffer_text(&text), version->rest);
}

static bool continues_guard(const HeaderLine *line)
{
    return !line->form.is_first && share_guard(&line[-1].form, &line->form) &&
           text_trim(line->gap).length == 0;
}

// Writes the guard that starts with `first`, and returns the line after it.
static const HeaderLine *add_guard(Buffer *text, const HeaderLine *first, const HeaderLine *limit)
{
    Buffer includes = {.arena = text->arena};
    buffer_add(text, first->form.opening);
    const HeaderLine *line = first;
    for (; line == first || (line < limit && continues_guard(line)); line++) {
        Text gap = line == first ? first->ending : line->gap;
        buffer_format(text, "%.*s%.*s", TEXT_ARGS(gap), TEXT_ARGS(line->form.import));
        buffer_format(&includes, "%.*s%.*s", TEXT_ARGS(gap), TEXT_ARGS(line->form.line));
    }
    buffer_format(text, "%.*s%.*s%s%.*s%.*s", TEXT_ARGS(first->ending),
                  TEXT_ARGS(first->form.middle), buffer_string(&includes), TEXT_ARGS(first->ending),
                  TEXT_ARGS(first->form.closing));
    return line;
}

Text version_with_forms(Arena *arena, const FileVersion *version)
{
    Buffer text = {.arena = arena};
    for (size_t index = 0; index < version->lines.count;) {
        const HeaderLine *line = &version->lines.items[index];
        buffer_add(&text, line->gap);
        if (line->form.opening.length > 0) {
            index += (size_t)(add_guard(&text, line, &vec_last(&version->lines) + 1) - line);
        } else {
            buffer_add(&text, form_is_plain(&line->form) ? line->text : line->form.line);
            index++;
        }
    }
    buffer_add(&text, version->rest);
    return buffer_text(&text);
}
