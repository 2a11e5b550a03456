// The interpreter's loop. One call of `interpret` is one frame of the program, and holds its
// registers. So a tail call is a tail call of C, and a copy of the stack is a continuation.
#include "runtime/core/errors.h"
#include "runtime/core/heap/heap.h"
#include "runtime/core/heap/weak.h"
#include "runtime/core/numbers.h"
#include "runtime/core/primitives.h"
#include "runtime/interpreter/contract/code.h"

// The helpers with large frames of their own must not add to that of `interpret`.
#define APART __attribute__((noinline))

typedef struct Frame {
  RhoValue *registers;
  const Code *code;
  RhoLine callers_line;
} Frame;

static inline RhoValue operand(const Frame *frame, Operand index) {
  return index >= 0 ? frame->registers[index] : frame->code->constants[~index];
}

// A register holds an i32 with its sign extended, and a bool as 0 or 1.
static inline void define(const Frame *frame, Result result, RhoValue word) {
  IrType type = (IrType)(result & ((1 << RESULT_SHIFT) - 1));
  frame->registers[result >> RESULT_SHIFT] = type == IR_I32    ? (RhoValue)(int32_t)word
                                             : type == IR_BOOL ? word & 1
                                                               : word;
}

static inline RhoLine line_of(const Frame *frame, const Step *step) {
  return step->line == IR_CALLERS_LINE ? frame->callers_line : step->line;
}

static inline const Step *step_at(const Code *code, uint32_t offset) {
  return (const Step *)((const uint32_t *)(code->constants + code->constant_count) + offset);
}

// Operations.

static double real(RhoValue bits) { return (RhoDoubleBits){.bits = bits}.number; }
static RhoValue bits_of(double number) { return (RhoDoubleBits){.number = number}.bits; }

static RhoValue operate_on_doubles(IrOp op, double a, double b) {
  switch (op) {
  case OP_ADD: return bits_of(a + b);
  case OP_SUBTRACT: return bits_of(a - b);
  case OP_MULTIPLY: return bits_of(a * b);
  case OP_EQUAL: return a == b;
  case OP_NOT_EQUAL: return a != b;
  case OP_LESS: return a < b;
  case OP_LESS_EQUAL: return a <= b;
  case OP_GREATER: return a > b;
  default: return a >= b;
  }
}

static inline RhoValue operate(const Step *step, RhoValue a, RhoValue b) {
  if (step->type == IR_F64)
    return operate_on_doubles(step->op, real(a), real(b));
  // As a signed number, `true` is -1.
  int64_t sign = step->type == IR_BOOL ? -1 : 1;
  switch (step->op) {
  case OP_ADD: return a + b;
  case OP_SUBTRACT: return a - b;
  case OP_MULTIPLY: return a * b;
  case OP_AND: return a & b;
  case OP_OR: return a | b;
  case OP_XOR: return a ^ b;
  case OP_EQUAL: return a == b;
  case OP_NOT_EQUAL: return a != b;
  case OP_LESS: return (int64_t)a * sign < (int64_t)b * sign;
  case OP_LESS_EQUAL: return (int64_t)a * sign <= (int64_t)b * sign;
  case OP_GREATER: return (int64_t)a * sign > (int64_t)b * sign;
  default: return (int64_t)a * sign >= (int64_t)b * sign;
  }
}

APART static RhoValue make_object(const Frame *frame, const Step *step) {
  bool is_closure = step->op == OP_CLOSURE;
  uint32_t more = is_closure ? 2 : 0;
  RhoValue object = rho_new_object(is_closure ? RHO_CLOSURE : (uint32_t)step->subject, step->detail + more,
                                   step->operand_count + more);
  RhoValue *fields = rho_fields(object) + is_closure;
  for (uint32_t i = 0; i < step->operand_count; i++)
    fields[i + (is_closure && i >= step->detail)] = operand(frame, step->operands[i]);
  if (is_closure) {
    fields[-1] = (RhoValue)interpret;
    fields[step->detail] = operand(frame, step->subject);
  }
  return object;
}

// In a closure, the function lies between the values and the machine numbers.
static inline RhoValue *field_address(RhoValue object, const Step *step, IrType type) {
  return &rho_fields(object)[(uint32_t)step->subject + (type != IR_VALUE && rho_kind(object) == RHO_CLOSURE)];
}

