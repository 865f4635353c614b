// A module while generate_module is making it, and the steps of that work.
#pragma once

#include "module_generator/generator.h"
#include "rules/lookup/name_table.h"
#include "rules/module_units/module_headers.h"

// The module's headers, as one database reads them.
typedef struct {
    Command command;
    const Setup *setup;
    const Toolchain *imitated;      // the compiler whose branches libclang takes; NULL for its own
    uint64_t bit;                   // its bit in a PublicName's `builds`
    const Translation *translation; // of the includes of all the headers
    PointerMap own;                 // see module_own_files
    EntityList entities;
} HeaderBuild;

typedef struct {
    Arena *arena;
    Worker *worker;
    const Run *run;
    const Libclang *libclang;
    const ModuleSpec *spec;
    GeneratedModule *generated;
    Error *error;
    VEC(HeaderBuild) builds;
    const SearchPath *search; // the first build's
    Map needed;       // the tokens of the headers' macros, and the paths of nominated namespaces
    StringList stems; // the identifiers to which a macro pastes more
} ModuleDraft;

// Whether the file is one of the module's own in any build.
static inline bool draft_owns(const ModuleDraft *draft, const File *file)
{
    return vec_any(build, &draft->builds, pointer_map_has(&build->own, file));
}

// `name` is relative to the root.
const char *draft_path(const ModuleDraft *draft, const char *name);

// How the generated files name a header, and their includes of the module's headers.
const char *draft_spell(const ModuleDraft *draft, const File *header);
const char *draft_header_lines(const ModuleDraft *draft);

// Preprocesses a text as if it stood beside the generated files.
const Translation *draft_translate(const ModuleDraft *draft, const HeaderBuild *build,
                                   const char *text);

// Adds a `not-exportable` warning.
void draft_warn(const ModuleDraft *draft, Place place, const char *message, const char *remedy);

// Has libclang read `text` in the place of the file at `path`.
int draft_parse(Parsed *parsed, const ModuleDraft *draft, const HeaderBuild *build, ParseGoal goal,
                const char *path, const char *text);

// Why a header can be in no module, or NULL.
const char *find_refusal(Arena *arena, const Translation *alone, NameTable *names);

// Chooses the headers that the interface includes, and fills in what each build makes of them.
int read_headers(ModuleDraft *draft);

// Fills in the generated module's `names` and `specialized`.
void gather_names(ModuleDraft *draft);

// A condition that holds in just the builds that have the name, or NULL.
const char *find_condition(const ModuleDraft *draft, const PublicName *name);

// The interface and the header of macros, each from its second line on. write_interface notes the
// line of each name.
const char *write_interface(Arena *arena, const GeneratedModule *generated, const char *includes);
const char *write_macros(const ModuleDraft *draft);

// The interface for `export: all`, from its second line on.
int write_whole_interface(const char **interface, const ModuleDraft *draft);

// What the own files declare with internal linkage.
typedef VEC(NameEntry) NameEntryList;
NameEntryList internal_declarations(const ModuleDraft *draft);

// The edits that would make those of the tree `inline`, as one fix for each file.
FixList find_inline_repairs(const ModuleDraft *draft, const NameEntryList *internal);

// A file of the tree that declares the module, or NULL.
File *find_handwritten_unit(const ModuleDraft *draft);

// Adds what such a unit lacks to the generated module's `staleness`.
int check_handwritten_unit(const ModuleDraft *draft, File *unit);
