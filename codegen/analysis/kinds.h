// Infers, for the whole program, which kinds each value may have.
//
// Kinds flow from definitions to uses: through block parameters, globals, and the
// parameters and results of direct calls. Every set starts empty and only grows, until
// nothing changes. A test or a check narrows its operand in the code that it dominates.
// What is read from the heap, or passed to a closure, may be anything.
#pragma once

#include "frontend/ir/ir.h"

typedef struct IrInference IrInference;

IrInference *ir_infer_kinds(IrModule *module);

typedef void IrKindVisitor(IrInference *inference, IrInstruction *instruction, void *context);

// Shows `visit` every instruction. It may change the instruction but not the edges.
void ir_visit_with_kinds(IrInference *inference, IrKindVisitor *visit, void *context);

// The kinds of a value just before the instruction being visited. None means that the
// instruction never runs.
IrKinds ir_kinds_of(const IrInference *inference, const IrValue *value);

IrKinds ir_kinds_of_parameter(const IrInference *inference, const IrFunction *function, const IrValue *parameter);
IrKinds ir_kinds_of_result(const IrInference *inference, const IrFunction *function);
IrKinds ir_kinds_of_global(const IrInference *inference, const IrVariable *global);

// The cheapest primitive that can stand in for the instruction being visited.
const IrPrimitive *ir_best_primitive(const IrInference *inference, const IrInstruction *instruction);
