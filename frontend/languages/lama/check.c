#include "frontend/languages/lama/check.h"

#include "frontend/support/diagnostics.h"
#include "frontend/support/scanner.h"

// What the place of an expression asks of it: the attributes Ref, Val and Void of the
// language's definition. Weak, for a function's body, rules out as little as Void.
typedef struct Need {
  enum { NEED_NOTHING, NEED_VALUE, NEED_REFERENCE } kind;
  const char *place;
} Need;

static const Need nothing = {NEED_NOTHING, NULL};

static Need value(const char *place) { return (Need){NEED_VALUE, place}; }

static void check_node(Resolver *resolver, LamaNode *node, Need need);

const LamaBuiltin *lama_builtin_of(const LamaNode *node) {
  return node->kind == LAMA_NAME && node->binder->storage == STORAGE_BUILT_IN ? node->binder->meaning : NULL;
}

bool lama_reads_into(const LamaNode *call) {
  const LamaBuiltin *builtin = lama_builtin_of(call->children.items[0]);
  return builtin && string_equal(builtin->name, "read") && call->children.count == 2;
}

static void refuse(Resolver *resolver, const LamaNode *node, Need need, const char *what) {
  if (need.kind == NEED_REFERENCE)
    diagnostics_error(resolver->compilation, node->position, "a variable or an element is needed %s, but this is %s",
                      need.place, what);
  else if (need.kind == NEED_VALUE)
    diagnostics_error(resolver->compilation, node->position, "a value is needed %s, but %s has none", need.place, what);
}

static void gives_value(Resolver *resolver, const LamaNode *node, Need need, const char *what) {
  if (need.kind == NEED_REFERENCE)
    refuse(resolver, node, need, what);
}

static void check_children(Resolver *resolver, const LamaNode *node, uint32_t first, Need need) {
  for (uint32_t i = first; i < node->children.count; i++)
    check_node(resolver, node->children.items[i], need);
}

static void declare_pattern(Resolver *resolver, LamaPattern *pattern, const char *role) {
  if (pattern->kind == LAMA_PATTERN_NAMED)
    pattern->binder = resolver_declare(
        resolver, (Binder){pattern->name, pattern->position, role, .storage = STORAGE_COPIED, .type = IR_VALUE});
  for_each (part, pattern->parts)
    declare_pattern(resolver, part, role);
}

static void limit_arguments(Resolver *resolver, Position position, uint32_t count) {
  if (count > LAMA_ARGUMENT_LIMIT)
    diagnostics_error(resolver->compilation, position, "a function takes at most %d arguments", LAMA_ARGUMENT_LIMIT);
}

static void check_function(Resolver *resolver, LamaFunction *function, Binder *binder) {
  limit_arguments(resolver, function->start, function->parameters.count);
  function->scope = resolver_open_function(resolver, binder, function->start, function->end);
  for_each (parameter, function->parameters)
    declare_pattern(resolver, parameter, "parameter");
  check_node(resolver, function->body, nothing);
  resolver_close_function(resolver);
}

static void check_scope(Resolver *resolver, const LamaNode *scope, Storage storage, Need need) {
  resolver_open_scope(resolver, scope->position, scope->end);
  for_each (definition, scope->definitions)
    definition->binder = resolver_declare(
        resolver, (Binder){definition->name, definition->position, definition->function ? "function" : "variable",
                           .storage = storage, .type = IR_VALUE, .meaning = definition->function});
  for_each (definition, scope->definitions)
    if (definition->function)
      check_function(resolver, definition->function, definition->binder);
  check_children(resolver, scope, 0, need);
  resolver_close_scope(resolver);
}

static Binder *find_public(const LamaUnit *unit, Name name) {
  for_each (definition, unit->scope->definitions)
    if (definition->is_public && definition->name == name)
      return definition->binder;
  return NULL;
}

static void check_name(Resolver *resolver, LamaNode *node, Use use) {
  Binder *found = node->unit ? find_public(node->unit, node->name) : resolver_find(resolver, 0, node->name);
  bool built_in_operator = found && found->storage == STORAGE_BUILT_IN && !is_letter(node->name[0]);
  if (found && (node->implied || built_in_operator))
    resolver_use(resolver, node->binder = found, 0, use);
  else
    node->binder = resolver_look_up(resolver, 0, node->name, node->position, use);
}

static void check_assigned_name(Resolver *resolver, LamaNode *node, Need need) {
  check_name(resolver, node, USE_ASSIGN);
  const Binder *binder = node->binder;
  if (binder->meaning)
    refuse(resolver, node, need, "a function");
  else if (binder->storage == STORAGE_COPIED && binder->owner != resolver->function)
    diagnostics_warning(resolver->compilation, node->position,
                        "this changes only the function's own copy of '%s'; to share a value, keep it in an array",
                        node->name);
}

// A wrong count is an error only if the call runs, as it is for a function value.
static void check_argument_count(Resolver *resolver, const LamaNode *callee, uint32_t count) {
  const LamaBuiltin *builtin = lama_builtin_of(callee);
  const LamaFunction *function = builtin ? NULL : callee->binder->meaning;
  uint32_t wanted = builtin ? builtin->arity : function ? function->parameters.count : count;
  if (builtin ? !lama_builtin_takes(builtin, count) : count != wanted)
    diagnostics_warning(resolver->compilation, callee->position,
                        "'%s' takes %u argument%s, so this call with %u will fail", callee->name, wanted,
                        plural(wanted), count);
}

