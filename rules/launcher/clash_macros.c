// Behind a prefix, its files are read first and skipped later. So the source is gone through with
// two states for each macro: the one that it has as text, and the one that it would have. A project
// file must never tell them apart, and the prefix's files must not have depended on their place.
//
// That the library's headers and C's configure each other alike in any order is trusted, as it is
// for header units.
#include "rewrite/project/library.h"
#include "rules/launcher/service.h"

typedef struct {
    const Macro *textual;

    bool is_restated; // outside the prefix, so that the two states are the same again
} MacroTrack;

typedef struct {
    Arena *arena;
    const Translation *textual;
    const Contents *contents;
    const MacroList *configuration;
    VEC(MacroTrack) tracks; // by slot
} Walk;

static MacroTrack *track_of(Walk *walk, uint32_t slot)
{
    vec_extend(walk->arena, &walk->tracks, (size_t)slot + 1);
    return &walk->tracks.items[slot];
}

static bool is_inert(const Symbol *name)
{
    return library_ignores_macro(symbol_text(name));
}

// Whether a name has another state behind the prefix than `textual`.
static bool differs(Walk *walk, const Symbol *name, const Macro *textual)
{
    const PrefixMacro *macro = map_get(&walk->contents->macros, symbol_text(name));
    return macro && macro->state != macro_state(textual) &&
           !(textual && track_of(walk, textual->slot)->is_restated);
}

// A third party's header may ask whether another has been read, so as not to include it again. What
// it takes from the library is trusted.
static bool could_notice(Walk *walk, const Passage *passage, const Symbol *name)
{
    const PrefixMacro *macro = map_get(&walk->contents->macros, symbol_text(name));
    return passage->in_tree || (passage->has_text && macro->is_third_partys);
}

// The first name that a passage outside the prefix would see otherwise, or NULL.
static const Symbol *find_changed_read(Walk *walk, const Passage *passage)
{
    vec_each (read, &passage->reads) {
        if (read->kind != READ_SKIPPED && differs(walk, read->name, read->value) &&
            !is_inert(read->name) && could_notice(walk, passage, read->name)) {
            return read->name;
        }
    }
    const PlainName *plain =
        vec_find(each, &passage->plain,
                 each->kind != READ_SKIPPED && differs(walk, each->name, NULL) &&
                     could_notice(walk, passage, each->name));
    return plain ? plain->name : NULL;
}

// A #define that meets another definition is an error, and a push would save the wrong state.
static const Symbol *find_changed_write(Walk *walk, const Passage *passage)
{
    vec_each (write, &passage->writes) {
        const Macro *macro = *write;
        MacroTrack *track = track_of(walk, macro->slot);
        if (passage->in_tree && macro->kind != MACRO_UNDEFINED && !track->is_restated &&
            differs(walk, macro->name, track->textual) &&
            (macro->kind == MACRO_PUSHED || differs(walk, macro->name, macro))) {
            return macro->name;
        }
        if (macro->kind != MACRO_PUSHED) {
            *track = (MacroTrack){macro, true};
        }
    }
    return NULL;
}

// In the text the prefix's files come later, and may replace what the source has defined.
static const Symbol *find_lost_write(Walk *walk, const Passage *passage)
{
    vec_each (write, &passage->writes) {
        MacroTrack *track = track_of(walk, (*write)->slot);
        if (track->is_restated && macro_is_projects(track->textual) && !is_inert((*write)->name) &&
            macro_state(track->textual) != macro_state(*write)) {
            return (*write)->name;
        }
        *track = (MacroTrack){*write};
    }
    return NULL;
}

const Macro *initial_definition(const Setup *setup, const Symbol *name)
{
    const Macro *initial = NULL;
    const MacroList *lists[] = {setup->predefined, &setup->command_line};
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        vec_each (macro, lists[list]) {
            initial = (*macro)->name == name ? *macro : initial;
        }
    }
    return initial;
}

// What the prefix's files see of a project macro from outside it.
static const Macro *definition_for_prefix(const Walk *walk, const Symbol *name)
{
    const Macro **configured = vec_find(macro, walk->configuration, (*macro)->name == name);
    return configured ? *configured : initial_definition(walk->textual->setup, name);
}

