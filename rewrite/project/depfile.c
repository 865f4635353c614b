#include "rewrite/project/depfile.h"

#include <string.h>

void depfile_add_path(Buffer *text, const char *path)
{
    while (*path != '\0') {
        size_t plain = strcspn(path, " \t#$");
        buffer_add(text, (Text){path, plain});
        path += plain;
        if (*path != '\0') {
            buffer_add_char(text, *path == '$' ? '$' : '\\');
            buffer_add_char(text, *path++);
        }
    }
}

void depfile_add_prerequisites(Buffer *text, const StringList *paths)
{
    buffer_add_char(text, ':');
    vec_each (path, paths) {
        buffer_add_string(text, path == paths->items ? " " : " \\\n  ");
        depfile_add_path(text, *path);
    }
    buffer_add_char(text, '\n');
}
