// `display` and `write`. A first walk finds the objects that need a label.
#include "runtime/core/contract/utf8.h"
#include "runtime/core/notes.h"
#include "runtime/scheme/contract/reader.h"
#include "runtime/scheme/numbers.h"
#include "runtime/scheme/ports.h"

#include <stdio.h>

// A tree of up to this many parts is known to have no cycle, without a table.
enum { SMALL_TREE = 10000 };

// What is noted about an object. Once it is printed with label n, FIRST_LABEL + n.
enum { UNSEEN, ENTERED, LEFT, NEEDS_LABEL, FIRST_LABEL };

typedef struct Printer {
  RhoBuffer *text;
  RhoStyle style;
  size_t end; // of the text, at most
  RhoNotes marks;
  uint64_t label_count;
} Printer;

static bool is_record(RhoValue value) {
  return rho_has_kind(value, RHO_RECORD) && rho_object(value)->shape >> RHO_VARIANT_SHIFT >= RHO_FIRST_RECORD_VARIANT;
}

// The number of fields that are printed, in an object other than a pair.
static size_t part_count(RhoValue value) {
  if (is_record(value))
    return rho_length(rho_scheme_record_names(rho_object(value)->shape)) - 1;
  return rho_has_kind(value, RHO_ARRAY) || rho_has_shape(value, RHO_VALUES) ? rho_length(value) : 0;
}

// Returns what is left of the budget, or a negative number.
static int64_t spend_on_tree(RhoValue value, int64_t budget) {
  for (; rho_has_pair_tag(value) && budget >= 0; value = rho_tail(value))
    budget = spend_on_tree(rho_head(value), budget - 1);
  for (size_t i = 0; budget >= 0 && i < part_count(value); i++)
    budget = spend_on_tree(rho_fields(value)[i], budget - 1);
  return budget;
}

// Returns whether the walk should go into the object.
static bool enter(Printer *printer, RhoValue object) {
  uint64_t *mark = rho_note(&printer->marks, object);
  bool is_new = *mark == UNSEEN;
  if (is_new || *mark == ENTERED || printer->style == RHO_WRITE_SHARED)
    *mark = is_new ? ENTERED : NEEDS_LABEL;
  return is_new;
}

static void leave(Printer *printer, RhoValue object) {
  uint64_t *mark = rho_note(&printer->marks, object);
  *mark = *mark == ENTERED ? LEFT : *mark;
}

static void find_labels(Printer *printer, RhoValue value) {
  size_t length = 0;
  RhoValue end = value;
  for (; rho_has_pair_tag(end) && enter(printer, end); end = rho_tail(end), length++)
    find_labels(printer, rho_head(end));
  if (part_count(end) > 0 && enter(printer, end)) {
    for (size_t i = 0; i < part_count(end); i++)
      find_labels(printer, rho_fields(end)[i]);
    leave(printer, end);
  }
  for (; length-- > 0; value = rho_tail(value))
    leave(printer, value);
}

// Atoms.

static void put(Printer *printer, const char *text) { rho_buffer_add_text(printer->text, text); }
static bool has_room(const Printer *printer) { return printer->text->length < printer->end; }

static void put_character(Printer *printer, uint32_t code) {
  printer->text->length -= RHO_UTF8_LIMIT - rho_utf8_encode(rho_buffer_extend(printer->text, RHO_UTF8_LIMIT), code);
}

static bool is_control(uint32_t code) { return code < ' ' || (code >= 0x7f && code < 0xa0); }

static void put_escaped(Printer *printer, uint32_t code, char quote) {
  char letter = rho_scheme_escape_letter(code, quote);
  if (letter) {
    put(printer, (char[]){'\\', letter, '\0'});
  } else if (is_control(code)) {
    char escape[16];
    snprintf(escape, sizeof escape, "\\x%x;", code);
    put(printer, escape);
  } else {
    put_character(printer, code);
  }
}

static void print_character(Printer *printer, uint32_t code) {
  char number[16];
  snprintf(number, sizeof number, "x%x", code);
  put(printer, "#\\");
  if (rho_scheme_character_name(code) || is_control(code))
    put(printer, rho_scheme_character_name(code) ?: number);
  else
    put_character(printer, code);
}

static void print_text(Printer *printer, RhoValue text) {
  bool quoted = printer->style != RHO_DISPLAY;
  put(printer, quoted ? "\"" : "");
  for (size_t i = 0; i < rho_text_length(text) && has_room(printer); i++)
    if (quoted)
      put_escaped(printer, rho_characters(text)[i], '"');
    else
      put_character(printer, rho_characters(text)[i]);
  put(printer, quoted ? "\"" : "");
}

static void print_symbol(Printer *printer, const char *name, size_t length) {
  if (printer->style == RHO_DISPLAY || !rho_scheme_needs_bars(name, length)) {
    rho_buffer_add(printer->text, name, length);
    return;
  }
  put(printer, "|");
  for (size_t i = 0; i < length;) {
    uint32_t code;
    i += rho_utf8_decode(name + i, length - i, &code);
    put_escaped(printer, code, '|');
  }
  put(printer, "|");
}

