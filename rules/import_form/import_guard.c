#include "rules/import_form/import_guard.h"

#include "rewrite/lex/written_import.h"
#include "rules/import_form/configurations.h"

static bool read_imports(GuardedLineList *lines, Arena *arena, const File *file,
                         const Directive *next)
{
    Lexer lexer = file_lex_before(file, next, arena);
    WrittenImport import;
    while (written_import_next(&import, &lexer)) {
        if (!written_import_is_plain(&import) || !import.names_header) {
            return false;
        }
        vec_push(arena, lines, (GuardedLine){import.name, import.start});
    }
    return lexer_is_exhausted(lexer);
}

// Returns the directive that ends the branch, or NULL if that has anything but header lines.
static const Directive *read_branch(GuardedLineList *lines, Arena *arena, const File *file,
                                    const Directive *branch)
{
    const Directive *each = branch + 1;
    for (; read_imports(lines, arena, file, each); each++) {
        if (each->kind != DIRECTIVE_INCLUDE || each->token_count == 0) {
            return each;
        }
        bool is_named = each->tokens->kind == TOKEN_HEADER_NAME;
        vec_push(
            arena, lines,
            (GuardedLine){is_named ? token_text(each->tokens) : text_of(""), each->start, each});
    }
    return NULL;
}

// A name that comes from a macro is written out in the import, which has the same place.
static bool stand_for_each_other(const ImportGuard *guard, const GuardedLine *with_macro,
                                 const GuardedLine *without_macro)
{
    if (without_macro->name.length > 0) {
        return text_equal(with_macro->name, without_macro->name);
    }
    return with_macro == guard->with_macro.items && without_macro == guard->without_macro.items;
}

const GuardedLine *guarded_counterpart(const ImportGuard *guard, const GuardedLine *line)
{
    return line->start < guard->middle->start
               ? vec_find(other, &guard->without_macro, stand_for_each_other(guard, line, other))
               : vec_find(other, &guard->with_macro, stand_for_each_other(guard, other, line));
}

bool import_guard_read(ImportGuard *guard, Arena *arena, const File *file, const Directive *opening,
                       const char *macro)
{
    *guard = (ImportGuard){opening};
    if (guard->opening->kind != DIRECTIVE_IFDEF || guard->opening->token_count != 1) {
        return false;
    }

    guard->middle = read_branch(&guard->with_macro, arena, file, guard->opening);
    if (!guard->middle || guard->middle->kind != DIRECTIVE_ELSE) {
        return false;
    }
    guard->closing = read_branch(&guard->without_macro, arena, file, guard->middle);
    if (!guard->closing || guard->closing->kind != DIRECTIVE_ENDIF ||
        vec_any(line, &guard->without_macro, !line->include)) {
        return false;
    }
    return (macro && token_spells(guard->opening->tokens, macro) &&
            (guard->with_macro.count == 0 || vec_any(line, &guard->with_macro, !line->include))) ||
           vec_any(line, &guard->with_macro, !line->include && guarded_counterpart(guard, line));
}

bool import_guard_at(ImportGuard *guard, Arena *arena, const File *file, uint32_t offset,
                     const char *macro)
{
    int32_t branch = branch_at(file, offset);
    return branch != NO_DIRECTIVE &&
           import_guard_read(guard, arena, file,
                             file_directive(file, file_directive(file, branch)->opening), macro);
}

bool is_in_import_guard(Arena *scratch, const File *file, uint32_t offset, const char *macro)
{
    return import_guard_at(&(ImportGuard){0}, scratch, file, offset, macro);
}

GuardBranch guard_branch_around(const File *file, const Directive *directive, const char *macro)
{
    while (directive->branch != NO_DIRECTIVE) {
        directive = file_directive(file, directive->branch);
        const Directive *opening = file_directive(file, directive->opening);
        bool is_ifdef = opening->kind == DIRECTIVE_IFDEF;
        if ((is_ifdef || opening->kind == DIRECTIVE_IFNDEF) && opening->token_count == 1 &&
            token_spells(opening->tokens, macro)) {
            return is_ifdef == (directive == opening) ? GUARD_DEFINED : GUARD_UNDEFINED;
        }
    }
    return GUARD_NONE;
}

static Indentation indentation_of(const File *file, const Directive *directive)
{
    const char *after = file->text.data + directive->start + 1;
    return (Indentation){line_indentation(file->text, directive->line_start),
                         {after, strspn(after, " \t")}};
}

static const char *spell_start(Arena *arena, Indentation indentation)
{
    return string_format(arena, "%.*s#%.*s", TEXT_ARGS(indentation.before),
                         TEXT_ARGS(indentation.after));
}

// A directive that is not indented inside a conditional shows that this place has no steps.
static bool takes_steps(const File *file, const Directive *directive)
{
    Indentation own = indentation_of(file, directive);
    return file_always_takes(file, directive) || own.before.length + own.after.length > 0;
}

// Whether the line starts with blanks and a plain #, to which a step can be added.
static bool starts_plainly(const File *file, const Directive *directive)
{
    return directive->line_start + indentation_of(file, directive).before.length ==
               directive->start &&
           file->text.data[directive->start] == '#';
}

