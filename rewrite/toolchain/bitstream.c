#include "rewrite/toolchain/bitstream.h"

enum { MAGIC_BITS = 32, WORD_BITS = 32, WIDEST_FIELD = 32 };

typedef enum { CODE_END, CODE_BLOCK, CODE_ABBREVIATION, CODE_RECORD, CODE_FIRST_DEFINED } Code;

typedef enum { FIELD_LITERAL, FIELD_FIXED, FIELD_VBR, FIELD_ARRAY, FIELD_CHAR6, FIELD_BLOB } Field;

typedef struct {
    Field field;
    uint64_t value; // of a literal, or a width
} Operand;

struct Abbreviation {
    VEC(Operand) operands;
};

static bool has_bits(Bitstream *stream, uint64_t count)
{
    uint64_t size = (uint64_t)stream->bytes.length * 8;
    stream->has_failed |= stream->position > size || count > size - stream->position;
    return !stream->has_failed;
}

static uint64_t read_fixed(Bitstream *stream, uint64_t width)
{
    stream->has_failed |= width > WIDEST_FIELD;
    uint64_t value = 0;
    for (uint64_t bit = 0; bit < width && has_bits(stream, 1); bit++, stream->position++) {
        uint64_t byte = (unsigned char)stream->bytes.data[stream->position / 8];
        value |= ((byte >> (stream->position % 8)) & 1) << bit;
    }
    return value;
}

// A number in chunks, each of which ends in a bit that says whether another follows.
static uint64_t read_vbr(Bitstream *stream, uint64_t width)
{
    stream->has_failed |= width < 2;
    uint64_t value = 0;
    for (uint64_t shift = 0; shift < 64 && !stream->has_failed; shift += width - 1) {
        value |= read_fixed(stream, width - 1) << shift;
        if (read_fixed(stream, 1) == 0) {
            return value;
        }
    }
    stream->has_failed = true;
    return 0;
}

static void align(Bitstream *stream)
{
    stream->position = (stream->position + WORD_BITS - 1) / WORD_BITS * WORD_BITS;
}

// How many items follow. Each takes a bit at least, which bounds what a damaged file can claim.
static uint64_t read_count(Bitstream *stream, uint64_t width)
{
    uint64_t count = read_vbr(stream, width);
    return has_bits(stream, count) ? count : 0;
}

static void define_abbreviation(Arena *arena, Block *block)
{
    Bitstream *stream = block->stream;
    Abbreviation *abbreviation = arena_new(arena, Abbreviation);
    for (uint64_t left = read_count(stream, 5); left > 0 && !stream->has_failed; left--) {
        Operand operand = {FIELD_LITERAL};
        if (read_fixed(stream, 1) == 1) {
            operand.value = read_vbr(stream, 8);
        } else {
            operand.field = (Field)read_fixed(stream, 3);
        }
        if (operand.field == FIELD_FIXED || operand.field == FIELD_VBR) {
            operand.value = read_vbr(stream, 5);
        }
        vec_push(arena, &abbreviation->operands, operand);
    }
    vec_push(arena, &block->abbreviations, abbreviation);
}

static uint64_t read_scalar(Bitstream *stream, Operand operand)
{
    switch (operand.field) {
    case FIELD_LITERAL:
        return operand.value;
    case FIELD_FIXED:
        return read_fixed(stream, operand.value);
    case FIELD_VBR:
        return read_vbr(stream, operand.value);
    case FIELD_CHAR6:
        return read_fixed(stream, 6);
    default:
        stream->has_failed = true;
        return 0;
    }
}

static void read_array(BlockEntry *entry, Arena *arena, Bitstream *stream, Operand element)
{
    for (uint64_t left = read_count(stream, 6); left > 0 && !stream->has_failed; left--) {
        vec_push(arena, &entry->operands, read_scalar(stream, element));
    }
}

static void read_blob(BlockEntry *entry, Bitstream *stream)
{
    uint64_t length = read_count(stream, 6);
    align(stream);
    if (has_bits(stream, length * 8)) {
        entry->blob = (Text){stream->bytes.data + (stream->position / 8), (size_t)length};
        stream->position += length * 8;
        align(stream);
    }
}

static void read_abbreviated(BlockEntry *entry, Arena *arena, Block *block, uint64_t index)
{
    Bitstream *stream = block->stream;
    if (index >= block->abbreviations.count) {
        stream->has_failed = true;
        return;
    }

    const Operand *operands = block->abbreviations.items[index]->operands.items;
    size_t count = block->abbreviations.items[index]->operands.count;
    for (size_t at = 0; at < count; at++) {
        if (at == 0) {
            entry->id = read_scalar(stream, operands[at]);
        } else if (operands[at].field == FIELD_ARRAY && at + 1 < count) {
            read_array(entry, arena, stream, operands[++at]);
        } else if (operands[at].field == FIELD_BLOB) {
            read_blob(entry, stream);
        } else {
            vec_push(arena, &entry->operands, read_scalar(stream, operands[at]));
        }
    }
}

static void enter_block(BlockEntry *entry, Bitstream *stream)
{
    entry->is_block = true;
    entry->id = read_vbr(stream, 8);
    entry->block = (Block){stream, (unsigned)read_vbr(stream, 4)};
    align(stream);
    uint64_t words = read_fixed(stream, WORD_BITS);
    entry->block.end = stream->position + (words * WORD_BITS);
}

Block bitstream_start(Bitstream *stream)
{
    stream->position = MAGIC_BITS;
    return (Block){stream, .code_width = 2};
}

bool block_next(BlockEntry *entry, Arena *arena, Block *block)
{
    Bitstream *stream = block->stream;
    uint64_t code = read_fixed(stream, block->code_width);
    while (code == CODE_ABBREVIATION) {
        define_abbreviation(arena, block);
        code = read_fixed(stream, block->code_width);
    }

    *entry = (BlockEntry){0};
    if (code == CODE_END) {
        align(stream);
    } else if (code == CODE_BLOCK) {
        enter_block(entry, stream);
    } else if (code == CODE_RECORD) {
        entry->id = read_vbr(stream, 6);
        read_array(entry, arena, stream, (Operand){FIELD_VBR, 6});
    } else {
        read_abbreviated(entry, arena, block, code - CODE_FIRST_DEFINED);
    }
    return code != CODE_END && !stream->has_failed;
}

void block_skip(const Block *block)
{
    block->stream->position = block->end;
}
