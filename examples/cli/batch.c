/* See batch.h. Under a limit, the lines are answered by a worker process, one at a time. Nothing can
 * interrupt a call into GMP, so the watchdog ends the whole worker; the next line then gets a new one. */
#define _XOPEN_SOURCE 700

#include "batch.h"
#include "watch.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

/* The bytes of the line follow. The reply is one byte: its exit status. */
typedef struct request {
    size_t line, length;
} request;

typedef struct worker {
    pid_t process; /* 0 if there is none */
    int channel;
} worker;

/* In place of an exit status: the output is closed or full, so the batch ends. */
enum { CANNOT_WRITE = 4 };

/* Sends or receives all of a block. Returns false if the other side has gone. */
static bool transfer(int channel, void *block, size_t length, bool sending) {
    for (char *next = (char *)block; length > 0;) {
        ssize_t moved = sending ? send(channel, next, length, MSG_NOSIGNAL) : recv(channel, next, length, 0);
        if (moved == 0 || (moved < 0 && errno != EINTR))
            return false;
        next += moved > 0 ? moved : 0;
        length -= moved > 0 ? (size_t)moved : 0;
    }
    return true;
}

/* The worker's whole life. It ends by _exit, since exit would move the input that both processes have open.
 */
static void serve(job *j, bytes *input, int channel, line_job *run) {
    signal(SIGINT, SIG_IGN); /* the parent answers that */
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    for (request next; transfer(channel, &next, sizeof next, false);) {
        j->message[0] = '\0';
        input->length = 0;
        if (reserve_bytes(j, input, next.length) != CURVEALG_OK)
            _exit(1);
        if (!transfer(channel, input->data, input->length = next.length, false))
            break;
        char code = (char)run(j, input, next.line);
        if (fflush(stdout) != 0) {
            fprintf(stderr, "curvealg: cannot write the output: %s\n", strerror(errno));
            code = CANNOT_WRITE;
        }
        transfer(channel, &code, 1, true);
    }
    _exit(0);
}

static curvealg_status start_worker(job *j, worker *w, bytes *input, line_job *run) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return fail(j, CURVEALG_NO_MEMORY, "cannot start a process: %s", strerror(errno));
    pid_t process = fork();
    int cause = errno;
    close(ends[process != 0]);
    if (process == 0)
        serve(j, input, ends[1], run);
    if (process < 0) {
        close(ends[0]);
        return fail(j, CURVEALG_NO_MEMORY, "cannot start a process: %s", strerror(cause));
    }
    w->process = process;
    w->channel = ends[0];
    watch_set_worker(process);
    return CURVEALG_OK;
}

/* Returns how it ended, as waitpid tells that. */
static int stop_worker(worker *w) {
    int ending = 0;
    close(w->channel);
    watch_set_worker(0);
    waitpid(w->process, &ending, 0);
    w->process = 0;
    return ending;
}

/* For a worker that ended during a line. Returns the line's exit status. */
static int bury_worker(job *j, worker *w, size_t line) {
    int ending = stop_worker(w), number = WIFSIGNALED(ending) ? WTERMSIG(ending) : 0;
    if (number == 0 && WEXITSTATUS(ending) == 3)
        return 3;
    if (number == SIGPIPE) {
        raise(SIGPIPE);
        return CANNOT_WRITE;
    }
    curvealg_status status =
        number == SIGKILL ? fail(j, CURVEALG_NO_MEMORY, "the job was killed, perhaps for lack of memory")
                          : fail(j, CURVEALG_INTERNAL, "the job ended abnormally (%s)",
                                 number ? strsignal(number) : "no signal");
    return report_failure(j, status, line);
}

static int answer_line(job *j, worker *w, bytes *input, size_t line, line_job *run) {
    if (!option_given(j, "--timeout") && !option_given(j, "--memory"))
        return run(j, input, line); /* which saves some microseconds */
    curvealg_status status = w->process ? CURVEALG_OK : start_worker(j, w, input, run);
    if (status != CURVEALG_OK)
        return report_failure(j, status, line);
    request next = {line, input->length};
    char code = 0;
    bool replied = transfer(w->channel, &next, sizeof next, true) &&
                   transfer(w->channel, input->data, input->length, true) &&
                   transfer(w->channel, &code, 1, false);
    return replied ? code : bury_worker(j, w, line);
}

int run_batch(job *j, bytes *input, FILE *stream, line_job *run) {
    line_reader reader;
    memset(&reader, 0, sizeof reader);
    reader.stream = stream;
    worker w = {0, -1};
    int worst = 0;
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, waitpid tells nothing */
    for (size_t line = 1; worst != CANNOT_WRITE && !ferror(stream) && fflush(stdout) == 0; line++) {
        bool found = false;
        j->message[0] = '\0';
        curvealg_status status = read_line(j, input, &reader, &found);
        if (status == CURVEALG_OK && !found)
            break;
        int code =
            status == CURVEALG_OK ? answer_line(j, &w, input, line, run) : report_failure(j, status, line);
        worst = code > worst ? code : worst;
        if (!found)
            break;
    }
    if (w.process)
        stop_worker(&w);
    return worst == CANNOT_WRITE ? 2 : worst;
}
