#include "rules/lookup/unit_text.h"

// A list of the referrers that have one key, from the first.
typedef struct Posting Posting;

struct Posting {
    const Referrer *referrer;
    const Posting *next;
};

UnitText unit_text_of(Arena *arena, ReferrerIndexes *indexes, const NameTable *source,
                      const Translation *alone)
{
    UnitText text = {arena,
                     indexes,
                     source,
                     alone,
                     pointer_map_new(arena, alone->inclusions.count),
                     arena_new(arena, PointerMap),
                     .nodes = pointer_map_new(arena, 0)};
    vec_each (inclusion, &alone->inclusions) {
        pointer_map_add(&text.files, arena, inclusion->file)->number = inclusion->end_step;
    }
    return text;
}

static void load_pieces(UnitText *text)
{
    for (uint32_t step = 0; step < text->alone->steps.count; step++) {
        const Passage *passage = text->alone->steps.items[step];
        if (passage->in_tree && passage->referrers.count + passage->declarations.count > 0) {
            vec_push(text->arena, &text->pieces,
                     (UnitPiece){passage, step, names_step_of_text(text->names, passage)});
        }
    }
    vec_push(text->arena, &text->pieces, (UnitPiece){NULL, NO_STEP, NO_STEP});
}

const UnitPiece *unit_text_piece(UnitText *text, const Passage *passage)
{
    if (text->pieces.count == 0) {
        load_pieces(text);
    }
    const UnitPiece *piece = passage ? text->pieces.items : &vec_last(&text->pieces);
    while (passage && piece->passage && !passage_has_same_text(piece->passage, passage)) {
        piece++;
    }
    return piece;
}

bool unit_text_has(const UnitText *text, const NameEntry *entry)
{
    const Passage *passage = entry->passage;
    if (passage->in_tree) {
        return pointer_map_has(&text->files, passage->file);
    }
    if (!text->all_files->cells) {
        *text->all_files = pointer_map_new(text->arena, text->alone->files.count);
        vec_each (step, &text->alone->steps) {
            pointer_map_add(text->all_files, text->arena, (*step)->file);
        }
    }
    return pointer_map_has(text->all_files, passage->file);
}

bool unit_text_knows(const UnitText *text, const NameEntry *entry)
{
    const Declaration *wanted = entry->declaration;
    names_each (other, text->names, wanted->name) {
        const Declaration *declaration = other->declaration;
        if (declaration->space == wanted->space && declaration->owner == wanted->owner &&
            declaration->in_unnamed_namespace == wanted->in_unnamed_namespace &&
            unit_text_has(text, other)) {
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

static const PointerMap *index_of(ReferrerIndexes *indexes, const Passage *passage)
{
    Arena *arena = indexes->arena;
    PointerMap *index =
        map_value(&indexes->by_passage, arena, POINTER_KEY(passage), sizeof(PointerMap));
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

static void add_nodes(NodeList *nodes, UnitText *text, const void *key)
{
    const UnitPiece *end = unit_text_piece(text, NULL);
    for (UnitPiece *piece = text->pieces.items; piece < end; piece++) {
        piece->index = piece->index ? piece->index : index_of(text->indexes, piece->passage);
        for (const Posting *posting = pointer_map_find(piece->index, key)->pointer; posting;
             posting = posting->next) {
            vec_push(text->arena, nodes, (Node){posting->referrer, piece});
        }
    }
}

NodeList nodes_about(UnitText *text, const Symbol *name)
{
    NodeList *nodes = pointer_map_find(&text->nodes, name)->pointer;
    if (!nodes) {
        nodes = arena_new(text->arena, NodeList);
        add_nodes(nodes, text, name);
        pointer_map_add(&text->nodes, text->arena, name)->pointer = nodes;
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

static NodeList all_nodes(UnitText *text)
{
    NodeList nodes = {0};
    const UnitPiece *end = unit_text_piece(text, NULL);
    for (const UnitPiece *piece = text->pieces.items; piece < end; piece++) {
        vec_each (referrer, &piece->passage->referrers) {
            vec_push(text->arena, &nodes, (Node){referrer, piece});
        }
    }
    return nodes;
}

const NameSet *foreign_names(UnitText *text)
{
    if (text->foreign_names.arena) {
        return &text->foreign_names;
    }
    NodeList nodes = all_nodes(text);
    NameSet declared = name_set_new(text->arena);
    text->foreign_names = name_set_new(text->arena);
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
