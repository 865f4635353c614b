// GCC's module mapper, as a thread that talks to the compiler over a socket pair. A mapping file
// would need each header spelled just as GCC finds it, could not hold a space, and would make GCC
// import a mapped header wherever it is included.
#include "rewrite/compile/invocation.h"

#include "rewrite/base/file.h"
#include "rewrite/base/parallel.h"

#include <stdio.h>
#include <sys/socket.h>

#define MAPPER_OPTION "-fmodule-mapper="

typedef struct {
    int socket;
    const char *directory;
    ModuleFileList files;
    Arena arena;
} MapperServer;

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
    for (size_t index = 0, length = strlen(path); index < length; index++) {
        unsigned char byte = (unsigned char)path[index];
        bool is_escaped = byte < ' ' || byte > '~' || byte == '\'' || byte == '\\';
        buffer_format(reply, is_escaped ? "\\%02x" : "%c", byte);
    }
    buffer_add_char(reply, '\'');
}

static bool is_header_name(Text name)
{
    return text_starts_with(name, "/") || text_starts_with(name, ".");
}

// A named module that nobody has listed is where GCC would put it.
static void add_unit_reply(Buffer *reply, MapperServer *server, const char *name)
{
    Arena *arena = &server->arena;
    bool is_header = is_header_name(text_of(name));
    const char *key =
        is_header ? path_resolve(arena, path_join(arena, server->directory, name)) : name;
    const ModuleFile *known = vec_find(each, &server->files, key && string_equal(each->name, key));
    if (known) {
        add_path_reply(reply, known->path);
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

static void add_reply(Buffer *reply, MapperServer *server, const char *request)
{
    if (string_starts_with(request, "HELLO ")) {
        buffer_add_string(reply, "HELLO 1 humigrate");
    } else if (string_starts_with(request, "MODULE-REPO")) {
        add_path_reply(reply, ".");
    } else if (string_starts_with(request, "MODULE-EXPORT ") ||
               string_starts_with(request, "MODULE-IMPORT ")) {
        add_unit_reply(reply, server, read_word(&server->arena, strchr(request, ' ') + 1));
    } else if (string_starts_with(request, "INCLUDE-TRANSLATE ")) {
        buffer_add_string(reply, "BOOL FALSE"); // an include stays an include
    } else {
        buffer_add_string(reply, "OK");
    }
}

// Requests that end in " ;" are a batch, and are answered together.
static void *serve(void *context)
{
    MapperServer *server = context;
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

// Each line has a module and its file. Returns false for a list that has header units too, because
// GCC would import those wherever they are included.
static bool read_list(ModuleFileList *modules, Arena *arena, Text list)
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
            vec_push(arena, modules,
                     (ModuleFile){string_copy(arena, name), path_join(arena, root, path)});
        }
    }
    return true;
}

CommandMapper mapper_adopt(Compilation *compilation)
{
    // GCC takes the variable where no option names a mapper.
    const Option *option =
        vec_find(each, &compilation->line.options,
                 each->word_count > 0 && string_starts_with(each->words[0], MAPPER_OPTION));
    const char *mapper = option ? option->words[0] + strlen(MAPPER_OPTION)
                                : environment_get(&compilation->line, "CXX_MODULE_MAPPER");
    if (!option && (!mapper || mapper[0] == '\0')) {
        return MAPPER_NONE;
    }

    const char *path = compilation_path(compilation, mapper);
    ModuleFileList modules = {0};
    Text list = {0};

    // CMake writes a source's list only as it builds.
    bool is_unwritten = text_ends_with(text_of(path), ".modmap") && access(path, F_OK) != 0;
    if ((!is_unwritten &&
         file_read(&list, compilation->arena, path, LIMIT_FILE_SIZE, IGNORE_ERROR) != 0) ||
        !read_list(&modules, compilation->arena, list)) {
        return MAPPER_FOREIGN;
    }
    compilation->modules = modules;
    vec_keep(each, &compilation->line.options, each != option);
    return MAPPER_ADOPTED;
}

int mapper_run(ProcessResult *result, const Compilation *compilation, Process process,
               const ModuleFileList *units)
{
    Arena *arena = compilation->arena;
    Error *error = compilation->error;
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return error_from_errno(error, "the module mapper", "start");
    }
    MapperServer server = {ends[0], process.directory};
    vec_append(arena, &server.files, units);
    vec_append(arena, &server.files, &compilation->modules);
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
