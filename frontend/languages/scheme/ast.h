// What is left of a Scheme program when its macros are expanded. Each name has become a
// pointer to its variable.
#pragma once

#include "frontend/core/tree.h"
#include "frontend/languages/scheme/datum.h"

typedef struct Node Node;
typedef struct Variable Variable;
typedef struct Item Item;
typedef struct Body Body;
typedef VECTOR(Node *) Nodes;
typedef VECTOR(Variable *) Variables;
typedef VECTOR(Item *) Items;

struct Variable {
  Name name;
  Position position;
  const char *role;
  Body *body;        // if a definition made it
  Item *item;        // the first that defines it
  Name key;          // if it is shared; see sharing.c
  bool is_standard;  // of the standard library
  bool is_undefined; // a free name of the program
  bool assigned;
  bool early; // it may be read before its definition has run
  uint32_t use_count;
  Variable *hidden; // the standard one whose name it takes, and whose value it has at first
  Binder *binder;
  const Node *procedure; // what it always stands for, if that is known; set by check.c
};

// One case of a procedure.
typedef struct Clause {
  Variables parameters;
  bool has_rest; // the last parameter is a list of all further arguments
  Node *body;
  Position end;
  // Set by check.c.
  Binder *binder;
  FunctionScope *scope;
} Clause;

typedef enum NodeKind {
  NODE_CONSTANT,
  NODE_REFERENCE,
  NODE_ASSIGN,   // the variable's reference, and the value
  NODE_IF,       // three children
  NODE_OR,       // two
  NODE_SEQUENCE, // one or more
  NODE_PROCEDURE,
  NODE_CALL, // the procedure, then the arguments
  NODE_LET,  // a value for each parameter of its clause
  NODE_LOOP, // the same, and each call of its variable is a jump
  NODE_BODY,
  NODE_OPERATION, // of the IR, on the children
  NODE_REENTERS,  // whether the program can call call/cc
} NodeKind;

struct Node {
  NodeKind kind;
  Position position;
  Name name; // of a procedure, or as a reference spells it
  Nodes children;
  Variable *variable;
  union {
    const Datum *datum;
    bool is_immediate; // this reference is in no procedure within its variable's body
    struct {
      VECTOR(Clause *) clauses;
      bool is_named_let;
      FunctionScope *scope; // set by check.c
    };
    Clause *clause; // of a let or a loop; of a call, the one that it is known to reach
    Body *body;
    struct {
      IrOp op;
      uint32_t number;
      const IrPrimitive *primitive;
    };
  };
};

// A definition or an expression in a body.
struct Item {
  Variable *variable; // null for an expression
  Node *value;
  Nodes mentions; // the references in the value to variables of the same body
  // Until the value is expanded.
  const Datum *form;
  Environment *environment;
  bool is_procedure_form; // `form` is a whole (define (name . parameters) body)
  // For order.c.
  bool reached, done;
};

// Makes a group of procedures, then runs an item, unless that is null.
typedef struct Step {
  Items procedures;
  Item *item;
} Step;

// Definitions that may refer to each other, among expressions. The top levels of the program
// and of all its libraries together are one body.
struct Body {
  Items items;
  Position end;
  // Set by order.c. The standard library's steps come first.
  VECTOR(Step) steps;
  uint32_t standard_step_count;
  // While it is expanded.
  Item *current;
  uint32_t procedure_depth;
};

typedef struct Program {
  Arena *arena;
  const Datum *forms;
  Body *body;
  VECTOR(Datums) records; // for each type, its name and those of its fields
  bool reenters;
  // For code that a running program evaluates. Its constants are made at once, by `value_of`.
  bool is_evaluated;
  uint32_t earlier_record_count;
  RhoValue (*value_of)(void *context, const Datum *datum);
  void *value_context;
} Program;

// The global that holds the macro definitions of a program's top level.
#define SCHEME_MACROS_KEY "(program) macros"

// Without the angle brackets that it may have.
Text scheme_record_type_name(const Datum *identifier);

// A list of nodes. scheme_new_node copies it.
#define NODES(...) ((Nodes){(Node *[]){__VA_ARGS__}, COUNT_OF(((Node *[]){__VA_ARGS__})), 0})
#define NO_NODES ((Nodes){0})

Node *scheme_new_node(Arena *arena, NodeKind kind, Position position, Nodes children);
Node *scheme_constant_node(Arena *arena, RhoValue constant);
Node *scheme_datum_node(Arena *arena, const Datum *datum);
Node *scheme_reference_node(Arena *arena, Position position, Variable *variable);
Node *scheme_operation_node(Arena *arena, Position position, IrOp op, uint32_t number, Nodes children);
Node *scheme_primitive_node(Arena *arena, Position position, const IrPrimitive *primitive, Nodes children);
Node *scheme_let_node(Arena *arena, Variables variables, Nodes values, Node *body);
Variable *scheme_hidden_variable(Arena *arena);

static inline uint32_t required_count(const Clause *clause) { return clause->parameters.count - clause->has_rest; }

// Whether the item is the only definition of a variable that nothing assigns, and makes a procedure.
static inline bool defines_procedure(const Item *item) {
  return item->variable && !item->variable->assigned && item->value->kind == NODE_PROCEDURE;
}

// Whether the node is a constant that is one word, equal only to itself.
static inline bool is_word(const Node *node) {
  return node->kind == NODE_CONSTANT && (node->datum->kind == DATUM_CONSTANT || is_identifier(node->datum));
}

// Says how many arguments a procedure takes: "f takes 1 or 2 arguments".
const char *scheme_describe_arity(Arena *arena, const Node *procedure);

// Prints the data of a Program, one a line.
void scheme_print(const void *program, FILE *out);

typedef enum SchemePrimitive {
#define PRIMITIVE(enumerator, ...) SCHEME_##enumerator,
#include "runtime/scheme/contract/primitives.def"
#undef PRIMITIVE
} SchemePrimitive;

extern const IrPrimitive scheme_primitives[];
