"""Builds a small project with a real compiler: each header unit alone, and named modules in order.

Nothing here asks humigrate anything.
"""

import hashlib
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from plain_units import QUIET
from support import GCC, SHARED

HEADER = re.compile(
    r'(?:^|\*/)[ \t]*(?:export[ \t]+)?(import|#[ \t]*include)[ \t]*(?:/\*.*?\*/[ \t]*)?(["<])([^">\n]+)[">]',
    re.M,
)
MODULE = re.compile(r"^[ \t]*(export[ \t]+)?(module|import)[ \t]+([\w. ]*)(:[\w. ]+)?", re.M)


class Refused(Exception):
    """The compiler or the linker failed."""


@dataclass(frozen=True)
class Behaviour:
    status: int
    output: str
    warnings: frozenset


class Build:
    """One build of the files as they are on disk."""

    def __init__(self, tree, compiler, flags, launcher=()):
        self.tree, self.compiler, self.launcher = tree, compiler, launcher
        self.command = [compiler, "-std=c++20", *flags, *(QUIET if compiler != GCC else ())]
        self.folders = [flag[2:] for flag in flags if flag.startswith("-I")]
        self.folders += [value for flag, value in zip(flags, flags[1:]) if flag == "-isystem"]
        self.units, self.modules, self.warnings = {}, {}, set()
        self.output = tree.home / "objects"
        for folder in (self.output, tree.root / "gcm.cache"):
            shutil.rmtree(folder, ignore_errors=True)
        self.output.mkdir()

    def run(self, *arguments):
        result = self.tree.run(*self.launcher, *self.command, *arguments, status=None)
        if result.returncode != 0:
            raise Refused(f"{arguments}\n{result.err[:3000]}")
        self.warnings |= set(re.findall(r"warning: (.*)", result.err))
        return result.out

    def text(self, name):
        return (self.tree.root / name).read_text("utf-8-sig", errors="replace")

    def find(self, includer, quote, name):
        folders = [os.path.dirname(includer)] * (quote == '"') + self.folders
        paths = (os.path.normpath(os.path.join(folder, name)) for folder in folders)
        return next((path for path in paths if (self.tree.root / path).is_file()), None)

    def imports(self, name, seen=frozenset()):
        """The headers that a file imports: a path in the tree, or a name in angle brackets."""
        for kind, quote, header in HEADER.findall(self.text(name)):
            path = self.find(name, quote, header)
            if kind == "import" and (path or quote == "<"):
                yield path or f"<{header}>"
            elif path and path not in seen:
                yield from self.imports(path, seen | {path})

    def closure(self, header):
        inner = [] if header.startswith("<") else self.imports(header)
        return {each for unit in inner for each in (unit, *self.closure(unit))}

    def gcc_mapper(self, header):
        """Without one, GCC would import every included header whose unit it has built."""
        mapping = "".join(f"./{h} ,/{h}.gcm\n" for h in [header, *self.closure(header)])
        self.tree.write({"units.map": f"$root gcm.cache\n{mapping}"})
        (self.tree.root / "gcm.cache/,").mkdir(parents=True, exist_ok=True)
        return "-fmodule-mapper=units.map"

    def library_unit(self, header):
        """Clang's are shared between builds, unless a folder could hold what they include."""
        if self.compiler == GCC or any((self.tree.root / f).exists() for f in self.folders):
            return None
        name = hashlib.sha256(repr((self.command, header)).encode()).hexdigest()
        unit = Path(SHARED.name, f"{name}.pcm")
        if not unit.exists():
            partial = self.output / "library.pcm"
            self.run("-w", "-fmodule-header", "-xc++-system-header", header[1:-1], "-o", partial)
            shutil.move(partial, unit)
        return unit

    def unit(self, header):
        if header.startswith("<") and (shared := self.library_unit(header)):
            return shared
        if header not in self.units:
            is_library = header.startswith("<")
            options = ["-w", *self.mode()] if is_library else self.options(header)
            unit = self.units[header] = self.output / f"{len(self.units)}.unit.pcm"
            if self.compiler != GCC:
                options += ["-fmodule-header", "-o", unit]
            elif not is_library:
                options += [self.gcc_mapper(header)]
            language = "-xc++-system-header" if is_library else "-xc++-header"
            self.run(*options, language, header.strip("<>"))
        return self.units[header]

    def module_lines(self, name):
        """The module that a file provides, if any, and those that it needs."""
        own, provided, needed = "", None, []
        for exported, word, module, partition in MODULE.findall(self.text(name)):
            module, partition = module.replace(" ", ""), partition.replace(" ", "")
            own = module if word == "module" and module else own
            if word == "module" and module and (exported or partition):
                provided = module + partition
            elif module or (partition and word == "import"):
                needed.append((module or own) + partition)
        return provided, needed

    def module_options(self, name):
        """Precompiles the modules that a file needs, directly or not."""
        providers = {
            self.module_lines(path.name)[0]: path.name for path in self.tree.root.glob("*.cppm")
        }
        for module in self.module_lines(name)[1]:
            if module in providers and module not in self.modules:
                self.modules[module] = self.output / f"{module.replace(':', '-')}.pcm"
                options = self.options(providers[module])
                self.run(*options, "--precompile", providers[module], "-o", self.modules[module])
        return [f"-fprebuilt-module-path={self.output}"] * bool(self.modules)

    def mode(self):
        return [] if self.compiler != GCC else ["-fmodules-ts"]

    def options(self, name):
        if self.launcher:
            return []
        units = [self.unit(header) for header in dict.fromkeys(self.imports(name))]
        if self.compiler == GCC:
            return self.mode()
        return [*(f"-fmodule-file={unit}" for unit in units), *self.module_options(name)]

    def compile(self, sources):
        """Returns the object files."""
        options = [self.options(source) for source in sources]
        objects = [self.output / f"{index}.o" for index in range(len(sources))]
        for source, more, output in zip(sources, options, objects):
            self.run(*more, "-c", source, "-o", output)
        return objects

    def behaviour(self, sources):
        """What the program does, and what its build warned of. GCC's driver starts faster."""
        program = self.output / "program"
        objects = self.compile(sources)
        if "-stdlib=libc++" in self.command:
            self.run(*objects, "-o", program)
        elif (link := self.tree.run(GCC, *objects, "-o", program, status=None)).returncode != 0:
            raise Refused(link.err[:3000])
        result = self.tree.run(program, status=None)
        return Behaviour(result.returncode, result.out, frozenset(self.warnings))
