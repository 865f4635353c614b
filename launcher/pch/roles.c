#include "launcher/pch/roles.h"

#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"

// Any other folder among C's headers is another library's, which may want to configure C's.
static const char C_SUBFOLDERS[] =
    "arpa asm asm-generic bits gnu linux net netinet psdk_inc sdks sec_api sys";

// Distributions link some of these to other places.
static const char *const C_LANDMARKS[] = {"stdio.h", "stddef.h", "sys/types.h", "asm/errno.h",
                                          "linux/errno.h"};

Roles *roles_new(Arena *arena, const Setup *setup)
{
    Roles *roles = arena_copy(arena, &(Roles){arena}, sizeof(Roles));
    const SearchPath *search = setup->search;
    for (size_t index = search->first_system; index < search->folders.count; index++) {
        for (size_t mark = 0; mark < COUNT_OF(C_LANDMARKS); mark++) {
            const char *name = C_LANDMARKS[mark];
            const char *path =
                path_resolve(arena, path_join(arena, search->folders.items[index]->path, name));
            if (path) {
                const char *folder = path_folder(arena, path);
                vec_push(arena, &roles->c_folders,
                         strchr(name, '/') ? path_folder(arena, folder) : folder);
            }
        }
    }
    strings_sort_unique(&roles->c_folders);
    return roles;
}

static bool is_c_header(const char *folder, const File *file)
{
    const char *name = path_within(folder, file->path);
    size_t first = name ? strcspn(name, "/") : 0;
    if (name && name[first] == '\0') {
        return !file->is_third_party || library_is_standard(text_of(name));
    }
    return name && words_contain(C_SUBFOLDERS, (Text){name, first});
}

// GCC's library and Clang's both lie below a folder called c++.
Role role_of(Roles *roles, const File *file)
{
    uint32_t known = pointer_map_find(&roles->known, file)->number;
    if (known > 0) {
        return (Role)(known - 1);
    }
    bool is_standard =
        !file->in_tree && (strstr(file->path, "/c++/") ||
                           vec_any(folder, &roles->c_folders, is_c_header(*folder, file)));
    Role role = is_standard ? ROLE_STANDARD : ROLE_USER;
    roles_set(roles, file, role);
    return role;
}

void roles_set(Roles *roles, const File *file, Role role)
{
    pointer_map_add(&roles->known, roles->arena, file)->number = role + 1;
}

void roles_spread(Roles *roles, const Translation *translation, const Site *site, Role role)
{
    for (uint32_t step = site->step; step < site->end_step; step++) {
        const File *file = translation->steps.items[step]->file;
        if (role_of(roles, file) == ROLE_USER && (role == ROLE_ACCEPTED || !file->in_tree)) {
            roles_set(roles, file, role);
        }
    }
}

typedef struct {
    const Macro *standard; // as the compiler, the command and the standard library have left it
    const Macro *latest;
    Role writer;
} MacroTrack;

typedef VEC(MacroTrack) MacroTrackList;

static MacroTrack *track_of(MacroTrackList *tracks, Arena *arena, uint32_t slot)
{
    vec_extend(arena, tracks, (size_t)slot + 1);
    return &tracks->items[slot];
}

static void write_macro(MacroTrack *track, const Macro *macro, Role writer)
{
    if (macro->kind != MACRO_PUSHED) {
        *track = (MacroTrack){writer == ROLE_STANDARD ? macro : track->standard, macro, writer};
    }
}

static bool is_noticed(const MacroTrack *track, const Read *read, Role reader)
{
    bool is_used = read->kind == READ_TESTED || read->kind == READ_REPLACED;
    if (!is_used || !track->latest || track->writer == ROLE_STANDARD || track->writer == reader) {
        return false;
    }
    return (read->kind == READ_TESTED
                ? macro_is_defined(read->value) != macro_is_defined(track->standard)
                : macro_state(read->value) != macro_state(track->standard)) &&
           !library_ignores_macro(symbol_text(read->name));
}

MacroCrossingList find_macro_crossings(Arena *arena, const Translation *translation, Roles *roles)
{
    MacroTrackList tracks = {0};
    const MacroList *initial[] = {translation->setup->predefined,
                                  &translation->setup->command_line};
    for (size_t list = 0; list < COUNT_OF(initial); list++) {
        vec_each (macro, initial[list]) {
            write_macro(track_of(&tracks, arena, (*macro)->slot), *macro, ROLE_STANDARD);
        }
    }

    MacroCrossingList crossings = {0};
    vec_each (step, &translation->steps) {
        const Passage *passage = *step;
        Role role = role_of(roles, passage->file);
        for (size_t index = 0; role != ROLE_USER && index < passage->reads.count; index++) {
            const Read *read = &passage->reads.items[index];
            const MacroTrack *track = track_of(&tracks, arena, read->slot);
            if (is_noticed(track, read, role)) {
                vec_push(arena, &crossings, (MacroCrossing){passage, read->name, track->latest});
            }
        }
        vec_each (macro, &passage->writes) {
            MacroTrack *track = track_of(&tracks, arena, (*macro)->slot);
            if (passage->in_tree && macro_is_defined(*macro) && macro_is_defined(track->latest) &&
                track->latest->hash != (*macro)->hash) {
                vec_push(arena, &crossings, (MacroCrossing){passage, (*macro)->name, *macro, true});
            }
            write_macro(track, *macro, role);
        }
    }
    return crossings;
}
