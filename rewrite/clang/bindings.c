// libclang shows a template as it is written. Its instantiations are found from the code that names
// them, and an instantiated class leads to its members, which may be used without being named.
//
// What a parse has not instantiated has no binding, so a later parse may only have more.
#include "rewrite/clang/reader.h"

// A declaration that some code names.
typedef struct {
    uint64_t meaning;
    const char *path; // the file that first declares it
} Referent;

typedef struct {
    Cursor cursor;
    uint64_t id;
} PendingInstantiation;

typedef struct {
    ClangReader *reader;
    const Libclang *clang;
    Bindings *bindings;
    PointerMap referents; // Clang's declaration to its Referent
    VEC(PendingInstantiation) pending;
    BoundCode *current;
    bool is_defaulted; // the current code is a defaulted function
} Binder;

static uint64_t candidate_key(const char *file, const char *name, const char *provider)
{
    uint64_t key = hash_combine(text_hash(text_of(file)), text_hash(text_of(name)));
    return provider ? hash_combine(key, text_hash(text_of(provider))) : key;
}

bool bindings_have_candidate(const Bindings *bindings, const char *file, const char *name,
                             const char *provider)
{
    uint64_t key = candidate_key(file, name, provider);
    return map_get(&bindings->candidates, KEY_OF(key)) != NULL;
}

static bool is_instantiated(const Binder *binder, Cursor cursor)
{
    return !binder->clang->Cursor_isNull(binder->clang->getSpecializedCursorTemplate(cursor));
}

static uint64_t hash_place(ClangPlace place)
{
    return hash_combine(text_hash(text_of(place.path)), place.offset);
}

// The USR of something internal has the name of the file that first declares it or its template.
// The hash leaves out that name, which follows a colon or a dollar sign and ends at an @.
static uint64_t hash_usr(const Binder *binder, Cursor cursor)
{
    const char *rest = binder->clang->getCString(binder->clang->getCursorUSR(cursor));
    uint64_t hash = 1;
    while (rest && *rest) {
        size_t length = strcspn(rest, ":$");
        hash = hash_combine(hash, text_hash((Text){rest, length}));
        rest += length;
        rest += strcspn(rest, "@");
    }
    return hash;
}

static void mix(const Binder *binder, uint64_t value)
{
    binder->current->meaning = hash_combine(binder->current->meaning, value);
}

// A member has one name in a template and in its specializations, so its place counts too. Anything
// else may be declared in several places, and what the compiler writes has none.
static const Referent *referent_of(Binder *binder, Cursor cursor)
{
    const Libclang *clang = binder->clang;
    Arena *arena = binder->reader->arena;
    Referent *referent = pointer_map_find(&binder->referents, cursor.data[0])->pointer;
    if (referent) {
        return referent;
    }
    referent = arena_new(arena, Referent);
    pointer_map_add(&binder->referents, arena, cursor.data[0])->pointer = referent;

    Cursor owner = clang->getCursorSemanticParent(cursor);
    ClangPlace first = cursor_place(binder->reader, clang->getCanonicalCursor(cursor));
    uint64_t id = hash_usr(binder, cursor);
    bool is_defaulted = clang->CXXMethod_isDefaulted(cursor);
    *referent = (Referent){id, first.path};
    if (cursor.kind == CURSOR_ENUMERATOR) {
        referent->meaning = hash_combine(id, (uint64_t)clang->getEnumConstantDeclValue(cursor));
    } else if (cursor_is_record(owner) && !cursor_is_record(cursor) && !is_defaulted) {
        referent->meaning = hash_combine(id, hash_place(first));
    }
    if (cursor_is_record(owner)) {
        referent_of(binder, owner);
    }
    if (cursor_is_record(cursor) || cursor.kind == CURSOR_VARIABLE ||
        cursor.kind == CURSOR_UNEXPOSED ||
        (cursor_is_function(cursor) && (is_defaulted || is_instantiated(binder, cursor)))) {
        vec_push(arena, &binder->pending, (PendingInstantiation){cursor, id});
    }
    return referent;
}

static void add_named_file(const Binder *binder, const char *path)
{
    StringList *named_files = &binder->current->named_files;
    if (!vec_contains(named_files, path)) {
        vec_push(binder->reader->arena, named_files, path);
    }
}

static void mix_referent(Binder *binder, Cursor cursor)
{
    const Referent *referent = referent_of(binder, cursor);
    mix(binder, referent->meaning);
    add_named_file(binder, referent->path);
}

