#include "frontend/languages/lua/lower.h"

#include "frontend/ir/primitive_rows.h"
#include "frontend/languages/lua/check.h"
#include "frontend/languages/lua/lowerer.h"
#include "frontend/languages/lua/modules.h"

const IrPrimitive front_lua_primitives[] = {
#define PRIMITIVE PRIMITIVE_ROW
#include "runtime/lua/contract/primitives.def"
#undef PRIMITIVE
    {0}};

Core *front_lua_word(LuaLowerer *lowerer, RhoValue value) {
  return core_constant(lowerer->builder, ir_constant(lowerer->builder->module, IR_VALUE, (int64_t)value));
}

Core *front_lua_primitive(LuaLowerer *lowerer, Position position, LuaPrimitive primitive, Cores operands) {
  return core_primitive(lowerer->builder, position, &front_lua_primitives[primitive], operands);
}

Core *front_lua_hold(LuaLowerer *lowerer, Cores *steps, Core *value) {
  if (value->kind == CORE_CONSTANT)
    return value;
  Binder *held = core_temporary(lowerer->builder, NULL, value->type);
  vector_push(lowerer->arena, *steps, core_define(lowerer->builder, held, value));
  return core_variable(lowerer->builder, held);
}

Core *front_lua_then(LuaLowerer *lowerer, Cores steps, Core *last) {
  return steps.count ? core_sequence(lowerer->builder, CORES(core_sequence(lowerer->builder, steps), last)) : last;
}

// Fields.

static int32_t number_of_field(LuaLowerer *lowerer, Name name, Text text) {
  int32_t *number = map_get(&lowerer->field_numbers, key_of_pointer(name));
  if (!number && lowerer->field_names.count < RHO_FIELD_LIMIT) {
    number = arena_new(lowerer->arena, int32_t, (int32_t)lowerer->field_names.count);
    map_put(lowerer->arena, &lowerer->field_numbers, key_of_pointer(name), number);
    vector_push(lowerer->arena, lowerer->field_names, ir_string(lowerer->builder->module, text));
  }
  return number ? *number : -1;
}

int32_t front_lua_field_number(LuaLowerer *lowerer, const LuaNode *key) {
  if (key->kind != LUA_STRING)
    return -1;
  return lowerer->program->running_field_number ? lowerer->program->running_field_number(key->string)
                                                : number_of_field(lowerer, key->name, key->string);
}

// Notes.

Core *front_lua_noted(LuaLowerer *lowerer, Core *core, const char *operands) {
  uint32_t line = lowerer->program->inspects_stack ? lowerer->frame->first_line : 0;
  core->note = intern(lowerer->builder->module->compilation, arena_format(lowerer->arena, "%u\t%s", line, operands));
  return core;
}

static const char *quoted(LuaLowerer *lowerer, const char *kind, const char *name) {
  return arena_format(lowerer->arena, "%s '%.*s'", kind, (int)strcspn(name, "\t"), name);
}

const char *front_lua_describe(LuaLowerer *lowerer, const LuaNode *node) {
  while (node->kind == LUA_PARENTHESES)
    node = lua_child(node, 0);
  if (node->kind == LUA_NAME)
    return quoted(
        lowerer, node->binder->owner == lowerer->frame->function->scope && node->binder->position ? "local" : "upvalue",
        node->name);
  if (node->kind != LUA_INDEX)
    return node->kind == LUA_STRING && node->string.length < 100 ? quoted(lowerer, "constant", node->name) : "";
  const LuaNode *key = lua_child(node, 1);
  bool is_small =
      key->kind == LUA_NUMBER && key->number.kind == RHO_LUA_INTEGER && (uint64_t)key->number.integer <= UINT8_MAX;
  bool is_global = string_equal(front_lua_last_name(lua_child(node, 0)), "_ENV");
  return quoted(lowerer, is_global ? "global" : "field",
                key->kind == LUA_STRING ? key->name
                : is_small              ? "integer index"
                                        : "?");
}

// Functions.

static uint32_t line_of(const LuaLowerer *lowerer, Position position) {
  return sources_locate(&lowerer->builder->module->compilation->sources, position).line;
}

