// import-std and import-module, and their way back. A source's edits hold only together, so the
// first line that goes has them all, and the fixes of the other lines need that one.
#include "rules/fixes/result.h"
#include "rules/import_form/comments.h"
#include "rules/import_form/configurations.h"
#include "rules/import_form/guarded_import.h"

typedef struct {
    FileResult *result;
    Arena *arena;
    const File *file;
    EditList edits;
} LineEditor;

static Token line_break(const LineEditor *editor, uint32_t offset)
{
    return file_line_break(editor->arena, editor->file, offset);
}

static const char *ending_at(const LineEditor *editor, uint32_t offset)
{
    return string_copy(editor->arena, line_ending(editor->file->text, offset));
}

// Where the last token of a logical line ends.
static uint32_t end_of_code(const LineEditor *editor, uint32_t offset)
{
    Lexer lexer = lexer_start(editor->file->text, NULL, editor->arena);
    lexer.offset = offset;
    lexer.limit = line_break(editor, offset).offset;
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        offset = token.end;
    }
    return offset;
}

static void add_edit(LineEditor *editor, uint32_t start, uint32_t end, const char *text)
{
    vec_push(editor->arena, &editor->edits, (Edit){start, end, text});
}

static StringList includes_of(const LineEditor *editor, const StringList *headers)
{
    StringList lines = {0};
    vec_each (header, headers) {
        strings_format(&lines, editor->arena, "#include %s", *header);
    }
    return lines;
}

// Puts lines in the place of an include or import. Its comments stay.
static void replace_line(LineEditor *editor, uint32_t start, const StringList *lines)
{
    const File *file = editor->file;
    uint32_t end = end_of_code(editor, start);
    Buffer text = {.arena = editor->arena};
    vec_each (line, lines) {
        if (line != lines->items) {
            buffer_add(&text, line_ending(file->text, start));
            buffer_add(&text, line_indentation(file->text, start));
        }
        buffer_add_string(&text, *line);
    }
    TokenList comments = {0};
    add_comments(&comments, editor->arena, file, start, end);
    vec_each (comment, &comments) {
        buffer_add_string(&text, text.length > 0 ? " " : "");
        buffer_add(&text, text_slice(file->decoded, comment->offset, comment->end));
    }

    uint32_t line = line_start(file->text, start);
    Token newline = line_break(editor, start);
    Text after = text_trim(text_slice(file->text, end, newline.offset));
    if (text.length > 0) {
        add_edit(editor, start, end, buffer_string(&text));
    } else if (after.length > 0) {
        add_edit(editor, start, (uint32_t)(after.data - file->text.data), "");
    } else if (text_trim(text_slice(file->text, line, start)).length > 0) {
        add_edit(editor, start, newline.offset, "");
    } else {
        add_edit(editor, line, newline.end, "");
    }
}

static void add_after_line(LineEditor *editor, uint32_t offset, const char *text)
{
    uint32_t end = line_break(editor, offset).offset;
    add_edit(editor, end, end,
             string_format(editor->arena, "%s%s", ending_at(editor, offset), text));
}

static void add_before_line(LineEditor *editor, uint32_t offset, const StringList *lines)
{
    const char *ending = ending_at(editor, offset);
    uint32_t start = line_start(editor->file->text, offset);
    vec_each (line, lines) {
        add_edit(editor, start, start, string_format(editor->arena, "%s%s", *line, ending));
    }
}

static bool is_replaced_by_import(const Fix *drop)
{
    return drop->imports && drop->import_follows == 0;
}

// Neighbouring includes share one conditional. What the modules of a project need beside them
// stands under the guard too, so that the build without it stays as it was.
static void guard_lines(LineEditor *editor, const FixList *drops)
{
    const Policy *policy = editor->result->policy;
    for (size_t first = 0, end = 0; first < drops->count; first = end) {
        StringList lines = {0};
        StringList guarded = {0};
        do {
            const Fix *drop = drops->items[end++];
            StringList includes = includes_of(editor, &drop->substitutes);
            vec_append(editor->arena, policy->is_project ? &guarded : &lines, &includes);
            if (is_replaced_by_import(drop)) {
                vec_append(editor->arena, &guarded, drop->imports);
            }
        } while (end < drops->count &&
                 (policy->is_project || drops->items[end]->module == drops->items[first]->module) &&
                 line_break(editor, drops->items[end - 1]->offset).end ==
                     line_start(editor->file->text, drops->items[end]->offset));

        strings_format(&lines, editor->arena, guarded.count > 0 ? "#ifdef %s" : "#ifndef %s",
                       policy->guard);
        if (guarded.count > 0) {
            vec_append(editor->arena, &lines, &guarded);
            vec_push(editor->arena, &lines, "#else");
        }
        add_before_line(editor, drops->items[first]->offset, &lines);
        add_after_line(editor, drops->items[end - 1]->offset, "#endif");
    }
}

