// Reads DWARF's call frame information from .eh_frame. Each function has an entry there with a little program, which
// is run as far as the address in question. The C library's unwinder would not do: it cannot walk a copy of a stack,
// nor say where a register was saved.
#include "runtime/core/unwind.h"

#include "runtime/core/contract/frame_maps.h"

#include <dlfcn.h>
#include <string.h>

// The instructions that compilers use. The first three have an operand in their low bits.
enum {
  CFA_ADVANCE = 0x40,
  CFA_OFFSET = 0x80,
  CFA_RESTORE = 0xc0,
  CFA_LOW_BITS = 0x3f,
  CFA_NOTHING = 0x00,
  CFA_ADVANCE_1 = 0x02,
  CFA_ADVANCE_2 = 0x03,
  CFA_ADVANCE_4 = 0x04,
  CFA_UNDEFINED = 0x07,
  CFA_SAME_VALUE = 0x08,
  CFA_REMEMBER_STATE = 0x0a,
  CFA_RESTORE_STATE = 0x0b,
  CFA_DEFINE = 0x0c,
  CFA_DEFINE_REGISTER = 0x0d,
  CFA_DEFINE_OFFSET = 0x0e,
  CFA_ARGUMENTS_SIZE = 0x2e,
};

// Ways to write an address.
enum { UNSIGNED_4 = 0x03, SIGNED_4 = 0x0b, FORMAT_BITS = 0x0f, FROM_INDEX = 0x30 };

enum { REMEMBERED_LIMIT = 4 };

uint64_t rho_read_unsigned(const uint8_t **next) {
  uint64_t number = 0;
  for (unsigned shift = 0;; shift += RHO_LEB_BITS) {
    uint8_t byte = *(*next)++;
    number |= (uint64_t)(byte & RHO_LEB_DIGIT) << shift;
    if (!(byte & RHO_LEB_MORE))
      return number;
  }
}

int64_t rho_read_signed(const uint8_t **next) {
  const uint8_t *start = *next;
  uint64_t number = rho_read_unsigned(next);
  size_t bits = (size_t)(*next - start) * RHO_LEB_BITS;
  if ((*next)[-1] & RHO_LEB_SIGN && bits < 64)
    number |= UINT64_MAX << bits;
  return (int64_t)number;
}

static uint32_t read_fixed(const uint8_t **next, size_t size) {
  uint32_t number = 0;
  memcpy(&number, *next, size);
  *next += size;
  return number;
}

// Finding a function's entry.

// The section .eh_frame_hdr. Its rows are sorted, and count from its start.
typedef struct Index {
  uint8_t version, frames_encoding, count_encoding, row_encoding;
  int32_t frames;
  uint32_t count;
  struct {
    int32_t function, entry;
  } rows[];
} Index;

static bool has_usual_encodings(const Index *index) {
  if (index->version != 1 || (index->frames_encoding & FORMAT_BITS) != SIGNED_4)
    return false;
  return index->count_encoding == UNSIGNED_4 && index->row_encoding == (FROM_INDEX | SIGNED_4);
}

// Returns the entry of the last function that starts at or before the address, or null.
static const uint8_t *find_entry(uintptr_t address, uintptr_t *function) {
  struct dl_find_object object;
  if (_dl_find_object((void *)address, &object) != 0)
    return NULL;
  const Index *index = object.dlfo_eh_frame;
  if (!index || !has_usual_encodings(index))
    return NULL;
  intptr_t wanted = (intptr_t)(address - (uintptr_t)index);
  size_t low = 0;
  size_t high = index->count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (index->rows[middle].function <= wanted)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == 0)
    return NULL;
  *function = (uintptr_t)((intptr_t)index + index->rows[low - 1].function);
  return (const uint8_t *)((intptr_t)index + index->rows[low - 1].entry);
}

// Running its program.

typedef struct Machine {
  const uint8_t *next;
  uintptr_t address; // from which `rule` holds
  RhoUnwindRule rule;
  RhoUnwindRule remembered[REMEMBERED_LIMIT];
  size_t remembered_count;
} Machine;

static void note_saved(Machine *machine, unsigned number) {
  int32_t words = (int32_t)rho_read_unsigned(&machine->next);
  if (number >= RHO_REGISTER_COUNT)
    return;
  machine->rule.saved |= rho_register_bit(number);
  machine->rule.saved_at[number] = -words;
}

