# make            the command, build/curvealg
# make deps       installs GMP's and MPFR's headers if they are missing (Debian)
# make demo       prints the report on a curve, with its topology, and writes build/demo.svg
# make test       all tests; T='name ...' runs only tests/test_name.*
# make bench      timings, beside the peers that are installed; B='group ...' selects
# make fuzz       ten minutes of each fuzzer; with bench-polls and bench-sizes, see docs/limits.md
# make parts      measures the compile time and code size of each part, and writes them in docs/embedding.md
# make install    the headers, the command, its man page and a pkg-config file, in $(DESTDIR)$(PREFIX)
# make dist       a tarball of the last commit, in build/

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2
LANGUAGE ?= -std=c99
WARNINGS ?= -Wall -Wextra -Wpedantic -Wshadow
DEPENDS ?= -MMD -MP
LDLIBS = -lmpfr -lgmp -lm
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) $(CPPFLAGS) -pthread -I. $(DEPENDS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2> /dev/null || echo 1)
# For a cross build, what runs its programs, such as qemu-arm.
EMULATOR ?=
# Loading shared libraries takes longer than a small job, so the command is static where that works.
STATIC ?= $(if $(findstring -fsanitize,$(LINK)),,-static)

VERSION := $(shell sed -n 's/^.define CURVEALG_VERSION "\(.*\)"/\1/p' curvealg.h)
SOURCES := $(wildcard src/*.h src/*/*.h src/*/*.inc)
CLI := $(patsubst %.c,$(BUILD)/%.o,$(wildcard examples/cli/*.c))
LIBRARY := $(BUILD)/examples/cli/library.o
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard $(patsubst %,tests/test_%.c,$(or $(T),*))))
SCRIPTS := $(wildcard $(patsubst %,tests/test_%.py,$(or $(T),*)))

# A test or example that defines CURVEALG_STATIC compiles the part of the library that it uses. The others
# share one compiled copy: its include guard makes an example skip its own.
SHARING := $(patsubst %.c,$(BUILD)/%,$(shell grep -L 'define CURVEALG_STATIC' $(wildcard tests/*.c examples/*.c)))

.PHONY: bench-polls bench-sizes
.PHONY: all deps demo test test-programs bench padic-loss examples format clean parts install uninstall dist
.DELETE_ON_ERROR:

all: $(BUILD)/curvealg

curvealg_impl.h: src/join.awk $(SOURCES)
	awk -f src/join.awk src/all.h > $@.new && mv $@.new $@ || { rm -f $@.new; exit 1; }

$(BUILD)/%.o: %.c | curvealg_impl.h $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(COMPILE) $(GUARD) -c $< -o $@

$(LIBRARY): curvealg_impl.h
$(SHARING): $(LIBRARY)
$(SHARING:=.o): GUARD = -DCURVEALG_IMPL_H

# The others take far longer to compile than to run.
$(addsuffix .o,$(filter-out $(SHARING),$(TESTS))): CFLAGS += -O1

$(BUILD)/curvealg: $(CLI)
	@{ $(LINK) $(STATIC) $^ -o $@ $(LDLIBS) && $(EMULATOR) $@ --version; } > /dev/null 2>&1 || \
	    $(LINK) $^ -o $@ $(LDLIBS)

$(TESTS) $(EXAMPLES): %: %.o
	$(LINK) $^ -o $@ $(LDLIBS)

examples: $(EXAMPLES)

deps:
	@printf '#include <gmp.h>\n#include <mpfr.h>\n' | $(CC) $(CPPFLAGS) -E -x c - > /dev/null 2>&1 || { \
	    sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	    $$sudo apt-get update && $$sudo apt-get install -y --no-install-recommends libgmp-dev libmpfr-dev; }

demo: $(BUILD)/curvealg
	$(BUILD)/curvealg analyze --svg $(BUILD)/demo.svg '(x^2 + y^2)^3 = 4x^2y^2'

test-programs: $(if $(SCRIPTS),$(BUILD)/curvealg $(EXAMPLES)) $(TESTS)
	@:

test: $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) --no-print-directory $(if $(T)$(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) test-programs
	@BUILD=$(BUILD) JOBS=$(JOBS) EMULATOR='$(EMULATOR)' sh tests/run.sh $(TESTS) $(SCRIPTS)

bench: $(BUILD)/curvealg
	python3 -B bench/run.py --tool $(BUILD)/curvealg $(B)

$(BUILD)/bench/polls $(BUILD)/bench/sizes: %: %.o $(LIBRARY)
	$(LINK) $^ -o $@ $(LDLIBS)

bench-polls bench-sizes: bench-%: $(BUILD)/bench/%
	$<

padic-loss: bench/padic_loss.c curvealg_impl.h
	@mkdir -p $(BUILD)
	$(COMPILE) $< -o $(BUILD)/padic_loss $(LDLIBS) && $(BUILD)/padic_loss

parts: curvealg_impl.h
	python3 -B bench/parts.py --cc '$(CC)' --write docs/embedding.md

$(BUILD)/curvealg.1: examples/cli/manual.sh $(BUILD)/curvealg
	sh $< $(EMULATOR) $(BUILD)/curvealg > $@

TARGET = $(DESTDIR)$(PREFIX)

install: $(BUILD)/curvealg $(BUILD)/curvealg.1
	mkdir -p '$(TARGET)/bin' '$(TARGET)/include' '$(TARGET)/share/man/man1' '$(TARGET)/share/pkgconfig'
	printf '%s\n' 'prefix=$(PREFIX)' 'includedir=$${prefix}/include' '' 'Name: curvealg' \
	    'Description: Proven answers about polynomials and plane curves' 'Version: $(VERSION)' \
	    'Requires: mpfr >= 4, gmp' 'Cflags: -I$${includedir}' 'Libs: -lm' > $(BUILD)/curvealg.pc
	install -m 755 $(BUILD)/curvealg '$(TARGET)/bin'
	install -m 644 curvealg.h curvealg_impl.h '$(TARGET)/include'
	install -m 644 $(BUILD)/curvealg.1 '$(TARGET)/share/man/man1'
	install -m 644 $(BUILD)/curvealg.pc '$(TARGET)/share/pkgconfig'

uninstall:
	cd '$(TARGET)' && rm -f bin/curvealg include/curvealg.h include/curvealg_impl.h share/man/man1/curvealg.1 \
	    share/pkgconfig/curvealg.pc

dist:
	@mkdir -p $(BUILD)
	git archive --prefix=curvealg-$(VERSION)/ -o $(BUILD)/curvealg-$(VERSION).tar.gz HEAD

format:
	git ls-files -co --exclude-standard '*.c' '*.cpp' '*.h' '*.inc' ':!curvealg_impl.h' | xargs clang-format -i

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)

include tests/fuzz/rules.mk
