#include "rewrite/project/file_kind.h"

#include "rewrite/base/path.h"
#include "rewrite/base/text.h"

enum { LONGEST_EXTENSION = 4 };

static const char *const EXTENSIONS[] = {
    [FILE_OTHER] = "",
    [FILE_C] = "c",
    [FILE_CXX] = "cpp cc cxx c++ cp",
    [FILE_MODULE] = "cppm ixx mpp cxxm ccm c++m",
    [FILE_HEADER] = "h hpp hh hxx h++ hp",
    [FILE_FRAGMENT] = "inc inl ipp tpp tcc def",
};

const char *file_kind_extensions(FileKind kind)
{
    return EXTENSIONS[kind];
}

FileKind file_kind_of(const char *path)
{
    // Letter case matters in one extension only: compilers take .C for C++.
    Text extension = text_of(path_extension(path));
    if (text_is(extension, "C")) {
        return FILE_CXX;
    }
    if (extension.length > LONGEST_EXTENSION) {
        return FILE_OTHER;
    }

    char lower[LONGEST_EXTENSION];
    for (size_t index = 0; index < extension.length; index++) {
        lower[index] = (char)tolower((unsigned char)extension.data[index]);
    }
    for (size_t kind = 0; kind < COUNT_OF(EXTENSIONS); kind++) {
        if (words_contain(EXTENSIONS[kind], (Text){lower, extension.length})) {
            return (FileKind)kind;
        }
    }
    return FILE_OTHER;
}

bool file_is_native(const char *path)
{
    return file_kind_of(path) != FILE_OTHER;
}

bool file_is_foreign_source(const char *path)
{
    return string_is_one_of(path_extension(path),
                            "m mm M cu hip cl clcpp metal ispc S sx F F90 F95 F03 F08 fpp rc");
}
