// Each fuzz_*.c file is a libFuzzer target. Without libFuzzer, replay.c runs it on files.
#pragma once

#include "rewrite/pp/translation.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Aborts, naming the property, unless it holds.
void require(bool holds, const char *property);

void require_sound_changes(Arena *arena, const ChangeList *changes);

typedef struct {
    const char *path;
    Text bytes;
} SampleFile;

// A project in memory, with no compiler.
typedef struct {
    Arena arena;
    VEC(SampleFile) files;
    StringList names;
    CommandList commands;
    Overlay overlay;
    Toolchains *toolchains;
    Engine *engine;
} Sample;

// The input is in the format of fixtures/cases: `--- NAME` starts a file. One whose name starts
// with "sys" is a system header.
void sample_read(Sample *sample, Text input);

// Reads it, and gives it an engine.
void sample_open(Sample *sample, Text input);

// What preprocessing one of the commands did, as text that any engine gives alike.
const char *sample_transcript(Sample *sample, Arena *arena, size_t command, ReadingMode mode);

void sample_close(Sample *sample);
