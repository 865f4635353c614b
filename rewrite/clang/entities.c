// From Clang's declarations to entities. The namespace of each is the one that it belongs to, which
// for `template <> struct std::hash<Id>` is not the one that it stands in.
#include "rewrite/clang/reader.h"

static const Namespace GLOBAL = {.name = "", .path = "", .plain = ""};

static bool is_class(Cursor cursor)
{
    return cursor_is_record(cursor) || cursor.kind == CURSOR_CLASS_TEMPLATE ||
           cursor.kind == CURSOR_PARTIAL_SPECIALIZATION;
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

    const char *name = cursor_name(reader, cursor);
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

// Whether the parameter's declaration names a type of the headers.
static bool has_own_type(ClangReader *reader, Cursor parameter)
{
    CursorList children = cursor_children(reader, parameter);
    return vec_any(
        child, &children,
        (child->kind == CURSOR_TYPE_REFERENCE || child->kind == CURSOR_TEMPLATE_REFERENCE) &&
            reader_wants(reader, reader->clang->getCursorReferenced(*child)));
}

// The namespace that an alias or a using-directive leads to, through any other aliases.
static const Namespace *target_of(ClangReader *reader, Cursor cursor)
{
    // The last name is the one that the others qualify.
    CursorList names = cursor_children(reader, cursor);
    vec_keep(name, &names, name->kind == CURSOR_NAMESPACE_REFERENCE);
    Cursor target =
        names.count > 0 ? reader->clang->getCursorReferenced(vec_last(&names)) : (Cursor){0};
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
    const char *usr = reader_string(reader, clang->getCursorUSR(cursor));
    return strstr(usr, string_format(reader->arena, "@%s>", name)) != NULL;
}

static EntityKind kind_of(const Libclang *clang, Cursor cursor)
{
    switch (cursor.kind) {
    case CURSOR_FUNCTION:
    case CURSOR_FUNCTION_TEMPLATE:
        return ENTITY_FUNCTION;
    case CURSOR_VARIABLE:
        return clang->isConstQualifiedType(clang->getCanonicalType(clang->getCursorType(cursor)))
                   ? ENTITY_CONSTANT
                   : ENTITY_VARIABLE;
    case CURSOR_NAMESPACE_ALIAS:
        return ENTITY_NAMESPACE_ALIAS;
    case CURSOR_USING_DIRECTIVE:
        return ENTITY_USING_DIRECTIVE;
    case CURSOR_UNEXPOSED:
    case CURSOR_ENUM:
    case CURSOR_ENUMERATOR:
    case CURSOR_TYPEDEF:
    case CURSOR_USING_DECLARATION:
    case CURSOR_ALIAS:
    case CURSOR_ALIAS_TEMPLATE:
    case CURSOR_CONCEPT:
        return ENTITY_OTHER;
    default:
        return is_class(cursor) ? ENTITY_CLASS : ENTITY_NONE;
    }
}

// Whether the cursor only announces a class that another library defines.
static bool is_foreign(ClangReader *reader, Cursor cursor)
{
    Cursor definition = reader->clang->getCursorDefinition(cursor);
    return reader->clang->Cursor_isNull(definition)
               ? string_starts_with(namespace_at(reader, cursor)->plain, "std::")
               : !reader_wants(reader, definition);
}

// Clang spells what has no name with words such as "(unnamed enum at ...)".
static bool is_name(const char *name)
{
    return *name != '\0' && !strchr("(<", *name);
}

// `text` is the declaration itself, or a member of that class which is defined outside it.
static void add_entity(ClangReader *reader, Cursor cursor, Cursor text, bool is_exported)
{
    const Libclang *clang = reader->clang;
    Cursor parent = clang->getCursorSemanticParent(cursor);
    ClangPlace place = cursor_place(reader, text);
    Entity entity = {.kind = kind_of(clang, cursor),
                     .space = namespace_at(reader, parent),
                     .name = cursor_name(reader, cursor),
                     .path = place.path,
                     .offset = place.offset,
                     .is_internal = clang->getCursorLinkage(cursor) == LINKAGE_INTERNAL,
                     .in_unnamed_namespace = is_in_unnamed_namespace(reader, parent),
                     .is_exported = is_exported};
    if (entity.kind == ENTITY_NONE) {
        return;
    }
    if (entity.kind == ENTITY_NAMESPACE_ALIAS || entity.kind == ENTITY_USING_DIRECTIVE) {
        const Namespace *target = target_of(reader, cursor);
        if (!target->parent) {
            return;
        }
        entity.target = string_copy(reader->arena, (Text){target->path, strlen(target->path) - 2});
        entity.name = entity.kind == ENTITY_USING_DIRECTIVE ? entity.target : entity.name;
    } else if (is_specialization(reader, cursor, entity.name)) {
        entity.kind = ENTITY_SPECIALIZATION;
    }

    // A deduction guide, or a member of another library's class, lasts as long as that class does.
    Text guided = text_of(entity.name);
    bool is_guide = text_take_prefix(&guided, "<deduction guide for ");
    bool is_outside = entity.kind == ENTITY_CLASS && is_foreign(reader, cursor);
    if (is_guide || (is_outside && cursor.data[0] != text.data[0])) {
        entity.kind = ENTITY_SPECIALIZATION;
        entity.name = string_copy(reader->arena, text_slice(guided, 0, guided.length - is_guide));
        entity.is_implied = true;
    } else if (is_outside || !is_name(entity.name)) {
        return;
    }

    CursorList parts =
        entity.kind == ENTITY_FUNCTION ? cursor_children(reader, cursor) : (CursorList){0};
    entity.takes_own_type =
        vec_any(part, &parts,
                part->kind == CURSOR_PARAMETER &&
                    (cursor.kind == CURSOR_FUNCTION_TEMPLATE || has_own_type(reader, *part)));
    bool has_body = entity.kind == ENTITY_CLASS || entity.kind == ENTITY_FUNCTION ||
                    entity.kind == ENTITY_VARIABLE || entity.kind == ENTITY_CONSTANT;
    entity.exposed = has_body && !entity.is_internal ? find_exposure(reader, text) : NULL;
    vec_push(reader->arena, &reader->parsed->entities, entity);

    // A structured binding looks these up, and without them goes member by member.
    if (entity.kind == ENTITY_SPECIALIZATION && string_equal(entity.space->plain, "std::") &&
        string_is_one_of(entity.name, "tuple_size tuple_element")) {
        entity.kind = ENTITY_OTHER;
        entity.space = entity.space->is_inline ? entity.space->parent : entity.space;
        entity.is_implied = true;
        vec_push(reader->arena, &reader->parsed->entities, entity);
    }
}

// libclang shows only the name in a `using enum`, so this adds the enumerators of each enumeration
// of that name in `scope`. Clang refuses the wrong ones when it is shown the interface.
static void add_used_enumerators(ClangReader *reader, Cursor scope, Cursor using, bool is_exported)
{
    vec_each_of (child, cursor_children(reader, scope)) {
        if (child->kind == CURSOR_ENUMERATOR) {
            ClangPlace place = cursor_place(reader, using);
            vec_push(reader->arena, &reader->parsed->entities,
                     (Entity){ENTITY_OTHER, namespace_at(reader, using),
                              cursor_name(reader, *child), .path = place.path,
                              .offset = place.offset, .is_implied = true,
                              .is_exported = is_exported});
        } else if (child->kind == CURSOR_ENUM
                       ? string_equal(cursor_name(reader, *child), cursor_name(reader, using))
                       : is_class(*child) || child->kind == CURSOR_NAMESPACE ||
                             child->kind == CURSOR_LINKAGE_BLOCK) {
            add_used_enumerators(reader, *child, using, is_exported);
        }
    }
}

// The outermost class that the declaration is a member of, or else itself.
static Cursor outermost_class(const Libclang *clang, Cursor cursor)
{
    Cursor parent = clang->getCursorSemanticParent(cursor);
    return is_class(parent) ? outermost_class(clang, parent) : cursor;
}

// PARSE_EXPORTS turns `export` into a linkage block by a macro, which is spelled in no file.
static bool is_export(const Libclang *clang, Cursor linkage_block)
{
    void *file = NULL;
    clang->getSpellingLocation(clang->getCursorLocation(linkage_block), &file, NULL, NULL, NULL);
    return !file;
}

void read_entities(ClangReader *reader, Cursor parent, bool is_exported)
{
    const Libclang *clang = reader->clang;
    vec_each_of (child, cursor_children(reader, parent)) {
        if (child->kind == CURSOR_LINKAGE_BLOCK) {
            read_entities(reader, *child, is_exported || is_export(clang, *child));
        } else if (child->kind == CURSOR_NAMESPACE) {
            read_entities(reader, *child, is_exported);
        } else if (!clang->isDeclaration(child->kind) || !reader_wants(reader, *child)) {
            continue;
        } else if (child->kind == CURSOR_ENUM && clang->getCursorType(*child).kind == 0) {
            add_used_enumerators(reader, reader->unit, *child, is_exported);
        } else {
            Cursor outermost = outermost_class(clang, *child);
            add_entity(reader, outermost, *child, is_exported);
            if (outermost.kind == CURSOR_ENUM && child->kind == CURSOR_ENUM &&
                !clang->EnumDecl_isScoped(*child)) {
                read_entities(reader, *child, is_exported);
            }
        }
    }
}
