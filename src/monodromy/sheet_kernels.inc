/* The kernels of sheet_kernels.h, written once for doubles and MPFR. Each takes its own copy of the job,
 * which no store to a cell can then be thought to change. */

#define CVA_BOUND CVA_V(bound)
#define CVA_NUMBER CVA_V(number)

CVA_KERNEL inline void CVA_V(report)(const cva_series_job *job, long first, cva_sheet_bound which,
                                     CVA_BOUND bound) {
    memcpy(job->bounds + (size_t)((long)which * job->width + first) * CVA_BOUND_BYTES, &bound, sizeof bound);
}

CVA_KERNEL inline CVA_BOUND CVA_V(reported)(const cva_series_job *job, long first, cva_sheet_bound which) {
    CVA_BOUND bound;
    memcpy(&bound, job->bounds + (size_t)((long)which * job->width + first) * CVA_BOUND_BYTES, sizeof bound);
    return bound;
}

/* The bounds up to CVA_BOUND_RANGE, while Horner's rule runs. */
typedef struct CVA_V(tally) {
    CVA_BOUND point, tail, inherited, running, range;
    CVA_BOUND dropped; /* the terms beyond the order in the next product with p */
} CVA_V(tally);

/* Also stores, for each k, the sum for the terms of p that push t^k beyond the order. */
CVA_KERNEL CVA_V(tally) CVA_V(tally_make)(const cva_series_job *job, long first) {
    CVA_BOUND zero = CVA_V(bound_of)(cva_mag_zero());
    CVA_V(tally) tally = {zero, zero, zero, zero, zero, zero};
    for (long k = 0; k <= job->order; k++) {
        long term = job->order - k;
        memcpy(job->high_terms + (size_t)k * sizeof zero, &tally.point, sizeof zero);
        if (term < job->point_terms)
            tally.point = CVA_V(bound_add)(
                tally.point,
                CVA_V(cell_size)(CVA_V(cell)(&job->cells, job->point + term * job->width + first)));
    }
    return tally;
}

/* Accounts for a turn, whose result has `terms` terms from cell `value` on. In doubles the running bound has
 * a floor of its own, so that a bound made of floors is blamed on the precision. */
CVA_KERNEL inline void CVA_V(tally_turn)(const cva_series_job *job, CVA_V(tally) * tally, long value,
                                         long terms) {
    const cva_cells *w = &job->cells;
    CVA_BOUND sum = CVA_V(bound_of)(cva_mag_make(!cva_cells_are_wide(w), -CVA_SHEET_NOISE_FLOOR)), high;
    tally->tail = CVA_V(bound_add)(CVA_V(bound_mul)(tally->tail, tally->point), tally->dropped);
    tally->dropped = CVA_V(bound_of)(cva_mag_zero());
    for (long k = 0; k < terms; k++) {
        CVA_BOUND size = CVA_V(cell_rough_size)(CVA_V(cell)(w, value + k * job->value_step));
        memcpy(&high, job->high_terms + (size_t)k * sizeof high, sizeof high);
        sum = CVA_V(bound_add)(sum, size);
        tally->dropped = CVA_V(bound_add)(tally->dropped, CVA_V(bound_mul)(size, high));
    }
    tally->running = CVA_V(bound_add)(CVA_V(bound_mul)(tally->running, tally->point), sum);
    tally->range = CVA_V(bound_add)(tally->range, CVA_V(bound_add)(tally->running, tally->tail));
}

CVA_KERNEL void CVA_V(tally_report)(const cva_series_job *job, long first, const CVA_V(tally) * tally,
                                    long value) {
    CVA_BOUND rest = CVA_V(bound_of)(cva_mag_zero());
    for (long k = 1; k <= job->order; k++)
        rest =
            CVA_V(bound_add)(rest, CVA_V(cell_size)(CVA_V(cell)(&job->cells, value + k * job->value_step)));
    CVA_V(report)(job, first, CVA_BOUND_POINT, tally->point);
    CVA_V(report)(job, first, CVA_BOUND_FIRST, CVA_V(cell_size)(CVA_V(cell)(&job->cells, value)));
    CVA_V(report)(job, first, CVA_BOUND_REST, rest);
    CVA_V(report)(job, first, CVA_BOUND_TAIL, tally->tail);
    CVA_V(report)(job, first, CVA_BOUND_INHERITED, tally->inherited);
    CVA_V(report)(job, first, CVA_BOUND_RUNNING, tally->running);
    CVA_V(report)(job, first, CVA_BOUND_RANGE, CVA_V(bound_add)(tally->range, tally->point));
}

