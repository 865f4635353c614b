#include "rewrite/clang/libclang.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>

// Before version 19, libclang does not tell where a macro's token was spelled. Before version 21,
// it does not list the members of an instantiated class.
enum { OLDEST_VERSION = 19, OLDEST_FOR_BINDINGS = 21, NEWEST_VERSION = 40 };

// Debian's names have the version first, and those of other systems last.
static void *open_newest(void)
{
    void *library = NULL;
    for (int version = NEWEST_VERSION; !library && version >= OLDEST_VERSION; version--) {
        char names[2][NAME_MAX];
        snprintf(names[0], sizeof(names[0]), "libclang-%d.so.1", version);
        snprintf(names[1], sizeof(names[1]), "libclang.so.%d.1", version);
        for (size_t index = 0; !library && index < COUNT_OF(names); index++) {
            library = dlopen(names[index], RTLD_LAZY | RTLD_LOCAL);
        }
    }
    return library;
}

#define FUNCTION_ROW(name, Type) {"clang_" #name, offsetof(Libclang, name)},
static const struct {
    const char *name;
    size_t member; // its offset in a Libclang
} FUNCTIONS[] = {LIBCLANG_FUNCTIONS(FUNCTION_ROW)};

int libclang_load(Libclang *libclang, LibclangUse use, Error *error)
{
    bool binds = use == LIBCLANG_FOR_BINDINGS;
    int oldest = binds ? OLDEST_FOR_BINDINGS : OLDEST_VERSION;

    // libclang's signal handlers would take the place of this program's.
    setenv("LIBCLANG_DISABLE_CRASH_RECOVERY", "1", 0);
    const char *given = getenv("HUMIGRATE_LIBCLANG");
    // NOLINTNEXTLINE(clang-analyzer-optin.taint.GenericTaint): the user's own choice
    void *library = given && *given ? dlopen(given, RTLD_LAZY | RTLD_LOCAL) : open_newest();
    if (!library) {
        return error_set(error,
                         "%s. %s takes libclang %d or later: install Debian's "
                         "libclang1-22 and libclang-common-22-dev, or set HUMIGRATE_LIBCLANG to "
                         "the library's path",
                         given && *given ? dlerror() : "libclang was not found",
                         binds ? "--resolve" : "Generating a module", oldest);
    }

    for (size_t index = 0; index < COUNT_OF(FUNCTIONS); index++) {
        void *function = dlsym(library, FUNCTIONS[index].name);
        memcpy((char *)libclang + FUNCTIONS[index].member, (void *)&function, sizeof(function));
    }

    char version[128] = "";
    if (libclang->getClangVersion) {
        ClangString string = libclang->getClangVersion();
        snprintf(version, sizeof(version), "%s", libclang->getCString(string));
        libclang->disposeString(string);
    }
    const char *number = strstr(version, "version ");
    if (!number || strtol(strchr(number, ' '), NULL, 10) < oldest) {
        return error_set(error, "%s is not libclang %d or later", number ? version : given, oldest);
    }
    return 0;
}
