#include "frontend/ir/verifier.h"

#include "codegen/analysis/flow.h"

typedef struct Verifier {
  Arena *arena;
  IrFault fault;
  const void *place;
  const IrFunction *function;
  const IrBlock *block;
  bool *defined; // by temporary
} Verifier;

__attribute__((format(printf, 3, 4))) static bool require(Verifier *verifier, bool holds, const char *format, ...) {
  if (!holds && !verifier->fault.message) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(verifier->arena, format, arguments);
    va_end(arguments);
    if (verifier->function)
      message = arena_format(verifier->arena, "in @%s: %s", verifier->function->name, message);
    verifier->fault = (IrFault){message, verifier->place};
  }
  return holds;
}

static void require_type(Verifier *verifier, const IrValue *value, IrType type) {
  require(verifier, value->type == type, "expected %s, found %s", ir_type_name(type), ir_type_name(value->type));
}

static bool require_count(Verifier *verifier, IrValues values, size_t count, const char *noun) {
  return require(verifier, values.count == count, "expected %zu %s%s, found %u", count, noun, plural(count),
                 values.count);
}

// `values` must be what a function or an operation of the given result type gives.
static void require_result(Verifier *verifier, IrValues values, IrType type, const char *noun) {
  if (type == IR_MANY || require_count(verifier, values, type != IR_VOID, noun))
    for_each (value, values)
      require_type(verifier, value, type == IR_MANY ? IR_VALUE : type);
}

static void require_arguments(Verifier *verifier, IrValues arguments, IrValues parameters) {
  if (require_count(verifier, arguments, parameters.count, "argument"))
    for_each (argument, arguments)
      require_type(verifier, argument, parameters.items[argument_index]->type);
}

// `chosen` is the type that the letters n, w and t have taken so far.
static void verify_letter(Verifier *verifier, char letter, const IrValue *value, IrType *chosen) {
  if (letter == 'a')
    return;
  if (ir_type_of_letter(letter) != IR_VOID) {
    require_type(verifier, value, ir_type_of_letter(letter));
    return;
  }
  if (*chosen == IR_VOID)
    *chosen = value->type;
  require_type(verifier, value, *chosen);
  bool numeric = *chosen != IR_BOOL && *chosen != IR_VALUE;
  require(verifier, letter == 'n' ? numeric : letter != 'w' || *chosen != IR_F64, "this operation does not take %s",
          ir_type_name(*chosen));
}

static void verify_signature(Verifier *verifier, const IrInstruction *instruction, const char *signature) {
  const char *colon = strchr(signature, ':');
  IrType chosen = IR_VOID;
  if (*signature != '*' && require_count(verifier, instruction->operands, (size_t)(colon - signature), "operand"))
    for_each (operand, instruction->operands)
      verify_letter(verifier, signature[operand_index], operand, &chosen);
  if (require_count(verifier, instruction->results, strlen(colon + 1), "result"))
    for_each (result, instruction->results)
      verify_letter(verifier, colon[1], result, &chosen);
}

static void verify_primitive(Verifier *verifier, const IrInstruction *instruction) {
  const IrPrimitive *primitive = instruction->primitive;
  if (require_count(verifier, instruction->operands, ir_primitive_operand_count(primitive), "operand"))
    for_each (operand, instruction->operands)
      require_type(verifier, operand, primitive->parameter_types[operand_index]);
  size_t result_count = primitive->result == IR_VOID ? 0 : 1;
  if (require_count(verifier, instruction->results, result_count, "result"))
    for_each (result, instruction->results)
      require_type(verifier, result, primitive->result);
}

static void verify_fields(Verifier *verifier, IrValues fields) {
  for (uint32_t i = 1; i < fields.count; i++)
    require(verifier, fields.items[i]->type != IR_VALUE || fields.items[i - 1]->type == IR_VALUE,
            "fields of type value must come first");
}

static void verify_shape(Verifier *verifier, uint32_t shape) {
  require(verifier,
          rho_shape_kind(shape) < RHO_KIND_COUNT &&
              (ir_kinds_of_shape(shape) & (KIND_ARRAY | KIND_RECORD | KIND_CELL | KIND_TABLE)),
          "%u is not the shape of an array, a record or a cell", shape);
}

static void verify_call(Verifier *verifier, const IrInstruction *call) {
  const IrFunction *callee = call->function;
  IrType own = verifier->function->result;
  require(verifier, !callee->is_entry, "@%s is an entry, which only 'apply' can call", callee->name);
  require_arguments(verifier, call->operands, ir_parameters(callee));
  if (call->op == OP_CALL)
    require_result(verifier, call->results, callee->result, "result");
  else
    require(verifier, callee->result == own || (callee->result == IR_VALUE && own == IR_MANY),
            "a tail call must return %s", ir_type_name(own));
}

static void verify_edges(Verifier *verifier, const IrInstruction *instruction) {
  uint32_t count = instruction->edges.count;
  uint32_t wanted = instruction->op == OP_JUMP ? 1 : instruction->op == OP_BRANCH ? 2 : 0;
  require(verifier, instruction->op == OP_SWITCH ? count > 0 : count == wanted, "wrong number of edges");
  Map keys = {0};
  for_each (edge, instruction->edges) {
    require_arguments(verifier, edge->arguments, edge->target->parameters);
    if (instruction->op == OP_SWITCH && edge_index > 0) {
      require(verifier, !map_get(&keys, (uint64_t)edge->key), "two edges have the same key");
      map_put(verifier->arena, &keys, (uint64_t)edge->key, edge);
    }
  }
}

