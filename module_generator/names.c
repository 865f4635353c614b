// Decides the fate of each name that the headers declare.
#include "module_generator/steps.h"

#include <string.h>

const char *entity_key(Arena *arena, const Entity *entity)
{
    return string_format(arena, "%s %s%s", entity->space->path,
                         entity->kind == ENTITY_USING_DIRECTIVE ? " " : "", entity->name);
}

static bool is_hidden(const Draft *draft, const Entity *entity, const char *qualified)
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

// Argument-dependent lookup finds only what is exported, even from the library's own templates.
// Without the function it fails, or silently takes another.
static bool is_found_by_argument(const Entity *entity)
{
    bool is_operator =
        string_starts_with(entity->name, "operator") && !string_is_alphanumeric(entity->name, "_");
    return is_operator ||
           (entity->kind == ENTITY_FUNCTION && entity->name[0] != '_' &&
            (entity->takes_own_type || string_is_one_of(entity->name, "begin end get swap")) &&
            !entity->is_internal && !entity->exposed);
}

static void note_obstacle(PublicName *name, Arena *arena, const Entity *entity)
{
    const char *obstacle = "it is static";
    const char *remedy = "Make it `inline` in place of `static`.";
    if (entity->in_unnamed_namespace) {
        obstacle = "it is in an unnamed namespace";
        remedy = "Take it out of that namespace, and make it `inline` unless it is a type.";
    } else if (entity->is_internal && entity->kind == ENTITY_CONSTANT) {
        obstacle = "a constant that is not `inline` has internal linkage";
        remedy = "Declare it `inline`, and without `static`.";
    } else if (!entity->is_internal) {
        obstacle = string_format(arena, "it uses %s, which has internal linkage", entity->exposed);
        remedy =
            string_format(arena, "Declare %s `inline`, and without `static`.", entity->exposed);
    }
    name->entity = entity;
    name->obstacle = obstacle;
    name->remedy = remedy;
}

// What all the entities of one name add up to.
typedef struct {
    PublicName name;
    bool is_public;
    bool is_blocked;
} Tally;

static void add_to_tally(Tally *tally, const Draft *draft, const Entity *entity)
{
    PublicName *name = &tally->name;
    if (!name->entity) {
        name->entity = entity;
        name->qualified = string_format(
            draft->arena, "%s%s%s", entity->space->plain,
            entity->kind == ENTITY_USING_DIRECTIVE ? "using namespace " : "", entity->name);
    }
    bool hides = is_hidden(draft, entity, name->qualified);
    tally->is_public |= !hides || is_found_by_argument(entity);
    name->is_precaution = hides && string_is_alphanumeric(entity->name, "_");

    // A class is too much to lose for one member, and Clang takes it.
    bool is_internal = entity->is_internal || entity->in_unnamed_namespace;
    if (!tally->is_blocked && (is_internal || entity->exposed)) {
        note_obstacle(name, draft->arena, entity);
        tally->is_blocked = is_internal || entity->kind != ENTITY_CLASS;
    }
}

static int compare_names(const void *left_item, const void *right_item)
{
    const Entity *left = ((const PublicName *)left_item)->entity;
    const Entity *right = ((const PublicName *)right_item)->entity;
    int order = strcmp(left->space->path, right->space->path);
    order = order != 0 ? order
                       : ORDER_OF(left->kind == ENTITY_USING_DIRECTIVE,
                                  right->kind == ENTITY_USING_DIRECTIVE);
    return order != 0 ? order : strcmp(left->name, right->name);
}

static PublicName finish(const Draft *draft, const Tally *tally)
{
    PublicName name = tally->name;
    name.fate = tally->is_blocked ? FATE_NOT_EXPORTABLE : FATE_EXPORTED;
    name.fate = tally->is_public ? name.fate : FATE_HIDDEN;
    bool is_everywhere = name.builds + 1 == UINT64_C(1) << draft->builds.count;
    if (!is_everywhere &&
        (name.fate == FATE_EXPORTED || name.entity->kind == ENTITY_SPECIALIZATION)) {
        name.condition = find_condition(draft, &name);
        if (!name.condition) {
            name.fate = FATE_NOT_EXPORTABLE;
            name.obstacle =
                "only some builds have it, and no macro tells them apart after the headers";
            name.remedy = "Leave the macro that decides it defined.";
        }
    }
    File *file = file_load(draft->worker, file_find(draft->worker, name.entity->path));
    name.place = place_of(draft->worker, file, name.entity->offset);
    return name;
}

static PublicNameList gather(const Draft *draft, bool takes_specializations)
{
    Map by_key = {0};
    VEC(Tally *) tallies = {0};
    vec_each (build, &draft->builds) {
        vec_each (entity, &build->entities) {
            if ((entity->kind == ENTITY_SPECIALIZATION) != takes_specializations) {
                continue;
            }
            Tally *tally = map_value(&by_key, draft->arena,
                                     text_of(entity_key(draft->arena, entity)), sizeof(Tally));
            if (!tally->name.entity) {
                vec_push(draft->arena, &tallies, tally);
            }
            add_to_tally(tally, draft, entity);
            tally->is_public |= takes_specializations;
            tally->name.builds |= UINT64_C(1) << (build - draft->builds.items);
        }
    }

    PublicNameList names = {0};
    vec_each (tally, &tallies) {
        vec_push(draft->arena, &names, finish(draft, *tally));
    }
    vec_sort(&names, compare_names);
    return names;
}

static bool is_of_outside_template(const GeneratedModule *generated,
                                   const PublicName *specialization)
{
    return !specialization->entity->is_internal && !specialization->entity->in_unnamed_namespace &&
           !vec_any(name, &generated->names,
                    string_equal(name->qualified, specialization->qualified));
}

void gather_names(Draft *draft)
{
    GeneratedModule *generated = draft->generated;
    generated->names = gather(draft, false);
    generated->specialized = gather(draft, true);

    // Those of the headers' own templates come along with the code that uses them.
    vec_keep(template, &generated->specialized, is_of_outside_template(generated, template));
}
