// The names that a file with no import sees besides the standard ones: those that users of MIT Scheme, Chez and
// Guile take for granted. They are exports of built-in libraries, but are not imported, since they must neither cost
// a program that does not use them nor take a name from one that has its own.
//
// So a program is expanded as if the variables did not exist, and they are then supplied for names that are still free.
// A macro cannot wait that long. It is *lent* when an unbound name heads a form. If the program turns out to have
// a use of its own for that name, the macro is *withheld*, and the program is expanded again.
#include "frontend/languages/scheme/textbook.h"

// If two libraries export a name, the first gives it. Each list ends with null.
static const char *const variable_libraries[] = {
    "rho/environments", "rho/textbook", "rho/associations", "rho/format", "rho/streams", "rho/sort", "rho/hash-tables",
    "srfi/1",           "rho/bits",     "srfi/151",         "srfi/60",    "srfi/13",     "srfi/14",  NULL};
static const char *const macro_libraries[] = {"rho/textbook-syntax", "srfi/2", "srfi/8", NULL};

// Which library exports each name. It is filled when it is first asked.
typedef struct Index {
  const char *const *libraries;
  Map by_name;
  bool is_filled;
} Index;

typedef struct Loan {
  Name name;
  bool fits; // the use has a shape that the macro takes
} Loan;

struct Textbook {
  Arena *arena;
  Index variables, macros;
  VECTOR(Loan) loans; // in this expansion of the program
  Map withheld;       // by name
  Map supplied;       // by name: the variables that any expansion has needed
};

Textbook *scheme_new_textbook(Arena *arena) {
  return arena_new(arena, Textbook, .arena = arena, .variables = {.libraries = variable_libraries},
                   .macros = {.libraries = macro_libraries});
}

// Finding a name.

// Only reads the library's `export`, since expanding it is dear for evaluated code.
static void add_to_index(Expander *expander, Index *index, const char *library) {
  Arena *arena = expander->arena;
  const Datum *definition = first_of(scheme_read_built_in(expander, arena_format(arena, "%s.sld", library)));
  Datums declarations = scheme_datum_elements(arena, definition, NULL);
  for_each (declaration, declarations) {
    if (!starts_with_name(declaration, "export"))
      continue;
    Datums exports = scheme_datum_elements(arena, declaration->tail, NULL);
    for_each (export, exports) {
      const Datum *name = export;
      if (is_pair(export)) // (rename inner outer)
        name = vector_last(scheme_datum_elements(arena, export, NULL));
      if (!map_get(&index->by_name, identifier_key(name)))
        map_put(expander->textbook->arena, &index->by_name, identifier_key(name), (void *)library);
    }
  }
}

static const char *library_of(Expander *expander, Index *index, Name name) {
  if (!index->is_filled) {
    for (const char *const *library = index->libraries; *library; library++)
      add_to_index(expander, index, *library);
    index->is_filled = true;
    expander->has_indexed_names = true;
  }
  return map_get(&index->by_name, key_of_pointer(name));
}

static Meaning *find_meaning(Expander *expander, Index *index, Name name) {
  const char *library = library_of(expander, index, name);
  if (!library)
    return NULL;
  SchemeBindings exports = scheme_built_in_exports_at(expander, intern(expander->compilation, library));
  for_each (export, exports)
    if (export.identifier->name == name)
      return export.meaning;
  return NULL;
}

Variable *scheme_textbook_variable(Expander *expander, Name name) {
  Textbook *textbook = expander->textbook;
  const Meaning *meaning = find_meaning(expander, &textbook->variables, name);
  if (!meaning)
    return NULL;
  map_put(textbook->arena, &textbook->supplied, key_of_pointer(name), (void *)name);
  return meaning->variable;
}

// Macros.

Meaning *scheme_lend_textbook_macro(Expander *expander, Environment *environment, const Datum *form) {
  Textbook *textbook = expander->textbook;
  Name name = form->head->name;
  if (!scheme_home_of(environment, form->head)->sees_textbook || map_get(&textbook->withheld, key_of_pointer(name)))
    return NULL;
  Meaning *meaning = find_meaning(expander, &textbook->macros, name);
  if (meaning && !expander->lasting) {
    bool fits = !meaning->macro || scheme_macro_fits(expander, meaning->macro, environment, form);
    vector_push(textbook->arena, textbook->loans, {.name = name, .fits = fits});
  }
  return meaning;
}

// What the text of a program suggests that it does while it runs.
typedef struct Hints {
  bool evaluates;
  Map defined; // by name: what each quoted `define` defines
} Hints;

static void gather_hints(Arena *arena, Hints *hints, const Datum *datum, bool is_quoted) {
  if (is_named(datum, "eval") || is_named(datum, "load"))
    hints->evaluates = true;
  if (is_quoted && starts_with_name(datum, "define") && is_pair(datum->tail)) {
    const Datum *target = datum->tail->head;
    while (is_pair(target))
      target = target->head;
    if (is_identifier(target))
      map_put(arena, &hints->defined, key_of_pointer(target->name), (void *)target);
  }
  bool quotes = is_quoted || starts_with_name(datum, "quote") || starts_with_name(datum, "quasiquote");
  for (const Datum *rest = datum; is_pair(rest); rest = rest->tail)
    gather_hints(arena, hints, rest->head, quotes);
}

