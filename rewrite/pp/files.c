#include "rewrite/pp/files.h"

#include "rewrite/base/file.h"
#include "rewrite/project/third_party.h"

static void log_path(Worker *worker, const char *path, bool exists)
{
    if (worker->engine->settings.logs_paths) {
        StringList *log = exists ? &worker->found_paths : &worker->absent_paths;
        vec_push(&worker->arena, log, string_clone(&worker->arena, path));
    }
}

// The launcher's root is "/", and it has `outside` in place of the installed folders.
static bool is_below_root(const Engine *engine, const char *path)
{
    const char *name = path_within(engine->settings.root, path);
    return name && name[0] != '\0' && !string_equal(engine->settings.root, "/");
}

Folder *folder_find(Worker *worker, const char *path)
{
    SharedMap *folders = &worker->engine->folders;
    Folder *folder = shared_map_get(folders, text_of(path));
    if (folder) {
        return folder;
    }

    const char *real = path_resolve(&worker->arena, path);
    folder = arena_new(&worker->arena, Folder);
    *folder = (Folder){real ? real : path_normalize(&worker->arena, path), real != NULL};
    folder->is_installed = real && is_below_root(worker->engine, real) &&
                           folder_holds_packages(&worker->scratch, real);
    if (real && !string_equal(real, path_normalize(&worker->scratch, path))) {
        log_path(worker, path, true);
    }
    if (real) {
        folder = shared_map_add(folders, &worker->arena, text_of(real), folder);
    }
    return shared_map_add(folders, &worker->arena, text_of(path), folder);
}

static bool lies_in_installed(Worker *worker, const char *path)
{
    const char *folder = path_folder(&worker->scratch, path);
    return is_below_root(worker->engine, folder) &&
           (folder_find(worker, folder)->is_installed || lies_in_installed(worker, folder));
}

static File *new_file(Worker *worker, const char *path, const Folder *folder)
{
    Engine *engine = worker->engine;
    File *file = arena_new(&worker->arena, File);
    file->path = string_clone(&worker->arena, path);
    const char *inside = path_within(engine->settings.root, file->path);
    if (vec_any(outside, &engine->settings.outside, path_within(*outside, file->path)) ||
        lies_in_installed(worker, path)) {
        inside = NULL;
    }
    file->name = inside && !string_equal(engine->settings.root, "/") ? inside : file->path;
    file->in_tree = inside != NULL;
    file->folder = folder;
    file->id = engine->file_count++;
    file->kind = file_kind_of(path);
    file->original = file->shown = file;
    pthread_mutex_init(&file->lock, NULL);
    return file;
}

// The folder in `path` is resolved already, but its last component may be a link.
static File *find_resolved(Worker *worker, const char *path, const Folder *folder)
{
    SharedMap *files = &worker->engine->files;
    File *file = shared_map_get(files, text_of(path));
    if (file) {
        return file;
    }

    Presence presence = overlay_presence(worker->engine->settings.overlay, path);
    struct stat status = {0};
    if (presence != PRESENCE_REPLACED) {
        bool exists = presence == PRESENCE_ON_DISK && folder->exists && lstat(path, &status) == 0 &&
                      !S_ISDIR(status.st_mode);
        log_path(worker, path, exists);
        if (!exists) {
            return NULL;
        }
    }

    if (S_ISLNK(status.st_mode)) {
        const char *target = path_resolve(&worker->scratch, path);
        file = target ? file_find(worker, target) : NULL;
    } else {
        file = new_file(worker, path, folder);
    }
    return file ? shared_map_add(files, &worker->arena, text_of(path), file) : NULL;
}

File *file_find_in(const Folder **reached, Worker *worker, const Folder *folder, const char *name)
{
    Arena *scratch = &worker->scratch;
    if (strchr(name, '/')) {
        // A folder that only an overlay has can still be left by `..`.
        const char *path = path_join(scratch, folder->path, path_folder(scratch, name));
        folder = folder_find(worker, folder->exists ? path : path_normalize(scratch, path));
    }
    *reached = folder;
    File *file = find_resolved(worker, path_join(scratch, folder->path, path_name(name)), folder);
    return file ? file->original->shown : NULL;
}

