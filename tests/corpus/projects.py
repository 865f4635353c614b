"""The projects of the corpus, by the names of Debian's packages."""

from dataclasses import dataclass
from typing import Optional


@dataclass(frozen=True)
class Edit:
    path: str
    old: str
    new: str


@dataclass(frozen=True)
class Module:
    name: str
    folder: str  # of its public headers
    options: tuple[str, ...] = ()  # for CMake
    gcc_option: str = ""  # without which GCC warns of its unit, or refuses it


@dataclass(frozen=True)
class Project:
    name: str
    options: tuple[str, ...] = ()  # for CMake
    flags: str = ""  # for the compiler
    edits: tuple[Edit, ...] = ()  # that make it compile as C++20 today
    tests: tuple[str, ...] = ()  # ctest's arguments that choose the tests to run
    left_out: str = ""
    is_binary: bool = False  # the package is one that installs sources, and no source package
    folders: tuple[str, ...] = ()  # to take from the package, as patterns
    unused: tuple[str, ...] = ()  # large folders that are deleted
    build_file: str = ""  # a CMakeLists.txt in place of the project's own
    third_party: str = ""  # a pattern for the headers that CMake's precompiled header gains
    module: Optional[Module] = None
    edited: tuple[str, ...] = ()  # a leaf header and a core header, whose edits --project times
    top: str = "."  # the folder of its top CMakeLists.txt
    is_large: bool = False  # it is run only when it is named, and is built only in samples


ZEROMQ_TESTS = (
    "test_ancillaries|test_atomics|test_base85|test_ctx_destroy|test_disconnect_inproc|test_hwm"
    "|test_inproc_connect|test_invalid_rep|test_iov|test_msg_flags|test_pair_inproc"
    "|test_pub_invert_matching|test_reqrep_inproc|test_socket_null|test_sockopt_hwm"
    "|test_xpub_nodrop|test_xpub_verbose|test_xpub_welcome_msg"
    "|unittest_curve_encoding|unittest_mtrie|unittest_radix_tree|unittest_ypipe"
)

QT_PROGRAMS = (
    "network/torrent",
    "network/network-chat",
    "sql/sqlbrowser",
    "widgets/graphicsview/padnavigator",
    "widgets/mainwindows/mainwindow",
    "widgets/tools/undo",
    "widgets/widgets/validators",
)

QT_BUILD = """cmake_minimum_required(VERSION 3.20)
project(examples CXX)
set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOUIC ON)
set(CMAKE_AUTORCC ON)
set(CMAKE_AUTOUIC_SEARCH_PATHS torrent/forms)
find_package(Qt5 REQUIRED COMPONENTS Widgets Network Sql)
file(GLOB mains RELATIVE ${CMAKE_SOURCE_DIR} */main.cpp)
foreach(main IN LISTS mains)
  get_filename_component(name ${main} DIRECTORY)
  file(GLOB sources ${name}/*.cpp ${name}/*.qrc)
  add_executable(${name}-example ${sources})
  target_include_directories(${name}-example PRIVATE ${name})
  target_link_libraries(${name}-example Qt5::Widgets Qt5::Network Qt5::Sql)
endforeach()
"""

LIBTORRENT_BUILD = """cmake_minimum_required(VERSION 3.20)
project(libtorrent CXX)
file(GLOB sources src/*.cpp)
add_library(torrent STATIC ${sources})
target_include_directories(torrent PRIVATE include deps/try_signal)
target_compile_definitions(torrent PRIVATE TORRENT_BUILDING_LIBRARY BOOST_ASIO_ENABLE_CANCELIO
                           BOOST_EXCEPTION_DISABLE BOOST_ASIO_HAS_STD_CHRONO)
"""

ALLOW_EXPOSURES = "-Wno-expose-global-module-tu-local"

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
        module=Module("leveldb", "include/leveldb"),
    ),
    Project(
        "yaml-cpp",
        options=("-DYAML_CPP_BUILD_TESTS=ON", "-DYAML_USE_SYSTEM_GTEST=ON"),
        edits=(Edit("src/emitterutils.cpp", "<iomanip>", "<cstdint>\n#include <iomanip>"),),
        module=Module("yaml_cpp", "include/yaml-cpp", gcc_option=ALLOW_EXPOSURES),
    ),
    Project("ninja-build", options=("-DRE2C=OFF",), edited=("src/missing_deps.h", "src/util.h")),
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
        module=Module(
            "jsoncpp",
            "include/json",
            ("-DJSONCPP_WITH_EXAMPLE=ON", "-DBUILD_SHARED_LIBS=ON", "-DBUILD_STATIC_LIBS=OFF"),
        ),
    ),
    Project("fmtlib", options=("-DFMT_DOC=OFF",)),
    Project(
        "spdlog",
        # With pkg-config it would add a test that writes to the system's journal.
        options=("-DSPDLOG_BUILD_TESTS=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON"),
        module=Module("spdlog", "include/spdlog", gcc_option=ALLOW_EXPOSURES),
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
    Project(
        "qtbase5-examples",
        is_binary=True,
        folders=tuple(f"usr/lib/*/qt5/examples/{name}" for name in QT_PROGRAMS),
        build_file=QT_BUILD,
        third_party=r"Q\w+",
        left_out="seven of its larger programs are built, and none is run",
    ),
    Project(
        "libtorrent-rasterbar",
        build_file=LIBTORRENT_BUILD,
        third_party=r"boost/[\w/]+\.hpp",
        left_out="only the library is built, without its DHT, and no test",
    ),
    Project("tinyxml2"),
    Project(
        "llvm-toolchain-19",
        options=(
            "-DCMAKE_BUILD_TYPE=Release",
            "-DCMAKE_CXX_FLAGS_RELEASE=",
            "-DLLVM_TARGETS_TO_BUILD=BPF;Sparc",
            "-DLLVM_TABLEGEN=/usr/bin/llvm-tblgen-19",
            *(f"-DLLVM_INCLUDE_{part}=OFF" for part in ("TESTS", "DOCS", "BENCHMARKS", "EXAMPLES")),
        ),
        folders=("llvm", "cmake", "third-party"),
        unused=("llvm/test", "llvm/docs"),
        top="llvm",
        is_large=True,
    ),
    Project(
        "quantlib",
        options=("-DQL_BUILD_BENCHMARK=OFF",),
        is_large=True,
    ),
)
