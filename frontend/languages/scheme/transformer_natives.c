// The operations on data that a transformer of `define-macro` can use. The rest of the standard library
// runs from its source, as far as it needs no more than these.
#include "frontend/languages/scheme/transformers.h"

#include <inttypes.h>

// Making values.

static const Datum *constant(Run *run, RhoValue value) {
  return scheme_datum_constant(run->arena, run->use->position, value);
}

static const Datum *boolean(Run *run, bool truth) { return constant(run, truth ? RHO_TRUE : RHO_FALSE); }

static const Datum *string(Run *run, Text text) {
  scheme_spend_in_run(run, (int64_t)text.length);
  return arena_new(run->arena, Datum, .kind = DATUM_STRING, .position = run->use->position, .text = text);
}

static const Datum *symbol(Run *run, Text text) {
  Name name = names_intern(run->arena, &run->expander->compilation->names, text);
  return arena_new(run->arena, Datum, .kind = DATUM_IDENTIFIER, .position = run->use->position, .name = name);
}

static const Datum *integer(Run *run, __int128 number) {
  const __int128 limit = (__int128)1 << 62;
  if (number < -limit || number >= limit)
    return scheme_fail_run(run, "a transformer cannot compute with integers of more than 63 bits");
  return constant(run, rho_integer((int64_t)number));
}

static const Datum *second_of(Datums operands) { return operands.items[1]; }
static __int128 integer_of(const Datum *datum) { return rho_integer_value(datum->constant); }

// Types and equivalence.

static bool is_list(Run *run, const Datum *datum) {
  while (is_pair(datum) && scheme_spend_in_run(run, 1))
    datum = datum->tail;
  return is_empty_list(datum);
}

static const Datum *test_kind(Run *run, Datums operands, DatumKind kind) {
  return boolean(run, first_of(operands)->kind == kind);
}

static const Datum *test_pair(Run *run, Datums operands) { return test_kind(run, operands, DATUM_PAIR); }
static const Datum *test_symbol(Run *run, Datums operands) { return test_kind(run, operands, DATUM_IDENTIFIER); }
static const Datum *test_string(Run *run, Datums operands) { return test_kind(run, operands, DATUM_STRING); }
static const Datum *test_vector(Run *run, Datums operands) { return test_kind(run, operands, DATUM_VECTOR); }
static const Datum *test_list(Run *run, Datums operands) { return boolean(run, is_list(run, first_of(operands))); }
static const Datum *test_small(Run *run, Datums operands) { return boolean(run, is_small_integer(first_of(operands))); }

static const Datum *test_number(Run *run, Datums operands) {
  const Datum *datum = first_of(operands);
  return boolean(run, is_small_integer(datum) || datum->kind == DATUM_NUMBER);
}

static const Datum *test_double(Run *run, Datums operands) {
  double number;
  return boolean(run, scheme_spells_double(first_of(operands), &number));
}

// Any other number is known only by its spelling.
static const Datum *test_integer(Run *run, Datums operands) {
  if (first_of(operands)->kind == DATUM_NUMBER)
    return scheme_fail_run(run, "%s: a transformer can compute only with small integers", run->callee);
  return test_small(run, operands);
}

static const Datum *test_character(Run *run, Datums operands) {
  const Datum *datum = first_of(operands);
  return boolean(run, datum->kind == DATUM_CONSTANT && rho_has_character_tag(datum->constant));
}

static bool is_procedure(const Run *run, const Datum *datum) { return map_get(&run->closures, key_of_pointer(datum)); }

static const Datum *test_procedure(Run *run, Datums operands) {
  return boolean(run, is_procedure(run, first_of(operands)));
}

static bool have_same_text(const Datum *a, const Datum *b) {
  return a->text.length == b->text.length &&
         (a->text.length == 0 || memcmp(a->text.bytes, b->text.bytes, a->text.length) == 0);
}

static bool are_same(const Run *run, const Datum *a, const Datum *b) {
  if (a->kind != b->kind || is_procedure(run, a) || is_procedure(run, b))
    return a == b;
  switch (a->kind) {
  case DATUM_IDENTIFIER: return a->name == b->name;
  case DATUM_CONSTANT: return a->constant == b->constant;
  case DATUM_NUMBER: return have_same_text(a, b);
  default: return a == b;
  }
}

static bool are_equal(Run *run, const Datum *a, const Datum *b) {
  run->expander->depth++;
  while (is_pair(a) && is_pair(b) && scheme_spend_in_run(run, 1) && are_equal(run, a->head, b->head)) {
    a = a->tail;
    b = b->tail;
  }
  run->expander->depth--;
  if (a->kind == b->kind && (a->kind == DATUM_STRING || a->kind == DATUM_BYTEVECTOR))
    return have_same_text(a, b);
  if (a->kind == b->kind && a->kind == DATUM_VECTOR)
    return are_equal(run, a->contents, b->contents);
  return are_same(run, a, b);
}

const Datum *scheme_run_same(Run *run, const Datum *a, const Datum *b) { return boolean(run, are_same(run, a, b)); }

static const Datum *test_same(Run *run, Datums operands) {
  return scheme_run_same(run, first_of(operands), second_of(operands));
}

