"""Compiles a migrated project with plain Clang header units, each built alone.

Nothing here asks humigrate anything, so the result is the compiler's own verdict.
"""

import json
import os
import re
import shlex
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional, Sequence, Union

from compile_cache import CompileCache, Step

Entry = dict[str, Any]
Flags = tuple[str, ...]

MOST_FAILURES = 5
DIRECTIVE = re.compile(r'(?:^|\*/)[ \t]*(import|#[ \t]*include)[ \t]*(["<])([^">\n]+)[">]', re.M)
MISSING_UNIT = re.compile(r'header file ["<]([^">]+)[">] .*not known to be a header unit')
IMPORTS_STD = re.compile(r"^import std;", re.M)
PREPROCESS = ("-E", "-P", "-w", "-ferror-limit=0", "-fno-color-diagnostics", "-xc++")

# These say only that header units are experimental, or that a header is the main file.
QUIET = (
    "-Wno-experimental-header-units",
    "-Wno-pragma-once-outside-header",
    "-Wno-pragma-system-header-outside-header",
)

# A unit outlives a checkout that touches its files and leaves them the same.
UNIT = ("-Xclang", "-fno-pch-timestamp", "-xc++-header")

WARNING_FLAG = re.compile(r"-W(?!p,).*|-w|-pedantic.*|-fdiagnostics-color.*")
LANGUAGE_FLAG = re.compile(r"-std=.*|-stdlib=.*|-pthread|-[fmgO][^/]*")


@dataclass(frozen=True)
class Header:
    name: Union[Path, str]  # a path, or the name of a header in the compiler's own folders
    is_system: bool


Import = tuple[str, Header]  # with the name as it is written


@dataclass(frozen=True)
class Options:
    """A command's flags, by what they can do to a library header."""

    folders: tuple[Header, ...]  # in the order of search
    macros: Flags
    others: Flags


def flags_of(entry: Entry) -> list[str]:
    """The compiler and its flags, without the source and the output."""
    words = iter(entry.get("arguments") or shlex.split(entry["command"]))
    flags = []
    for word in words:
        if word == "-o":
            next(words)
        elif word not in ("-c", entry["file"]):
            flags.append(word)
    return flags


def options_of(flags: Flags, directory: Path) -> Options:
    user, system, macros, others = [], [], [], []
    words = iter(flags[1:])
    for word in words:
        if word.startswith("-I"):
            user.append((directory / (word[2:] or next(words))).resolve())
        elif word == "-isystem":
            system.append((directory / next(words)).resolve())
        elif word.startswith(("-D", "-U")):
            macros.append(word if word[2:] else word + next(words))
        elif not WARNING_FLAG.fullmatch(word):
            others.append(word)
    folders = [Header(folder, False) for folder in user if folder not in system]
    folders += [Header(folder, True) for folder in system]
    return Options(tuple(folders), tuple(macros), tuple(others))


def find(name: str, folders: Sequence[Header]) -> Optional[Header]:
    for folder in folders:
        path = Path(folder.name, name)
        if path.is_file():
            return Header(path.resolve(), folder.is_system)
    return None


def std_source(compiler: str) -> Path:
    """Where libc++ has it, beside the compiler's own folder."""
    return Path(shutil.which(compiler)).resolve().parents[1] / "share/libc++/v1/std.cppm"


def imports_std(path: Union[Path, str]) -> bool:
    return bool(IMPORTS_STD.search(Path(path).read_text(encoding="utf-8-sig", errors="replace")))


