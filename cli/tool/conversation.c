// Follows the messages between an editor and clangd, and changes the texts and edits in them. A
// message that needs no change, or that cannot be understood, is passed on byte for byte.
#include "cli/tool/lsp.h"
#include "rewrite/base/file.h"
#include "rewrite/lex/disguise.h"

enum { ESCAPE_LENGTH = 6 }; // of a code unit in JSON

// The answers to these requests have edits that name no document.
static const char EDITING_METHODS[] =
    "textDocument/formatting textDocument/rangeFormatting textDocument/rangesFormatting "
    "textDocument/onTypeFormatting textDocument/willSaveWaitUntil textDocument/completion";

// Documents are known by path, since the editor and the server escape a URI differently.
static const char *path_of(Arena *arena, Text uri)
{
    Buffer path = {.arena = arena};
    text_take_prefix(&uri, "file://");
    for (size_t at = 0; at < uri.length; at++) {
        char byte = uri.data[at];
        if (byte == '%' && at + 2 < uri.length && isxdigit((unsigned char)uri.data[at + 1])) {
            byte = (char)strtol((char[]){uri.data[at + 1], uri.data[at + 2], '\0'}, NULL, 16);
            at += 2;
        }
        buffer_add_char(&path, byte);
    }
    return buffer_string(&path);
}

static Text dumped(Arena *arena, const json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    Text copy = text_of(string_clone(arena, text ? text : ""));
    free(text);
    return copy;
}

static Text apply_change(Arena *arena, Text text, const json_t *change, PositionUnit unit)
{
    Text inserted = json_text_of(json_object_get(change, "text"));
    if (!json_is_object(json_object_get(change, "range"))) {
        return inserted;
    }
    Edit range = range_of(change, text, unit);
    Buffer result = {.arena = arena};
    buffer_add(&result, text_slice(text, 0, range.start));
    buffer_add(&result, inserted);
    buffer_add(&result, text_slice(text, MAX(range.start, range.end), text.length));
    return buffer_text(&result);
}

static json_t *string_of(Text text)
{
    return json_stringn_nocheck(text.data, text.length);
}

// One keystroke can make an import or break it, so the server always gets the whole text.
static void follow_changes(Conversation *conversation, Arena *arena, json_t *params,
                           const char *path)
{
    Text text = json_text_of(json_object_get(conversation->documents, path));
    const json_t *changes = json_object_get(params, "contentChanges");
    for (size_t index = 0; index < json_array_size(changes); index++) {
        text = apply_change(arena, text, json_array_get(changes, index), conversation->unit);
    }
    json_t *whole = json_pack("[{s:o}]", "text", string_of(disguised(arena, text)));
    json_object_set_new_nocheck(conversation->documents, path, string_of(text));
    json_object_set_new(params, "contentChanges", whole);
}

// Returns whether it has changed the message.
static bool follow_editor(Conversation *conversation, Arena *arena, json_t *message)
{
    Text method = json_text_of(json_object_get(message, "method"));
    json_t *params = json_object_get(message, "params");
    json_t *document = json_object_get(params, "textDocument");
    const char *path = path_of(arena, json_text_of(json_object_get(document, "uri")));
    json_t *known = json_object_get(conversation->documents, path);
    json_t *opened = json_object_get(document, "text");
    if (text_is(method, "textDocument/didOpen") && json_is_string(opened)) {
        json_object_set_nocheck(conversation->documents, path, opened);
        json_object_set_new(document, "text", string_of(disguised(arena, json_text_of(opened))));
        return true;
    }
    if (text_is(method, "textDocument/didChange") && known) {
        follow_changes(conversation, arena, params, path);
        return true;
    }

    if (text_is(method, "textDocument/didClose")) {
        json_object_del(conversation->documents, path);
    } else if (known && words_contain(EDITING_METHODS, method)) {
        json_object_set(conversation->requests, dumped(arena, json_object_get(message, "id")).data,
                        known);
    }
    return false;
}

// Whether an escape is \uD800 or a later surrogate, with one of `digits` for its second digit.
static bool is_surrogate(const char *escape, const char *digits)
{
    return escape[0] == '\\' && escape[1] == 'u' && tolower((unsigned char)escape[2]) == 'd' &&
           strnlen(escape, ESCAPE_LENGTH) == ESCAPE_LENGTH && strchr(digits, escape[3]);
}

