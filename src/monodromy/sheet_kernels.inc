/* The kernels of sheet_kernels.h, written once for doubles and MPFR. */

#define CVA_BOUND CVA_V(bound)

/* Term k of each partial result of Horner's rule at p. */
CVA_KERNEL void CVA_V(partials_term)(const cva_series_job *job, long p, long k) {
    const cva_cells *w = &job->cells;
    long terms = job->order + 1, row = terms * w->lanes;
    for (long i = job->len - 1; i >= 0; i--) {
        long r = job->partials + i * row + k * w->lanes;
        CVA_V(cell_spread)(w, r, job->coeffs + i * terms + k);
        if (i < job->len - 1)
            CVA_V(cell_dot)(w, r, r, cva_products(r + row, -w->lanes, p, job->width, k + 1));
    }
}

/* Guesses the series p of a root: its constant term by Newton's iteration, and each later one from the linear
 * equation that it must satisfy. No proof rests on this. */
CVA_KERNEL void CVA_V(predict)(const cva_series_job *job, long first) {
    enum { NEWTON_STEPS = 3 };
    const cva_cells *w = &job->cells;
    long lanes = w->lanes, row = (job->order + 1) * lanes, p = job->point + first;
    CVA_V(cell_dot)(w, p, job->guess + first, cva_products(0, 0, 0, 0, 0));
    for (int turn = 0; turn <= NEWTON_STEPS; turn++) {
        if (turn > 0)
            CVA_V(cell_correct)(w, p, job->partials, job->slopes);
        CVA_V(partials_term)(job, p, 0);
        for (long i = job->len - 2, slope = job->slopes + i * lanes; i >= 0; i--, slope -= lanes)
            CVA_V(cell_dot)(w, slope, job->partials + (i + 1) * row, cva_products(slope + lanes, 0, p, 0, 1));
    }
    for (long k = 1; k <= job->order; k++) {
        long term = p + k * job->width, partial = job->partials + k * lanes;
        CVA_V(partials_term)(job, p, k);
        CVA_V(cell_correct)(w, term, partial, job->slopes);
        for (long i = 0; i < job->len - 1; i++, partial += row)
            CVA_V(cell_dot)(w, partial, partial, cva_products(job->slopes + i * lanes, 0, term, 0, 1));
    }
    CVA_V(cell_dot)(w, job->end + first, job->zero, cva_products(p, job->width, job->one, 0, job->order + 1));
}

CVA_KERNEL inline void CVA_V(report)(const cva_series_job *job, long first, cva_sheet_bound which,
                                     CVA_BOUND bound) {
    CVA_V(bound_put)(job->bounds + (long)which * job->width + first, bound);
}

/* value <- value p + a_i, truncated. Its terms above `top` are 0 and stay so. */
CVA_KERNEL inline void CVA_V(horner_turn)(const cva_series_job *job, long first, long i, long top) {
    const cva_cells *w = &job->cells;
    for (long k = top; k >= 0; k--) {
        long r = job->value + k * job->width + first, from = job->scratch;
        if (job->errors)
            CVA_V(cell_spread)(w, from, job->coeffs + i * (job->order + 1) + k);
        else
            from = k == 0 ? job->coeffs + i * job->width + first : job->zero;
        long count = cva_min(k + 1, job->point_terms);
        CVA_V(cell_dot)(w, r, from, cva_products(r, -job->width, job->point + first, job->width, count));
    }
}

/* Returns |value| without its constant term. Sets a bound on the terms of value p beyond the order. */
CVA_KERNEL inline CVA_BOUND CVA_V(measure)(const cva_series_job *job, long first, CVA_BOUND *dropped) {
    CVA_BOUND rest = CVA_V(bound_of)(cva_mag_zero()), high_terms = rest;
    *dropped = rest;
    for (long k = 1; k <= job->order; k++) {
        CVA_BOUND size = CVA_V(cell_size)(&job->cells, job->value + k * job->width + first), factor;
        long lowest = job->order + 1 - k;
        rest = CVA_V(bound_add)(rest, size);
        if (lowest >= job->point_terms)
            continue;
        memcpy(&factor, job->point_sizes + (size_t)lowest * sizeof factor, sizeof factor);
        high_terms = CVA_V(bound_add)(high_terms, factor);
        *dropped = CVA_V(bound_add)(*dropped, CVA_V(bound_mul)(size, high_terms));
    }
    return rest;
}

/* Horner's rule on truncated series, with the bounds up to CVA_BOUND_RANGE. The value starts as 0. In doubles
 * the running bound has a floor of its own, so that a bound made of floors is blamed on the precision. */
