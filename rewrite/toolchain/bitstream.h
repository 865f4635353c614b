// A reader for LLVM's bitstream, the container of Clang's precompiled headers.
#pragma once

#include "rewrite/base/text.h"

typedef struct {
    Text bytes;
    uint64_t position; // in bits
    bool has_failed;   // it met the end, or something malformed; all further reads give 0
} Bitstream;

typedef struct Abbreviation Abbreviation;

// Start the outermost one, which follows the magic number, with bitstream_start.
typedef struct {
    Bitstream *stream;
    unsigned code_width;
    uint64_t end;
    VEC(Abbreviation *) abbreviations;
} Block;

typedef struct {
    bool is_block;
    uint64_t id; // of the block, or the record's code
    Block block; // read it to its end, or skip it
    VEC(uint64_t) operands;
    Text blob;
} BlockEntry;

Block bitstream_start(Bitstream *stream);

// False at the block's end, and on failure. Abbreviations of a BLOCKINFO block are not supported.
bool block_next(BlockEntry *entry, Arena *arena, Block *block);

void block_skip(const Block *block);
