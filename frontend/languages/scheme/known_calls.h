// Calls that are better done in another way than by calling.
#pragma once

#include "frontend/languages/scheme/ast.h"

// Returns what to put in place of a call of a `lambda` form, or of a standard procedure that takes any number
// of arguments or whose arguments say more than its code could know. Null for any other call.
// The call's parts must not be checked yet.
const Node *scheme_rewrite_known_call(Arena *arena, const Node *node);
