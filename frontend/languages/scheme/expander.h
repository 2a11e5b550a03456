// The expander turns data into the tree of ast.h. It keeps environments of its own, since a
// macro's names must be looked up where the macro was defined; check.c then tells the shared
// resolver the outcome. This is what its files share.
#pragma once

#include "frontend/languages/scheme/ast.h"
#include "frontend/support/diagnostics.h"

typedef struct Expander Expander;
typedef struct Macro Macro;
typedef struct Scan Scan;

// A use of a special form, whose number of operands is checked already.
typedef struct FormUse {
  const Datum *whole;
  Position position;
  Datums operands;
  Environment *environment;
  const char *usage;
} FormUse;

// A special form that is written in C. It has one of the three functions.
typedef struct Form {
  const char *name, *usage;
  uint32_t least, most; // operands
  Node *(*expression)(Expander *expander, const FormUse *use);
  void (*definition)(Scan *scan, const FormUse *use);
  Datums (*splice)(Expander *expander, const FormUse *use); // gives forms to stand in its place
} Form;

enum { ANY_NUMBER = UINT32_MAX };

// What an identifier can be bound to. One member is set.
typedef struct Meaning {
  Variable *variable;
  const Macro *macro;
  const Form *form;
  Name keyword;                 // such as `else`, which means something only inside other forms
  const IrPrimitive *primitive; // only in the standard library
  RhoValue constant;            // likewise
} Meaning;

typedef struct SchemeBinding {
  const Datum *identifier;
  Meaning *meaning;
} SchemeBinding;

typedef VECTOR(SchemeBinding) SchemeBindings;

struct Environment {
  Environment *parent;
  Map meanings;
  SchemeBindings bindings;
  bool is_top_level;       // of a program or a library. Its parent has the imports.
  Environment *top_level;  // around this one, if it is local
  const char *key_prefix;  // of a top level whose variables are shared, or null
  bool overrides_standard; // evaluated code may change what the standard names mean here
  bool is_lasting;         // it is used by later evaluations too
};

// The first use of a name that nothing bound then.
typedef struct FreeName {
  Node *reference;
  const Environment *environment;
} FreeName;

// What a name meant before an evaluation bound it.
typedef struct EarlierBinding {
  Environment *environment;
  uint64_t key;
  Meaning *meaning;
} EarlierBinding;

// The budget is this, and more for each byte of source.
enum { BASE_BUDGET = 6000000, BUDGET_PER_BYTE = 20 };

struct Expander {
  Compilation *compilation;
  Arena *arena;
  Program *program;
  Environment *standard;
  const Datum *standard_exports; // a list of (name export ...), for each standard library
  Map libraries;                 // by their names, as text
  Map include_depths;            // by Source
  Map local_keys;                // of the identifiers that any local environment binds
  VECTOR(FreeName) free_names;
  Nodes standard_references, standard_assignments; // by the program, of standard variables
  uint32_t procedure_depth, depth;
  int64_t budget; // of work; macros can run for ever
  Datums shared_macros;
  // Only while a program runs; see evaluator.c.
  Arena *lasting;
  VECTOR(EarlierBinding) journal;
  bool has_changed_syntax;
};

// Expands `program->forms`, and fills in the rest. One that is not to run stays as it is written, and gets no warnings.
void scheme_expand_program(Compilation *compilation, Program *program, bool is_to_run);

// environment.c

Environment *scheme_new_environment(Expander *expander, Environment *parent);
void scheme_bind_meaning(Expander *expander, Environment *environment, const Datum *identifier, Meaning *meaning);
void scheme_undo_bindings(Expander *expander); // those in the journal
Variable *scheme_bind_variable(Expander *expander, Environment *environment, const Datum *identifier, const char *role);
Meaning *scheme_meaning_here(const Environment *environment, const Datum *identifier);
Meaning *scheme_meaning_of(Expander *expander, Environment *environment, const Datum *identifier); // or null

// Whether two identifiers mean the same, or are both unbound and spelt alike.
bool scheme_mean_the_same(Expander *expander, Environment *here, const Datum *a, Environment *there, const Datum *b);
bool scheme_is_keyword(Expander *expander, Environment *environment, const Datum *datum, const char *keyword);

const Datum *scheme_new_symbol(Expander *expander, const char *name);
Meaning *scheme_standard_meaning(Expander *expander, const char *name);

// The top level at which an identifier is looked up in the end.
Environment *scheme_home_of(Environment *environment, const Datum *identifier);