static bool share_guard(const File *file, const GuardedInclude *first, const GuardedInclude *second)
{
    Text gap = text_slice(file->text, first->include->next_line, second->include->line_start);
    Indentation left = indentation_of(file, first->include);
    Indentation right = indentation_of(file, second->include);
    return text_trim(gap).length == 0 && string_equal(first->macro, second->macro) &&
           first->include->tokens->kind == TOKEN_HEADER_NAME &&
           second->include->tokens->kind == TOKEN_HEADER_NAME &&
           starts_plainly(file, first->include) && starts_plainly(file, second->include) &&
           text_equal(left.before, right.before) && text_equal(left.after, right.after);
}

static void add_insertion(EditList *edits, Arena *arena, uint32_t offset, Text text)
{
    if (text.length > 0) {
        vec_push(arena, edits, (Edit){offset, offset, string_copy(arena, text)});
    }
}

// The imports have the blank lines between them that their includes have.
static void add_guard(EditList *edits, Arena *arena, const File *file, GuardedIncludeList group)
{
    const Directive *first = group.items[0]->include;
    Text ending = line_ending(file->text, first->start);
    Indentation own = indentation_of(file, first);
    const char *start = spell_start(arena, own);

    Buffer opening = {.arena = arena};
    buffer_format(&opening, "%sifdef %s%.*s", start, group.items[0]->macro, TEXT_ARGS(ending));
    uint32_t gap = first->line_start;
    vec_each (each, &group) {
        buffer_add(&opening, text_slice(file->text, gap, (*each)->include->line_start));
        buffer_format(&opening, "%.*s%s%.*s", TEXT_ARGS(own.before), (*each)->imports,
                      TEXT_ARGS(ending));
        gap = (*each)->include->next_line;
    }
    buffer_format(&opening, "%selse%.*s", start, TEXT_ARGS(ending));
    add_insertion(edits, arena, first->line_start, buffer_text(&opening));

    vec_each (each, &group) {
        const Directive *include = (*each)->include;
        if (takes_steps(file, include) && starts_plainly(file, include)) {
            add_insertion(edits, arena, include->start, (*each)->step.before);
            add_insertion(edits, arena, include->start + 1, (*each)->step.after);
        }
    }
    add_insertion(edits, arena, vec_last(&group)->include->end,
                  text_of(string_format(arena, "%.*s%sendif", TEXT_ARGS(ending), start)));
}

EditList guard_includes(Arena *arena, const File *file, const GuardedIncludeList *includes)
{
    EditList edits = {0};
    for (uint32_t first = 0, end = 1; first < includes->count; first = end++) {
        while (end < includes->count &&
               share_guard(file, includes->items[end - 1], includes->items[end])) {
            end++;
        }
        add_guard(&edits, arena, file, (GuardedIncludeList){includes->items + first, end - first});
    }
    return edits;
}

static Text beyond(Text inner, Text outer)
{
    return text_slice(inner, MIN(outer.length, inner.length), inner.length);
}

static Indentation step_between(Indentation outer, Indentation inner)
{
    return (Indentation){beyond(inner.before, outer.before), beyond(inner.after, outer.after)};
}

// What a guard has added to the indentation of its includes. In the older form an include kept its
// own indentation. Its import had that too, and its #ifdef none.
static Indentation import_guard_step(const File *file, const ImportGuard *guard)
{
    Indentation outer = indentation_of(file, guard->opening);
    bool has_step =
        takes_steps(file, guard->opening) && guard->without_macro.count > 0 &&
        !vec_any(line, &guard->with_macro,
                 !line->include &&
                     !text_equal(line_indentation(file->text, line->start), outer.before));
    return has_step ? step_between(outer, indentation_of(file, guard->without_macro.items->include))
                    : (Indentation){0};
}

EditList unguard_includes(Arena *arena, const File *file, const ImportGuard *guard)
{
    EditList edits = {0};
    vec_push(arena, &edits, (Edit){guard->opening->line_start, guard->middle->next_line, ""});

    Indentation step = import_guard_step(file, guard);
    vec_each (line, &guard->without_macro) {
        Indentation own = indentation_of(file, line->include);
        uint32_t before = (uint32_t)MIN(step.before.length, own.before.length);
        uint32_t after = (uint32_t)MIN(step.after.length, own.after.length);
        if (before + after > 0 && starts_plainly(file, line->include)) {
            vec_push(arena, &edits, (Edit){line->start - before, line->start + 1 + after, "#"});
        }
    }

    // A file that ends with the #endif, and no line ending, ended so with its include.
    const Directive *closing = guard->closing;
    bool is_last = closing->end == closing->next_line &&
                   closing[-1].next_line == closing->line_start && closing - 1 != guard->middle;
    vec_push(arena, &edits,
             (Edit){is_last ? closing[-1].end : closing->line_start, closing->next_line, ""});
    return edits;
}

Indentation usual_directive_step(Arena *arena, const FileList *files)
{
    Map votes = {0};
    Indentation usual = {0};
    size_t most = 0;
    vec_each (file, files) {
        vec_each (directive, &(*file)->outline.directives) {
            if (file_always_takes(*file, directive) || directive_is_conditional(directive)) {
                continue;
            }
            Indentation step =
                step_between(indentation_of(*file, file_directive(*file, directive->branch)),
                             indentation_of(*file, directive));
            size_t count = ++*(size_t *)map_value(&votes, arena, text_of(spell_start(arena, step)),
                                                  sizeof(size_t));
            usual = count > most ? step : usual;
            most = MAX(most, count);
        }
    }
    return usual;
}
