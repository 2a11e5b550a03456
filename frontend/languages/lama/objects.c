// The contents are MARK, a hash of the rest, and three fields that each start with their length:
// the path of the source, its text, and the interfaces of its imports.
#include "frontend/languages/lama/objects.h"

#include "frontend/support/imports.h"
#include "runtime/core/contract/hash.h"

#define MARK "rhoc unit, format 1\n"

static void add_definition(Arena *arena, TextBuilder *text, const LamaDefinition *definition) {
  const char *line = definition->infix_head ? arena_format(arena, "%s\n", definition->infix_head)
                     : definition->function
                         ? arena_format(arena, "fun %s/%u\n", definition->name, definition->function->parameters.count)
                         : arena_format(arena, "var %s\n", definition->name);
  text_append(arena, text, text_of(line));
}

static Text interface_of(Arena *arena, const LamaUnit *unit) {
  TextBuilder text = {0};
  for_each (definition, unit->scope->definitions)
    if (definition->is_public)
      add_definition(arena, &text, definition);
  text_append(arena, &text, text_of("end\n"));
  return text_built(text);
}

static void add_word(Arena *arena, TextBuilder *text, uint64_t word) {
  text_append(arena, text, (Text){(const char *)&word, sizeof word});
}

static void add_field(Arena *arena, TextBuilder *text, Text field) {
  add_word(arena, text, field.length);
  text_append(arena, text, field);
}

PackedUnit lama_pack(const void *tree) {
  const LamaProgram *program = tree;
  Arena *arena = program->compilation->arena;
  const LamaUnit *unit = vector_last(program->units);
  TextBuilder imports = {0};
  for_each (import, unit->imports)
    add_field(arena, &imports, interface_of(arena, import));
  TextBuilder fields = {0};
  add_field(arena, &fields, text_of(unit->source->path));
  add_field(arena, &fields, unit->source->text);
  add_field(arena, &fields, text_built(imports));
  TextBuilder contents = {0};
  text_append(arena, &contents, text_of(MARK));
  add_word(arena, &contents, rho_hash_bytes(fields.items, fields.count));
  add_field(arena, &contents, text_built(fields));
  bool exports = false;
  for_each (definition, unit->scope->definitions)
    exports |= definition->is_public;
  return (PackedUnit){text_built(contents), interface_of(arena, unit), !exports};
}

// These take from the front of `rest`, and give zero or nothing if it is too short.

static uint64_t take_word(Text *rest) {
  uint64_t word = 0;
  if (rest->length >= sizeof word) {
    memcpy(&word, rest->bytes, sizeof word);
    *rest = (Text){rest->bytes + sizeof word, rest->length - sizeof word};
  }
  return word;
}

static Text take_field(Text *rest) {
  uint64_t length = take_word(rest);
  Text field = {rest->bytes, length <= rest->length ? length : 0};
  *rest = (Text){rest->bytes + field.length, rest->length - field.length};
  return field;
}

const LamaObject *lama_read_object(Compilation *compilation, const char *path) {
  Arena *arena = compilation->arena;
  Text file;
  const char *mark = imports_read_file(arena, path, &file) ? memmem(file.bytes, file.length, MARK, strlen(MARK)) : NULL;
  if (!mark)
    return NULL;
  Text rest = {mark + strlen(MARK), file.length - (size_t)(mark - file.bytes) - strlen(MARK)};
  uint64_t hash = take_word(&rest);
  Text fields = take_field(&rest);
  if (fields.length == 0 || hash != rho_hash_bytes(fields.bytes, fields.length))
    return NULL;
  LamaObject *object = arena_new(arena, LamaObject, .path = path);
  object->source_path = names_intern(arena, &compilation->names, take_field(&fields));
  object->source = take_field(&fields);
  object->imports = take_field(&fields);
  return object;
}

const char *lama_stale_part(Compilation *compilation, const LamaObject *object, const LamaUnit *unit) {
  Arena *arena = compilation->arena;
  if (unit->lacks_import)
    return NULL;
  Text imports = object->imports;
  for_each (import, unit->imports)
    if (!text_equal(take_field(&imports), interface_of(arena, import)))
      return arena_format(arena, "'%s' is stale: the public names of %s have changed since it was compiled",
                          object->path, import->name);
  const char *path = arena_format(arena, "%.*si", (int)strlen(object->path) - 1, object->path);
  Text interface;
  if (!imports_read_file(arena, path, &interface))
    return NULL;
  vector_push(arena, compilation->also_read, path);
  if (!text_equal(interface, interface_of(arena, unit)))
    return arena_format(arena, "'%s' is stale: it does not describe '%s'", path, object->path);
  return NULL;
}
