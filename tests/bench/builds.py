"""Build times of GoogleTest with includes, precompiled headers and header units, in one run.

Figures are CPU seconds of compiling every object file with Clang 22 and no optimisation.
"""

import json
import resource
import shlex
import statistics
import time

from common import CLANG, GOOGLETEST_OPTIONS, HUMIGRATE, scratch_tree

# Targets with the same flags share one precompiled header, which is the best that CMake offers.
PRECOMPILE = """
function(precompile folder)
  get_property(targets DIRECTORY ${folder} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    set(flags "")
    foreach(property TYPE COMPILE_FLAGS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES LINK_LIBRARIES)
      get_target_property(value ${target} ${property})
      string(REGEX REPLACE "_main" "" value "${value}")
      string(APPEND flags "${value}")
    endforeach()
    string(MD5 group "${flags}")
    if(DEFINED owner_${group})
      target_precompile_headers(${target} REUSE_FROM ${owner_${group}})
    elseif(NOT flags MATCHES "^(UTILITY|INTERFACE)")
      target_precompile_headers(${target} PRIVATE %s)
      set(owner_${group} ${target})
    endif()
  endforeach()
  get_property(folders DIRECTORY ${folder} PROPERTY SUBDIRECTORIES)
  foreach(inner IN LISTS folders)
    precompile(${inner})
  endforeach()
endfunction()
if(CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  cmake_language(DEFER CALL precompile ${CMAKE_SOURCE_DIR})
endif()
"""


def cpu_of(action):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    action()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compile_objects(tree, folder):
    """From no object files; precompiled headers and units stay as they are."""
    for old in (tree.root / folder).rglob("*.o"):
        old.unlink()
    targets = tree.run("ninja", "-C", folder, "-t", "targets", "all").out.splitlines()
    objects = [line.split(":")[0] for line in targets if ".o: CXX" in line]
    return cpu_of(lambda: tree.run("ninja", "-C", folder, *objects))


def launcher_share(tree):
    """The launcher's own time over the whole, for the median compilation with units cached."""
    idle = tree.home / "idle-clang++"
    idle.write_text(f'#!/bin/sh\n[ -e {tree.home}/idle ] || exec {CLANG} "$@"\n')
    idle.chmod(0o755)
    entries = json.loads((tree.root / "build-units/compile_commands.json").read_text())
    sample = entries[:: max(1, len(entries) // 12)]

    def median_time():
        times = []
        for entry in sample:
            start = time.perf_counter()
            tree.humigrate("cc", idle, *shlex.split(entry["command"])[1:], cwd=entry["directory"])
            times.append(time.perf_counter() - start)
        return statistics.median(times)

    median_time()
    whole = median_time()
    (tree.home / "idle").touch()
    return median_time(), whole


def measure(tree, options, precompiled):
    options = [*options, "-DCMAKE_BUILD_TYPE=None"]
    tree.configure(*options)
    plain = compile_objects(tree, "build")
    print(f"{'includes':<22}{plain:7.1f} s")

    def show(name, folder):
        clean, again = compile_objects(tree, folder), compile_objects(tree, folder)
        print(
            f"{name:<22}{clean:7.1f} s clean ({clean / plain:.2f}){again:7.1f} s again ({again / plain:.2f})",
            flush=True,
        )

    (tree.home / "precompile.cmake").write_text(PRECOMPILE % precompiled)
    tree.configure(
        *options, f"-DCMAKE_PROJECT_INCLUDE={tree.home}/precompile.cmake", folder="build-pch"
    )
    show("precompiled headers", "build-pch")

    tree.humigrate("-p", "build")
    tree.configure(*options, f"-DCMAKE_CXX_COMPILER_LAUNCHER={HUMIGRATE};cc", folder="build-units")
    show("header units", "build-units")


def main():
    with scratch_tree() as tree:
        tree.copy_in("/usr/src/googletest")
        measure(tree, GOOGLETEST_OPTIONS, "<gtest/gtest.h>")
        own, whole = launcher_share(tree)
        print(
            f"the launcher's own time: {own * 1000:.0f} of {whole * 1000:.0f} ms ({own / whole:.1%})"
        )


if __name__ == "__main__":
    main()
