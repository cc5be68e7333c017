/* The one translation unit that holds the library. */
#define CURVEALG_THREADS
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"
