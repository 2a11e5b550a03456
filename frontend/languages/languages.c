#include "frontend/languages/languages.h"

#include "frontend/languages/imp/lower.h"
#include "frontend/languages/lama/lower.h"
#include "frontend/languages/lua/lower.h"
#include "frontend/languages/microscala/lower.h"
#include "frontend/languages/scheme/lower.h"
#include "frontend/languages/sos/lower.h"
#include "frontend/support/scanner.h"

const Language *const languages[] = {
    &imp_language,        &lama_language,   &front_lua_language, &front_mini_lua_language,
    &microscala_language, &scheme_language, &sos_language,       NULL};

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
    if (text_has_word((*language)->extensions, lower))
      return *language;
  return NULL;
}

const IrPrimitive *language_find_primitive(const char *name) {
  const IrPrimitive *found = ir_find_primitive(ir_primitives, name);
  for (const Language *const *language = languages; *language && !found; language++)
    found = ir_find_primitive((*language)->primitives, name);
  return found;
}
