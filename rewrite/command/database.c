// A large project's database runs to hundreds of megabytes, so it is never one JSON tree. This file
// finds where each entry starts and ends, and Jansson reads one entry at a time.
#include "rewrite/command/database.h"

#include "rewrite/base/encoding.h"
#include "rewrite/base/file.h"
#include "rewrite/lex/lines.h"

#include <glob.h>
#include <jansson.h>

enum { LARGEST_DATABASE = 1 << 30 };

static const char DATABASE_NAME[] = "compile_commands.json";
static const char JSON_SPACE[] = " \t\r\n";

typedef struct {
    const char *path;
    const char *folder;
    Text text;
    bool is_utf8;
    EntryFilter filter;
    Arena *arena;
    Arena scratch; // reset for each entry
    Map strings;   // most words of a command recur in every entry, and are kept once
} DatabaseReader;

// Where people, CMake's presets, Conan and editors put a build, in the order of preference. In a
// folder of any other name, a database counts only if CMake has made it for this tree.
static const char BUILD_FOLDERS[] = ". build* build/* build*/* out/build/* cmake-build-* [._]build "
                                    "[._]build/* out out/* build*/*/* * */*";

static StringList databases_in(Arena *arena, const char *root, const char *pattern)
{
    Buffer whole = {.arena = arena};
    for (const char *at = root; *at; at++) {
        buffer_format(&whole, strchr("*?[\\", *at) ? "\\%c" : "%c", *at);
    }
    buffer_format(&whole, "/%s", pattern);

    StringList paths = {0};
    glob_t found = {0};
    glob(buffer_string(&whole), GLOB_ONLYDIR, NULL, &found);
    for (size_t index = 0; index < found.gl_pathc; index++) {
        const char *folder = path_normalize(arena, found.gl_pathv[index]);
        vec_push(arena, &paths, path_join(arena, folder, DATABASE_NAME));
    }
    globfree(&found);
    return paths;
}

const char *database_cmake_source(Arena *arena, const char *path)
{
    const char *cache = path_join(arena, path_folder(arena, path), "CMakeCache.txt");
    const char *source =
        text_line_after(arena, read_or_empty(arena, cache), "CMAKE_HOME_DIRECTORY:INTERNAL=");
    const char *real = source ? path_resolve(arena, source) : NULL;
    return real ? real : "";
}

const char *database_find(Arena *arena, const char *root)
{
    vec_each_of (pattern, words_list(arena, BUILD_FOLDERS)) {
        vec_each_of (path, databases_in(arena, root, *pattern)) {
            if (file_is_regular(*path) &&
                (**pattern != '*' || string_equal(database_cmake_source(arena, *path), root))) {
                return *path;
            }
        }
    }
    return NULL;
}

const char *database_file(Arena *arena, const char *path)
{
    return file_is_folder(path) ? path_join(arena, path, DATABASE_NAME) : path;
}

static int fail(DatabaseReader *reader, size_t offset, const char *cause, Error *error)
{
    LineTable lines = lines_index(&reader->scratch, reader->text);
    unsigned line = lines_number(&lines, (uint32_t)offset);
    return error_set(error, "%s:%u:%zu: %s", reader->path, line, offset - lines.items[line - 1] + 1,
                     cause);
}

// CMake writes file names as they are on disk, which need not be UTF-8 as JSON demands. Such a
// database is read as Latin-1, and its strings are turned back into the same bytes.
static Text widen(Arena *arena, Text bytes)
{
    Buffer wide = {.arena = arena};
    for (size_t index = 0; index < bytes.length; index++) {
        unsigned char byte = (unsigned char)bytes.data[index];
        if (byte >= 0x80) {
            buffer_add_char(&wide, (char)(0xC0 | (byte >> 6)));
        }
        buffer_add_char(&wide, (char)(byte >= 0x80 ? byte & 0xBF : byte));
    }
    return buffer_text(&wide);
}