// `environment`, if not null, starts as the table of globals.
CoreFunction *front_lua_lower_function(LuaLowerer *lowerer, const LuaNode *node, const Binder *environment) {
  CoreBuilder *builder = lowerer->builder;
  const LuaFunction *function = node->function;
  LuaFrame frame = {function, function->is_chunk ? 0 : line_of(lowerer, node->position),
                    .varargs = core_temporary(builder, "varargs", IR_VALUE)};
  LuaFrame *outer = lowerer->frame;
  lowerer->frame = &frame;
  Binders parameters = {0};
  for_each (name, lua_child(node, 0)->children)
    vector_push(lowerer->arena, parameters, name->binder);
  uint32_t named_count = parameters.count;
  if (function->is_variadic)
    vector_push(lowerer->arena, parameters, frame.varargs);
  Cores steps = {0};
  if (function->calls)
    vector_push(lowerer->arena, steps,
                front_lua_primitive(lowerer, node->position, LUA_PRIMITIVE_CHECK_STACK, NO_CORES));
  if (environment)
    vector_push(
        lowerer->arena, steps,
        core_define(builder, (Binder *)environment, front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_GLOBALS, NO_CORES)));
  Core *body = front_lua_then(lowerer, steps, front_lua_lower_body(lowerer, node));
  CoreFunction *lowered =
      core_function(builder, function->scope, parameters, function->returns_one ? IR_VALUE : IR_MANY, body);
  lowered->lenient = true;
  lowered->once = environment;
  lowered->gathers = function->is_variadic;
  // runtime/lua/library/debug.c reads this.
  if (lowerer->program->inspects_stack)
    lowered->note =
        intern(builder->module->compilation,
               arena_format(lowerer->arena, "%u\t%u\t%u\t%d", frame.first_line,
                            function->is_chunk ? 0 : line_of(lowerer, node->end), named_count, function->is_variadic));
  lowerer->frame = outer;
  return lowered;
}

// The program.

static Core *lower_chunk(LuaLowerer *lowerer, const LuaChunk *chunk) {
  CoreBuilder *builder = lowerer->builder;
  if (!chunk->function)
    return core_string(builder, text_of(chunk->error));
  Binder *environment = chunk->environment->binder;
  Core *closure =
      core_lambda(builder, front_lua_lower_function(lowerer, chunk->function, chunk->is_loaded ? NULL : environment));
  if (!chunk->is_loaded)
    return closure;
  Binders parameters = {0};
  vector_push(lowerer->arena, parameters, environment);
  return core_lambda(builder, core_function(builder, chunk->maker, parameters, IR_VALUE, closure));
}

static void add_row(LuaLowerer *lowerer, Cores *rows, Text key, const char *path, Core *function) {
  vector_push(lowerer->arena, *rows, core_string(lowerer->builder, key));
  vector_push(lowerer->arena, *rows, core_string(lowerer->builder, text_of(path)));
  vector_push(lowerer->arena, *rows, function);
}

static Core *lower_program(CoreBuilder *builder, void *tree) {
#define EVENT_NAME(enumerator, name) "__" #name,
  static const char *const events[] = {RHO_EVENTS(EVENT_NAME)};
  const LuaProgram *program = tree;
  LuaLowerer lowerer = {builder, builder->arena, .program = program, .constructor_count = LUA_EMPTY_CONSTRUCTOR + 1};
  builder->module->records_calls = program->inspects_stack;
  for (size_t i = 0; i < COUNT_OF(events); i++)
    number_of_field(&lowerer, intern(builder->module->compilation, events[i]), text_of(events[i]));
  Cores steps = {0};
  Cores functions = {0};
  if (program->loads_code)
    vector_push(builder->arena, steps, front_lua_primitive(&lowerer, 0, LUA_PRIMITIVE_ENABLE_LOADING, NO_CORES));
  Cores modules = {0};
  Cores texts = {0};
  for_each (chunk, program->chunks) {
    vector_push(builder->arena, functions, front_lua_hold(&lowerer, &steps, lower_chunk(&lowerer, chunk)));
    if (chunk_index > 0)
      add_row(&lowerer, chunk->is_loaded ? &texts : &modules, chunk->key, chunk->source->path, vector_last(functions));
  }
  for_each (chunk, program->chunks)
    if (chunk->second_key)
      add_row(&lowerer, &modules, text_of(chunk->second_key), chunk->source->path, functions.items[chunk_index]);
  if (program->calls_c)
    add_row(&lowerer, &modules, text_of("rho.ffi"),
            ":built in:", front_lua_primitive(&lowerer, 0, LUA_PRIMITIVE_FOREIGN_LOADER, NO_CORES));
  Core *names = core_constant(builder, ir_constant_object(builder->module, "fields", RHO_ARRAY, lowerer.field_names));
  Core *start = front_lua_primitive(&lowerer, 0, LUA_PRIMITIVE_START,
                                    CORES(names, core_number(builder, IR_I32, lowerer.constructor_count)));
  Core *run = front_lua_primitive(
      &lowerer, 0, LUA_PRIMITIVE_RUN,
      CORES(functions.items[0], core_object(builder, RHO_ARRAY, modules), core_object(builder, RHO_ARRAY, texts)));
  return core_sequence(builder, CORES(start, front_lua_then(&lowerer, steps, run)));
}

Core *front_lua_lower_loaded(CoreBuilder *builder, const LuaProgram *program) {
  builder->module->records_calls = true;
  return lower_chunk(&(LuaLowerer){builder, builder->arena, .program = program}, program->chunks.items[0]);
}

const Language front_lua_language = {"lua",           "lua",           front_lua_primitives,  front_lua_parse_program,
                                     front_lua_print, front_lua_check, .lower = lower_program};
const Language front_mini_lua_language = {
    "mini-lua", "", NULL, front_lua_parse_program, front_lua_print, front_mini_lua_check, .lower = lower_program};
