/* The context: memory, limits, deadline, hooks, the seed and MPFR's settings. */
#define CURVEALG_STATIC
#include "internal.h"
#include "sweep.h"

static curvealg_ctx_options no_options(void) {
    curvealg_ctx_options options;
    memset(&options, 0, sizeof options);
    return options;
}

static curvealg_status run_on_new_context(const curvealg_ctx_options *options, void (*job)(curvealg_ctx *)) {
    curvealg_ctx *c = curvealg_ctx_new(options);
    curvealg_status status = run_in_entry(c, job);
    curvealg_ctx_free(c);
    return status;
}

static void tick_once(curvealg_ctx *c) {
    cva_tick(c, 1);
}

static void tick_for_ever(curvealg_ctx *c) {
    for (;;)
        cva_tick(c, 1000);
}

static void *refuse(void *user, size_t bytes) {
    (void)user;
    (void)bytes;
    return NULL;
}

static void null_and_bad_options_are_handled(curvealg_ctx *c) {
    curvealg_ctx_options options = no_options();
    options.allocate = refuse;
    CHECK(curvealg_ctx_new(&options) == NULL);
    options.release = counting_release;
    CHECK(curvealg_ctx_new(&options) == NULL);
    CHECK(run_on_new_context(NULL, tick_once) == CURVEALG_OK);
    CHECK(run_in_entry(NULL, tick_once) == CURVEALG_BAD_INPUT && *curvealg_message(NULL));
    curvealg_ctx_free(NULL);
    curvealg_free(c, NULL);
    CHECK(strcmp(curvealg_status_name(CURVEALG_OK), "ok") == 0);
    CHECK(strcmp(curvealg_status_name(CURVEALG_INTERNAL), "internal") == 0);
}

/* Uses every kind of owner, and leaves one object behind. */
static void build_text(curvealg_ctx *c) {
    cva_text *text = cva_text_new(c);
    cva_list *lengths = cva_list_new(c, sizeof(long), NULL);
    cva_pool *pool = cva_pools_new(c, 1);
    for (long i = 0; i < 300; i++) {
        cva_mark scope = cva_enter(c);
        cva_pool *previous = cva_use_pool(c, pool);
        mpz_set_si(cva_z_vec(c, 3), i);
        cva_use_pool(c, previous);
        CVA_NEW(c, char, 100 * i);
        cva_text_printf(c, text, "%ld,", i);
        *(long *)cva_list_push(c, lengths) = text->len;
        cva_tick(c, 10000);
        cva_leave(c, scope);
    }
    const char *string = cva_text_publish(c, text);
    cva_tick(c, -1);
    CHECK(strcmp(string + *(long *)cva_list_at(lengths, 297), "298,299,") == 0);
}

static curvealg_status build_text_job(curvealg_ctx *c, void *data) {
    curvealg_status status = run_in_entry(c, build_text);
    (void)data;
    CHECK((c->objects != NULL) == (status == CURVEALG_OK));
    CHECK(!c->frame && !c->scratch.chunk && c->pool == &c->scratch);
    return status;
}

static void failure_unwinds_everything(curvealg_ctx *c) {
    (void)c;
    sweep_failures(build_text_job, NULL, 1);
}

static void fill_long_polynomial(curvealg_ctx *c) {
    enum { LENGTH = 17 * CVA_LONG_VECTOR };
    cva_q_poly *f = cva_q_polys_new(c, 1);
    cva_q_poly_set_si(c, f, 7);
    cva_q_poly_fit(c, f, LENGTH);
    CHECK(mpq_cmp_si(f->coeffs, 7, 1) == 0 && mpq_cmp_si(f->coeffs + LENGTH - 1, 0, 1) == 0);
    mpq_set_si(f->coeffs + LENGTH - 1, 5, 1);
    cva_q_poly_fit(c, f, LENGTH + 1);
    CHECK(mpq_cmp_si(f->coeffs + LENGTH - 1, 5, 1) == 0 && mpq_sgn(f->coeffs + f->capacity - 1) == 0);
}

