#include "rewrite/base/loader.h"

#include <dlfcn.h>
#include <string.h>

bool loader_bind(void *structure, void *library, const LoadedFunction *functions, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        void *function = dlsym(library, functions[index].name);
        if (!function) {
            return false;
        }
        memcpy((char *)structure + functions[index].member, (void *)&function, sizeof(function));
    }
    return true;
}
