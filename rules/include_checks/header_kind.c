// system-header and textual-header: files that are not meant to be header units.
#include "rewrite/toolchain/standard_library.h"
#include "rules/include_checks/checks.h"

#include <string.h>

static bool is_importable_library_header(const CheckedInclude *include)
{
    return !include->header->in_tree &&
           library_is_importable(symbol_text(include->site->action->header.name));
}

Hazard *check_system_header(const CheckedInclude *include)
{
    Arena *arena = include->context->arena;
    Text name = symbol_text(include->site->action->header.name);
    if (include->header->in_tree || is_importable_library_header(include)) {
        return NULL;
    }

    if (words_contain("cassert assert.h", name)) {
        Hazard *hazard = hazard_new(arena, RULE_SYSTEM_HEADER,
                                    "%s reads NDEBUG anew at every include", include->spelled);
        return hazard_set_remedy(hazard, "Keep the include.");
    }
    return include->is_vouched ? NULL : check_outside_header(include);
}

// Such a header of a third party, as Qt's <QString>, is as well guarded as those that it names.
static bool only_forwards(const File *header)
{
    return header->is_third_party &&
           !vec_any(each, &header->outline.directives,
                    each->follows_text ||
                        (each->kind != DIRECTIVE_INCLUDE && each->kind != DIRECTIVE_END_OF_FILE));
}

// These hold even for a header that the owner vouches for.
static const char *why_never_a_unit(const CheckedInclude *include)
{
    const Site *site = include->site;
    const Translation *alone = &include->unit->translation;
    if (site_is_include(site) &&
        file_directive(site->file, site->action->directive)->kind != DIRECTIVE_INCLUDE) {
        return "is named by #include_next or #import, which no import can replace";
    }
    if (alone->inclusions.items[0].closure == 0) {
        return "is already forced into every compilation by -include";
    }
    if (alone->declaration) {
        return "has a module declaration";
    }
    bool is_read_again =
        site->target != NO_INCLUSION &&
        site->target != reference_inclusion(&include->context->reference, include->header);
    return !alone->is_guarded && is_read_again ? "has no guard, and is included again here" : NULL;
}

static Hazard *describe_textual(const CheckedInclude *include, const char *why)
{
    return hazard_from(include->context->arena, RULE_TEXTUAL_HEADER, (Cause){why, include->header},
                       "{file} {name}");
}

static Hazard *describe_incurable(const CheckedInclude *include, const char *why)
{
    Hazard *hazard = describe_textual(include, why);
    hazard_set_remedy(hazard, "Keep the include.");
    hazard->is_permanent = true;
    return hazard;
}

static bool must_look_importable(const CheckedInclude *include)
{
    return !include->is_vouched && is_judged_header(include) && !include->header->outline.fault;
}

Hazard *check_extension(const CheckedInclude *include)
{
    FileKind kind = must_look_importable(include) ? include->header->kind : FILE_HEADER;
    if (file_kind_is_source(kind)) {
        return describe_incurable(include, "is a source file");
    }
    if (kind != FILE_FRAGMENT) {
        return NULL;
    }
    Hazard *hazard = describe_textual(include, "is a fragment, by its extension");
    return hazard_set_remedy(hazard,
                             "If it is a header, list it under `importable` in .humigrate.yaml.");
}

Hazard *check_textual(const CheckedInclude *include)
{
    if (must_look_importable(include) && !include->unit->translation.is_guarded &&
        !only_forwards(include->header)) {
        Hazard *hazard = describe_textual(include, "has no include guard");
        hazard_set_remedy(hazard, "Give {file} an include guard.");
        hazard->is_repairable = true;
        return hazard;
    }

    const char *never = include->header->outline.fault ? NULL : why_never_a_unit(include);
    return never ? describe_incurable(include, never) : NULL;
}

// A macro that the header lacks can make it seem so, and is looked for first.
Hazard *check_end_scope(const CheckedInclude *include)
{
    Arena *arena = include->context->arena;
    const Scope *scope = include->unit->translation.end_scope;
    return scope ? describe_incurable(include, string_format(arena, "ends inside %s",
                                                             scope_describe(arena, scope)))
                 : NULL;
}

// Headers may include each other, and their units may not import each other.
Hazard *check_cycle(const CheckedInclude *include)
{
    const Site *site = include->site;
    if (!site_is_include(site)) {
        return NULL;
    }

    vec_each (inclusion, &include->unit->translation.inclusions) {
        if (inclusion->file == site->file && !file_kind_is_source(site->file->kind)) {
            // One cycle has one cause, from whichever side it is met.
            bool is_first = strcmp(site->file->name, include->header->name) < 0;
            Cause cause = {"include cycle", is_first ? site->file : include->header};
            Hazard *hazard =
                hazard_from(include->context->arena, RULE_INCLUDE_CYCLE, cause,
                            "%s includes this header in turn, so an import would make a cycle",
                            include->header->name);
            hazard_set_remedy(hazard,
                              "Use a forward declaration, so that {file} need not include %s.",
                              is_first ? include->header->name : site->file->name);
            hazard_remark_chain(hazard, &include->unit->translation,
                                (int32_t)(inclusion - include->unit->translation.inclusions.items),
                                NULL);
            return hazard;
        }
    }
    return NULL;
}
