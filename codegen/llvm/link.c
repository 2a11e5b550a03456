// The commands for the system's `cc` and `nm`, and the reading of what they print.
#include "codegen/llvm/link.h"

#include "codegen/llvm/commands.h"
#include "frontend/support/imports.h"

#include <limits.h>
#include <stdlib.h>

// A runtime that was built with sanitizers needs their libraries.
#ifdef SANITIZERS
#define LINKER SANITIZING_LINKER, SANITIZERS, "-fuse-ld=lld"
#else
#define LINKER "cc"
#endif

// The list ends with null.
static void add_words(Arena *arena, Command *command, const char *const *words) {
  for (; *words; words++)
    vector_push(arena, command->words, *words);
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void add_paths(Arena *arena, Command *command, Paths paths) {
  for_each (path, paths)
    vector_push(arena, command->words, path);
}

const char *llvm_link_executable(Arena *arena, LinkJob job) {
  Command command = {.result = job.executable};
  add_words(arena, &command, WORDS(LINKER, "-no-pie", "-Wl,--gc-sections,--eh-frame-hdr,-z,noexecstack,--as-needed"));
  add_words(arena, &command, WORDS("-o", job.executable));
  if (job.is_static)
    add_words(arena, &command, WORDS("-static"));
  else
    add_words(arena, &command, WORDS("-Xlinker", arena_format(arena, "--dynamic-list=%s", job.exports)));
  // In a group, the order of the user's archives does not matter.
  add_words(arena, &command, WORDS("-Wl,--start-group"));
  add_paths(arena, &command, job.inputs);
  add_paths(arena, &command, job.libraries);
  add_words(arena, &command, WORDS("-Wl,--end-group", "-lm"));
  const char *problem = arena_format(arena, "linking failed in '%s'", imports_folder_of(arena, job.executable));
  return llvm_run_command(arena, command, &problem) ? NULL : problem;
}

const char *llvm_compile_c(Arena *arena, CompileJob job) {
  Command command = {.result = job.object};
  add_words(arena, &command, WORDS("cc", "-c", job.source, "-o", job.object));
  add_words(arena, &command, WORDS("-MMD", "-MT", "object", "-MF", job.depfile));
  add_paths(arena, &command, job.options);
  const char *problem = arena_format(arena, "the C compiler failed on '%s'", job.source);
  return llvm_run_command(arena, command, &problem) ? NULL : problem;
}

// Returns what the command prints, or null.
static char *output_of(Arena *arena, const char *const *words, const char *scratch, const char **problem) {
  Command command = {.result = scratch, .prints_result = true};
  add_words(arena, &command, words);
  Text printed;
  if (!llvm_run_command(arena, command, problem) || !imports_read_file(arena, scratch, &printed))
    return NULL;
  return arena_copy(arena, printed.bytes, printed.length);
}

// A line is "NAME TYPE ...", where NAME may end with "@VERSION". One that names an archive's member ends with ':'.
static void add_symbol(Arena *arena, const char *line, LinkSymbols *symbols) {
  const char *space = strchr(line, ' ');
  if (!space || line[strlen(line) - 1] == ':')
    return;
  const char *name = arena_copy(arena, line, strcspn(line, " @"));
  char type = space[1];
  bool is_weak_reference = type == 'w' || type == 'v';
  if (type == 'U')
    vector_push(arena, symbols->needed, name);
  else if (!is_weak_reference)
    vector_push(arena, symbols->defined, name);
}

const char *llvm_read_symbols(Arena *arena, const char *path, const char *scratch, LinkSymbols *symbols) {
  const char *problem = arena_format(arena, "'%s' is neither an object nor an archive for this machine", path);
  const char *file = path + strlen(imports_folder_of(arena, path));
  const char *extension = strrchr(file, '.');
  bool is_shared = strstr(file, ".so.") || (extension && string_equal(extension, ".so"));
  const char *table = is_shared ? "--dynamic" : "--extern-only";
  char *rest = output_of(arena, WORDS("nm", "--portability", table, path), scratch, &problem);
  if (!rest)
    return problem;
  *symbols = (LinkSymbols){0};
  while (rest)
    add_symbol(arena, strsep(&rest, "\n"), symbols);
  return NULL;
}

void llvm_add_library_folders(Arena *arena, const char *scratch, Paths *folders) {
  // The last line is "libraries: =FOLDER:FOLDER:...", in the user's language.
  const char *problem;
  char *printed = output_of(arena, WORDS("cc", "-print-search-dirs"), scratch, &problem);
  char *rest = printed ? strrchr(printed, '=') : NULL;
  if (rest)
    rest++;
  while (rest) {
    char folder[PATH_MAX];
    if (realpath(strsep(&rest, ":\n"), folder))
      vector_push(arena, *folders, arena_copy(arena, folder, strlen(folder)));
  }
  // The linker adds this itself.
  vector_push(arena, *folders, "/usr/local/lib");
}
