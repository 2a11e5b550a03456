#include "frontend/languages/lama/standard.h"

#include "frontend/support/text.h"

// clang-format off
#define UNITS(X) \
  X(Array) X(Buffer) X(Collection) X(Data) X(Foreign) X(Fun) X(Lazy) X(List) \
  X(Matcher) X(Ostap) X(Random) X(Ref) X(STM) X(Timer)
// clang-format on

#define EMBED(name) \
  __asm__(".pushsection .rodata.lama_units, \"a\"\n" \
          "lama_unit_" #name ": .incbin \"runtime/lama/library/" #name ".lama\"\n" \
          ".byte 0\n" \
          ".popsection"); \
  extern const char lama_unit_##name[];
UNITS(EMBED)

#define ROW(name) {#name, lama_unit_##name},
const LamaStandardUnit lama_standard_units[] = {UNITS(ROW){0}};

const char *lama_standard_source(const char *name) {
  const LamaStandardUnit *unit = lama_standard_units;
  while (unit->name && !string_equal(unit->name, name))
    unit++;
  return unit->source;
}
