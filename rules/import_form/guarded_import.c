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

// Whether a branch has only includes, and perhaps some text after the last of them.
static bool starts_with_includes(const File *file, const Directive *branch)
{
    const Directive *each = branch + 1;
    while (each->kind == DIRECTIVE_INCLUDE && !each->follows_text) {
        each++;
    }
    return each == file_directive(file, branch->next_branch);
}

static bool has_only_includes(const File *file, const Directive *branch)
{
    return starts_with_includes(file, branch) &&
           !file_directive(file, branch->next_branch)->follows_text;
}

// Whether the directive is an #ifdef that has no #else, or one with only includes.
static bool has_guard_shape(const File *file, const Directive *directive)
{
    if (directive->kind != DIRECTIVE_IFDEF || directive->token_count != 1) {
        return false;
    }
    const Directive *middle = file_directive(file, directive->next_branch);
    return starts_with_includes(file, directive) &&
           (middle->kind == DIRECTIVE_ENDIF ||
            (middle->kind == DIRECTIVE_ELSE && has_only_includes(file, middle)));
}

StringList guarded_modules(Arena *arena, const Policy *policy, const File *file,
                           const Directive *opening)
{
    StringList modules = {0};
    if (!has_guard_shape(file, opening)) {
        return modules;
    }
    Lexer lexer = file_lex_before(file, file_directive(file, opening->next_branch), arena);
    for (WrittenImport import; written_import_next(&import, &lexer);) {
        const ModuleSpec *module = policy_module(policy, import.name);
        if (!written_import_is_plain(&import) || !(module || text_is(import.name, "std"))) {
            return (StringList){0};
        }
        vec_push(arena, &modules, module ? module->name : "std");
    }
    return lexer_is_exhausted(lexer) ? modules : (StringList){0};
}

static bool opens_guarded_import(const Policy *policy, const File *file, const Directive *directive)
{
    SCOPED_ARENA scratch = {0};
    return directive->kind == DIRECTIVE_IFDEF &&
           file_directive(file, directive->next_branch)->follows_module_line &&
           guarded_modules(&scratch, policy, file, directive).count > 0;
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
    bool has_substitutes = policy->is_project && has_guard_shape(file, directive) &&
                           directive->tokens->symbol == guard && has_only_includes(file, directive);
    return opens_guarded_import(policy, file, directive) || has_substitutes ||
           (directive->kind == DIRECTIVE_IFNDEF && directive_absent_macro(directive) == guard &&
            directive->next_branch == directive->endif && has_only_includes(file, directive));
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
