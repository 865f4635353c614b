"""packaging/pre-commit.sh where humigrate is not installed. A small program stands in for it."""

import os
import shutil
import signal
import subprocess

from support import SOURCE_ROOT, TreeTest, path_without_humigrate, wait_until

# Each build is counted, and lasts for as long as the file `hold` is there.
PROJECT = """cmake_minimum_required(VERSION 3.21)
project(small C)
file(APPEND ${PROJECT_SOURCE_DIR}/builds "started\\n")
while(EXISTS ${PROJECT_SOURCE_DIR}/hold)
  execute_process(COMMAND ${CMAKE_COMMAND} -E true)
endwhile()
add_executable(humigrate main.c)
"""
MAIN = "#include <stdio.h>\nint main(int count, char **words) { puts(words[count - 1]); }\n"


class FirstUse(TreeTest):
    def setUp(self):
        super().setUp()
        self.tree.write({"CMakeLists.txt": PROJECT, "main.c": MAIN, "builds": ""})
        shutil.copytree(SOURCE_ROOT / "packaging", self.tree.root / "packaging")
        self.script = self.tree.root / "packaging/pre-commit.sh"
        self.tree.env["PATH"] = path_without_humigrate(self.tree.home / "bin")

    def start(self):
        return subprocess.Popen(
            [self.script, "a b"],
            env=self.tree.env,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def test_two_runs_at_once_build_once(self):
        self.tree.write({"hold": ""})
        runs = [self.start(), self.start()]
        wait_until(lambda: self.tree.read("builds"))
        (self.tree.root / "hold").unlink()
        self.assertEqual([run.communicate()[0] for run in runs], [b"a b\n"] * 2)
        self.assertEqual(self.tree.run(self.script, "again").err, "")
        self.assertEqual(self.tree.read("builds"), "started\n")

    def test_an_interrupted_build_starts_again(self):
        self.tree.write({"hold": ""})
        run = self.start()
        wait_until(lambda: self.tree.read("builds"))
        os.killpg(run.pid, signal.SIGKILL)
        run.communicate()
        (self.tree.root / "hold").unlink()
        self.assertEqual(self.tree.run(self.script, "again").out, "again\n")

    def test_a_failed_build_shows_why(self):
        self.tree.write({"main.c": "#error broken on purpose\n"})
        self.assertIn("broken on purpose", self.tree.run(self.script, status=2).err)

    def test_missing_packages_are_named(self):
        (self.tree.home / "bin/cmake").unlink()
        self.tree.write(
            {
                f"../libraries/{name}.pc": "Name: a\nDescription: a\nVersion: 1\n"
                for name in ("libgit2", "libpcre2-8", "yaml-0.1", "libxxhash")
            }
        )
        only = {"PKG_CONFIG_LIBDIR": str(self.tree.home / "libraries"), "PKG_CONFIG_PATH": ""}
        result = self.tree.run(self.script, status=2, env=only)
        self.assertIn("apt install cmake libjansson-dev\n", result.err)
