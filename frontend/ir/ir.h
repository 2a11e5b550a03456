// The intermediate representation: first-order functions of basic blocks. Each
// temporary is defined once, and blocks take parameters where control flow joins.
// docs/ir.md describes the text form.
#pragma once

#include "frontend/ir/primitives.h"
#include "frontend/support/compilation.h"

typedef struct IrValue IrValue;
typedef struct IrInstruction IrInstruction;
typedef struct IrBlock IrBlock;
typedef struct IrFunction IrFunction;
typedef struct IrModule IrModule;
typedef VECTOR(IrValue *) IrValues;
typedef VECTOR(IrBlock *) IrBlocks;

typedef enum IrOp {
#define OP(enumerator, ...) OP_##enumerator,
#include "frontend/ir/ops.def"
#undef OP
  OP_COUNT
} IrOp;

typedef enum IrSubject {
  SUBJECT_NONE,
  SUBJECT_NUMBER,
  SUBJECT_VARIABLE,
  SUBJECT_FUNCTION,
  SUBJECT_PRIMITIVE
} IrSubject;

enum { OP_HAS_EFFECT = 1, OP_ENDS_BLOCK = 2 };

typedef struct IrOpInfo {
  const char *name;
  IrSubject subject;
  const char *signature;
  unsigned flags;
} IrOpInfo;

extern const IrOpInfo ir_ops[OP_COUNT];

// An object that is part of the executable. It is never changed.
typedef struct IrData {
  Name name;
  uint32_t id;
  uint32_t shape;
  Text bytes;           // of a string
  IrFunction *function; // of a closure
  IrValues fields;      // of any other kind: constants, and data defined earlier
} IrData;

typedef enum IrValueKind { VALUE_TEMPORARY, VALUE_CONSTANT, VALUE_DATA } IrValueKind;

// An operand.
struct IrValue {
  IrValueKind kind;
  IrType type;
  union {
    int64_t bits;
    IrData *data;
    struct {
      uint32_t id;               // dense within its function
      Name name;                 // of the source variable that it stands for, or null
      IrBlock *block;            // where it is defined
      IrInstruction *definition; // null for a parameter
      IrValue *replacement;      // see ir_apply_replacements
    };
  };
};

// What a debugger is told of a variable of the source.
typedef struct IrOrigin {
  Name name;
  IrType type;
  bool in_cell;
  uint32_t parameter; // its number, from 1, or 0
  RhoLine line, visible_from, visible_to;
} IrOrigin;

// A global, or a local of one function. It starts as ir_zero of its type.
typedef struct IrVariable {
  Name name;
  uint32_t id;
  IrType type;
  bool global;
  bool set_first;         // this global is never read before it is set
  const IrOrigin *origin; // or null
} IrVariable;

// The line of a function that blames its errors on the call, and of its instructions.
#define IR_CALLERS_LINE UINT32_MAX

typedef struct IrEdge {
  IrBlock *target;
  IrValues arguments;
  int64_t key; // in a switch
} IrEdge;

struct IrInstruction {
  IrOp op;
  RhoLine line;
  Name note; // for the language's error messages, or null
  IrValues results, operands;
  bool spreads; // the last operand is an array whose elements are passed one by one
  bool gathers; // the last result is an array of all further results
  bool nontail; // this call keeps its caller's frame, even if only a return follows
  union {
    uint32_t number;
    IrVariable *variable;
    IrFunction *function;
    const IrPrimitive *primitive;
  };
  VECTOR(IrEdge *) edges;
};

struct IrBlock {
  Name name;
  uint32_t id; // its index in the function
  IrValues parameters;
  VECTOR(IrInstruction *) instructions;
  // Set by ir_analyse_flow.
  IrBlocks predecessors; // one for each edge
  IrBlock *dominator;
  IrBlocks dominated;
  uint32_t entered, left; // when a walk of the dominator tree does so
  bool runs_once;         // set by ir_find_code_run_once
};

