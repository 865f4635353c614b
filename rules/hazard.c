#include "rules/hazard.h"

#include <string.h>

Hazard *hazard_new(Arena *arena, RuleId rule, const char *format, ...)
{
    Hazard *hazard = arena_new(arena, Hazard);
    va_list arguments;
    va_start(arguments, format);
    *hazard = (Hazard){
        .rule = rule, .message = string_format_list(arena, format, arguments), .arena = arena};
    va_end(arguments);
    return hazard;
}

void hazard_remark(Hazard *hazard, File *file, uint32_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Remark remark = {file, offset, string_format_list(hazard->arena, format, arguments)};
    va_end(arguments);
    vec_push(hazard->arena, &hazard->remarks, remark);
}

void hazard_set_remedy(Hazard *hazard, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    hazard->remedy = string_format_list(hazard->arena, format, arguments);
    va_end(arguments);
}

void hazard_set_cause(Hazard *hazard, const File *file, const char *subject)
{
    hazard->cause = string_format(hazard->arena, "%s: %s", file->name, subject);
}

void hazard_remark_macro(Hazard *hazard, const Macro *macro)
{
    if (macro && macro->rival) {
        hazard_remark_macro(hazard, macro->rival);
    }
    if (macro && macro->file) {
        hazard_remark(hazard, macro->file, macro->offset, "%s is %s here", macro->name->name,
                      macro_is_defined(macro) ? "defined" : "undefined");
    }
}

void hazard_remark_chain(Hazard *hazard, const Translation *translation, int32_t entry,
                         const Site *site)
{
    if (entry <= 0) {
        return;
    }

    const Entry *included = &translation->entries.items[entry];
    if (!site || included->parent != site->entry || included->offset != site->action->offset) {
        hazard_remark_chain(hazard, translation, included->parent, site);
        hazard_remark(hazard, translation->entries.items[included->parent].file, included->offset,
                      "%s is included here", included->file->name);
    }
}

static const char *copy_or_null(Arena *arena, const char *string)
{
    return string ? string_copy(arena, text_of(string)) : NULL;
}

Hazard *hazard_copy(Arena *arena, const Hazard *hazard)
{
    Hazard *copy = arena_copy(arena, hazard, sizeof(Hazard));
    copy->arena = arena;
    copy->message = copy_or_null(arena, hazard->message);
    copy->remedy = copy_or_null(arena, hazard->remedy);
    copy->cause = copy_or_null(arena, hazard->cause);
    vec_copy(arena, &copy->remarks, &hazard->remarks);
    vec_each (remark, &copy->remarks) {
        remark->message = copy_or_null(arena, remark->message);
    }
    return copy;
}

const char *file_label(Arena *arena, const File *file)
{
    const char *slash = strrchr(file->name, '/');
    return file->in_tree || !slash ? file->name : string_format(arena, "<%s>", slash + 1);
}
