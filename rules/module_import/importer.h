// A source that is to import std, generated modules, or both, in place of some of its lines.
#pragma once

#include "rules/module_import/exports.h"
#include "rules/module_import/module_import.h"

typedef struct {
    const Site *site;
    const char *reason;        // why the line stays; NULL if it goes
    StringList substitutes;    // the headers to include in its place; for std, without their <>
    bool is_pinned;            // the source's own text needs the line
    size_t pinned_substitutes; // how many of the first substitutes the source's own text needs
} ReplaceableLine;

typedef VEC(ReplaceableLine) ReplaceableLineList;

// The modules that a source imports all together, or not at all.
typedef struct {
    VEC(const ModuleBuild *) modules;
    bool has_std;
} ModuleChoice;

typedef struct {
    RuleContext *context;
    Arena *arena;
    ModuleChoice choice;
    const ModuleExports *std; // NULL unless std is among them
    StringList missing;       // the names of those that the source does not import yet

    // The module that a check is about. Without one they are std's, or else the first module's.
    const ModuleBuild *module;
    const char *module_name;
    const ModuleExports *exports;
    const Translation *interface;

    const Translation *translation; // the source's; see translate_without_std
    const NameTable *names;         // the source's
    Map macro_headers;              // for std; see library_index_macros
    ReplaceableLineList lines;
    const Site *import; // the last of those imports, if the source has all already

    // The functions of import_place.c set these.
    const Site *place;       // that import, the line that becomes one, or the module declaration
    uint32_t import_follows; // if not 0, the import comes after the line at this offset instead
    uint32_t import_step;    // the first step at which the module's names are visible
} Importer;

// Reads the source with every use scanned, and without the names that an `import std` in it shows.
// Its declarations are loaded into the context's `library_names`.
const Translation *translate_without_std(RuleContext *context);

// Returns false if the source has no line that the modules could replace.
bool importer_start(Importer *importer, const Task *task, RuleContext *context,
                    const SourceJob *job, ModuleChoice choice);

// The importer as the checks of one of its generated modules see it.
Importer importer_of_module(const Importer *importer, const ModuleBuild *module);

// Reads the source without the lines that go, and with their substitutes.
const Translation *importer_translate_planned(const Importer *importer);

// Records in the analysis that the module could replace a line, and returns the line's record.
LibraryLine *importer_record_line(const Importer *importer, const Task *task, const Site *site);

// Keeps a header import. If a generated module was to replace it, the reason is reported.
void keep_header_import(const Task *task, File *file, ImportRecord *import, const Hazard *hazard);

// Whether `file`, which may be NULL, is an own file of one of the generated modules.
static inline bool is_imported_file(const Importer *importer, const File *file)
{
    return vec_any(module, &importer->choice.modules, pointer_map_has(&(*module)->own, file));
}

// The same for the module that a check is about, if there is one.
static inline bool is_module_file(const Importer *importer, const File *file)
{
    return importer->module ? pointer_map_has(&importer->module->own, file)
                            : is_imported_file(importer, file);
}

// Puts the import at a line. With NULL, the source gets no import.
void place_import_at(Importer *importer, const Site *line);

// Moves the import behind the includes and imports that follow its place with no code between them.
// GCC needs that: it takes each definition in the library's text after `import std;` for a second
// one. Only the text decides where the includes end, so all configurations agree.
void move_import_behind_includes(Importer *importer);

// The offset of the line that the import replaces or follows.
static inline uint32_t import_offset(const Importer *importer)
{
    return MAX(importer->import_follows, importer->place->action->offset);
}

// Whether every configuration that has the line also has the import.
bool import_covers_line(const Importer *importer, const Site *line);

// Whether only another configuration includes a project header between two offsets of the source.
bool has_skipped_include(const Translation *source, uint32_t start, uint32_t end);