static void print_bytes(Printer *printer, RhoValue bytes) {
  put(printer, "#u8(");
  for (size_t i = 0; i < rho_length(bytes) && has_room(printer); i++) {
    put(printer, i > 0 ? " " : "");
    rho_buffer_add_integer(printer->text, (unsigned char)rho_bytes(bytes)[i]);
  }
  put(printer, ")");
}

static const char *constant_name(RhoValue constant) {
  switch (constant) {
  case RHO_TRUE: return "#t";
  case RHO_FALSE: return "#f";
  case RHO_EMPTY_LIST: return "()";
  case RHO_END_OF_FILE: return "#<eof>";
  default: return "#<unspecified>";
  }
}

// Objects with parts.

static void print_value(Printer *printer, RhoValue value);

static bool has_label(Printer *printer, RhoValue value) {
  return printer->marks.count > 0 && (rho_has_pair_tag(value) || part_count(value) > 0) &&
         *rho_note(&printer->marks, value) >= NEEDS_LABEL;
}

// Returns whether the object is still to be printed.
static bool print_label(Printer *printer, RhoValue object) {
  uint64_t *mark = rho_note(&printer->marks, object);
  bool first = *mark == NEEDS_LABEL;
  if (first)
    *mark = FIRST_LABEL + printer->label_count++;
  put(printer, "#");
  rho_buffer_add_integer(printer->text, (int64_t)(*mark - FIRST_LABEL));
  put(printer, first ? "=" : "#");
  return first;
}

static void print_list(Printer *printer, RhoValue list) {
  const char *before = "(";
  do {
    put(printer, before);
    print_value(printer, rho_head(list));
    before = " ";
    list = rho_tail(list);
  } while (rho_has_pair_tag(list) && !has_label(printer, list) && has_room(printer));
  if (list != RHO_EMPTY_LIST && has_room(printer)) {
    put(printer, " . ");
    print_value(printer, list);
  }
  put(printer, ")");
}

static void print_parts(Printer *printer, RhoValue object, const char *opener, const char *closer) {
  const RhoValue *names = is_record(object) ? rho_fields(rho_scheme_record_names(rho_object(object)->shape)) : NULL;
  put(printer, opener);
  put(printer, names ? rho_bytes(names[0]) : "");
  for (size_t i = 0; i < part_count(object) && has_room(printer); i++) {
    put(printer, i > 0 || names ? " " : "");
    if (names) {
      put(printer, rho_bytes(names[i + 1]));
      put(printer, ": ");
    }
    print_value(printer, rho_fields(object)[i]);
  }
  put(printer, closer);
}

static void print_object(Printer *printer, RhoValue object) {
  const RhoValue *fields = rho_fields(object);
  switch (rho_object(object)->shape) {
  case RHO_TEXT: print_text(printer, object); break;
  case RHO_SYMBOL: print_symbol(printer, rho_bytes(*fields), rho_length(*fields)); break;
  case RHO_STRING: print_bytes(printer, object); break;
  case RHO_ARRAY: print_parts(printer, object, "#(", ")"); break;
  case RHO_VALUES: print_parts(printer, object, "", ""); break;
  case RHO_CLOSURE: put(printer, "#<procedure>"); break;
  case RHO_PORT: put(printer, ((const RhoPort *)object)->flags & RHO_INPUT ? "#<input port>" : "#<output port>"); break;
  case RHO_ERROR:
    put(printer, "#<error ");
    rho_scheme_print(printer->text, fields[1], RHO_WRITE, SMALL_TREE);
    put(printer, ">");
    break;
  default: print_parts(printer, object, "#<", ">"); break;
  }
}

static void print_value(Printer *printer, RhoValue value) {
  if (!has_room(printer) || (has_label(printer, value) && !print_label(printer, value)))
    return;
  if (rho_has_pair_tag(value))
    print_list(printer, value);
  else if (rho_scheme_is_number(value))
    rho_scheme_spell_number(printer->text, value, 10);
  else if (rho_has_object_tag(value))
    print_object(printer, value);
  else if (rho_has_character_tag(value))
    (printer->style == RHO_DISPLAY ? put_character : print_character)(printer, rho_character_code(value));
  else
    put(printer, constant_name(value));
}

void rho_scheme_print(RhoBuffer *text, RhoValue value, RhoStyle style, size_t limit) {
  Printer printer = {text, style, .end = limit == SIZE_MAX ? limit : text->length + limit};
  if (style == RHO_WRITE_SHARED || (style != RHO_WRITE_SIMPLE && spend_on_tree(value, SMALL_TREE) < 0))
    find_labels(&printer, value);
  print_value(&printer, value);
  put(&printer, has_room(&printer) ? "" : "...");
  rho_free_notes(&printer.marks);
}

void rho_scheme_write(RhoValue value, RhoValue port, RhoValue style, RhoLine line) {
  static RhoBuffer text;
  RhoPort *target = rho_scheme_checked_port(port, RHO_OUTPUT | RHO_TEXTUAL, line);
  text.length = 0;
  rho_scheme_print(&text, value, (RhoStyle)rho_integer_value(style), SIZE_MAX);
  rho_scheme_put(target, text.bytes, text.length);
}
