# `make` builds build/xylem and installs nothing. `make demo`, and the targets that test, lint or
# measure, first install the Debian packages that they lack. docs/install.md lists the targets.

BUILD ?= build
LUA ?= lua5.4
CFLAGS ?= -O2 -g
PACKAGES = libxml-2.0 jansson zlib
# Lua's pkg-config file has another name on each system.
LUA_PACKAGE = $(firstword $(foreach name,lua5.4 lua-5.4 lua54 lua,\
  $(shell pkg-config --exists '$(name) >= 5.4 $(name) < 5.5' 2>/dev/null && echo $(name))))
LUA_CFLAGS ?= $(if $(LUA_PACKAGE),$(shell pkg-config --cflags $(LUA_PACKAGE)))

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/5.4
LIBDIR ?= $(PREFIX)/lib/lua/5.4
DATADIR ?= $(PREFIX)/share
# Where the command looks for the module. LuaRocks moves it after installing.
FINAL_LUADIR ?= $(LUADIR)
FINAL_LIBDIR ?= $(LIBDIR)
VERSION = $(shell sed -n 's/^  version = "\(.*\)",/\1/p' lua/xylem/init.lua)

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
# Naming /usr/include would put it before the compiler's own headers.
INCLUDES := -Isrc $(patsubst -I%,-isystem %,$(filter-out -I/usr/include,\
  $(CPPFLAGS) $(LUA_CFLAGS) $(shell pkg-config --cflags $(PACKAGES) 2>/dev/null)))
COMPILE = -std=c11 -D_DEFAULT_SOURCE $(WARNINGS) $(INCLUDES) -fPIC -fvisibility=hidden
# libxml2 keeps pointers to our callbacks, so the module must stay loaded.
LINK = -shared -Wl,-z,nodelete
LIBRARIES = $(shell pkg-config --libs $(PACKAGES)) -lz3 -lm
FLINT = -lflint -lmpfr -lgmp

SOURCES := $(sort $(shell find src -name '*.c'))
HEADERS := $(sort $(shell find src -name '*.h'))
TOOLS := $(sort $(shell find spec -name '*.c'))
OBJECTS = $(SOURCES:src/%.c=$(BUILD)/objects/%.o)
COUNTING = $(filter $(BUILD)/objects/count/% $(BUILD)/objects/bind/count/%,$(OBJECTS))
CORE = $(filter-out $(COUNTING),$(OBJECTS))
MODULES = $(BUILD)/lib/xylem/core.so $(BUILD)/lib/xylem/combinatorics.so
JOBS = -j$(shell nproc 2>/dev/null || echo 2)
SUBMAKE_FLAGS = --no-print-directory -s $(JOBS)
SETUP = CC='$(CC)' LUA='$(LUA)' INCLUDES='$(INCLUDES) $(CFLAGS)' sh scripts/dev/setup.sh
RUN_SPECS = $(LUA) scripts/dev/run_specs.lua
RUN_ALL_SPECS = LUA='$(LUA)' sh scripts/dev/run_batches.sh $(JOBS:-j%=%) $(or $(SPECS),$(shell find spec -name '*_spec.lua' | sort))
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# $(call launcher,BINDIR,LUADIR,LIBDIR) prints the command, which finds the last two from the first.
launcher = sed -e "s|@LUA@|$(LUA)|; s|@BINDIR@|$$(realpath -ms "$1")|" \
  -e "s|@TO_LUADIR@|$$(realpath -ms --relative-to="$1" "$2")|" \
  -e "s|@TO_LIBDIR@|$$(realpath -ms --relative-to="$1" "$3")|" scripts/dev/launcher.lua

.PHONY: all demo install install-program uninstall dist clean
.PHONY: test test-sanitized test-newest test-cluster test-browser test-install fuzz lint format bench
.DELETE_ON_ERROR:

all: $(BUILD)/xylem

$(BUILD)/xylem: scripts/dev/launcher.lua $(MODULES)
	@$(call launcher,$(BUILD),$(BUILD)/lua,$(BUILD)/lib) >$@
	@chmod +x $@
	@ln -sfnr lua $(BUILD)/lua

$(BUILD)/lib/xylem/core.so: $(CORE)
	@mkdir -p $(@D)
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LINK) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

# A module of its own, so that only counting loads FLINT. It takes what it needs of the core.
$(BUILD)/lib/xylem/combinatorics.so: $(COUNTING) $(BUILD)/core.a
	@mkdir -p $(@D)
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LINK) $(LDFLAGS) -o $@ $^ $(LIBRARIES) $(FLINT)

$(BUILD)/core.a: $(CORE)
	@rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/objects/%.o: src/%.c | $(BUILD)/checked
	@mkdir -p $(@D)
	@echo "compile $<"
	@$(CC) $(COMPILE) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/checked:
	@$(SETUP) --check build
	@mkdir -p $(@D) && touch $@

demo:
	@$(SETUP) build
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(BUILD)/xylem learn --schema schemas/order/order.xsd -o $(BUILD)/orders.json schemas/order/corpus
	$(BUILD)/xylem generate $(BUILD)/orders.json -n 2 --seed 1

