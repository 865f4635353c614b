// Clang can be given other text for a file, so only the files with imports are copied. GCC cannot:
// each project file is copied, with a #line that gives it its own name back, and with its includes
// pointed at the other copies.
#include "rewrite/units/view.h"

#include "rewrite/base/fields.h"
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"

#include <string.h>

typedef struct {
    Compilation *compilation;
    const Source *source;
    const Map *precompiled;
    View view;
    Map indexes; // a file to the place of its copy
} Copier;

static Copy *copy_of(const Copier *copier, const File *file)
{
    const size_t *index = map_get(&copier->indexes, POINTER_KEY(file));
    return index && copier->view.copies.items ? &copier->view.copies.items[*index] : NULL;
}

// The source's copy keeps its name, from which the compiler takes the language and the output.
static void add_copy(Copier *copier, const File *file)
{
    Arena *arena = copier->compilation->arena;
    size_t index = copier->view.copies.count;
    bool is_source = file == copier->compilation->source.found->file;
    const char *spelling = spelling_of(copier->source, file);
    Copy copy = {file->path, spelling,
                 is_source ? path_name(spelling)
                           : string_format(arena, "%zu#%s", index, path_name(file->path)),
                 .is_system = !is_source && compilation_is_system(copier->compilation, file),
                 .text = file->decoded};
    vec_push(arena, &copier->view.copies, copy);
    map_put(&copier->indexes, arena, POINTER_KEY(file), arena_copy(arena, &index, sizeof(index)));
}

static bool is_precompiled(const Copier *copier, const File *file)
{
    return copier->precompiled && map_get(copier->precompiled, text_of(file->path));
}

// The header as a copy must name it. NULL when it must not: the prefix was made from another copy.
static const char *name_header(const Copier *copier, const Site *site)
{
    Arena *arena = copier->compilation->arena;
    const File *header = site->found ? site->found->file : NULL;
    if (copier->view.is_remapped || !header || !header->in_tree) {
        return request_spell(arena, site->action->header);
    }
    if (is_precompiled(copier, header)) {
        return NULL;
    }
    const Copy *copy = copy_of(copier, header);
    return string_format(arena, "\"%s\"", copy ? copy->name : header->path);
}

// The include that takes the place of a site. It has the same line endings, as splices, and where
// it can be the same length: `#include"h"` is as long as `import "h";`.
static const char *spell_include(const Copier *copier, const Site *site)
{
    const Action *action = site->action;
    const char *header = name_header(copier, site);
    Buffer line = {.arena = copier->compilation->arena};
    buffer_add_string(&line, header ? "#include" : "");
    for (uint32_t at = action->offset; at < action->end; at++) {
        buffer_add_string(&line, site->file->text.data[at] == '\n' ? "\\\n" : "");
    }
    buffer_add_string(&line, header ? header : "");
    while (line.length < action->end - action->offset) {
        buffer_add_char(&line, ' ');
    }
    return buffer_string(&line);
}

static void redirect(const Copier *copier, Copy *copy, const Site *site)
{
    Arena *arena = copier->compilation->arena;
    Edit edit = {site->action->offset, site->action->end, spell_include(copier, site)};
    Edit *earlier = vec_find(each, &copy->edits, each->start == edit.start);
    if (!earlier) {
        vec_push(arena, &copy->edits, edit);
    } else if (!string_equal(earlier->text, edit.text)) {
        // A computed include that names several headers must go on computing.
        earlier->text = string_copy(arena, text_slice(copy->text, edit.start, edit.end));
    }
}

static bool is_header_import(const Site *site)
{
    return site->action->kind == ACTION_IMPORT_HEADER;
}

// __has_include("name") looks beside the file that asks, which is now a copy.
static void keep_neighbours_in_sight(Copier *copier)
{
    vec_each (passage, &copier->source->textual->steps) {
        const File *file = (*passage)->file;
        if (copy_of(copier, file) && (*passage)->extras &&
            vec_any(query, &(*passage)->extras->queries, query->file && !query->request.angled)) {
            strings_format(&copier->view.options, copier->compilation->arena, "-iquote%s",
                           file->folder->path);
        }
    }
}