// An expansion with errors does not get as far as to tell.
static bool may_load_when_run(Expander *expander) {
  return expander->compilation->error_count > 0 || scheme_standard_meaning(expander, "load")->variable->item->reached;
}

// It may bind the name itself, or leave that to code that it evaluates.
static bool program_wants(Expander *expander, const Environment *top_level, const Hints *hints, Loan loan) {
  if (scheme_meaning_here(top_level, scheme_new_symbol(expander, loan.name)))
    return true;
  if (!hints->evaluates)
    return false;
  // This is the only one that makes a likely name for a procedure.
  if (string_equal(loan.name, "receive") && may_load_when_run(expander))
    return true;
  return !loan.fits || map_get(&hints->defined, key_of_pointer(loan.name));
}

bool scheme_withhold_textbook_macros(Expander *expander) {
  Textbook *textbook = expander->textbook;
  if (textbook->loans.count == 0)
    return false;
  Hints hints = {0};
  gather_hints(expander->arena, &hints, expander->program->forms, false);
  bool has_withheld = false;
  for_each (loan, textbook->loans) {
    if (program_wants(expander, expander->program_top_level, &hints, loan)) {
      map_put(textbook->arena, &textbook->withheld, key_of_pointer(loan.name), (void *)loan.name);
      has_withheld = true;
    }
  }
  textbook->loans.count = 0;
  return has_withheld;
}

// Tells evaluated code that a name of one of the macros is a variable.
static void keep_name_from_macro(Expander *expander, const Datum *name) {
  if (expander->lasting) {
    expander->has_changed_syntax = true;
    return;
  }
  Arena *arena = expander->arena;
  const Datum *operands = scheme_datum_list(arena, 0, ONE_DATUM(name), NULL);
  vector_push(arena, expander->shared_macros,
              scheme_datum_pair(arena, 0, scheme_new_symbol(expander, "define"), operands));
}

// Variables.

// Adds an item whose value is that of a library's variable.
static Item *add_item_reading(Expander *expander, Variable *supplied) {
  Body *body = expander->program->body;
  Item *item = arena_new(expander->arena, Item, 0);
  vector_push(expander->arena, body->items, item);
  body->current = item;
  item->value = scheme_refer_to(expander, 0, supplied);
  body->current = NULL;
  return item;
}

// A free name that the program assigns becomes its own variable. Any other is replaced wherever it is mentioned.
static void supply_variable(Expander *expander, Variable *variable, Map *replacements) {
  Variable *supplied = scheme_textbook_variable(expander, variable->name);
  if (!supplied)
    return;
  if (variable->assigned) {
    variable->item = add_item_reading(expander, supplied);
    variable->item->variable = variable;
    variable->is_undefined = false;
  } else {
    map_put(expander->arena, replacements, key_of_pointer(variable), supplied);
  }
}

static void replace_variable(Node *reference, const Map *replacements) {
  Variable *supplied = map_get(replacements, key_of_pointer(reference->reference.variable));
  if (supplied) {
    reference->reference.variable = supplied;
    supplied->use_count++;
  }
}

// Whether a shared variable needs the library's value before the program, or this evaluation, starts.
static bool needs_first_value(Expander *expander, const Variable *variable) {
  if (expander->lasting)
    return variable->is_undefined && !expander->has_global(variable->key);
  return variable->is_undefined || map_get(&expander->textbook->supplied, key_of_pointer(variable->name));
}

static void supply_shared_variable(Expander *expander, const Datum *identifier, const Variable *variable) {
  if (library_of(expander, &expander->textbook->macros, variable->name))
    keep_name_from_macro(expander, identifier);
  if (!needs_first_value(expander, variable))
    return;
  Variable *supplied = scheme_textbook_variable(expander, variable->name);
  if (supplied)
    add_item_reading(expander, supplied)->variable = arena_new(expander->arena, Variable, .key = variable->key);
}

void scheme_supply_textbook_variables(Expander *expander, const Environment *top_level, uint32_t first_binding) {
  if (!top_level->sees_textbook)
    return;
  // What is added must run before the program's own items.
  Body *body = expander->program->body;
  Items own_items = body->items;
  body->items = (Items){0};
  Map replacements = {0};
  for (uint32_t i = first_binding; i < top_level->bindings.count; i++) {
    SchemeBinding binding = top_level->bindings.items[i];
    Variable *variable = binding.meaning->variable;
    if (!variable || is_alias(binding.identifier))
      continue;
    if (variable->key)
      supply_shared_variable(expander, binding.identifier, variable);
    else if (variable->is_undefined)
      supply_variable(expander, variable, &replacements);
  }
  for_each (item, own_items) {
    for_each (mention, item->mentions)
      replace_variable(mention, &replacements);
    vector_push(expander->arena, body->items, item);
  }
  // A name's first use, of which there would be a warning, may be in a transformer and so in no item.
  for_each (free_name, expander->free_names)
    replace_variable(free_name.node, &replacements);
}

// (the-environment). Evaluated code cannot see local variables, so it stands only where there are none.
static Node *expand_the_environment(Expander *expander, const FormUse *use) {
  if (!use->environment->is_top_level)
    return scheme_expansion_error(expander, use->position, "'the-environment' is supported only at the top level");
  return scheme_call_standard(expander, use->position, "interaction-environment", NO_NODES);
}

const Form scheme_textbook_forms[] = {{"the-environment", "(the-environment)", .expression = expand_the_environment},
                                      {0}};
