#include "codegen/llvm/codegen.h"

#include "codegen/llvm/emitter.h"
#include "codegen/llvm/target.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/BitReader.h>
#include <llvm-c/BitWriter.h>
#include <llvm-c/ErrorHandling.h>
#include <llvm-c/Linker.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <pthread.h>
#include <sched.h>

enum { THREAD_LIMIT = 8, THREAD_STACK_SIZE = 32 << 20 };

struct Codegen {
  Arena *arena;
  CodegenOptions options;
  LLVMTargetMachineRef machine;
  Program program;
  CodegenFormat format;
  FILE *const *streams;
  // Threads hold this while they use the arena or anything below.
  pthread_mutex_t lock;
  uint32_t next_part;
  const char *problem;
};

// One part on its way through LLVM.
typedef struct Work {
  const Codegen *codegen;
  unsigned level;
  LLVMContextRef context;
  LLVMTargetMachineRef machine;
  LLVMModuleRef module;
  FILE *out;
} Work;

Codegen *codegen_start(Arena *arena, CodegenOptions options, void (*fatal)(const char *reason)) {
  LLVMInstallFatalErrorHandler(fatal);
  LLVMTargetMachineRef machine = target_machine(options.cpu, options.level);
  return machine ? arena_new(arena, Codegen, arena, options, machine, .lock = PTHREAD_MUTEX_INITIALIZER) : NULL;
}

uint32_t codegen_plan(Codegen *codegen, IrModule *module) {
  Program *program = &codegen->program;
  program->source = module;
  program->options = &codegen->options;
  program->plan = plan_work(module, codegen->options.level > 0, codegen->options.may_divide);
  program->conventions = choose_conventions(module);
  program->reenters = ir_reenters(module);
  program->cpu = LLVMGetTargetMachineCPU(codegen->machine);
  program->cpu_features = target_features(codegen->machine);
  return program->plan.parts.count;
}

// The fast paths come in as definitions that the runtime library also has. LLVM then
// reads only those that are used, and drops each once it is inlined.
static const char *link_fast_paths(const Work *work) {
  const char *path = work->codegen->options.fast_paths;
  LLVMMemoryBufferRef bitcode;
  LLVMModuleRef runtime;
  char *problem = NULL;
  if (LLVMCreateMemoryBufferWithContentsOfFile(path, &bitcode, &problem))
    return problem;
  if (LLVMGetBitcodeModuleInContext2(work->context, bitcode, &runtime))
    return "the runtime's file fast.bc is damaged";
  for (LLVMValueRef function = LLVMGetFirstFunction(runtime); function; function = LLVMGetNextFunction(function)) {
    if (LLVMIsDeclaration(function) || LLVMGetLinkage(function) != LLVMExternalLinkage)
      continue;
    LLVMSetLinkage(function, LLVMAvailableExternallyLinkage);
    add_attribute(function, LLVMAttributeFunctionIndex, "alwaysinline");
  }
  LLVMSetTarget(runtime, LLVMGetTarget(work->module));
  return LLVMLinkModules2(work->module, runtime) ? "the runtime does not fit this compiler" : NULL;
}

static const char *optimise(const Work *work) {
  static const char *const pipelines[] = {"", "always-inline,default<O1>", "always-inline,default<O2>",
                                          "always-inline,default<O3>"};
  const char *problem = link_fast_paths(work);
  if (problem)
    return problem;
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  LLVMPassBuilderOptionsSetLoopVectorization(options, work->level > 1);
  LLVMPassBuilderOptionsSetLoopInterleaving(options, work->level > 1);
  // Checks give a loop several exits. Unrolling such a loop makes its last turn harder to predict.
  LLVMPassBuilderOptionsSetLoopUnrolling(options, work->level > 2);
  LLVMErrorRef error = LLVMRunPasses(work->module, pipelines[work->level], work->machine, options);
  LLVMDisposePassBuilderOptions(options);
  return error ? LLVMGetErrorMessage(error) : NULL;
}

