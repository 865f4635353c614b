// Goes through the directives of the source's project files in their order, and tells the skipped
// ones from those that the translation has executed.
#include "rules/other_platform/skipped_settings.h"

#include "rewrite/pp/branches.h"

typedef VEC(const Site *) SitePointerList;

typedef struct {
    Worker *worker;
    Arena *arena;
    const Translation *source;
    SkippedSettings *result;
    SitePointerList *sites; // for each inclusion
    PointerMap executed;    // the macros that project files have written
    PointerMap entered;     // the files that are read by now, here or elsewhere
    PointerMap definers;    // from a name to the file that has defined it in this translation
    PointerMap set_names;   // the names that skipped directives have written
    uint32_t next_site;
    PragmaStack stack;
    PointerMap skipped_pragmas; // from a pragma to its SkippedSetting
    const Directive *last_push; // the conditional of the last pragma that pushed
    int32_t last_push_branch;
} SkippedWalk;

// A file that defines a macro on every platform is judged by the definition that it gives here.
static void note_macro(SkippedWalk *walk, const Directive *directive, SkippedSetting setting)
{
    const Macro *macro = setting.macro;
    bool is_executed = directive == setting.place && pointer_map_has(&walk->executed, macro);
    bool ends_definition = false;
    if (pointer_map_has(&walk->set_names, macro->name)) {
        vec_each (earlier, &walk->result->macros) {
            if (earlier->macro->name != macro->name || earlier->macro->file != macro->file) {
                continue;
            }
            ends_definition |= !macro_is_defined(macro) && macro_is_defined(earlier->macro);

            // It ends the earlier one if every configuration that has that one has this too.
            if (is_executed || directive->branch == NO_DIRECTIVE ||
                file_directive(macro->file, directive->branch)->start < earlier->macro->offset) {
                earlier->end_site = MIN(earlier->end_site, walk->next_site);
            }
        }
    }

    // An #undef of what the project has not defined is there for another configuration too.
    if (is_executed && (macro_is_defined(macro) || pointer_map_has(&walk->definers, macro->name))) {
        pointer_map_add(&walk->definers, walk->arena, macro->name)->pointer =
            macro_is_defined(macro) ? macro->file : NULL;
    } else if (!ends_definition &&
               (pointer_map_find(&walk->definers, macro->name)->pointer != macro->file ||
                setting.inclusion == 0)) {
        setting.first_site = walk->next_site;
        setting.end_site = UINT32_MAX;
        vec_push(walk->arena, &walk->result->macros, setting);
        pointer_map_add(&walk->set_names, walk->arena, macro->name);
    }
}

static bool names_macro(void *context, const Token *name)
{
    const SkippedWalk *walk = context;
    return pointer_map_has(&walk->definers, name->symbol) ||
           pointer_map_has(&walk->set_names, name->symbol);
}

// Whether an earlier branch of the same conditional has pushed, so that one pop ends either push.
static bool repeats_push(SkippedWalk *walk, const File *file, const Directive *directive)
{
    if (directive->branch == NO_DIRECTIVE) {
        return false;
    }
    const Directive *conditional =
        file_directive(file, file_directive(file, directive->branch)->opening);
    bool repeats = walk->last_push == conditional && walk->last_push_branch != directive->branch;
    walk->last_push = conditional;
    walk->last_push_branch = directive->branch;
    return repeats;
}

// All pragmas go on one stack, so that a later branch can end what an earlier one began. In a
// header, one that can end with a block is taken to stand in a function.
static void note_pragma(SkippedWalk *walk, File *file, const Directive *directive,
                        SkippedSetting setting)
{
    Pragma *pragma = arena_new(walk->arena, Pragma);
    TokenSpan tokens = {directive->tokens, directive->token_count};
    if (directive_is_pragma_once(directive) ||
        !pragma_parse(pragma, walk->arena, tokens, names_macro, walk) ||
        !pragma_changes_meaning(pragma) ||
        (pragma_family_ends_with_block(pragma->family) && file != walk->source->main_file)) {
        return;
    }

    pragma->file = file;
    pragma->offset = directive->start;
    pragma->pushes = pragma->pushes && !repeats_push(walk, file, directive);
    pragma_apply(&walk->stack, walk->arena, pragma);
    setting.pragma = pragma;
    pointer_map_add(&walk->skipped_pragmas, walk->arena, pragma)->pointer =
        arena_copy(walk->arena, &setting, sizeof(setting));
}

