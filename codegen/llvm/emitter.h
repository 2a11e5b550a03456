// What the files that translate the IR to LLVM share. module.c declares everything,
// function.c translates bodies, calls.c knows how arguments and results travel,
// lines.c how errors find their place, and debug.c what a debugger is told.
#pragma once

#include "codegen/llvm/codegen.h"
#include "codegen/llvm/conventions.h"
#include "codegen/llvm/plan.h"

#include <llvm-c/Core.h>

typedef VECTOR(LLVMValueRef) LlvmValues;

#define LLVM_VALUES(...) ((LlvmValues){(LLVMValueRef[]){__VA_ARGS__}, COUNT_OF(((LLVMValueRef[]){__VA_ARGS__})), 0})

// Kinds of memory that cannot overlap. The first two are named as clang names them in the runtime's bitcode.
typedef enum Region { REGION_WORD, REGION_HALF_WORD, REGION_GLOBAL, REGION_COUNT } Region;

// Results as a closure gives them: the first is here, and the others are in rho_passed.
typedef struct Results {
  LLVMValueRef first, count;
} Results;

typedef struct DebugInfo DebugInfo;

// What the parts of a program share.
typedef struct Program {
  const IrModule *source;
  const CodegenOptions *options;
  Plan plan;
  const Convention *conventions;
  bool reenters;
  const char *cpu;
  uint64_t cpu_features;
  VECTOR(uint64_t) sites;
  TextBuilder notes;
  Map site_numbers, note_offsets;
} Program;

typedef struct Emitter {
  Program *program;
  const Part *part;
  Arena *arena;
  const IrModule *source;
  LLVMContextRef context;
  LLVMModuleRef module;
  LLVMBuilderRef builder;
  LLVMTypeRef types[IR_TYPE_COUNT]; // IR_MANY is RhoResults
  LLVMTypeRef word, pointer, uniform_prototype;
  LLVMValueRef regions[REGION_COUNT];
  Map symbols; // by function, global or datum
  bool keeps_frame_pointers;
  DebugInfo *debug; // null without -g
  // The function being translated.
  LLVMValueRef translation;
  LLVMValueRef callers_line, call_record;
  Map live_values;
  LLVMValueRef description; // room for a RhoFrame
  uint32_t description_size;
  uint32_t *use_counts;           // by temporary
  const IrInstruction *following; // the instruction after this one, or null
  Results held;                   // results that `following` passes on, in place of an array of them
  const IrFunction *function;
  LLVMValueRef *temporaries, *locals;
  LLVMBasicBlockRef *blocks;
  bool *recursed; // by block: whether the function has called itself on every path to here
  const IrBlock *block;
} Emitter;

// module.c

// The parts must be emitted in their order.
LLVMModuleRef emit_module(Program *program, const Part *part, LLVMContextRef context);

// These declare their subject, the first time.
LLVMValueRef function_symbol(Emitter *emitter, const IrFunction *function);
LLVMValueRef global_symbol(Emitter *emitter, const IrVariable *variable);

LLVMValueRef emit_operand(Emitter *emitter, const IrValue *value);
LLVMValueRef emit_word(Emitter *emitter, uint64_t bits);
LLVMValueRef emit_half_word(Emitter *emitter, uint32_t bits);
LLVMValueRef emit_c_string(Emitter *emitter, const char *text);
LLVMValueRef runtime_variable(Emitter *emitter, const char *symbol, LLVMTypeRef type);
LLVMValueRef add_constant(Emitter *emitter, const char *name, LLVMValueRef contents);
void export_constant(LLVMModuleRef module, const char *symbol, LLVMValueRef contents);
void emit_assembly(Emitter *emitter, const char *code, const char *constraints);
void add_attribute(LLVMValueRef function, LLVMAttributeIndex index, const char *name);

// Calls rho_<name>, and declares it if need be. `flags` are those of a primitive.
LLVMValueRef emit_runtime_call(Emitter *emitter, const char *name, LLVMTypeRef result, LlvmValues arguments,
                               unsigned flags);

// lines.c

// The RhoLine that the runtime is given for an instruction.
LLVMValueRef emit_line(Emitter *emitter, const IrInstruction *instruction);

// For a function that blames its errors on its caller.
void pass_line(Emitter *emitter, const IrInstruction *call);
void receive_line(Emitter *emitter);

// Bracket a call that ir_is_recorded. The first returns what the second takes.
LLVMValueRef record_call(Emitter *emitter, const IrInstruction *call);
void forget_call(Emitter *emitter, LLVMValueRef earlier);

// Bracket a call, so that runtime/core/backtrace.c can tell its line.
void mark_call(Emitter *emitter, const IrInstruction *call, bool starts);

// The tables by which the runtime turns a RhoLine into a file, a line and a note.
void define_line_tables(Emitter *emitter);

// function.c

void emit_function(Emitter *emitter, const IrFunction *function);
LLVMValueRef emit_frame_words(Emitter *emitter, uint32_t count); // the address of so many new ones
void define_temporary(Emitter *emitter, const IrValue *temporary, LLVMValueRef value);

// Fields, and the arguments of closures, hold every type as one word.
LLVMValueRef emit_to_word(Emitter *emitter, LLVMValueRef value);
LLVMValueRef emit_from_word(Emitter *emitter, LLVMValueRef word, IrType type);

// debug.c. Only the last may be called without -g.

void debug_start(Emitter *emitter);
void debug_describe_globals(Emitter *emitter); // in the part that defines them
void debug_finish(Emitter *emitter);
void debug_enter_function(Emitter *emitter);
void debug_locate(Emitter *emitter, const IrInstruction *instruction);
void debug_show(Emitter *emitter, const IrInstruction *show);

// frames.c

// The RhoFrame for a primitive with the flag SEES_FRAME.
LLVMValueRef emit_frame_description(Emitter *emitter, const IrInstruction *instruction);

// calls.c

void emit_parameters(Emitter *emitter);
void emit_call(Emitter *emitter, const IrInstruction *call);
void emit_return(Emitter *emitter, const IrInstruction *exit);
