// The interpreter's loop. It runs the steps of one frame up to the next call, which it leaves to frame.c.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/heap/weak.h"
#include "runtime/core/numbers.h"
#include "runtime/core/primitives.h"
#include "runtime/core/x86_64/machine.h"
#include "runtime/interpreter/frame.h"

#include <string.h>

// The helpers with large frames of their own must not add to that of rho_run_steps.
#define APART __attribute__((noinline))
#define WITHIN __attribute__((always_inline)) inline

typedef RhoInterpreterFrame Frame;

static inline RhoValue fetch(const Frame *frame, RhoOperand operand) {
  if (operand.is_constant)
    return frame->code->constants[operand.index];
  return frame->registers[operand.index];
}

static inline RhoValue first_operand(const Frame *frame, const RhoStep *step) {
  return fetch(frame, step->operands[0]);
}

static inline RhoValue second_operand(const Frame *frame, const RhoStep *step) {
  return fetch(frame, step->operands[1]);
}

// The high bits of a narrow word may be anything until it is stored.
static inline void define(const Frame *frame, RhoDestination destination, RhoValue word) {
  if (destination.type == RHO_WORD_I32)
    word = (RhoValue)(int32_t)word;
  else if (destination.type == RHO_WORD_BOOL)
    word &= 1;
  frame->registers[destination.index] = word;
}

static inline RhoLine line_of(const Frame *frame, const RhoStep *step) {
  return step->line == RHO_CALLERS_LINE ? rho_call_line(frame->call) : step->line;
}

// Arithmetic and comparisons.

static RhoValue operate_on_doubles(RhoOpcode opcode, double a, double b) {
  switch (opcode) {
  case RHO_STEP_ADD: return rho_bits_of_double(a + b);
  case RHO_STEP_SUBTRACT: return rho_bits_of_double(a - b);
  case RHO_STEP_MULTIPLY: return rho_bits_of_double(a * b);
  case RHO_STEP_EQUAL: return a == b;
  case RHO_STEP_NOT_EQUAL: return a != b;
  case RHO_STEP_LESS: return a < b;
  case RHO_STEP_LESS_EQUAL: return a <= b;
  case RHO_STEP_GREATER: return a > b;
  case RHO_STEP_GREATER_EQUAL: return a >= b;
  default: __builtin_unreachable();
  }
}

// As a signed number of one bit, `true` is -1.
static inline int64_t as_signed(const RhoStep *step, RhoValue word) {
  return step->type == RHO_WORD_BOOL ? -(int64_t)word : (int64_t)word;
}

static inline RhoValue operate(const RhoStep *step, RhoValue a, RhoValue b) {
  if (step->type == RHO_WORD_F64)
    return operate_on_doubles(step->opcode, rho_double_of_bits(a), rho_double_of_bits(b));
  switch (step->opcode) {
  case RHO_STEP_ADD: return a + b;
  case RHO_STEP_SUBTRACT: return a - b;
  case RHO_STEP_MULTIPLY: return a * b;
  case RHO_STEP_AND: return a & b;
  case RHO_STEP_OR: return a | b;
  case RHO_STEP_XOR: return a ^ b;
  case RHO_STEP_EQUAL: return a == b;
  case RHO_STEP_NOT_EQUAL: return a != b;
  case RHO_STEP_LESS: return as_signed(step, a) < as_signed(step, b);
  case RHO_STEP_LESS_EQUAL: return as_signed(step, a) <= as_signed(step, b);
  case RHO_STEP_GREATER: return as_signed(step, a) > as_signed(step, b);
  case RHO_STEP_GREATER_EQUAL: return as_signed(step, a) >= as_signed(step, b);
  default: __builtin_unreachable();
  }
}

// Objects.

APART static RhoValue make_object(const Frame *frame, const RhoStep *step) {
  RhoValue object = rho_new_object(step->object.shape, step->object.value_count, step->operand_count);
  for (uint32_t i = 0; i < step->operand_count; i++)
    rho_fields(object)[i] = fetch(frame, step->operands[i]);
  return object;
}