static void mix_type(Binder *binder, ClangType written)
{
    const Libclang *clang = binder->clang;
    for (ClangType type = clang->getCanonicalType(written); type.kind != 0;) {
        mix(binder, ((uint64_t)type.kind * 2) + clang->isConstQualifiedType(type));
        Cursor declaration = clang->getTypeDeclaration(type);
        if (cursor_is_record(declaration) || declaration.kind == CURSOR_ENUM) {
            mix_referent(binder, declaration);
        }

        // libclang never returns if it is asked what an undeduced `auto` points to.
        type =
            type_is_indirect(type) ? clang->getPointeeType(type) : clang->getArrayElementType(type);
    }
}

// A number to mix in for the expression's value, which is 0 if that is no known integer.
static uint64_t hash_value(const Libclang *clang, Cursor expression)
{
    void *result = clang->Cursor_Evaluate(expression);
    bool is_integer = result && clang->EvalResult_getKind(result) == EVALUATED_INTEGER;
    return is_integer ? (uint64_t)clang->EvalResult_getAsLongLong(result) + 1 : 0;
}

static void note_candidates(const Binder *binder, Cursor overloads)
{
    const Libclang *clang = binder->clang;
    const char *file = binder->current->path;
    for (unsigned index = 0;
         binder->current->is_written && index < clang->getNumOverloadedDecls(overloads); index++) {
        Cursor function = clang->getOverloadedDecl(overloads, index);
        const char *name = cursor_name(binder->reader, function);
        const uint64_t keys[] = {
            candidate_key(file, name, NULL),
            candidate_key(file, name, cursor_place(binder->reader, function).path)};
        map_add(&binder->bindings->candidates, binder->reader->arena, KEY_OF(keys[0]));
        map_add(&binder->bindings->candidates, binder->reader->arena, KEY_OF(keys[1]));
    }
}

static CursorVisitor visit_code;

static bool is_local(const Binder *binder, Cursor declaration)
{
    return declaration.kind == CURSOR_PARAMETER || declaration.kind == CURSOR_TYPE_PARAMETER ||
           declaration.kind == CURSOR_VALUE_PARAMETER ||
           declaration.kind == CURSOR_TEMPLATE_PARAMETER ||
           (declaration.kind == CURSOR_VARIABLE &&
            binder->clang->getCursorLinkage(declaration) == LINKAGE_NONE);
}

// Reads what a cursor refers to. For a range-based loop, libclang shows only that the loop's
// variable is made from `__begin`.
static void read_reference(Binder *binder, Cursor cursor)
{
    const Libclang *clang = binder->clang;
    Cursor target = cursor.kind == CURSOR_OVERLOADS ? cursor : clang->getCursorReferenced(cursor);
    if (target.kind == CURSOR_OVERLOADS) {
        note_candidates(binder, target);
    } else if (!clang->isDeclaration(target.kind) || target.kind == CURSOR_NAMESPACE ||
               target.kind == CURSOR_NAMESPACE_ALIAS) {
        return;
    } else if (!is_local(binder, target)) {
        mix_referent(binder, target);
    } else if (target.kind == CURSOR_VARIABLE && cursor.kind == CURSOR_NAME_EXPRESSION &&
               !pointer_map_has(&binder->referents, target.data[0])) {
        pointer_map_add(&binder->referents, binder->reader->arena, target.data[0]);
        if (string_starts_with(cursor_name(binder->reader, target), "__begin")) {
            clang->visitChildren(target, visit_code, binder);
        }
    }
}

// Attributes are inherited from earlier declarations, and a defaulted function has a body only once
// it is used. The place of each node tells which branch of an `if constexpr` is left.
static VisitResult visit_code(Cursor cursor, Cursor parent, void *context)
{
    Binder *binder = context;
    const Libclang *clang = binder->clang;
    if (clang->isAttribute(cursor.kind)) {
        return VISIT_NEXT;
    }
    if (cursor.kind == CURSOR_BLOCK && binder->current->is_written &&
        clang->CXXMethod_isDefaulted(parent)) {
        referent_of(binder, parent);
        return VISIT_NEXT;
    }

    if (!may_be_dependent_call(cursor)) {
        mix(binder,
            hash_combine((uint64_t)cursor.kind,
                         binder->is_defaulted ? 0 : cursor_place(binder->reader, cursor).offset));
    }
    if (clang->isDeclaration(cursor.kind)) {
        mix_type(binder, clang->getCursorType(cursor));
    } else if (cursor.kind == CURSOR_MEASURE || cursor.kind == CURSOR_CONCEPT_CHECK ||
               cursor.kind == CURSOR_REQUIRES) {
        mix(binder, hash_value(clang, cursor));
    } else {
        read_reference(binder, cursor);
    }
    return VISIT_CHILDREN;
}

