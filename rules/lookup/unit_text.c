#include "rules/lookup/unit_text.h"

// A list of the referrers that have one name, in the order of the text.
typedef struct Posting Posting;

struct Posting {
    const Referrer *referrer;
    const Posting *next;
};

UnitText unit_text_of(Arena *arena, const NameTable *source, const Translation *alone)
{
    UnitText text = {arena, source, alone, alone->inclusions.items[0].closure};
    text.all_files = arena_new(arena, PointerMap);
    text.files = pointer_map_new(arena, alone->inclusions.count);
    vec_each (inclusion, &alone->inclusions) {
        pointer_map_add(&text.files, arena, inclusion->file)->number = inclusion->end_step;
    }
    return text;
}

const UnitPassageList *unit_passages(UnitText *text)
{
    if (text->passages) {
        return text->passages;
    }
    text->passages = arena_new(text->arena, UnitPassageList);
    steps_each (step, passage, text->alone) {
        if (passage->in_tree && passage->referrers.count + passage->declarations.count > 0) {
            vec_push(text->arena, text->passages,
                     (UnitPassage){passage, step, names_step_of_text(text->names, passage)});
        }
    }
    return text->passages;
}

const UnitPassage *unit_passage(UnitText *text, const Passage *passage)
{
    return vec_find(each, unit_passages(text), passage_has_same_text(each->passage, passage));
}

bool passages_are_swapped(const UnitPassage *left, const UnitPassage *right)
{
    return left && right && left->source_step != NO_STEP && right->source_step != NO_STEP &&
           left->source_step != right->source_step &&
           (left->unit_step < right->unit_step) != (left->source_step < right->source_step);
}

bool unit_text_has(const UnitText *text, const NameEntry *entry)
{
    const Passage *passage = entry->passage;
    if (passage->in_tree) {
        return pointer_map_has(&text->files, passage->file);
    }
    if (text->all_files->count == 0) {
        vec_each (step, &text->alone->steps) {
            pointer_map_add(text->all_files, text->arena, (*step)->file);
        }
    }
    return pointer_map_has(text->all_files, passage->file);
}

bool unit_text_knows(const UnitText *text, const NameEntry *entry)
{
    const Declaration *wanted = entry->declaration;
    return names_any(other, text->names, wanted->name,
                     other->declaration->space == wanted->space &&
                         other->declaration->owner == wanted->owner &&
                         other->declaration->in_unnamed_namespace == wanted->in_unnamed_namespace &&
                         unit_text_has(text, other));
}

static bool has_same_types(const Signature *left, const Signature *right)
{
    return left && right && left->parameter_count == right->parameter_count &&
           left->types.count == right->types.count &&
           !vec_any(type, &left->types,
                    type->name != right->types.items[type - left->types.items].name);
}

bool unit_redeclares(const UnitText *text, const Declaration *declaration)
{
    names_each_own (entry, text->names, declaration->name) {
        const Declaration *other = entry->declaration;
        bool defines_it = declaration->is_definition && !other->is_definition;
        if (other != declaration && other->kind == declaration->kind &&
            other->space == declaration->space &&
            (defines_it || other->shape == declaration->shape) &&
            has_same_types(other->signature, declaration->signature) &&
            unit_text_has(text, entry)) {
            return true;
        }
    }
    return false;
}

static void post(PointerMap *index, Arena *arena, const void *key, const Referrer *referrer)
{
    if (!key) {
        return;
    }
    PointerCell *cell = pointer_map_add(index, arena, key);
    const Posting *first = cell->pointer;
    if (!first || first->referrer != referrer) {
        cell->pointer = arena_copy(arena, &(Posting){referrer, first}, sizeof(Posting));
    }
}

static const PointerMap *index_of(PassageIndex *kept, const Passage *passage)
{
    Arena *arena = kept->arena;
    PointerMap *index =
        map_value(&kept->referrers, arena, POINTER_KEY(passage), sizeof(PointerMap));
    if (index->cells) {
        return index;
    }

    *index = pointer_map_new(arena, passage->referrers.count);
    for (size_t position = passage->referrers.count; position-- > 0;) {
        const Referrer *referrer = &passage->referrers.items[position];
        post(index, arena, referrer->name, referrer);
        post(index, arena, referrer->owner, referrer);
        vec_each (mention, &referrer->mentions) {
            post(index, arena, mention->name, referrer);
        }
        vec_each (operation, &referrer->operations) {
            post(index, arena, operation->name, referrer);
        }
    }
    return index;
}

NodeList nodes_about(UnitText *text, const Symbol *name)
{
    NodeList *nodes = pointer_map_find(&text->nodes, name)->pointer;
    if (nodes) {
        return *nodes;
    }

    nodes = arena_new(text->arena, NodeList);
    pointer_map_add(&text->nodes, text->arena, name)->pointer = nodes;
    vec_each (each, unit_passages(text)) {
        each->index = each->index ? each->index : index_of(text->names->index, each->passage);
        for (const Posting *posting = pointer_map_find(each->index, name)->pointer; posting;
             posting = posting->next) {
            vec_push(text->arena, nodes, (ReferrerNode){posting->referrer, each->passage});
        }
    }
    return *nodes;
}

NodeList nodes_about_any(UnitText *text, const NameSet *names)
{
    NodeList nodes = {0};
    vec_each (name, &names->list) {
        NodeList more = nodes_about(text, *name);
        vec_append(text->arena, &nodes, &more);
    }
    return nodes;
}

NodeList nodes_in_files(UnitText *text, const PointerMap *files)
{
    NodeList nodes = {0};
    vec_each (each, unit_passages(text)) {
        if (!files || pointer_map_has(files, each->passage->file)) {
            vec_append_each(text->arena, &nodes, referrer, &each->passage->referrers,
                            (ReferrerNode){referrer, each->passage});
        }
    }
    return nodes;
}

const NameSet *foreign_names(UnitText *text)
{
    if (text->foreign_names.arena) {
        return &text->foreign_names;
    }
    NodeList nodes = nodes_in_files(text, NULL);
    NameSet declared = {text->arena};
    text->foreign_names.arena = text->arena;
    vec_each (node, &nodes) {
        name_set_add(&declared, node->referrer->name);
    }
    vec_each (node, &nodes) {
        vec_each (mention, &node->referrer->mentions) {
            if (!name_set_has(&declared, mention->name)) {
                name_set_add(&text->foreign_names, mention->name);
            }
        }
    }
    return &text->foreign_names;
}
