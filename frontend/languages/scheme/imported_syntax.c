// Hands the macros that a program imports to the code that it evaluates.
//
// Such a macro may use what its library does not export, and must find the very variables that the compiled code has.
// So the compiler describes each macro together with what its identifiers mean, as a constant of the program, and the
// evaluator rebuilds it from that. The description is a list of these entries:
//
//   (standard STAND-IN name original)    an identifier that means what `original` does in the standard library
//   (private STAND-IN name original)     one that means a LABEL below, or nothing
//   (variable LABEL)                     the table of globals has a procedure that reads and assigns it
//   (macro LABEL specification)          with a STAND-IN for each identifier
//   (import name STAND-IN)
//
// Stand-ins and labels are fresh symbols. The evaluator makes each stand-in an alias (see macros.c) again.
#include "frontend/languages/scheme/macros.h"

#define IMPORTED_KEY_PREFIX "(imported) "

// No program can mean this name by accident.
static const char form_name[] = "(imported syntax)";

// Describing, in the compiler.

static const Datum *fresh_symbol(Expander *expander) {
  expander->imported_syntax.symbol_count++;
  return scheme_new_symbol(expander, arena_format(expander->arena, "(%u)", expander->imported_syntax.symbol_count));
}

// The parts end with a null.
static const Datum *new_entry(Expander *expander, const char *kind, const Datum *const parts[]) {
  Datums entry = {0};
  vector_push(expander->arena, entry, scheme_new_symbol(expander, kind));
  for (; *parts; parts++)
    vector_push(expander->arena, entry, *parts);
  return scheme_datum_list(expander->arena, 0, entry, NULL);
}

#define ENTRY(expander, kind, ...) new_entry(expander, kind, (const Datum *[]){__VA_ARGS__, NULL})

static void add_entry(Expander *expander, const Datum *entry) {
  vector_push(expander->arena, expander->imported_syntax.entries, entry);
}

// Null if the meaning is not standard.
static const Datum *standard_name_of(const Expander *expander, const Meaning *meaning) {
  for_each (binding, expander->standard->bindings)
    if (binding.meaning == meaning)
      return binding.identifier;
  return NULL;
}

static const Datum *describe_identifier(Expander *expander, Environment *environment, const Datum *identifier);

// Copies part of a macro, with stand-ins. Those that it has so far are filed by identifier_key.
static const Datum *with_stand_ins(Expander *expander, Environment *environment, const Datum *datum, Map *stand_ins) {
  Arena *arena = expander->arena;
  if (is_identifier(datum)) {
    if (!map_get(stand_ins, identifier_key(datum)))
      map_put(arena, stand_ins, identifier_key(datum), (void *)describe_identifier(expander, environment, datum));
    return map_get(stand_ins, identifier_key(datum));
  }
  if (datum->kind == DATUM_VECTOR)
    return arena_new(arena, Datum, .kind = DATUM_VECTOR,
                     .contents = with_stand_ins(expander, environment, datum->contents, stand_ins));
  if (!is_pair(datum))
    return datum;
  Datums elements = {0};
  for (; is_pair(datum); datum = datum->tail) {
    const Datum *element = with_stand_ins(expander, environment, datum->head, stand_ins);
    vector_push(arena, elements, element);
  }
  return scheme_datum_list(arena, 0, elements, with_stand_ins(expander, environment, datum, stand_ins));
}

static void describe_variable(Expander *expander, const Datum *label, const Datum *alias, const Variable *variable) {
  const char *maker = variable->is_standard ? "variable-reader" : "variable-accessor";
  Datums form = {0};
  vector_push(expander->arena, form, scheme_new_symbol(expander, maker));
  vector_push(expander->arena, form, alias);
  Name key = intern(expander->compilation, arena_format(expander->arena, IMPORTED_KEY_PREFIX "%s", label->name));
  scheme_share_expression(expander, key, scheme_datum_list(expander->arena, 0, form, NULL));
  add_entry(expander, ENTRY(expander, "variable", label));
}

// Describes a variable or a macro, unless that is done already, and returns its label. `alias` means it.
static const Datum *label_of(Expander *expander, const Meaning *meaning, const Datum *alias) {
  Map *labels = &expander->imported_syntax.labels;
  const Datum *label = map_get(labels, key_of_pointer(meaning));
  if (label)
    return label;
  label = fresh_symbol(expander);
  map_put(expander->arena, labels, key_of_pointer(meaning), (void *)label);
  if (meaning->variable) {
    describe_variable(expander, label, alias, meaning->variable);
  } else {
    const Macro *macro = meaning->macro;
    Map stand_ins = {0};
    const Datum *specification = with_stand_ins(expander, macro->environment, macro->specification, &stand_ins);
    add_entry(expander, ENTRY(expander, "macro", label, specification));
  }
  return label;
}

