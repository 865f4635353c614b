#include "rewrite/project/third_party.h"

#include "rewrite/base/file.h"
#include "rewrite/lex/lexer.h"
#include "rewrite/project/file_kind.h"

static const char CXX_WORDS[] = "namespace class template";
static const char PRIVATE_FOLDERS[] = "bits detail details impl internal private";

// The folders that pixi, conda, vcpkg, Conan, Spack and Python install into have one of these
// names, or one of these entries.
static const char PACKAGE_FOLDERS[] =
    ".pixi vcpkg_installed .conan .conan2 full_deploy direct_deploy .spack-env";
static const char PACKAGE_MARKS[] = "conda-meta vcpkg/status conanmanifest.txt pyvenv.cfg";

typedef struct {
    Lexer lexer;
    unsigned depth;     // the number of open conditionals
    unsigned cxx_depth; // the depth of the outermost conditional that tests __cplusplus, or 0
    bool has_text;
    bool has_quoted_include;
} LanguageScan;

static void read_directive(LanguageScan *scan)
{
    Token name = lexer_next(&scan->lexer);
    Text word = token_text(&name);
    scan->depth += text_starts_with(word, "if");
    if (text_is(word, "endif") && scan->depth > 0) {
        scan->cxx_depth = scan->cxx_depth == scan->depth ? 0 : scan->cxx_depth;
        scan->depth--;
    }
    for (Token token = name; token.kind != TOKEN_NEWLINE && token.kind != TOKEN_END;
         token = lexer_next(&scan->lexer)) {
        scan->has_quoted_include |= token.kind == TOKEN_STRING && text_is(word, "include");
        if (scan->cxx_depth == 0 && token_spells(&token, "__cplusplus")) {
            scan->cxx_depth = scan->depth;
        }
    }
}

static bool has_cxx(LanguageScan *scan)
{
    for (Token token = lexer_next(&scan->lexer); token.kind != TOKEN_END;
         token = lexer_next(&scan->lexer)) {
        if (token.kind == TOKEN_NEWLINE || !token.starts_line) {
            continue;
        }
        if (token_is(&token, '#')) {
            read_directive(scan);
        } else if (scan->cxx_depth == 0 && words_contain(CXX_WORDS, token_text(&token))) {
            return true;
        } else {
            scan->has_text = true;
        }
    }
    return false;
}

// GCC's library and Clang's both lie below a folder called c++. A stand-in's path is not absolute.
HeaderLanguage header_language(Arena *scratch, const char *path, Text text)
{
    if (path[0] != '/' || strstr(path, "/c++/") || file_kind_is_source(file_kind_of(path))) {
        return HEADER_SYSTEM;
    }

    const char *extension = path_extension(path);
    bool is_named_as_cxx =
        extension[0] == '\0' || string_is_one_of(extension, "hpp hh hxx h++ ipp tpp tcc");
    bool may_be_cxx = is_named_as_cxx || text_contains(text, "namespace") ||
                      text_contains(text, "class ") || text_contains(text, "template") ||
                      text_contains(text, "include \"");
    LanguageScan scan = {lexer_start(text, NULL, scratch)};
    if (!may_be_cxx || strlen(text.data) != text.length) {
        return HEADER_SYSTEM;
    }
    if (has_cxx(&scan) || (is_named_as_cxx && scan.has_text)) {
        return HEADER_CXX;
    }
    return is_named_as_cxx || (scan.has_quoted_include && !scan.has_text) ? HEADER_UMBRELLA
                                                                          : HEADER_SYSTEM;
}

bool folder_holds_packages(Arena *scratch, const char *path)
{
    return string_is_one_of(path_name(path), PACKAGE_FOLDERS) ||
           folder_holds_any(scratch, path, PACKAGE_MARKS);
}

bool lies_in_package_folder(Arena *scratch, const char *root, const char *path)
{
    return path_within(root, path) && !string_equal(root, path) &&
           (folder_holds_packages(scratch, path) ||
            lies_in_package_folder(scratch, root, path_folder(scratch, path)));
}

bool header_is_private(const char *name)
{
    Text folders = {name, (size_t)(path_name(name) - name)};
    text_each (folder, folders, '/') {
        if (words_contain(PRIVATE_FOLDERS, folder)) {
            return true;
        }
    }
    return text_ends_with(text_of(name), "_p.h") || file_kind_of(name) == FILE_FRAGMENT;
}
