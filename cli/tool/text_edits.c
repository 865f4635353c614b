// Translates a server's edits of a disguised text. If one touches an import, all the edits up to
// the last import are made, the imports are put back, and what has changed becomes one edit, since
// edits that sort includes only make sense together. Other edits are right as they are.
#include "cli/tool/lsp.h"
#include "rewrite/base/encoding.h"
#include "rewrite/lex/disguise.h"

Text json_text_of(const json_t *string)
{
    return json_is_string(string) ? (Text){json_string_value(string), json_string_length(string)}
                                  : text_of("");
}

// Returns the length in bytes of the character at `offset`. `units` takes its length in `unit`.
static size_t character_at(size_t *units, Text text, size_t offset, PositionUnit unit)
{
    size_t length = MAX(utf8_character_length(text_slice(text, offset, text.length)), (size_t)1);
    *units = unit == COUNTS_BYTES ? length : 1 + (size_t)(unit == COUNTS_UTF16 && length == 4);
    return length;
}

static size_t number_in(const json_t *object, const char *key)
{
    return (size_t)MAX(json_integer_value(json_object_get(object, key)), 0);
}

static size_t position_offset(Text text, const json_t *position, PositionUnit unit)
{
    size_t offset = 0;
    for (size_t line = number_in(position, "line"); line > 0; line--) {
        const char *end = memchr(text.data + offset, '\n', text.length - offset);
        if (!end) {
            return text.length;
        }
        offset = (size_t)(end - text.data) + 1;
    }

    size_t wanted = number_in(position, "character");
    for (size_t count = 0, units = 0;
         count < wanted && offset < text.length && text.data[offset] != '\n'; count += units) {
        offset += character_at(&units, text, offset, unit);
    }
    return offset;
}

static json_t *position_at(Text text, size_t offset, PositionUnit unit)
{
    json_int_t line = 0;
    json_int_t character = 0;
    for (size_t at = 0, units = 0; at < offset;) {
        bool ends_line = text.data[at] == '\n';
        at += character_at(&units, text, at, unit);
        line += ends_line;
        character = ends_line ? 0 : character + (json_int_t)units;
    }
    return json_pack("{s:I, s:I}", "line", line, "character", character);
}

Edit range_of(const json_t *object, Text text, PositionUnit unit)
{
    const json_t *range = json_object_get(object, "range");
    return (Edit){(uint32_t)position_offset(text, json_object_get(range, "start"), unit),
                  (uint32_t)position_offset(text, json_object_get(range, "end"), unit)};
}

// The TextEdit that turns `before`, the start of a text, into `after`; NULL if they are equal.
static json_t *difference(Text before, Text after, PositionUnit unit)
{
    if (text_equal(before, after)) {
        return NULL;
    }
    size_t start = 0;
    for (size_t at = 0; at < MIN(before.length, after.length) && before.data[at] == after.data[at];
         at++) {
        start = before.data[at] == '\n' ? at + 1 : start;
    }
    return json_pack("{s:{s:o, s:o}, s:s%}", "range", "start", position_at(before, start, unit),
                     "end", position_at(before, before.length, unit), "newText", after.data + start,
                     after.length - start);
}

void undisguise_edits(json_t *edits, Arena *arena, Text text, PositionUnit unit)
{
    HeaderLineList imports = find_header_imports(arena, text);
    if (imports.count == 0) {
        return;
    }

    // The server's positions are in the disguised text.
    Text seen = disguised(arena, text);
    uint32_t end = vec_last(&imports).end;
    EditList early = {0};
    VEC(size_t) indexes = {0};
    for (size_t index = 0; index < json_array_size(edits); index++) {
        const json_t *given = json_array_get(edits, index);
        Edit edit = range_of(given, seen, unit);
        if (edit.start <= vec_last(&imports).end && edit.start <= edit.end) {
            edit.text = string_copy(arena, json_text_of(json_object_get(given, "newText")));
            vec_push(arena, &early, edit);
            vec_push(arena, &indexes, index);
            end = MAX(end, edit.end);
        }
    }
    if (!vec_any(edit, &early, imports_overlap(&imports, edit->start, edit->end))) {
        return;
    }

    while (indexes.count > 0) {
        json_array_remove(edits, indexes.items[--indexes.count]);
    }
    Text edited;
    if (edits_apply(&edited, arena, seen, &early)) {
        Text after = undisguised(arena, edited, text);
        after.length -= MIN(text.length - end, after.length);
        json_array_insert_new(edits, 0, difference(text_slice(text, 0, end), after, unit));
    }
}
