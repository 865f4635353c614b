# cmake -DVERSION=X.Y.Z -DSOURCE=DIR -P version.cmake: writes the line that `humigrate --version`
# prints into version.c. The file keeps its time if it has that line already.

# With --git-dir, git does not look for a repository around a tarball's folder.
unset(ENV{GIT_COMMON_DIR})
execute_process(COMMAND git "--git-dir=${SOURCE}/.git" rev-parse --verify --short=7 HEAD
                RESULT_VARIABLE status OUTPUT_VARIABLE commit
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)

set(line "humigrate ${VERSION}")
if(status EQUAL 0)
  string(APPEND line " (${commit})")
endif()
file(CONFIGURE OUTPUT version.c CONTENT "const char VERSION_LINE[] = \"${line}\";\n")