// The function lies after the values, where the collector still looks, and before the machine numbers.
APART static RhoValue make_closure(const Frame *frame, const RhoStep *step) {
  uint32_t value_count = step->closure.value_count;
  RhoValue closure =
      rho_new_object(RHO_CLOSURE, value_count + RHO_CLOSURE_OWN_FIELDS, step->operand_count + RHO_CLOSURE_OWN_FIELDS);
  rho_fields(closure)[RHO_CLOSURE_CODE] = (RhoValue)rho_interpret;
  RhoValue *captures = &rho_fields(closure)[RHO_CLOSURE_FIRST_CAPTURE];
  for (uint32_t i = 0; i < value_count; i++)
    captures[i] = fetch(frame, step->operands[i]);
  captures[value_count] = fetch(frame, step->closure.function);
  for (uint32_t i = value_count; i < step->operand_count; i++)
    captures[i + 1] = fetch(frame, step->operands[i]);
  return closure;
}

static inline RhoValue make_activation(const Frame *frame, const RhoStep *step) {
  static_assert(RHO_VACANT == 0, "registers start as zero");
  RhoObject header = {.shape = RHO_ACTIVATION, .length = step->activation.length};
  return (RhoValue)memcpy(&frame->registers[step->activation.header], &header, sizeof header);
}

static inline RhoValue *field_address(RhoValue object, uint32_t field, RhoWordType type) {
  RhoValue *address = &rho_fields(object)[field];
  bool lies_after_function = type != RHO_WORD_VALUE && rho_kind(object) == RHO_CLOSURE;
  return lies_after_function ? address + 1 : address;
}

static inline RhoValue get_field(const Frame *frame, const RhoStep *step) {
  return *field_address(first_operand(frame, step), step->field, rho_step_results(step)->type);
}

APART static void set_field(const Frame *frame, const RhoStep *step) {
  RhoValue object = first_operand(frame, step);
  RhoValue word = second_operand(frame, step);
  RhoValue *address = field_address(object, step->field, step->type);
  if (step->type == RHO_WORD_VALUE)
    rho_store(object, address, word);
  else
    *address = word;
}

// Primitives.

// Puts words and doubles in their own registers, and returns the number of words.
static inline size_t sort_operands(const Frame *frame, const RhoStep *step, RhoArgumentRegisters *arguments) {
  size_t word_count = 0;
  size_t double_count = 0;
  for (uint32_t i = 0; i < step->operand_count; i++) {
    RhoValue word = fetch(frame, step->operands[i]);
    if (step->primitive.double_operands >> i & 1)
      arguments->doubles[double_count++] = rho_double_of_bits(word);
    else
      arguments->words[word_count++] = word;
  }
  return word_count;
}

APART static RhoValue call_primitive(const Frame *frame, const RhoStep *step) {
  RhoArgumentRegisters arguments = {0};
  size_t word_count = 0;
  if (RHO_UNLIKELY(step->primitive.double_operands)) {
    word_count = sort_operands(frame, step, &arguments);
  } else {
    for (; word_count < step->operand_count; word_count++)
      arguments.words[word_count] = fetch(frame, step->operands[word_count]);
  }
  if (step->takes_line)
    arguments.words[word_count] = line_of(frame, step);
  RhoPrimitiveCode *code = (RhoPrimitiveCode *)fetch(frame, step->primitive.code);
  if (step->type == RHO_WORD_F64)
    return rho_bits_of_double(rho_call_for_double(code, &arguments));
  return rho_call_for_word(code, &arguments);
}

// The operands are the live values. The collector skips from here to the end of the registers.
APART static void call_with_frame(const Frame *frame, const RhoStep *step, const RhoStackFrame *stack_frame) {
  size_t count = step->operand_count + 1;
  RhoFrame *description = __builtin_alloca(sizeof(RhoFrame) + count * sizeof(RhoValue));
  *description = (RhoFrame){&stack_frame->return_address, count};
  for (uint32_t i = 0; i < step->operand_count; i++)
    description->values[i] = fetch(frame, step->operands[i]);
  RhoValue function = frame->registers[frame->code->register_count];
  description->values[step->operand_count] = function;
  void (*code)(const RhoFrame *) = (void (*)(const RhoFrame *))fetch(frame, step->primitive.code);
  code(description);
}

// Calls. All arguments and results go by way of rho_passed.

