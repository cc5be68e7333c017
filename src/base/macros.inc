/* The private macros that templates use. The joined file undefines them at its end, so a user's backend
 * includes them again. */
#ifndef CVA_MACROS_INC
#define CVA_MACROS_INC

/* In a template, CVA_R(name) is the backend's `name` and CVA_T its element type. See ring/backend.inc. */
#define CVA_RING CVA_R(ring)
#define CVA_POLY CVA_R(poly)

/* `count` zeroed objects in the current scope. */
#define CVA_NEW(c, type, count) ((type *)cva_alloc_zeroed(c, count, sizeof(type)))

/* `count` uninitialized objects in the current scope. */
#define CVA_SCRATCH(c, type, count) ((type *)cva_alloc(c, count, sizeof(type)))

/* The whole body of a public function: runs `call` and returns its status. See entry.h. */
#define CVA_ENTRY(c, call)                                                                                   \
    cva_frame frame;                                                                                         \
    if (!(c))                                                                                                \
        return CURVEALG_BAD_INPUT;                                                                           \
    cva_frame_open(c, &frame);                                                                               \
    if (setjmp(frame.landing))                                                                               \
        return cva_frame_unwind(&frame);                                                                     \
    call;                                                                                                    \
    return cva_frame_close(&frame)

/* For a function with hundreds of callers, whose copies would cost more compile time than they save at run
 * time. */
#if defined(__GNUC__)
#define CVA_NOINLINE __attribute__((noinline))
#else
#define CVA_NOINLINE
#endif

/* For a public function whose own code is long, but whose time goes to arithmetic that others use too. What
 * only such functions call is compiled for size, which is quicker. */
#if defined(__GNUC__)
#define CVA_COLD __attribute__((cold))
#else
#define CVA_COLD
#endif

/* A template instantiates more than any one backend uses. No local variable is read after a longjmp. */
#if defined(__clang__)
#define CVA_WARNINGS_OFF                                                                                     \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wunused-function\"")
#define CVA_WARNINGS_ON _Pragma("GCC diagnostic pop")
#elif defined(__GNUC__)
#define CVA_WARNINGS_OFF                                                                                     \
    _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic ignored \"-Wunused-function\"")                   \
        _Pragma("GCC diagnostic ignored \"-Wclobbered\"")
#define CVA_WARNINGS_ON _Pragma("GCC diagnostic pop")
#else
#define CVA_WARNINGS_OFF
#define CVA_WARNINGS_ON
#endif

#endif
