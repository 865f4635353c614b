// What an importer needs of the units that Clang hides from it.
//
// An importer needs more than it names: to call `B make();` it must see B. So beside the importer's
// own uses, all those count that a visible header exposes, which is all but the bodies of plain
// functions. Any declaration of a used name counts, because a needless import costs little.
#include "rules/compiler_faults/faults.h"

// What is known of a unit, however many sites import it.
typedef struct {
    uint32_t visible_from; // a position, as list_imports counts them, or NO_STEP
    const File *asked;     // the last file that was looked for in the unit
    bool has_that_file;
} UnitVisibility;

// An import in a header, which the importer at `through` would not see.
typedef struct {
    const Unit *unit;
    UnitVisibility *visibility;
    const Site *through;
    const Site *inner;
    uint32_t position; // of `through`
    bool is_needed;
} HiddenImport;

typedef struct {
    RuleContext *written;
    Arena *arena;
    VEC(HiddenImport) hidden;
    PointerMap visibilities; // from a unit's file to its UnitVisibility
    PointerMap visible;      // the files that are visible, or that have been dealt with
    Map seen;                // the sites that are listed, and the passages that are exposed
    Map shadowing;           // the sites that are reported for shadowing
    Map needed;              // the uses that are checked, by what decides their meaning
    PassageList exposed;
    HiddenDependencyList found;
} HiddenImportSearch;

static UnitVisibility *visibility_of(HiddenImportSearch *search, const Unit *unit)
{
    PointerCell *cell = pointer_map_add(&search->visibilities, search->arena, unit->file);
    if (!cell->pointer) {
        cell->pointer =
            arena_copy(search->arena, &(UnitVisibility){NO_STEP}, sizeof(UnitVisibility));
    }
    return cell->pointer;
}

static bool has_file(const HiddenImport *hidden, const File *file)
{
    UnitVisibility *visibility = hidden->visibility;
    if (visibility->asked != file) {
        visibility->asked = file;
        visibility->has_that_file = translation_reads_file(&hidden->unit->translation, file);
    }
    return visibility->has_that_file;
}

static void expose(HiddenImportSearch *search, const Translation *translation)
{
    vec_append_if(search->arena, &search->exposed, passage, &translation->steps,
                  (*passage)->in_tree &&
                      map_add(&search->seen, search->arena, POINTER_KEY(*passage)));
}

static void show(HiddenImportSearch *search, const Translation *translation)
{
    expose(search, translation);
    vec_each (passage, &translation->steps) {
        pointer_map_add(&search->visible, search->arena, (*passage)->file);
    }
}

// Lists the imports below a unit. Those that a written import hides already are left out.
static void list_hidden(HiddenImportSearch *search, const Site *through, uint32_t position,
                        const Unit *unit, const Site *planned_site)
{
    vec_each (site, &unit->translation.sites) {
        const Site *cause = site_is_include(site) ? site : planned_site;
        if (!site->unit || !map_add(&search->seen, search->arena, POINTER_KEY(site))) {
            continue;
        }
        if (cause) {
            vec_push(search->arena, &search->hidden,
                     (HiddenImport){site->unit, visibility_of(search, site->unit), through, cause,
                                    position});
        }
        list_hidden(search, through, position, site->unit, site_is_include(site) ? site : NULL);
    }
}

// Notes when each unit becomes visible, and what it hides. Imports with nothing read between them
// share a position; an include that its guard skips still reads that guard.
static void list_imports(HiddenImportSearch *search, const Translation *planned)
{
    uint32_t includes = 0;
    vec_each (site, &planned->sites) {
        uint32_t position = site->step + includes;
        if (site->unit) {
            UnitVisibility *visibility = visibility_of(search, site->unit);
            visibility->visible_from = MIN(visibility->visible_from, position);
            list_hidden(search, site, position, site->unit, NULL);
        } else {
            includes++;
        }
    }
}

static void add_dependency(HiddenImportSearch *search, HiddenImport *hidden, Cause need)
{
    hidden->is_needed = true;
    vec_push(search->arena, &search->found,
             (HiddenDependency){hidden->through, hidden->inner, hidden->unit, need});
    if (hidden->unit->file->in_tree) {
        hidden->visibility->visible_from = MIN(hidden->visibility->visible_from, hidden->position);
        show(search, &hidden->unit->translation);
    }
}

// A hidden project unit with the file is imported, and is then visible. A library header stays an
// include in every place that would hide it, so that the result does not depend on which place is
// looked at first.
static void need_file(HiddenImportSearch *search, const File *file, Cause need)
{
    if (!file || pointer_map_has(&search->visible, file)) {
        return;
    }

    HiddenImport *best = NULL;
    vec_each (hidden, &search->hidden) {
        if (hidden->is_needed || !has_file(hidden, file)) {
            continue;
        }
        if (!hidden->unit->file->in_tree) {
            add_dependency(search, hidden, need);
        } else if (!best || (hidden->unit->file == file && best->unit->file != file)) {
            best = hidden;
        }
    }
    if (best) {
        add_dependency(search, best, need);
    }
    pointer_map_add(&search->visible, search->arena, file);
}

static int compare_files(const void *left, const void *right)
{
    return string_compare(&(*(File *const *)left)->name, &(*(File *const *)right)->name);
}

