// Each function here is the rules for one kind of phrase. It takes one step, changes the
// phrase in place, and returns what the phrase has become: null for a command that has ended.
// A rule with a premise takes its step in a part, through `premise`.
#include "frontend/languages/sos/rules.h"

#include "runtime/sos/contract/messages.h"

// The environment of a phrase, innermost part first.
typedef struct Context Context;
struct Context {
  const SosValue *environment;
  const Context *outer;
};

static SosNode *step(SosTracer *tracer, const Context *context, SosNode *node);

static Arena *arena_of(const SosTracer *tracer) { return tracer->run.arena; }

static SosNode *by(SosTracer *tracer, const char *name, int number, SosNode *result) {
  vector_push(arena_of(tracer), tracer->rules, {name, number});
  return result;
}

static SosNode *phrase(SosTracer *tracer, SosKind kind, const SosNode *from, SosNode *first, SosNode *second) {
  SosNode *node = arena_new(arena_of(tracer), SosNode, .kind = kind, .position = from->position, .in_trace = true);
  vector_push(arena_of(tracer), node->children, first);
  if (second)
    vector_push(arena_of(tracer), node->children, second);
  return node;
}

static SosNode *holding(SosTracer *tracer, const SosNode *from, const SosValue *value) {
  return arena_new(arena_of(tracer), SosNode, .kind = SOS_VALUE, .position = from->position, .name = from->name,
                   .value = value);
}

// Null unless the phrase is fully evaluated.
static const SosValue *value_of(SosTracer *tracer, const SosNode *node) {
  if (node->kind == SOS_NUMBER || node->kind == SOS_TRUTH)
    return sos_constant(&tracer->run, node->kind == SOS_TRUTH, node->number);
  return node->kind == SOS_VALUE ? node->value : NULL;
}

// Takes a step in a child. `if_error` is the number of the rule that passes an error on.
static SosNode *premise(SosTracer *tracer, const Context *context, SosNode *node, uint32_t child, SosRule rule,
                        int if_error) {
  uint32_t index = tracer->rules.count;
  vector_push(arena_of(tracer), tracer->rules, rule);
  node->children.items[child] = step(tracer, context, node->children.items[child]);
  if (tracer->run.stopped)
    tracer->rules.items[index].number = if_error;
  return node;
}

// A premise with →*: a whole evaluation counts as part of one step. Returns null after an error.
static const SosValue *evaluate(SosTracer *tracer, const Context *context, SosNode *node) {
  uint32_t mark = tracer->rules.count;
  while (!tracer->run.stopped && !sos_is_done(node) && sos_may_step(&tracer->run, node)) {
    tracer->rules.count = mark;
    node = step(tracer, context, node);
  }
  if (tracer->run.stopped)
    return NULL;
  tracer->rules.count = mark;
  return value_of(tracer, node);
}

// Puts a rule before those from `mark` on, which have led to an error.
static SosNode *passes_error(SosTracer *tracer, uint32_t mark, const char *name, int number) {
  by(tracer, name, number, NULL);
  SosRule *rules = tracer->rules.items;
  memmove(rules + mark + 1, rules + mark, (tracer->rules.count - mark - 1) * sizeof(SosRule));
  rules[mark] = (SosRule){name, number};
  return NULL;
}

// Environments.

static SosValue *new_environment(SosTracer *tracer) {
  return arena_new(arena_of(tracer), SosValue, SOS_IS_ENVIRONMENT, .entries = {0});
}

static SosNode *singleton(SosTracer *tracer, const SosNode *definition, const SosValue *value) {
  SosValue *environment = new_environment(tracer);
  vector_push(arena_of(tracer), environment->entries, {definition->name, value});
  return holding(tracer, definition, environment);
}

