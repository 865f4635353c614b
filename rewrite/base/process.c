// A child's streams are files in memory and not pipes, so neither side can block the other.
#include "rewrite/base/process.h"

#include "rewrite/base/file.h"
#include "rewrite/base/path.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STREAM_COUNT = 3,
};

static char **terminated(Arena *arena, const StringList *strings)
{
    char **array = arena_array(arena, char *, strings->count + 1);
    for (size_t index = 0; index < strings->count; index++) {
        array[index] = (char *)strings->items[index];
    }
    return array;
}

static char **child_environment(Arena *arena, const StringList *settings)
{
    StringList variables = {0};
    for (char **variable = environ; *variable; variable++) {
        bool replaced = false;
        vec_each (setting, settings) {
            size_t length = strcspn(*setting, "=");
            replaced |= strncmp(*variable, *setting, length) == 0 && (*variable)[length] == '=';
        }
        if (!replaced) {
            vec_push(arena, &variables, *variable);
        }
    }
    vec_each (setting, settings) {
        if (strchr(*setting, '=')) {
            vec_push(arena, &variables, *setting);
        }
    }
    return terminated(arena, &variables);
}

// Returns -1 with errno set when the program cannot be started.
static int spawn_and_wait(int *status, Arena *arena, const Process *process, const int *streams)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
    }
    if (process->channel > 0) {
        posix_spawn_file_actions_adddup2(&actions, process->channel, PROCESS_CHANNEL);
    }
    if (process->directory) {
        posix_spawn_file_actions_addchdir_np(&actions, process->directory);
    }

    pid_t child = 0;
    int failure = posix_spawnp(&child, process->arguments.items[0], &actions, NULL,
                               terminated(arena, &process->arguments),
                               child_environment(arena, &process->settings));
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) {
        errno = failure;
        return -1;
    }

    int ending = 0;
    while (waitpid(child, &ending, 0) < 0) {
        if (errno != EINTR) {
            return -1;
        }
    }
    *status = WIFEXITED(ending) ? WEXITSTATUS(ending) : SIGNAL_STATUS + WTERMSIG(ending);
    return 0;
}

static Text read_stream(Arena *arena, int stream)
{
    off_t size = lseek(stream, 0, SEEK_END);
    size_t length = size > 0 ? (size_t)size : 0;
    char *data = arena_alloc(arena, length + 1);
    ssize_t got = pread(stream, data, length, 0);
    return (Text){data, got > 0 ? (size_t)got : 0};
}

int process_run(ProcessResult *result, Arena *arena, const Process *process, Error *error)
{
    int streams[STREAM_COUNT];
    bool ready = true;
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        streams[stream] = memfd_create("stream", MFD_CLOEXEC);
        ready = ready && streams[stream] >= 0;
    }
    ready = ready && file_write_all(streams[STDIN_FILENO], process->input) == 0 &&
            lseek(streams[STDIN_FILENO], 0, SEEK_SET) == 0;

    int outcome = 0;
    if (ready && spawn_and_wait(&result->status, arena, process, streams) == 0) {
        result->output = read_stream(arena, streams[STDOUT_FILENO]);
        result->errors = read_stream(arena, streams[STDERR_FILENO]);
    } else {
        outcome = error_from_errno(error, process->arguments.items[0], "run");
    }
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        if (streams[stream] >= 0) {
            close(streams[stream]);
        }
    }
    return outcome;
}

int process_become(Arena *arena, const StringList *arguments, Error *error)
{
    execvp(arguments->items[0], terminated(arena, arguments));
    return error_from_errno(error, arguments->items[0], "run");
}

static bool is_program(const char *path)
{
    return file_is_regular(path) && access(path, X_OK) == 0;
}

const char *process_find(Arena *arena, const char *program, const char *directory)
{
    if (strchr(program, '/')) {
        const char *path = path_join(arena, directory, program);
        return is_program(path) ? path : NULL;
    }

    const char *search = getenv("PATH");
    Text rest = text_of(search ? search : "/usr/bin:/bin");
    Text folder;
    while (text_split(&folder, &rest, ':')) {
        const char *base = path_join(arena, directory, string_copy(arena, folder));
        const char *path = path_join(arena, base, program);
        if (is_program(path)) {
            return path;
        }
    }
    return NULL;
}

Text process_first_error(Text errors, const char *otherwise)
{
    Text line;
    while (text_split(&line, &errors, '\n')) {
        if (text_contains(line, "error")) {
            return line;
        }
    }
    return text_of(otherwise);
}

const char *shell_quote(Arena *arena, const char *word)
{
    if (word[0] != '\0' && string_is_alphanumeric(word, "_+-=.,/:@")) {
        return word;
    }

    Buffer quoted = {.arena = arena};
    buffer_add_char(&quoted, '\'');
    for (const char *at = word; *at; at++) {
        buffer_add(&quoted, *at == '\'' ? text_of("'\\''") : (Text){at, 1});
    }
    buffer_add_char(&quoted, '\'');
    return buffer_string(&quoted);
}