// JSON allows half a surrogate pair, and Jansson does not. clangd reads one as U+FFFD too.
static json_t *parse(Arena *arena, Text body)
{
    char *copy = string_copy(arena, body);
    for (char *at = copy; (at = strchr(at, '\\')) && at[1] != '\0'; at += 2) {
        if (is_surrogate(at, "89abAB") && is_surrogate(at + ESCAPE_LENGTH, "cdefCDEF")) {
            at += ESCAPE_LENGTH;
        } else if (is_surrogate(at, "89abcdefABCDEF")) {
            memset(at + 2, 'f', 3);
            at[ESCAPE_LENGTH - 1] = 'd';
        }
    }
    return json_loadb(copy, body.length, JSON_ALLOW_NUL, NULL);
}

Text conversation_to_server(Conversation *conversation, Arena *arena, Text body)
{
    json_t *message = parse(arena, body);
    if (follow_editor(conversation, arena, message)) {
        body = dumped(arena, message);
    }
    json_decref(message);
    return body;
}

// The text of a document: the editor's if it is open, and else the file's.
static Text text_at(const Conversation *conversation, Arena *arena, Text uri)
{
    const char *path = path_of(arena, uri);
    const json_t *open = json_object_get(conversation->documents, path);
    return open ? json_text_of(open) : read_or_empty(arena, path);
}

// Finds each array of TextEdits. `text` is that of the document which they would be for.
static void visit(const Conversation *conversation, Arena *arena, json_t *value, Text text)
{
    if (json_object_get(json_array_get(value, 0), "newText")) {
        undisguise_edits(value, arena, text, conversation->unit);
        return;
    }
    const json_t *uri = json_object_get(json_object_get(value, "textDocument"), "uri");
    if (uri && json_object_get(value, "edits")) {
        text = text_at(conversation, arena, json_text_of(uri));
    }

    // A completion's own edit must keep the range of the word, so one in an import is left to the
    // editor.
    json_t *edit = json_object_get(value, "textEdit");
    if (edit) {
        json_t *edits = json_pack("[O]", edit);
        undisguise_edits(edits, arena, text, conversation->unit);
        if (json_array_get(edits, 0) != edit) {
            json_object_del(value, "textEdit");
        }
        json_decref(edits);
    }

    // Jansson finds no items in what is no array, and no members in what is no object.
    for (size_t index = 0; index < json_array_size(value); index++) {
        visit(conversation, arena, json_array_get(value, index), text);
    }
    for (void *member = json_object_iter(value); member;
         member = json_object_iter_next(value, member)) {
        Text key = text_of(json_object_iter_key(member));

        // A command's arguments go back to the server, which then sends the edits.
        if (!text_is(key, "arguments")) {
            visit(conversation, arena, json_object_iter_value(member),
                  text_starts_with(key, "file:") ? text_at(conversation, arena, key) : text);
        }
    }
}

// The answer to `initialize` names the unit, in the protocol's field or in clangd's own.
static void learn_unit(Conversation *conversation, const json_t *result)
{
    const json_t *name =
        json_object_get(json_object_get(result, "capabilities"), "positionEncoding");
    Text unit = json_text_of(name ? name : json_object_get(result, "offsetEncoding"));
    if (text_is(unit, "utf-8")) {
        conversation->unit = COUNTS_BYTES;
    } else if (text_is(unit, "utf-32")) {
        conversation->unit = COUNTS_CODE_POINTS;
    }
}

// The text that the edits of an answer are for, up to the line of its last import: a completion has
// hundreds of edits, and each is looked for in this.
static Text take_request(Conversation *conversation, Arena *arena, const json_t *message)
{
    const char *id = dumped(arena, json_object_get(message, "id")).data;
    const json_t *known = json_object_get(conversation->requests, id);
    if (!known || json_object_get(message, "method")) {
        return text_of("");
    }
    Text text = json_text_of(known);
    if (!json_object_get(json_array_get(json_object_get(message, "result"), 0), "newText")) {
        HeaderLineList imports = find_header_imports(arena, text);
        size_t end = imports.count > 0 ? vec_last(&imports).end : 0;
        text.length = end + strcspn(text.data + end, "\n");
    }
    text.data = string_copy(arena, text);
    json_object_del(conversation->requests, id);
    return text;
}

Text conversation_to_editor(Conversation *conversation, Arena *arena, Text body)
{
    bool has_edits = text_contains(body, "\"newText\"");
    if (!has_edits && json_object_size(conversation->requests) == 0 &&
        !text_contains(body, "\"capabilities\"")) {
        return body;
    }

    json_t *message = parse(arena, body);
    learn_unit(conversation, json_object_get(message, "result"));
    Text text = take_request(conversation, arena, message);
    if (has_edits && message) {
        visit(conversation, arena, message, text);
        body = dumped(arena, message);
    }
    json_decref(message);
    return body;
}
