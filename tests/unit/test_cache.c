// The cache: its records, their freshness, and the store of units.
#include "rewrite/base/cache.h"
#include "rewrite/base/file.h"
#include "rewrite/base/path.h"
#include "rewrite/base/watch.h"
#include "rewrite/unit_cache/eviction.h"
#include "rewrite/unit_cache/store.h"
#include "tests/unit/suite.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DAY = 24 * 3600 };

static const char *folder;
static Error error;

static void make_folder(void)
{
    ck_assert_int_eq(file_make_temporary_folder(&folder, test_arena(), NULL, &error), 0);
}

static void remove_folder(void)
{
    file_remove_tree(test_arena(), folder);
}

static const char *path_of(const char *name)
{
    return path_join(test_arena(), folder, name);
}

static const char *write_file(const char *name, const char *text)
{
    const char *path = path_of(name);
    ck_assert_int_eq(file_make_folders(test_arena(), path_folder(test_arena(), path)), 0);
    ck_assert_int_eq(file_write(path, text_of(text), &error), 0);
    return path;
}

static void backdate(const char *path, time_t days)
{
    const struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {time(NULL) - (days * DAY)}};
    ck_assert_int_eq(utimensat(AT_FDCWD, path, times, 0), 0);
}

static const char *store_record(CacheSection section, const char *key)
{
    const char *path = cache_path(test_arena(), folder, section, text_of(key));
    cache_store(test_arena(), path, text_of(key));
    return path;
}

START_TEST(a_record_keeps_every_byte)
{
    const Text content = {"a\0b\n", 4};
    Text loaded;
    cache_store(test_arena(), path_of("new/record"), content);
    ck_assert(cache_load(&loaded, test_arena(), path_of("new/record")));
    ck_assert(text_equal(loaded, content));
    ck_assert_uint_eq(file_list_folder(test_arena(), path_of("new")).count, 1);
}
END_TEST

START_TEST(without_a_cache_there_are_no_records)
{
    const char *path = cache_path(test_arena(), NULL, CACHE_PLANS, text_of("key"));
    Text loaded;
    cache_store(test_arena(), path, text_of("content"));
    ck_assert(!cache_load(&loaded, test_arena(), path));
}
END_TEST

START_TEST(a_record_that_is_cut_or_changed_is_absent)
{
    const char *path = store_record(CACHE_PLANS, "content");
    Text whole;
    Text loaded;
    ck_assert_int_eq(file_read(&whole, test_arena(), path, 1000, &error), 0);
    for (size_t at = 0; at < whole.length; at++) {
        file_write(path, text_slice(whole, 0, at), &error);
        ck_assert(!cache_load(&loaded, test_arena(), path));

        char *changed = string_copy(test_arena(), whole);
        changed[at] = '?';
        file_write(path, text_of(changed), &error);
        ck_assert(!cache_load(&loaded, test_arena(), path));
    }
    ck_assert(cache_load(&loaded, test_arena(), store_record(CACHE_PLANS, "content")));
}
END_TEST

START_TEST(another_build_of_the_program_has_other_records)
{
    Buffer key = {.arena = test_arena()};
    buffer_add(&key, cache_build_id());
    buffer_add_string(&key, "key");
    ck_assert(!text_is(cache_build_id(), HUMIGRATE_VERSION));
    ck_assert_str_eq(path_name(store_record(CACHE_PLANS, "key")),
                     cache_digest(test_arena(), buffer_text(&key)));
}
END_TEST

// A watch for which every file is old enough to be known by its stamp.
static Watch settled_watch(void)
{
    return (Watch){test_arena(), {time(NULL) + DAY}};
}

// The folder is backdated, so that a new name in it changes its stamp however soon that comes.
static Text watch_paths(Watch watch, const char *found, const char *absent)
{
    backdate(folder, 1);
    watch_add_found(&watch, &(StringList){&found, found != NULL});
    watch_add_absent(&watch, &(StringList){&absent, absent != NULL});
    Buffer record = {.arena = test_arena()};
    watch_write(&record, &watch);
    return buffer_text(&record);
}

static bool holds(Watch watch, Text record)
{
    return watch_take(&watch, &record);
}

