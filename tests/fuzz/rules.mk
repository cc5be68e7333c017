# make fuzz   runs each libFuzzer target under the sanitizers; T=name runs tests/fuzz/name.c alone

FUZZ_BUILD ?= $(BUILD)/fuzz
FUZZ_CFLAGS ?= -O1
FUZZ_OPTIONS ?= -max_total_time=600
FUZZ_COMPILE = clang -std=c99 $(WARNINGS) $(FUZZ_CFLAGS) -gline-tables-only -pthread -I. \
    -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZERS := $(patsubst tests/fuzz/%.c,$(FUZZ_BUILD)/%,$(wildcard tests/fuzz/$(or $(T),*).c))

.PHONY: fuzz $(FUZZERS:=.run)

fuzz: $(FUZZERS:=.run)

$(FUZZERS:=.run): %.run: %
	@tests/fuzz/run.sh $< $(FUZZ_OPTIONS)

# Tracing comparisons would slow the arithmetic down, and guide little.
$(FUZZ_BUILD)/library.o: examples/cli/library.c curvealg.h curvealg_impl.h
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp -c $< -o $@

$(FUZZERS): $(FUZZ_BUILD)/%: tests/fuzz/%.c $(FUZZ_BUILD)/library.o $(wildcard tests/fuzz/*.h)
	$(FUZZ_COMPILE) -O0 -fsanitize=fuzzer $(filter %.c %.o,$^) -o $@ $(LDLIBS)

$(FUZZ_BUILD)/msolve: $(addprefix examples/cli/,formats.c input.c options.c output.c)
