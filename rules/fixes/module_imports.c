// import-std and import-module, and their way back. A source's edits hold only together, so the
// first line that goes has them all, and the fixes of the other lines need that one.
#include "rules/fixes/result.h"
#include "rules/import_form/configurations.h"
#include "rules/import_form/guarded_import.h"

typedef struct {
    uint32_t start;      // of the line
    uint32_t text_start; // of the directive or import
    uint32_t text_end;
    uint32_t end; // before the line ending
    uint32_t next;
} Extent;

typedef struct {
    FileResult *result;
    Arena *arena;
    const File *file;
    EditList edits;
} Editor;

static Extent extent_of(const Editor *editor, uint32_t offset)
{
    const File *file = editor->file;
    Lexer lexer = lexer_start(file->text, NULL, editor->arena);
    lexer.offset = offset;
    Token token = lexer_next(&lexer);
    Extent extent = {line_start(file->text, offset), offset};
    for (; token.kind > TOKEN_NEWLINE; token = lexer_next(&lexer)) {
        extent.text_end = token.end;
    }
    extent.end = token.offset;
    extent.next = token.kind == TOKEN_END ? (uint32_t)file->text.length : token.end;
    return extent;
}

static bool is_blank(const Editor *editor, uint32_t start, uint32_t end)
{
    return text_trim(text_slice(editor->file->text, start, end)).length == 0;
}

// The comments inside a directive, each after a space.
static const char *inner_comments(const Editor *editor, Extent extent)
{
    Buffer comments = {.arena = editor->arena};
    Lexer lexer =
        lexer_start(text_slice(editor->file->text, 0, extent.text_end), NULL, editor->arena);
    lexer.offset = extent.text_start;
    for (Token piece = lexer_next_piece(&lexer); piece.kind != TOKEN_END;
         piece = lexer_next_piece(&lexer)) {
        if (piece.kind == TOKEN_COMMENT) {
            buffer_format(&comments, " %.*s",
                          TEXT_ARGS(text_slice(editor->file->decoded, piece.offset, piece.end)));
        }
    }
    return buffer_string(&comments);
}

// The lines, with the ending and the indentation that the file has at `offset` between them.
static const char *join(const Editor *editor, const StringList *lines, uint32_t offset)
{
    Buffer text = {.arena = editor->arena};
    vec_each (line, lines) {
        if (line != lines->items) {
            buffer_add(&text, line_ending(editor->file->text, offset));
            buffer_add(&text, line_indentation(editor->file->text, offset));
        }
        buffer_add_string(&text, *line);
    }
    return buffer_string(&text);
}

static void add_edit(Editor *editor, uint32_t start, uint32_t end, const char *text)
{
    vec_push(editor->arena, &editor->edits, (Edit){start, end, text});
}

static StringList includes_of(const Editor *editor, const StringList *headers)
{
    StringList lines = {0};
    vec_each (header, headers) {
        strings_format(&lines, editor->arena, "#include %s", *header);
    }
    return lines;
}

// Puts lines in the place of an include or import. Its comments stay.
static void replace_line(Editor *editor, uint32_t offset, const StringList *lines)
{
    Extent extent = extent_of(editor, offset);
    const char *comments = inner_comments(editor, extent);
    if (lines->count > 0 || *comments) {
        add_edit(editor, extent.text_start, extent.text_end,
                 string_format(editor->arena, "%s%s", join(editor, lines, offset),
                               comments + (lines->count == 0)));
    } else if (is_blank(editor, extent.start, extent.text_start) &&
               is_blank(editor, extent.text_end, extent.end)) {
        add_edit(editor, extent.start, extent.next, "");
    } else {
        Text rest = text_trim(text_slice(editor->file->text, extent.text_end, extent.end));
        add_edit(editor, extent.text_start,
                 rest.length > 0 ? (uint32_t)(rest.data - editor->file->text.data) : extent.end,
                 "");
    }
}

static void add_after_line(Editor *editor, uint32_t offset, const char *lines)
{
    uint32_t end = extent_of(editor, offset).end;
    Buffer text = {.arena = editor->arena};
    Text line;
    for (Text rest = text_of(lines); text_split(&line, &rest, '\n');) {
        buffer_add(&text, line_ending(editor->file->text, offset));
        buffer_add(&text, line);
    }
    add_edit(editor, end, end, buffer_string(&text));
}

