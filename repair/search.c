// Each round analyses the tree with the repairs so far, as C++20, and does the first of these that
// has anything to do:
//
// 1. It takes back each added include that changes some source, and tries its next choice.
// 2. It grants what the kept includes ask for.
// 3. It gives up on the headers that are still not freed, and drops what only they asked for.
// 4. It drops the added includes that others have made redundant.
//
// A choice is refused once, a header is given up once, and an include is dropped once, so that
// ends.
#include "repair/effects.h"
#include "repair/guard_style.h"
#include "repair/redundancy.h"
#include "repair/requests.h"
#include "rewrite/base/path.h"

typedef struct {
    Repairs *repairs;
    Arena *arena;
    Policy policy;
    RunSettings settings;
    Run given;            // with the commands as C++20, and no engine
    CommandList commands; // those, and the older ones as they are
    RepairList all;       // made or not
    Map by_key;
    Map guards;       // the macros that are taken
    FileList headers; // all that are selected, as on disk
    Map given_up;
    Map imports_before; // a header's name to the includes of it that need no repair
    size_t converted_before;
    bool has_baseline;
} Search;

static File *file_on_disk(const Search *search, const char *name)
{
    Worker *worker = search->repairs->engine->workers;
    File *file = file_find(worker, path_join(search->arena, search->settings.tree->root, name));
    return file ? file_load(worker, file) : NULL;
}

static void load_headers(Search *search)
{
    vec_each (name, &search->given.files.selected) {
        File *header = file_kind_of(*name) == FILE_HEADER ? file_on_disk(search, *name) : NULL;
        if (header) {
            vec_push(search->arena, &search->headers, header);
        }
    }
}

static void render(Search *search)
{
    vec_copy(search->arena, &search->repairs->made, &search->all);
    vec_keep(repair, &search->repairs->made, (*repair)->is_made);
    repairs_render(search->repairs);
}

static void refuse_choice(Repair *repair)
{
    repair->choices.items++;
    repair->choices.count--;
    repair->is_made = repair->choices.count > 0;
}

// An include that other platforms may lack goes where it is used.
static void add_choices(Repair *repair, Arena *arena, const RepairRequest *request)
{
    vec_each (supplier, &request->suppliers) {
        IncludeChoice choice = {string_clone(arena, supplier->spelled), POSITION_IN_BRANCH};
        bool prefers_branch = !supplier->is_portable && !request->is_skipped;
        if (prefers_branch) {
            vec_push(arena, &repair->choices, choice);
        } else {
            vec_push(arena, &repair->choices, (IncludeChoice){choice.spelled, POSITION_IN_ORDER});
        }
        vec_push(arena, &repair->choices, (IncludeChoice){choice.spelled, POSITION_LAST});
        if (!prefers_branch && !request->is_skipped) {
            vec_push(arena, &repair->choices, choice);
        }
    }
}

// Each of these returns whether the repair has changed.
static bool grant_include(Search *search, Repair *repair, const RepairRequest *request)
{
    uint32_t use = repairs_origin_in(search->repairs, request->file->name, request->offset).offset;
    bool is_wider = use < repair->first_use || use > repair->last_use;
    if (use <= repair->first_use) {
        repair->needed = string_clone(search->arena, request->name->name);
    }
    repair->first_use = MIN(repair->first_use, use);
    repair->last_use = MAX(repair->last_use, use);
    return is_wider || !repair->is_made;
}

static bool grant_guard(Search *search, Repair *repair, const RepairRequest *request,
                        Worker *worker)
{
    bool needs_macro = request->kind == REQUEST_MACRO_GUARD;
    if (repair->is_made && (repair->macro || !needs_macro)) {
        return false;
    }
    if (search->headers.count == 0) {
        load_headers(search);
    }
    if (!repair->macro) {
        Guard guard = guard_for(worker, search->arena, repair->file, &search->headers,
                                &search->guards, !needs_macro);
        repair->macro = guard.macro;
        repair->closing = guard.closing;
        worker_end_job(worker);
    }
    return true;
}