File *file_find(Worker *worker, const char *path)
{
    const Folder *reached = NULL;
    return file_find_in(&reached, worker, &(Folder){"/", true}, path);
}

// Parses the file's macros into one array, because a replay runs through them in order.
static void parse_macros(Worker *worker, File *file)
{
    size_t count =
        vec_sum(directive, &file->outline.directives, directive_macro(directive) != NULL);

    file->macros.items = arena_array(&worker->arena, Macro, count);
    file->macros.count = 0;
    file->states = arena_array(&worker->arena, DirectiveState, file->outline.directives.count);
    vec_each (directive, &file->outline.directives) {
        if (!directive_macro(directive)) {
            continue;
        }
        Macro *macro = &file->macros.items[file->macros.count];
        *macro = (Macro){.origin = file->in_tree ? ORIGIN_PROJECT : ORIGIN_SYSTEM, .file = file};
        if (macro_parse(macro, &worker->arena, directive)) {
            macro->slot = slots_assign(&worker->engine->slots, macro->name);
            file->states[directive - file->outline.directives.items].macro = macro;
            file->macros.count++;
        }
    }
}

// Gives the file what follows from its `bytes`, or if it could not be read from the `fault`.
static void analyse_bytes(Worker *worker, File *file, const char *fault)
{
    Arena *arena = &worker->arena;
    if (!fault) {
        fault = encoding_decode(&file->decoded, &file->encoding, arena, file->bytes);
    }
    file->text = file->decoded = fault ? text_of("") : file->decoded;

    DoubleByte code_page = worker->engine->settings.double_byte;
    if (code_page != DOUBLE_BYTE_NONE && file->in_tree && file->encoding == ENCODING_BYTES) {
        file->text = mask_second_bytes(arena, file->text, code_page);
    }
    file->outline = outline_read(file->text, &worker->engine->symbols, arena, &worker->scratch);
    file->outline.fault = fault ? fault : file->outline.fault;
    file->is_third_party =
        !file->in_tree && !file->outline.fault &&
        header_language(&worker->scratch, file->path, file->text) != HEADER_SYSTEM;
    parse_macros(worker, file);
    file->loaded = true;
}

File *file_from_text(Worker *worker, const char *name, Text text)
{
    File *file = new_file(worker, name, folder_find(worker, "/"));
    file->bytes = text;
    analyse_bytes(worker, file, NULL);
    return file;
}

static int read_bytes(Worker *worker, File *file, Error *error)
{
    const Overlay *overlay = worker->engine->settings.overlay;
    if (overlay_presence(overlay, file->path) == PRESENCE_REPLACED) {
        return overlay->read(&file->bytes, overlay->context, &worker->arena, file->path, error);
    }
    return file_read(&file->bytes, &worker->arena, file->path, LIMIT_FILE_SIZE, error);
}

File *file_load(Worker *worker, File *file)
{
    if (file->loaded) {
        return file;
    }

    pthread_mutex_lock(&file->lock);
    if (!file->loaded) {
        // A fault is shown beside the file's name, so the message loses its "PATH: ".
        Error error;
        const char *fault = NULL;
        if (read_bytes(worker, file, &error) != 0) {
            size_t prefix = strnlen(error.message, strlen(file->path) + strlen(": "));
            fault = string_clone(&worker->arena, error.message + prefix);
        }
        analyse_bytes(worker, file, fault);
    }
    pthread_mutex_unlock(&file->lock);
    return file;
}

File *file_load_named(Worker *worker, const char *name)
{
    File *file = file_find(worker, path_join(&worker->job, worker->engine->settings.root, name));
    return file ? file_load(worker, file) : NULL;
}

const LineTable *file_lines(Worker *worker, File *file)
{
    if (!file->lines) {
        LineTable lines = lines_index(&worker->scratch, file->text);
        LineTable *kept = arena_new(&worker->arena, LineTable);
        vec_copy(&worker->arena, kept, &lines);
        file->lines = kept;
    }
    return file->lines;
}

Token file_line_break(Arena *scratch, const File *file, uint32_t offset)
{
    Lexer lexer = lexer_start(file->text, NULL, scratch);
    lexer.offset = offset;
    Token token = lexer_next(&lexer);
    while (!token_ends_line(&token)) {
        token = lexer_next(&lexer);
    }
    return token;
}
