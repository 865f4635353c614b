#include "launcher/messages.h"

#include "rewrite/base/path.h"
#include "rewrite/compile/recipe.h"

typedef struct {
    File *file; // NULL for one that is not on disk
    unsigned long line;
    bool is_error; // and not a note
    bool is_clash; // two declarations of one thing are in each other's way
    bool is_late;  // a specialization comes after its instantiation
} CompilerMessage;

typedef VEC(CompilerMessage) CompilerMessageList;

bool is_inside_pch(Text messages)
{
    return text_contains(messages, PCH_HEADER_NAME ":");
}

static Text without_colors(Arena *arena, Text text)
{
    Buffer plain = {.arena = arena};
    bool is_escape = false;
    for (size_t index = 0; index < text.length; index++) {
        char byte = text.data[index];
        is_escape |= byte == '\033';
        if (!is_escape) {
            buffer_add_char(&plain, byte);
        }
        is_escape &= byte != 'm' && byte != 'K';
    }
    return buffer_text(&plain);
}

// The lines of the form "PATH:LINE:COLUMN: KIND: TEXT", from the first error on.
static CompilerMessageList read_messages(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    CompilerMessageList messages = {0};
    text_each (line, without_colors(arena, compilation->result->process.errors), '\n') {
        Text path = line;
        text_split(&path, &line, ':');
        char *end = NULL;
        const char *place = string_copy(arena, line);
        unsigned long number = strtoul(place, &end, 10);
        const char *error = strstr(place, " error: ");
        if (end != place && *end == ':' &&
            (error || (messages.count > 0 && strstr(place, " note: ")))) {
            const char *name = compilation_path(compilation, string_copy(arena, path));
            CompilerMessage message = {file_find(compilation->worker, name), number, error != NULL};
            message.is_clash =
                error && (strstr(error, " redefinition") || strstr(error, " conflict"));
            message.is_late = error && strstr(error, "after instantiation");
            vec_push(arena, &messages, message);
        }
    }
    return messages;
}

// The step at which the source comes to that line, or NO_STEP.
static uint32_t step_of(const Compilation *compilation, const CompilerMessage *message)
{
    const PassageList *steps = &compilation->source.textual->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        if (passage->file == message->file &&
            (!passage->next || lines_number(file_lines(compilation->worker, passage->file),
                                            passage->next->offset) > message->line)) {
            return step;
        }
    }
    return NO_STEP;
}

// The preprocessor gives the source the same tokens either way. So the precompiled header can only
// have shown it a declaration too early or unasked, which the compiler then names. Or it has hidden
// one from a template in a header, or instantiated that too soon.
bool is_pch_to_blame(const Compilation *compilation, const StoredUnit *pch)
{
    CompilerMessageList messages = read_messages(compilation);
    Text all = compilation->result->process.errors;
    bool cannot_load =
        text_contains(all, path_name(pch->path)) || text_contains(all, PCH_WAS_NOT_USED);
    if (messages.count == 0 || cannot_load) {
        return true;
    }

    bool names_pch = text_contains(all, PCH_HEADER_NAME);
    uint32_t error_step = 0;
    vec_each (message, &messages) {
        uint32_t step = step_of(compilation, message);
        if (step == NO_STEP || message->is_late) {
            return true;
        }
        bool is_users = file_is_user_code(message->file);
        if (message->is_error) {
            error_step = is_users ? step : LAST_STEP;
        }
        if (message->file != compilation->source.found->file &&
            (step > error_step || (message->is_error && is_users && names_pch))) {
            return true;
        }
    }
    return false;
}

// Two headers can declare one thing and get in each other's way as text, but not as units, and so
// can a header and a named module.
bool are_includes_to_blame(const Compilation *compilation)
{
    CompilerMessageList messages = read_messages(compilation);
    return translation_has_module_import(compilation->source.textual) ||
           (messages.count > 0 && messages.items->is_clash);
}

// GCC says how a file was included before the first message about it.
bool pch_may_have_warned(const Compilation *compilation)
{
    if (compilation->toolchain->major_version >= compilation->family->precompiles_pragmas_since) {
        return false;
    }
    bool is_inside = false;
    text_each (line, compilation->result->process.errors, '\n') {
        if (is_inside && text_contains(line, "warning: ")) {
            return true;
        }
        is_inside = is_inside_pch(line) || (is_inside && !text_contains(line, "note: "));
    }
    return false;
}
