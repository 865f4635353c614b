// Decides the fate of each name that the headers declare.
#include "module_generator/draft.h"

static void note_macro(ModuleDraft *draft, const Macro *macro)
{
    for (uint32_t index = 0; macro_is_defined(macro) && index < macro->body_count; index++) {
        const Token *token = &macro->body[index];
        map_add(&draft->needed, draft->arena, token_text(token));
        if (index > 0 && token_is(token, PUNCT_PASTE) && token[-1].kind == TOKEN_IDENTIFIER) {
            vec_push(draft->arena, &draft->stems, token[-1].symbol->name);
        }
    }
}

// An importer gets to hidden names through the macros that last, and through using-directives.
static void note_needed(ModuleDraft *draft, const HeaderBuild *build)
{
    const Translation *read = build->translation;
    vec_each (file, &read->files) {
        vec_each (line, &(*file)->outline.directives) {
            if (line->kind == DIRECTIVE_DEFINE && pointer_map_has(&build->own, *file)) {
                note_macro(draft, translation_last_write(read, directive_macro(line), NO_STEP));
            }
        }
    }
    vec_each (entity, &build->entities) {
        if (entity->kind == ENTITY_USING_DIRECTIVE) {
            map_add(&draft->needed, draft->arena,
                    text_of(string_format(draft->arena, "%s::", entity->target)));
        }
    }
}

static bool is_hidden(const ModuleDraft *draft, const Entity *entity, const char *qualified)
{
    const PatternList *patterns = &draft->spec->hide;
    if (patterns->count > 0) {
        return patterns_match(patterns, qualified) ||
               patterns_match(patterns, string_format(draft->arena, "::%s", qualified));
    }
    for (const Namespace *space = entity->space; space->parent; space = space->parent) {
        if (!space->is_inline &&
            (space->name[0] == '_' || string_is_one_of(space->name, "detail internal impl"))) {
            return true;
        }
    }
    return entity->name[0] == '_';
}

// Lookup finds only what is exported, even by argument from the library's own templates. Without
// the function it fails, or silently takes another.
static bool is_needed(const ModuleDraft *draft, const Entity *entity)
{
    bool is_operator =
        string_starts_with(entity->name, "operator") && !string_is_alphanumeric(entity->name, "_");
    bool is_candidate = entity->takes_own_type ||
                        string_is_one_of(entity->name, "begin end get swap") ||
                        map_get(&draft->needed, text_of(entity->space->path));
    return is_operator || (entity->kind == ENTITY_FUNCTION && is_candidate) ||
           map_get(&draft->needed, text_of(entity->name)) ||
           vec_any(stem, &draft->stems, string_starts_with(entity->name, *stem));
}

static void note_obstacle(PublicName *name, Arena *arena, const Entity *entity)
{
    name->entity = entity;
    name->obstacle = "it is static";
    name->remedy = "Make it `inline` in place of `static`.";
    if (entity->in_unnamed_namespace) {
        name->obstacle = "it is in an unnamed namespace";
        name->remedy = "Take it out of that namespace, and make it `inline` unless it is a type.";
    } else if (entity->is_internal && entity->kind == ENTITY_CONSTANT) {
        name->obstacle = "a constant that is not `inline` has internal linkage";
        name->remedy = "Declare it `inline`, and without `static`.";
    } else if (!entity->is_internal) {
        name->obstacle =
            string_format(arena, "it uses %s, which has internal linkage", entity->exposed);
        name->remedy =
            string_format(arena, "Declare %s `inline`, and without `static`.", entity->exposed);
    }
}

