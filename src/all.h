/* The whole library, in dependency order: a file may use only what stands above it. */
#if defined(CURVEALG_BACKEND_VERSION) /* included again, for a user's backend */
#include "poly/user_backend.inc"
#elif !defined(CURVEALG_IMPL_H)
#define CURVEALG_IMPL_H

/* The host's macros are set aside here; see join.awk. */

/* base */
#include "base/config.h"
#include "base/word.h"
#include "base/format.h"
#include "base/settings.h"
#include "base/context.h"
#include "base/heap.h"
#include "base/poll.h"
#include "base/limits.h"
#include "base/scope.h"
#include "base/growth.h"
#include "base/list.h"
#include "base/object.h"
#include "base/text.h"
#include "base/random.h"
#include "base/entry.h"
#include "base/lifetime.h"
#include "base/parallel.h"

/* ring */
#include "ring/traits.h"
#include "ring/z.h"
#include "ring/q.h"
#include "ring/fp.h"
#include "ring/montgomery.h"
#include "ring/primes.h"
#include "ring/lanes_portable.h"
#include "ring/lanes_avx2.h"
#include "ring/lanes_avx512.h"
#include "ring/kernels.h"
#include "ring/f30.h"
#include "ring/residues.h"
#include "ring/crt.h"
#include "ring/remainders.h"
#include "ring/mag.h"
#include "ring/dyadic.h"
#include "ring/ball.h"
#include "ring/cball.h"
#include "ring/padic.h"

/* poly */
#include "poly/ntt.h"
#include "poly/f30_poly.h"
#include "poly/fp_poly.h"
#include "poly/kronecker.h"
#include "poly/z_poly.h"
#include "poly/z_gcd.h"
#include "poly/fp_residues.h"
#include "poly/q_poly.h"
#include "poly/ball_poly.h"
#include "poly/cball_poly.h"
#include "poly/echelon.h"
#include "poly/fp_matrix.h"
#include "poly/z_matrix.h"
#include "poly/q_matrix.h"
#include "poly/padic_poly.h"
#include "poly/zx_poly.h"
#include "poly/zx_gcd.h"
#include "poly/deflate.h"
#include "poly/zx_resultant.h"

/* poly: sparse polynomials */
#include "poly/mpoly.h"
#include "poly/mpoly_mul.h"
#include "poly/names.h"
#include "poly/named.h"
#include "poly/named_dense.h"
#include "poly/named_arithmetic.h"
#include "poly/named_resultant.h"
#include "poly/named_gcd.h"
#include "poly/print.h"

/* extension */
#include "extension/fq.h"
#include "extension/zm.h"
#include "extension/unramified.h"
#include "extension/images.h"
#include "extension/number_field.h"

/* roots: real */
#include "roots/terms.h"
#include "roots/packed.h"
#include "roots/model.h"
#include "roots/expand.h"
#include "roots/zoom.h"
#include "roots/real.h"
#include "roots/wide.h"
#include "roots/bernstein.h"
#include "roots/subdivide.h"
#include "roots/isolate.h"
#include "roots/rational.h"
#include "roots/real_roots.h"
#include "roots/sparse.h"
#include "roots/algebraic.h"
#include "roots/decimal.h"
#include "roots/real_api.h"
#include "roots/real_roots_api.h"

/* roots: complex */
#include "roots/complex_kernels.h"
#ifndef CURVEALG_NO_COMPLEX
#include "roots/cfloat.h"
#include "roots/pan_circle.h"
#include "roots/pan_contour.h"
#include "roots/pan.h"
#include "roots/complex_evaluate.h"
#include "roots/complex_evaluate_many.h"
#include "roots/complex_nodes.h"
#include "roots/complex_start.h"
#include "roots/complex_aberth.h"
#include "roots/complex_cluster.h"
#include "roots/complex_solve.h"
#include "roots/complex_newton.h"
#include "roots/complex_roots.h"
#include "roots/complex_gaussian.h"
#include "roots/complex_inexact.h"
#include "roots/complex_api.h"
#include "roots/complex_inexact_api.h"
#include "roots/approximate.h"
#endif

