#include "frontend/languages/microscala/check.h"

#include "frontend/support/diagnostics.h"

// A call looks only among the functions, so a local variable hides none of them.
enum { VARIABLES, FUNCTIONS };

// What an operation takes and gives. Equality takes two of a kind.
typedef struct Signature {
  ScalaType left, right, result;
} Signature;

static ScalaType check_expression(Resolver *resolver, ScalaNode *node);

IrType scala_ir_type(ScalaType type) {
  static const IrType types[] = {IR_VOID, IR_I32, IR_VALUE, IR_BOOL};
  return types[type];
}

static void expect_type(Resolver *resolver, ScalaNode *node, ScalaType wanted, const char *place, Name name) {
  ScalaType found = check_expression(resolver, node);
  if (found && wanted && found != wanted)
    diagnostics_error(resolver->compilation, node->position, "%s '%s' must be %s, but this is %s", place, name,
                      scala_type_name(wanted), scala_type_name(found));
}

// Returns the definition, or null after an error.
static const ScalaNode *look_up(Resolver *resolver, ScalaNode *node, unsigned space, Use use) {
  Binder *other = resolver_find(resolver, !space, node->name);
  if (other && !resolver_find(resolver, space, node->name)) {
    diagnostics_error(resolver->compilation, node->position, "'%s' is a %s, not a %s", node->name, other->role,
                      space == FUNCTIONS ? "function" : "variable");
    return NULL;
  }
  node->binder = resolver_look_up(resolver, space, node->name, node->position, use);
  return node->binder->meaning;
}

static ScalaType check_call(Resolver *resolver, ScalaNode *call) {
  const ScalaNode *function = look_up(resolver, call, FUNCTIONS, USE_CALL);
  uint32_t wanted = function ? function->children.count - 1 : 0;
  if (function && wanted != call->children.count)
    diagnostics_error(resolver->compilation, call->position, "'%s' takes %u argument%s, but is given %u", call->name,
                      wanted, plural(wanted), call->children.count);
  for_each (argument, call->children) {
    const ScalaNode *parameter = argument_index < wanted ? function->children.items[argument_index] : NULL;
    expect_type(resolver, argument, parameter ? parameter->type : SCALA_UNKNOWN, "the argument for",
                parameter ? parameter->name : "");
  }
  return function ? function->type : SCALA_UNKNOWN;
}

static Signature signature_of(ScalaOperation operation) {
  switch (operation) {
  case SCALA_OR ... SCALA_NOT: return (Signature){SCALA_BOOLEAN, SCALA_BOOLEAN, SCALA_BOOLEAN};
  case SCALA_EQUAL ... SCALA_GREATER_EQUAL: return (Signature){SCALA_INT, SCALA_INT, SCALA_BOOLEAN};
  case SCALA_CONS: return (Signature){SCALA_INT, SCALA_LIST, SCALA_LIST};
  case SCALA_HEAD: return (Signature){SCALA_LIST, .result = SCALA_INT};
  case SCALA_TAIL: return (Signature){SCALA_LIST, .result = SCALA_LIST};
  case SCALA_IS_EMPTY: return (Signature){SCALA_LIST, .result = SCALA_BOOLEAN};
  default: return (Signature){SCALA_INT, SCALA_INT, SCALA_INT};
  }
}

static ScalaType check_operation(Resolver *resolver, const ScalaNode *node) {
  Signature signature = signature_of(node->operation);
  ScalaNode *left = node->children.items[0];
  bool binary = node->children.count == 2;
  if (node->operation != SCALA_EQUAL && node->operation != SCALA_NOT_EQUAL) {
    expect_type(resolver, left, signature.left, binary ? "the left operand of" : "the operand of", node->name);
  } else if ((signature.right = check_expression(resolver, left)) == SCALA_BOOLEAN) {
    diagnostics_error(resolver->compilation, node->position, "'%s' compares Int or List[Int], not Boolean", node->name);
    signature.right = SCALA_UNKNOWN;
  }
  if (binary)
    expect_type(resolver, node->children.items[1], signature.right, "the right operand of", node->name);
  return signature.result;
}

