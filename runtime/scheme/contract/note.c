// Writes and reads the text of a note.
#include "runtime/scheme/contract/note.h"

#include <string.h>

enum { SEPARATOR = '\t' };

size_t rho_scheme_note_size(RhoSchemeNote note) { return note.callee_length + 1 + strlen(note.procedure) + 1; }

void rho_scheme_write_note(RhoSchemeNote note, char *text) {
  char *separator = mempcpy(text, note.callee, note.callee_length);
  *separator = SEPARATOR;
  memcpy(separator + 1, note.procedure, strlen(note.procedure) + 1);
}

RhoSchemeNote rho_scheme_read_note(const char *text) {
  const char *separator = strchr(text, SEPARATOR);
  if (!separator)
    return (RhoSchemeNote){.callee = text, .callee_length = strlen(text), .procedure = ""};
  return (RhoSchemeNote){.callee = text, .callee_length = (size_t)(separator - text), .procedure = separator + 1};
}
