#include "tools/rhoc/compile.h"

#include "codegen/llvm/codegen.h"
#include "codegen/llvm/link.h"
#include "codegen/optimise/passes.h"
#include "frontend/core/convert.h"
#include "frontend/core/scopes.h"
#include "frontend/ir/text.h"
#include "frontend/ir/verifier.h"
#include "frontend/languages/languages.h"
#include "frontend/support/diagnostics.h"
#include "tools/rhoc/depfile.h"
#include "tools/rhoc/exit.h"
#include "tools/rhoc/files.h"
#include "tools/rhoc/interpret.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

typedef struct Driver {
  Arena *arena;
  const Options *options;
  Compilation compilation;
  PackedUnit unit;               // if the options ask for one
  double started, phase_started; // in milliseconds
} Driver;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static void print_diagnostics(Driver *driver) {
  const char *no_colour = getenv("NO_COLOR");
  diagnostics_print(&driver->compilation, stderr, isatty(STDERR_FILENO) && !(no_colour && *no_colour));
}

// Ends the compiler if the phase found errors.
static void end_phase(Driver *driver, const char *name) {
  if (driver->options->times)
    fprintf(stderr, "%-10s %9.1f ms\n", name, now() - driver->phase_started);
  driver->phase_started = now();
  if (driver->compilation.error_count > 0) {
    print_diagnostics(driver);
    exit_with(EXIT_FAULT);
  }
}

static Output open_product(Driver *driver) {
  return output_open(driver->arena, driver->options->output, driver->options->product == PRODUCT_EXECUTABLE);
}

static void show_source(Driver *driver, Resolver *resolver, void *tree) {
  const Options *options = driver->options;
  Output output = open_product(driver);
  TraceOptions trace = options->trace;
  trace.in = stdin;
  trace.out = output.stream;
  if (options->product == PRODUCT_AST)
    options->language->print(tree, output.stream);
  else if (options->product == PRODUCT_SCOPES)
    scopes_print(resolver, output.stream);
  else if (options->product == PRODUCT_PICTURE)
    scopes_draw(resolver, output.stream);
  else
    options->language->trace(resolver, tree, &trace);
  output_finish(&output);
  end_phase(driver, "show");
}

static Output open_extra(Driver *driver, const char *path) {
  for_each (source, driver->compilation.sources)
    if (!source->is_library)
      refuse_to_overwrite(path, source_file(source));
  refuse_to_share(driver->arena, path, driver->options->output);
  return output_open(driver->arena, path, false);
}

static void dump_tree(Driver *driver, const void *tree) {
  Output output = open_extra(driver, driver->options->tree_dump);
  char *bytes = NULL;
  size_t length = 0;
  FILE *memory = open_memstream(&bytes, &length);
  if (!memory)
    exit_failed("out of memory");
  driver->options->language->print(tree, memory);
  fclose(memory);
  fputs("<!DOCTYPE html>\n<title>Syntax tree</title>\n<pre>\n", output.stream);
  text_print_markup(output.stream, (Text){bytes, length});
  fputs("</pre>\n", output.stream);
  free(bytes);
  output_finish(&output);
}

// Returns null if the product is one that comes before the IR.
static IrModule *translate_source(Driver *driver, const Language *language, const Source *source) {
  Product product = driver->options->product;
  void *tree = language->parse(&driver->compilation, source);
  end_phase(driver, "parse");
  Resolver *resolver = resolver_new(&driver->compilation, product == PRODUCT_SCOPES || product == PRODUCT_PICTURE);
  if (product != PRODUCT_AST) {
    language->check(resolver, tree);
    end_phase(driver, "check");
  }
  if (driver->options->tree_dump)
    dump_tree(driver, tree);
  if (driver->options->packs)
    driver->unit = language->pack(tree);
  if (product < PRODUCT_IR && product != PRODUCT_NOTHING)
    show_source(driver, resolver, tree);
  if (product < PRODUCT_IR)
    return NULL;
  CoreBuilder builder = {driver->arena, ir_new_module(&driver->compilation), resolver};
  bool has_code = !driver->options->packs || driver->unit.is_program || driver->options->ir_dump;
  convert_program(&builder, has_code ? language->lower(&builder, tree) : core_nothing(&builder), IR_VOID);
  end_phase(driver, "lower");
  return builder.module;
}

static IrModule *run_front_end(Driver *driver) {
  const Options *options = driver->options;
  Text text = read_input(driver->arena, options->input);
  const char *path = string_equal(options->input, "-") ? "<stdin>" : options->input;
  const Source *source = sources_add(driver->arena, &driver->compilation.sources, path, text);
  IrModule *module = options->language ? translate_source(driver, options->language, source)
                                       : ir_parse(&driver->compilation, source, language_find_primitive);
  if (!options->language)
    end_phase(driver, "parse");
  print_diagnostics(driver);
  for_each (imported, driver->compilation.sources)
    if (imported_index > 0 && !imported->is_library)
      refuse_to_overwrite(options->output, source_file(imported));
  return module;
}

static void verify(const Driver *driver, IrModule *module, const char *after) {
  const char *fault = driver->options->verifies ? ir_verify(module).message : NULL;
  if (fault)
    exit_failed("the compiler has a fault: the IR is not sound after %s: %s", after, fault);
}

static void run_passes(Driver *driver, IrModule *module) {
  verify(driver, module, "closure conversion");
  for (const char *names = driver->options->passes; *names; names += *names == ',') {
    Text name = {names, strcspn(names, ",")};
    const IrPass *pass = ir_find_pass(name);
    if (!pass)
      exit_wrong_call("there is no pass '%.*s'; the usual ones are %s", (int)name.length, name.bytes,
                      ir_pipeline(true));
    ir_run_pass(pass, module);
    verify(driver, module, pass->name);
    names += name.length;
  }
  end_phase(driver, "passes");
}

