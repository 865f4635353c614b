// Clang has no way to be asked which warnings are on, so this is a table of those that code often
// silences and that both compilers have off by default. A test holds it against both.
#include "rewrite/command/flags.h"

#define IN_ALL "all most CL4 "
#define IN_EXTRA "extra CL4 "

// A warning is also turned on by any group whose name starts with its own or the other way round,
// such as -Wshadow-all for -Wshadow, and -Wunused for -Wunused-label.
static const struct WarningGroups {
    const char *groups;
    const char *warnings;
} OFF_BY_DEFAULT[] = {
    {"", "aggregate-return alloca cast-align cast-qual comma conditional-uninitialized "
         "covered-switch-default ctad-maybe-unsupported ctor-dtor-privacy date-time "
         "disabled-macro-expansion documentation double-promotion duplicated-branches "
         "duplicated-cond exit-time-destructors float-equal global-constructors header-hygiene "
         "inconsistent-missing-destructor-override inline logical-op missing-noreturn "
         "missing-prototypes missing-variable-declarations newline-eof noexcept old-style-cast "
         "padded redundant-decls shadow sign-promo suggest-destructor-override suggest-override "
         "switch-default switch-enum undefined-func-template undefined-reinterpret-cast "
         "unsafe-buffer-usage unused-macros used-but-marked-unused useless-cast weak-vtables "
         "zero-as-null-pointer-constant"},
    {"", "abstract-vbase-init array-bounds-pointer-arithmetic assign-enum atomic-implicit-seq-cst "
         "bad-function-cast compound-token-split-by-space duplicate-enum format-non-iso "
         "format-signedness four-char-constants nrvo over-aligned redundant-parens "
         "shift-sign-overflow signed-enum-bitfield thread-safety thread-safety-analysis "
         "thread-safety-negative unaligned-access unique-object-duplication "
         "unused-exception-parameter weak-template-vtables"},
    {IN_ALL "reorder self-assign", "reorder-ctor self-assign-overloaded"},
    {IN_EXTRA "type-limits tautological-constant-in-range-compare",
     "tautological-type-limit-compare tautological-unsigned-zero-compare"},
    {"pedantic gnu", "bit-int-extension dollar-in-identifier-extension flexible-array-extensions "
                     "gnu-case-range gnu-conditional-omitted-operand gnu-empty-struct "
                     "gnu-include-next gnu-label-as-value nullability-extension"},
    {IN_ALL, "catch-value char-subscripts class-memaccess dangling-pointer misleading-indentation "
             "mismatched-tags missing-braces overloaded-virtual packed restrict "
             "stringop-truncation unused-but-set-variable unused-label unused-lambda-capture "
             "unused-local-typedef unused-local-typedefs unused-private-field use-after-free"},
    {IN_ALL "unused-const-variable unused-variable", "unused-const-variable unused-variable"},
    {IN_ALL "unneeded-internal-declaration unused-function unused-template",
     "unused-function unused-template"},
    {IN_ALL IN_EXTRA "move", "pessimizing-move redundant-move"},
    {IN_ALL IN_EXTRA "non-gcc uninitialized", "maybe-uninitialized sign-compare"},
    {IN_EXTRA, "cast-function-type implicit-fallthrough unused-but-set-parameter unused-parameter"},
    {IN_EXTRA "deprecated", "deprecated-copy"},
    {IN_EXTRA "missing-designated-field-initializers", "missing-field-initializers"},
    {"conversion non-gcc float-overflow-conversion float-zero-conversion", "float-conversion"},
    {"conversion non-gcc implicit-int-conversion",
     "bitfield-enum-conversion shorten-64-to-32 sign-conversion string-conversion"},
    {"effc++ non-virtual-dtor", "effc++ non-virtual-dtor"},
    {"format=2", "format-nonliteral"},
    {"documentation-pedantic", "documentation-unknown-command"},
    {"pedantic gnu", "gnu-anonymous-struct gnu-statement-expression keyword-macro "
                     "language-extension-token nested-anon-types zero-length-array"},
    {IN_ALL IN_EXTRA "gnu", "pedantic"},
    {"reserved-identifier reserved-id-macro reserved-macro-identifier",
     "reserved-id-macro reserved-macro-identifier"},
    {"shadow-all", "shadow-field shadow-field-in-constructor shadow-uncaptured-local"},
    {"unreachable-code-aggressive", "unreachable-code-break unreachable-code-return"},
};

// The group that a flag turns on, or NULL.
static const char *group_turned_on(const char *flag)
{
    if (string_starts_with(flag, "-pedantic")) {
        return "pedantic";
    }
    if (string_starts_with(flag, "-Werror=")) {
        return flag + strlen("-Werror=");
    }
    if (!string_starts_with(flag, "-W") || string_starts_with(flag, "-Wno-")) {
        return NULL;
    }
    return flag + strlen("-W");
}

bool warnings_are_shown(const StringList *warning_flags)
{
    return !vec_any(flag, warning_flags, string_equal(*flag, "-w"));
}

bool warnings_are_errors(const StringList *warning_flags)
{
    bool has_all = false;
    bool has_some = false;
    vec_each (flag, warning_flags) {
        if (string_is_one_of(*flag, "-Werror -Wno-error")) {
            has_all = string_equal(*flag, "-Werror");
        }
        has_some |=
            string_starts_with(*flag, "-Werror=") || string_equal(*flag, "-pedantic-errors");
    }
    return (has_all || has_some) && warnings_are_shown(warning_flags);
}

// `groups` are those that hold the warning, or NULL if it is on by default.
static bool is_on_under(const StringList *warning_flags, const char *name, const char *groups)
{
    bool is_on = groups == NULL;
    vec_each (flag, warning_flags) {
        Text rest = text_of(*flag);
        const char *group = group_turned_on(*flag);
        if (group) {
            is_on = is_on || !groups || string_equal(group, "everything") ||
                    string_starts_with(group, name) || string_starts_with(name, group) ||
                    string_is_one_of(group, groups);
        } else if (text_take_prefix(&rest, "-Wno-") && text_is(rest, name)) {
            is_on = false;
        }
    }

    // -w leaves the warnings that are errors by default, and those are not in the table.
    return is_on && (!groups || warnings_are_shown(warning_flags));
}

bool warning_is_on(const StringList *warning_flags, const char *name)
{
    const struct WarningGroups *row =
        vec_find(each, ITEMS_OF(OFF_BY_DEFAULT), string_is_one_of(name, each->warnings));
    return is_on_under(warning_flags, name, row ? row->groups : NULL);
}

bool warning_is_asked_for(const StringList *warning_flags, const char *name)
{
    return is_on_under(warning_flags, name, "");
}
