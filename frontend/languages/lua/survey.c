// Walks a chunk before its names are resolved, and judges by the words in it what the program may do.
#include "frontend/languages/lua/survey.h"

#include <assert.h>

// A longer concatenation of constants is not worked out.
enum { CONSTANT_STRING_LIMIT = 1 << 20 };

static const char loaders[] = "load loadfile dofile require searchers";

// Words.

// Takes a text that starts with "__". A part of an event's name counts, since the name may be put together.
static bool starts_arithmetic_event(const char *text) {
  static const char others[] = "__index __newindex __call __concat __len __eq __lt __le __close __gc __mode __name "
                               "__tostring __metatable __pairs";
  static const char events[] =
      "__add __sub __mul __div __mod __pow __idiv __unm __band __bor __bxor __shl __shr __bnot";
  char word[16] = "";
  size_t length = strlen("__") + strspn(text + strlen("__"), "abcdefghijklmnopqrstuvwxyz");
  if (length >= sizeof word)
    return false;
  memcpy(word, text, length);
  return strstr(events, word) && !text_has_word(others, word);
}

static bool names_arithmetic(const char *text) {
  for (const char *found = strstr(text, "__"); found; found = strstr(found + strlen("__"), "__"))
    if (starts_arithmetic_event(found))
      return true;
  return false;
}

static void note_word(LuaProgram *program, const char *word) {
  if (names_arithmetic(word))
    program->overloads_arithmetic = true;
  if (text_has_word("traceback getinfo", word))
    program->inspects_stack = true;
  if (text_has_word("debug dump", word))
    program->reaches_debug = true;
  if (string_equal(word, "rho.ffi"))
    program->calls_c = true;
  if (text_has_word("__gc __mode popen", word))
    program->observes_collector = true;
  if (text_has_word("loaded searchers", word))
    program->reloads_modules = true;
}

// Constant strings.

// The value of an expression that is a string as far as the text shows, or null. A wrong guess costs only time.
static const LuaNode *constant_string(LuaSurvey *survey, const LuaNode *node) {
  if (node->kind == LUA_NODE_STRING)
    return node;
  if (node->kind == LUA_NODE_NAME)
    return map_get(&survey->constants, key_of_pointer(node->name.spelling));
  if (!front_lua_is_binary(node, LUA_OPERATOR_CONCAT))
    return NULL;
  LuaNodes operands = front_lua_concatenated(survey->arena, node);
  TextBuilder text = {0};
  for_each (operand, operands) {
    const LuaNode *part = constant_string(survey, operand);
    if (!part || text.count + part->string.text.length > CONSTANT_STRING_LIMIT)
      return NULL;
    assert(part->kind == LUA_NODE_STRING);
    text_append(survey->arena, &text, part->string.text);
  }
  return front_lua_new_string(survey->compilation, node->position, text_built(text));
}

// Both count from 0, and return null past the end of the list.

static const LuaNode *expression_at(LuaNodes list, uint32_t index) {
  return index < list.count ? list.items[index] : NULL;
}

static const LuaNode *constant_string_at(LuaSurvey *survey, LuaNodes list, uint32_t index) {
  const LuaNode *node = expression_at(list, index);
  return node ? constant_string(survey, node) : NULL;
}

static void note_constants(LuaSurvey *survey, const LuaNode *node) {
  for_each (declared, node->local.names) {
    const LuaNode *value = constant_string_at(survey, node->local.values, declared_index);
    map_put(survey->arena, &survey->constants, key_of_pointer(declared->name.spelling), (void *)value);
  }
}

// The levels of `error`.

// Its arguments.
enum { ERROR_MESSAGE, ERROR_LEVEL };

static bool may_be_outer_level(const LuaNode *node) {
  return node->kind != LUA_NODE_NUMBER || node->number.integer > 1;
}

static bool passes_values_on(const LuaNode *node) {
  if (node->kind == LUA_NODE_CALL)
    return text_has_word("unpack select", front_lua_last_name(node->call.callee));
  return node->kind == LUA_NODE_VARARGS;
}

static void note_error(LuaSurvey *survey, LuaNodes arguments) {
  const LuaNode *message = expression_at(arguments, ERROR_MESSAGE);
  const LuaNode *level = expression_at(arguments, ERROR_LEVEL);
  if (!message)
    return;
  if (level) {
    if (may_be_outer_level(level))
      survey->program->inspects_stack = true;
  } else if (passes_values_on(message)) {
    survey->program->inspects_stack = true;
  } else if (front_lua_is_call(message)) {
    survey->raises_results = true;
  }
}

static void note_return(LuaSurvey *survey, LuaNodes values) {
  if (values.count != 2)
    return;
  const LuaNode *level = expression_at(values, ERROR_LEVEL);
  if (level->kind == LUA_NODE_NUMBER && may_be_outer_level(level))
    survey->returns_level = true;
}

// Under another name, calls of `error` do not show which levels they ask for.
static void note_naming(LuaSurvey *survey, const char *name, const LuaNode *value) {
  bool is_error = value->kind == LUA_NODE_NAME && string_equal(value->name.spelling, "error");
  if (is_error && !string_equal(name, "error"))
    survey->program->inspects_stack = true;
}

