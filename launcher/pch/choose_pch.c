// Which precompiled header a source gets: the largest of the plan's that it reads whole, and that
// changes nothing. That depends on the source, its flags and the plan, and never on what the cache
// holds, so an object file does not depend on the order of the jobs.
#include "launcher/pch/comparison.h"
#include "launcher/strategy.h"

enum {
    FEWEST_TOKENS = 30000, // that a source must take from one, to repay its loading
    MOST_SETS_TRIED = 6,
};

typedef VEC(PchContents) PchContentsList;

static const char TOO_LITTLE[] = "it reads too little of the library to repay loading it";
static const char TOO_FEW[] = "too few sources share headers, with these flags";

// Counts the tokens in the files of `pch`, or all if that is NULL.
static uint64_t count_tokens(const Translation *translation, const Pch *pch)
{
    return vec_sum(passage, &translation->steps,
                   !pch || pch_has_file(pch, (*passage)->file) ? (*passage)->token_count : 0);
}

// Why the source and its command can have no precompiled header at all, or NULL.
static const char *why_no_pch(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    const Translation *textual = compilation->source.textual;
    const Option *option = vec_find(each, &compilation->line.options,
                                    option_starts_with(each, "-fmodule -fdeps-file") &&
                                        !is_in_way_of_pch(compilation, each));
    if (compilation->prelude.is_precompiled || is_precompiling(compilation)) {
        return "it has a precompiled header of the project's own";
    }
    if (compilation->has_wrapper) {
        return "it goes to distcc, icecc or sccache";
    }
    if (compilation->prelude.forced_macros.count > 0) {
        return "it is compiled with -imacros";
    }
    if (textual->declaration || translation_has_module_import(textual) ||
        (compilation->family->has_mapper && compilation->module_options.count > 0)) {
        return USES_MODULES;
    }
    if (option) {
        return string_format(arena, "it is compiled with %s", option_spell(arena, option));
    }
    if (textual->faults.count > 0) {
        return string_format(arena, "%s cannot be read: %s", textual->faults.items->file->name,
                             textual->faults.items->message);
    }
    return count_tokens(textual, NULL) < FEWEST_TOKENS ? TOO_LITTLE : textual->setup->doubt;
}

static const char *find_change(Job *job, const Pch *pch, const PlannedSet *set)
{
    const Compilation *compilation = &job->compilation;
    const Translation *plain = compilation->source.textual;
    ReadingMode mode = plain->mode;
    mode.precompiled = pch->header;
    const Translation *precompiled =
        translate(compilation->worker, compilation->source.found, compilation->setup, mode);
    PchComparison comparison = {job, &compilation->worker->job, pch, {plain}, {precompiled}};
    const char *change = compare_tokens(&comparison);
    change = change ? change : compare_paths_and_warnings(&comparison, set);
    change = change ? change : compare_startup(&comparison);
    return change ? change : compare_lookups(&comparison);
}

static void use_pch(Strategy *strategy, const Compilation *compilation, const Pch *pch)
{
    const Translation *textual = compilation->source.textual;
    strategy->remapping = remap_imports(compilation, textual, &pch->files);
    strategy->tally.has_pch = true;
    vec_each (site, &textual->sites) {
        if (site->action->kind == ACTION_IMPORT_HEADER && pch_has_file(pch, site->found->file)) {
            bool is_standard = role_of(pch->roles, site->found->file) == ROLE_STANDARD;
            strategy->tally.imports[WAY_TEXT]--;
            strategy->tally.imports[is_standard ? WAY_LIBRARY_PCH : WAY_HEADER_PCH]++;
        }
    }
}

// Why the source cannot take this precompiled header, which `label` names, or NULL.
static const char *why_unsuitable(Job *job, const Pch *pch, const PlannedSet *set,
                                  const char *label)
{
    const Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    if (pch->fault) {
        return string_format(arena, "%s cannot be precompiled: %s", label, pch->fault);
    }
    if (count_tokens(compilation->source.textual, pch) <
        MAX(pch->token_count / compilation->family->loading_divisor, FEWEST_TOKENS)) {
        return TOO_LITTLE;
    }
    const char *change = find_change(job, pch, set);
    return change ? string_format(arena, "precompiling %s could change %s", label, change) : NULL;
}

// Gives the strategy this precompiled header, or else an obstacle. The first obstacle is reported.
static CompileStatus try_pch(Strategy *strategy, Job *job, PchContents contents)
{
    Arena *arena = job->compilation.arena;
    const Pch *pch = pch_describe(job, contents);
    vec_append(arena, &job->watched, &pch->recipe.files);
    const char *label = contents.has_accepted ? "its headers" : "the library";
    const char *obstacle = why_unsuitable(job, pch, contents.set, label);
    const char *complaint = NULL;
    CompileStatus status =
        obstacle ? COMPILE_OK : pch_provide(&strategy->pch, &complaint, job, pch);
    if (complaint) {
        obstacle = string_format(arena, "precompiling %s draws a message: %s", label, complaint);
    } else if (strategy->pch) {
        use_pch(strategy, &job->compilation, pch);
    }
    strategy->tally.obstacle = strategy->tally.obstacle ? strategy->tally.obstacle : obstacle;
    return status;
}

// The precompiled headers to try, the largest first.
static PchContentsList list_contents(const Compilation *compilation, const PchPlan *plan)
{
    Arena *scratch = &compilation->worker->job;
    Map files = {0};
    vec_each (file, &compilation->source.textual->files) {
        map_add(&files, scratch, text_of((*file)->path));
    }
    const char *target = target_digest(scratch, &compilation->line);
    PchContentsList list = {0};
    vec_each (set, &plan->sets) {
        // A sampled target that the set lacks would need one more precompiled header for its flags.
        bool fits_target =
            strings_contain(&set->targets, target) || !strings_contain(&plan->targets, target);
        if (list.count < MOST_SETS_TRIED && fits_target &&
            !vec_any(root, &set->paths, !map_get(&files, text_of(*root)))) {
            vec_push(scratch, &list, (PchContents){set, .has_accepted = true});
        }
    }
    if (plan->accepted.count > 0) {
        vec_push(scratch, &list, (PchContents){.has_accepted = true});
    }
    if (plan->standard_headers.count > 0) {
        vec_push(scratch, &list, (PchContents){0});
    }
    return list;
}

CompileStatus choose_pch(Strategy *strategy, Job *job)
{
    Compilation *compilation = &job->compilation;
    strategy->tally.obstacle = why_no_pch(compilation);
    if (strategy->tally.obstacle || compilation->settings->is_cache_temporary ||
        command_find(&compilation->line, OPTION_PREPROCESS)) {
        return COMPILE_OK;
    }
    const PchPlan *plan = pch_plan_for(job);
    strategy->plan = plan->digest;
    strategy->tally.advice = plan->advice;

    PchContentsList list = list_contents(compilation, plan);
    strategy->tally.obstacle = list.count == 0 ? TOO_FEW : NULL;
    CompileStatus status = COMPILE_OK;
    for (size_t index = 0; index < list.count && status == COMPILE_OK && !strategy->pch; index++) {
        status = try_pch(strategy, job, list.items[index]);
    }
    return status;
}
