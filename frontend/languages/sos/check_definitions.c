// Definitions. Checking one returns the binders that it exports, and whoever asked decides
// where those are visible: that is all the difference between `;`, `and` and `private`.
#include "frontend/languages/sos/check.h"

#include "frontend/support/diagnostics.h"

static Position start_of(const SosNode *node) {
  while (node->kind == SOS_BINARY || node->kind == SOS_SELECT || node->kind == SOS_CALL)
    node = node->children.items[0];
  return node->position;
}

static void show(SosChecker *checker, Binders binders) {
  for_each (binder, binders)
    resolver_show(checker->resolver, binder->name, binder);
}

void sos_open_scope(SosChecker *checker, Binders binders, const SosNode *node) {
  resolver_open_scope(checker->resolver, start_of(node), node->end);
  show(checker, binders);
}

// What is defined outside all abstractions and loops is defined once.
static Binder *new_binder(SosChecker *checker, const SosNode *node, SosSlot slot, const char *role) {
  bool once = !checker->resolver->function->parent && checker->loops == 0;
  SosMeaning *meaning = arena_new(checker->arena, SosMeaning, .slot = slot, .node = node);
  return resolver_add_binder(
      checker->resolver,
      (Binder){slot.name, node->position, role, .storage = once ? STORAGE_GLOBAL : STORAGE_LOCAL, .meaning = meaning});
}

// A `rec` makes the binders of its definition early.
static Binder *binder_of(SosChecker *checker, SosNode *node) {
  static const char *const roles[] = {
      [SOS_FUNCTION] = "function", [SOS_PROCEDURE] = "procedure", [SOS_CLASS] = "class", [SOS_MODULE] = "module"};
  static const char *const formal_roles[] = {"constant", "variable", "reference", "name"};
  if (node->binder)
    return node->binder;
  bool formal = node->kind == SOS_FORMAL;
  SosMode mode = !formal ? SOS_BY_VALUE : node->mechanism == SOS_VAR ? SOS_BY_LOCATION : sos_mode_of(node->mechanism);
  node->binder = new_binder(checker, node, (SosSlot){node->name, mode, NULL},
                            formal ? formal_roles[node->mechanism] : roles[node->kind]);
  sos_meaning(node->binder)->needs_cell = formal && node->mechanism == SOS_LOC;
  return node->binder;
}

static Binders only(SosChecker *checker, Binder *binder) {
  Binders binders = {0};
  vector_push(checker->arena, binders, binder);
  return binders;
}

static Binders define(SosChecker *checker, SosNode *node, const SosType *type) {
  SosSlot *slot = &sos_meaning(binder_of(checker, node))->slot;
  if (slot->type && !sos_same_type(slot->type, type))
    diagnostics_error(checker->compilation, node->position,
                      "'%s' is used before this definition gives it the type %s; state that type", node->name,
                      sos_spell_type(checker->arena, type));
  slot->type = type;
  return only(checker, node->binder);
}

static void append(SosChecker *checker, Binders *binders, Binders more) {
  for_each (binder, more)
    vector_push(checker->arena, *binders, binder);
}

// Keeps the last binder of each name. With `complain`, there may be only one.
static Binders distinct(SosChecker *checker, Binders binders, bool complain) {
  Map last = {0};
  for_each (binder, binders) {
    const Binder *earlier = map_get(&last, key_of_pointer(binder->name));
    if (earlier && complain)
      resolver_report_twice(checker->resolver, earlier, binder->position);
    map_put(checker->arena, &last, key_of_pointer(binder->name), binder);
  }
  vector_filter(binder, binders, map_get(&last, key_of_pointer(binder->name)) == binder);
  return binders;
}

// Abstractions and modules.

static const SosType *signature_of(SosChecker *checker, const SosNode *node, const SosType *result) {
  SosType *type = arena_new(checker->arena, SosType, .result = result);
  type->kind = node->kind == SOS_PROCEDURE ? SOS_TYPE_PROCEDURE
               : node->kind == SOS_CLASS   ? SOS_TYPE_CLASS
                                           : SOS_TYPE_FUNCTION;
  for_each (formal, node->children.items[0]->children)
    vector_push(checker->arena, type->slots, {NULL, sos_mode_of(formal->mechanism), formal->declared ?: &sos_int});
  return type;
}

static void check_attributes(SosChecker *checker, const SosNode *node, const SosType *defined) {
  for_each (listed, node->declared->slots) {
    const SosSlot *found = sos_attribute(defined, listed.name);
    if (!found)
      diagnostics_error(checker->compilation, node->position, "'%s' lists the attribute '%s', but does not define it",
                        node->name, listed.name);
    else if (!sos_same_slot(*found, listed))
      diagnostics_error(checker->compilation, node->position, "the attribute '%s' is listed as %s, but defined as %s",
                        listed.name, sos_spell_slot(checker->arena, listed), sos_spell_slot(checker->arena, *found));
  }
  for_each (attribute, defined->slots)
    if (!sos_attribute(node->declared, attribute.name))
      diagnostics_error(checker->compilation, node->position,
                        "'%s' defines '%s', but does not list it; list it, or hide it with 'private'", node->name,
                        attribute.name);
}

