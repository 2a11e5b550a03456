// string.pack, string.packsize and string.unpack.
#include "runtime/lua/library/library.h"

#include <ctype.h>

enum { INTEGER_SIZE_LIMIT = 16, NATIVE_ALIGNMENT = 8 };

// Those up to ZERO_ENDED stand for a value.
typedef enum Kind {
  SIGNED,
  UNSIGNED,
  FLOAT,
  FIXED_STRING,
  COUNTED_STRING,
  ZERO_ENDED,
  PADDING,
  ALIGNMENT,
  SETTING
} Kind;

typedef struct Option {
  Kind kind;
  size_t size, padding; // the padding comes first
} Option;

typedef struct Format {
  const RhoCall *call;
  const char *next;
  bool is_big_endian;
  size_t alignment; // the most that is needed
} Format;

static Format start_format(const RhoCall *call) {
  return (Format){call, rho_bytes(rho_lua_string_argument(call, 1)), false, 1};
}

static size_t read_number(Format *format, size_t otherwise) {
  size_t number = isdigit((unsigned char)*format->next) ? 0 : otherwise;
  while (isdigit((unsigned char)*format->next) && number <= (INT32_MAX - 9) / 10)
    number = number * 10 + (size_t)(*format->next++ - '0');
  return number;
}

static size_t read_size(Format *format, size_t otherwise) {
  size_t size = read_number(format, otherwise);
  if (size < 1 || size > INTEGER_SIZE_LIMIT)
    rho_lua_fail(format->call->line, "integral size (%zu) out of limits [1,%d]", size, INTEGER_SIZE_LIMIT);
  return size;
}

static Option read_option(Format *format) {
  static const char letters[] = "bBhHlLjJTfdnzxX ";
  static const Option plain[] = {{SIGNED, 1, 0},     {UNSIGNED, 1, 0}, {SIGNED, 2, 0},    {UNSIGNED, 2, 0},
                                 {SIGNED, 8, 0},     {UNSIGNED, 8, 0}, {SIGNED, 8, 0},    {UNSIGNED, 8, 0},
                                 {UNSIGNED, 8, 0},   {FLOAT, 4, 0},    {FLOAT, 8, 0},     {FLOAT, 8, 0},
                                 {ZERO_ENDED, 0, 0}, {PADDING, 1, 0},  {ALIGNMENT, 0, 0}, {SETTING, 0, 0}};
  char letter = *format->next++;
  if (strchr(letters, letter))
    return plain[strchr(letters, letter) - letters];
  if (letter == 'i' || letter == 'I')
    return (Option){letter == 'i' ? SIGNED : UNSIGNED, read_size(format, sizeof(int)), 0};
  if (letter == 's')
    return (Option){COUNTED_STRING, read_size(format, sizeof(size_t)), 0};
  if (letter == 'c' && !isdigit((unsigned char)*format->next))
    rho_lua_fail(format->call->line, "missing size for format option 'c'");
  if (letter == 'c')
    return (Option){FIXED_STRING, read_number(format, 0), 0};
  if (letter == '!')
    format->alignment = read_size(format, NATIVE_ALIGNMENT);
  else if (strchr("<>=", letter))
    format->is_big_endian = letter == '>';
  else
    rho_lua_fail(format->call->line, "invalid format option '%c'", letter);
  return (Option){SETTING, 0, 0};
}

static Option next_option(Format *format, size_t offset) {
  Option option = read_option(format);
  Option model = option;
  if (option.kind == ALIGNMENT) {
    model = *format->next ? read_option(format) : option;
    rho_check_argument(format->call, 1, model.kind != FIXED_STRING && model.size > 0,
                       "invalid next option for option 'X'");
  }
  size_t alignment = model.size < format->alignment ? model.size : format->alignment;
  if (alignment > 1 && option.kind != FIXED_STRING) {
    rho_check_argument(format->call, 1, !(alignment & (alignment - 1)), "format asks for alignment not power of 2");
    option.padding = -offset & (alignment - 1);
  }
  return option;
}

RHO_BUILTIN(string, packsize) {
  size_t total = 0;
  for (Format format = start_format(call); *format.next;) {
    Option option = next_option(&format, total);
    rho_check_argument(call, 1, option.kind != COUNTED_STRING && option.kind != ZERO_ENDED, "variable-length format");
    total += option.padding + option.size;
    rho_check_argument(call, 1, total <= INT32_MAX, "format result too large");
  }
  return rho_result(rho_integer((int64_t)total));
}

// Packing.

static void add_zeros(RhoText *text, size_t count) { memset(rho_lua_extend_text(text, count), 0, count); }

static void add_bits(RhoText *text, const Format *format, __int128 bits, size_t size) {
  char *bytes = rho_lua_extend_text(text, size);
  for (size_t i = 0; i < size; i++, bits >>= 8)
    bytes[format->is_big_endian ? size - 1 - i : i] = (char)bits;
}

static bool fits_unsigned(uint64_t number, size_t size) { return size >= sizeof number || number >> 8 * size == 0; }