// ρ0[ρ1]
static const SosValue * override(SosTracer *tracer, const SosValue *first, const SosValue *second) {
  SosValue *both = new_environment(tracer);
  for_each (entry, first->entries)
    if (!sos_entry(second, entry.name))
      vector_push(arena_of(tracer), both->entries, entry);
  for_each (entry, second->entries)
    vector_push(arena_of(tracer), both->entries, entry);
  return both;
}

static const SosValue *find(const Context *context, Name name) {
  const SosValue *value = NULL;
  for (; context && !value; context = context->outer)
    value = sos_entry(context->environment, name);
  return value;
}

// Binds the free names of an abstraction or a thunk.
static const SosValue *close_over(SosTracer *tracer, const Context *context, const SosNode *code) {
  SosValue *captured = new_environment(tracer);
  for_each (binder, code->scope->free)
    if (find(context, binder->name))
      vector_push(arena_of(tracer), captured->entries, {binder->name, find(context, binder->name)});
  return arena_new(arena_of(tracer), SosValue, SOS_IS_CLOSURE, .code = code, .captured = captured);
}

// The body of a closure, in a block of the given kind that holds what it has captured.
static SosNode *body_of(SosTracer *tracer, const SosValue *closure, SosKind block) {
  SosNode *body = vector_last(closure->code->children);
  return closure->captured->entries.count ? phrase(tracer, block, body, holding(tracer, body, closure->captured), body)
                                          : body;
}

// What a name, or an attribute of an evaluated module, denotes. Null after an error.
static const SosValue *denotation(SosTracer *tracer, const Context *context, const SosNode *path) {
  const SosValue *value =
      path->kind == SOS_NAME ? find(context, path->name) : sos_entry(path->children.items[0]->value, path->name);
  while (value && value->kind == SOS_IS_PENDING)
    value = value->known;
  if (!value)
    sos_fail(&tracer->run, path, SOS_TOO_EARLY, path->name);
  return value;
}

// The store also has the program's free variables, under their own names.
static Name name_location(SosTracer *tracer) {
  for (;;) {
    Name name = intern(tracer->run.compilation, arena_format(arena_of(tracer), "l%u", ++tracer->locations));
    if (!sos_entry(tracer->run.outermost, name))
      return name;
  }
}

static bool is_alive(SosTracer *tracer, const SosNode *path, const SosValue *location) {
  if (!location->location->contents)
    sos_fail(&tracer->run, path, SOS_DISPOSED, path->name);
  return !tracer->run.stopped;
}

// Expressions.

static SosNode *step_path(SosTracer *tracer, const Context *context, SosNode *node, bool for_location) {
  if (node->kind == SOS_SELECT && !sos_is_done(node->children.items[0]))
    return premise(tracer, context, node, 0, (SosRule){"Attribute", 1}, 0);
  by(tracer, node->kind == SOS_NAME ? for_location ? "Ref" : "Var" : "Attribute", node->kind == SOS_NAME ? 1 : 2, NULL);
  const SosValue *value = denotation(tracer, context, node);
  if (value && value->kind == SOS_IS_CLOSURE && value->code->kind == SOS_THUNK)
    return body_of(tracer, value, SOS_LET);
  if (value && value->kind == SOS_IS_LOCATION && !for_location)
    value = is_alive(tracer, node, value) ? value->location->contents : NULL;
  return value ? holding(tracer, node, value) : node;
}

static SosNode *own(SosTracer *tracer, SosNode *node) {
  if (node->in_trace)
    return node;
  SosNode *copy = arena_copy(arena_of(tracer), node, sizeof *node);
  copy->children.items = arena_copy(arena_of(tracer), node->children.items, node->children.count * sizeof(SosNode *));
  copy->in_trace = true;
  return copy;
}

static SosNode *step_place(SosTracer *tracer, const Context *context, SosNode *node) {
  SosNode *path = node->children.items[0] = step_path(tracer, context, own(tracer, node->children.items[0]), true);
  return sos_is_done(path) ? path : node;
}