// Checks the definition that is the body of a module or a class.
static const SosType *check_attributes_of(SosChecker *checker, SosNode *node) {
  node->exports = sos_check_definition(checker, vector_last(node->children));
  SosSlots attributes = {0};
  for_each (binder, node->exports) {
    SosMeaning *meaning = sos_meaning(binder);
    resolver_use(checker->resolver, binder, 0, USE_READ);
    meaning->needs_cell = meaning->slot.mode == SOS_BY_LOCATION;
    vector_push(checker->arena, attributes, meaning->slot);
  }
  node->denotes.type = sos_module_type(checker->arena, attributes);
  if (node->declared)
    check_attributes(checker, node, node->denotes.type);
  return node->declared ?: node->denotes.type;
}

const SosType *sos_check_abstraction(SosChecker *checker, SosNode *node, const SosType *result) {
  SosNode *body = node->children.items[1];
  Binder *binder = node->kind == SOS_LAMBDA ? NULL : binder_of(checker, node);
  node->scope = resolver_open_function(checker->resolver, binder, binder ? start_of(body) : node->position, node->end);
  Binders parameters = {0};
  for_each (formal, node->children.items[0]->children)
    append(checker, &parameters, define(checker, formal, formal->declared ?: &sos_int));
  show(checker, distinct(checker, parameters, true));
  if (node->kind == SOS_PROCEDURE)
    sos_check_command(checker, body);
  else if (node->kind == SOS_CLASS)
    result = check_attributes_of(checker, node);
  else if (result)
    sos_check_value(checker, body, result,
                    arena_format(checker->arena, "the result of '%s'%s", node->name,
                                 node->is_assumed ? ", whose type is left out under 'rec'," : ""));
  else
    result = sos_check_value(checker, body, NULL, NULL);
  resolver_close_function(checker->resolver);
  return signature_of(checker, node, result);
}

static Binders check_open(SosChecker *checker, SosNode *node) {
  const SosType *module = sos_check_phrase(checker, node->children.items[0], USE_CALL).type;
  if (module->kind != SOS_TYPE_MODULE && module != &sos_unknown)
    diagnostics_error(checker->compilation, node->position,
                      "a definition or a module is needed here, but this has type %s",
                      sos_spell_type(checker->arena, module));
  for (uint32_t i = 0; module->kind == SOS_TYPE_MODULE && i < module->slots.count; i++) {
    vector_push(checker->arena, node->exports, new_binder(checker, node, module->slots.items[i], "attribute"));
    sos_meaning(vector_last(node->exports))->needs_cell = module->slots.items[i].mode == SOS_BY_LOCATION;
  }
  Binders exports = {0};
  append(checker, &exports, node->exports);
  return exports;
}

static Binders check_simple(SosChecker *checker, const SosNode *node) {
  SosNodes formals = node->children.items[0]->children;
  uint32_t count = node->children.count - 1;
  if (count != formals.count)
    diagnostics_error(checker->compilation, node->position, "this defines %u name%s, but has %u value%s", formals.count,
                      plural(formals.count), count, plural(count));
  Binders exports = {0};
  for_each (formal, formals) {
    SosSlot slot = {NULL, sos_mode_of(formal->mechanism), formal->declared};
    const char *place = arena_format(checker->arena, "what '%s' stands for", formal->name);
    const SosType *found = formal_index < count
                               ? sos_check_actual(checker, &node->children.items[formal_index + 1], slot, place)
                               : &sos_unknown;
    append(checker, &exports, define(checker, formal, formal->declared ?: found));
  }
  return distinct(checker, exports, true);
}

// Recursion.

// What an expression's form says of its type.
static const SosType *apparent_type(SosChecker *checker, const SosNode *node) {
  switch (node->kind) {
  case SOS_TRUTH:
  case SOS_NOT: return &sos_bool;
  case SOS_BINARY: return node->op < SOS_SUM ? &sos_bool : &sos_int;
  case SOS_CONDITIONAL:
  case SOS_LET:
  case SOS_RESULT: return apparent_type(checker, node->children.items[1]);
  case SOS_LAMBDA: return signature_of(checker, node, apparent_type(checker, node->children.items[1]));
  default: return &sos_int;
  }
}

const SosType *sos_assume_type(SosChecker *checker, Binder *binder, Position use) {
  SosMeaning *meaning = sos_meaning(binder);
  if (meaning->node->kind == SOS_FORMAL)
    return meaning->slot.type = meaning->node->denotes.type;
  diagnostics_error(checker->compilation, use,
                    "'%s' is used recursively, so it must list its attributes, as in ': { x : int }'", binder->name);
  return meaning->slot.type = &sos_unknown;
}

