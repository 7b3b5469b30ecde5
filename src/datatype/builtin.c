/* The table of the built-in types of XSD and DTDs, and the constructors of lists and unions (see
 * derive.h). */
#include "base/suggest.h"
#include "datatype/derive.h"
#include "datatype/role.h"

typedef struct {
  const char *name;
  xy_kind kind;
  xy_syntax syntax;
  xy_base base;
  xy_white_space white_space;
  const char *min, *max;
  const char *plural; /* the built-in list of this type, as IDREFS is of IDREF */
} builtin;

#define PRIMITIVE(label, of)                                                                       \
  { label, of, .base = XY_OTHER_BASE, .white_space = XY_COLLAPSE }
#define TOKEN(label, its_syntax, its_base, list)                                                   \
  { label, XY_TEXTUAL, its_syntax, its_base, XY_COLLAPSE, .plural = list }
#define INTEGER(label, min, max)                                                                   \
  { label, XY_DECIMAL, XY_INTEGER_SYNTAX, XY_OTHER_BASE, XY_COLLAPSE, min, max, NULL }

/* The first rows are a DTD's types, which a name with "xs:" skips. A DTD knows no namespaces, so
 * its ID, IDREF and ENTITY may have colons. */
enum { DTD_COUNT = 4 };

static const builtin builtins[] = {
    {.name = "CDATA"},
    TOKEN("ID", XY_NAME_SYNTAX, XY_ID, NULL),
    TOKEN("IDREF", XY_NAME_SYNTAX, XY_IDREF, "IDREFS"),
    TOKEN("ENTITY", XY_NAME_SYNTAX, XY_ENTITY, "ENTITIES"),
    {.name = "string"},
    {.name = "anySimpleType"},
    {.name = "normalizedString", .white_space = XY_REPLACE},
    TOKEN("token", XY_ANY_SYNTAX, XY_STRING, NULL),
    TOKEN("language", XY_LANGUAGE_SYNTAX, XY_STRING, NULL),
    TOKEN("Name", XY_NAME_SYNTAX, XY_STRING, NULL),
    TOKEN("NCName", XY_NCNAME_SYNTAX, XY_STRING, NULL),
    TOKEN("NMTOKEN", XY_TOKEN_SYNTAX, XY_NMTOKEN, "NMTOKENS"),
    TOKEN("ID", XY_NCNAME_SYNTAX, XY_ID, NULL),
    TOKEN("IDREF", XY_NCNAME_SYNTAX, XY_IDREF, "IDREFS"),
    TOKEN("ENTITY", XY_NCNAME_SYNTAX, XY_ENTITY, "ENTITIES"),
    PRIMITIVE("anyURI", XY_URI),
    PRIMITIVE("QName", XY_QNAME),
    PRIMITIVE("NOTATION", XY_NOTATION),
    PRIMITIVE("hexBinary", XY_HEX),
    PRIMITIVE("base64Binary", XY_BASE64),
    PRIMITIVE("boolean", XY_BOOLEAN),
    PRIMITIVE("decimal", XY_DECIMAL),
    PRIMITIVE("float", XY_FLOAT),
    PRIMITIVE("double", XY_DOUBLE),
    PRIMITIVE("duration", XY_DURATION),
    PRIMITIVE("dateTime", XY_DATE_TIME),
    PRIMITIVE("time", XY_TIME),
    PRIMITIVE("date", XY_DATE),
    PRIMITIVE("gYearMonth", XY_YEAR_MONTH),
    PRIMITIVE("gYear", XY_YEAR),
    PRIMITIVE("gMonthDay", XY_MONTH_DAY),
    PRIMITIVE("gDay", XY_DAY),
    PRIMITIVE("gMonth", XY_MONTH),
    INTEGER("integer", NULL, NULL),
    INTEGER("nonPositiveInteger", NULL, "0"),
    INTEGER("negativeInteger", NULL, "-1"),
    INTEGER("nonNegativeInteger", "0", NULL),
    INTEGER("positiveInteger", "1", NULL),
    INTEGER("long", "-9223372036854775808", "9223372036854775807"),
    INTEGER("int", "-2147483648", "2147483647"),
    INTEGER("short", "-32768", "32767"),
    INTEGER("byte", "-128", "127"),
    INTEGER("unsignedLong", "0", "18446744073709551615"),
    INTEGER("unsignedInt", "0", "4294967295"),
    INTEGER("unsignedShort", "0", "65535"),
    INTEGER("unsignedByte", "0", "255"),
};

