// Estimates the work that each function gives LLVM, spends a budget of optimisation on the most deserving, and
// fills parts of about equal work.
#include "codegen/llvm/plan.h"

#include "codegen/analysis/loops.h"
#include "codegen/analysis/once.h"
#include "codegen/llvm/split.h"
#include "frontend/ir/flow.h"

#include <stdlib.h>

// In instructions. Pieces would confuse a debugger, so with -g only a function far too long is split.
enum { LONGEST_FUNCTION = 900, LONGEST_DEBUGGED_FUNCTION = 20000 };

// A function that could not be split is not optimised if it is so many times too long.
enum { EXCESS_LIMIT = 4 };

// Work is counted in about the time that LLVM takes for one instruction without optimising.
enum {
  OPTIMISED_WORK = 5,          // for an instruction
  INLINED_WORK = 40,           // for one that becomes a fast path of the runtime
  UNDIVIDED_WORK = 100000,     // a program up to this stays whole
  UNDIVIDED_PLAIN_WORK = 5000, // the same at -O0
  PART_WORK = 40000,           // the most for a part, unless there would be too many
  WORK_BUDGET = 1000000,       // for all that is optimised
};

// Enough parts to keep the cores busy; and room for the last of each kind, and for that of the tables.
enum { WANTED_PARTS = 8, SPARE_PARTS = 4 };

typedef struct Job {
  IrFunction *function;
  uint64_t work;
  bool has_loop, runs_once, is_plain;
} Job;

typedef VECTOR(Job *) Jobs;

// Estimating.

static bool is_inlined(const IrBlock *block, const IrInstruction *instruction) {
  if (block->runs_once)
    return false;
  if (instruction->op == OP_PRIMITIVE)
    return !ir_is_primitive_with(instruction, PURE | TESTS_KIND | CHECKS_KIND);
  return instruction->op == OP_OBJECT || instruction->op == OP_CLOSURE;
}

static Job *estimate(IrFunction *function) {
  Job *job = arena_new(function->module->arena, Job, .function = function, .has_loop = analysis_has_loop(function),
                       .runs_once = true);
  for_each (block, function->blocks) {
    if (!block->runs_once)
      job->runs_once = false;
    for_each (instruction, block->instructions)
      job->work += is_inlined(block, instruction) ? INLINED_WORK : OPTIMISED_WORK;
  }
  return job;
}

static void make_plain(Job *job) {
  job->is_plain = true;
  job->work = ir_size(job->function);
}

static Jobs estimate_all(const IrModule *module, bool optimises) {
  Jobs jobs = {0};
  for_each (function, module->functions) {
    Job *job = estimate(function);
    if (!optimises)
      make_plain(job);
    vector_push(module->arena, jobs, job);
  }
  return jobs;
}

static uint64_t total_work(Jobs jobs) {
  uint64_t total = 0;
  for_each (job, jobs)
    total += job->work;
  return total;
}

// The budget.

// Loops first, and then small functions, which give the most for their cost.
static int compare_worth(const void *left, const void *right) {
  const Job *a = *(Job *const *)left;
  const Job *b = *(Job *const *)right;
  if (a->has_loop != b->has_loop)
    return a->has_loop ? -1 : 1;
  if (a->work != b->work)
    return a->work < b->work ? -1 : 1;
  return (int)a->function->id - (int)b->function->id;
}

static void keep_to_budget(Arena *arena, Jobs jobs, uint32_t longest) {
  Jobs by_worth = {.items = arena_copy(arena, jobs.items, jobs.count * sizeof(Job *)), .count = jobs.count};
  qsort(by_worth.items, by_worth.count, sizeof(Job *), compare_worth);
  uint64_t spent = 0;
  for_each (job, by_worth) {
    bool is_too_long = ir_size(job->function) > EXCESS_LIMIT * longest;
    if (job->runs_once || is_too_long || spent > WORK_BUDGET)
      make_plain(job);
    else
      spent += job->work;
  }
}

// Parts.

static uint64_t choose_part_work(uint64_t total) {
  uint64_t wanted = total / WANTED_PARTS;
  if (wanted > PART_WORK)
    wanted = PART_WORK;
  uint64_t least = total / (PART_LIMIT - SPARE_PARTS);
  return least > wanted ? least + 1 : wanted;
}

static Part *add_part(Plan *plan, Arena *arena, bool is_plain) {
  assert(plan->parts.count < PART_LIMIT);
  Part *part = arena_new(arena, Part, .is_plain = is_plain);
  vector_push(arena, plan->parts, part);
  return part;
}

// Takes the plain jobs, or the others. Neighbours stay together, since they tend to call each other.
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

// Any part may have a copy of a datum, and the part of the tables mentions `main` and perhaps the entries.
static bool is_shared(const Plan *plan, const CallNode *node) {
  const IrFunction *function = node->function;
  const IrModule *module = function->module;
  if (node->data_mentions > 0 || function == module->main)
    return true;
  if (ir_is_listed_entry(function))
    return true;
  for_each (mentioner, node->mentioners)
    if (plan->part_of[mentioner->id] != plan->part_of[function->id])
      return true;
  return false;
}

static void divide(Plan *plan, const IrModule *module, Jobs jobs) {
  uint64_t part_work = choose_part_work(total_work(jobs));
  fill_parts(plan, module->arena, jobs, /*is_plain=*/false, part_work);
  fill_parts(plan, module->arena, jobs, /*is_plain=*/true, part_work);
  add_part(plan, module->arena, /*is_plain=*/true); // for the tables
  const CallGraph *calls = analysis_call_graph(module);
  for_each (function, module->functions) {
    assert(plan->part_of[function->id]);
    plan->is_shared[function->id] = is_shared(plan, analysis_call_node(calls, function));
  }
}

Plan llvm_plan_parts(IrModule *module, bool optimises, bool may_divide) {
  Arena *arena = module->arena;
  uint32_t longest = module->compilation->debugs ? LONGEST_DEBUGGED_FUNCTION : LONGEST_FUNCTION;
  ir_update_module_flow(module);
  analysis_mark_code_run_once(module, analysis_call_graph(module));
  llvm_split_long_functions(module, longest);

  Plan plan = {.part_of = arena_array(arena, const Part *, module->functions.count),
               .is_shared = arena_array(arena, bool, module->functions.count)};
  Jobs jobs = estimate_all(module, optimises);
  uint64_t undivided_work = optimises ? UNDIVIDED_WORK : UNDIVIDED_PLAIN_WORK;
  if (may_divide && total_work(jobs) > undivided_work) {
    keep_to_budget(arena, jobs, longest);
    divide(&plan, module, jobs);
  } else {
    fill_parts(&plan, arena, jobs, !optimises, UINT64_MAX);
    assert(plan.parts.count == 1);
  }
  return plan;
}
