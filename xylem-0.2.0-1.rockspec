rockspec_format = "3.0"
package = "xylem"
version = "0.2.0-1"

-- `luarocks make` builds the folder that it is run in. For `luarocks install`, name your clone here.
source = { url = "git+file:///usr/local/src/xylem" }

description = {
  summary = "Learns a probabilistic model from XML documents, and generates valid ones like them",
  license = "MIT",
  labels = { "xml", "testing" },
}

supported_platforms = { "linux" }

dependencies = { "lua >= 5.4, < 5.5", "argparse >= 0.7" }

external_dependencies = {
  FLINT = { header = "flint/flint.h" },
  JANSSON = { header = "jansson.h" },
  Z3 = { header = "z3.h" },
  ZLIB = { header = "zlib.h" },
}

build = {
  type = "make",
  install_target = "install-program",
  variables = {
    CFLAGS = "$(CFLAGS)",
    CPPFLAGS = "-I$(FLINT_INCDIR) -I$(JANSSON_INCDIR) -I$(Z3_INCDIR) -I$(ZLIB_INCDIR)",
    LDFLAGS = "-L$(FLINT_LIBDIR) -L$(JANSSON_LIBDIR) -L$(Z3_LIBDIR) -L$(ZLIB_LIBDIR)",
    LUA = "$(LUA)",
    LUA_CFLAGS = "-I$(LUA_INCDIR)",
    SETUP = "true",
  },
  install_variables = {
    BINDIR = "$(BINDIR)",
    LUADIR = "$(LUADIR)",
    LIBDIR = "$(LIBDIR)",
    FINAL_LUADIR = "$(SCRIPTS_DIR)/../share/lua/5.4",
    FINAL_LIBDIR = "$(SCRIPTS_DIR)/../lib/lua/5.4",
  },
  copy_directories = { "docs", "schemas" },
}
