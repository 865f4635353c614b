// The library that `humigrate tool` has the loader put into a tool. Whatever source the tool reads
// has its header imports disguised, and whatever source it writes gets them back.
// Other programs that the tool starts, such as git, see the files as they are.
//
// The files keep their paths, sizes and times, so there is no copy to go stale, and no path to
// translate. LLVM reads a file with pread or mmap, and writes one with rename or a truncating open.
#include "rewrite/base/preload.h"
#include "rewrite/base/file.h"
#include "rewrite/lex/disguise.h"
#include "rewrite/project/file_kind.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/syscall.h>

// NOLINTBEGIN(misc-use-internal-linkage): the loader calls them
ssize_t preload_pread(int file, void *bytes, size_t size, off_t offset) REPLACES("pread");
ssize_t preload_pread64(int file, void *bytes, size_t size, off_t offset)
    ALSO_REPLACES("pread64", "pread");
void *preload_mmap(void *at, size_t size, int access, int flags, int file, off_t offset)
    REPLACES("mmap");
void *preload_mmap64(void *at, size_t size, int access, int flags, int file, off_t offset)
    ALSO_REPLACES("mmap64", "mmap");
int preload_open(const char *path, int flags, ...) REPLACES("open");
int preload_open64(const char *path, int flags, ...) ALSO_REPLACES("open64", "open");
int preload_rename(const char *from, const char *to) REPLACES("rename");
ssize_t preload_write(int file, const void *bytes, size_t size) REPLACES("write");
// NOLINTEND(misc-use-internal-linkage)

#define NEXT(function, name) (__extension__(__typeof__(function) *) dlsym(RTLD_NEXT, name))

typedef enum { INPUT_OTHER, INPUT_SOURCE, INPUT_DATABASE } ToolInput;

// What this process has been shown. A preloaded library has no other place to keep it.
static struct {
    pthread_mutex_t lock;
    Arena arena;
    StringList disguises; // each is followed by the import that it stands for
} shown = {PTHREAD_MUTEX_INITIALIZER};

// A tool that is linked statically is known by a message that every program with LLVM has.
static int is_part_of_clang(struct dl_phdr_info *object, size_t size, void *context)
{
    (void)size;
    (void)context;
    for (size_t index = 0; object->dlpi_name[0] == '\0' && index < object->dlpi_phnum; index++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[index];
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
        Text bytes = {(const char *)(object->dlpi_addr + segment->p_vaddr), segment->p_filesz};
        if (segment->p_type == PT_LOAD && (segment->p_flags & (PF_R | PF_W)) == PF_R &&
            text_contains(bytes, "LLVM ERROR: ")) {
            return 1;
        }
    }
    return string_starts_with(path_name(object->dlpi_name), "libclang");
}

// clang-format knows imports, and what it prints is meant to be saved. humigrate itself has
// LLVM's message only because it carries this library.
static bool needs_disguises(void)
{
    static atomic_bool is_known;
    static atomic_bool needs;
    if (!is_known) {
        needs = !strstr(program_invocation_short_name, "clang-format") &&
                !string_starts_with(program_invocation_short_name, "humigrate") &&
                dl_iterate_phdr(is_part_of_clang, NULL) != 0;
        is_known = true;
    }
    return needs;
}

static ToolInput input_at(const char *path)
{
    bool is_database = string_equal(path_name(path), "compile_commands.json");
    FileKind kind = file_kind_of(path);
    if ((!is_database && (kind == FILE_OTHER || kind == FILE_C)) || !needs_disguises()) {
        return INPUT_OTHER;
    }
    return is_database ? INPUT_DATABASE : INPUT_SOURCE;
}

