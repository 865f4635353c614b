#include "rules/dependency/unit_text.h"

// What the declarations of one name say of its type. The highest counts.
enum { TYPE_UNDECLARED, TYPE_BUILTIN, TYPE_NAMED, TYPE_ANY };

UnitText unit_text_of(Arena *arena, const Names *source, const Translation *alone)
{
    UnitText text = {arena, source, alone, pointer_map_new(arena, alone->entries.count)};
    vec_each (entry, &alone->entries) {
        pointer_map_add(&text.files, arena, entry->file);
    }
    return text;
}

static void note_type(UnitText *text, const Referrer *referrer)
{
    uint32_t type = TYPE_BUILTIN;
    if (referrer->is_template || referrer->is_deduced) {
        type = TYPE_ANY;
    } else if (referrer->type || referrer->kind == REFERRER_CLASS ||
               (referrer->kind == REFERRER_ALIAS && referrer->mentions.count > 0)) {
        type = TYPE_NAMED;
    }
    PointerCell *cell = pointer_map_add(&text->types, text->arena, referrer->name);
    cell->number = type > cell->number ? type : cell->number;
}

static void load_pieces(UnitText *text)
{
    uint32_t latest = 0;
    for (uint32_t step = 0; step < text->alone->steps.count; step++) {
        const Passage *passage = text->alone->steps.items[step];
        if (!passage->in_tree || !passage->has_text) {
            continue;
        }
        uint32_t source_step = names_step_of_text(text->names, passage);
        vec_push(text->arena, &text->pieces, (Piece){passage, step, source_step, latest});
        if (source_step != UINT32_MAX && source_step > latest) {
            latest = source_step;
        }
    }
    vec_push(text->arena, &text->pieces, (Piece){NULL, UINT32_MAX, UINT32_MAX, latest});
}

const Piece *unit_text_piece(UnitText *text, const Passage *passage)
{
    if (text->pieces.count == 0) {
        load_pieces(text);
    }
    const Piece *piece = passage ? text->pieces.items : &vec_last(&text->pieces);
    while (piece->passage && !passage_has_same_text(piece->passage, passage)) {
        piece++;
    }
    return piece;
}

void unit_text_load(UnitText *text)
{
    if (text->has_nodes) {
        return;
    }

    text->has_nodes = true;
    text->typed = pointer_map_new(text->arena, 0);
    const Piece *end = unit_text_piece(text, NULL);
    size_t count = 0;
    for (const Piece *piece = text->pieces.items; piece < end; piece++) {
        count += piece->passage->referrers.count;
    }

    vec_reserve(text->arena, &text->nodes, count);
    text->types = pointer_map_new(text->arena, count / 2);
    for (const Piece *piece = text->pieces.items; piece < end; piece++) {
        vec_each (referrer, &piece->passage->referrers) {
            vec_push(text->arena, &text->nodes, (Node){referrer, piece});
            if (referrer->name) {
                note_type(text, referrer);
            }
        }
    }
}

bool unit_text_has(const UnitText *text, const Known *known)
{
    const Passage *passage = known->passage;
    if (passage->in_tree) {
        return pointer_map_find(&text->files, passage->file)->key != NULL;
    }
    return translation_reads_file(text->alone, passage->file);
}

bool unit_text_knows(const UnitText *text, const Known *known)
{
    const Declaration *wanted = known->declaration;
    for (const Known *other = names_first(text->names, wanted->name); other;
         other = names_next(text->names, other)) {
        const Declaration *declaration = other->declaration;
        if (declaration->space == wanted->space && declaration->owner == wanted->owner &&
            declaration->in_unnamed_namespace == wanted->in_unnamed_namespace &&
            unit_text_has(text, other)) {
            return true;
        }
    }
    return false;
}

bool unit_text_declares(const UnitText *text, const Symbol *name)
{
    return name_set_has(&text->types, name);
}

bool name_set_add(NameSet *set, Arena *arena, const Symbol *name)
{
    if (!name || name_set_has(set, name)) {
        return false;
    }
    pointer_map_add(set, arena, name);
    return true;
}