static void name_forced_copies(const Copier *copier)
{
    const Reader *reader = &copier->compilation->reader;
    Found origin = {.folder = reader->setup->directory};
    vec_each (name, &reader->setup->forced_includes) {
        const Found *found =
            search_header(reader->worker, reader->setup->search, &origin, (Request){*name});
        Copy *copy = copy_of(copier, found->file);
        if (copy) {
            copy->forced_name = (*name)->name;
        }
    }
}

static bool is_forced(const Translation *textual, const File *file)
{
    return vec_any(inclusion, &textual->inclusions,
                   inclusion->file == file && inclusion->parent != NO_INCLUSION &&
                       inclusion->first_step < textual->forced_steps);
}

// The project's own precompiled header stays in use, and its files stay as they are.
static void copy_project_files(Copier *copier)
{
    const Translation *textual = copier->source->textual;
    bool keeps_prelude =
        copier->compilation->prelude.is_precompiled &&
        !vec_any(site, &textual->sites, is_header_import(site) && is_forced(textual, site->file));
    copier->view.replaces_prelude = !keeps_prelude;
    vec_each (file, &textual->files) {
        if ((*file)->in_tree && (*file)->loaded && !is_precompiled(copier, *file) &&
            !(keeps_prelude && is_forced(textual, *file))) {
            add_copy(copier, *file);
        }
    }
    keep_neighbours_in_sight(copier);
    name_forced_copies(copier);
}

View view_of(Compilation *compilation, const Source *source, const Map *precompiled)
{
    const Translation *textual = source->textual;
    Copier copier = {compilation, source, precompiled};

    // The option parts its two paths with a semicolon.
    copier.view.is_remapped = compilation->family->has_overlay &&
                              !vec_any(site, &textual->sites, strchr(site->file->path, ';'));
    if (!copier.view.is_remapped) {
        copy_project_files(&copier);
    }
    vec_each (site, &textual->sites) {
        if (is_header_import(site) && copier.view.is_remapped && !copy_of(&copier, site->file) &&
            !is_precompiled(&copier, site->file)) {
            add_copy(&copier, site->file);
        }
        Copy *copy = copy_of(&copier, site->file);
        bool names_project_file = site->found && site->found->file && site->found->file->in_tree;
        if (copy && (is_header_import(site) || (names_project_file && !copier.view.is_remapped))) {
            redirect(&copier, copy, site);
        }
    }
    return copier.view;
}

bool view_keeps_sizes(const View *view)
{
    return !vec_any(copy, &view->copies,
                    vec_any(edit, &copy->edits, strlen(edit->text) != edit->end - edit->start));
}

void add_line_marker(Buffer *text, const char *start, const char *name)
{
    buffer_format(text, "%s\"", start);
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        buffer_format(text, *at < ' ' || *at == '"' || *at == '\\' ? "\\%03o" : "%c", *at);
    }
    buffer_add_string(text, "\"\n");
}

static int write_copy(Compilation *compilation, const View *view, const Copy *copy,
                      const char *path)
{
    Buffer text = {.arena = compilation->arena};
    if (!view->is_remapped) {
        buffer_add_string(&text, copy->is_system ? "#pragma GCC system_header\n" : "");
        add_line_marker(&text, "#line 1 ", copy->spelling);
    }

    Text edited;
    if (!edits_apply(&edited, compilation->arena, copy->text, &copy->edits)) {
        return error_set(compilation->error,
                         "%s: its imports are not in the one-line form; run humigrate on it",
                         copy->path);
    }
    buffer_add(&text, edited);
    return file_write(path, buffer_text(&text), compilation->error);
}

typedef struct {
    Arena *arena;
    const View *view;
    const char *folder;
} Place;

// The copy of a forced include, or its own name if it has none.
static const char *rename_forced(const void *context, const char *name)
{
    const Place *place = context;
    const Copy *copy = vec_find(each, &place->view->copies,
                                each->forced_name && string_equal(each->forced_name, name));
    return copy ? path_join(place->arena, place->folder, copy->name) : name;
}

