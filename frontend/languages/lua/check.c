#include "frontend/languages/lua/check.h"

#include "frontend/languages/lua/modules.h"
#include "frontend/support/scanner.h"

static const char standard_names[] = "_G _VERSION arg assert collectgarbage coroutine debug dofile error getmetatable "
                                     "io ipairs load loadfile math next os package pairs "
                                     "pcall print rawequal rawget rawlen rawset require select setmetatable string "
                                     "table tonumber tostring type utf8 warn xpcall";

// A block that is being checked, within one function.
typedef struct Block Block;
struct Block {
  Block *outer;
  const LuaNode *node;
  const LuaNode *loop;           // if it is the body of one
  uint32_t index;                // of the statement being checked
  Map labels;                    // by name, a Label
  const LuaNode **locals_before; // by statement: the latest `local` before it, or null
  bool is_followed;              // by the condition of a `repeat`, which sees its locals
};

typedef struct Label {
  const LuaNode *node;
  uint32_t index;
} Label;

typedef struct Checker {
  Resolver *resolver;
  Compilation *compilation;
  Arena *arena;
  bool is_mini;
  Name environment; // "_ENV"
  Map globals;      // of Mini-Lua, by name
  LuaNodes functions;
  LuaFunction *function;
  Block *block;
  const Block *static_block; // whose locals exist once in a run, or null
} Checker;

static void check(Checker *checker, LuaNode *node);

static void check_children(Checker *checker, const LuaNode *node) {
  for_each (child, node->children)
    check(checker, child);
}

// Names.

static Binder *add_local(Checker *checker, LuaNode *name, const char *role) {
  Storage storage = checker->block && checker->block == checker->static_block ? STORAGE_GLOBAL : STORAGE_LOCAL;
  return name->binder =
             resolver_add_binder(checker->resolver, (Binder){name->name, name->position, role, .storage = storage,
                                                             .type = IR_VALUE, .set_first = true, .meaning = name});
}

static void declare_all(Checker *checker, const LuaNode *names, const char *role) {
  for_each (name, names->children)
    resolver_show(checker->resolver, name->name, add_local(checker, name, role));
}

// Mini-Lua binds a global from its definition to the end of the block.
static void define_global(Checker *checker, const LuaNode *name) {
  Resolver *resolver = checker->resolver;
  if (!checker->is_mini || name->kind != LUA_NAME || resolver_find(resolver, 0, name->name))
    return;
  Binder *binder =
      resolver_declare(resolver, (Binder){name->name, name->position, "global", .storage = STORAGE_BUILT_IN});
  if (!map_get(&checker->globals, key_of_pointer(name->name)))
    vector_push(checker->arena, resolver->globals, binder);
  map_put(checker->arena, &checker->globals, key_of_pointer(name->name), binder);
}

static void check_name(Checker *checker, LuaNode *node, Use use) {
  Resolver *resolver = checker->resolver;
  Binder *binder = resolver_find(resolver, 0, node->name);
  if (binder && binder->storage != STORAGE_BUILT_IN) {
    resolver_use(resolver, node->binder = binder, node->position, use);
    if (use == USE_ASSIGN && lua_declaration(binder)->attribute != LUA_PLAIN)
      diagnostics_error(checker->compilation, node->position, "attempt to assign to const variable '%s'", node->name);
    return;
  }
  if (checker->is_mini || resolver->allows_unbound)
    resolver_look_up(resolver, 0, node->name, binder && binder->position == node->position ? 0 : node->position, use);
  LuaNode *key =
      arena_new(checker->arena, LuaNode, LUA_STRING, node->position, .name = node->name, .string = text_of(node->name));
  LuaNode *environment = arena_new(checker->arena, LuaNode, LUA_NAME, .name = checker->environment);
  check_name(checker, environment, USE_READ);
  *node = (LuaNode){LUA_INDEX, node->position, .is_global = true};
  vector_push(checker->arena, node->children, environment);
  vector_push(checker->arena, node->children, key);
}

static void check_used_as(Checker *checker, LuaNode *node, Use use) {
  if (node->kind == LUA_NAME)
    check_name(checker, node, use);
  else
    check(checker, node);
}

// Blocks and jumps.

static const Label *find_label(const Block **block, Name name) {
  for (; *block; *block = (*block)->outer)
    if (map_get(&(*block)->labels, key_of_pointer(name)))
      return map_get(&(*block)->labels, key_of_pointer(name));
  return NULL;
}

static unsigned line_of(const Checker *checker, Position position) {
  return sources_locate(&checker->compilation->sources, position).line;
}

// A label that only labels follow is outside the scope of the block's locals.
static void gather_labels(Checker *checker, Block *block) {
  LuaNodes statements = block->node->children;
  block->locals_before = arena_array(checker->arena, const LuaNode *, statements.count + 1);
  for_each (statement, statements) {
    block->locals_before[statement_index + 1] =
        statement->kind == LUA_LOCAL ? statement : block->locals_before[statement_index];
    if (statement->kind != LUA_LABEL)
      continue;
    const Block *owner = block;
    const Label *other = find_label(&owner, statement->name);
    if (other && other->node->position < statement->position)
      diagnostics_error(checker->compilation, statement->position, "label '%s' already defined on line %u",
                        statement->name, line_of(checker, other->node->position));
    map_put(checker->arena, &block->labels, key_of_pointer(statement->name),
            arena_new(checker->arena, Label, statement, statement_index));
  }
  for (uint32_t i = statements.count; !block->is_followed && i > 0 && statements.items[i - 1]->kind == LUA_LABEL; i--)
    block->locals_before[i - 1] = NULL;
}

