"""The projects of the corpus, by the names of Debian's source packages."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Edit:
    path: str
    old: str
    new: str


@dataclass(frozen=True)
class Project:
    name: str
    options: tuple[str, ...] = ()  # for CMake
    flags: str = ""  # for the compiler
    edits: tuple[Edit, ...] = ()  # that make it compile as C++20 today
    tests: tuple[str, ...] = ()  # ctest's arguments that choose the tests to run
    left_out: str = ""


ZEROMQ_TESTS = (
    "test_ancillaries|test_atomics|test_base85|test_ctx_destroy|test_disconnect_inproc|test_hwm"
    "|test_inproc_connect|test_invalid_rep|test_iov|test_msg_flags|test_pair_inproc"
    "|test_pub_invert_matching|test_reqrep_inproc|test_socket_null|test_sockopt_hwm"
    "|test_xpub_nodrop|test_xpub_verbose|test_xpub_welcome_msg"
    "|unittest_curve_encoding|unittest_mtrie|unittest_radix_tree|unittest_ypipe"
)

PROJECTS = (
    Project(
        "googletest",
        options=("-Dgtest_build_tests=ON", "-Dgtest_build_samples=ON"),
        left_out="GoogleMock's tests are not built: too slow",
    ),
    Project(
        "leveldb",
        options=("-DLEVELDB_BUILD_BENCHMARKS=OFF",),
        edits=(Edit("util/env_posix.cc", "std::memory_order::", "std::"),),
        tests=("-E", "^db_test$"),
        left_out="db_test is built and not run: too slow",
    ),
    Project(
        "yaml-cpp",
        options=("-DYAML_CPP_BUILD_TESTS=ON", "-DYAML_USE_SYSTEM_GTEST=ON"),
        edits=(Edit("src/emitterutils.cpp", "<iomanip>", "<cstdint>\n#include <iomanip>"),),
    ),
    Project("ninja-build", options=("-DRE2C=OFF",)),
    Project(
        "libjsoncpp",
        options=(
            "-DJSONCPP_WITH_POST_BUILD_UNITTEST=OFF",
            "-DBUILD_SHARED_LIBS=OFF",
            "-DBUILD_OBJECT_LIBS=OFF",
            "-DCCACHE_EXECUTABLE=OFF",  # or it would put ccache in the launcher's place
        ),
        flags="-fno-char8_t",  # its tests put u8 literals into std::string
        edits=(Edit("CMakeLists.txt", "CMAKE_CXX_STANDARD 11", "CMAKE_CXX_STANDARD 20"),),
    ),
    Project("fmtlib", options=("-DFMT_DOC=OFF",)),
    Project(
        "spdlog",
        # With pkg-config it would add a test that writes to the system's journal.
        options=("-DSPDLOG_BUILD_TESTS=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON"),
    ),
    Project(
        "zeromq3",
        options=(
            "-DBUILD_SHARED=OFF",
            "-DENABLE_CLANG=OFF",
            "-DENABLE_CPACK=OFF",
            "-DENABLE_DRAFTS=OFF",
            "-DWITH_DOCS=OFF",
            "-DWITH_LIBBSD=OFF",
            "-DWITH_LIBSODIUM=OFF",
            "-DWITH_PERF_TOOL=OFF",
        ),
        edits=(Edit("CMakeLists.txt", "-std=gnu++11", "-std=gnu++20"),),
        tests=("-R", f"^({ZEROMQ_TESTS})$"),
        left_out="all tests are built, and 22 that need no network are run",
    ),
    Project(
        "abseil",
        options=("-DABSL_PROPAGATE_CXX_STD=ON",),
        left_out="its tests are not built: too slow",
    ),
)