/* roots: modular and p-adic */
#include "roots/fp_roots.h"
#include "roots/padic_roots.h"
#include "roots/fq_roots.h"
#include "roots/fp_roots_api.h"

/* factor */
#ifndef CURVEALG_NO_FACTOR
#include "factor/integers.h"
#include "factor/finite_factor.h"
#include "factor/hensel.h"
#include "factor/lattice.h"
#include "factor/lattice_prune.h"
#include "factor/knapsack.h"
#include "factor/van_hoeij.h"
#include "factor/z_factor.h"
#include "factor/nf_factor.h"
#include "factor/monomials.h"
#include "factor/kpoly.h"
#include "factor/field.h"
#include "factor/line.h"
#include "factor/shear.h"
#include "factor/plane.h"
#include "factor/split_finite.h"
#include "factor/split_rational.h"
#include "factor/embedding.h"
#include "factor/multivariate.h"
#include "factor/polygon.h"
#include "factor/conjugates.h"
#include "factor/generator.h"
#include "factor/orbits.h"
#include "factor/cheze_lecerf.h"
#include "factor/fibre_routes.h"
#include "factor/fac_knap.h"
#include "factor/absolute.h"
#include "factor/absolute_finite.h"
#include "factor/irreducible.h"
#include "factor/factor_input.h"
#include "factor/factor_api.h"
#include "factor/conjugates_api.h"
#endif

/* puiseux */
#if !defined(CURVEALG_NO_PUISEUX) && !defined(CURVEALG_NO_FACTOR)
#include "puiseux/tree.h"
#include "puiseux/cover.h"
#include "puiseux/finite.h"
#include "puiseux/rational.h"
#include "puiseux/complex.h"
#include "puiseux/values.h"
#include "puiseux/places.h"
#include "puiseux/padic.h"
#include "puiseux/series_api.h"
#include "puiseux/tail.h"
#include "puiseux/trees_api.h"
#include "curve/genus.h"
#include "curve/branches.h"
#include "curve/singular.h"
#endif

/* curve */
#ifndef CURVEALG_NO_CURVE
#include "curve/oracle.h"
#include "curve/fibre_gcd.h"
#include "curve/fibre.h"
#include "curve/events.h"
#include "curve/shape.h"
#include "curve/connect.h"
#include "curve/regions.h"
#include "curve/topology.h"
#include "curve/locate.h"
#include "curve/mesh.h"
#include "curve/graph.h"
#include "curve/topology_api.h"
#include "curve/segment.h"
#include "curve/slab.h"
#include "curve/trace.h"
#include "curve/clip.h"
#include "curve/window.h"
#include "curve/asymptotes.h"
#include "curve/picture.h"
#include "curve/picture_api.h"
#include "curve/intersect.h"
#endif

/* monodromy */
#ifndef CURVEALG_NO_MONODROMY
#include "monodromy/permutation.h"
#include "monodromy/path.h"
#include "monodromy/sheet_kernels.h"
#include "monodromy/cover.h"
#include "monodromy/recentre.h"
#include "monodromy/sheet_step.h"
#include "monodromy/chart.h"
#include "monodromy/landing.h"
#include "monodromy/transcendental.h"
#include "monodromy/leap.h"
#include "monodromy/pace.h"
#include "monodromy/continuation.h"
#include "monodromy/continuation_api.h"
#include "monodromy/spanning_tree.h"
#include "monodromy/loops.h"
#include "monodromy/star.h"
#if !defined(CURVEALG_NO_PUISEUX) && !defined(CURVEALG_NO_FACTOR)
#include "monodromy/local_series.h"
#endif
#include "monodromy/tour.h"
#include "monodromy/monodromy.h"
#include "monodromy/monodromy_api.h"
#endif

/* padic */
#if !defined(CURVEALG_NO_PADIC) || !defined(CURVEALG_NO_IDEAL)
#include "padic/orders.h"
#include "padic/residues.h"
#include "padic/linear.h"
#endif
#ifndef CURVEALG_NO_PADIC
#include "padic/smith.h"
#include "padic/charpoly.h"
#include "padic/array.h"
#include "padic/scalar_api.h"
#include "padic/roots_api.h"
#include "padic/matrix_api.h"
#include "padic/lu.h"
#include "padic/subspace.h"
#include "padic/polynomials.h"
#include "padic/lift.h"
#include "padic/ode.h"
#include "padic/newton_sums.h"
#include "padic/lattice.h"
#include "padic/lattice_api.h"
#endif

