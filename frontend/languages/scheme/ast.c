#include "frontend/languages/scheme/ast.h"

#include "frontend/ir/primitive_rows.h"

const IrPrimitive scheme_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/scheme/contract/primitives.def"
#undef PRIMITIVE
    {0}};

Node *scheme_new_node(Arena *arena, NodeKind kind, Position position, Nodes children) {
  Node *node = arena_new(arena, Node, .kind = kind, .position = position);
  for_each (child, children)
    vector_push(arena, node->children, child);
  return node;
}

Node *scheme_datum_node(Arena *arena, const Datum *datum) {
  return arena_new(arena, Node, NODE_CONSTANT, .datum = datum);
}
Node *scheme_constant_node(Arena *arena, RhoValue constant) {
  return scheme_datum_node(arena, scheme_datum_constant(arena, 0, constant));
}

Node *scheme_reference_node(Arena *arena, Position position, Variable *variable) {
  variable->use_count++;
  return arena_new(arena, Node, NODE_REFERENCE, position, variable->name, .variable = variable);
}

Node *scheme_operation_node(Arena *arena, Position position, IrOp op, uint32_t number, Nodes children) {
  Node *node = scheme_new_node(arena, NODE_OPERATION, position, children);
  node->op = op;
  node->number = number;
  return node;
}

Node *scheme_primitive_node(Arena *arena, Position position, const IrPrimitive *primitive, Nodes children) {
  Node *node = scheme_operation_node(arena, position, OP_PRIMITIVE, 0, children);
  node->primitive = primitive;
  return node;
}

Node *scheme_let_node(Arena *arena, Variables variables, Nodes values, Node *body) {
  Node *node = scheme_new_node(arena, NODE_LET, 0, values);
  node->clause = arena_new(arena, Clause, .body = body);
  for_each (variable, variables)
    vector_push(arena, node->clause->parameters, variable);
  return node;
}

Variable *scheme_hidden_variable(Arena *arena) {
  return arena_new(arena, Variable, .name = "held", .role = "variable");
}

const char *scheme_describe_arity(Arena *arena, const Node *procedure) {
  uint32_t open_from = UINT32_MAX;
  uint32_t most = 0;
  Map counts = {0};
  for_each (clause, procedure->clauses) {
    uint32_t count = required_count(clause);
    map_put(arena, &counts, count, clause);
    open_from = clause->has_rest && count < open_from ? count : open_from;
    most = count > most ? count : most;
  }
  while (open_from > 0 && map_get(&counts, open_from - 1))
    open_from--;
  const char *listed = "";
  uint32_t last = 0;
  for (uint32_t count = 0; count <= most && count <= open_from; count++)
    if (map_get(&counts, count))
      listed = arena_format(arena, "%s%s%s%u", listed, *listed ? " or " : "", count == open_from ? "at least " : "",
                            last = count);
  return arena_format(arena, "%s takes %s argument%s", procedure->name ?: "lambda", *listed ? listed : "no number of",
                      plural(last));
}

void scheme_print(const void *program, FILE *out) {
  for (const Datum *rest = ((const Program *)program)->forms; is_pair(rest); rest = rest->tail) {
    TextBuilder text = {0};
    scheme_datum_write(((const Program *)program)->arena, &text, rest->head);
    fwrite(text.items, 1, text.count, out);
    fputc('\n', out);
  }
}

Text scheme_record_type_name(const Datum *identifier) {
  Text name = text_of(identifier->name);
  bool has_brackets = name.length > 2 && *name.bytes == '<' && name.bytes[name.length - 1] == '>';
  return has_brackets ? (Text){name.bytes + 1, name.length - 2} : name;
}