static bool is_allowed(const Search *search, const RepairRequest *request, const Effects *effects)
{
    const char *name = request->file->name;
    RuleId rule = request->kind == REQUEST_INCLUDE ? RULE_MISSING_INCLUDE : RULE_INCLUDE_GUARD;
    return !policy_is_off(&search->policy, rule) &&
           !map_get(&search->given_up, text_of(request->asker->name)) &&
           !vec_any(ban, &search->repairs->bans, string_equal(ban->file->name, name)) &&
           (rule == RULE_MISSING_INCLUDE || !map_get(&effects->read_again, text_of(name)));
}

static Repair *repair_for(Search *search, const RepairRequest *request)
{
    Arena *arena = search->arena;
    bool is_include = request->kind == REQUEST_INCLUDE;
    const char *key = string_format(arena, "%s\n%s", request->file->name,
                                    is_include ? request->suppliers.items->file->path : "");
    Repair *repair = map_value(&search->by_key, arena, text_of(key), sizeof(Repair));
    if (!repair->file) {
        *repair = (Repair){is_include ? RULE_MISSING_INCLUDE : RULE_INCLUDE_GUARD,
                           file_on_disk(search, request->file->name), .first_use = UINT32_MAX};
        add_choices(repair, arena, request);
        vec_push(arena, &search->all, repair);
    }
    return repair;
}

// Where a file cannot have an include, the header around it may.
static bool grant(Search *search, const RepairRequest *request, Worker *worker,
                  const Effects *effects)
{
    Arena *arena = search->arena;
    bool is_include = request->kind == REQUEST_INCLUDE;
    Repair *repair = is_allowed(search, request, effects) ? repair_for(search, request) : NULL;
    if (!repair || (is_include && repair->choices.count == 0)) {
        return request->outer && grant(search, request->outer, worker, effects);
    }
    if (!vec_any(asker, &repair->askers, string_equal(*asker, request->asker->name))) {
        vec_push(arena, &repair->askers, string_clone(arena, request->asker->name));
    }

    bool has_changed = is_include ? grant_include(search, repair, request)
                                  : grant_guard(search, repair, request, worker);
    repair->is_made |= has_changed;
    return has_changed;
}

static bool grant_all(Search *search, const Run *run, const Effects *effects)
{
    bool has_changed = false;
    RepairRequestList requests = analysis_requests(run->analysis, &search->given_up);
    vec_each (request, &requests) {
        has_changed |= grant(search, request, run->engine->workers, effects);
    }
    return has_changed;
}

static Map count_imports(Arena *arena, const Outcome *outcome)
{
    Map counts = {0};
    vec_each (finding, &outcome->findings) {
        if (finding->converts_include && finding->header) {
            ++*(size_t *)map_value(&counts, arena, text_of(finding->header), sizeof(size_t));
        }
    }
    return counts;
}

static Outcome own_conversions(const Search *search, const Outcome *outcome)
{
    Outcome own = {0};
    vec_each (finding, &outcome->findings) {
        if (is_own_conversion(finding, search->repairs)) {
            vec_push(search->arena, &own.findings, *finding);
        }
    }
    return own;
}

// The sorted names of the headers that have more imports than they would without repairs.
static StringList find_freed(Search *search, const Outcome *outcome)
{
    Outcome own = own_conversions(search, outcome);
    Map counts = count_imports(search->arena, &own);
    if (!search->has_baseline) {
        search->imports_before = counts;
        search->converted_before = own.findings.count;
        search->has_baseline = true;
    }
    search->repairs->freed = own.findings.count - MIN(own.findings.count, search->converted_before);

    StringList freed = {0};
    vec_each (finding, &own.findings) {
        const size_t *before = map_get(&search->imports_before, text_of(finding->header));
        const size_t *now = map_get(&counts, text_of(finding->header));
        if (!before || *now > *before) {
            vec_push(search->arena, &freed, string_clone(search->arena, finding->header));
        }
    }
    strings_sort_unique(&freed);
    return freed;
}

