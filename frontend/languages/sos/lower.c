#include "frontend/languages/sos/lower.h"

#include "frontend/ir/primitive_rows.h"
#include "frontend/languages/sos/check.h"
#include "frontend/languages/sos/parser.h"
#include "frontend/languages/sos/trace.h"
#include "runtime/sos/contract/messages.h"

enum {
#define PRIMITIVE(enumerator, ...) SOS_PRIMITIVE_##enumerator,
#include "runtime/sos/contract/primitives.def"
#undef PRIMITIVE
};

const IrPrimitive sos_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/sos/contract/primitives.def"
#undef PRIMITIVE
    {0},
};

// The fields of a cell. Only a program that disposes of some location has the second.
enum { CONTENTS, ALIVE };

typedef struct Lowerer {
  CoreBuilder *builder;
  bool disposes;
} Lowerer;

static Core *lower_node(Lowerer *lowerer, const SosNode *node);

static Cores lower_children(Lowerer *lowerer, const SosNode *node, uint32_t first) {
  Cores parts = {0};
  for (SosNode **child = node->children.items + first; parts.count + first < node->children.count; child++)
    vector_push(lowerer->builder->arena, parts, lower_node(lowerer, *child));
  return parts;
}

// Locations.

static Core *new_cell(Lowerer *lowerer, Core *contents) {
  Core *fields[] = {contents, core_number(lowerer->builder, IR_BOOL, true)};
  return core_object(lowerer->builder, RHO_CELL, (Cores){fields, 1 + lowerer->disposes, 0});
}

// Has the value of `cell`, unless that has been disposed of.
static Core *live_cell(Lowerer *lowerer, const SosNode *path, Core *cell) {
  CoreBuilder *builder = lowerer->builder;
  if (!lowerer->disposes)
    return cell;
  Binder *held = core_temporary(builder, NULL, IR_VALUE);
  Core *failure = core_fail(builder, path->position, arena_format(builder->arena, SOS_DISPOSED, path->name));
  Core *alive = core_field(builder, core_variable(builder, held), ALIVE, IR_BOOL);
  return core_sequence(builder, CORES(core_define(builder, held, cell),
                                      core_if(builder, IR_VALUE, alive, core_variable(builder, held), failure)));
}

static bool is_plain_variable(const SosNode *path) {
  return path->kind == SOS_NAME && !sos_meaning(path->binder)->needs_cell;
}

static Core *check_ready(CoreBuilder *builder, const SosNode *use) {
  if (!use->ready)
    return core_nothing(builder);
  Core *failure = core_fail(builder, use->position, arena_format(builder->arena, SOS_TOO_EARLY, use->name));
  return core_if(builder, IR_VOID, core_not(builder, core_variable(builder, use->ready)), failure, NULL);
}

// What a name or an attribute holds: a value, a cell or a closure.
static Core *lower_held(Lowerer *lowerer, const SosNode *path) {
  CoreBuilder *builder = lowerer->builder;
  if (path->kind == SOS_NAME)
    return path->ready ? core_sequence(builder, CORES(check_ready(builder, path), core_variable(builder, path->binder)))
                       : core_variable(builder, path->binder);
  const SosType *module = path->children.items[0]->denotes.type;
  uint32_t index = (uint32_t)(sos_attribute(module, path->name) - module->slots.items);
  return core_field(builder, lower_node(lowerer, path->children.items[0]), index, sos_slot_ir_type(path->denotes));
}

static Core *lower_path(Lowerer *lowerer, const SosNode *path) {
  Core *held = lower_held(lowerer, path);
  IrType type = sos_ir_type(path->denotes.type);
  if (path->denotes.mode == SOS_BY_NAME)
    return core_call(lowerer->builder, path->position, type, held, NO_CORES);
  if (path->denotes.mode == SOS_BY_VALUE || is_plain_variable(path))
    return held;
  return core_field(lowerer->builder, live_cell(lowerer, path, held), CONTENTS, type);
}

