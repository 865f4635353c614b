// The fallback: the source is compiled with its header imports read as includes.
//
// GCC cannot be shown other text for a file, so each project file that the source reads is copied,
// with a #line that gives it its own name back, and with its includes pointed at the other copies.
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/units/compilation.h"

static bool reads_system_header(const Unit *unit)
{
    const Translation *alone = &unit->translation;
    for (size_t step = alone->forced_steps; step < alone->steps.count; step++) {
        if (!alone->steps.items[step]->file->in_tree) {
            return true;
        }
    }
    return false;
}

static bool includes_imported_once_file(const Translation *written)
{
    vec_each (site, &written->sites) {
        const File *header = site->found && !site->unit ? site->found->file : NULL;
        if (header && !header->outline.guard && site->target == NO_INCLUSION && header->in_tree) {
            return true;
        }
    }
    return false;
}

const char *why_fall_back(const Compilation *compilation)
{
    Fallback fallback = compilation->settings->fallback;
    if (fallback != FALLBACK_AUTO) {
        return fallback == FALLBACK_ALWAYS ? "was told to use no header units" : NULL;
    }

    const Family *family = compilation->family;
    const Translation *written = compilation->source.written;
    bool copes = toolchain_copes(compilation->toolchain);
    if (!copes && !family->may_crash) {
        return "is too old for header units";
    }
    if (family->has_mapper && vec_any(option, &compilation->line.options,
                                      string_starts_with(option->name, "-fmodule-mapper"))) {
        return "has a module mapper already, and can have only one";
    }
    if (!copes && vec_any(unit, &written->imported, reads_system_header(*unit))) {
        return "crashes on header units that use the standard library";
    }
    return family->rereads_once_files && includes_imported_once_file(written)
               ? "pastes a #pragma once file again after importing it"
               : NULL;
}

typedef struct {
    Compilation *compilation;
    const Source *source;
    const char *folder;
    Map spellings;
    Map edits; // a file to its EditList
} Copier;

// Where a file's copy goes. The name stays, so that the compiler tells the language by it.
static const char *copy_path(const Copier *copier, const File *file)
{
    return string_format(copier->compilation->arena, "%s/%u/%s", copier->folder, file->id,
                         path_name(file->path));
}

static EditList *edits_of(Copier *copier, const File *file)
{
    return map_value(&copier->edits, copier->compilation->arena, POINTER_KEY(file),
                     sizeof(EditList));
}

// The line endings in the replaced text are kept, as splices, so that no line number changes.
static void redirect(Copier *copier, const Site *site)
{
    Arena *arena = copier->compilation->arena;
    const Action *action = site->action;
    const File *header = site->found ? site->found->file : NULL;
    Buffer line = {.arena = arena};
    buffer_add_string(&line, "#include ");
    for (uint32_t at = action->offset; at < action->end; at++) {
        buffer_add_string(&line, site->file->text.data[at] == '\n' ? "\\\n" : "");
    }
    buffer_add_string(&line, header && header->in_tree
                                 ? string_format(arena, "\"%s\"", copy_path(copier, header))
                                 : request_spell(arena, action->header));

    // A computed include that names several headers must go on computing.
    EditList *edits = edits_of(copier, site->file);
    vec_each (edit, edits) {
        if (edit->start == action->offset) {
            Text written = text_slice(site->file->decoded, edit->start, edit->end);
            if (!string_equal(edit->text, buffer_string(&line))) {
                edit->text = string_copy(arena, written);
            }
            return;
        }
    }
    vec_push(arena, edits, (Edit){action->offset, action->end, buffer_string(&line)});
}

void add_line_directive(Buffer *text, const char *name)
{
    buffer_add_string(text, "#line 1 \"");
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        buffer_format(text, *at < ' ' || *at == '"' || *at == '\\' ? "\\%03o" : "%c", *at);
    }
    buffer_add_string(text, "\"\n");
}

static int write_copy(Copier *copier, const File *file)
{
    Compilation *compilation = copier->compilation;
    Arena *arena = compilation->arena;
    Buffer text = {.arena = arena};
    if (file != copier->source->found->file && compilation_is_system(compilation, file)) {
        buffer_add_string(&text, "#pragma GCC system_header\n");
    }
    add_line_directive(&text, spelling_of(&copier->spellings, file));

    Text edited;
    if (!edits_apply(&edited, arena, file->decoded, edits_of(copier, file))) {
        return error_set(compilation->error,
                         "%s: its imports are not in the one-line form; run humigrate on it",
                         file->path);
    }
    buffer_add(&text, edited);
    const char *path = copy_path(copier, file);
    file_make_folders(arena, path_folder(arena, path));
    return file_write(path, buffer_text(&text), compilation->error);
}

// __has_include("name") looks beside the file that asks, which is now a copy.
static void keep_neighbours_in_sight(StringList *arguments, const Copier *copier)
{
    Arena *arena = copier->compilation->arena;
    vec_each (passage, &copier->source->textual->steps) {
        const File *file = (*passage)->file;
        for (size_t index = 0;
             file->in_tree && (*passage)->extras && index < (*passage)->extras->queries.count;
             index++) {
            const Query *query = &(*passage)->extras->queries.items[index];
            if (query->file && !query->request.angled) {
                strings_format(arguments, arena, "-iquote%s", file->folder->path);
            }
        }
    }
}

// The copy of a forced include, or its own name if it has none.
static const char *rename_forced(void *context, const char *name)
{
    const Copier *copier = context;
    const Reader *reader = &copier->compilation->quick;
    Found origin = {.folder = reader->setup->directory};
    Request request = {worker_intern(reader->worker, text_of(name))};
    const File *file = search_header(reader->worker, reader->setup->search, &origin, request)->file;
    return file && file->in_tree ? copy_path(copier, file) : name;
}

static void replace_source(StringList *arguments, const Copier *copier)
{
    const File *file = copier->source->found->file;
    vec_each (word, arguments) {
        if (*word == copier->source->spelling && file->in_tree) {
            *word = copy_path(copier, file);
        }
    }
}

static int copy_source(StringList *arguments, Copier *copier)
{
    Arena *arena = copier->compilation->arena;
    const Translation *textual = copier->source->textual;
    vec_each (site, &textual->sites) {
        bool is_project_header = site->found && site->found->file && site->found->file->in_tree;
        if (site->action->kind == ACTION_IMPORT_HEADER || is_project_header) {
            redirect(copier, site);
        }
    }
    vec_each (file, &textual->files) {
        if ((*file)->in_tree && (*file)->loaded && write_copy(copier, *file) != 0) {
            return -1;
        }
    }

    // For __BASE_FILE__, and the name of the unit in debug information.
    const char *copy = copy_path(copier, copier->source->found->file);
    strings_format(arguments, arena, "-ffile-prefix-map=%s=%s", copy, copier->source->spelling);
    keep_neighbours_in_sight(arguments, copier);
    replace_source(arguments, copier);
    add_prelude_options(arguments, copier->compilation, rename_forced, copier);
    return 0;
}

int use_textual_copies(StringList *arguments, Compilation *compilation)
{
    const Source *source = &compilation->source;
    Copier copier = {compilation, source, compilation_work_folder(compilation),
                     spell_files(compilation, source)};
    return copier.folder ? copy_source(arguments, &copier) : -1;
}