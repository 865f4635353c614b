// The part of libclang's C interface that is used here. The library is loaded when a command first
// needs it, so the program builds and runs without it. Its types and numbers never change.
#pragma once

#include "rewrite/base/error.h"

typedef struct {
    int kind;
    int more;
    const void *data[3];
} Cursor;

typedef struct {
    int kind;
    void *data[2];
} ClangType;

typedef struct {
    const void *data[2];
    unsigned offset;
} ClangLocation;

typedef struct {
    const void *data;
    unsigned flags;
} ClangString;

// Text that is read in place of a file's.
typedef struct {
    const char *path;
    const char *text;
    unsigned long length;
} UnsavedFile;

enum {
    CURSOR_UNEXPOSED = 1, // a variable template, among others
    CURSOR_STRUCT = 2,
    CURSOR_UNION = 3,
    CURSOR_CLASS = 4,
    CURSOR_ENUM = 5,
    CURSOR_FIELD = 6,
    CURSOR_ENUMERATOR = 7,
    CURSOR_FUNCTION = 8,
    CURSOR_VARIABLE = 9,
    CURSOR_PARAMETER = 10,
    CURSOR_TYPEDEF = 20,
    CURSOR_METHOD = 21,
    CURSOR_NAMESPACE = 22,
    CURSOR_LINKAGE_BLOCK = 23,
    CURSOR_CONSTRUCTOR = 24,
    CURSOR_CONVERSION_FUNCTION = 26,
    CURSOR_TYPE_PARAMETER = 27,
    CURSOR_VALUE_PARAMETER = 28,
    CURSOR_TEMPLATE_PARAMETER = 29,
    CURSOR_FUNCTION_TEMPLATE = 30,
    CURSOR_CLASS_TEMPLATE = 31,
    CURSOR_PARTIAL_SPECIALIZATION = 32,
    CURSOR_NAMESPACE_ALIAS = 33,
    CURSOR_USING_DIRECTIVE = 34,
    CURSOR_USING_DECLARATION = 35,
    CURSOR_ALIAS = 36,
    CURSOR_TYPE_REFERENCE = 43,
    CURSOR_TEMPLATE_REFERENCE = 45,
    CURSOR_NAMESPACE_REFERENCE = 46,
    CURSOR_OVERLOADS = 49,
    CURSOR_CONVERSION = 100, // an implicit one, among others
    CURSOR_NAME_EXPRESSION = 101,
    CURSOR_CALL = 103,
    CURSOR_UNARY_OPERATOR = 112,
    CURSOR_COMPOUND_ASSIGNMENT = 115,
    CURSOR_MEASURE = 136, // sizeof, alignof or noexcept
    CURSOR_CONCEPT_CHECK = 153,
    CURSOR_REQUIRES = 154,
    CURSOR_BLOCK = 202,
    CURSOR_ALIAS_TEMPLATE = 601,
    CURSOR_CONCEPT = 604,
};

// Whether the cursor is a struct, a union or a class.
static inline bool cursor_is_record(Cursor cursor)
{
    return cursor.kind >= CURSOR_STRUCT && cursor.kind <= CURSOR_CLASS;
}

static inline bool cursor_is_function(Cursor cursor)
{
    return cursor.kind == CURSOR_FUNCTION || cursor.kind == CURSOR_METHOD ||
           (cursor.kind >= CURSOR_CONSTRUCTOR && cursor.kind <= CURSOR_CONVERSION_FUNCTION);
}

// In a template, an operator counts as a call wherever any function of its name is in sight.
static inline bool may_be_dependent_call(Cursor cursor)
{
    return cursor.kind == CURSOR_CALL || cursor.kind == CURSOR_NAME_EXPRESSION ||
           cursor.kind == CURSOR_OVERLOADS ||
           (cursor.kind >= CURSOR_UNARY_OPERATOR && cursor.kind <= CURSOR_COMPOUND_ASSIGNMENT);
}

enum {
    CLANG_TYPE_LAST_BUILTIN = 40,
    CLANG_TYPE_POINTER = 101,
    CLANG_TYPE_RVALUE_REFERENCE = 104,
    CLANG_TYPE_ENUM = 106
};

static inline bool type_is_number(ClangType type)
{
    return type.kind <= CLANG_TYPE_LAST_BUILTIN || type.kind == CLANG_TYPE_ENUM;
}

static inline bool type_is_indirect(ClangType type)
{
    return type.kind >= CLANG_TYPE_POINTER && type.kind <= CLANG_TYPE_RVALUE_REFERENCE;
}

enum { LINKAGE_NONE = 1, LINKAGE_INTERNAL = 2 };
enum { DIAGNOSTIC_ERROR = 3, DIAGNOSTIC_FATAL = 4 };
enum { EVALUATED_INTEGER = 1 };
enum { PARSE_SKIPS_BODIES = 0x40, PARSE_KEEPS_GOING = 0x200 };

