"""A project's folders: its sources, and a configured copy for each way of building.

    NAME/source/                 the package, set to C++20, as a git repository
    NAME/KEY/includes/           a copy that stays as it is; KEY is the version, compiler and flags
    NAME/KEY/migrated/           a copy that each run resets and migrates

Each copy is a git repository of its own, so that humigrate takes it for the whole project.
"""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import debian
from commands import Failure, locked, run
from compile_cache import digest
from projects import Project

QT_OUTPUT = re.compile(r"_autogen/(timestamp|.*/qrc_\w+\.cpp)$")


@dataclass(frozen=True)
class Toolchain:
    compiler: str
    version: str
    flags: str

    @property
    def is_clang(self) -> bool:
        return "clang" in self.version

    @property
    def c_compiler(self) -> str:
        """clang-22 beside clang++-22, gcc beside g++, and cc beside c++."""
        names = {"clang++": "clang", "g++": "gcc", "c++": "cc"}
        return re.sub(r"(clang|g|c)\+\+(?=[^/]*$)", lambda match: names[match[0]], self.compiler)


def download(project: Project, state: Path) -> tuple[Path, str]:
    """The sources and their version."""
    if project.is_binary:
        files, version = debian.unpack_binary(project.name, state)
    else:
        files = debian.unpack(project.name, state)
        version = debian.version_of(files)
    if not project.folders:
        return files, version

    sources = files.with_name("sources")
    sources.mkdir()
    for pattern in project.folders:
        [folder] = files.glob(pattern)
        folder.rename(sources / folder.name)
    return sources, version


def make_repository(project: Project, sources: Path, version: str) -> None:
    if project.build_file:
        (sources / "CMakeLists.txt").write_text(project.build_file)
    for folder in ("debian", ".pc", *project.unused):
        shutil.rmtree(sources / folder, ignore_errors=True)
    for edit in project.edits:
        text = (sources / edit.path).read_text()
        if edit.old not in text:
            raise Failure(f"{edit.path} of version {version} no longer has {edit.old}")
        (sources / edit.path).write_text(text.replace(edit.old, edit.new))

    run("git", "init", "-q", "--template=", cwd=sources)
    (sources / ".git/info").mkdir()
    (sources / ".git/info/exclude").write_text("/build/\n")
    run("git", "config", "user.name", "Corpus", cwd=sources)
    run("git", "config", "user.email", "corpus@example.invalid", cwd=sources)
    run("git", "add", "--all", "--force", cwd=sources)
    run("git", "commit", "-q", "-m", version, cwd=sources)


def fetch(project: Project, work: Path) -> Path:
    """The project's repository. The package is downloaded again only if its edits change."""
    source, record = work / project.name / "source", work / project.name / "edits"
    edits = "".join(f"{edit}\n" for edit in project.edits) + project.build_file
    with locked(work / "apt"):
        if edits != (record.read_text() if record.exists() else ""):
            shutil.rmtree(source.parent, ignore_errors=True)
        if not source.exists():
            unpacked, version = download(project, work / "apt")
            make_repository(project, unpacked, version)
            source.parent.mkdir(exist_ok=True)
            record.write_text(edits)
            unpacked.rename(source)
    return source


def generate_headers(root: Path) -> None:
    """humigrate and the plain units read them before any build would make them."""
    run("ninja", "build.ninja", cwd=root / "build")  # or CMake's messages would end up in a log
    outputs = run("ninja", "-t", "targets", "rule", "CUSTOM_COMMAND", cwd=root / "build")
    headers = [name for name in outputs.splitlines() if name.endswith((".h", ".hpp", ".inc"))]
    autogen = [name for name in outputs.splitlines() if QT_OUTPUT.search(name)]
    if autogen:
        run("ninja", *autogen, cwd=root / "build")
    for header in [] if autogen else headers:
        # Its own command alone: CMake would first build all that its target depends on.
        command = run("ninja", "-t", "commands", "-s", header, cwd=root / "build")
        (root / "build" / header).parent.mkdir(parents=True, exist_ok=True)
        run("sh", "-c", command, cwd=root / "build")


class Workspace:
    def __init__(self, project: Project, toolchain: Toolchain, work: Path) -> None:
        self.project = project
        self.toolchain = toolchain
        self.source = fetch(project, work)
        self.version = run("git", "log", "-1", "--format=%s", cwd=self.source).strip()
        self.flags = f"{project.flags} {toolchain.flags}".strip()
        key = (self.version, toolchain.compiler, toolchain.version, self.flags, project.options)
        self.folder = work / project.name / digest(key)[:8]
        self.humigrate = self.folder / "humigrate"

    def configured(self, name: str, *options: str) -> Path:
        root, mark = self.folder / name, self.folder / f"{name}.configured"
        with locked(mark):
            if not mark.exists():
                shutil.rmtree(root, ignore_errors=True)
                shutil.copytree(self.source, root, symlinks=True)
                run(
                    *("cmake", "-S", root / self.project.top, "-B", root / "build", "-G", "Ninja"),
                    f"-DCMAKE_C_COMPILER={self.toolchain.c_compiler}",
                    f"-DCMAKE_CXX_COMPILER={self.toolchain.compiler}",
                    f"-DCMAKE_CXX_FLAGS={self.flags}",
                    "-DCMAKE_BUILD_TYPE=None",
                    "-DCMAKE_POLICY_VERSION_MINIMUM=3.5",  # CMake 4 refuses older projects
                    "-DCMAKE_CXX_STANDARD=20",
                    "-DCMAKE_CXX_SCAN_FOR_MODULES=OFF",
                    "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                    *self.project.options,
                    *options,
                )
                generate_headers(root)
                mark.touch()
        return root

    def includes_tree(self) -> Path:
        return self.configured("includes")

    def fresh_tree(self, humigrate: Path, name: str = "migrated", *options: str) -> Path:
        """The copy to migrate, as it came, with `humigrate` as its launcher."""
        shutil.copy(humigrate, self.humigrate)
        root = self.configured(name, f"-DCMAKE_CXX_COMPILER_LAUNCHER={self.humigrate};cc", *options)
        first = run("git", "rev-list", "--max-parents=0", "HEAD", cwd=root).strip()
        run("git", "reset", "-q", "--hard", first, cwd=root)
        run("git", "clean", "-qfd", cwd=root)
        generate_headers(root)
        return root