// Returns a variable for a name that nothing binds. A later definition may take it over.
Variable *scheme_free_variable(Expander *expander, Environment *environment, const Datum *identifier);

// The likeliest meaning of a misspelt name, as suggestion_phrase words it.
const char *scheme_suggest_name(Expander *expander, const Environment *environment, Name name);

// expand.c

// Reports an error, and returns a node to go on with.
Node *scheme_expansion_error(Expander *expander, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
Node *scheme_usage_error(Expander *expander, const FormUse *use, Position position);

// Takes work from the budget. When it has run out, reports that once and returns false.
bool scheme_spend(Expander *expander, Position position, int64_t work);

// Spends enough to walk all of a datum, which a macro can make far larger written out than it is in memory.
bool scheme_spend_on_datum(Expander *expander, const Datum *datum);

// Expands the macros at the head of a form, and returns what that head then means, or null.
const Meaning *scheme_expand_head(Expander *expander, Environment *environment, const Datum **form);
bool scheme_take_apart(Expander *expander, Environment *environment, const Form *form, const Datum *datum,
                       FormUse *use);

// Returns the elements of what must be a list of so many. Otherwise reports the form's usage.
bool scheme_take_list(Expander *expander, const FormUse *use, const Datum *datum, uint32_t least, uint32_t most,
                      Datums *elements);

Node *scheme_expand(Expander *expander, Environment *environment, const Datum *form);
Node *scheme_expand_sequence(Expander *expander, Environment *environment, Datums forms);
Node *scheme_expand_quotation(Expander *expander, const Datum *datum);
Node *scheme_expand_procedure(Expander *expander, Environment *environment, Position position, const Datum *parameters,
                              Datums body);
Node *scheme_refer_to(Expander *expander, Position position, Variable *variable);
Node *scheme_call_standard(Expander *expander, Position position, const char *name, Nodes arguments);

// Declares a parameter or a variable of a `let`. Reports what is no name, or is one twice.
Variable *scheme_declare_local(Expander *expander, Environment *environment, const Datum *identifier, const char *role);

// bodies.c

// The first pass over a body, which finds its definitions.
struct Scan {
  Expander *expander;
  Body *body;
  Environment *environment;
  Items unexpanded;
};

void scheme_scan_forms(Scan *scan, Datums forms);
void scheme_finish_scan(Scan *scan);                                          // expands the values
Item *scheme_add_item(Scan *scan, const Datum *identifier, const char *role); // null for an expression
void scheme_expand_item(Expander *expander, Body *body, Item *item);
Body *scheme_new_body(Expander *expander);
Node *scheme_finish_body(Expander *expander, Body *body, Position position);
Node *scheme_expand_body(Expander *expander, Environment *environment, Datums forms);

// order.c

// Fills in the steps, and finds the variables that are early.
void scheme_order_body(Expander *expander, Body *body);

// macros.c

// Takes a `syntax-rules` form, or the name of other syntax.
Meaning *scheme_syntax_meaning(Expander *expander, Environment *environment, const Datum *specification);
const Datum *scheme_apply_macro(Expander *expander, const Macro *macro, Environment *environment, const Datum *form);

// libraries.c

Scan scheme_start_top_level(Expander *expander);
void scheme_add_standard_libraries(Expander *expander, Environment *program, bool imports_all);

// sharing.c

#define STANDARD_KEY_PREFIX "(standard) "

Name scheme_key_of_variable(Expander *expander, const Variable *variable); // null unless it is shared
Node *scheme_refer_to_global(Expander *expander, Position position, Name key);

// Makes the top level's definitions of shared variables into expressions.
void scheme_share_definitions(Expander *expander);

// These put values into the table of globals, at this point of the top level or in the given item.
void scheme_share_standard_library(Expander *expander, bool with_foreign_calls);
void scheme_share_imports(Expander *expander, SchemeBindings bindings);
void scheme_share_macros(Expander *expander, Item *item);

// standard.c

extern const char scheme_features[]; // separated by spaces

void scheme_load_standard_library(Expander *expander);
Meaning *scheme_intrinsic_meaning(Expander *expander, Name name); // of one that starts with '%', or null

// The special forms of each file. A table ends with a nameless row.
extern const Form scheme_core_forms[], scheme_binding_forms[], scheme_conditional_forms[], scheme_quasiquote_forms[],
    scheme_definition_forms[], scheme_record_forms[], scheme_library_forms[];
