// What an importer needs of the units that Clang hides from it.
//
// It needs more than it names: to call `B make();` it must see B. So beside the importer's own
// uses, all those count that a visible header exposes, which is all but the bodies of plain
// functions. Any declaration of a used name counts, because a needless import costs little.
#include "rules/compiler_faults/faults.h"

// What is known of a unit, however many sites import it.
typedef struct {
    uint32_t visible_from; // a moment, or NO_STEP
    const File *asked;     // the last file that was looked for in it
    bool has_that_file;
} Standing;

typedef struct {
    const Unit *unit;
    Standing *standing;
    const Site *through;
    const Site *inner;
    uint32_t moment; // of `through`
    bool is_needed;
} Hidden;

typedef struct {
    RuleContext *written;
    Arena *arena;
    VEC(Hidden) hidden;
    PointerMap standings; // by the unit's file
    Map visible;          // files that are, or that have been dealt with
    Map listed;           // sites
    Map checked;          // passages, and sites that shadow
    Map needed;           // uses, by what decides their meaning
    PassageList exposed;
    HiddenDependencyList found;
} Search;

static bool is_library(const Unit *unit)
{
    return !unit->file->in_tree;
}

static Standing *standing_of(Search *search, const Unit *unit)
{
    PointerCell *cell = pointer_map_add(&search->standings, search->arena, unit->file);
    if (!cell->pointer) {
        cell->pointer = arena_copy(search->arena, &(Standing){NO_STEP}, sizeof(Standing));
    }
    return cell->pointer;
}

static void set_visible_from(Standing *standing, uint32_t moment)
{
    standing->visible_from = MIN(standing->visible_from, moment);
}

static bool has_file(const Hidden *hidden, const File *file)
{
    Standing *standing = hidden->standing;
    if (standing->asked != file) {
        standing->asked = file;
        standing->has_that_file = translation_reads_file(&hidden->unit->translation, file);
    }
    return standing->has_that_file;
}

static void expose(Search *search, const Translation *translation)
{
    vec_each (passage, &translation->steps) {
        if ((*passage)->in_tree &&
            map_add(&search->checked, search->arena, POINTER_KEY(*passage))) {
            vec_push(search->arena, &search->exposed, *passage);
        }
    }
}

static void show(Search *search, const Translation *translation)
{
    expose(search, translation);
    vec_each (passage, &translation->steps) {
        map_add(&search->visible, search->arena, POINTER_KEY((*passage)->file));
    }
}

// What is hidden already today, behind a written import, is not this rewrite's doing.
static void list_hidden(Search *search, const Site *through, uint32_t moment, const Unit *unit,
                        const Site *planned_site)
{
    vec_each (site, &unit->translation.sites) {
        const Site *cause = site_is_include(site) ? site : planned_site;
        if (!site->unit || !map_add(&search->listed, search->arena, POINTER_KEY(site))) {
            continue;
        }
        if (cause) {
            vec_push(search->arena, &search->hidden,
                     (Hidden){site->unit, standing_of(search, site->unit), through, cause, moment});
        }
        list_hidden(search, through, moment, site->unit, site_is_include(site) ? site : NULL);
    }
}

// Notes when each unit becomes visible, and what it hides. Imports with nothing read between them
// share a moment; an include that its guard skips still reads that guard.
static void list_imports(Search *search, const Translation *planned)
{
    uint32_t includes = 0;
    vec_each (site, &planned->sites) {
        uint32_t moment = site->step + includes;
        if (site->unit) {
            set_visible_from(standing_of(search, site->unit), moment);
            list_hidden(search, site, moment, site->unit, NULL);
        } else {
            includes++;
        }
    }
}

static void add_dependency(Search *search, Hidden *hidden, HiddenDependency need)
{
    hidden->is_needed = true;
    need.through = hidden->through;
    need.inner = hidden->inner;
    need.hidden = hidden->unit;
    vec_push(search->arena, &search->found, need);
    if (!is_library(hidden->unit)) {
        set_visible_from(hidden->standing, hidden->moment);
        show(search, &hidden->unit->translation);
    }
}

// A project unit is imported, and is then visible. A library header stays an include in every place
// that would hide it, so that the result does not depend on which place is looked at first.
static void need_file(Search *search, const File *file, HiddenDependency need)
{
    if (!file || map_get(&search->visible, POINTER_KEY(file))) {
        return;
    }

    Hidden *best = NULL;
    vec_each (hidden, &search->hidden) {
        if (hidden->is_needed || !has_file(hidden, file)) {
            continue;
        }
        if (is_library(hidden->unit)) {
            add_dependency(search, hidden, need);
        } else if (!best || (hidden->unit->file == file && best->unit->file != file)) {
            best = hidden;
        }
    }
    if (best) {
        add_dependency(search, best, need);
    }
    map_add(&search->visible, search->arena, POINTER_KEY(file));
}

static int compare_files(const void *left, const void *right)
{
    return string_compare(&(*(File *const *)left)->name, &(*(File *const *)right)->name);
}

static void add_home(FileList *homes, const Search *search, File *file)
{
    if ((homes->count == 0 || vec_last(homes) != file) &&
        !map_get(&search->visible, POINTER_KEY(file))) {
        vec_push(search->arena, homes, file);
    }
}

static bool may_be_anywhere(const Use *use)
{
    return use->is_operator || use->is_call || use->is_member;
}