APART static void set_field(const Frame *frame, const Step *step) {
  RhoValue object = operand(frame, step->operands[0]);
  RhoValue word = operand(frame, step->operands[1]);
  if (step->type == IR_VALUE)
    rho_store(object, field_address(object, step, IR_VALUE), word);
  else
    *field_address(object, step, step->type) = word;
}

// Primitives. Words and doubles travel in separate registers, so these two prototypes fit all of them.

enum { WORD_REGISTERS = 6, DOUBLE_REGISTERS = 2 };
typedef RhoValue WordPrimitive(RhoValue, RhoValue, RhoValue, RhoValue, RhoValue, RhoValue, double, double);
typedef double DoublePrimitive(RhoValue, RhoValue, RhoValue, RhoValue, RhoValue, RhoValue, double, double);

APART __attribute__((no_sanitize("function"))) static RhoValue call_primitive(const Frame *frame, const Step *step) {
  RhoValue w[WORD_REGISTERS] = {0};
  double d[DOUBLE_REGISTERS] = {0};
  size_t words = 0;
  size_t doubles = 0;
  for (uint32_t i = 0; i < step->operand_count; i++)
    if (step->detail >> i & 1)
      d[doubles++] = real(operand(frame, step->operands[i]));
    else
      w[words++] = operand(frame, step->operands[i]);
  if (step->flags & FAILS)
    w[words] = line_of(frame, step);
  RhoValue code = operand(frame, step->subject);
  if (step->type == IR_F64)
    return bits_of(((DoublePrimitive *)code)(w[0], w[1], w[2], w[3], w[4], w[5], d[0], d[1]));
  return ((WordPrimitive *)code)(w[0], w[1], w[2], w[3], w[4], w[5], d[0], d[1]);
}

// The operands are the live values. The collector skips from here to the end of the registers.
APART static void call_with_frame(const Frame *frame, const Step *step, const RhoValue *return_address) {
  RhoFrame *description = __builtin_alloca(sizeof(RhoFrame) + (step->operand_count + 1) * sizeof(RhoValue));
  *description = (RhoFrame){return_address, step->operand_count + 1};
  for (uint32_t i = 0; i < step->operand_count; i++)
    description->values[i] = operand(frame, step->operands[i]);
  description->values[step->operand_count] = frame->registers[frame->code->register_count];
  ((void (*)(const RhoFrame *))operand(frame, step->subject))(description);
}

// Calls.

// Puts the operands from `first` on in rho_passed, and returns how many values that makes.
static inline uint32_t pass(const Frame *frame, const Step *step, uint32_t first) {
  uint32_t fixed = step->operand_count - first - step->spreads;
  uint64_t count = fixed;
  if (step->spreads)
    count = rho_spread(operand(frame, step->operands[first + fixed]), fixed, line_of(frame, step));
  for (uint32_t i = 0; i < fixed; i++)
    rho_passed[i] = operand(frame, step->operands[first + i]);
  return (uint32_t)count;
}

// Takes `count` values from rho_passed. Those that are missing are nil.
static inline void receive(const Frame *frame, const Result *results, uint32_t wanted, bool gathers, uint64_t count) {
  for (uint32_t i = 0; i < wanted - gathers; i++)
    define(frame, results[i], i < count ? rho_passed[i] : RHO_NIL);
  if (gathers)
    define(frame, results[wanted - 1], rho_gather(wanted - 1, count));
}

static inline void enter(const Frame *frame, RhoValue callee, uint64_t call) {
  const Code *code = frame->code;
  const Step *start = step_at(code, 0);
  uint32_t count = (uint32_t)call;
  uint32_t fixed = start->result_count - 1 - code->gathers;
  if (code->is_entry && !code->is_lenient && (code->gathers ? count < fixed : count != fixed))
    rho_fail_arguments(rho_bytes(code->name), fixed, code->gathers, call);
  if (code->is_entry)
    define(frame, results_of(start)[0], callee);
  receive(frame, results_of(start) + code->is_entry, start->result_count - code->is_entry, code->gathers, count);
}