static void check_call(Resolver *resolver, const LamaNode *call, Need need) {
  LamaNode *callee = call->children.items[0];
  bool named = callee->kind == LAMA_NAME;
  if (named)
    check_name(resolver, callee, USE_CALL);
  else
    check_node(resolver, callee, value("to call"));
  if (lama_reads_into(call)) {
    refuse(resolver, call, need, "'read' into a variable");
    check_children(resolver, call, 1, (Need){NEED_REFERENCE, "for 'read' to store into"});
    return;
  }
  bool operation = named && (callee->implied || !is_letter(callee->name[0]));
  gives_value(resolver, call, need, operation ? "the result of an operator" : "a call");
  limit_arguments(resolver, call->position, call->children.count - 1);
  if (named)
    check_argument_count(resolver, callee, call->children.count - 1);
  check_children(resolver, call, 1, value(operation ? "as an operand" : "as an argument"));
}

static void check_if(Resolver *resolver, const LamaNode *node, Need need) {
  check_node(resolver, node->children.items[0], value("as a condition"));
  if (node->children.count < 3)
    refuse(resolver, node, need, "an 'if' without 'else'");
  check_children(resolver, node, 1, node->children.count < 3 ? nothing : need);
}

static void check_case(Resolver *resolver, const LamaNode *node, Need need) {
  check_children(resolver, node, 0, value("to match"));
  for_each (branch, node->branches) {
    resolver_open_scope(resolver, branch.pattern->position, branch.end);
    declare_pattern(resolver, branch.pattern, "variable");
    check_node(resolver, branch.body, need);
    resolver_close_scope(resolver);
  }
}

static void check_loop(Resolver *resolver, const LamaNode *node, Need need) {
  refuse(resolver, node, need, "a loop");
  uint32_t condition = node->kind == LAMA_WHILE ? 0 : 1;
  for_each (child, node->children)
    check_node(resolver, child, child_index == condition ? value("as a condition") : nothing);
}

static void check_node(Resolver *resolver, LamaNode *node, Need need) {
  switch (node->kind) {
  case LAMA_INTEGER:
  case LAMA_STRING: gives_value(resolver, node, need, "a constant"); break;
  case LAMA_NAME:
    if (need.kind == NEED_REFERENCE)
      check_assigned_name(resolver, node, need);
    else
      check_name(resolver, node, USE_READ);
    break;
  case LAMA_LAMBDA:
    gives_value(resolver, node, need, "a function");
    check_function(resolver, node->function, NULL);
    break;
  case LAMA_SKIP: refuse(resolver, node, need, "'skip' or an empty scope"); break;
  case LAMA_SCOPE: check_scope(resolver, node, STORAGE_COPIED, need); break;
  case LAMA_SEQUENCE:
    for_each (step, node->children)
      check_node(resolver, step, step_index + 1 == node->children.count ? need : nothing);
    break;
  case LAMA_LIST:
  case LAMA_ARRAY:
  case LAMA_SEXP:
    gives_value(resolver, node, need, "a new value");
    check_children(resolver, node, 0, value("as an element"));
    break;
  case LAMA_CALL: check_call(resolver, node, need); break;
  case LAMA_ELEMENT: check_children(resolver, node, 0, value("for indexing")); break;
  case LAMA_ASSIGN:
    gives_value(resolver, node, need, "an assignment");
    check_node(resolver, node->children.items[0], (Need){NEED_REFERENCE, "on the left of ':='"});
    check_children(resolver, node, 1, value("to assign"));
    break;
  case LAMA_IF: check_if(resolver, node, need); break;
  case LAMA_WHILE:
  case LAMA_DO:
  case LAMA_REPEAT: check_loop(resolver, node, need); break;
  case LAMA_CASE: check_case(resolver, node, need); break;
  }
}

static void declare_builtins(Resolver *resolver, bool are_private) {
  for (const LamaBuiltin *builtin = lama_builtins; builtin->name; builtin++)
    if (!strchr(builtin->name, '\'') != are_private)
      resolver_declare(resolver, (Binder){intern(resolver->compilation, builtin->name), .storage = STORAGE_BUILT_IN,
                                          .meaning = builtin});
}

// A later import hides the names of an earlier one, and the unit's own hide both.
static void check_unit(Resolver *resolver, const LamaUnit *unit) {
  Compilation *compilation = resolver->compilation;
  DiagnosticMark mark = diagnostics_mark(compilation);
  resolver_open_scope(resolver, 0, 0);
  if (unit->source->is_library)
    declare_builtins(resolver, true);
  for_each (import, unit->imports)
    for_each (definition, import->scope->definitions)
      if (definition->is_public)
        resolver_show(resolver, definition->name, definition->binder);
  check_scope(resolver, unit->scope, STORAGE_GLOBAL, nothing);
  resolver_close_scope(resolver);
  if (unit->compiled_before && compilation->error_count == mark.error_count)
    diagnostics_rewind(compilation, mark);
}

void lama_check(Resolver *resolver, void *tree) {
  LamaProgram *program = tree;
  declare_builtins(resolver, false);
  program->arguments = resolver_declare(
      resolver, (Binder){intern(resolver->compilation, "sysargs"), .storage = STORAGE_GLOBAL, .type = IR_VALUE});
  for_each (unit, program->units)
    check_unit(resolver, unit);
}
