#include "rules/campaign/plan_report.h"

#include <string.h>

enum { DEEPEST_FOLDER = 8 };

static Text first_parts(const char *name, size_t depth)
{
    size_t length = strcspn(name, "/");
    for (size_t part = 1; part < depth && name[length] != '\0'; part++) {
        length += 1 + strcspn(name + length + 1, "/");
    }
    return (Text){name, length};
}

static FolderProgressList roll_up_to(Arena *arena, const FolderProgressList *folders, size_t depth)
{
    FolderProgressList rolled = {0};
    Map numbers = {0};
    vec_each (folder, folders) {
        Text name = first_parts(folder->name, depth);
        size_t *number = map_value(&numbers, arena, name, sizeof(size_t));
        if (*number == 0) {
            vec_push(arena, &rolled, (FolderProgress){string_copy(arena, name)});
            *number = rolled.count;
        }
        FolderProgress *sum = &rolled.items[*number - 1];
        sum->imported += folder->imported;
        sum->ready += folder->ready;
        sum->blocked += folder->blocked;
    }
    return rolled;
}

FolderProgressList roll_up_folders(Arena *arena, const FolderProgressList *folders, size_t most)
{
    FolderProgressList rolled = *folders;
    for (size_t depth = DEEPEST_FOLDER; rolled.count > most && depth > 0; depth--) {
        rolled = roll_up_to(arena, folders, depth);
    }
    return rolled;
}
