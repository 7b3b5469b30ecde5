#include "generate/record/verify.h"

#include "constraint/check/checker.h"
#include "generate/record/replay.h"

/* In a file it is the typer that tests datatypes, before any sink sees a value. */
static bool check_datatype(void *self, xy_step *step, xy_error *error) {
  (void)self;
  return !xy_is_leaf(step->transition) ||
         xy_datatype_accepts(xy_leaf_datatype(step->type, step->transition->leaf), step->value,
                             error) ||
         xy_within(error, "the value \"%.*s\" ", XY_SHOWN(step->value));
}

static bool verify(xy_pass *self, xy_record *record, xy_error *error) {
  (void)self;
  xy_checker *checker = xy_checker_new(record->scratch, record->chain->constraints);
  if (xy_record_replay(record, (xy_sink){.take = check_datatype}, error) &&
      (!checker || xy_record_replay(record, xy_checker_sink(checker), error)))
    return true;
  error->fault = XY_FAILED;
  return xy_within(error, "a generated document is not valid (each element counts as a line): ");
}

static bool needs_all(xy_pass *self, uint32_t source) {
  (void)self, (void)source;
  return true;
}

xy_pass *xy_verify_pass(xy_record *record) {
  return xy_copy(record->pool, &(xy_pass){verify, .needs = needs_all}, 1, sizeof(xy_pass));
}
