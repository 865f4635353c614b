#include "tests/unit/suite.h"

#include "rewrite/base/path.h"

#include <stdlib.h>

// Generous, because sanitizers and busy machines are slow. It only stops a hang.
enum { TIMEOUT_SECONDS = 300 };

int main(int count, char **arguments)
{
    TCase *tests = tcase_create("unit");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(tests, NULL, test_clean_up);
    add_tests(tests);

    Suite *suite = suite_create(count > 0 ? path_name(arguments[0]) : "unit");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
