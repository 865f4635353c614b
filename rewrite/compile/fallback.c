// Where a compiler is known to fail on header units, so that imports must be read as includes.
#include "rewrite/compile/compilation.h"

static bool reads_system_header(const Unit *unit)
{
    const Translation *alone = &unit->translation;
    for (size_t step = alone->forced_steps; step < alone->steps.count; step++) {
        if (!alone->steps.items[step]->file->in_tree) {
            return true;
        }
    }
    return false;
}

static bool includes_imported_once_file(const Translation *written)
{
    vec_each (site, &written->sites) {
        const File *header = site->found && !site->unit ? site->found->file : NULL;
        if (header && !header->outline.guard && site->target == NO_INCLUSION && header->in_tree) {
            return true;
        }
    }
    return false;
}

const char *why_no_units(const Compilation *compilation)
{
    const Family *family = compilation->family;
    const Translation *written = compilation->source.written;
    bool copes = toolchain_copes(compilation->toolchain);
    if (!copes && !family->may_crash) {
        return "is too old for header units";
    }
    if (written->has_forced_imports) {
        return "can build no unit behind a forced include that has imports";
    }
    if (has_foreign_mapper(compilation)) {
        return "has a module mapper already, and can have only one";
    }
    if (!copes && vec_any(unit, &written->imported, reads_system_header(*unit))) {
        return "crashes on header units that use the standard library";
    }
    return family->rereads_once_files && includes_imported_once_file(written)
               ? "pastes a #pragma once file again after importing it"
               : NULL;
}
