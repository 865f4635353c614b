// include-reader: build systems and scripts that look for #include lines themselves.
#include "rewrite/base/file.h"
#include "rewrite/project/discover.h"
#include "rules/run/run.h"

typedef struct {
    const char *program; // a build system, which is reported once; NULL for any script
    const char *sign;    // a pattern for a file's name, a newline and its text
    const char *cure;    // a word that shows the remedy to be in use, or NULL
    const char *remedy;
} IncludeReader;

// Passes over a file that has neither an extension nor an interpreter, and over comments.
#define IN_CODE "(?m)\\A[^.\\n]*(?<!akefile)\\n(?!#!)(*COMMIT)(*F)|^[ \\t]*#.*(*SKIP)(*F)|"

// A script that only writes includes has the word neither in a pattern nor in a search.
static const char SCRIPT_SIGN[] =
    IN_CODE "\\A.*(?i:amalgam|single.?(?:header|include|file))"
            "|#\\)?(?:\\\\+s|%s|\\[[^]\\n]+]]?| )[*+?]\\)?[(?:]*include" // #\s*include
            "|#include(?:\\\\+[sb]|[ \"<\\\\]*(?:[*+([]|\\.[*+]))"       // #include "(.*)"
            "|(?:\\^|\\\\s\\*|[ ('\"]s?/)#include"                       // ^#include, /#include/
            "|#include[ \"<]*['\"] +(?:not +)?in "                       // '#include' in line
            "|(?i:starts_?with|find|index|match|search|grep|regex|==)[-\\w ?(]{0,9}['\"]#include"
            "(?! [\"<]\\.{3})"; // but not the heading of a compiler's search path

static const IncludeReader READERS[] = {
    {"SCons", "\\A[Ss][Cc]onstruct(?:\\.py)?\\n", "humigrate_scons",
     "Load share/humigrate/humigrate_scons.py as a tool."},
    {"Waf", "\\Awscript\\n", "gccdeps", "Load Waf's tool gccdeps."},
    {"qmake", "(?s)\\A\\N*\\.pro\\n.*?(?:SOURCES|SUBDIRS)", "gcc_MD_depends",
     "Add CONFIG += GNUmake gcc_MD_depends."},
    {"Jam", "\\AJam(?:root|file)(?:\\.\\w+)?\\n", NULL, "Convert with --guard MACRO."},
    {"makedepend", IN_CODE "\\AImakefile\\n|(?<![-\\w])(?:makedepend|fastdep)(?:$|\\s+[-$])", NULL,
     "Have the compiler write the dependencies, with -MD."},
    {NULL, SCRIPT_SIGN, "--to-include",
     "Run it on a copy after `humigrate --to-include`, or convert with --guard MACRO."},
};

static bool may_be_script(const char *name)
{
    return string_is_one_of(path_extension(name), "py sh bash pl rb lua tcl awk js ps1 cmake mk "
                                                  "am pro pri conf jam") ||
           !strchr(name, '.') || string_is_one_of(name, "CMakeLists.txt Makefile.in");
}

// A build system is reported at the shortest of its paths, and is cured in any of its files.
static FindingList find_reader(const IncludeReader *reader, const PatternList *sign,
                               const Tree *tree, const StringList *names)
{
    const char *message = string_format(
        tree->arena, "%s knows only #include lines, and would miss an imported header",
        reader->program ? reader->program : "this script");
    Finding finding = {
        RULE_INCLUDE_READER, SEVERITY_WARNING, {NULL, 1, 1}, message, reader->remedy};
    FindingList found = {0};
    vec_each (name, names) {
        SCOPED_ARENA scratch = {0};
        Text text = read_or_empty(&scratch, path_join(&scratch, tree->root, *name));
        bool is_cured = reader->cure && text_contains(text, reader->cure);
        bool reads =
            patterns_match(sign, string_format(&scratch, "%s\n%s", path_name(*name), text.data));

        if (is_cured && reader->program) {
            return (FindingList){0};
        }
        finding.place.path = *name;
        if (reads && !is_cured && (!reader->program || found.count == 0)) {
            vec_push(tree->arena, &found, finding);
        } else if (reads && reader->program && strlen(*name) < strlen(found.items->place.path)) {
            found.items[0] = finding;
        }
    }
    return found;
}

// Guards leave the includes in place.
int add_include_readers(Outcome *outcome, const RunSettings *settings, Error *error)
{
    const Policy *policy = settings->policy;
    const Tree *tree = settings->tree;
    if (outcome->totals.converted == 0 || policy->guard ||
        policy_is_off(policy, RULE_INCLUDE_READER)) {
        return 0;
    }

    StringList names = {0};
    Discovery scripts = {tree->root, "", tree->repository, may_be_script};
    int result = discover_files(&names, tree->arena, scripts, error);
    vec_keep(name, &names, !patterns_match(&policy->exclude, *name));
    strings_sort_unique(&names);
    for (size_t index = 0; result == 0 && index < COUNT_OF(READERS); index++) {
        PatternList sign = {0};
        result = patterns_add(&sign, tree->arena, READERS[index].sign, error);
        FindingList found = find_reader(&READERS[index], &sign, tree, &names);
        outcome_add_findings(outcome, tree->arena, policy, &found);
        patterns_free(&sign);
    }
    return result;
}
