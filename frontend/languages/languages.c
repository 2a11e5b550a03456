// Finds a language, or a primitive of one, among the rows of languages.def.
#include "frontend/languages/languages.h"

enum { EXTENSION_LIMIT = 15 };

#define LANGUAGE_WITH_RUNTIME(language, table) LANGUAGE(language)

#define LANGUAGE(language) extern const Language language;
#include "frontend/languages/languages.def"
#undef LANGUAGE

const Language *const languages[] = {
#define LANGUAGE(language) &language,
#include "frontend/languages/languages.def"
#undef LANGUAGE
    NULL,
};

const Language *language_named(const char *name) {
  for (const Language *const *language = languages; *language; language++)
    if (string_equal((*language)->name, name))
      return *language;
  return NULL;
}

static char lower_case(char letter) {
  if (letter < 'A' || letter > 'Z')
    return letter;
  return (char)(letter - 'A' + 'a');
}

const Language *language_with_extension(const char *extension) {
  char lower[EXTENSION_LIMIT + 1] = "";
  for (size_t i = 0; extension[i] && i < EXTENSION_LIMIT; i++)
    lower[i] = lower_case(extension[i]);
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