static void add_before_line(Editor *editor, uint32_t offset, const StringList *lines)
{
    Text ending = line_ending(editor->file->text, offset);
    uint32_t start = line_start(editor->file->text, offset);
    vec_each (line, lines) {
        add_edit(editor, start, start,
                 string_format(editor->arena, "%s%.*s", *line, TEXT_ARGS(ending)));
    }
}

static const char *import_line(Arena *arena, const char *module)
{
    return string_format(arena, "import %s;", module ? module : "std");
}

static bool is_replaced_by_import(const Fix *drop)
{
    return drop->becomes_import && drop->import_follows == 0;
}

// At the start of the next line, where no other fix has an edit.
static void add_import_after(Editor *editor, uint32_t offset, const char *import)
{
    Extent extent = extent_of(editor, offset);
    Text ending = line_ending(editor->file->text, offset);
    Buffer text = {.arena = editor->arena};
    buffer_add(&text, extent.next == extent.end ? ending : text_of(""));
    Text line;
    for (Text rest = text_of(import); text_split(&line, &rest, '\n');) {
        buffer_add(&text, line);
        buffer_add(&text, ending);
    }
    add_edit(editor, extent.next, extent.next, buffer_string(&text));
}

// Neighbouring includes share one conditional.
static void guard_lines(Editor *editor, const FixList *drops)
{
    const char *guard = editor->result->policy->guard;
    for (size_t first = 0, end = 0; first < drops->count; first = end) {
        StringList lines = {0};
        const Fix *import = NULL;
        do {
            StringList includes = includes_of(editor, &drops->items[end]->substitutes);
            vec_append(editor->arena, &lines, &includes);
            import = is_replaced_by_import(drops->items[end]) ? drops->items[end] : import;
            end++;
        } while (end < drops->count && drops->items[end]->module == drops->items[first]->module &&
                 extent_of(editor, drops->items[end - 1]->offset).next ==
                     extent_of(editor, drops->items[end]->offset).start);

        strings_format(&lines, editor->arena, import ? "#ifdef %s" : "#ifndef %s", guard);
        if (import) {
            vec_push(editor->arena, &lines, import_line(editor->arena, import->module));
            vec_push(editor->arena, &lines, "#else");
        }
        add_before_line(editor, drops->items[first]->offset, &lines);
        add_after_line(editor, drops->items[end - 1]->offset, "#endif");
    }
}

static const char *guarded_import(const Editor *editor, const char *module)
{
    const char *guard = editor->result->policy->guard;
    const char *import = import_line(editor->arena, module);
    return guard ? string_format(editor->arena, "#ifdef %s\n%s\n#endif", guard, import) : import;
}

static EditList edits_of(FileResult *result, const FixList *drops)
{
    Editor editor = {result, result->job, result->file};
    const char *guard = result->policy->guard;
    if (guard) {
        guard_lines(&editor, drops);
    }
    for (size_t index = 0; !guard && index < drops->count; index++) {
        StringList lines = includes_of(&editor, &drops->items[index]->substitutes);
        if (is_replaced_by_import(drops->items[index])) {
            vec_push(editor.arena, &lines, import_line(editor.arena, drops->items[index]->module));
        }
        replace_line(&editor, drops->items[index]->offset, &lines);
    }

    const Fix *previous = NULL;
    vec_each (each, drops) {
        const Fix *drop = *each;
        if (drop->import_follows != 0 &&
            !(previous && previous->import_follows == drop->import_follows &&
              previous->module == drop->module)) {
            previous = drop;
            add_import_after(&editor, drop->import_follows, guarded_import(&editor, drop->module));
        }
    }
    if (result->record->declaration_gains_std) {
        add_after_line(&editor, result->record->declaration->offset, guarded_import(&editor, NULL));
    }
    return editor.edits;
}

static const char *describe(Arena *arena, const Fix *drop)
{
    Buffer message = {.arena = arena};
    buffer_format(&message, "import %s in place of %s", drop->module ? drop->module : "std",
                  file_label(arena, drop->header));
    vec_each (header, &drop->substitutes) {
        buffer_format(&message, "%s%s",
                      header == drop->substitutes.items ? ", and include " : " and ", *header);
    }
    buffer_add_string(&message, drop->substitutes.count > 0 ? " for what that lacks" : "");
    return buffer_string(&message);
}