static curvealg_status long_polynomial_job(curvealg_ctx *c, void *data) {
    (void)data;
    return run_in_entry(c, fill_long_polynomial);
}

static void a_long_vector_may_stop_half_made(curvealg_ctx *c) {
    (void)c;
    for (long poll = 1; poll <= 51; poll += 5)
        CHECK(sweep_once(long_polynomial_job, NULL, 1, CURVEALG_CANCELLED, poll));
}

static void make_room_for_integers(curvealg_ctx *c) {
    cva_z_poly_fit(c, cva_z_polys_new(c, 1), 64L * CVA_LONG_VECTOR);
}

static curvealg_status long_integer_polynomial_job(curvealg_ctx *c, void *data) {
    (void)data;
    return run_in_entry(c, make_room_for_integers);
}

static void even_plain_elements_are_made_between_polls(curvealg_ctx *c) {
    (void)c;
    CHECK(sweep_once(long_integer_polynomial_job, NULL, 1, CURVEALG_CANCELLED, 60));
}

static void objects_are_freed_in_any_order(curvealg_ctx *c) {
    enum { COUNT = 50 };
    void *objects[COUNT];
    size_t before = c->heap->used;
    for (size_t i = 0; i < COUNT; i++)
        objects[i] = cva_object_new(c, i);
    for (size_t i = 0; i < COUNT; i++)
        curvealg_free(c, objects[i * 7 % COUNT]);
    CHECK(c->heap->used == before && !c->objects);
}

static void allocate_megabyte(curvealg_ctx *c) {
    CVA_NEW(c, char, 1000000);
}

static void allocate_too_much(curvealg_ctx *c) {
    CVA_NEW(c, double, LONG_MAX);
}

static void predict_two_gigabytes(curvealg_ctx *c) {
    cva_limit_bytes(c, 2e9);
}

static void predict_sizes(curvealg_ctx *c) {
    cva_limit_degree(c, 100);
    cva_limit_terms(c, 100);
    cva_limit_bits(c, 100);
}

static void budgets_and_limits_hold(curvealg_ctx *c) {
    curvealg_ctx_options options = no_options();
    size_t *limits[] = {&options.max_degree, &options.max_terms, &options.max_bits};
    CHECK(run_in_entry(c, allocate_too_much) == CURVEALG_TOO_LARGE);
    CHECK(run_in_entry(c, predict_two_gigabytes) == CURVEALG_TOO_LARGE);
    options.max_memory = 999999;
    CHECK(run_on_new_context(&options, allocate_megabyte) == CURVEALG_NO_MEMORY);
    options.max_memory = 1001000;
    CHECK(run_on_new_context(&options, allocate_megabyte) == CURVEALG_OK);
    CHECK(run_on_new_context(&options, predict_two_gigabytes) == CURVEALG_NO_MEMORY);
    options.max_memory = 2100000000;
    CHECK(run_on_new_context(&options, predict_two_gigabytes) == CURVEALG_OK);
    for (int i = 0; i < 3; i++) {
        *limits[i] = 99;
        CHECK(run_on_new_context(&options, predict_sizes) == CURVEALG_TOO_LARGE);
        *limits[i] = 100;
        CHECK(run_on_new_context(&options, predict_sizes) == CURVEALG_OK);
    }
}

static void the_deadline_ends_a_job(curvealg_ctx *outer) {
    curvealg_ctx *c = curvealg_ctx_new(NULL);
    (void)outer;
    curvealg_set_deadline(c, 0.01);
    CHECK(run_in_entry(c, tick_for_ever) == CURVEALG_TIMEOUT);
    CHECK(run_in_entry(c, tick_once) == CURVEALG_TIMEOUT);
    curvealg_set_deadline(c, 0);
    CHECK(run_in_entry(c, tick_once) == CURVEALG_OK);
    curvealg_set_deadline(c, 1e6);
    CHECK(run_in_entry(c, tick_once) == CURVEALG_OK);
    curvealg_ctx_free(c);
}

