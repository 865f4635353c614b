#include "rules/import_form/guarded_import.h"

#include "rewrite/lex/written_import.h"

bool import_is_plain(Arena *scratch, const File *file, const Action *action)
{
    Lexer lexer = lexer_start(file->text, NULL, scratch);
    lexer.offset = line_start(file->text, action->offset);
    WrittenImport import;
    return written_import_next(&import, &lexer) && written_import_is_plain(&import) &&
           import.start == action->offset && import.end == action->end;
}

static bool has_only_includes(const File *file, const Directive *branch)
{
    const Directive *end = file_directive(file, branch->next_branch);
    for (const Directive *each = branch + 1; each <= end; each++) {
        if (each->follows_text || (each < end && each->kind != DIRECTIVE_INCLUDE)) {
            return false;
        }
    }
    return end->kind == DIRECTIVE_ENDIF;
}

// The NAME of an `import NAME;` that is all the text after a directive, or else an empty text.
static Text imported_after(const File *file, const Directive *directive)
{
    Arena scratch = {0};
    Lexer lexer = file_lex_before(file, directive + 1, &scratch);
    WrittenImport import;
    bool is_all = written_import_next(&import, &lexer) && written_import_is_plain(&import) &&
                  lexer_is_exhausted(lexer);
    arena_free(&scratch);
    return is_all ? import.name : text_of("");
}

const ModuleSpec *guarded_module(const Policy *policy, const File *file, const Directive *opening)
{
    return policy_module(policy, imported_after(file, opening));
}

static bool opens_guarded_import(const Policy *policy, const File *file, const Directive *directive)
{
    return directive->kind == DIRECTIVE_IFDEF && directive->token_count == 1 &&
           directive[1].follows_module_line &&
           (text_is(imported_after(file, directive), "std") ||
            guarded_module(policy, file, directive)) &&
           (directive[1].kind == DIRECTIVE_ENDIF
                ? directive->endif == directive + 1 - file->outline.directives.items
                : directive[1].kind == DIRECTIVE_ELSE && has_only_includes(file, directive + 1));
}

const Symbol *module_guard_of(const Policy *policy, const File *file)
{
    const Directive *opening =
        vec_find(each, &file->outline.directives, opens_guarded_import(policy, file, each));
    return opening && opening->tokens->kind == TOKEN_IDENTIFIER ? opening->tokens->symbol : NULL;
}

bool directive_guards_module(const Policy *policy, const File *file, const Directive *directive,
                             const Symbol *guard)
{
    return opens_guarded_import(policy, file, directive) ||
           (directive->kind == DIRECTIVE_IFNDEF && directive_absent_macro(directive) == guard &&
            has_only_includes(file, directive));
}

bool include_is_guarded_for_module(const Policy *policy, const File *file, int32_t index)
{
    int32_t branch = file_directive(file, index)->branch;
    const Symbol *guard = branch != NO_DIRECTIVE && file_kind_is_source(file->kind)
                              ? module_guard_of(policy, file)
                              : NULL;
    return guard &&
           directive_guards_module(
               policy, file, file_directive(file, file_directive(file, branch)->opening), guard);
}