static SosNode *step_binary(SosTracer *tracer, const Context *context, SosNode *node) {
  static const char *const names[] = {"Or",       "And", "Equal", "Unequal", "Less",     "At most", "Greater",
                                      "At least", "Sum", "Minus", "Times",   "Quotient", "Mod"};
  SosNode **operands = node->children.items;
  for (int i = 0; i < 2; i++)
    if (!sos_is_done(operands[i]))
      return premise(tracer, context, node, (uint32_t)i, (SosRule){names[node->op], 1 + i}, 4 + i);
  const SosValue *result =
      sos_operate(&tracer->run, node, value_of(tracer, operands[0])->number, value_of(tracer, operands[1])->number);
  return by(tracer, names[node->op], result ? 3 : 6, result ? holding(tracer, node, result) : node);
}

static SosNode *step_negation(SosTracer *tracer, const Context *context, SosNode *node) {
  const SosValue *operand = value_of(tracer, node->children.items[0]);
  if (!operand)
    return premise(tracer, context, node, 0, (SosRule){"Neg", 1}, 3);
  return by(tracer, "Neg", 2, holding(tracer, node, sos_constant(&tracer->run, true, !operand->number)));
}

static SosNode *step_conditional(SosTracer *tracer, const Context *context, SosNode *node) {
  const SosValue *condition = value_of(tracer, node->children.items[0]);
  if (!condition)
    return premise(tracer, context, node, 0, (SosRule){"Cond", 1}, 0);
  return by(tracer, "Cond", condition->number ? 2 : 3, node->children.items[condition->number ? 1 : 2]);
}

// The Principle of Correspondence: a call is a block that defines the formals as the actuals.
static SosNode *step_call(SosTracer *tracer, const Context *context, SosNode *node) {
  const SosNode *callee = node->children.items[0];
  bool named = callee->kind == SOS_NAME && callee->denotes.mode == SOS_BY_VALUE;
  if (!named && !sos_is_done(callee))
    return premise(tracer, context, node, 0, (SosRule){"Callee", 0}, 0);
  const SosValue *closure = named ? denotation(tracer, context, callee) : callee->value;
  if (!closure)
    return by(tracer, "Call", 0, node);
  SosKind block = closure->code->kind == SOS_PROCEDURE ? SOS_BLOCK
                  : closure->code->kind == SOS_CLASS   ? SOS_PRIVATE
                                                       : SOS_LET;
  node->kind = SOS_SIMPLE;
  node->children.items[0] = closure->code->children.items[0];
  SosNode *body = body_of(tracer, closure, block);
  return by(tracer, "Call", 0, node->children.count > 1 ? phrase(tracer, block, node, node, body) : body);
}

// The phrases that elaborate a definition, and then run their second part under it.
static SosNode *step_block(SosTracer *tracer, const Context *context, SosNode *node, const char *name) {
  SosNode **parts = node->children.items;
  if (!sos_is_done(parts[0]))
    return premise(tracer, context, node, 0, (SosRule){name, 1}, 0);
  if (sos_is_done(parts[1]) && node->kind != SOS_SEQUENTIAL)
    return by(tracer, name, 3, parts[1]);
  if (sos_is_done(parts[1])) {
    parts[1] = holding(tracer, node, override(tracer, parts[0]->value, parts[1]->value));
    node->children = (SosNodes){parts + 1, node->children.count - 1, 0};
    return by(tracer, name, 3, node->children.count > 1 ? node : parts[1]);
  }
  uint32_t index = tracer->rules.count;
  premise(tracer, &(Context){parts[0]->value, context}, node, 1, (SosRule){name, 2}, 0);
  if (parts[1] || tracer->run.stopped)
    return node;
  tracer->rules.items[index].number = 3;
  return node->kind == SOS_INITIAL ? parts[0] : NULL;
}

// Commands.

