// Lua's syntax tree, and a program as the chunks that it is made of.
#pragma once

#include "frontend/core/tree.h"
#include "runtime/lua/contract/layout.h"
#include "runtime/lua/contract/numerals.h"

typedef struct LuaNode LuaNode;
typedef VECTOR(LuaNode *) LuaNodes;

// Each kind with its children. A list is a node of its own.
// clang-format off
#define LUA_KINDS(KIND) \
  KIND(CONSTANT, "constant")       /* nil, true or false */ \
  KIND(NUMBER, "number") \
  KIND(STRING, "string") \
  KIND(VARARGS, "varargs") \
  KIND(NAME, "name") \
  KIND(INDEX, "index")             /* object, key */ \
  KIND(CALL, "call")               /* function, arguments */ \
  KIND(METHOD, "method")           /* object, arguments, name */ \
  KIND(FUNCTION, "function")       /* parameters, block */ \
  KIND(TABLE, "table")             /* values and pairs */ \
  KIND(PAIR, "pair")               /* key, value */ \
  KIND(PARENTHESES, "parentheses") /* expression */ \
  KIND(OPERATOR, "operator")       /* one or two operands */ \
  KIND(LIST, "list") \
  KIND(BLOCK, "block")             /* statements */ \
  KIND(LOCAL, "local")             /* names, values */ \
  KIND(ASSIGN, "assign")           /* targets, values */ \
  KIND(IF, "if")                   /* a condition and a block for each branch, then perhaps a block */ \
  KIND(WHILE, "while")             /* condition, block */ \
  KIND(REPEAT, "repeat")           /* block, condition */ \
  KIND(FOR, "for")                 /* names, bounds, block */ \
  KIND(FOR_IN, "for-in")           /* names, values, block */ \
  KIND(RETURN, "return")           /* values */ \
  KIND(GOTO, "goto")               /* also `break` */ \
  KIND(LABEL, "label")
// clang-format on

#define LUA_KIND_ENUMERATOR(enumerator, name) LUA_##enumerator,
typedef enum LuaKind { LUA_KINDS(LUA_KIND_ENUMERATOR) } LuaKind;

// An operator is the RhoEvent of its metamethod, or one of these.
enum { LUA_AND = RHO_EVENT_COUNT, LUA_OR, LUA_NOT, LUA_NOT_EQUAL, LUA_GREATER, LUA_AT_LEAST };

typedef enum LuaAttribute { LUA_PLAIN, LUA_CONST, LUA_CLOSE } LuaAttribute;

typedef struct LuaFunction {
  bool is_variadic, is_chunk;
  // Set by check.c.
  FunctionScope *scope;
  LuaNodes returns;
  bool calls;       // so it may need more stack
  bool returns_one; // on every path, and its name is known
} LuaFunction;

struct LuaNode {
  LuaKind kind;
  Position position, end; // the end only of a block or a function
  Name name;              // of a name, a label, a goto or an operator
  LuaNodes children;
  union {
    RhoValue constant;
    RhoLuaNumber number;
    Text string;
    int op;
    LuaFunction *function;
    // Of a `local` or an assignment: it is a function statement, whose body sees the name.
    bool is_definition;
    // Of a name. check.c sets the binder, and rewrites a global as an index of _ENV.
    struct {
      Binder *binder; // its `meaning` is the name that declares it
      LuaAttribute attribute;
      const LuaNode *value; // that a declared name starts with, or null
    };
    bool is_global; // of an index
    // Of a goto, set by check.c: a label, or the loop that it leaves.
    const LuaNode *target;
  };
};

// A file, or a string that is loaded.
typedef struct LuaChunk {
  const Source *source;
  LuaNode *function;      // null if a string or an optional module has a syntax error
  const char *error;      // that error
  Text key;               // a module's name, or the string
  const char *second_key; // null, a name that counts if no other module has it, or a slash and the end of a path
  bool is_optional;       // a module that may never be required, so that an error in it waits for that
  bool is_loaded;         // it is a string
  LuaNode *environment;   // declares _ENV
  FunctionScope *maker;   // of a string: the function that takes its environment
} LuaChunk;

typedef struct LuaProgram {
  VECTOR(LuaChunk *) chunks; // the main one first
  // What the program's text shows that it may do, set by survey.c.
  bool overloads_arithmetic, inspects_stack, observes_collector, reloads_modules, loads_code;
  bool calls_c; // it names the module rho.ffi
  // Null, unless a running program loads this one. Gives the number that it has for a field, or -1.
  int32_t (*running_field_number)(Text name);
} LuaProgram;

static inline LuaNode *lua_child(const LuaNode *node, uint32_t index) { return node->children.items[index]; }
static inline bool lua_is_call(const LuaNode *node) { return node->kind == LUA_CALL || node->kind == LUA_METHOD; }
static inline const LuaNode *lua_declaration(const Binder *binder) { return binder->meaning; }

// The name by which an expression gets its value: `f` for `f` and for `t.f`. Otherwise "".
const char *front_lua_last_name(const LuaNode *node);

// The function that a call is known to reach with its parameters, or null.
const LuaNode *front_lua_known_callee(const LuaNode *call);

// Whether an expression may have another number of values than one.
bool front_lua_is_multiple(const LuaNode *node);

void front_lua_print(const void *program, FILE *out);
