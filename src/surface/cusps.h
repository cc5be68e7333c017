/* The cusps of the curve F = G = 0 in (x, y, z), seen along z: the points with F_z = G_z = 0.
 *
 * Each is also a singular zero of the system for nodes, so it needs a box proven free of nodes. With heights
 * c - s and c + s and r = s^2, let S.A be the mean of A's two values and D.A their divided difference. The
 * ball system S.F = S.G = D.F = D.G = 0 is smooth in (x, y, c, r), with the cusp at r = 0 and nodes at r > 0.
 * Its derivatives are means over [c - s, c + s]:
 *
 *            x      y      c      r
 *     S.A    A_x    A_y    A_z    A_zz / 2
 *     D.A    A_zx   A_zy   A_zz   A_zzz / 6
 *
 * On the segment from the cusp to a node whose heights are within rho of the cusp's, all heights are so too.
 * If every such matrix is regular there, the mean value theorem leaves no second zero. */
#ifndef CVA_SURFACE_CUSPS_H
#define CVA_SURFACE_CUSPS_H

#include "cover.h"

enum { CVA_CURVE_HEIGHT = 2 };

static const char CVA_CUSP_DOUBT[] = "a cusp may be degenerate or on a face of the box";

/* Gaussian elimination on intervals. */
static bool cva_ball_jacobian_is_regular(cva_iv m[4][4]) {
    bool used[4] = {false, false, false, false};
    for (int column = 0; column < 4; column++) {
        int top = -1;
        double best = 0;
        for (int i = 0; i < 4; i++) {
            double size = CVA_IV_TINY;
            for (int j = column; j < 4; j++)
                size += cva_iv_upper(m[i][j]);
            if (!used[i] && cva_iv_lower(m[i][column]) / size > best) {
                best = cva_iv_lower(m[i][column]) / size;
                top = i;
            }
        }
        if (top < 0)
            return false;
        used[top] = true;
        for (int i = 0; i < 4; i++)
            for (int j = column + 1; !used[i] && j < 4; j++)
                m[i][j] =
                    cva_iv_sub(m[i][j], cva_iv_mul(cva_iv_div(m[i][column], m[top][column]), m[top][j]));
    }
    return true;
}

/* The tape has F, G, F_z, G_z, F_zz, G_zz. */
static bool cva_cusp_is_alone(cva_tape *t, const cva_iv *box) {
    cva_iv m[4][4];
    if (cva_tape_run(t, box, t->steps) != CVA_ANALYTIC)
        return false;
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < CVA_SPACE; j++)
            m[i][j] = cva_tape_slope(t, i, j);
        m[i][3] = cva_iv_div(cva_tape_slope(t, i + 2, CVA_CURVE_HEIGHT), cva_iv_point(i < 2 ? 2 : 6));
    }
    return cva_ball_jacobian_is_regular(m);
}

/* Adds a proven cusp, with a harmless box around it. */
static void cva_cusp_add(cva_locus_job *job, cva_tape *t, const cva_iv *cusp) {
    cva_iv reach[CVA_SPACE], harmless[CVA_MOST_AXES] = {{0, 0}};
    double blur = cva_greater(cva_box_size(cusp, job->unit, CVA_SPACE), 1e-13);
    bool inside = cva_locus_holds(job, cusp, CVA_SPACE, CVA_NO_AXIS) == CURVEALG_YES;
    for (int halvings = 2; inside && ldexp(1, -halvings) > 16 * blur; halvings++) {
        for (int j = 0; j < CVA_SPACE; j++) {
            harmless[j] = cva_iv_widen(cusp[j], ldexp(job->unit[j], -halvings));
            double rho = cva_iv_upper(cva_iv_sub(harmless[j], cusp[j]));
            reach[j] = cva_iv_widen(cusp[j], rho);
        }
        if (!cva_cusp_is_alone(t, reach))
            continue;
        harmless[CVA_SPACE] = harmless[CVA_CURVE_HEIGHT];
        cva_boxes_push(job->ctx, job->harmless, harmless);
        cva_locus_add_station(job, cva_locus_add_vertex(job, CURVEALG_LOCUS_CUSP, cusp), cusp, CVA_SPACE);
        return;
    }
    cva_locus_refuse(job, CVA_CUSP_DOUBT, cusp, CVA_SPACE);
}

