#include "frontend/languages.h"

#include "frontend/imp/lower.h"
#include "frontend/lama/lower.h"
#include "frontend/microscala/lower.h"
#include "frontend/sos/lower.h"
#include "frontend/support/scanner.h"

const Language *const languages[] = {&imp_language, &lama_language, &microscala_language, &sos_language, NULL};

const Language *language_named(const char *name) {
  for (const Language *const *language = languages; *language; language++)
    if (string_equal((*language)->name, name))
      return *language;
  return NULL;
}

const Language *language_with_extension(const char *extension) {
  char lower[16] = "";
  for (size_t i = 0; extension[i] && i + 1 < sizeof lower; i++)
    lower[i] = (char)(is_upper(extension[i]) ? extension[i] - 'A' + 'a' : extension[i]);
  for (const Language *const *language = languages; *language; language++)
    if (words_contain((*language)->extensions, lower))
      return *language;
  return NULL;
}

static const IrPrimitive *find_in_table(const IrPrimitive *table, const char *name) {
  for (; table && table->name; table++)
    if (string_equal(table->name, name))
      return table;
  return NULL;
}

const IrPrimitive *find_primitive(const char *name) {
  const IrPrimitive *found = find_in_table(ir_primitives, name);
  for (const Language *const *language = languages; *language && !found; language++)
    found = find_in_table((*language)->primitives, name);
  return found;
}