static void verify_open_ends(Verifier *verifier, const IrInstruction *instruction) {
  IrOp op = instruction->op;
  bool applies = op == OP_APPLY || op == OP_TAIL_APPLY;
  if (instruction->spreads) {
    require(verifier,
            applies ? instruction->operands.count > 1 : op == OP_RETURN && verifier->function->result == IR_MANY,
            "nothing can be spread here");
    require_type(verifier, vector_last(instruction->operands), IR_VALUE);
  }
  if (instruction->gathers)
    require(verifier, applies || (op == OP_CALL && instruction->function->result == IR_MANY),
            "nothing can be gathered here");
  if (applies && (instruction->gathers || instruction->results.count > 1))
    require_result(verifier, instruction->results, IR_MANY, "result");
}

static void verify_types(Verifier *verifier, const IrInstruction *instruction) {
  IrValues operands = instruction->operands;
  if (ir_ops[instruction->op].signature)
    verify_signature(verifier, instruction, ir_ops[instruction->op].signature);
  if (ir_ops[instruction->op].flags & OP_ENDS_BLOCK)
    require_count(verifier, instruction->results, 0, "result");
  switch (instruction->op) {
  case OP_GET:
  case OP_SET: {
    bool gets = instruction->op == OP_GET;
    require_result(verifier, operands, gets ? IR_VOID : instruction->variable->type, "operand");
    require_result(verifier, instruction->results, gets ? instruction->variable->type : IR_VOID, "result");
    break;
  }
  case OP_OBJECT:
    verify_shape(verifier, instruction->number);
    verify_fields(verifier, operands);
    break;
  case OP_CLOSURE:
    require(verifier, instruction->function->is_entry, "@%s is not an entry", instruction->function->name);
    verify_fields(verifier, operands);
    break;
  case OP_PRIMITIVE: verify_primitive(verifier, instruction); break;
  case OP_CALL:
  case OP_TAIL_CALL: verify_call(verifier, instruction); break;
  case OP_APPLY:
  case OP_TAIL_APPLY:
    if (require(verifier, operands.count > 0, "expected a closure to apply"))
      require_type(verifier, operands.items[0], IR_VALUE);
    break;
  case OP_RETURN: require_result(verifier, operands, verifier->function->result, "operand"); break;
  default: break;
  }
}

static void verify_uses(Verifier *verifier, IrValues values) {
  for_each (value, values)
    if (value->kind == VALUE_TEMPORARY)
      require(verifier,
              value->id < verifier->function->temporary_count && verifier->defined[value->id] &&
                  ir_dominates(value->block, verifier->block),
              "a temporary is used where its definition may not have run");
}

static void define_all(Verifier *verifier, IrValues values, const IrInstruction *definition) {
  for_each (value, values) {
    require(verifier, !verifier->defined[value->id], "a temporary is defined twice");
    require(verifier, value->block == verifier->block && value->definition == definition,
            "a temporary is wrong about its definition");
    verifier->defined[value->id] = true;
  }
}

static void verify_block(Verifier *verifier, const IrBlock *block) {
  verifier->block = block;
  define_all(verifier, block->parameters, NULL);
  for_each (instruction, block->instructions) {
    verifier->place = instruction;
    verify_uses(verifier, instruction->operands);
    for_each (edge, instruction->edges)
      verify_uses(verifier, edge->arguments);
    verify_types(verifier, instruction);
    verify_open_ends(verifier, instruction);
    verify_edges(verifier, instruction);
    require(verifier, instruction->line != IR_CALLERS_LINE || verifier->function->line == IR_CALLERS_LINE,
            "only a function that is marked '!caller' knows its caller's line");
    define_all(verifier, instruction->results, instruction);
  }
}

static void verify_block_end(Verifier *verifier, const IrBlock *block) {
  verifier->place = verifier->function;
  require(verifier, block->instructions.count > 0, "a block is empty");
  for_each (instruction, block->instructions) {
    verifier->place = instruction;
    bool last = instruction_index + 1 == block->instructions.count;
    bool ends = ir_ops[instruction->op].flags & OP_ENDS_BLOCK;
    require(verifier, ends || !last, "a block must end with a jump, a return or a tail call");
    require(verifier, last || !ends, "'%s' must end its block", ir_ops[instruction->op].name);
  }
}

static void verify_function(Verifier *verifier, IrFunction *function) {
  verifier->function = function;
  for_each (block, function->blocks)
    verify_block_end(verifier, block);
  if (verifier->fault.message)
    return;
  ir_analyse_flow(function);
  verifier->place = function;
  IrValues parameters = ir_parameters(function);
  require(verifier, function->blocks.items[0]->predecessors.count == 0, "an edge leads to the first block");
  if (function->is_entry && require(verifier, parameters.count > function->gathers, "an entry must take its closure")) {
    require_type(verifier, parameters.items[0], IR_VALUE);
    if (function->gathers)
      require_type(verifier, vector_last(parameters), IR_VALUE);
  }
  if (function == function->module->main)
    require(verifier, !function->is_entry && parameters.count == 0 && function->result == IR_VOID,
            "this must be a function without parameters that returns void");
  verifier->defined = arena_array(verifier->arena, bool, function->temporary_count);
  for_each (block, function->blocks)
    verify_block(verifier, block);
}

static void verify_data(Verifier *verifier, const IrData *data) {
  verifier->place = data;
  if (data->function)
    require(verifier, data->function->is_entry, "@%s is not an entry", data->function->name);
  else if (!data->bytes.bytes)
    verify_shape(verifier, data->shape);
  for_each (field, data->fields)
    require_type(verifier, field, IR_VALUE);
}

IrFault ir_verify(IrModule *module) {
  Verifier verifier = {.arena = module->arena};
  for_each (data, module->data)
    verify_data(&verifier, data);
  for_each (function, module->functions)
    verify_function(&verifier, function);
  return verifier.fault;
}