/* Horner's rule at p = x + h t, in place. The value starts as 0. */
CVA_KERNEL void CVA_V(shift)(cva_series_job job, long first) {
    const cva_cells *w = &job.cells;
    CVA_V(tally) tally = CVA_V(tally_make)(&job, first);
    CVA_NUMBER x = CVA_V(cell)(w, job.point + first), h = CVA_V(cell)(w, job.point + job.width + first);
    long value = job.value + first;
    for (long i = job.len - 1; i >= 0; i--) {
        long terms = cva_min(job.order + 1, job.len - i);
        CVA_NUMBER carry = CVA_V(cell)(w, job.coeffs + i * job.width + first);
        for (long k = 0, r = value; k < terms; k++, r += job.width) {
            CVA_NUMBER old = CVA_V(cell)(w, r), sum = CVA_V(cell_addmul)(w, 0, carry, old, x);
            if (k < job.order)
                carry = CVA_V(cell_mul)(w, 1, old, h);
            CVA_V(cell_store)(w, r, sum);
        }
        CVA_V(tally_turn)(&job, &tally, value, terms);
    }
    CVA_V(tally_report)(&job, first, &tally, value);
}

/* Guesses p(0) by Newton's iteration, and stores the constant terms of Horner's rule there. Returns about
 * -1 over the slope, in slot 2. */
CVA_KERNEL inline CVA_NUMBER CVA_V(expand_constant)(const cva_series_job *job, long first) {
    enum { NEWTON_STEPS = 3 };
    const cva_cells *w = &job->cells;
    long terms = job->order + 1, top = job->len - 1;
    CVA_NUMBER p = CVA_V(cell)(w, job->guess + first);
    for (int turn = 0;; turn++) {
        CVA_NUMBER value = CVA_V(cell_spread)(w, job->coeffs + top * terms), slope = value;
        CVA_V(cell_store)(w, job->value + top * terms * w->lanes, value);
        for (long i = top - 1; i >= 0; i--) {
            if (i < top - 1)
                slope = CVA_V(cell_addmul)(w, 1, value, slope, p);
            value = CVA_V(cell_addmul)(w, 0, CVA_V(cell_spread)(w, job->coeffs + i * terms), value, p);
            CVA_V(cell_store)(w, job->value + i * terms * w->lanes, value);
        }
        CVA_NUMBER factor = CVA_V(cell_minus_inverse)(w, 2, slope);
        if (turn == NEWTON_STEPS) {
            CVA_V(cell_store)(w, job->point + first, p);
            return factor;
        }
        p = CVA_V(cell_addmul)(w, 3, p, value, factor);
    }
}

/* Guesses term k of p, and stores term k of each partial result c_i = a_i + c_(i + 1) p. A first pass sums
 * the products that are known, and finds the residual that p_k must cancel. A second adds the other two. */
CVA_KERNEL inline void CVA_V(expand_term)(const cva_series_job *job, long first, long k, CVA_NUMBER factor) {
    const cva_cells *w = &job->cells;
    long terms = job->order + 1, lanes = w->lanes, row = terms * lanes, p = job->point + first;
    long top = job->value + (job->len - 1) * row + k * lanes, a = job->coeffs + (job->len - 1) * terms + k;
    CVA_NUMBER constant = CVA_V(cell)(w, p), residual = CVA_V(cell_spread)(w, a);
    CVA_V(cell_store)(w, top, residual);
    for (long r = top - row; r >= job->value; r -= row) {
        CVA_NUMBER sum = CVA_V(cell_spread)(w, a -= terms);
        for (long j = 1; j < k; j++)
            sum = CVA_V(cell_addmul)(w, 0, sum, CVA_V(cell)(w, r + row - j * lanes),
                                     CVA_V(cell)(w, p + j * job->width));
        CVA_V(cell_store)(w, r, sum);
        residual = CVA_V(cell_addmul)(w, 1, sum, residual, constant);
    }
    CVA_NUMBER term = CVA_V(cell_mul)(w, 3, residual, factor), above = CVA_V(cell)(w, top);
    CVA_V(cell_store)(w, p + k * job->width, term);
    for (long r = top - row; r >= job->value; r -= row) {
        CVA_NUMBER sum =
            CVA_V(cell_addmul)(w, 0, CVA_V(cell)(w, r), CVA_V(cell)(w, r + row - k * lanes), term);
        above = CVA_V(cell_addmul)(w, 1, sum, above, constant);
        CVA_V(cell_store)(w, r, above);
    }
}

