// From Clang's declarations to entities. The namespace of each is the one that it belongs to, which
// for `template <> struct std::hash<Id>` is not the one that it stands in.
#include "rewrite/clang/reader.h"

#include <string.h>

static const Namespace GLOBAL = {.name = "", .path = "", .plain = ""};

static bool is_class(Cursor cursor)
{
    return (cursor.kind >= CURSOR_STRUCT && cursor.kind <= CURSOR_CLASS) ||
           cursor.kind == CURSOR_CLASS_TEMPLATE || cursor.kind == CURSOR_PARTIAL_SPECIALIZATION;
}

static bool is_unnamed_namespace(ClangReader *reader, Cursor cursor)
{
    return cursor.kind == CURSOR_NAMESPACE && reader->clang->Cursor_isAnonymous(cursor);
}

// The innermost named namespace that is the cursor or lies around it.
static const Namespace *namespace_at(ClangReader *reader, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    if (!clang->isDeclaration(cursor.kind)) {
        return &GLOBAL;
    }
    const Namespace *parent = namespace_at(reader, clang->getCursorSemanticParent(cursor));
    if (cursor.kind != CURSOR_NAMESPACE || is_unnamed_namespace(reader, cursor)) {
        return parent;
    }

    const char *name = reader_name(reader, cursor);
    const char *path = string_format(reader->arena, "%s%s::", parent->path, name);
    Namespace *space = map_value(&reader->namespaces, reader->arena, text_of(path), sizeof(*space));
    if (!space->name) {
        bool is_inline = clang->Cursor_isInlineNamespace(cursor);
        const char *plain =
            is_inline ? parent->plain : string_format(reader->arena, "%s%s::", parent->plain, name);
        *space = (Namespace){parent, name, path, plain, is_inline};
    }
    return space;
}

static bool is_in_unnamed_namespace(ClangReader *reader, Cursor cursor)
{
    return reader->clang->isDeclaration(cursor.kind) &&
           (is_unnamed_namespace(reader, cursor) ||
            is_in_unnamed_namespace(reader, reader->clang->getCursorSemanticParent(cursor)));
}

typedef struct {
    ClangReader *reader;
    const Namespace *space;
    bool is_found;
} TypeSearch;

static Visit visit_parameters(Cursor cursor, Cursor parent, void *context)
{
    TypeSearch *search = context;
    if (parent.kind == CURSOR_PARAMETER &&
        (cursor.kind == CURSOR_TYPE_REFERENCE || cursor.kind == CURSOR_TEMPLATE_REFERENCE)) {
        Cursor type = search->reader->clang->getCursorReferenced(cursor);
        search->is_found |= (is_class(type) || type.kind == CURSOR_ENUM) &&
                            namespace_at(search->reader, type) == search->space;
    }
    return cursor.kind == CURSOR_PARAMETER ? VISIT_CHILDREN : VISIT_NEXT;
}

// Leaves the last one, which the others qualify.
static Visit visit_namespace_name(Cursor cursor, Cursor parent, void *context)
{
    (void)parent;
    if (cursor.kind == CURSOR_NAMESPACE_REFERENCE) {
        *(Cursor *)context = cursor;
    }
    return VISIT_NEXT;
}

// The namespace that an alias or a using-directive leads to, through any other aliases.
static const Namespace *target_of(ClangReader *reader, Cursor cursor)
{
    Cursor name = {0};
    reader->clang->visitChildren(cursor, visit_namespace_name, &name);
    Cursor target = name.kind ? reader->clang->getCursorReferenced(name) : name;
    if (target.kind == CURSOR_NAMESPACE_ALIAS) {
        return target_of(reader, target);
    }
    return is_in_unnamed_namespace(reader, target) ? &GLOBAL : namespace_at(reader, target);
}

// libclang tells a variable template from its specializations only in the USR.
static bool is_specialization(ClangReader *reader, Cursor cursor, const char *name)
{
    const Libclang *clang = reader->clang;
    if (cursor.kind != CURSOR_UNEXPOSED && cursor.kind != CURSOR_VARIABLE) {
        return !clang->Cursor_isNull(clang->getSpecializedCursorTemplate(cursor));
    }
    const char *usr = libclang_take(clang, reader->arena, clang->getCursorUSR(cursor));
    return strstr(usr, string_format(reader->arena, "@%s>", name)) != NULL;
}

