// The rules that judge one include or header import, with the header as text where it stands and
// with the header alone. Each returns NULL, or the hazard that it found.
#pragma once

#include "rules/compiler_faults/faults.h"
#include "rules/dependency/facts.h"

// Runs these checks and those of facts.h and faults.h in order, and returns the first hazard. One
// that compilers accept, or that --verify is to decide, is returned only if there is no other.
Hazard *check_include_site(RuleContext *context, const Site *site);

// Only the checks for other platforms and other programs, which hold for a named module too.
Hazard *check_site_for_others(RuleContext *context, const Site *site);

// Whether --verify is to try an include or an import in spite of this hazard.
bool is_left_to_compiler(const RuleContext *context, const Site *site, const Hazard *hazard);

Hazard *check_missing_header(const CheckedInclude *include);    // unresolved.c
Hazard *check_suppressed(const CheckedInclude *include);        // suppressed.c
Hazard *check_generator_name(const CheckedInclude *include);    // generators.c
Hazard *check_system_header(const CheckedInclude *include);     // system_header.c
Hazard *check_computed(const CheckedInclude *include);          // computed.c
Hazard *check_scope(const CheckedInclude *include);             // position.c
Hazard *check_import_is_macro(const CheckedInclude *include);   // position.c
Hazard *check_extension(const CheckedInclude *include);         // textual_header.c
Hazard *check_textual(const CheckedInclude *include);           // textual_header.c
Hazard *check_unreadable(const CheckedInclude *include);        // unresolved.c
Hazard *check_cycle(const CheckedInclude *include);             // textual_header.c
Hazard *check_pragmas(const CheckedInclude *include);           // pragma_state.c
Hazard *check_inherited(const CheckedInclude *include);         // macro_not_inherited.c
Hazard *check_third_party_order(const CheckedInclude *include); // system_header.c
Hazard *check_end_scope(const CheckedInclude *include);         // textual_header.c
Hazard *check_stateful(const CheckedInclude *include);          // macro_stateful.c
Hazard *check_fails_alone(const CheckedInclude *include);       // unresolved.c
Hazard *check_initialization(const CheckedInclude *include);    // initialization.c
Hazard *check_main_file(const CheckedInclude *include);         // main_file.c
Hazard *check_other_platform(const CheckedInclude *include);    // other_platform.c
Hazard *check_moc(const CheckedInclude *include);               // moc.c
Hazard *check_lupdate(const CheckedInclude *include);           // lupdate.c
Hazard *check_configure(const CheckedInclude *include);         // generators.c

// What Qt's tools find in the text of a file, in any branch. (qt_text.c)
typedef struct {
    bool has_mark;
    bool has_declarations; // such as Q_DECLARE_INTERFACE and Q_DECLARE_METATYPE
    bool has_tr;           // a text to translate, which takes its context from a class
    Map tr_qualifiers;     // the X of each X::tr()
} QtText;

const QtText *qt_text_of(RuleContext *context, const File *file);

// Whether the word makes CMake's AUTOMOC, qmake and Meson's users run moc on a file.
bool is_moc_mark(Text word);

// The hazard of a file that says it is generated. (generators.c)
Hazard *check_generated(Arena *arena, File *file);

// The hazard when a header, at an inclusion of the source, reads a macro from outside itself.
Hazard *check_inclusion_inherits(RuleContext *context, const Unit *unit, int32_t inclusion);

// For check_inherited: the hazards of a file that was first included in another place.
Hazard *scope_difference(const CheckedInclude *include, const Difference *difference);
Hazard *pragma_difference(const CheckedInclude *include, const Difference *difference);

// The hazard of a source that is not compiled as C++20 or later.
Hazard *check_language(Arena *arena, const File *source, const Setup *setup);
Hazard *describe_c_source(Arena *arena, const char *subject);
