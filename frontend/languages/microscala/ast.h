// The syntax tree of MicroScala.
#pragma once

#include "frontend/core/resolver.h"

// SCALA_UNKNOWN is the type of something faulty. It fits everywhere, so one mistake gives one message.
typedef enum ScalaType { SCALA_UNKNOWN, SCALA_INT, SCALA_LIST, SCALA_BOOLEAN } ScalaType;

typedef struct ScalaNode ScalaNode;
typedef VECTOR(ScalaNode *) ScalaNodes;

// The comments list the children.
typedef enum ScalaKind {
  // Definitions.
  SCALA_OBJECT,    // variables and functions; the last is main
  SCALA_FUNCTION,  // the parameters, and a block that ends in the result
  SCALA_PARAMETER, //
  SCALA_VAR,       // the initialiser
  // Statements.
  SCALA_BLOCK,
  SCALA_ASSIGN,
  SCALA_IF, // the condition, and one or two branches
  SCALA_WHILE,
  SCALA_PRINTLN,
  SCALA_RETURN,
  // Expressions.
  SCALA_NUMBER,
  SCALA_NIL,
  SCALA_VARIABLE,
  SCALA_CALL,
  SCALA_OPERATION,
} ScalaKind;

typedef enum ScalaOperation {
  SCALA_OR,
  SCALA_AND,
  SCALA_NOT,
  SCALA_EQUAL,
  SCALA_NOT_EQUAL,
  SCALA_LESS,
  SCALA_LESS_EQUAL,
  SCALA_GREATER,
  SCALA_GREATER_EQUAL,
  SCALA_CONS,
  SCALA_ADD, // with one operand, the other is 0
  SCALA_SUBTRACT,
  SCALA_MULTIPLY,
  SCALA_DIVIDE,
  SCALA_HEAD,
  SCALA_TAIL,
  SCALA_IS_EMPTY,
} ScalaOperation;

struct ScalaNode {
  ScalaKind kind;
  Position position;
  Name name;      // of what is defined, used or assigned; or an operation's spelling
  ScalaType type; // as declared; for an expression, set by the checker
  ScalaNodes children;
  Binder *binder; // set by the checker
  union {
    int32_t number;
    ScalaOperation operation;
    Position end; // of an object or a function
  };
};

const char *scala_type_name(ScalaType type);

void scala_print(const void *tree, FILE *out);
