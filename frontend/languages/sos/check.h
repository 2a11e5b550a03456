// The static semantics of SOS: names and types.
#pragma once

#include "frontend/languages/sos/ast.h"

// The `meaning` of a binder.
typedef struct SosMeaning {
  SosSlot slot;         // under `rec`, its type is null until it is known
  const SosNode *node;  // that defines it
  bool needs_cell;      // its location is passed on, or can be disposed of
  const SosNode *early; // the `rec` that must make it before its definition runs, or null
  // Inside a `rec`, its names are stand-ins for these.
  Binder *actual;
  const SosNode *rec; // the innermost of the nest that defines the name
} SosMeaning;

static inline SosMeaning *sos_meaning(const Binder *binder) { return (SosMeaning *)binder->meaning; }

// The free variables of the program are the resolver's unbound names.
void sos_check(Resolver *resolver, void *tree);

// What the checker's files share.

typedef struct SosChecker {
  Resolver *resolver;
  Compilation *compilation;
  Arena *arena;
  bool in_command_program;
  bool explores;  // for --emit=scopes, where any name may be free
  uint32_t loops; // around the phrase being checked
} SosChecker;

// check.c. A `place` says for messages where a phrase stands, as in "a condition".

// Checks an expression of any kind, such as a module or a location, and returns what it denotes.
SosSlot sos_check_phrase(SosChecker *checker, SosNode *node, Use use);

// `wanted` may be null. Returns it, or else the type that is found.
const SosType *sos_check_value(SosChecker *checker, SosNode *node, const SosType *wanted, const char *place);

// Checks an actual against a formal's mode and type, and may wrap it. Returns its type.
const SosType *sos_check_actual(SosChecker *checker, SosNode **actual, SosSlot formal, const char *place);

void sos_check_command(SosChecker *checker, SosNode *node);

// check_definitions.c

// Returns what the definition exports, and leaves none of it in scope.
Binders sos_check_definition(SosChecker *checker, SosNode *node);

// Opens a scope around the node, with the binders in it.
void sos_open_scope(SosChecker *checker, Binders binders, const SosNode *node);

// Checks a lambda, a function, a procedure or a class, and returns its type. `result` may be null.
const SosType *sos_check_abstraction(SosChecker *checker, SosNode *node, const SosType *result);

// The type of an abstraction with that result, as its formals state it.
const SosType *sos_signature(SosChecker *checker, const SosNode *abstraction, const SosType *result);

// Makes a binder at the node's position, and shows it nowhere.
Binder *sos_new_binder(SosChecker *checker, const SosNode *node, SosSlot slot, const char *role);

// The binder of a formal, a named abstraction or a module. It is made when it is first asked for.
Binder *sos_binder_of(SosChecker *checker, SosNode *node);

// Gives that binder its type, and returns it.
Binder *sos_define(SosChecker *checker, SosNode *node, const SosType *type);

// Keeps the last binder of each name, in the same list.
Binders sos_last_of_each_name(SosChecker *checker, Binders binders);

// check_recursion.c

Binders sos_check_rec(SosChecker *checker, SosNode *node);

// The flag that a use of a stand-in must check here, or null.
Binder *sos_ready_flag(const SosMeaning *stand_in);

// The type of a name that `rec` defines, where it is used before its definition is checked.
const SosType *sos_assume_type(SosChecker *checker, Binder *binder, Position use);