// Imports, under the guard if there is one, to be written near `offset`.
static const char *guarded_imports(const LineEditor *editor, const StringList *imports,
                                   uint32_t offset)
{
    const char *guard = editor->result->policy->guard;
    const char *ending = ending_at(editor, offset);
    Buffer text = {.arena = editor->arena};
    vec_each (import, imports) {
        buffer_format(&text, "%s%s", text.length > 0 ? ending : "", *import);
    }
    return guard ? string_format(editor->arena, "#ifdef %s%s%s%s#endif", guard, ending,
                                 buffer_string(&text), ending)
                 : buffer_string(&text);
}

// The imports go to the start of the next line, where no other fix has an edit.
static void add_imports_after(LineEditor *editor, const Fix *drop)
{
    uint32_t offset = drop->import_follows;
    Token newline = line_break(editor, offset);
    const char *ending = ending_at(editor, offset);
    add_edit(editor, newline.end, newline.end,
             string_format(editor->arena, "%s%s%s", newline.kind == TOKEN_END ? ending : "",
                           guarded_imports(editor, drop->imports, offset), ending));
}

static EditList edits_of(FileResult *result, const FixList *drops)
{
    LineEditor editor = {result, result->job, result->file};
    const char *guard = result->policy->guard;
    if (guard) {
        guard_lines(&editor, drops);
    }
    for (size_t index = 0; !guard && index < drops->count; index++) {
        StringList lines = includes_of(&editor, &drops->items[index]->substitutes);
        if (is_replaced_by_import(drops->items[index])) {
            vec_append(editor.arena, &lines, drops->items[index]->imports);
        }
        replace_line(&editor, drops->items[index]->offset, &lines);
    }

    const Fix *previous = NULL;
    vec_each (each, drops) {
        const Fix *drop = *each;
        if (drop->import_follows != 0 &&
            !(previous && previous->import_follows == drop->import_follows &&
              strings_equal(previous->imports, drop->imports))) {
            previous = drop;
            add_imports_after(&editor, drop);
        }
    }
    if (result->record->declaration_gains_std) {
        uint32_t offset = result->record->declaration->offset;
        StringList imports = {&(const char *){"import std;"}, 1};
        add_after_line(&editor, offset, guarded_imports(&editor, &imports, offset));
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
    Arena *arena = result->arena;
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

// Drops the include of a generated module's header of macros, which its own headers define too.
static void drop_macro_includes(LineEditor *editor, const char *module)
{
    for (size_t index = 0; module && index < editor->file->outline.directives.count; index++) {
        const IncludeRecord *include = &editor->result->record->includes[index];
        if (include->library.module == module &&
            !include_is_guarded_for_module(editor->result->policy, editor->file, (int32_t)index)) {
            replace_line(editor, include->action->offset, &(StringList){0});
        }
    }
}

// In a module unit the includes go to the global module fragment.
static void reverse(FileResult *result, const ImportRecord *import)
{
    LineEditor editor = {result, result->job, result->file};
    const Action *declaration = result->record->declaration;
    StringList lines = includes_of(&editor, &import->library.substitutes);
    drop_macro_includes(&editor, import->library.module);
    replace_line(&editor, import->action->offset, declaration ? &(StringList){0} : &lines);
    if (declaration && lines.count > 0) {
        if (!result->record->has_fragment) {
            add_before_line(&editor, declaration->offset,
                            &(StringList){&(const char *){"module;"}, 1});
        }
        add_before_line(&editor, declaration->offset, &lines);
    }
    result_reversal(result, import->action->offset, editor.edits,
                    "include the headers that it stands for");
}

static void unguard(FileResult *result, const Directive *opening)
{
    LineEditor editor = {result, result->job, result->file};
    const Directive *endif = file_directive(result->file, opening->endif);
    const Directive *last = opening->kind == DIRECTIVE_IFDEF
                                ? file_directive(result->file, opening->next_branch)
                                : opening;
    add_edit(&editor, opening->line_start, last->next_line, "");
    if (last != endif) {
        add_edit(&editor, endif->line_start, endif->next_line, "");
    }
    vec_each_of (module, guarded_modules(result->job, result->policy, result->file, opening)) {
        drop_macro_includes(&editor, *module);
    }
    result_reversal(result, opening->start, editor.edits, "keep only the includes");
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