// Passes the operands from `first` on, and returns how many values that makes.
static inline uint32_t pass(const Frame *frame, const RhoStep *step, uint32_t first) {
  const RhoOperand *operands = step->operands + first;
  uint32_t fixed = step->operand_count - first;
  uint64_t count = fixed;
  if (step->spreads) {
    fixed--;
    count = rho_spread(fetch(frame, operands[fixed]), fixed, line_of(frame, step));
  }
  for (uint32_t i = 0; i < fixed; i++)
    rho_passed[i] = fetch(frame, operands[i]);
  return (uint32_t)count;
}

// Takes the `count` values that were passed. Those that are missing are nil.
static inline void receive(const Frame *frame, const RhoDestination *destinations, uint32_t wanted, bool gathers,
                           uint64_t count) {
  uint32_t fixed = gathers ? wanted - 1 : wanted;
  for (uint32_t i = 0; i < fixed; i++)
    define(frame, destinations[i], i < count ? rho_passed[i] : RHO_NIL);
  if (gathers)
    define(frame, destinations[fixed], rho_gather(fixed, count));
}

static inline void check_argument_count(const RhoBytecode *code, uint32_t parameter_count, uint64_t call) {
  uint32_t count = rho_call_count(call);
  if (code->convention.gathers) {
    uint32_t least = parameter_count - 1;
    if (count < least)
      rho_fail_arguments(rho_bytes(code->name), least, true, call);
  } else if (count != parameter_count) {
    rho_fail_arguments(rho_bytes(code->name), parameter_count, false, call);
  }
}

// Sets the parameters, and returns the first step to run.
static inline const RhoStep *enter(const Frame *frame, RhoValue callee, uint64_t call) {
  const RhoBytecode *code = frame->code;
  memset(frame->registers, 0, rho_register_words(code) * sizeof(RhoValue));
  frame->registers[code->register_count] = rho_function_of_callee(callee);
  const RhoStep *start = rho_step_at(code, 0);
  const RhoDestination *parameters = rho_step_results(start);
  uint32_t parameter_count = start->result_count;
  if (code->convention.is_entry) {
    frame->registers[parameters->index] = callee;
    parameters++;
    parameter_count--;
    if (!code->convention.is_lenient)
      check_argument_count(code, parameter_count, call);
  }
  receive(frame, parameters, parameter_count, code->convention.gathers, rho_call_count(call));
  return rho_step_after(start);
}

// Finds the callee, and passes the arguments.
static WITHIN void prepare_call(const Frame *frame, const RhoStep *step) {
  uint32_t first_argument;
  if (step->opcode == RHO_STEP_APPLY || step->opcode == RHO_STEP_TAIL_APPLY) {
    rho_transfer.callee = first_operand(frame, step);
    rho_transfer.code = rho_code_of(rho_transfer.callee);
    first_argument = 1;
  } else {
    rho_transfer.callee = fetch(frame, step->callee);
    rho_transfer.code = rho_interpret;
    first_argument = 0;
  }
  rho_transfer.word = rho_call_word(line_of(frame, step), pass(frame, step, first_argument));
}

static inline void record_call(const Frame *frame, const RhoStep *step, RhoCallRecord *record) {
  record->line = rho_call_line(rho_transfer.word);
  record->callee = rho_transfer.callee;
  if (step->opcode == RHO_STEP_CALL)
    record->callee = step->records_callee ? first_operand(frame, step) : RHO_NIL;
  rho_latest_call = record;
}

static inline void clear(const Frame *frame, const RhoStep *clearing) {
  for (uint32_t i = 0; i < clearing->operand_count; i++)
    frame->registers[clearing->operands[i].index] = 0;
}

// The arguments have been passed.
static WITHIN void wait_for_call(Frame *frame, const RhoStep *step) {
  frame->step = step;
  frame->record.earlier = rho_latest_call;
  if (step->is_recorded)
    record_call(frame, step, &frame->record);
  clear(frame, rho_step_after(step));
}

static WITHIN void finish_call(Frame *frame, RhoResults results) {
  const RhoStep *step = frame->step;
  rho_latest_call = frame->record.earlier;
  if (step->is_recorded)
    frame->record = (RhoCallRecord){0};
  rho_passed[0] = results.first;
  // The first result is there even if none is counted.
  if (results.count == 0 && !step->gathers)
    results.count = 1;
  receive(frame, rho_step_results(step), step->result_count, step->gathers, results.count);
}

