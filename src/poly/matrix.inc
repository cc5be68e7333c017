/* Dense matrices over the backend CVA_R, CVA_T of ring/backend.inc. The includer has included echelon.h.
 *
 * A matrix is a small handle, passed by value, on entries that a scope owns. Outputs do not alias inputs.
 * Elimination needs a field. Over an inexact backend every result holds for each matrix in the enclosure. */

typedef struct CVA_R(mat) {
    CVA_T *entries; /* row by row */
    long rows, cols;
} CVA_R(mat);

/* Zeros in the current scope. */
static CVA_R(mat) CVA_R(mat_new)(CVA_RING *k, long rows, long cols) {
    double count = (double)rows * (double)cols;
    cva_limit_bytes(CVA_R(context)(k), count < (double)LONG_MAX ? count * (double)sizeof(CVA_T) : DBL_MAX);
    CVA_R(mat) a = {CVA_R(vec)(k, rows * cols), rows, cols};
    return a;
}

static inline CVA_T *CVA_R(mat_at)(CVA_R(mat) a, long row, long col) {
    return a.entries + row * a.cols + col;
}

/* A view of `count` rows. */
static inline CVA_R(mat) CVA_R(mat_rows)(CVA_R(mat) a, long first, long count) {
    CVA_R(mat) view = {CVA_R(mat_at)(a, first, 0), count, a.cols};
    return view;
}

static CVA_R(mat) CVA_R(mat_identity)(CVA_RING *k, long n) {
    CVA_R(mat) a = CVA_R(mat_new)(k, n, n);
    for (long i = 0; i < n; i++)
        CVA_R(set_si)(k, CVA_R(mat_at)(a, i, i), 1);
    return a;
}

/* Writes a into r, with its corner at the given place. */
static void CVA_R(mat_paste)(CVA_RING *k, CVA_R(mat) r, long row, long col, CVA_R(mat) a) {
    for (long i = 0; i < a.rows; i++)
        CVA_R(vec_set)(k, CVA_R(mat_at)(r, row + i, col), CVA_R(mat_at)(a, i, 0), a.cols);
}

/* A copy, in the current scope. So are the next two. */
static CVA_R(mat) CVA_R(mat_copy)(CVA_RING *k, CVA_R(mat) a) {
    CVA_R(mat) r = CVA_R(mat_new)(k, a.rows, a.cols);
    CVA_R(mat_paste)(k, r, 0, 0, a);
    return r;
}

/* (a | b). */
static CVA_R(mat) CVA_R(mat_beside)(CVA_RING *k, CVA_R(mat) a, CVA_R(mat) b) {
    CVA_R(mat) r = CVA_R(mat_new)(k, a.rows, a.cols + b.cols);
    CVA_R(mat_paste)(k, r, 0, 0, a);
    CVA_R(mat_paste)(k, r, 0, a.cols, b);
    return r;
}

static CVA_R(mat) CVA_R(mat_transpose)(CVA_RING *k, CVA_R(mat) a) {
    CVA_R(mat) r = CVA_R(mat_new)(k, a.cols, a.rows);
    for (long i = 0; i < a.rows; i++)
        for (long j = 0; j < a.cols; j++)
            CVA_R(set)(k, CVA_R(mat_at)(r, j, i), CVA_R(mat_at)(a, i, j));
    return r;
}

static void CVA_R(mat_swap_rows)(CVA_R(mat) a, long first, long second) {
    for (long j = 0; first != second && j < a.cols; j++)
        CVA_R(swap)(CVA_R(mat_at)(a, first, j), CVA_R(mat_at)(a, second, j));
}

static void CVA_R(mat_swap_cols)(CVA_R(mat) a, long first, long second) {
    for (long i = 0; first != second && i < a.rows; i++)
        CVA_R(swap)(CVA_R(mat_at)(a, i, first), CVA_R(mat_at)(a, i, second));
}

