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

static bool is_double(const Datum *datum, double *number) {
  RhoNumeral numeral = datum->kind == DATUM_NUMBER ? rho_scheme_scan_numeral(datum->text.bytes, datum->text.length, 10)
                                                   : (RhoNumeral){.exact = true};
  return rho_scheme_numeral_as_double(&numeral, number);
}

Core *scheme_lower_constant(Constants *constants, const Datum *datum) {
  CoreBuilder *builder = constants->builder;
  double number;
  if (datum->kind == DATUM_CONSTANT)
    return core_constant(builder, ir_constant(builder->module, IR_VALUE, (int64_t)datum->constant));
  if (is_identifier(datum))
    return core_constant(builder, symbol_named(constants, datum->name));
  if (is_double(datum, &number))
    return core_shared(builder, 0, PRIMITIVE_BOX_DOUBLE,
                       CORES(core_constant(builder, ir_double(builder->module, number))));
  if (!constants->array)
    constants->array =
        arena_new(builder->arena, Binder, "constants", .storage = STORAGE_GLOBAL, .type = IR_VALUE, .captured = true);
  scheme_datum_write(builder->arena, &constants->text, datum);
  vector_push(builder->arena, constants->text, '\n');
  return core_field(builder, core_variable(builder, constants->array), constants->count++, IR_VALUE);
}

static IrValue *record_names(IrModule *module, const Program *program) {
  IrValues types = {0};
  for_each (record, program->records) {
    IrValues names = {0};
    for_each (identifier, record)
      vector_push(
          module->arena, names,
          ir_string(module, identifier_index ? text_of(identifier->name) : scheme_record_type_name(identifier)));
    vector_push(module->arena, types, ir_constant_object(module, "record", RHO_ARRAY, names));
  }
  return ir_constant_object(module, "records", RHO_ARRAY, types);
}

Core *scheme_lower_start(Constants *constants, const Program *program) {
  CoreBuilder *builder = constants->builder;
  Core *symbols = core_constant(builder, ir_constant_object(builder->module, "symbols", RHO_ARRAY, constants->symbols));
  Core *start = core_primitive(builder, 0, &scheme_primitives[SCHEME_START],
                               CORES(symbols, core_constant(builder, record_names(builder->module, program))));
  if (!constants->array)
    return start;
  Core *read = core_primitive(
      builder, 0, &scheme_primitives[SCHEME_READ_CONSTANTS],
      CORES(core_string(builder, text_built(constants->text)), core_number(builder, IR_VALUE, constants->count)));
  return core_sequence(builder, CORES(start, core_define(builder, constants->array, read)));
}
