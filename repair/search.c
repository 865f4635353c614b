// Each round analyses the tree with the repairs so far, as C++20, and does the first of these that
// has anything to do:
//
// 1. It takes back each added include that changes some source, and tries its next choice.
// 2. It grants what the kept includes ask for.
// 3. It gives up on the headers that are still not freed, and drops what only they asked for.
// 4. It drops the added includes that others have made redundant.
//
// The search ends, because a choice is refused, a header given up and an include dropped only once.
#include "repair/requests.h"

typedef struct {
    Repairs *repairs;
    Arena *arena;
    Policy policy;
    RunSettings settings;
    Run given;            // it has the commands as C++20, and no engine
    CommandList commands; // those commands, and the older ones as they are
    RepairList all;       // made or not
    Map by_key;           // a file, and the header to include in it, to the Repair
    Map guards;           // the set of the macros that new guards have taken
    FileList headers;     // all that are selected, as on disk; loaded for the first guard
    Map read_again;       // this round's result of find_effects
    Map given_up;         // the set of the names of the headers that no repair has freed

    // What is converted without any repair.
    bool has_baseline;
    size_t converted_before;
    Map imports_before; // a header's name to the number of its converted includes
} RepairSearch;

// An include that other platforms may lack goes first into the branch where it is used.
static void add_choices(Repair *repair, Arena *arena, const RepairRequest *request)
{
    vec_each (supplier, &request->suppliers) {
        const char *spelled = string_clone(arena, supplier->spelled);
        bool prefers_branch = !supplier->is_portable && !request->is_skipped;
        IncludePosition first = prefers_branch ? POSITION_IN_BRANCH : POSITION_IN_ORDER;
        vec_push(arena, &repair->choices, (IncludeChoice){spelled, first});
        vec_push(arena, &repair->choices, (IncludeChoice){spelled, POSITION_LAST});
        if (!prefers_branch && !request->is_skipped) {
            vec_push(arena, &repair->choices, (IncludeChoice){spelled, POSITION_IN_BRANCH});
        }
    }
}

// The functions that grant a request return whether a repair has changed.
static bool grant_include(RepairSearch *search, Repair *repair, const RepairRequest *request)
{
    uint32_t use = repairs_trace(search->repairs, request->file->name, request->offset).offset;
    bool is_wider = use < repair->first_use || use > repair->last_use;
    if (use <= repair->first_use) {
        repair->needed = string_clone(search->arena, request->name->name);
    }
    repair->first_use = MIN(repair->first_use, use);
    repair->last_use = MAX(repair->last_use, use);
    return is_wider || !repair->is_made;
}

static bool grant_guard(RepairSearch *search, Repair *repair, RequestKind kind, Worker *worker)
{
    bool needs_macro = kind == REQUEST_MACRO_GUARD;
    if (repair->is_made && (repair->guard.macro || !needs_macro)) {
        return false;
    }
    if (search->headers.count == 0) {
        Worker *disk = search->repairs->engine->workers;
        vec_each (name, &search->given.files.selected) {
            File *header = file_kind_of(*name) == FILE_HEADER ? file_load_named(disk, *name) : NULL;
            if (header) {
                vec_push(search->arena, &search->headers, header);
            }
        }
    }
    if (!repair->guard.macro) {
        repair->guard = guard_for(worker, search->arena, repair->file, &search->headers,
                                  &search->guards, !needs_macro);
        worker_end_job(worker);
    }
    return true;
}

// The repair that would meet the request, or NULL if none is allowed or no choice is left.
static Repair *repair_for(RepairSearch *search, const RepairRequest *request)
{
    Arena *arena = search->arena;
    const char *name = request->file->name;
    bool is_include = request->kind == REQUEST_INCLUDE;
    RuleId rule = is_include ? RULE_MISSING_INCLUDE : RULE_INCLUDE_GUARD;
    if (policy_is_off(&search->policy, rule) ||
        map_get(&search->given_up, text_of(request->asker->name)) ||
        vec_any(ban, &search->repairs->bans, string_equal(ban->file->name, name)) ||
        (!is_include && map_get(&search->read_again, text_of(name)))) {
        return NULL;
    }

    const char *key = string_format(arena, "%s\n%s", name,
                                    is_include ? request->suppliers.items->file->path : "");
    Repair *repair = map_value(&search->by_key, arena, text_of(key), sizeof(Repair));
    if (!repair->file) {
        File *file = file_load_named(search->repairs->engine->workers, name);
        *repair = (Repair){rule, file, .first_use = UINT32_MAX};
        add_choices(repair, arena, request);
        vec_push(arena, &search->all, repair);
    }
    return is_include && repair->choices.count == 0 ? NULL : repair;
}