static void draw(curvealg_ctx *c) {
    *(uint64_t *)c->options.user = cva_random(c);
}

static void each_job_restarts_from_the_seed(curvealg_ctx *outer) {
    uint64_t drawn = 0;
    curvealg_ctx_options options = no_options();
    (void)outer;
    options.user = &drawn;
    curvealg_ctx *c = curvealg_ctx_new(&options);
    run_in_entry(c, draw);
    uint64_t first = drawn;
    CHECK(run_in_entry(c, draw) == CURVEALG_OK && drawn == first);
    options.seed = 1;
    CHECK(run_on_new_context(&options, draw) == CURVEALG_OK && drawn != first);
    curvealg_ctx_free(c);
}

static bool host_settings_hold(void) {
    return mpfr_get_emin() == -10 && mpfr_get_emax() == 10 && mpfr_flags_save() == MPFR_FLAGS_DIVBY0;
}

static int cancel_in_host_settings(void *user) {
    CHECK(host_settings_hold());
    return *(const int *)user;
}

static void progress_in_host_settings(void *user, const char *stage, size_t done, size_t total) {
    (void)user;
    CHECK(host_settings_hold() && strcmp(stage, "stage") == 0 && done == 1 && total == 2);
}

static void use_wide_exponents(curvealg_ctx *c) {
    cva_ball_ring *k = cva_ball_ring_new(c, 10);
    cva_progress(c, "stage", 1, 2);
    cva_tick(c, -1);
    cva_ball_set_si(k, k->work, 1234567);
    CHECK(mpfr_get_exp(k->work->mid) == 21 && mpfr_inexflag_p());
}

static void mpfr_settings_are_the_hosts(curvealg_ctx *c) {
    int cancel = 0;
    curvealg_ctx_options options = no_options();
    (void)c; /* whose entry restores what is changed here */
    options.user = &cancel;
    options.cancel = cancel_in_host_settings;
    options.progress = progress_in_host_settings;
    mpfr_set_emin(-10);
    mpfr_set_emax(10);
    mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);
    CHECK(run_on_new_context(&options, use_wide_exponents) == CURVEALG_OK && host_settings_hold());
    cancel = 1;
    CHECK(run_on_new_context(&options, use_wide_exponents) == CURVEALG_CANCELLED && host_settings_hold());
}

static void fail_at_length(curvealg_ctx *c) {
    char *words = CVA_NEW(c, char, 2001);
    memset(words, 'w', 2000);
    cva_fail(c, CURVEALG_BAD_INPUT, "%s", words);
}

static void messages_are_formatted_and_cut(curvealg_ctx *c) {
    cva_text *text = cva_text_new(c);
    cva_text_printf(c, text, "%s %.*s %c %d %ld %zu %llu%%", "one", 3, "twofold", '3', INT_MIN, -5L,
                    (size_t)0, ULLONG_MAX);
    CHECK(strcmp(cva_text_string(c, text), "one two 3 -2147483648 -5 0 18446744073709551615%") == 0);
    CHECK(run_in_entry(c, fail_at_length) == CURVEALG_BAD_INPUT);
    CHECK(strlen(curvealg_message(c)) == CVA_MESSAGE_BYTES - 1);
}

int main(void) {
    static const test_case tests[] = {
        TEST(null_and_bad_options_are_handled), TEST(failure_unwinds_everything),
        TEST(a_long_vector_may_stop_half_made), TEST(even_plain_elements_are_made_between_polls),
        TEST(objects_are_freed_in_any_order),   TEST(budgets_and_limits_hold),
        TEST(the_deadline_ends_a_job),          TEST(each_job_restarts_from_the_seed),
        TEST(mpfr_settings_are_the_hosts),      TEST(messages_are_formatted_and_cut)};
    return RUN_TESTS(tests);
}
