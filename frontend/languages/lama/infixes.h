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

bool lama_is_builtin_infix(Name name);

// An operator's precedence is the start of a LamaLevel.
const Operator *lama_find_infix(const LamaInfixes *infixes, Name name);

// The longest operator that the next token starts with, or null.
const Operator *lama_peek_infix(const LamaInfixes *infixes, const Parser *parser);

// Returns a new level with the given rank. Those from that rank up move out of its way.
LamaLevel *lama_add_level(LamaInfixes *infixes, Arena *arena, int rank, Associativity associativity);

void lama_define_infix(LamaInfixes *infixes, Arena *arena, Name name, const LamaLevel *level);

// Adds the public operators of a unit.
void lama_import_infixes(LamaInfixes *infixes, Arena *arena, const LamaUnit *unit);

// Undoes the definitions made since `hidden` had `mark` items.
void lama_forget_infixes(LamaInfixes *infixes, Arena *arena, uint32_t mark);