void draft_library(FileResult *result)
{
    Arena *arena = &result->worker->arena;
    FixList drops;
    vec_copy(result->job, &drops,
             &plan_for(result->analysis->simulation.plan, result->file)->fixes);
    vec_keep(fix, &drops, (*fix)->kind == FIX_DROP);
    Fix *whole = NULL;
    vec_each (drop, &drops) {
        Fix fix = {FIX_DROP, .offset = (*drop)->offset};
        if (whole) {
            vec_push(arena, &fix.needs, whole);
        } else {
            fix.header = (*drop)->header;
            fix.edits = edits_of(result, &drops);
            fix.is_doubted = vec_any(each, &drops, (*each)->is_doubted);
        }

        Finding *finding =
            result_fix(result, fix, (*drop)->module ? RULE_IMPORT_MODULE : RULE_IMPORT_STD,
                       describe(arena, *drop));
        if (!finding) {
            return;
        }
        const IncludeRecord *include =
            &result->record->includes[outline_directive_after(&result->file->outline, fix.offset)];
        finding->converts_include = true;
        finding->header = (*drop)->header->name;
        finding->tokens =
            include->action && include->action->offset == fix.offset ? include->tokens : 0;
        whole = whole ? whole : finding->fix;
    }
}

static void add_reversal(Editor *editor, uint32_t offset, const char *message)
{
    Finding *finding =
        result_fix(editor->result, (Fix){FIX_REPLACE, .offset = offset, .edits = editor->edits},
                   RULE_IMPORT_TO_INCLUDE, message);
    if (finding) {
        finding->converts_include = true;
    }
}

// The headers of a module of the configuration have its macros themselves.
static void drop_macro_includes(Editor *editor, const char *module)
{
    for (size_t index = 0; module && index < editor->file->outline.directives.count; index++) {
        const IncludeRecord *include = &editor->result->record->includes[index];
        if (include->library.module == module) {
            replace_line(editor, include->action->offset, &(StringList){0});
        }
    }
}

// In a module unit the includes go to the global module fragment.
static void reverse(FileResult *result, const ImportRecord *import)
{
    Editor editor = {result, result->job, result->file};
    const Action *declaration = result->record->declaration;
    StringList lines = includes_of(&editor, &import->library.substitutes);
    drop_macro_includes(&editor, import->library.module);
    replace_line(&editor, import->action->offset, declaration ? &(StringList){0} : &lines);
    if (declaration && lines.count > 0) {
        bool has_fragment = result->record->has_fragment;
        add_before_line(&editor, declaration->offset,
                        &(StringList){&(const char *){"module;"}, !has_fragment});
        add_before_line(&editor, declaration->offset, &lines);
    }
    add_reversal(&editor, import->action->offset, "include the headers that it stands for");
}

static void unguard(FileResult *result, const Directive *opening)
{
    Editor editor = {result, result->job, result->file};
    const Directive *endif = file_directive(result->file, opening->endif);
    const Directive *last = opening->kind == DIRECTIVE_IFDEF ? opening + 1 : opening;
    add_edit(&editor, opening->line_start, last->next_line, "");
    if (last != endif) {
        add_edit(&editor, endif->line_start, endif->next_line, "");
    }
    const ModuleSpec *module = guarded_module(result->policy, result->file, opening);
    drop_macro_includes(&editor, module ? module->name : NULL);
    add_reversal(&editor, opening->start, "keep only the includes");
}

void draft_library_reversals(FileResult *result)
{
    const Symbol *guard = module_guard_of(result->policy, result->file);
    vec_each (directive, &result->file->outline.directives) {
        if (guard && directive_guards_module(result->policy, result->file, directive, guard)) {
            unguard(result, directive);
        }
    }

    vec_each (each, &result->record->imports) {
        const ImportRecord *import = *each;
        int32_t branch = branch_at(result->file, import->action->offset);
        if (!(action_imports_std(import->action) || import->library.module) ||
            (guard && branch != NO_DIRECTIVE &&
             directive_guards_module(result->policy, result->file,
                                     file_directive(result->file, branch), guard))) {
            continue;
        }
        if (import->irreversible.hazard) {
            result_report(result, import->action->offset, SEVERITY_WARNING,
                          import->irreversible.hazard);
        } else {
            reverse(result, import);
        }
    }
}
