#include "codegen/llvm/plan.h"

#include "codegen/analysis/loops.h"
#include "codegen/analysis/once.h"
#include "codegen/llvm/split.h"
#include "frontend/ir/flow.h"

#include <stdlib.h>

// In instructions. Pieces would confuse a debugger, so with -g only a function far too long is split.
enum { LONGEST_FUNCTION = 900, LONGEST_DEBUGGED_FUNCTION = 20000 };

// Work is counted in about the time that LLVM takes for one instruction without optimising.
enum { OPTIMISED_WORK = 5, INLINED_WORK = 40 };
enum { PART_WORK = 40000, UNDIVIDED_WORK = 100000, UNDIVIDED_PLAIN_WORK = 5000, WORK_BUDGET = 1000000 };

typedef struct Job {
  IrFunction *function;
  uint64_t work;
  bool has_loop, runs_once, is_plain;
} Job;

typedef VECTOR(Job *) Jobs;

static bool is_inlined(const IrBlock *block, const IrInstruction *instruction) {
  if (instruction->op == OP_PRIMITIVE)
    return !block->runs_once && !(instruction->primitive->flags & (PURE | TESTS_KIND | CHECKS_KIND));
  return !block->runs_once && (instruction->op == OP_OBJECT || instruction->op == OP_CLOSURE);
}

static Job *estimate(IrFunction *function) {
  Job *job = arena_new(function->module->arena, Job, function, .runs_once = true);
  for_each (block, function->blocks) {
    job->runs_once &= block->runs_once;
    for_each (instruction, block->instructions)
      job->work += is_inlined(block, instruction) ? INLINED_WORK : OPTIMISED_WORK;
  }
  job->has_loop = analysis_has_loop(function);
  return job;
}

static void make_plain(Job *job) {
  job->is_plain = true;
  job->work = ir_size(job->function);
}

// Loops first, and then small functions, which give the most for their cost.
static int compare_worth(const void *left, const void *right) {
  const Job *a = *(Job *const *)left;
  const Job *b = *(Job *const *)right;
  if (a->has_loop != b->has_loop)
    return a->has_loop ? -1 : 1;
  return a->work != b->work ? (a->work < b->work ? -1 : 1) : (int)a->function->id - (int)b->function->id;
}

static void keep_to_budget(Arena *arena, Jobs jobs, uint32_t longest) {
  jobs.items = arena_copy(arena, jobs.items, jobs.count * sizeof(Job *));
  qsort(jobs.items, jobs.count, sizeof(Job *), compare_worth);
  uint64_t spent = 0;
  for_each (job, jobs)
    if (job->runs_once || spent > WORK_BUDGET || ir_size(job->function) > 4 * longest)
      make_plain(job);
    else
      spent += job->work;
}

static uint64_t total_work(Jobs jobs) {
  uint64_t total = 0;
  for_each (job, jobs)
    total += job->work;
  return total;
}

static Part *add_part(Plan *plan, Arena *arena, bool is_plain) {
  vector_push(arena, plan->parts, arena_new(arena, Part, .is_plain = is_plain));
  return vector_last(plan->parts);
}

// Neighbours stay together, since they tend to call each other.
static void fill_parts(Plan *plan, Arena *arena, Jobs jobs, bool is_plain, uint64_t part_work) {
  Part *part = NULL;
  uint64_t work = 0;
  for_each (job, jobs) {
    if (job->is_plain != is_plain)
      continue;
    if (!part || work >= part_work) {
      part = add_part(plan, arena, is_plain);
      work = 0;
    }
    vector_push(arena, part->functions, job->function);
    plan->part_of[job->function->id] = part;
    work += job->work;
  }
}

static void find_shared(Plan *plan, const IrModule *module) {
  const CallGraph *calls = analysis_call_graph(module);
  for_each (function, module->functions) {
    const CallNode *node = analysis_call_node(calls, function);
    if (function == module->main || node->data_mentions > 0 || (function->is_entry && module->records_calls))
      plan->is_shared[function->id] = true;
    for_each (mentioner, node->mentioners)
      if (plan->part_of[mentioner->id] != plan->part_of[function->id])
        plan->is_shared[function->id] = true;
  }
}

Plan plan_work(IrModule *module, bool optimises, bool may_divide) {
  Arena *arena = module->arena;
  uint32_t longest = module->compilation->debugs ? LONGEST_DEBUGGED_FUNCTION : LONGEST_FUNCTION;
  ir_update_module_flow(module);
  analysis_mark_code_run_once(module, analysis_call_graph(module));
  ir_split_long_functions(module, longest);
  Plan plan = {.part_of = arena_array(arena, const Part *, module->functions.count),
               .is_shared = arena_array(arena, bool, module->functions.count)};
  Jobs jobs = {0};
  for_each (function, module->functions) {
    vector_push(arena, jobs, estimate(function));
    if (!optimises)
      make_plain(vector_last(jobs));
  }
  if (!may_divide || total_work(jobs) <= (optimises ? UNDIVIDED_WORK : UNDIVIDED_PLAIN_WORK)) {
    fill_parts(&plan, arena, jobs, !optimises, UINT64_MAX);
    return plan;
  }
  keep_to_budget(arena, jobs, longest);
  uint64_t work = total_work(jobs);
  uint64_t part_work = work / 8 < PART_WORK ? work / 8 : PART_WORK;
  part_work = work / (PART_LIMIT - 4) > part_work ? work / (PART_LIMIT - 4) + 1 : part_work;
  fill_parts(&plan, arena, jobs, false, part_work);
  fill_parts(&plan, arena, jobs, true, part_work);
  add_part(&plan, arena, true);
  find_shared(&plan, module);
  return plan;
}