static void start_code(Binder *binder, uint64_t id, ClangPlace place)
{
    Arena *arena = binder->reader->arena;
    Bindings *bindings = binder->bindings;
    binder->current = arena_new(arena, BoundCode);
    *binder->current = (BoundCode){id, .path = place.path, .line = place.line,
                                   .same_id = map_get(&bindings->by_id, KEY_OF(id))};
    map_put(&bindings->by_id, arena, KEY_OF(id), binder->current);
    vec_push(arena, &bindings->all, binder->current);
}

// The initializer of a variable, a member or a parameter is instantiated by itself, when it is
// first needed.
static void read_initializer(Binder *binder, Cursor declaration, uint64_t id)
{
    CursorList expressions = cursor_children(binder->reader, declaration);
    vec_keep(child, &expressions,
             binder->clang->isExpression(child->kind) || binder->clang->isStatement(child->kind));
    if (expressions.count == 0) {
        return;
    }

    BoundCode *outer = binder->current;
    Cursor expression = vec_last(&expressions);
    ClangPlace place = cursor_place(binder->reader, expression);
    start_code(binder, hash_combine(id, place.offset), place);
    mix(binder, declaration.kind == CURSOR_PARAMETER ? 0 : hash_value(binder->clang, expression));
    visit_code(expression, declaration, binder);
    binder->clang->visitChildren(expression, visit_code, binder);
    binder->current = outer;
}

static VisitResult visit_function(Cursor cursor, Cursor parent, void *context)
{
    Binder *binder = context;
    if (cursor.kind == CURSOR_PARAMETER) {
        read_initializer(binder, cursor, binder->current->id);
    } else if (visit_code(cursor, parent, binder) == VISIT_CHILDREN) {
        binder->clang->visitChildren(cursor, visit_code, binder);
    }
    return VISIT_NEXT;
}

// Reads a base or a data member.
static VisitResult visit_subobject(Cursor cursor, void *context)
{
    Binder *binder = context;
    mix_type(binder, binder->clang->getCursorType(cursor));
    if (cursor.kind == CURSOR_FIELD) {
        read_initializer(binder, cursor, binder->current->id);
    }
    return VISIT_NEXT;
}

static VisitResult visit_method(Cursor cursor, void *context)
{
    Binder *binder = context;
    if (!binder->clang->Cursor_isNull(binder->clang->getCursorDefinition(cursor))) {
        referent_of(binder, cursor);
    }
    return VISIT_NEXT;
}

// The place of an instantiation is that of the template or specialization that it was made from.
static void read_instantiation(Binder *binder, PendingInstantiation pending)
{
    const Libclang *clang = binder->clang;
    Cursor definition = clang->getCursorDefinition(pending.cursor);
    if (!cursor_is_function(pending.cursor) && !cursor_is_record(pending.cursor)) {
        read_initializer(binder, pending.cursor, pending.id);
        return;
    }
    if (clang->Cursor_isNull(definition) || definition.kind != pending.cursor.kind) {
        return;
    }

    ClangPlace place = cursor_place(binder->reader, definition);
    start_code(binder, pending.id, place);
    binder->is_defaulted = clang->CXXMethod_isDefaulted(definition);
    mix(binder, binder->is_defaulted ? 0 : hash_place(place));
    add_named_file(binder, place.path);
    if (cursor_is_function(definition)) {
        clang->visitChildren(definition, visit_function, binder);
        binder->is_defaulted = false;
        return;
    }
    ClangType type = clang->getCursorType(definition);
    clang->visitCXXBaseClasses(type, visit_subobject, binder);
    clang->Type_visitFields(type, visit_subobject, binder);
    if (is_instantiated(binder, definition)) {
        clang->visitCXXMethods(type, visit_method, binder);
    }
}

static VisitResult visit_declaration(Cursor cursor, Cursor parent, void *context)
{
    Binder *binder = context;
    if (!reader_wants(binder->reader, cursor)) {
        return VISIT_NEXT;
    }
    if (cursor.kind == CURSOR_NAMESPACE || cursor.kind == CURSOR_LINKAGE_BLOCK) {
        return VISIT_CHILDREN;
    }
    ClangPlace place = cursor_place(binder->reader, cursor);
    start_code(binder, hash_combine(hash_place(place), hash_usr(binder, cursor)), place);
    binder->current->is_written = true;
    visit_code(cursor, parent, binder);
    binder->clang->visitChildren(cursor, visit_code, binder);
    return VISIT_NEXT;
}

void read_bindings(ClangReader *reader, Cursor unit)
{
    Binder binder = {reader, reader->clang, &reader->parsed->bindings};
    reader->clang->visitChildren(unit, visit_declaration, &binder);
    for (size_t next = 0; next < binder.pending.count; next++) {
        read_instantiation(&binder, binder.pending.items[next]);
    }
}
