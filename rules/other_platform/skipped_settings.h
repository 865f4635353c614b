// What the branches that a source skips would do to the includes after them. The project's headers
// in such a branch are followed, through all of their own branches. System headers are trusted.
#pragma once

#include "rules/context/rule_context.h"

// A directive that the source has skipped.
typedef struct {
    const Macro *macro;   // of a #define or #undef
    const Pragma *pragma; // of a pragma that changes what code means

    // The line, in a file that the source reads, that is this directive or would lead to it.
    int32_t inclusion;
    const Directive *place;

    // For a macro: the indexes of the sites at which it would be in effect.
    uint32_t first_site;
    uint32_t end_site;
} SkippedSetting;

struct SkippedSettings {
    VEC(SkippedSetting) macros;
    const SkippedSetting **pragmas; // for each site: one in effect at either end of it, or NULL
    PointerMap first_sites;         // from a header to the first site that names it
};

// The result lives until worker_end_job.
const SkippedSettings *skipped_settings_of(Worker *worker, const Translation *source);

// Whether a header, in any configuration, takes a macro from its includer. (possible_reads.c)

typedef struct {
    File *file; // NULL when the header does without the macro
    uint32_t offset;
} PossibleRead;

// The first place in the include's header, or in what that may include, whose meaning `write` would
// change. It must come before the header has the file of `write`, or a definition of its own.
PossibleRead possible_read_of(const CheckedInclude *include, const Macro *write);
