"""Migrated GoogleTest builds from its own CMake files through the launcher, and passes its tests."""

import os

from support import CLANG, GCC, GOOGLETEST_OPTIONS, TreeTest


class Builds(TreeTest):
    def build_and_test(self, compiler, generator):
        folder = f"build-{generator[0]}"
        launcher = "-DCMAKE_CXX_COMPILER_LAUNCHER=humigrate;cc"
        self.tree.configure(
            *GOOGLETEST_OPTIONS, launcher, compiler=compiler, folder=folder, generator=generator
        )
        result = self.tree.run("cmake", "--build", folder, "-j", str(os.cpu_count()))
        self.assertIn(
            "0 tests failed out of 45", self.tree.run("ctest", "--test-dir", folder, "-j2").out
        )
        return (result.out + result.err).count("read as includes")

    def setUp(self):
        super().setUp()
        self.tree.add_googletest()
        self.tree.humigrate()

    def test_clang(self):
        self.assertEqual(
            [self.build_and_test(CLANG, g) for g in ("Ninja", "Unix Makefiles")], [0, 0]
        )

    def test_gcc(self):
        self.assertEqual([self.build_and_test(GCC, g) for g in ("Ninja", "Unix Makefiles")], [1, 0])