// A composition, or `begin c result e end`.
static SosNode *step_composition(SosTracer *tracer, const Context *context, SosNode *node, const char *name) {
  uint32_t index = tracer->rules.count;
  premise(tracer, context, node, 0, (SosRule){name, 1}, 3);
  if (node->children.items[0] || tracer->run.stopped)
    return node;
  tracer->rules.items[index].number = 2;
  return node->children.items[1];
}

static SosNode *step_control(SosTracer *tracer, const Context *context, SosNode *node) {
  const char *name = node->kind == SOS_IF ? "If" : "While";
  uint32_t mark = tracer->rules.count;
  const SosValue *condition = evaluate(tracer, context, node->children.items[0]);
  if (!condition)
    return passes_error(tracer, mark, name, 3);
  by(tracer, name, condition->number ? 1 : 2, NULL);
  if (node->kind == SOS_IF)
    return node->children.items[condition->number ? 1 : 2];
  return condition->number ? phrase(tracer, SOS_COMPOSITION, node, node->children.items[1], node) : NULL;
}

static const SosValue *read_number(SosTracer *tracer, const SosNode *node) {
  char word[32];
  int64_t number;
  if (fscanf(tracer->run.options->in, "%31s", word) == 1 && rho_sos_parse_number(word, &number))
    return sos_constant(&tracer->run, false, number);
  sos_fail(&tracer->run, node, "expected a natural number on standard input");
  return NULL;
}

// Assignment, `read`, `write` and `dispose`.
static SosNode *step_effect(SosTracer *tracer, const Context *context, SosNode *node) {
  static const char *const names[] = {
      [SOS_ASSIGN] = "Ass", [SOS_READ] = "Read", [SOS_WRITE] = "Write", [SOS_DISPOSE] = "Dispose"};
  uint32_t mark = tracer->rules.count;
  const SosValue *first = evaluate(tracer, context, node->children.items[0]);
  const SosValue *stored = !first                     ? NULL
                           : node->kind == SOS_ASSIGN ? evaluate(tracer, context, node->children.items[1])
                           : node->kind == SOS_READ   ? read_number(tracer, node)
                                                      : NULL;
  if (!first || tracer->run.stopped ||
      (node->kind != SOS_WRITE && !is_alive(tracer, node->children.items[0]->children.items[0], first)))
    return passes_error(tracer, mark, names[node->kind], 2);
  if (node->kind == SOS_WRITE)
    vector_push(arena_of(tracer), tracer->written, first);
  else
    first->location->contents = stored;
  return by(tracer, names[node->kind], 1, NULL);
}

// Definitions.

static SosNode *step_simple(SosTracer *tracer, const Context *context, SosNode *node) {
  for (uint32_t i = 1; i < node->children.count; i++)
    if (!sos_is_done(node->children.items[i]))
      return premise(tracer, context, node, i, (SosRule){"Simple", 1}, 0);
  SosValue *environment = new_environment(tracer);
  for_each (formal, node->children.items[0]->children) {
    const SosValue *value = value_of(tracer, node->children.items[formal_index + 1]);
    if (formal->mechanism == SOS_VAR) {
      SosLocation *location = arena_new(arena_of(tracer), SosLocation, name_location(tracer), false, value);
      vector_push(arena_of(tracer), tracer->run.store, location);
      value = arena_new(arena_of(tracer), SosValue, SOS_IS_LOCATION, .location = location);
    }
    vector_push(arena_of(tracer), environment->entries, {formal->name, value});
  }
  return by(tracer, "Simple", 2, holding(tracer, node, environment));
}

static SosNode *step_simultaneous(SosTracer *tracer, const Context *context, SosNode *node) {
  for_each (part, node->children)
    if (!sos_is_done(part))
      return premise(tracer, context, node, part_index, (SosRule){"Sim", part_index ? 2 : 1}, 0);
  SosValue *all = new_environment(tracer);
  for_each (part, node->children)
    for_each (entry, part->value->entries)
      vector_push(arena_of(tracer), all->entries, entry);
  return by(tracer, "Sim", 3, holding(tracer, node, all));
}

