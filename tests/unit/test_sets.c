// Which sets of headers a build precompiles.
#include "launcher/pch/sets.h"
#include "tests/unit/suite.h"

enum { SOURCES = 40, LARGE = 4000000, SMALL = 20000 };

static const SourceSet ALL = (UINT64_C(1) << SOURCES) - 1;
static const SourceSet HALF = (UINT64_C(1) << (SOURCES / 2)) - 1;

static HeaderSetList choose(HeaderUsage *headers, size_t count, BuildSize build)
{
    return choose_sets(test_arena(), &(HeaderUsageList){headers, (uint32_t)count}, build);
}

static BuildSize build_of(size_t total)
{
    return (BuildSize){SOURCES, total, LARGE, &FAMILY_CLANG};
}

START_TEST(the_largest_set_comes_first)
{
    HeaderUsage headers[] = {{ALL, LARGE}, {HALF, LARGE}};
    HeaderSetList sets = choose(headers, COUNT_OF(headers), build_of(SOURCES));
    ck_assert_uint_eq(sets.count, 2);
    ck_assert(sets.items[0].readers == HALF && sets.items[1].readers == ALL);
}
END_TEST

START_TEST(a_set_must_repay_its_building)
{
    HeaderUsage headers[] = {{ALL, SMALL}, {3, LARGE}};
    ck_assert_uint_eq(choose(headers, COUNT_OF(headers), build_of(SOURCES)).count, 0);
}
END_TEST

START_TEST(one_reader_of_a_sample_stands_for_no_other)
{
    HeaderUsage headers[] = {{1, LARGE}, {6, LARGE}};
    HeaderSetList sets = choose(headers, COUNT_OF(headers), build_of((size_t)SOURCES * 50));
    ck_assert_uint_eq(sets.count, 1);
    ck_assert(sets.items[0].readers == 6);
}
END_TEST

START_TEST(a_header_that_configures_the_library_is_worth_the_library)
{
    HeaderUsage headers[] = {{HALF, SMALL, .configures = true}};
    ck_assert_uint_eq(choose(headers, COUNT_OF(headers), build_of(SOURCES)).count, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_largest_set_comes_first);
    tcase_add_test(tests, a_set_must_repay_its_building);
    tcase_add_test(tests, one_reader_of_a_sample_stands_for_no_other);
    tcase_add_test(tests, a_header_that_configures_the_library_is_worth_the_library);
}
