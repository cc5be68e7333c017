/* A parallel loop whose result does not depend on the number of threads.
 *
 * A task runs in a scope of its own, on a context of its own, with a random stream that depends only on its
 * index. It may read shared data, and fill owners or pools that no other task touches. If tasks fail, the
 * loop fails as the first of them did. */
#ifndef CVA_BASE_PARALLEL_H
#define CVA_BASE_PARALLEL_H

#include "entry.h"
#include "lifetime.h"

/* Below this many word operations in all, starting threads costs more than it saves. */
enum { CVA_PARALLEL_MIN_WORK = 1000000 };

typedef void cva_task_fn(curvealg_ctx *c, void *data, long index);

typedef struct cva_loop {
    const char *stage; /* for progress reports; NULL for none */
    cva_task_fn *task;
    void *data;
    long count;
    uint64_t seed;
} cva_loop;

static void cva_run_task(curvealg_ctx *c, const cva_loop *loop, long index) {
    cva_pool *previous = cva_use_pool(c, &c->scratch);
    cva_mark scope = cva_enter(c);
    c->random_state = cva_hash(loop->seed + (uint64_t)index);
    loop->task(c, loop->data, index);
    cva_leave(c, scope);
    cva_use_pool(c, previous);
}

static void cva_loop_serially(curvealg_ctx *c, const cva_loop *loop) {
    uint64_t random_state = c->random_state;
    for (long i = 0; i < loop->count; i++) {
        cva_run_task(c, loop, i);
        if (loop->stage)
            cva_progress(c, loop->stage, i + 1, loop->count);
    }
    c->random_state = random_state;
}

#ifdef CURVEALG_THREADS

/* Workers run the tasks, while the calling thread waits and serves the hooks. */
typedef struct cva_team {
    const cva_loop *loop;
    pthread_mutex_t lock; /* guards the fields below */
    pthread_cond_t worker_finished;
    long next, done, running;
    long first_failure; /* an index; loop->count if none; -1 once the caller cancels */
} cva_team;

typedef struct cva_worker {
    curvealg_ctx ctx;
    pthread_t thread;
    long index; /* of its latest task */
} cva_worker;

/* A worker's cancel hook. Tasks before a failed one go on, since one of them may fail too. */
static int cva_worker_should_stop(void *user) {
    cva_worker *worker = (cva_worker *)user;
    cva_team *team = worker->ctx.team;
    pthread_mutex_lock(&team->lock);
    bool stop = team->first_failure < worker->index;
    pthread_mutex_unlock(&team->lock);
    return stop;
}

static curvealg_status cva_worker_try(cva_worker *worker) {
    curvealg_ctx *c = &worker->ctx;
    CVA_ENTRY(c, cva_run_task(c, c->team->loop, worker->index));
}

static void *cva_worker_main(void *data) {
    cva_worker *worker = (cva_worker *)data;
    cva_team *team = worker->ctx.team;
    pthread_mutex_lock(&team->lock);
    while (team->next < team->first_failure) {
        worker->index = team->next++;
        pthread_mutex_unlock(&team->lock);
        curvealg_status status = cva_worker_try(worker);
        pthread_mutex_lock(&team->lock);
        team->done++;
        if (status != CURVEALG_OK && worker->index < team->first_failure)
            team->first_failure = worker->index;
    }
    team->running--;
    pthread_cond_signal(&team->worker_finished);
    pthread_mutex_unlock(&team->lock);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

static bool cva_worker_start(curvealg_ctx *c, cva_worker *worker, cva_team *team) {
    curvealg_ctx *child = &worker->ctx;
    cva_ctx_init(child, &c->options);
    child->options.threads = 1;
    child->options.progress = NULL;
    child->options.cancel = cva_worker_should_stop;
    child->cancel_user = worker;
    child->heap = c->heap;
    child->deadline = c->deadline;
    child->team = team;
    return pthread_create(&worker->thread, NULL, cva_worker_main, worker) == 0;
}

/* With the lock held, sleeps until a worker finishes or a hundredth of a second has passed. */
static void cva_team_nap(cva_team *team) {
    struct timeval now;
    struct timespec until;
    gettimeofday(&now, NULL);
    long microseconds = (long)now.tv_usec + 10000;
    until.tv_sec = now.tv_sec + microseconds / 1000000;
    until.tv_nsec = microseconds % 1000000 * 1000;
    pthread_cond_timedwait(&team->worker_finished, &team->lock, &until);
}

/* Called and left with the lock held. It cannot fail: the workers still use the caller's memory. */
static void cva_team_supervise(curvealg_ctx *c, cva_team *team) {
    for (bool last_turn = team->running == 0; !last_turn;) {
        if (team->running > 0)
            cva_team_nap(team);
        long done = team->done;
        last_turn = team->running == 0; /* so that the final count is reported */
        pthread_mutex_unlock(&team->lock);
        if (team->loop->stage)
            cva_progress(c, team->loop->stage, done, team->loop->count);
        bool cancelled = cva_cancel_requested(c);
        pthread_mutex_lock(&team->lock);
        if (cancelled)
            team->first_failure = -1;
    }
}

/* Returns the number of workers that could be started; all have ended. */
static long cva_team_run(curvealg_ctx *c, cva_team *team, cva_worker *workers, long wanted) {
    long started = 0;
    pthread_mutex_init(&c->heap->lock, NULL);
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->worker_finished, NULL);
    pthread_mutex_lock(&team->lock);
    while (started < wanted && cva_worker_start(c, workers + started, team))
        started++;
    team->running = started;
    cva_team_supervise(c, team);
    pthread_mutex_unlock(&team->lock);
    for (long i = 0; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
        cva_ctx_clear(&workers[i].ctx);
    }
    pthread_cond_destroy(&team->worker_finished);
    pthread_mutex_destroy(&team->lock);
    pthread_mutex_destroy(&c->heap->lock);
    return started;
}

/* Returns false, having done nothing, if no thread can be started. */
static bool cva_loop_on_threads(curvealg_ctx *c, const cva_loop *loop) {
    cva_mark scope = cva_enter(c);
    long wanted = cva_min((long)c->options.threads, loop->count);
    cva_worker *workers = CVA_NEW(c, cva_worker, wanted);
    cva_team *team = CVA_NEW(c, cva_team, 1);
    team->loop = loop;
    team->first_failure = loop->count;
    long started = cva_team_run(c, team, workers, wanted);
    if (team->first_failure < 0)
        cva_fail_cancelled(c);
    for (long i = 0; i < started; i++)
        if (workers[i].index == team->first_failure && workers[i].ctx.status != CURVEALG_OK)
            cva_fail(c, workers[i].ctx.status, "%s", workers[i].ctx.message);
    cva_leave(c, scope);
    return started > 0;
}

#endif

/* Runs task(context, data, i) for 0 <= i < count. `work` estimates the word operations of one task. */
static void cva_parallel(curvealg_ctx *c, const char *stage, cva_task_fn *task, void *data, long count,
                         double work) {
    cva_loop loop = {stage, task, data, count, cva_random(c)};
#ifdef CURVEALG_THREADS
    bool worthwhile = c->options.threads > 1 && count > 1 && work * (double)count >= CVA_PARALLEL_MIN_WORK;
    if (worthwhile && mpfr_buildopt_tls_p() && cva_loop_on_threads(c, &loop))
        return;
#endif
    (void)work;
    cva_loop_serially(c, &loop);
}

#endif
