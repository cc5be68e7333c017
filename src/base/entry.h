/* The boundary between statuses outside and jumps inside: the three steps of CVA_ENTRY. */
#ifndef CVA_BASE_ENTRY_H
#define CVA_BASE_ENTRY_H

#include "object.h"
#include "random.h"

static void cva_frame_open(curvealg_ctx *c, cva_frame *frame) {
    frame->ctx = c;
    frame->outer = c->frame;
    frame->outer_pool = cva_use_pool(c, &c->scratch);
    frame->scratch = cva_enter(c);
    frame->objects_made = c->objects_made;
    frame->host_calls = 0;
    cva_settings_take(&frame->host);
    if (!frame->outer) {
        /* A job's result does not depend on earlier jobs, and its first tick polls. */
        c->random_state = cva_hash(c->options.seed);
        c->work_until_poll = 0;
        c->shareable_work = 0;
    }
    c->frame = frame;
}

static curvealg_status cva_frame_close(cva_frame *frame) {
    curvealg_ctx *c = frame->ctx;
    cva_leave(c, frame->scratch);
    if (!frame->outer && c->job.chunk)
        cva_pool_clear(c, &c->job);
    cva_use_pool(c, frame->outer_pool);
    cva_settings_give_back(&frame->host);
    c->frame = frame->outer;
    return CURVEALG_OK;
}

static curvealg_status cva_frame_unwind(cva_frame *frame) {
    curvealg_ctx *c = frame->ctx;
    cva_frame_close(frame);
    cva_objects_free_since(c, frame->objects_made);
    return c->status;
}

#endif