static bool is_new_need(Search *search, const Use *use)
{
    bool is_anywhere = may_be_anywhere(use);
    const uintptr_t key[] = {(uintptr_t)use->name, is_anywhere ? 0 : (uintptr_t)use->qualifier,
                             is_anywhere ? 0 : (uintptr_t)use->space,
                             (uintptr_t)(is_anywhere | use->is_member << 1 | use->in_class << 2 |
                                         use->follows_using << 3)};
    return map_add(&search->needed, search->arena, KEY_OF(key));
}

static void need_name(Search *search, const Use *use, const Passage *passage)
{
    const NameTable *names = context_source_names(search->written);
    FileList homes = {0};
    names_each (entry, names, use->name) {
        const Declaration *declaration = entry->declaration;
        bool may_be_meant = may_be_anywhere(use)
                                ? declaration->is_member == use->is_member || use->in_class
                                : names_sees(names, use, entry, LAST_STEP);
        if (!may_be_meant || declaration->kind == DECLARES_NAMESPACE) {
            continue;
        }
        add_home(&homes, search, entry->passage->file);

        const NameEntry *target = declaration->kind == DECLARES_ALIAS && declaration->type
                                      ? names_class_definition(names, declaration->type, LAST_STEP)
                                      : NULL;
        if (target) {
            add_home(&homes, search, target->passage->file);
        }
    }

    vec_sort(&homes, compare_files);
    vec_each (home, &homes) {
        need_file(search, *home,
                  (HiddenDependency){
                      .user = passage->file, .offset = use->offset, .name = use->name->name});
    }
}

static void check_passage(Search *search, const Passage *passage, bool is_own)
{
    vec_each (use, &passage->uses) {
        if ((is_own || !use->is_private) && is_new_need(search, use)) {
            need_name(search, use, passage);
        }
    }
    vec_each (read, &passage->reads) {
        if (is_own && macro_is_defined(read->value) && read->kind != READ_NAMED) {
            need_file(search, read->value->file,
                      (HiddenDependency){
                          .user = passage->file, .offset = read->offset, .name = read->name->name});
        }
    }
}

// Asks for a unit's operators and specializations, which templates find unnamed.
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
                          (HiddenDependency){.user = file,
                                             .offset = declaration->offset,
                                             .name = declaration->name->name});
            }
        }
    }
}

// Makes an outer unit that shadows a visible one visible too, before anything is read.
static void check_shadow(Search *search, const Translation *planned, const Unit *outer,
                         size_t import)
{
    const Unit *inner = outer->translation.imported.items[import];
    uint32_t moment = standing_of(search, inner)->visible_from;
    const Macro *macro = moment < standing_of(search, outer)->visible_from
                             ? find_shadowed_macros(search->written->worker, outer)[import]
                             : NULL;
    if (!macro) {
        return;
    }

    HiddenDependency need = {
        .user = macro->file, .offset = macro->offset, .name = macro->name->name};
    vec_each (hidden, &search->hidden) {
        if (hidden->unit->file == outer->file && hidden->moment <= moment && !hidden->is_needed) {
            add_dependency(search, hidden, need);
            return;
        }
    }

    need.through = planned->sites.items;
    need.inner = find_planned_import(outer, inner);
    need.hidden = inner;
    need.is_shadowing = true;
    if (need.inner && map_add(&search->checked, search->arena, POINTER_KEY(need.inner))) {
        vec_push(search->arena, &search->found, need);
    }
}

static void check_shadows(Search *search, const Translation *planned)
{
    vec_each (outer, &planned->imported) {
        for (size_t import = 0; import < (*outer)->translation.imported.count; import++) {
            check_shadow(search, planned, *outer, import);
        }
    }
}

// The first step at which the importer's own text could need something from a unit.
static uint32_t first_need(const Search *search, const Translation *planned)
{
    for (uint32_t step = 0; step < planned->steps.count; step++) {
        const Passage *passage = planned->steps.items[step];
        bool needs = passage->uses.count > 0;
        for (size_t index = 0; passage->in_tree && index < passage->reads.count; index++) {
            const Macro *value = passage->reads.items[index].value;
            needs |= macro_is_defined(value) && value->file &&
                     !map_get(&search->visible, POINTER_KEY(value->file));
        }
        if (needs) {
            return step;
        }
    }
    return NO_STEP;
}

HiddenDependencyList find_hidden_dependencies(RuleContext *written, const Translation *planned)
{
    Search search = {written, written->arena,
                     .standings = pointer_map_new(written->arena, planned->imported.count)};
    list_imports(&search, planned);
    if (search.hidden.count == 0) {
        return search.found;
    }

    show(&search, planned);
    size_t own = search.exposed.count;
    uint32_t in_time = first_need(&search, planned);
    vec_each (site, &planned->sites) {
        // A later import cannot be counted on to make anything visible.
        if (site->unit && site->step > in_time) {
            expose(&search, &site->unit->translation);
        } else if (site->unit) {
            show(&search, &site->unit->translation);
        }
    }
    for (size_t index = 0; index < search.hidden.count; index++) {
        need_unnamed_declarations(&search, search.hidden.items[index].unit);
    }

    // Each unit that becomes visible exposes more, and may be shadowed.
    size_t checked = 0;
    size_t known = 0;
    do {
        for (; checked < search.exposed.count; checked++) {
            check_passage(&search, search.exposed.items[checked], checked < own);
        }
        known = search.found.count;
        check_shadows(&search, planned);
    } while (known != search.found.count);
    return search.found;
}
