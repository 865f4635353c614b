// The header of macros is the module's own files without their C++: each #define and #undef, under
// the conditions that it has there. It therefore gives each configuration its own macros. It has no
// include guard of theirs, so the headers can still be included beside it.
#include "module_generator/draft.h"
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/context/header_chooser.h"
#include "rules/lookup/name_set.h"

#include <ctype.h>

// A file that is included under one condition and then under another is copied again.
enum { MOST_COPIES = 4 };

typedef struct {
    const File *file;
    const Directive *directive;
    bool is_kept;
} CopiedDirective;

typedef struct {
    const ModuleDraft *draft;
    VEC(CopiedDirective) lines;
    FileList copied;   // the files that have been copied in the branches that are open
    PointerMap copies; // a file to how often it has been copied
    NameSet named;     // the identifiers in the lines that are kept
} MacroHeader;

static bool opens_guard(const File *file, const Directive *directive)
{
    const Symbol *macro = directive_absent_macro(directive);
    if (!macro || directive->next_branch != directive->endif) {
        return false;
    }
    const Directive *next = directive + 1;
    return macro == file->outline.guard ||
           (next->kind == DIRECTIVE_DEFINE && directive_macro(next) == macro &&
            next->token_count == 1 && next + 1 != file_directive(file, directive->endif) &&
            directive->branch == NO_DIRECTIVE);
}

static bool saves_macro(const Directive *directive)
{
    return directive->kind == DIRECTIVE_PRAGMA && directive->token_count > 0 &&
           words_contain("push_macro pop_macro", token_text(directive->tokens));
}

static void copy_file(MacroHeader *header, const Found *found)
{
    const ModuleDraft *draft = header->draft;
    const File *file = found->file;
    if (!draft_owns(draft, file) || vec_contains(&header->copied, file) ||
        pointer_map_add(&header->copies, draft->arena, file)->number++ >= MOST_COPIES) {
        return;
    }
    vec_push(draft->arena, &header->copied, found->file);

    PossibleIncludeList includes = includes_in_any_branch(draft->worker, draft->search, found);

    // For each #if, how many files had been copied when it opened.
    uint32_t *marks = arena_array(draft->arena, uint32_t, file->outline.directives.count);
    const Symbol *guard = NULL;
    vec_each (directive, &file->outline.directives) {
        const PossibleInclude *include = vec_find(each, &includes, each->directive == directive);
        if (include && include->found && include->found->file) {
            copy_file(header, include->found);
        } else if (directive_is_conditional(directive)) {
            const Directive *opening = file_directive(file, directive->opening);
            if (opens_guard(file, opening)) {
                guard = directive_absent_macro(opening);
                continue;
            }
            if (directive == opening) {
                marks[directive->opening] = header->copied.count;
            }
            header->copied.count = marks[directive->opening];
            vec_push(draft->arena, &header->lines, (CopiedDirective){file, directive});
        } else if (saves_macro(directive) ||
                   (directive_macro(directive) && directive_macro(directive) != guard)) {
            vec_push(draft->arena, &header->lines, (CopiedDirective){file, directive});
        }
    }
}

// Whether the headers use a macro only among themselves, and undefine it at the end.
static bool is_temporary(const ModuleDraft *draft, const Symbol *name)
{
    bool is_undefined = false;
    vec_each (build, &draft->builds) {
        const Macro *last = translation_last_write(build->translation, name, NO_STEP);
        if (macro_is_defined(last)) {
            return false;
        }
        is_undefined |= last != NULL;
    }
    return is_undefined;
}

static void keep(MacroHeader *header, CopiedDirective *line)
{
    line->is_kept = true;
    bool skips_name = directive_macro(line->directive) != NULL;
    for (uint32_t index = skips_name; index < line->directive->token_count; index++) {
        const Token *token = &line->directive->tokens[index];
        name_set_add(&header->named, token->kind == TOKEN_IDENTIFIER ? token->symbol : NULL);
    }
}

// Keeps the conditional that starts at `opening` if it holds a kept line, and returns its #endif.
static CopiedDirective *keep_conditional(MacroHeader *header, CopiedDirective *opening)
{
    VEC(CopiedDirective *) branches = {0};
    vec_push(header->draft->arena, &branches, opening);
    bool is_needed = false;
    CopiedDirective *line = opening;
    while (vec_last(&branches)->directive->kind != DIRECTIVE_ENDIF) {
        line++;
        if (directive_opens_conditional(line->directive)) {
            line = keep_conditional(header, line);
        } else if (directive_is_conditional(line->directive)) {
            vec_push(header->draft->arena, &branches, line);
        }
        is_needed |= line->is_kept;
    }
    for (size_t index = 0; is_needed && index < branches.count; index++) {
        keep(header, branches.items[index]);
    }
    return line;
}