START_TEST(a_watch_lapses_when_a_file_changes_or_goes)
{
    const char *path = write_file("a.h", "one");
    Text record = watch_paths(settled_watch(), path, NULL);
    ck_assert(holds(settled_watch(), record));
    write_file("a.h", "other");
    ck_assert(!holds(settled_watch(), record));

    record = watch_paths(settled_watch(), path, NULL);
    unlink(path);
    ck_assert(!holds(settled_watch(), record));
}
END_TEST

START_TEST(a_watch_lapses_when_an_absent_file_comes)
{
    static const char *const NAMES[] = {"a.h", "not/yet/a.h"};
    Text record = watch_paths(settled_watch(), NULL, path_of(NAMES[_i]));
    write_file("neighbour.h", "");
    ck_assert(holds(settled_watch(), record));
    write_file(NAMES[_i], "");
    ck_assert(!holds(settled_watch(), record));
}
END_TEST

START_TEST(a_watch_lapses_when_the_target_of_a_link_comes)
{
    write_file("far/other.h", "");
    ck_assert_int_eq(symlink("far/a.h", path_of("a.h")), 0);
    Text record = watch_paths(settled_watch(), NULL, path_of("a.h"));
    ck_assert(holds(settled_watch(), record));
    write_file("far/a.h", "");
    ck_assert(!holds(settled_watch(), record));
}
END_TEST

START_TEST(a_file_that_is_too_new_is_not_known_by_its_stamp)
{
    Watch watch = {test_arena(), {time(NULL) - 1}};
    const char *path = write_file("a.h", "one");
    ck_assert(!holds(settled_watch(), watch_paths(watch, path, NULL)));
    watch_add_found(&watch, &(StringList){&path, 1});
    ck_assert(watch.is_unsettled);
}
END_TEST

START_TEST(a_digest_keeps_a_file_that_was_only_touched)
{
    Watch empty = settled_watch();
    empty.digest = cache_digest_file;
    const char *path = write_file("a.h", "one");
    const Text record = watch_paths(empty, path, NULL);
    backdate(path, 1);

    Watch watch = empty;
    Text rest = record;
    ck_assert(watch_take(&watch, &rest) && watch.has_new_stamps);
    Buffer renewed = {.arena = test_arena()};
    watch_write(&renewed, &watch);
    ck_assert(holds(settled_watch(), buffer_text(&renewed)));

    write_file("a.h", "two");
    ck_assert(!holds(empty, record));
}
END_TEST

// Builds a unit as a job does, and returns it without its lock.
static const StoredUnit *publish(const char *key, const char *bytes, Ingredients ingredients)
{
    Store store = {test_arena(), folder};
    Claim claim;
    ck_assert_int_eq(store_claim(&claim, &store, key, &error), 0);
    ck_assert_int_eq(file_write(claim.partial, text_of(bytes), &error), 0);
    const StoredUnit *unit = store_publish(&store, &claim, ingredients, &error);
    ck_assert_ptr_nonnull(unit);
    store_release(&claim);
    store_close(&store, UINT64_MAX);
    return unit;
}

static bool is_stored(const char *key)
{
    Store store = {test_arena(), folder};
    bool is_there = store_find(&store, key) != NULL;
    store_close(&store, UINT64_MAX);
    return is_there;
}

START_TEST(a_damaged_unit_is_absent_until_it_is_built_again)
{
    static const char *const FILES[] = {"units/a/" UNIT_NAME, "units/a/" RECORD_NAME};
    publish("a", "unit", (Ingredients){0});
    write_file(FILES[_i], "damaged");
    ck_assert(!is_stored("a"));
    publish("a", "unit", (Ingredients){0});
    ck_assert(is_stored("a"));
}
END_TEST

START_TEST(a_unit_outlives_the_copying_of_its_cache)
{
    backdate(publish("a", "unit", (Ingredients){0})->path, 1);
    ck_assert(is_stored("a"));
}
END_TEST

START_TEST(a_unit_lapses_with_its_base)
{
    const StoredUnit *base = publish("base", "one", (Ingredients){0});
    publish("a", "unit", (Ingredients){.bases = {&base, 1}});
    publish("base", "one", (Ingredients){0});
    ck_assert(is_stored("a"));
    publish("base", "two", (Ingredients){0});
    ck_assert(!is_stored("a"));
}
END_TEST

