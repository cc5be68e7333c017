/* Small questions about machine integers. */
#ifndef CVA_FACTOR_INTEGERS_H
#define CVA_FACTOR_INTEGERS_H

#include "../base/config.h"

/* For n >= 2. */
static long cva_least_prime_factor(long n) {
    for (long p = 2; p <= n / p; p++)
        if (n % p == 0)
            return p;
    return n;
}

/* Writes the places of the corners of the upper hull of the points (i, heights[i]), or with sign -1 of the
 * lower hull, and returns their number. A negative height stands for no point. */
static long cva_hull_corners(long *corners, const long *heights, long len, int sign) {
    long count = 0;
    for (long i = 0; i < len; i++) {
        if (heights[i] < 0)
            continue;
        for (; count >= 2; count--) {
            long first = corners[count - 2], middle = corners[count - 1];
            int64_t turn = (int64_t)(heights[middle] - heights[first]) * (i - first) -
                           (int64_t)(heights[i] - heights[first]) * (middle - first);
            if (sign * turn > 0)
                break;
        }
        corners[count++] = i;
    }
    return count;
}

#endif