struct IrFunction {
  Name name;
  Name source_name; // for a debugger; null if the source has no such function
  uint32_t id;      // its index in the module
  IrModule *module;
  RhoLine line;
  Name note;
  IrType result;
  // An entry is the code of closures. Only `apply` reaches it, and its first parameter
  // is the closure. It fails on a wrong number of arguments, unless it is lenient: then
  // missing ones are nil and further ones are dropped.
  bool is_entry, lenient;
  bool is_piece; // of a longer function; see split.h
  bool once;     // a hint: this entry is called at most once
  bool gathers;  // the last parameter of this entry is an array of all further arguments
  VECTOR(IrVariable *) locals;
  IrBlocks blocks; // the first has the function's parameters, and no edge leads to it
  uint32_t temporary_count;
};

typedef struct IrSourceFile {
  const char *path;
  uint32_t line_count;
} IrSourceFile;

// A whole program.
struct IrModule {
  Compilation *compilation;
  Arena *arena;
  VECTOR(IrSourceFile) files;
  VECTOR(IrData *) data;
  VECTOR(IrVariable *) globals;
  VECTOR(IrFunction *) functions;
  IrFunction *main;
  bool records_calls; // see RhoCallRecord
  Map name_uses, strings;
};

IrModule *ir_new_module(Compilation *compilation);

// These add to the module. A name that is taken gets a numeric suffix.
IrFunction *ir_new_function(IrModule *module, const char *name, IrType result);
IrVariable *ir_new_global(IrModule *module, const char *name, IrType type);
IrData *ir_new_data(IrModule *module, const char *name, uint32_t shape);

// These add to the function.
IrBlock *ir_new_block(IrFunction *function, const char *name);
IrVariable *ir_new_local(IrFunction *function, Name name, IrType type);
IrValue *ir_new_temporary(IrFunction *function, Name name, IrType type);
IrValue *ir_add_parameter(IrFunction *function, IrBlock *block, Name name, IrType type);

IrValue *ir_constant(IrModule *module, IrType type, int64_t bits);
IrValue *ir_integer(IrModule *module, int64_t number); // of type value
IrValue *ir_double(IrModule *module, double number);   // of type f64
IrValue *ir_zero(IrModule *module, IrType type);       // for a value, the integer 0
IrValue *ir_data_value(IrModule *module, IrData *data);
IrValue *ir_constant_object(IrModule *module, const char *name, uint32_t shape, IrValues fields);
IrValue *ir_string(IrModule *module, Text bytes); // equal strings share their data

// Whether two operands are one temporary, one datum or equal constants.
bool ir_same_value(const IrValue *a, const IrValue *b);

// Whether the instruction must stay even if nothing uses its results.
bool ir_has_effect(const IrInstruction *instruction);

// Whether some primitive of the program has the flag REENTERS.
bool ir_reenters(const IrModule *module);

static inline bool ir_is_recorded(const IrModule *module, const IrInstruction *call) {
  return module->records_calls && call->note && (call->op == OP_CALL || call->op == OP_APPLY);
}

static inline IrInstruction *ir_terminator(const IrBlock *block) { return vector_last(block->instructions); }

// How many instructions come before the terminator, not counting any `show` at the end.
static inline uint32_t ir_work_length(const IrBlock *block) {
  uint32_t length = block->instructions.count - 1;
  while (length > 0 && block->instructions.items[length - 1]->op == OP_SHOW)
    length--;
  return length;
}

static inline IrValues ir_parameters(const IrFunction *function) { return function->blocks.items[0]->parameters; }

static inline bool ir_is_primitive(const IrInstruction *instruction, CorePrimitive primitive) {
  return instruction->op == OP_PRIMITIVE && instruction->primitive == &ir_primitives[primitive];
}

// A pass replaces a temporary by setting its `replacement`. ir_resolve follows such
// links, and ir_apply_replacements rewrites all uses in one sweep.
IrValue *ir_resolve(IrValue *value);
void ir_apply_replacements(IrFunction *function);
