/* A parallel loop whose result does not depend on the number of threads.
 *
 * A task runs in a scope of its own, on a context of its own, with a random stream that depends only on its
 * index. It may read shared data, and fill owners or pools that no other task touches. If tasks fail, the
 * loop fails as the first of them did.
 *
 * A job starts its threads once, and ends them before it returns. A loop then costs about a microsecond. */
#ifndef CVA_BASE_PARALLEL_H
#define CVA_BASE_PARALLEL_H

#include "entry.h"
#include "lifetime.h"

/* In word operations: what a job's loops must have come to before it starts threads, the smallest loop that
 * is then shared, and what a thread takes at a time if tasks are smaller. */
enum { CVA_PARALLEL_MIN_WORK = 1000000, CVA_PARALLEL_MIN_LOOP = 20000, CVA_PARALLEL_BATCH = 5000 };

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

/* Member 0 is the calling thread, which also serves the hooks. */
typedef struct cva_member {
    curvealg_ctx ctx;
    pthread_t thread;
    long index;          /* of its latest task */
    char own_lines[128]; /* keeps the next member out of this one's cache lines */
} cva_member;

typedef struct cva_team {
    curvealg_ctx *owner;
    cva_member *members;
    long size;

    pthread_mutex_t lock; /* guards the fields below */
    pthread_cond_t changed;
    unsigned long changes; /* of `loop`, `dismissed`, or `busy` to zero */
    const cva_loop *loop;  /* NULL between loops */
    double deadline;
    long batch, next, done;
    long busy;          /* members inside the loop */
    long first_failure; /* an index; loop->count if none; -1 once the host cancels */
    const curvealg_ctx *failed;
    bool dismissed;
} cva_team;

/* With the lock held. */
static void cva_team_announce(cva_team *team) {
#ifdef __GNUC__
    __atomic_fetch_add(&team->changes, 1, __ATOMIC_RELAXED);
#else
    team->changes++;
#endif
    pthread_cond_broadcast(&team->changed);
}

/* With the lock held, watches for a change for a tenth of a millisecond. Waking a thread that sleeps takes
 * longer than a small loop. */
static bool cva_team_changes_soon(cva_team *team) {
    unsigned long seen = team->changes;
#ifdef __GNUC__
    double start = cva_clock();
    pthread_mutex_unlock(&team->lock);
    while (__atomic_load_n(&team->changes, __ATOMIC_RELAXED) == seen && fabs(cva_clock() - start) < 1e-4)
        continue;
    cva_lock(&team->lock);
#endif
    return team->changes != seen;
}

/* With the lock held, sleeps until a change or for a hundredth of a second. */
static void cva_team_nap(cva_team *team) {
    struct timeval now;
    struct timespec until;
    gettimeofday(&now, NULL);
    long microseconds = (long)now.tv_usec + 10000;
    until.tv_sec = now.tv_sec + microseconds / 1000000;
    until.tv_nsec = microseconds % 1000000 * 1000;
    pthread_cond_timedwait(&team->changed, &team->lock, &until);
}

/* On the calling thread, with the lock held. It cannot fail: other members use the caller's memory. */
static void cva_team_serve_hooks(cva_team *team) {
    long done = team->done;
    pthread_mutex_unlock(&team->lock);
    if (team->loop->stage)
        cva_progress(team->owner, team->loop->stage, done, team->loop->count);
    bool cancelled = cva_cancel_requested(team->owner);
    cva_lock(&team->lock);
    if (cancelled)
        team->first_failure = -1;
}

/* A member's cancel hook. Tasks before a failed one go on, since one of them may fail too. */
static int cva_member_should_stop(void *user) {
    cva_member *member = (cva_member *)user;
    cva_team *team = member->ctx.team;
    cva_lock(&team->lock);
    if (member == team->members)
        cva_team_serve_hooks(team);
    bool stop = team->first_failure < member->index;
    pthread_mutex_unlock(&team->lock);
    return stop;
}

/* Batches shrink towards the end of the loop, so that the members finish together. */
static void cva_member_take_tasks(cva_member *member, long members) {
    cva_team *team = member->ctx.team;
    for (long taken = 0;;) {
        cva_lock(&team->lock);
        long first = team->next, left = team->first_failure - first;
        team->done += taken;
        taken = left > 0 ? cva_min(team->batch, 1 + left / (4 * members)) : 0;
        team->next += taken;
        pthread_mutex_unlock(&team->lock);
        if (taken == 0)
            return;
        for (member->index = first; member->index < first + taken; member->index++)
            cva_run_task(&member->ctx, team->loop, member->index);
    }
}

static curvealg_status cva_member_try(cva_member *member, long members) {
    CVA_ENTRY(&member->ctx, cva_member_take_tasks(member, members));
}

/* Called and left with the lock held. */
static void cva_member_work(cva_member *member) {
    cva_team *team = member->ctx.team;
    long members = team->size;
    member->ctx.deadline = team->deadline;
    team->busy++;
    pthread_mutex_unlock(&team->lock);
    curvealg_status status = cva_member_try(member, members);
    cva_lock(&team->lock);
    if (status != CURVEALG_OK && member->index < team->first_failure) {
        team->first_failure = member->index;
        team->failed = &member->ctx;
    }
    if (--team->busy == 0 && member != team->members)
        cva_team_announce(team);
}

