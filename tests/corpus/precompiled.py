"""The launcher's peer: CMake's precompiled headers, with the library headers that a project uses.

Targets whose flags agree reuse one precompiled header, which is the best that CMake offers.
"""

import os
import re
import shlex
from collections import defaultdict
from pathlib import Path

import builds
from commands import attempt
from plain_units import Entry
from workspace import Workspace

FEWEST_SOURCES = 3  # that repay a precompiled header
LIBRARY_INCLUDE = re.compile(r"^\s*#\s*include\s*<(\w+)>", re.M)
UNSHARED_FLAG = re.compile(r"-I|-W(?!no-deprecated$)|-isystem|-D(?!_|NDEBUG)|-[co]$|[^-]")

OWNER = """
  add_library({name} OBJECT {empty})
  set_target_properties({name} PROPERTIES COMPILE_OPTIONS "{flags}" CXX_EXTENSIONS {is_gnu})
  target_precompile_headers({name} PRIVATE {headers})
"""
SKIP = """
  set_source_files_properties(${{CMAKE_SOURCE_DIR}}/{file} TARGET_DIRECTORY {target}
                              PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
"""
SCRIPT = """
function(precompile)
{body}
endfunction()
if(CMAKE_CURRENT_SOURCE_DIR STREQUAL CMAKE_SOURCE_DIR)
  cmake_language(DEFER CALL precompile)
endif()
"""


def files_read(entry: Entry) -> set[Path]:
    words = shlex.split(entry["command"])
    rule = attempt(*words, "-M", "-MF", "-", "-o", os.devnull, cwd=Path(entry["directory"])).stdout
    return {Path(entry["directory"], word) for word in rule.split()[1:] if word != "\\"}


def library_headers(root: Path) -> list[str]:
    """Those that the project's files name, and that its sources read."""
    read = set().union(*map(files_read, builds.entries_of(root)))
    texts = (path.read_text(errors="replace") for path in read if root in path.resolve().parents)
    named = {name for text in texts for name in LIBRARY_INCLUDE.findall(text)}
    return sorted(named & {path.name for path in read} - {"cassert"})


def target_of(entry: Entry) -> str:
    return re.findall(r"CMakeFiles/(.+?)\.dir/", builds.object_of(entry))[0]


def targets_by_flags(entries: list[Entry]) -> list[tuple[str, set[str]]]:
    groups = defaultdict(list)
    for entry in entries:
        words = shlex.split(entry["command"])[1:]
        flags = ";".join(word for word in words if not UNSHARED_FLAG.match(word))
        groups[flags].append(target_of(entry))
    return [(flags, set(each)) for flags, each in groups.items() if len(each) >= FEWEST_SOURCES]


def write_script(workspace: Workspace, script: Path) -> None:
    includes = workspace.includes_tree()
    headers = " ".join(f"<{name}>" for name in library_headers(includes))
    empty = workspace.folder / "empty.cpp"
    entries = builds.entries_of(includes)
    in_c = [entry for entry in entries if entry["file"].endswith(".c")]
    body = "".join(
        SKIP.format(file=Path(entry["file"]).relative_to(includes), target=target_of(entry))
        for entry in in_c
    )
    groups = targets_by_flags([entry for entry in entries if entry not in in_c]) if headers else []
    for index, (flags, targets) in enumerate(groups):
        owner = {"name": f"pch{index}", "flags": flags, "is_gnu": "-std=gnu" in flags}
        body += OWNER.format(**owner, empty=empty, headers=headers)
        for target in sorted(targets):
            body += f"  target_precompile_headers({target} REUSE_FROM pch{index})\n"
    empty.write_text("")
    script.write_text(SCRIPT.format(body=body))


def configure(workspace: Workspace) -> Path:
    """A copy with includes and precompiled headers."""
    script = workspace.folder / "precompile.cmake"
    if not script.exists():
        write_script(workspace, script)
    return workspace.configured("precompiled", f"-DCMAKE_PROJECT_INCLUDE={script}")