// A project macro that one of the prefix's system files reads, and would not have there.
static const Symbol *find_leak(const Walk *walk, const Passage *passage)
{
    vec_each (read, &passage->reads) {
        if (read->kind >= READ_TESTED && macro_is_projects(read->value) && !is_inert(read->name) &&
            !contents_file(walk->contents, read->value->file) &&
            macro_state(read->value) != macro_state(definition_for_prefix(walk, read->name))) {
            return read->name;
        }
    }
    return NULL;
}

// One that it would have there, and that the source defines only later.
static const Symbol *find_early_macro(Walk *walk, const Passage *passage)
{
    const Macro **early = vec_find(macro, walk->configuration,
                                   !track_of(walk, (*macro)->slot)->textual &&
                                       passage_spells(passage, (*macro)->name));
    return early ? (*early)->name : NULL;
}

static const Symbol *find_changed_macro(Walk *walk, const Passage *passage)
{
    if (contents_file(walk->contents, passage->file)) {
        const Symbol *leak =
            passage->reads_project && !passage->in_tree ? find_leak(walk, passage) : NULL;
        leak = leak || passage->in_tree ? leak : find_early_macro(walk, passage);
        return leak ? leak : find_lost_write(walk, passage);
    }
    const Symbol *read = file_is_user_code(passage->file) ? find_changed_read(walk, passage) : NULL;
    return read ? read : find_changed_write(walk, passage);
}

static bool is_guarded(const Translation *textual, const File *file)
{
    return file->outline.guard || vec_any(passage, &textual->steps,
                                          (*passage)->file == file && (*passage)->has_pragma_once);
}

static bool is_in_plain_place(const Site *site)
{
    const Scope *scope = site->scope;
    while (scope && (scope->kind == SCOPE_EXTERN_C || scope->kind == SCOPE_EXTERN_CXX)) {
        scope = scope->parent;
    }
    return !scope && site->symbol_pragmas == 0 &&
           !(site->pragma && pragma_changes_meaning(site->pragma));
}

// An include that would not be skipped, or whose header would leave a namespace or a pragma.
static bool is_misplaced(const Walk *walk, const Site *site)
{
    const File *header = site->found ? site->found->file : NULL;
    if (!header || contents_file(walk->contents, site->file)) {
        return false;
    }
    bool is_inside = contents_file(walk->contents, header) != NULL;
    if (is_inside && header->in_tree && !is_guarded(walk->textual, header)) {
        return true;
    }
    return site->end_step > site->step && (is_inside || !header->in_tree) &&
           !is_in_plain_place(site);
}

// Third parties' headers are precompiled in another order than the source has them in. One on top
// is an import, whose own files have been judged.
static bool reads_otherwise(const Walk *walk, const Prefix *prefix, const Passage *passage)
{
    return passage->has_text && file_has_outcomes(passage->file) &&
           !(prefix->read && passage->in_tree) && contents_file(walk->contents, passage->file) &&
           !contents_have_outcome(walk->contents, passage) &&
           is_guarded(walk->textual, passage->file);
}

const char *find_macro_clash(Subject *subject, const Prefix *prefix)
{
    Arena *arena = subject->judge.arena;
    const Contents *contents = &prefix->contents;
    Walk walk = {arena, subject->judge.textual, contents, &prefix->macros};
    const Translation *textual = walk.textual;
    const Site *site = vec_find(each, &textual->sites, is_misplaced(&walk, each));
    if (site) {
        return string_format(arena, "the place of the include of %s in %s",
                             request_spell(arena, site->action->header), site->file->name);
    }
    vec_each (anomaly, &textual->guard_anomalies) {
        if (contents_file(contents, anomaly->file)) {
            return string_format(arena, "the guard of %s", anomaly->file->name);
        }
    }

    vec_each (macro, &textual->setup->command_line) {
        track_of(&walk, (*macro)->slot)->textual = *macro;
    }
    vec_each (passage, &textual->steps) {
        const Symbol *name = find_changed_macro(&walk, *passage);
        if (name) {
            return string_format(arena, "the macro %s in %s", name->name, (*passage)->file->name);
        }
        if (reads_otherwise(&walk, prefix, *passage)) {
            return string_format(arena, "the text of %s", (*passage)->file->name);
        }
    }
    return NULL;
}
