#include "tools/rhoc/options.h"

#include "codegen/optimise/passes.h"
#include "frontend/languages/languages.h"
#include "tools/rhoc/exit.h"

#include <stdlib.h>
#include <strings.h>

// It fits a screen of 24 lines and 80 columns.
static const char help[] = "usage: rhoc [options] FILE               build ./FILE, without its extension\n"
                           "       rhoc [options] --run FILE ARG...  build in a temporary place and run\n"
                           "\n"
                           "  -o FILE        write the result here\n"
                           "  -O0 ... -O3    how hard to optimise (default: -O2, or -O0 with -g)\n"
                           "  -g             add what gdb needs, and a backtrace to errors\n"
                           "  -x LANGUAGE    %s or ir\n"
                           "                 (default: by extension); FILE '-' is standard input\n"
                           "  -I FOLDER      look for imported and included files here too\n"
                           "  --module PATH  build in a Lua module, or a folder of them\n"
                           "  -march=CPU     the CPU to build for (default: this one)\n"
                           "  --static       use no shared libraries\n"
                           "  -MD, -MF FILE  write a depfile for Make or Ninja\n"
                           "  -i             interpret FILE at once\n"
                           "  --check        only report errors and warnings\n"
                           "  --emit=KIND    ast, scopes, scopes-svg, ir, llvm, asm, obj or exe\n"
                           "  -c, -S         write an object or assembly; with -emit-llvm, LLVM's own\n"
                           "  --trace[=smc]  run an SOS program and show each step, up to --steps=N\n"
                           "  --time         show the time of each phase\n"
                           "  --help, --version\n"
                           "\n"
                           "'man rhoc' has the rest.\n";

static const struct {
  const char *name; // after --emit=
  const char *extension;
} products[] = {
    [PRODUCT_AST] = {"ast", NULL},      [PRODUCT_SCOPES] = {"scopes", NULL}, [PRODUCT_PICTURE] = {"scopes-svg", NULL},
    [PRODUCT_IR] = {"ir", NULL},        [PRODUCT_LLVM] = {"llvm", ".ll"},    [PRODUCT_BITCODE] = {NULL, ".bc"},
    [PRODUCT_ASSEMBLY] = {"asm", ".s"}, [PRODUCT_OBJECT] = {"obj", ".o"},    [PRODUCT_EXECUTABLE] = {"exe", ""},
};

typedef struct Reader {
  Arena *arena;
  char **next;
  Options options;
  const char *language;
  bool runs, emits_llvm, dumps_tree, dumps_ir, has_level, has_depfile;
  bool prints; // --emit asked for text
} Reader;

static const char *language_names(Arena *arena) {
  const char *names = languages[0]->name;
  for (const Language *const *language = languages + 1; *language; language++)
    names = arena_format(arena, "%s, %s", names, (*language)->name);
  return names;
}

static bool accept(Reader *reader, const char *option) {
  bool found = string_equal(*reader->next, option);
  reader->next += found;
  return found;
}

// The value follows at once, as in -oFILE and --emit=KIND, or is the next argument.
static bool accept_value(Reader *reader, const char *option, const char **value) {
  size_t length = strlen(option);
  bool is_word = length > 3;
  const char *rest = *reader->next + length;
  if (strncmp(*reader->next, option, length) != 0 || (is_word && *rest && *rest != '='))
    return false;
  reader->next++;
  *value = *rest ? rest + is_word : *reader->next++;
  if (!*value)
    exit_wrong_call("'%s' needs a value", option);
  return true;
}

static bool accept_switch(Reader *reader, const char *option, bool *flag) {
  bool found = accept(reader, option);
  *flag |= found;
  return found;
}

static Product product_named(Arena *arena, const char *name) {
  Suggestion suggestion = {.misspelt = name};
  for (Product product = 0; product < COUNT_OF(products); product++)
    if (products[product].name && string_equal(products[product].name, name))
      return product;
    else if (products[product].name)
      suggestion_offer(&suggestion, products[product].name);
  exit_wrong_call("cannot emit '%s'%s", name,
                  suggestion.best ? suggestion_phrase(arena, &suggestion)
                                  : "; the kinds are ast, scopes, scopes-svg, ir, llvm, asm, obj and exe");
}

static bool accept_product(Reader *reader) {
  Options *options = &reader->options;
  const char *name = NULL;
  if (accept_switch(reader, "-c", &options->packs))
    options->product = PRODUCT_OBJECT;
  else if (accept(reader, "-S"))
    options->product = PRODUCT_ASSEMBLY;
  else if (accept(reader, "--check"))
    options->product = PRODUCT_NOTHING;
  else if (accept_value(reader, "--emit", &name))
    options->product = product_named(reader->arena, name);
  else
    return false;
  reader->prints = name && options->product < PRODUCT_OBJECT;
  return true;
}