static void *cva_member_main(void *data) {
    cva_member *member = (cva_member *)data;
    cva_team *team = member->ctx.team;
    cva_lock(&team->lock);
    while (!team->dismissed) {
        if (team->next < team->first_failure)
            cva_member_work(member);
        else if (!cva_team_changes_soon(team))
            pthread_cond_wait(&team->changed, &team->lock);
    }
    pthread_mutex_unlock(&team->lock);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
    return NULL;
}

/* GMP takes up to 170 KB of stack, which is more than musl gives a thread by default. */
static bool cva_member_start(cva_member *member) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, (size_t)1 << 20);
    bool started = pthread_create(&member->thread, &attributes, cva_member_main, member) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

/* With the lock held. Returns false if no thread can be started. */
static bool cva_team_recruit(cva_team *team) {
    cva_member *member = team->members + team->size;
    curvealg_ctx *child = &member->ctx;
    cva_ctx_init(child, &team->owner->options);
    child->options.threads = 1;
    child->options.progress = NULL;
    child->options.cancel = cva_member_should_stop;
    child->cancel_user = member;
    child->heap = team->owner->heap;
    child->team = team;
    if (team->size > 0 && !cva_member_start(member))
        return false;
    team->size++;
    return true;
}

static void cva_team_dismiss(curvealg_ctx *c, void *object, long count) {
    cva_team *team = (cva_team *)object;
    (void)count;
    cva_lock(&team->lock);
    team->dismissed = true;
    cva_team_announce(team);
    pthread_mutex_unlock(&team->lock);
    for (long i = 0; i < team->size; i++) {
        if (i > 0)
            pthread_join(team->members[i].thread, NULL);
        cva_ctx_clear(&team->members[i].ctx);
    }
    c->team = NULL;
    pthread_cond_destroy(&team->changed);
    pthread_mutex_destroy(&team->lock);
    pthread_mutex_destroy(&c->heap->lock);
}

/* A team with no members yet, which lasts until the job ends. */
static void cva_team_found(curvealg_ctx *c) {
    cva_pool *previous = cva_use_pool(c, &c->job);
    cva_member *members = CVA_SCRATCH(c, cva_member, (long)c->options.threads);
    cva_team *team = (cva_team *)cva_alloc_owners(c, 1, sizeof(cva_team), cva_team_dismiss);
    cva_use_pool(c, previous);
    team->owner = c;
    team->members = members;
    pthread_mutex_init(&c->heap->lock, NULL);
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->changed, NULL);
    c->team = team;
}

/* The caller waits only for members that took tasks, so one that is slow to wake delays nothing. */
static void cva_loop_on_threads(curvealg_ctx *c, const cva_loop *loop, double work) {
    if (!c->team)
        cva_team_found(c);
    cva_team *team = c->team;
    cva_lock(&team->lock);
    while (team->size < cva_min((long)c->options.threads, loop->count) && cva_team_recruit(team))
        continue;
    team->loop = loop;
    team->deadline = c->deadline;
    team->batch = 1 + (long)((double)CVA_PARALLEL_BATCH / (work + 1));
    team->next = team->done = 0;
    team->first_failure = loop->count;
    cva_team_announce(team);
    cva_member_work(team->members);
    while (team->busy > 0) {
        if (!cva_team_changes_soon(team)) {
            cva_team_nap(team);
            cva_team_serve_hooks(team);
        }
    }
    cva_team_serve_hooks(team); /* reports the final count */
    long first_failure = team->first_failure;
    team->loop = NULL;
    pthread_mutex_unlock(&team->lock);
    if (first_failure < 0)
        cva_fail_cancelled(c);
    if (first_failure < loop->count)
        cva_fail(c, team->failed->status, "%s", team->failed->message);
}

static bool cva_worth_sharing(curvealg_ctx *c, long count, double work) {
    double total = work * (double)count;
    if (c->options.threads < 2 || count < 2 || total < (double)CVA_PARALLEL_MIN_LOOP)
        return false;
    if (c->team)
        return !c->team->loop; /* a hook may call the library during a loop */
    c->shareable_work += total;
    return c->shareable_work >= (double)CVA_PARALLEL_MIN_WORK && mpfr_buildopt_tls_p();
}

#endif

/* Runs task(context, data, i) for 0 <= i < count. `work` estimates the word operations of one task. */
static void cva_parallel(curvealg_ctx *c, const char *stage, cva_task_fn *task, void *data, long count,
                         double work) {
    cva_loop loop = {stage, task, data, count, cva_random(c)};
#ifdef CURVEALG_THREADS
    if (cva_worth_sharing(c, count, work)) {
        cva_loop_on_threads(c, &loop, work);
        return;
    }
#endif
    (void)work;
    cva_loop_serially(c, &loop);
}

#endif
