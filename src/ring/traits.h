/* What generic code may ask about a backend. */
#ifndef CVA_RING_TRAITS_H
#define CVA_RING_TRAITS_H

#include "../base/growth.h"
#include "../base/limits.h"
#include "../base/poll.h"
#include "../base/scope.h"
#include "../base/word.h"

typedef struct cva_traits {
    bool field;
    bool exact;              /* no operation answers "unknown" */
    uint64_t characteristic; /* 0, or a prime */
    long degree;             /* of a finite field over its prime field; otherwise 0 */
} cva_traits;

#endif