// The notes unfold a recursive environment anew at each call. Here it is tied into a cycle, which shows the same with
// less.
static SosNode *step_rec(SosTracer *tracer, const Context *context, SosNode *node) {
  if (!node->value) {
    SosValue *pending = new_environment(tracer);
    for_each (binder, node->exports)
      vector_push(arena_of(tracer), pending->entries,
                  {binder->name, arena_new(arena_of(tracer), SosValue, SOS_IS_PENDING, .known = NULL)});
    node->value = pending;
  }
  SosNode *definition = node->children.items[0];
  if (!sos_is_done(definition))
    return premise(tracer, &(Context){node->value, context}, node, 0, (SosRule){"Rec", 1}, 0);
  for_each (entry, node->value->entries)
    ((SosValue *)entry.value)->known = sos_entry(definition->value, entry.name);
  return by(tracer, "Rec", 2, definition);
}

static SosNode *step_module(SosTracer *tracer, const Context *context, SosNode *node) {
  if (!sos_is_done(node->children.items[0]))
    return premise(tracer, context, node, 0, (SosRule){"Module", 1}, 0);
  return by(tracer, "Module", 2, singleton(tracer, node, node->children.items[0]->value));
}

static SosNode *step(SosTracer *tracer, const Context *context, SosNode *node) {
  node = own(tracer, node);
  switch (node->kind) {
  case SOS_NAME:
  case SOS_SELECT: return step_path(tracer, context, node, false);
  case SOS_CALL: return step_call(tracer, context, node);
  case SOS_NOT: return step_negation(tracer, context, node);
  case SOS_BINARY: return step_binary(tracer, context, node);
  case SOS_CONDITIONAL: return step_conditional(tracer, context, node);
  case SOS_LET: return step_block(tracer, context, node, "Let");
  case SOS_LAMBDA:
  case SOS_THUNK:
    return by(tracer, node->kind == SOS_THUNK ? "Name" : "Lambda", 0,
              holding(tracer, node, close_over(tracer, context, node)));
  case SOS_RESULT: return step_composition(tracer, context, node, "Result");
  case SOS_PLACE: return step_place(tracer, context, node);
  case SOS_NIL: return by(tracer, "Nil", 0, NULL);
  case SOS_ASSIGN ... SOS_DISPOSE: return step_effect(tracer, context, node);
  case SOS_IF:
  case SOS_WHILE: return step_control(tracer, context, node);
  case SOS_COMPOSITION: return step_composition(tracer, context, node, "Comp");
  case SOS_BLOCK: return step_block(tracer, context, node, "Block");
  case SOS_SIMPLE:
  case SOS_ALIAS: return step_simple(tracer, context, node);
  case SOS_FUNCTION ... SOS_CLASS:
    return by(tracer,
              node->kind == SOS_FUNCTION ? "Function"
              : node->kind == SOS_CLASS  ? "Class"
                                         : "Procedure",
              0, singleton(tracer, node, close_over(tracer, context, node)));
  case SOS_MODULE: return step_module(tracer, context, node);
  case SOS_OPEN: return step(tracer, context, node->children.items[0]);
  case SOS_REC: return step_rec(tracer, context, node);
  case SOS_SEQUENTIAL: return step_block(tracer, context, node, "Seq");
  case SOS_SIMULTANEOUS: return step_simultaneous(tracer, context, node);
  case SOS_PRIVATE: return step_block(tracer, context, node, "Private");
  case SOS_INITIAL: return step_block(tracer, context, node, "Initial");
  default: return by(tracer, "Nil", 0, holding(tracer, node, new_environment(tracer)));
  }
}

SosNode *sos_step(SosTracer *tracer, SosNode *node) {
  return step(tracer, &(Context){tracer->run.outermost, NULL}, node);
}