CVA_KERNEL void CVA_V(evaluate)(const cva_series_job *job, long first) {
    const cva_cells *w = &job->cells;
    CVA_BOUND zero = CVA_V(bound_of)(cva_mag_zero()), point = zero, constant = zero, rest = zero;
    CVA_BOUND tail = zero, dropped = zero, inherited = zero, running = zero, range = zero;
    CVA_BOUND least = cva_cells_are_wide(w) ? zero : CVA_V(bound_of)(cva_mag_make(1, -CVA_SHEET_NOISE_FLOOR));
    for (long k = 0; k < job->point_terms; k++) {
        CVA_BOUND size = CVA_V(cell_size)(w, job->point + k * job->width + first);
        memcpy(job->point_sizes + (size_t)k * sizeof size, &size, sizeof size);
        point = CVA_V(bound_add)(point, size);
    }
    for (long i = job->len - 1; i >= 0; i--) {
        CVA_V(horner_turn)(job, first, i, job->errors ? job->order : cva_min(job->order, job->len - 1 - i));
        tail = CVA_V(bound_add)(CVA_V(bound_mul)(tail, point), dropped);
        if (job->errors) {
            tail = CVA_V(bound_add)(tail, CVA_V(bound_of)(job->tails[i]));
            inherited = CVA_V(bound_add)(CVA_V(bound_mul)(inherited, point), CVA_V(bound_of)(job->errors[i]));
        }
        constant = CVA_V(cell_size)(w, job->value + first);
        rest = CVA_V(measure)(job, first, &dropped);
        running = CVA_V(bound_add)(CVA_V(bound_mul)(running, point), least);
        running = CVA_V(bound_add)(running, CVA_V(bound_add)(constant, rest));
        range = CVA_V(bound_add)(CVA_V(bound_add)(range, running), CVA_V(bound_add)(tail, inherited));
    }
    CVA_V(report)(job, first, CVA_BOUND_POINT, point);
    CVA_V(report)(job, first, CVA_BOUND_FIRST, constant);
    CVA_V(report)(job, first, CVA_BOUND_REST, rest);
    CVA_V(report)(job, first, CVA_BOUND_TAIL, tail);
    CVA_V(report)(job, first, CVA_BOUND_INHERITED, inherited);
    CVA_V(report)(job, first, CVA_BOUND_RUNNING, running);
    CVA_V(report)(job, first, CVA_BOUND_RANGE, CVA_V(bound_add)(range, point));
}

/* The other bounds. The rows of p repeat with period len - 1, so each lane is followed by all other sheets.
 * The floor in a difference's constant term is outweighed by those in its change. */
CVA_KERNEL void CVA_V(compare)(const cva_series_job *job, long first) {
    const cva_cells *w = &job->cells;
    long p = job->point + first;
    CVA_BOUND zero = CVA_V(bound_of)(cva_mag_zero()), gain = CVA_V(bound_of)(cva_mag_make(1, 0));
    CVA_BOUND drift = zero, start_crowding = zero, crowding = zero, peak = zero;
    for (long other = 1; other < job->len - 1; other++) {
        CVA_BOUND distance = CVA_V(cell_distance)(w, p, p + other), change = zero;
        for (long k = 1, term = p + job->width; k <= job->order; k++, term += job->width)
            change = CVA_V(bound_add)(change, CVA_V(cell_distance)(w, term, term + other));
        CVA_BOUND at_start = CVA_V(bound_invert)(distance);
        CVA_BOUND at_most = CVA_V(bound_invert)(CVA_V(bound_sub)(distance, change));
        drift = CVA_V(greater)(drift, CVA_V(bound_mul)(change, at_start));
        start_crowding = CVA_V(greater)(start_crowding, at_start);
        crowding = CVA_V(greater)(crowding, at_most);
        gain = CVA_V(bound_mul)(gain, at_most);
        peak = CVA_V(bound_add)(peak, CVA_V(bound_add)(gain, at_most));
    }
    CVA_V(report)(job, first, CVA_BOUND_MOVED, CVA_V(cell_distance)(w, p, job->guess + first));
    CVA_V(report)(job, first, CVA_BOUND_DRIFT, drift);
    CVA_V(report)(job, first, CVA_BOUND_START_CROWDING, start_crowding);
    CVA_V(report)(job, first, CVA_BOUND_CROWDING, crowding);
    CVA_V(report)(job, first, CVA_BOUND_GAIN, gain);
    CVA_V(report)(job, first, CVA_BOUND_PEAK, peak);
}

static const cva_sheet_kernels CVA_V(sheet_kernels) = {CVA_V(predict), CVA_V(evaluate), CVA_V(compare)};

#undef CVA_BOUND
#undef CVA_KERNEL
#undef CVA_V
