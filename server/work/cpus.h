/* How many threads can compute at once. */
#ifndef SERVER_WORK_CPUS_H
#define SERVER_WORK_CPUS_H

/* The CPUs that the process may run on, or fewer if its cgroup's quota pays for fewer; at least 1.
 */
unsigned usable_cpus(void);

#endif
