// `define-record-type`. Each type has a shape of its own, so a test is one comparison.
// A definition inside a procedure makes a new type each time that it runs. Its records have
// one more field, which says of which run they are.
#include "frontend/languages/scheme/expander.h"

typedef struct RecordType {
  Scan *scan;
  Arena *arena;
  uint32_t shape;
  Datums fields;
  Variable *run; // null at the top level
} RecordType;

static Node *parameter(const RecordType *type, const Clause *clause, uint32_t index) {
  return scheme_reference_node(type->arena, 0, clause->parameters.items[index]);
}

// Defines a procedure, whose body the caller fills in. It has no position, so its errors are its caller's.
static Clause *define_procedure(const RecordType *type, const Datum *name, uint32_t parameter_count) {
  Item *item = type->scan->body->current = scheme_add_item(type->scan, name, "procedure");
  Clause *clause = arena_new(type->arena, Clause, 0);
  while (clause->parameters.count < parameter_count)
    vector_push(type->arena, clause->parameters, scheme_hidden_variable(type->arena));
  item->value = arena_new(type->arena, Node, NODE_PROCEDURE, .name = name->name);
  vector_push(type->arena, item->value->clauses, clause);
  return clause;
}

static Node *mention_run(const RecordType *type) { return scheme_refer_to(type->scan->expander, 0, type->run); }

static Node *on_shape(const RecordType *type, SchemePrimitive primitive, const Clause *clause) {
  return scheme_primitive_node(
      type->arena, 0, &scheme_primitives[primitive],
      NODES(parameter(type, clause, 0), scheme_constant_node(type->arena, rho_integer(type->shape))));
}

static Node *test_type(const RecordType *type, const Clause *clause) {
  Arena *arena = type->arena;
  Node *test = on_shape(type, SCHEME_HAS_SHAPE, clause);
  if (!type->run)
    return test;
  Node *run = scheme_operation_node(arena, 0, OP_FIELD, type->fields.count, NODES(parameter(type, clause, 0)));
  return scheme_new_node(arena, NODE_IF, 0,
                         NODES(test, scheme_operation_node(arena, 0, OP_EQUAL, 0, NODES(run, mention_run(type))),
                               scheme_constant_node(arena, RHO_FALSE)));
}

static void define_access(const RecordType *type, const Datum *name, uint32_t field, bool sets) {
  Clause *clause = define_procedure(type, name, 1 + sets);
  Node *access = sets ? scheme_operation_node(type->arena, 0, OP_SET_FIELD, field,
                                              NODES(parameter(type, clause, 0), parameter(type, clause, 1)))
                      : scheme_operation_node(type->arena, 0, OP_FIELD, field, NODES(parameter(type, clause, 0)));
  clause->body =
      type->run
          ? scheme_new_node(type->arena, NODE_IF, 0,
                            NODES(test_type(type, clause), access, on_shape(type, SCHEME_WRONG_RECORD, clause)))
          : scheme_new_node(type->arena, NODE_SEQUENCE, 0, NODES(on_shape(type, SCHEME_CHECK_RECORD, clause), access));
}

static uint32_t index_of(Datums names, const Datum *name) {
  for_each (other, names)
    if (identifier_key(other) == identifier_key(name))
      return other_index;
  return names.count;
}

static void define_constructor(const RecordType *type, const Datum *name, Datums given) {
  Clause *clause = define_procedure(type, name, given.count);
  for_each (field, given)
    if (index_of(type->fields, field) == type->fields.count || index_of(given, field) != field_index)
      scheme_expansion_error(type->scan->expander, field->position,
                             "'%s' is not a field of this record type, or is given twice", field->name);
  clause->body = scheme_operation_node(type->arena, 0, OP_OBJECT, type->shape, NO_NODES);
  for_each (field, type->fields) {
    uint32_t index = index_of(given, field);
    vector_push(type->arena, clause->body->children,
                index < given.count ? parameter(type, clause, index) : scheme_constant_node(type->arena, RHO_FALSE));
  }
  if (type->run)
    vector_push(type->arena, clause->body->children, mention_run(type));
}

// names = name | "(" name { name } ")"
static bool take_names(Expander *expander, const FormUse *use, const Datum *datum, uint32_t most, Datums *names) {
  if (!scheme_take_list(
          expander, use,
          is_pair(datum) ? datum : scheme_datum_list(expander->arena, datum->position, (Datums){&datum, 1, 0}, NULL), 1,
          most, names))
    return false;
  for_each (name, *names)
    if (!is_identifier(name)) {
      scheme_usage_error(expander, use, name->position);
      return false;
    }
  return true;
}

static void define_type(RecordType *type, const Datum *name) {
  Expander *expander = type->scan->expander;
  Datums names = {0};
  vector_push(type->arena, names, name);
  for_each (field, type->fields)
    vector_push(type->arena, names, field);
  type->shape = rho_shape(RHO_RECORD, RHO_FIRST_RECORD_VARIANT + expander->program->earlier_record_count +
                                          expander->program->records.count);
  vector_push(type->arena, expander->program->records, names);
  if (type->scan->environment->is_top_level)
    return;
  Item *item = scheme_add_item(
      type->scan, arena_new(type->arena, Datum, DATUM_IDENTIFIER, .name = name->name, .original = name), "variable");
  item->value =
      scheme_operation_node(type->arena, 0, OP_OBJECT, RHO_CELL, NODES(scheme_constant_node(type->arena, RHO_FALSE)));
  type->run = item->variable;
}

static void scan_record_type(Scan *scan, const FormUse *use) {
  Expander *expander = scan->expander;
  const Datum **operands = use->operands.items;
  RecordType type = {.scan = scan, .arena = expander->arena};
  Datums name;
  Datums constructor = {0};
  Datums predicate = {0};
  if (!take_names(expander, use, operands[0], 1, &name) ||
      (!is_constant(operands[1], RHO_FALSE) && !take_names(expander, use, operands[1], ANY_NUMBER, &constructor)) ||
      (!is_constant(operands[2], RHO_FALSE) && !take_names(expander, use, operands[2], 1, &predicate)))
    return;
  VECTOR(Datums) fields = {0};
  for_each (field, datums_from(use->operands, 3)) {
    vector_push(type.arena, fields, {0});
    if (!take_names(expander, use, field, 3, &vector_last(fields)))
      return;
    const Datum *field_name = vector_last(fields).items[0];
    if (index_of(type.fields, field_name) < type.fields.count)
      scheme_expansion_error(expander, field->position, "this record type has a field '%s' already", field_name->name);
    vector_push(type.arena, type.fields, field_name);
  }
  Item *outer = scan->body->current;
  define_type(&type, name.items[0]);
  if (constructor.count > 0)
    define_constructor(&type, constructor.items[0], is_pair(operands[1]) ? datums_from(constructor, 1) : type.fields);
  for_each (tester, predicate) {
    Clause *clause = define_procedure(&type, tester, 1);
    clause->body = test_type(&type, clause);
  }
  for_each (field, fields)
    for (uint32_t i = 1; i < field.count; i++)
      define_access(&type, field.items[i], field_index, i == 2);
  if (!scheme_meaning_here(scan->environment, name.items[0]))
    scheme_add_item(scan, name.items[0], "record type")->value = scheme_datum_node(type.arena, name.items[0]);
  scan->body->current = outer;
}

const Form scheme_record_forms[] = {
    {"define-record-type",
     "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)", 3, ANY_NUMBER,
     .definition = scan_record_type},
    {0}};
