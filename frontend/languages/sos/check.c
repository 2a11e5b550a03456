// Expressions and commands.
#include "frontend/languages/sos/check.h"

#include "frontend/support/diagnostics.h"
#include "frontend/support/scanner.h"

static const SosSlot faulty = {NULL, SOS_BY_LOCATION, &sos_unknown};

static const char *spell(const SosChecker *checker, const SosType *type) {
  return sos_spell_type(checker->arena, type);
}

// A name that nothing binds is an integer from the command line: a variable of a command, or a constant of an
// expression.
static void check_free_name(SosChecker *checker, SosNode *node, Use use) {
  Binder *binder = node->binder = resolver_look_up(checker->resolver, 0, node->name, node->position, use);
  SosSlot slot = {node->name, checker->in_command_program ? SOS_BY_LOCATION : SOS_BY_VALUE, &sos_int};
  if (!binder->meaning)
    binder->meaning = arena_new(checker->arena, SosMeaning, .slot = slot, .node = node);
  if (use == USE_CALL && !checker->explores)
    resolver_report_unbound(checker->resolver, binder, node->position);
  node->denotes = use == USE_CALL ? faulty : slot;
}

static void check_name(SosChecker *checker, SosNode *node, Use use) {
  Binder *binder = resolver_find(checker->resolver, 0, node->name);
  if (!binder) {
    check_free_name(checker, node, use);
    return;
  }
  if (sos_meaning(binder)->actual) {
    if ((node->ready = sos_meaning(binder)->ready))
      resolver_use(checker->resolver, node->ready, 0, USE_READ);
    binder = sos_meaning(binder)->actual;
  }
  node->denotes = sos_meaning(binder)->slot;
  bool is_module = node->denotes.type && node->denotes.type->kind == SOS_TYPE_MODULE;
  resolver_use(checker->resolver, node->binder = binder, node->position, is_module && use == USE_CALL ? USE_READ : use);
  if (!node->denotes.type)
    node->denotes.type = sos_assume_type(checker, binder, node->position);
}

static SosSlot check_selection(SosChecker *checker, const SosNode *node) {
  const SosType *module = sos_check_phrase(checker, node->children.items[0], USE_CALL).type;
  const SosSlot *attribute = module->kind == SOS_TYPE_MODULE ? sos_attribute(module, node->name) : NULL;
  if (attribute)
    return *attribute;
  if (module->kind == SOS_TYPE_MODULE)
    diagnostics_error(checker->compilation, node->position, "there is no attribute '%s' in %s", node->name,
                      spell(checker, module));
  else if (module != &sos_unknown)
    diagnostics_error(checker->compilation, node->position, "only a module has attributes, but this has type %s",
                      spell(checker, module));
  return faulty;
}

static SosNode *wrap(SosChecker *checker, SosKind kind, SosNode *inner) {
  SosNode *wrapper = arena_new(checker->arena, SosNode, .kind = kind, .position = inner->position, .end = inner->end);
  vector_push(checker->arena, wrapper->children, inner);
  return wrapper;
}

static void require_type(SosChecker *checker, const SosNode *node, const SosType *found, const SosType *wanted,
                         const char *place) {
  bool is_foreign = node->kind == SOS_NAME && text_has_word("true false", node->name);
  if (wanted && !sos_same_type(found, wanted))
    diagnostics_error(checker->compilation, node->position, "%s must have type %s, but this has type %s%s", place,
                      spell(checker, wanted), spell(checker, found),
                      is_foreign ? "; the truth values are 'tt' and 'ff'" : "");
}

// `shared` says that the location itself is wanted, and not only a store into it.
static const SosType *check_place(SosChecker *checker, SosNode **place, bool shared, const char *purpose) {
  SosNode *path = *place;
  SosSlot slot = sos_check_phrase(checker, path, shared ? USE_READ : USE_ASSIGN);
  if (slot.mode != SOS_BY_LOCATION && (path->kind == SOS_NAME || path->kind == SOS_SELECT))
    diagnostics_error(checker->compilation, path->position,
                      "%s must be a variable, but '%s' is not declared with 'var'", purpose, path->name);
  else if (slot.mode != SOS_BY_LOCATION)
    diagnostics_error(checker->compilation, path->position, "%s must be a variable", purpose);
  else if (shared && path->kind == SOS_NAME)
    sos_meaning(path->binder)->needs_cell = true;
  *place = wrap(checker, SOS_PLACE, path);
  return slot.type;
}

