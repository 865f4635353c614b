// The import of a module in place of a source's includes of its headers, and the way back. The
// module is std, or one of the configuration's.
#pragma once

#include "rules/context/header_chooser.h"
#include "rules/state/task.h"

// exports.c

typedef struct Export Export;

// A name that the module exports, in a list of those that are spelled alike.
struct Export {
    const NameEntry known; // the using-declaration
    const char *header;    // that the module lists it under, or NULL
    const Export *next;
};

typedef struct {
    const Unit *unit;   // of the module's source
    PointerMap exports; // a name to its first Export
    PointerMap files;   // that it reads
} Library;

// NULL when the toolchain has no such module. It lasts as long as a unit does.
const Library *library_of(Worker *worker, const Setup *setup, const char *source);

static inline const Export *library_export(const Library *library, const Symbol *name)
{
    return pointer_map_find(&library->exports, name)->pointer;
}

// A source, with every use scanned and without the names of an `import std` that it has.
typedef struct {
    RuleContext *context;
    const Library *library;
    const Translation *translation;
    const NameTable *names;
    uint32_t import_step;      // from which the module is in sight
    Map macro_headers;         // see library_index_macros
    const ModuleBuild *module; // NULL for std
} Importer;

// Whether it is one of the files of a module of the configuration. It may be NULL.
static inline bool is_module_file(const Importer *importer, const File *file)
{
    return importer->module && file && pointer_map_has(&importer->module->own, file);
}

static inline const char *importer_module_name(const Importer *importer)
{
    return importer->module ? importer->module->spec->name : "std";
}

// Reads the source for that, and loads its names.
Importer importer_start(RuleContext *context, const Library *library, const ModuleBuild *module);

// needs.c

// The source, as a plan leaves it.
const Translation *translate_importer(const Importer *importer, const Plan *plan);

// What the source has from a library header, and would not have from the module.
typedef struct {
    const Symbol *name;
    const Macro *macro; // NULL for a declaration
    const File *home;
    uint32_t step; // at which the source reads that file
    uint32_t use_step;
    bool is_skipped; // it is only named in a branch that is not taken
} LibraryNeed;

typedef VEC(LibraryNeed) LibraryNeedList;

// The macros that the source would lack under a plan, or else the names. Returns a hazard where no
// header would help.
Hazard *find_library_needs(LibraryNeedList *needs, const Importer *importer, const Plan *plan);

// All that the source's own text has from the system and not from the module, whatever supplies it.
LibraryNeedList find_own_needs(const Importer *importer);

HeaderChooser chooser_for_need(const Importer *importer, const LibraryNeed *need);

// import_std_clashes.c

// Why the source must not see the module: it cannot be read, one of its macros configures the
// library, or one of its names would mean something else beside std's.
Hazard *check_configuration(const Importer *importer);
Hazard *check_visibility(const Importer *importer);

// place.c

// Whether the import is to follow the includes that stay, and not to replace the first that goes.
bool import_comes_last(const Importer *importer);

bool lies_in_branch(const File *file, uint32_t offset, int32_t branch);

// The last include or import that follows the one at `first` with no code between them, or the
// #endif around it.
uint32_t find_last_header_line(Arena *arena, const File *file, uint32_t first);

// Whether another configuration includes a project header between two offsets of the source.
bool has_unseen_includer(const Translation *whole, uint32_t start, uint32_t end);

uint32_t step_after_line(const Translation *whole, uint32_t offset);

// The hazard of library text that the compiler would have to read after an import at this offset.
Hazard *check_text_after_import(const Importer *importer, const Plan *plan, uint32_t offset);

// import_std.c

// Decides which of a source's library lines go, and what stays or comes in their place.
void survey_library(const Task *task, RuleContext *context, SourceJob *job);

// import_module.c

// The same for the modules of the configuration. Returns whether the source is to import one, or
// does already.
bool survey_modules(const Task *task, RuleContext *context, SourceJob *job);

// The module that could stand for this include or import, or NULL.
const ModuleBuild *module_for_line(const Task *task, const RuleContext *context,
                                   const SourceJob *job, const Site *site);

// Finds the headers that stand for each import of such a module.
void survey_module_reversal(const Task *task, const RuleContext *context, const SourceJob *job);

// module_flags.c

// Why the module, as it is built, is not what this source makes of its headers.
Hazard *check_module_flags(const Importer *importer);

// module_names.c

// Whether one of the module's own files declares it, as a name of a namespace.
bool module_declares(const Importer *importer, const NameEntry *entry);
bool module_exports(const Importer *importer, const Declaration *declaration);

// Why the source needs more of the headers than the module exports. `planned` has the names of the
// source as the plan leaves it.
Hazard *check_module_uses(const Importer *importer, const NameTable *planned);

// module_clashes.c

// Why the source must not see more of the headers. `is_guess` marks a hazard that --verify can
// overrule.
Hazard *check_module_visibility(const Importer *importer);

// lines.c

// Whether the line has a form and a place that let it go.
bool line_can_go(const RuleContext *context, const Site *site, const char *module);

LibraryLine *line_record(const Task *task, const Site *site);

// Whether `import std` could stand for this include or import.
bool is_library_line(const RuleContext *context, const Site *site);

// Keeps a header import. For a module of the configuration, it also says why.
void keep_import(const Task *task, File *file, ImportRecord *import, const Hazard *hazard);

// Keeps every library line of a source.
void keep_library(const Task *task, FileRecord *record, const Hazard *hazard);

// Adds the lines that go to a plan.
void plan_library(Plan *plan, const Analysis *analysis, const FileRecord *record);

// The hazard of a source whose toolchain has no module.
Hazard *check_has_library(Arena *arena, const Setup *setup);

// And of one with whose flags the module does not compile. The compiler is asked.
Hazard *check_library_builds(Arena *arena, const Library *library, const Command *command);

// import_std_reversal.c

// Why an import of a module cannot be turned back, or NULL.
Hazard *check_reversible(Arena *arena, const Site *site, bool has_module);

// Finds the headers that stand for each `import std` of a source.
void survey_library_reversal(const Task *task, RuleContext *context);