static void pack_number(RhoText *text, const Format *format, Option option, uint32_t argument) {
  if (option.kind == FLOAT) {
    double number = rho_as_double(rho_lua_number_argument(format->call, argument));
    uint64_t bits = 0;
    memcpy(&bits, option.size == sizeof number ? (void *)&number : (void *)&(float){(float)number}, option.size);
    add_bits(text, format, bits, option.size);
    return;
  }
  int64_t integer = rho_lua_integer_argument(format->call, argument);
  uint64_t bias = option.kind == SIGNED && option.size < sizeof integer ? 1ULL << (8 * option.size - 1) : 0;
  rho_check_argument(format->call, argument, fits_unsigned((uint64_t)integer + bias, option.size),
                     option.kind == SIGNED ? "integer overflow" : "unsigned overflow");
  add_bits(text, format, option.kind == SIGNED ? (__int128)integer : (__int128)(uint64_t)integer, option.size);
}

static void pack_string(RhoText *text, const Format *format, Option option, uint32_t argument) {
  const RhoCall *call = format->call;
  RhoValue string = rho_lua_string_argument(call, argument);
  size_t length = rho_length(string);
  rho_check_argument(call, argument, option.kind != FIXED_STRING || length <= option.size,
                     "string longer than given size");
  rho_check_argument(call, argument, option.kind != COUNTED_STRING || fits_unsigned(length, option.size),
                     "string length does not fit in given size");
  rho_check_argument(call, argument, option.kind != ZERO_ENDED || strlen(rho_bytes(string)) == length,
                     "string contains zeros");
  if (option.kind == COUNTED_STRING)
    add_bits(text, format, length, option.size);
  rho_lua_add_string(text, string);
  add_zeros(text, option.kind == FIXED_STRING ? option.size - length : option.kind == ZERO_ENDED);
}

RHO_BUILTIN(string, pack) {
  RhoText text = {0};
  uint32_t argument = 1;
  for (Format format = start_format(call); *format.next;) {
    Option option = next_option(&format, text.length);
    add_zeros(&text, option.padding + (option.kind == PADDING));
    if (option.kind <= ZERO_ENDED)
      (option.kind <= FLOAT ? pack_number : pack_string)(&text, &format, option, ++argument);
  }
  return rho_result(rho_lua_finish_text(&text));
}

// Unpacking.

static int64_t read_bits(const Format *format, const char *bytes, Option option) {
  __int128 bits = option.kind == SIGNED && bytes[format->is_big_endian ? 0 : option.size - 1] & 0x80 ? -1 : 0;
  for (size_t i = 0; i < option.size; i++)
    bits = (__int128)((unsigned __int128)bits << 8 |
                      (unsigned char)bytes[format->is_big_endian ? i : option.size - 1 - i]);
  if (bits != (option.kind == SIGNED ? (__int128)(int64_t)bits : (__int128)(uint64_t)bits))
    rho_lua_fail(format->call->line, "%zu-byte integer does not fit into Lua Integer", option.size);
  return (int64_t)bits;
}

// Adds to the option's size what a string takes beyond it.
static RhoValue unpack_value(const Format *format, Option *option, const char *bytes, size_t room) {
  if (option->kind == FIXED_STRING)
    return rho_lua_string(bytes, option->size);
  if (option->kind == ZERO_ENDED) {
    option->size = strnlen(bytes, room) + 1;
    rho_check_argument(format->call, 2, option->size <= room, "unfinished string for format 'z'");
    return rho_lua_text(bytes);
  }
  int64_t bits = read_bits(format, bytes, *option);
  if (option->kind == FLOAT) {
    float single;
    memcpy(&single, &bits, sizeof single);
    return rho_double(option->size == sizeof single ? single : (RhoDoubleBits){.bits = (uint64_t)bits}.number);
  }
  if (option->kind != COUNTED_STRING)
    return rho_wide(bits);
  rho_check_argument(format->call, 2, (size_t)bits <= room - option->size, "data string too short");
  option->size += (size_t)bits;
  return rho_lua_string(bytes + option->size - bits, (size_t)bits);
}

RHO_BUILTIN(string, unpack) {
  Format format = start_format(call);
  RhoValue data = rho_lua_string_argument(call, 2);
  size_t offset = rho_lua_start_position(rho_lua_optional_integer(call, 3, 1), rho_length(data)) - 1;
  rho_check_argument(call, 3, offset <= rho_length(data), "initial position out of string");
  RhoValue values = rho_new_array(strlen(format.next) + 1, RHO_NIL);
  size_t count = 0;
  while (*format.next) {
    Option option = next_option(&format, offset);
    rho_check_argument(call, 2, option.padding + option.size <= rho_length(data) - offset, "data string too short");
    offset += option.padding;
    if (count + 1 >= RHO_LUA_VALUE_LIMIT)
      rho_lua_fail(call->line, "stack overflow (too many results)");
    if (option.kind <= ZERO_ENDED)
      rho_store(values, &rho_fields(values)[count++],
                unpack_value(&format, &option, rho_bytes(data) + offset, rho_length(data) - offset));
    offset += option.size;
  }
  rho_fields(values)[count] = rho_integer((int64_t)offset + 1);
  return rho_lua_return(rho_fields(values), count + 1);
}