// The map is for __BASE_FILE__, and for the name of the unit in debug information.
static void replace_source(StringList *arguments, Compilation *compilation, const char *copy)
{
    const char *spelling = compilation->command->file;
    vec_each (word, arguments) {
        if (*word == spelling) {
            *word = copy;
        }
    }
    strings_format(arguments, compilation->arena, "-ffile-prefix-map=%s=%s", copy, spelling);
}

int view_show(StringList *arguments, Compilation *compilation, const View *view, const char *folder)
{
    Arena *arena = compilation->arena;
    if (!view->is_remapped) {
        // With -g3, debug information names every file that was opened.
        strings_format(arguments, arena, "-fdebug-prefix-map=%s=.", folder);
    }
    vec_each (copy, &view->copies) {
        const char *path = path_join(arena, folder, copy->name);
        if (write_copy(compilation, view, copy, path) != 0) {
            return -1;
        }
        if (view->is_remapped) {
            strings_add_words(arguments, arena, "-Xclang -remap-file -Xclang");
            strings_format(arguments, arena, "%s;%s", copy->path, path);
        } else if (string_equal(copy->spelling, compilation->command->file)) {
            replace_source(arguments, compilation, path);
        }
    }

    vec_append(arena, arguments, &view->options);
    if (view->replaces_prelude) {
        add_prelude_options(arguments, compilation, rename_forced, &(Place){arena, view, folder});
    }
    return 0;
}

Text view_restore_names(Arena *arena, const View *view, const char *folder, Text printed)
{
    Buffer restored = {.arena = arena};
    const char *start = string_format(arena, "%s/", folder);
    for (const char *at = NULL;
         printed.length > 0 && (at = memmem(printed.data, printed.length, start, strlen(start)));) {
        size_t before = (size_t)(at - printed.data);
        buffer_add(&restored, text_slice(printed, 0, before));
        printed = text_slice(printed, before + strlen(start), printed.length);
        const Copy *copy = vec_find(each, &view->copies, text_take_prefix(&printed, each->name));
        buffer_add_string(&restored, copy ? copy->spelling : start);
    }
    buffer_add(&restored, printed);
    return buffer_text(&restored);
}

void view_add_fields(Buffer *record, const View *view)
{
    field_add_number(record, view->is_remapped);
    field_add_number(record, view->replaces_prelude);
    field_add_list(record, &view->options);
    field_add_number(record, view->copies.count);
    vec_each (copy, &view->copies) {
        field_add(record, copy->path);
        field_add(record, copy->spelling);
        field_add(record, copy->name);
        field_add(record, copy->forced_name);
        field_add_number(record, copy->is_system);
        field_add_number(record, copy->edits.count);
        vec_each (edit, &copy->edits) {
            field_add_number(record, edit->start);
            field_add_number(record, edit->end);
            field_add(record, edit->text);
        }
    }
}

static bool take_copy(Copy *copy, Text *record, Arena *arena)
{
    copy->path = field_take(record);
    copy->spelling = field_take(record);
    copy->name = field_take(record);
    copy->forced_name = field_take_optional(record);
    copy->is_system = field_take_number(record);
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        Edit edit = {(uint32_t)field_take_number(record)};
        edit.end = (uint32_t)field_take_number(record);
        edit.text = field_take(record);
        vec_push(arena, &copy->edits, edit);
    }

    Text bytes;
    Encoding encoding = ENCODING_BYTES;
    Error ignored;
    return file_read(&bytes, arena, copy->path, LIMIT_FILE_SIZE, &ignored) == 0 &&
           !encoding_decode(&copy->text, &encoding, arena, bytes);
}

bool view_take_fields(View *view, Text *record, Arena *arena)
{
    view->is_remapped = field_take_number(record);
    view->replaces_prelude = field_take_number(record);
    view->options = field_take_list(record, arena);
    for (uint64_t left = field_take_number(record); left > 0; left--) {
        vec_push(arena, &view->copies, (Copy){0});
        if (!take_copy(&vec_last(&view->copies), record, arena)) {
            return false;
        }
    }
    return true;
}