// Where a file cannot have an include, the header around it may.
static bool grant(RepairSearch *search, const RepairRequest *request, Worker *worker)
{
    Repair *repair = repair_for(search, request);
    if (!repair) {
        return request->outer && grant(search, request->outer, worker);
    }
    if (!vec_any(asker, &repair->askers, string_equal(*asker, request->asker->name))) {
        vec_push(search->arena, &repair->askers, string_clone(search->arena, request->asker->name));
    }

    bool has_changed = request->kind == REQUEST_INCLUDE
                           ? grant_include(search, repair, request)
                           : grant_guard(search, repair, request->kind, worker);
    repair->is_made |= has_changed;
    return has_changed;
}

static bool grant_all(RepairSearch *search, const Run *run)
{
    bool has_changed = false;
    vec_each_of (request, analysis_requests(run->analysis, &search->given_up)) {
        has_changed |= grant(search, request, run->engine->workers);
    }
    return has_changed;
}

// The sorted names of the headers that have more imports than they would without repairs. The first
// outcome has no repairs, and is the baseline.
static StringList find_freed(RepairSearch *search, const Outcome *outcome)
{
    Map imports = {0};
    size_t converted = 0;
    StringList freed = {0};
    vec_each (finding, &outcome->findings) {
        if (is_own_conversion(finding, search->repairs)) {
            Text header = text_of(finding->header);
            size_t *now = map_value(&imports, search->arena, header, sizeof(size_t));
            const size_t *before = map_get(&search->imports_before, header);
            converted++;
            ++*now;
            if (search->has_baseline && *now > (before ? *before : 0)) {
                vec_push(search->arena, &freed, string_clone(search->arena, finding->header));
            }
        }
    }
    if (!search->has_baseline) {
        search->imports_before = imports;
        search->converted_before = converted;
        search->has_baseline = true;
    }
    search->repairs->freed = converted - MIN(converted, search->converted_before);
    strings_sort_unique(&freed);
    return freed;
}

static bool drop_fruitless(RepairSearch *search, const StringList *freed)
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

static bool refuse_harmful(const Repairs *repairs)
{
    bool has_refused = false;
    vec_each (each, &repairs->made) {
        Repair *repair = *each;
        if (atomic_exchange(&repair->is_harmful, false)) {
            repair->choices.items++;
            repair->choices.count--;
            repair->is_made = repair->choices.count > 0;
            has_refused = true;
        }
    }
    return has_refused;
}

static int run_round(bool *has_changed, RepairSearch *search, Run *run, Error *error)
{
    search->read_again = find_effects(search->arena, run, &search->commands, search->repairs);
    *has_changed = refuse_harmful(search->repairs);
    if (*has_changed) {
        return 0;
    }

    // The simulation costs as much as the survey, and can wait until that asks for nothing more.
    run_survey(run);
    *has_changed = grant_all(search, run);
    if (*has_changed && search->has_baseline) {
        return 0;
    }

    Outcome outcome;
    if (run_conclude(&outcome, run, error) != 0) {
        return -1;
    }
    StringList freed = find_freed(search, &outcome);
    *has_changed = grant_all(search, run) || *has_changed || drop_fruitless(search, &freed) ||
                   (search->repairs->made.count > 0 &&
                    drop_redundant_includes(run->analysis, search->repairs, &freed));
    return 0;
}

// Gives each command that is older than C++20 that standard, and keeps it as it was too.
static void raise_standards(RepairSearch *search)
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
    RepairSearch search = {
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
    int status = 0;
    for (bool has_changed = true; has_changed && status == 0;) {
        vec_copy(search.arena, &repairs->made, &search.all);
        vec_keep(repair, &repairs->made, (*repair)->is_made);
        repairs_render(repairs);
        Run run = run_beside(model, &search.settings, &repairs->changes);
        run.commands = search.given.commands;
        status = run_round(&has_changed, &search, &run, error);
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