const Mention *find_mention(const Referrer *referrer, const NameSet *names)
{
    vec_each (mention, &referrer->mentions) {
        if (name_set_has(names, mention->name)) {
            return mention;
        }
    }
    return NULL;
}

static bool has_type_in(const Referrer *referrer, const NameSet *names)
{
    vec_each (mention, &referrer->mentions) {
        if ((mention->is_in_type || referrer->is_deduced) && name_set_has(names, mention->name)) {
            return true;
        }
    }
    return false;
}

// Declarations mostly precede their uses, so the first pass finds nearly all.
void add_typed_names(NameSet *names, UnitText *text)
{
    unit_text_load(text);
    for (bool has_grown = names->count > 0; has_grown;) {
        has_grown = false;
        vec_each (node, &text->nodes) {
            const Referrer *referrer = node->referrer;
            if (!name_set_has(names, referrer->name) && has_type_in(referrer, names)) {
                has_grown |= name_set_add(names, text->arena, referrer->name);
            }
        }
    }
}

NameSet names_with_type(UnitText *text, const Symbol *type)
{
    unit_text_load(text);
    PointerCell *cell = pointer_map_add(&text->typed, text->arena, type);
    if (!cell->pointer) {
        NameSet names = pointer_map_new(text->arena, 0);
        name_set_add(&names, text->arena, type);
        add_typed_names(&names, text);
        cell->pointer = arena_copy(text->arena, &names, sizeof(names));
    }
    return *(const NameSet *)cell->pointer;
}

bool add_template(NameSet *names, Arena *arena, const Referrer *referrer)
{
    bool has_grown = name_set_add(names, arena, referrer->name);
    if (referrer->is_template && referrer->kind != REFERRER_FUNCTION) {
        has_grown |= name_set_add(names, arena, referrer->owner);
    }
    return has_grown;
}

bool find_instantiation(uint32_t *offset, const Referrer *referrer, const NameSet *templates)
{
    const Mention *mention = find_mention(referrer, templates);
    if (mention) {
        *offset = mention->offset;
        return true;
    }
    vec_each (operation, &referrer->operations) {
        if (name_set_has(templates, operation->name)) {
            *offset = operation->offset;
            return true;
        }
    }
    return false;
}

void add_instantiators(NameSet *names, UnitText *text)
{
    unit_text_load(text);
    for (bool has_grown = names->count > 0; has_grown;) {
        has_grown = false;
        vec_each (node, &text->nodes) {
            const Referrer *referrer = node->referrer;
            uint32_t offset = 0;
            if ((referrer->is_template || referrer->kind == REFERRER_ALIAS) &&
                find_instantiation(&offset, referrer, names)) {
                has_grown |= add_template(names, text->arena, referrer);
            }
        }
    }
}

bool is_compiled_in_unit(const Referrer *referrer)
{
    return !referrer->is_template && referrer->kind != REFERRER_ALIAS &&
           referrer->kind != REFERRER_PROTOTYPE;
}

// Of the library's names, only its types tell a type. Those that end in _t are its integers.
static OperandKind kind_of_library_name(Operand operand)
{
    if (!operand.is_type) {
        return OPERAND_UNKNOWN;
    }
    return text_ends_with(symbol_text(operand.name), "_t") ? OPERAND_BUILTIN : OPERAND_DECLARED;
}

OperandKind operand_kind(const UnitText *text, Operand operand)
{
    if (!operand.name) {
        return operand.is_builtin ? OPERAND_BUILTIN : OPERAND_UNKNOWN;
    }
    switch (pointer_map_find(&text->types, operand.name)->number) {
    case TYPE_UNDECLARED:
        return kind_of_library_name(operand);
    case TYPE_BUILTIN:
        return OPERAND_BUILTIN;
    case TYPE_NAMED:
        return OPERAND_DECLARED;
    default:
        return OPERAND_UNKNOWN;
    }
}

bool operand_may_be(const UnitText *text, const Referrer *referrer, Operand operand,
                    const NameSet *typed)
{
    if (name_set_has(typed, operand.name)) {
        return true;
    }
    return operand_kind(text, operand) == OPERAND_UNKNOWN &&
           (find_mention(referrer, typed) || name_set_has(typed, referrer->owner));
}
