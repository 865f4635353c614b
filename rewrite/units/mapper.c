// GCC's module mapper, as a thread that talks to the compiler over a socket pair. A mapping file
// would need each header spelled just as GCC finds it, could not hold a space, and would make GCC
// import a mapped header wherever it is included.
#include "rewrite/base/parallel.h"
#include "rewrite/base/path.h"
#include "rewrite/units/compilation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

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

// A header's name starts with / or ./, and a named module is where GCC would put it.
static void add_unit_reply(Buffer *reply, Server *server, const char *name)
{
    Arena *arena = &server->arena;
    if (name[0] != '/' && name[0] != '.') {
        char *file = string_format(arena, "gcm.cache/%s.gcm", name);
        char *colon = strchr(file, ':');
        if (colon) {
            *colon = '-';
        }
        add_path_reply(reply, file);
        return;
    }

    const char *real = path_resolve(arena, path_join(arena, server->directory, name));
    vec_each (provision, server->units) {
        if (real && string_equal(provision->header, real)) {
            add_path_reply(reply, provision->unit->path);
            return;
        }
    }
    buffer_add_string(reply, "ERROR 'humigrate did not find this import'");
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
    strings_format(&process.arguments, arena, "-fmodule-mapper=<%d>%d", PROCESS_CHANNEL,
                   PROCESS_CHANNEL);
    int outcome = process_run(result, arena, &process, error);
    shutdown(ends[1], SHUT_RDWR);
    pthread_join(thread, NULL);
    close(ends[1]);
    arena_free(&server.arena);
    return outcome;
}
