// Reads the configuration, .humigrate.yaml.
#pragma once

#include "rewrite/compile/compile.h"
#include "rules/policy.h"

// Its paths are relative to the root.
typedef struct {
    Policy policy;
    PatternList precompile;
    StringList include_folders;
    StringList defines;
    StringList databases;
    const char *standard;
    Text text; // the bytes of the file
} Config;

// `name` is for messages. Free the result with config_free, after a failure too.
int config_parse(Config *config, Arena *arena, const char *name, Text bytes, Error *error);

// The patterns that the launcher needs; none if the file is malformed. The caller frees them.
HeaderPatterns config_header_patterns(Arena *arena, Text bytes);

void config_free(Config *config);

// Turns "20", "c++20" and "gnu++20" into the value of -std. NULL when it names no C++ standard.
const char *standard_name(Arena *arena, const char *given);

bool is_macro_name(const char *word);
bool is_module_name(Arena *arena, const char *name);

// Names the files of a module. `output` is a folder, the interface itself, or NULL for the default.
void module_set_output(ModuleSpec *module, Arena *arena, const char *output);
