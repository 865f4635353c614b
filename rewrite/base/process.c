// A child's streams are files in memory and not pipes, so neither side can block the other.
#include "rewrite/base/process.h"

#include "rewrite/base/file.h"

#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

enum { STREAM_COUNT = 3 };

static const int FORWARDED_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

static char **terminated(Arena *arena, const StringList *strings)
{
    char **array = arena_array(arena, char *, strings->count + 1);
    for (size_t index = 0; index < strings->count; index++) {
        array[index] = (char *)strings->items[index];
    }
    return array;
}

Text setting_name(const char *setting)
{
    return (Text){setting, strcspn(setting, "=")};
}

static char **child_environment(Arena *arena, const StringList *settings)
{
    StringList variables = {0};
    for (char **variable = environ; *variable; variable++) {
        Text name = setting_name(*variable);
        if (!vec_any(setting, settings, text_equal(setting_name(*setting), name))) {
            vec_push(arena, &variables, *variable);
        }
    }
    vec_append_if(arena, &variables, setting, settings, strchr(*setting, '='));
    return terminated(arena, &variables);
}

// Returns 0, or the number of the error. The child starts with the signals of `mask` blocked.
static int spawn(pid_t *child, Arena *arena, const Process *process, const int *streams,
                 const sigset_t *mask)
{
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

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

    int failure = posix_spawnp(child, process->arguments.items[0], &actions, &attributes,
                               terminated(arena, &process->arguments),
                               child_environment(arena, &process->settings));
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

// Adds SIGCHLD and the signals to forward. A signal that is ignored, as under nohup, stays ignored.
static void add_awaited_signals(sigset_t *signals)
{
    signal(SIGCHLD, SIG_DFL);
    sigaddset(signals, SIGCHLD);
    for (size_t index = 0; index < COUNT_OF(FORWARDED_SIGNALS); index++) {
        struct sigaction action;
        if (sigaction(FORWARDED_SIGNALS[index], NULL, &action) == 0 &&
            action.sa_handler != SIG_IGN) {
            sigaddset(signals, FORWARDED_SIGNALS[index]);
        }
    }
}

// Returns 0, or the number of the error. The signals in `awaited`, which may be NULL, are blocked.
static int wait_for(int *status, pid_t child, const sigset_t *awaited)
{
    int forwarded = 0;
    int ending = 0;
    for (pid_t ended = 0; (ended = waitpid(child, &ending, awaited ? WNOHANG : 0)) != child;) {
        if (ended < 0 && errno != EINTR) {
            return errno;
        }
        int received = awaited ? sigwaitinfo(awaited, NULL) : 0;
        if (received > 0 && received != SIGCHLD) {
            forwarded = received;
            kill(child, received);
        }
    }

    *status = WIFEXITED(ending) ? WEXITSTATUS(ending) : SIGNAL_STATUS + WTERMSIG(ending);
    if (forwarded != 0) {
        *status = SIGNAL_STATUS + forwarded;
    }
    return 0;
}

int process_run_on(int *status, Arena *arena, const Process *process, const int *streams,
                   Error *error)
{
    sigset_t awaited;
    sigset_t before;
    sigemptyset(&awaited);
    if (process->forwards_signals) {
        add_awaited_signals(&awaited);
    }
    pthread_sigmask(SIG_BLOCK, &awaited, &before);

    pid_t child = 0;
    int failure = spawn(&child, arena, process, streams, &before);
    if (failure == 0) {
        failure = wait_for(status, child, process->forwards_signals ? &awaited : NULL);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = failure;
    return failure == 0 ? 0 : error_from_errno(error, process->arguments.items[0], "run");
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

    int outcome = ready ? process_run_on(&result->status, arena, process, streams, error)
                        : error_from_errno(error, process->arguments.items[0], "run");
    if (outcome == 0) {
        result->output = read_stream(arena, streams[STDOUT_FILENO]);
        result->errors = read_stream(arena, streams[STDERR_FILENO]);
    }
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        if (streams[stream] >= 0) {
            close(streams[stream]);
        }
    }
    return outcome;
}

// A file in memory needs no folder that allows code to run, and has no space in its path.
int process_preload(Process *process, Arena *arena, Text library, Error *error)
{
    int file = memfd_create("humigrate-preload", MFD_CLOEXEC);
    if (file < 0 || file_write_all(file, library) != 0) {
        return error_from_errno(error, "the library to preload", "write");
    }

    // AddressSanitizer's runtime must stay the first.
    const char *others = getenv("LD_PRELOAD");
    strings_format(&process->settings, arena, "LD_PRELOAD=%s%s/proc/%d/fd/%d", others ? others : "",
                   others ? " " : "", getpid(), file);
    return file;
}

int process_become(Arena *arena, const Process *process, Error *error)
{
    const char *program = process->arguments.items[0];
    execvpe(program, terminated(arena, &process->arguments),
            child_environment(arena, &process->settings));
    return error_from_errno(error, program, "run");
}

void process_end_like(int status)
{
    for (size_t index = 0; index < COUNT_OF(FORWARDED_SIGNALS); index++) {
        if (status == SIGNAL_STATUS + FORWARDED_SIGNALS[index]) {
            raise(FORWARDED_SIGNALS[index]);
        }
    }
}

static bool is_program(const char *path)
{
    return file_is_regular(path) && access(path, X_OK) == 0;
}

const char *process_own_path(Arena *arena)
{
    return path_resolve(arena, "/proc/self/exe");
}

bool process_resolves_to(Arena *arena, const char *path, const char *names)
{
    const char *real = path_resolve(arena, path);
    return real && string_is_one_of(path_name(real), names);
}

StringList process_search(Arena *arena, const char *name, const char *search, const char *directory)
{
    StringList paths = {0};
    text_each (folder, text_of(search ? search : "/usr/bin:/bin"), ':') {
        const char *base = path_join(arena, directory, string_copy(arena, folder));
        vec_push(arena, &paths, path_join(arena, base, name));
    }
    return paths;
}

const char *process_find(Arena *arena, const char *program, const char *directory)
{
    if (strchr(program, '/')) {
        const char *path = path_join(arena, directory, program);
        return is_program(path) ? path : NULL;
    }
    StringList paths = process_search(arena, program, getenv("PATH"), directory);
    const char **found = vec_find(path, &paths, is_program(*path));
    return found ? *found : NULL;
}

const char *process_find_compiler(Arena *arena, const char *program, const char *directory)
{
    static const char WRAPPERS[] = "ccache sccache distcc icecc";
    const char *first = process_find(arena, program, directory);
    if (!first || !process_resolves_to(arena, first, WRAPPERS)) {
        return first;
    }
    StringList paths = process_search(arena, path_name(first), getenv("PATH"), directory);
    const char **found =
        vec_find(path, &paths, is_program(*path) && !process_resolves_to(arena, *path, WRAPPERS));
    return found ? *found : NULL;
}

Text process_first_error(Text errors, const char *otherwise)
{
    text_each (line, errors, '\n') {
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
    return string_format(arena, "'%s'", string_replace(arena, word, '\'', "'\\''"));
}

bool process_call(void (*work)(void *context), void *context, size_t size)
{
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        return false;
    }
    signal(SIGCHLD, SIG_DFL);
    pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        work(context);
        memcpy(shared, context, size);
        _exit(0);
    }

    int status = -1;
    if (child > 0 && wait_for(&status, child, NULL) == 0 && status == 0) {
        memcpy(context, shared, size);
    }
    munmap(shared, size);
    return status == 0;
}
