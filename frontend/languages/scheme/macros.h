// What the three files of `syntax-rules` share. macros.c explains the method.
#pragma once

#include "frontend/languages/scheme/expander.h"

typedef struct Rule {
  const Datum *pattern; // without its first element, which stands for the macro's name
  const Datum *template;
} Rule;

struct Macro {
  Environment *environment;   // where it was defined
  const Datum *specification; // its `syntax-rules` form
  Datums literals;
  Datums ellipses, wildcards; // the identifiers of its rules that mean `...` and `_`
  VECTOR(Rule) rules;
  const Item *transformer; // instead of rules, if `define-macro` made it
  bool is_broken;          // which is reported already
};

// What a pattern variable has matched. When (a b ...) matches (1 2 3), `a` captures 1 at depth 0,
// and `b` captures at depth 1 a sequence of two captures of depth 0.
typedef struct Capture Capture;
struct Capture {
  const Datum *variable;
  uint32_t depth;     // the number of ellipses that it stands under
  const Datum *datum; // at depth 0
  uint32_t count;     // otherwise
  Capture *items;
};

typedef VECTOR(Capture) Captures;

// One use of a macro, while it is rewritten.
typedef struct Rewriting {
  Expander *expander;
  Arena *arena;
  const Macro *macro;
  Environment *environment; // of the use
  Position position;        // likewise. All that the template brings in is placed there.
  Captures captures;
  Map aliases; // by the key of the template's identifier
  bool failed;
} Rewriting;

// patterns.c

// Fills in the macro's ellipses and wildcards. `own_ellipsis` is the one that `syntax-rules` names, or null.
void scheme_find_pattern_keywords(Expander *expander, Macro *macro, const Datum *own_ellipsis, Datums rules);

bool scheme_is_ellipsis(const Macro *macro, const Datum *datum);

// Returns whether the pattern is well formed, and reports it if not.
bool scheme_check_pattern(Expander *expander, const Macro *macro, const Datum *pattern);

// Returns whether the form fits. If so, a capture has been added for each variable of the pattern.
bool scheme_match_pattern(Rewriting *rewriting, const Datum *pattern, const Datum *form);

// The first capture of that pattern variable, or null if the identifier is none.
Capture *scheme_find_capture(const Rewriting *rewriting, const Datum *identifier);

// templates.c

// Copies the template, with captures for its pattern variables and aliases for its other identifiers.
// After an error, which is reported, `failed` is set.
const Datum *scheme_fill_template(Rewriting *rewriting, const Datum *template);