static void check_goto(Checker *checker, LuaNode *node) {
  const Block *block = checker->block;
  if (!node->name) {
    while (block && !block->loop)
      block = block->outer;
    if (!(node->target = block ? block->loop : NULL))
      diagnostics_error(checker->compilation, node->position, "break outside a loop");
    return;
  }
  const Label *label = find_label(&block, node->name);
  const LuaNode *skipped = label && label->index > block->index ? block->locals_before[label->index] : NULL;
  if (!label)
    diagnostics_error(checker->compilation, node->position, "no visible label '%s' for goto", node->name);
  else if (skipped && skipped->position > node->position)
    diagnostics_error(checker->compilation, node->position, "this goto jumps into the scope of local '%s'",
                      lua_child(lua_child(skipped, 0), 0)->name);
  node->target = label ? label->node : NULL;
}

static void check_block(Checker *checker, const LuaNode *node, const LuaNode *loop, bool is_static) {
  Block block = {checker->block, node, loop, .is_followed = loop && loop->kind == LUA_REPEAT};
  gather_labels(checker, &block);
  checker->block = &block;
  if (is_static && block.labels.count == 0)
    checker->static_block = &block;
  resolver_open_scope(checker->resolver, node->position, node->end);
  if (loop && (loop->kind == LUA_FOR || loop->kind == LUA_FOR_IN))
    declare_all(checker, lua_child(loop, 0), "variable");
  for (; block.index < node->children.count; block.index++)
    check(checker, lua_child(node, block.index));
  if (block.is_followed)
    check(checker, lua_child(loop, 1));
  resolver_close_scope(checker->resolver);
  checker->block = block.outer;
  if (checker->static_block == &block)
    checker->static_block = NULL;
}

// Functions.

// `environment`, if not null, is declared before the body.
static void check_function(Checker *checker, LuaNode *node, Binder *binder, const char *name, LuaNode *environment,
                           bool runs_once) {
  Resolver *resolver = checker->resolver;
  LuaFunction *outer = checker->function;
  Block *block = checker->block;
  LuaFunction *function = checker->function = node->function;
  checker->block = NULL;
  function->scope = resolver_open_function(resolver, binder, node->position, node->end);
  function->scope->name = *name ? name : "function";
  function->scope->has_identity = !binder || binder->storage != STORAGE_GLOBAL;
  vector_push(checker->arena, checker->functions, node);
  if (environment) {
    resolver_show(resolver, environment->name, add_local(checker, environment, "variable"));
    environment->binder->storage = runs_once ? STORAGE_GLOBAL : STORAGE_LOCAL;
  }
  declare_all(checker, lua_child(node, 0), "parameter");
  check_block(checker, lua_child(node, 1), NULL, runs_once);
  resolver_close_function(resolver);
  checker->function = outer;
  checker->block = block;
}

// Names a function after where it is put.
static void check_value(Checker *checker, LuaNode *value, Binder *binder, const char *name) {
  if (value->kind == LUA_FUNCTION)
    check_function(checker, value, binder, name, NULL, false);
  else
    check(checker, value);
}

// Statements.

static void check_local(Checker *checker, const LuaNode *node) {
  LuaNodes names = lua_child(node, 0)->children;
  LuaNodes values = lua_child(node, 1)->children;
  unsigned closed = 0;
  for_each (name, names) {
    add_local(checker, name, node->is_definition ? "function" : "variable");
    name->value = name_index < values.count ? values.items[name_index] : NULL;
    if (name->attribute == LUA_CLOSE && closed++)
      diagnostics_error(checker->compilation, name->position, "multiple to-be-closed variables in local list");
  }
  if (node->is_definition)
    resolver_show(checker->resolver, names.items[0]->name, names.items[0]->binder);
  bool is_single = names.count == 1 && values.count == 1 && !closed;
  for_each (value, values)
    check_value(checker, value, is_single ? names.items[0]->binder : NULL, is_single ? names.items[0]->name : "");
  for_each (name, names) {
    if (!node->is_definition)
      resolver_show(checker->resolver, name->name, name->binder);
    name->binder->scope_start = node->is_definition ? name->position : node->position;
  }
}

static void check_assignment(Checker *checker, const LuaNode *node) {
  LuaNodes targets = lua_child(node, 0)->children;
  if (node->is_definition)
    define_global(checker, targets.items[0]);
  for_each (value, lua_child(node, 1)->children)
    check_value(checker, value, NULL,
                value_index < targets.count ? front_lua_last_name(targets.items[value_index]) : "");
  for_each (target, targets)
    if (target->kind != LUA_NAME)
      check(checker, target);
  for_each (target, targets)
    if (target->kind == LUA_NAME) {
      define_global(checker, target);
      check_name(checker, target, USE_ASSIGN);
    }
}