/* The first convergent of the midpoint's continued fraction that lies in an interval, or a late one. */
static void cva_simple_rational(cva_q *r, cva_iv a) {
    double x = cva_iv_mid(a), p[2] = {1, floor(x)}, q[2] = {0, 1};
    for (int i = 0;
         i < 40 && (p[1] < a.lo * q[1] || p[1] > a.hi * q[1]) && x - floor(x) > 1e-15 && q[1] < 1e15; i++) {
        x = 1 / (x - floor(x));
        double numerator = floor(x) * p[1] + p[0], denominator = floor(x) * q[1] + q[0];
        p[0] = p[1];
        q[0] = q[1];
        p[1] = numerator;
        q[1] = denominator;
    }
    mpz_set_d(mpq_numref(r), p[1]);
    mpz_set_d(mpq_denref(r), q[1]);
    mpq_canonicalize(r);
}

typedef struct cva_cusp_hunt {
    cva_locus_job *job;
    cva_tape *tape;
    const int *roots;
    cva_q *coordinate;
} cva_cusp_hunt;

/* Four equations in three unknowns have a proven zero only if it can be checked exactly. */
static bool cva_exact_cusp_settle(cva_sieve *s) {
    cva_cusp_hunt *hunt = (cva_cusp_hunt *)s->owner;
    cva_locus_job *job = hunt->job;
    cva_iv cusp[CVA_SPACE];
    int values[4];
    if (cva_locus_is_harmless(job, s->box, CVA_SPACE))
        return true;
    if (!s->stalled && cva_box_size(s->box, job->unit, CVA_SPACE) > 1e-12)
        return false;
    memcpy(values, hunt->roots, sizeof values);
    for (int j = 0; j < CVA_SPACE; j++) {
        cva_simple_rational(hunt->coordinate, cva_iv_widen(s->box[j], 1e-13 * job->unit[j]));
        cusp[j] = cva_iv_of_rational(hunt->coordinate);
        cva_dag_substitute(job->dag, values, values, 4, j, cva_dag_number(job->dag, hunt->coordinate));
    }
    for (int i = 0; i < 4; i++)
        if (values[i] != CVA_ZERO)
            return false;
    for (long i = 0; i < job->harmless->len; i++)
        if (cva_boxes_meet(cusp, cva_box_at(job->harmless, i), CVA_SPACE))
            return false;
    cva_cusp_add(job, hunt->tape, cusp);
    return cva_locus_is_harmless(job, s->box, CVA_SPACE);
}

/* On a contour, where G = F_z, cusps are the zeros of a square system. */
static void cva_find_cusps(cva_locus_job *job, const int *pair) {
    int roots[6] = {pair[0], pair[1]};
    cva_dag_derivative(job->dag, roots + 2, roots, 2, CVA_CURVE_HEIGHT);
    cva_dag_derivative(job->dag, roots + 4, roots + 2, 2, CVA_CURVE_HEIGHT);
    cva_cusp_hunt hunt = {job, cva_tape_new(job->dag, roots, 6, CVA_SPACE), roots, cva_q_vec(job->ctx, 1)};
    if (roots[1] == roots[2]) {
        int square[3] = {roots[0], roots[1], roots[3]};
        cva_sieve *s = cva_locus_search_all(job, cva_locus_system(job, square, 3, 3, CVA_SPACE));
        cva_list *cusps = cva_locus_zeros(job, s, CVA_NO_AXIS, CVA_CUSP_DOUBT);
        for (long i = 0; i < cusps->len; i++)
            cva_cusp_add(job, hunt.tape, cva_box_at(cusps, i));
        return;
    }
    cva_sieve *s = cva_locus_search_all(job, cva_locus_system(job, roots, 4, 4, CVA_SPACE));
    s->settle = cva_exact_cusp_settle;
    s->owner = &hunt;
    cva_locus_run(job, s,
                  "the curve may have a vertical tangent, which is proven only at a simple rational point");
}

#endif