typedef enum { VISIT_STOP, VISIT_NEXT, VISIT_CHILDREN } VisitResult;
typedef VisitResult CursorVisitor(Cursor cursor, Cursor parent, void *context);
typedef VisitResult MemberVisitor(Cursor cursor, void *context);
typedef void Locator(ClangLocation location, void **file, unsigned *line, unsigned *column,
                     unsigned *offset);

// Each member is the function clang_NAME. The last two come with version 21, and are NULL before.
#define LIBCLANG_FUNCTIONS(F)                                                                      \
    F(createIndex, void *(int, int))                                                               \
    F(parseTranslationUnit2, int(void *, const char *, const char *const *, int, UnsavedFile *,    \
                                 unsigned, unsigned, void **))                                     \
    F(getClangVersion, ClangString(void))                                                          \
    F(getTranslationUnitCursor, Cursor(void *))                                                    \
    F(getCString, const char *(ClangString))                                                       \
    F(disposeString, void(ClangString))                                                            \
    F(getFileName, ClangString(void *))                                                            \
    F(getExpansionLocation, Locator)                                                               \
    F(getSpellingLocation, Locator)                                                                \
    F(getNumDiagnostics, unsigned(void *))                                                         \
    F(getDiagnostic, void *(void *, unsigned))                                                     \
    F(getChildDiagnostics, void *(void *))                                                         \
    F(getNumDiagnosticsInSet, unsigned(void *))                                                    \
    F(getDiagnosticInSet, void *(void *, unsigned))                                                \
    F(getDiagnosticSeverity, int(void *))                                                          \
    F(getDiagnosticLocation, ClangLocation(void *))                                                \
    F(getDiagnosticSpelling, ClangString(void *))                                                  \
    F(visitChildren, unsigned(Cursor, CursorVisitor *, void *))                                    \
    F(getCursorSpelling, ClangString(Cursor))                                                      \
    F(getCursorUSR, ClangString(Cursor))                                                           \
    F(getCursorLocation, ClangLocation(Cursor))                                                    \
    F(getCursorLinkage, int(Cursor))                                                               \
    F(getCursorSemanticParent, Cursor(Cursor))                                                     \
    F(getCursorReferenced, Cursor(Cursor))                                                         \
    F(getCursorDefinition, Cursor(Cursor))                                                         \
    F(getSpecializedCursorTemplate, Cursor(Cursor))                                                \
    F(getNumOverloadedDecls, unsigned(Cursor))                                                     \
    F(getOverloadedDecl, Cursor(Cursor, unsigned))                                                 \
    F(getCursorType, ClangType(Cursor))                                                            \
    F(getCanonicalType, ClangType(ClangType))                                                      \
    F(isConstQualifiedType, unsigned(ClangType))                                                   \
    F(isDeclaration, unsigned(int))                                                                \
    F(Cursor_isNull, int(Cursor))                                                                  \
    F(Cursor_isAnonymous, unsigned(Cursor))                                                        \
    F(Cursor_isInlineNamespace, unsigned(Cursor))                                                  \
    F(EnumDecl_isScoped, unsigned(Cursor))                                                         \
    F(isAttribute, unsigned(int))                                                                  \
    F(isExpression, unsigned(int))                                                                 \
    F(isStatement, unsigned(int))                                                                  \
    F(getCanonicalCursor, Cursor(Cursor))                                                          \
    F(getTypeDeclaration, Cursor(ClangType))                                                       \
    F(getPointeeType, ClangType(ClangType))                                                        \
    F(getArrayElementType, ClangType(ClangType))                                                   \
    F(getEnumConstantDeclValue, long long(Cursor))                                                 \
    F(CXXMethod_isDefaulted, unsigned(Cursor))                                                     \
    F(Cursor_Evaluate, void *(Cursor))                                                             \
    F(EvalResult_getAsLongLong, long long(void *))                                                 \
    F(EvalResult_getKind, int(void *))                                                             \
    F(Type_visitFields, unsigned(ClangType, MemberVisitor *, void *))                              \
    F(visitCXXBaseClasses, unsigned(ClangType, MemberVisitor *, void *))                           \
    F(visitCXXMethods, unsigned(ClangType, MemberVisitor *, void *))

typedef struct {
// NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declarator
#define LIBCLANG_MEMBER(name, Type) __typeof__(Type) *name;
    LIBCLANG_FUNCTIONS(LIBCLANG_MEMBER)
} Libclang;

typedef enum { LIBCLANG_FOR_MODULES, LIBCLANG_FOR_BINDINGS } LibclangUse;

// Loads the library for good. The error says what to install.
int libclang_load(Libclang *libclang, LibclangUse use, Error *error);