static void add_home(FileList *homes, const HiddenImportSearch *search, File *file)
{
    if ((homes->count == 0 || vec_last(homes) != file) &&
        !pointer_map_has(&search->visible, file)) {
        vec_push(search->arena, homes, file);
    }
}

static void need_name(HiddenImportSearch *search, const Use *use, const Passage *passage)
{
    bool is_anywhere = use->is_operator || use->is_call || use->is_member;
    const uintptr_t key[] = {(uintptr_t)use->name, is_anywhere ? 0 : (uintptr_t)use->qualifier,
                             is_anywhere ? 0 : (uintptr_t)use->space,
                             (uintptr_t)(is_anywhere | use->is_member << 1 | use->in_class << 2 |
                                         use->follows_using << 3)};
    if (!map_add(&search->needed, search->arena, KEY_OF(key))) {
        return;
    }

    const NameTable *names = context_source_names(search->written);
    FileList homes = {0};
    names_each (entry, names, use->name) {
        const Declaration *declaration = entry->declaration;
        bool may_be_meant = is_anywhere ? declaration->is_member == use->is_member || use->in_class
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
        need_file(search, *home, (Cause){use->name->name, passage->file, use->offset});
    }
}

static void check_passage(HiddenImportSearch *search, const Passage *passage, bool is_own)
{
    vec_each (use, &passage->uses) {
        if (is_own || !use->is_private) {
            need_name(search, use, passage);
        }
    }
    vec_each (read, &passage->reads) {
        if (is_own && macro_is_defined(read->value) && read->kind != READ_NAMED) {
            need_file(search, read->value->file,
                      (Cause){read->name->name, passage->file, read->offset});
        }
    }
}

// Asks for a unit's operators, specializations and using-directives, which code uses implicitly.
static void need_implicit_declarations(HiddenImportSearch *search, const Unit *unit)
{
    vec_each (passage, &unit->translation.steps) {
        vec_each (declaration, project_declarations(*passage)) {
            bool is_operator = declaration->kind == DECLARES_FUNCTION &&
                               string_starts_with(declaration->name->name, "operator");
            if (!declaration->is_member &&
                (is_operator || declaration->kind == DECLARES_SPECIALIZATION ||
                 declaration->kind == DECLARES_USING_DIRECTIVE)) {
                need_file(search, (*passage)->file, declaration_cause(*passage, declaration));
            }
        }
    }
}

// The include, in `outer` or below it, by which the plan makes it import `inner`; or NULL.
static const Site *find_planned_import(const Unit *outer, const Unit *inner)
{
    vec_each (site, &outer->translation.sites) {
        bool leads_there = site->unit && (site->unit->file == inner->file ||
                                          vec_any(unit, &site->unit->translation.imported,
                                                  (*unit)->file == inner->file));
        const Site *found =
            leads_there && !site_is_include(site) ? find_planned_import(site->unit, inner) : site;
        if (leads_there && found) {
            return found;
        }
    }
    return NULL;
}

// Makes an outer unit that shadows a visible one visible too, before anything is read.
static void check_shadows(HiddenImportSearch *search, const Translation *planned, const Unit *outer)
{
    for (size_t index = 0; index < outer->translation.imported.count; index++) {
        const Unit *inner = outer->translation.imported.items[index];
        uint32_t position = visibility_of(search, inner)->visible_from;
        const Macro *macro = position < visibility_of(search, outer)->visible_from
                                 ? find_shadowed_macros(search->written->worker, outer)[index]
                                 : NULL;
        if (!macro) {
            continue;
        }

        HiddenImport *in_time = vec_find(each, &search->hidden,
                                         each->unit->file == outer->file &&
                                             each->position <= position && !each->is_needed);
        const Site *include = in_time ? NULL : find_planned_import(outer, inner);
        Cause need = {macro->name->name, macro->file, macro->offset};
        if (in_time) {
            add_dependency(search, in_time, need);
        } else if (include && map_add(&search->shadowing, search->arena, POINTER_KEY(include))) {
            HiddenDependency shadow = {planned->sites.items, include, inner, need,
                                       .is_shadowing = true};
            vec_push(search->arena, &search->found, shadow);
        }
    }
}

// The first step at which the importer's own text could need something from a unit.
static uint32_t first_need(const HiddenImportSearch *search, const Translation *planned)
{
    steps_each (step, passage, planned) {
        if (passage->uses.count > 0 ||
            (passage->in_tree &&
             vec_any(read, &passage->reads,
                     macro_is_defined(read->value) && read->value->file &&
                         !pointer_map_has(&search->visible, read->value->file)))) {
            return step;
        }
    }
    return NO_STEP;
}

HiddenDependencyList find_hidden_dependencies(RuleContext *written, const Translation *planned)
{
    HiddenImportSearch search = {written, written->arena};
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
    vec_each (hidden, &search.hidden) {
        need_implicit_declarations(&search, hidden->unit);
    }

    // Each unit that becomes visible exposes more, and may be shadowed.
    size_t checked = 0;
    size_t known = 0;
    do {
        for (; checked < search.exposed.count; checked++) {
            check_passage(&search, search.exposed.items[checked], checked < own);
        }
        known = search.found.count;
        vec_each (outer, &planned->imported) {
            check_shadows(&search, planned, *outer);
        }
    } while (known != search.found.count);
    return search.found;
}