static bool accept_level(Reader *reader) {
  static const char *const levels[] = {"-O0", "-O1", "-O2", "-O3", "-O"};
  for (unsigned i = 0; i < COUNT_OF(levels); i++)
    if (accept(reader, levels[i])) {
      reader->options.level = i > 3 ? 2 : i;
      reader->has_level = true;
      return true;
    }
  return false;
}

static bool accept_trace(Reader *reader) {
  TraceOptions *trace = &reader->options.trace;
  const char *steps;
  if (accept_value(reader, "--steps", &steps)) {
    if (!*steps || steps[strspn(steps, "0123456789")])
      exit_wrong_call("'--steps' needs a number, not '%s'", steps);
    trace->step_limit = strtoull(steps, NULL, 10);
    return true;
  }
  if (!accept(reader, "--trace") && !accept_value(reader, "--trace", &trace->machine))
    return false;
  if (trace->machine && !string_equal(trace->machine, "smc"))
    exit_wrong_call("unknown machine '%s'; give '--trace' or '--trace=smc'", trace->machine);
  reader->options.product = PRODUCT_TRACE;
  return true;
}

static bool accept_path(Reader *reader, const char *option, Paths *paths) {
  const char *path;
  if (!accept_value(reader, option, &path))
    return false;
  vector_push(reader->arena, *paths, path);
  return true;
}

// Options that build files give to lamac.
static bool accept_lamac_option(Reader *reader) {
  const char *unused;
  return accept_switch(reader, "-i", &reader->options.interprets) ||
         accept_switch(reader, "-s", &reader->options.interprets) ||
         accept_switch(reader, "-dp", &reader->dumps_tree) || accept_switch(reader, "-ds", &reader->dumps_ir) ||
         accept(reader, "-64") || accept_value(reader, "-runtime", &unused);
}

// Each import always gets an empty rule, which is what -MP asks for.
static bool accept_depfile_option(Reader *reader) {
  return accept_switch(reader, "-MD", &reader->has_depfile) || accept_switch(reader, "-MMD", &reader->has_depfile) ||
         accept(reader, "-MP") || accept_value(reader, "-MF", &reader->options.depfile) ||
         accept_value(reader, "-MT", &reader->options.depfile_target);
}

static void read_option(Reader *reader) {
  Options *options = &reader->options;
  if (accept(reader, "--help") || accept(reader, "-h")) {
    printf(help, language_names(reader->arena));
    exit_after_output();
  }
  if (accept(reader, "--version") || accept(reader, "-v")) {
    puts("rhoc " RHOC_VERSION);
    exit_after_output();
  }
  if (accept_lamac_option(reader) || accept_depfile_option(reader) ||
      accept_switch(reader, "--static", &options->is_static) || accept_switch(reader, "-static", &options->is_static) ||
      accept_product(reader) || accept_level(reader) || accept_trace(reader) ||
      accept_path(reader, "-I", &options->folders) || accept_path(reader, "--module", &options->modules) ||
      accept_switch(reader, "--run", &reader->runs) || accept_switch(reader, "-emit-llvm", &reader->emits_llvm) ||
      accept_switch(reader, "-g", &options->debugs) || accept_switch(reader, "--time", &options->times) ||
      accept_switch(reader, "--verify", &options->verifies) || accept_value(reader, "-march", &options->cpu) ||
      accept_value(reader, "--passes", &options->passes) || accept_value(reader, "-o", &options->output) ||
      accept_value(reader, "-x", &reader->language))
    return;
  static const char *const known[] = {"--check", "--emit",  "--help", "--module", "--passes",  "--run",      "--static",
                                      "--steps", "--trace", "--time", "--verify", "--version", "-emit-llvm", "-march"};
  const char *option = *reader->next;
  Suggestion suggestion = {.misspelt = arena_copy(reader->arena, option, strcspn(option, "="))};
  for (size_t i = 0; i < COUNT_OF(known); i++)
    suggestion_offer(&suggestion, known[i]);
  exit_wrong_call("unknown option '%s'%s", option, suggestion_phrase(reader->arena, &suggestion));
}

