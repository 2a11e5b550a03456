#include "frontend/languages/lama/builtins.h"

#include "frontend/ir/primitive_rows.h"
#include "frontend/languages/lama/ast.h"

const IrPrimitive lama_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/lama/contract/primitives.def"
#undef PRIMITIVE
    {0},
};

const LamaBuiltin lama_builtins[] = {
    {"+", 2, FORM_ARITHMETIC, PRIMITIVE_INTEGER_ADD},
    {"-", 2, FORM_ARITHMETIC, PRIMITIVE_INTEGER_SUBTRACT},
    {"*", 2, FORM_ARITHMETIC, PRIMITIVE_INTEGER_MULTIPLY},
    {"/", 2, FORM_ARITHMETIC, PRIMITIVE_INTEGER_DIVIDE},
    {"%", 2, FORM_ARITHMETIC, PRIMITIVE_INTEGER_REMAINDER},
    {LAMA_NEGATE, 1, FORM_NEGATION, 0},
    {"<", 2, FORM_ORDER, OP_LESS},
    {"<=", 2, FORM_ORDER, OP_LESS_EQUAL},
    {">", 2, FORM_ORDER, OP_GREATER},
    {">=", 2, FORM_ORDER, OP_GREATER_EQUAL},
    {"==", 2, FORM_IDENTITY, OP_EQUAL},
    {"!=", 2, FORM_IDENTITY, OP_NOT_EQUAL},
    {"&&", 2, FORM_LOGIC, OP_AND},
    {"!!", 2, FORM_LOGIC, OP_OR},
    {":", 2, FORM_SHARED, PRIMITIVE_PAIR},
    {"=", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_EQUAL},
    {"++", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_APPEND},
    {"compare", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_COMPARE},
    {"length", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_LENGTH},
    {"hd", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_FIRST},
    {"tl", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_SECOND},
    {"fst", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_FIRST},
    {"snd", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_SECOND},
    {"makeArray", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_MAKE_ARRAY},
    {"makeString", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_MAKE_STRING},
    {"string", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_STRING},
    {"stringcat", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_STRINGCAT},
    {"read", 0, FORM_PRIMITIVE, LAMA_PRIMITIVE_READ},
    {"write", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_WRITE},
    {"clone", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_CLONE},
    {"hash", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_HASH},
    {"flatCompare", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FLAT_COMPARE},
    {"kindOf", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_KIND_OF},
    {"compareTags", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_COMPARE_TAGS},
    {"tagHash", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_TAG_HASH},
    {"stringInt", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_STRING_INT},
    {"substring", 3, FORM_PRIMITIVE, LAMA_PRIMITIVE_SUBSTRING},
    {"matchSubString", 3, FORM_PRIMITIVE, LAMA_PRIMITIVE_MATCH_SUB_STRING},
    {"uppercase", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_UPPERCASE},
    {"lowercase", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_LOWERCASE},
    {"regexp", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_REGEXP},
    {"regexpMatch", 3, FORM_PRIMITIVE, LAMA_PRIMITIVE_REGEXP_MATCH},
    {"readLine", 0, FORM_PRIMITIVE, LAMA_PRIMITIVE_READ_LINE},
    {"fopen", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOPEN},
    {"fclose", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_FCLOSE},
    {"fread", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_FREAD},
    {"fwrite", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FWRITE},
    {"fexists", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_FEXISTS},
    {"system", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_SYSTEM},
    {"getEnv", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_GET_ENV},
    {"random", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_RANDOM},
    {"time", 0, FORM_PRIMITIVE, LAMA_PRIMITIVE_TIME},
    {"enableGC", 0, FORM_NOTHING, 0},
    {"disableGC", 0, FORM_NOTHING, 0},
    {"assert", 2, FORM_FORMAT, LAMA_PRIMITIVE_ASSERT},
    {"fprintf", 2, FORM_FORMAT, LAMA_PRIMITIVE_FPRINTF},
    {"printf", 1, FORM_FORMAT, LAMA_PRIMITIVE_PRINTF},
    {"sprintf", 1, FORM_FORMAT, LAMA_PRIMITIVE_SPRINTF},
    {"failure", 1, FORM_FORMAT, LAMA_PRIMITIVE_FAILURE},
    {"c'start", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_START},
    {"c'function", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_FUNCTION},
    {"c'callback", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_CALLBACK},
    {"c'get", 3, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_GET},
    {"c'set", 4, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_SET},
    {"c'string", 2, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_STRING},
    {"c'sizeOf", 1, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_SIZE_OF},
    {"c'errno", 0, FORM_PRIMITIVE, LAMA_PRIMITIVE_FOREIGN_ERRNO},
    {0},
};

