// The names that a file with no import sees besides the standard ones. textbook.c explains the method.
#pragma once

#include "frontend/languages/scheme/expander.h"

// One serves all expansions of a program, or all evaluations.
Textbook *scheme_new_textbook(Arena *arena);

// What the unbound identifier at the head of the form means, if it names one of the macros. Otherwise null.
Meaning *scheme_lend_textbook_macro(Expander *expander, Environment *environment, const Datum *form);

// Withholds each lent macro whose name the expanded program wants. If there is one, it must be expanded again.
bool scheme_withhold_textbook_macros(Expander *expander);

// Gives values to the free names among the top level's bindings, from that one on.
void scheme_supply_textbook_variables(Expander *expander, const Environment *top_level, uint32_t first_binding);

// The library's variable of that name, or null.
Variable *scheme_textbook_variable(Expander *expander, Name name);
