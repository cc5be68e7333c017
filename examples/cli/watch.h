/* What watches over a job from outside the library: time, memory, Ctrl-C and the progress line. */
#ifndef WATCH_H
#define WATCH_H

#include "cli.h"

/* Once, before GMP is used. The last words of the process depend on whether it speaks JSON. */
void watch_install(bool json);

/* The line of a batch that last words name, or 0. */
void watch_set_line(size_t line);

/* The process that Ctrl-C must end too, or 0. */
void watch_set_worker(long process);

/* Ends the process if a job overruns its deadline inside one long call, or while it waits for input. Zero
 * disarms it. */
void watch_set_alarm(double seconds);

/* Sets the hooks for one job. A budget of 0 means none. */
void watch_begin(curvealg_ctx_options *options, size_t budget);

/* Clears the progress line. Returns true if the job was cancelled for passing its budget. */
bool watch_end(void);

#endif
