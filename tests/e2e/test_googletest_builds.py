"""Migrated GoogleTest builds from its own CMake files through the launcher, and its samples pass.

`./dev corpus googletest` does the same for all of its tests.
"""

import os

from support import CLANG, GCC, TreeTest

SAMPLES = ("sample1_unittest", "sample6_unittest")


class Builds(TreeTest):
    def build_and_test(self, compiler, generator):
        """Returns how often the launcher said that it fell back."""
        folder = f"build-{generator[0]}"
        options = ("-Dgtest_build_samples=ON", "-DCMAKE_CXX_COMPILER_LAUNCHER=humigrate;cc")
        self.tree.configure(*options, compiler=compiler, folder=folder, generator=generator)
        result = self.tree.run(
            "cmake", "--build", folder, "-j", str(os.cpu_count()), "-t", *SAMPLES
        )
        for sample in SAMPLES:
            output = self.tree.run(self.tree.root / folder / "googletest" / sample).out
            self.assertRegex(output, r"PASSED  \] [1-9]")
        return (result.out + result.err).count("read as includes")

    def setUp(self):
        super().setUp()
        self.tree.add_googletest()
        self.tree.humigrate()
        self.assertIn('import "gtest/gtest.h";', self.tree.read("googletest/src/gtest_main.cc"))

    def test_clang_with_ninja(self):
        self.assertEqual(self.build_and_test(CLANG, "Ninja"), 0)

    def test_gcc_with_make(self):
        self.assertEqual(self.build_and_test(GCC, "Unix Makefiles"), 0)