/* r = a b. */
static void CVA_R(mat_mul)(CVA_RING *k, CVA_R(mat) r, CVA_R(mat) a, CVA_R(mat) b) {
    CVA_R(vec_zero)(k, r.entries, r.rows * r.cols);
    for (long i = 0; i < a.rows; i++) {
        for (long j = 0; j < a.cols; j++) {
            const CVA_T *factor = CVA_R(mat_at)(a, i, j);
            if (CVA_R(is_zero)(k, factor) == CURVEALG_YES)
                continue;
            CVA_R(tick)(k, factor, b.cols);
            CVA_R(vec_addmul)(k, CVA_R(mat_at)(r, i, 0), CVA_R(mat_at)(b, j, 0), b.cols, factor);
        }
    }
}

/* r = a x. */
static void CVA_R(mat_apply)(CVA_RING *k, CVA_T *r, CVA_R(mat) a, const CVA_T *x) {
    for (long i = 0; i < a.rows; i++) {
        CVA_R(vec_dot)(k, r + i, CVA_R(mat_at)(a, i, 0), x, 1, a.cols);
        CVA_R(tick)(k, r + i, a.cols);
    }
}

/* Whether `len` elements, `step` apart, are all zero. If not, *largest is the index of the first one of
 * greatest magnitude among those that are certainly nonzero. */
static curvealg_truth CVA_R(vec_find_pivot)(CVA_RING *k, long *largest, const CVA_T *a, long step, long len) {
    curvealg_truth all_zero = CURVEALG_YES;
    double best = 0;
    for (long i = 0; i < len; i++) {
        curvealg_truth zero = CVA_R(is_zero)(k, a + i * step);
        if (zero == CURVEALG_UNKNOWN && all_zero == CURVEALG_YES)
            all_zero = zero;
        if (zero != CURVEALG_NO)
            continue;
        double size = CVA_R(magnitude)(k, a + i * step);
        if (all_zero != CURVEALG_NO || size > best) {
            all_zero = zero;
            best = size;
            *largest = i;
        }
    }
    return all_zero;
}

/* Clears the pivot's column in rows [first, end) with the pivot's row, which is zero before column `from`.
 * A cleared entry is zero for every matrix in the enclosure, so it is stored as an exact zero. With `unit`
 * the pivot's row is also divided by the pivot. */
static void CVA_R(mat_clear_column)(CVA_RING *k, CVA_R(mat) a, long row, long col, long from, long first,
                                    long end, bool unit) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_T *inverse = CVA_R(vec)(k, 2), *factor = inverse + 1, *source = CVA_R(mat_at)(a, row, from);
    curvealg_truth invertible = CVA_R(inv)(k, inverse, CVA_R(mat_at)(a, row, col));
    cva_assert(CVA_R(context)(k), invertible == CURVEALG_YES, "a pivot has an inverse");
    for (long i = first; i < end; i++) {
        CVA_T *target = CVA_R(mat_at)(a, i, col);
        if (CVA_R(is_zero)(k, target) == CURVEALG_YES)
            continue;
        CVA_R(mul)(k, factor, target, inverse);
        CVA_R(neg)(k, factor, factor);
        CVA_R(tick)(k, factor, a.cols - from);
        CVA_R(vec_addmul)(k, CVA_R(mat_at)(a, i, from), source, a.cols - from, factor);
        CVA_R(set_si)(k, target, 0);
    }
    if (unit) {
        CVA_R(vec_scale)(k, source, source, a.cols - from, inverse);
        CVA_R(set_si)(k, CVA_R(mat_at)(a, row, col), 1);
    }
    cva_leave(CVA_R(context)(k), scope);
}

/* The first column in which the row of a pivot may be nonzero. */
static inline long CVA_R(echelon_row_start)(const cva_echelon *form, long col) {
    return form->undecided >= 0 ? cva_min(form->undecided, col) : col;
}

/* Brings a to row echelon form by swaps and by adding multiples of rows, with pivots in the first `searched`
 * columns. An undecided column is carried along without a pivot. The result lives in the current scope. */
