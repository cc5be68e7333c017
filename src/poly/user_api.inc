/* The functions that a user's backend gets, as docs/backends.md describes them. Part of user_backend.inc. */
#ifdef __cplusplus
extern "C" {
#endif

typedef struct CVA_USER_POLY CVA_USER_POLY;
typedef struct CVA_USER_LIST CVA_USER_LIST;

CURVEALG_API curvealg_status CVA_PUBLIC(poly_from_coefficients)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                                const CURVEALG_BACKEND_RING *ring,
                                                                size_t count, const CVA_T *coefficients);
CURVEALG_API size_t CVA_PUBLIC(poly_length)(const CVA_USER_POLY *f);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_coefficient)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                          size_t index);

CURVEALG_API curvealg_status CVA_PUBLIC(poly_add)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_sub)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_mul)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_divrem)(curvealg_ctx *c, CVA_USER_POLY **quotient,
                                                     CVA_USER_POLY **remainder, const CVA_USER_POLY *f,
                                                     const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_evaluate)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                       const CVA_T *x);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_derivative)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                         const CVA_USER_POLY *f);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_taylor_shift)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                           const CVA_USER_POLY *f, const CVA_T *shift);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_series_inverse)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                             const CVA_USER_POLY *f, size_t order);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_resultant)(curvealg_ctx *c, CVA_T *out, const CVA_USER_POLY *f,
                                                        const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_subresultants)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                            const CVA_USER_POLY *f, const CVA_USER_POLY *g);

#if CURVEALG_BACKEND_FIELD
CURVEALG_API curvealg_status CVA_PUBLIC(poly_gcd)(curvealg_ctx *c, CVA_USER_POLY **out,
                                                  const CVA_USER_POLY *f, const CVA_USER_POLY *g);
CURVEALG_API curvealg_status CVA_PUBLIC(poly_squarefree)(curvealg_ctx *c, CVA_USER_LIST **out,
                                                         const CVA_USER_POLY *f);
#endif

CURVEALG_API size_t CVA_PUBLIC(poly_list_length)(const CVA_USER_LIST *list);
CURVEALG_API const CVA_USER_POLY *CVA_PUBLIC(poly_list_at)(const CVA_USER_LIST *list, size_t index);

#ifdef __cplusplus
}
#endif
