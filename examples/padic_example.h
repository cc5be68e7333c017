/* Shorthand for the p-adic examples: one context, and any failure ends the program. */
#ifndef PADIC_EXAMPLE_H
#define PADIC_EXAMPLE_H

#include <stdio.h>
#include <stdlib.h>
#define CURVEALG_IMPLEMENTATION
#include "curvealg.h"

static curvealg_ctx *ctx;

static inline void must(curvealg_status status) {
    if (status != CURVEALG_OK) {
        fprintf(stderr, "%s: %s\n", curvealg_status_name(status), ctx ? curvealg_message(ctx) : "no context");
        exit(1);
    }
}

static inline curvealg_padic *parse(const char *text, uint64_t p, long precision) {
    curvealg_padic *r = NULL;
    must(curvealg_padic_parse(ctx, &r, text, NULL, p, precision));
    return r;
}

static inline curvealg_padic *number(long n, uint64_t p, long precision) {
    curvealg_padic *r = NULL;
    must(curvealg_padic_from_long(ctx, &r, p, 1, 1, &n, precision));
    return r;
}

static inline curvealg_padic *entry(const curvealg_padic *a, size_t index) {
    curvealg_padic *r = NULL;
    must(curvealg_padic_select(ctx, &r, a, 1, 1, &index));
    return r;
}

static inline curvealg_padic *apply(const curvealg_padic *a, char operation, const curvealg_padic *b) {
    curvealg_padic *r = NULL;
    must(curvealg_padic_arithmetic(ctx, &r, a, operation, b));
    return r;
}

static inline curvealg_padic *with_precision(const curvealg_padic *a, long precision) {
    curvealg_padic *r = NULL;
    must(curvealg_padic_with_precision(ctx, &r, a, precision));
    return r;
}

static inline void show(const char *label, const curvealg_padic *a) {
    char *text = NULL;
    must(curvealg_padic_text(ctx, &text, a, CURVEALG_PADIC_COMPACT));
    printf("%s: %s\n", label, text);
}

static inline size_t enter(curvealg_lattice *lattice, const curvealg_padic *a, size_t index) {
    size_t r = 0;
    must(curvealg_lattice_input(ctx, &r, lattice, a, index));
    return r;
}

static inline size_t track(curvealg_lattice *lattice, size_t a, char operation, size_t b) {
    size_t r = 0;
    must(curvealg_lattice_arithmetic(ctx, &r, lattice, a, operation, b));
    return r;
}

#endif