static Text narrow(Arena *arena, Text wide)
{
    Buffer bytes = {.arena = arena};
    for (size_t index = 0; index < wide.length; index++) {
        unsigned byte = (unsigned char)wide.data[index];
        if (byte == 0xC2 || byte == 0xC3) {
            byte = (byte << 6) | ((unsigned char)wide.data[++index] & 0x3F);
        }
        buffer_add_char(&bytes, (char)byte);
    }
    return buffer_text(&bytes);
}

static const char *string_of(DatabaseReader *reader, const json_t *value)
{
    const char *string = json_string_value(value);
    return string && !reader->is_utf8 ? narrow(&reader->scratch, text_of(string)).data : string;
}

static const char *keep(DatabaseReader *reader, const char *string)
{
    char *kept = map_get(&reader->strings, text_of(string));
    if (!kept) {
        kept = string_clone(reader->arena, string);
        map_put(&reader->strings, reader->arena, text_of(kept), kept);
    }
    return kept;
}

// Returns NULL, or what is wrong with the entry.
static const char *read_words(StringList *words, DatabaseReader *reader, const json_t *entry)
{
    const json_t *arguments = json_object_get(entry, "arguments");
    const char *command = string_of(reader, json_object_get(entry, "command"));
    if (json_is_array(arguments)) {
        for (size_t index = 0; index < json_array_size(arguments); index++) {
            const char *word = string_of(reader, json_array_get(arguments, index));
            if (!word) {
                return "this entry's \"arguments\" holds something that is not a string";
            }
            vec_push(&reader->scratch, words, word);
        }
    } else if (!command) {
        return "this entry has neither a list of \"arguments\" nor a \"command\" string";
    } else if (!words_split(words, &reader->scratch, text_of(command))) {
        return "a quote in this entry's \"command\" is never closed";
    }
    return words->count > 0 ? NULL : "this entry's command is empty";
}

// Whether the path starts with a drive, or with the name of a server.
static bool is_windows_path(const char *path)
{
    return path[0] == '\\' || (isalpha((unsigned char)path[0]) && path[1] == ':' &&
                               (path[2] == '/' || path[2] == '\\'));
}

static int read_command(Command *command, DatabaseReader *reader, const json_t *entry, Error *error)
{
    const char *directory = string_of(reader, json_object_get(entry, "directory"));
    const char *file = string_of(reader, json_object_get(entry, "file"));
    if (!directory || !file) {
        return error_set(error, "this entry has no \"%s\" string", file ? "directory" : "file");
    }

    if (is_windows_path(directory) || is_windows_path(file)) {
        return error_set(
            error, "this entry has Windows paths, which are not supported. Export a database "
                   "on Linux or in WSL, and name it with -p; one for MinGW covers the code "
                   "under _WIN32. MSVC can build the result through humigrate.cmake or --guard");
    }

    StringList words = {0};
    const char *fault = read_words(&words, reader, entry);
    if (fault) {
        return error_set(error, "%s", fault);
    }
    directory = path_join(&reader->scratch, reader->folder, directory);
    command->has_response_files = vec_any(word, &words, (*word)[0] == '@');
    if (words_expand_responses(&words, &reader->scratch, directory, error) != 0) {
        return -1;
    }

    vec_each (word, &words) {
        *word = keep(reader, *word);
    }
    command->directory = keep(reader, directory);
    command->file = keep(reader, path_join(&reader->scratch, directory, file));
    vec_copy(reader->arena, &command->arguments, &words);
    return 0;
}

// Whether an entry may compile a file of one of these names, judged without parsing it. It may if
// its "file" has an escape, or is not easy to find.
static bool may_compile(Text entry, const Map *file_names)
{
    static const char KEY[] = "\"file\"";
    const char *end = entry.data + entry.length;
    const char *at = memmem(entry.data, entry.length, KEY, strlen(KEY));
    at = at ? at + strlen(KEY) + strspn(at + strlen(KEY), JSON_SPACE) : end;
    at = at < end && *at == ':' ? at + 1 + strspn(at + 1, JSON_SPACE) : end;
    if (at >= end || *at != '"') {
        return true;
    }

    size_t length = strcspn(++at, "\"\\");
    const char *slash = memrchr(at, '/', length);
    const char *name = slash ? slash + 1 : at;
    return at[length] != '"' || map_get(file_names, (Text){name, (size_t)(at + length - name)});
}

