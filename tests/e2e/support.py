"""What the end-to-end tests share: a scratch repository, and the program under test."""

import atexit
import json
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE_ROOT = Path(__file__).resolve().parents[2]
FIXTURES = SOURCE_ROOT / "fixtures"
BUILD = os.environ.get("HUMIGRATE_BUILD", SOURCE_ROOT / "build")  # see ./dev
HUMIGRATE = os.path.abspath(os.environ.get("HUMIGRATE", SOURCE_ROOT / "build/humigrate"))
CLANG = "clang++-22"
GCC = "g++"
GCC_VERSION = int(subprocess.check_output([GCC, "-dumpversion"]).split(b".")[0])
OLD_CLANG = "clang++-19"
COMPILERS = [name for name in (CLANG, OLD_CLANG, GCC, "g++-15") if shutil.which(name)]

SETTLING_SECONDS = 0.06  # see rewrite/base/watch.c

HEADER = "#pragma once\ninline int a() { return 1; }\n"
SOURCE = '#include "a.h"\nint main() { return a(); }\n'
MIGRATED = 'import "a.h";\nint main() { return a(); }\n'


def needs_gcc(version):
    return unittest.skipIf(GCC_VERSION < version, f"it takes GCC {version} or later")


needs_old_clang = unittest.skipUnless(shutil.which(OLD_CLANG), "this release has no Clang 19")


def wait_until(has_happened):
    deadline = time.monotonic() + 600
    while not has_happened():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


def path_without_humigrate(folder):
    """Fills a new folder with links to all the other programs, and returns it as a PATH."""
    folder.mkdir()
    for directory in os.get_exec_path():
        for program in Path(directory).absolute().glob("*"):
            if (
                not program.name.startswith("humigrate")
                and not (folder / program.name).is_symlink()
            ):
                (folder / program.name).symlink_to(program)
    return str(folder)


class Tree:
    """A git repository in a temporary folder, with a cache and a git configuration of its own."""

    def __init__(self, folder):
        self.home = Path(folder).resolve()
        self.root = self.home / "tree"
        self.root.mkdir()
        self.cache = self.home / "cache"
        self.env = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
        self.env.update(
            HOME=str(self.home),
            XDG_CONFIG_HOME=str(self.home),
            XDG_CACHE_HOME=str(self.home),
            HUMIGRATE_CACHE_DIR=str(self.cache),
            PATH=os.path.dirname(HUMIGRATE) + os.pathsep + os.environ["PATH"],
            GLIBC_TUNABLES="glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304",  # for Clang
            ASAN_OPTIONS="exitcode=99",
            UBSAN_OPTIONS="exitcode=99",
            TSAN_OPTIONS="exitcode=99",
        )
        (self.home / ".gitconfig").write_text(
            "[user]\nname = Test\nemail = test@example.invalid\n[init]\ndefaultBranch = main\n"
        )
        self.git("init", "-q")

    def run(self, *command, status=0, cwd=".", env=None, **options):
        """Runs a command and checks its status, unless that is None."""
        result = subprocess.run(
            [os.fspath(word) for word in command],
            cwd=self.root / cwd,
            env=self.env | (env or {}),
            capture_output=True,
            timeout=3600,
            **options,
        )
        result.out = os.fsdecode(result.stdout)
        result.err = os.fsdecode(result.stderr)
        if status is not None and result.returncode != status:
            raise AssertionError(
                f"{command} exited {result.returncode}, not {status}\n"
                f"{result.out[-3000:]}{result.err[-3000:]}"
            )
        return result

    def git(self, *words, **options):
        return self.run("git", *words, **options).out

    def humigrate(self, *words, **options):
        return self.run(HUMIGRATE, *words, **options)

    def report(self, *words, **options):
        return json.loads(self.humigrate("--format", "json", *words, **options).stdout)

    def rules(self, *words, **options):
        """The rule of each finding of a dry run, by "path:line"."""
        findings = self.report("--dry-run", *words, **options)["findings"]
        return {f"{f['path']}:{f['line']}": f["rule"] for f in findings if f["path"]}

    def write(self, files):
        for name, content in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def settle(self):
        """Waits until no file is so new that humigrate would refuse to remember it."""
        paths = (path for path in self.home.rglob("*") if self.cache not in path.parents)
        newest = max(path.lstat().st_ctime for path in paths)
        wait_until(lambda: time.time() > newest + SETTLING_SECONDS)

    def read(self, name):
        return (self.root / name).read_bytes().decode()

    def commit(self, files=None):
        self.write(files or {})
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "--no-verify", "-m", "Test")

    def copy_in(self, folder):
        shutil.copytree(folder, self.root, dirs_exist_ok=True)
        self.commit({".gitignore": "/build*/\n"})

    def database(self, *sources, flags=(), compiler="c++", name="compile_commands.json"):
        entries = [
            {
                "directory": str(self.root),
                "file": source,
                "arguments": [compiler, "-std=c++20", *flags, "-c", source],
            }
            for source in sources
        ]
        self.write({name: json.dumps(entries)})

    def configure(self, *flags, compiler=CLANG, folder="build", generator="Ninja"):
        self.run(
            *("cmake", "-S", ".", "-B", folder, "-G", generator),
            f"-DCMAKE_CXX_COMPILER={compiler}",
            "-DCMAKE_CXX_STANDARD=20",
            "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
            *flags,
        )

    def add_googletest(self):
        """Debian's GoogleTest, configured with its tests and samples."""
        self.copy_in("/usr/src/googletest")
        self.configure(*GOOGLETEST_OPTIONS)


GOOGLETEST_OPTIONS = ("-Dgtest_build_tests=ON", "-Dgtest_build_samples=ON")


# For suites that do not look into the cache: compilers are asked, and the library is built, once.
SHARED = tempfile.TemporaryDirectory(prefix="humigrate-")
atexit.register(SHARED.cleanup)
SHARED_CACHE = {"HUMIGRATE_CACHE_DIR": f"{SHARED.name}/cache"}


class TreeTest(unittest.TestCase):
    maxDiff = None

    def new_tree(self):
        folder = tempfile.TemporaryDirectory(prefix="humigrate-")
        self.addCleanup(folder.cleanup)
        return Tree(folder.name)

    def setUp(self):
        self.tree = self.new_tree()
