// Lowers constants, and the code that sets them up.
#include "frontend/languages/scheme/constants.h"

#include "runtime/scheme/contract/numerals.h"

static IrValue *symbol_named(Constants *constants, Name name) {
  Arena *arena = constants->builder->arena;
  IrModule *module = constants->builder->module;
  IrValue *symbol = map_get(&constants->symbols_by_name, key_of_pointer(name));
  if (!symbol) {
    IrValues fields = {0};
    vector_push(arena, fields, ir_string(module, text_of(name)));
    symbol = ir_constant_object(module, arena_format(arena, "'%s", name), RHO_SYMBOL, fields);
    map_put(arena, &constants->symbols_by_name, key_of_pointer(name), symbol);
    vector_push(arena, constants->symbols, symbol);
  }
  return symbol;
}

// Adds the datum to the text that is read at the start, and fetches it from the array that this gives.
static Core *lower_heap_constant(Constants *constants, const Datum *datum) {
  CoreBuilder *builder = constants->builder;
  if (!constants->array)
    constants->array = arena_new(builder->arena, Binder, .name = "constants", .storage = STORAGE_GLOBAL,
                                 .type = IR_VALUE, .captured = true);
  scheme_datum_write(builder->arena, &constants->text, datum);
  vector_push(builder->arena, constants->text, '\n');
  uint32_t index = constants->count;
  constants->count++;
  return core_field(builder, core_variable(builder, constants->array), index, IR_VALUE);
}

Core *scheme_lower_constant(Constants *constants, const Datum *datum) {
  CoreBuilder *builder = constants->builder;
  if (datum->kind == DATUM_CONSTANT)
    return core_constant(builder, ir_constant(builder->module, IR_VALUE, (int64_t)datum->constant));
  if (is_identifier(datum))
    return core_constant(builder, symbol_named(constants, datum->name));
  double number;
  if (scheme_spells_double(datum, &number)) {
    Core *unboxed = core_constant(builder, ir_double(builder->module, number));
    return core_shared(builder, 0, PRIMITIVE_BOX_DOUBLE, CORES(unboxed));
  }
  return lower_heap_constant(constants, datum);
}

// What rho_scheme_record_names gives for one type.
static IrValue *record_names(IrModule *module, Datums record) {
  const Datum *type_name = take_first(&record);
  IrValues names = {0};
  vector_push(module->arena, names, ir_string(module, scheme_record_type_name(type_name)));
  for_each (field, record)
    vector_push(module->arena, names, ir_string(module, text_of(field->name)));
  return ir_constant_object(module, "record", RHO_ARRAY, names);
}

static IrValue *record_types(IrModule *module, const Program *program) {
  IrValues types = {0};
  for_each (record, program->records)
    vector_push(module->arena, types, record_names(module, record));
  return ir_constant_object(module, "records", RHO_ARRAY, types);
}

// Whether a word of the text is a complex numeral. One in a string counts too, which does no harm.
static bool may_spell_complex(Text text) {
  size_t start = 0;
  for (size_t end = 0; end < text.length; end++) {
    if (!strchr(" \n()='`,", text.bytes[end]))
      continue;
    RhoComplexNumeral numeral;
    if (rho_scheme_scan_complex_numeral(text.bytes + start, end - start, 10, &numeral))
      return true;
    start = end + 1;
  }
  return false;
}

Core *scheme_lower_start(Constants *constants, const Program *program) {
  assert(!program->is_evaluated);
  CoreBuilder *builder = constants->builder;
  Core *symbols = core_constant(builder, ir_constant_object(builder->module, "symbols", RHO_ARRAY, constants->symbols));
  Core *records = core_constant(builder, record_types(builder->module, program));
  Core *start = core_primitive(builder, 0, &scheme_primitives[SCHEME_START], CORES(symbols, records));
  if (!constants->array)
    return start;
  Core *text = core_string(builder, text_built(constants->text));
  Core *count = core_number(builder, IR_VALUE, constants->count);
  const IrPrimitive *reader = &scheme_primitives[SCHEME_READ_CONSTANTS];
  if (may_spell_complex(text_built(constants->text)))
    reader = &scheme_primitives[SCHEME_READ_COMPLEX_CONSTANTS];
  Core *read = core_primitive(builder, 0, reader, CORES(text, count));
  return core_sequence(builder, CORES(start, core_define(builder, constants->array, read)));
}