class Builder:
    """Files must not change during its life. Results are remembered in the folder `output`."""

    def __init__(self, output: Path, extra_flags: Flags = QUIET) -> None:
        output.mkdir(parents=True, exist_ok=True)
        self.cache = CompileCache(output)
        self.extra_flags = extra_flags
        self.texts: dict[str, tuple[list[tuple[str, str, str]], set[str]]] = {}
        self.units: dict[tuple[Header, Flags, Path], list[Step]] = {}

    def read(self, path: str) -> tuple[list[tuple[str, str, str]], set[str]]:
        """The includes and imports of a file, in every branch, and its words."""
        if path not in self.texts:
            text = Path(path).read_text(encoding="utf-8-sig", errors="replace")
            self.texts[path] = DIRECTIVE.findall(text), set(re.findall(r"\w+", text))
        return self.texts[path]

    def imports_of(self, file: Header, options: Options, seen: set[Header]) -> Iterator[Import]:
        """What a file imports in any branch, itself or in what it includes."""
        beside = Header(Path(file.name).parent, file.is_system)
        for kind, quote, name in self.read(str(file.name))[0]:
            found = find(name, (beside, *options.folders) if quote == '"' else options.folders)
            if kind == "import":
                yield name, found or Header(name, True)
            elif found and found not in seen:
                seen.add(found)
                yield from self.imports_of(found, options, seen)

    def shared_unit(self, name: str, compiler: str, options: Options) -> Optional[Step]:
        """A library header, built with only the macros that its files mention.

        Most targets then share it. None if their other flags or their folders could change it.
        """
        if not all(LANGUAGE_FLAG.fullmatch(flag) for flag in options.others):
            return None
        macros: list[str] = []
        mentioned: set[str] = set()
        while True:
            flags = [*dict.fromkeys(options.others), *macros, "-w", "-fmodule-header=system"]
            step = self.cache.run([compiler, *flags, *UNIT, name], self.cache.folder)
            texts = [self.read(path) for path in step.inputs]
            included = {header for directives, _ in texts for _, _, header in directives}
            if step.failed or any(find(header, options.folders) for header in included):
                return None

            known = len(mentioned)
            names = {macro: re.split(r"\W", macro[2:])[0] for macro in options.macros}
            mentioned |= {n for n in names.values() if any(n in words for _, words in texts)}
            if len(mentioned) == known:
                return step
            macros = [macro for macro in options.macros if names[macro] in mentioned]

    def std_module(self, flags: Flags, directory: Path) -> Step:
        """Only macros with reserved names can configure the library."""
        options = options_of(flags, directory)
        macros = [macro for macro in options.macros if macro[2] == "_"]
        command = [flags[0], *dict.fromkeys(options.others), *macros, "-w", "--precompile"]
        return self.cache.run([*command, str(std_source(flags[0]))], self.cache.folder)

    def build_unit(self, header: Header, flags: Flags, directory: Path) -> list[Step]:
        # As the main file, a system header would lose the silence that it has when included.
        silence = ["-w"] if header.is_system else []
        if isinstance(header.name, Path):
            return self.after_imports(
                header, flags, directory, [*silence, "-fmodule-header", *UNIT]
            )
        shared = self.shared_unit(header.name, flags[0], options_of(flags, directory))
        command = [*flags, *silence, "-fmodule-header=system", *UNIT, header.name]
        return [shared or self.cache.run(command, directory)]

    def unit(self, header: Header, flags: Flags, directory: Path) -> list[Step]:
        key = (header, flags, directory)
        if key not in self.units:
            self.units[key] = self.build_unit(*key)
        return self.units[key]

    def imported_by(self, file: Header, flags: Flags, directory: Path) -> list[Import]:
        return list(self.imports_of(file, options_of(flags, directory), {file}))

    def with_units(
        self, headers: Sequence[Header], flags: Flags, directory: Path, action: Sequence[str]
    ) -> list[Step]:
        """The steps that build the units, and last the action, unless one of them failed."""
        # Each file once, so that no two units of one header are loaded together.
        units = [self.unit(h, flags, directory) for h in {h.name: h for h in headers}.values()]
        steps = list({step.output: step for unit in units for step in unit}.values())
        if any(step.failed for step in steps):
            return steps
        loads = [f"-fmodule-file={unit[-1].output}" for unit in units]
        return [*steps, self.cache.run([*flags, *self.extra_flags, *loads, *action], directory)]

    def after_imports(
        self, file: Header, flags: Flags, directory: Path, action: Sequence[str]
    ) -> list[Step]:
        """Loads the units that Clang asks for, in the order of their imports.

        A unit that is loaded and never imported hides what it holds, so inactive branches must
        bring none.
        """
        imports = self.imported_by(file, flags, directory)
        if imports_std(file.name):
            action = [f"-fmodule-file=std={self.std_module(flags, directory).output}", *action]
        asked: set[str] = set()
        if imports:
            probe = self.cache.run([*flags, *PREPROCESS, str(file.name)], directory)
            asked = set(MISSING_UNIT.findall(probe.messages))
        while True:
            headers = [header for name, header in imports if name in asked]
            steps = self.with_units(headers, flags, directory, [*action, str(file.name)])
            missing = set(MISSING_UNIT.findall(steps[-1].messages))
            if missing <= asked:
                return steps
            asked |= missing

    def has_imports(self, entry: Entry) -> bool:
        directory = Path(entry["directory"])
        source = Header(directory / entry["file"], False)
        return bool(self.imported_by(source, tuple(flags_of(entry)), directory))

    def compile(self, entry: Entry, action: str = "-c") -> list[Step]:
        directory = Path(entry["directory"])
        source = Header(directory / entry["file"], False)
        return self.after_imports(source, tuple(flags_of(entry)), directory, [action])

    def compile_each(self, entries: Sequence[Entry], action: str = "-c") -> list[list[Step]]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda entry: self.compile(entry, action), entries))


def compile_all(database: Path, output: Path) -> list[str]:
    """Returns the first commands that failed, with their errors. Warnings are off."""
    entries = json.loads(Path(database).read_text())
    results = Builder(Path(output), extra_flags=("-w",)).compile_each(entries)
    failures = dict.fromkeys(step for steps in results for step in steps if step.failed)
    return [f"{shlex.join(s.command)}\n{s.messages[:3000]}" for s in failures][:MOST_FAILURES]
