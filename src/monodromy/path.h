/* Polygonal paths in the complex plane. A point is two rationals in a row: its real and imaginary parts. */
#ifndef CVA_MONODROMY_PATH_H
#define CVA_MONODROMY_PATH_H

#include "../base/list.h"
#include "../ring/cball.h"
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

/* In the current scope. */
static cva_cball *cva_cball_of_point(cva_cball_ring *k, const cva_q *point) {
    cva_cball *z = cva_cball_vec(k, 1);
    int re_inexact = mpfr_set_q(z->re, point, MPFR_RNDN),
        im_inexact = mpfr_set_q(z->im, point + 1, MPFR_RNDN);
    cva_cball_finish(z, cva_mag_zero(), re_inexact, im_inexact);
    return z;
}

/* The bits that it takes to write a point. */
static long cva_q_point_bits(const cva_q *point) {
    return cva_mpz_bits(mpq_numref(point)) + cva_mpz_bits(mpq_denref(point)) +
           cva_mpz_bits(mpq_numref(point + 1)) + cva_mpz_bits(mpq_denref(point + 1));
}

static void cva_q_scale(cva_q *r, long shift) {
    (shift < 0 ? mpq_div_2exp : mpq_mul_2exp)(r, r, (mp_bitcnt_t)labs(shift));
}

/* Sets r to about 2^log, with `digits` < 30 bits after the first. */
static void cva_q_set_short_power(cva_q *r, double log, int digits) {
    double whole = floor(log);
    mpq_set_si(r, (long)exp2(log - whole + digits), 1);
    cva_q_scale(r, (long)whole - digits);
}

/* What remains of a straight way: the points x + lambda segment, for 0 <= lambda <= left. */
typedef struct cva_course {
    cva_q *x, *segment, *left;
    double log_length; /* about log2 |segment| */
} cva_course;

/* Sets a short dyadic lambda for about this length, but such that equal parts end the course. */
static void cva_course_choose_part(cva_q *part, const cva_course *course, double log_length) {
    double log_left = cva_mag_log2(cva_mag_of_q(course->left)), log_part = log_length - course->log_length;
    if (log_left <= log_part + 0.125) {
        mpq_set(part, course->left);
        return;
    }
    if (log_left < log_part + 3)
        log_part = log_left - log2(ceil(exp2(log_left - log_part - 0.125)));
    cva_q_set_short_power(part, log_part, 8);
}

/* The point at lambda, in the current scope. */
static cva_q *cva_course_point(curvealg_ctx *c, const cva_course *course, const cva_q *lambda) {
    cva_q *point = cva_q_vec(c, 2);
    cva_q_vec_scale(c, point, course->segment, 2, lambda);
    cva_q_vec_add(c, point, point, course->x, 2);
    return point;
}

#endif