// Returns false for a cursor that gives a namespace no name.
static bool find_kind(EntityKind *kind, ClangReader *reader, Cursor cursor)
{
    const Libclang *clang = reader->clang;
    switch (cursor.kind) {
    case CURSOR_FUNCTION:
    case CURSOR_FUNCTION_TEMPLATE:
        *kind = ENTITY_FUNCTION;
        return true;
    case CURSOR_VARIABLE:
        *kind = clang->isConstQualifiedType(clang->getCanonicalType(clang->getCursorType(cursor)))
                    ? ENTITY_CONSTANT
                    : ENTITY_VARIABLE;
        return true;
    case CURSOR_NAMESPACE_ALIAS:
        *kind = ENTITY_NAMESPACE_ALIAS;
        return true;
    case CURSOR_USING_DIRECTIVE:
        *kind = ENTITY_USING_DIRECTIVE;
        return true;
    case CURSOR_UNEXPOSED:
    case CURSOR_ENUM:
    case CURSOR_ENUMERATOR:
    case CURSOR_TYPEDEF:
    case CURSOR_USING_DECLARATION:
    case CURSOR_ALIAS:
    case CURSOR_ALIAS_TEMPLATE:
    case CURSOR_CONCEPT:
        *kind = ENTITY_OTHER;
        return true;
    default:
        *kind = ENTITY_CLASS;
        return is_class(cursor);
    }
}

// Whether it only announces a class that another library defines.
static bool is_foreign(ClangReader *reader, Cursor cursor)
{
    Cursor definition = reader->clang->getCursorDefinition(cursor);
    return reader->clang->Cursor_isNull(definition)
               ? string_starts_with(namespace_at(reader, cursor)->plain, "std::")
               : !reader_wants(reader, definition);
}

// Clang's words for what has no name, such as "(unnamed enum at ...)", are none.
static bool is_name(const char *name)
{
    return *name != '\0' && !strchr("(<", *name);
}

// `text` is the declaration itself, or a member of that class which is defined outside it.
static void add_entity(ClangReader *reader, Cursor cursor, Cursor text)
{
    const Libclang *clang = reader->clang;
    Cursor parent = clang->getCursorSemanticParent(cursor);
    ClangPlace place = reader_place(reader, clang->getCursorLocation(cursor));
    Entity entity = {.space = namespace_at(reader, parent),
                     .name = reader_name(reader, cursor),
                     .path = place.path,
                     .offset = place.offset,
                     .is_internal = clang->getCursorLinkage(cursor) == LINKAGE_INTERNAL,
                     .in_unnamed_namespace = is_in_unnamed_namespace(reader, parent),
                     .is_exported = reader->is_in_export};
    if (!find_kind(&entity.kind, reader, cursor)) {
        return;
    }
    if (entity.kind >= ENTITY_NAMESPACE_ALIAS) {
        const Namespace *target = target_of(reader, cursor);
        if (!target->parent) {
            return;
        }
        entity.target = string_copy(reader->arena, (Text){target->path, strlen(target->path) - 2});
        entity.name = entity.kind == ENTITY_USING_DIRECTIVE ? entity.target : entity.name;
    } else if (is_specialization(reader, cursor, entity.name)) {
        entity.kind = ENTITY_SPECIALIZATION;
    }
    if (!is_name(entity.name) || (entity.kind == ENTITY_CLASS && is_foreign(reader, cursor))) {
        return;
    }

    if (entity.kind == ENTITY_FUNCTION) {
        TypeSearch search = {reader, entity.space};
        clang->visitChildren(cursor, visit_parameters, &search);
        entity.takes_own_type = search.is_found;
    }
    bool has_body = entity.kind > ENTITY_OTHER && entity.kind < ENTITY_SPECIALIZATION;
    entity.exposed = has_body && !entity.is_internal ? find_exposure(reader, text) : NULL;
    vec_push(reader->arena, &reader->parsed->entities, entity);
}

// The outermost class that the declaration is a member of, or else itself.
static Cursor outermost_class(const Libclang *clang, Cursor cursor)
{
    Cursor parent = clang->getCursorSemanticParent(cursor);
    return is_class(parent) ? outermost_class(clang, parent) : cursor;
}

static Visit visit_declaration(Cursor cursor, Cursor parent, void *context)
{
    (void)parent;
    ClangReader *reader = context;
    const Libclang *clang = reader->clang;
    if (cursor.kind == CURSOR_LINKAGE_BLOCK) {
        void *file = NULL;
        clang->getSpellingLocation(clang->getCursorLocation(cursor), &file, NULL, NULL, NULL);
        bool was_in_export = reader->is_in_export;
        reader->is_in_export |= !file;
        clang->visitChildren(cursor, visit_declaration, reader);
        reader->is_in_export = was_in_export;
        return VISIT_NEXT;
    }
    if (cursor.kind == CURSOR_NAMESPACE) {
        return VISIT_CHILDREN;
    }
    if (!clang->isDeclaration(cursor.kind) || !reader_wants(reader, cursor)) {
        return VISIT_NEXT;
    }

    Cursor outermost = outermost_class(clang, cursor);
    add_entity(reader, outermost, cursor);
    bool has_enumerators = cursor.kind == CURSOR_ENUM && outermost.kind == CURSOR_ENUM &&
                           !clang->EnumDecl_isScoped(cursor);
    return has_enumerators ? VISIT_CHILDREN : VISIT_NEXT;
}

void read_entities(ClangReader *reader, Cursor unit)
{
    reader->clang->visitChildren(unit, visit_declaration, reader);
}
