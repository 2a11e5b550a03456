// Expands a program, and tells the resolver of its variables and procedures.
#pragma once

#include "frontend/languages/scheme/ast.h"

void scheme_check(Resolver *resolver, void *program);

// Its second half, for a program that is expanded already.
void scheme_resolve(Resolver *resolver, const Program *program);

// Whether one function of the core tree can be the whole procedure. Otherwise each clause is
// a function, and one more chooses among them by the number of arguments.
static inline bool is_simple(const Node *procedure) {
  return procedure->clauses.count == 1 && !procedure->clauses.items[0]->has_rest;
}
