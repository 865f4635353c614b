#include "rewrite/git/libgit2.h"

#include "rewrite/base/loader.h"

#include <dlfcn.h>
#include <pthread.h>

Libgit2 libgit2;

static bool is_loaded;
static Error failure;

// The build names the library, and the folder where it found that.
static void load(void)
{
#define LIBGIT2_ROW(name) {"git_" #name, offsetof(Libgit2, name)},
    static const LoadedFunction FUNCTIONS[] = {LIBGIT2_FUNCTIONS(LIBGIT2_ROW)};
    void *library = dlopen(LIBGIT2_NAME, RTLD_LAZY | RTLD_LOCAL);
    library = library ? library : dlopen(LIBGIT2_FOLDER "/" LIBGIT2_NAME, RTLD_LAZY | RTLD_LOCAL);
    is_loaded = library && loader_bind(&libgit2, library, FUNCTIONS, COUNT_OF(FUNCTIONS));
    if (!is_loaded) {
        error_write(&failure, "%s. Install libgit2 %d.%d", dlerror(), LIBGIT2_VER_MAJOR,
                    LIBGIT2_VER_MINOR);
    }
}

// The two extensions change nothing which is read here. Objects are not hashed again: git has
// checked them, and that would be slow.
int libgit2_start(Error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!is_loaded) {
        *error = failure;
        return -1;
    }

    const char *extensions[] = {"worktreeconfig", "partialclone"};
    libgit2.libgit2_init();
    libgit2.libgit2_opts(GIT_OPT_SET_EXTENSIONS, extensions, COUNT_OF(extensions));
    libgit2.libgit2_opts(GIT_OPT_ENABLE_STRICT_HASH_VERIFICATION, 0);
    return 0;
}

void libgit2_stop(void)
{
    libgit2.libgit2_shutdown();
}
