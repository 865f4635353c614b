// What a command's -M options ask for. The compiler's own rule would name units and copies, and not
// the headers behind them.
#pragma once

#include "rewrite/compile/invocation.h"

// The files that a translation of the source reads, and those of the units that it imports.
StringList list_prerequisites(Compilation *compilation, const Translation *read);

// Whether the command is -M or -MM, which compile nothing.
bool wants_rule_only(const Compilation *compilation);

// Whether the option is one that is answered here, and so must not reach the compiler.
bool is_answered_option(const Compilation *compilation, const Option *option);

// Adds the options with which the compiler lists what else it has read, if the command wants that.
// The work folder must be there.
void add_listing_options(StringList *arguments, const Compilation *compilation);

// Writes the entry of -MJ, and the rule, with `paths` and whatever else the compiler has listed.
CompileStatus answer_options(Compilation *compilation, StringList paths);
