// The syntax tree of SOS. The tracer rewrites such trees, so they can also hold what
// only exists at run time.
#pragma once

#include "frontend/core/resolver.h"
#include "frontend/languages/sos/types.h"

typedef struct SosNode SosNode;
typedef struct SosValue SosValue;
typedef VECTOR(SosNode *) SosNodes;

// The comments list the children.
typedef enum SosKind {
  // Expressions.
  SOS_NUMBER,
  SOS_TRUTH,
  SOS_NAME,
  SOS_SELECT, // the module
  SOS_CALL,   // a function, a procedure or a class; then the actuals
  SOS_NOT,
  SOS_BINARY,
  SOS_CONDITIONAL,
  SOS_LET,    // a definition and an expression
  SOS_LAMBDA, // the formals and the body
  SOS_RESULT, // a command and an expression
  // What the checker puts around an actual for `loc` or the target of a command, and around one for `name`.
  SOS_PLACE,
  SOS_THUNK,
  // Commands.
  SOS_NIL,
  SOS_ASSIGN,
  SOS_READ,
  SOS_WRITE,
  SOS_DISPOSE,
  SOS_IF, // the condition, and two commands
  SOS_WHILE,
  SOS_COMPOSITION, // two commands
  SOS_BLOCK,       // a definition and a command
  // Definitions.
  SOS_EMPTY,
  SOS_SIMPLE,   // the formals, then the actuals
  SOS_ALIAS,    // the same, with one of each
  SOS_FUNCTION, // the formals and the body
  SOS_PROCEDURE,
  SOS_CLASS,
  SOS_MODULE, // a definition
  SOS_OPEN,   // a module, whose attributes it defines
  SOS_REC,
  SOS_SEQUENTIAL,   // any number of definitions
  SOS_SIMULTANEOUS, // any number of definitions
  SOS_PRIVATE,      // two definitions
  SOS_INITIAL,      // a definition and a command
  SOS_FORMALS,
  SOS_FORMAL,
  // In a trace.
  SOS_VALUE,
} SosKind;

typedef enum SosOperator {
  SOS_OR,
  SOS_AND,
  SOS_EQUAL,
  SOS_NOT_EQUAL,
  SOS_LESS,
  SOS_LESS_EQUAL,
  SOS_GREATER,
  SOS_GREATER_EQUAL,
  SOS_SUM,
  SOS_MINUS,
  SOS_TIMES,
  SOS_QUOTIENT,
  SOS_REMAINDER,
} SosOperator;

typedef enum SosMechanism { SOS_CONST, SOS_VAR, SOS_LOC, SOS_NAMED } SosMechanism;

struct SosNode {
  SosKind kind;
  Position position, end;
  Name name; // what is used, selected or defined; or an operator as the source spells it
  SosNodes children;
  const SosType *declared; // of a formal, of an abstraction's result, or of a module; null if it is left out
  bool is_assumed;         // the program leaves `declared` out
  union {
    int64_t number; // also a truth
    SosOperator op;
    SosMechanism mechanism;
    const SosValue *value; // of SOS_VALUE; in a trace, also the names that a `rec` has yet to define
  };
  bool in_trace; // a copy that the tracer may change
  // Set by the checker.
  SosSlot denotes;      // of an expression
  Binder *binder;       // that is used or defined
  Binder *ready;        // of a `rec` that runs code, and of a use inside one: says whether it is elaborated
  Binders exports;      // of a `rec`, a module, a class, or a module that is opened
  FunctionScope *scope; // of an abstraction or a thunk
};

// Returns whether the program is a command, and not an expression.
static inline bool sos_is_command(const SosNode *program) { return program->kind >= SOS_NIL; }

SosMode sos_mode_of(SosMechanism mechanism);

// How tightly an operator binds. `~` comes between `&` and the comparisons.
enum {
  SOS_RANK_OR = 1,
  SOS_RANK_AND,
  SOS_RANK_NOT,
  SOS_RANK_COMPARISON,
  SOS_RANK_SUM,
  SOS_RANK_PRODUCT,
  SOS_RANK_ATOM
};

void sos_print(const void *tree, FILE *out);