// The location is found first, then the value; only then must the location be alive.
static Core *lower_store(Lowerer *lowerer, const SosNode *command, uint32_t field, Core *value) {
  CoreBuilder *builder = lowerer->builder;
  const SosNode *path = command->children.items[0]->children.items[0];
  if (is_plain_variable(path))
    return core_sequence(builder,
                         CORES(check_ready(builder, path), core_assign(builder, path->position, path->binder, value)));
  Binder *cell = core_temporary(builder, NULL, IR_VALUE);
  Binder *stored = core_temporary(builder, NULL, value->type);
  Core *store = core_set_field(builder, live_cell(lowerer, path, core_variable(builder, cell)), field,
                               core_variable(builder, stored));
  return core_sequence(builder, CORES(core_define(builder, cell, lower_held(lowerer, path)),
                                      core_define(builder, stored, value), store));
}

// Definitions.

static Core *bind(Lowerer *lowerer, Binder *binder, Core *held) {
  return sos_meaning(binder)->early ? core_assign(lowerer->builder, 0, binder, held)
                                    : core_define(lowerer->builder, binder, held);
}

static bool makes_cell(const SosNode *formal) {
  return formal->mechanism == SOS_VAR && sos_meaning(formal->binder)->needs_cell;
}

static Core *lower_simple(Lowerer *lowerer, const SosNode *node) {
  Cores steps = lower_children(lowerer, node, 1);
  for_each (formal, node->children.items[0]->children) {
    Core *actual = steps.items[formal_index];
    steps.items[formal_index] = bind(lowerer, formal->binder, makes_cell(formal) ? new_cell(lowerer, actual) : actual);
  }
  return core_sequence(lowerer->builder, steps);
}

// Elaborates the body of a module or a class, and gives the record of its attributes.
static Core *lower_instance(Lowerer *lowerer, const SosNode *node) {
  CoreBuilder *builder = lowerer->builder;
  const SosNode *body = vector_last(node->children);
  if (body->kind == SOS_OPEN)
    return lower_node(lowerer, body->children.items[0]);
  const SosType *module = node->denotes.type;
  Cores fields = {arena_array(builder->arena, Core *, node->exports.count), node->exports.count, 0};
  for_each (binder, node->exports)
    fields.items[sos_attribute(module, binder->name) - module->slots.items] = core_variable(builder, binder);
  return core_sequence(builder, CORES(lower_node(lowerer, body), core_object(builder, RHO_RECORD, fields)));
}

static Core *lower_open(Lowerer *lowerer, const SosNode *node) {
  CoreBuilder *builder = lowerer->builder;
  Binder *module = core_temporary(builder, NULL, IR_VALUE);
  Cores steps = {0};
  vector_push(builder->arena, steps, core_define(builder, module, lower_node(lowerer, node->children.items[0])));
  for_each (binder, node->exports)
    vector_push(builder->arena, steps,
                bind(lowerer, binder, core_field(builder, core_variable(builder, module), binder_index, binder->type)));
  return core_sequence(builder, steps);
}

static CoreFunction *lower_abstraction(Lowerer *lowerer, const SosNode *node) {
  CoreBuilder *builder = lowerer->builder;
  Binders parameters = {0};
  Cores steps = {0};
  for_each (formal, node->children.items[0]->children) {
    Binder *parameter = formal->binder;
    if (makes_cell(formal)) {
      parameter = core_temporary(builder, formal->name, sos_ir_type(sos_meaning(formal->binder)->slot.type));
      vector_push(builder->arena, steps,
                  core_define(builder, formal->binder, new_cell(lowerer, core_variable(builder, parameter))));
    }
    vector_push(builder->arena, parameters, parameter);
  }
  vector_push(builder->arena, steps,
              node->kind == SOS_CLASS ? lower_instance(lowerer, node) : lower_node(lowerer, node->children.items[1]));
  return core_function(builder, node->scope, parameters,
                       node->kind == SOS_PROCEDURE ? IR_VOID : vector_last(steps)->type, core_sequence(builder, steps));
}

static void find_abstractions(Lowerer *lowerer, const SosNode *definition, CoreFunctions *group, Cores *assignments) {
  CoreBuilder *builder = lowerer->builder;
  if (!definition->scope)
    for_each (part, definition->children)
      find_abstractions(lowerer, part, group, assignments);
  else if (sos_meaning(definition->binder)->early)
    vector_push(builder->arena, *assignments,
                bind(lowerer, definition->binder, core_lambda(builder, lower_abstraction(lowerer, definition))));
  else
    vector_push(builder->arena, *group, lower_abstraction(lowerer, definition));
}

