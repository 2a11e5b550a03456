// Turns text into data, with the reader that `read` uses too.
#pragma once

#include "frontend/languages/scheme/datum.h"

// Returns the list of the data in a text. After a syntax error, which is reported, it is
// empty. `start` is the text's position, or 0 if its data are to have none.
const Datum *scheme_parse(Compilation *compilation, Text text, Position start, bool folds_case);
