#include "base/limits.h"
#include "base/shortage.h"
#include "bind/bind.h"

__attribute__((visibility("default"))) int luaopen_xylem_core(lua_State *L);

int luaopen_xylem_core(lua_State *L) {
  luaL_checkversion(L);
  xy_shortage_watch();
  xy_define_class(L, XY_SCRATCH, NULL);
  lua_newtable(L);
  xy_open_data(L);
  xy_open_system(L);
  xy_open_output(L);
  xy_open_signals(L);
  xy_open_process(L);
  xy_open_relay(L);
  xy_open_progress(L);
  xy_open_random(L);
  xy_open_dist(L);
  xy_open_schema(L);
  xy_open_model(L);
  xy_open_reader(L);
  xy_open_dpfa(L);
  xy_open_survey(L);
  xy_open_generator(L);
  xy_open_structure(L);
  xy_open_datatype(L);
  xy_open_skeleton(L);
  xy_open_steering(L);
  xy_open_marking(L);
  xy_open_held_element(L);
  xy_open_views(L);
  xy_open_misspelling(L);
  xy_open_automaton(L);
  xy_open_acceptance(L);
  xy_open_analysis(L);
  xy_open_xpath(L);
  xy_open_rules(L);
  xy_open_mending(L);
  xy_open_explorer(L);
  xy_open_skimming(L);
  xy_open_repair(L);
  xy_open_comparison(L);
  xy_set_integer(L, "max_document_depth", XY_MAX_DOCUMENT_DEPTH);
  xy_set_integer(L, "max_keyed_size", XY_MAX_KEYED_SIZE);
  return 1;
}