// For a definition of nothing but abstractions.
static Core *lower_group(Lowerer *lowerer, const SosNode *definition) {
  CoreFunctions group = {0};
  Cores assignments = {0};
  find_abstractions(lowerer, definition, &group, &assignments);
  return core_sequence(lowerer->builder,
                       CORES(core_functions(lowerer->builder, group), core_sequence(lowerer->builder, assignments)));
}

static Core *lower_rec(Lowerer *lowerer, const SosNode *node) {
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  vector_push(builder->arena, steps, core_define(builder, node->ready, core_number(builder, IR_BOOL, false)));
  for_each (binder, node->exports)
    if (sos_meaning(binder)->early == node)
      vector_push(builder->arena, steps, core_define(builder, binder, core_number(builder, binder->type, 0)));
  vector_push(builder->arena, steps, lower_node(lowerer, node->children.items[0]));
  vector_push(builder->arena, steps, core_assign(builder, 0, node->ready, core_number(builder, IR_BOOL, true)));
  return core_sequence(builder, steps);
}

// Expressions and commands.

static Core *lower_binary(CoreBuilder *builder, const SosNode *node, Cores operands) {
  static const IrOp ops[] = {OP_OR,   OP_AND,        OP_EQUAL,   OP_NOT_EQUAL,
                             OP_LESS, OP_LESS_EQUAL, OP_GREATER, OP_GREATER_EQUAL};
  if (node->op >= SOS_SUM)
    return core_primitive(builder, node->position, &sos_primitives[SOS_PRIMITIVE_SUM + node->op - SOS_SUM], operands);
  return core_operation(builder, ops[node->op], operands.items[0], operands.items[1]);
}

// An actual that is itself a `name` is passed on as it is, or each call would wrap it again.
static Core *lower_thunk(Lowerer *lowerer, const SosNode *node) {
  const SosNode *actual = node->children.items[0];
  if (actual->kind == SOS_NAME && actual->denotes.mode == SOS_BY_NAME && !actual->ready &&
      !sos_meaning(actual->binder)->early)
    return lower_held(lowerer, actual);
  Core *body = lower_node(lowerer, actual);
  return core_lambda(lowerer->builder, core_function(lowerer->builder, node->scope, (Binders){0}, body->type, body));
}

static Core *print_value(CoreBuilder *builder, Core *value) {
  if (value->type == IR_I64)
    return core_print_line(builder, "", value);
  if (value->type == IR_BOOL)
    return core_if(builder, IR_VOID, value, core_print(builder, "tt\n"), core_print(builder, "ff\n"));
  return core_sequence(builder, CORES(value, core_print(builder, "<function>\n")));
}

// For the nodes that are made of their lowered children.
static Core *lower_compound(Lowerer *lowerer, const SosNode *node, Cores parts) {
  CoreBuilder *builder = lowerer->builder;
  IrType type = sos_ir_type(node->denotes.type);
  switch (node->kind) {
  case SOS_CALL:
    return core_call(builder, node->position, type, parts.items[0], (Cores){parts.items + 1, parts.count - 1, 0});
  case SOS_NOT: return core_not(builder, parts.items[0]);
  case SOS_BINARY: return lower_binary(builder, node, parts);
  case SOS_CONDITIONAL:
  case SOS_IF: return core_if(builder, type, parts.items[0], parts.items[1], parts.items[2]);
  case SOS_WHILE: return core_while(builder, parts.items[0], parts.items[1]);
  case SOS_WRITE: return print_value(builder, parts.items[0]);
  default: return core_sequence(builder, parts);
  }
}

static Core *lower_by_kind(Lowerer *lowerer, const SosNode *node) {
  CoreBuilder *builder = lowerer->builder;
  switch (node->kind) {
  case SOS_NUMBER:
  case SOS_TRUTH: return core_number(builder, sos_ir_type(node->denotes.type), node->number);
  case SOS_NAME:
  case SOS_SELECT: return lower_path(lowerer, node);
  case SOS_LAMBDA: return core_lambda(builder, lower_abstraction(lowerer, node));
  case SOS_PLACE: return lower_held(lowerer, node->children.items[0]);
  case SOS_THUNK: return lower_thunk(lowerer, node);
  case SOS_ASSIGN: return lower_store(lowerer, node, CONTENTS, lower_node(lowerer, node->children.items[1]));
  case SOS_READ:
    return lower_store(lowerer, node, CONTENTS,
                       core_primitive(builder, node->position, &sos_primitives[SOS_PRIMITIVE_READ], NO_CORES));
  case SOS_DISPOSE: return lower_store(lowerer, node, ALIVE, core_number(builder, IR_BOOL, false));
  case SOS_SIMPLE:
  case SOS_ALIAS: return lower_simple(lowerer, node);
  case SOS_FUNCTION ... SOS_CLASS: return lower_group(lowerer, node);
  case SOS_MODULE: return bind(lowerer, node->binder, lower_instance(lowerer, node));
  case SOS_OPEN: return lower_open(lowerer, node);
  case SOS_REC: return node->ready ? lower_rec(lowerer, node) : lower_group(lowerer, node);
  default: return lower_compound(lowerer, node, lower_children(lowerer, node, 0));
  }
}

