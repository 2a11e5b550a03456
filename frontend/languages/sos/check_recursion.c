// Checks `rec d`, in two passes. The first foresees the names that d will define, and their types. The second checks
// d with those names in scope. In
//
//     rec even(n) : bool = if n = 0 then tt else odd(n - 1) and odd(n) : bool = ~even(n)
//
// the first pass gives odd the type int -> bool before the body of even is checked. A type that is left out is assumed,
// and sos_define complains if the second pass finds another.
//
// In a *nest* such as `rec (f = ... and rec (g = ... and rec ...))`, each `rec` defines all the names further in. To
// take them up at each level would cost quadratic time. So where no name can hide another, the outermost `rec` does it
// for all, and each compound definition in it exports a slice of that one list.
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

// A compound definition, and where its names are among those of the nest.
typedef struct Span {
  SosNode *node;
  uint32_t first, end;
} Span;

typedef struct Nest {
  Binders names;
  SosNodes owners; // for each name, the innermost `rec` around its definition
  VECTOR(Span) spans;
  bool has_unseen_names; // private ones, say, which may hide those above
} Nest;

static void foresee(SosChecker *checker, SosNode *node, SosNode *owner, Nest *nest);

static void foresee_compound(SosChecker *checker, SosNode *node, SosNode *owner, Nest *nest) {
  uint32_t first = nest->names.count;
  if (node->kind == SOS_REC) {
    node->rec.outer = owner;
    foresee(checker, node->rec.definition, node, nest);
  } else {
    for_each (member, node->members)
      foresee(checker, member, owner, nest);
  }
  vector_push(checker->arena, nest->spans, {.node = node, .first = first, .end = nest->names.count});
}

static void foresee(SosChecker *checker, SosNode *node, SosNode *owner, Nest *nest) {
  switch (node->kind) {
  case SOS_SIMPLE:
  case SOS_ALIAS: foresee_simple(checker, node, &nest->names); break;
  case SOS_FUNCTION:
  case SOS_PROCEDURE:
  case SOS_CLASS:
  case SOS_MODULE: foresee_named(checker, node, &nest->names); break;
  case SOS_OPEN:
    diagnostics_error(checker->compilation, node->position,
                      "'rec' must see the names that it defines; write 'module M = ...' here");
    nest->has_unseen_names = true;
    break;
  case SOS_PRIVATE:
    nest->has_unseen_names = true;
    foresee(checker, node->block.body, owner, nest);
    break;
  case SOS_INITIAL: foresee(checker, node->block.definition, owner, nest); break;
  case SOS_REC:
  case SOS_SEQUENTIAL:
  case SOS_SIMULTANEOUS: foresee_compound(checker, node, owner, nest); break;
  default: assert(node->kind == SOS_EMPTY); break;
  }
  while (nest->owners.count < nest->names.count)
    vector_push(checker->arena, nest->owners, owner);
}

static void share_names(const Nest *nest) {
  for_each (span, nest->spans) {
    span.node->is_foreseen = true;
    uint32_t count = span.end - span.first;
    if (count > 0)
      span.node->exports = (Binders){.items = nest->names.items + span.first, .count = count, .capacity = count};
  }
}

// The second pass.

// Whether elaborating the definition does more than make closures.
static bool runs_code(SosNode *node) {
  switch (node->kind) {
  case SOS_EMPTY:
  case SOS_FUNCTION:
  case SOS_PROCEDURE:
  case SOS_CLASS: return false;
  case SOS_REC:
    if (!node->rec.knows_if_runs_code)
      node->rec.runs_code = runs_code(node->rec.definition);
    node->rec.knows_if_runs_code = true;
    return node->rec.runs_code;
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
  SosMeaning *meaning = arena_new(checker->arena, SosMeaning, .actual = binder, .rec = rec);
  Binder *stand_in =
      arena_new(checker->arena, Binder, .name = binder->name, .space = SOS_NAME_SPACE, .meaning = meaning);
  resolver_show(checker->resolver, binder->name, stand_in);
}

Binder *sos_ready_flag(const SosMeaning *stand_in) {
  const SosNode *rec = stand_in->rec;
  while (!rec->rec.is_being_checked)
    rec = rec->rec.outer;
  return rec->ready;
}

// Runs the first pass, and opens a scope with a stand-in for each name.
static void open_nest(SosChecker *checker, SosNode *node) {
  Nest nest = {0};
  foresee(checker, node->rec.definition, node, &nest);
  node->exports = sos_last_of_each_name(checker, nest.names);
  bool is_shared = node->exports.count == nest.names.count && !nest.has_unseen_names;
  if (is_shared)
    share_names(&nest);
  sos_open_scope(checker, node->exports, node->rec.definition);
  for_each (binder, node->exports) {
    if (runs_code(node) && !sos_meaning(binder)->early)
      sos_meaning(binder)->early = node;
    show_stand_in(checker, is_shared ? nest.owners.items[binder_index] : node, binder);
  }
}

Binders sos_check_rec(SosChecker *checker, SosNode *node) {
  assert(node->kind == SOS_REC);
  if (!node->is_foreseen)
    open_nest(checker, node);
  if (runs_code(node))
    node->ready = new_ready_flag(checker, node);
  node->rec.is_being_checked = true;
  Binders exports = sos_check_definition(checker, node->rec.definition);
  node->rec.is_being_checked = false;
  if (!node->is_foreseen)
    resolver_close_scope(checker->resolver);
  return exports;
}
