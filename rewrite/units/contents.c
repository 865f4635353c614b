// The fields are the number of tokens, and then three lists that each end in an empty field: the
// macros, the files, and the declarations.
#include "rewrite/units/contents.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/pointer_map.h"

#include <ctype.h>

const PrefixFile *contents_file(const Contents *contents, const File *file)
{
    return map_get(&contents->files, text_of(file->path));
}

const Declaration *passage_dynamic_variable(const Passage *passage)
{
    return vec_find(declaration, &passage->declarations,
                    declaration->is_dynamic && !declaration->is_template &&
                        !scope_is_library(declaration->space));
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
           !declaration->is_member && !declaration->owner && !declaration->is_specialization &&
           declaration->kind != DECLARES_SPECIALIZATION &&
           declaration->kind != DECLARES_DEDUCTION_GUIDE;
}

// The classes and enumerations that the project's files declare.
static PointerMap find_own_types(Arena *arena, const Translation *read)
{
    PointerMap types = pointer_map_new(arena, 0);
    vec_each (passage, &read->steps) {
        for (size_t index = 0; (*passage)->in_tree && index < (*passage)->declarations.count;
             index++) {
            const Declaration *declaration = &(*passage)->declarations.items[index];
            if (declaration->kind == DECLARES_TYPE && declaration->name) {
                pointer_map_add(&types, arena, declaration->name);
            }
        }
    }
    return types;
}

static const char *key_type_of(const Declaration *declaration, const PointerMap *own_types)
{
    if (declaration->kind != DECLARES_FUNCTION || !declaration->signature) {
        return NULL;
    }
    const TypeName *type = vec_find(each, &declaration->signature->types,
                                    pointer_map_find(own_types, each->name)->key);
    return type ? type->name->name : NULL;
}

static void add_offers(Buffer *record, const Passage *passage, size_t file,
                       const PointerMap *own_types)
{
    const Declaration *last = NULL;
    vec_each (declaration, &passage->declarations) {
        const char *key_type = key_type_of(declaration, own_types);
        bool repeats = last && last->name == declaration->name && last->kind == declaration->kind &&
                       last->space == declaration->space &&
                       last->is_generic == declaration->is_generic &&
                       last->arity.least == declaration->arity.least &&
                       last->arity.limit == declaration->arity.limit;
        if (!is_offered(declaration) || repeats) {
            continue;
        }
        last = key_type ? NULL : declaration;
        field_add(record, declaration->name->name);
        field_add(record, declaration->space ? declaration->space->name->name : NULL);
        field_add(record, key_type);
        field_add_number(record, file);
        field_add_number(record, declaration->kind);
        field_add_number(record, scope_is_library(declaration->space) ||
                                     (!passage->in_tree && !declaration->space &&
                                      is_operator_name(declaration->name)));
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
    const Declaration **variables = arena_array(arena, const Declaration *, read->steps.count);
    PointerMap own_types = find_own_types(arena, read);
    Buffer offers = {.arena = arena};
    uint64_t tokens = 0;
    for (size_t step = read->forced_steps; step < read->steps.count; step++) {
        const Passage *passage = read->steps.items[step];
        if (!pointer_map_find(&indexes, passage->file)->key) {
            pointer_map_add(&indexes, arena, passage->file)->number = (uint32_t)files.count;
            vec_push(arena, &files, passage->file);
        }
        size_t file = pointer_map_find(&indexes, passage->file)->number;
        if (!base || !contents_file(base, passage->file)) {
            tokens += passage->token_count;
            add_offers(&offers, passage, file, &own_types);
            variables[file] = variables[file] ? variables[file] : passage_dynamic_variable(passage);
        }
    }

    field_add_number(record, tokens);
    add_macros(record, read);
    for (size_t file = 0; file < files.count; file++) {
        field_add(record, files.items[file]->path);
        field_add(record, variables[file] ? variables[file]->name->name : NULL);
    }
    field_add(record, NULL);
    buffer_add(record, buffer_text(&offers));
    field_add(record, NULL);
}

Contents contents_take_fields(Text *record, Arena *arena)
{
    Contents contents = {.tokens = field_take_number(record)};
    for (const char *name = NULL; (name = field_take_optional(record));) {
        uint64_t *state = map_value(&contents.macros, arena, text_of(name), sizeof(uint64_t));
        *state = field_take_number(record);
    }

    for (const char *path = NULL; (path = field_take_optional(record));) {
        PrefixFile *file = map_value(&contents.files, arena, text_of(path), sizeof(PrefixFile));
        *file = (PrefixFile){contents.file_list.count, field_take_optional(record)};
        vec_push(arena, &contents.file_list, file);
    }

    for (const char *name = NULL;
         contents.file_list.items && (name = field_take_optional(record));) {
        Offer *offer = arena_new(arena, Offer);
        offer->space = field_take(record);
        offer->key_type = field_take_optional(record);
        offer->file = contents.file_list.items[field_take_number(record)];
        offer->kind = (DeclarationKind)field_take_number(record);
        offer->is_library = field_take_number(record);
        offer->is_generic = field_take_number(record);
        offer->arity.least = (uint8_t)field_take_number(record);
        offer->arity.limit = (uint8_t)field_take_number(record);
        offer->next = map_get(&contents.offers, text_of(name));
        map_put(&contents.offers, arena, text_of(name), offer);
    }
    return contents;
}
