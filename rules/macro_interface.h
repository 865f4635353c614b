// The macros that a header takes in and gives out, for `humigrate explain`.
#pragma once

#include "rules/finding.h"

typedef struct {
    const char *name;
    Place place;
} MacroPlace;

typedef VEC(MacroPlace) MacroPlaceList;

// Each list is sorted by name, and leaves out include guards.
typedef struct {
    MacroPlaceList takes; // read by the header, and not defined by it
    MacroPlaceList gives; // defined by the header or by a project file that it includes
    MacroPlaceList loses; // defined or undefined by an include of it, and not by an import
    size_t system_macros; // the number that it passes on from system headers
} MacroInterface;