static void read_arguments(Reader *reader) {
  Options *options = &reader->options;
  VECTOR(char *) for_program = {0};
  vector_push(reader->arena, for_program, NULL);
  for (bool only_files = false; *reader->next && !(reader->runs && options->input);)
    if (!only_files && accept(reader, "--"))
      only_files = true;
    else if (!only_files && (*reader->next)[0] == '-' && (*reader->next)[1])
      read_option(reader);
    else if (options->input && (options->product == PRODUCT_TRACE || reader->options.interprets))
      vector_push(reader->arena, for_program, *reader->next++);
    else if (options->input)
      exit_wrong_call("one file is compiled at a time, but both '%s' and '%s' were given", options->input,
                      *reader->next);
    else
      options->input = *reader->next++;
  if (!options->input)
    exit_wrong_call("no file to compile; 'rhoc --help' shows how to call it");
  while (*reader->next)
    vector_push(reader->arena, for_program, *reader->next++);
  vector_push(reader->arena, for_program, NULL);
  for_program.items[0] = (char *)options->input;
  options->trace.arguments = for_program.items + 1;
  reader->runs |= reader->options.interprets;
  if (reader->runs)
    options->program_arguments = for_program.items;
}

static const char *base_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static const Language *choose_language(const Reader *reader) {
  const char *dot = strrchr(base_name(reader->options.input), '.');
  const char *name = reader->language ? reader->language : dot ? dot + 1 : "";
  const Language *language = reader->language ? language_named(name) : language_with_extension(name);
  if (language || strcasecmp(name, "ir") == 0)
    return language;
  Suggestion suggestion = {.misspelt = name};
  for (const Language *const *known = languages; *known; known++)
    suggestion_offer(&suggestion, (*known)->name);
  if (reader->language && suggestion.best)
    exit_wrong_call("unknown language '%s'%s", name, suggestion_phrase(reader->arena, &suggestion));
  if (reader->language)
    exit_wrong_call("unknown language '%s'; there are %s and ir", name, language_names(reader->arena));
  exit_wrong_call("cannot tell the language of '%s'; give -x and one of %s or ir", reader->options.input,
                  language_names(reader->arena));
}

// A file in the current folder, named after the input.
static const char *named_after_input(const Reader *reader, const char *extension) {
  const char *name = base_name(reader->options.input);
  const char *dot = strrchr(name, '.');
  if (string_equal(reader->options.input, "-") || (!*extension && (!dot || dot == name)))
    return *extension ? arena_format(reader->arena, "a%s", extension) : "a.out";
  return arena_format(reader->arena, "./%.*s%s", (int)(dot ? (size_t)(dot - name) : strlen(name)), name, extension);
}

static void name_outputs(Reader *reader) {
  Options *options = &reader->options;
  if (!options->output && !reader->prints && !reader->runs && options->product > PRODUCT_TRACE)
    options->output = named_after_input(reader, products[options->product].extension);
  options->tree_dump = reader->dumps_tree ? named_after_input(reader, ".html") : NULL;
  options->ir_dump = reader->dumps_ir ? named_after_input(reader, ".sm") : NULL;
  if ((reader->has_depfile || options->depfile) && !options->output && !options->depfile_target)
    exit_wrong_call("a depfile needs a result to describe; name one with -o or -MT");
  options->depfile_target = options->depfile_target ?: options->output;
  if (reader->has_depfile && !options->depfile) {
    const char *dot = strrchr(base_name(options->depfile_target), '.');
    size_t length = dot ? (size_t)(dot - options->depfile_target) : strlen(options->depfile_target);
    options->depfile = arena_format(reader->arena, "%.*s.d", (int)length, options->depfile_target);
  }
}

Options parse_options(Arena *arena, char **arguments) {
  Reader reader = {arena, arguments,
                   .options = {.product = PRODUCT_EXECUTABLE, .level = 2, .trace = {.step_limit = 10000}}};
  Options *options = &reader.options;
  read_arguments(&reader);
  options->language = choose_language(&reader);
  if (reader.emits_llvm)
    options->product = options->product == PRODUCT_OBJECT ? PRODUCT_BITCODE : PRODUCT_LLVM;
  if (reader.runs && (options->product != PRODUCT_EXECUTABLE || options->output))
    exit_wrong_call("'--run', '-i' and '-s' write nothing, so they do not go with -o, -c, -S, --emit or --check");
  if (!options->language && options->product <= PRODUCT_PICTURE)
    exit_wrong_call("the IR has no syntax tree and no scopes");
  if (options->product == PRODUCT_TRACE && !(options->language && options->language->trace))
    exit_wrong_call("only SOS programs can be traced");
  if (options->cpu && string_equal(options->cpu, "native"))
    options->cpu = NULL;
  options->packs &= options->product == PRODUCT_OBJECT && options->language && options->language->pack;
  name_outputs(&reader);
  if (options->debugs && !reader.has_level)
    options->level = 0;
  if (!options->passes)
    options->passes = ir_pipeline(options->level > 0);
  return *options;
}
