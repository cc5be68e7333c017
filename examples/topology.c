/* A curve's topology, and its picture on standard output:  cc topology.c -lmpfr -lgmp -lm */
#include <stdio.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

int main(void) {
    curvealg_ctx *ctx = curvealg_ctx_new(NULL);
    curvealg_poly *f = NULL;
    curvealg_topology *shape = NULL;
    curvealg_picture *picture = NULL;
    char *svg = NULL;
    if (!curvealg_poly_parse(ctx, &f, "x^3 + y^3 = 3xy", NULL) &&
        !curvealg_topology_compute(ctx, &shape, f, NULL) &&
        !curvealg_picture_compute(ctx, &picture, shape, NULL) &&
        !curvealg_picture_svg(ctx, &svg, picture, NULL))
        printf("<!-- %zu faces -->\n%s", curvealg_topology_faces(shape), svg);
    fputs(curvealg_message(ctx), stderr); /* empty unless a job failed */
    curvealg_ctx_free(ctx);
    return svg == NULL;
}
