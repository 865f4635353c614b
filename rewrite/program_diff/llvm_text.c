// Tokens of LLVM's IR, and their canonical form. Types, attribute groups and metadata are numbered
// in the order of their first use, which an import changes. So the first two are spelled out, and
// metadata, which only helps the optimiser, is left out.
#include "rewrite/program_diff/llvm.h"

typedef struct {
    Text definition;
    uint64_t digest;
    bool is_digested;
} IrType;

static bool is_name_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '.' || byte == '$' || byte == '-';
}

// Where the name or string at `start` ends. A string has no escaped quotes.
static size_t end_of_name(Text text, size_t start)
{
    if (start < text.length && text.data[start] == '"') {
        const char *quote = memchr(text.data + start + 1, '"', text.length - start - 1);
        return quote ? (size_t)(quote - text.data) + 1 : text.length;
    }
    while (start < text.length && is_name_byte(text.data[start])) {
        start++;
    }
    return start;
}

static IrTokenKind kind_of(Text text)
{
    static const IrTokenKind BY_FIRST_BYTE[1 << 8] = {['@'] = IR_GLOBAL,     ['%'] = IR_TYPE,
                                                      ['#'] = IR_ATTRIBUTES, ['!'] = IR_METADATA,
                                                      ['$'] = IR_COMDAT,     ['"'] = IR_STRING};

    IrTokenKind kind = BY_FIRST_BYTE[(unsigned char)text.data[0]];
    if (kind == IR_END) {
        return is_name_byte(text.data[0]) ? IR_WORD : IR_PUNCTUATOR;
    }
    bool is_numbered = text.length > 1 && isdigit((unsigned char)text.data[1]);
    return kind == IR_TYPE && is_numbered ? IR_VALUE : kind;
}

IrToken ir_take(Text *rest)
{
    while (rest->length > 0 && is_white_space(rest->data[0])) {
        *rest = (Text){rest->data + 1, rest->length - 1};
    }
    if (rest->length == 0) {
        return (IrToken){IR_END, *rest};
    }

    IrTokenKind kind = kind_of(*rest);
    size_t start = kind == IR_WORD || kind == IR_STRING || kind == IR_PUNCTUATOR ? 0 : 1;
    size_t end = kind == IR_PUNCTUATOR ? 1 : end_of_name(*rest, start);
    IrToken token = {kind, text_slice(*rest, start, end)};
    *rest = text_slice(*rest, end, rest->length);
    return token;
}

IrToken ir_peek(Text rest)
{
    return ir_take(&rest);
}

bool ir_find(Text *found, Text *rest, IrTokenKind kind)
{
    IrToken token = ir_take(rest);
    while (token.kind != IR_END && token.kind != kind) {
        token = ir_take(rest);
    }
    *found = token.text;
    return token.kind == kind;
}

bool ir_is(IrToken token, const char *spelling)
{
    return (token.kind == IR_WORD || token.kind == IR_PUNCTUATOR) &&
           token.text.data[0] == spelling[0] && text_is(token.text, spelling);
}

size_t ir_number(Text text)
{
    size_t number = 0;
    for (size_t at = 0; at < text.length && isdigit((unsigned char)text.data[at]); at++) {
        number = (number * 10) + (size_t)(text.data[at] - '0');
    }
    return number;
}

static void define_attributes(IrModule *module, Text line)
{
    IrAttributes *group =
        map_value(&module->attributes, module->scratch, ir_take(&line).text, sizeof(IrAttributes));
    for (IrToken token = ir_take(&line); token.kind != IR_END; token = ir_take(&line)) {
        if (ir_is(token, "nounwind")) {
            group->has_nounwind = true;
        } else if (token.kind != IR_PUNCTUATOR) {
            group->digest = hash_combine(group->digest, text_hash(token.text));
        }
    }
}

void ir_read_types_and_attributes(IrModule *module, Text text)
{
    for (Text line; text_split(&line, &text, '\n');) {
        if (text_starts_with(line, "%")) {
            Text name = ir_take(&line).text;
            IrType *type = map_value(&module->types, module->scratch, name, sizeof(IrType));
            type->definition = line;
        } else if (text_take_prefix(&line, "attributes ")) {
            define_attributes(module, line);
        }
    }
}

IrAttributes ir_attributes_in(const IrModule *module, Text text)
{
    Text number;
    const IrAttributes *group =
        ir_find(&number, &text, IR_ATTRIBUTES) ? map_get(&module->attributes, number) : NULL;
    return group ? *group : (IrAttributes){0};
}

// A type's digest covers its layout, and not its name.
static uint64_t digest_type(IrModule *module, Text name)
{
    IrType *type = map_get(&module->types, name);
    if (!type) {
        return text_hash(name);
    }
    if (!type->is_digested) {
        type->is_digested = true;
        Text rest = type->definition;
        for (IrToken token = ir_take(&rest); token.kind != IR_END; token = ir_take(&rest)) {
            uint64_t part =
                token.kind == IR_TYPE ? digest_type(module, token.text) : text_hash(token.text);
            type->digest = hash_combine(type->digest, part);
        }
    }
    return type->digest;
}

static void skip_tokens(Text *rest, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        ir_take(rest);
    }
}

// Takes what says nothing about behaviour, and returns whether `token` starts such a thing. The
// size and alignment behind a reference are given only if its class is complete by then.
static bool skip_hint(IrToken token, Text *rest)
{
    if (ir_is(token, ",") && ir_peek(*rest).kind == IR_METADATA) {
        skip_tokens(rest, 2);
        return true;
    }
    if (ir_is(token, "dereferenceable") || ir_is(token, "dereferenceable_or_null")) {
        skip_tokens(rest, 3);
        return true;
    }
    if (ir_is(token, "nonnull") && ir_is(ir_peek(*rest), "align")) {
        skip_tokens(rest, 2);
    }
    return token.kind == IR_METADATA && !text_starts_with(token.text, "\"");
}

void ir_add_token(Buffer *code, IrModule *module, Global *owner, IrToken token, Text *rest)
{
    if (skip_hint(token, rest)) {
        return;
    }

    if (token.kind == IR_GLOBAL) {
        Global *global = program_global(&module->program, token.text);
        vec_push(module->program.arena, &owner->references, global);
        buffer_add_char(code, '@');
    } else if (token.kind == IR_TYPE) {
        uint64_t digest = digest_type(module, token.text);
        buffer_add(code, KEY_OF(digest));
    } else if (token.kind == IR_ATTRIBUTES) {
        const IrAttributes *group = map_get(&module->attributes, token.text);
        if (group && group->digest != 0) {
            buffer_add(code, KEY_OF(group->digest));
        }
    } else {
        buffer_add(code, token.text);
        buffer_add_char(code, ' ');
    }
}