// Keeps each macro that lasts, each that a kept line names, and the conditionals around them.
static void keep_needed_lines(MacroHeader *header)
{
    for (size_t count = SIZE_MAX; count != header->named.list.count;) {
        count = header->named.list.count;
        vec_each (line, &header->lines) {
            const Symbol *name = directive_macro(line->directive);
            if (!line->is_kept && !directive_is_conditional(line->directive) &&
                (!name || name_set_has(&header->named, name) ||
                 !is_temporary(header->draft, name))) {
                keep(header, line);
            }
        }
        vec_each (line, &header->lines) {
            if (directive_opens_conditional(line->directive)) {
                line = keep_conditional(header, line);
            }
        }
    }
}

// The include for a macro that the headers have from elsewhere, or NULL.
static const char *find_supplier(const ModuleDraft *draft, const HeaderBuild *build,
                                 const Map *standard, const PossibleIncludeList *outside,
                                 const Symbol *name)
{
    Arena *arena = draft->arena;
    const Macro *macro = translation_last_write(build->translation, name, NO_STEP);
    if (!macro_is_defined(macro) || pointer_map_has(&build->own, macro->file)) {
        return NULL;
    }
    HeaderChooser chooser = {draft->worker, build->setup, {name, macro->file, .is_macro = true}};
    const char *usual = standard_header_for(arena, standard, chooser.want);
    if (!usual && symbol_is_one_of(name, "__GLIBCXX__ _GLIBCXX_RELEASE _LIBCPP_VERSION")) {
        return "<version>";
    }
    if (usual) {
        return string_format(arena, "<%s>", usual);
    }

    vec_each (include, outside) {
        chooser_offer(&chooser, include->found);
    }
    const char *folder = path_folder(arena, draft_path(draft, draft->spec->macros));
    return chooser.best ? spell_header(arena, draft->worker, build->setup->search, folder,
                                       chooser.best->file)
                        : NULL;
}

static StringList find_includes(const ModuleDraft *draft, const FoundList *headers,
                                const NameSet *named)
{
    Map standard = {0};
    library_index_macros(&standard, draft->arena);
    StringList includes = {0};
    vec_each (build, &draft->builds) {
        PossibleIncludeList outside =
            find_outside_includes(draft->worker, &build->own, build->translation, headers);
        vec_each (name, &named->list) {
            const char *supplier = find_supplier(draft, build, &standard, &outside, *name);
            if (supplier) {
                vec_push(draft->arena, &includes, supplier);
            }
        }
    }
    strings_sort_unique(&includes);
    return includes;
}

static void write_line(Buffer *text, const CopiedDirective *line)
{
    const Directive *directive = line->directive;
    if (directive_is_conditional(directive)) {
        buffer_format(text, "%s\n", directive_spell(text->arena, directive));
        return;
    }

    // A continued line may end in CR LF or in CR, and is written with LF.
    Text written = text_trim(text_slice(line->file->decoded, directive->start, directive->end));
    for (size_t at = 0; at < written.length; at++) {
        if (written.data[at] != '\r' || written.data[at + 1] != '\n') {
            buffer_add(text, (Text){written.data[at] == '\r' ? "\n" : written.data + at, 1});
        }
    }
    buffer_add_char(text, '\n');
}

const char *write_macros(const ModuleDraft *draft)
{
    Arena *arena = draft->arena;
    MacroHeader header = {draft, .named = {arena}};
    FoundList sources = {0};
    vec_each (file, &draft->generated->headers) {
        vec_push(arena, &sources, search_source(draft->worker, (*file)->path));
        copy_file(&header, vec_last(&sources));
    }
    keep_needed_lines(&header);

    char *guard = string_format(arena, "%s_MODULE_MACROS_H", draft->spec->name);
    for (char *letter = guard; *letter; letter++) {
        *letter = (char)(*letter == '.' ? '_' : toupper((unsigned char)*letter));
    }
    Buffer text = {.arena = arena};
    buffer_format(&text, "#ifndef %s\n#define %s\n", guard, guard);
    StringList includes = find_includes(draft, &sources, &header.named);
    vec_each (include, &includes) {
        buffer_format(&text, "%s#include %s\n", include == includes.items ? "\n" : "", *include);
    }
    vec_keep(line, &header.lines, line->is_kept);
    vec_each (line, &header.lines) {
        if (line == header.lines.items || line->file != line[-1].file) {
            buffer_format(&text, "\n// %s\n", path_name(line->file->path));
        }
        write_line(&text, line);
    }
    buffer_add_string(&text, "\n#endif\n");
    return buffer_string(&text);
}
