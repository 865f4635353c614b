// The reasons why a source must not import a module. Each check returns a hazard, or NULL.
#pragma once

#include "rules/lookup/lookup.h"
#include "rules/module_import/importer.h"

// For any module: the source cannot be read whole, or a macro of its own configures the standard
// library; or GCC would have to read the library's text after the import.
Hazard *check_configuration(const Importer *importer);
Hazard *check_text_after_import(const Importer *importer);

// For any module: another platform or another program needs one of the lines as it is.
Hazard *check_other_builds(const Importer *importer);

// For std: a name would mean something else beside the whole library, or the module does not
// compile with the command's flags.
Hazard *check_std_clashes(const Importer *importer);
Hazard *check_std_builds(const Importer *importer, const Command *command);

// For a generated module: it is built with flags under which its headers read otherwise; the source
// needs a name that it does not export; or the source must not see more of its headers. `planned`
// has the planned source's names. --verify can overrule a hazard that has `is_guess`.
Hazard *check_module_flags(const Importer *importer);
Hazard *check_module_uses(const Importer *importer, const NameTable *planned);
Hazard *check_module_clashes(const Importer *importer);

// Leaves in `worst` the first hazard that is certain, or else the first guess.
static inline void keep_worst(Hazard **worst, Hazard *hazard)
{
    if (hazard && (!*worst || ((*worst)->is_guess && !hazard->is_guess))) {
        *worst = hazard;
    }
}

// Whether the declaration gives a namespace a name, which a using-declaration could export.
static inline bool declaration_is_exportable(const Declaration *declaration)
{
    return declaration_is_free(declaration) && !declaration->is_friend &&
           !declaration_refines_template(declaration);
}

// Whether one more declaration could change the meaning of a use. Supplying what the use lacks is
// no such change, because the source then does not compile as it is.
static inline bool would_compete(NameLookup lookup, const Declaration *further, Author author)
{
    LookupChange change = lookup_change(lookup, further, author);
    return change == CHANGE_COMPETES || change == CHANGE_BY_ARGUMENT;
}
