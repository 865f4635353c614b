#include "rules/hazard.h"

// The format, with the parts of the hazard's cause in place of their names.
__attribute__((format_arg(2))) static const char *fill_in(const Hazard *hazard, const char *format)
{
    const Cause *cause = &hazard->cause;
    Buffer whole = {.arena = hazard->arena};
    for (Text rest = text_of(format); rest.length > 0;) {
        const char *part = "";
        if (text_take_prefix(&rest, "{name}")) {
            part = cause->name;
        } else if (text_take_prefix(&rest, "{file}")) {
            part = file_label(hazard->arena, cause->file);
        } else if (text_take_prefix(&rest, "{supplier}")) {
            part = cause->supplier;
        } else {
            size_t length = 1 + strcspn(rest.data + 1, "{");
            buffer_add(&whole, text_slice(rest, 0, length));
            rest = text_slice(rest, length, rest.length);
        }
        buffer_add_string(&whole, string_replace(hazard->arena, part, '%', "%%"));
    }
    return buffer_string(&whole);
}

Hazard *hazard_from(Arena *arena, RuleId rule, Cause cause, const char *format, ...)
{
    Hazard *hazard = arena_new(arena, Hazard);
    *hazard = (Hazard){.rule = rule, .cause = cause, .arena = arena};
    va_list arguments;
    va_start(arguments, format);
    hazard->message = string_format_list(hazard->arena, fill_in(hazard, format), arguments);
    va_end(arguments);
    return hazard;
}

Hazard *hazard_remark(Hazard *hazard, File *file, uint32_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = string_format_list(hazard->arena, fill_in(hazard, format), arguments);
    va_end(arguments);
    vec_push(hazard->arena, &hazard->remarks, (Remark){file, offset, message});
    return hazard;
}

Hazard *hazard_set_remedy(Hazard *hazard, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    hazard->remedy = string_format_list(hazard->arena, fill_in(hazard, format), arguments);
    va_end(arguments);
    return hazard;
}

Cause declaration_cause(const Passage *passage, const Declaration *declaration)
{
    const char *name = declaration->name ? declaration->name->name : "unnamed namespace";
    return (Cause){name, passage->file, declaration->offset};
}

File *cause_culprit(const Cause *cause)
{
    File *file = cause->culprit ? cause->culprit : cause->file;
    return file && file->in_tree ? file : NULL;
}

void hazard_edits_file(Hazard *hazard, const File *file)
{
    if (!file->in_tree) {
        hazard->remedy = "Keep the include.";
        hazard->is_permanent = true;
        hazard->is_repairable = false;
    }
}

bool hazard_is_fault_of(const Hazard *hazard, const Site *site, const char *name)
{
    const File *culprit = hazard->cause.name ? cause_culprit(&hazard->cause) : site->file;
    return name && culprit && string_equal(culprit->name, name) && !hazard->is_permanent &&
           rule_of(hazard->rule)->obstacle == OBSTACLE_BLOCKER;
}

const char *cause_label(Arena *arena, const Cause *cause)
{
    return cause->file ? string_format(arena, "%s: %s", cause->file->name, cause->name)
                       : cause->name;
}

void hazard_remark_macro(Hazard *hazard, const Macro *macro)
{
    if (macro && macro->earlier) {
        hazard_remark_macro(hazard, macro->earlier);
    }
    if (macro && macro->file) {
        hazard_remark(hazard, macro->file, macro->offset, "%s is %s here", macro->name->name,
                      macro_is_defined(macro) ? "defined" : "undefined");
    }
}

void hazard_remark_chain(Hazard *hazard, const Translation *translation, int32_t inclusion,
                         const Site *site)
{
    if (inclusion <= 0) {
        return;
    }

    const Inclusion *included = &translation->inclusions.items[inclusion];
    if (!site || included->parent != site->inclusion || included->offset != site->action->offset) {
        hazard_remark_chain(hazard, translation, included->parent, site);
        hazard_remark(hazard, translation->inclusions.items[included->parent].file,
                      included->offset, "%s is included here", included->file->name);
    }
}

Hazard *hazard_copy(Arena *arena, const Hazard *hazard)
{
    Hazard *copy = arena_copy(arena, hazard, sizeof(Hazard));
    copy->arena = arena;
    copy->message = string_clone(arena, hazard->message);
    copy->remedy = string_clone(arena, hazard->remedy);
    copy->cause.name = string_clone(arena, hazard->cause.name);
    copy->cause.supplier = string_clone(arena, hazard->cause.supplier);
    vec_copy(arena, &copy->remarks, &hazard->remarks);
    vec_each (remark, &copy->remarks) {
        remark->message = string_clone(arena, remark->message);
    }
    return copy;
}

const char *file_label(Arena *arena, const File *file)
{
    const char *slash = strrchr(file->name, '/');
    return file->in_tree || !slash ? file->name : string_format(arena, "<%s>", slash + 1);
}