static int read_entry(CommandList *commands, DatabaseReader *reader, size_t start, size_t end,
                      Error *error)
{
    Text text = text_slice(reader->text, start, end);
    const EntryFilter *filter = &reader->filter;
    bool is_wanted = filter->mention
                         ? text_contains(text, filter->mention) || text_contains(text, "\\u")
                         : !filter->file_names || may_compile(text, filter->file_names);
    if (!is_wanted) {
        return 0;
    }

    arena_reset(&reader->scratch);
    reader->is_utf8 = utf8_is_valid(text);
    Text json = reader->is_utf8 ? text : widen(&reader->scratch, text);
    json_error_t fault;
    json_t *entry = json_loadb(json.data, json.length, 0, &fault);
    if (!entry) {
        size_t position = fault.position > 0 ? (size_t)fault.position - 1 : 0;
        return fail(reader, start + (position < text.length ? position : 0), fault.text, error);
    }

    Command command = {0};
    int result = read_command(&command, reader, entry, error);
    json_decref(entry);
    if (result != 0) {
        return fail(reader, start, error->message, error);
    }
    vec_push(reader->arena, commands, command);
    return 0;
}

// The end of the object at `start`, or of the text when it is never closed.
static size_t object_end(Text text, size_t start)
{
    size_t depth = 0;
    bool in_string = false;
    for (size_t at = start; at < text.length; at++) {
        at += strcspn(text.data + at, in_string ? "\"\\" : "\"{}");
        char byte = text.data[at];
        if (byte == '\\') {
            at++;
        } else if (byte == '"') {
            in_string = !in_string;
        } else if (byte == '{') {
            depth++;
        } else if (byte == '}' && --depth == 0) {
            return at + 1;
        }
    }
    return text.length;
}

static int read_entries(CommandList *commands, DatabaseReader *reader, Error *error)
{
    const char *text = reader->text.data;
    size_t at = strspn(text, JSON_SPACE);
    if (text[at] != '[') {
        return fail(reader, at, "a compilation database is a list, and starts with '['", error);
    }

    at += 1 + strspn(text + at + 1, JSON_SPACE);
    while (text[at] != ']') {
        if (text[at] != '{') {
            return fail(reader, at, "expected an entry, which starts with '{'", error);
        }
        size_t end = object_end(reader->text, at);
        if (read_entry(commands, reader, at, end, error) != 0) {
            return -1;
        }

        // A comma may also follow the last entry: `clang -MJ` writes one.
        at = end + strspn(text + end, JSON_SPACE);
        if (text[at] == ',') {
            at += 1 + strspn(text + at + 1, JSON_SPACE);
        } else if (text[at] != ']') {
            return fail(reader, at, "expected ',' or ']' after the entry", error);
        }
    }

    at += 1 + strspn(text + at + 1, JSON_SPACE);
    return text[at] == '\0' ? 0 : fail(reader, at, "text follows the end of the list", error);
}

int database_read(CommandList *commands, Arena *arena, const char *path, EntryFilter filter,
                  Error *error)
{
    SCOPED_ARENA whole = {0};
    path = database_file(&whole, path);
    const char *real = path_resolve(&whole, path);
    DatabaseReader reader = {path, path_folder(&whole, real ? real : path), .filter = filter,
                             .arena = arena};

    int result = file_read_text(&reader.text, &whole, path, LARGEST_DATABASE, error);
    if (result == 0) {
        result = read_entries(commands, &reader, error);
    }
    arena_free(&reader.scratch);
    return result;
}