Core *lama_as_value(CoreBuilder *builder, Core *node) {
  if (node->type == IR_VOID)
    return core_sequence(builder, CORES(node, core_number(builder, IR_VALUE, 0)));
  return node->type == IR_BOOL ? core_shared(builder, 0, PRIMITIVE_INTEGER_OF_BOOL, CORES(node)) : node;
}

Core *lama_as_bool(CoreBuilder *builder, Core *node) {
  if (node->type == IR_BOOL)
    return node;
  return core_operation(builder, OP_NOT_EQUAL, lama_as_value(builder, node), core_number(builder, IR_VALUE, 0));
}

Core *lama_checked_integer(CoreBuilder *builder, Position position, Core *node) {
  if (node->kind == CORE_CONSTANT && node->constant->kind == VALUE_CONSTANT)
    return node;
  return core_checked(builder, position, &lama_primitives[LAMA_PRIMITIVE_CHECK_INTEGER], node);
}

static Core *prepare_argument(CoreBuilder *builder, Position position, LamaForm form, Core *argument) {
  if (form == FORM_LOGIC)
    return lama_as_bool(builder, argument);
  argument = lama_as_value(builder, argument);
  bool on_integers = form == FORM_ARITHMETIC || form == FORM_NEGATION || form == FORM_ORDER;
  return on_integers ? lama_checked_integer(builder, position, argument) : argument;
}

Core *lama_call_builtin(CoreBuilder *builder, Position position, const LamaBuiltin *builtin, Cores arguments) {
  for_each (argument, arguments)
    arguments.items[argument_index] = prepare_argument(builder, position, builtin->form, argument);
  switch (builtin->form) {
  case FORM_ARITHMETIC:
  case FORM_SHARED: return core_shared(builder, position, (CorePrimitive)builtin->code, arguments);
  case FORM_NEGATION:
    return core_shared(builder, position, PRIMITIVE_INTEGER_SUBTRACT,
                       CORES(core_number(builder, IR_VALUE, 0), arguments.items[0]));
  case FORM_PRIMITIVE: return lama_primitive(builder, position, (LamaPrimitive)builtin->code, arguments);
  case FORM_FORMAT: {
    Cores operands = {0};
    for (uint32_t i = 0; i < builtin->arity; i++)
      vector_push(builder->arena, operands, arguments.items[i]);
    Cores rest = {arguments.items + builtin->arity, arguments.count - builtin->arity, 0};
    vector_push(builder->arena, operands, core_object(builder, RHO_ARRAY, rest));
    return lama_primitive(builder, position, (LamaPrimitive)builtin->code, operands);
  }
  case FORM_NOTHING: return core_number(builder, IR_VALUE, 0);
  default: return core_operation(builder, (IrOp)builtin->code, arguments.items[0], arguments.items[1]);
  }
}

// Each mention gets a function of its own, so that an error in it has the mention's line.
Core *lama_builtin_value(CoreBuilder *builder, Position position, const LamaBuiltin *builtin) {
  FunctionScope *scope = resolver_open_function(builder->resolver, NULL, position, position);
  resolver_close_function(builder->resolver);
  scope->name = builtin->name;
  bool gathers = builtin->form == FORM_FORMAT;
  Binders parameters = {0};
  Cores arguments = {0};
  for (uint32_t i = 0; i < builtin->arity + gathers; i++) {
    vector_push(builder->arena, parameters, core_temporary(builder, "argument", IR_VALUE));
    vector_push(builder->arena, arguments, core_variable(builder, vector_last(parameters)));
  }
  Core *body = gathers ? lama_primitive(builder, position, (LamaPrimitive)builtin->code, arguments)
                       : lama_call_builtin(builder, position, builtin, arguments);
  CoreFunction *function = core_function(builder, scope, parameters, IR_VALUE, lama_as_value(builder, body));
  function->gathers = gathers;
  return core_lambda(builder, function);
}
