// The rules that judge one include or header import, with the header as text where it stands and
// with the header alone. Each returns NULL, or the hazard that it found.
#pragma once

#include "rules/dependency/facts.h"

// Runs the rules below and those of facts.h in order, and returns the first hazard. One that does
// not stand in the way, because compilers accept it or one is to decide, is returned only if there
// is no other.
Hazard *judge_site(Judge *judge, const Site *site);

// Whether --verify is to try an include or an import in spite of this hazard.
bool is_left_to_compiler(const Judge *judge, const Site *site, const Hazard *hazard);

Hazard *check_missing_header(const Case *include);    // unresolved.c
Hazard *check_suppressed(const Case *include);        // suppressed.c
Hazard *check_generator_name(const Case *include);    // generators.c
Hazard *check_system_header(const Case *include);     // header_kind.c
Hazard *check_computed(const Case *include);          // computed.c
Hazard *check_scope(const Case *include);             // position.c
Hazard *check_import_is_macro(const Case *include);   // position.c
Hazard *check_extension(const Case *include);         // header_kind.c
Hazard *check_textual(const Case *include);           // header_kind.c
Hazard *check_unreadable(const Case *include);        // unresolved.c
Hazard *check_cycle(const Case *include);             // header_kind.c
Hazard *check_pragmas(const Case *include);           // pragma_state.c
Hazard *check_inherited(const Case *include);         // macro_inherited.c
Hazard *check_third_party_order(const Case *include); // third_party.c
Hazard *check_end_scope(const Case *include);         // header_kind.c
Hazard *check_stateful(const Case *include);          // macro_stateful.c
Hazard *check_fails_alone(const Case *include);       // unresolved.c
Hazard *check_initialization(const Case *include);    // initialization.c
Hazard *check_main_file(const Case *include);         // main_file.c
Hazard *check_compiler_faults(const Case *include);   // compiler_fault.c
Hazard *check_uninstantiated(const Case *include);    // uninstantiated.c
Hazard *check_friends(const Case *include);           // friends.c
Hazard *check_moc(const Case *include);               // moc.c
Hazard *check_configure(const Case *include);         // generators.c

// For check_system_header: why a header that is neither the project's nor the library's stays.
Hazard *check_outside_header(const Case *include);

// For check_uninstantiated, and for the unit of a named module.
Hazard *find_uninstantiated(Judge *judge, const Unit *unit);

// The hazard of a file that says it is generated. (generators.c)
Hazard *check_generated(Arena *arena, File *file);

// The hazard when a header, at an inclusion of the source, reads a macro from outside itself.
Hazard *check_inclusion_inherits(Judge *judge, const Unit *unit, int32_t inclusion);

// For check_inherited: the hazards of a file that was first included in another place.
Hazard *scope_difference(const Case *include, const Difference *difference);
Hazard *pragma_difference(const Case *include, const Difference *difference);

// The hazard of a source that is not compiled as C++20 or later.
Hazard *check_language(Arena *arena, const File *source, const Setup *setup);
Hazard *describe_c_source(Arena *arena, const char *subject);
