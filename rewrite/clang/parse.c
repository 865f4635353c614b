#include "rewrite/base/path.h"
#include "rewrite/clang/reader.h"

ClangPlace reader_place(ClangReader *reader, ClangLocation location)
{
    void *file = NULL;
    ClangPlace place = {""};
    reader->clang->getExpansionLocation(location, &file, &place.line, NULL, &place.offset);
    if (!file) {
        return place;
    }
    place.path = map_get(&reader->paths, POINTER_KEY(file));
    if (!place.path) {
        const char *name =
            libclang_take(reader->clang, reader->arena, reader->clang->getFileName(file));
        place.path = path_resolve(reader->arena, name);
        place.path = place.path ? place.path : path_normalize(reader->arena, name);
        map_put(&reader->paths, reader->arena, POINTER_KEY(file), (void *)place.path);
    }
    return place;
}

bool reader_wants(ClangReader *reader, Cursor cursor)
{
    const char *path = reader_place(reader, reader->clang->getCursorLocation(cursor)).path;
    return map_get(reader->request->wanted, text_of(path)) != NULL;
}

const char *reader_name(ClangReader *reader, Cursor cursor)
{
    return libclang_take(reader->clang, reader->arena, reader->clang->getCursorSpelling(cursor));
}

static unsigned main_line_of(ClangReader *reader, void *diagnostic)
{
    const Libclang *clang = reader->clang;
    ClangPlace place = reader_place(reader, clang->getDiagnosticLocation(diagnostic));
    unsigned line = string_equal(place.path, reader->request->files.items->path) ? place.line : 0;
    void *notes = clang->getChildDiagnostics(diagnostic);
    for (unsigned index = 0; line == 0 && notes && index < clang->getNumDiagnosticsInSet(notes);
         index++) {
        line = main_line_of(reader, clang->getDiagnosticInSet(notes, index));
    }
    return line;
}

// An error that has no place is about an option of another compiler.
static void read_errors(ClangReader *reader, void *unit)
{
    const Libclang *clang = reader->clang;
    for (unsigned index = 0; index < clang->getNumDiagnostics(unit); index++) {
        void *diagnostic = clang->getDiagnostic(unit, index);
        ClangPlace place = reader_place(reader, clang->getDiagnosticLocation(diagnostic));
        if (clang->getDiagnosticSeverity(diagnostic) >= DIAGNOSTIC_ERROR && *place.path) {
            ClangError error = {
                libclang_take(clang, reader->arena, clang->getDiagnosticSpelling(diagnostic)),
                place.path, place.line, main_line_of(reader, diagnostic)};
            vec_push(reader->arena, &reader->parsed->errors, error);
        }
    }
}

int clang_parse(Parsed *parsed, Arena *arena, const ParseRequest *request, Error *error)
{
    const Libclang *clang = request->libclang;
    const char *path = request->files.items->path;
    StringList arguments;
    vec_copy(arena, &arguments, &request->arguments);
    strings_add_words(&arguments, arena, "-ferror-limit=0 -fno-spell-checking");

    // Deleting an incomplete class changes the program, and draws only a warning.
    strings_add_words(&arguments, arena,
                      request->goal == PARSE_BINDINGS ? "-Wno-everything -Werror=delete-incomplete"
                                                      : "-w");
    if (request->goal == PARSE_EXPORTS) {
        // libclang shows a linkage block, and does not show an export.
        vec_push(arena, &arguments, "-Dexport=extern \"C++\"");
    }

    *parsed = (Parsed){0};
    void *index = clang->createIndex(0, 0);
    void *unit = NULL;
    bool reads_code = request->goal == PARSE_ENTITIES || request->goal == PARSE_BINDINGS;
    unsigned options = PARSE_KEEPS_GOING | (reads_code ? 0 : PARSE_SKIPS_BODIES);
    int status = clang->parseTranslationUnit2(index, path, arguments.items, (int)arguments.count,
                                              request->files.items, (unsigned)request->files.count,
                                              options, &unit);
    if (status == 0) {
        ClangReader reader = {clang, arena, request, parsed};
        read_errors(&reader, unit);
        if (request->goal == PARSE_BINDINGS) {
            read_bindings(&reader, clang->getTranslationUnitCursor(unit));
        } else if (request->goal != PARSE_ERRORS) {
            read_entities(&reader, clang->getTranslationUnitCursor(unit));
        }
        clang->disposeTranslationUnit(unit);
    }
    clang->disposeIndex(index);
    return status == 0 ? 0 : error_set(error, "%s: libclang cannot read it with its flags", path);
}