static void check(Checker *checker, LuaNode *node) {
  checker->function->calls |= lua_is_call(node) || node->kind == LUA_FOR_IN;
  switch (node->kind) {
  case LUA_NAME: check_name(checker, node, USE_READ); break;
  case LUA_FUNCTION: check_value(checker, node, NULL, ""); break;
  case LUA_BLOCK: check_block(checker, node, NULL, false); break;
  case LUA_LOCAL: check_local(checker, node); break;
  case LUA_ASSIGN: check_assignment(checker, node); break;
  case LUA_GOTO: check_goto(checker, node); break;
  case LUA_REPEAT: check_block(checker, lua_child(node, 0), node, false); break;
  case LUA_WHILE:
  case LUA_FOR:
  case LUA_FOR_IN:
    check(checker, lua_child(node, node->children.count - 2));
    check_block(checker, vector_last(node->children), node, false);
    break;
  case LUA_CALL:
    check_used_as(checker, lua_child(node, 0), USE_CALL);
    check(checker, lua_child(node, 1));
    break;
  case LUA_PAIR:
    check(checker, lua_child(node, 0));
    check_value(checker, lua_child(node, 1), NULL,
                lua_child(node, 0)->kind == LUA_STRING ? lua_child(node, 0)->name : "");
    break;
  case LUA_VARARGS:
    if (!checker->function->is_variadic)
      diagnostics_error(checker->compilation, node->position, "cannot use '...' outside a vararg function");
    break;
  case LUA_RETURN:
    vector_push(checker->arena, checker->function->returns, lua_child(node, 0));
    __attribute__((fallthrough));
  default: check_children(checker, node);
  }
}

// Which functions return exactly one value.

static bool always_returns(const LuaNode *node) {
  if (node->kind == LUA_BLOCK)
    return node->children.count > 0 && always_returns(vector_last(node->children));
  if (node->kind != LUA_IF || node->children.count % 2 == 0)
    return node->kind == LUA_RETURN;
  for_each (child, node->children)
    if (child->kind == LUA_BLOCK && !always_returns(child))
      return false;
  return true;
}

static bool has_only_single_returns(const LuaFunction *function) {
  for_each (values, function->returns)
    if (values->children.count != 1 || front_lua_is_multiple(lua_child(values, 0)))
      return false;
  return true;
}

// A local function sees only itself, those before it and those around it, so few rounds are needed.
static void find_single_results(LuaNodes functions) {
  for_each (node, functions) {
    const Binder *binder = node->function->scope->binder;
    node->function->returns_one = binder && !binder->assigned && always_returns(lua_child(node, 1));
  }
  for (bool changed = true; changed;) {
    changed = false;
    for_each (node, functions)
      if (node->function->returns_one && !has_only_single_returns(node->function)) {
        node->function->returns_one = false;
        changed = true;
      }
  }
}

static void check_chunk(Checker *checker, LuaChunk *chunk, bool runs_once) {
  chunk->environment = arena_new(checker->arena, LuaNode, LUA_NAME, .name = checker->environment);
  DiagnosticMark mark = diagnostics_mark(checker->compilation);
  uint32_t function_count = checker->functions.count;
  if (chunk->is_loaded) {
    chunk->maker = resolver_open_function(checker->resolver, NULL, chunk->source->start, chunk->function->end);
    resolver_show(checker->resolver, checker->environment, add_local(checker, chunk->environment, "parameter"));
    check_function(checker, chunk->function, NULL, "loaded", NULL, false);
    resolver_close_function(checker->resolver);
  } else {
    check_function(checker, chunk->function, NULL, "chunk", chunk->environment, runs_once);
  }
  if (chunk->is_loaded || chunk->is_optional)
    front_lua_defer_error(checker->compilation, chunk, mark);
  checker->functions.count = chunk->function ? checker->functions.count : function_count;
}

static void check_program(Resolver *resolver, LuaProgram *program, bool is_mini) {
  Compilation *compilation = resolver->compilation;
  Checker checker = {resolver, compilation, compilation->arena, .environment = intern(compilation, "_ENV")};
  // Only these two ask whether a global is known.
  for (const char *name = is_mini || resolver->allows_unbound ? standard_names : ""; *name; name += *name == ' ') {
    Text word = {name, strcspn(name, " ")};
    resolver_declare(resolver, (Binder){names_intern(checker.arena, &compilation->names, word), .role = "global",
                                        .storage = STORAGE_BUILT_IN});
    name += word.length;
  }
  // --emit=scopes is about the main file.
  for_each (chunk, program->chunks) {
    checker.is_mini = is_mini && chunk_index == 0;
    if (chunk->function && (chunk_index == 0 || !resolver->allows_unbound))
      check_chunk(&checker, chunk, chunk_index == 0 || !program->reloads_modules);
  }
  find_single_results(checker.functions);
}

void front_lua_check(Resolver *resolver, void *program) { check_program(resolver, program, false); }
void front_mini_lua_check(Resolver *resolver, void *program) { check_program(resolver, program, true); }
