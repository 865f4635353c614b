// Runs libclang on a request, and collects its errors. It runs in a child process, because some
// text makes it crash or never end.
#include "rewrite/base/path.h"
#include "rewrite/base/process.h"
#include "rewrite/clang/reader.h"

#include <sys/resource.h>

enum { MOST_SECONDS = 120 }; // of processor time

const char *reader_string(ClangReader *reader, ClangString string)
{
    const char *text = reader->clang->getCString(string);
    return string_clone(reader->arena, text ? text : "");
}

static ClangPlace reader_place(ClangReader *reader, ClangLocation location)
{
    void *file = NULL;
    ClangPlace place = {""};
    reader->clang->getExpansionLocation(location, &file, &place.line, NULL, &place.offset);
    if (!file) {
        return place;
    }
    place.path = map_get(&reader->paths, POINTER_KEY(file));
    if (!place.path) {
        const char *name = reader_string(reader, reader->clang->getFileName(file));
        place.path = path_resolve(reader->arena, name);
        place.path = place.path ? place.path : path_normalize(reader->arena, name);
        map_put(&reader->paths, reader->arena, POINTER_KEY(file), (void *)place.path);
    }
    return place;
}

ClangPlace cursor_place(ClangReader *reader, Cursor cursor)
{
    return reader_place(reader, reader->clang->getCursorLocation(cursor));
}

bool reader_wants(ClangReader *reader, Cursor cursor)
{
    return map_get(reader->request->wanted, text_of(cursor_place(reader, cursor).path)) != NULL;
}

const char *cursor_name(ClangReader *reader, Cursor cursor)
{
    return reader_string(reader, reader->clang->getCursorSpelling(cursor));
}

typedef struct {
    Arena *arena;
    CursorList children;
} ChildCollector;

static VisitResult collect_child(Cursor cursor, Cursor parent, void *context)
{
    (void)parent;
    ChildCollector *collector = context;
    vec_push(collector->arena, &collector->children, cursor);
    return VISIT_NEXT;
}

CursorList cursor_children(ClangReader *reader, Cursor cursor)
{
    ChildCollector collector = {reader->arena};
    reader->clang->visitChildren(cursor, collect_child, &collector);
    return collector.children;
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
        int severity = clang->getDiagnosticSeverity(diagnostic);
        if ((severity == DIAGNOSTIC_ERROR || severity == DIAGNOSTIC_FATAL) && *place.path) {
            ClangError error = {reader_string(reader, clang->getDiagnosticSpelling(diagnostic)),
                                place.path, place.line, main_line_of(reader, diagnostic)};
            vec_push(reader->arena, &reader->parsed->errors, error);
        }
    }
}

// What the child process is given, and what it leaves.
typedef struct {
    const ParseRequest *request;
    StringList arguments;
    Arena arena;
    Parsed parsed;
    bool is_read;
} ParseJob;

// The process ends after this, so nothing of libclang's is freed.
static void parse_in_child(void *context)
{
    ParseJob *job = context;
    const ParseRequest *request = job->request;
    const Libclang *clang = request->libclang;
    setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_SECONDS, MOST_SECONDS});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});

    void *unit = NULL;
    bool reads_code = request->goal == PARSE_ENTITIES || request->goal == PARSE_BINDINGS;
    unsigned options = PARSE_KEEPS_GOING | (reads_code ? 0 : PARSE_SKIPS_BODIES);
    job->is_read = clang->parseTranslationUnit2(clang->createIndex(0, 0),
                                                request->files.items->path, job->arguments.items,
                                                (int)job->arguments.count, request->files.items,
                                                request->files.count, options, &unit) == 0;
    if (job->is_read) {
        ClangReader reader = {clang, &job->arena, request, &job->parsed,
                              clang->getTranslationUnitCursor(unit)};
        read_errors(&reader, unit);
        if (request->goal == PARSE_BINDINGS) {
            read_bindings(&reader, reader.unit);
        } else if (request->goal != PARSE_ERRORS) {
            read_entities(&reader, reader.unit, false);
        }
    }
}

int clang_parse(Parsed *parsed, Arena *arena, const ParseRequest *request, Error *error)
{
    ParseJob job = {request, .arena = arena_share(arena)};
    StringList *arguments = &job.arguments;
    vec_copy(arena, arguments, &request->arguments);
    strings_add_words(arguments, arena, "-ferror-limit=0 -fno-spell-checking");

    // Deleting an incomplete class changes the program, and draws only a warning.
    strings_add_words(arguments, arena,
                      request->goal == PARSE_BINDINGS ? "-Wno-everything -Werror=delete-incomplete"
                                                      : "-w");
    if (request->goal == PARSE_EXPORTS) {
        // libclang shows a linkage block, and does not show an export.
        vec_push(arena, arguments, "-Dexport=extern \"C++\"");
    }

    bool has_ended = process_call(parse_in_child, &job, sizeof(job));
    if (has_ended && !job.is_read) {
        // Clang gives up at a value that only GCC knows, such as that of -mtune=intel.
        vec_keep(word, arguments, !string_starts_with(*word, "-m") || !strchr(*word, '='));
        has_ended = process_call(parse_in_child, &job, sizeof(job));
    }
    if (!has_ended || job.arena.blocks) {
        return error_set(error, "libclang has crashed on it, or run out of memory or of its %d s",
                         MOST_SECONDS);
    }
    *parsed = job.parsed;
    return job.is_read ? 0 : error_set(error, "libclang cannot read it with its flags");
}
