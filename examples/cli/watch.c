/* See watch.h. Signal handlers and GMP's allocator have no argument for their state, so it is global. */
#define _XOPEN_SOURCE 700

#include "pages.h"
#include "watch.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const double QUIET_SECONDS = 0.5, REDRAW_SECONDS = 0.1, GRACE_SECONDS = 0.25;

static volatile sig_atomic_t speaks_json, progress_shown, worker_process;

static char batch_place[32]; /* "line 12: ", or empty */

static struct {
    double start, next_draw;
    const char *stage;
    size_t done, total;
    bool on_terminal;
} progress;

static struct {
    pthread_mutex_t lock;
    size_t budget;
    long long used; /* by the library and by GMP, since the job began */
    bool exceeded;
} memory = {PTHREAD_MUTEX_INITIALIZER, 0, 0, false};

/* Safe in a signal handler. */
static void say(int descriptor, const char *text) {
    ssize_t written = write(descriptor, text, strlen(text));
    (void)written; /* there is nowhere left to complain */
}

static void clear_progress(void) {
    if (progress_shown)
        say(STDERR_FILENO, "\r\033[K");
    progress_shown = 0;
}

static void last_words(curvealg_status status, const char *message) {
    clear_progress();
    say(STDERR_FILENO, "curvealg: ");
    say(STDERR_FILENO, batch_place);
    say(STDERR_FILENO, message);
    say(STDERR_FILENO, "\n");
    if (speaks_json) {
        say(STDOUT_FILENO, "{\"error\": {\"code\": \"");
        /* NOLINTNEXTLINE(bugprone-signal-handler): it only reads a constant table */
        say(STDOUT_FILENO, curvealg_status_name(status));
        say(STDOUT_FILENO, "\", \"message\": \"");
        say(STDOUT_FILENO, message);
        say(STDOUT_FILENO, "\"}}\n");
    }
}

static void on_alarm(int number) {
    (void)number;
    last_words(CURVEALG_TIMEOUT, "the time limit was reached");
    _exit(3);
}

/* Dies of the signal, so that a shell's loop stops too. */
static void on_interrupt(int number) {
    if (worker_process > 0) {
        kill((pid_t)worker_process, SIGKILL);
        waitpid((pid_t)worker_process, NULL, 0);
        progress_shown = progress.on_terminal;
    }
    last_words(CURVEALG_CANCELLED, "interrupted");
    signal(number, SIG_DFL);
    raise(number);
}

static void account(size_t taken, size_t returned) {
    if (memory.budget == 0)
        return;
    pthread_mutex_lock(&memory.lock);
    memory.used += (long long)taken - (long long)returned;
    memory.exceeded |= memory.used > (long long)memory.budget;
    pthread_mutex_unlock(&memory.lock);
}

/* GMP cannot recover from a failed allocation, but the process can still end with the right status. */
static void *gmp_reallocate(void *block, size_t old_bytes, size_t bytes) {
    block = realloc(block, bytes);
    if (!block) {
        last_words(CURVEALG_NO_MEMORY, "out of memory");
        _exit(3);
    }
    account(bytes, old_bytes);
    return block;
}

static void *gmp_allocate(size_t bytes) {
    return gmp_reallocate(NULL, 0, bytes);
}

static void gmp_release(void *block, size_t bytes) {
    account(0, bytes);
    free(block);
}

static void *allocate(void *user, size_t bytes) {
    (void)user;
    account(bytes, 0);
    void *block = malloc(bytes);
    if (block)
        use_large_pages(block, bytes);
    return block;
}

static void release(void *user, void *block, size_t bytes) {
    (void)user;
    gmp_release(block, bytes);
}

static bool budget_exceeded(void) {
    pthread_mutex_lock(&memory.lock);
    bool exceeded = memory.exceeded;
    pthread_mutex_unlock(&memory.lock);
    return exceeded;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void draw_progress(void) {
    double now = progress.on_terminal ? seconds_now() : 0;
    if (now < progress.next_draw)
        return;
    progress.next_draw = now + REDRAW_SECONDS;
    progress_shown = 1;
    if (progress.done < progress.total)
        fprintf(stderr, "\r%.0f s, %s: %zu of %zu\033[K", now - progress.start, progress.stage, progress.done,
                progress.total);
    else
        fprintf(stderr, "\r%.0f s, working\033[K", now - progress.start);
}

static void on_progress(void *user, const char *stage, size_t done, size_t total) {
    (void)user;
    progress.stage = stage;
    progress.done = done;
    progress.total = total;
    draw_progress();
}

static int on_poll(void *user) {
    (void)user;
    draw_progress();
    return budget_exceeded();
}

void watch_install(bool json) {
    speaks_json = json;
    tune_heap();
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_release);
    if (signal(SIGINT, on_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
    const char *terminal = getenv("TERM");
    progress.on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void watch_set_line(size_t line) {
    if (line > 0)
        snprintf(batch_place, sizeof batch_place, "line %zu: ", line);
}

void watch_set_worker(long process) {
    worker_process = (sig_atomic_t)process;
}

void watch_set_alarm(double seconds) {
    struct itimerval timer = {{0, 0}, {0, 0}};
    if (seconds > 0) {
        seconds += GRACE_SECONDS;
        timer.it_value.tv_sec = (time_t)seconds;
        timer.it_value.tv_usec = (suseconds_t)(1e6 * (seconds - (double)timer.it_value.tv_sec));
        signal(SIGALRM, on_alarm);
    }
    setitimer(ITIMER_REAL, &timer, NULL);
}

void watch_begin(curvealg_ctx_options *options, size_t budget) {
    memory.budget = options->max_memory = budget;
    memory.used = 0;
    memory.exceeded = false;
    progress.start = seconds_now();
    progress.next_draw = progress.start + QUIET_SECONDS;
    progress.done = progress.total = 0;
    options->allocate = allocate;
    options->release = release;
    options->cancel = on_poll;
    options->progress = progress.on_terminal ? on_progress : NULL;
}

bool watch_end(void) {
    clear_progress();
    return budget_exceeded();
}