// Returns its stand-in.
static const Datum *describe_identifier(Expander *expander, Environment *environment, const Datum *identifier) {
  const Datum *stand_in = fresh_symbol(expander);
  const Meaning *meaning = scheme_meaning_of(expander, environment, identifier);
  const Datum *standard_name = standard_name_of(expander, meaning);
  if (standard_name) {
    add_entry(expander, ENTRY(expander, "standard", stand_in, identifier, standard_name));
    return stand_in;
  }
  const Datum *original = identifier;
  if (is_defined(meaning))
    original = label_of(expander, meaning, scheme_new_alias(expander->arena, 0, identifier, environment));
  add_entry(expander, ENTRY(expander, "private", stand_in, identifier, original));
  return stand_in;
}

void scheme_describe_imported_syntax(Expander *expander, Environment *top_level, SchemeBindings bindings) {
  if (expander->compilation->error_count > 0)
    return;
  for_each (binding, bindings) {
    const Datum *name = scheme_new_symbol(expander, binding.identifier->name);
    bool is_known_already = binding.meaning == scheme_standard_meaning(expander, name->name);
    bool is_hidden = binding.meaning != scheme_meaning_of(expander, top_level, name);
    if (binding.meaning->variable || is_known_already || is_hidden)
      continue;
    const Datum *stand_in = describe_identifier(expander, top_level, name);
    vector_push(expander->arena, expander->imported_syntax.imports, {name, stand_in});
  }
}

const Datum *scheme_imported_syntax_form(Expander *expander, const Environment *top_level) {
  Datums entries = {0};
  for_each (entry, expander->imported_syntax.entries)
    vector_push(expander->arena, entries, entry);
  for_each (import, expander->imported_syntax.imports)
    if (!scheme_meaning_here(top_level, import.name))
      vector_push(expander->arena, entries, ENTRY(expander, "import", import.name, import.stand_in));
  return scheme_datum_pair(expander->arena, 0, scheme_new_symbol(expander, form_name),
                           scheme_datum_list(expander->arena, 0, entries, NULL));
}

// Rebuilding, in the evaluator.

typedef struct Rebuilder {
  Expander *expander;
  Environment *labels;  // binds them
  Environment *imports; // of the interaction environment
  Map aliases;          // by the key of the stand-in
} Rebuilder;

static void rebuild_identifier(Rebuilder *rebuilder, Datums parts, Environment *environment) {
  Arena *arena = rebuilder->expander->arena;
  const Datum *stand_in = take_first(&parts);
  const Datum *name = take_first(&parts);
  Datum *alias = scheme_new_alias(arena, 0, take_first(&parts), environment);
  alias->name = name->name;
  map_put(arena, &rebuilder->aliases, identifier_key(stand_in), alias);
}

static const Datum *with_aliases(Rebuilder *rebuilder, const Datum *datum) {
  Arena *arena = rebuilder->expander->arena;
  if (is_identifier(datum))
    return map_get(&rebuilder->aliases, identifier_key(datum));
  if (datum->kind == DATUM_VECTOR)
    return arena_new(arena, Datum, .kind = DATUM_VECTOR, .contents = with_aliases(rebuilder, datum->contents));
  if (!is_pair(datum))
    return datum;
  Datums elements = {0};
  for (; is_pair(datum); datum = datum->tail)
    vector_push(arena, elements, with_aliases(rebuilder, datum->head));
  return scheme_datum_list(arena, 0, elements, with_aliases(rebuilder, datum));
}

static void rebuild_entry(Rebuilder *rebuilder, const Datum *entry) {
  Expander *expander = rebuilder->expander;
  Environment *labels = rebuilder->labels;
  Datums parts = scheme_datum_elements(expander->arena, entry->tail, NULL);
  if (starts_with_name(entry, "standard")) {
    rebuild_identifier(rebuilder, parts, expander->standard);
  } else if (starts_with_name(entry, "private")) {
    rebuild_identifier(rebuilder, parts, labels);
  } else if (starts_with_name(entry, "variable")) {
    scheme_bind_variable(expander, labels, first_of(parts), "variable")->has_accessor = true;
  } else if (starts_with_name(entry, "macro")) {
    const Datum *specification = with_aliases(rebuilder, vector_last(parts));
    scheme_bind_meaning(expander, labels, first_of(parts), scheme_syntax_meaning(expander, labels, specification));
  } else {
    assert(starts_with_name(entry, "import"));
    Meaning *meaning = scheme_meaning_of(expander, labels, with_aliases(rebuilder, vector_last(parts)));
    scheme_bind_meaning(expander, rebuilder->imports, first_of(parts), meaning);
  }
}

static void rebuild_imported_syntax(Scan *scan, const FormUse *use) {
  Expander *expander = scan->expander;
  Rebuilder rebuilder = {.expander = expander,
                         .labels = scheme_start_top_level(expander).environment,
                         .imports = scan->environment->parent};
  rebuilder.labels->key_prefix = IMPORTED_KEY_PREFIX;
  expander->has_changed_syntax = true;
  for_each (entry, use->operands)
    rebuild_entry(&rebuilder, entry);
}

void scheme_accept_imported_syntax(Expander *expander, Environment *interaction) {
  static const Form form = {form_name, "", .most = ANY_NUMBER, .definition = rebuild_imported_syntax};
  scheme_bind_meaning(expander, interaction->parent, scheme_new_symbol(expander, form_name),
                      arena_new(expander->arena, Meaning, .form = &form));
}