static void attach(const Work *work, Text bytes) {
  LLVMValueRef contents = LLVMConstStringInContext2(work->context, bytes.bytes, bytes.length, true);
  LLVMValueRef global = LLVMAddGlobal(work->module, LLVMTypeOf(contents), "rho.unit");
  LLVMSetInitializer(global, contents);
  LLVMSetGlobalConstant(global, true);
  LLVMSetLinkage(global, LLVMInternalLinkage);
  LLVMSetSection(global, ".rho.unit");
}

static const char *write_module(const Work *work, CodegenFormat format) {
  if (format == FORMAT_LLVM) {
    char *text = LLVMPrintModuleToString(work->module);
    fputs(text, work->out);
    LLVMDisposeMessage(text);
    return NULL;
  }
  LLVMMemoryBufferRef bytes;
  char *problem = NULL;
  if (format == FORMAT_BITCODE)
    bytes = LLVMWriteBitcodeToMemoryBuffer(work->module);
  else if (LLVMTargetMachineEmitToMemoryBuffer(work->machine, work->module,
                                               format == FORMAT_OBJECT ? LLVMObjectFile : LLVMAssemblyFile, &problem,
                                               &bytes))
    return problem;
  fwrite(LLVMGetBufferStart(bytes), 1, LLVMGetBufferSize(bytes), work->out);
  LLVMDisposeMemoryBuffer(bytes);
  return NULL;
}

static const char *finish(const Work *work) {
  const CodegenOptions *options = &work->codegen->options;
  char *fault = NULL;
  if (options->verifies && LLVMVerifyModule(work->module, LLVMReturnStatusAction, &fault))
    return fault;
  const char *problem = work->level > 0 ? optimise(work) : NULL;
  if (options->attachment.length > 0)
    attach(work, options->attachment);
  return problem ?: write_module(work, work->codegen->format);
}

// Parts are translated one at a time and in order, so the result does not depend on the threads.
static bool take_work(Codegen *codegen, Work *work) {
  if (codegen->problem || codegen->next_part == codegen->program.plan.parts.count)
    return false;
  const Part *part = codegen->program.plan.parts.items[codegen->next_part];
  *work = (Work){codegen, part->is_plain ? 0 : codegen->options.level, LLVMContextCreate(),
                 .out = codegen->streams[codegen->next_part++]};
  work->machine = target_machine_like(codegen->machine, work->level);
  LLVMContextSetDiscardValueNames(work->context, !codegen->options.keeps_names);
  work->module = emit_module(&codegen->program, part, work->context);
  target_describe(work->machine, work->module);
  return true;
}

static void *run_worker(void *context) {
  Codegen *codegen = context;
  pthread_mutex_lock(&codegen->lock);
  for (Work work; take_work(codegen, &work);) {
    pthread_mutex_unlock(&codegen->lock);
    const char *problem = finish(&work);
    if (codegen->program.plan.parts.count > 1) {
      LLVMContextDispose(work.context);
      LLVMDisposeTargetMachine(work.machine);
    }
    pthread_mutex_lock(&codegen->lock);
    codegen->problem = codegen->problem ?: problem;
  }
  pthread_mutex_unlock(&codegen->lock);
  return NULL;
}

static uint32_t core_count(void) {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (uint32_t)CPU_COUNT(&cores) : 1;
}

const char *codegen_write(Codegen *codegen, CodegenFormat format, FILE *const *streams) {
  codegen->format = format;
  codegen->streams = streams;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
  pthread_t helpers[THREAD_LIMIT];
  uint32_t count = 0;
  while (count < THREAD_LIMIT && count + 1 < core_count() && count + 1 < codegen->program.plan.parts.count &&
         pthread_create(&helpers[count], &attributes, run_worker, codegen) == 0)
    count++;
  run_worker(codegen);
  while (count > 0)
    pthread_join(helpers[--count], NULL);
  pthread_attr_destroy(&attributes);
  return codegen->problem;
}