/* Sets the rows of `ends`, and the distances of p from what was known and what was guessed. */
CVA_KERNEL inline void CVA_V(expand_ends)(const cva_series_job *job, long first) {
    const cva_cells *w = &job->cells;
    CVA_NUMBER start = CVA_V(cell)(w, job->zero), jet[CVA_JET_TERMS + 1], term = start;
    for (int j = 0; j <= CVA_JET_TERMS; j++)
        jet[j] = start;
    for (long k = job->order; k >= 0; k--) {
        term = CVA_V(cell)(w, job->point + k * job->width + first);
        start = CVA_V(cell_sub)(w, 0, term, start);
        for (int j = CVA_JET_TERMS; j >= 0; j--)
            jet[j] = CVA_V(cell_add)(w, 1 + j, jet[j], j > 0 ? jet[j - 1] : term);
    }
    for (int j = 0; j <= CVA_JET_TERMS; j++)
        CVA_V(cell_store)(w, job->ends + j * job->width + first, jet[j]);
    start = CVA_V(cell_sub)(w, 0, job->centred ? start : term, CVA_V(cell)(w, job->known + first));
    CVA_V(report)(job, first, CVA_BOUND_OFFSET, CVA_V(cell_size)(start));
    start = CVA_V(cell_sub)(w, 0, term, CVA_V(cell)(w, job->guess + first));
    CVA_V(report)(job, first, CVA_BOUND_MOVED, CVA_V(cell_size)(start));
}

/* Guesses the series p of a root. Whatever p is, the partial results are those of Horner's rule at p, and the
 * bounds rest on that alone. */
CVA_KERNEL void CVA_V(expand)(cva_series_job job, long first) {
    CVA_NUMBER factor = CVA_V(expand_constant)(&job, first);
    for (long k = 1; k <= job.order; k++)
        CVA_V(expand_term)(&job, first, k, factor);
    CVA_V(expand_ends)(&job, first);
    CVA_V(tally) tally = CVA_V(tally_make)(&job, first);
    for (long i = job.len - 1; i >= 0; i--) {
        CVA_V(tally_turn)(&job, &tally, job.value + i * (job.order + 1) * job.cells.lanes, job.order + 1);
        tally.tail = CVA_V(bound_add)(tally.tail, CVA_V(bound_of)(job.tails[i]));
        tally.inherited =
            CVA_V(bound_add)(CVA_V(bound_mul)(tally.inherited, tally.point), CVA_V(bound_of)(job.errors[i]));
        tally.range = CVA_V(bound_add)(tally.range, CVA_V(bound_add)(tally.tail, tally.inherited));
    }
    CVA_V(tally_report)(&job, first, &tally, job.value);
}

CVA_KERNEL inline CVA_BOUND CVA_V(cell_distance)(const cva_cells *w, long a, long b) {
    return CVA_V(cell_size)(CVA_V(cell_sub)(w, 0, CVA_V(cell)(w, a), CVA_V(cell)(w, b)));
}