static cva_echelon CVA_R(mat_echelon)(CVA_RING *k, CVA_R(mat) a, long searched) {
    cva_echelon form = cva_echelon_start(CVA_R(context)(k), a.rows);
    for (long col = 0; col < searched && form.rank < a.rows; col++) {
        long row = form.rank, offset = 0;
        curvealg_truth zero =
            CVA_R(vec_find_pivot)(k, &offset, CVA_R(mat_at)(a, row, col), a.cols, a.rows - row);
        if (zero == CURVEALG_UNKNOWN && form.undecided < 0)
            form.undecided = col;
        if (zero != CURVEALG_NO)
            continue;
        CVA_R(mat_swap_rows)(a, row, row + offset);
        cva_swap_longs(form.rows + row, form.rows + row + offset);
        form.sign = offset ? -form.sign : form.sign;
        form.pivots[form.rank++] = col;
        CVA_R(mat_clear_column)(k, a, row, col, CVA_R(echelon_row_start)(&form, col), row + 1, a.rows, false);
    }
    for (long i = form.rank, unused = 0; form.undecided >= 0 && i < a.rows; i++)
        if (CVA_R(vec_find_pivot)(k, &unused, CVA_R(mat_at)(a, i, 0), 1, searched) != CURVEALG_YES)
            form.certain = false;
    return form;
}

/* The same, and then each pivot becomes an exact 1, alone in its column. */
static cva_echelon CVA_R(mat_reduced_echelon)(CVA_RING *k, CVA_R(mat) a, long searched) {
    cva_echelon form = CVA_R(mat_echelon)(k, a, searched);
    for (long row = form.rank - 1; row >= 0; row--) {
        long col = form.pivots[row];
        CVA_R(mat_clear_column)(k, a, row, col, CVA_R(echelon_row_start)(&form, col), 0, row, true);
    }
    return form;
}

/* Returns false if *rank is only a lower bound. */
static bool CVA_R(mat_rank)(CVA_RING *k, long *rank, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    cva_echelon form = CVA_R(mat_echelon)(k, CVA_R(mat_copy)(k, a), a.cols);
    cva_leave(CVA_R(context)(k), scope);
    *rank = form.rank;
    return form.certain;
}

/* The rows of the result, in the current scope, are a basis of the solutions of a x = 0, where a has the
 * given reduced form. Each has a 1 in its own column without a pivot, and 0 in the others. */
static CVA_R(mat) CVA_R(mat_kernel_of_reduced)(CVA_RING *k, CVA_R(mat) a, const cva_echelon *form) {
    CVA_R(mat) basis = CVA_R(mat_new)(k, a.cols - form->rank, a.cols);
    for (long col = 0, passed = 0; col < a.cols; col++) {
        if (passed < form->rank && form->pivots[passed] == col) {
            passed++;
            continue;
        }
        CVA_T *vector = CVA_R(mat_at)(basis, col - passed, 0);
        CVA_R(set_si)(k, vector + col, 1);
        for (long i = 0; i < form->rank; i++)
            CVA_R(neg)(k, vector + form->pivots[i], CVA_R(mat_at)(a, i, col));
    }
    return basis;
}

/* The same for any a, which is overwritten. Returns false if the rank is uncertain. */
static bool CVA_R(mat_kernel)(CVA_RING *k, CVA_R(mat) * basis, CVA_R(mat) a) {
    cva_echelon form = CVA_R(mat_reduced_echelon)(k, a, a.cols);
    if (form.certain)
        *basis = CVA_R(mat_kernel_of_reduced)(k, a, &form);
    return form.certain;
}

