#include "frontend/languages/lua/survey.h"

#include "frontend/support/scanner.h"

static bool names_arithmetic(const char *text) {
  static const char others[] = "__index __newindex __call __concat __len __eq __lt __le __close __gc __mode __name "
                               "__tostring __metatable __pairs";
  static const char events[] =
      "__add __sub __mul __div __mod __pow __idiv __unm __band __bor __bxor __shl __shr __bnot";
  // Anything else with "__" may be a part from which such a name is put together.
  for (const char *found = text; (found = strstr(found, "__")); found += 2) {
    char word[16] = "";
    size_t length = strspn(found + 2, "abcdefghijklmnopqrstuvwxyz") + 2;
    if (length < sizeof word && strstr(events, memcpy(word, found, length)) && !text_has_word(others, word))
      return true;
  }
  return false;
}

static void note_name(LuaProgram *program, const char *name) {
  program->overloads_arithmetic |= names_arithmetic(name);
  program->inspects_stack |= text_has_word("traceback getinfo", name);
  program->calls_c |= string_equal(name, "rho.ffi");
  program->observes_collector |= text_has_word("__gc __mode popen", name);
  program->reloads_modules |= text_has_word("loaded searchers", name);
}

static void note_templates(LuaSurvey *survey, const char *text) {
  for (size_t length; strstr(text, "?") && strstr(text, ".lua"); text += length + (text[length] == ';')) {
    const char *template = arena_copy(survey->arena, text, length = strcspn(text, ";"));
    if (!strchr(template, '?'))
      continue;
    // One that starts with a slash is mostly joined to a folder's name.
    if (*template == '/')
      vector_push(survey->arena, survey->templates, template + 1);
    if (strncmp(template, "/?", 2) != 0 && strncmp(template, "/..", 3) != 0)
      vector_push(survey->arena, survey->templates, template);
  }
}

// The value of an expression that is a string as far as the text shows, or null. A wrong guess costs only time.
static const LuaNode *constant_string(LuaSurvey *survey, const LuaNode *node) {
  if (node->kind == LUA_NAME)
    return map_get(&survey->constants, key_of_pointer(node->name));
  if (node->kind != LUA_OPERATOR || node->op != RHO_ON_CONCAT)
    return node->kind == LUA_STRING ? node : NULL;
  TextBuilder text = {0};
  for (const LuaNode *rest = node; rest;) {
    bool goes_on = rest->kind == LUA_OPERATOR && rest->op == RHO_ON_CONCAT;
    const LuaNode *part = constant_string(survey, goes_on ? lua_child(rest, 0) : rest);
    if (!part || text.count + part->string.length > (1 << 20))
      return NULL;
    text_append(survey->arena, &text, part->string);
    rest = goes_on ? lua_child(rest, 1) : NULL;
  }
  return arena_new(survey->arena, LuaNode, LUA_STRING, node->position, .string = text_built(text),
                   .name = names_intern(survey->arena, &survey->compilation->names, text_built(text)));
}

static bool may_be_level(const LuaNode *node) { return node->kind != LUA_NUMBER || node->number.integer > 1; }

static void note_error(LuaSurvey *survey, LuaNodes arguments) {
  const LuaNode *first = arguments.items[0];
  if (arguments.count > 1)
    survey->program->inspects_stack |= may_be_level(arguments.items[1]);
  else if (first->kind == LUA_VARARGS ||
           (first->kind == LUA_CALL && text_has_word("unpack select", front_lua_last_name(lua_child(first, 0)))))
    survey->program->inspects_stack = true;
  else
    survey->raises_results |= lua_is_call(first);
}

static void note_return(LuaSurvey *survey, LuaNodes values) {
  survey->returns_level |= values.count == 2 && values.items[1]->kind == LUA_NUMBER && may_be_level(values.items[1]);
}

static void note_call(LuaSurvey *survey, const LuaNode *call, bool is_optional) {
  const LuaNode *function = lua_child(call, 0);
  const char *callee = front_lua_last_name(function);
  LuaNodes arguments = lua_child(call, 1)->children;
  if (string_equal(callee, "pcall") && arguments.count > 0) {
    callee = front_lua_last_name(function = *arguments.items++);
    arguments.count--;
    is_optional = true;
  }
  if (arguments.count > 0 && string_equal(callee, "error"))
    note_error(survey, arguments);
  const LuaNode *text = arguments.count > 0 && text_has_word("require load loadstring", callee)
                            ? constant_string(survey, arguments.items[0])
                            : NULL;
  if (!text)
    return;
  map_put(survey->arena, &survey->settled, key_of_pointer(function), survey);
  LuaRequest request = {text, arguments.count > 1 ? constant_string(survey, arguments.items[1]) : NULL, *callee == 'r',
                        is_optional};
  vector_push(survey->arena, survey->requests, request);
}

