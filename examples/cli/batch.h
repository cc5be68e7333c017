/* --batch: one input a line in, one line of JSON out. */
#ifndef BATCH_H
#define BATCH_H

#include "bytes.h"

/* Writes one line of JSON, and returns its exit status; or ends its process with status 3, having written
 * one. */
typedef int line_job(job *j, const bytes *input, size_t line);

/* Returns the greatest exit status of any line. */
int run_batch(job *j, bytes *input, FILE *stream, line_job *run);

#endif
