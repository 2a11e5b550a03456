// The syntax tree of Imp. Numbers and conditions are parsed alike; the checker tells them apart.
#pragma once

#include "frontend/core/resolver.h"

typedef struct ImpNode ImpNode;

// The comments list the children.
typedef enum ImpKind {
  IMP_PROGRAM,  // the functions, and a block
  IMP_FUNCTION, // the parameters, and a block
  IMP_PARAMETER,
  // Statements.
  IMP_BLOCK,
  IMP_ASSIGN,
  IMP_RETURN,
  IMP_LET, // the value and the block
  IMP_IF,  // the condition, and one or two blocks
  IMP_WHILE,
  IMP_CASE,      // the value; then a number and a block for each branch
  IMP_FOR_UP_TO, // the first value, the bound, which is included, and the block
  IMP_FOR_BELOW, // the same, with the bound left out
  IMP_FOR_WHILE, // the first value, the condition, the step and the block
  // Numbers.
  IMP_NUMBER,
  IMP_VARIABLE,
  IMP_CALL,
  IMP_ARITHMETIC,
  // Conditions.
  IMP_TRUTH,
  IMP_COMPARISON,
  IMP_NOT,
  IMP_AND,
  IMP_OR,
} ImpKind;

struct ImpNode {
  ImpKind kind;
  Position position;
  Name name; // of what is bound, used or assigned; or an operator's spelling
  VECTOR(ImpNode *) children;
  Binder *binder; // set by the checker
  union {
    int64_t number; // also a truth, or the IrOp of an operator
    Position end;   // of a block
    Scope *scope;   // of a function or the program: its variables. Set by the checker
  };
};

void imp_print(const void *tree, FILE *out);
