/* measure REPORT SECONDS COMMAND...
 *
 * Runs the command with a limit on its CPU time, and writes to the file REPORT the CPU seconds that it took,
 * the seconds that passed, and its peak memory in kilobytes. A child of Python would start its peak at the
 * size of Python. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static const double MEMORY_LIMIT = 6e9;

static double seconds(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static double now(void) {
    struct timeval time;
    gettimeofday(&time, NULL);
    return seconds(time);
}

static void limit(int resource, double most) {
    struct rlimit both = {(rlim_t)most, (rlim_t)most};
    setrlimit(resource, &both);
}

int main(int argc, char **argv) {
    if (argc < 4)
        return 2;
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        limit(RLIMIT_CPU, strtod(argv[2], NULL) + 1);
        limit(RLIMIT_DATA, MEMORY_LIMIT);
        limit(RLIMIT_CORE, 0);
        execvp(argv[3], argv + 3);
        _exit(127);
    }
    int status = 0;
    struct rusage usage;
    if (child < 0 || waitpid(child, &status, 0) < 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return 2;
    double elapsed = now() - start;
    FILE *report = fopen(argv[1], "w");
    if (!report)
        return 2;
    fprintf(report, "%f %f %ld\n", seconds(usage.ru_utime) + seconds(usage.ru_stime), elapsed,
            usage.ru_maxrss);
    fclose(report);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}
