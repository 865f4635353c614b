// textual-header and include-cycle: files that cannot be header units.
#include "rules/include_checks/checks.h"

// A third party's header that has only includes, as Qt's <QString>, needs no guard of its own.
static bool only_forwards(const File *header)
{
    return header->is_third_party &&
           !vec_any(each, &header->outline.directives,
                    each->follows_text ||
                        (each->kind != DIRECTIVE_INCLUDE && each->kind != DIRECTIVE_END_OF_FILE));
}

// These reasons hold even for a header that the configuration vouches for.
static const char *why_never_a_unit(const CheckedInclude *include)
{
    const Site *site = include->site;
    if (!include->is_import &&
        file_directive(site->file, site->action->directive)->kind != DIRECTIVE_INCLUDE) {
        return "is named by #include_next or #import, which no import can replace";
    }
    if (include->alone->inclusions.items[0].closure == 0) {
        return "is already forced into every compilation by -include";
    }
    if (include->alone->declaration) {
        return "has a module declaration";
    }
    bool is_read_again =
        site->target != NO_INCLUSION &&
        site->target != reference_inclusion(&include->context->reference, include->header);
    return !include->alone->is_guarded && is_read_again ? "has no guard, and is included again here"
                                                        : NULL;
}

static Hazard *describe_textual(const CheckedInclude *include, const char *why)
{
    return hazard_from(include->arena, RULE_TEXTUAL_HEADER, (Cause){why, include->header},
                       "{file} {name}");
}

static Hazard *describe_incurable(const CheckedInclude *include, const char *why)
{
    Hazard *hazard = describe_textual(include, why);
    hazard->is_permanent = true;
    return hazard_set_remedy(hazard, "Keep the include.");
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
    if (must_look_importable(include) && !include->alone->is_guarded &&
        !only_forwards(include->header)) {
        Hazard *hazard = describe_textual(include, "has no include guard");
        hazard->is_repairable = true;
        return hazard_set_remedy(hazard, "Give {file} an include guard.");
    }

    const char *never = include->header->outline.fault ? NULL : why_never_a_unit(include);
    return never ? describe_incurable(include, never) : NULL;
}

// A macro that the header lacks can leave a scope open too, so check_inherited runs first.
Hazard *check_end_scope(const CheckedInclude *include)
{
    if (!include->alone->end_scope) {
        return NULL;
    }
    const char *scope = scope_describe(include->arena, include->alone->end_scope);
    return describe_incurable(include, string_format(include->arena, "ends inside %s", scope));
}

// Headers may include each other, but their units may not import each other.
Hazard *check_cycle(const CheckedInclude *include)
{
    File *includer = include->site->file;
    File *header = include->header;
    const Translation *alone = include->alone;
    if (include->is_import || file_kind_is_source(includer->kind)) {
        return NULL;
    }
    const Inclusion *inclusion = vec_find(each, &alone->inclusions, each->file == includer);
    if (!inclusion) {
        return NULL;
    }

    // One cycle has one cause, from whichever side it is found.
    bool is_first = strcmp(includer->name, header->name) < 0;
    Cause cause = {"include cycle", is_first ? includer : header};
    Hazard *hazard = hazard_from(include->arena, RULE_INCLUDE_CYCLE, cause,
                                 "%s includes this header in turn, so an import would make a cycle",
                                 header->name);
    hazard_remark_chain(hazard, alone, (int32_t)(inclusion - alone->inclusions.items), NULL);
    return hazard_set_remedy(hazard,
                             "Use a forward declaration, so that {file} need not include %s.",
                             is_first ? header->name : includer->name);
}