static xy_datatype *unrestricted(xy_pool *pool, const char *name, xy_kind kind) {
  return xy_datatype_copy(pool, &(xy_datatype){.base = XY_OTHER_BASE,
                                               .name = name,
                                               .kind = kind,
                                               .weight = 1,
                                               .max_length = XY_INFINITE,
                                               .total_digits = XY_INFINITE,
                                               .fraction_digits = XY_INFINITE});
}

static xy_datatype *atom_of(xy_pool *pool, const builtin *row) {
  xy_datatype *type = unrestricted(pool, row->name, row->kind);
  type->syntax = row->syntax;
  type->base = row->base;
  type->roles = 1U << xy_role_written(type);
  type->white_space = row->white_space;
  if (row->min)
    xy_datatype_bound(pool, type, 1, true, xy_text_of(row->min));
  if (row->max)
    xy_datatype_bound(pool, type, -1, true, xy_text_of(row->max));
  return type;
}

static xy_datatype *list_of(xy_pool *pool, const char *name, const xy_datatype *item,
                            uint64_t min_length) {
  xy_datatype *type = unrestricted(pool, name, XY_LIST_OF);
  type->base = item->base == XY_STRING ? XY_OTHER_BASE : item->base;
  type->roles = item->roles;
  type->is_list = true;
  type->is_restricted = item->is_restricted;
  type->white_space = XY_COLLAPSE;
  type->weight += item->weight;
  type->min_length = min_length;
  XY_PUSH(pool, type->members, item);
  return type;
}

static bool refuse_name(const char *name, const char *local, xy_error *error) {
  static const char *const newer[] = {"anyAtomicType",     "dateTimeStamp",    "dayTimeDuration",
                                      "yearMonthDuration", "precisionDecimal", "error"};
  for (size_t i = 0; i < XY_COUNT(newer); i++)
    if (strcmp(newer[i], local) == 0)
      return xy_fail(error, "the datatype '%s' is XSD 1.1; restrict a type of XSD 1.0 instead",
                     name);
  xy_suggestion suggestion = {.wanted = local};
  for (size_t i = 0; i < XY_COUNT(builtins); i++)
    xy_suggest(&suggestion, builtins[i].name);
  if (suggestion.best)
    return xy_fail(error, "unknown datatype '%s'; did you mean '%s'?", name, suggestion.best);
  return xy_fail(error, "unknown datatype '%s'; see docs/datatypes.md for the list", name);
}

const xy_datatype *xy_datatype_builtin(xy_pool *pool, const char *name, xy_error *error) {
  const char *local = xy_starts_with(name, "xs:") ? name + strlen("xs:") : name;
  for (size_t i = local == name ? 0 : DTD_COUNT; i < XY_COUNT(builtins); i++) {
    const builtin *row = &builtins[i];
    if (strcmp(row->name, local) == 0)
      return atom_of(pool, row);
    if (row->plural && strcmp(row->plural, local) == 0)
      return list_of(pool, row->plural, atom_of(pool, row), 1);
  }
  refuse_name(name, local, error);
  return NULL;
}

static bool has_list(const xy_datatype *type) {
  XY_EACH (member, type->members)
    if (has_list(*member))
      return true;
  return type->is_list;
}

const xy_datatype *xy_datatype_list(xy_pool *pool, const xy_datatype *item, xy_error *error) {
  bool ok = !has_list(item) || xy_fail(error, "the items of a list cannot be lists");
  return ok ? list_of(pool, "list", item, 0) : NULL;
}

const xy_datatype *xy_datatype_union(xy_pool *pool, xy_datatypes members) {
  xy_datatype *type = unrestricted(pool, "union", XY_UNION_OF);
  type->members = members;
  type->base = xy_role_written(members.at[0]);
  XY_EACH (member, members) {
    type->is_restricted |= (*member)->is_restricted;
    type->roles |= (*member)->roles;
    type->weight = (uint32_t)XY_MIN((uint64_t)type->weight + (*member)->weight, XY_NONE);
  }
  return type;
}
