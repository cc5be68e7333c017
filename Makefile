# make            the command, build/curvealg
# make deps       installs GMP's and MPFR's headers if they are missing (Debian)
# make demo       prints a curve's topology and writes build/demo.svg
# make test       all tests; T=name runs tests/test_name.c alone
# make bench      timings, beside the peers that are installed

BUILD ?= build
CFLAGS ?= -O2 -g
LANGUAGE ?= -std=c99
WARNINGS ?= -Wall -Wextra -Wpedantic -Wshadow
LDLIBS = -lmpfr -lgmp -lm
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) $(CPPFLAGS) -pthread -I. -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread

SOURCES := $(wildcard src/*.h src/*/*.h src/*/*.inc)
CLI := $(patsubst %.c,$(BUILD)/%.o,$(wildcard examples/cli/*.c))
LIBRARY := $(BUILD)/examples/cli/library.o
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/test_$(or $(T),*).c))
SCRIPTS := $(wildcard tests/test_$(or $(T),*).py)

.PHONY: all deps demo test bench examples format clean
.SECONDARY:

all: $(BUILD)/curvealg

curvealg_impl.h: src/join.awk $(SOURCES)
	awk -f src/join.awk src/all.h > $@.new && mv $@.new $@ || { rm -f $@.new; exit 1; }

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(LIBRARY) $(EXAMPLES:=.o): curvealg_impl.h

$(BUILD)/curvealg: $(CLI)
	$(LINK) $^ -o $@ $(LDLIBS)

$(BUILD)/examples/%: $(BUILD)/examples/%.o
	$(LINK) $^ -o $@ $(LDLIBS)

# A test of the public API links the library. One that includes src/ has its own static copy.
$(BUILD)/tests/%: $(BUILD)/tests/%.o
	$(LINK) $< $(filter $(LIBRARY),$^) -o $@ $(LDLIBS)

$(patsubst %.c,$(BUILD)/%,$(shell grep -L 'CURVEALG_STATIC' tests/test_*.c)): $(LIBRARY)

examples: $(EXAMPLES)

deps:
	@printf '#include <gmp.h>\n#include <mpfr.h>\n' | $(CC) $(CPPFLAGS) -E -x c - > /dev/null 2>&1 || { \
	    sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	    $$sudo apt-get update && $$sudo apt-get install -y --no-install-recommends libgmp-dev libmpfr-dev; }

demo: $(BUILD)/curvealg
	$(BUILD)/curvealg topology --svg $(BUILD)/demo.svg '(x^2 + y^2)^3 = 4x^2y^2'

test: $(TESTS) $(if $(SCRIPTS),$(BUILD)/curvealg $(EXAMPLES))
	@BUILD=$(BUILD) sh tests/run.sh $(TESTS) $(SCRIPTS)

bench: $(BUILD)/curvealg
	python3 bench/run.py --tool $(BUILD)/curvealg $(B)

format:
	git ls-files -co --exclude-standard '*.c' '*.cpp' '*.h' '*.inc' ':!curvealg_impl.h' | xargs clang-format -i

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
