#include "frontend/languages/sos/types.h"

#include <stdlib.h>

// Deeper parts of a type are left out of a message.
enum { SPELLING_DEPTH = 5 };

const SosType sos_unknown = {.kind = SOS_TYPE_UNKNOWN}, sos_int = {.kind = SOS_TYPE_INT},
              sos_bool = {.kind = SOS_TYPE_BOOL};

IrType sos_ir_type(const SosType *type) {
  return !type ? IR_VOID : type->kind == SOS_TYPE_INT ? IR_I64 : type->kind == SOS_TYPE_BOOL ? IR_BOOL : IR_VALUE;
}

IrType sos_slot_ir_type(SosSlot slot) { return slot.mode == SOS_BY_VALUE ? sos_ir_type(slot.type) : IR_VALUE; }

// What the collector follows must come first in an object.
static int compare_attributes(const void *left, const void *right) {
  const SosSlot *a = left;
  const SosSlot *b = right;
  int order = (sos_slot_ir_type(*b) == IR_VALUE) - (sos_slot_ir_type(*a) == IR_VALUE);
  return order ? order : strcmp(a->name, b->name);
}

const SosType *sos_module_type(Arena *arena, SosSlots attributes) {
  if (attributes.count > 0)
    qsort(attributes.items, attributes.count, sizeof(SosSlot), compare_attributes);
  return arena_new(arena, SosType, SOS_TYPE_MODULE, attributes, NULL);
}

const SosSlot *sos_attribute(const SosType *module, Name name) {
  const SosSlot keys[] = {{name, SOS_BY_LOCATION, &sos_int}, {name, SOS_BY_VALUE, &sos_int}};
  const SosSlot *found = NULL;
  for (size_t i = 0; i < COUNT_OF(keys) && !found && module->slots.count > 0; i++)
    found = bsearch(&keys[i], module->slots.items, module->slots.count, sizeof(SosSlot), compare_attributes);
  return found;
}

bool sos_same_slot(SosSlot a, SosSlot b) {
  return a.name == b.name && a.mode == b.mode && sos_same_type(a.type, b.type);
}

bool sos_same_type(const SosType *a, const SosType *b) {
  if (a == b || a == &sos_unknown || b == &sos_unknown)
    return true;
  if (a->kind != b->kind || a->slots.count != b->slots.count)
    return false;
  for_each (slot, a->slots)
    if (!sos_same_slot(slot, b->slots.items[slot_index]))
      return false;
  return !a->result || sos_same_type(a->result, b->result);
}

static void add(Arena *arena, TextBuilder *text, const char *piece) { text_append(arena, text, text_of(piece)); }

static void add_type(Arena *arena, TextBuilder *text, const SosType *type, int depth);

static void add_slot(Arena *arena, TextBuilder *text, SosSlot slot, int depth) {
  add_type(arena, text, slot.type, depth);
  add(arena, text, slot.mode == SOS_BY_LOCATION ? " loc" : slot.mode == SOS_BY_NAME ? " name" : "");
}

static void add_type(Arena *arena, TextBuilder *text, const SosType *type, int depth) {
  if (type->kind <= SOS_TYPE_BOOL || depth == 0) {
    add(arena, text, type == &sos_int ? "int" : type == &sos_bool ? "bool" : "...");
    return;
  }
  bool module = type->kind == SOS_TYPE_MODULE;
  bool bare = type->kind == SOS_TYPE_FUNCTION && type->slots.count == 1 && type->slots.items[0].mode == SOS_BY_VALUE &&
              type->slots.items[0].type->kind <= SOS_TYPE_BOOL;
  add(arena, text, module ? "{" : bare ? "" : "(");
  for_each (slot, type->slots) {
    add(arena, text, slot_index > 0 ? ", " : "");
    add(arena, text, module ? arena_format(arena, "%s : ", slot.name) : "");
    add_slot(arena, text, slot, depth - 1);
  }
  add(arena, text, module ? "}" : bare ? " -> " : type->result ? ") -> " : ") proc");
  if (type->result)
    add_type(arena, text, type->result, depth - 1);
}

const char *sos_spell_slot(Arena *arena, SosSlot slot) {
  TextBuilder text = {0};
  add_slot(arena, &text, slot, SPELLING_DEPTH);
  return arena_copy(arena, text.items, text.count);
}

const char *sos_spell_type(Arena *arena, const SosType *type) { return sos_spell_slot(arena, (SosSlot){.type = type}); }