static void note_restored(Machine *machine, uint64_t number) {
  if (number < RHO_REGISTER_COUNT)
    machine->rule.saved &= ~rho_register_bit((unsigned)number);
}

// Returns false for an instruction that is not known here.
static bool step(Machine *machine) {
  RhoUnwindRule *rule = &machine->rule;
  const uint8_t **next = &machine->next;
  unsigned code = read_fixed(next, 1);
  unsigned operand = code & CFA_LOW_BITS;
  if (code > CFA_LOW_BITS)
    code -= operand;
  switch (code) {
  case CFA_NOTHING: break;
  case CFA_ADVANCE: machine->address += operand; break;
  case CFA_ADVANCE_1: machine->address += read_fixed(next, 1); break;
  case CFA_ADVANCE_2: machine->address += read_fixed(next, 2); break;
  case CFA_ADVANCE_4: machine->address += read_fixed(next, 4); break;
  case CFA_OFFSET: note_saved(machine, operand); break;
  case CFA_RESTORE: note_restored(machine, operand); break;
  case CFA_SAME_VALUE: note_restored(machine, rho_read_unsigned(next)); break;
  case CFA_DEFINE_REGISTER: rule->base = (unsigned)rho_read_unsigned(next); break;
  case CFA_DEFINE_OFFSET: rule->distance = (int64_t)rho_read_unsigned(next); break;
  case CFA_ARGUMENTS_SIZE: rho_read_unsigned(next); break;
  case CFA_DEFINE:
    rule->base = (unsigned)rho_read_unsigned(next);
    rule->distance = (int64_t)rho_read_unsigned(next);
    break;
  case CFA_UNDEFINED: rule->is_outermost = rho_read_unsigned(next) == RHO_RETURN_ADDRESS; return rule->is_outermost;
  case CFA_REMEMBER_STATE:
    if (machine->remembered_count == REMEMBERED_LIMIT)
      return false;
    machine->remembered[machine->remembered_count++] = *rule;
    break;
  case CFA_RESTORE_STATE:
    if (machine->remembered_count == 0)
      return false;
    *rule = machine->remembered[--machine->remembered_count];
    break;
  default: return false;
  }
  return true;
}

static bool run(Machine *machine, const uint8_t *end, uintptr_t address) {
  while (machine->next < end && machine->address <= address)
    if (!step(machine))
      return false;
  return true;
}

// A record starts with its length. Returns its end.
static const uint8_t *open_record(Machine *machine, const uint8_t *record) {
  machine->next = record;
  uint32_t length = read_fixed(&machine->next, 4);
  return machine->next + length;
}

// Entries share a common record, which says how they are written and starts their programs. Only the form that
// compilers give to C is taken.
static bool run_common_part(Machine *machine, const uint8_t *record) {
  enum { MINUS_EIGHT = 0x78, RELATIVE_SIGNED_4 = 0x1b };
  // Its mark, version and features; the units of code and data; the return address; the encoding of addresses.
  static const uint8_t usual[] = {0, 0, 0, 0, 1, 'z', 'R', 0, 1, MINUS_EIGHT, RHO_RETURN_ADDRESS, 1, RELATIVE_SIGNED_4};
  const uint8_t *end = open_record(machine, record);
  if (machine->next + sizeof usual > end || memcmp(machine->next, usual, sizeof usual) != 0)
    return false;
  machine->next += sizeof usual;
  return run(machine, end, UINTPTR_MAX);
}

bool rho_find_unwind_rule(uintptr_t return_address, RhoUnwindRule *rule) {
  uintptr_t call = return_address - 1; // a call that never returns may end its function
  Machine machine = {0};
  const uint8_t *entry = find_entry(call, &machine.rule.function);
  if (!entry)
    return false;
  const uint8_t *end = open_record(&machine, entry);
  const uint8_t *next = machine.next;
  const uint8_t *common = machine.next - read_fixed(&next, 4);
  if (!run_common_part(&machine, common))
    return false;
  read_fixed(&next, 4); // the function's address, which the index gave
  if (call - machine.rule.function >= read_fixed(&next, 4))
    return false;
  size_t extra_size = rho_read_unsigned(&next);
  machine.next = next + extra_size;
  machine.address = machine.rule.function;
  if (!run(&machine, end, call))
    return false;
  *rule = machine.rule;
  return rule->base == RHO_STACK_POINTER || rule->base == RHO_FRAME_POINTER;
}
