// The fields are the number of tokens, and then four lists that each end in an empty field: the
// macros, the files, the outcomes and the declarations.
#include "rewrite/units/contents.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/pointer_map.h"

#include <ctype.h>

const PrefixFile *contents_file(const Contents *contents, const File *file)
{
    return map_get(&contents->files, text_of(file->path));
}

const uint32_t *contents_first_steps(const Contents *contents, const Translation *translation,
                                     Arena *arena)
{
    uint32_t *first_steps = arena_array(arena, uint32_t, contents->file_list.count);
    for (size_t file = 0; file < contents->file_list.count; file++) {
        first_steps[file] = NO_STEP;
    }
    for (uint32_t step = translation->steps.count; step-- > 0;) {
        const PrefixFile *file = contents_file(contents, translation->steps.items[step]->file);
        if (file) {
            first_steps[file->index] = step;
        }
    }
    return first_steps;
}

static uint64_t outcome_key(const Passage *passage)
{
    return hash_combine(text_hash(text_of(passage->file->path)), passage->outcome) | 1;
}

bool contents_have_outcome(const Contents *contents, const Passage *passage)
{
    uint64_t key = outcome_key(passage);
    return map_get(&contents->outcomes, KEY_OF(key)) != NULL;
}

bool variable_may_run_code(const Declaration *variable, const Passage *passage)
{
    return variable->is_dynamic && !variable->is_template && !scope_is_library(variable->space) &&
           (passage->in_tree || !variable->is_computed);
}

// `mergeable` has the names that some earlier declaration has made inline or static, and gains the
// passage's.
static const Declaration *find_strong_definition(const Passage *passage, PointerMap *mergeable,
                                                 Arena *arena)
{
    const Declaration *found = NULL;
    vec_each (each, &passage->declarations) {
        if (!each->name || (each->kind != DECLARES_FUNCTION && each->kind != DECLARES_VARIABLE)) {
            continue;
        }
        if (each->is_inline || each->is_static) {
            if (!each->is_definition) {
                pointer_map_add(mergeable, arena, each->name);
            }
        } else if (!found && each->is_definition &&
                   !(each->is_const && !each->is_extern && !each->owner) &&
                   !pointer_map_find(mergeable, each->name)->key) {
            found = each;
        }
    }
    return found;
}

static const char *describe_effect(const Passage *passage, PointerMap *mergeable, Arena *arena)
{
    const Declaration *variable =
        vec_find(each, &passage->declarations, variable_may_run_code(each, passage));
    const Declaration *strong =
        file_is_user_code(passage->file) ? find_strong_definition(passage, mergeable, arena) : NULL;
    if (variable) {
        return string_format(arena, "the initialization of %s", variable->name->name);
    }
    return strong ? string_format(arena, "the definition of %s", strong->name->name) : NULL;
}

static void add_macros(Buffer *record, const Translation *read)
{
    PointerMap seen = pointer_map_new(record->arena, 0);
    for (size_t step = read->steps.count; step-- > read->forced_steps;) {
        const MacroList *writes = &read->steps.items[step]->writes;
        for (size_t index = writes->count; index-- > 0;) {
            const Macro *macro = writes->items[index];
            if (macro->kind != MACRO_PUSHED && !pointer_map_find(&seen, macro->name)->key) {
                pointer_map_add(&seen, record->arena, macro->name);
                field_add(record, macro->name->name);
                field_add_number(record, macro_state(macro));
                field_add_number(record, macro->file && macro->file->is_third_party);
            }
        }
    }
    field_add(record, NULL);
}

// No project can name what is reserved ([lex.name]).
static bool is_offered(const Declaration *declaration)
{
    const char *name = declaration->name ? declaration->name->name : "__";
    return !(name[0] == '_' && (name[1] == '_' || isupper((unsigned char)name[1]))) &&
           declaration_is_free(declaration) && !declaration_refines_template(declaration);
}

// The classes and enumerations that are not the library's: each name with the file that defines
// it, or AMBIGUOUS, and each name and namespace with that file.
static const char AMBIGUOUS[] = "";

