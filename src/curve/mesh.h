/* A straight-line graph isotopic to the curve, through given columns of vertices.
 *
 * Columns rise in x and their vertices in y. Segments between two columns keep the order of their arcs at
 * both ends, so they cannot cross, whatever the coordinates are. Each unbounded end of the curve becomes a
 * vertex on the graph's bounding box. */
#ifndef CVA_CURVE_MESH_H
#define CVA_CURVE_MESH_H

#include "shape.h"

/* A column stands for a fibre and its points, or for an x inside a strip and the arcs there. Every strip has
 * a column, and a curve without fibres has two. */
typedef struct cva_column {
    cva_q *x, *heights;
    long count;
    bool is_fibre;
} cva_column;

/* The coordinates lie in the mesh's pool, so vertices can be copied. */
typedef struct cva_mesh {
    cva_list *vertices; /* of curvealg_vertex */
    cva_list *edges;    /* of two size_t */
} cva_mesh;

/* In the current scope, as is everything added to it. */
static cva_mesh cva_mesh_new(curvealg_ctx *c) {
    cva_mesh mesh = {cva_list_new(c, sizeof(curvealg_vertex), NULL),
                     cva_list_new(c, 2 * sizeof(size_t), NULL)};
    return mesh;
}

static inline curvealg_vertex *cva_mesh_vertex(cva_mesh mesh, size_t index) {
    return (curvealg_vertex *)cva_list_at(mesh.vertices, (long)index);
}

static inline size_t *cva_mesh_edge(cva_mesh mesh, long index) {
    return (size_t *)cva_list_at(mesh.edges, index);
}

/* Copies the coordinates. */
static size_t cva_mesh_add_vertex(curvealg_ctx *c, cva_mesh mesh, const cva_q *x, const cva_q *y,
                                  curvealg_vertex_kind kind, size_t component) {
    cva_q *exact = cva_q_vec(c, 2);
    curvealg_vertex *vertex = (curvealg_vertex *)cva_list_push(c, mesh.vertices);
    cva_q_tick(c, y, 4);
    mpq_set(exact, x);
    mpq_set(exact + 1, y);
    vertex->exact_x = exact;
    vertex->exact_y = exact + 1;
    vertex->x = cva_q_get_double(x);
    vertex->y = cva_q_get_double(y);
    vertex->kind = kind;
    vertex->component = component;
    return (size_t)mesh.vertices->len - 1;
}

static void cva_mesh_add_edge(curvealg_ctx *c, cva_mesh mesh, size_t from, size_t to) {
    size_t *edge = (size_t *)cva_list_push(c, mesh.edges);
    edge[0] = from;
    edge[1] = to;
}

static curvealg_vertex_kind cva_point_kind(const curvealg_point *point, bool vertical_line) {
    if (point->left + point->right == 0 && !vertical_line)
        return CURVEALG_VERTEX_ISOLATED;
    if (point->singular)
        return CURVEALG_VERTEX_SINGULAR;
    return point->left == point->right ? CURVEALG_VERTEX_PLAIN : CURVEALG_VERTEX_TURN;
}

typedef struct cva_mesher {
    cva_mesh mesh;
    const curvealg_topology *shape;
    cva_q *limits; /* the bottom and the top */
    cva_q *work;
} cva_mesher;

/* Joins a fibre to the neighbouring column on one side, whose vertices begin at `arcs`. Asymptotic arcs reach
 * the bottom or the top on the way, the outermost first. */
static void cva_mesh_join_fibre(curvealg_ctx *c, cva_mesher *m, long k, int side, size_t points, size_t arcs,
                                const cva_q *fibre_x, const cva_q *column_x) {
    const cva_event *event = m->shape->events[k];
    const cva_strip *strip = m->shape->strips[k + side];
    for (long j = 0; j < strip->arc_count; j++) {
        size_t point = side ? strip->arcs[j].left : strip->arcs[j].right, end = points + point;
        if (point == CURVEALG_NONE) {
            int up = j >= cva_event_asymptotes(event, side, 0);
            long rank = up ? strip->arc_count - j : j + 1;
            mpq_sub(m->work, fibre_x, column_x);
            mpz_mul_si(mpq_numref(m->work), mpq_numref(m->work), rank);
            mpq_canonicalize(m->work);
            mpq_div_2exp(m->work, m->work,
                         (mp_bitcnt_t)cva_ceil_log2(cva_event_asymptotes(event, side, up) + 1));
            mpq_add(m->work, m->work, column_x);
            end = cva_mesh_add_vertex(c, m->mesh, m->work, m->limits + up, CURVEALG_VERTEX_END,
                                      strip->arcs[j].component);
        }
        cva_mesh_add_edge(c, m->mesh, side ? end : arcs + (size_t)j, side ? arcs + (size_t)j : end);
    }
}

