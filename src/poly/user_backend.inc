/* Polynomials over a user's own ring, which the CURVEALG_BACKEND_ macros describe; see docs/backends.md.
 * Every unit gets the declarations, and the one that holds the library gets the definitions too. */
#if CURVEALG_BACKEND_VERSION + 0 != 1
#error "this curvealg knows only CURVEALG_BACKEND_VERSION 1"
#elif !defined(CURVEALG_H) || (defined(CURVEALG_IMPLEMENTATION) && !defined(CURVEALG_IMPL_H))
#error "include curvealg.h before defining CURVEALG_BACKEND_VERSION"
#elif !defined(CURVEALG_BACKEND_PREFIX) || !defined(CURVEALG_BACKEND_RING) ||                                \
    !defined(CURVEALG_BACKEND_ELEMENT)
#error "a backend needs CURVEALG_BACKEND_PREFIX, _RING and _ELEMENT"
#elif !defined(CURVEALG_BACKEND_FIELD) || !defined(CURVEALG_BACKEND_EXACT) ||                                \
    !defined(CURVEALG_BACKEND_CHARACTERISTIC)
#error "a backend needs CURVEALG_BACKEND_FIELD, _EXACT and _CHARACTERISTIC"
#elif !defined(CURVEALG_BACKEND_SET_SI) || !defined(CURVEALG_BACKEND_ADD) ||                                 \
    !defined(CURVEALG_BACKEND_SUB) || !defined(CURVEALG_BACKEND_MUL) || !defined(CURVEALG_BACKEND_DIV) ||    \
    !defined(CURVEALG_BACKEND_IS_ZERO)
#error "a backend needs CURVEALG_BACKEND_SET_SI, _ADD, _SUB, _MUL, _DIV and _IS_ZERO"
#elif defined(CURVEALG_BACKEND_INIT) != defined(CURVEALG_BACKEND_CLEAR) ||                                   \
    defined(CURVEALG_BACKEND_INIT) != defined(CURVEALG_BACKEND_SET)
#error "a backend needs all of CURVEALG_BACKEND_INIT, _CLEAR and _SET, or none"
#else

/* `name` is pasted before anything can expand it. */
#define CVA_PASTE(a, b) a##b
#define CVA_EXPAND_AND_PASTE(a, b) CVA_PASTE(a, b)
#define CVA_PUBLIC(name) CVA_EXPAND_AND_PASTE(CURVEALG_BACKEND_PREFIX, _##name)
#define CVA_R(name) CVA_EXPAND_AND_PASTE(cva_user_##name##_for_, CURVEALG_BACKEND_PREFIX)
#define CVA_T CURVEALG_BACKEND_ELEMENT
#define CVA_USER_POLY CVA_PUBLIC(poly)
#define CVA_USER_LIST CVA_PUBLIC(poly_list)

#include "user_api.inc"

#ifdef CURVEALG_IMPL_H
#include "../base/macros.inc"
CVA_WARNINGS_OFF
#include "../ring/user_ring.inc"
#include "over_ring.inc"
#include "user_poly.inc"
#if CURVEALG_BACKEND_FIELD
#include "gcd.inc"
#include "squarefree.inc"
#include "user_gcd.inc"
#endif
CVA_WARNINGS_ON
#endif

#undef CVA_R
#undef CVA_T
#endif

#undef CURVEALG_BACKEND_VERSION
#undef CURVEALG_BACKEND_PREFIX
#undef CURVEALG_BACKEND_RING
#undef CURVEALG_BACKEND_ELEMENT
#undef CURVEALG_BACKEND_FIELD
#undef CURVEALG_BACKEND_EXACT
#undef CURVEALG_BACKEND_CHARACTERISTIC
#undef CURVEALG_BACKEND_DEGREE
#undef CURVEALG_BACKEND_INIT
#undef CURVEALG_BACKEND_CLEAR
#undef CURVEALG_BACKEND_SET
#undef CURVEALG_BACKEND_SET_SI
#undef CURVEALG_BACKEND_ADD
#undef CURVEALG_BACKEND_SUB
#undef CURVEALG_BACKEND_MUL
#undef CURVEALG_BACKEND_DIV
#undef CURVEALG_BACKEND_IS_ZERO
