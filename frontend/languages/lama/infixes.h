// The infix operators in scope while a Lama program is parsed, and their precedence.
#pragma once

#include "frontend/languages/lama/ast.h"

typedef struct LamaHiddenInfix LamaHiddenInfix;

typedef struct LamaInfixes {
  Map by_name;
  LamaLevels levels;
  VECTOR(LamaHiddenInfix *) hidden; // what each definition replaced
} LamaInfixes;

// Starts with the built-in operators.
void lama_infixes_start(LamaInfixes *infixes, Compilation *compilation);

// Whether the language itself, and not a function of Std, gives the operator its meaning.
bool lama_is_builtin_infix(Name name);

// The level of the operator in scope with that name, or null.
const LamaLevel *lama_find_level(const LamaInfixes *infixes, Name name);

// The longest operator that the next token starts with, or null.
const Operator *lama_peek_infix(const LamaInfixes *infixes, const Parser *parser);

// Returns a new level with the given rank. Those from that rank up move out of its way.
LamaLevel *lama_add_level(LamaInfixes *infixes, Arena *arena, int rank, Associativity associativity);

// Brings an operator into scope. It hides any other of that name.
void lama_define_infix(LamaInfixes *infixes, Arena *arena, Name name, const LamaLevel *level);

// Adds the public operators of a unit.
void lama_import_infixes(LamaInfixes *infixes, Arena *arena, const LamaUnit *unit);

// The second undoes the definitions that were made since the first gave `mark`.
uint32_t lama_mark_infixes(const LamaInfixes *infixes);
void lama_forget_infixes(LamaInfixes *infixes, Arena *arena, uint32_t mark);