const SosType *sos_check_actual(SosChecker *checker, SosNode **actual, SosSlot formal, const char *place) {
  SosNode *inner = *actual;
  if (formal.mode == SOS_BY_VALUE)
    return sos_check_value(checker, inner, formal.type, place);
  if (formal.mode == SOS_BY_LOCATION) {
    const SosType *type = check_place(checker, actual, true, place);
    require_type(checker, inner, type, formal.type, place);
    return type;
  }
  *actual = wrap(checker, SOS_THUNK, inner);
  (*actual)->scope = resolver_open_function(checker->resolver, NULL, inner->position, inner->end);
  (*actual)->scope->name = "thunk";
  const SosType *type = sos_check_value(checker, inner, formal.type, place);
  resolver_close_function(checker->resolver);
  return type;
}

// Returns the type of what is called.
static const SosType *check_call(SosChecker *checker, const SosNode *call) {
  SosNode *callee = call->children.items[0];
  const SosType *type = sos_check_phrase(checker, callee, USE_CALL).type;
  uint32_t count = call->children.count - 1;
  bool callable = type->kind >= SOS_TYPE_FUNCTION && type->kind <= SOS_TYPE_CLASS;
  if (!callable && type != &sos_unknown)
    diagnostics_error(checker->compilation, call->position, "this has type %s, and cannot be called",
                      spell(checker, type));
  else if (callable && type->slots.count != count)
    diagnostics_error(checker->compilation, call->position, "'%s' takes %u argument%s, but is given %u",
                      callee->name ?: "this", type->slots.count, plural(type->slots.count), count);
  for (uint32_t i = 0; i < count; i++)
    sos_check_actual(checker, &call->children.items[i + 1],
                     callable && i < type->slots.count ? type->slots.items[i] : (SosSlot){0},
                     arena_format(checker->arena, "argument %u", i + 1));
  return callable ? type : &sos_unknown;
}

static const SosType *check_binary(SosChecker *checker, const SosNode *node) {
  const char *place = arena_format(checker->arena, "an operand of '%s'", node->name);
  for_each (operand, node->children)
    sos_check_value(checker, operand, node->op <= SOS_AND ? &sos_bool : &sos_int, place);
  return node->op < SOS_SUM ? &sos_bool : &sos_int;
}

// The notes end a block's scope before `result`, which is easy to overlook.
static void warn_of_ended_scope(SosChecker *checker, const SosNode *command, uint32_t first_binder,
                                uint32_t first_occurrence) {
  const Resolver *resolver = checker->resolver;
  for (uint32_t i = first_occurrence; i < resolver->occurrences.count && command->kind >= SOS_COMPOSITION; i++) {
    Occurrence use = resolver->occurrences.items[i];
    for (uint32_t k = first_binder; use.binder->storage == STORAGE_UNBOUND && k < resolver->binders.count; k++)
      if (resolver->binders.items[k]->name == use.binder->name &&
          resolver->binders.items[k]->scope_end == command->end) {
        diagnostics_warning(
            checker->compilation, use.position,
            "'%s' is free here, since a declaration does not reach past 'result'; use 'let ... in begin'",
            use.binder->name);
        return;
      }
  }
}

static const SosType *check_result(SosChecker *checker, const SosNode *node) {
  uint32_t first_binder = checker->resolver->binders.count;
  sos_check_command(checker, node->children.items[0]);
  uint32_t first_occurrence = checker->resolver->occurrences.count;
  const SosType *type = sos_check_value(checker, node->children.items[1], NULL, NULL);
  warn_of_ended_scope(checker, node->children.items[0], first_binder, first_occurrence);
  return type;
}