static Map find_own_types(Arena *arena, const Translation *read)
{
    Map types = {0};
    vec_each (step, &read->steps) {
        const File *file = (*step)->file;
        for (size_t index = 0; file_is_user_code(file) && index < (*step)->declarations.count;
             index++) {
            const Declaration *type = &(*step)->declarations.items[index];
            if (type->kind == DECLARES_TYPE && type->name) {
                const void *place[] = {type->name, type->space};
                const char *other = map_get(&types, POINTER_KEY(type->name));
                map_put(&types, arena, POINTER_KEY(type->name),
                        (void *)(other && other != file->path ? AMBIGUOUS : file->path));
                other = map_get(&types, KEY_OF(place));
                map_put(&types, arena, KEY_OF(place),
                        (void *)(other && other != file->path ? AMBIGUOUS : file->path));
            }
        }
    }
    return types;
}

static PointerMap find_library_functions(Arena *arena, const Translation *read)
{
    PointerMap names = pointer_map_new(arena, 0);
    vec_each (step, &read->steps) {
        vec_each (each, &(*step)->declarations) {
            if (each->kind == DECLARES_FUNCTION && each->name && declaration_is_free(each) &&
                scope_is_library(each->space)) {
                pointer_map_add(&names, arena, each->name);
            }
        }
    }
    return names;
}

// What the offers of a prefix are judged by.
typedef struct {
    Map own_types;
    PointerMap library_functions;
    Map opened; // the namespaces so far
} Catalog;

// <stdlib.h> says `using std::atoi`, which is C's own again. With `abs` it brings overloads.
static bool restates_c(const Declaration *declaration, const File *file, const Catalog *catalog)
{
    return declaration->kind == DECLARES_ALIAS && declaration->type == declaration->name &&
           !declaration->space && !file_is_user_code(file) &&
           !pointer_map_find(&catalog->library_functions, declaration->name)->key;
}

static const char *spell_space(Arena *arena, const Scope *space)
{
    if (!space || !space->parent) {
        return space ? space->name->name : NULL;
    }
    return string_format(arena, "%s::%s", spell_space(arena, space->parent), space->name->name);
}

static bool defines_type(const Passage *passage, const TypeName *type)
{
    return vec_any(each, &passage->declarations,
                   (each->name == type->name && each->kind == DECLARES_TYPE) ||
                       (type->qualifier && each->name == type->qualifier &&
                        (each->kind == DECLARES_TYPE || each->kind == DECLARES_ALIAS)));
}

// The classes of the prefix that a function takes.
typedef struct {
    const char *type;
    const char *file;
    const char *pointee;
} Keys;

static Keys keys_of(const Declaration *declaration, const File *file, const Map *own_types)
{
    Keys keys = {0};
    if (declaration->kind != DECLARES_FUNCTION || !declaration->signature) {
        return keys;
    }

    // In `stream << thing`, the thing is the rarer.
    vec_each (type, &declaration->signature->types) {
        const void *place[] = {type->name, declaration->space};
        const char *home = type->qualifier ? NULL : map_get(own_types, KEY_OF(place));
        home = home ? home : map_get(own_types, POINTER_KEY(type->name));
        if (home && file->is_third_party && type->is_pointed_to) {
            keys.pointee = type->name->name;
        } else if (home) {
            keys.type = type->name->name;
            keys.file = file->is_third_party ? home : NULL;
        }
    }
    return keys;
}

// A source that has not read a third party's header has no object of a type that it defines, and so
// cannot call an operator that takes one. Its generic operators are trusted, as the library's are.
static bool is_out_of_reach(const Declaration *declaration, const PassageList *header, Keys keys)
{
    return declaration->kind == DECLARES_FUNCTION && is_operator_name(declaration->name) &&
           (!(keys.type || keys.pointee) ||
            vec_any(type, &declaration->signature->types,
                    !type->is_pointed_to && vec_any(each, header, defines_type(*each, type))));
}

// `header` has the passages of its file, up to the last one, whose declarations are added.
static void add_offers(Buffer *record, const PassageList *header, size_t file, Catalog *catalog)
{
    const Passage *passage = vec_last(header);
    const Declaration *last = NULL;
    vec_each (declaration, &passage->declarations) {
        // Whoever has read the first opening of a namespace has the namespace.
        const void *place[] = {declaration->name, declaration->space};
        if (declaration->kind == DECLARES_NAMESPACE &&
            !map_add(&catalog->opened, record->arena, KEY_OF(place))) {
            continue;
        }
        Keys keys = keys_of(declaration, passage->file, &catalog->own_types);
        bool repeats = last && last->name == declaration->name && last->kind == declaration->kind &&
                       last->space == declaration->space &&
                       last->is_generic == declaration->is_generic &&
                       last->arity.least == declaration->arity.least &&
                       last->arity.limit == declaration->arity.limit;
        if (!is_offered(declaration) || repeats ||
            restates_c(declaration, passage->file, catalog) ||
            (passage->file->is_third_party && is_out_of_reach(declaration, header, keys))) {
            continue;
        }
        last = keys.type || keys.pointee ? NULL : declaration;
        field_add(record, declaration->name->name);
        field_add(record, spell_space(record->arena, declaration->space));
        field_add(record, keys.type);
        field_add(record, keys.file);
        field_add(record, keys.pointee);
        field_add_number(record, file);
        field_add_number(record, declaration->kind);
        field_add_number(record, scope_is_library(declaration->space) ||
                                     (!file_is_user_code(passage->file) && !declaration->space &&
                                      is_operator_name(declaration->name)));
        field_add_number(record, passage->file->is_third_party);
        field_add_number(record, declaration->is_generic);
        field_add_number(record, declaration->arity.least);
        field_add_number(record, declaration->arity.limit);
    }
}

