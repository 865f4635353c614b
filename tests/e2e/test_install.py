"""A build of a clone, installed and packaged, works outside the checkout."""

import os
import re
import shutil
import sys

from support import HEADER, MIGRATED, SOURCE, SOURCE_ROOT, TreeTest


class Install(TreeTest):
    def build_clone(self):
        """The clone is of the files as they are now, committed or not. Optimising takes long."""
        origin = self.new_tree()
        shutil.copytree(
            SOURCE_ROOT,
            origin.root,
            dirs_exist_ok=True,
            ignore=lambda folder, names: [
                n for n in names if folder == str(SOURCE_ROOT) and re.match(r"build|\.git$", n)
            ],
        )
        origin.commit()
        self.tree.git("clone", "-q", f"file://{origin.root}", "../clone")
        self.tree.run("cmake", "-S", "../clone", "-B", "../build", "-DCMAKE_C_FLAGS_RELEASE=")
        self.tree.run("cmake", "--build", "../build", "-j", str(os.cpu_count()))

    def install_package(self, package, root):
        """Into a root of its own, where dpkg checks the dependencies against this machine's packages."""
        records = root / "var/lib/dpkg"
        (records / "updates").mkdir(parents=True)
        shutil.copytree(
            "/var/lib/dpkg/info", records / "info", ignore=lambda _, names: set(names) - {"format"}
        )
        shutil.copy("/var/lib/dpkg/status", records)
        self.tree.run(
            "dpkg",
            f"--root={root}",
            "--force-not-root",
            "--force-bad-path",
            "--log=/dev/null",
            "-i",
            package,
        )
        state = self.tree.run(
            "dpkg-query", f"--admindir={records}", "-Wf", "${db:Status-Status}", "humigrate"
        )
        self.assertEqual(state.out, "installed")

    def run_tests(self, program, *names):
        tests = {"HUMIGRATE": str(program), "PYTHONPATH": str(SOURCE_ROOT / "tests/e2e")}
        self.tree.run(sys.executable, "-B", "-m", "unittest", *names, env=tests)

    def check_main_job(self, prefix):
        self.tree.commit({"a.h": HEADER, "src/main.cpp": SOURCE})
        self.tree.run(prefix / "bin/humigrate", "src")
        self.assertEqual(self.tree.read("src/main.cpp"), MIGRATED)

    def check_help_files(self, share):
        page = self.tree.run(
            "groff", "-man", "-Tascii", "-P-cbou", "-ww", share / "man/man1/humigrate.1"
        )
        self.assertEqual(page.err, "")
        for option in re.findall(r"--[a-z-]+", self.tree.humigrate("--help").out):
            self.assertIn(option, page.out)

        script = f". {share}/bash-completion/completions/humigrate; _humigrate humigrate s --format; echo $COMPREPLY"
        self.assertEqual(self.tree.run("bash", "-c", script).out, "sarif\n")
        script = (
            f"source {share}/fish/vendor_completions.d/humigrate.fish; complete -C 'humigrate --dr'"
        )
        self.assertRegex(self.tree.run("fish", "-c", script).out, "^--dry-run\t")
        script = f'_arguments() {{ print -l -- "$@" }}; . {share}/zsh/vendor-completions/_humigrate'
        self.assertIn(
            "*--color[use colour]:auto|always|never:(auto always never)",
            self.tree.run("zsh", "-c", script).out,
        )

    def test_install_and_package(self):
        home = self.tree.home
        self.build_clone()
        self.tree.run("cmake", "--install", "../build", "--prefix", home / "prefix")
        self.tree.run("cpack", cwd="../build")
        (package,) = (home / "build").glob("humigrate_*.deb")
        self.assertIn("libgit2", self.tree.run("dpkg-deb", "-f", package, "Depends").out)
        self.install_package(package, home / "system")
        shutil.rmtree(home / "clone")
        shutil.rmtree(home / "build")

        for prefix in (home / "prefix", home / "system/usr"):
            self.check_main_job(prefix)
            self.check_help_files(prefix / "share")
            self.assertIn(
                "clangd version", self.tree.run(prefix / "bin/humigrate-clangd", "--version").out
            )
            self.assertTrue((prefix / "share/humigrate/humigrate.cmake").is_file())
            self.assertTrue((prefix / "share/humigrate/humigrate_scons.py").is_file())

        # Only a build without sanitizers fits under the cap on address space.
        self.run_tests(
            home / "system/usr/bin/humigrate", "test_bad_input.Limits", "test_cmake.Debians"
        )
