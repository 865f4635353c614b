"""Migrates real projects, and compares their builds with those with includes.

Other options, and all that follows --, go to humigrate: --headers, --verify.
Exits 1 if a project gains an error, a warning or a failing test, and 2 if one cannot be measured.
"""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(1, str(Path(__file__).resolve().parents[1] / "e2e"))

import modules
import project_modules
import table
from commands import ENVIRONMENT, Failure, run
from measure import Job, Mode, Result, measure
from projects import PROJECTS, Project
from support import BUILD, CLANG, HUMIGRATE
from workspace import Toolchain, Workspace

MODES = {
    Mode.COUNT: "only count what would be converted; build nothing",
    Mode.QUICK: "only check with plain units and -fsyntax-only",
    Mode.BUILD: "only build and test; time nothing",
    Mode.TIME: "only time the object files",
    Mode.OWN_PCH: "only time them, in a project that has CMake's precompiled headers already",
    Mode.TOOLS: "only compare what clangd and clang-tidy say before and after",
    Mode.TOKENS: "only compare the tokens of each source before and after --repair",
    Mode.ALIKE: "only compare what the launcher compiles with what includes give",
    Mode.TRANSPARENT: "only compare messages, debug paths and coverage with and without the launcher",
}


def parse(words: list[str]) -> argparse.Namespace:
    names = [project.name for project in PROJECTS]
    parser = argparse.ArgumentParser("./dev corpus", description=__doc__, allow_abbrev=False)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(names))
    parser.add_argument("--compiler", default=CLANG, help=f"the default is {CLANG}")
    parser.add_argument("--flags", default="", help="for the compiler, as in --flags='-O2 -g'")
    parser.add_argument("--warm", action="store_true", help="also time it with the cache filled")
    parser.add_argument("--pch", action="store_true", help="also time CMake's precompiled headers")
    parser.add_argument("--exact", action="store_true", help="have the launcher use true units")
    parser.add_argument("--unmigrated", action="store_true", help="leave the includes as they are")
    parser.add_argument(
        "--precompile", action="store_true", help="accept the union of Qt's or Boost's headers"
    )
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each N-th source")
    parser.add_argument(
        "--at-least", type=float, default=0, metavar="SECONDS", help="repeat a shorter timing"
    )
    modes = parser.add_mutually_exclusive_group()
    for mode, text in MODES.items():
        modes.add_argument(
            f"--{mode.value}", dest="mode", action="store_const", const=mode, help=text
        )
    modes.add_argument(
        "--modules", action="store_true", help="give libraries a named module, and import that"
    )
    modes.add_argument(
        "--project",
        action="store_true",
        help="run `humigrate module --project`, and time the build",
    )
    parser.set_defaults(mode=Mode.FULL)

    end = words.index("--") if "--" in words else len(words)
    options, others = parser.parse_known_args(words[:end])
    options.names += [word for word in others if not word.startswith("-")]
    options.arguments = [word for word in others if word.startswith("-")] + words[end + 1 :]
    for name in options.names:
        if name not in names:
            parser.error(f"no project is called {name}; choose from {', '.join(names)}")
    return options


def run_all(projects: list[Project], toolchain: Toolchain, job: Job) -> int:
    rows = table.Table(is_verified="--verify" in job.arguments)
    print(rows.heading(), flush=True)
    results: list[Result] = []
    versions: list[str] = []
    for project in projects:
        try:
            workspace = Workspace(project, toolchain, job.work)
            results.append(measure(workspace, job))
            versions.append(f"{project.name} {workspace.version}")
            print(rows.row(results[-1]), flush=True)
        except Failure as failure:
            print(f"{project.name}: not measured: {failure}", flush=True)

    print(*rows.totals(results), sep="\n")
    notes = [f"{project.name}: {project.left_out}" for project in projects if project.left_out]
    notes.insert(0, "Versions: " + ", ".join(versions))
    notes += [f"{result.name}: {note}" for result in results for note in result.notes]
    if not toolchain.is_clang:
        notes.append("Plain units are built only with Clang; --exact builds GCC's.")
    print("", *notes, sep="\n")
    for result in results:
        for paragraph in table.details(result):
            print(f"\n{paragraph}")

    if len(results) < len(projects):
        return 2
    return 1 if any(result.is_worse for result in results) else 0


def main() -> int:
    options = parse(sys.argv[1:])
    projects = [p for p in PROJECTS if p.name in options.names or not (options.names or p.is_large)]
    for project in projects:
        if project.is_large and options.mode not in (Mode.COUNT, Mode.TIME, Mode.ALIKE):
            raise Failure(f"{project.name} is too large to build; use --count, --time or --alike")
    work = Path(os.environ.get("HUMIGRATE_CORPUS_DIR", f"{BUILD}-corpus")).resolve()
    toolchain = Toolchain(options.compiler, run(options.compiler, "--version"), options.flags)
    if options.mode in (Mode.QUICK, Mode.ALIKE) and not toolchain.is_clang:
        raise Failure(f"--{options.mode.value} takes Clang")

    if options.exact:
        ENVIRONMENT["HUMIGRATE_UNITS"] = "exact"

    # The program may be rebuilt while a long pass runs.
    with tempfile.TemporaryDirectory(prefix="humigrate-") as folder:
        humigrate = Path(shutil.copy(HUMIGRATE, Path(folder, "humigrate")))
        if options.modules:
            libraries = [Workspace(each, toolchain, work) for each in projects if each.module]
            return modules.run_all(libraries, humigrate)
        if options.project:
            workspaces = [Workspace(each, toolchain, work) for each in projects]
            return project_modules.run_all(workspaces, humigrate, has_peers=options.pch)
        comparer = Path(HUMIGRATE).with_name("compare_programs")
        job = Job(
            humigrate,
            options.arguments,
            options.mode,
            work,
            comparer,
            options.warm,
            options.pch,
            options.every,
            options.at_least,
            not options.unmigrated,
            options.precompile,
        )
        return run_all(projects, toolchain, job)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError) as error:
        print(f"corpus: {error}", file=sys.stderr)
        sys.exit(2)
