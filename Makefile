VERSION = 0.1.0

PREFIX ?= /usr/local
CFLAGS ?= -O3 -g
BUILD ?= build
DATA ?= ../shared/data
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CLANG ?= clang
FUZZ_SECONDS ?= 2

WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef \
	-Wformat=2 -Wwrite-strings -Wpointer-arith -Wno-missing-field-initializers
# No fused multiply-add: results are the same bytes on every processor. No errno from sqrt: it
# is then one instruction.
BASE_FLAGS = -std=c11 -D_GNU_SOURCE -DORUTILS_VERSION='"$(VERSION)"' -Ilib -pthread \
	-ffp-contract=off -fno-math-errno $(WARNINGS)
# Paths tried per function: the default finds little more, in several times as long.
ANALYSER_LIMIT = -Xclang -analyzer-config -Xclang max-nodes=25000
LIBS = -Wl,--as-needed -lglpk -lcholmod -lklu -lamd -lcsv -lm
LINK = $(CC) $(CFLAGS) -pthread $(LDFLAGS) -o $@ $^ $(LIBS) $(LDLIBS)

LIB_SOURCES := $(wildcard lib/*/*.c)
SOURCES := $(LIB_SOURCES) $(wildcard cmd/*.c scripts/*.c)
TEST_SOURCES := $(wildcard tests/*/*.c)
HEADERS := $(wildcard lib/*/*.h tests/*.h tests/*/*.h)
MANUAL := $(wildcard man/*.[157])
PYTHON = scripts/racing
PYTHON_LINTERS = $(BUILD)/lint/venv/bin
SHELL_SCRIPTS := .ci/run $(filter-out %.c %.awk %.mk $(PYTHON),$(wildcard scripts/*)) \
	$(wildcard examples/*/*.sh tests/*.bats tests/*.bash tests/*/*.sh)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
ARCHIVE := $(BUILD)/liborutils.a
TOOLS := $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))
AIDS := $(patsubst %.c,$(BUILD)/%,$(wildcard scripts/*.c))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))
FUZZ ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZERS := $(patsubst %,$(BUILD)/tests/fuzz/fuzz_%,$(FUZZ))
DESCRIBERS := $(patsubst cmd/%.c,$(BUILD)/tests/interface/%,$(wildcard cmd/*.c))
PROBE := $(BUILD)/tests/probe.so
# A sanitizer cannot start under a memory limit. The others run no solver, or run again what the
# tools' own suites do.
PLAIN_SUITES = $(patsubst %,tests/%.bats,limits interface includes install manual tour threads)
SUITES ?= $(filter-out $(if $(SANITIZER),$(PLAIN_SUITES)),$(UNIT_TESTS) $(wildcard tests/*.bats))
WITH_TOOLS = BUILT="$(abspath $(BUILD))" PATH="$(abspath $(BUILD))/bin:$(abspath $(BUILD))/scripts:$$PATH"

# One build serves the suite and the fuzzers. Only the parsers carry the fuzzers' counters, which
# would slow the solvers several times.
PARSERS := $(wildcard lib/table/*.c lib/cli/*.c lib/expr/*.c lib/*/*read*.c \
	lib/*/*words.c lib/core/fraction.c lib/core/utf8.c)
# The check left out objects to adding 0 to the null pointer of an empty array.
ASAN_FLAGS = -fsanitize=address,undefined -fno-sanitize=pointer-overflow -fno-sanitize-recover=all
WITH_ASAN = $(MAKE) --no-print-directory CC=$(CLANG) BUILD=$(BUILD)/asan SANITIZER=address \
	CFLAGS='-O1 -gline-tables-only $(ASAN_FLAGS)' \
	WERROR=-Werror PARSER_FLAGS=-fsanitize=fuzzer-no-link
WITH_TSAN = $(MAKE) --no-print-directory CC=$(CLANG) BUILD=$(BUILD)/tsan SANITIZER=thread \
	CFLAGS='-O1 -gline-tables-only -fsanitize=thread'

.PHONY: test-asan test-tsan fuzz run-fuzzers record-interface
.PHONY: all deps demo test bench lint lint-all format install uninstall clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS)

deps:
	@CC="$(CC)" scripts/install-deps

# Under -j, `make deps test` must finish installing before it compiles.
$(BUILD)/obj/%.o: %.c Makefile | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(if $(filter $<,$(PARSERS)),$(PARSER_FLAGS)) \
		$(if $(filter tests/%,$<),,$(WERROR)) -MMD -MP -c -o $@ $<

$(ARCHIVE): $(call objects,$(LIB_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/scripts/%: $(BUILD)/obj/scripts/%.o $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK)

# A test program also gets the files of its folder that are not tests themselves.
test_support = $(filter-out $(wildcard tests/*/test_*.c),$(wildcard tests/$(dir $(1))*.c))
.SECONDEXPANSION:
$(UNIT_TESTS): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o \
		$$(call objects,$$(call test_support,$$*)) $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK)