// Under another name, calls of `error` do not show which levels they ask for.
static void note_value(LuaProgram *program, const LuaNode *value, const char *name) {
  program->inspects_stack |=
      value->kind == LUA_NAME && string_equal(value->name, "error") && !string_equal(name, "error");
}

static void note_renaming(LuaProgram *program, const LuaNode *node) {
  const LuaNode *target = lua_child(node, 0);
  if (node->kind == LUA_PAIR) {
    note_value(program, lua_child(node, 1), target->kind == LUA_STRING ? target->name : "");
    return;
  }
  for_each (value, lua_child(node, 1)->children)
    if (value_index < target->children.count)
      note_value(program, value, front_lua_last_name(lua_child(target, value_index)));
}

static bool is_globals(const LuaNode *node) { return node->kind == LUA_NAME && text_has_word("_G _ENV", node->name); }

// Code can arrive through one of these functions by its name, or as a field of the globals under any name.
static void note_loader(LuaSurvey *survey, const LuaNode *node) {
  static const char loaders[] = "load loadfile dofile require searchers";
  bool is_index = node->kind == LUA_INDEX && lua_child(node, 1)->kind == LUA_STRING;
  if (is_index && is_globals(lua_child(node, 0)))
    map_put(survey->arena, &survey->settled, key_of_pointer(lua_child(node, 0)), survey);
  if (map_get(&survey->settled, key_of_pointer(node)))
    return;
  if (node->kind == LUA_NAME || (is_index && is_globals(lua_child(node, 0))))
    survey->program->loads_code |= text_has_word(loaders, front_lua_last_name(node));
  survey->program->loads_code |= node->kind == LUA_STRING && string_equal(node->name, "searchers");
  survey->names_loader |= node->kind == LUA_STRING && text_has_word(loaders, node->name);
  survey->passes_globals |= is_globals(node) || (node->kind == LUA_STRING && string_equal(node->name, "_G"));
}

static bool may_skip_children(const LuaNode *node) {
  return node->kind == LUA_IF || (node->kind == LUA_FUNCTION && !node->function->is_chunk) ||
         (node->kind == LUA_OPERATOR && (node->op == LUA_AND || node->op == LUA_OR));
}

static void visit(LuaSurvey *survey, const LuaNode *node, bool is_optional) {
  if (node->kind == LUA_STRING || node->kind == LUA_NAME)
    note_name(survey->program, node->name);
  if (node->kind == LUA_STRING)
    note_templates(survey, node->name);
  note_loader(survey, node);
  if (node->kind == LUA_CALL)
    note_call(survey, node, is_optional);
  if (node->kind == LUA_RETURN)
    note_return(survey, lua_child(node, 0)->children);
  if (node->kind == LUA_LOCAL || node->kind == LUA_ASSIGN || node->kind == LUA_PAIR)
    note_renaming(survey->program, node);
  for_each (child, node->children)
    visit(survey, child, is_optional || may_skip_children(node));
  if (node->kind == LUA_LOCAL)
    for_each (name, lua_child(node, 0)->children) {
      LuaNodes values = lua_child(node, 1)->children;
      map_put(survey->arena, &survey->constants, key_of_pointer(name->name),
              name_index < values.count ? (void *)constant_string(survey, values.items[name_index]) : NULL);
    }
}

void front_lua_survey(LuaSurvey *survey, const LuaChunk *chunk) {
  survey->requests.count = 0;
  visit(survey, chunk->function, chunk->is_optional || chunk->is_loaded);
}

void front_lua_assume_anything(LuaProgram *program) {
  program->loads_code = program->overloads_arithmetic = program->inspects_stack = true;
  program->observes_collector = program->reloads_modules = true;
}

void front_lua_conclude(const LuaSurvey *survey) {
  LuaProgram *program = survey->program;
  program->inspects_stack |= survey->raises_results && survey->returns_level;
  if (program->loads_code || (survey->names_loader && survey->passes_globals))
    front_lua_assume_anything(program);
}
