// Customization points: the operators, functions and templates of a program that the standard
// library's templates use. The library's own text is not scanned for references.
#pragma once

#include "rewrite/scan/scan.h"

// The library's names, separated by spaces, whose use can call or instantiate the declaration.
// Returns NULL if the declaration is no known customization point.
const char *customization_users(const Declaration *declaration);
