// GCC's module mapper, as a thread that talks to the compiler over a socket pair. A mapping file
// would need each header spelled just as GCC finds it, could not hold a space, and would make GCC
// import a mapped header wherever it is included.
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"
#include "rewrite/command/environment.h"
#include "rewrite/compile/compilation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define MAPPER_OPTION "-fmodule-mapper="

typedef struct {
    int socket;
    const char *directory;
    const ProvisionList *units;
    Arena arena;
} Server;

// Reads what follows a backslash: a letter, one or two hexadecimal digits, or the character itself.
static char read_escape(const char **at)
{
    size_t count = strspn(*at, "0123456789abcdefABCDEF");
    if (count == 0) {
        char first = *(*at)++;
        return (char)(first == 'n' ? '\n' : first == 't' ? '\t' : first == '_' ? ' ' : first);
    }

    char digits[3] = {0};
    count = MIN(count, 2);
    memcpy(digits, *at, count);
    *at += count;
    return (char)strtol(digits, NULL, 16);
}

static const char *read_word(Arena *arena, const char *at)
{
    Buffer word = {.arena = arena};
    for (bool is_quoted = false; *at != '\0' && *at != '\n' && (is_quoted || *at != ' ');) {
        char byte = *at++;
        if (byte == '\'') {
            is_quoted = !is_quoted;
        } else {
            buffer_add_char(
                &word, (char)(is_quoted && byte == '\\' && *at != '\0' ? read_escape(&at) : byte));
        }
    }
    return buffer_string(&word);
}

static void add_path_reply(Buffer *reply, const char *path)
{
    buffer_add_string(reply, "PATHNAME '");
    for (size_t index = 0; path[index] != '\0'; index++) {
        unsigned char byte = (unsigned char)path[index];
        buffer_format(reply,
                      byte < ' ' || byte > '~' || byte == '\'' || byte == '\\' ? "\\%02x" : "%c",
                      byte);
    }
    buffer_add_char(reply, '\'');
}

static bool is_header_name(Text name)
{
    return text_starts_with(name, "/") || text_starts_with(name, ".");
}

// A named module that nobody has listed is where GCC would put it.
static void add_unit_reply(Buffer *reply, Server *server, const char *name)
{
    Arena *arena = &server->arena;
    bool is_header = is_header_name(text_of(name));
    const char *key =
        is_header ? path_resolve(arena, path_join(arena, server->directory, name)) : name;
    const Provision *known = vec_find(each, server->units, key && string_equal(each->name, key));
    if (known) {
        add_path_reply(reply, known->unit->path);
    } else if (is_header) {
        buffer_add_string(reply, "ERROR 'humigrate did not find this import'");
    } else {
        char *file = string_format(arena, "gcm.cache/%s.gcm", name);
        char *colon = strchr(file, ':');
        if (colon) {
            *colon = '-';
        }
        add_path_reply(reply, file);
    }
}

static void add_reply(Buffer *reply, Server *server, const char *request)
{
    if (string_starts_with(request, "HELLO ")) {
        buffer_add_string(reply, "HELLO 1 humigrate");
    } else if (string_starts_with(request, "MODULE-REPO")) {
        add_path_reply(reply, ".");
    } else if (string_starts_with(request, "MODULE-EXPORT ") ||
               string_starts_with(request, "MODULE-IMPORT ")) {
        add_unit_reply(reply, server, read_word(&server->arena, strchr(request, ' ') + 1));
    } else {
        // An include stays an include.
        buffer_add_string(reply,
                          string_starts_with(request, "INCLUDE-TRANSLATE ") ? "BOOL FALSE" : "OK");
    }
}

// Requests that end in " ;" are a batch, and are answered together.
static void *serve(void *context)
{
    Server *server = context;
    FILE *requests = fdopen(server->socket, "r");
    Buffer reply = {.arena = &server->arena};
    char *request = NULL;
    size_t capacity = 0;
    while (requests && !feof(requests) && !ferror(requests) &&
           getline(&request, &capacity, requests) > 0) {
        bool continues = text_ends_with(text_of(request), " ;\n");
        add_reply(&reply, server, request);
        buffer_add_string(&reply, continues ? " ;\n" : "\n");
        if (!continues) {
            send(server->socket, reply.data, reply.length, MSG_NOSIGNAL);
            reply.length = 0;
        }
    }
    free(request);
    if (requests) {
        fclose(requests);
    }
    return NULL;
}

static const Option *find_mapper_option(const Compilation *compilation)
{
    return vec_find(option, &compilation->line.options,
                    compilation->family->has_mapper && option->word_count > 0 &&
                        string_starts_with(option->words[0], MAPPER_OPTION));
}

// GCC takes the variable where no option names a mapper.
static const char *find_mapper(const Compilation *compilation)
{
    const Option *option = find_mapper_option(compilation);
    const char *variable = compilation->family->has_mapper
                               ? environment_get(&compilation->line, "CXX_MODULE_MAPPER")
                               : NULL;
    if (option) {
        return option->words[0] + strlen(MAPPER_OPTION);
    }
    return variable && variable[0] != '\0' ? variable : NULL;
}

// Each line has a module and its file. Returns false for a list that has header units too, because
// GCC would import those wherever they are included.
static bool read_list(ProvisionList *modules, Arena *arena, Text list)
{
    const char *root = ".";
    for (Text line; text_split(&line, &list, '\n');) {
        Text name = {0};
        line = text_trim(line);
        text_split(&name, &line, ' ');
        const char *path = string_copy(arena, text_trim(line));
        if (is_header_name(name) || (name.length > 0 && path[0] == '\0')) {
            return false;
        }
        if (text_is(name, "$root")) {
            root = path;
        } else if (name.length > 0) {
            StoredUnit unit = {.path = path_join(arena, root, path)};
            vec_push(arena, modules,
                     (Provision){string_copy(arena, name), arena_copy(arena, &unit, sizeof(unit))});
        }
    }
    return true;
}

void mapper_adopt(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Option *option = find_mapper_option(compilation);
    const char *mapper = find_mapper(compilation);
    if (!mapper) {
        return;
    }
    const char *path = path_join(arena, compilation->command->directory, mapper);
    ProvisionList modules = {0};
    Text list;
    Error ignored;
    if (file_read(&list, arena, path, LIMIT_FILE_SIZE, &ignored) == 0 &&
        read_list(&modules, arena, list)) {
        compilation->modules = modules;
        compilation->has_adopted_mapper = true;
        vec_keep(each, &compilation->line.options, each != option);
    }
}

bool has_foreign_mapper(const Compilation *compilation)
{
    return !compilation->has_adopted_mapper && find_mapper(compilation) != NULL;
}

int mapper_run(ProcessResult *result, Arena *arena, Process process, const ProvisionList *units,
               Error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return error_from_errno(error, "the module mapper", "start");
    }
    Server server = {ends[0], process.directory, units};
    pthread_t thread;
    if (thread_start_without_signals(&thread, serve, &server) != 0) {
        close(ends[0]);
        close(ends[1]);
        return error_set(error, "the module mapper: cannot start a thread");
    }

    process.channel = ends[1];
    strings_format(&process.arguments, arena, MAPPER_OPTION "<%d>%d", PROCESS_CHANNEL,
                   PROCESS_CHANNEL);
    int outcome = process_run(result, arena, &process, error);
    shutdown(ends[1], SHUT_RDWR);
    pthread_join(thread, NULL);
    close(ends[1]);
    arena_free(&server.arena);
    return outcome;
}