static Binders foresee_simple(SosChecker *checker, const SosNode *node) {
  Binders exports = {0};
  for_each (formal, node->children.items[0]->children) {
    bool given = formal_index + 1 < node->children.count;
    formal->denotes.type = formal->declared
                               ?: given ? apparent_type(checker, node->children.items[formal_index + 1])
                                        : &sos_int;
    vector_push(checker->arena, exports, binder_of(checker, formal));
  }
  return exports;
}

// Makes the binders that a definition will export, with the types that it states.
static Binders foresee(SosChecker *checker, SosNode *node) {
  Binders exports = {0};
  switch (node->kind) {
  case SOS_SIMPLE:
  case SOS_ALIAS: return foresee_simple(checker, node);
  case SOS_FUNCTION:
    node->is_assumed |= !node->declared;
    return define(checker, node, signature_of(checker, node, node->declared = node->declared ?: &sos_int));
  case SOS_PROCEDURE: return define(checker, node, signature_of(checker, node, NULL));
  case SOS_CLASS:
  case SOS_MODULE:
    if (!node->declared)
      return only(checker, binder_of(checker, node));
    return define(checker, node,
                  node->kind == SOS_CLASS ? signature_of(checker, node, node->declared) : node->declared);
  case SOS_OPEN:
    diagnostics_error(checker->compilation, node->position,
                      "'rec' must see the names that it defines; write 'module M = ...' here");
    return exports;
  case SOS_PRIVATE: return foresee(checker, node->children.items[1]);
  case SOS_INITIAL: return foresee(checker, node->children.items[0]);
  default:
    for_each (part, node->children)
      append(checker, &exports, foresee(checker, part));
    return distinct(checker, exports, false);
  }
}

static bool runs_code(const SosNode *definition) {
  if (definition->kind >= SOS_FUNCTION && definition->kind <= SOS_CLASS)
    return false;
  if (definition->kind != SOS_EMPTY && (definition->kind < SOS_REC || definition->kind > SOS_PRIVATE))
    return true;
  for_each (part, definition->children)
    if (runs_code(part))
      return true;
  return false;
}

// The names that `rec` defines have no values until all of its definition is elaborated.
// If that runs code, each use of them checks a flag.
static Binders check_rec(SosChecker *checker, SosNode *node) {
  SosNode *definition = node->children.items[0];
  node->exports = foresee(checker, definition);
  if (runs_code(definition)) {
    node->ready = new_binder(checker, node,
                             (SosSlot){intern(checker->compilation, "rec ready"), SOS_BY_LOCATION, &sos_bool}, "flag");
    node->ready->position = 0;
  }
  sos_open_scope(checker, node->exports, definition);
  for_each (binder, node->exports) {
    if (node->ready && !sos_meaning(binder)->early)
      sos_meaning(binder)->early = node;
    SosMeaning *stand_in = arena_new(checker->arena, SosMeaning, .actual = binder, .ready = node->ready);
    resolver_show(checker->resolver, binder->name,
                  arena_new(checker->arena, Binder, .name = binder->name, .meaning = stand_in));
  }
  Binders exports = sos_check_definition(checker, definition);
  resolver_close_scope(checker->resolver);
  return exports;
}

// Compound definitions.

static Binders check_series(SosChecker *checker, const SosNode *node) {
  Binders exports = {0};
  uint32_t scopes = 0;
  for_each (part, node->children) {
    Binders more = sos_check_definition(checker, part);
    append(checker, &exports, more);
    if (node->kind == SOS_SEQUENTIAL && part != vector_last(node->children)) {
      resolver_open_scope(checker->resolver, part->end, node->end);
      show(checker, more);
      scopes++;
    }
  }
  while (scopes-- > 0)
    resolver_close_scope(checker->resolver);
  return distinct(checker, exports, node->kind == SOS_SIMULTANEOUS);
}

// For `private` and `initial`, whose second part sees what the first defines.
static Binders check_pair(SosChecker *checker, const SosNode *node) {
  Binders exports = sos_check_definition(checker, node->children.items[0]);
  sos_open_scope(checker, exports, node->children.items[1]);
  if (node->kind == SOS_PRIVATE)
    exports = sos_check_definition(checker, node->children.items[1]);
  else
    sos_check_command(checker, node->children.items[1]);
  resolver_close_scope(checker->resolver);
  return exports;
}

Binders sos_check_definition(SosChecker *checker, SosNode *node) {
  switch (node->kind) {
  case SOS_SIMPLE:
  case SOS_ALIAS: return check_simple(checker, node);
  case SOS_FUNCTION ... SOS_CLASS: return define(checker, node, sos_check_abstraction(checker, node, node->declared));
  case SOS_MODULE: return define(checker, node, check_attributes_of(checker, node));
  case SOS_OPEN: return check_open(checker, node);
  case SOS_REC: return check_rec(checker, node);
  case SOS_PRIVATE:
  case SOS_INITIAL: return check_pair(checker, node);
  default: return check_series(checker, node);
  }
}
