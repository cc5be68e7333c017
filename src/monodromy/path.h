/* Polygonal paths in the complex plane. A point is two rationals in a row: its real and imaginary parts. */
#ifndef CVA_MONODROMY_PATH_H
#define CVA_MONODROMY_PATH_H

#include "../base/list.h"
#include "../ring/mag.h"
#include "../ring/q.h"

struct curvealg_path {
    cva_list *parts; /* of cva_q */
};

static curvealg_path cva_path_make(curvealg_ctx *c) {
    curvealg_path path = {cva_list_new(c, sizeof(cva_q), cva_q_vec_clear)};
    return path;
}

static inline long cva_path_count(const curvealg_path *path) {
    return path->parts->len / 2;
}

static inline cva_q *cva_path_at(const curvealg_path *path, long index) {
    return (cva_q *)cva_list_at(path->parts, 2 * index);
}

static bool cva_q_points_equal(const cva_q *a, const cva_q *b) {
    return mpq_equal(a, b) && mpq_equal(a + 1, b + 1);
}

/* Appends a point from outside the path, unless the path ends there already. */
static void cva_path_go_to(curvealg_ctx *c, const curvealg_path *path, const cva_q *point) {
    long count = cva_path_count(path);
    if (count > 0 && cva_q_points_equal(cva_path_at(path, count - 1), point))
        return;
    cva_q_tick(c, point, 16);
    for (int part = 0; part < 2; part++) {
        cva_q *copy = (cva_q *)cva_list_push(c, path->parts);
        mpq_init(copy);
        mpq_set(copy, point + part);
    }
}

/* Appends another path, forwards or backwards. */
static void cva_path_follow(curvealg_ctx *c, const curvealg_path *path, const curvealg_path *other,
                            bool backwards) {
    long count = cva_path_count(other);
    for (long i = 0; i < count; i++)
        cva_path_go_to(c, path, cva_path_at(other, backwards ? count - 1 - i : i));
}

static cva_mag cva_mag_of_q(const cva_q *a) {
    return cva_mag_div(cva_mag_of_mpz(mpq_numref(a), 0), cva_mag_of_mpz_rounded(mpq_denref(a), 0, false));
}

static void cva_q_scale(cva_q *r, long shift) {
    (shift < 0 ? mpq_div_2exp : mpq_mul_2exp)(r, r, (mp_bitcnt_t)labs(shift));
}

#endif
