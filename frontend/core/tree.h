// The core tree: the small language that every front end lowers to. It has nested
// functions and named variables, which the IR has not, and leaves no choice open:
// operands run left to right, and every check is spelled out.
#pragma once

#include "frontend/core/resolver.h"
#include "frontend/ir/ir.h"

typedef struct Core Core;
typedef VECTOR(Core *) Cores;
typedef VECTOR(CoreFunction *) CoreFunctions;

typedef enum CoreKind {
  CORE_CONSTANT,
  CORE_VARIABLE,
  CORE_DEFINE,
  CORE_ASSIGN,
  CORE_FUNCTIONS,
  CORE_LAMBDA,
  CORE_CALL,
  CORE_IS_CLOSURE_OF,
  CORE_OPERATION,
  CORE_PRIMITIVE,
  CORE_SEQUENCE,
  CORE_IF,
  CORE_SWITCH,
  CORE_LABEL,
  CORE_GOTO,
  CORE_RETURN,
  CORE_RETURN_ALL,
} CoreKind;

// A place in a function that `goto` can reach, perhaps with a value.
typedef struct CoreLabel {
  const char *name;
  IrType type;
  IrBlock *block; // set by closure conversion
} CoreLabel;

typedef struct CoreCase {
  int64_t key;
  Core *body;
} CoreCase;

typedef VECTOR(CoreCase) CoreCases;

struct Core {
  CoreKind kind;
  IrType type;
  Position position; // 0 where nothing can go wrong
  Position step;     // where a debugger stops before it, or 0
  Name note;         // of a call or a primitive: for the language's error messages, or null
  // As in an instruction of the IR. A call that gathers has an array of its results as its value.
  bool spreads, gathers, nontail;
  union {
    IrValue *constant;       // CORE_CONSTANT
    Binder *variable;        // CORE_VARIABLE
    CoreFunctions functions; // CORE_FUNCTIONS
    CoreFunction *lambda;    // CORE_LAMBDA
    Cores sequence;          // CORE_SEQUENCE
    Core *returned;          // CORE_RETURN
    Cores all_returned;      // CORE_RETURN_ALL
    struct {
      Binder *variable;
      Core *value;
    } store; // CORE_DEFINE, CORE_ASSIGN
    struct {
      Core *callee;
      Cores arguments;
      Binders results;            // if there are any, the call defines them and has no value
      const FunctionScope *guess; // see core_guess_callee; or null
    } call;                       // CORE_CALL
    struct {
      Core *value;
      const FunctionScope *function;
    } closure_test; // CORE_IS_CLOSURE_OF
    struct {
      IrOp op;
      uint32_t number; // the shape of an object, or the index of a field
      Cores operands;
    } operation; // CORE_OPERATION
    struct {
      const IrPrimitive *called;
      Cores operands;
    } primitive; // CORE_PRIMITIVE
    struct {
      Core *condition, *if_true, *if_false;
    } branch; // CORE_IF
    struct {
      Core *tested;
      CoreCases cases;
      Core *otherwise;
    } choice; // CORE_SWITCH
    struct {
      CoreLabel *label;
      Core *value; // runs first, and then control goes to the label
    } jump;        // CORE_LABEL, CORE_GOTO
  };
};

// One whose result is IR_MANY returns nothing when it reaches the end of its body.
struct CoreFunction {
  FunctionScope *scope;
  Binders parameters;
  IrType result;
  Core *body;
  Name note;    // for the language's runtime, or null
  bool once;    // a hint: its closure is called at most once
  bool lenient; // missing arguments are nil, and further ones are dropped
  bool gathers; // the last parameter is an array of all further arguments
  // Null, or a temporary that holds an activation record from the start; see RHO_ACTIVATION. The variables in `slots`
  // live in its fields, or their cells do.
  Binder *activation;
  Binders slots;
};

// What the constructors below need.
typedef struct CoreBuilder {
  Arena *arena;
  IrModule *module; // holds the constants
  Resolver *resolver;
  bool keeps_sources; // set by the language: the running program needs the text of its files
} CoreBuilder;

// A list of nodes. The constructors copy it.
#define CORES(...) ((Cores){(Core *[]){__VA_ARGS__}, COUNT_OF(((Core *[]){__VA_ARGS__})), 0})
#define NO_CORES ((Cores){0})

Core *core_constant(CoreBuilder *builder, IrValue *constant);
Core *core_number(CoreBuilder *builder, IrType type, int64_t number); // tagged if the type is value
Core *core_string(CoreBuilder *builder, Text bytes);                  // must not be changed