static Core *lower_node(Lowerer *lowerer, const SosNode *node) {
  return core_step(node->position, lower_by_kind(lowerer, node));
}

// The program.

static bool has_dispose(const SosNode *node) {
  for_each (child, node->children)
    if (has_dispose(child))
      return true;
  return node->kind == SOS_DISPOSE;
}

// A binder of a cell holds that cell, and is not itself assigned.
static void choose_representations(Binders binders) {
  for_each (binder, binders) {
    const SosMeaning *meaning = sos_meaning(binder);
    bool plain = meaning->slot.mode == SOS_BY_LOCATION && !meaning->needs_cell;
    binder->type = plain ? sos_ir_type(meaning->slot.type) : sos_slot_ir_type(meaning->slot);
    binder->assigned &= plain;
    if (binder->storage == STORAGE_UNBOUND)
      binder->storage = STORAGE_GLOBAL;
  }
}

static Core *take_arguments(Lowerer *lowerer, Binders variables, bool required) {
  CoreBuilder *builder = lowerer->builder;
  IrValues names = {0};
  Cores steps = {0};
  for_each (variable, variables) {
    vector_push(builder->arena, names, ir_string(builder->module, text_of(variable->name)));
    Core *given =
        core_primitive(builder, 0, &sos_primitives[SOS_PRIMITIVE_ARGUMENT],
                       CORES(core_constant(builder, vector_last(names)), core_number(builder, IR_BOOL, required)));
    vector_push(builder->arena, steps,
                core_define(builder, variable, sos_meaning(variable)->needs_cell ? new_cell(lowerer, given) : given));
  }
  Core *all = core_constant(builder, ir_constant_object(builder->module, "free", RHO_ARRAY, names));
  return core_sequence(builder,
                       CORES(core_primitive(builder, 0, &sos_primitives[SOS_PRIMITIVE_CHECK_ARGUMENTS], CORES(all)),
                             core_sequence(builder, steps)));
}

static Core *print_store(Lowerer *lowerer, Binders variables) {
  CoreBuilder *builder = lowerer->builder;
  Cores steps = {0};
  for_each (variable, variables) {
    bool cell = sos_meaning(variable)->needs_cell;
    Core *held = core_variable(builder, variable);
    Core *line = core_print_line(builder, arena_format(builder->arena, "%s = ", variable->name),
                                 cell ? core_field(builder, held, CONTENTS, IR_I64) : held);
    vector_push(builder->arena, steps,
                cell && lowerer->disposes
                    ? core_if(builder, IR_VOID, core_field(builder, held, ALIVE, IR_BOOL), line, NULL)
                    : line);
  }
  return core_sequence(builder, steps);
}

static Core *lower(CoreBuilder *builder, void *tree) {
  Lowerer lowerer = {builder, has_dispose(tree)};
  Binders variables = resolver_binders_by_name(builder->arena, builder->resolver->unbound);
  choose_representations(builder->resolver->binders);
  choose_representations(variables);
  // A debugger knows only variables that have a place.
  for_each (variable, variables)
    variable->position = ((const SosNode *)tree)->position;
  Core *start = take_arguments(&lowerer, variables, !sos_is_command(tree));
  Core *program = lower_node(&lowerer, tree);
  if (!sos_is_command(tree))
    return core_sequence(builder, CORES(start, print_value(builder, program)));
  return core_sequence(builder, CORES(start, program, print_store(&lowerer, variables)));
}

const Language sos_language = {"sos",     "sos",     sos_primitives, sos_parse,
                               sos_print, sos_check, lower,          .trace = sos_trace};