static void require(const char *problem) {
  if (problem)
    exit_failed("%s", problem);
}

static void on_llvm_fault(const char *reason) { exit_failed("LLVM cannot go on: %s", reason); }

static Codegen *start_codegen(Driver *driver) {
  const Options *options = driver->options;
  CodegenOptions settings = {.level = options->level,
                             .cpu = options->cpu,
                             .fast_paths = runtime_file(driver->arena, "fast.bc"),
                             .keeps_names = options->product <= PRODUCT_ASSEMBLY,
                             .verifies = options->verifies,
                             .may_divide = options->product == PRODUCT_EXECUTABLE,
                             .attachment = driver->unit.contents,
                             .language = options->language ? options->language->name : "ir"};
  if (options->debugs) {
    Text script = read_input(driver->arena, runtime_file(driver->arena, "rhoc-gdb.py"));
    settings.debugger_script = arena_copy(driver->arena, script.bytes, script.length);
  }
  Codegen *codegen = codegen_start(driver->arena, settings, on_llvm_fault);
  if (!codegen)
    exit_wrong_call("unknown CPU '%s'; try one such as x86-64, x86-64-v3 or native", options->cpu);
  return codegen;
}

static uint32_t plan_code(Driver *driver, Codegen *codegen, IrModule *module) {
  uint32_t part_count = codegen_plan(codegen, module);
  verify(driver, module, "splitting");
  return part_count;
}

static void write_code(Driver *driver, IrModule *module, CodegenFormat format) {
  Codegen *codegen = start_codegen(driver);
  plan_code(driver, codegen, module);
  Output output = open_product(driver);
  require(codegen_write(codegen, format, &output.stream));
  output_finish(&output);
  end_phase(driver, "llvm");
}

static Paths write_objects(Driver *driver, IrModule *module) {
  Arena *arena = driver->arena;
  Codegen *codegen = start_codegen(driver);
  uint32_t count = plan_code(driver, codegen, module);
  Output *outputs = arena_array(arena, Output, count);
  FILE **streams = arena_array(arena, FILE *, count);
  Paths objects = {0};
  for (uint32_t i = 0; i < count; i++) {
    vector_push(arena, objects, scratch_file(arena, arena_format(arena, "part%u.o", i + 1)));
    outputs[i] = output_open(arena, vector_last(objects), false);
    streams[i] = outputs[i].stream;
  }
  require(codegen_write(codegen, FORMAT_OBJECT, streams));
  for (uint32_t i = 0; i < count; i++)
    output_finish(&outputs[i]);
  end_phase(driver, "llvm");
  return objects;
}

static const char *build_executable(Driver *driver, IrModule *module) {
  static const char *const libraries[] = {"libinterpreter.a", "libfrontend.a", "librho.a", "libtommath.a", "libffi.a"};
  Arena *arena = driver->arena;
  LinkJob job = {write_objects(driver, module), scratch_file(arena, "program"), driver->options->is_static};
  for (size_t i = 0; i < COUNT_OF(libraries); i++)
    vector_push(arena, job.inputs, runtime_file(arena, libraries[i]));
  require(link_executable(arena, job));
  if (!driver->options->program_arguments) {
    Output output = open_product(driver);
    output_copy(&output, job.executable);
    output_finish(&output);
  }
  end_phase(driver, "link");
  return job.executable;
}

static void write_ir(const IrModule *module, Output output) {
  ir_print(module, output.stream);
  output_finish(&output);
}

// It goes before the object, so that a build tool finds the object the newer.
static void write_interface(Driver *driver) {
  const char *object = driver->options->output;
  size_t length = strlen(object);
  if (length > 2 && string_equal(object + length - 2, ".o")) {
    Output output = open_extra(driver, arena_format(driver->arena, "%.*si", (int)length - 1, object));
    fwrite(driver->unit.interface.bytes, 1, driver->unit.interface.length, output.stream);
    output_finish(&output);
  }
}

static const char *run_back_end(Driver *driver, IrModule *module) {
  const Options *options = driver->options;
  run_passes(driver, module);
  if (options->ir_dump)
    write_ir(module, open_extra(driver, options->ir_dump));
  if (options->interprets)
    interpret_program(module, options->program_arguments);
  if (options->product == PRODUCT_IR) {
    write_ir(module, open_product(driver));
    return NULL;
  }
  if (options->product == PRODUCT_EXECUTABLE)
    return build_executable(driver, module);
  if (options->packs)
    write_interface(driver);
  write_code(driver, module, (CodegenFormat)(FORMAT_LLVM + options->product - PRODUCT_LLVM));
  return NULL;
}

const char *compile(Arena *arena, const Options *options) {
  Driver driver = {
      arena,
      options,
      {.arena = arena, .folders = options->folders, .modules = options->modules, .debugs = options->debugs},
      .started = now(),
      .phase_started = now()};
  refuse_to_overwrite(options->output, options->input);
  IrModule *module = run_front_end(&driver);
  if (options->depfile) {
    Output output = open_extra(&driver, options->depfile);
    write_depfile(&driver.compilation, options->depfile_target, output.stream);
    output_finish(&output);
  }
  const char *executable = options->product >= PRODUCT_IR ? run_back_end(&driver, module) : NULL;
  driver.phase_started = driver.started;
  end_phase(&driver, "total");
  return options->program_arguments ? executable : NULL;
}