static ToolInput input_of(int file)
{
    char link[sizeof("/proc/self/fd/") + (3 * sizeof(int))];
    char path[PATH_MAX] = {0};
    snprintf(link, sizeof(link), "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof(path) - 1) > 0 ? input_at(path) : INPUT_OTHER;
}

// Where the compiler starts if `cc` follows at `at`, and otherwise NULL. `is_list` tells a JSON
// list of arguments from a command in one string.
static char *past_cc(char *at, const char *end, bool *is_list)
{
    static const char *const FORMS[] = {"cc", "\",\"cc\","};
    for (size_t form = 0; form < COUNT_OF(FORMS); form++) {
        char *next = at;
        const char *wanted = FORMS[form];
        for (; next < end && *wanted && (*next == *wanted || is_white_space(*next)); next++) {
            wanted += *next == *wanted;
        }
        *is_list = form > 0;
        if (*wanted == '\0' && next < end && (*is_list || (*at == ' ' && *next == ' '))) {
            return next;
        }
    }
    return NULL;
}

// Meson writes the launcher into its database, and a tool would take that for the compiler.
static void blank_launchers(char *bytes, size_t size)
{
    static const char NAME[] = "humigrate";
    const char *end = bytes + size;
    for (char *at = bytes; (at = memmem(at, (size_t)(end - at), NAME, strlen(NAME))); at++) {
        bool is_list = false;
        char *stop = past_cc(at + strlen(NAME), end, &is_list);
        char *quote = memrchr(bytes, '"', (size_t)(at - bytes));
        if (stop && quote && strchr("\"/ ", at[-1])) {
            char *start = is_list ? quote : quote + 1;
            memset(start, ' ', (size_t)(stop - start));
        }
    }
}

static void remember_disguises(const char *bytes, Text original, const HeaderLineList *imports)
{
    pthread_mutex_lock(&shown.lock);
    vec_each (import, imports) {
        Text line = {bytes + import->start, import->end - import->start};
        if (!vec_any(known, &shown.disguises, text_is(line, *known))) {
            vec_push(&shown.arena, &shown.disguises, string_copy(&shown.arena, line));
            vec_push(&shown.arena, &shown.disguises,
                     string_copy(&shown.arena, text_slice(original, import->start, import->end)));
        }
    }
    pthread_mutex_unlock(&shown.lock);
}

static void disguise(char *bytes, size_t size, ToolInput input)
{
    if (input == INPUT_DATABASE) {
        blank_launchers(bytes, size);
    } else if (input == INPUT_SOURCE && text_contains((Text){bytes, size}, "import")) {
        SCOPED_ARENA arena = {0};
        Text original = {string_copy(&arena, (Text){bytes, size}), size};
        HeaderLineList imports = find_header_imports(&arena, original);

        // clang-scan-deps must see the import of a module, to tell the build system of it.
        if (strstr(program_invocation_short_name, "scan-deps")) {
            vec_keep(import, &imports, !import->is_named);
        }
        disguise_imports(bytes, &imports);
        remember_disguises(bytes, original, &imports);
    }
}

ssize_t preload_pread(int file, void *bytes, size_t size, off_t offset)
{
    ssize_t count = NEXT(preload_pread, "pread")(file, bytes, size, offset);
    if (count > 0 && offset == 0) {
        disguise(bytes, (size_t)count, input_of(file));
    }
    return count;
}

void *preload_mmap(void *at, size_t size, int access, int flags, int file, off_t offset)
{
    struct stat status;
    bool is_whole_read =
        file >= 0 && offset == 0 && access == PROT_READ && fstat(file, &status) == 0;
    ToolInput input = is_whole_read ? input_of(file) : INPUT_OTHER;
    if (input != INPUT_OTHER) {
        access |= PROT_WRITE;
        flags = (flags & ~MAP_SHARED) | MAP_PRIVATE;
    }

    void *bytes = NEXT(preload_mmap, "mmap")(at, size, access, flags, file, offset);
    if (bytes != MAP_FAILED && input != INPUT_OTHER) {
        disguise(bytes, MIN(size, (size_t)status.st_size), input);
    }
    return bytes;
}

// A tool may print the source that it has changed, to be saved. The proxy sees to clangd's output.
// Signal handlers write too, so this must not call dlsym.
ssize_t preload_write(int file, const void *bytes, size_t size)
{
    if (file != STDOUT_FILENO || strstr(program_invocation_short_name, "clangd") ||
        !memchr(bytes, '#', size) || !needs_disguises()) {
        return syscall(SYS_write, file, bytes, size);
    }

    SCOPED_ARENA arena = {0};
    char *copy = string_copy(&arena, (Text){bytes, size});
    pthread_mutex_lock(&shown.lock);
    for (size_t index = 0; index < shown.disguises.count; index += 2) {
        Text line = text_of(shown.disguises.items[index]);
        for (char *at = copy; (at = strstr(at, line.data)); at += line.length) {
            memcpy(at, shown.disguises.items[index + 1], line.length);
        }
    }
    pthread_mutex_unlock(&shown.lock);
    return syscall(SYS_write, file, copy, size);
}

// Reads a file, and returns whether it is a source that has header imports.
static bool read_importer(Text *text, Arena *arena, const char *path)
{
    *text = input_at(path) == INPUT_SOURCE ? read_or_empty(arena, path) : text_of("");
    return text->length > 0 && find_header_imports(arena, *text).count > 0;
}

static int restore(Arena *arena, const char *path, Text original)
{
    Text edited;
    Error error;
    int outcome = file_read(&edited, arena, path, LIMIT_FILE_SIZE, &error);
    Text restored = outcome == 0 ? undisguised(arena, edited, original) : (Text){0};
    if (outcome == 0 && !text_equal(restored, edited)) {
        outcome = file_write(path, restored, &error);
    }
    if (outcome != 0) {
        fprintf(stderr, "humigrate: error: cannot restore the imports: %s\n", error.message);
    }
    return outcome;
}

// The new file gets its imports before it takes the old one's place.
int preload_rename(const char *from, const char *to)
{
    Arena arena = {0};
    Text original;
    bool has_failed = read_importer(&original, &arena, to) && restore(&arena, from, original) != 0;
    arena_free(&arena);
    if (has_failed) {
        errno = EIO;
        return -1;
    }
    return NEXT(preload_rename, "rename")(from, to);
}

typedef struct {
    Arena arena;
    const char *path;
    Text original;
} Overwritten;

static void restore_overwritten(int status, void *context)
{
    (void)status;
    Overwritten file = *(Overwritten *)context;
    restore(&file.arena, file.path, file.original);
    arena_free(&file.arena);
}

// A file that is written in place gets its imports when the tool ends.
static void watch_overwritten(const char *path)
{
    Arena arena = {0};
    Overwritten *file = arena_new(&arena, Overwritten);
    file->path = path_resolve(&arena, path);
    if (file->path && read_importer(&file->original, &arena, file->path)) {
        file->arena = arena;
        on_exit(restore_overwritten, file);
    } else {
        arena_free(&arena);
    }
}

int preload_open(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    mode_t mode = open_mode(flags, &rest);
    va_end(rest);
    if ((flags & O_TRUNC) && input_at(path) == INPUT_SOURCE) {
        watch_overwritten(path);
    }
    return NEXT(preload_open, "open")(path, flags, mode);
}
