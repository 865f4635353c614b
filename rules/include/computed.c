// computed-include: a header name from macros is written out only when no configuration changes it.
#include "rules/include/judge.h"

bool directive_is_unconditional(const File *file, const Directive *directive)
{
    return directive->branch == NO_DIRECTIVE ||
           (file->outline.guard && file_directive(file, directive->branch)->branch == NO_DIRECTIVE);
}

static bool defines_elsewhere(const File *file, const Macro *macro)
{
    for (size_t index = 0; file->loaded && index < file->outline.directives.count; index++) {
        const Macro *other = file->states[index].macro;
        if (other && other != macro && other->name == macro->name && macro_is_defined(other) &&
            (other->hash != macro->hash)) {
            return true;
        }
    }
    return false;
}

// Another configuration may skip the include that brought the macro, and take another.
static bool is_always_included(const Translation *translation, const File *file)
{
    vec_each (entry, &translation->entries) {
        if (entry->file != file) {
            continue;
        }
        for (const Entry *each = entry; each->parent != NO_ENTRY;
             each = &translation->entries.items[each->parent]) {
            const File *parent = translation->entries.items[each->parent].file;
            const Directive *next = file_directive(
                parent, (int32_t)outline_directive_after(&parent->outline, each->offset));
            if (!directive_is_unconditional(parent, next)) {
                return false;
            }
        }
        return true;
    }
    return translation->imported.count > 0;
}

bool macro_is_fixed(const Translation *translation, const Macro *macro)
{
    const File *file = macro->file;
    if (macro->origin != ORIGIN_PROJECT || macro->rival || !file) {
        return false;
    }
    vec_each (other, &translation->files) {
        if ((*other)->in_tree && defines_elsewhere(*other, macro)) {
            return false;
        }
    }

    // A file that is nothing but `#ifndef X / #define X ...` gives a default, not a value.
    const Directive *directive =
        file_directive(file, (int32_t)outline_directive_after(&file->outline, macro->offset));
    return directive_is_unconditional(file, directive) && macro->name != file->outline.guard &&
           is_always_included(translation, file);
}

Hazard *check_computed(const Case *include)
{
    const Site *site = include->site;
    Arena *arena = include->judge->arena;
    if (site->action->kind != ACTION_INCLUDE) {
        return NULL;
    }

    vec_each (macro, &site->action->macros) {
        if (!macro_is_fixed(include->judge->pasted, *macro)) {
            Hazard *hazard =
                hazard_new(arena, RULE_COMPUTED_INCLUDE,
                           "the header's name comes from %s, which depends on the configuration",
                           (*macro)->name->name);
            hazard_remark_macro(hazard, *macro);
            return hazard;
        }
    }

    const Directive *directive = file_directive(site->file, site->action->directive);
    bool only_semicolon = directive->token_count == 2 && token_is(&directive->tokens[1], ';');
    if (directive->tokens->kind == TOKEN_HEADER_NAME && directive->token_count > 1 &&
        !only_semicolon) {
        Hazard *hazard =
            hazard_new(arena, RULE_COMPUTED_INCLUDE, "more tokens follow %s", include->spelled);
        hazard_set_remedy(hazard, "Remove them, or make them a comment.");
        return hazard;
    }
    return NULL;
}
