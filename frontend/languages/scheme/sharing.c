// What a program shares with the code that it evaluates.
//
// A *shared* variable is not compiled as a variable. It lives in the runtime's table of globals,
// under a key: its name, after a prefix for its top level. The standard library's values are
// put there too, so evaluated code finds all that it needs by name.
#include "frontend/languages/scheme/expander.h"

static Node *key_node(Expander *expander, Name key) {
  return scheme_datum_node(expander->arena, scheme_new_symbol(expander, key));
}

static Name standard_key(Expander *expander, Name name) {
  return intern(expander->compilation, arena_format(expander->arena, STANDARD_KEY_PREFIX "%s", name));
}

Node *scheme_refer_to_global(Expander *expander, Position position, Name key) {
  return scheme_primitive_node(expander->arena, position, &scheme_primitives[SCHEME_GLOBAL_REF],
                               NODES(key_node(expander, key)));
}

Name scheme_key_of_variable(Expander *expander, const Variable *variable) {
  return variable->is_standard && expander->program->is_evaluated ? standard_key(expander, variable->name)
                                                                  : variable->key;
}

static Node *define_global(Expander *expander, Name key, Node *value) {
  return scheme_primitive_node(expander->arena, 0, &scheme_primitives[SCHEME_GLOBAL_DEFINE],
                               NODES(key_node(expander, key), value));
}

void scheme_share_definitions(Expander *expander) {
  for_each (item, expander->program->body->items)
    if (item->variable && item->variable->key) {
      item->value = define_global(expander, item->variable->key, item->value);
      item->variable = NULL;
    }
}

// Adds an item that runs at this point of the top level, and makes it the one that references belong to.
static Item *start_item(Expander *expander) {
  Body *body = expander->program->body;
  vector_push(expander->arena, body->items, body->current = arena_new(expander->arena, Item, 0));
  return body->current;
}

void scheme_share_imports(Expander *expander, SchemeBindings bindings) {
  for_each (binding, bindings) {
    Variable *variable = binding.meaning->variable;
    if (variable && (!variable->is_standard || variable->name != binding.identifier->name)) {
      Item *item = start_item(expander);
      item->value = define_global(expander, binding.identifier->name, scheme_refer_to(expander, 0, variable));
    }
  }
  expander->program->body->current = NULL;
}

void scheme_share_standard_library(Expander *expander, bool with_foreign_calls) {
  Arena *arena = expander->arena;
  Map is_exported = {0};
  for (const Datum *rest = expander->standard_exports; is_pair(rest); rest = rest->tail)
    for (const Datum *names = rest->head->tail; is_pair(names); names = names->tail)
      map_put(arena, &is_exported, key_of_pointer(names->head->name), expander);
  Item *item = start_item(expander);
  Nodes rows = {0};
  for_each (binding, expander->standard->bindings) {
    Variable *variable = binding.meaning->variable;
    if (!variable || (!with_foreign_calls && strncmp(variable->name, "foreign-", strlen("foreign-")) == 0))
      continue;
    for (int i = 0; i <= !!map_get(&is_exported, key_of_pointer(variable->name)); i++) {
      vector_push(arena, rows, key_node(expander, i ? variable->name : standard_key(expander, variable->name)));
      vector_push(arena, rows, scheme_refer_to(expander, 0, variable));
    }
  }
  item->value = scheme_primitive_node(arena, 0, &scheme_primitives[SCHEME_GLOBALS_DEFINE],
                                      NODES(scheme_operation_node(arena, 0, OP_OBJECT, RHO_ARRAY, rows)));
  expander->program->body->current = NULL;
}

void scheme_share_macros(Expander *expander, Item *item) {
  item->value = define_global(
      expander, SCHEME_MACROS_KEY,
      scheme_datum_node(expander->arena, scheme_datum_list(expander->arena, 0, expander->shared_macros, NULL)));
}
