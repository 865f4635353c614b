#include "resolve/resolve.h"

#include "rewrite/base/path.h"
#include "rewrite/lex/disguise.h"
#include "rules/dependency/dependency.h"
#include "rules/state/state.h"

static StringList arguments_for(Arena *arena, const Analysis *analysis,
                                const Translation *translation)
{
    const SourceJob *job = analysis->jobs;
    while (job->setup != translation->setup) {
        job++;
    }
    StringList words = libclang_arguments(arena, job->command, translation);
    vec_push(arena, &words, "-xc++");
    return words;
}

static void want_headers(ClangReading *reading, Map *wanted, Arena *arena,
                         const Translation *translation, const QuestionList *questions)
{
    vec_each (question, questions) {
        map_value(&reading->parts, arena, POINTER_KEY((*question)->header), sizeof(StringList));
    }
    vec_each (part, &translation->inclusions) {
        StringList *paths =
            map_get(&reading->parts, POINTER_KEY(whole_header_at(translation, part)->file));
        if (paths) {
            vec_push(arena, paths, part->file->path);
            map_add(wanted, arena, text_of(part->file->path));
        }
    }
}

// The file is included by an empty source, so that a header is read as it is anywhere else.
ClangReading read_with_clang(Arena *arena, const Libclang *libclang, const Run *run,
                             unsigned thread, const Witness *witness)
{
    Worker *worker = &run->engine->workers[thread];
    File *file = witness->file;
    const Translation *translation =
        translate(worker, &(Found){file, file->folder}, witness->setup, MODE_TEXTUAL);
    ClangReading reading = {.digest = translation->inclusions.items[0].digest};
    Map wanted = {0};
    want_headers(&reading, &wanted, arena, translation, &witness->questions);

    ParseRequest parse = {libclang, PARSE_BINDINGS,
                          arguments_for(arena, run->analysis, translation), .wanted = &wanted};
    const char *text = string_format(arena, "#include \"%s\"\n", file->path);
    vec_push(arena, &parse.files, (UnsavedFile){"/humigrate-reading.cpp", text, strlen(text)});
    vec_each (each, &translation->files) {
        if ((*each)->in_tree) {
            Text shown = translation->has_header_imports ? disguised(arena, (*each)->decoded)
                                                         : (*each)->decoded;
            vec_push(arena, &parse.files, (UnsavedFile){(*each)->path, shown.data, shown.length});
        }
    }

    Parsed parsed = {0};
    Error error;
    if (clang_parse(&parsed, arena, &parse, &error) != 0) {
        reading.error = string_clone(arena, error.message);
    } else if (parsed.errors.count > 0) {
        const ClangError *first = parsed.errors.items;
        reading.error =
            string_format(arena, "%s:%u: %s", path_name(first->path), first->line, first->message);
    }
    reading.bindings = parsed.bindings;
    worker_end_job(worker);
    return reading;
}
