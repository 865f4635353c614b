// Whether an error may come from the way in which a source was compiled, and not from the source.
// Only then is it worth compiling again.
#include "launcher/pch/pch.h"
#include "launcher/strategy.h"
#include "rewrite/base/path.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    File *file; // NULL for one that is not on disk
    unsigned long line;
    Text error; // its text; empty for a note
} Message;

typedef VEC(Message) MessageList;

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
static MessageList read_messages(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    MessageList messages = {0};
    Text rest = without_colors(arena, compilation->result->process.errors);
    for (Text line; text_split(&line, &rest, '\n');) {
        Text path = line;
        text_split(&path, &line, ':');
        char *end = NULL;
        const char *place = string_copy(arena, line);
        unsigned long number = strtoul(place, &end, 10);
        const char *error = strstr(place, " error: ");
        if (end != place && *end == ':' &&
            (error || (messages.count > 0 && strstr(place, " note: ")))) {
            File *file = file_find(
                compilation->reader.worker,
                path_join(arena, compilation->command->directory, string_copy(arena, path)));
            vec_push(arena, &messages, (Message){file, number, text_of(error ? error : "")});
        }
    }
    return messages;
}

// The step at which the source comes to that line, or NO_STEP.
static uint32_t step_of(const Compilation *compilation, const Message *message)
{
    const PassageList *steps = &compilation->source.textual->steps;
    for (uint32_t step = 0; step < steps->count; step++) {
        const Passage *passage = steps->items[step];
        if (passage->file == message->file &&
            (!passage->next || lines_number(file_lines(compilation->reader.worker, passage->file),
                                            passage->next->offset) > message->line)) {
            return step;
        }
    }
    return NO_STEP;
}

// The preprocessor gives the source the same tokens either way. So the precompiled header can only
// have shown it a declaration too early or unasked, which the compiler then names. Or it has hidden
// one from a template in a header, or instantiated that too soon.
bool is_pch_to_blame(Job *job, const StoredUnit *pch)
{
    const Compilation *compilation = &job->compilation;
    MessageList messages = read_messages(compilation);
    Text all = compilation->result->process.errors;
    if (messages.count == 0 || text_contains(all, path_name(pch->path)) ||
        text_contains(all, PCH_WAS_NOT_USED)) {
        return true;
    }

    uint32_t error_step = 0;
    vec_each (message, &messages) {
        uint32_t step = step_of(compilation, message);
        bool is_error = message->error.length > 0;
        if (step == NO_STEP) {
            return true;
        }
        bool is_in_header =
            message->file != compilation->source.found->file && file_is_user_code(message->file);
        if (is_error) {
            error_step = file_is_user_code(message->file) ? step : LAST_STEP;
        }
        if ((step > error_step && message->file != compilation->source.found->file) ||
            (is_error && is_in_header && text_contains(all, PCH_HEADER_NAME)) ||
            text_contains(message->error, "after instantiation")) {
            return true;
        }
    }
    return false;
}

// Two headers can declare one thing and get in each other's way as text, but not as units, and so
// can a header and a named module.
bool are_includes_to_blame(Job *job)
{
    const Compilation *compilation = &job->compilation;
    MessageList messages = read_messages(compilation);
    Text error = messages.count > 0 ? messages.items->error : text_of("");
    return translation_has_module_import(compilation->source.textual) ||
           text_contains(error, " redefinition") || text_contains(error, " conflict");
}
