// Calls that are better done in another way than by calling.
#pragma once

#include "frontend/languages/scheme/ast.h"

// Rewrites a call in place if it is of a `lambda` form, or of a standard procedure that
// takes any number of arguments or whose arguments say more than its code could know.
// Returns whether it did. The children are not yet checked.
bool scheme_rewrite_known_call(Arena *arena, Node *call);
