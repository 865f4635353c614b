// other-platform: a branch that these flags skip may define a macro for the header, or set a
// pragma. A build that takes the branch would get another program from an import, and no compiler
// here can show that.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/configurations.h"
#include "rules/include_checks/checks.h"
#include "rules/other_platform/skipped_settings.h"

static bool executes(const Translation *translation, const SkippedSetting *setting)
{
    return vec_any(step, &translation->steps,
                   setting->macro ? vec_contains(&(*step)->writes, setting->macro)
                                  : (*step)->extras && (*step)->file == setting->pragma->file &&
                                        vec_any(pragma, &(*step)->extras->pragmas,
                                                (*pragma)->offset == setting->pragma->offset));
}

// Where a command of the source takes the branch, the other rules judge it exactly.
static bool is_taken_by_a_command(RuleContext *context, const SkippedSetting *setting)
{
    const Translation *source = context->textual;
    vec_each (command, context->commands) {
        const Translation *other = string_equal(command->file, source->main_file->path)
                                       ? translate_command(context->worker, command)
                                       : NULL;
        if (other && (other->setup != source->setup || setting->pragma) &&
            executes(other, setting)) {
            return true;
        }
    }
    return false;
}

// A setting in an earlier branch of a conditional never meets a site in a later one.
static bool applies(const CheckedInclude *include, const SkippedSetting *setting, uint32_t index)
{
    const Translation *source = include->source;
    const Site *site = &source->sites.items[index];
    const File *file = source->inclusions.items[setting->inclusion].file;
    for (int32_t branch = setting->place->branch; branch != NO_DIRECTIVE;
         branch = file_directive(file, branch)->branch) {
        BranchChoice conditional = {setting->inclusion, file_directive(file, branch)->opening};
        if (branch_of_use(source, conditional, (Spot){site->inclusion, site->action->offset}) >
            branch) {
            return false;
        }
    }
    return !is_taken_by_a_command(include->context, setting);
}

static Hazard *finish(Hazard *hazard, const CheckedInclude *include, const SkippedSetting *setting)
{
    File *file = include->source->inclusions.items[setting->inclusion].file;
    if (!file_always_takes(file, setting->place)) {
        hazard_remark(hazard, file, file_directive(file, setting->place->branch)->start,
                      "these flags skip this branch");
    }
    hazard->may_be_harmless = true;
    return hazard;
}

static Hazard *describe_macro(const CheckedInclude *include, const Macro *macro, PossibleRead read)
{
    Cause cause = {macro->name->name, macro->file, macro->offset};
    Hazard *hazard = hazard_from(include->arena, RULE_OTHER_PLATFORM, cause,
                                 "%s reads {name}, which {file} %s in another configuration",
                                 file_label(include->arena, read.file),
                                 macro_is_defined(macro) ? "defines" : "undefines");
    hazard_remark(hazard, read.file, read.offset, "{name} is read here");
    hazard_remark_macro(hazard, macro);
    hazard->is_local = !read.file->in_tree;
    if (read.file->in_tree && !file_kind_is_source(macro->file->kind)) {
        return hazard_set_remedy(hazard, "In %s, include {file} before {name} is read.",
                                 read.file->name);
    }
    return hazard_set_remedy(hazard,
                             "Move {name} to that configuration's command line (-%c{name}).",
                             macro_is_defined(macro) ? 'D' : 'U');
}

// Whether the macro only stands in for one that each compiler with header units has, or its
// library, or the very system that reads it.
static bool is_fallback(const CheckedInclude *include, const Macro *macro, const File *reader)
{
    const Macro **own =
        vec_find(each, include->source->setup->predefined, (*each)->name == macro->name);
    Map standard = {0};
    library_index_macros(&standard, include->arena);
    Text name = symbol_text(macro->name);
    return macro_is_defined(macro) &&
           (library_ignores_macro(name) || library_macro_header(&standard, name) ||
            (own && ((*own)->kind == MACRO_BUILTIN || !file_is_user_code(reader))));
}

static Hazard *check_macros(const CheckedInclude *include, const SkippedSettings *settings,
                            uint32_t index)
{
    vec_each (setting, &settings->macros) {
        if (index < setting->first_site || index >= setting->end_site) {
            continue;
        }
        PossibleRead read = possible_read_of(include, setting->macro);
        if (read.file && !is_fallback(include, setting->macro, read.file) &&
            applies(include, setting, index)) {
            return finish(describe_macro(include, setting->macro, read), include, setting);
        }
    }
    return NULL;
}

// A header that its guard skips is judged where the source first names it.
Hazard *check_other_platform(const CheckedInclude *include)
{
    RuleContext *context = include->context;
    if (!context->commands || include->is_vouched) {
        return NULL;
    }
    if (!context->skipped_settings) {
        context->skipped_settings = skipped_settings_of(context->worker, include->source);
    }

    const SkippedSettings *settings = context->skipped_settings;
    const Site *site = include->site;
    uint32_t index = (uint32_t)(site - include->source->sites.items);
    const PointerCell *first = pointer_map_find(&settings->first_sites, include->header);
    if (site->step == site->end_step && first->key) {
        index = first->number;
    }

    const SkippedSetting *setting = settings->pragmas[index];
    if (setting && applies(include, setting, index)) {
        Cause cause = {setting->pragma->text, setting->pragma->file, setting->pragma->offset};
        Hazard *hazard = hazard_from(include->arena, RULE_OTHER_PLATFORM, cause,
                                     "in another configuration, #pragma {name} of {file} would "
                                     "have to cross this line");
        hazard_remark_cause(hazard, "the pragma is here");
        hazard->is_local = !include->header->in_tree;
        hazard_set_remedy(
            hazard, "In {file}, put the pragma between a push and a pop that enclose no include.");
        return finish(hazard, include, setting);
    }
    return check_macros(include, settings, index);
}