$(FUZZERS): $(BUILD)/%: $(BUILD)/obj/%.o $(call objects,tests/fuzz/harness.c tests/fuzz/log.c) \
		$(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer

# A tool that prints its own tables of options, columns and results, in place of running.
$(DESCRIBERS): $(BUILD)/tests/interface/%: $(BUILD)/obj/cmd/%.o \
		$(BUILD)/obj/tests/interface/describe.o $(ARCHIVE)
	@mkdir -p $(@D)
	$(LINK) -Wl,--wrap=cli_start

$(PROBE): tests/probe/probe.c
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) -fPIC -shared -o $@ $< -ldl

demo: all
	@$(WITH_TOOLS) examples/mill/run.sh

test: all $(AIDS) $(PROBE) $(filter $(UNIT_TESTS),$(SUITES)) \
		$(if $(filter tests/interface.bats,$(SUITES)),$(DESCRIBERS))
	@$(WITH_TOOLS) JOBS=$(JOBS) scripts/run-tests $(SUITES)

test-asan:
	@+$(WITH_ASAN) test

test-tsan:
	@+$(WITH_TSAN) test SUITES=tests/threads.bats

fuzz:
	@+$(WITH_ASAN) run-fuzzers

run-fuzzers: $(FUZZERS)
	@JOBS=$(JOBS) scripts/fuzz $(FUZZ_SECONDS) $(FUZZERS)

record-interface: all $(DESCRIBERS)
	@$(WITH_TOOLS) scripts/record-interface

bench: all $(AIDS)
	@$(WITH_TOOLS) scripts/bench "$(DATA)" $(SUBJECTS)

lint:
	@$(MAKE) --no-print-directory -j$(JOBS) lint-all

lint-all: $(patsubst %,$(BUILD)/lint/%.ok,$(SOURCES) $(TEST_SOURCES)) $(PYTHON_LINTERS)/mypy
	clang-format --dry-run -Werror $(SOURCES) $(TEST_SOURCES) $(HEADERS)
	shellcheck -x $(SHELL_SCRIPTS)
	mandoc -Tlint -Wwarning $(MANUAL)
	$(PYTHON_LINTERS)/ruff check $(PYTHON)
	$(PYTHON_LINTERS)/ruff format --check $(PYTHON)
	$(PYTHON_LINTERS)/mypy $(PYTHON)

$(PYTHON_LINTERS)/mypy:
	python3 -m venv $(BUILD)/lint/venv
	$(PYTHON_LINTERS)/pip install --quiet --disable-pip-version-check ruff==0.17.8 mypy==2.5.0

$(BUILD)/lint/%.ok: % .clang-tidy Makefile
	@mkdir -p $(@D)
	@echo "lint $<"
	@$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(if $(filter tests/%,$<),,-Werror) \
		-MMD -MP -MT $@ -MF $@.d -fsyntax-only $<
	@clang-tidy --quiet $< -- $(BASE_FLAGS) $(CPPFLAGS) $(ANALYSER_LIMIT) >$@.log 2>&1 || \
		{ cat $@.log; exit 1; }
	@touch $@

format:
	clang-format -i $(SOURCES) $(TEST_SOURCES) $(HEADERS)

include scripts/package.mk

clean:
	rm -rf $(BUILD)

-include $(patsubst %.c,$(BUILD)/obj/%.d,$(SOURCES) $(TEST_SOURCES))
-include $(patsubst %,$(BUILD)/lint/%.ok.d,$(SOURCES) $(TEST_SOURCES))