static ScalaType check_expression(Resolver *resolver, ScalaNode *node) {
  switch (node->kind) {
  case SCALA_NUMBER: return node->type = SCALA_INT;
  case SCALA_NIL: return node->type = SCALA_LIST;
  case SCALA_CALL: return node->type = check_call(resolver, node);
  case SCALA_OPERATION: return node->type = check_operation(resolver, node);
  default: {
    const ScalaNode *variable = look_up(resolver, node, VARIABLES, USE_READ);
    return node->type = variable ? variable->type : SCALA_UNKNOWN;
  }
  }
}

static void declare(Resolver *resolver, ScalaNode *node, Storage storage) {
  static const char *const roles[] = {
      [SCALA_FUNCTION] = "function", [SCALA_PARAMETER] = "parameter", [SCALA_VAR] = "variable"};
  unsigned space = node->kind == SCALA_FUNCTION ? FUNCTIONS : VARIABLES;
  const Binder *other = resolver_find_here(resolver, !space, node->name);
  if (other)
    resolver_report_twice(resolver, other, node->position);
  IrType type = space == FUNCTIONS ? IR_VALUE : scala_ir_type(node->type);
  node->binder = resolver_declare(
      resolver, (Binder){node->name, node->position, roles[node->kind], space, storage, type, .meaning = node});
  const ScalaNode *first = node->kind == SCALA_VAR ? node->children.items[0] : NULL;
  if (first &&
      (node->type == SCALA_LIST ? first->kind != SCALA_NIL : first->kind != SCALA_NUMBER || first->number != 0))
    diagnostics_error(resolver->compilation, first->position, "in MicroScala a variable of type %s must start as %s",
                      scala_type_name(node->type), node->type == SCALA_LIST ? "Nil" : "0");
}

static void check_statement(Resolver *resolver, ScalaNode *node, const ScalaNode *function) {
  ScalaNode *first = node->children.items[0];
  switch (node->kind) {
  case SCALA_VAR: declare(resolver, node, STORAGE_LOCAL); return;
  case SCALA_PRINTLN: expect_type(resolver, first, SCALA_INT, "the argument of", "println"); return;
  case SCALA_RETURN: expect_type(resolver, first, function->type, "the result of", function->name); return;
  case SCALA_ASSIGN: {
    const ScalaNode *variable = look_up(resolver, node, VARIABLES, USE_ASSIGN);
    expect_type(resolver, first, variable ? variable->type : SCALA_UNKNOWN, "the value for", node->name);
    return;
  }
  default:
    for_each (child, node->children)
      if (child == first && node->kind != SCALA_BLOCK)
        expect_type(resolver, child, SCALA_BOOLEAN, "the condition of", node->kind == SCALA_IF ? "if" : "while");
      else
        check_statement(resolver, child, function);
  }
}

static void check_function(Resolver *resolver, ScalaNode *function) {
  resolver_open_function(resolver, function->binder, function->position, function->end);
  for_each (child, function->children)
    if (child->kind == SCALA_PARAMETER)
      declare(resolver, child, STORAGE_LOCAL);
    else
      check_statement(resolver, child, function);
  resolver_close_function(resolver);
}

void scala_check(Resolver *resolver, void *tree) {
  const ScalaNode *object = tree;
  ScalaNode *entry = vector_last(object->children);
  resolver_open_scope(resolver, object->position, object->end);
  for_each (definition, object->children)
    if (definition != entry)
      declare(resolver, definition, STORAGE_GLOBAL);
  for_each (definition, object->children)
    if (definition != entry && definition->kind == SCALA_FUNCTION)
      check_function(resolver, definition);
  // Nothing can call main, so its body is the program's top level.
  resolver_open_scope(resolver, entry->position, entry->end);
  check_statement(resolver, entry->children.items[0], entry);
  resolver_close_scope(resolver);
  resolver_close_scope(resolver);
}