static const Datum *test_equal(Run *run, Datums operands) {
  return boolean(run, are_equal(run, first_of(operands), second_of(operands)));
}

// Lists and vectors.

static const Datum *cons(Run *run, Datums operands) {
  return scheme_datum_pair(run->arena, run->use->position, first_of(operands), second_of(operands));
}

static const Datum *car(Run *run, Datums operands) {
  (void)run;
  return first_of(operands)->head;
}

static const Datum *cdr(Run *run, Datums operands) {
  (void)run;
  return first_of(operands)->tail;
}

static const Datum *length(Run *run, Datums operands) { return integer(run, scheme_datum_length(first_of(operands))); }

static const Datum *length_or_false(Run *run, Datums operands) {
  return is_list(run, first_of(operands)) ? length(run, operands) : boolean(run, false);
}

static const Datum *list_to_vector(Run *run, Datums operands) {
  return arena_new(run->arena, Datum, .kind = DATUM_VECTOR, .position = run->use->position,
                   .contents = first_of(operands));
}

static const Datum *vector_to_list(Run *run, Datums operands) {
  (void)run;
  return first_of(operands)->contents;
}

static const Datum *apply(Run *run, Datums operands) {
  const Datum *callee = take_first(&operands);
  if (operands.count == 0 || !is_list(run, vector_last(operands)))
    return scheme_fail_run(run, "apply: expected a list as the last argument");
  const Datum *last = vector_pop(operands);
  const Datum *arguments = scheme_datum_list(run->arena, 0, operands, last);
  return scheme_run_call(run, callee, scheme_datum_elements(run->arena, arguments, NULL));
}

// Integers.

#define ARITHMETIC(name, make, operator) \
  static const Datum *name(Run *run, Datums operands) { \
    return make(run, integer_of(first_of(operands)) operator integer_of(second_of(operands))); \
  }
ARITHMETIC(add, integer, +)
ARITHMETIC(subtract, integer, -)
ARITHMETIC(multiply, integer, *)
ARITHMETIC(test_less, boolean, <)
ARITHMETIC(test_at_most, boolean, <=)

static const Datum *truncated_quotient(Run *run, Datums operands) {
  if (integer_of(second_of(operands)) == 0)
    return scheme_fail_run(run, "division by zero");
  return integer(run, integer_of(first_of(operands)) / integer_of(second_of(operands)));
}

static const Datum *truncated_remainder(Run *run, Datums operands) {
  const Datum *quotient = truncated_quotient(run, operands);
  if (run->failed)
    return quotient;
  return integer(run, integer_of(first_of(operands)) - integer_of(quotient) * integer_of(second_of(operands)));
}

static const Datum *floored_remainder(Run *run, Datums operands) {
  const Datum *remainder = truncated_remainder(run, operands);
  __int128 divisor = integer_of(second_of(operands));
  if (run->failed || integer_of(remainder) * divisor >= 0)
    return remainder;
  return integer(run, integer_of(remainder) + divisor);
}

// Strings and symbols.

// What `display` would print of the data, one after the other.
static Text joined(Run *run, Datums parts) {
  TextBuilder text = {0};
  for_each (part, parts) {
    Text piece;
    if (part->kind == DATUM_STRING)
      piece = part->text;
    else if (is_identifier(part))
      piece = text_of(part->name);
    else
      piece = text_of(scheme_datum_spelling(run->arena, part));
    for (size_t i = 0; i < piece.length && scheme_spend_in_run(run, 1); i++)
      vector_push(run->arena, text, piece.bytes[i]);
  }
  size_t length = text.count;
  vector_push(run->arena, text, '\0');
  return (Text){.bytes = text.items, .length = length};
}

static const Datum *join_to_string(Run *run, Datums operands) { return string(run, joined(run, operands)); }
static const Datum *join_to_symbol(Run *run, Datums operands) { return symbol(run, joined(run, operands)); }

typedef VECTOR(size_t) Offsets;

// Where each character starts, and then where the text ends. In UTF-8, a byte 10xxxxxx starts none.
static Offsets character_offsets(Run *run, Text text) {
  scheme_spend_in_run(run, (int64_t)text.length);
  Offsets offsets = {0};
  for (size_t i = 0; i < text.length; i++)
    if (((uint8_t)text.bytes[i] & 0xc0) != 0x80)
      vector_push(run->arena, offsets, i);
  vector_push(run->arena, offsets, text.length);
  return offsets;
}

static const Datum *string_length(Run *run, Datums operands) {
  return integer(run, character_offsets(run, first_of(operands)->text).count - 1);
}

static const Datum *substring(Run *run, Datums operands) {
  Text text = take_first(&operands)->text;
  Offsets offsets = character_offsets(run, text);
  __int128 start = integer_of(first_of(operands));
  __int128 end = integer_of(second_of(operands));
  if (start < 0 || start > end || end >= offsets.count)
    return scheme_fail_run(run, "substring: the range is not within the string");
  size_t length = offsets.items[end] - offsets.items[start];
  return string(run,
                (Text){.bytes = arena_copy(run->arena, text.bytes + offsets.items[start], length), .length = length});
}

