// What a program shares with the code that it evaluates.
//
// A *shared* variable is not compiled as a variable. It lives in the runtime's table of globals,
// under a key: its name, after a prefix for its top level. The standard library's values are
// put there too, so evaluated code finds all that it needs by name.
#include "frontend/languages/scheme/expander.h"

#define STANDARD_KEY_PREFIX "(standard) "

static bool has_prefix(const char *text, const char *prefix) { return strncmp(text, prefix, strlen(prefix)) == 0; }

// Keys.

static Node *key_node(Expander *expander, Name key) {
  return scheme_datum_node(expander->arena, scheme_new_symbol(expander, key));
}

// Under this key a standard value stays, even if the program gives its plain name another.
static Name standard_key(Expander *expander, const Variable *variable) {
  const char *name = variable->name;
  if (variable->library)
    name = arena_format(expander->arena, "(%s) %s", variable->library, name);
  return intern(expander->compilation, arena_format(expander->arena, STANDARD_KEY_PREFIX "%s", name));
}

// That this key has a value says that a built-in library is shared.
static Name library_key(Expander *expander, Name path) {
  return intern(expander->compilation, arena_format(expander->arena, STANDARD_KEY_PREFIX "(%s)", path));
}

bool scheme_is_library_shared(Expander *expander, Name path) {
  return expander->has_global(library_key(expander, path));
}

Name scheme_key_of_variable(Expander *expander, const Variable *variable) {
  if (variable->is_standard && expander->program->is_evaluated)
    return standard_key(expander, variable);
  return variable->key;
}

// Using globals.

Node *scheme_refer_to_global(Expander *expander, Position position, Name key) {
  return scheme_primitive_node(expander->arena, position, &scheme_primitives[SCHEME_GLOBAL_REF],
                               NODES(key_node(expander, key)));
}

Node *scheme_assign_global(Expander *expander, Position position, const Datum *name, const Node *global, Node *value) {
  assert(applies_primitive(global, &scheme_primitives[SCHEME_GLOBAL_REF]));
  Node *key = vector_last(global->operation.operands);
  if (has_prefix(key->datum->name, STANDARD_KEY_PREFIX))
    return scheme_expansion_error(expander, name->position, "'%s' is imported, and cannot be assigned", name->name);
  return scheme_primitive_node(expander->arena, position, &scheme_primitives[SCHEME_GLOBAL_SET], NODES(key, value));
}

static Node *define_global(Expander *expander, Name key, Node *value) {
  return scheme_primitive_node(expander->arena, 0, &scheme_primitives[SCHEME_GLOBAL_DEFINE],
                               NODES(key_node(expander, key), value));
}

// Filling the table.

void scheme_share_definitions(Expander *expander) {
  for_each (item, expander->program->body->items) {
    if (item->variable && item->variable->key) {
      item->value = define_global(expander, item->variable->key, item->value);
      item->variable = NULL;
    }
  }
}

// Adds an item that runs at this point of the top level, and makes it the one that references belong to.
static void start_item(Expander *expander) {
  Body *body = expander->program->body;
  body->current = arena_new(expander->arena, Item, 0);
  vector_push(expander->arena, body->items, body->current);
}

static void finish_item(Expander *expander, Node *value) {
  Body *body = expander->program->body;
  assert(body->current && !body->current->value);
  body->current->value = value;
  body->current = NULL;
}

void scheme_share_expression(Expander *expander, Name key, const Datum *form) {
  start_item(expander);
  finish_item(expander, define_global(expander, key, scheme_expand(expander, expander->standard, form)));
}

void scheme_share_imports(Expander *expander, SchemeBindings bindings) {
  for_each (binding, bindings) {
    Variable *variable = binding.meaning->variable;
    Name name = binding.identifier->name;
    if (!variable)
      continue;
    bool is_shared_already = variable->is_standard && !variable->library && variable->name == name;
    if (is_shared_already)
      continue;
    start_item(expander);
    finish_item(expander, define_global(expander, name, scheme_refer_to(expander, 0, variable)));
  }
}

static Map exported_standard_names(Expander *expander) {
  Map names = {0};
  for_each (library, expander->standard_libraries)
    for_each (export, library.exports)
      map_put(expander->arena, &names, key_of_pointer(export->name), (void *)export);
  return names;
}

static void add_row(Expander *expander, Nodes *rows, Name key, Variable *variable) {
  vector_push(expander->arena, *rows, key_node(expander, key));
  vector_push(expander->arena, *rows, scheme_refer_to(expander, 0, variable));
}

static Node *define_rows(Expander *expander, Nodes rows) {
  Node *table = scheme_object_node(expander->arena, RHO_ARRAY, rows);
  return scheme_primitive_node(expander->arena, 0, &scheme_primitives[SCHEME_GLOBALS_DEFINE], NODES(table));
}

void scheme_share_standard_library(Expander *expander, bool with_foreign_calls) {
  Map exported = exported_standard_names(expander);
  start_item(expander);
  Nodes rows = {0};
  for_each (binding, expander->standard->bindings) {
    Variable *variable = binding.meaning->variable;
    if (!variable)
      continue;
    // These would link libffi.
    if (!with_foreign_calls && has_prefix(variable->name, "foreign-"))
      continue;
    add_row(expander, &rows, standard_key(expander, variable), variable);
    if (map_get(&exported, key_of_pointer(variable->name)))
      add_row(expander, &rows, variable->name, variable);
  }
  finish_item(expander, define_rows(expander, rows));
}

void scheme_share_built_in_libraries(Expander *expander, Item *item) {
  Body *body = expander->program->body;
  body->current = item;
  Nodes rows = {0};
  for_each (top_level, expander->built_in_top_levels) {
    vector_push(expander->arena, rows, key_node(expander, library_key(expander, top_level->built_in_path)));
    vector_push(expander->arena, rows, scheme_constant_node(expander->arena, RHO_TRUE));
    for_each (binding, top_level->bindings)
      if (is_standard_variable(binding.meaning))
        add_row(expander, &rows, standard_key(expander, binding.meaning->variable), binding.meaning->variable);
  }
  item->value = define_rows(expander, rows);
  body->current = NULL;
}

void scheme_share_macros(Expander *expander, Item *item) {
  const Datum *definitions = scheme_datum_list(expander->arena, 0, expander->shared_macros, NULL);
  const Datum *imported = scheme_imported_syntax_form(expander, item->environment);
  definitions = scheme_datum_pair(expander->arena, 0, imported, definitions);
  item->value = define_global(expander, SCHEME_MACROS_KEY, scheme_datum_node(expander->arena, definitions));
}
