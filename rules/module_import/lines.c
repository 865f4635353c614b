// The lines that a module could stand for, and their way into a plan.
#include "rewrite/base/path.h"
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/comments.h"
#include "rules/import_form/guarded_import.h"
#include "rules/module_import/module_import.h"

// A module of the configuration is chosen whole.
static bool is_chosen(const Policy *policy, const Site *site, const char *module)
{
    const char *name = pattern_name(site->found->file, site->action);
    return !patterns_match(&policy->textual, name) &&
           (policy->only.count == 0 || patterns_match(&policy->only, module) ||
            (string_equal(module, "std") && patterns_match(&policy->only, name)));
}

bool line_can_go(const RuleContext *context, const Site *site, const char *module)
{
    const Action *action = site->action;
    if (!file_kind_is_source(site->file->kind) || site->scope || site->import_macro ||
        (site->pragma && pragma_changes_meaning(site->pragma)) ||
        !is_chosen(context->policy, site, module)) {
        return false;
    }
    if (action->kind == ACTION_IMPORT_HEADER) {
        return !context->policy->guard && site->part != PART_GLOBAL_FRAGMENT &&
               import_is_plain(context->arena, site->file, action) &&
               !import_is_guarded(context->arena, site->file, action->offset);
    }
    const Directive *directive = file_directive(site->file, action->directive);
    return directive->kind == DIRECTIVE_INCLUDE && directive->tokens->kind == TOKEN_HEADER_NAME &&
           site->part < PART_PURVIEW && !has_keep_mark(context->arena, site->file, directive) &&
           !include_is_guarded(context->arena, site->file, action->directive) &&
           !include_is_guarded_for_module(context->policy, site->file, action->directive);
}

bool is_library_line(const RuleContext *context, const Site *site)
{
    return context->policy->imports_std && site_header(site) && !site->found->file->in_tree &&
           library_is_cxx(symbol_text(site->action->header.name)) &&
           !policy_is_off(context->policy, RULE_IMPORT_STD) && line_can_go(context, site, "std");
}

LibraryLine *line_record(const Task *task, const Site *site)
{
    return site_is_include(site) ? &state_reach(task, site)->library
                                 : &state_import(task, site)->library;
}

void keep_import(const Task *task, File *file, ImportRecord *import, const Hazard *hazard)
{
    import->library.stays = true;
    if (import->library.module) {
        state_diagnose(task, file,
                       (Diagnostic){import->action->offset, rule_of(hazard->rule)->severity,
                                    import->library.header},
                       hazard);
    }
}

void keep_library(const Task *task, FileRecord *record, const Hazard *hazard)
{
    for (size_t index = 0; index < record->file->outline.directives.count; index++) {
        if (record->includes[index].library.header) {
            state_rank(task, &record->includes[index].kept, hazard);
        }
    }
    ImportRecordList imports;
    pthread_mutex_lock(&task->analysis->lock);
    vec_copy(&task->worker->job, &imports, &record->imports);
    pthread_mutex_unlock(&task->analysis->lock);
    vec_each (import, &imports) {
        keep_import(task, record->file, *import, hazard);
    }
}

static void plan_line(Plan *plan, File *file, const Action *action, const LibraryLine *line)
{
    Fix fix = {FIX_DROP,
               file,
               action->offset,
               line->header,
               .module = line->module,
               .is_doubted = line->is_doubted,
               .substitutes = line->substitutes,
               .becomes_import = line->becomes_import,
               .import_follows = line->import_follows};
    plan_add(plan, arena_copy(plan->arena, &fix, sizeof(fix)));
}

void plan_library(Plan *plan, const Analysis *analysis, const FileRecord *record)
{
    for (size_t index = 0; index < record->file->outline.directives.count; index++) {
        const IncludeRecord *include = &record->includes[index];
        if (include->library.header && !state_hazard(analysis, record, include)) {
            plan_line(plan, record->file, include->action, &include->library);
        }
    }
    vec_each (import, &record->imports) {
        if ((*import)->library.header && !(*import)->library.stays && !record->whole_file.hazard) {
            plan_line(plan, record->file, (*import)->action, &(*import)->library);
        }
    }
}

Hazard *check_has_library(Arena *arena, const Setup *setup)
{
    if (toolchain_std_modules(setup->toolchain)->std) {
        return NULL;
    }
    Hazard *hazard = hazard_from(arena, RULE_TOOLCHAIN, (Cause){"no module std"},
                                 "the library that %s uses here has {name}",
                                 toolchain_name(arena, setup->toolchain));
    return hazard_set_remedy(
        hazard, "Build with Clang 19 or later and -stdlib=libc++, or with GCC 15's library.");
}

// With -nostdinc++, only the command tells the compiler where the library is.
static void add_library_folders(StringList *options, Arena *arena, const Translation *module)
{
    vec_each (folder, &module->setup->search->folders) {
        if (vec_any(step, &module->steps, path_within((*folder)->path, (*step)->file->path))) {
            strings_format(options, arena, "-isystem%s", (*folder)->path);
        }
    }
}

Hazard *check_library_builds(Arena *arena, const Library *library, const Command *command)
{
    Map noticed = translation_noticed_macros(arena, &library->unit->translation);
    Flags flags = flags_read(arena, command);
    StringList options = {0};
    if (vec_any(flag, &flags.probe_flags, string_starts_with(*flag, "-nostdinc"))) {
        add_library_folders(&options, arena, &library->unit->translation);
    }
    vec_each (macro, &flags.macros) {
        if (macro->undefine || map_get(&noticed, macro_option_name(macro))) {
            vec_push(arena, &options, macro_option_spell(arena, macro));
        }
    }

    const Toolchain *toolchain = library->unit->translation.setup->toolchain;
    const char *error = toolchain_try_std(arena, toolchain, &options);
    if (!error) {
        return NULL;
    }
    Hazard *hazard = hazard_from(arena, RULE_TOOLCHAIN, (Cause){error},
                                 "%s cannot build the module std with this source's flags: {name}",
                                 toolchain_name(arena, toolchain));
    return hazard_set_remedy(hazard, "Change those flags, or migrate without --import-std.");
}