// An alias is like no other identifier, and the number tells it from others under `eq?` and `quote`.
static const Datum *gensym(Run *run, Datums operands) {
  (void)operands;
  Expander *expander = run->expander;
  const Datum *name = symbol(run, text_of(arena_format(run->arena, " m%" PRIu32, ++expander->gensym_count)));
  return scheme_new_alias(run->arena, run->use->position, name, expander->standard);
}

// Errors.

static const Datum *raise_error(Run *run, Datums operands) {
  const char *message = joined(run, ONE_DATUM(take_first(&operands))).bytes;
  for_each (irritant, operands)
    if (scheme_spend_in_run(run, (int64_t)strlen(message)))
      message = arena_format(run->arena, "%s %s", message, scheme_datum_spelling(run->arena, irritant));
  return scheme_fail_run(run, "%s", message);
}

static const Datum *fail_expecting(Run *run, const char *phrase, const Datum *found) {
  return scheme_fail_run(run, "%s: expected %s, found %s", run->callee, phrase,
                         scheme_datum_spelling(run->arena, found));
}

static const Datum *raise_expected(Run *run, Datums operands) {
  return fail_expecting(run, first_of(operands)->text.bytes, second_of(operands));
}

// The table. A primitive's name has a '%' before it.

static const Native natives[] = {
    {"pair?", "A", test_pair},
    {"symbol?", "A", test_symbol},
    {"string?", "A", test_string},
    {"vector?", "A", test_vector},
    {"list?", "A", test_list},
    {"number?", "A", test_number},
    {"integer?", "A", test_integer},
    {"exact-integer?", "A", test_integer},
    {"char?", "A", test_character},
    {"procedure?", "A", test_procedure},
    {"eqv?", "AA", test_same},
    {"equal?", "AA", test_equal},
    {"string=?", "SS", test_equal},
    {"cons", "AA", cons},
    {"car", "P", car},
    {"cdr", "P", cdr},
    {"length", "L", length},
    {"list->vector", "L", list_to_vector},
    {"vector->list", "V", vector_to_list},
    {"apply", "A*A", apply},
    {"string-append", "*S", join_to_string},
    {"string-length", "S", string_length},
    {"substring", "SII", substring},
    {"symbol->string", "Y", join_to_string},
    {"number->string", "I", join_to_string},
    {"string->symbol", "S", join_to_symbol},
    {"symbol-append", "*Y", join_to_symbol},
    {"gensym", "*A", gensym},
    {"generate-uninterned-symbol", "*A", gensym},
    {"error", "A*A", raise_error},
    {"%pair", "AA", cons},
    {"%pair_head", "P", car},
    {"%pair_tail", "P", cdr},
    {"%scheme_list_length", "A", length_or_false},
    {"%is_integer", "A", test_small},
    {"%is_double", "A", test_double},
    {"%integer_add", "II", add},
    {"%integer_subtract", "II", subtract},
    {"%scheme_add", "II", add},
    {"%scheme_subtract", "II", subtract},
    {"%scheme_multiply", "II", multiply},
    {"%scheme_quotient", "II", truncated_quotient},
    {"%scheme_remainder", "II", truncated_remainder},
    {"%scheme_modulo", "II", floored_remainder},
    {"%scheme_same", "II", test_same},
    {"%scheme_less", "II", test_less},
    {"%scheme_at_most", "II", test_at_most},
    {"%scheme_expected", "SA", raise_expected},
    {"%scheme_complain", "SA", raise_error},
};

const Native *scheme_find_native(const char *name) {
  for (size_t i = 0; i < COUNT_OF(natives); i++)
    if (string_equal(natives[i].name, name))
      return &natives[i];
  return NULL;
}

// What the operand should have been, or null if it is of the type.
static const char *unmet_type(Run *run, char type, const Datum *operand) {
  switch (type) {
  case 'P': return is_pair(operand) ? NULL : "a pair";
  case 'L': return is_list(run, operand) ? NULL : "a list";
  case 'V': return operand->kind == DATUM_VECTOR ? NULL : "a vector";
  case 'I': return is_small_integer(operand) ? NULL : "a small integer, since this runs while the program is compiled";
  case 'Y': return is_identifier(operand) ? NULL : "a symbol";
  case 'S': return operand->kind == DATUM_STRING ? NULL : "a string";
  default: assert(type == 'A'); return NULL;
  }
}

const Datum *scheme_call_native(Run *run, const Native *native, Datums operands) {
  size_t required = strcspn(native->operands, "*");
  bool takes_more = native->operands[required] == '*';
  if (operands.count < required || (operands.count > required && !takes_more))
    return scheme_fail_run(run, "'%s' cannot take %u arguments here", native->name, operands.count);
  for_each (operand, operands) {
    size_t place = operand_index < required ? operand_index : required + 1;
    const char *phrase = unmet_type(run, native->operands[place], operand);
    if (phrase)
      return fail_expecting(run, phrase, operand);
  }
  if (run->failed)
    return constant(run, RHO_UNSPECIFIED);
  return native->function(run, operands);
}