// Returns the step to go on with.
static WITHIN const RhoStep *resume(Frame *frame, RhoResults results) {
  const RhoStep *step = frame->step;
  if (step->opcode == RHO_STEP_PARAMETERS)
    return enter(frame, results.first, frame->call);
  if (step->opcode == RHO_STEP_CLEAR)
    return rho_step_after(step);
  finish_call(frame, results);
  const RhoStep *clearing = rho_step_after(step);
  return rho_step_after(clearing);
}

static inline void pass_results(const Frame *frame, const RhoStep *step) {
  rho_passed[0] = RHO_NIL; // if there are none
  rho_transfer.word = pass(frame, step, 0);
}

// Control. Each returns the next step.

// A result may be an operand too, so all are read before any is set.
static inline const RhoStep *jump(const Frame *frame, const RhoStep *step) {
  const RhoDestination *destinations = rho_step_results(step);
  for (uint32_t i = 0; i < step->operand_count; i++)
    rho_passed[i] = fetch(frame, step->operands[i]);
  for (uint32_t i = 0; i < step->operand_count; i++)
    frame->registers[destinations[i].index] = rho_passed[i];
  return rho_step_at(frame->code, step->target);
}

static inline const RhoStep *choose(const Frame *frame, const RhoStep *step) {
  RhoValue tested = first_operand(frame, step);
  uint32_t choice = step->operand_count - 1;
  while (choice > 0 && fetch(frame, step->operands[choice]) != tested)
    choice--;
  return rho_step_at(frame->code, rho_switch_targets(step)[choice]);
}

__attribute__((no_sanitize("address"))) RhoRequest rho_run_steps(Frame *frame, RhoValue first, uint64_t count) {
  const RhoStep *step = resume(frame, (RhoResults){first, count});
  while (true) {
    // A step that says `continue` has dealt with its results, and has found the next step.
    RhoValue result = 0;
    switch (step->opcode) {
    case RHO_STEP_OBJECT: result = make_object(frame, step); break;
    case RHO_STEP_CLOSURE: result = make_closure(frame, step); break;
    case RHO_STEP_FIELD: result = get_field(frame, step); break;
    case RHO_STEP_SET_FIELD: set_field(frame, step); break;
    case RHO_STEP_ACTIVATION: result = make_activation(frame, step); break;
    case RHO_STEP_WATCH:
      if (RHO_UNLIKELY(rho_is_watching))
        result = call_primitive(frame, step);
      break;
    case RHO_STEP_PRIMITIVE: result = call_primitive(frame, step); break;
    case RHO_STEP_PRIMITIVE_WITH_FRAME: {
      const RhoStackFrame *own = __builtin_frame_address(0);
      call_with_frame(frame, step, own->caller);
      break;
    }
    case RHO_STEP_CALL:
    case RHO_STEP_APPLY:
      prepare_call(frame, step);
      wait_for_call(frame, step);
      return RHO_REQUEST_CALL;
    case RHO_STEP_CALL_WITH_EXIT:
      rho_transfer.callee = first_operand(frame, step);
      rho_transfer.word = rho_call_word(line_of(frame, step), 0);
      wait_for_call(frame, step);
      return RHO_REQUEST_CALL_WITH_EXIT;
    case RHO_STEP_TAIL_CALL:
    case RHO_STEP_TAIL_APPLY: prepare_call(frame, step); return RHO_REQUEST_TAIL_CALL;
    case RHO_STEP_RETURN: pass_results(frame, step); return RHO_REQUEST_RETURN;
    case RHO_STEP_CLEAR:
      clear(frame, step);
      if (RHO_UNLIKELY(frame->wiped_at != rho_collection_count)) {
        frame->step = step;
        return RHO_REQUEST_WIPE;
      }
      step = rho_step_after(step);
      continue;
    case RHO_STEP_JUMP: step = jump(frame, step); continue;
    case RHO_STEP_SWITCH: step = choose(frame, step); continue;
    case RHO_STEP_PARAMETERS:
    case RHO_STEP_UNREACHABLE: rho_fail(0, "the program has reached code that is marked as unreachable");
    default: result = operate(step, first_operand(frame, step), second_operand(frame, step)); break;
    }
    if (step->result_count > 0)
      define(frame, *rho_step_results(step), result);
    step = rho_step_after(step);
  }
}
