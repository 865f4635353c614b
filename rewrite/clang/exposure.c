// An importer compiles the inline functions and templates that it uses, and cannot name what has
// internal linkage in the module ([basic.link]). Calls are followed through the headers' own
// functions outside classes.
#include "rewrite/clang/reader.h"

typedef struct {
    ClangReader *reader;
    const char *found;
} ExposureSearch;

static bool is_free_function(Cursor cursor)
{
    return cursor.kind == CURSOR_FUNCTION || cursor.kind == CURSOR_FUNCTION_TEMPLATE;
}

// The value of a scalar constant is put where it is named. A reference to it is another matter: GCC
// 16 gives the importer a copy that is zero. In a template, only a call is taken to bind one to a
// number.
static bool takes_value(const Libclang *clang, Cursor variable, Cursor user)
{
    ClangType type = clang->getCanonicalType(clang->getCursorType(variable));
    return clang->isConstQualifiedType(type) &&
           (type_is_number(type)
                ? user.kind != CURSOR_CALL
                : type.kind == CLANG_TYPE_POINTER && user.kind == CURSOR_CONVERSION);
}

static const char *exposure_of_callee(ClangReader *reader, Cursor function)
{
    const Libclang *clang = reader->clang;
    Cursor pattern = clang->getSpecializedCursorTemplate(function);
    Cursor definition =
        clang->getCursorDefinition(clang->Cursor_isNull(pattern) ? function : pattern);
    int parent = clang->getCursorSemanticParent(function).kind;
    if (clang->Cursor_isNull(definition) || parent == CURSOR_STRUCT || parent == CURSOR_CLASS ||
        parent == CURSOR_CLASS_TEMPLATE) {
        return NULL;
    }
    Text key = text_of(reader_string(reader, clang->getCursorUSR(definition)));
    const char *known = map_get(&reader->exposures, key);
    if (!known) {
        map_put(&reader->exposures, reader->arena, key, (void *)"");
        known = find_exposure(reader, definition);
        map_put(&reader->exposures, reader->arena, key, (void *)(known ? known : ""));
    }
    return known && *known ? known : NULL;
}

static const char *exposure_of_use(ClangReader *reader, Cursor used, Cursor user)
{
    const Libclang *clang = reader->clang;
    if ((!is_free_function(used) && used.kind != CURSOR_VARIABLE) || !reader_wants(reader, used)) {
        return NULL;
    }
    if (clang->getCursorLinkage(used) == LINKAGE_INTERNAL) {
        return is_free_function(used) || !takes_value(clang, used, user) ? cursor_name(reader, used)
                                                                         : NULL;
    }
    return is_free_function(used) ? exposure_of_callee(reader, used) : NULL;
}

static VisitResult visit_use(Cursor cursor, Cursor parent, void *context)
{
    ExposureSearch *search = context;
    const Libclang *clang = search->reader->clang;
    if (cursor.kind == CURSOR_NAME_EXPRESSION) {
        search->found = exposure_of_use(search->reader, clang->getCursorReferenced(cursor), parent);
    }
    unsigned overloads = cursor.kind == CURSOR_OVERLOADS ? clang->getNumOverloadedDecls(cursor) : 0;
    for (unsigned index = 0; !search->found && index < overloads; index++) {
        search->found =
            exposure_of_use(search->reader, clang->getOverloadedDecl(cursor, index), parent);
    }
    return search->found ? VISIT_STOP : VISIT_CHILDREN;
}

const char *find_exposure(ClangReader *reader, Cursor definition)
{
    ExposureSearch search = {reader};
    reader->clang->visitChildren(definition, visit_use, &search);
    return search.found;
}