void contents_add_fields(Buffer *record, const Translation *read, const Contents *base)
{
    Arena *arena = record->arena;
    PointerMap indexes = pointer_map_new(arena, read->files.count);
    FileList files = {0};
    const char **effects = arena_array(arena, const char *, read->steps.count);
    PointerMap mergeable = pointer_map_new(arena, 0);
    Catalog catalog = {find_own_types(arena, read), find_library_functions(arena, read)};
    PassageList *passages = arena_array(arena, PassageList, read->steps.count);
    Buffer outcomes = {.arena = arena};
    Buffer offers = {.arena = arena};
    uint64_t tokens = 0;
    for (size_t step = read->forced_steps; step < read->steps.count; step++) {
        const Passage *passage = read->steps.items[step];
        if (!pointer_map_find(&indexes, passage->file)->key) {
            pointer_map_add(&indexes, arena, passage->file)->number = files.count;
            vec_push(arena, &files, passage->file);
        }
        size_t file = pointer_map_find(&indexes, passage->file)->number;
        if (!base || !contents_file(base, passage->file)) {
            tokens += passage->token_count;
            vec_push(arena, &passages[file], passage);
            add_offers(&offers, &passages[file], file, &catalog);
            const char *effect = describe_effect(passage, &mergeable, arena);
            effects[file] = effects[file] ? effects[file] : effect;
        }
        if (passage->has_text && file_has_outcomes(passage->file)) {
            field_add_number(&outcomes, outcome_key(passage));
        }
    }

    field_add_number(record, tokens);
    add_macros(record, read);
    for (size_t file = 0; file < files.count; file++) {
        field_add(record, files.items[file]->path);
        field_add(record, effects[file]);
    }
    field_add(record, NULL);
    buffer_add(record, buffer_text(&outcomes));
    field_add(record, NULL);
    buffer_add(record, buffer_text(&offers));
    field_add(record, NULL);
}

Contents contents_take_fields(Text *record, Arena *arena)
{
    Contents contents = {.tokens = field_take_number(record)};
    for (const char *name = NULL; (name = field_take_optional(record));) {
        PrefixMacro *macro = map_value(&contents.macros, arena, text_of(name), sizeof(PrefixMacro));
        macro->state = field_take_number(record);
        macro->is_third_partys = field_take_number(record);
    }

    for (const char *path = NULL; (path = field_take_optional(record));) {
        PrefixFile *file = map_value(&contents.files, arena, text_of(path), sizeof(PrefixFile));
        *file = (PrefixFile){contents.file_list.count, path, field_take_optional(record)};
        vec_push(arena, &contents.file_list, file);
    }

    for (uint64_t key = 0; (key = field_take_number(record)) != 0;) {
        map_add(&contents.outcomes, arena, KEY_OF(key));
    }

    for (const char *name = NULL;
         contents.file_list.items && (name = field_take_optional(record));) {
        Offer *offer = arena_new(arena, Offer);
        offer->space = field_take(record);
        offer->key_type = field_take_optional(record);
        offer->key_file = field_take_optional(record);
        offer->pointee = field_take_optional(record);
        offer->file = contents.file_list.items[field_take_number(record)];
        offer->kind = (DeclarationKind)field_take_number(record);
        offer->is_library = field_take_number(record);
        offer->is_third_party = field_take_number(record);
        offer->is_generic = field_take_number(record);
        offer->arity.least = (uint8_t)field_take_number(record);
        offer->arity.limit = (uint8_t)field_take_number(record);
        offer->next = map_get(&contents.offers, text_of(name));
        map_put(&contents.offers, arena, text_of(name), offer);
    }
    return contents;
}