static void add_entity(PublicName *name, const ModuleDraft *draft, const Entity *entity)
{
    bool hides = is_hidden(draft, entity, name->qualified);
    name->is_wanted |= !hides || is_needed(draft, entity) || entity->kind == ENTITY_SPECIALIZATION;
    name->is_precaution =
        hides && entity->kind != ENTITY_SPECIALIZATION && string_is_alphanumeric(entity->name, "_");

    // A class is too much to lose for one member that uses something internal, and Clang takes it.
    bool is_internal = entity->is_internal || entity->in_unnamed_namespace;
    if (name->fate == FATE_EXPORTED && (is_internal || entity->exposed)) {
        note_obstacle(name, draft->arena, entity);
        name->fate =
            is_internal || entity->kind != ENTITY_CLASS ? FATE_NOT_EXPORTABLE : FATE_EXPORTED;
    }
}

// The first format has fewer of the names that are only there to keep the headers' meaning.
static bool is_in_format(const ModuleDraft *draft, const PublicName *name)
{
    const File *old = draft->generated->old_format;
    const Entity *entity = name->entity;
    const char *start = entity->space->parent ? " " : "export";
    const char *line = string_format(draft->arena, "%s using ::%s%s;",
                                     entity->kind == ENTITY_SPECIALIZATION ? "{" : start,
                                     entity->space->path, entity->name);
    return !old || !(name->is_precaution || entity->is_implied) ||
           text_contains(old->decoded, line);
}

static void finish(PublicName *name, const ModuleDraft *draft)
{
    name->fate = name->is_wanted && is_in_format(draft, name) ? name->fate : FATE_HIDDEN;
    bool is_everywhere = name->builds + 1 == UINT64_C(1) << draft->builds.count;
    if (!is_everywhere &&
        (name->fate == FATE_EXPORTED || name->entity->kind == ENTITY_SPECIALIZATION)) {
        name->condition = find_condition(draft, name);
        if (!name->condition) {
            name->fate = FATE_NOT_EXPORTABLE;
            name->obstacle =
                "only some builds have it, and no macro tells them apart after the headers";
            name->remedy = "Leave the macro that decides it defined.";
        }
    }
    File *file = file_load_named(draft->worker, name->entity->path);
    name->place = place_of(draft->worker, file, name->entity->offset);
}

static PublicNameList gather(const ModuleDraft *draft, bool takes_specializations)
{
    Arena *arena = draft->arena;
    VEC(PublicName *) found = {0};
    Map by_key = {0};
    vec_each (build, &draft->builds) {
        vec_each (entity, &build->entities) {
            if ((entity->kind == ENTITY_SPECIALIZATION) != takes_specializations) {
                continue;
            }

            // A namespace's using-directives come after its names.
            bool is_directive = entity->kind == ENTITY_USING_DIRECTIVE;
            const char *key =
                string_format(arena, "%s %d%s", entity->space->path, is_directive, entity->name);
            PublicName *name = map_value(&by_key, arena, text_of(key), sizeof(PublicName));
            if (!name->key) {
                const char *qualified =
                    string_format(arena, "%s%s%s", entity->space->plain,
                                  is_directive ? "using namespace " : "", entity->name);
                *name = (PublicName){key, qualified, entity, .fate = FATE_EXPORTED};
                vec_push(arena, &found, name);
            }
            name->builds |= build->bit;
            add_entity(name, draft, entity);
        }
    }

    PublicNameList names = {0};
    vec_each (name, &found) {
        finish(*name, draft);
        vec_push(arena, &names, **name);
    }
    vec_sort(&names, string_compare);
    return names;
}

void gather_names(ModuleDraft *draft)
{
    GeneratedModule *generated = draft->generated;
    vec_each (build, &draft->builds) {
        note_needed(draft, build);
    }
    generated->names = gather(draft, false);
    generated->specialized = gather(draft, true);

    // Specializations of the headers' own templates come along with the code that uses them.
    vec_keep(
        each, &generated->specialized,
        !each->entity->is_internal && !each->entity->in_unnamed_namespace &&
            !vec_any(name, &generated->names,
                     !name->entity->is_implied && string_equal(name->qualified, each->qualified)));
}
