"""The launcher's peer: CMake's precompiled headers, with the library's and third parties' headers
that a project uses.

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

# As the launcher gives them to Clang.
HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304"}

FEWEST_SOURCES = 3  # that repay a precompiled header
INCLUDE = re.compile(r"^\s*#\s*include\s*<(.+?)>", re.M)
UNSHARED_FLAG = re.compile(r"-I|-W(?!no-deprecated$)|-isystem|-D(?!_|NDEBUG)|-[co]$|[^-]")
OWN_FLAG = re.compile(r"-I|-[co]$|[^-]")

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


def shared_headers(root: Path, third_party: str) -> list[str]:
    """Those that the project's files name, and that its sources read; the library's first."""
    read = set().union(*map(files_read, builds.entries_of(root)))
    own = (path for path in read if root in path.resolve().parents)
    texts = (path.read_text(errors="replace") for path in own)
    named = {name for text in texts for name in INCLUDE.findall(text)} - {"cassert"}
    named = {name for name in named if any(str(path).endswith(f"/{name}") for path in read)}
    library = sorted(name for name in named if re.fullmatch("[a-z_]+", name))
    return library + sorted(name for name in named if re.fullmatch(third_party, name))


def target_of(entry: Entry) -> str:
    return re.findall(r"CMakeFiles/(.+?)\.dir/", builds.object_of(entry))[0]


def shared_flags(entry: Entry, has_third_party: bool) -> str:
    """Third parties' headers need their folders and macros, which the library's do not."""
    command = entry["command"].replace("-isystem ", "-isystem")
    unshared = OWN_FLAG if has_third_party else UNSHARED_FLAG
    return ";".join(word for word in shlex.split(command)[1:] if not unshared.match(word))


def targets_by_flags(entries: list[Entry], has_third_party: bool) -> list[tuple[str, set[str]]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[shared_flags(entry, has_third_party)].append(target_of(entry))
    return [(flags, set(each)) for flags, each in groups.items() if len(each) >= FEWEST_SOURCES]


def write_script(workspace: Workspace, script: Path) -> None:
    includes = workspace.includes_tree()
    headers = " ".join(
        f"<{name}>" for name in shared_headers(includes, workspace.project.third_party)
    )
    empty = workspace.folder / "empty.cpp"
    entries = builds.entries_of(includes)
    in_c = [entry for entry in entries if entry["file"].endswith(".c")]
    body = "".join(
        SKIP.format(file=Path(entry["file"]).relative_to(includes), target=target_of(entry))
        for entry in in_c
    )
    in_cxx = [entry for entry in entries if entry not in in_c]
    groups = targets_by_flags(in_cxx, bool(workspace.project.third_party)) if headers else []
    for index, (flags, targets) in enumerate(groups):
        owner = {"name": f"pch{index}", "flags": flags, "is_gnu": "-std=gnu" in flags}
        body += OWNER.format(**owner, empty=empty, headers=headers)
        for target in sorted(targets):
            body += f"  target_precompile_headers({target} REUSE_FROM pch{index})\n"
    empty.write_text("")
    script.write_text(SCRIPT.format(body=body))


def cmake_option(workspace: Workspace) -> str:
    script = workspace.folder / "precompile.cmake"
    if not script.exists():
        write_script(workspace, script)
    return f"-DCMAKE_PROJECT_INCLUDE={script}"


def configure(workspace: Workspace) -> Path:
    """A copy with includes and precompiled headers."""
    return workspace.configured("precompiled", cmake_option(workspace))