$(BUILD)/xylem.1 $(BUILD)/xylem.bash: scripts/dev/manual.lua $(wildcard lua/xylem/cli/*.lua) $(BUILD)/xylem
	$(BUILD)/xylem run $< $(@F) >$@

install: install-program $(BUILD)/xylem.1 $(BUILD)/xylem.bash
	install -D -m 644 $(BUILD)/xylem.1 "$(DESTDIR)$(DATADIR)/man/man1/xylem.1"
	install -D -m 644 $(BUILD)/xylem.bash "$(DESTDIR)$(DATADIR)/bash-completion/completions/xylem"
	@find README.md LICENSE docs schemas scripts -type f ! -path 'scripts/dev/*' \
	  -exec install -D -m 644 {} "$(DESTDIR)$(DATADIR)/doc/xylem/{}" ';' \
	  -perm -u+x -exec chmod 755 "$(DESTDIR)$(DATADIR)/doc/xylem/{}" ';'

install-program: all
	install -D -m 755 -t "$(DESTDIR)$(LIBDIR)/xylem" $(MODULES)
	@cd lua && find xylem -name '*.lua' -exec install -D -m 644 {} "$(DESTDIR)$(LUADIR)/{}" ';'
	@$(call launcher,$(BINDIR),$(FINAL_LUADIR),$(FINAL_LIBDIR)) | \
	  install -D -m 755 /dev/stdin "$(DESTDIR)$(BINDIR)/xylem"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/xylem" "$(DESTDIR)$(DATADIR)/man/man1/xylem.1" \
	  "$(DESTDIR)$(DATADIR)/bash-completion/completions/xylem"
	rm -rf "$(DESTDIR)$(LIBDIR)/xylem" "$(DESTDIR)$(LUADIR)/xylem" "$(DESTDIR)$(DATADIR)/doc/xylem"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/xylem-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	  --transform 's|^|xylem-$(VERSION)/|' .busted .ci .clang-format .clang-tidy .gitignore .luacheckrc \
	  LICENSE Makefile README.md docs lua schemas scripts spec src xylem-$(VERSION)-1.rockspec

test:
	@$(SETUP) build test
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@XYLEM_BUILD=$(BUILD) $(RUN_ALL_SPECS)

# LeakSanitizer can crash on the thread-local storage of a library that is loaded late, as FLINT is.
test-sanitized:
	@$(SETUP) build test
	@$(MAKE) $(SUBMAKE_FLAGS) all BUILD=$(BUILD)/sanitized CFLAGS="-O1 -g $(SANITIZE)"
	@XYLEM_BUILD=$(BUILD)/sanitized ASAN_OPTIONS="intercept_tls_get_addr=0:$$ASAN_OPTIONS" \
	  XYLEM_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so.6)" \
	  $(RUN_ALL_SPECS)

# The newest libraries, from conda-forge. Some parts of libxml2 that xylem needs, its catalogs and
# its content models, are deprecated there and have no successor.
NEWEST = $(abspath $(BUILD))/newest/libraries
test-newest:
	@command -v micromamba >/dev/null || { echo "skipping test-newest: it needs micromamba"; exit 0; }; \
	set -e; $(SETUP) build test; \
	[ -d $(NEWEST)/conda-meta ] || micromamba create --quiet --yes --prefix $(NEWEST) \
	  --override-channels --channel conda-forge libxml2-devel libflint libz3 zlib; \
	PKG_CONFIG_PATH=$(NEWEST)/lib/pkgconfig $(MAKE) --no-print-directory -s test BUILD=$(BUILD)/newest \
	  CPPFLAGS=-I$(NEWEST)/include LDFLAGS="-L$(NEWEST)/lib -Wl,-rpath,$(NEWEST)/lib" \
	  CFLAGS="-O1 -Werror -Wno-deprecated-declarations"

test-cluster:
	@$(SETUP) build test cluster
	@$(MAKE) $(SUBMAKE_FLAGS) all
	XYLEM_BUILD=$(BUILD) sh scripts/dev/with_slurm.sh $(RUN_SPECS) spec/cluster/slurm.lua

test-browser:
	@$(SETUP) build test browser
	@$(MAKE) $(SUBMAKE_FLAGS) all
	XYLEM_BUILD=$(BUILD) $(RUN_SPECS) spec/browser/page.lua

test-install:
	@$(SETUP) build test install
	$(RUN_SPECS) spec/install/install.lua

# Clang, unlike GCC, counts the end of an empty vector, NULL + 0, as an overflow.
fuzz:
	@$(SETUP) build fuzz
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC=clang \
	  CFLAGS="-O1 -g $(SANITIZE) -fno-sanitize=pointer-overflow -fsanitize=fuzzer-no-link" >/dev/null
	sh spec/fuzz/run.sh $(BUILD)/fuzz $(or $(FUZZ_SECONDS),600) $(ONLY)

$(BUILD)/fuzzer: spec/fuzz/fuzzer.c $(OBJECTS)
	$(CC) $(COMPILE) $(CFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES) $(FLINT) $(shell pkg-config --libs $(LUA_PACKAGE))

lint:
	@$(SETUP) build lint
	@clang-format --dry-run --Werror $(SOURCES) $(HEADERS) $(TOOLS)
	@$(MAKE) $(SUBMAKE_FLAGS) all BUILD=$(BUILD)/strict CFLAGS="-O2 -Werror" >/dev/null
	@printf '%s\n' $(SOURCES) $(TOOLS) | xargs -P $(JOBS:-j%=%) -I{} clang-tidy --quiet {} -- $(COMPILE) -fno-caret-diagnostics
	@sh scripts/dev/check_layers.sh
	luacheck --quiet .

format:
	@clang-format -i $(SOURCES) $(HEADERS) $(TOOLS)

bench:
	@$(SETUP) build bench
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(BUILD)/xylem run scripts/dev/bench.lua $(BUILD) $(if $(CORPORA),--corpora $(CORPORA)) $(ONLY)

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d)