static bool drop_fruitless(Search *search, const StringList *freed)
{
    bool has_dropped = false;
    vec_each (repair, &search->repairs->made) {
        (*repair)->is_made = false;
        vec_each (asker, &(*repair)->askers) {
            if (search->repairs->freed > 0 && strings_contain(freed, *asker)) {
                (*repair)->is_made = true;
            } else {
                map_add(&search->given_up, search->arena, text_of(*asker));
            }
        }
        has_dropped |= !(*repair)->is_made;
    }
    return has_dropped;
}

static bool drop_redundant(Search *search, const Run *run, const StringList *freed)
{
    RepairList redundant = find_redundant(search->arena, run->analysis, search->repairs, freed);
    vec_each (repair, &redundant) {
        (*repair)->is_made = false;
        (*repair)->is_pinned = true;
    }
    return redundant.count > 0;
}

// Returns 1 if the repairs have changed, and otherwise 0 or -1.
static int run_round(Search *search, Run *run, Error *error)
{
    Effects effects = find_effects(search->arena, run, &search->commands, search->repairs);
    vec_each (repair, &effects.harmful) {
        refuse_choice(*repair);
    }
    if (effects.harmful.count > 0) {
        return 1;
    }

    // The simulation costs as much as the survey, and can wait until that asks for nothing more.
    run_survey(run);
    bool has_granted = grant_all(search, run, &effects);
    if (has_granted && search->has_baseline) {
        return 1;
    }

    Outcome outcome;
    if (run_conclude(&outcome, run, error) != 0) {
        return -1;
    }
    StringList freed = find_freed(search, &outcome);
    return grant_all(search, run, &effects) || has_granted || drop_fruitless(search, &freed) ||
           (search->repairs->made.count > 0 && drop_redundant(search, run, &freed));
}

// Gives each command that is older than C++20 that standard, and keeps it as it was too.
static void raise_standards(Search *search)
{
    Arena *arena = search->arena;
    vec_each (command, &search->given.commands) {
        Flags flags = flags_read(arena, command);
        if (flags.language == LANGUAGE_CXX &&
            !toolchain_has_modules(toolchains_get(search->settings.toolchains, &flags))) {
            vec_push(arena, &search->commands, *command);
            bool is_strict = flags.standard && string_starts_with(flags.standard, "c++");
            vec_copy(arena, &command->arguments, &vec_last(&search->commands).arguments);
            vec_push(arena, &command->arguments, is_strict ? "-std=c++20" : "-std=gnu++20");
        }
        vec_push(arena, &search->commands, *command);
    }
}

int repairs_find(Repairs *repairs, Run *model, Error *error)
{
    const RunSettings *settings = model->settings;
    Search search = {
        repairs, &repairs->arena, *settings->policy, *settings, {&search.settings, model->files}};
    search.policy.repairs = true;
    search.policy.imports_std = search.policy.imports_modules = false;
    search.policy.weighs_includes = false;
    search.policy.overrides[RULE_INCLUDE_TO_IMPORT].is_set = false;
    search.settings.policy = &search.policy;
    if (run_read_commands(&search.given, error) != 0) {
        return -1;
    }
    raise_standards(&search);
    if (!repairs->engine) {
        repairs->engine = run_new_engine(&search.given, READ_DIRECTIVES, NULL);
    }

    run_expect_more(model);
    int status = 1;
    while (status > 0) {
        render(&search);
        Run run = run_beside(model, &search.settings, &repairs->changes);
        run.commands = search.given.commands;
        status = run_round(&search, &run, error);
        run_stop(&run);
    }
    return status;
}

void repairs_free(Repairs *repairs)
{
    if (repairs->engine) {
        engine_free(repairs->engine);
    }
    arena_free(&repairs->arena);
}
