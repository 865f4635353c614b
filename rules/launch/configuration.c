// Many projects have a header that configures the library or a third party before it includes
// them, with a macro such as _FILE_OFFSET_BITS. A prefix is then built under the same macros, and
// undefines them at its end.
#include "rewrite/project/library.h"
#include "rules/launch/service.h"

#include <string.h>

// Whether enough sources reach the header that defines it to share a prefix.
static bool is_common(Compilation *compilation, const Macro *macro, size_t fewest)
{
    const Site *site = vec_find(each, &compilation->source.textual->sites,
                                each->found && each->found->file == macro->file);
    const Usage *usage =
        site ? census_usage(census_for(compilation), site->action->header.name->name) : NULL;
    return usage && usage->reachers >= fewest;
}

static bool configures(const Translation *textual, const Read *read)
{
    const Macro *macro = read->value;
    return read->kind >= READ_TESTED && macro_is_projects(macro) && macro_is_defined(macro) &&
           !library_ignores_macro(symbol_text(macro->name)) &&
           !macro_is_defined(initial_definition(textual->setup, macro->name));
}

static int compare_names(const void *left, const void *right)
{
    return strcmp((*(const Macro *const *)left)->name->name,
                  (*(const Macro *const *)right)->name->name);
}

MacroList find_configuration(Compilation *compilation, ConfigurationScope scope, size_t fewest)
{
    const Translation *textual = compilation->source.textual;
    MacroList macros = {0};
    vec_each (leak, &textual->leaks) {
        if (scope == CONFIGURES_LIBRARY && leak->passage->file->is_third_party) {
            continue;
        }
        vec_each (read, &leak->passage->reads) {
            if (configures(textual, read) && !vec_any(each, &macros, (*each)->name == read->name) &&
                is_common(compilation, read->value, fewest)) {
                vec_push(compilation->arena, &macros, read->value);
            }
        }
    }
    vec_sort(&macros, compare_names);
    return macros;
}