// Also passes the arguments.
static inline RhoValue callee_of(const Frame *frame, const Step *step, RhoCode **code, uint64_t *call) {
  bool applies = step->op == OP_APPLY || step->op == OP_TAIL_APPLY;
  RhoValue callee = operand(frame, applies ? step->operands[0] : step->subject);
  *code = applies ? rho_code_of(callee) : interpret;
  *call = rho_call_word(line_of(frame, step), pass(frame, step, applies));
  return callee;
}

static inline const Step *jump(const Frame *frame, const Step *step) {
  for (uint32_t i = 0; i < step->operand_count; i++)
    rho_passed[i] = operand(frame, step->operands[i]);
  for (uint32_t i = 0; i < step->operand_count; i++) {
    frame->registers[results_of(step)[i] >> RESULT_SHIFT] = rho_passed[i];
  }
  return step_at(frame->code, (uint32_t)step->subject);
}

static inline const Step *choose(const Frame *frame, const Step *step) {
  RhoValue tested = operand(frame, step->operands[0]);
  uint32_t edge = step->operand_count - 1;
  while (edge > 0 && operand(frame, step->operands[edge]) != tested)
    edge--;
  return step_at(frame->code, results_of(step)[edge]);
}

__attribute__((no_sanitize("address"))) RhoResults interpret(RhoValue callee, uint64_t call, RhoValue a0, RhoValue a1,
                                                             RhoValue a2, RhoValue a3) {
  RhoValue function = rho_has_kind(callee, RHO_CLOSURE) ? function_of_closure(callee) : callee;
  Frame frame = {.code = code_of_function(function), .callers_line = (RhoLine)(call >> 32)};
  // One more register keeps the function alive. Zeros keep nothing else alive.
  size_t register_count = frame.code->register_count;
  frame.registers = __builtin_alloca((register_count + 1) * sizeof(RhoValue));
  memset(frame.registers, 0, register_count * sizeof(RhoValue));
  frame.registers[register_count] = function;
  memcpy(rho_passed, (RhoValue[]){a0, a1, a2, a3}, RHO_REGISTER_ARGUMENTS * sizeof(RhoValue));
  enter(&frame, callee, call);
  RhoCode *code;
  RhoCallRecord record;
  for (const Step *step = step_after(step_at(frame.code, 0));;) {
    RhoValue result = 0;
    switch (step->op) {
    case OP_OBJECT:
    case OP_CLOSURE: result = make_object(&frame, step); break;
    case OP_FIELD:
      result =
          *field_address(operand(&frame, step->operands[0]), step, results_of(step)[0] & ((1 << RESULT_SHIFT) - 1));
      break;
    case OP_SET_FIELD: set_field(&frame, step); break;
    case OP_PRIMITIVE:
      if (RHO_UNLIKELY(step->flags & SEES_FRAME))
        call_with_frame(&frame, step, (const RhoValue *)__builtin_frame_address(0) + 1);
      else
        result = call_primitive(&frame, step);
      break;
    case OP_CALL:
    case OP_APPLY: {
      callee = callee_of(&frame, step, &code, &call);
      record = (RhoCallRecord){rho_latest_call, call >> 32};
      rho_latest_call = step->is_recorded ? &record : record.earlier;
      RhoResults results = code(callee, call, rho_passed[0], rho_passed[1], rho_passed[2], rho_passed[3]);
      rho_latest_call = record.earlier;
      rho_passed[0] = results.first;
      receive(&frame, results_of(step), step->result_count, step->gathers, results.count ?: !step->gathers);
      step = step_after(step);
      continue;
    }
    case OP_TAIL_CALL:
    case OP_TAIL_APPLY:
      callee = callee_of(&frame, step, &code, &call);
      __attribute__((musttail)) return code(callee, call, rho_passed[0], rho_passed[1], rho_passed[2], rho_passed[3]);
    case OP_RETURN: {
      uint32_t count = pass(&frame, step, 0);
      return (RhoResults){count ? rho_passed[0] : RHO_NIL, count};
    }
    case OP_JUMP: step = jump(&frame, step); continue;
    case OP_SWITCH: step = choose(&frame, step); continue;
    case OP_UNREACHABLE: rho_fail(0, "the program has reached code that is marked as unreachable");
    default: result = operate(step, operand(&frame, step->operands[0]), operand(&frame, step->operands[1])); break;
    }
    if (step->result_count > 0)
      define(&frame, results_of(step)[0], result);
    step = step_after(step);
  }
}