static const SosType *check_compound(SosChecker *checker, SosNode *node) {
  SosNode **part = node->children.items;
  switch (node->kind) {
  case SOS_NUMBER: return &sos_int;
  case SOS_TRUTH: return &sos_bool;
  case SOS_NOT: sos_check_value(checker, part[0], &sos_bool, "the operand of '~'"); return &sos_bool;
  case SOS_BINARY: return check_binary(checker, node);
  case SOS_LAMBDA: return sos_check_abstraction(checker, node, NULL);
  case SOS_RESULT: return check_result(checker, node);
  case SOS_CONDITIONAL:
    sos_check_value(checker, part[0], &sos_bool, "a condition");
    return sos_check_value(checker, part[2], sos_check_value(checker, part[1], NULL, NULL),
                           "the second branch, like the first,");
  case SOS_LET: {
    sos_open_scope(checker, sos_check_definition(checker, part[0]), part[1]);
    const SosType *type = sos_check_value(checker, part[1], NULL, NULL);
    resolver_close_scope(checker->resolver);
    return type;
  }
  default: {
    const SosType *callee = check_call(checker, node);
    if (callee->kind == SOS_TYPE_PROCEDURE)
      diagnostics_error(checker->compilation, node->position,
                        "a procedure has no result, so its call is not an expression");
    return callee->result ? callee->result : &sos_unknown;
  }
  }
}

SosSlot sos_check_phrase(SosChecker *checker, SosNode *node, Use use) {
  if (node->kind == SOS_NAME)
    check_name(checker, node, use);
  else
    node->denotes =
        node->kind == SOS_SELECT ? check_selection(checker, node) : (SosSlot){.type = check_compound(checker, node)};
  return node->denotes;
}

const SosType *sos_check_value(SosChecker *checker, SosNode *node, const SosType *wanted, const char *place) {
  const SosType *type = sos_check_phrase(checker, node, USE_READ).type;
  if (type->kind >= SOS_TYPE_CLASS) {
    diagnostics_error(checker->compilation, node->position, "a %s is not a value",
                      type->kind == SOS_TYPE_CLASS ? "class" : "module");
    return &sos_unknown;
  }
  require_type(checker, node, type, wanted, place);
  return wanted && wanted != &sos_unknown ? wanted : type;
}

static void check_effect(SosChecker *checker, SosNode *node) {
  SosNode **part = node->children.items;
  if (node->kind == SOS_ASSIGN) {
    sos_check_value(checker, part[1], check_place(checker, part, false, "the left side of ':='"), "the value assigned");
  } else if (node->kind == SOS_READ) {
    require_type(checker, node, check_place(checker, part, false, "what is read"), &sos_int, "what is read");
  } else if (node->kind == SOS_DISPOSE) {
    check_place(checker, part, true, "what is disposed of");
  } else if (node->kind == SOS_WRITE) {
    if (sos_check_value(checker, part[0], NULL, NULL)->kind > SOS_TYPE_BOOL)
      diagnostics_error(checker->compilation, part[0]->position, "only an int or a bool can be written");
  } else if (check_call(checker, node)->result) {
    diagnostics_error(checker->compilation, node->position,
                      "only a procedure can be called as a command; this call has a result");
  }
}

void sos_check_command(SosChecker *checker, SosNode *node) {
  SosNode **part = node->children.items;
  switch (node->kind) {
  case SOS_NIL:
  case SOS_IF:
  case SOS_WHILE:
  case SOS_COMPOSITION:
    checker->loops += node->kind == SOS_WHILE;
    for_each (child, node->children)
      if (child_index == 0 && node->kind != SOS_COMPOSITION)
        sos_check_value(checker, child, &sos_bool, "a condition");
      else
        sos_check_command(checker, child);
    checker->loops -= node->kind == SOS_WHILE;
    break;
  case SOS_BLOCK:
    sos_open_scope(checker, sos_check_definition(checker, part[0]), part[1]);
    sos_check_command(checker, part[1]);
    resolver_close_scope(checker->resolver);
    break;
  default: check_effect(checker, node);
  }
}

void sos_check(Resolver *resolver, void *tree) {
  SosChecker checker = {
      resolver, resolver->compilation, resolver->compilation->arena, sos_is_command(tree), resolver->allows_unbound, 0};
  resolver->allows_unbound = true;
  if (checker.in_command_program)
    sos_check_command(&checker, tree);
  else
    sos_check_value(&checker, tree, NULL, NULL);
}
