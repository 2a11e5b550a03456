// `define-record-type`. Each type has a shape of its own, so a test is one comparison.
// A definition inside a procedure makes a new type each time that it runs. Its records have
// one more field, which says of which run they are.
#include "frontend/languages/scheme/expander.h"

typedef struct Field {
  const Datum *name;
  const Datum *accessor, *modifier; // or null
} Field;

typedef struct RecordType {
  Scan *scan;
  Arena *arena;
  // As the form has them.
  const Datum *name;
  const Datum *constructor, *predicate; // or null
  Datums constructor_fields;
  VECTOR(Field) fields;
  Datums field_names;
  // Set by declare_type.
  uint32_t shape;
  Variable *run; // null at the top level
} RecordType;

// The count of the names if it is not among them.
static uint32_t index_of(Datums names, const Datum *name) {
  for_each (other, names)
    if (are_same_identifier(other, name))
      return other_index;
  return names.count;
}

static bool is_field(const RecordType *type, const Datum *name) {
  return index_of(type->field_names, name) < type->field_names.count;
}

// Taking the form apart. These functions return false after an error, which is reported.

// names = name | "(" name { name } ")"
static bool take_names(const RecordType *type, const FormUse *use, const Datum *datum, uint32_t most, Datums *names) {
  Expander *expander = type->scan->expander;
  const Datum *list = datum;
  if (!is_pair(datum))
    list = scheme_datum_list(type->arena, datum->position, ONE_DATUM(datum), NULL);
  if (!scheme_take_list(expander, use, list, 1, most, names))
    return false;
  for_each (name, *names) {
    if (!is_identifier(name)) {
      scheme_usage_error(expander, use, name->position);
      return false;
    }
  }
  return true;
}

static bool take_name(const RecordType *type, const FormUse *use, const Datum *datum, const Datum **name) {
  Datums names;
  if (!take_names(type, use, datum, 1, &names))
    return false;
  *name = first_of(names);
  return true;
}

// constructor = "#f" | name | "(" name { field-name } ")"
static bool take_constructor(RecordType *type, const FormUse *use, const Datum *datum) {
  if (is_constant(datum, RHO_FALSE))
    return true;
  Datums names;
  if (!take_names(type, use, datum, ANY_NUMBER, &names))
    return false;
  type->constructor = take_first(&names);
  type->constructor_fields = names;
  return true;
}

// predicate = "#f" | name
static bool take_predicate(RecordType *type, const FormUse *use, const Datum *datum) {
  if (is_constant(datum, RHO_FALSE))
    return true;
  return take_name(type, use, datum, &type->predicate);
}

// field = name | "(" name [ accessor [ modifier ] ] ")"
static bool take_field(RecordType *type, const FormUse *use, const Datum *datum) {
  Datums names;
  if (!take_names(type, use, datum, 3, &names))
    return false;
  Field field = {.name = take_first(&names)};
  if (names.count > 0)
    field.accessor = take_first(&names);
  if (names.count > 0)
    field.modifier = take_first(&names);
  if (is_field(type, field.name))
    scheme_expansion_error(type->scan->expander, datum->position, "this record type has a field '%s' already",
                           field.name->name);
  vector_push(type->arena, type->fields, field);
  vector_push(type->arena, type->field_names, field.name);
  return true;
}

// (define-record-type name constructor predicate field ...)
static bool take_type(RecordType *type, const FormUse *use) {
  Datums rest = use->operands;
  const Datum *name = take_first(&rest);
  const Datum *constructor = take_first(&rest);
  const Datum *predicate = take_first(&rest);
  if (!take_name(type, use, name, &type->name))
    return false;
  if (!take_constructor(type, use, constructor))
    return false;
  if (!take_predicate(type, use, predicate))
    return false;
  for_each (field, rest)
    if (!take_field(type, use, field))
      return false;
  // A constructor that is only named takes all fields.
  if (is_identifier(constructor))
    type->constructor_fields = type->field_names;
  return true;
}

// Defining the procedures.

// The caller adds the parameters and the body. The procedure has no position, so its errors are its caller's.
static Clause *define_procedure(const RecordType *type, const Datum *name) {
  Item *item = scheme_add_definition(type->scan, name, "procedure");
  type->scan->body->current = item;
  item->value = scheme_procedure_node(type->arena, 0);
  item->value->name = name->name;
  Clause *clause = arena_new(type->arena, Clause, 0);
  vector_push(type->arena, item->value->procedure.clauses, clause);
  return clause;
}

static Variable *add_parameter(const RecordType *type, Clause *clause) {
  Variable *parameter = scheme_hidden_variable(type->arena);
  vector_push(type->arena, clause->parameters, parameter);
  return parameter;
}

static Node *mention(const RecordType *type, Variable *variable) {
  return scheme_refer_to(type->scan->expander, 0, variable);
}

