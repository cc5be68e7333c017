/* curvealg expand */
#include "cli.h"

static curvealg_status run(job *j) {
    curvealg_poly_list *list = NULL;
    input_shape shape = {0, 0, NULL, true};
    TRY(read_polynomials(j, &list, shape));
    return put_polynomials(j, curvealg_poly_list_items(list), curvealg_poly_list_count(list));
}

static const option options[] = {OPTION_MOD, END_OF_OPTIONS};

const command expand_command = {"expand",
                                "[POLYNOMIAL ...]",
                                "expand polynomials, to see how they are read",
                                "An equation becomes the difference of its sides. Decimals are exact.\n"
                                "\n"
                                "  curvealg expand '(x + y)^3 = 0.5xy'\n",
                                options,
                                run};
