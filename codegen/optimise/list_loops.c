// Tail recursion modulo cons. A function that returns `pair(x, f(...))` can make the pair
// first, and leave its tail for the call to fill in. That call is then a tail call, so
//
//   f(a) = ... pair(x, f(b))      becomes      f(a) = ... p = pair(x, 0); f.into(b, p); p
//
// where f.into is a copy of f that stores its result in a pair's tail, and is a loop.
// f itself stays, so that its other tail calls remain tail calls.
#include "codegen/analysis/returns.h"
#include "codegen/optimise/passes.h"
#include "frontend/ir/builder.h"
#include "frontend/ir/clone.h"

// The end of a block: a recursive call, then pairs of which each has the one before as its tail.
typedef struct Site {
  IrBlock *block;
  IrInstruction *call;
  IrInstruction *innermost; // the pair whose tail is the call's result
  IrValue *outermost;       // what is returned
} Site;

typedef VECTOR(Site) Sites;

static bool uses(const IrInstruction *instruction, const IrValue *value) {
  for_each (operand, instruction->operands)
    if (operand == value)
      return true;
  return false;
}

// Whether an instruction that follows the call could as well come before it.
static bool can_move(const IrInstruction *instruction) {
  if (instruction->op == OP_PRIMITIVE)
    return instruction->primitive->flags & (PURE | TESTS_KIND);
  return instruction->op == OP_SHOW ||
         (!ir_has_effect(instruction) && instruction->op != OP_GET && instruction->op != OP_FIELD);
}

// Follows the call's result through the rest of the block. Returns false if it is used in another way.
static bool follow_result(Site *site, uint32_t first) {
  IrValues chain = {0};
  Arena *arena = site->call->function->module->arena;
  vector_push(arena, chain, site->call->results.items[0]);
  for (uint32_t i = first; i + 1 < site->block->instructions.count; i++) {
    IrInstruction *next = site->block->instructions.items[i];
    bool extends = ir_is_primitive(next, PRIMITIVE_PAIR) && next->operands.items[1] == vector_last(chain);
    for_each (link, chain)
      if (extends ? next->operands.items[0] == link : next->op != OP_SHOW && uses(next, link))
        return false;
    if (extends && chain.count == 1)
      site->innermost = next;
    if (extends)
      vector_push(arena, chain, next->results.items[0]);
  }
  site->outermost = vector_last(chain);
  return site->innermost;
}

static Sites find_sites(IrFunction *function, const IrFunction *callee) {
  const IrReturns *returns = ir_find_returns(function);
  Sites sites = {0};
  for_each (block, function->blocks) {
    uint32_t first = block->instructions.count - 1;
    while (first > 0 && can_move(block->instructions.items[first - 1]))
      first--;
    Site site = {.block = block, .call = block->instructions.items[first > 0 ? first - 1 : 0]};
    if (site.call->op == OP_CALL && site.call->function == callee && follow_result(&site, first) &&
        ir_only_returns(returns, ir_terminator(block), site.outermost, false))
      vector_push(function->module->arena, sites, site);
  }
  return sites;
}

// Takes the call and the terminator out of the block, and returns the arguments for f.into.
static IrValues open_site(IrModule *module, Site site) {
  site.innermost->operands.items[1] = ir_zero(module, IR_VALUE);
  site.block->instructions.count--;
  // Without the call there is no result to show to a debugger.
  vector_filter(instruction, site.block->instructions,
                instruction != site.call &&
                    !(instruction->op == OP_SHOW && uses(instruction, site.call->results.items[0])));
  vector_push(module->arena, site.call->operands, site.innermost->results.items[0]);
  return site.call->operands;
}

static void fill(IrBuilder *builder, IrValue *pair, IrValue *tail) {
  ir_emit_primitive(builder, &ir_primitives[PRIMITIVE_PAIR_SET_TAIL], IR_VALUES(pair, tail));
}

// Makes a block that returns a value store it instead.
static void store_result(IrFunction *into, IrBlock *block, IrValue *pair) {
  IrInstruction *end = ir_terminator(block);
  IrBuilder builder = {into, block, end->line};
  if (end->op == OP_RETURN) {
    block->instructions.count--;
    fill(&builder, pair, end->operands.items[0]);
  } else if (end->op == OP_TAIL_CALL || end->op == OP_TAIL_APPLY) {
    end->op = end->op == OP_TAIL_CALL ? OP_CALL : OP_APPLY;
    fill(&builder, pair, ir_add_result(&builder, end, IR_VALUE));
  } else {
    return;
  }
  ir_emit(&builder, OP_RETURN, IR_NO_VALUES);
}

static IrFunction *make_filler(const IrFunction *function) {
  IrModule *module = function->module;
  IrFunction *into = ir_new_function(module, arena_format(module->arena, "%s.into", function->name), IR_VOID);
  into->line = function->line;
  IrValue *pair = ir_add_parameter(into, ir_clone_body(into, function), "pair", IR_VALUE);
  IrBlock *loop = ir_split_entry(into);
  Sites sites = find_sites(into, function);
  for_each (site, sites) {
    IrValues arguments = open_site(module, site);
    IrBuilder builder = {into, site.block, site.call->line};
    fill(&builder, pair, site.outermost);
    ir_emit_jump(&builder, loop, arguments);
  }
  for_each (block, into->blocks)
    store_result(into, block, pair);
  return into;
}

static void make_list_loop(IrFunction *function) {
  if (function->result != IR_VALUE || function->locals.count > 0)
    return;
  Sites sites = find_sites(function, function);
  IrFunction *into = sites.count > 0 ? make_filler(function) : NULL;
  for_each (site, sites) {
    IrBuilder builder = {function, site.block, site.call->line};
    ir_emit_call(&builder, into, open_site(function->module, site));
    vector_last(site.block->instructions)->note = site.call->note;
    ir_emit(&builder, OP_RETURN, IR_VALUES(site.outermost));
  }
}

// A call that returned twice would fill the same pair twice, and change the first result.
void ir_make_list_loops(IrModule *module) {
  if (!ir_reenters(module))
    for_each (function, module->functions)
      make_list_loop(function);
}