// Applies a primitive to the record and the type's shape.
static Node *on_shape(const RecordType *type, SchemePrimitive primitive, Variable *record) {
  Node *shape = scheme_constant_node(type->arena, rho_integer(type->shape));
  return scheme_primitive_node(type->arena, 0, &scheme_primitives[primitive], NODES(mention(type, record), shape));
}

static Node *test_type(const RecordType *type, Variable *record) {
  Arena *arena = type->arena;
  Node *has_shape = on_shape(type, SCHEME_HAS_SHAPE, record);
  if (!type->run)
    return has_shape;
  Node *its_run = scheme_field_node(arena, mention(type, record), type->fields.count);
  Node *is_of_this_run = scheme_same_node(arena, its_run, mention(type, type->run));
  return scheme_if_node(arena, has_shape, is_of_this_run, scheme_constant_node(arena, RHO_FALSE));
}

// Runs `access` if the record is of the type, and fails otherwise.
static Node *guard_access(const RecordType *type, Variable *record, Node *access) {
  if (type->run)
    return scheme_if_node(type->arena, test_type(type, record), access, on_shape(type, SCHEME_WRONG_RECORD, record));
  return scheme_sequence_node(type->arena, NODES(on_shape(type, SCHEME_CHECK_RECORD, record), access));
}

static void define_predicate(const RecordType *type) {
  Clause *clause = define_procedure(type, type->predicate);
  Variable *record = add_parameter(type, clause);
  clause->body = test_type(type, record);
}

static void define_accessor(const RecordType *type, const Datum *name, uint32_t index) {
  Clause *clause = define_procedure(type, name);
  Variable *record = add_parameter(type, clause);
  clause->body = guard_access(type, record, scheme_field_node(type->arena, mention(type, record), index));
}

static void define_modifier(const RecordType *type, const Datum *name, uint32_t index) {
  Clause *clause = define_procedure(type, name);
  Variable *record = add_parameter(type, clause);
  Variable *value = add_parameter(type, clause);
  Node *store = scheme_set_field_node(type->arena, mention(type, record), index, mention(type, value));
  clause->body = guard_access(type, record, store);
}

// A field that the constructor does not take starts as #f.
static void define_constructor(const RecordType *type) {
  Datums given = type->constructor_fields;
  Clause *clause = define_procedure(type, type->constructor);
  for_each (name, given) {
    add_parameter(type, clause);
    if (!is_field(type, name) || index_of(given, name) != name_index)
      scheme_expansion_error(type->scan->expander, name->position,
                             "'%s' is not a field of this record type, or is given twice", name->name);
  }
  Nodes values = {0};
  for_each (name, type->field_names) {
    uint32_t index = index_of(given, name);
    if (index < given.count)
      vector_push(type->arena, values, mention(type, clause->parameters.items[index]));
    else
      vector_push(type->arena, values, scheme_constant_node(type->arena, RHO_FALSE));
  }
  if (type->run)
    vector_push(type->arena, values, mention(type, type->run));
  clause->body = scheme_object_node(type->arena, type->shape, values);
}

// Defining the type.

// A variable that holds a new object each time that the definition runs. An alias names it, so the program cannot.
static Variable *define_run(const RecordType *type) {
  const Datum *name = scheme_new_alias(type->arena, 0, type->name, type->scan->environment);
  Item *item = scheme_add_definition(type->scan, name, "variable");
  item->value = scheme_object_node(type->arena, RHO_CELL, NODES(scheme_constant_node(type->arena, RHO_FALSE)));
  return item->variable;
}

static void declare_type(RecordType *type) {
  Program *program = type->scan->expander->program;
  uint32_t number = program->earlier_record_count + program->records.count;
  type->shape = rho_shape(RHO_RECORD, RHO_FIRST_RECORD_VARIANT + number);
  Datums names = {0};
  vector_push(type->arena, names, type->name);
  for_each (name, type->field_names)
    vector_push(type->arena, names, name);
  vector_push(type->arena, program->records, names);
  if (!type->scan->environment->is_top_level)
    type->run = define_run(type);
}

static void scan_record_type(Scan *scan, const FormUse *use) {
  RecordType type = {.scan = scan, .arena = scan->expander->arena};
  if (!take_type(&type, use))
    return;
  Item *outer = scan->body->current;
  declare_type(&type);
  if (type.constructor)
    define_constructor(&type);
  if (type.predicate)
    define_predicate(&type);
  for_each (field, type.fields) {
    if (field.accessor)
      define_accessor(&type, field.accessor, field_index);
    if (field.modifier)
      define_modifier(&type, field.modifier, field_index);
  }
  // The constructor may have taken the type's name.
  if (!scheme_meaning_here(scan->environment, type.name)) {
    Item *item = scheme_add_definition(scan, type.name, "record type");
    item->value = scheme_datum_node(type.arena, type.name);
  }
  scan->body->current = outer;
}

const Form scheme_record_forms[] = {
    {"define-record-type",
     "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)", .least = 3,
     .most = ANY_NUMBER, .definition = scan_record_type},
    {0}};