/* Whether a x = b has a solution. If so, x is the one that is 0 in the rows whose column has no pivot. */
static curvealg_truth CVA_R(mat_solve)(CVA_RING *k, CVA_R(mat) x, CVA_R(mat) a, CVA_R(mat) b) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(mat) both = CVA_R(mat_beside)(k, a, b);
    cva_echelon form = CVA_R(mat_reduced_echelon)(k, both, a.cols);
    CVA_R(mat) rest = CVA_R(mat_rows)(both, form.rank, a.rows - form.rank);
    long unused = 0;
    curvealg_truth solvable = CURVEALG_UNKNOWN;
    if (form.certain)
        solvable = CVA_R(vec_find_pivot)(k, &unused, rest.entries, 1, rest.rows * rest.cols);
    if (solvable == CURVEALG_YES) {
        CVA_R(vec_zero)(k, x.entries, x.rows * x.cols);
        for (long i = 0; i < form.rank; i++)
            CVA_R(vec_set)(k, CVA_R(mat_at)(x, form.pivots[i], 0), CVA_R(mat_at)(both, i, a.cols), b.cols);
    }
    cva_leave(CVA_R(context)(k), scope);
    return solvable;
}

/* Whether the square matrix a has an inverse. If so, r is it. */
static curvealg_truth CVA_R(mat_inverse)(CVA_RING *k, CVA_R(mat) r, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    curvealg_truth invertible = CVA_R(mat_solve)(k, r, a, CVA_R(mat_identity)(k, a.rows));
    cva_leave(CVA_R(context)(k), scope);
    return invertible;
}

/* The n + 1 coefficients of det(x - a), constant first, by Berkowitz's method: about n^4 / 4 products and no
 * division, so any ring will do. With a leading block B, bordered by a row u, a column v and a corner d, the
 * reversed polynomial of B gains the factor 1 - d t - the sum of u B^j v t^(j + 2). */
static void CVA_R(mat_charpoly_berkowitz)(CVA_RING *k, CVA_T *r, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    long n = a.rows;
    CVA_T *series = CVA_R(vec)(k, 3 * n + 1), *column = series + n, *next = column + n;
    CVA_R(set_si)(k, r, 1);
    for (long size = 0; size < n; size++) {
        CVA_R(set)(k, series, CVA_R(mat_at)(a, size, size));
        for (long i = 0; i < size; i++)
            CVA_R(set)(k, column + i, CVA_R(mat_at)(a, i, size));
        for (long j = 1; j <= size; j++) {
            for (long i = 0; i <= size; i++) {
                CVA_R(vec_dot)(k, next + i, CVA_R(mat_at)(a, i, 0), column, 1, size);
                CVA_R(tick)(k, next + i, size);
            }
            CVA_R(vec_set)(k, column, next, size);
            CVA_R(set)(k, series + j, next + size);
        }
        CVA_R(set_si)(k, r + size + 1, 0);
        for (long j = size + 1; j > 0; j--) {
            CVA_R(vec_dot)(k, next, series, r + j - 1, -1, j);
            CVA_R(sub)(k, r + j, r + j, next);
        }
    }
    CVA_R(vec_reverse)(r, n + 1);
    cva_leave(CVA_R(context)(k), scope);
}

/* r = det a. Where elimination cannot go on, or the ring is not a field, Berkowitz's method takes over. */
static void CVA_R(mat_det)(CVA_RING *k, CVA_T *r, CVA_R(mat) a) {
    cva_mark scope = cva_enter(CVA_R(context)(k));
    CVA_R(mat) reduced = CVA_R(mat_copy)(k, a);
    bool field = CVA_R(traits)(k).field;
    cva_echelon form = CVA_R(mat_echelon)(k, reduced, field ? a.cols : 0);
    long done = !field ? 0 : form.undecided >= 0 ? form.undecided : a.rows, left = a.rows - done;
    CVA_R(mat) block = CVA_R(mat_new)(k, left, left);
    CVA_T *charpoly = CVA_R(vec)(k, left + 1);
    for (long i = 0; i < left; i++)
        CVA_R(vec_neg)(k, CVA_R(mat_at)(block, i, 0), CVA_R(mat_at)(reduced, done + i, done), left);
    CVA_R(mat_charpoly_berkowitz)(k, charpoly, block);
    (form.sign > 0 ? CVA_R(set) : CVA_R(neg))(k, r, charpoly);
    for (long i = 0; i < done; i++)
        CVA_R(mul)(k, r, r, CVA_R(mat_at)(reduced, i, i));
    cva_leave(CVA_R(context)(k), scope);
}