START_TEST(a_unit_lapses_with_the_inputs_of_its_base)
{
    const char *input = write_file("embedded", "one");
    const StoredUnit *base = publish("base", "base", (Ingredients){.inputs = {&input, 1}});
    const StoredUnit *unit = publish("a", "unit", (Ingredients){.bases = {&base, 1}});
    ck_assert(strings_contain(&unit->inputs, input));
    write_file("embedded", "one");
    ck_assert(is_stored("a"));
    write_file("embedded", "two");
    ck_assert(!is_stored("a"));
}
END_TEST

START_TEST(a_claim_clears_what_a_killed_job_has_left)
{
    const char *partial = write_file("units/a/partial-0", "half");
    ck_assert(!is_stored("a"));
    publish("a", "unit", (Ingredients){0});
    ck_assert(!file_is_regular(partial));
}
END_TEST

// Publishes a unit of four bytes that was last used so many days ago.
static void publish_old(const char *key, time_t days)
{
    const char *unit_folder =
        path_folder(test_arena(), publish(key, "unit", (Ingredients){0})->path);
    backdate(path_join(test_arena(), unit_folder, RECORD_NAME), days);
}

START_TEST(the_units_that_were_used_longest_ago_are_evicted)
{
    publish_old("a", 3);
    publish_old("b", 2);
    publish_old("c", 1);
    ck_assert(is_stored("a"));
    evict_units(test_arena(), folder, 8);
    ck_assert(is_stored("a") && !is_stored("b") && is_stored("c"));
}
END_TEST

START_TEST(records_that_are_older_than_an_evicted_unit_go_with_it)
{
    publish_old("a", 2);
    const char *older = store_record(CACHE_PLANS, "older");
    const char *newer = store_record(CACHE_PLANS, "newer");
    const char *lasting = store_record(CACHE_COMPILERS, "lasting");
    backdate(older, 3);
    backdate(newer, 1);
    backdate(lasting, 3);
    evict_units(test_arena(), folder, 4);
    ck_assert(file_is_regular(older));
    evict_units(test_arena(), folder, 0);
    ck_assert(!file_is_regular(older) && file_is_regular(newer) && file_is_regular(lasting));
}
END_TEST

START_TEST(clearing_leaves_what_is_in_use_and_what_is_not_ours)
{
    publish_old("used", 1);
    publish_old("idle", 1);
    const char *record = store_record(CACHE_COMPILERS, "record");
    const char *work = write_file("work/job/file", "");
    const char *foreign = write_file("foreign/file", "");
    Store store = {test_arena(), folder};
    Claim claim;
    ck_assert_ptr_nonnull(store_find(&store, "used"));
    ck_assert_int_eq(store_claim(&claim, &store, "claimed", &error), 0);

    evict_everything(test_arena(), folder);
    ck_assert(is_stored("used") && !is_stored("idle") && file_is_folder(claim.folder));
    ck_assert(!file_is_regular(record) && file_is_regular(work) && file_is_regular(foreign));
    store_release(&claim);
    store_close(&store, UINT64_MAX);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_folder, remove_folder);
    tcase_add_test(tests, a_record_keeps_every_byte);
    tcase_add_test(tests, without_a_cache_there_are_no_records);
    tcase_add_test(tests, a_record_that_is_cut_or_changed_is_absent);
    tcase_add_test(tests, another_build_of_the_program_has_other_records);
    tcase_add_test(tests, a_watch_lapses_when_a_file_changes_or_goes);
    tcase_add_loop_test(tests, a_watch_lapses_when_an_absent_file_comes, 0, 2);
    tcase_add_test(tests, a_watch_lapses_when_the_target_of_a_link_comes);
    tcase_add_test(tests, a_file_that_is_too_new_is_not_known_by_its_stamp);
    tcase_add_test(tests, a_digest_keeps_a_file_that_was_only_touched);
    tcase_add_loop_test(tests, a_damaged_unit_is_absent_until_it_is_built_again, 0, 2);
    tcase_add_test(tests, a_unit_outlives_the_copying_of_its_cache);
    tcase_add_test(tests, a_unit_lapses_with_its_base);
    tcase_add_test(tests, a_unit_lapses_with_the_inputs_of_its_base);
    tcase_add_test(tests, a_claim_clears_what_a_killed_job_has_left);
    tcase_add_test(tests, the_units_that_were_used_longest_ago_are_evicted);
    tcase_add_test(tests, records_that_are_older_than_an_evicted_unit_go_with_it);
    tcase_add_test(tests, clearing_leaves_what_is_in_use_and_what_is_not_ours);
}