// A variable that the source does not have. It cannot be captured.
Binder *core_temporary(CoreBuilder *builder, Name name, IrType type);

// A definition must run before any use or capture of its variable. An assigned variable
// that no closure shares can do without one, and then starts as zero.
Core *core_define(CoreBuilder *builder, Binder *binder, Core *value);
Core *core_variable(CoreBuilder *builder, Binder *binder);
Core *core_assign(CoreBuilder *builder, Position position, Binder *binder, Core *value);

// Gives a function of the resolver's record its code. One without a position blames its errors on its caller.
CoreFunction *core_function(CoreBuilder *builder, FunctionScope *scope, Binders parameters, IrType result, Core *body);

// Defines named functions, which may refer to each other. Those whose binders are global
// or copied, and never assigned, are there without it.
Core *core_functions(CoreBuilder *builder, CoreFunctions functions);
Core *core_lambda(CoreBuilder *builder, CoreFunction *function);
Core *core_call(CoreBuilder *builder, Position position, IrType result, Core *callee, Cores arguments);

// Says which function the call most likely runs. It is then called directly, behind a test of the closure's code. The
// function must be lenient, must not gather, and must have a variable that is assigned.
// If the call spreads, it does so only when the guess is wrong: otherwise its last argument is one plain value.
void core_guess_callee(Core *call, FunctionScope *function);

// The test that such a call makes.
Core *core_is_closure_of(CoreBuilder *builder, Core *value, const FunctionScope *function);

// The parts of a node that core_call made.
Core *core_callee(const Core *call);
Cores core_arguments(const Core *call);

// Makes the call define a new temporary as its next result, and returns that. The call then has no value.
Binder *core_add_result(CoreBuilder *builder, Core *call);

// An object with more fields than this is made before they are computed.
enum { CORE_WIDE_OBJECT = 100 };

// The IR's own operations.
Core *core_operation(CoreBuilder *builder, IrOp op, Core *left, Core *right);
Core *core_primitive(CoreBuilder *builder, Position position, const IrPrimitive *primitive, Cores operands);
Core *core_shared(CoreBuilder *builder, Position position, CorePrimitive primitive, Cores operands);
Core *core_object(CoreBuilder *builder, uint32_t shape, Cores fields);
Core *core_list(CoreBuilder *builder, Cores elements, Core *tail); // of pairs
Core *core_field(CoreBuilder *builder, Core *object, uint32_t index, IrType type);
Core *core_set_field(CoreBuilder *builder, Core *object, uint32_t index, Core *value);

// Prints text that is known now.
Core *core_print(CoreBuilder *builder, const char *text);

// Computes an i64, then prints the text, the number and a line end.
Core *core_print_line(CoreBuilder *builder, const char *text, Core *number);

// Ends the program with a run-time error.
Core *core_fail(CoreBuilder *builder, Position position, const char *cause);

// Has the value of `value`, once a primitive that checks its kind has let it pass.
Core *core_checked(CoreBuilder *builder, Position position, const IrPrimitive *check, Core *value);

// Has the value of its last step.
Core *core_sequence(CoreBuilder *builder, Cores steps);

// `if_false` may be null. A branch without a value gives zero. If `type` is void, the branches' values are dropped.
Core *core_if(CoreBuilder *builder, IrType type, Core *condition, Core *if_true, Core *if_false);
Core *core_switch(CoreBuilder *builder, IrType type, Core *tested, CoreCases cases, Core *otherwise);

// Logic on bools. The right operand runs only if it is needed.
Core *core_and(CoreBuilder *builder, Core *left, Core *right);
Core *core_or(CoreBuilder *builder, Core *left, Core *right);
Core *core_not(CoreBuilder *builder, Core *operand);

// core_label puts the label after `body`, and has the value of `body` or of a goto.
CoreLabel *core_new_label(CoreBuilder *builder, const char *name, IrType type);
Core *core_label(CoreBuilder *builder, CoreLabel *label, Core *body);
Core *core_goto(CoreBuilder *builder, CoreLabel *label, Core *value);
Core *core_while(CoreBuilder *builder, Core *condition, Core *body);
Core *core_return(CoreBuilder *builder, Core *value);

// Only in a function whose result is IR_MANY.
Core *core_return_all(CoreBuilder *builder, Cores values, bool spreads);

// Says where in the source the node starts, unless that is known already. Returns the node.
static inline Core *core_step(Position position, Core *node) {
  if (!node->step)
    node->step = position;
  return node;
}

// Does nothing, and has no value.
Core *core_nothing(CoreBuilder *builder);