static void note_namings(LuaSurvey *survey, LuaNodes targets, LuaNodes values) {
  for_each (value, values)
    if (value_index < targets.count)
      note_naming(survey, front_lua_last_name(targets.items[value_index]), value);
}

// Code that is loaded.

// The arguments of `require` and `load`.
enum { REQUEST_TEXT, REQUEST_CHUNK_NAME };

static void settle(LuaSurvey *survey, const LuaNode *node) {
  map_put(survey->arena, &survey->settled, key_of_pointer(node), survey);
}

static void note_request(LuaSurvey *survey, const LuaNode *callee, LuaNodes arguments, bool is_optional) {
  const LuaNode *text = constant_string_at(survey, arguments, REQUEST_TEXT);
  if (!text)
    return;
  bool is_module = string_equal(front_lua_last_name(callee), "require");
  if (!is_module || vector_first(arguments) == text)
    settle(survey, callee);
  if (is_module)
    return;
  LuaRequest request = {.text = text,
                        .chunk_name = constant_string_at(survey, arguments, REQUEST_CHUNK_NAME),
                        .is_optional = is_optional};
  vector_push(survey->arena, survey->requests, request);
}

static void note_call(LuaSurvey *survey, const LuaNode *node, bool is_optional) {
  const LuaNode *callee = node->call.callee;
  LuaNodes arguments = node->call.arguments;
  // `pcall(f, a)` calls `f(a)`.
  if (string_equal(front_lua_last_name(callee), "pcall") && arguments.count > 0) {
    callee = vector_first(arguments);
    arguments = (LuaNodes){.items = arguments.items + 1, .count = arguments.count - 1};
    is_optional = true;
  }
  const char *name = front_lua_last_name(callee);
  if (string_equal(name, "error"))
    note_error(survey, arguments);
  else if (text_has_word("require load loadstring", name))
    note_request(survey, callee, arguments, is_optional);
}

static bool is_globals(const LuaNode *node) {
  return node->kind == LUA_NODE_NAME && text_has_word("_G _ENV", node->name.spelling);
}

// Code can arrive through a loader that is mentioned as a variable or as a field of the globals.
static void note_variable(LuaSurvey *survey, const LuaNode *node) {
  if (map_get(&survey->settled, key_of_pointer(node)))
    return;
  if (text_has_word(loaders, front_lua_last_name(node)))
    survey->program->is_open = true;
  if (is_globals(node))
    survey->passes_globals = true;
}

static void note_index(LuaSurvey *survey, const LuaNode *node) {
  if (is_globals(node->index.object) && node->index.key->kind == LUA_NODE_STRING) {
    settle(survey, node->index.object);
    note_variable(survey, node);
  }
}

// It can also arrive through the globals under any name, if a string names a loader.
static void note_string(LuaSurvey *survey, const char *text) {
  note_word(survey->program, text);
  if (string_equal(text, "searchers"))
    survey->program->is_open = true;
  if (text_has_word(loaders, text))
    survey->names_loader = true;
  if (string_equal(text, "_G"))
    survey->passes_globals = true;
}

// The walk.

static void note_node(LuaSurvey *survey, const LuaNode *node, bool is_optional) {
  switch (node->kind) {
  case LUA_NODE_STRING: note_string(survey, node->string.interned); break;
  case LUA_NODE_NAME:
    note_word(survey->program, node->name.spelling);
    note_variable(survey, node);
    break;
  case LUA_NODE_INDEX: note_index(survey, node); break;
  case LUA_NODE_CALL: note_call(survey, node, is_optional); break;
  case LUA_NODE_RETURN: note_return(survey, node->returned.values); break;
  case LUA_NODE_LOCAL: note_namings(survey, node->local.names, node->local.values); break;
  case LUA_NODE_ASSIGNMENT: note_namings(survey, node->assignment.targets, node->assignment.values); break;
  case LUA_NODE_PAIR: note_naming(survey, front_lua_key_name(node->pair.key), node->pair.value); break;
  default: break;
  }
}

static bool may_skip_children(const LuaNode *node) {
  if (node->kind == LUA_NODE_FUNCTION)
    return !node->function->is_chunk;
  return node->kind == LUA_NODE_IF || front_lua_is_binary(node, LUA_OPERATOR_AND) ||
         front_lua_is_binary(node, LUA_OPERATOR_OR);
}

static void visit(LuaSurvey *survey, const LuaNode *node, bool is_optional) {
  note_node(survey, node, is_optional);
  LuaNodes children = front_lua_children(survey->arena, node);
  for_each (child, children)
    visit(survey, child, is_optional || may_skip_children(node));
  if (node->kind == LUA_NODE_LOCAL)
    note_constants(survey, node);
}

void front_lua_survey(LuaSurvey *survey, const LuaChunk *chunk) {
  assert(chunk->function && "a chunk with a syntax error has no tree");
  survey->requests.count = 0;
  visit(survey, chunk->function, chunk->is_optional || chunk->is_loaded);
}

void front_lua_conclude(const LuaSurvey *survey) {
  LuaProgram *program = survey->program;
  if (survey->raises_results && survey->returns_level)
    program->inspects_stack = true;
  if (program->is_open || (survey->names_loader && survey->passes_globals))
    front_lua_assume_anything(program);
}
