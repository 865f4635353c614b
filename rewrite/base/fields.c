#include "rewrite/base/fields.h"

void field_add(Buffer *record, const char *field)
{
    buffer_add_string(record, field ? field : "");
    buffer_add_char(record, '\0');
}

void field_add_number(Buffer *record, uint64_t number)
{
    field_add(record, string_format(record->arena, "%jx", (uintmax_t)number));
}

void field_add_list(Buffer *record, const StringList *fields)
{
    field_add_number(record, fields->count);
    vec_each (field, fields) {
        field_add(record, *field);
    }
}

const char *field_take(Text *rest)
{
    const char *field = rest->data;
    const char *end = rest->length > 0 ? memchr(field, '\0', rest->length) : NULL;
    if (!end) {
        rest->length = 0;
        return "";
    }
    *rest = text_slice(*rest, (size_t)(end - field) + 1, rest->length);
    return field;
}

const char *field_take_optional(Text *rest)
{
    const char *field = field_take(rest);
    return field[0] != '\0' ? field : NULL;
}

uint64_t field_take_number(Text *rest)
{
    return strtoull(field_take(rest), NULL, 16);
}

StringList field_take_list(Text *rest, Arena *arena)
{
    StringList fields = {0};
    for (uint64_t left = field_take_number(rest); left > 0 && rest->length > 0; left--) {
        vec_push(arena, &fields, field_take(rest));
    }
    return fields;
}
