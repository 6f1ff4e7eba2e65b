/* How much memory this job may have. */
#ifndef CZ_JOB_ALLOWANCE_H
#define CZ_JOB_ALLOWANCE_H

/* The bytes for this many ranks on this node: the least that the machine, SLURM and the control
 * groups allow. */
double cz_allowance_of_node(int ranks);

/* The bytes for one process, by ulimit -v. */
double cz_allowance_of_process(void);

/* The least limit of the control groups that a file in the form of /proc/self/cgroup lists, and of
 * their parents. `root` is where they are mounted. */
double cz_allowance_of_groups(const char *list, const char *root);

#endif
