// Built-in knowledge of the standard library's headers. A name has no <> around it.
#pragma once

#include "rewrite/base/map.h"

// Whether [headers] makes this an importable C++ library header: "vector", but not "cstdio".
bool library_is_importable(Text name);

// Whether this is a C++ library header: an importable one, or one such as "cstdio".
bool library_is_cxx(Text name);

// The headers such as "cstdio", without those that only forward to another or are empty.
StringList library_c_headers(Arena *arena);

// Whether this is a C++, C or POSIX standard header.
bool library_is_standard(Text name);

// The C++ name of a C header, such as "cmath" for "math.h". Any other name is returned as it is.
const char *library_cxx_name(Arena *arena, const char *name);

// Whether a source that never asked for this C++ header can be given it: it defines no variable,
// warns of nothing, needs no other library and reads no NDEBUG.
bool library_can_be_shared(Text name);

// Whether this macro once asked the C library for more, and has had no effect since C++11.
bool library_ignores_macro(Text name);

// Fills the index that library_macro_header reads.
void library_index_macros(Map *headers, Arena *arena);

// The C++ header that supplies a library macro: "cassert" for assert, "version" for every
// feature-test macro of the library. NULL for any other name.
const char *library_macro_header(const Map *headers, Text macro);

// Source text that includes every header whose names the module std has.
Text library_whole_text(Arena *arena);

// When there is no compiler: guarded source text, followed by a NUL, that stands in for a standard
// header. It defines the header's macros and declares its best-known names.
Text library_stand_in(Arena *arena, Text name);

// The C++ header that is best known for a name, such as "cstdio" for printf; or NULL.
const char *library_name_header(Arena *arena, Text name);

// Whether a function of this name takes a type that only its own header can make, and to which no
// other converts. Code that lacks the header cannot be calling it.
bool library_takes_own_type(Text name);
