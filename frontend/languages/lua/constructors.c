// Lowers table constructors. All values are computed first, and the table is made in one piece.
#include "frontend/languages/lua/lowerer.h"

// Further named fields are added one by one.
enum { SLOT_LIMIT = 64 };

typedef struct Constructor {
  LuaLowerer *lowerer;
  Cores steps, elements, slots;
  IrValues fields;            // the number of each slot's
  Cores later;                // keys and values in turn
  VECTOR(Position) positions; // of those
  bool has_computed_key;
} Constructor;

static bool has_field(const Constructor *constructor, int32_t field) {
  for_each (other, constructor->fields)
    if (other->bits == (int64_t)rho_integer(field))
      return true;
  return false;
}

static Core *compute(Constructor *constructor, const LuaNode *node) {
  return front_lua_hold(constructor->lowerer, &constructor->steps, front_lua_lower_value(constructor->lowerer, node));
}

// Of two entries with one key the later wins, so once a key may be any string, the rest keep their order.
static void add_pair(Constructor *constructor, const LuaNode *pair) {
  LuaLowerer *lowerer = constructor->lowerer;
  const LuaNode *key = lua_child(pair, 0);
  int32_t field =
      constructor->slots.count < SLOT_LIMIT && !lowerer->program->running_field_number && !constructor->has_computed_key
          ? front_lua_field_number(lowerer, key)
          : -1;
  if (field >= 0 && !has_field(constructor, field)) {
    vector_push(lowerer->arena, constructor->fields, ir_integer(lowerer->builder->module, field));
    vector_push(lowerer->arena, constructor->slots, compute(constructor, lua_child(pair, 1)));
    return;
  }
  constructor->has_computed_key |= key->kind > LUA_STRING;
  vector_push(lowerer->arena, constructor->positions, pair->position);
  for_each (child, pair->children)
    vector_push(lowerer->arena, constructor->later, compute(constructor, child));
}

// `more` is an array of further elements, or null.
static Core *make_elements(Constructor *constructor, Core *more) {
  LuaLowerer *lowerer = constructor->lowerer;
  if (constructor->elements.count == 0 && !more)
    return front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_EMPTY_ELEMENTS, NO_CORES);
  Cores words = {0};
  vector_push(lowerer->arena, words, core_number(lowerer->builder, IR_VALUE, constructor->elements.count));
  vector_push(lowerer->arena, words, front_lua_word(lowerer, RHO_NIL));
  for_each (element, constructor->elements)
    vector_push(lowerer->arena, words, element);
  Core *elements = core_object(lowerer->builder, RHO_ARRAY, words);
  return more ? front_lua_primitive(lowerer, 0, LUA_PRIMITIVE_JOIN_ELEMENTS, CORES(elements, more)) : elements;
}

static Core *make_table(Constructor *constructor, Core *elements) {
  LuaLowerer *lowerer = constructor->lowerer;
  CoreBuilder *builder = lowerer->builder;
  Cores words = {0};
  while (words.count < RHO_FIRST_SLOT)
    vector_push(lowerer->arena, words, words.count == RHO_ELEMENTS ? elements : front_lua_word(lowerer, RHO_NIL));
  for_each (slot, constructor->slots)
    vector_push(lowerer->arena, words, slot);
  Core *table = front_lua_hold(lowerer, &constructor->steps, core_object(builder, RHO_TABLE, words));
  Core *fields = core_constant(builder, ir_constant_object(builder->module, "slots", RHO_ARRAY, constructor->fields));
  vector_push(lowerer->arena, constructor->steps,
              front_lua_primitive(
                  lowerer, 0, LUA_PRIMITIVE_FINISH_TABLE,
                  CORES(table,
                        core_number(builder, IR_I32,
                                    constructor->slots.count ? lowerer->constructor_count++ : LUA_EMPTY_CONSTRUCTOR),
                        fields)));
  return table;
}

// A long list, or a long run of pairs, is stored as it is computed. Holding all its values would take long to compile.
static Core *lower_long_table(Constructor *constructor, const LuaNode *node) {
  LuaLowerer *lowerer = constructor->lowerer;
  for_each (item, node->children)
    if (item->kind != LUA_PAIR)
      vector_push(lowerer->arena, constructor->elements, front_lua_lower_value(lowerer, item));
  Core *table = make_table(constructor, make_elements(constructor, NULL));
  for_each (item, node->children)
    if (item->kind == LUA_PAIR)
      vector_push(lowerer->arena, constructor->steps,
                  front_lua_primitive(lowerer, item->position, LUA_PRIMITIVE_INITIALISE,
                                      CORES(table, front_lua_lower_value(lowerer, lua_child(item, 0)),
                                            front_lua_lower_value(lowerer, lua_child(item, 1)),
                                            core_number(lowerer->builder, IR_VALUE, constructor->elements.count))));
  return front_lua_then(lowerer, constructor->steps, table);
}

static bool is_long_and_plain(const LuaNode *node) {
  if (node->children.count <= CORE_WIDE_OBJECT || front_lua_is_multiple(vector_last(node->children)))
    return false;
  for (uint32_t i = 1; i < node->children.count; i++)
    if (lua_child(node, i - 1)->kind == LUA_PAIR && lua_child(node, i)->kind != LUA_PAIR)
      return false;
  return true;
}

Core *front_lua_lower_table(LuaLowerer *lowerer, const LuaNode *node) {
  Constructor constructor = {.lowerer = lowerer};
  if (is_long_and_plain(node))
    return lower_long_table(&constructor, node);
  Core *more = NULL;
  for_each (item, node->children)
    if (item->kind == LUA_PAIR)
      add_pair(&constructor, item);
    else if (item_index + 1 == node->children.count && front_lua_is_multiple(item))
      more = front_lua_hold(lowerer, &constructor.steps, front_lua_lower_all(lowerer, item));
    else
      vector_push(lowerer->arena, constructor.elements, compute(&constructor, item));
  Core *table = make_table(&constructor, make_elements(&constructor, more));
  Core **later = constructor.later.items;
  Core *listed =
      constructor.elements.count > 0 || more
          ? front_lua_hold(lowerer, &constructor.steps,
                           core_field(lowerer->builder, core_field(lowerer->builder, table, RHO_ELEMENTS, IR_VALUE),
                                      RHO_LENGTH_HINT, IR_VALUE))
          : core_number(lowerer->builder, IR_VALUE, 0);
  for_each (position, constructor.positions) {
    vector_push(
        lowerer->arena, constructor.steps,
        front_lua_primitive(lowerer, position, LUA_PRIMITIVE_INITIALISE, CORES(table, later[0], later[1], listed)));
    later += 2;
  }
  return front_lua_then(lowerer, constructor.steps, table);
}
