// Checks `rec d`, in two passes. The first foresees the names that d will define, and their types. The second checks
// d with those names in scope. In
//
//     rec even(n) : bool = if n = 0 then tt else odd(n - 1) and odd(n) : bool = ~even(n)
//
// the first pass gives odd the type int -> bool before the body of even is checked. A type that is left out is assumed,
// and sos_define complains if the second pass finds another.
#include "frontend/languages/sos/check.h"

#include "frontend/support/diagnostics.h"

#include <assert.h>

// What an expression's form says of its type.
static const SosType *apparent_type(SosChecker *checker, const SosNode *node) {
  switch (node->kind) {
  case SOS_TRUTH:
  case SOS_NOT: return &sos_bool;
  case SOS_BINARY: return sos_operators[node->binary.op].result;
  case SOS_CONDITIONAL: return apparent_type(checker, node->branch.if_true);
  case SOS_LET: return apparent_type(checker, node->block.body);
  case SOS_RESULT: return apparent_type(checker, node->composition.second);
  case SOS_LAMBDA: return sos_signature(checker, node, apparent_type(checker, node->abstraction.body));
  default: return &sos_int;
  }
}

const SosType *sos_assume_type(SosChecker *checker, Binder *binder, Position use) {
  SosMeaning *meaning = sos_meaning(binder);
  assert(!meaning->slot.type);
  if (meaning->node->kind == SOS_FORMAL) {
    meaning->slot.type = meaning->node->denotes.type; // left there by foresee_simple
  } else {
    diagnostics_error(checker->compilation, use,
                      "'%s' is used recursively, so it must list its attributes, as in ': { x : int }'", binder->name);
    meaning->slot.type = &sos_unknown;
  }
  return meaning->slot.type;
}

// The first pass. Each of these makes the binders that a definition will export, and adds them to `exports`.

// A formal's type is only assumed if the name is used early, so it waits in the node.
static void foresee_simple(SosChecker *checker, const SosNode *node, Binders *exports) {
  SosNodes actuals = node->simple.actuals;
  for_each (formal, node->simple.formals->members) {
    if (formal->declared)
      formal->denotes.type = formal->declared;
    else if (formal_index < actuals.count)
      formal->denotes.type = apparent_type(checker, actuals.items[formal_index]);
    else
      formal->denotes.type = &sos_int;
    vector_push(checker->arena, *exports, sos_binder_of(checker, formal));
  }
}

// For a function, a procedure, a class or a module.
static void foresee_named(SosChecker *checker, SosNode *node, Binders *exports) {
  if (node->kind == SOS_FUNCTION && !node->declared) {
    node->declared = &sos_int;
    node->is_assumed = true;
  }
  vector_push(checker->arena, *exports, sos_binder_of(checker, node));
  if (!node->declared && node->kind != SOS_PROCEDURE)
    return; // without specs, its type is not known until it is checked
  if (node->kind == SOS_MODULE)
    sos_define(checker, node, node->declared);
  else
    sos_define(checker, node, sos_signature(checker, node, node->declared));
}

static void foresee(SosChecker *checker, SosNode *node, Binders *exports) {
  switch (node->kind) {
  case SOS_SIMPLE:
  case SOS_ALIAS: foresee_simple(checker, node, exports); break;
  case SOS_FUNCTION:
  case SOS_PROCEDURE:
  case SOS_CLASS:
  case SOS_MODULE: foresee_named(checker, node, exports); break;
  case SOS_OPEN:
    diagnostics_error(checker->compilation, node->position,
                      "'rec' must see the names that it defines; write 'module M = ...' here");
    break;
  case SOS_REC: foresee(checker, node->rec.definition, exports); break;
  case SOS_PRIVATE: foresee(checker, node->block.body, exports); break;
  case SOS_INITIAL: foresee(checker, node->block.definition, exports); break;
  case SOS_SEQUENTIAL:
  case SOS_SIMULTANEOUS:
    for_each (member, node->members)
      foresee(checker, member, exports);
    break;
  default: assert(node->kind == SOS_EMPTY); break;
  }
}

// The second pass.

// Whether elaborating the definition does more than make closures.
static bool runs_code(const SosNode *node) {
  switch (node->kind) {
  case SOS_EMPTY:
  case SOS_FUNCTION:
  case SOS_PROCEDURE:
  case SOS_CLASS: return false;
  case SOS_REC: return runs_code(node->rec.definition);
  case SOS_PRIVATE: return runs_code(node->block.definition) || runs_code(node->block.body);
  case SOS_SEQUENTIAL:
  case SOS_SIMULTANEOUS:
    for_each (member, node->members)
      if (runs_code(member))
        return true;
    return false;
  default: return true;
  }
}

// The names that `rec` defines have no values until all of its definition is elaborated.
// If that runs code, each use of them checks this flag.
static Binder *new_ready_flag(SosChecker *checker, const SosNode *rec) {
  SosSlot slot = {.name = intern(checker->compilation, "rec ready"), .mode = SOS_BY_LOCATION, .type = &sos_bool};
  Binder *flag = sos_new_binder(checker, rec, slot, "flag");
  flag->position = 0; // the source does not spell it out
  return flag;
}

// Hides a binder of the `rec` behind one that leads to it and to the flag. A use that finds the stand-in is recursive.
static void show_stand_in(SosChecker *checker, const SosNode *rec, Binder *binder) {
  SosMeaning *meaning = arena_new(checker->arena, SosMeaning, .actual = binder, .ready = rec->ready);
  Binder *stand_in =
      arena_new(checker->arena, Binder, .name = binder->name, .space = SOS_NAME_SPACE, .meaning = meaning);
  resolver_show(checker->resolver, binder->name, stand_in);
}

Binders sos_check_rec(SosChecker *checker, SosNode *node) {
  assert(node->kind == SOS_REC);
  SosNode *definition = node->rec.definition;
  Binders foreseen = {0};
  foresee(checker, definition, &foreseen);
  node->exports = sos_last_of_each_name(checker, foreseen);
  if (runs_code(definition))
    node->ready = new_ready_flag(checker, node);
  sos_open_scope(checker, node->exports, definition);
  for_each (binder, node->exports) {
    if (node->ready && !sos_meaning(binder)->early)
      sos_meaning(binder)->early = node;
    show_stand_in(checker, node, binder);
  }
  Binders exports = sos_check_definition(checker, definition);
  resolver_close_scope(checker->resolver);
  return exports;
}
