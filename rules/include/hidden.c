// What an importer needs of the units that Clang hides from it.
//
// It needs more than it names: to call `B make();` it must see B. So beside the importer's own
// uses, all those count that a visible header exposes, which is all but the bodies of plain
// functions. Any declaration of a used name counts, because a needless import costs little.
#include "rules/include/clang.h"

typedef struct {
    const Unit *unit;
    const Site *through;
    const Site *inner;
    bool is_relied_on;
} Hidden;

typedef struct {
    Judge *written;
    Arena *arena;
    VEC(Hidden) hidden;
    Map visible; // files that are, or that have been dealt with
    Map listed;  // sites
    Map checked; // passages
    PassageList exposed;
    RelianceList found;
} Search;

static bool is_library(const Unit *unit)
{
    return !unit->file->in_tree;
}

static void expose(Search *search, const Translation *translation)
{
    vec_each (passage, &translation->steps) {
        if ((*passage)->file->in_tree && !map_get(&search->checked, POINTER_KEY(*passage))) {
            map_put(&search->checked, search->arena, POINTER_KEY(*passage), search);
            vec_push(search->arena, &search->exposed, *passage);
        }
    }
}

static void show(Search *search, const Translation *translation)
{
    expose(search, translation);
    vec_each (passage, &translation->steps) {
        map_put(&search->visible, search->arena, POINTER_KEY((*passage)->file), search);
    }
}

// What is hidden already today, behind a written import, is not this rewrite's doing.
static void list_hidden(Search *search, const Site *through, const Unit *unit,
                        const Site *planned_site)
{
    vec_each (site, &unit->translation.sites) {
        const Site *cause = site->action->kind == ACTION_INCLUDE ? site : planned_site;
        if (!site->unit || map_get(&search->listed, POINTER_KEY(site))) {
            continue;
        }
        map_put(&search->listed, search->arena, POINTER_KEY(site), search);
        if (cause) {
            vec_push(search->arena, &search->hidden, (Hidden){site->unit, through, cause});
        }
        list_hidden(search, through, site->unit,
                    site->action->kind == ACTION_INCLUDE ? site : NULL);
    }
}

static void rely(Search *search, Hidden *hidden, Reliance need)
{
    hidden->is_relied_on = true;
    need.through = hidden->through;
    need.inner = hidden->inner;
    need.hidden = hidden->unit;
    vec_push(search->arena, &search->found, need);
    if (!is_library(hidden->unit)) {
        show(search, &hidden->unit->translation);
    }
}

// A project unit is imported, and is then visible. A library header stays an include in every place
// that would hide it, so that the result does not depend on which place is looked at first.
static void need_file(Search *search, const File *file, Reliance need)
{
    if (!file || map_get(&search->visible, POINTER_KEY(file))) {
        return;
    }

    Hidden *best = NULL;
    vec_each (hidden, &search->hidden) {
        if (hidden->is_relied_on || !translation_reads_file(&hidden->unit->translation, file)) {
            continue;
        }
        if (is_library(hidden->unit)) {
            rely(search, hidden, need);
        } else if (!best || (hidden->unit->file == file && best->unit->file != file)) {
            best = hidden;
        }
    }
    if (best) {
        rely(search, best, need);
    }
    map_put(&search->visible, search->arena, POINTER_KEY(file), search);
}

static int compare_files(const void *left, const void *right)
{
    return string_compare(&(*(File *const *)left)->name, &(*(File *const *)right)->name);
}

static void need_name(Search *search, const Use *use, const Passage *passage)
{
    const Names *names = judge_source_names(search->written);
    VEC(File *) homes = {0};
    for (const Known *known = names_first(names, use->name); known;
         known = names_next(names, known)) {
        const Declaration *declaration = known->declaration;
        bool may_be_meant = use->is_operator || use->is_call || use->is_member
                                ? declaration->is_member == use->is_member || use->in_class
                                : names_sees(names, use, known, UINT32_MAX - 1);
        if (!may_be_meant || declaration->kind == DECLARES_NAMESPACE) {
            continue;
        }
        vec_push(search->arena, &homes, known->passage->file);

        const Known *target = declaration->kind == DECLARES_ALIAS && declaration->type
                                  ? names_class_definition(names, declaration->type, UINT32_MAX - 1)
                                  : NULL;
        if (target) {
            vec_push(search->arena, &homes, target->passage->file);
        }
    }

    vec_sort(&homes, compare_files);
    vec_each (home, &homes) {
        need_file(
            search, *home,
            (Reliance){.user = passage->file, .offset = use->offset, .name = use->name->name});
    }
}

static void check_passage(Search *search, const Passage *passage, bool is_own)
{
    vec_each (use, &passage->uses) {
        if (is_own || !use->is_private) {
            need_name(search, use, passage);
        }
    }
    vec_each (read, &passage->reads) {
        if (is_own && macro_is_defined(read->value) && read->kind != READ_NAMED) {
            need_file(search, read->value->file,
                      (Reliance){
                          .user = passage->file, .offset = read->offset, .name = read->name->name});
        }
    }
}

// Templates find these without any file naming them.
static void need_unnamed_declarations(Search *search, const Unit *unit)
{
    vec_each (passage, &unit->translation.steps) {
        File *file = (*passage)->file;
        for (size_t index = 0; file->in_tree && index < (*passage)->declarations.count; index++) {
            const Declaration *declaration = &(*passage)->declarations.items[index];
            bool is_operator = declaration->kind == DECLARES_FUNCTION &&
                               string_starts_with(declaration->name->name, "operator");
            if (!declaration->is_member &&
                (is_operator || declaration->kind == DECLARES_SPECIALIZATION ||
                 declaration->kind == DECLARES_USING_DIRECTIVE)) {
                need_file(search, file,
                          (Reliance){.user = file,
                                     .offset = declaration->offset,
                                     .name = declaration->name->name});
            }
        }
    }
}

RelianceList find_reliances(Judge *written, const Translation *planned)
{
    Search search = {written, written->arena};
    vec_each (site, &planned->sites) {
        if (site->unit) {
            list_hidden(&search, site, site->unit, NULL);
        }
    }
    if (search.hidden.count == 0) {
        return search.found;
    }

    show(&search, planned);
    size_t own = search.exposed.count;
    vec_each (site, &planned->sites) {
        // An import after a declaration comes too late for that declaration.
        if (site->unit && site->follows_declaration && !site->was_postponed) {
            expose(&search, &site->unit->translation);
        } else if (site->unit) {
            show(&search, &site->unit->translation);
        }
    }
    for (size_t index = 0; index < search.hidden.count; index++) {
        need_unnamed_declarations(&search, search.hidden.items[index].unit);
    }
    for (size_t index = 0; index < search.exposed.count; index++) {
        check_passage(&search, search.exposed.items[index], index < own);
    }
    return search.found;
}