// An include under a pragma that is executed has been kept already, so any other is a skipped one.
static const SkippedSetting *pragma_setting(const SkippedWalk *walk)
{
    const Pragma *pragma = pragma_in_effect(&walk->stack, &(StringList){0});
    return pragma ? pointer_map_find(&walk->skipped_pragmas, pragma)->pointer : NULL;
}

static void walk_skipped_include(SkippedWalk *walk, const Found *includer,
                                 const Directive *directive, SkippedSetting origin);

static void note_directive(SkippedWalk *walk, const Found *found, const Directive *directive,
                           SkippedSetting origin)
{
    File *file = found->file;
    origin.macro = file->states[directive - file_directive(file, 0)].macro;
    if (origin.macro) {
        note_macro(walk, directive, origin);
    } else if (directive->kind == DIRECTIVE_PRAGMA) {
        note_pragma(walk, file, directive, origin);
    } else if (directive_includes(directive)) {
        walk_skipped_include(walk, found, directive, origin);
    }
}

static void walk_skipped_include(SkippedWalk *walk, const Found *includer,
                                 const Directive *directive, SkippedSetting origin)
{
    const Found *found =
        possible_include(walk->worker, walk->source->setup->search, includer, directive).found;
    if (!found || !found->file || !found->file->in_tree ||
        pointer_map_has(&walk->entered, found->file)) {
        return;
    }

    // The file's macros count from here on, even if the source executes them later.
    const File *file = file_load(walk->worker, found->file);
    pointer_map_add(&walk->entered, walk->arena, file);
    for (const Directive *each = NULL; (each = outline_next_possible(&file->outline, each));) {
        note_directive(walk, found, each, origin);
    }
}

static void walk_inclusion(SkippedWalk *walk, const Found *found, int32_t inclusion);

static void walk_site(SkippedWalk *walk, const Site *site)
{
    const Translation *source = walk->source;
    uint32_t index = (uint32_t)(site - source->sites.items);
    const SkippedSetting *inward = pragma_setting(walk);
    walk->next_site = index + 1;
    const File *header = site_header(site);
    if (header && !pointer_map_has(&walk->result->first_sites, header)) {
        pointer_map_add(&walk->result->first_sites, walk->arena, header)->number = index;
    }

    const Inclusion *target =
        header && site->target != NO_INCLUSION ? &source->inclusions.items[site->target] : NULL;
    if (target && target->parent == site->inclusion && target->offset == site->action->offset &&
        target->first_step >= source->forced_steps) {
        walk_inclusion(walk, site->found, site->target);
    }
    walk->result->pragmas[index] = inward ? inward : pragma_setting(walk);
}

static void walk_inclusion(SkippedWalk *walk, const Found *found, int32_t inclusion)
{
    const Outline *outline = &found->file->outline;
    const SitePointerList *sites = &walk->sites[inclusion];
    pointer_map_add(&walk->entered, walk->arena, found->file);

    uint32_t next = 0;
    for (const Directive *each = NULL; (each = outline_next_possible(outline, each));) {
        bool is_site = false;
        for (; next < sites->count && sites->items[next]->action->offset <= each->start; next++) {
            is_site = sites->items[next]->action->offset == each->start;
            walk_site(walk, sites->items[next]);
        }
        if (!is_site) {
            note_directive(walk, found, each,
                           (SkippedSetting){.inclusion = inclusion, .place = each});
        }
    }
}

const SkippedSettings *skipped_settings_of(Worker *worker, const Translation *source)
{
    Arena *arena = &worker->job;
    SkippedWalk walk = {worker, arena, source, arena_new(arena, SkippedSettings),
                        arena_array(arena, SitePointerList, source->inclusions.count)};
    walk.result->pragmas = arena_array(arena, const SkippedSetting *, source->sites.count);
    vec_each (site, &source->sites) {
        if (site->step >= source->forced_steps && site->file->in_tree) {
            vec_push(arena, &walk.sites[site->inclusion], site);
        }
    }

    // A header unit has the forced includes too.
    for (uint32_t index = 0; index < source->steps.count; index++) {
        const Passage *passage = source->steps.items[index];
        if (index < source->forced_steps) {
            pointer_map_add(&walk.entered, arena, passage->file);
        } else if (passage->in_tree) {
            vec_each (macro, &passage->writes) {
                pointer_map_add(&walk.executed, arena, *macro);
            }
        }
    }
    walk_inclusion(&walk, search_source(worker, source->main_file->path), 0);
    return walk.result;
}
