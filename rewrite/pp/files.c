#include "rewrite/pp/files.h"

#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/base/path.h"

#include <string.h>
#include <sys/stat.h>

const Folder *folder_find(Worker *worker, const char *path)
{
    SharedMap *folders = &worker->engine->folders;
    Folder *folder = shared_map_get(folders, text_of(path));
    if (folder) {
        return folder;
    }

    const char *real = path_resolve(&worker->arena, path);
    folder = arena_new(&worker->arena, Folder);
    *folder = (Folder){real ? real : path_normalize(&worker->arena, path), real != NULL};
    if (real) {
        folder = shared_map_add(folders, &worker->arena, text_of(real), folder);
    }
    return shared_map_add(folders, &worker->arena, text_of(path), folder);
}

static File *new_file(Worker *worker, const char *path, const Folder *folder)
{
    Engine *engine = worker->engine;
    File *file = arena_new(&worker->arena, File);
    file->path = string_copy(&worker->arena, text_of(path));
    const char *inside = path_within(engine->settings.root, file->path);
    vec_each (outside, &engine->settings.outside) {
        inside = path_within(*outside, file->path) ? NULL : inside;
    }
    file->name = inside ? inside : file->path;
    file->in_tree = inside != NULL;
    file->folder = folder;
    file->id = engine->file_count++;
    file->kind = file_kind_of(path);
    pthread_mutex_init(&file->lock, NULL);
    return file;
}

static Presence presence_of(const Worker *worker, const char *path)
{
    const Overlay *overlay = worker->engine->settings.overlay;
    return overlay ? overlay->find(overlay->context, path) : PRESENCE_ON_DISK;
}

static bool is_on_disk(struct stat *status, Worker *worker, const char *path, const Folder *folder)
{
    bool exists = folder->exists && lstat(path, status) == 0 && !S_ISDIR(status->st_mode);
    if (worker->engine->settings.logs_paths) {
        StringList *log = exists ? &worker->found_paths : &worker->absent_paths;
        vec_push(&worker->arena, log, string_copy(&worker->arena, text_of(path)));
    }
    return exists;
}

// `path` has a resolved folder.
static File *find_resolved(Worker *worker, const char *path, const Folder *folder)
{
    SharedMap *files = &worker->engine->files;
    File *file = shared_map_get(files, text_of(path));
    Presence presence = file ? PRESENCE_ABSENT : presence_of(worker, path);
    struct stat status = {0};
    if (presence == PRESENCE_ABSENT ||
        (presence == PRESENCE_ON_DISK && !is_on_disk(&status, worker, path, folder))) {
        return file;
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
        folder = folder_find(worker, path_join(scratch, folder->path, path_folder(scratch, name)));
    }
    *reached = folder;
    return find_resolved(worker, path_join(scratch, folder->path, path_name(name)), folder);
}

File *file_find(Worker *worker, const char *path)
{
    const Folder *reached = NULL;
    return file_find_in(&reached, worker, &(Folder){"/", true}, path);
}

// In Shift JIS, GBK and Big5 the second byte of a character may be a backslash.
static Text mask_second_bytes(Arena *arena, Text text, DoubleByte code_page)
{
    char *masked = string_copy(arena, text);
    for (size_t at = 0; at + 1 < text.length; at++) {
        unsigned char byte = (unsigned char)masked[at];
        bool is_katakana = code_page == DOUBLE_BYTE_SHIFT_JIS && byte >= 0xA1 && byte <= 0xDF;
        if (byte > 0x80 && !is_katakana && (unsigned char)masked[at + 1] >= '@') {
            at++;
            masked[at] = (char)(masked[at] | 0x80);
        }
    }
    return (Text){masked, text.length};
}

// The macros stand together, apart from their bodies, because a replay runs through them in order.
static void parse_macros(Worker *worker, File *file)
{
    size_t count = 0;
    vec_each (directive, &file->outline.directives) {
        count += directive_macro(directive) != NULL;
    }

    Macro *macro = arena_array(&worker->arena, Macro, count);
    file->states = arena_array(&worker->arena, DirectiveState, file->outline.directives.count);
    vec_each (directive, &file->outline.directives) {
        if (!directive_macro(directive)) {
            continue;
        }
        *macro = (Macro){.origin = file->in_tree ? ORIGIN_PROJECT : ORIGIN_SYSTEM, .file = file};
        if (macro_parse(macro, &worker->arena, directive)) {
            macro->slot = slots_assign(&worker->engine->slots, macro->name);
            file->defines_keyword |= !macro_name_is_importable(macro->name);
            file->states[directive - file->outline.directives.items].macro = macro++;
        }
    }
}

static void take_bytes(Worker *worker, File *file, const char *fault)
{
    Arena *arena = &worker->arena;
    fault = fault ? fault : encoding_decode(&file->decoded, &file->encoding, arena, file->bytes);
    file->text = file->decoded = fault ? text_of("") : file->decoded;

    DoubleByte code_page = worker->engine->settings.double_byte;
    if (code_page != DOUBLE_BYTE_NONE && file->in_tree && file->encoding == ENCODING_BYTES) {
        file->text = mask_second_bytes(arena, file->text, code_page);
    }
    file->outline =
        fault ? outline_failed(arena, fault, 0)
              : outline_read(file->text, &worker->engine->symbols, arena, &worker->scratch);
    parse_macros(worker, file);
    file->loaded = true;
}

File *file_from_text(Worker *worker, const char *name, Text text)
{
    File *file = new_file(worker, name, folder_find(worker, "/"));
    file->bytes = text;
    take_bytes(worker, file, NULL);
    return file;
}

static int read_bytes(Worker *worker, File *file, Error *error)
{
    const Overlay *overlay = worker->engine->settings.overlay;
    if (presence_of(worker, file->path) == PRESENCE_REPLACED) {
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
            fault = string_copy(&worker->arena, text_of(error.message + prefix));
        }
        take_bytes(worker, file, fault);
    }
    pthread_mutex_unlock(&file->lock);
    return file;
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
    while (token.kind > TOKEN_NEWLINE) {
        token = lexer_next(&lexer);
    }
    return token;
}
