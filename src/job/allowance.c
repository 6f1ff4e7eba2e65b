#include "job/allowance.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The positive number that the text starts with. Anything else, such as "max" or 0, means no limit.
 */
static double limit_in(const char *text, double otherwise)
{
    const double limit = text ? strtod(text, NULL) : 0;
    return limit > 0 ? limit : otherwise;
}

/* SLURM counts in mebibytes. It sets one of the two variables, according to how the job asked. */
static double slurm_limit(int ranks)
{
    const double cpus =
        limit_in(getenv("SLURM_CPUS_ON_NODE"), ranks * limit_in(getenv("SLURM_CPUS_PER_TASK"), 1));
    return 0x1p20 * fmin(limit_in(getenv("SLURM_MEM_PER_NODE"), INFINITY),
                         cpus * limit_in(getenv("SLURM_MEM_PER_CPU"), INFINITY));
}

/* Goes up from a group to the top of its hierarchy, shortening `group` on the way. */
static double least_on_path(const char *root, const char *hierarchy, char *group, const char *name)
{
    double least = INFINITY;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char path[2 * PATH_MAX];
        char text[32];
        *end = '\0';
        snprintf(path, sizeof path, "%s%s%s/%s", root, hierarchy, group, name);
        FILE *file = fopen(path, "r");
        if (!file)
            continue;
        least = fmin(least, limit_in(fgets(text, sizeof text, file), INFINITY));
        fclose(file);
    }
    return least;
}

/* A line is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2 of the groups. */
double cz_allowance_of_groups(const char *list, const char *root)
{
    double least = INFINITY;
    char line[PATH_MAX];
    FILE *file = fopen(list, "r");
    while (file && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers)
            least = fmin(least, least_on_path(root, "", group, "memory.max"));
        else if (strstr(controllers, "memory"))
            least = fmin(least, least_on_path(root, "/memory", group, "memory.limit_in_bytes"));
    }
    if (file)
        fclose(file);
    return least;
}

double cz_allowance_of_node(int ranks)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(fmin(physical > 0 ? physical : INFINITY, slurm_limit(ranks)),
                cz_allowance_of_groups("/proc/self/cgroup", "/sys/fs/cgroup"));
}

double cz_allowance_of_process(void)
{
    struct rlimit space;
    return getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY
               ? (double)space.rlim_cur
               : INFINITY;
}
