/* Prints a line for each vector kernel, with tabs between: its name, its unit of work, the units a cycle for
 * each instruction set that the machine has, and the limit for the widest of them.
 *
 * No cycle counter is assumed. A sample times a chain of dependent additions, which take a cycle each, and
 * then the loop. The least of many short samples leaves out interruptions. */
#define CURVEALG_STATIC
#include "workload.h"

#include <stdio.h>

enum { CHAINS = 12, TURNS = 500, SAMPLES = 150 };

#define EACH_CHAIN _Pragma("GCC unroll 12") for (long i = 0; i < CHAINS; i++)

#define CVA_V(name) cva_portable_##name
#define CVA_KERNEL static
#include "limits.inc"

#ifdef CVA_X86
#define CVA_V(name) cva_avx2_##name
#define CVA_KERNEL CVA_AVX2 static
#include "limits.inc"

#define CVA_V(name) cva_avx512_##name
#define CVA_KERNEL CVA_AVX512 static
#include "limits.inc"
#endif

typedef enum unit { PRODUCTS, MULTIPLICATIONS, FLOPS, BYTES } unit;

static const char *const UNIT_NAMES[] = {"modular products", "multiplications", "flops", "bytes"};

static const struct {
    const char *name;
    loop *run;
    unit counts;
} KERNELS[] = {
    {"row product", row_product, PRODUCTS},
    {"row scaling", row_scaling, PRODUCTS},
    {"row update", row_update, PRODUCTS},
    {"dot products of 32 terms", dot_products, MULTIPLICATIONS},
    {"transform of 2048", transform, PRODUCTS},
    {"transform of 65536", long_transform, PRODUCTS},
    {"inverse transform of 2048", inverse_transform, PRODUCTS},
    {"Euclid: one step", euclid_step, MULTIPLICATIONS},
    {"Euclid: resultants of degree 30", euclid_in_lanes, MULTIPLICATIONS},
    {"block: subtract a row", block_subtraction, BYTES},
    {"block: reduce a column", block_reduction, PRODUCTS},
    {"complex: product of distances", distance_product, FLOPS},
    {"complex: Aberth's sums", secular_sums, FLOPS},
    {"complex: values in doubles", horner_values, FLOPS},
    {"complex: values in integers", recurrence_step, MULTIPLICATIONS},
    {"sheets: shift the curve", sheet_shift, FLOPS},
    {"sheets: expand to order 12", sheet_expansion, FLOPS},
    {"sheets: distances", sheet_distances, FLOPS},
};

static double dependent_additions(workload *w) {
    uint64_t sum = 0, term = w->k.m.p;
    for (int turn = 0; turn < TURNS; turn++) {
        EACH_CHAIN {
            sum += term;
            __asm__ volatile("" : "+r"(sum), "+r"(term));
        }
    }
    return (double)TURNS * CHAINS;
}

static double units_a_second(loop *volatile run, workload *w, long repeats) {
    double start = cva_clock(), units = 0;
    for (long i = 0; i < repeats; i++)
        units += run(w);
    return units / (cva_clock() - start);
}

/* Enough for about a fifth of a millisecond. */
static long repeats_for(loop *run, workload *w) {
    return 1 + (long)(2e-4 * units_a_second(run, w, 20) / run(w));
}

static double units_a_cycle(loop *run, workload *w) {
    long repeats = repeats_for(run, w), clock_repeats = repeats_for(dependent_additions, w);
    double cycles = 0, units = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
        cycles = fmax(cycles, units_a_second(dependent_additions, w, clock_repeats));
        units = fmax(units, units_a_second(run, w, repeats));
    }
    return units / cycles;
}

static loop *limit_for(curvealg_simd simd, unit counts) {
#ifdef CVA_X86
    if (simd != CURVEALG_SIMD_PORTABLE)
        return (simd == CURVEALG_SIMD_AVX512 ? cva_avx512_limits : cva_avx2_limits)[counts];
#endif
    (void)simd;
    return cva_portable_limits[counts];
}

static void report(curvealg_ctx *c) {
    const curvealg_simd widest = c->options.simd;
    double limits[BYTES + 1];
    for (int counts = 0; counts <= BYTES; counts++)
        limits[counts] = units_a_cycle(limit_for(widest, (unit)counts), workload_new(c));
    for (size_t i = 0; i < sizeof KERNELS / sizeof KERNELS[0]; i++) {
        printf("%s\t%s", KERNELS[i].name, UNIT_NAMES[KERNELS[i].counts]);
        for (int simd = CURVEALG_SIMD_PORTABLE; simd <= (int)widest; simd++) {
            cva_mark scope = cva_enter(c);
            c->options.simd = (curvealg_simd)simd;
            printf("\t%.3f", units_a_cycle(KERNELS[i].run, workload_new(c)));
            cva_leave(c, scope);
        }
        printf("\t%.3f\n", limits[KERNELS[i].counts]);
    }
}

CVA_WARNINGS_OFF

static curvealg_status report_in_entry(curvealg_ctx *c) {
    CVA_ENTRY(c, report(c));
}

int main(void) {
    curvealg_ctx *c = curvealg_ctx_new(NULL);
    curvealg_status status = report_in_entry(c);
    if (status != CURVEALG_OK)
        fprintf(stderr, "%s\n", curvealg_message(c));
    curvealg_ctx_free(c);
    return status != CURVEALG_OK;
}
