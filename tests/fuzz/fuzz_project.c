// Repairs and `import std`, which need a tree on disk and a compiler. The library is the tiny one
// beside this file.
#include "repair/repair.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/pp/versions.h"
#include "rewrite/project/file_kind.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <unistd.h>

// One for all inputs, so that the compiler is asked once.
static Toolchains *toolchains(void)
{
    static Toolchains *shared;
    if (!shared) {
        shared = toolchains_new((ToolchainSettings){.has_stand_in = true});
    }
    return shared;
}

static void migrate(Sample *sample, const char *root, const Policy *policy)
{
    Arena *arena = &sample->arena;
    Error error;
    Tree tree = {arena, root, root};
    vec_push(arena, &tree.paths, "");
    RunSettings settings = {&tree, policy, .compiler = COMPILER, .toolchains = toolchains(),
                            .threads = 1};
    strings_add_words(&settings.flags, arena, "-nostdinc++ -isystem");
    vec_push(arena, &settings.flags, LIBRARY);

    Run run = {&settings, {.selected = sample->names}};
    Repairs repairs = {0};
    Outcome outcome;
    require(run_start(&run, READ_EVERYTHING, NULL, &error) == 0, "a run starts");
    if (policy->repairs) {
        require(repairs_find(&repairs, &run, &error) == 0, "the search for repairs ends");
        engine_remap_files(run.engine, &repairs.changes);
    }
    require(run_analyse(&outcome, &run, &error) == 0, "the analysis ends");
    outcome_add_repairs(&outcome, &repairs, policy);
    require_sound_changes(arena, &outcome.changes);
    run_stop(&run);
    repairs_free(&repairs);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const Policy POLICIES[] = {{.repairs = true},
                                      {.imports_std = true},
                                      {.repairs = true, .imports_std = true, .is_per_source = true},
                                      {.imports_std = true, .guard = "UNITS"}};
    char root[] = "/tmp/humigrate-XXXXXX";
    require(mkdtemp(root) != NULL && setenv("LIBRARY_PATH", LIBRARY, 1) == 0, "there is a folder");

    Sample sample;
    Error error;
    sample_read(&sample, (Text){(const char *)data, size});
    Arena *arena = &sample.arena;
    vec_keep(name, &sample.names, file_is_native(*name));
    vec_each (file, &sample.files) {
        file_write(path_join(arena, root, path_name(file->path)), file->bytes, &error);
    }
    vec_keep(name, &sample.names, file_is_regular(path_join(arena, root, *name)));
    migrate(&sample, root, &POLICIES[size % COUNT_OF(POLICIES)]);

    vec_each (file, &sample.files) {
        unlink(path_join(arena, root, path_name(file->path)));
    }
    rmdir(root);
    arena_free(arena);
    return 0;
}