/* The radius and its shares. `gain` is the product of all 1 / |q(t)|, and `crowding` the greatest. */
CVA_KERNEL inline void CVA_V(weigh)(const cva_series_job *job, long first, CVA_BOUND gain,
                                    CVA_BOUND crowding) {
    CVA_BOUND point = CVA_V(reported)(job, first, CVA_BOUND_POINT), parts[3];
    CVA_BOUND radius = CVA_V(bound_of)(cva_mag_zero());
    parts[0] = CVA_V(bound_add)(CVA_V(reported)(job, first, CVA_BOUND_FIRST),
                                CVA_V(reported)(job, first, CVA_BOUND_REST));
    if (!job->formal)
        parts[0] = CVA_V(bound_add)(parts[0], CVA_V(reported)(job, first, CVA_BOUND_TAIL));
    parts[1] = CVA_V(reported)(job, first, CVA_BOUND_INHERITED);
    parts[2] = CVA_V(reported)(job, first, CVA_BOUND_RUNNING);
    gain = CVA_V(bound_mul)(gain, CVA_V(bound_of)(job->lead_gain));
    crowding = CVA_V(bound_mul)(crowding, CVA_V(bound_of)(cva_mag_make(9, 0)));
    if (job->len == 2) /* a lone sheet has no neighbour; its disc is kept within the scale of y */
        crowding = CVA_V(bound_invert)(CVA_V(bound_add)(point, CVA_V(bound_of)(cva_mag_make(1, 0))));
    for (int cause = 0; cause < 3; cause++) {
        CVA_BOUND part = CVA_V(bound_mul)(gain, parts[cause]);
        if (cause == 2)
            part = CVA_V(bound_mul)(CVA_V(bound_add)(part, point),
                                    CVA_V(bound_of)(cva_series_job_rounding(job)));
        radius = CVA_V(bound_add)(radius, part);
        CVA_V(report)
        (job, first, (cva_sheet_bound)(CVA_BOUND_TRUNCATION + cause), CVA_V(bound_mul)(part, crowding));
    }
    CVA_V(report)(job, first, CVA_BOUND_RADIUS, radius);
    CVA_V(report)(job, first, CVA_BOUND_SHARE, CVA_V(bound_mul)(radius, crowding));
}

/* The bound on rounding covers the sum for p at the start, and the known centre, whose modulus is at most
 * |p| + offset. */
CVA_KERNEL inline void CVA_V(link)(const cva_series_job *job, long first, CVA_BOUND crowding) {
    CVA_BOUND rounding = CVA_V(bound_mul)(CVA_V(reported)(job, first, CVA_BOUND_POINT),
                                          CVA_V(bound_of)(cva_series_job_rounding(job)));
    CVA_BOUND offset = CVA_V(bound_add)(CVA_V(reported)(job, first, CVA_BOUND_DISC),
                                        CVA_V(reported)(job, first, CVA_BOUND_OFFSET));
    CVA_V(report)(job, first, CVA_BOUND_LINK, CVA_V(bound_mul)(CVA_V(bound_add)(offset, rounding), crowding));
}

/* The other bounds. The rows of p repeat with period len - 1, so each lane is followed by all other sheets.
 * The floor in a difference's constant term is outweighed by those in its change. */
CVA_KERNEL void CVA_V(compare)(cva_series_job job, long first) {
    const cva_cells *w = &job.cells;
    long p = job.point + first;
    CVA_BOUND zero = CVA_V(bound_of)(cva_mag_zero()), gain = CVA_V(bound_of)(cva_mag_make(1, 0));
    CVA_BOUND drift = zero, start_crowding = zero, crowding = zero, peak = zero;
    for (long other = 1; other < job.len - 1; other++) {
        CVA_BOUND distance = CVA_V(cell_distance)(w, p, p + other), change = zero;
        for (long k = 1, term = p + job.width; k <= job.order; k++, term += job.width)
            change = CVA_V(bound_add)(change, CVA_V(cell_distance)(w, term, term + other));
        CVA_BOUND at_start = CVA_V(bound_invert)(distance);
        CVA_BOUND at_most = CVA_V(bound_invert)(CVA_V(bound_sub)(distance, change));
        drift = CVA_V(greater)(drift, CVA_V(bound_mul)(change, at_start));
        start_crowding = CVA_V(greater)(start_crowding, at_start);
        crowding = CVA_V(greater)(crowding, at_most);
        gain = CVA_V(bound_mul)(gain, at_most);
        peak = CVA_V(bound_add)(peak, CVA_V(bound_add)(gain, at_most));
    }
    CVA_V(report)(&job, first, CVA_BOUND_DRIFT, drift);
    CVA_V(report)
    (&job, first, CVA_BOUND_MISS,
     CVA_V(bound_mul)(CVA_V(reported)(&job, first, CVA_BOUND_MOVED), start_crowding));
    CVA_V(report)(&job, first, CVA_BOUND_PEAK, peak);
    CVA_V(weigh)(&job, first, gain, crowding);
    CVA_V(link)(&job, first, job.centred ? crowding : start_crowding);
}

static const cva_sheet_kernels CVA_V(sheet_kernels) = {CVA_V(shift), CVA_V(expand), CVA_V(compare)};

#undef CVA_BOUND
#undef CVA_BOUND_BYTES
#undef CVA_NUMBER
#undef CVA_KERNEL
#undef CVA_V