/* Returns the index of the first point. */
static size_t cva_mesh_add_fibre(curvealg_ctx *c, cva_mesher *m, const cva_event *event,
                                 const cva_column *column) {
    bool line = event->info.vertical_line;
    if (line)
        cva_mesh_add_vertex(c, m->mesh, column->x, m->limits, CURVEALG_VERTEX_END, event->line_component);
    size_t first = (size_t)m->mesh.vertices->len;
    for (long i = 0; i < column->count; i++)
        cva_mesh_add_vertex(c, m->mesh, column->x, column->heights + i,
                            cva_point_kind(event->points + i, line), event->points[i].component);
    if (line)
        cva_mesh_add_vertex(c, m->mesh, column->x, m->limits + 1, CURVEALG_VERTEX_END, event->line_component);
    for (size_t i = first; line && i <= first + (size_t)column->count; i++)
        cva_mesh_add_edge(c, m->mesh, i - 1, i);
    return first;
}

static size_t cva_mesh_add_arcs(curvealg_ctx *c, cva_mesher *m, const cva_strip *strip,
                                const cva_column *column, bool outermost) {
    size_t first = (size_t)m->mesh.vertices->len;
    for (long j = 0; j < column->count; j++)
        cva_mesh_add_vertex(c, m->mesh, column->x, column->heights + j,
                            outermost ? CURVEALG_VERTEX_END : CURVEALG_VERTEX_PLAIN,
                            strip->arcs[j].component);
    return first;
}

/* Moves limits[0] and limits[1] to integers strictly beyond themselves and all the heights. */
static void cva_columns_bound(cva_q *limits, const cva_column *columns, long count) {
    for (const cva_column *column = columns; column < columns + count; column++) {
        if (column->count > 0 && mpq_cmp(column->heights, limits) < 0)
            mpq_set(limits, column->heights);
        if (column->count > 0 && mpq_cmp(column->heights + column->count - 1, limits + 1) > 0)
            mpq_set(limits + 1, column->heights + column->count - 1);
    }
    for (int up = 0; up < 2; up++) {
        cva_z *whole = mpq_numref(limits + up);
        (up ? mpz_cdiv_q : mpz_fdiv_q)(whole, whole, mpq_denref(limits + up));
        (up ? mpz_add_ui : mpz_sub_ui)(whole, whole, 1);
        mpz_set_ui(mpq_denref(limits + up), 1);
    }
}

/* The graph through the columns, whose bottom and top lie beyond `limits`; those are overwritten. */
static cva_mesh cva_mesh_build(curvealg_ctx *c, const curvealg_topology *shape, const cva_column *columns,
                               long count, cva_q *limits) {
    cva_mesher m = {cva_mesh_new(c), shape, limits, cva_q_vec(c, 1)};
    size_t previous = 0;
    cva_columns_bound(limits, columns, count);
    for (long i = 0, k = 0; i < count; i++) {
        const cva_column *column = columns + i;
        size_t first = column->is_fibre
                           ? cva_mesh_add_fibre(c, &m, shape->events[k], column)
                           : cva_mesh_add_arcs(c, &m, shape->strips[k], column, i == 0 || i == count - 1);
        if (column->is_fibre)
            cva_mesh_join_fibre(c, &m, k++, 0, first, previous, column->x, column[-1].x);
        else if (i > 0 && column[-1].is_fibre)
            cva_mesh_join_fibre(c, &m, k - 1, 1, previous, first, column[-1].x, column->x);
        else
            for (size_t j = 0; i > 0 && j < (size_t)column->count; j++)
                cva_mesh_add_edge(c, m.mesh, previous + j, first + j);
        previous = first;
    }
    return m.mesh;
}

#endif
