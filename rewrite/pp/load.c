// What a File has once it is read: its text, its outline and its macros.
#include "rewrite/base/file.h"
#include "rewrite/base/limits.h"
#include "rewrite/pp/files.h"
#include "rewrite/project/third_party.h"

#include <string.h>

// Parses the file's macros into one array, because a replay runs through them in order.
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

void file_take_bytes(Worker *worker, File *file, const char *fault)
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
    file->outline =
        fault ? outline_failed(arena, fault, 0)
              : outline_read(file->text, &worker->engine->symbols, arena, &worker->scratch);
    file->is_third_party =
        !file->in_tree && !file->outline.fault &&
        header_language(&worker->scratch, file->path, file->text) != HEADER_SYSTEM;
    parse_macros(worker, file);
    file->loaded = true;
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
        file_take_bytes(worker, file, fault);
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
