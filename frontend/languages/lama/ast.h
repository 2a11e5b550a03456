// The syntax tree of Lama. The parser has already rewritten the forms that the language
// defines by others: operators and dot notation are calls, `for` is `while`, `let` is
// `case`, `eta` is a function, `lazy` and `syntax` call the library, and an initialiser is an assignment.
#pragma once

#include "frontend/core/resolver.h"
#include "frontend/support/operators.h"

typedef struct LamaNode LamaNode;
typedef struct LamaPattern LamaPattern;
typedef struct LamaUnit LamaUnit;
typedef VECTOR(LamaNode *) LamaNodes;
typedef VECTOR(LamaPattern *) LamaPatterns;

typedef enum LamaPatternKind {
  LAMA_PATTERN_ANY,
  LAMA_PATTERN_NAMED, // one part
  LAMA_PATTERN_INTEGER,
  LAMA_PATTERN_STRING,
  LAMA_PATTERN_CONS,
  LAMA_PATTERN_ARRAY,
  LAMA_PATTERN_SEXP,
  LAMA_PATTERN_KIND, // such as #array
} LamaPatternKind;

struct LamaPattern {
  LamaPatternKind kind;
  Position position;
  IrKinds kinds; // of the values that can match
  Name name;     // of the variable, the constructor or the kind
  LamaPatterns parts;
  union {
    int64_t integer;
    Text string;
    Binder *binder; // set by the checker
  };
};

typedef struct LamaFunction {
  Position start, end;
  LamaPatterns parameters;
  LamaNode *body;
  FunctionScope *scope; // set by the checker
} LamaFunction;

// A level of precedence. Each unit ranks the levels in its own way, so each has its own copies.
typedef struct LamaLevel {
  Precedence precedence;
  const void *identity; // the same in all copies
} LamaLevel;

typedef VECTOR(LamaLevel *) LamaLevels;

typedef struct LamaDefinition {
  Name name;
  Position position;
  LamaFunction *function; // null for a variable
  bool is_public;
  const char *infix_head; // of an operator: such as "infixl <+> before +"
  const LamaLevel *level; // of an operator
  Binder *binder;         // set by the checker
} LamaDefinition;

typedef VECTOR(LamaDefinition *) LamaDefinitions;

typedef struct LamaBranch {
  LamaPattern *pattern;
  LamaNode *body;
  Position end;
} LamaBranch;

typedef VECTOR(LamaBranch) LamaBranches;

// The comments list the children.
typedef enum LamaKind {
  LAMA_INTEGER,
  LAMA_STRING,
  LAMA_NAME,
  LAMA_LAMBDA,
  LAMA_SKIP,
  LAMA_SCOPE,    // the body
  LAMA_SEQUENCE, // the steps
  LAMA_LIST,     // the elements
  LAMA_ARRAY,    // the elements
  LAMA_SEXP,     // the arguments
  LAMA_CALL,     // the function, then the arguments
  LAMA_ELEMENT,  // the container and the index
  LAMA_ASSIGN,   // the reference and the value
  LAMA_IF,       // the condition, and one or two branches
  LAMA_WHILE,    // the condition and the body
  LAMA_DO,       // the body, and the condition for going on
  LAMA_REPEAT,   // the body, and the condition for stopping
  LAMA_CASE,     // what is matched
} LamaKind;

struct LamaNode {
  LamaKind kind;
  Position position;
  LamaNodes children;
  union {
    int64_t integer;
    Text string;
    struct {
      Name name;            // of a variable or a constructor
      Binder *binder;       // set by the checker
      const LamaUnit *unit; // if not null, the name is one of this unit's
      bool implied;         // not an occurrence that the user wrote
    };
    LamaFunction *function;
    struct {
      LamaDefinitions definitions;
      Position end;
    };
    LamaBranches branches;
  };
};

struct LamaUnit {
  Name name;
  const Source *source;
  const LamaUnit *importer; // the first
  VECTOR(LamaUnit *) imports;
  LamaNode *scope; // null until it is parsed
  LamaLevels levels;
  bool compiled_before; // its warnings have been shown
  bool lacks_import;    // which has been reported
};

typedef struct LamaProgram {
  Compilation *compilation;
  VECTOR(LamaUnit *) units; // in the order in which they run; the last is the main one
  Map by_name, standard;
  Binder *arguments; // `sysargs`; set by the checker
} LamaProgram;

// The name of the built-in that prefix `-` calls. No program can spell it.
#define LAMA_NEGATE "negate -"

// Prints the main unit of a LamaProgram.
void lama_print(const void *tree, FILE *out);