/* ideal */
#ifndef CURVEALG_NO_IDEAL
#include "ideal/monomials.h"
#include "ideal/system.h"
#include "ideal/hilbert.h"
#include "ideal/pairs.h"
#include "ideal/block.h"
#include "ideal/matrix.h"
#include "ideal/sweep.h"
#include "ideal/eliminate.h"
#include "ideal/run.h"
#include "ideal/trace.h"
#include "ideal/f4.h"
#include "ideal/staircase.h"
#include "ideal/signatures.h"
#include "ideal/rewriting.h"
#include "ideal/f5.h"
#include "ideal/modular.h"
#include "ideal/normal_form.h"
#include "ideal/fraction.h"
#include "ideal/lift.h"
#include "ideal/proof.h"
#include "ideal/rational.h"
#include "ideal/ground.h"
#include "ideal/grid.h"
#include "ideal/quotient.h"
#include "ideal/fglm.h"
#include "ideal/reorder.h"
#include "ideal/groebner.h"
#include "ideal/convert.h"
#include "ideal/export.h"
#include "ideal/basis.h"
#include "ideal/substitute.h"
#include "ideal/parameter.h"
#include "ideal/parametrize.h"
#include "ideal/multiplicity.h"
#include "ideal/points.h"
#include "ideal/solve.h"
#include "ideal/macaulay.h"
#include "ideal/sharpen.h"
#include "ideal/jets.h"
#include "ideal/routes.h"
#include "ideal/inexact.h"
#include "ideal/interval_basis.h"
#include "ideal/padic_basis.h"
#endif

/* surface */
#ifndef CURVEALG_NO_SURFACE
#include "surface/interval.h"
#include "surface/box.h"
#include "surface/interval_text.h"
#include "surface/elementary.h"
#include "surface/formula.h"
#include "surface/difference.h"
#include "surface/tape.h"
#include "surface/precise.h"
#include "surface/newton.h"
#include "surface/sieve.h"
#include "surface/region.h"
#include "surface/isolate.h"
#include "surface/refine.h"
#include "surface/zeros_api.h"
#include "surface/locus.h"
#include "surface/search.h"
#include "surface/tube.h"
#include "surface/tracker.h"
#include "surface/cover.h"
#include "surface/surface.h"
#include "surface/cusps.h"
#include "surface/contour.h"
#endif

/* io: decoding and drawing */
#include "io/encoding.h"
#include "io/svg.h"
#ifndef CURVEALG_NO_COMPLEX
#include "io/complex_svg.h"
#endif
#ifndef CURVEALG_NO_CURVE
#include "io/picture_svg.h"
#endif

/* io */
#include "io/json.h"
#include "io/source.h"
#include "io/lexer.h"
#ifndef CURVEALG_NO_PADIC
#include "io/padic_read.h"
#include "io/padic_write.h"
#endif
#include "io/words.h"
#include "io/labels.h"
#include "io/variables.h"
#include "io/grammar.h"
#include "io/forecast.h"
#include "io/values.h"
#include "io/expander.h"
#include "io/parse.h"
#include "io/real_json.h"
#ifndef CURVEALG_NO_COMPLEX
#include "io/complex_text.h"
#endif
#include "io/mpsolve.h"
#ifndef CURVEALG_NO_MONODROMY
#include "io/monodromy_json.h"
#include "io/monodromy_svg.h"
#endif
#ifndef CURVEALG_NO_CURVE
#include "io/curve_json.h"
#endif
#ifndef CURVEALG_NO_SURFACE
#include "io/formula_parse.h"
#include "io/surface_text.h"
#include "io/surface_svg.h"
#endif
#if !defined(CURVEALG_NO_PUISEUX) && !defined(CURVEALG_NO_FACTOR)
#include "io/value_text.h"
#include "io/puiseux_text.h"
#include "io/singular_text.h"
#include "io/polygon_svg.h"
#endif

CVA_WARNINGS_ON

/* The host's macros come back here. */

#endif
