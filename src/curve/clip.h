/* Cutting a mesh to a box, exactly, and stringing its edges into polylines. */
#ifndef CVA_CURVE_CLIP_H
#define CVA_CURVE_CLIP_H

#include "mesh.h"

static inline const cva_q *cva_vertex_coordinate(const curvealg_vertex *vertex, int axis) {
    return axis ? vertex->exact_y : vertex->exact_x;
}

/* Bit e is set if the vertex is strictly beyond edge e of the box: left, right, bottom, top. */
static int cva_box_outcode(const cva_q *box, const curvealg_vertex *vertex) {
    int code = 0;
    for (int edge = 0; edge < 4; edge++) {
        int order = mpq_cmp(cva_vertex_coordinate(vertex, edge / 2), box + edge);
        code |= (edge % 2 ? order > 0 : order < 0) << edge;
    }
    return code;
}

/* The least t at which the segment from an outer vertex has crossed all the edges in its outcode, none of
 * which the other vertex is beyond. */
static void cva_segment_entry(cva_q *t, const cva_q *box, const curvealg_vertex *from, int code,
                              const curvealg_vertex *to, cva_q *work) {
    mpq_set_ui(t, 0, 1);
    for (int edge = 0; edge < 4; edge++) {
        if (!(code >> edge & 1))
            continue;
        mpq_sub(work, box + edge, cva_vertex_coordinate(from, edge / 2));
        mpq_sub(work + 1, cva_vertex_coordinate(to, edge / 2), cva_vertex_coordinate(from, edge / 2));
        mpq_div(work, work, work + 1);
        if (mpq_cmp(work, t) > 0)
            mpq_set(t, work);
    }
}

static size_t cva_mesh_add_cut(curvealg_ctx *c, cva_mesh mesh, const curvealg_vertex *from,
                               const curvealg_vertex *to, const cva_q *t, cva_q *work) {
    for (int axis = 0; axis < 2; axis++) {
        mpq_sub(work + axis, cva_vertex_coordinate(to, axis), cva_vertex_coordinate(from, axis));
        mpq_mul(work + axis, work + axis, t);
        mpq_add(work + axis, work + axis, cva_vertex_coordinate(from, axis));
    }
    return cva_mesh_add_vertex(c, mesh, work, work + 1, CURVEALG_VERTEX_END, from->component);
}

/* The part of a mesh in the box, in `pool`. An edge that only touches the box is left out. */
static cva_mesh cva_mesh_clip(curvealg_ctx *c, cva_pool *pool, cva_mesh whole, const cva_q *box) {
    int *codes = CVA_SCRATCH(c, int, whole.vertices->len);
    size_t *kept = CVA_SCRATCH(c, size_t, whole.vertices->len);
    cva_q *entries = cva_q_vec(c, 4), *work = entries + 2;
    cva_pool *outer = cva_use_pool(c, pool);
    cva_mesh part = cva_mesh_new(c);
    for (long i = 0; i < whole.vertices->len; i++) {
        const curvealg_vertex *v = cva_mesh_vertex(whole, (size_t)i);
        codes[i] = cva_box_outcode(box, v);
        kept[i] = codes[i] ? 0 : cva_mesh_add_vertex(c, part, v->exact_x, v->exact_y, v->kind, v->component);
    }
    for (long i = 0; i < whole.edges->len; i++) {
        const size_t *edge = cva_mesh_edge(whole, i);
        const curvealg_vertex *ends[2] = {cva_mesh_vertex(whole, edge[0]), cva_mesh_vertex(whole, edge[1])};
        size_t cut[2] = {kept[edge[0]], kept[edge[1]]};
        if (codes[edge[0]] & codes[edge[1]])
            continue;
        for (int end = 0; end < 2; end++)
            cva_segment_entry(entries + end, box, ends[end], codes[edge[end]], ends[!end], work);
        mpq_add(work, entries, entries + 1);
        bool enters = mpq_cmp_ui(work, 1, 1) < 0;
        for (int end = 0; end < 2; end++) {
            if (enters && codes[edge[end]])
                cut[end] = cva_mesh_add_cut(c, part, ends[end], ends[!end], entries + end, work);
            if (!enters && !codes[edge[end]] && ends[end]->kind != CURVEALG_VERTEX_SINGULAR)
                cva_mesh_vertex(part, cut[end])->kind = CURVEALG_VERTEX_END;
        }
        if (enters)
            cva_mesh_add_edge(c, part, cut[0], cut[1]);
    }
    cva_use_pool(c, outer);
    return part;
}

typedef struct cva_chain {
    curvealg_polyline info;
    size_t first; /* in the list of vertex indices */
} cva_chain;

typedef struct cva_chainer {
    cva_mesh mesh;
    long *degrees;
    long *incident; /* the first two edges at each vertex */
    bool *used;
    cva_list *chains, *indices;
} cva_chainer;

static bool cva_chain_passes(const cva_chainer *s, size_t vertex) {
    return s->degrees[vertex] == 2 && cva_mesh_vertex(s->mesh, vertex)->kind != CURVEALG_VERTEX_SINGULAR;
}

/* Follows edges from a vertex until the curve branches, ends or closes. An edge of -1 makes a lone point. */
static void cva_chain_follow(curvealg_ctx *c, cva_chainer *s, size_t start, long edge) {
    size_t first = (size_t)s->indices->len, vertex = start;
    *(size_t *)cva_list_push(c, s->indices) = start;
    while (edge >= 0 && !s->used[edge]) {
        const size_t *ends = cva_mesh_edge(s->mesh, edge);
        s->used[edge] = true;
        vertex = ends[ends[0] == vertex];
        *(size_t *)cva_list_push(c, s->indices) = vertex;
        edge = cva_chain_passes(s, vertex) ? s->incident[2 * vertex + (s->incident[2 * vertex] == edge)] : -1;
    }
    cva_chain *chain = (cva_chain *)cva_list_push(c, s->chains);
    chain->first = first;
    chain->info.vertices = (size_t)s->indices->len - first;
    chain->info.component = cva_mesh_vertex(s->mesh, start)->component;
    chain->info.closed = chain->info.vertices > 1 && vertex == start;
}

/* Fills a list of cva_chain, and one of the vertex indices that they refer to. */
static void cva_mesh_chain(curvealg_ctx *c, cva_list *chains, cva_list *indices, cva_mesh mesh) {
    long vertices = mesh.vertices->len, edges = mesh.edges->len;
    cva_chainer s = {
        mesh,   CVA_NEW(c, long, vertices), CVA_NEW(c, long, 2 * vertices), CVA_NEW(c, bool, edges), chains,
        indices};
    for (long i = 0; i < 2 * edges; i++) {
        size_t vertex = cva_mesh_edge(mesh, i / 2)[i % 2];
        if (s.degrees[vertex]++ < 2)
            s.incident[2 * vertex + (size_t)s.degrees[vertex] - 1] = i / 2;
    }
    for (int loops = 0; loops < 2; loops++) { /* what the first pass leaves are closed loops */
        for (long i = 0; i < 2 * edges; i++) {
            size_t vertex = cva_mesh_edge(mesh, i / 2)[i % 2];
            if (!s.used[i / 2] && (loops || !cva_chain_passes(&s, vertex)))
                cva_chain_follow(c, &s, vertex, i / 2);
        }
    }
    for (long i = 0; i < vertices; i++)
        if (s.degrees[i] == 0)
            cva_chain_follow(c, &s, (size_t)i, -1);
}

#endif
