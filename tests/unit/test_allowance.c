/* The memory limits of control groups, read from a tree of files like the kernel's. */
#include "reference.h"

#include "job/allowance.h"

static double limit_for(const char *list)
{
    const char *top = getenv("top_srcdir");
    char root[4096];
    char path[8192];
    snprintf(root, sizeof root, "%s/tests/data/cgroup", top ? top : "..");
    snprintf(path, sizeof path, "%s/%s", root, list);
    return cz_allowance_of_groups(path, root);
}

static void the_least_limit_of_any_parent_holds(void **state)
{
    (void)state;
    assert_close(limit_for("version-2.txt"), 2e9, 0);
    assert_close(limit_for("version-1.txt"), 3e9, 0);
}

static void with_no_groups_there_is_no_limit(void **state)
{
    (void)state;
    assert_true(isinf(limit_for("absent.txt")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_limit_of_any_parent_holds),
        cmocka_unit_test(with_no_groups_there_is_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
